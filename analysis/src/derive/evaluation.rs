//! Evaluation trees, as the plain interpreter records them.

use super::NoDerivation;
use crate::eval::{self, Budget, Failure, Interpreter, Stop};
use crate::judgement::{Context, Judgement, Outcome, Tree};
use crate::model::ExprRef;
use crate::program::{Program, Terms};
use tfae_syntax::TextRange;

/// The tree of the first evaluation of `root`, when the program runs in `env`.
pub(crate) fn evaluation(
    program: &Program,
    env: &Context,
    root: ExprRef,
    budget: Budget,
) -> Result<Tree, NoDerivation> {
    let terms = Terms::of(program);
    let interpreter = Interpreter::new(program.dialect(), budget);
    let (mut tree, failure) = interpreter.derive(env, &terms.root, terms.get(root));
    let is_whole = root == super::last_step(program) && env.is_empty();
    let stop = match failure {
        None => None,
        // The machine goes deeper, and can still say what the whole program gives.
        Some(Failure::InterpreterTooDeep) if is_whole && program.is_correct() => {
            eval::printed_value(program, budget).map(|value| conclude(&mut tree, value)).err()
        }
        Some(failure) => Some(failure.explain(TextRange::default(), budget)),
    };
    let is_unfinished = |node: &&mut crate::judgement::Node| !node.holds && node.is_step();
    match (stop, tree.iter_mut().rfind(is_unfinished)) {
        (Some(Stop::Failed(error)), Some(innermost)) => innermost.error = Some(error.headline),
        (Some(Stop::Failed(_)) | None, _) => {}
        (Some(_), _) => return Err(NoDerivation::Cancelled),
    }
    if tree.is_empty() { Err(NoDerivation::NeverEvaluated) } else { Ok(tree) }
}

/// Gives the root its `value`. The other unfinished steps have values too, which are not known.
fn conclude(tree: &mut Tree, value: String) {
    let mut value = Some(value);
    for node in tree.iter_mut().filter(|node| !node.holds) {
        if let Judgement::Evaluation(_, _, outcome) = &mut node.judgement {
            *outcome = Outcome::Printed(value.take().unwrap_or_else(|| "…".into()));
            node.holds = true;
        }
    }
}
