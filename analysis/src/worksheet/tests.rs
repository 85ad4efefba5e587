use super::{Marking, Worksheet, actions, assist};
use crate::report::Edit;
use expect_test::{Expect, expect};
use std::sync::Arc;

use tfae_syntax::{Lines, TextRange, size};

fn sheet(text: &str) -> Worksheet {
    Worksheet::new(
        Arc::new(Lines::new(text.replace("$0", ""))),
        None,
        Marking::default(),
        crate::Budget::FULL,
    )
}

fn marks(sheet: &Worksheet) -> String {
    let line = |it: &crate::Diagnostic| {
        format!(
            "{} line {} `{}`: {}\n",
            it.code,
            sheet.setting.lines.line_of(it.range.start()) + 1,
            &sheet.text()[it.range],
            it.message("; ")
        )
    };
    sheet.diagnostics.iter().map(line).collect()
}

/// The marks of each worksheet in turn.
fn check(texts: &[&str], expected: Expect) {
    expected.assert_eq(&texts.iter().map(|text| marks(&sheet(text))).collect::<String>());
}

#[test]
fn any_right_derivation_passes() {
    for text in [
        "/* STFAE */\n∅ ⊢ 1 : ⊤ by τ-Subsumption\n  ∅ ⊢ 1 : num\n  num <: ⊤",
        "/* STFAE */\n[r: {a: num, b: num}] ⊢ r : {b: num}\n  {a: num, b: num} <: {b: num}\n  [r: {a: num, b: num}] ⊢ r : {a: num, b: num}",
        "/* STFAE */\n⊥ <: ⊤\n  num <: ⊤\n  ⊥ <: num",
        "/* STFAE */\n{a: num} <: {a: num} by Depth\n  num <: num",
        "/* STFAE */\n{a: num, b: ⊤} <: {b: ⊤}\n  {a: num, b: ⊤} <: {b: ⊤, a: num} by Perm\n  {b: ⊤, a: num} <: {b: ⊤} by Width",
        "/* TIFAE */\nΓ = [id: ∀α.α → α]\nΓ ⊢ id(id) : num → num\n  Γ ⊢ id : num → num\n  Γ ⊢ id : (num → num) → num → num",
        "/* TIFAE */\n∅ ⊢ val k = λx.x; 1 : num\n  ∅ ⊢ λx.x : β → β\n    [x: β] ⊢ x : β\n  [k: β → β] ⊢ 1 : num",
        "/* PTFAE */\n[β, f: ∀α.∀β.α → β] ⊢ f[β] : ∀γ.β → γ\n\t[f: ∀γ.∀δ.γ → δ, β] ⊢ f : ∀α.∀β.α → β",
        "σ′ = [f ↦ ⟨λx.x, σ′⟩]\n∅ ⊢ def f(x:num):num = x; f ⇒ ⟨λx.x, σ′⟩ by Rec\n  σ′ ⊢ f ==> ⟨λx:num.(x), [f |-> ⟨λx.x, σ′⟩]⟩",
        "\u{FEFF}// a comment\r\n[] |- 1 : Number /* and\r\nanother */\r\n\r\n∅ ⊢ true && 1 ⇒ 1\r\n    ∅ ⊢ 1 ⇒ 1\r\n  ∅ ⊢ true ⇒ true",
    ] {
        assert_eq!(marks(&sheet(text)), "", "{text}");
    }
}

