//! Questions that ask for a derivation.

use super::solving::derived;
use super::{Maker, NewQuestion, frames};
use crate::rules::Proof;
use crate::terms::{Judgement, Rule};
use crate::trees::render::{Phrases, Setting};
use std::ops::RangeInclusive;

/// At level 1, how many lines have a blank beside the root.
const BLANKS: usize = 3;

/// A step with its depth. A tree is written without side conditions, and without the names of its rules.
pub(super) type Row<'p> = (usize, &'p Proof);

pub(super) fn typing(maker: &mut Maker) -> Option<NewQuestion> {
    let task = maker.by_level([
        "Fill in the blanks of this typing derivation.",
        "Give the typing derivation.",
        "Give the typing derivation.",
    ]);
    question(maker, ":", task)
}

pub(super) fn evaluation(maker: &mut Maker) -> Option<NewQuestion> {
    let task = maker.by_level([
        "Fill in the blanks of this evaluation derivation.",
        "Give the evaluation derivation.",
        "Give the evaluation derivation.",
    ]);
    question(maker, "⇒", task)
}

fn question(maker: &mut Maker, sign: &str, task: &'static str) -> Option<NewQuestion> {
    let (language, program) = frames::program(maker, "trees", [0, 4, 5])?;
    let (proof, setting) = derived(language, &format!("∅ ⊢ {program} {sign} ???"))?;
    // Small trees are the most likely, but there are few of them.
    let least =
        maker.by_level([5, if maker.is_choosy { 11 + maker.aim as usize / 25 } else { 8 }, 15]);
    let rows = rows_of(&proof, least..=maker.by_level([9, 14, 22]))?;
    let body = if maker.level == 1 {
        with_blanks(maker, &rows, &setting)?
    } else {
        with_root_only(&rows, &setting)
    };
    Some(NewQuestion { language, task, body: body.replace('×', "*"), traps: None })
}

/// `None` if it does not have so many `steps`.
pub(super) fn rows_of(proof: &Proof, steps: RangeInclusive<usize>) -> Option<Vec<Row<'_>>> {
    let mut rows = Vec::new();
    let mut pending = vec![(0, proof)];
    while let Some((depth, step)) = pending.pop().filter(|_| rows.len() <= *steps.end()) {
        rows.push((depth, step));
        let is_shown = |it: &&Proof| match it.judgement {
            Judgement::Condition(_) => false,
            Judgement::Subtyping(..) => step.judgement.term().is_none(),
            _ => it.rule != Some(Rule::Subsumption),
        };
        pending.extend(step.premises.iter().rev().filter(is_shown).map(|it| (depth + 1, it)));
    }
    steps.contains(&rows.len()).then_some(rows)
}

/// `line` with its result in a blank.
fn asking_for_result(phrases: &mut Phrases, judgement: &Judgement) -> String {
    let line = phrases.judgement(judgement);
    let result = phrases.result(judgement).unwrap_or_default();
    line.strip_suffix(&result)
        .filter(|_| !result.is_empty())
        .map_or(line.clone(), |start| format!("{start}«{result}»"))
}

pub(super) fn with_root_only(rows: &[Row], setting: &Setting) -> String {
    let mut phrases = Phrases::new(setting);
    let root = asking_for_result(&mut phrases, &rows[0].1.judgement);
    let premises = Vec::from_iter(
        rows[1..]
            .iter()
            .map(|(depth, step)| "  ".repeat(*depth) + &phrases.judgement(&step.judgement)),
    );
    let tree = format!("{root}\n  «{}»", premises.join("\n").trim_start());
    // The handout leaves these names out, as only the answer uses them.
    phrases.definitions().into_iter().map(|it| it + "\n").chain([tree]).collect()
}

/// The blanks are results, a context, or a whole leaf.
fn with_blanks(maker: &mut Maker, rows: &[Row], setting: &Setting) -> Option<String> {
    let mut phrases = Phrases::new(setting);
    let mut others = Vec::from_iter(1..rows.len());
    let chosen = Vec::from_iter((0..BLANKS).map(|_| others.remove(maker.below(others.len()))));
    let mut lines = Vec::new();
    for (at, (depth, step)) in rows.iter().enumerate() {
        let line = phrases.judgement(&step.judgement);
        let (context, rest) = line.split_once(" ⊢ ")?;
        let is_leaf = rows.get(at + 1).is_none_or(|it| it.0 <= *depth);
        lines.push(
            "  ".repeat(*depth)
                + &match chosen.iter().position(|&it| it == at) {
                    Some(0) if is_leaf => format!("«{line}»"),
                    Some(1) if context.starts_with('[') => format!("«{context}» ⊢ {rest}"),
                    None if at > 0 => line.clone(),
                    _ => asking_for_result(&mut phrases, &step.judgement),
                },
        );
    }
    Some([phrases.definitions(), lines].concat().join("\n"))
}
