//! Every limit, under a 1 MiB main stack and caps on memory and processor time.

use crate::messages::{ask_everything, at, capable, each, hover_text, replace, summary, whole};
use serde_json::{Value, json};
use std::process::Command;
use tfae_tests::{Client, LANGUAGES, Ran, finish, programs, shell};

/// The cap on time turns a hang into a failure. The `growth` benchmark counts the work.
fn capped(arguments: &str) -> Command {
    let memory = if cfg!(target_os = "linux") { "ulimit -d 1048576;" } else { "" };
    shell(&format!("ulimit -s 1024; ulimit -t 240; {memory} exec \"$0\" {arguments}"))
}

#[track_caller]
fn tfae(command: &str, language: &str, text: &str) -> Ran {
    finish(&mut capped(&format!("{command} --lang {language} -")), text.as_bytes())
}

#[track_caller]
fn errors(language: &str, text: &str) -> Vec<String> {
    let report = tfae("check --format=json", language, text).json();
    each(&report["diagnostics"], "/code").into_iter().filter(|code| code.starts_with('E')).collect()
}

fn serving(language: &str, text: &str) -> (Client, String) {
    let mut client =
        Client::spawn(&mut capped("lsp")).initialize(json!({ "capabilities": capable() }));
    let uri = format!("file:///a.{language}");
    client.open(&uri, text);
    (client, uri)
}

