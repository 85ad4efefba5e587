//! A sheet of exercises as an exam paper. Its texts have `???` for an empty box, and `«…»` for a filled one.

mod html;
mod latex;

use super::figure::{Figure, Line};
use crate::base::text::OPEN;
use tfae_syntax::Dialect;

pub(crate) struct Paper {
    pub(crate) title: Option<String>,
    pub(crate) is_key: bool,
    pub(crate) dialect: Dialect,
    /// What stands before the first question.
    pub(crate) opening: Vec<Item>,
    pub(crate) questions: Vec<PaperQuestion>,
}

pub(crate) struct PaperQuestion {
    pub(crate) label: String,
    pub(crate) points: f64,
    pub(crate) dialect: Dialect,
    pub(crate) text: String,
    pub(crate) items: Vec<Item>,
    /// The most characters in a blank of one line, and the most lines in a blank, in the key.
    pub(crate) widest: usize,
    pub(crate) tallest: usize,
}

pub(crate) enum Item {
    Prose(String),
    /// The words of a question that is marked by hand, with its boxes.
    Essay(String),
    Rule {
        name: String,
        premises: Vec<String>,
        conclusion: String,
    },
    /// With each of its lines.
    Definition(Vec<String>),
    Answer(String),
    Counterexample(String),
    /// The root is first.
    Tree(Vec<PaperStep>),
}

pub(crate) struct PaperStep {
    pub(crate) text: String,
    pub(crate) rule: String,
    pub(crate) is_condition: bool,
    pub(crate) premises: Vec<usize>,
}

enum PaperPiece<'a> {
    Given(&'a str),
    Empty,
    Filled(&'a str),
}

fn pieces(text: &str) -> Vec<PaperPiece<'_>> {
    let mut all = Vec::new();
    for (index, part) in text.split(['«', '»']).enumerate() {
        if index % 2 == 1 {
            all.push(PaperPiece::Filled(part));
            continue;
        }
        for (index, given) in part.split(OPEN).enumerate() {
            all.extend((index > 0).then_some(PaperPiece::Empty));
            all.extend((!given.is_empty()).then_some(PaperPiece::Given(given)));
        }
    }
    all
}

fn points(number: f64) -> String {
    format!("{number} point{}", if number == 1.0 { "" } else { "s" })
}

impl Paper {
    fn heading(&self) -> String {
        let title = self.title.as_deref().unwrap_or("Exercises");
        if self.is_key { format!("{title} (key)") } else { title.into() }
    }

    /// Such as `TRFAE, 20 points`.
    fn subheading(&self) -> String {
        let total =
            (self.questions.iter().map(|it| it.points).sum::<f64>() * 100.0).round() / 100.0;
        let language = self.dialect.title().replace(" + paper", "");
        if self.questions.is_empty() { language } else { format!("{language}, {}", points(total)) }
    }

    /// Such as `(2 points, STFAE)`.
    fn details(&self, question: &PaperQuestion) -> String {
        let language = Some(question.dialect)
            .filter(|&it| it != self.dialect)
            .map(|it| format!(", {}", it.title().replace(" + paper", "")));
        format!("({}{})", points(question.points), language.unwrap_or_default())
    }
}

/// A side condition stands above its bar, and has none of its own.
fn tree_figure(steps: &[PaperStep]) -> Figure {
    let line = |step: &PaperStep| {
        let (conditions, premises): (Vec<usize>, Vec<usize>) =
            step.premises.iter().partition(|&&it| steps[it].is_condition);
        Line {
            subject: step.text.clone(),
            rule: step.rule.clone(),
            conditions_lead: step.premises.first().is_some_and(|&it| steps[it].is_condition),
            conditions: conditions.into_iter().map(|it| (steps[it].text.clone(), true)).collect(),
            premises,
            holds: true,
            ..Line::default()
        }
    };
    Figure { title: "", lines: steps.iter().map(line).collect(), legend: Vec::new() }
}

fn rule_figure(name: &str, premises: &[String], conclusion: &str) -> Figure {
    let conditions = premises.chunks(3).map(|row| (row.join("\t"), true)).collect();
    let line = Line {
        subject: conclusion.into(),
        rule: name.into(),
        conditions,
        holds: true,
        ..Line::default()
    };
    Figure { title: "", lines: vec![line], legend: Vec::new() }
}
