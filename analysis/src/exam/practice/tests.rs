//! The laws of practice questions. `SEEDS=1000 … -- --nocapture` tries more of them, and prints the figures.

use super::{Practice, Topic};
use crate::exam::Key;
use crate::rules::Mistake;
use crate::worksheet::{Marking, Worksheet};
use expect_test::expect_file;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use strum::VariantArray;
use tfae_syntax::Lines;

fn seeds(usual: u64) -> u64 {
    std::env::var("SEEDS").map_or(usual, |it| it.parse().unwrap())
}

fn one(topic: Topic, level: u8, seed: u64) -> Practice {
    Practice { level, count: topic.attempt.map(|_| 1), ..Practice::new(topic, seed) }
}

fn question(practice: &Practice) -> super::NewQuestion {
    practice.question(practice.topic, &mut practice.maker(), &[]).unwrap()
}

fn assert_can_be_set(practice: &Practice) {
    let sheet = practice
        .sheet()
        .unwrap_or_else(|it| panic!("{}, level {}: {it}", practice.topic.name(), practice.level));
    let key = Key::new(Arc::new(Lines::new(&*sheet)))
        .unwrap_or_else(|it| panic!("{sheet}\n{:#?}", it.diagnostics));
    assert!(key.worksheet().diagnostics.is_empty(), "{sheet}");
    let marks = |text: &str| key.mark(Arc::new(Lines::new(text))).1;
    assert!(
        marks(&sheet.replace(['«', '»'], ""))
            .iter()
            .all(|it| it.earned == it.points && it.review.is_none()),
        "{sheet}"
    );
    assert!(
        marks(&key.handout()).iter().all(|it| it.earned == 0.0 && it.review.is_none()),
        "{sheet}"
    );
    let handout = Worksheet::new(
        Arc::new(Lines::new(key.handout())),
        None,
        Marking::default(),
        crate::Budget::FULL,
    );
    assert!(
        handout.questions().iter().all(|it| it.errors == 0 && it.open > 0),
        "{}",
        key.handout()
    );
}

#[test]
fn a_sheet_is_right_earns_its_points_and_its_handout_earns_none() {
    for &topic in Topic::ALL {
        for level in 1..=3 {
            (0..seeds(4)).for_each(|seed| assert_can_be_set(&one(topic, level, seed)));
            for &language in topic.languages() {
                assert_can_be_set(&Practice {
                    language: Some(language),
                    count: Some(2),
                    ..one(topic, level, 0)
                });
            }
        }
    }
}

/// With each number as `_`, and each name as the place of its first use.
fn shape(body: &str) -> String {
    let spaced = body.replace('λ', "λ ");
    let mut names = Vec::new();
    let mut shape = String::new();
    for piece in spaced.split_inclusive(|it: char| !it.is_alphanumeric()) {
        let word = piece.trim_end_matches(|it: char| !it.is_alphanumeric());
        if word.parse::<u32>().is_ok() {
            shape += "_";
        } else if word.chars().count() == 1 && word != "λ" {
            names.extend((!names.contains(&word)).then_some(word));
            shape += &names.iter().position(|it| *it == word).unwrap().to_string();
        } else {
            shape += word;
        }
        shape += &piece[word.len()..];
    }
    shape
}

#[test]
fn questions_differ_have_traps_and_cannot_be_guessed() {
    let count = seeds(100) as usize;
    let mut changed_rules = BTreeSet::new();
    let mut traps_seen = Vec::new();
    let mut failures = Vec::new();
    for &topic in Topic::ALL.iter().filter(|it| it.attempt.is_some() && it.name() != "rules") {
        for level in 1..=3 {
            let all =
                Vec::from_iter((0..count as u64).map(|seed| question(&one(topic, level, seed))));
            let unlike = BTreeSet::from_iter(all.iter().map(|it| shape(&it.body))).len();
            let mut answers = BTreeMap::<Vec<&str>, usize>::new();
            all.iter().for_each(|it| {
                *answers
                    .entry(it.body.split(['«', '»']).skip(1).step_by(2).collect())
                    .or_default() += 1
            });
            let commonest = answers.values().max().unwrap();
            let with_trap =
                all.iter().filter(|it| it.traps.as_ref().is_none_or(|it| !it.is_empty())).count();
            traps_seen.extend(all.iter().flat_map(|it| it.traps.iter().flatten()));
            let row = format!(
                "{} {level}: {unlike} differ, {commonest} share an answer, {with_trap} have a trap, of {count}",
                topic.name()
            );
            println!("{row}");
            let is_varied = level == 1 || topic.name() == "soundness" || unlike * 100 >= count * 90;
            if !is_varied
                || commonest * 100 > count * 45
                || level > 1 && with_trap * 100 < count * 70
            {
                failures.push(row);
            }
            if topic.name() == "soundness" {
                changed_rules.extend(
                    all.iter().map(|it| it.body.split("counterexample").next().unwrap().to_owned()),
                );
            }
        }
    }
    println!("{} changed rules", changed_rules.len());
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(changed_rules.len() >= 60, "{}", changed_rules.len());
    let missing = Vec::from_iter(Mistake::VARIANTS.iter().filter(|it| !traps_seen.contains(*it)));
    assert!(missing.is_empty(), "no question has these traps: {missing:?}");
}

