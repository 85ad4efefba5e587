use super::{Derivation, DerivationFormat};
use crate::testing::{Fixture, check, marked};
use crate::{Budget, DerivationKind};
use expect_test::{expect, expect_file};

const TEXT: DerivationFormat = DerivationFormat::Text { width: 130 };

fn derived(at: &Fixture, kind: DerivationKind) -> Derivation {
    let place = at.selection.is_empty().then(|| at.analysis.trimmed(at.selection));
    at.analysis.derive(kind, place, Budget::TRACED).unwrap()
}

fn typing(at: &Fixture) -> String {
    derived(at, DerivationKind::Typing).render(TEXT)
}

fn evaluation(at: &Fixture) -> String {
    derived(at, DerivationKind::Evaluation).render(TEXT)
}

fn outline(at: &Fixture) -> String {
    derived(at, DerivationKind::Typing).outline()
}

#[test]
fn premises_stand_above_a_bar_where_they_fit() {
    check(
        typing,
        "val x = 1; x + 2",
        expect![[r#"
                                   x ∈ Domain(Γ₁)
                                   ─────────────── τ-Id   ─────────────── τ-Num
                                   Γ₁ ⊢ x : Number        Γ₁ ⊢ 2 : Number
            ────────────── τ-Num   ────────────────────────────────────── τ-Add
            ∅ ⊢ 1 : Number                  Γ₁ ⊢ x + 2 : Number
            ─────────────────────────────────────────────────── τ-Val
                       ∅ ⊢ val x = 1; x + 2 : Number

            Γ₁ = [x: Number]
        "#]],
    );
    check(
        outline,
        "val x = 1; x + 2",
        expect![[r#"
            τ-Val  ∅ ⊢ val x = 1; x + 2 : Number
            ├─ τ-Num  ∅ ⊢ 1 : Number
            └─ τ-Add  Γ₁ ⊢ x + 2 : Number
               ├─ τ-Id  Γ₁ ⊢ x : Number
               │  └─ x ∈ Domain(Γ₁)
               └─ τ-Num  Γ₁ ⊢ 2 : Number

            Γ₁ = [x: Number]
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
        outline,
        "/*tafae*/ enum A { case X(Number) }; X(1) match { case X(n) => n }",
        expect![[r#"
            τ-TypeDef  ∅ ⊢ enum A { case X(Number) }; e₁ : Number
            ├─ A ∉ Domain(∅)
            ├─ [A = X(Number)] ⊢ Number
            ├─ ∅ ⊢ Number
            └─ τ-Match  Γ₁ ⊢ e₁ : Number
               ├─ Γ₁(A) = X(Number)
               ├─ τ-App  Γ₁ ⊢ X(1) : A
               │  ├─ τ-Id  Γ₁ ⊢ X : Number => A
               │  │  └─ X ∈ Domain(Γ₁)
               │  └─ τ-Num  Γ₁ ⊢ 1 : Number
               └─ τ-Id  Γ₂ ⊢ n : Number
                  └─ n ∈ Domain(Γ₂)

            Γ₁ = [A = X(Number), X: Number => A]
            Γ₂ = Γ₁[n: Number]
            e₁ = X(1) match { case X(n) => n }
        "#]],
    );
    check(
        outline,
        "/*stfae*/ val r: {a: Top} = {a = 1, b = exit}; r",
        expect![[r#"
            τ-Valτ  ∅ ⊢ val r: {a: Top} = {a = 1, b = exit}; r : {a: Top}
            ├─ τ-Record  ∅ ⊢ {a = 1, b = exit} : {a: Number, b: Bot}
            │  ├─ τ-Num  ∅ ⊢ 1 : Number
            │  └─ τ-Exit  ∅ ⊢ exit : Bot
            ├─ Trans  {a: Number, b: Bot} <: {a: Top}
            │  ├─ Width  {a: Number, b: Bot} <: {a: Number}
            │  └─ Depth  {a: Number} <: {a: Top}
            │     └─ Top  Number <: Top
            └─ τ-Id  Γ₁ ⊢ r : {a: Top}
               └─ r ∈ Domain(Γ₁)

            Γ₁ = [r: {a: Top}]
        "#]],
    );
    check(
        outline,
        "/*ptfae*/ (forall[T] (x: T) => x)[Number]",
        expect![[r#"
            τ-TypeApp  ∅ ⊢ (forall[T] (x: T) => x)[Number] : Number => Number
            ├─ ∅ ⊢ Number
            └─ τ-TypeAbs  ∅ ⊢ forall[T] (x: T) => x : [T](T => T)
               ├─ T ∉ Domain(∅)
               └─ τ-Fun  Γ₁ ⊢ (x: T) => x : T => T
                  ├─ Γ₁ ⊢ T
                  └─ τ-Id  Γ₂ ⊢ x : T
                     └─ x ∈ Domain(Γ₂)

            Γ₁ = [T]
            Γ₂ = Γ₁[x: T]
        "#]],
    );
    check(
        outline,
        "/*tifae*/ val id = x => x; id(1)",
        expect![[r#"
            τ-Val  ∅ ⊢ val id = x => x; id(1) : Number
            ├─ gen(T1 => T1, ∅) = [T1] { T1 => T1 }
            ├─ τ-Fun  ∅ ⊢ x => x : T1 => T1
            │  └─ τ-Id  Γ₁ ⊢ x : T1
            │     └─ x ∈ Domain(Γ₁)
            └─ τ-App  Γ₂ ⊢ id(1) : Number
               ├─ τ-Id  Γ₂ ⊢ id : Number => Number
               │  ├─ id ∈ Domain(Γ₂)
               │  └─ inst([T1] { T1 => T1 }) = Number => Number
               └─ τ-Num  Γ₂ ⊢ 1 : Number

            Γ₁ = [x: T1]
            Γ₂ = [id: [T1] { T1 => T1 }]
        "#]],
    );
    check(
        outline,
        "/*flang*/ fun f [a] (x : a) -> a = x; f [Bool] True",
        expect![[r#"
            τ-Fun  ∅ ⊢ fun f [a] (x : a) -> a = x; f [Bool] True : Bool
            ├─ τ-Id  Γ₁ ⊢ x : a
            │  └─ x ∈ Domain(Γ₁)
            └─ τ-App  Γ₂ ⊢ f [Bool] True : Bool
               ├─ τ-TypeApp  Γ₂ ⊢ f [Bool] : Bool -> Bool
               │  └─ τ-Id  Γ₂ ⊢ f : [a] a -> a
               │     └─ f ∈ Domain(Γ₂)
               └─ τ-Id  Γ₂ ⊢ True : Bool
                  └─ True is predefined

            Γ₁ = [f: [a] a -> a, a, x: a]
            Γ₂ = [f: [a] a -> a]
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
            ────────────── τ-Num   ────────────────── τ-Bool
            ∅ ⊢ 1 : Number         ∅ ⊢ true : Boolean
            ───────────────────────────────────────── τ-Add ✗
                     ∅ ⊢ 1 + true : no type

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
                                                                                              x ∈ Domain(σ₁)
                                                                                              ────────────── Id   ────────── Num
                                                                                              σ₁ ⊢ x ⇒ false      σ₁ ⊢ 2 ⇒ 2
            ────────────────────────────────────────────────── Fun   ───────────────── Bool   ────────────────────────────── If-F
            ∅ ⊢ x => if (x) 1 else 2 ⇒ ⟨λx.if (x) 1 else 2, ∅⟩       ∅ ⊢ false ⇒ false           σ₁ ⊢ if (x) 1 else 2 ⇒ 2
            ───────────────────────────────────────────────────────────────────────────────────────────────────────────── App
                                                ∅ ⊢ (x => if (x) 1 else 2)(false) ⇒ 2

            σ₁ = [x ↦ false]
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
            x ∈ Domain(σ₁)      x ∈ Domain(σ₁)
            ────────────── Id   ────────────── Id
              σ₁ ⊢ x ⇒ 3          σ₁ ⊢ x ⇒ 3
              ────────────────────────────── Mul
                      σ₁ ⊢ x * x ⇒ 9

            σ₁ = [x ↦ 3]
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

#[test]
fn a_premise_that_was_not_checked_is_not_shown() {
    check(
        outline,
        "/*stfae*/ {} - 1",
        expect![[r#"
        τ-Sub* ✗  ∅ ⊢ {} - 1 : no type
        ├─ ✗ the operator `-` begins with TRFAE; STFAE has only `+` and `*`
        ├─ τ-Record  ∅ ⊢ {} : {}
        └─ τ-Num  ∅ ⊢ 1 : Number

        * τ-Sub is derived: it stands for a + -b
    "#]],
    );
    check(
        outline,
        "/*stfae*/ ((r: {a: Number}) => 1)(nowhere)",
        expect![[r#"
        τ-App  ∅ ⊢ ((r: {a: Number}) => 1)(nowhere) : no type
        ├─ τ-Fun  ∅ ⊢ (r: {a: Number}) => 1 : {a: Number} => Number
        │  └─ τ-Num  [r: {a: Number}] ⊢ 1 : Number
        └─ τ-Id ✗  ∅ ⊢ nowhere : no type
           ├─ nowhere ∈ Domain(∅) ✗
           └─ ✗ unknown name `nowhere`
    "#]],
    );
    check(
        outline,
        "/*stfae*/ ((f: Top => {}) => 1)((n: Number) => {})",
        expect![[r#"
        τ-App ✗  ∅ ⊢ ((f: Top => {}) => 1)((n: Number) => {}) : no type
        ├─ ✗ `((f: Top => {}) => 1)` expects `Top => {}`, but was given `Number => {}`: in the parameter, `Top` is not a subtype of `Number`
        ├─ τ-Fun  ∅ ⊢ (f: Top => {}) => 1 : (Top => {}) => Number
        │  └─ τ-Num  [f: Top => {}] ⊢ 1 : Number
        ├─ τ-Fun  ∅ ⊢ (n: Number) => {} : Number => {}
        │  └─ τ-Record  [n: Number] ⊢ {} : {}
        └─ Arrow  Number => {} ≮: Top => {}
           └─ ✗  Top ≮: Number
    "#]],
    );
}

#[test]
fn a_closure_shows_its_environment_and_an_endless_run_is_shown_once() {
    check(
        evaluation,
        "/*paper*/ val x = 1; (λy:num.x)(2)",
        expect![[r#"
                                                                          x ∈ Domain(σ₂)
                        ────────────────────────── Fun   ────────── Num   ────────────── Id
                        σ₁ ⊢ λy:num.x ⇒ ⟨λy.x, σ₁⟩       σ₁ ⊢ 2 ⇒ 2         σ₂ ⊢ x ⇒ 1
        ───────── Num   ────────────────────────────────────────────────────────────── App
        ∅ ⊢ 1 ⇒ 1                           σ₁ ⊢ (λy:num.x)(2) ⇒ 1
        ────────────────────────────────────────────────────────── Val
                     ∅ ⊢ val x = 1; (λy:num.x)(2) ⇒ 1

        σ₁ = [x ↦ 1]
        σ₂ = σ₁[y ↦ 2]
    "#]],
    );
    check(
        evaluation,
        "/*tifae*/ def f(x) = f(x); f(1)",
        expect![[r#"
        σ′ = [f ↦ ⟨λx.f(x), σ′⟩]   D₁
        ─────────────────────────────── Rec
         ∅ ⊢ def f(x) = f(x); f(1) ⇒ ?

        D₁ =
                                                         f ∈ Domain(σ₁)          x ∈ Domain(σ₁)
                                                     ────────────────────── Id   ────────────── Id   ───────────── endless ✗
            f ∈ Domain(σ′)                           σ₁ ⊢ f ⇒ ⟨λx.f(x), σ′⟩        σ₁ ⊢ x ⇒ 1        σ₁ ⊢ f(x) ⇒ ?
        ────────────────────── Id   ────────── Num   ───────────────────────────────────────────────────────────── App
        σ′ ⊢ f ⇒ ⟨λx.f(x), σ′⟩      σ′ ⊢ 1 ⇒ 1                               σ₁ ⊢ f(x) ⇒ ?
        ────────────────────────────────────────────────────────────────────────────────── App
                                          σ′ ⊢ f(1) ⇒ ?

        ✗ the run is endless: deriving this judgement needs itself

        σ₁ = σ′[x ↦ 1]
    "#]],
    );
}

#[test]
fn subtyping_is_a_tree_and_a_definition_on_one_line_has_its_semicolon() {
    check(
        typing,
        "/*stfae+paper*/ (λf:⊥ → ⊤.1)(λx:num.x)",
        expect![[r#"
                                                    x ∈ Domain(Γ₁)
            ──────────────────── τ-Num              ────────────── τ-Id         ──────── Bot   ──────── Top
            [f: ⊥ → ⊤] ⊢ 1 : num                     Γ₁ ⊢ x : num               ⊥ <: num       num <: ⊤
        ────────────────────────────── τ-Fun   ──────────────────────── τ-Fun   ─────────────────────── Arrow
        ∅ ⊢ λf:⊥ → ⊤.1 : (⊥ → ⊤) → num         ∅ ⊢ λx:num.x : num → num           num → num <: ⊥ → ⊤
        ──────────────────────────────────────────────────────────────────────────────────────────── τ-App
                                      ∅ ⊢ (λf:⊥ → ⊤.1)(λx:num.x) : num

        Γ₁ = [x: num]
    "#]],
    );
    check(
        typing,
        "/*stfae*/ val a = { 1 }\nval b = a\nb",
        expect![[r#"
                               a ∈ Domain(Γ₁)         b ∈ Domain(Γ₂)
                               ─────────────── τ-Id   ─────────────── τ-Id
                               Γ₁ ⊢ a : Number        Γ₂ ⊢ b : Number
        ────────────── τ-Num   ────────────────────────────────────── τ-Val
        ∅ ⊢ 1 : Number               Γ₁ ⊢ val b = a; b : Number
        ─────────────────────────────────────────────────────── τ-Val
               ∅ ⊢ val a = { 1 }; val b = a; b : Number

        Γ₁ = [a: Number]
        Γ₂ = Γ₁[b: Number]
    "#]],
    );
}
