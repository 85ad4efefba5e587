use crate::HoverPart::{Code, Diagram, Prose};
use crate::testing::{Fixture, check};
use expect_test::expect;

/// The range, then all but the drawn step.
fn hover(at: &Fixture) -> String {
    let Some(hover) = at.analysis.hover(at.cursor) else { return "nothing".into() };
    let part = |part| match part {
        Code(text) | Prose(text) => format!(" | {text}"),
        Diagram(_) => String::new(),
    };
    format!("«{}»{}", at.text(hover.range), hover.parts.into_iter().map(part).collect::<String>())
}

fn step(at: &Fixture) -> String {
    let Some(Diagram(step)) = at.analysis.hover(at.cursor).unwrap().parts.pop() else { panic!() };
    step + "\n"
}

fn selected(at: &Fixture) -> String {
    let (range, ty) = at.analysis.type_of_selection(at.selection).unwrap();
    format!("«{}» {ty}", at.text(range))
}

#[test]
fn a_name_shows_its_type() {
    check(hover, "val f = (x: Number) => x; $0f(1)", expect!["«f» | f: Number => Number"]);
    check(
        hover,
        "/*tafae*/ enum A { case X(Number); case Y() }; $0X(1) match { case X(n) => n; case Y() => 0 }",
        expect!["«X» | X: Number => A"],
    );
    check(
        hover,
        "/*tafae*/ enum A { case X(Number); case Y() }; Y() match { case X($0n) => ",
        expect!["«n» | n: Number"],
    );
    check(hover, "/*stfae*/ {a = {b = 1}}.$0a", expect!["«a» | a: {b: Number}"]);
    check(
        hover,
        "/*ptfae*/ val $0id = forall[T] (x: T) => x; id",
        expect!["«id» | id: [T](T => T)"],
    );
}

#[test]
fn anything_else_shows_the_smallest_expression() {
    check(hover, "1 + $02", expect!["«2» | Number"]);
    check(hover, "1 + 2 $0* 3", expect!["«2 * 3» | Number | Multiplies."]);
    check(hover, "$0(1 + 2)", expect!["«(1 + 2)» | Number"]);
    check(hover, "(x: Number) $0=> x", expect!["«(x: Number) => x» | Number => Number"]);
    check(
        hover,
        "/*trfae*/ 1 $0<= 2",
        expect!["«1 <= 2» | Boolean | Whether the left integer is at most the right."],
    );
    check(hover, "1 /* $0 */", expect!["nothing"]);
}

#[test]
fn tifae_shows_solved_types_and_instances() {
    check(hover, "/*tifae*/ val f = $0x => x + 1; f", expect!["«x» | x: Number"]);
    check(hover, "/*tifae*/ val k = a => $0b => a; k", expect!["«b» | b: T2"]);
    check(
        hover,
        "/*tifae*/ val id = x => x; $0id(true)",
        expect!["«id» | id: [T1] { T1 => T1 } | id: Boolean => Boolean  // this use"],
    );
}

#[test]
fn flang_shows_types_and_predefined_names() {
    check(
        hover,
        "/*flang*/ type P[a] = a * a; let p : $0P[Bool] = ",
        expect!["«P» | type P[a] = a * a"],
    );
    check(
        hover,
        "/*flang*/ data T with con C; fun f (t : $0T) -> T = t; f",
        expect!["«T» | data T with con C"],
    );
    check(
        hover,
        "/*flang*/ fun f [a] (x : $0a) -> a = x; f",
        expect!["«a» | a  // a type variable"],
    );
    check(
        hover,
        "/*flang*/ $0size \"a\"",
        expect!["«size» | size: String -> Integer | The length of a string in UTF-8 bytes."],
    );
    check(
        hover,
        "/*flang*/ \"a\" $0@ \"b\"",
        expect![[r#"«"a" @ "b"» | String | (@): String * String -> String | Joins two strings."#]],
    );
}

#[test]
fn the_comment_directly_above_is_documentation() {
    check(
        hover,
        "// Far.\n\n// Near,\n// twice.\nval a = 1; $0a",
        expect![[r#"
        «a» | a: Number | Near,
        twice."#]],
    );
    check(hover, "val b = 1; // Of b.\nval a = b; $0a", expect!["«a» | a: Number"]);
    check(
        hover,
        "/*flang*/ fun f -> Bool = g\n/* Second. */\nand g -> Bool = True; $0g",
        expect!["«g» | g: Bool | Second."],
    );
}

#[test]
fn an_expression_shows_its_own_step() {
    check(
        step,
        "val x = 1; x $0+ 2",
        expect![[r#"
        Γ ⊢ x : Number
        Γ ⊢ 2 : Number
        ────────────────── τ-Add
        Γ ⊢ x + 2 : Number
    "#]],
    );
    check(
        step,
        "/*stfae*/ ((r: {}) => 1)$0({a = 1})",
        expect![[r#"
            Γ ⊢ (r: {}) => 1 : {} => Number
            Γ ⊢ {a = 1} : {a: Number}
            {a: Number} <: {}
            ──────────────────────────────────── τ-App
            Γ ⊢ ((r: {}) => 1)({a = 1}) : Number
        "#]],
    );
}

#[test]
fn a_selection_has_the_type_of_the_expression_around_it() {
    check(selected, "val f = (x: Number) => x;$0 f(1) $0+ 2", expect!["«f(1)» Number"]);
    check(selected, "/*trfae*/ 1 + $02 < 3$0", expect!["«1 + 2 < 3» Boolean"]);
    check(selected, "/*flang*/ $0ignore [Bool]$0 True", expect!["«ignore [Bool]» Bool -> Unit"]);
}