#[test]
fn one_slip_costs_one_error_that_says_what_the_rule_asks_for() {
    check(
        &[
            "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 : bool\n  ∅ ⊢ 2 : num",
            "Γ₀ = [y: Number]\nΓ₀ ⊢ (x: Number) => y : Number => Number\n  Γ₀ ⊢ y : Number",
            "[x: num] ⊢ (x + x) + 1 : num\n  ∅ ⊢ x + x : num\n    [x: num] ⊢ x : num\n    [x: num] ⊢ x : num\n  [x: num] ⊢ 1 : num",
            "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 : num\n  ∅ ⊢ 3 : num",
            "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 : num",
            "∅ ⊢ 1 : num\n  ∅ ⊢ 1 : num",
            "∅ ⊢ 1 : num by τ-Add",
            "∅ ⊢ 1 : num by magic",
            "∅ ⊢ 1(2) : num\n  ∅ ⊢ 1 : num\n  ∅ ⊢ 2 : num",
            "∅ ⊢ λx:num.x ⇒ ⟨λx.x, [y ↦ 1]⟩",
            "∅ ⊢ 1 / 0 ⇒ 0\n  ∅ ⊢ 1 ⇒ 1\n  ∅ ⊢ 0 ⇒ 0",
            "[x: num] ⊢ x : num\n  y ∈ Domain([x: num])",
            "/* STFAE */\n{a: num, b: num} <: {b: num}",
            "/* STFAE */\n⊤ <: num",
            "/* TIFAE */\n[y: α] ⊢ val x = y; x : num\n  [y: α] ⊢ y : α\n  [y: α, x: ∀α.α] ⊢ x : num",
            "/* TAFAE */\n∅ ⊢ enum A { case X() }; X : () → A\n  [A = X(), X: () → A] ⊢ X : () → A",
        ],
        expect![[r#"
            E702 line 2 `bool`: τ-Num gives the type `num` here
            E702 line 3 `Γ₀`: τ-Fun asks for the context `Γ₀[x: Number]` here
            E702 line 2 `∅`: τ-Add asks for the context `[x: num]` here
            E702 line 3 `3`: τ-Add asks for `∅ ⊢ 2 : …` instead
            E702 line 1 `∅ ⊢ 1 + 2 : num`: τ-Add needs the premise `∅ ⊢ 2 : …`
            E702 line 2 `∅ ⊢ 1 : num`: τ-Num has no such premise
            E702 line 1 `τ-Add`: this step is by τ-Num
            E702 line 1 `magic`: there is no rule `magic`
            E702 line 2 `num`: τ-App asks for a function type with 1 parameter here
            E702 line 1 `⟨λx.x, [y ↦ 1]⟩`: Fun gives the value `⟨λx.x, ∅⟩` here
            E702 line 1 `1 / 0`: Div does not apply: the divisor is zero
            E702 line 2 `y ∈ Domain([x: num])`: τ-Id has no such premise
            E702 line 2 `{a: num, b: num} <: {b: num}`: this is true, but no one rule gives it; use Trans, with a type in between
            E702 line 2 `⊤ <: num`: the left type is not a subtype of the right one
            E702 line 4 `[y: α, x: ∀α.α]`: τ-Val asks for the type of the value, quantified only over variables that are not free in the context here
            E702 line 2 `enum A { case X() }; X`: τ-TypeDef does not apply: the type `A` is not in the context, and the result's type mentions it
        "#]],
    );
}

#[test]
fn a_half_typed_line_costs_one_error() {
    check(
        &[
            "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 :\n  ∅ ⊢ 2 : bool",
            "∅ ⊢ 1 + : num",
            "[x: num ⊢ x : num",
            "∅ ⊢ ??? : num\n\n??? ⊢ 1 + 2 : ???\n  ???",
            "Γ ⊢ 1 + 2 : num\n  Γ ⊢ 1 : num\n  Γ ⊢ 2 : num",
            "A = B[x: num]\nB = A[y: num]\nA ⊢ 1 : num",
            "A = ∅\nA = [x: num]\nA ⊢ 1 : num",
            "num <: num",
            "/* Flang */",
            "",
        ],
        expect![[r#"
            E701 line 2 ``: expected a type, but found the end of the line
            E702 line 3 `bool`: τ-Num gives the type `num` here
            E701 line 1 ``: expected an expression, but found the end of the line
            E701 line 1 `[`: this `[` is not closed
            E703 line 1 `???`: this part is still open
            E703 line 3 `???`: this context is still open
            E703 line 3 `???`: this type is still open
            E703 line 4 `???`: this premise is still open
            E704 line 1 `Γ`: no context is named `Γ`; define it on a line of its own, as `Γ = […]`
            E704 line 1 `A`: `A` extends itself; an environment may mention itself only inside a closure
            E704 line 2 `A`: `A` is defined twice; a name stands for one context in the whole file
            E701 line 1 `num <: num`: subtyping belongs to STFAE; start the worksheet with `/* STFAE */`
            E116 line 1 `/* Flang */`: worksheets are for the six course languages
            E703 line 1 ``: this worksheet has no derivation yet; write a judgement, such as `∅ ⊢ 1 + 2 : ???`
        "#]],
    );
}

fn helped(text: &str, title: &str) -> String {
    let (before, cursor) = (sheet(text), TextRange::empty(size(text.find("$0").unwrap())));
    let fix = actions::help(&before, cursor, crate::Budget::LIVE)
        .into_iter()
        .find(|it| it.title.starts_with(title))
        .expect(title);
    Edit::apply(&fix.edits, before.text()) + "\n\n"
}

#[test]
fn help_applies_a_rule_fills_a_hole_and_finishes_a_subtree() {
    let all = [
        helped("Γ = [y: num]\nΓ ⊢ $0val x = y; x + 1 : ??? // mine", "Apply"),
        helped("∅ ⊢ (λx:num.x)(1) ⇒ ???\n  $0???", "Apply"),
        helped("[x: num] ⊢ λy:bool.x : $0???", "Fill"),
        helped("∅ ⊢ λy:bool.1 : ???\n  $0??? ⊢ 1 : num", "Fill"),
        helped("∅ ⊢ 1 + 2 ⇒ 3\n  ∅ ⊢ 1 ⇒ 1\n  $0???", "Fill"),
        helped("/* TIFAE */\n[z: α] ⊢ $0λx.x : ???", "Finish"),
        helped("Γ = [y: num]\nΓ ⊢ $0val x = y; x : ???\n  ??? // why", "Finish"),
        helped("σ = [y ↦ 1]\nσ ⊢ $0def f(x:num):num = y; f(2) ⇒ ???", "Finish"),
        helped("/* STFAE */\n$0{a: ⊥, b: num} <: {a: num}", "Finish"),
    ];
    all[5..].iter().for_each(|finished| assert_eq!(marks(&sheet(finished)), "", "{finished}"));
    expect![[r#"
        Γ = [y: num]
        Γ ⊢ val x = y; x + 1 : ??? // mine
          Γ ⊢ y : ???
          Γ[x: ???] ⊢ x + 1 : ???

        ∅ ⊢ (λx:num.x)(1) ⇒ ???
          ∅ ⊢ λx:num.x ⇒ ???
          ∅ ⊢ 1 ⇒ ???
          ???

        [x: num] ⊢ λy:bool.x : bool → num

        ∅ ⊢ λy:bool.1 : ???
          [y: bool] ⊢ 1 : num

        ∅ ⊢ 1 + 2 ⇒ 3
          ∅ ⊢ 1 ⇒ 1
          ∅ ⊢ 2 ⇒ 2

        /* TIFAE */
        [z: α] ⊢ λx.x : β → β
          [z: α, x: β] ⊢ x : β    by τ-Id
            x ∈ Domain([z: α, x: β])

        Γ = [y: num]
        Γ ⊢ val x = y; x : num
          Γ ⊢ y : num    by τ-Id
            y ∈ Domain(Γ)
          Γ[x: num] ⊢ x : num    by τ-Id
            x ∈ Domain(Γ[x: num]) // why

        σ = [y ↦ 1]
        σ′ = σ[f ↦ ⟨λx.y, σ′⟩]
        σ₁ = σ′[x ↦ 2]
        σ ⊢ def f(x:num):num = y; f(2) ⇒ 1
          σ′ ⊢ f(2) ⇒ 1    by App
            σ′ ⊢ f ⇒ ⟨λx.y, σ′⟩    by Id
              f ∈ Domain(σ′)
            σ′ ⊢ 2 ⇒ 2    by Num
            σ₁ ⊢ y ⇒ 1    by Id
              y ∈ Domain(σ₁)

        /* STFAE */
        {a: ⊥, b: num} <: {a: num}
          {a: ⊥, b: num} <: {a: ⊥}    by Width
          {a: ⊥} <: {a: num}    by Depth
            ⊥ <: num    by Bot

    "#]]
    .assert_eq(&all.concat());
}

#[test]
fn hover_shows_the_rule() {
    let hover = assist::hover(&sheet("∅ ⊢ 1(2) : ???"), 0.into()).unwrap();
    expect![[r#"
        [
            Diagram(
                "Γ ⊢ e₀ : τ₁ → τ₂    Γ ⊢ e₁ : τ₁\n─────────────────────────────── τ-App\n        Γ ⊢ e₀(e₁) : τ₂",
            ),
        ]
    "#]].assert_debug_eq(&hover.parts);
}
