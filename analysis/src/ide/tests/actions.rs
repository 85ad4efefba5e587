use crate::testing::{Fixture, check};
use expect_test::expect;

/// Each action's title, and the text after it.
fn actions(at: &Fixture) -> String {
    let actions = at.analysis.actions(at.selection);
    actions.iter().map(|it| format!("{}:\n{}\n", it.title, at.after(&it.edits))).collect()
}

#[test]
fn missing_cases_are_added() {
    check(
        actions,
        "/*tafae*/ enum A { case X(Number); case Y() }; \n$0Y() match {\n  case Y() => 0\n}",
        expect![[r#"
        Add the missing cases:
        enum A { case X(Number); case Y() }; 
        Y() match {
          case Y() => 0
          case X(_) => 0 /* TODO */
        }
    "#]],
    );
    check(
        actions,
        "/*flang*/ case $0Nil [Bool] of { Nil => 0 }",
        expect![[r#"
        Add the missing cases:
        case Nil [Bool] of { Nil => 0 } { _ :: _ => throw [Integer] "TODO" }
    "#]],
    );
}

#[test]
fn an_unreachable_rule_is_removed() {
    check(
        actions,
        "/*flang*/ case 1 of { n => n } { $0_ => 0 }",
        expect![[r#"
        Remove the unreachable rule:
        case 1 of { n => n } 
    "#]],
    );
    check(
        actions,
        "/*tafae*/ enum A { case X() }; X() match { case X() => 1; case $0X() => 2 }",
        expect![[r#"
        Remove the repeated case:
        enum A { case X() }; X() match { case X() => 1; }
    "#]],
    );
}

#[test]
fn a_suggested_name_or_field_is_taken() {
    check(
        actions,
        "val total = 1; $0totl",
        expect![[r#"
        Change to `total`:
        val total = 1; total
    "#]],
    );
    check(
        actions,
        "/*stfae*/ {width = 1}.$0widht",
        expect![[r#"
        Change to `width`:
        {width = 1}.width
    "#]],
    );
}

#[test]
fn what_is_missing_is_inserted() {
    check(
        actions,
        "val a = 1$0\nval b = a; b",
        expect![[r#"
        Insert `;`:
        val a = 1;
        val b = a; b
    "#]],
    );
    check(
        actions,
        "$0x => x + 1",
        expect![[r#"
        Give `x` a type:
        (x: Number) => x + 1
    "#]],
    );
    check(
        actions,
        "/*flang*/ 1 :: $0Nil",
        expect![[r#"
        Supply the type arguments `[Integer]`:
        1 :: Nil [Integer]
    "#]],
    );
    check(
        actions,
        "/*flang*/ data O[a] with con Some of a; $0Some \"a\"",
        expect![[r#"
        Supply the type arguments `[String]`:
        data O[a] with con Some of a; Some [String] "a"
    "#]],
    );
}

#[test]
fn an_inferred_type_is_written_in_where_the_language_allows() {
    check(
        actions,
        "/*stfae*/ val $0r = {a = exit}; r",
        expect![[r#"
        Write in the type `{a: Bot}`:
        val r: {a: Bot} = {a = exit}; r
        Inline `r`:
        {a = exit}
    "#]],
    );
    check(
        actions,
        "/*flang*/ let $0l = fail [List[Bool]] \"\"; l",
        expect![[r#"
        Write in the type `List[Bool]`:
        let l : List[Bool] = fail [List[Bool]] ""; l
        Inline `l`:
        fail [List[Bool]] ""
    "#]],
    );
    check(
        actions,
        "/*trfae*/ val $0n = 1 / 0; 1 + n",
        expect![[r#"
        Inline `n`:
        1 + (1 / 0)
    "#]],
    );
}

#[test]
fn an_expression_is_extracted() {
    check(
        actions,
        "(x: Number) => 1 + $0x * 2$0",
        expect![[r#"
        Extract to a binding:
        (x: Number) => { val extracted = x * 2; 1 + extracted }
    "#]],
    );
    check(
        actions,
        "/*flang*/ let a = 1;\nneg ($0a + 1$0)",
        expect![[r#"
        Extract to a binding:
        let a = 1;
        let extracted = a + 1;
        neg (extracted)
        Inline `a`:
        neg (1 + 1)
    "#]],
    );
}

#[test]
fn extracting_never_moves_an_effect() {
    check(
        actions,
        "/*trfae*/ false && $01 / 0 == 1$0",
        expect![[r#"
        Extract to a binding:
        false && { val extracted = 1 / 0 == 1; extracted }
    "#]],
    );
    check(
        actions,
        "/*flang*/ (print \"a\", $0print \"b\"$0)",
        expect![[r#"
        Extract to a binding:
        (print "a", { let extracted = print "b"; extracted })
    "#]],
    );
}

#[test]
fn a_binding_is_inlined_unless_it_would_be_captured() {
    check(
        actions,
        "val $0a = 1 + 2; a * a",
        expect![[r#"
        Inline `a`:
        (1 + 2) * (1 + 2)
    "#]],
    );
    check(actions, "val y = 1; val $0a = y; (y: Number) => a", expect![[""]]);
}

#[test]
fn an_unused_binding_is_removed_unless_it_has_an_effect() {
    check(
        actions,
        "val $0a = 1;\n2",
        expect![[r#"
        Remove the unused `a`:
        2
    "#]],
    );
    check(
        actions,
        "/*flang*/ let $0a = print \"a\"; 2",
        expect![[r#"
        Rename to `_`:
        let _ = print "a"; 2
        Write in the type `Unit`:
        let a : Unit = print "a"; 2
    "#]],
    );
}

#[test]
fn edits_never_overlap_in_half_typed_code() {
    check(
        actions,
        "1 + val $0a = 0; 2 \n",
        expect![[r#"
            Remove the unused `a`:
            1 + (2) 

        "#]],
    );
}

#[test]
fn a_comment_stays_with_the_code_that_it_describes() {
    check(
        actions,
        "val $0a = 2 /* metres */; a + 1",
        expect![[r#"
        Inline `a`:
        2 /* metres */ + 1
    "#]],
    );
    check(
        actions,
        "3 * $0(1 + 2 /* why */)$0",
        expect![[r#"
        Extract to a binding:
        val extracted = 1 + 2 /* why */;
        3 * extracted
    "#]],
    );
    check(
        actions,
        "// the width\nval $0w = 1;\nval h = 2;\nh",
        expect![[r#"
        Remove the unused `w`:
        val h = 2;
        h
    "#]],
    );
    check(
        actions,
        "// the width\nval $0w = 1;\nval h = 2;\nh * w",
        expect![[r#"
        Inline `w`:
        val h = 2;
        h * 1 /* the width */
    "#]],
    );
    check(
        actions,
        "// the area\nval a = $02 * 3$0 + 1;\na",
        expect![[r#"
        Extract to a binding:
        val extracted = 2 * 3;
        // the area
        val a = extracted + 1;
        a
    "#]],
    );
    check(
        actions,
        "/*flang*/ $0case True of { True => 1 } // yes",
        expect![[r#"
        Add the missing cases:
        case True of { True => 1 } // yes
          { False => throw [Integer] "TODO" }
    "#]],
    );
    check(
        actions,
        "/*flang*/ // the first\nfun $0f (x : Integer) -> Integer = x\n// the second\nand g (x : Integer) -> Integer = x;\ng 1",
        expect![[r#"
            Remove the unused `f`:
            // the second
            fun g (x : Integer) -> Integer = x;
            g 1
        "#]],
    );
}

#[test]
fn a_match_with_no_cases_gets_them_all() {
    check(
        actions,
        "/*tafae*/ enum A { case X(); case Y() }; X() $0match {}",
        expect![[r#"
        Add the missing cases:
        enum A { case X(); case Y() }; X() match {
          case X() => 0 /* TODO */
          case Y() => 0 /* TODO */
        }
    "#]],
    );
    check(
        actions,
        "/*flang*/ $0case True of",
        expect![[r#"
        Add the missing cases:
        case True of
          { True => throw [Integer] "TODO" }
          { False => throw [Integer] "TODO" }
    "#]],
    );
}
