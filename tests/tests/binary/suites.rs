//! The homework's verdict on a test, and the tests that a suite lacks.

use std::fs;
use tfae_tests::tfae;

/// The line and the severity of each diagnostic of a suite with these `lines`.
fn verdicts(language: &str, lines: &[&str]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Spec.scala");
    fs::write(&file, lines.join("\n")).unwrap();
    let reports =
        tfae(&["check", "--format=json", "--lang", language, file.to_str().unwrap()]).stdout;
    let reports =
        reports.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    let all = reports.flat_map(|it| it["diagnostics"].as_array().unwrap().clone());
    let mut all = Vec::from_iter(
        all.map(|it| format!("{} {}", it["start"]["line"], it["severity"].as_str().unwrap())),
    );
    all.sort();
    all
}

#[test]
fn a_name_that_scala_hides_is_not_followed() {
    for hidden in [
        r#"for (p <- all) test(eval(p), "2: Number")"#,
        r#"all.foreach { p => test(eval(p), "2: Number") }"#,
        r#"all.foreach((q, p) => test(eval(p), "2: Number"))"#,
        r#"all.foreach { case Some(p) => test(eval(p), "2: Number") }"#,
        r#"def f(q: Int = 1, p: String) = test(eval(p), "2: Number")"#,
        r#"{ val (p, q) = pair; test(eval(p), "2: Number") }"#,
    ] {
        assert_eq!(
            verdicts("tfae", &[r#"val p = "1""#, hidden, r#"test(eval(p), "3: Number")"#]),
            ["2 hint", "3 error"],
            "{hidden}"
        );
    }
}

#[test]
fn each_form_of_a_test_is_judged() {
    let lines = [
        r#"test(expected = "2: Number", result = eval("1"))"#,
        r#"test(eval("1"), "1: Number", weight = f(1, 2), timeLimit = 3)"#,
        r#"check(eval("1 / 0"))"#,
        r#"check(eval("1"))"#,
        r#"println(eval("1 + true"))"#,
        r#"testExc { eval("1"); other() }"#,
    ];
    assert_eq!(verdicts("trfae", &lines), ["1 error", "3 error", "5 hint", "6 hint"]);
}

#[test]
fn what_only_the_homeworks_parser_refuses_is_an_error() {
    let lines = [
        r#"test(eval("val x = 1 () => x"), "<function>: () => Number")"#,
        r#"test(eval("1 + (if (true) 1 else 2) + { val x = 1; x }"), "3: Number")"#,
        r#"test(eval("1 + val x = 1; x"), "2: Number")"#,
        r#"test(eval("enum Numbers { case X() }; (n: Numbers) => 1; 2"), "2: Number")"#,
    ];
    let found = verdicts("tafae", &lines);
    assert!(
        ["1 error", "3 error", "4 error"].iter().all(|it| found.contains(&(*it).into()))
            && !found.iter().any(|it| it.starts_with('2')),
        "{found:?}"
    );
}

#[test]
fn writing_twice_adds_nothing_and_a_file_that_is_no_suite_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Spec.scala");
    let write = || tfae(&["tests", "--lang=ptfae", "--write", file.to_str().unwrap()]);
    for text in
        ["object Main {}\n", "class Spec extends SpecBase {\n  test(eval(\"1\"), \"1: Number\")\n"]
    {
        fs::write(&file, text).unwrap();
        assert_eq!((write().code, fs::read_to_string(&file).unwrap().as_str()), (2, text));
    }
    for text in [
        "class Spec extends SpecBase {\n  /* Write your own tests */\n}\n",
        "class Spec extends SpecBase:\n  val p = 1\n",
    ] {
        fs::write(&file, text).unwrap();
        assert!(!write().stdout.contains("added 0") && write().stdout.contains("added 0"));
        assert_eq!(tfae(&["check", "--lang=ptfae", file.to_str().unwrap()]).code, 0);
    }
}

/// The suite after `tfae tests --write` with these further arguments.
fn written(suite: &str, more: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("Spec.scala");
    fs::write(&file, suite).unwrap();
    assert_eq!(
        tfae(&[&["tests", "--lang=tafae", "--write", file.to_str().unwrap()], more].concat()).code,
        0
    );
    fs::read_to_string(file).unwrap()
}

#[test]
fn new_tests_stand_where_the_members_of_the_class_do() {
    for (before, margin, after) in [
        (
            "class Spec extends SpecBase:\n    val p = 1 // mine\n",
            "    ",
            "\n/** Helps. */\nobject Helper\n",
        ),
        ("class Spec extends SpecBase:\n\tdef f =\n\t\t1\n", "\t", "end Spec\n"),
        ("object All {\n  class Spec extends SpecBase {\n      val p = 1\n", "      ", "  }\n}\n"),
    ] {
        let suite = written(&[before, after].concat(), &[]);
        let added = suite.strip_prefix(before).and_then(|it| it.strip_suffix(after)).unwrap();
        let is_a_member =
            |it: &str| it.is_empty() || it.strip_suffix(it.trim_start()) == Some(margin);
        assert!(added.contains("testExc") && added.lines().all(is_a_member), "{suite}");
    }
}

#[test]
fn no_name_is_defined_twice_and_no_method_grows_without_end() {
    let first = written("class Spec extends SpecBase {\n}\n", &[]);
    let again = written(&first.replace("  test", "  // test"), &["--random", "400"]);
    let definitions =
        again.lines().map(str::trim).filter(|it| it.starts_with("val ") || it.starts_with("def "));
    let mut names = Vec::from_iter(definitions.map(|it| it.split([' ', '(']).nth(1).unwrap()));
    let count = names.len();
    names.sort_unstable();
    names.dedup();
    assert_eq!(names.len(), count);
    let methods =
        Vec::from_iter(again.split("  def moreTests").map(|it| it.matches("  test").count()));
    assert!(methods.len() > 3 && methods.iter().all(|&it| it <= 150), "{methods:?}");
    assert_eq!(written(&again, &["--random", "400"]), again);
}
