use crate::Category;
use crate::testing::{Fixture, check};
use expect_test::expect;

/// The names offered, best first. Those that fit are starred.
fn names(at: &Fixture) -> String {
    let items = at.analysis.completions(at.cursor).items.into_iter();
    let names = items.filter(|it| !matches!(it.category, Category::Keyword | Category::Snippet));
    let shown = |it: crate::Completion| {
        let detail = it.detail.map_or(String::new(), |detail| format!(": {detail}"));
        format!("{}{}{detail}", if it.fits { "*" } else { "" }, it.label)
    };
    names.take(4).map(shown).collect::<Vec<_>>().join("; ")
}

fn keywords(at: &Fixture) -> String {
    let items = at.analysis.completions(at.cursor).items.into_iter();
    items
        .filter(|it| it.category == Category::Keyword)
        .map(|it| it.label)
        .collect::<Vec<_>>()
        .join(" ")
}

fn snippets(at: &Fixture) -> String {
    at.analysis
        .completions(at.cursor)
        .items
        .into_iter()
        .filter_map(|it| it.snippet)
        .collect::<Vec<_>>()
        .join(" | ")
}

fn signature(at: &Fixture) -> String {
    let Some(mut help) = at.analysis.signature_help(at.cursor) else { return "nothing".into() };
    if let Some(active) = help.parameters.get(help.active) {
        help.label.insert(active.end, '»');
        help.label.insert(active.start, '«');
    }
    help.label
}

#[test]
fn names_in_scope_that_fit_come_first() {
    check(
        names,
        "val n = 1; val f = (x: Number) => x; f($0",
        expect!["*n: Number; f: Number => Number"],
    );
    check(
        names,
        "val a = 1; val a = (x: Number) => x; val b = $0; val later = 1; b",
        expect!["a: Number => Number"],
    );
    check(
        names,
        "/*trfae*/ val b = true; val n = 1; if ($0) 1 else 2",
        expect!["*b: Boolean; n: Number"],
    );
    check(
        names,
        "/*tifae*/ val id = x => x; n => id(n + $0",
        expect!["*n: Number; id: [T1] { T1 => T1 }"],
    );
    check(
        names,
        "/*flang*/ let s = \"\"; let n = 1; size $0",
        expect!["*s: String; fail: [a] String -> a; arg: Integer -> String; n: Integer"],
    );
}

#[test]
fn after_a_dot_only_fields() {
    check(names, "/*stfae*/ val r = {a = {}, b = 1}; 1 + r.$0", expect!["*b: Number; a: {}"]);
    check(names, "/*stfae*/ val n = 1; n.$0", expect![[""]]);
}

#[test]
fn in_a_type_only_types() {
    check(
        names,
        "/*tafae*/ enum A { case X(Number); case Y() }; val n = 1; (a: $0",
        expect!["A; Boolean; Number"],
    );
    check(names, "/*ptfae*/ forall[T] (x: T) => x[$0]", expect!["T; Number"]);
    check(names, "/*flang*/ type T = Bool; fun f [a] (x : $0", expect!["a; T; List; Unit"]);
}

#[test]
fn after_case_the_remaining_variants() {
    check(
        names,
        "/*tafae*/ enum A { case X(Number); case Y() }; Y() match { case Y() => 0; case $0 }",
        expect!["*X: Number => A"],
    );
    check(names, "/*flang*/ case Nil [Bool] of { Nil => 0 } { $0 }", expect!["*x :: xs"]);
}

#[test]
fn nothing_in_a_comment_a_string_or_a_new_name() {
    check(names, "val a = 1; /* a$0 */ a", expect![[""]]);
    check(names, "/*flang*/ \"s$0\"", expect![[""]]);
    check(names, "val a = 1; val $0", expect![[""]]);
}

#[test]
fn keywords_are_this_languages() {
    check(keywords, "$0", expect!["val"]);
    check(keywords, "/*tifae*/ $0", expect!["val true false def if else"]);
    check(keywords, "/*stfae*/ 1 + e$0", expect!["val exit"]);
}

#[test]
fn snippets_are_this_languages() {
    check(
        snippets,
        "/*ptfae*/ $0",
        expect!["val ${1:x} = $2;$0 | forall[${1:T}] $0 | (${1:x}: ${2:Number}) => $0"],
    );
    check(
        snippets,
        "/*tafae*/ enum A { case X(Number); case Y() }; Y() match { case Y() => 0; case $0 }",
        expect!["X(${1:x}) => $0"],
    );
}

#[test]
fn signature_help_follows_curried_calls() {
    check(
        signature,
        "val f = (a: Number) => (b: Number) => a; f(1)($0",
        expect!["f(a: Number)(«b: Number»): Number"],
    );
    check(
        signature,
        "/*tafae*/ def f(a: Number, b: Boolean): Number = a; f(f(1, true), $0)",
        expect!["f(a: Number, «b: Boolean»): Number"],
    );
    check(
        signature,
        "/*tifae*/ val k = a => b => a; k($0true)",
        expect!["k(«a: Boolean»)(b: T1): Boolean"],
    );
    check(
        signature,
        "/*flang*/ fun f (a : Bool) (b : String) -> Bool = a; f True $0",
        expect!["f (a : Bool) («b : String») -> Bool"],
    );
    check(signature, "val f = (a: Number) => a; f(1)$0", expect!["nothing"]);
}

#[test]
fn the_keyword_that_must_come_is_offered() {
    check(keywords, "/*tafae*/ enum E { case A() }; A() match { ca$0 }", expect!["case"]);
    check(
        keywords,
        "/*tafae*/ enum E { ca$0 }",
        expect!["case val true false def if else enum match"],
    );
    check(
        keywords,
        "/*tafae*/ enum E { case A() }; val e = A(); e ma$0",
        expect!["match val true false def if else enum case"],
    );
    check(keywords, "/*trfae*/ if (true) 1 el$0", expect!["else val true false def if"]);
}

#[test]
fn signature_help_lasts_through_comments_and_brackets() {
    check(
        signature,
        "/*tafae*/ def f(a: Number, b: Number): Number = a; f(1, // first\n  $0",
        expect!["f(a: Number, «b: Number»): Number"],
    );
    check(signature, "/*flang*/ size (1 + $0", expect!["size («String») -> Integer"]);
}

#[test]
fn a_backslash_names_a_symbol() {
    let at = crate::testing::marked("/*paper*/ \\lam$0");
    let found = at.analysis.completions(at.cursor);
    let lambda = found.items.iter().find(|it| it.label == "\\lambda").unwrap();
    assert_eq!((at.text(found.range), lambda.snippet.as_deref()), ("\\lam", Some("λ")));
}
