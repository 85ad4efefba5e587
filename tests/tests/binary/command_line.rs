//! Commands, flags, formats and exit codes.

use expect_test::expect;
use serde_json::json;
use tfae_tests::{tfae, tfae_with_input};

const WRONG: &str = "val f = (x: Number) => x;\nf(f)";

#[test]
fn check_reports_in_three_formats() {
    let human = tfae_with_input(&["check", "-"], WRONG);
    assert_eq!(human.code, 1);
    expect![[r#"
        error[E301]: `f` expects `Number`, but was given `Number => Number` (rule τ-App)
         --> <stdin>:2:3
          |
        1 | val f = (x: Number) => x;
          |             ------ this parameter asks for `Number`
        2 | f(f)
          |   ^

        For the meaning of a code, with an example, try `tfae explain E301`.
    "#]]
    .assert_eq(&human.stdout);
    expect![[r#"
        <inline>:2:3: error[E301]: `f` expects `Number`, but was given `Number => Number` (rule τ-App)
    "#]].assert_eq(&tfae(&["check", "--format", "short", "-e", WRONG]).stdout);
    expect![[r#"
        {"file":"<inline>","language":"tfae","type":null,"diagnostics":[{"code":"E301","end":{"column":4,"line":2},"message":"`f` expects `Number`, but was given `Number => Number` (rule τ-App)","related":[{"end":{"column":19,"line":1},"message":"this parameter asks for `Number`","start":{"column":13,"line":1}}],"rule":"τ-App","severity":"error","start":{"column":3,"line":2}}]}
    "#]].assert_eq(&tfae(&["check", "--format", "json", "-e", WRONG]).stdout);
}

#[test]
fn a_correct_program_has_its_type_printed_and_warnings_do_not_fail_it() {
    assert_eq!(tfae(&["check", "-e", "1"]).stdout, "<inline>: Number\n");
    let warned = tfae(&["check", "--format=json", "-e", "val a = 1; 2"]);
    assert_eq!((warned.code, &warned.json()["type"]), (0, &json!("Number")));
    assert_eq!(warned.json()["diagnostics"][0]["severity"], "warning");
}

#[test]
fn the_language_is_by_flag_then_extension_then_comment() {
    let language = |arguments: &[&str]| {
        tfae(&[&["check", "--format=json"], arguments].concat()).json()["language"].clone()
    };
    assert_eq!(language(&["--lang", "atfae", "examples/primes.trfae"]), "tafae");
    assert_eq!(language(&["examples/primes.trfae"]), "trfae");
    assert_eq!(language(&["-e", "/* STFAE */ 1"]), "stfae");
    assert_eq!(language(&["-e", "/* not STFAE */ 1"]), "tfae");
}

#[test]
fn run_keeps_diagnostics_off_stdout() {
    let warned = tfae(&["run", "-e", "val a = 1; 2"]);
    assert_eq!((warned.code, warned.stdout.as_str()), (0, "2: Number\n"));
    assert!(warned.stderr.contains("W001"));
    let rejected = tfae(&["run", "-e", WRONG]);
    assert_eq!((rejected.code, rejected.stdout.as_str()), (1, ""));
}

#[test]
fn a_run_time_error_has_its_place_and_exit_code_3() {
    let failed = tfae(&[
        "run",
        "--lang=flang",
        "-e",
        "print (arg 1);\n7 % (argc Unit - 2)",
        "--",
        "-a",
        "b",
    ]);
    assert_eq!((failed.code, failed.stdout.as_str()), (3, "b"));
    expect![[r#"
        error[E601]: division by zero
         --> <inline>:2:1
          |
        2 | 7 % (argc Unit - 2)
          | ^^^^^^^^^^^^^^^^^^^

    "#]]
    .assert_eq(&failed.stderr);
    let bounded = tfae(&["run", "--lang=tifae", "--max-steps=1000", "-e", "def f(x) = f(x); f(1)"]);
    assert!(bounded.code == 3 && bounded.stderr.contains("E604"), "{bounded:?}");
}

#[test]
fn bad_usage_gives_exit_code_2() {
    let usages: [&[&str]; 8] = [
        &[],
        &["check"],
        &["check", "--lang=java", "-e", "1"],
        &["run", "examples"],
        &["run", "a.tfae", "b.tfae"],
        &["derive", "--at=0:0", "-e", "1"],
        &["derive", "--at=9:1", "-e", "1"],
        &["explain", "E999"],
    ];
    for arguments in usages {
        let refused = tfae(arguments);
        assert!(
            refused.code == 2 && refused.stdout.is_empty() && !refused.stderr.is_empty(),
            "{arguments:?}"
        );
    }
}

#[test]
fn fmt_writes_standard_input_to_standard_output() {
    assert_eq!(tfae_with_input(&["fmt", "-"], "1+2").stdout, "1 + 2\n");
    let listed = tfae_with_input(&["fmt", "--check", "-"], "1+2");
    assert_eq!((listed.code, listed.stdout.as_str()), (1, "<stdin>\n"));
}

#[test]
fn derive_takes_a_place_a_kind_and_a_format() {
    let derive = |flags: &[&str]| tfae(&[&["derive", "-e", "val x = 1; x + 2"], flags].concat());
    let expected = json!({
        "rule": "τ-Id", "context": "[x: Number]", "expression": "x", "result": "Number",
        "conditions": ["x ∈ Domain([x: Number])"], "premises": [],
    });
    let step = derive(&["--at=1:12", "--format=json"]).json();
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&step[field], value);
    }
    assert_eq!(derive(&["--eval", "--format=json"]).json()["result"], "3");
    assert!(derive(&["--format=latex"]).stdout.starts_with("\\documentclass"));
    assert!(derive(&["--format=html"]).stdout.starts_with("<!doctype html>"));
    let rejected = tfae(&["derive", "--format=json", "-e", WRONG]);
    assert!(rejected.code == 1 && rejected.json()["premises"][1]["error"].is_string());
}
