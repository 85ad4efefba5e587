use crate::Symbol;
use crate::testing::{Fixture, check};
use expect_test::expect;

fn symbols(at: &Fixture) -> String {
    fn list(symbols: &[Symbol]) -> String {
        let one = |it: &Symbol| format!("{:?} {} [{}]", it.category, it.name, list(&it.children));
        symbols.iter().map(one).collect::<Vec<_>>().join(", ").replace(" []", "")
    }
    list(&at.analysis.symbols())
}

fn folds(at: &Fixture) -> String {
    let kind = |is_comment| if is_comment { " comment" } else { "" };
    at.analysis
        .folds()
        .iter()
        .map(|it| format!("({}-{}{})", it.first, it.last, kind(it.is_comment)))
        .collect()
}

fn selections(at: &Fixture) -> String {
    at.analysis.selection_ranges(at.cursor).iter().map(|&it| format!("«{}»", at.text(it))).collect()
}

fn colours(at: &Fixture) -> String {
    let tokens = at.analysis.semantic_tokens(at.selection);
    tokens
        .iter()
        .map(|it| format!("{} {:?}", at.text(it.range), it.category))
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn symbols_nest() {
    check(
        symbols,
        "val f = (x: Number) => { val y = x; y }; val z = ",
        expect!["Function f [Variable y], Variable z"],
    );
    check(
        symbols,
        "/*tafae*/ enum A { case X(Number); case Y() }; def f(): Number = 1; f",
        expect!["Enum A [Constructor X, Constructor Y], Function f"],
    );
    check(
        symbols,
        "/*flang*/ type T = Bool; let _ = 1; fun f -> T = g and g -> T = { let x = True; x }; f",
        expect!["Type T, Function f, Function g [Variable x]"],
    );
}

#[test]
fn folds_cover_definitions_brackets_and_comments() {
    check(folds, "// a\n// b\nval a = {\n  1\n};\na", expect!["(0-1 comment)(2-4)"]);
    check(
        folds,
        "/*tafae*/ enum A {\n case X()\n}\nX() match {\n case X() =>\n  1\n}",
        expect!["(0-2)(3-6)(4-5)"],
    );
    check(
        folds,
        "/*flang*/ /* a\n*/ fun f -> Bool =\n case 1 of\n { _ => True",
        expect!["(0-1 comment)(1-3)(2-3)"],
    );
}

#[test]
fn a_selection_grows_by_syntax() {
    check(
        selections,
        "val a = 1 + $0b * 2; a",
        expect!["«b»«b * 2»«1 + b * 2»«val a = 1 + b * 2;»«val a = 1 + b * 2; a»"],
    );
    check(
        selections,
        "/*flang*/ f [List[$0Bool]] x",
        expect!["«Bool»«[Bool]»«List[Bool]»«[List[Bool]]»«f [List[Bool]]»«f [List[Bool]] x»"],
    );
}

#[test]
fn colours_follow_meaning() {
    check(
        colours,
        "/*tafae*/ enum A { case X(A) }; (a: A) => X(a",
        expect![
            "enum Keyword, A Enum, case Keyword, X Constructor, A Enum, a Parameter, A Enum, => Operator, X Constructor, a Parameter"
        ],
    );
    check(colours, "/*stfae*/ val r = {a = 1}; $0r.a$0 + 2", expect!["r Variable, a Field"]);
    check(
        colours,
        "/*ptfae*/ forall[T] 1 // c",
        expect!["forall Keyword, T TypeVariable, 1 Number, // c Comment"],
    );
    check(
        colours,
        "/*flang*/ size \"a\" + nope",
        expect![[r#"size Function, "a" String, + Operator"#]],
    );
    check(colours, "val if = 1; if", expect!["val Keyword, if Variable, 1 Number, if Variable"]);
}

#[test]
fn the_line_of_an_else_stays_visible() {
    check(
        folds,
        "/*trfae*/ if (true) {\n  val a = 1;\n  a\n} else {\n  val b = 2;\n  b\n}",
        expect!["(0-2)(3-6)"],
    );
}