#[test]
fn a_seed_always_gives_the_same_questions() {
    let sheets = (1..=3).map(|level| one(Topic::named("exam").unwrap(), level, 1));
    let all = sheets.chain([Practice::new(Topic::named("rules").unwrap(), 1)]);
    expect_file!["sample.derivation.txt"]
        .assert_eq(&String::from_iter(all.map(|it| it.sheet().unwrap() + "\n")));
}

#[test]
fn a_sheet_repeats_no_question() {
    let sheet = Practice {
        level: 1,
        count: Some(40),
        ..Practice::new(Topic::named("subtyping").unwrap(), 0)
    }
    .sheet()
    .unwrap();
    assert_eq!(BTreeSet::from_iter(sheet.lines().filter(|it| it.starts_with("answer"))).len(), 40);
}

#[test]
fn a_mistake_that_was_made_comes_up_more_often() {
    let mistake = Mistake::OrderOfFieldsMatters;
    let count = |weak_points: &[String]| {
        let practice = |seed| Practice {
            weak_points: weak_points.into(),
            ..one(Topic::named("subtyping").unwrap(), 2, seed)
        };
        (0..60).filter(|&seed| question(&practice(seed)).traps.unwrap().contains(&mistake)).count()
    };
    assert!(count(&[mistake.entry().belief.into()]) > 2 * count(&[]));
}

#[test]
fn each_mistake_is_named_when_it_is_made() {
    let wrong = [
        ("STFAE", "answer: {a: num} → {a: num, b: num} <: {} → {a: num}"),
        ("STFAE", "answer: {a: num} <: {a: num, b: num}"),
        ("STFAE", "answer: {a: {b: num, c: num}} X {a: {b: num}}"),
        ("STFAE", "answer: {a: num, b: bool} X {b: bool, a: num}"),
        ("STFAE", "answer: ⊤ <: num"),
        ("STFAE", "answer: num → num → num X num → ⊤"),
        ("STFAE", "answer: {a: num} ∨ {b: num} = {a: num, b: num}"),
        ("STFAE", "answer: ({a: num} → num) ∨ ({b: num} → num) = {} → num"),
        ("STFAE", "answer: num ∨ bool = X"),
        ("TIFAE", "answer: unify(α, α → β, {α ↦ •, β ↦ •}) = {α ↦ α → β, β ↦ •}"),
        ("TIFAE", "answer: unify(α, num, {α ↦ β, β ↦ •}) = {α ↦ num, β ↦ •}"),
        ("TIFAE", "answer: ∅ ⊢ (λf.if (f(true)) f(1) else 2)(λx.x) : num"),
        ("TIFAE", "answer: ∅ ⊢ val f = λx.x; if (f(true)) f(1) else 2 : no type"),
        ("TFAE", "answer: ∅ ⊢ val x = 1; if (x < 2) x else false : num"),
        ("TRFAE", "answer: ∅ ⊢ def f(n:num):num = if (n < 1) 0 else f(n - 1); f(2) : no type"),
        ("TFAE", "answer: ∅ ⊢ val x = 1; val x = true; x : num"),
        ("TAFAE", "answer: ∅ ⊢ enum A { case X() }; enum A { case Y() }; 1 : num"),
        ("TAFAE", "answer: ∅ ⊢ enum A { case X() }; X() : A"),
        ("PTFAE", "answer: [β, f: ∀α.∀β.α → β] ⊢ f[β] : ∀β.β → β"),
        ("TFAE", "answer: ∅ ⊢ val x = 1; val f = λy:num.x; val x = 2; f(0) ⇒ 2"),
        ("TFAE", "answer: ∅ ⊢ if (true) 1 else false ⇒ error"),
        ("TRFAE", "answer: ∅ ⊢ 1 / 0 : no type"),
        ("STFAE", "num → num <: ⊤ → num\n  num <: ⊤\n  num <: num"),
        ("STFAE", "{a: num} <: {a: num, b: num}"),
        (
            "TFAE",
            "[x: num] ⊢ val x = true; x : num\n  [x: num] ⊢ true : bool\n  [x: num] ⊢ x : num",
        ),
        (
            "TFAE",
            "s = [f ↦ ⟨λy.x, [x ↦ 1]⟩, x ↦ 2]\ns ⊢ f(0) ⇒ 2\n  s ⊢ f ⇒ ⟨λy.x, [x ↦ 1]⟩\n  s ⊢ 0 ⇒ 0\n  s[y ↦ 0] ⊢ x ⇒ 2",
        ),
        // Two mistakes give the first of these, and a quiet worksheet tells nothing.
        ("STFAE", "answer: ⊤ → num :> num → num"),
        ("STFAE", "marking: quiet\nanswer: ⊤ <: num"),
    ];
    let mut named = Vec::new();
    let mut sentences = String::new();
    for (language, lines) in wrong {
        let worksheet = Worksheet::new(
            Arc::new(Lines::new(format!("/* {language} */\n{lines}"))),
            None,
            Marking::default(),
            crate::Budget::FULL,
        );
        let [error] = &worksheet.diagnostics[..] else {
            panic!("{lines}\n{:#?}", worksheet.diagnostics)
        };
        named.push(error.mistake);
        sentences += &format!("{lines}\n    {}\n\n", error.message("\n    "));
    }
    expect_file!["mistakes.txt"].assert_eq(&sentences);
    let beliefs = Vec::from_iter(Mistake::VARIANTS.iter().map(|it| Some(it.entry().belief)));
    assert_eq!(named[..beliefs.len()], beliefs);
    assert_eq!(
        Vec::from_iter(named[beliefs.len()..].iter().map(Option::is_some)),
        [true, true, true, true, false, false]
    );
}
