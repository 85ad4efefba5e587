//! What a student sees of a text that is not finished, and of files that hold more than programs.

use crate::documentation::check_as;
use crate::messages::{URI, at, capable, each, span, whole};
use serde_json::{Value, json};
use std::fs;
use tfae_tests::{Client, tfae};

fn serving(uri: &str, text: &str) -> Client {
    let mut client = Client::start(capable());
    client.open(uri, text);
    client
}

/// The text after the action whose title starts so, for a text in ASCII.
fn after_action(uri: &str, text: &str, (line, column): (u64, u64), title: &str) -> String {
    let actions = serving(uri, text).request("textDocument/codeAction", at(uri, line, column));
    let action = actions
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["title"].as_str().unwrap().starts_with(title))
        .unwrap_or_else(|| panic!("{actions}"));
    let offset = |at: &Value| {
        text.split_inclusive('\n')
            .take(at["line"].as_u64().unwrap() as usize)
            .map(str::len)
            .sum::<usize>()
            + at["character"].as_u64().unwrap() as usize
    };
    let mut edited = text.to_owned();
    for edit in action["edit"]["changes"][uri].as_array().unwrap().iter().rev() {
        edited.replace_range(
            offset(&edit["range"]["start"])..offset(&edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    edited
}

#[test]
fn typing_a_program_key_by_key_shows_no_red_and_no_warning() {
    for (uri, program) in [
        (
            "file:///a.trfae",
            "def fact(n: Number): Number = if (n < 1) 1 else n * fact(n - 1);\nval ten = fact(10);\nten + 1",
        ),
        (
            "file:///a.tifae",
            "val id = x => x;\ndef loop(n) = if (id(n < 1)) 0 else loop(n - 1);\nloop(3)",
        ),
        (
            "file:///a.tafae",
            "enum List { case Nil(); case Cons(Number, List) };\ndef sum(list: List): Number = list match {\n  case Nil() => 0;\n  case Cons(head, tail) => head + sum(tail)\n};\n(sum(Cons(1, Nil())))",
        ),
        (
            "file:///a.stfae",
            "val point: {xx: Number} = {xx = 1, yy = 2};\nval get = (r: {xx: Top}) => r.xx;\n(get(point))",
        ),
        ("file:///a.ptfae", "/* PTFAE + paper */\nval id = ∀α.λx:α.x;\n(id[num](1))"),
    ] {
        let mut client = serving(uri, "");
        let mut noisy = Vec::new();
        for (version, (at, key)) in (2..).zip(program.char_indices()) {
            let text = &program[..at + key.len_utf8()];
            client.change(uri, version, json!([{ "text": text }]));
            let loud: Vec<Value> =
                client.pushed(uri, version).into_iter().filter(|it| it["severity"] != 4).collect();
            noisy.extend(
                (!loud.is_empty())
                    .then(|| format!("{text:?}: {:?}", each(&loud.into(), "/message"))),
            );
        }
        assert!(noisy.is_empty(), "{}", noisy.join("\n"));
    }
}

#[test]
fn a_program_without_its_result_has_a_hint_and_values_but_fails_the_check() {
    let text = "val one = 1;\nval x = one + 1;\n";
    let mut client = serving(URI, text);
    assert_eq!(each(&client.pushed(URI, 1).into(), "/severity"), ["4"]);
    assert_eq!(
        each(&client.request("textDocument/inlayHint", whole(URI)), "/label"),
        [": Number", ": Number", "= 2"]
    );
    assert_eq!(client.request("textDocument/codeLens", whole(URI)), json!([]));
    assert_eq!(check_as("tfae", text).code, 1);
}

#[test]
fn every_subexpression_has_a_place_that_shows_its_type() {
    let mut client = serving(
        URI,
        "val add = (a: Number) => (b: Number) => a + b; val one = 1;\nadd(one)(one) * 2",
    );
    let mut hover = |line, column| {
        let hover = client.request("textDocument/hover", at(URI, line, column));
        hover["contents"]["value"].as_str().map(|text| {
            (span(&hover["range"]), text.lines().nth(1).unwrap().to_owned(), text.contains('─'))
        })
    };
    assert_eq!(hover(1, 3), Some(("1:0-1:8".into(), "Number => Number".into(), true)));
    assert_eq!(hover(1, 7), hover(1, 3));
    assert_eq!(hover(1, 8), Some(("1:0-1:13".into(), "Number".into(), true)));
    assert_eq!(hover(1, 5), Some(("1:4-1:7".into(), "one: Number".into(), false)));
    assert_eq!(hover(0, 58), None);
}

#[test]
fn hints_say_what_the_line_does_not() {
    let labels = |uri, text| {
        each(&serving(uri, text).request("textDocument/inlayHint", whole(uri)), "/label")
    };
    assert_eq!(
        labels("file:///a.stfae", "val x: Number = 1; val f = (y: Number) => y; f(x)"),
        ["⇒ 1: Number"]
    );
    assert_eq!(
        labels("file:///a.tifae", "def f(n) = n < 1; f(2)"),
        [": Number", ": Boolean", "⇒ false: Boolean"]
    );
}

#[test]
fn after_case_the_missing_variants_are_offered() {
    for rest in [" }", "\n}", ""] {
        let text = format!(
            "enum A {{ case X(Number); case Y() }}\nY() match {{ case Y() => 0\ncase {rest}"
        );
        let offered = serving("file:///a.tafae", &text)
            .request("textDocument/completion", at("file:///a.tafae", 2, 5));
        assert_eq!(each(&offered["items"], "/textEdit/newText"), ["X(${1:x}) => $0"], "{text}");
    }
}

#[test]
fn a_filled_hole_gets_the_brackets_that_it_needs() {
    assert_eq!(
        after_action(URI, "(f: ??? => Number) => f((x: Number) => x)", (0, 5), "Write"),
        "(f: (Number => Number) => Number) => f((x: Number) => x)"
    );
}

#[test]
fn deleting_a_line_of_a_host_keeps_the_margins() {
    for (uri, before, line, after) in [
        ("file:///a.md", "> ```tfae\n", "> val unused = 1;\n", "> 2\n> ```\n"),
        ("file:///a.md", "- item\n\n  ```tfae\n", "  val unused = 1;\n", "  2\n  ```\n"),
        (
            "file:///a.scala",
            "Expr(\"\"\"/* TFAE */\n",
            "  |val unused = 1;\n",
            "  |2\"\"\".stripMargin)\n",
        ),
    ] {
        let text = [before, line, after].concat();
        assert_eq!(
            after_action(uri, &text, (before.lines().count() as u64, 8), "Remove"),
            [before, after].concat()
        );
    }
}

#[test]
fn a_merge_conflict_is_one_error_in_any_kind_of_file() {
    let conflict = |ours: &str, theirs: &str| {
        format!("<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> topic\n")
    };
    for (extension, text) in [
        ("tfae", conflict("val x = 1;", "val x = 2;") + "x"),
        ("derivation", conflict("∅ ⊢ 1 : num", "∅ ⊢ 2 : num")),
        ("scala", conflict("testExc(eval(\"/* TFAE */ x\"))", "")),
        ("md", format!("```tfae\n{}```\n", conflict("1", "2"))),
    ] {
        let report = check_as(extension, &text).stderr;
        assert_eq!(
            (report.matches("error[").count(), report.matches("merge conflict").count()),
            (1, 1),
            "{report}"
        );
    }
}

#[test]
fn a_host_says_what_it_could_not_check() {
    let shared = format!(
        "val p = \"/* TFAE */ 1{}\"\n{}",
        " ".repeat(100_000),
        "testExc(eval(p + \"(1)\"))\n".repeat(1_000)
    );
    for (extension, text, code, words) in [
        ("md", "# Notes\n".into(), 0, "no programs were found"),
        ("md", "```tfae\n1 +\n```\n".into(), 1, "the end of the block"),
        ("md", "```derivation\n∅ ⊢ 1 : bool\n```\n".into(), 1, "τ-Num"),
        ("md", "```tifae+stfae\n1\n```\n".into(), 1, "no such sum"),
        ("md", "```tfae\n1\n```\n".repeat(240_000), 1, "more than 5000 programs"),
        ("scala", "test(eval(\"/* TFAE */ 1 +\"), \"\")".into(), 1, "the end of the string"),
        (
            "scala",
            "Expr(\"/* TFAE */ 1\")\nval p = \"\"\"1\ntest(eval(\"1\"), \"2\")".into(),
            1,
            "never closed",
        ),
        ("scala", shared, 1, "from here on they are not checked"),
    ] {
        let ran = check_as(extension, &text);
        assert!(ran.code == code && ran.stderr.contains(words), "{text:.80}: {:.500}", ran.stderr);
    }
}

#[test]
fn a_walk_says_what_it_passed_over() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("a.derivation", "∅ ⊢ 1 : bool"), ("b.derivation", "∅ ⊢ 1 : num"), ("notes.md", "")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let ran = tfae(&["check", folder.path().to_str().unwrap()]);
    assert!(ran.code == 0 && ran.stdout.ends_with(": no programs were found\npassed over 2 worksheets and 1 Scala or Markdown file; --all takes them\n"), "{ran:?}");
    assert_eq!(tfae(&["check", "--all", folder.path().to_str().unwrap()]).code, 1);
}

#[test]
fn an_ill_typed_program_has_no_worksheet() {
    let ran = tfae(&["derive", "--format=worksheet", "-e", "1(2)"]);
    assert!(ran.code == 1 && ran.stdout.is_empty() && ran.stderr.contains("E302"), "{ran:?}");
}

#[test]
fn the_one_sure_fix_is_preferred_and_carries_its_version() {
    let mut capabilities = capable();
    capabilities["workspace"] = json!({ "workspaceEdit": { "documentChanges": true } });
    let mut client = Client::start(capabilities);
    client.open(URI, "/* TFAE */\nλx:num.x");
    let fix = &client.request("textDocument/codeAction", at(URI, 1, 0))[0];
    let change = &fix["edit"]["documentChanges"][0];
    assert_eq!(
        (&fix["isPreferred"], &change["textDocument"]["version"]),
        (&json!(true), &json!(1))
    );
    assert_eq!(each(&change["edits"], "/newText"), ["/* TFAE + paper */"]);
    client.change(URI, 2, json!([{ "text": "val total = 1; totl" }]));
    assert!(client.request("textDocument/codeAction", at(URI, 0, 16))[0]["isPreferred"].is_null());
}

fn severities(client: &mut Client, uri: &str, version: u64) -> Vec<String> {
    each(&client.pushed(uri, version).into(), "/severity")
}

#[test]
fn a_text_that_is_cut_off_is_an_error_once_opened_saved_or_left_alone() {
    for ending in ["f(5)(7", "f(5 (7)"] {
        let text = format!("val f = (a: Number) => (b: Number) => a + b;\n{ending}");
        let mut client = serving(URI, &text);
        assert_eq!(severities(&mut client, URI, 1)[0], "1");
        client.change(URI, 2, json!([{ "text": text }]));
        assert_eq!(severities(&mut client, URI, 2), ["4"]);
        assert_eq!(severities(&mut client, URI, 2)[0], "1");

        client.change(URI, 3, json!([{ "text": text }]));
        client.notify("textDocument/didSave", json!({ "textDocument": { "uri": URI } }));
        let pulled = client.request("textDocument/diagnostic", whole(URI));
        assert_eq!(pulled["items"][0]["severity"], 1);
    }
}

#[test]
fn the_old_side_of_a_diff_has_no_diagnostics() {
    let old = "git:/a.tfae?%7B%22ref%22%3A%22HEAD%22%7D";
    let mut client = serving(old, "1 + y; ");
    assert!(severities(&mut client, old, 1).is_empty());
    client.open(URI, "1 + y; ");
    assert!(!severities(&mut client, URI, 1).is_empty());
}

#[cfg(unix)]
#[test]
fn a_suite_follows_its_project_to_another_language() {
    let folder = tempfile::tempdir().unwrap();
    let sources = folder.path().join("src/main/scala/kuplrg");
    fs::create_dir_all(&sources).and_then(|()| fs::write(sources.join("TFAE.scala"), "")).unwrap();
    let uri = format!("file://{}/Spec.scala", folder.path().display());
    let mut client = Client::start(
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } }),
    );
    assert!(client.receive("client/registerCapability").to_string().contains("kuplrg/*.scala"));
    client.open(&uri, r#"test(eval("true"), "true: Boolean")"#);
    assert_eq!(severities(&mut client, &uri, 1)[0], "1");
    fs::rename(sources.join("TFAE.scala"), sources.join("TRFAE.scala")).unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    client.wait_for(|it| it["params"]["diagnostics"] == json!([]));
}

#[test]
fn a_syntax_error_makes_no_step_about_a_whole_expression_fail() {
    for text in ["val x = 1\nx + 1", "(2 + 1", "val f = (x: Number) => x; f(1"] {
        let tree = tfae(&["derive", "--lang=tfae", "-e", text]).stdout;
        assert!(tree.contains("⊢ 1 : Number") && !tree.contains("⊢ 1 : no type"), "{tree}");
    }
}
