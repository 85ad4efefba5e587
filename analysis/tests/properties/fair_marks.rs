//! The five laws of the points for a tree, on generated trees with slips put in.

use crate::dice::Dice;
use crate::marking::COURSE;
use crate::outlines::{Outline, mark};
use crate::{for_all, source};
use std::cell::Cell;
use tfae_analysis::DerivationKind::{Evaluation, Typing};
use tfae_analysis::{Dialect, Language, Sheet};

struct Exercise {
    key: Outline,
    sheet: Sheet,
    /// The number of the key's steps that have a blank or lie in one.
    asked: usize,
}

impl Exercise {
    fn new(key: Outline) -> Exercise {
        Exercise {
            sheet: key.sheet(),
            asked: key.steps.len() - usize::from(key.is_subtyping(0)),
            key,
        }
    }

    /// How many steps `answer` loses. A tree that loses any gets at most nine tenths.
    fn lost(&self, answer: &Outline) -> usize {
        let mark = mark(&self.sheet, &answer.text());
        let Some(note) = mark.notes.first() else {
            assert_eq!(mark.earned, mark.points);
            return 0;
        };
        let right = note
            .split_once(", with ")
            .map_or(0, |it| it.1.split(' ').next().unwrap().parse().unwrap());
        let share = (right as f64 / self.asked as f64).min(0.9);
        assert!(
            (mark.earned - share * mark.points).abs() < 0.01,
            "{mark:?} for {} steps",
            self.asked
        );
        self.asked - right
    }

    #[track_caller]
    fn assert_loses(&self, answer: &Outline, steps: std::ops::RangeInclusive<usize>) {
        let lost = self.lost(answer);
        assert!(
            steps.contains(&lost),
            "{lost} is not in {steps:?}\n{}\n{}",
            self.key.text(),
            answer.text()
        );
    }
}

/// Typing and evaluation in each language, and subtyping.
fn for_all_exercises(law: impl Fn(&Exercise, &mut Dice)) {
    let counts = [const { Cell::new(0) }; 3];
    for_all(COURSE, 8, |language, seed| {
        let mut dice = Dice(seed.other());
        let tree = |kind| Outline::of(&source(language, seed), language.into(), kind);
        for (tree, count) in [tree(Typing), tree(Evaluation), Outline::of_subtyping(&mut dice)]
            .into_iter()
            .zip(&counts)
        {
            if let Some(tree) = tree {
                law(&Exercise::new(tree), &mut dice);
                count.set(count.get() + 1);
            }
        }
    });
    assert!(counts.iter().all(|it| it.get() > 15), "{counts:?}");
}

/// The line at `at` with a result that no tree has.
fn with_wrong_result(tree: &Outline, at: usize) -> Outline {
    let start = tree.split(at).0;
    let result = if start.ends_with("⇒ ") {
        "987654"
    } else {
        "(((bool → bool) → bool) → bool) → bool"
    };
    tree.with_line(at, &format!("{start}{result}"))
}

#[test]
fn a_slip_that_is_not_carried_on_costs_one_step_or_two() {
    for_all_exercises(|exercise, dice| {
        let key = &exercise.key;
        exercise.assert_loses(key, 0..=0);
        let at = key.any_premise(dice);
        // `⊥` is a subtype of the wrong result too, but then the step below fails.
        exercise.assert_loses(&with_wrong_result(key, at), 1..=2);
        exercise.assert_loses(&key.with_line(at, &format!("{})(", key.split(at).0)), 1..=2);
        exercise.assert_loses(
            &key.with_line(0, &format!("{})(", key.split(0).0)),
            usize::from(!key.is_subtyping(0))..=1,
        );
        if !key.is_subtyping(0) {
            exercise.assert_loses(&with_wrong_result(key, 0), 1..=1);
            let extra = if key.steps[at].1.contains(" ⇒ ") {
                "[extra ↦ 1] ⊢ "
            } else {
                "[extra: num] ⊢ "
            };
            exercise.assert_loses(
                &key.with_line(at, &key.steps[at].1.replacen(" ⊢ ", extra, 1)),
                1..=2,
            );
        }
    });
}

#[test]
fn a_slip_that_is_carried_on_costs_one_step_and_those_that_it_skips() {
    let count = Cell::new(0);
    for_all(COURSE, 8, |language, seed| {
        let dialect = Dialect::from(language).on_paper().unwrap();
        let program = source(language, seed);
        let definitions = program.trim_end().strip_suffix("result").unwrap();
        let branches = "if (k < 6) k * 2 + k else 0";
        for (kind, slip, rest, skipped) in [
            (Typing, "true", "k", 0),
            (Evaluation, "7", "k * 2 + k", 0),
            (Evaluation, "7", branches, 4),
            (Evaluation, "4", branches, 0),
        ] {
            let tree = |value| {
                Outline::of(&format!("val k = {value}; {definitions} {rest}"), dialect, kind)
            };
            let Some((key, mut answer)) = tree("5").zip(tree(slip)) else { continue };
            // The student has taken 5 for something else, and has gone on rightly from there.
            answer.steps[0].1 =
                answer.steps[0].1.replacen(&format!("val k = {slip}"), "val k = 5", 1);
            answer.steps[1].1 = answer.steps[1].1.replacen(&format!("⊢ {slip}"), "⊢ 5", 1);
            Exercise::new(key).assert_loses(&answer, 1 + skipped..=1 + skipped);
            count.set(count.get() + 1);
        }
    });
    assert!(count.get() > 100, "{count:?}");
}

