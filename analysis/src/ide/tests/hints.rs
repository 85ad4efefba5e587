use crate::testing::{Fixture, check};
use crate::{Edit, Hint, TextRange};
use expect_test::expect;
use std::sync::atomic::AtomicBool;

fn inlaid(at: &Fixture, hints: Vec<Hint>) -> String {
    let draw = |it: Hint| Edit::new(TextRange::empty(it.offset), format!("«{}»", it.label));
    at.after(&hints.into_iter().map(draw).collect::<Vec<_>>())
}

fn types(at: &Fixture) -> String {
    inlaid(at, at.analysis.type_hints(at.selection))
}

fn values(at: &Fixture) -> String {
    inlaid(at, at.analysis.live_values(&AtomicBool::new(false)).unwrap())
}

#[test]
fn a_cancelled_run_gives_no_values() {
    let endless = crate::testing::marked("/*tifae*/ def f(x) = f(x); f(1)").analysis;
    assert_eq!(endless.live_values(&AtomicBool::new(true)), None);
}

#[test]
fn types_that_are_not_written_are_shown() {
    check(
        types,
        "val f = (x: Number) => x; val u = nope; val n = f(1) + ",
        expect!["val f = (x: Number) => x; val u = nope; val n«: Number» = f(1) + "],
    );
    check(
        types,
        "/*tafae*/ enum A { case X(Number); case Y() }; Y() match { case X(n) => n",
        expect!["enum A { case X(Number); case Y() }; Y() match { case X(n«: Number») => n"],
    );
    check(
        types,
        "/*stfae*/ val a: Top = 1; val r = {a = a}; r",
        expect!["val a: Top = 1; val r«: {a: Top}» = {a = a}; r"],
    );
    check(
        types,
        "/*tifae*/ val k = a => b => a; def f(n) = n + 1; k",
        expect![
            "val k«: [T1, T2] { T1 => T2 => T1 }» = a«: T1» => b«: T2» => a; def f(n«: Number»)«: Number» = n + 1; k"
        ],
    );
    check(
        types,
        "/*flang*/ let _ = 1; case (1, \"\") of { (a, _) => a }",
        expect![[r#"let _ = 1; case (1, "") of { (a«: Integer», _) => a }"#]],
    );
    check(
        types,
        "val a = 1; $0val b = 2;$0 val c = 3; c",
        expect!["val a = 1; val b«: Number» = 2; val c = 3; c"],
    );
}

#[test]
fn a_correct_program_shows_its_values() {
    check(
        values,
        "val a = 3; val f = (x: Number) => x + 4; f(a)",
        expect!["val a = 3; val f = (x: Number) => x + 4; f(a)«⇒ 7: Number»"],
    );
    check(
        values,
        "/*flang*/ let l = 1 :: Nil [Integer]; print \"unseen\"; l",
        expect![[
            r#"let l = 1 :: Nil [Integer];«= 1 :: Nil» print "unseen"; l«⇒ 1 :: Nil: List[Integer]»"#
        ]],
    );
    check(values, "val a = 3; nope", expect!["val a = 3; nope"]);
}

#[test]
fn a_run_that_stops_says_why() {
    check(
        values,
        "/*trfae*/ val a = 1; val b = a / 0; b",
        expect!["val a = 1; val b = a / 0; b«⇒ error on line 1: division by zero»"],
    );
    check(
        values,
        "/*tifae*/ val a = 1; def f(x) = 1 + f(x); f(a)",
        expect![
            "val a = 1; def f(x) = 1 + f(x); f(a)«⇒ … the live run ran out of its budget; use Run»"
        ],
    );
}
