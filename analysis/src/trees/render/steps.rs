//! A tree as data for programs: one step for each expression.

use super::Setting;
use super::figure::{Figure, Line};
use super::names::Style;
use crate::terms::Tree;
use tfae_syntax::TextRange;

/// How many steps of one subtyping tree are listed among the conditions.
const LISTED: usize = 6;

#[derive(Debug, Default)]
pub struct Step {
    pub rule: String,
    /// What the form expands to, if the rule is derived.
    pub expansion: Option<&'static str>,
    pub context: String,
    pub expression: String,
    /// A type or a value.
    pub result: String,
    /// The premises that are not about a subexpression.
    pub conditions: Vec<String>,
    /// Indexes of steps.
    pub premises: Vec<usize>,
    /// Why the rule does not apply.
    pub error: Option<String>,
    /// Whether this is the premise that the step below cannot accept.
    pub is_blamed: bool,
    /// Whether its premises were left out for their number.
    pub is_folded: bool,
    pub range: TextRange,
}

impl Figure {
    /// For each line, its place among the steps. Subtyping under an expression's step has none.
    pub(super) fn step_numbers(&self) -> Vec<Option<usize>> {
        let is_about_types = self.lines[0].range.is_none();
        let mut numbers = 0..;
        let number = |line: &Line| {
            if is_about_types || line.range.is_some() { numbers.next() } else { None }
        };
        self.lines.iter().map(number).collect()
    }

    fn list_subtyping(&self, line: &Line, listed: &mut Vec<String>) {
        if listed.len() < LISTED {
            let verdict = if line.holds { &line.rule } else { "fails" };
            listed.push(format!("{} <: {} ({verdict})", line.subject, line.result));
            line.premises
                .iter()
                .for_each(|&premise| self.list_subtyping(&self.lines[premise], listed));
        }
    }
}

/// The steps, and the legend of their contexts.
pub(super) fn steps(tree: &Tree, setting: &Setting) -> (Vec<Step>, Vec<(String, String)>) {
    let figure = Figure::new(tree, setting, Style::Data);
    let numbers = figure.step_numbers();
    let step = |line: &Line| {
        let verdict = |(text, holds): &(String, bool)| {
            format!("{text}{}", if *holds { "" } else { " (fails)" })
        };
        let mut conditions: Vec<String> = line.conditions.iter().map(verdict).collect();
        for &premise in line.premises.iter().filter(|&&premise| numbers[premise].is_none()) {
            let mut listed = Vec::new();
            figure.list_subtyping(&figure.lines[premise], &mut listed);
            conditions.extend(listed);
        }
        Step {
            rule: line.rule.clone(),
            expansion: line.expansion,
            context: line.context.clone(),
            expression: line.subject.clone(),
            result: line.result.clone(),
            conditions,
            premises: line.premises.iter().filter_map(|&premise| numbers[premise]).collect(),
            error: line.error.clone(),
            is_blamed: line.is_blamed,
            is_folded: line.is_folded,
            range: line.range.unwrap_or_default(),
        }
    };
    let steps = figure
        .lines
        .iter()
        .zip(&numbers)
        .filter(|it| it.1.is_some())
        .map(|it| step(it.0))
        .collect();
    (steps, figure.legend)
}
