use crate::testing::{Fixture, check};
use expect_test::expect;

fn definition(at: &Fixture) -> String {
    at.drawn(at.analysis.definition(at.cursor))
}

fn type_definition(at: &Fixture) -> String {
    at.drawn(at.analysis.type_definitions(at.cursor))
}

fn references(at: &Fixture) -> String {
    at.drawn(at.analysis.references(at.cursor).iter().map(|it| it.range))
}

fn calls(at: &Fixture) -> String {
    let name = at.analysis.callable(at.cursor).unwrap().name_range;
    let [callers, callees] = [at.analysis.incoming_calls(name), at.analysis.outgoing_calls(name)]
        .map(|calls| {
            calls
                .iter()
                .map(|it| format!(" {}×{}", it.other.name, it.ranges.len()))
                .collect::<String>()
        });
    format!("from{callers}; to{callees}")
}

#[test]
fn definition_respects_shadowing() {
    check(definition, "val x = 1; val x = $0x; x", expect!["val «x» = 1; val x = x; x"]);
    check(definition, "val x = 1; (x: Number) => $0x", expect!["val x = 1; («x»: Number) => x"]);
    check(
        definition,
        "/*trfae*/ def f(f: Number): Number = $0f; f",
        expect!["def f(«f»: Number): Number = f; f"],
    );
    check(definition, "/*tifae*/ def f(x) = $0f(", expect!["def «f»(x) = f("]);
    check(definition, "/*flang*/ $0not True", expect!["not True"]);
}

#[test]
fn definition_of_types_variants_and_fields() {
    check(
        definition,
        "/*tafae*/ enum A { case X(Number); case Y() }; (a: $0A) => 1",
        expect!["enum «A» { case X(Number); case Y() }; (a: A) => 1"],
    );
    check(
        definition,
        "/*tafae*/ enum A { case X(Number); case Y() }; val X = Y(); X match { case $0X(n) => n",
        expect!["enum A { case «X»(Number); case Y() }; val X = Y(); X match { case X(n) => n"],
    );
    check(
        definition,
        "/*stfae*/ val r: {a: Top} = {a = 1}; r.$0a",
        expect!["val r: {«a»: Top} = {a = 1}; r.a"],
    );
    check(
        definition,
        "/*stfae*/ val r = {a = 1}; val s = r; s.$0a",
        expect!["val r = {«a» = 1}; val s = r; s.a"],
    );
    check(
        definition,
        "/*ptfae*/ forall[T] (f: [T] $0T) => f",
        expect!["forall[T] (f: [«T»] T) => f"],
    );
    check(
        definition,
        "/*flang*/ data T with con C; data U with con C; $0C",
        expect!["data T with con C; data U with con «C»; C"],
    );
    check(definition, "/*flang*/ type P[a] = $0a * a; 1", expect!["type P[«a»] = a * a; 1"]);
}

#[test]
fn type_definition_finds_each_named_part() {
    check(
        type_definition,
        "/*tafae*/ enum A { case X(Number); case Y() }; val a = Y(); $0a",
        expect!["enum «A» { case X(Number); case Y() }; val a = Y(); a"],
    );
    check(
        type_definition,
        "/*flang*/ data T[a] with con C of a; data U with con D; let x = C [U] D; $0x",
        expect!["data «T»[a] with con C of a; data «U» with con D; let x = C [U] D; x"],
    );
    check(type_definition, "val a = 1; $0a", expect!["val a = 1; a"]);
}

#[test]
fn references_follow_meaning() {
    check(
        references,
        "val $0x = 1; val y = (x: Number) => x; x + ",
        expect!["val «x» = 1; val y = (x: Number) => x; «x» + "],
    );
    check(
        references,
        "/*tafae*/ enum A { case X(Number); case Y() }; $0X(1) match { case X(n) => n; case Y() => 0 }",
        expect![
            "enum A { case «X»(Number); case Y() }; «X»(1) match { case «X»(n) => n; case Y() => 0 }"
        ],
    );
    check(
        references,
        "/*stfae*/ val f = (r: {a: Top}) => r.$0a; {b = f({a = 1}), a = 2}",
        expect!["val f = (r: {«a»: Top}) => r.«a»; {b = f({«a» = 1}), a = 2}"],
    );
    check(
        references,
        "/*flang*/ fun f [$0a] (a : a) -> a = a; f",
        expect!["fun f [«a»] (a : «a») -> «a» = a; f"],
    );
}

#[test]
fn call_hierarchy() {
    check(
        calls,
        "val g = (x: Number) => x; val $0f = (x: Number) => g(g(x)); f(1)",
        expect!["from (program)×1; to g×2"],
    );
    check(calls, "/*tifae*/ def $0f(x) = f(x); val v = f(1); f", expect!["from f×1 v×1; to f×1"]);
    check(
        calls,
        "/*flang*/ fun $0f [a] (x : a) -> a = g [a] x and g [a] (x : a) -> a = f [a] x; 1",
        expect!["from g×1; to g×1"],
    );
}
