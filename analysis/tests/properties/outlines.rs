//! Generated trees as lines of text, for tests to change as a student might.

use crate::dice::Dice;
use std::ops::Range;
use std::sync::Arc;
use tfae_analysis::{
    Budget, DerivationKind, DerivationOptions, Dialect, Document, DocumentKind, Lines, Notation,
    QuestionMark, Sheet,
};

const MOST_STEPS: usize = 250;

#[derive(Clone)]
pub(crate) struct Outline {
    pub(crate) language: String,
    pub(crate) definitions: Vec<String>,
    /// Each with its depth. They have no side conditions, and no names of rules.
    pub(crate) steps: Vec<(usize, String)>,
}

impl Outline {
    /// The tree of a program or of a query. `None` if it fails or is large.
    pub(crate) fn of(text: &str, dialect: Dialect, kind: DerivationKind) -> Option<Outline> {
        let document = Document::open(
            Arc::new(Lines::new(text)),
            DocumentKind::Program(dialect),
            Default::default(),
        );
        let mut options = DerivationOptions::default();
        options.notation = Some(Notation::Paper);
        let tree = match document.answer(kind, Budget::LIVE, options) {
            Some(answer) => answer.ok()?,
            None => document.derive(kind, None, None, Budget::LIVE, options).ok()?,
        };
        let text = tree
            .worksheet(0, 0)
            .ok()
            .filter(|_| !tree.has_failed() && tree.steps.len() < MOST_STEPS)?;
        let mut lines = text.lines().filter(|it| !it.is_empty());
        let language = lines.next()?.into();
        let definitions =
            lines.clone().take_while(|it| !it.contains("    by ")).map(String::from).collect();
        let step = |line: &str| {
            let judgement = line.split_once("    by ")?.0;
            Some((
                (judgement.len() - judgement.trim_start().len()) / 2,
                judgement.trim().to_owned(),
            ))
        };
        Some(Outline { language, definitions, steps: lines.filter_map(step).collect() })
    }

    /// A derivation of `S <: T`.
    pub(crate) fn of_subtyping(dice: &mut Dice) -> Option<Outline> {
        let [sub, sup] = related_types(dice, 3);
        Outline::of(
            &format!("{sub} <: {sup}"),
            Dialect::named("stfae")?.ok()?,
            DerivationKind::Typing,
        )
        .filter(|it| it.steps.len() > 2)
    }

    /// The step at `at`, and all that stands on it.
    pub(crate) fn subtree(&self, at: usize) -> Range<usize> {
        at..(at + 1..self.steps.len())
            .find(|&it| self.steps[it].0 <= self.steps[at].0)
            .unwrap_or(self.steps.len())
    }

    /// A step that no student may leave out. It is not the root.
    pub(crate) fn any_premise(&self, dice: &mut Dice) -> usize {
        let is_about_subtyping = self.is_subtyping(0);
        dice.pick(&Vec::from_iter(
            (1..self.steps.len()).filter(|&it| is_about_subtyping || !self.is_subtyping(it)),
        ))
    }

    pub(crate) fn is_subtyping(&self, at: usize) -> bool {
        !self.steps[at].1.contains(" ⊢ ")
    }

    /// The line at `at` up to its result, and that result.
    pub(crate) fn split(&self, at: usize) -> (&str, &str) {
        let line = &self.steps[at].1;
        let sign = [" ⇒ ", " <: ", " : "].into_iter().find(|it| line.contains(it)).unwrap();
        line.split_at(line.rfind(sign).unwrap() + sign.len())
    }

    pub(crate) fn with_line(&self, at: usize, line: &str) -> Outline {
        let mut changed = self.clone();
        changed.steps[at].1 = line.into();
        changed
    }

    pub(crate) fn with_subtree(&self, at: usize, steps: Vec<(usize, String)>) -> Outline {
        let mut changed = self.clone();
        changed.steps.splice(self.subtree(at), steps);
        changed
    }

    /// With the premises of each step in the opposite order.
    pub(crate) fn mirrored(&self) -> Outline {
        let mut steps = Vec::new();
        let mut pending = vec![0];
        while let Some(at) = pending.pop() {
            steps.push(self.steps[at].clone());
            pending.extend(self.subtree(at).filter(|&it| self.steps[it].0 == self.steps[at].0 + 1));
        }
        Outline { steps, ..self.clone() }
    }

    pub(crate) fn text(&self) -> String {
        let steps = self.steps.iter().map(|(depth, line)| "  ".repeat(*depth) + line);
        let lines = [self.language.clone(), "question 1 (1000 points):".into()]
            .into_iter()
            .chain(self.definitions.clone())
            .chain(steps);
        lines.map(|it| it + "\n").collect()
    }

    /// It gives only the start of the root. Of a subtyping it gives all of the root.
    pub(crate) fn sheet(&self) -> Sheet {
        let mut key = self.clone();
        if !self.is_subtyping(0) {
            let (start, result) = self.split(0);
            key.steps[0].1 = format!("{start}«{result}»");
        }
        key.steps[1].1.insert(0, '«');
        key.steps.last_mut().unwrap().1.push('»');
        let text = key.text();
        Sheet::new(Arc::new(Lines::new(&*text)))
            .unwrap_or_else(|it| panic!("{text}\n{:#?}", it.diagnostics()))
    }
}

pub(crate) fn mark(sheet: &Sheet, submission: &str) -> QuestionMark {
    sheet.mark(Arc::new(Lines::new(submission))).marks.remove(0)
}

/// The first is a subtype of the second.
fn related_types(dice: &mut Dice, depth: usize) -> [String; 2] {
    match if depth == 0 { 3 + dice.below(3) } else { dice.below(4) } {
        0 => {
            let [narrow, wide] = related_types(dice, depth - 1);
            let [sub, sup] = related_types(dice, depth - 1);
            [format!("({wide}) → {sub}"), format!("({narrow}) → {sup}")]
        }
        1 | 2 => {
            let [a, b] = related_types(dice, depth - 1);
            let [c, d] = related_types(dice, 0);
            let wanted = dice.pick(&[
                format!("{{a: {b}}}"),
                format!("{{b: {d}, a: {b}}}"),
                format!("{{a: {b}, b: {d}}}"),
            ]);
            [format!("{{a: {a}, b: {c}, c: num}}"), wanted]
        }
        3 => ["num".into(), "⊤".into()],
        4 => ["⊥".into(), "num".into()],
        _ => ["num".into(), "num".into()],
    }
}
