use super::{Derivation, DerivationFormat, DerivationKind};
use crate::Budget;
use crate::testing::{Marked, check, marked};
use expect_test::{expect, expect_file};

const TEXT: DerivationFormat = DerivationFormat::Text { width: 130 };

fn derived(at: &Marked, kind: DerivationKind) -> Derivation {
    let place = at.selection.is_empty().then(|| at.analysis.trimmed(at.selection));
    at.analysis.derive(kind, place, Budget::TRACED).unwrap()
}

fn typing(at: &Marked) -> String {
    derived(at, DerivationKind::Typing).render(TEXT)
}

fn evaluation(at: &Marked) -> String {
    derived(at, DerivationKind::Evaluation).render(TEXT)
}

fn narrow(at: &Marked) -> String {
    derived(at, DerivationKind::Typing).render(DerivationFormat::Text { width: 40 })
}

#[test]
fn premises_stand_above_a_bar_where_they_fit() {
    check(
        typing,
        "val x = 1; x + 2",
        expect![[r#"
                               x ∈ Domain([x: Number])
                               ──────────────────────── τ-Id   ──────────────────────── τ-Num
                               [x: Number] ⊢ x : Number        [x: Number] ⊢ 2 : Number
        ────────────── τ-Num   ──────────────────────────────────────────────────────── τ-Add
        ∅ ⊢ 1 : Number                       [x: Number] ⊢ x + 2 : Number
        ───────────────────────────────────────────────────────────────── τ-Val
                          ∅ ⊢ val x = 1; x + 2 : Number
    "#]],
    );
    check(
        narrow,
        "val x = 1; x + 2",
        expect![[r#"
        τ-Val  ∅ ⊢ val x = 1; x + 2 : Number
        ├─ τ-Num  ∅ ⊢ 1 : Number
        └─ τ-Add  [x: Number] ⊢ x + 2 : Number
           ├─ τ-Id  [x: Number] ⊢ x : Number
           │  └─ x ∈ Domain([x: Number])
           └─ τ-Num  [x: Number] ⊢ 2 : Number
    "#]],
    );
}

#[test]
fn groups_make_no_step_and_a_derived_operator_makes_one() {
    check(
        typing,
        "/*trfae*/ ({1} - (2))",
        expect![[r#"
        ────────────── τ-Num   ────────────── τ-Num
        ∅ ⊢ 1 : Number         ∅ ⊢ 2 : Number
        ───────────────────────────────────── τ-Sub*
               ∅ ⊢ {1} - (2) : Number

        * τ-Sub is derived: it stands for a + -b
    "#]],
    );
}

#[test]
fn each_language_shows_its_own_premises() {
    check(
        narrow,
        "/*tafae*/ enum A { case X(Number) }; X(1) match { case X(n) => n }",
        expect![[r#"
        τ-TypeDef  ∅ ⊢ enum A { case X(Number) }; X(1) match { … : Number
        ├─ A ∉ Domain(∅)
        ├─ ∅ ⊢ Number
        └─ τ-Match  Γ₁ ⊢ X(1) match { case X(n) => n } : Number
           ├─ Γ₁(A) = X(Number)
           ├─ τ-App  Γ₁ ⊢ X(1) : A
           │  ├─ τ-Id  Γ₁ ⊢ X : Number => A
           │  │  └─ X ∈ Domain(Γ₁)
           │  └─ τ-Num  Γ₁ ⊢ 1 : Number
           └─ τ-Id  Γ₂ ⊢ n : Number
              └─ n ∈ Domain(Γ₂)

        Γ₁ = [A = X(Number), X: Number => A]
        Γ₂ = Γ₁[n: Number]
    "#]],
    );
    check(
        narrow,
        "/*stfae*/ val r: {a: Top} = {a = 1, b = exit}; r",
        expect![[r#"
        τ-Valτ  ∅ ⊢ val r: {a: Top} = {a = 1, b = exit}; r : {a: Top}
        ├─ {a: Number, b: Bot} <: {a: Top} (it has every field)
        ├─ Number <: Top (everything fits Top)
        ├─ τ-Record  ∅ ⊢ {a = 1, b = exit} : {a: Number, b: Bot}
        │  ├─ τ-Num  ∅ ⊢ 1 : Number
        │  └─ τ-Exit  ∅ ⊢ exit : Bot
        └─ τ-Id  [r: {a: Top}] ⊢ r : {a: Top}
           └─ r ∈ Domain([r: {a: Top}])
    "#]],
    );
    check(
        narrow,
        "/*ptfae*/ (forall[T] (x: T) => x)[Number]",
        expect![[r#"
        τ-TypeApp  ∅ ⊢ (forall[T] (x: T) => x)[Number] : Number => Number
        ├─ ∅ ⊢ Number
        └─ τ-TypeAbs  ∅ ⊢ forall[T] (x: T) => x : [T](T => T)
           ├─ T ∉ Domain(∅)
           └─ τ-Fun  [T] ⊢ (x: T) => x : T => T
              ├─ [T] ⊢ T
              └─ τ-Id  [T, x: T] ⊢ x : T
                 └─ x ∈ Domain([T, x: T])
    "#]],
    );
    check(
        narrow,
        "/*tifae*/ val id = x => x; id(1)",
        expect![[r#"
        τ-Val  ∅ ⊢ val id = x => x; id(1) : Number
        ├─ gen(T1 => T1, ∅) = [T1] { T1 => T1 }
        ├─ τ-Fun  ∅ ⊢ x => x : T1 => T1
        │  └─ τ-Id  [x: T1] ⊢ x : T1
        │     └─ x ∈ Domain([x: T1])
        └─ τ-App  [id: [T1] { T1 => T1 }] ⊢ id(1) : Number
           ├─ τ-Id  [id: [T1] { T1 => T1 }] ⊢ id : Number => Number
           │  ├─ id ∈ Domain([id: [T1] { T1 => T1 }])
           │  └─ inst([T1] { T1 => T1 }) = Number => Number
           └─ τ-Num  [id: [T1] { T1 => T1 }] ⊢ 1 : Number
    "#]],
    );
    check(
        narrow,
        "/*flang*/ fun f [a] (x : a) -> a = x; f [Bool] True",
        expect![[r#"
        τ-Fun  ∅ ⊢ fun f [a] (x : a) -> a = x; f [Bool] Tru… : Bool
        ├─ τ-Id  [f: [a] a -> a, a, x: a] ⊢ x : a
        │  └─ x ∈ Domain([f: [a] a -> a, a, x: a])
        └─ τ-App  [f: [a] a -> a] ⊢ f [Bool] True : Bool
           ├─ τ-TypeApp  [f: [a] a -> a] ⊢ f [Bool] : Bool -> Bool
           │  └─ τ-Id  [f: [a] a -> a] ⊢ f : [a] a -> a
           │     └─ f ∈ Domain([f: [a] a -> a])
           └─ τ-Id  [f: [a] a -> a] ⊢ True : Bool
              └─ True is predefined
    "#]],
    );
}

#[test]
fn long_contexts_are_named() {
    check(
        typing,
        "val first = 1; val second = 2; val third = 3; first $0+ third",
        expect![[r#"
        first ∈ Domain(Γ₁)         third ∈ Domain(Γ₁)
        ─────────────────── τ-Id   ─────────────────── τ-Id
        Γ₁ ⊢ first : Number        Γ₁ ⊢ third : Number
        ────────────────────────────────────────────── τ-Add
                 Γ₁ ⊢ first + third : Number

        Γ₁ = [first: Number, second: Number, third: Number]
    "#]],
    );
}

#[test]
fn the_premise_that_fails_is_marked() {
    check(
        typing,
        "/*trfae*/ 1 + true",
        expect![[r#"
        ────────────── τ-Num   ──────────────────── τ-Bool
        ∅ ⊢ 1 : Number         ∅ ⊢ true : Boolean ✗
        ─────────────────────────────────────────── τ-Add ✗
                   ∅ ⊢ 1 + true : Number

        ✗ `+` expects `Number`, but this operand is `Boolean`
    "#]],
    );
    check(
        evaluation,
        "/*stfae*/ 1 + exit",
        expect![[r#"
        ───────── Num   ──────────── ✗
        ∅ ⊢ 1 ⇒ 1       ∅ ⊢ exit ⇒ ?
        ──────────────────────────── Add
              ∅ ⊢ 1 + exit ⇒ ?

        ✗ the program reached `exit`
    "#]],
    );
}

#[test]
fn evaluation_follows_the_run() {
    check(
        evaluation,
        "/*tifae*/ (x => if (x) 1 else 2)(false)",
        expect![[r#"
                                                                             x ∈ Domain([x ↦ false])
                                                                             ─────────────────────── Id   ─────────────────── Num
                                                                             [x ↦ false] ⊢ x ⇒ false      [x ↦ false] ⊢ 2 ⇒ 2
        ───────────────────────────────────── Fun   ───────────────── Bool   ──────────────────────────────────────────────── If-F
        ∅ ⊢ x => if (x) 1 else 2 ⇒ <function>       ∅ ⊢ false ⇒ false               [x ↦ false] ⊢ if (x) 1 else 2 ⇒ 2
        ───────────────────────────────────────────────────────────────────────────────────────────────────────────── App
                                            ∅ ⊢ (x => if (x) 1 else 2)(false) ⇒ 2
    "#]],
    );
    check(
        evaluation,
        "/*trfae*/ false && 1 / 0 == 1",
        expect![[r#"
               ───────────────── Bool
               ∅ ⊢ false ⇒ false
        ─────────────────────────────── And*
        ∅ ⊢ false && 1 / 0 == 1 ⇒ false

        * And is derived: it stands for if (a) b else false
    "#]],
    );
    check(
        evaluation,
        "val x = 3; x $0* x",
        expect![[r#"
        x ∈ Domain([x ↦ 3])      x ∈ Domain([x ↦ 3])
        ─────────────────── Id   ─────────────────── Id
          [x ↦ 3] ⊢ x ⇒ 3          [x ↦ 3] ⊢ x ⇒ 3
          ──────────────────────────────────────── Mul
                    [x ↦ 3] ⊢ x * x ⇒ 9
    "#]],
    );
}

#[test]
fn latex_html_and_json() {
    let derivation = derived(&marked("/*trfae*/ val x = 1; x - true"), DerivationKind::Typing);
    expect_file!["snapshots/tree.tex"].assert_eq(&derivation.render(DerivationFormat::Latex));
    expect_file!["snapshots/tree.json"].assert_eq(&derivation.render(DerivationFormat::Json));
    let page = derivation
        .render(DerivationFormat::Html { width: 120 })
        .replace(include_str!("page.css"), "");
    expect_file!["snapshots/tree.html"].assert_eq(&page);
}

#[test]
fn a_programs_text_stays_text() {
    let program = marked(r#"/*flang*/ let a_b = "<script>%\\input{x}$"; a_b"#);
    for kind in [DerivationKind::Typing, DerivationKind::Evaluation] {
        let derivation = derived(&program, kind);
        let html = derivation.render(DerivationFormat::Html { width: 120 });
        assert!(html.contains("&lt;script&gt;") && !html.contains("<script"));
        let latex = derivation.render(DerivationFormat::Latex);
        let tree = latex.split_once("\\begin{prooftree}").unwrap().1;
        assert!(
            tree.contains(r"a{\char95}b") && tree.contains(r"{\char37}{\char92}{\char92}input")
        );
        assert!(!tree.contains(['%', '$']) && !tree.contains("\\input"));
        let json: serde_json::Value = derivation.render(DerivationFormat::Json).parse().unwrap();
        assert_eq!(json["premises"][0]["expression"], r#""<script>%\\input{x}$""#);
        assert!(derivation.render(TEXT).contains(r#""<script>%\\input{x}$""#));
    }
}
