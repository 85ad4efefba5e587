use super::{Document, DocumentKind};
use crate::Opening;
use crate::{Budget, Dialect, Edit, Language, Lines, TextRange};
use expect_test::{Expect, expect};
use std::sync::Arc;
use tfae_syntax::size;

fn scala(language: Language) -> DocumentKind {
    DocumentKind::Scala(Some(Dialect::from(language)))
}

fn document(kind: DocumentKind, text: &str) -> Document {
    let document = Document::open(Arc::new(Lines::new(text)), kind, Default::default());
    document.try_tests(Budget::LIVE, None);
    document
}

fn programs(document: &Document) -> Vec<&str> {
    document.parts.iter().map(|part| part.text()).collect()
}

fn check(kind: DocumentKind, text: &str, expected: Expect) {
    let document = document(kind, text);
    let line = |it: crate::Diagnostic| {
        let hint = if it.is_hint() { "hint " } else { "" };
        let line = document.lines.line_of(it.range.start()) + 1;
        format!("{hint}{} line {line} {}: {}\n", it.code, &text[it.range], it.headline)
    };
    expected.assert_eq(&document.diagnostics().into_iter().map(line).collect::<String>());
}

#[test]
fn the_programs_of_a_suite_are_found_in_each_kind_of_string() {
    let suite = r#"
      /* /* eval("0") */ eval("0") */ // eval("0")
      val quote = '"'; val other = "eval(\"0\")"
      val one: String = "1"
      val two = s"$one + ${one} /* $$ */"
      { val one = 1; eval(one) }
      test(eval("1 +\t\u0032"), "3: Number")
      test(eval(
        two + " * 2",
      ), "3: Number")
      Expr("""|val a = 1;
              |a // "" """.stripMargin)
      eval(s"${1 + 1}"); eval(one.trim); eval(f"1"); eval(unknown); eval("unclosed
      eval(one)"#;
    expect![[r#"
        [
            "1 +\t2",
            "1 + 1 /* $ */ * 2",
            "val a = 1;\na // \"\" ",
            "1",
        ]
    "#]]
    .assert_debug_eq(&programs(&document(scala(Language::Tfae), suite)));
    assert!(programs(&document(DocumentKind::Scala(None), suite)).is_empty());
}

#[test]
fn each_test_is_judged_and_a_shared_string_is_reported_on_once() {
    let suite = r#"val shared = "val idle = 1; def f(n: Number): Number = f(n);"
        val broken = "val a = nowhere;"
        test(eval(shared + "1 + 2"), "4: Number")
        test(eval(shared + "f(1)"), "1: Number")
        test(eval(broken + "a"), "1: Number")
        testExc(eval(broken + "a + 1"))
        test(eval("1 / 0"), "0: Number")
        testExc(eval("1(2)"))
        testExc(eval("1 % 0"), "invalid operation")
        testExc(eval("val idle = 1; 2"))
        test(eval("/* STFAE */ exit + 1"), "ERROR: Number")"#;
    check(
        scala(Language::Trfae),
        suite,
        expect![[r#"
            E201 line 2 nowhere: unknown name `nowhere`
            E801 line 3 "4: Number": the test expects `4: Number`, but the program gives `3: Number`
            W003 line 4 eval(shared + "f(1)"): whether this test is right is not known: its run reached its bound
            E801 line 7 "0: Number": the test expects `0: Number`, but the run fails: division by zero
            hint E302 line 8 1: `1` has type `Number`, which is not a function, so it cannot be called
            hint E601 line 9 1 % 0: division by zero
            E801 line 10 eval("val idle = 1; 2"): the test expects a failure, but the program gives `2: Number`
            E106 line 11 /* STFAE */: the homework's parser refuses a comment
        "#]],
    );
}

#[test]
fn fenced_blocks_are_programs_and_messages_count_the_files_lines() {
    let notes = "# Notes\n\n```scala\n1 +\n```\n\n- a list\n\n  ```trfae + ptfae\n  1 + true\n  ```\n\n\
        > ```flang\n> data T with con A;\n> let a = A;\n> data T with con B;\n> let _b : T = a; 1\n> ```\n";
    check(
        DocumentKind::Markdown,
        notes,
        expect![[r#"
        E301 line 10 true: `+` expects `Number`, but this operand is `Boolean`
        E103 line 17 _b: a name in Flang starts with a letter
        E301 line 17 a: `_b` is declared as `T`, but its value is `T`: two different types are named `T`; expected the one defined on line 16, found the one defined on line 14
    "#]],
    );
    let document = document(DocumentKind::Markdown, notes);
    let at = |word: &str| size(notes.find(word).unwrap());
    assert_eq!(document.definition(at("a; 1")).map(TextRange::start), Some(at("a = A")));
    assert!(
        document.hover(at("Notes")).is_none()
            && document.completions(at("1 +")).is_none()
            && document.formatting().is_none()
    );
}

#[test]
fn an_edit_runs_again_only_the_programs_that_it_changed() {
    let suite = "test(eval(\"1\"), \"1: Number\")\ntest(eval(\"2\"), \"2: Number\")";
    let first = Arc::new(document(scala(Language::Tfae), suite));
    let edited = format!("// moved\n{}", suite.replacen('2', "3", 1));
    let second = Document::open(
        Arc::new(Lines::new(edited)),
        first.kind,
        Opening { previous: Some(first), ..Opening::default() },
    );
    assert_eq!(
        Vec::from_iter(second.parts.iter().map(|part| part.runs.test.get().is_some())),
        [true, false]
    );
}

#[test]
fn an_edit_never_changes_the_meaning_of_the_host() {
    let hosts = [
        (scala(Language::Tfae), "eval(\"1 + 2\"); eval(\"3\")"),
        (scala(Language::Tfae), "eval(s\"1 \\u002B 2\"); eval(\"3\")"),
        (scala(Language::Tfae), "eval(\"\"\"1 +\n 2\"\"\"); eval(\"3\")"),
        (scala(Language::Tfae), "val a = \"\"\neval(s\"\"\"1 +$a\r\n 2\"\"\"); eval(\"3\")"),
        (scala(Language::Tfae), "eval(\"\"\"|1 +\n        |2\"\"\".stripMargin); eval(\"3\")"),
        (DocumentKind::Markdown, "> ```tfae\r\n> 1 +\r\n> 2\r\n> ```\r\n\r\n```tfae\r\n3\r\n```"),
    ];
    let scraps =
        ["\"", "\"\"\"", "\\", "\\n", "$", "$a", "${", "한글", "\r\n", "\n", "|", "```", " ", "x"];
    let mut dice = fastrand::Rng::with_seed(212);
    for (kind, host) in hosts {
        let before = document(kind, host);
        let mut made = 0;
        let part = &before.parts[0];
        let text = programs(&before)[0];
        for _ in 0..400 {
            let start = dice.usize(..text.trim_end().len());
            let new: String =
                (0..dice.usize(..3)).map(|_| scraps[dice.usize(..scraps.len())]).collect();
            let edit = Edit::new(TextRange::new(size(start), size(start + dice.usize(..2))), new);
            let Some(edits) = before.host_edits(part, vec![edit.clone()]) else { continue };
            let after = document(kind, &Edit::apply(&edits, host));
            assert!(
                programs(&after)[0].lines().eq(Edit::apply(&[edit], text).lines()),
                "{}",
                after.text()
            );
            assert_eq!(programs(&after)[1..], programs(&before)[1..], "{}", after.text());
            made += 1;
        }
        assert!(made > 280, "only {made} edits could be made in {host}");
    }
}

#[test]
fn an_edit_that_keeps_a_definitions_type_checks_only_that_definition() {
    for language in Language::ALL {
        let val = language.spelling().val;
        let text = |middle: &str| format!("{val} a = 1;\n{val} b = {middle};\n{val} c = b * 2;\nc");
        let edit = |before: Document, middle| {
            Document::open(
                Arc::new(Lines::new(text(middle))),
                before.kind,
                Opening { previous: Some(Arc::new(before)), ..Opening::default() },
            )
        };
        let first = document(DocumentKind::Program(language.into()), &text("a + 1"));
        let stamp = first.stamp();
        let second = edit(first, "2 + nowhere");
        assert_eq!((second.stamp(), second.diagnostics().len()), (stamp, 2), "{language:?}");
        assert_ne!(edit(second, "nowhere").stamp(), stamp, "{language:?}");
    }
}

#[test]
fn a_changed_type_is_followed_through_the_definitions_that_depend_on_it() {
    let text = |first: &str| {
        format!(
            "val a = {first};\nval other = 1;\nval b = a;\nval c = (x: Number) => b + x;\nval d = c(other);\nd"
        )
    };
    let kind = DocumentKind::Program(Language::Trfae.into());
    let mut version = document(kind, &text("1"));
    for (first, checked) in [("true", 3), ("2", 6), ("3", 7)] {
        version = Document::open(
            Arc::new(Lines::new(text(first))),
            kind,
            Opening { previous: Some(Arc::new(version)), ..Opening::default() },
        );
        assert_eq!(version.diagnostics(), document(kind, &text(first)).diagnostics());
        assert_eq!(
            (version.diagnostics().len(), version.plain().unwrap().model.edits),
            (usize::from(first == "true"), checked)
        );
    }
}