/// Runs every command, asks every request at the start of the text, and hovers at its end.
#[track_caller]
fn survives(language: &str, text: &str) {
    for command in ["run", "fmt", "derive", "derive --eval --format=html"] {
        let ran = tfae(command, language, text);
        assert!(ran.code <= 1, "{command} on {text:.60}: {:.500}", ran.stderr);
    }
    let (mut client, uri) = serving(language, text);
    ask_everything(&mut client, &uri, 0, 4);
    client.request("textDocument/hover", at(&uri, u32::MAX.into(), 0));
    client.close(&uri);
    client.pushed(&uri, None);
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

/// A language, what comes first, and `open`, `core` and `close` to nest.
const NESTS: [(&str, &str, [&str; 3]); 20] = [
    ("tfae", "", ["(", "1", ")"]),
    ("tfae", "", ["{", "1", "}"]),
    ("tfae", "", ["", "1", " + 1"]),
    ("tfae", "", ["(x: Number) => ", "1", ""]),
    ("tfae", "val f = (x: Number) => x; ", ["f(", "1", ")"]),
    ("tfae", "", ["val a = ", "1", "; a"]),
    ("trfae", "", ["!", "true", ""]),
    ("trfae", "", ["if (false) 0 else ", "1", ""]),
    ("tafae", "enum A { case X() }; ", ["X() match { case X() => ", "1", " }"]),
    ("stfae", "", ["{a = ", "1", "}"]),
    ("stfae", "(x: ", ["{a: ", "Top", "}"]),
    ("ptfae", "(x: ", ["[T] ", "T", ""]),
    ("ptfae", "(x: ", ["Number => ", "Number", ""]),
    ("tifae", "", ["x => ", "x", ""]),
    ("tifae", "val i = x => x; ", ["", "i", "(i)"]),
    ("flang", "", ["1 :: ", "Nil [Integer]", ""]),
    ("flang", "", ["(1, ", "1", ")"]),
    ("flang", "", ["try ", "1", " catch { _ => 1 }"]),
    ("flang", "", ["case 1 of { _ => ", "1", " }"]),
    ("flang", "", ["{ let _ = 1; ", "1", " }"]),
];

fn nested(prefix: &str, [open, core, close]: [&str; 3], depth: usize) -> String {
    let suffix = if prefix == "(x: " { ") => x" } else { "" };
    format!("{prefix}{}{core}{}{suffix}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn nesting_up_to_the_limit_works() {
    for (language, prefix, shape) in NESTS {
        let text = nested(prefix, shape, 1_995);
        assert_eq!(errors(language, &text), [""; 0], "{shape:?}");
        survives(language, &text);
    }
}

#[test]
fn nesting_past_the_limit_is_one_diagnostic_and_the_rest_is_served() {
    for (language, prefix, shape) in NESTS {
        let keyword = if language == "flang" { "let" } else { "val" };
        let text = format!(
            "{keyword} deep = {{ {} }};\n{keyword} after = 1;\nafter",
            nested(prefix, shape, 30_000)
        );
        assert_eq!(errors(language, &text), ["E501"], "{shape:?}");
        let (mut client, uri) = serving(language, &text);
        assert!(hover_text(&mut client, &uri, 2, 0).contains("after: "), "{shape:?}");
    }
}

#[test]
fn unclosed_and_unopened_brackets_are_survived() {
    for language in ["tafae", "flang"] {
        for unit in [
            "(", "{", "[", ")", "/*", "\"", "-", "if ", "case ", "val ", "let a = ", "x ", "😀",
            ";",
        ] {
            assert!(!errors(language, &unit.repeat(20_001)).is_empty(), "{unit}");
        }
    }
}

#[test]
fn a_hundred_thousand_definitions_work_in_each_language() {
    for language in LANGUAGES {
        let ran = tfae("run", language, &programs::chain(language, 100_000));
        assert!(
            ran.code == 0 && ran.stdout.starts_with("<function>: "),
            "{language}: {:.300}",
            ran.stderr
        );
    }
}

#[test]
fn a_long_row_of_definitions_is_served_at_the_top_and_in_a_block() {
    let row = "val a = 0;\n".to_owned() + &"val a = a + 1;\n".repeat(30_000) + "a";
    for text in [format!("{{ {row} }}"), row] {
        assert_eq!(tfae("run", "tifae", &text).stdout, "30000: Number\n");
        survives("tifae", &text);
    }
}

#[test]
fn of_a_hundred_thousand_errors_a_thousand_are_shown_and_one_says_so() {
    let text = lines(50_000, |i| format!("val _name{i} = nome{i} + ;")) + "1";
    assert_eq!(errors("tfae", &text).len(), 1_001);
    let on_one_line = tfae("check", "tfae", &text.replace('\n', " ")).stdout;
    assert_eq!(
        (
            on_one_line.matches("error[").count(),
            on_one_line.matches("more than 1000 errors").count()
        ),
        (1_001, 1)
    );
    let (mut client, uri) = serving("tfae", &text);
    assert_eq!(client.pushed(&uri, 1).len(), 1_001);
}

#[test]
fn the_interpreter_keeps_to_its_memory_and_a_tree_to_its_size() {
    let ran = tfae("run --unchecked", "tifae", "def f(n) = f(x => n); f(2)");
    assert!(ran.code == 3 && ran.stderr.contains("400 MiB"), "{ran:?}");
    let endless = tfae("derive --eval --unchecked", "tifae", "def f(n) = f(n + 1); f(0) + true");
    assert!(
        endless.code == 3 && endless.stdout.contains("too large to show"),
        "{:.500}",
        endless.stderr
    );
    let long = tfae(
        "derive --eval --format=json",
        "tifae",
        "def f(n) = if (n < 2) n else f(n - 1) + f(n - 2); f(30)",
    );
    assert_eq!(long.json()["result"], "832040");
}

#[test]
fn wide_forms_work() {
    let list = |item: &dyn Fn(usize) -> String, between| {
        (0..20_000).map(item).collect::<Vec<_>>().join(between)
    };
    let record = format!(
        "val r: {{{}}} = {{{}}}; r.a7",
        list(&|i| format!("a{i}: Top"), ", "),
        list(&|i| format!("a{i} = {i}"), ", ")
    );
    let matched = format!(
        "enum A {{ {} }}; X7() match {{ {} }}",
        list(&|i| format!("case X{i}()"), "\n"),
        list(&|i| format!("case X{i}() => {i}"), "\n")
    );
    let group =
        format!("fun {}; f7 7", list(&|i| format!("f{i} (x : Integer) -> Integer = x"), "\nand "));
    for (language, text) in [("stfae", record), ("tafae", matched), ("flang", group)] {
        assert!(tfae("run", language, &text).stdout.starts_with("7: "));
        survives(language, &text);
    }
}

#[test]
fn types_that_double_are_shared_and_printed_cut() {
    let records = lines(40, |_| "val a = {l = a, r = a}; val b = {l = b, r = b};".into());
    let records = format!("val a = 1; val b = 1;\n{records}a");
    let tuples = lines(60, |_| "type T = T * T; let a = (a, a);".into());
    let tuples = format!("type T = Integer; let a = 1;\n{tuples}let b : T = a; b");
    for (language, text) in [("stfae", records), ("flang", tuples)] {
        let printed = tfae("run", language, &text).stdout;
        assert!(
            printed.matches('…').count() == 2 && printed.chars().count() <= 2_000_010,
            "{printed:.100}"
        );
        survives(language, &text);
        let (mut client, uri) = serving(language, &text);
        let hover = hover_text(&mut client, &uri, u32::MAX.into(), 0);
        assert!(hover.contains('…') && hover.chars().count() < 3_000, "{hover}");
        let hints = each(&client.request("textDocument/inlayHint", whole(&uri)), "/label");
        assert!(hints.iter().all(|hint| hint.chars().count() < 130), "{hints:?}");
    }
}

#[test]
fn types_and_values_that_deepen_across_definitions_work() {
    for (language, first, next) in [
        ("stfae", "val a = 1;", "val a = {a = a};"),
        ("tfae", "val a = 1;", "val a = (x: Number) => a;"),
        ("flang", "let a = 1;", "let a = (a, 1);"),
    ] {
        let text = format!("{first}\n{}a", format!("{next}\n").repeat(20_000));
        assert_eq!(errors(language, &text), [""; 0]);
        assert_eq!(errors(language, &format!("{text} + 1")), ["E301"]);
        assert_eq!(tfae("run", language, &text).code, 0);
    }
}

#[test]
fn types_that_cannot_be_shared_meet_the_work_budget_once() {
    let inferred = format!("val f = x => p => p(x)(x);\n{}f", "val f = x => f(f(x));\n".repeat(40));
    let aliased = format!("type T[a] = a * a;\n{}1", "type T[a] = T[T[a]];\n".repeat(40));
    for (language, text) in [("tifae", inferred), ("flang", aliased)] {
        assert_eq!(errors(language, &text), ["E502"]);
        survives(language, &text);
    }
}

const LIST: &str = "enum List { case Nil(); case Cons(Number, List) }
def build(n: Number): List = if (n == 0) Nil() else Cons(n, build(n - 1))
def sum(l: List): Number = l match { case Nil() => 0; case Cons(h, t) => h + sum(t) };";

#[test]
fn a_million_calls_deep_works_and_tail_calls_take_no_space() {
    assert_eq!(
        tfae("run", "tafae", &format!("{LIST} sum(build(1000000))")).stdout,
        "500000500000: Number\n"
    );
    // More calls than there is memory for frames.
    let looping = "def f(n) = if (n == 0) 0 else f(n - 1); f(30000000)";
    assert_eq!(tfae("run", "tifae", looping).stdout, "0: Number\n");
}

#[test]
fn a_long_list_is_printed_cut() {
    let text = "fun f (n : Integer) -> List[Integer] = if n == 0 then Nil [Integer] else n :: f (n - 1); f 1000000";
    let printed = tfae("run", "flang", text).stdout;
    assert!(printed.ends_with("…: List[Integer]\n") && printed.chars().count() < 1_000_100);
}

#[test]
fn what_grows_without_end_is_a_run_time_error() {
    for (language, text) in [
        ("trfae", "def f(n: Number): Number = 1 + f(n); f(1)"),
        ("tifae", "def f(g) = f(x => g(x)); f(x => x)"),
        ("flang", "fun f (s : String) -> Integer = f (s @ s); f \"a\""),
        ("flang", "fun f (n : Integer) -> Integer = try f n catch { _ => 0 }; f 1"),
    ] {
        let ran = tfae("run", language, text);
        assert!(ran.code == 3 && ran.stderr.contains("E604"), "{ran:?}");
    }
    let squaring = tfae("run --max-steps=100000000", "tifae", "def f(n) = f(n * n); f(3)");
    assert!(squaring.code == 3 && squaring.stderr.contains("E604"), "{squaring:?}");
    let doubling = tfae("run", "tifae", "def f(n) = f(n * n); f(2)");
    assert!(doubling.code == 3 && doubling.stderr.contains("16 MiB"), "{doubling:?}");
}

#[test]
fn huge_tokens_work() {
    let digits = "9".repeat(100_000);
    assert_eq!(
        tfae("run", "tfae", &format!("{digits} + 1")).stdout,
        format!("1{}: Number\n", "0".repeat(100_000))
    );
    let name = "n".repeat(500_000);
    survives("tfae", &format!("val {name} = 1; /*{name}*/ {name}x"));
    assert_eq!(tfae("run", "flang", &format!("size \"{name}\"")).stdout, "500000: Integer\n");
}

#[test]
fn a_file_over_16_mib_is_one_refusal() {
    let text = " ".repeat(16 << 20) + "1";
    for command in ["check", "run", "fmt", "derive"] {
        let refused = tfae(command, "tfae", &text);
        assert!(refused.code == 2 && refused.stderr.lines().count() == 1, "{refused:?}");
    }
    let (mut client, uri) = serving("tfae", &text);
    assert_eq!(summary(client.pushed(&uri, 1)), ["E503 at 0:0-0:0"]);
    assert_eq!(client.request("textDocument/formatting", whole(&uri)), json!([]));
    client.change(&uri, 2, json!([replace((0, 0), (0, 1), "")]));
    assert!(client.pushed(&uri, 2).is_empty());
}

#[test]
fn a_derivation_past_5000_steps_is_folded() {
    let fibonacci = "def f(n) = if (n < 2) n else f(n - 1) + f(n - 2); f(20)";
    for (text, kind) in
        [(programs::chain("tifae", 2_000).as_str(), "typing"), (fibonacci, "evaluation")]
    {
        let (mut client, uri) = serving("tifae", text);
        let derived: Value = client
            .request("tfae/derivation", json!({ "textDocument": { "uri": uri }, "kind": kind }));
        assert!((2_000..=5_000).contains(&derived["steps"].as_array().unwrap().len()));
        assert!(derived["content"].as_str().unwrap().contains('⋮'));
        let flag = if kind == "typing" { "" } else { "--eval" };
        for (format, mark) in [("html", "⋮</div>"), ("latex", "\\vdots"), ("json", "⋮")] {
            assert!(
                tfae(&format!("derive {flag} --format={format}"), "tifae", text)
                    .stdout
                    .contains(mark),
                "{format}"
            );
        }
    }
}
