use crate::Language::{self, Flang, Stfae, Tafae, Tfae, Tifae, Trfae};
use crate::{Element, Kind, Parse};
use expect_test::{Expect, expect};

/// The trees of a text without errors.
fn check(language: Language, text: &str, expected: Expect) {
    let parse = Parse::new(text, language);
    assert!(!parse.has_errors(), "{parse:?}");
    let trees = parse.items().iter().flat_map(|item| item.node().nodes());
    expected.assert_eq(&trees.map(|tree| format!("{tree:?}")).collect::<Vec<_>>().join("\n"));
}

#[test]
fn operators_bind_by_precedence_and_group_left() {
    check(
        Trfae,
        "1 - 2 - -3 * 4",
        expect![
            "(Binary (Binary (Literal 1) - (Literal 2)) - (Binary (Literal - 3) * (Literal 4)))"
        ],
    );
    check(
        Flang,
        "a :: b @ c :: f x [T] -1",
        expect![
            "(Binary (NameExpr a) :: (Binary (Binary (NameExpr b) @ (NameExpr c)) :: (Binary (TypeApp (Apply (NameExpr f) (NameExpr x)) (TypeArgs [ (NamedType T) ])) - (Literal 1))))"
        ],
    );
}

#[test]
fn definitions_form_a_flat_sequence() {
    check(
        Tfae,
        "2 * val a = 1; val b = 2; a + b",
        expect![
            "(Binary (Literal 2) * (Sequence (ValDef val a = (Literal 1) ;) (ValDef val b = (Literal 2) ;) (Binary (NameExpr a) + (NameExpr b))))"
        ],
    );
}

#[test]
fn without_semicolons_an_expression_takes_all_it_can() {
    check(
        Tifae,
        "val a = f\n(1)\n(x) => x",
        expect![[r#"
        (ValDef val a = (Call (NameExpr f) (ArgList ( (Literal 1) ))))
        (Lambda (ParamList ( (Param x) )) => (NameExpr x))"#]],
    );
    check(
        Stfae,
        "val a = 5\n-1",
        expect![[r#"
        (ValDef val a = (Literal 5))
        (Literal - 1)"#]],
    );
}

#[test]
fn a_relatives_keyword_is_a_name_wherever_that_can_be_correct() {
    check(
        Stfae,
        "val a = val b = val c = if(1) x else y",
        expect![[r#"
        (ValDef val a = (Sequence (ValDef val b = (Sequence (ValDef val c = (Call (NameExpr if) (ArgList ( (Literal 1) )))) (NameExpr x))) (NameExpr else)))
        (NameExpr y)"#]],
    );
}

#[test]
fn a_mistake_costs_one_error_and_no_later_definition() {
    let broken = [
        (
            Tfae,
            [
                "val a = 1 + ;",
                "val a = (1 + 2;",
                "val a = 1",
                "val a =",
                "val a = f(1, ;",
                "val = 1;",
                "val a = { 1;",
                "val a = 1 );",
                "val",
            ],
        ),
        (
            Tafae,
            [
                "val a = 1 +",
                "val a = f(",
                "def f(x: ): Number = 1",
                "def f(x: Number) = 1",
                "enum A { case X(",
                "enum A {",
                "val a = b match {",
                "val a = if (b) 1",
                ")",
            ],
        ),
        (
            Flang,
            [
                "let a = 1 + ;",
                "let a = (1, 2;",
                "let a = 1",
                "let a =",
                "fun f (x : T) = 1;",
                "data T with;",
                "let a = case b of;",
                "let a = if b then 1;",
                "let a = \"b;",
            ],
        ),
    ];
    for (language, lines) in broken {
        let keyword = if language == Flang { "let" } else { "val" };
        for line in lines {
            let text = format!("{line}\n{keyword} y = 1;\n{keyword} z = 2;\nz");
            let parse = Parse::new(&text, language);
            let errors: Vec<_> = parse.items().iter().map(|item| item.errors().len()).collect();
            assert!(errors[0] == 1 && errors.iter().sum::<usize>() == 1, "{line}: {errors:?}");
            let roots = parse.items().iter().filter_map(|item| item.node().nodes().next());
            let last: Vec<String> =
                roots.rev().take(3).map(|root| format!("{root:?}").replace(keyword, "")).collect();
            assert_eq!(
                last,
                ["(NameExpr z)", "(ValDef  z = (Literal 2) ;)", "(ValDef  y = (Literal 1) ;)"],
                "{line}"
            );
        }
    }
}

#[test]
fn each_production_has_an_example_and_a_tree() {
    let mut trees = String::new();
    let mut seen = std::collections::HashSet::new();
    for line in include_str!("productions.txt").lines() {
        let (name, text) = line.split_once(": ").unwrap();
        let parse = Parse::new(text, crate::Dialect::named(name).unwrap().unwrap());
        assert!(!parse.has_errors(), "{line}");
        trees += &format!("{line}\n");
        for tree in parse.items().iter().flat_map(|item| item.node().nodes()) {
            trees += &format!("  {tree:?}\n");
            seen.extend(
                tree.descendants().filter_map(Element::into_node).map(|it| it.kind() as u16),
            );
            seen.insert(tree.kind() as u16);
        }
    }
    expect_test::expect_file!["productions.trees"].assert_eq(&trees);
    let unseen = (Kind::Sequence as u16..=Kind::ForallType as u16).filter(|it| !seen.contains(it));
    assert_eq!(Vec::from_iter(unseen), []);
}
