//! The share of its points that each part earns.

mod answers;
mod given_lines;
mod model;
mod rules;
mod steps;
mod subtyping;
mod trees;
mod typable;

use super::script::{Likeness, Script};
use super::template::{SheetItem, Template};
use crate::base::Budget;
use crate::worksheet::Worksheet;
use answers::AnswerJudge;
use tfae_syntax::TextRange;

pub(super) struct Credit {
    pub(super) share: f64,
    /// `None` if the part is right.
    pub(super) loss: Option<Loss>,
    /// The rest of the note on its loss.
    pub(super) detail: String,
    /// What would be right, where no error of the worksheet says it.
    pub(super) lesson: Option<String>,
    pub(super) review: Option<&'static str>,
    /// Whether something is absent, which text elsewhere in the question may be meant as.
    pub(super) lacks_work: bool,
}

/// Why a part is not right.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loss {
    Missing,
    Open,
    Unreadable,
    Error,
    Changed,
    SaysLess,
    NoType,
    FailsHiddenAnswer,
    NotKnown,
}

impl Loss {
    pub(super) fn words(self) -> &'static str {
        match self {
            Loss::Missing => "is missing",
            Loss::Open => "is still open",
            Loss::Unreadable => "has a line that cannot be read",
            Loss::Error => "has an error",
            Loss::Changed => "is not what the question gives, with its blanks filled",
            Loss::SaysLess => "is true, but says less than the question asks for",
            Loss::NoType => "has a program without a type",
            Loss::FailsHiddenAnswer => "fails a hidden test",
            Loss::NotKnown => "is too large to be marked",
        }
    }

    fn review(self) -> Option<&'static str> {
        match self {
            Loss::Unreadable => Some("a line of the answer cannot be read"),
            Loss::Changed => Some("a part that the question gives is changed"),
            Loss::NotKnown => Some("marking ran out of its budget"),
            Loss::Missing
            | Loss::Open
            | Loss::Error
            | Loss::SaysLess
            | Loss::NoType
            | Loss::FailsHiddenAnswer => None,
        }
    }
}

impl Credit {
    const FULL: Credit = Credit {
        share: 1.0,
        loss: None,
        detail: String::new(),
        lesson: None,
        review: None,
        lacks_work: false,
    };

    fn lost(loss: Loss) -> Credit {
        Credit {
            share: 0.0,
            loss: Some(loss),
            review: loss.review(),
            lacks_work: matches!(loss, Loss::Missing | Loss::Open),
            ..Credit::FULL
        }
    }
}

pub(super) fn of_parts(script: &Script, question: usize) -> Vec<Credit> {
    let key = script.key;
    let answered = &script.questions[question];
    let parts = key.template.parts[question].iter().zip(&answered.attempts);
    let mut budget = script.budget(question);
    budget.steps /= 2;
    let mut judge = AnswerJudge::new(&key.worksheet, &key.template, question, budget);
    for (part, attempt) in parts.clone() {
        if let (SheetItem::Answer(index), Some(attempt)) = (part.item, attempt) {
            let section = &script.readings[attempt.reading].section;
            judge.note_fillings(index, section, &section.answers[attempt.index]);
        }
    }
    let readings = script.readings.iter().filter(|it| it.question == Some(question));
    readings.for_each(|it| judge.note_definitions(&it.section));

    budget.steps /= answered.attempts.len().max(1) as u64;
    let mut credits = Vec::new();
    for (part, attempt) in parts {
        let written = attempt.map(|it| (&script.readings[it.reading].section, it));
        credits.push(match (part.item, written) {
            (SheetItem::HiddenAnswer(index), _) => judge.hidden_answer(index),
            (_, None) => Credit::lost(Loss::Missing),
            (_, Some((_, attempt))) if attempt.likeness == Likeness::Untouched => {
                Credit::lost(Loss::Open)
            }
            (SheetItem::Tree(root), Some((section, attempt))) => {
                trees::credit(key, question, root, section, attempt, budget)
            }
            (SheetItem::Answer(index), Some((section, attempt))) => {
                judge.answer(index, section, &section.answers[attempt.index])
            }
            (SheetItem::Rule(_), Some((section, attempt))) => rules::credit(
                &key.worksheet.sections[question],
                section.text(),
                &section.rules[attempt.index],
                script.budget(question),
            ),
        });
    }
    credits
}

/// The answers of the section at `index` that would not earn their own points, each with the reason.
pub(super) fn faults_of_key(
    key: &Worksheet,
    template: &Template,
    index: usize,
    budget: Budget,
) -> Vec<(TextRange, &'static str)> {
    let section = &key.sections[index];
    let mut judge = AnswerJudge::new(
        key,
        template,
        index,
        Budget { steps: 2_000_000 + 2 * section.cost, ..budget },
    );
    judge.note_definitions(section);
    let mut faults = Vec::new();
    for part in template.parts[index].iter().filter(|it| it.has_blank) {
        let credit = match part.item {
            SheetItem::Answer(index) => judge.answer(index, section, &section.answers[index]),
            SheetItem::HiddenAnswer(index) => judge.hidden_answer(index),
            SheetItem::Tree(_) | SheetItem::Rule(_) => continue,
        };
        faults.extend(credit.loss.map(|loss| match loss {
            Loss::NoType => (part.range, "a program with blanks must have a type, and this one has none"),
            Loss::NotKnown => (part.range, "this part is too large to be marked"),
            _ => (part.range, "the answers in these blanks would not earn their own points; let each blank hold one whole part"),
        }));
    }
    faults
}