#[test]
fn a_wrong_context_that_is_carried_on_costs_one_step() {
    for_all_exercises(|exercise, dice| {
        let key = &exercise.key;
        if key.split(0).0.ends_with(" : ") {
            let at = key.any_premise(dice);
            let carried = key.steps[key.subtree(at)]
                .iter()
                .map(|(depth, line)| (*depth, line.replacen(" ⊢ ", "[extra: num] ⊢ ", 1)));
            exercise.assert_loses(&key.with_subtree(at, carried.collect()), 1..=1);
        }
    });
}

#[test]
fn missing_work_earns_nothing() {
    for_all_exercises(|exercise, dice| {
        let key = &exercise.key;
        assert_eq!(mark(&exercise.sheet, &exercise.sheet.handout()).earned, 0.0);
        let root = usize::from(!key.is_subtyping(0));
        exercise.assert_loses(
            &key.with_subtree(0, key.steps[..1].into()),
            exercise.asked - root..=exercise.asked - root,
        );

        let at = key.any_premise(dice);
        let (depth, line) = key.steps[at].clone();
        let needs = key.subtree(at).len();
        let other = if line.contains(" ⇒ ") {
            "∅ ⊢ 987654 ⇒ 987654"
        } else {
            "∅ ⊢ 987654 : num"
        };
        let mut instead = vec![vec![], vec![(depth, "???".into())], vec![(depth, other.into())]];
        instead.extend((needs > 1).then(|| vec![(depth, line)]));
        // Any route may derive a subtyping, so its steps are counted by rule and in proportion.
        let range =
            if key.is_subtyping(0) { (needs - 1).max(1)..=needs + 2 } else { needs..=needs + 1 };
        for steps in instead {
            exercise.assert_loses(&key.with_subtree(at, steps), range.clone());
        }
    });
}

#[test]
fn later_tries_and_detours_never_gain() {
    for_all_exercises(|exercise, dice| {
        let key = &exercise.key;
        let at = key.any_premise(dice);
        let wrong = with_wrong_result(key, at);
        let lost = exercise.lost(&wrong);
        let both = [&wrong.steps[key.subtree(at)], &key.steps[key.subtree(at)]].concat();
        exercise.assert_loses(&key.with_subtree(at, both), lost..=exercise.asked);

        let open = key.with_subtree(at, vec![(key.steps[at].0, "???".into())]);
        let lost = exercise.lost(&open);
        let result = key.split(0).1;
        if key.is_subtyping(0) || key.language.contains("STFAE") && key.split(0).0.ends_with(" : ")
        {
            let mut detour = open.clone();
            for _ in 0..3 {
                detour.steps.iter_mut().for_each(|it| it.0 += 1);
                detour.steps.insert(0, key.steps[0].clone());
                detour.steps.push((1, format!("{result} <: {result}")));
            }
            exercise.assert_loses(&detour, lost..=exercise.asked);
        }
    });
}

#[test]
fn the_route_does_not_matter() {
    for_all_exercises(|exercise, dice| {
        let key = &exercise.key;
        let wrong = with_wrong_result(key, key.any_premise(dice));
        let lost = exercise.lost(&wrong);
        let near = lost.saturating_sub(1).max(1)..=lost + 1;
        exercise.assert_loses(&key.mirrored(), 0..=0);
        exercise.assert_loses(&wrong.mirrored(), near.clone());
        if key.language.contains("TIFAE") && key.split(0).0.ends_with(" : ") {
            let renamed = |tree: &Outline| {
                mark(&exercise.sheet, &tree.text().replace('α', "ω").replace('β', "α")).earned
            };
            assert_eq!(
                [key, &wrong].map(renamed),
                [key, &wrong].map(|it| mark(&exercise.sheet, &it.text()).earned)
            );
        }
    });
}

#[test]
fn another_way_through_a_record_gets_what_the_keys_does() {
    for_all(&[Language::Stfae], 20, |_, seed| {
        let mut dice = Dice(seed);
        let Some(inner) = Outline::of_subtyping(&mut dice) else { return };
        let (sub, sup) = inner.steps[0].1.split_once(" <: ").unwrap();
        let above = || inner.steps.iter().map(|(depth, line)| (depth + 2, line.clone()));
        let root = (0, format!("{{p: {sub}, q: num}} <: {{p: {sup}}}"));
        let width_first = [
            root.clone(),
            (1, format!("{{p: {sub}, q: num}} <: {{p: {sub}}}")),
            (1, format!("{{p: {sub}}} <: {{p: {sup}}}")),
        ];
        let key =
            Outline { steps: width_first.into_iter().chain(above()).collect(), ..inner.clone() };
        let depth_first = [root, (1, format!("{{p: {sub}, q: num}} <: {{p: {sup}, q: num}}"))];
        let rest = [(2, "num <: num".into()), (1, format!("{{p: {sup}, q: num}} <: {{p: {sup}}}"))];
        let other = Outline {
            steps: depth_first.into_iter().chain(above()).chain(rest).collect(),
            ..inner.clone()
        };

        let exercise = Exercise::new(key.clone());
        exercise.assert_loses(&other, 0..=0);
        let at = dice.below(inner.steps.len());
        let lost = exercise.lost(&with_wrong_result(&key, 3 + at));
        exercise.assert_loses(
            &with_wrong_result(&other, 2 + at),
            lost.saturating_sub(1).max(1)..=lost + 1,
        );
    });
}

#[test]
fn a_wrong_name_of_a_rule_costs_nothing() {
    for_all_exercises(|exercise, dice| {
        let mut named = exercise.key.clone();
        named.steps.iter_mut().for_each(|it| {
            it.1 += dice.pick(&["  by T-Thing", "  by τ-Exit", "  (T-Plus)", "  by Refl"])
        });
        exercise.assert_loses(&named, 0..=0);
    });
}
