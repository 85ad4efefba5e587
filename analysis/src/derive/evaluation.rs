//! Evaluation derivations, from a traced run.

use super::{Derivation, DerivationKind, NoDerivation, Step};
use crate::derive::blank_step;
use crate::eval::{Budget, Outcome, Stop, Trace, TracedStep, trace};
use crate::hir::Expr;
use crate::judgement::Rule;
use crate::model::ExprRef;
use crate::program::Program;

pub(super) fn derivation(
    program: &Program,
    root: Option<ExprRef>,
    budget: Budget,
) -> Result<Derivation, NoDerivation> {
    if !program.is_correct() {
        return Err(NoDerivation::Rejected);
    }
    let (Trace { outline, mut contexts }, stop) = trace(program, root, budget);
    let error = match stop {
        Some(Stop::Failed(diagnostic)) => Some(diagnostic.headline),
        Some(_) => return Err(NoDerivation::Cancelled),
        None => None,
    };
    let (mut count, mut innermost_unfinished) = (0, None);
    let mut steps = outline.into_steps(|traced: TracedStep| {
        let item = program.item(traced.place.item);
        let expr = item.expr(traced.place.expr);
        let rule = Rule::of(expr, program.dialect()).filter(|_| !matches!(expr, Expr::Exit));
        let (context, step) =
            (contexts.spell(traced.context, 'σ'), blank_step(program, traced.place));
        let conditions = match expr {
            Expr::Name(name)
                if item.meaning(*name).is_some_and(|def| program.def(def).origin.is_some()) =>
            {
                vec![format!("{} ∈ Domain({context})", step.expression)]
            }
            _ => Vec::new(),
        };
        let result = match traced.outcome {
            Outcome::Value(value) => value,
            Outcome::Thrown(message) => format!("throw {message}"),
            Outcome::Unfinished => {
                innermost_unfinished = Some(count);
                "?".into()
            }
        };
        count += 1;
        let name = traced.rule.or(rule.map(|rule| rule.name)).unwrap_or_default();
        Step {
            rule: name.into(),
            expansion: rule.and_then(|rule| rule.expansion),
            context,
            conditions,
            result,
            ..step
        }
    });
    if steps.is_empty() {
        return Err(NoDerivation::NeverEvaluated);
    }
    for index in 0..steps.len() {
        if let ("Div" | "Mod", &[_, divisor]) =
            (steps[index].rule.as_str(), &steps[index].premises[..])
        {
            let condition = format!("{} ≠ 0", steps[divisor].short_result());
            steps[index].conditions.push(condition);
        }
    }
    if let Some(failing) = innermost_unfinished {
        steps[failing].error = error;
    }
    Ok(Derivation { kind: DerivationKind::Evaluation, steps, legend: contexts.legend })
}
