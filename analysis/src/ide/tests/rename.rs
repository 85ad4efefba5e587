use crate::testing::{Fixture, check};
use expect_test::expect;

fn renamed(at: &Fixture, name: &str) -> String {
    at.analysis
        .rename(at.cursor, name)
        .map_or_else(|why| format!("refused: {why}"), |edits| at.after(&edits))
}

fn to_y(at: &Fixture) -> String {
    renamed(at, "y")
}

fn to_capital_z(at: &Fixture) -> String {
    renamed(at, "Z")
}

#[test]
fn a_keyword_a_malformed_name_and_a_predefined_name_are_refused() {
    check(
        |at| renamed(at, "val"),
        "val $0x = 1; x",
        expect!["refused: `val` is a keyword of TFAE"],
    );
    check(|at| renamed(at, "if"), "val $0x = 1; x", expect!["val if = 1; if"]);
    check(
        |at| renamed(at, "a b"),
        "val $0x = 1; x",
        expect!["refused: `a b` is not a name: a name is a letter, then letters, digits and `_`"],
    );
    check(
        |at| renamed(at, "size"),
        "/*flang*/ let $0x = 1; x",
        expect!["refused: `size` is a predefined name"],
    );
    check(
        to_capital_z,
        "/*flang*/ let $0x = 1; x",
        expect![
            "refused: `Z` is not a name for a value or type variable: those start in lower case"
        ],
    );
    check(to_y, "/*flang*/ $0not True", expect!["refused: `not` is predefined"]);
}

#[test]
fn values_parameters_and_fields() {
    check(to_y, "val x = 1; (x: Number) => $0x + ", expect!["val x = 1; (y: Number) => y + "]);
    check(to_y, "/*tifae*/ def $0f(x) = f(x); f", expect!["def y(x) = y(x); y"]);
    check(
        to_y,
        "/*stfae*/ val f = (r: {a: Top}) => r.$0a; {a = f({a = 1})}",
        expect!["val f = (r: {y: Top}) => r.y; {a = f({y = 1})}"],
    );
    check(
        to_y,
        "/*flang*/ fun f [$0a] (a : a) -> a = a; f",
        expect!["fun f [y] (a : y) -> y = a; f"],
    );
}

#[test]
fn types_and_constructors_with_their_cases() {
    check(
        to_capital_z,
        "/*tafae*/ enum A { case X(Number); case Y() }; X(1) match { case $0X(n) => n; case Y() => 0 }",
        expect![
            "enum A { case Z(Number); case Y() }; Z(1) match { case Z(n) => n; case Y() => 0 }"
        ],
    );
    check(to_capital_z, "/*ptfae*/ forall[$0T] (x: T) => x", expect!["forall[Z] (x: Z) => x"]);
    check(
        to_capital_z,
        "/*flang*/ data T with con T; let t : $0T = T; t",
        expect!["data Z with con T; let t : Z = T; t"],
    );
}

#[test]
fn a_capture_in_either_direction_is_refused() {
    check(
        to_y,
        "val $0x = 1; (y: Number) => x",
        expect!["refused: the use on line 1 would be captured by another `y`"],
    );
    check(
        to_y,
        "val y = 1; ($0x: Number) => y",
        expect!["refused: it would capture the `y` on line 1, which means something else"],
    );
    check(
        to_y,
        "val $0x = 1; x + y",
        expect!["refused: it would capture the `y` on line 1, which means something else"],
    );
    check(
        to_y,
        "/*tafae*/ ($0x: Number, y: Number) => 1",
        expect!["refused: the name `y` is taken: this function has two parameters named `y`"],
    );
}

#[test]
fn a_field_must_be_accounted_for() {
    check(
        to_y,
        "/*stfae*/ {$0a = 1, y = 2}",
        expect!["refused: the name `y` is taken: this record has two fields named `y`"],
    );
    check(
        to_y,
        "/*stfae*/ val r = {$0a = 1}; r.a + nope.a",
        expect![
            "refused: the program has errors, so not every use of the field `a` can be accounted for"
        ],
    );
}
