//! Derivation trees: typing ones read from the Model, and evaluation ones from a traced run.

mod context;
mod evaluation;
mod html;
mod json;
mod latex;
mod outline;
mod parts;
mod plain;
#[cfg(test)]
mod tests;
mod typing;

pub(crate) use context::{ContextId, Contexts};
pub(crate) use outline::Outline;

use crate::eval::Budget;
use crate::hir::Expr;
use crate::model::ExprRef;
use crate::program::Program;
use crate::text::{HINT, shorten};
use tfae_syntax::TextRange;

/// How many characters of an expression a step shows.
const EXPRESSION: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationKind {
    Typing,
    Evaluation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationFormat {
    /// Premises above bars if the tree fits `width` columns, and otherwise an indented tree.
    Text {
        width: usize,
    },
    Latex,
    /// A tree of more than `width` columns is split into named parts.
    Html {
        width: usize,
    },
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoDerivation {
    NoExpression,
    /// Only a correct program is run.
    Rejected,
    NeverEvaluated,
    Cancelled,
}

impl std::fmt::Display for NoDerivation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            NoDerivation::NoExpression => "there is no expression at that place",
            NoDerivation::Rejected => "the program has errors, so it cannot be run",
            NoDerivation::NeverEvaluated => "the run never gets to that expression",
            NoDerivation::Cancelled => "the run was cancelled",
        })
    }
}

#[derive(Debug)]
pub struct Derivation {
    kind: DerivationKind,
    /// The root is first, and a step comes before its premises.
    pub steps: Vec<Step>,
    /// The name of each long context, and what it stands for.
    pub legend: Vec<(String, String)>,
}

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

pub(crate) fn derive(
    program: &Program,
    kind: DerivationKind,
    at: Option<TextRange>,
    budget: Budget,
) -> Result<Derivation, NoDerivation> {
    let root = match at {
        Some(range) => program
            .expr_around(range)
            .map(|(item, expr)| item.place(expr))
            .ok_or(NoDerivation::NoExpression)?,
        None => program.item(0).place(program.item(0).body.root),
    };
    let root = first_step(program, root);
    match kind {
        DerivationKind::Typing => Ok(typing::derivation(program, root)),
        DerivationKind::Evaluation => evaluation::derivation(program, at.map(|_| root), budget),
    }
}

/// The one step that types `place`, drawn with its premises over a bar.
pub(crate) fn step_diagram(program: &Program, place: ExprRef) -> String {
    plain::single_step(&typing::single_step(program, first_step(program, place)))
}

/// Where the derivation of `place` begins: groups and runs make no step of their own.
fn first_step(program: &Program, place: ExprRef) -> ExprRef {
    let item = program.item(place.item);
    let mut expr = place.expr;
    loop {
        expr = match item.expr(expr) {
            Expr::Group(inner) => *inner,
            Expr::Sequence(parts) => parts[0],
            _ => return item.place(expr),
        }
    }
}

/// A step for `place`, with its text and range filled in.
fn blank_step(program: &Program, place: ExprRef) -> Step {
    let range = program.item(place.item).extent(place.expr);
    Step { expression: program.excerpt(range, EXPRESSION), range, ..Step::default() }
}

impl Derivation {
    pub fn render(&self, format: DerivationFormat) -> String {
        match format {
            DerivationFormat::Text { width } => plain::render(self, width),
            DerivationFormat::Latex => latex::render(self),
            DerivationFormat::Html { width } => html::render(self, width),
            DerivationFormat::Json => json::render(self),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.steps.iter().any(|step| step.error.is_some())
    }

    /// What stands between an expression and its result.
    fn relation(&self) -> &'static str {
        match self.kind {
            DerivationKind::Typing => ":",
            DerivationKind::Evaluation => "⇒",
        }
    }

    fn judgement(&self, step: &Step) -> String {
        format!(
            "{} ⊢ {} {} {}",
            step.context,
            step.expression,
            self.relation(),
            step.short_result()
        )
    }

    /// What to say under the tree about its derived rules, once each.
    fn expansions(&self) -> Vec<(&str, &'static str)> {
        let mut all: Vec<_> = self
            .steps
            .iter()
            .filter_map(|step| Some((step.rule.as_str(), step.expansion?)))
            .collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl Step {
    fn short_result(&self) -> String {
        shorten(&self.result, HINT)
    }

    /// The rule, with `*` if it is derived and `✗` if it fails.
    fn label(&self) -> String {
        let derived = if self.expansion.is_some() { "*" } else { "" };
        let failed = if self.error.is_some() { " ✗" } else { "" };
        format!("{}{derived}{failed}", self.rule).trim().into()
    }

    /// The conditions, and the mark for folded premises.
    fn side_conditions(&self) -> impl Iterator<Item = &str> {
        self.conditions.iter().map(String::as_str).chain(self.is_folded.then_some("⋮"))
    }
}

fn subscript(number: usize) -> String {
    let digit = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}
