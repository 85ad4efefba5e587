use super::help::hover;
use super::{Marking, Worksheet};
use crate::base::report::Edit;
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
            sheet.lines().line_of(it.range.start()) + 1,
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
            E702 line 2 `⊤ <: num`: the left type is not a subtype of the right one. It would be right if `⊤` and `⊥` changed places. But every type is a subtype of `⊤`, and `⊥` is a subtype of every type.
            E702 line 4 `[y: α, x: ∀α.α]`: τ-Val asks for the type of the value, quantified only over variables that are not free in the context here
            E702 line 2 `enum A { case X() }; X`: τ-TypeDef does not apply: the type `A` is not in the context, and the result's type mentions it. It would be right if an enum could leave its scope. But τ-TypeDef asks that the type of the result is well formed outside the enum.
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

#[test]
fn nothing_passes_unread_or_outside_its_rule() {
    check(
        &[
            "1 ≠ 0",
            "/* PTFAE */\n∅ ⊢ λx:num.1 : num → num\n  ∅ ⊢ bool\n  [x: num] ⊢ 1 : num",
            "∅ ⊢ 1 : num\n/* oops",
            "∅ ⊢ (1 + 2 : num",
            "∅ ⊦ 1 ： num",
            "∅ ⊢ λx:A.x ⇒ ⟨λx.x, ∅⟩",
            "∅ ⊢ 1 + (2 + 3) : num\n  ∅ ⊢ 1 : num\n      ∅ ⊢ 2 + 3 : num\n    ∅ ⊢ 2 : num\n    ∅ ⊢ 3 : num",
            "e₁ = λx.x\n∅ ⊢ e₁ : num → num\n  [x: num] ⊢ x : num",
            "e₁ = e₂ + 1\ne₂ = e₁\nanswer: ∅ ⊢ 1 : num",
            "marking: loud\n∅ ⊢ 1 : num",
            "marking: quiet\nanswer: ∅ ⊢ 1 : bool\n∅ ⊢ 1 : num by τ-Add",
            "/* STFAE */\nmarking: strict\n[f: ⊤ → num] ⊢ f(1) : num\n  [f: ⊤ → num] ⊢ f : ⊤ → num\n  [f: ⊤ → num] ⊢ 1 : num",
            "/* STFAE */\nmarking: strict\n∅ ⊢ if (true) 1 else true : ⊤\n  ∅ ⊢ true : bool\n  ∅ ⊢ 1 : num\n  ∅ ⊢ true : bool",
            "answer: ∅ ⊢ def f(n:num):num = f(n + 1); f(0) ⇒ endless",
            "/* TAFAE */\n[A = X(num), a: A] ⊢ a match { case X() => 1 } : num\n  [A = X(num), a: A] ⊢ a : A\n  ???",
        ],
        expect![[r#"
            E702 line 1 `1 ≠ 0`: a side condition stands under the step that it belongs to, and not outside a tree
            E702 line 3 `∅ ⊢ bool`: τ-Fun has no such premise
            E104 line 2 `/*`: this comment is never closed; end it with `*/`; nothing after it has been marked
            E701 line 1 `(`: this `(` is not closed
            E701 line 1 `⊦`: this character looks like `⊢`, but it is another one
            E701 line 1 `A`: there is no type `A`
            E702 line 3 `∅ ⊢ 2 + 3 : num`: this line is indented too far, so it is read as a premise of the line above it
            E702 line 2 `e₁`: no rule concludes this about an expression of this form
            E704 line 2 `e₂`: `e₂` is defined by means of itself
            E701 line 1 `marking: loud`: the modes are `strict`, `quiet` and `strict, quiet`
            E702 line 2 `bool`: this answer is wrong
            E702 line 3 `τ-Add`: this step is not by this rule
            E702 line 3 `[f: ⊤ → num] ⊢ f(1) : num`: τ-App needs the premise `num <: ⊤`
            E702 line 6 `bool`: τ-If asks for the type `num` here
            E702 line 1 `endless`: whether this is right is not known: the run reached its bound
            E702 line 2 `a match { case X() => 1 }`: τ-Match does not apply: a case has no names, but its variant has 1 field
            E703 line 4 `???`: this premise is still open
        "#]],
    );
}

#[test]
fn a_changed_rule_that_cannot_run_is_one_error() {
    check(
        &[
            "Γ[x: τ₁] ⊢ e₂ : τ₂\n--- τ-Val\nΓ ⊢ val x = e₁; e₂ : τ₂\n\n∅ ⊢ 1 : bool",
            "Γ ⊢ e₁ + e₂ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num",
            "--- τ-Add\nΓ ⊢ e₁ × e₂ : num",
            "--- τ-Add\nΓ ⊢ e₁ + e₂ : ⊤",
            "--- τ-Add\nΓ ⊢ e₁ + q : num",
            "--- τ-Add",
            "--- τ-Magic\nΓ ⊢ n : num",
            "--- Num\nσ ⊢ n ⇒ n",
            "/* TIFAE */\n--- τ-Num\nΓ ⊢ n : bool",
            "/* STFAE */\n--- Top\nτ <: ⊥",
            "/* STFAE */\nτ₁ → τ₂ <: τ₃ → τ₄\n--- Arrow\nτ₁ → τ₂ <: τ₃ → τ₄\n\nanswer: num → ⊥ <: num → num",
            "Γ[x: τ] ⊢ e : τ′\n--- τ-Fun\nΓ ⊢ λx:τ.e : τ → τ′\n\nanswer: ∅ ⊢ λ(x:num, y:num).x : (num, num) → num",
        ],
        expect![[r#"
            E701 line 2 `τ-Val`: τ-Val cannot run: no premise determines the type `τ₁`
            E701 line 2 `τ-Add`: τ-Add cannot run: each typing premise must be about a part of the conclusion's expression
            E701 line 1 `τ-Add`: τ-Add cannot run: its conclusion must have the form of `Γ ⊢ e₁ + e₂ : num`
            E701 line 1 `τ-Add`: τ-Add cannot run: it uses a form of STFAE, which the leading comment does not name
            E701 line 2 `Γ ⊢ e₁ + q : num`: `q` cannot stand for an expression; in a rule, `e` is an expression, `x` a name, `τ` a type and `Γ` a context
            E701 line 1 `τ-Add`: this rule has no conclusion; write it on the line below the bar
            E701 line 1 `τ-Magic`: this language has no rule `τ-Magic`; `tfae rules` lists its rules
            E701 line 1 `Num`: an evaluation rule cannot be changed, because a run decides whether a program is stuck
            E701 line 2 `τ-Num`: the rules of TIFAE cannot be changed, because its types are inferred
            E701 line 2 `Top`: of the subtyping rules, only Arrow can be changed
            E702 line 6 `<:`: whether this is right is not known: marking ran out of its budget, or a rule loops or builds a huge type
            E702 line 5 `(num, num) → num`: this answer is wrong: the expression has no type
        "#]],
    );
}

fn helped(text: &str, title: &str) -> String {
    let before = sheet(text);
    let cursor = TextRange::empty(size(text.find("$0").unwrap()));
    let fix = before
        .help(cursor, crate::Budget::LIVE, |it| sheet(it.text()))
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
        helped(
            "G = [x: num]\n$0∅ ⊢ λx:Number.(x + 1) : ???\n  ??? |- x+1 : ??? // mine\n    G ⊢ 1 : num\n    . . .",
            "Finish",
        ),
        helped("/* STFAE */\nmarking: strict\n$0∅ ⊢ (λr:{}.1)({a = 1, b = 2}) : ???", "Finish"),
        helped("$0∅ ⊢ 1 : num", "Copy τ-Num"),
    ];
    all[5..].iter().for_each(|finished| assert_eq!(marks(&sheet(finished)), "", "{finished}"));
    expect![[r#"
        Γ = [y: num]
        Γ ⊢ val x = y; x + 1 : ??? // mine
          Γ ⊢ y : ???
          Γ[x: ???] ⊢ x + 1 : ???
            ???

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

        G = [x: num]
        ∅ ⊢ λx:Number.(x + 1) : num → num
          G |- x+1 : num // mine
            G ⊢ 1 : num
            G ⊢ x : num    by τ-Id
              x ∈ Domain(G)

        /* STFAE */
        marking: strict
        ∅ ⊢ (λr:{}.1)({a = 1, b = 2}) : num
          ∅ ⊢ λr:{}.1 : {} → num    by τ-Fun
            [r: {}] ⊢ 1 : num    by τ-Num
          ∅ ⊢ {a = 1, b = 2} : {a: num, b: num}    by τ-Record
            ∅ ⊢ 1 : num    by τ-Num
            ∅ ⊢ 2 : num    by τ-Num
          {a: num, b: num} <: {}    by Trans
            {a: num, b: num} <: {a: num}    by Width
            {a: num} <: {}    by Width


        ─────────── τ-Num
        Γ ⊢ n : num

        ∅ ⊢ 1 : num

    "#]]
    .assert_eq(&all.concat());
}

#[test]
fn hover_shows_the_rule() {
    let hover = hover::hover(&sheet("∅ ⊢ 1(2) : ???"), 0.into()).unwrap();
    expect![[r#"
        [
            Diagram(
                "Γ ⊢ e₀ : τ₁ → τ₂    Γ ⊢ e₁ : τ₁\n─────────────────────────────── τ-App\n        Γ ⊢ e₀(e₁) : τ₂",
            ),
        ]
    "#]].assert_debug_eq(&hover.parts);
}

#[test]
fn colour_codes_are_one_error_that_names_them() {
    let marks = marks(&sheet("\u{1B}[1;32m∅ ⊢ 1 : num\u{1B}[0m\n∅ ⊢ 2 : \u{1B}[31mnum\u{1B}[m"));
    assert!(marks.lines().count() == 1 && marks.contains("a terminal's colour code"), "{marks}");
}

#[test]
fn an_error_beside_the_mark_of_a_blank_is_on_whole_characters() {
    assert!(marks(&sheet("/* STFAE */\nanswer: num «X» num")).starts_with("E702 line 2 `X`: "));
}
