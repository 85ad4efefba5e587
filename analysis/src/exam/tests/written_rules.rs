//! Questions that ask for a rule.

use super::{Key, key};
use crate::exam::QuestionMark;
use crate::rules::blocks;
use crate::rules::search::mechanical_changes::mechanical_changes;
use crate::worksheet::{Marking, Worksheet};
use expect_test::expect;
use std::collections::HashMap;
use std::sync::Arc;
use tfae_syntax::Lines;

fn mark(key: &Key, submission: &str) -> QuestionMark {
    key.mark(Arc::new(Lines::new(submission))).1.remove(0)
}

/// What each of `answers` gets, in the place of the only blank of `question`.
fn judged(language: &str, question: &str, answers: &[&str]) -> String {
    let sheet = format!("question 1 (3 points, {language}):\n{question}");
    let key = key(&sheet);
    let [before, _, after] = Vec::from_iter(sheet.split(['«', '»']))[..] else {
        panic!("{sheet}")
    };
    let line = |answer: &&str| {
        let mark = mark(&key, &[before, answer, after].concat());
        let lessons = String::from_iter(mark.lessons.iter().map(|it| format!("; {}", it.text)));
        format!("{answer}: {}{}{lessons}\n", mark.earned, mark.review.map_or("", |_| ", to review"))
    };
    answers.iter().map(line).collect()
}

#[test]
fn a_conditional_with_a_join() {
    let question = "Γ ⊢ e₀ : τ₀    τ₀ <: bool    Γ ⊢ e₁ : τ₁    Γ ⊢ e₂ : τ₂\n--- τ-If\n\
                    Γ ⊢ if (e₀) e₁ else e₂ : «τ₁ ∨ τ₂»\n\n\
                    answer: ∅ ⊢ if (true) {a = 1, b = 2} else {a = 3} : {a: num}";
    expect![[r#"
        τ₁ ∨ τ₂: 3
        τ₂ ∨ τ₁: 3, to review
        τ₂: 0; by this rule, `if (true) 1 else true` has the type `bool`, but it should have the type `⊤`
        τ₁ ∧ τ₂: 0; by this rule, `∅ ⊢ if (true) {a = 1, b = 2} else {a = 3} : {a: num}` does not hold
        ⊤: 0; by this rule, `∅ ⊢ if (true) {a = 1, b = 2} else {a = 3} : {a: num}` does not hold
        ???: 0
    "#]].assert_eq(&judged(
        "stfae",
        question,
        &["τ₁ ∨ τ₂", "τ₂ ∨ τ₁", "τ₂", "τ₁ ∧ τ₂", "⊤", "???"],
    ));
}

#[test]
fn enums_that_may_not_be_recursive() {
    let question = "t ∉ Domain(Γ)    distinct(X₁, …, Xₙ)    Γ′ = Γ[t = X₁(τs₁) + … + Xₙ(τsₙ)]\n\
                    «Γ ⊢ τsᵢ»    Γ′[X₁: (τs₁) → t, …, Xₙ: (τsₙ) → t] ⊢ e : τ    Γ ⊢ τ\n--- τ-TypeDef\n\
                    Γ ⊢ enum t { case X₁(τs₁); …; case Xₙ(τsₙ) }; e : τ\n\n\
                    answer: ∅ ⊢ enum L { case N(); case C(L) }; 1 : no type\n\
                    answer: ∅ ⊢ enum L { case N(); case C(L) }; 1 : num by the old rules\n\
                    answer: ∅ ⊢ enum A { case X(num) }; enum B { case Y(A) }; 1 : num";
    expect![[r#"
        Γ ⊢ τsᵢ: 3
        G |- ts_i: 0, to review; `G` cannot stand for a context; in a rule, `e` is an expression, `x` a name, `τ` a type and `Γ` a context
        Γ′ ⊢ τsᵢ: 0; by this rule, `∅ ⊢ enum L { case N(); case C(L) }; 1 : no type` does not hold
        ∅ ⊢ τsᵢ: 0; by this rule, `∅ ⊢ enum A { case X(num) }; enum B { case Y(A) }; 1 : num` does not hold
        ???: 0
    "#]].assert_eq(&judged(
        "tafae",
        question,
        &["Γ ⊢ τsᵢ", "G |- ts_i", "Γ′ ⊢ τsᵢ", "∅ ⊢ τsᵢ", "???"],
    ));
}

