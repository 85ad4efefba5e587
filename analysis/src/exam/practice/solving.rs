//! Works out the answer to a question, just as a worksheet with that line would be marked.

use crate::base::Budget;
use crate::rules::unify::written;
use crate::rules::{Mistake, Proof};
use crate::run::Ending;
use crate::terms::ValueKind;
use crate::trees::render::{Phrases, Setting};
use crate::worksheet::kernel::{Correction, Doubt, Order, Statement};
use crate::worksheet::{Purpose, Section, Worksheet};
use std::sync::Arc;
use tfae_syntax::{Language, Lines};

/// A question that takes more steps is none for an exam.
const BUDGET: Budget = Budget { steps: 60_000, ..Budget::LIVE };

pub(super) struct SolvedLine {
    pub(super) answer: String,
    /// The line with that answer.
    right: String,
    language: Language,
}

/// `None` if `line` cannot be read.
pub(super) fn read(language: Language, line: &str) -> Option<Section> {
    let mut worksheet =
        Worksheet::unmarked(Arc::new(Lines::new(line)), Some(language.into()), Purpose::Worksheet);
    worksheet.sections.pop().filter(|_| worksheet.diagnostics.is_empty())
}

/// What must stand for the `@` in `line`. The kernel is given `guess`, and corrects it.
pub(super) fn solved(language: Language, line: &str, guess: &str) -> Option<SolvedLine> {
    solved_by(language, "", line, guess)
}

/// The same, with a changed `rule`.
pub(super) fn solved_by(
    language: Language,
    rule: &str,
    line: &str,
    guess: &str,
) -> Option<SolvedLine> {
    let section = read(language, &format!("{rule}\n\nanswer: {}", line.replace('@', guess)))?;
    let setting = Setting::on_paper(section.setting.dialect);
    let mut phrases = Phrases::new(&setting);
    let correction =
        match section.kernel(BUDGET).check(section.answers.first()?.assertion.as_ref()?) {
            Ok(_) => None,
            Err(Doubt::Wrong(correction)) => Some(correction),
            Err(Doubt::Open | Doubt::NotKnown(_)) => return None,
        };
    let answer = match correction {
        None => guess.into(),
        Some(Correction::Type(Some(ty)) | Correction::Bound { result: ty, .. }) => phrases.ty(&ty),
        Some(Correction::Ending(Ending::Value(value)))
            if matches!(*value, ValueKind::Closure(..)) =>
        {
            "closure".into()
        }
        Some(Correction::Ending(Ending::Value(value))) => phrases.value(&value),
        Some(Correction::Ending(Ending::Endless)) => "endless".into(),
        Some(Correction::Order(Order::Subtype)) => "<:".into(),
        Some(Correction::Order(Order::Supertype)) => ":>".into(),
        Some(Correction::Solution(Some(solution))) => written(&solution, |it| phrases.ty(it)),
        Some(_) => return None,
    };
    Some(SolvedLine { right: line.replace('@', &answer), answer, language })
}

impl SolvedLine {
    pub(super) fn traps(&self) -> Option<Vec<Mistake>> {
        let section = read(self.language, &format!("answer: {}", self.right))?;
        let statement: &Statement = &section.answers.first()?.assertion.as_ref()?.statement;
        Some(section.traps_in(statement))
    }
}

/// The derivation of `line`, whose result may be `???`, and how to write it.
pub(super) fn derived(language: Language, line: &str) -> Option<(Proof, Setting)> {
    let section = read(language, line)?;
    Some((
        section.proof(&section.steps.first()?.judgement, BUDGET)?,
        Setting::on_paper(section.setting.dialect),
    ))
}