#[test]
fn a_call_with_subtyping_and_any_number_of_arguments() {
    let question = "«Γ ⊢ e₀ : (τ₁, …, τₙ) → τ    Γ ⊢ eᵢ : τᵢ′    τᵢ′ <: τᵢ»\n--- τ-App\nΓ ⊢ e₀(e₁, …, eₙ) : τ\n\n\
                    answer: ∅ ⊢ (λ(x:num, y:num).x)(1, 2) : num";
    let function = "Γ ⊢ e₀ : (τ₁, …, τₙ) → τ";
    let answers = [
        format!("τᵢ″ <: τᵢ    Γ ⊢ eᵢ : τᵢ″    {function}"),
        format!("{function}    Γ ⊢ eᵢ : τᵢ′    τᵢ <: τᵢ′"),
        format!("{function}    Γ ⊢ eᵢ : τᵢ"),
        function.into(),
    ];
    expect![[r#"
        τᵢ″ <: τᵢ    Γ ⊢ eᵢ : τᵢ″    Γ ⊢ e₀ : (τ₁, …, τₙ) → τ: 3
        Γ ⊢ e₀ : (τ₁, …, τₙ) → τ    Γ ⊢ eᵢ : τᵢ′    τᵢ <: τᵢ′: 0; by this rule, `(λx:{a: num}.1)({})` has the type `num`, but it should have no type
        Γ ⊢ e₀ : (τ₁, …, τₙ) → τ    Γ ⊢ eᵢ : τᵢ: 0; by this rule, `(λx:⊤.1)(1)` has no type, but it should have the type `num`
        Γ ⊢ e₀ : (τ₁, …, τₙ) → τ: 0; by this rule, `(λx:bool.1)(1)` has the type `num`, but it should have no type
    "#]].assert_eq(&judged(
        "stfae+tafae",
        question,
        &answers.each_ref().map(String::as_str),
    ));
}

#[test]
fn a_mechanical_change_of_the_keys_rule_is_never_simply_right() {
    // It holds by every rule, so the search alone must tell them apart.
    const ANSWER: &str = "\n\nanswer: ∅ ⊢ 1 ⇒ 1";
    let mut keys = HashMap::new();
    let mut to_review = 0;
    let changes = mechanical_changes();
    for change in &changes {
        let heading = format!("question 1 (3 points, {}):\n", change.language);
        let key = keys.entry((change.language, &change.original)).or_insert_with(|| {
            let text = &change.original;
            let block = &blocks(text)[0];
            let premises = Vec::from_iter(block.premises.iter().map(|&it| &text[it])).join("    ");
            let (subject, ty) = text[block.conclusion.unwrap()]
                .rsplit_once(" : ")
                .unwrap_or((&text[block.conclusion.unwrap()], ""));
            let ty = if ty.is_empty() { String::new() } else { format!(" : «{ty}»") };
            let premises = if premises.is_empty() { premises } else { format!("«{premises}»") };
            key(&format!("{heading}{premises}\n--- {}\n{subject}{ty}{ANSWER}", change.name))
        });
        let mark = mark(key, &(heading + &change.rule + ANSWER));
        assert!(mark.earned == 0.0 || mark.review.is_some(), "{}\n{mark:?}", change.rule);
        to_review += usize::from(mark.review.is_some());
    }
    expect!["29 of 405 go to review"]
        .assert_eq(&format!("{to_review} of {} go to review", changes.len()));
}

/// The changes for which the short search of `changes.txt` finds nothing are judged in `unfound.txt`.
#[test]
fn each_mechanical_change_has_a_counterexample_or_a_reason_why_it_is_sound() {
    let outcomes = include_str!("../../rules/search/changes.txt").lines();
    let verdicts = include_str!("unfound.txt").split("\n\n").skip(1);
    let verdicts = Vec::from_iter(verdicts.map(|it| it.trim().rsplit_once('\n').unwrap()));
    let mut unused = Vec::from_iter(verdicts.iter().flat_map(|it| it.0.lines()));
    let mut faults = Vec::new();
    for (change, outcome) in mechanical_changes().iter().zip(outcomes) {
        if !outcome.ends_with("\tnone") {
            continue;
        }
        let subject = format!("{} {}: {}", change.language, change.name, change.change);
        let fits = |pattern: &&str| {
            pattern
                .split('*')
                .try_fold(&*subject, |rest, piece| Some(rest.split_once(piece)?.1))
                .is_some()
        };
        let Some((patterns, verdict)) = verdicts.iter().find(|it| it.0.lines().any(|it| fits(&it)))
        else {
            faults.push(format!("{subject} has no verdict"));
            continue;
        };
        unused.retain(|it| !(patterns.lines().any(|own| own == *it) && fits(it)));
        if !verdict.starts_with("sound: ") {
            let text =
                format!("question 1 (1 point, {}):\n{}\n\n{verdict}", change.language, change.rule);
            let worksheet = Worksheet::new(
                Arc::new(Lines::new(text)),
                None,
                Marking::default(),
                crate::Budget::FULL,
            );
            assert!(verdict.starts_with("counterexample: "), "{verdict}");
            faults.extend(
                worksheet.diagnostics.iter().map(|it| format!("{subject}: {}", it.headline)),
            );
        }
    }
    assert!(faults.is_empty() && unused.is_empty(), "{faults:#?}\nunused: {unused:#?}");
}
