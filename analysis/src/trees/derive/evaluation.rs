//! Evaluation trees, as the plain interpreter records them.

use super::NoDerivation;
use crate::base::Budget;
use crate::base::report::Code;
use crate::program::model::ExprRef;
use crate::program::{Program, Terms};
use crate::run::{self, Failure, Interpreter, Stop};
use crate::terms::{Branch, Context, Definitions, Judgement, Outcome, Term, Tree, TreeWindow};
use std::borrow::Cow;
use tfae_syntax::{Dialect, TextRange};

/// How many levels towards a window's focus one run records. Each takes room on the stack.
const CLIMB: usize = 64;

/// The tree of the first evaluation of `root`.
pub(crate) fn evaluation(
    program: &Program,
    root: ExprRef,
    budget: Budget,
) -> Result<Tree, NoDerivation> {
    first_evaluation(program, &Terms::of(program), root, None, budget)
}

/// What `window` has of that tree. No other step is recorded, so the run may be long.
pub(crate) fn evaluation_within(
    program: &Program,
    root: ExprRef,
    window: &TreeWindow,
    budget: Budget,
) -> Result<Branch, NoDerivation> {
    let terms = Terms::of(program);
    let mut branch = Branch::default();
    let mut window = window.clone();
    loop {
        let way = &window.focus[..window.focus.len().min(CLIMB)];
        let is_last = window.focus.len() <= CLIMB;
        let wanted = Some(if is_last { window.clone() } else { TreeWindow::at(way) });
        let tree = match branch.tree.first().and_then(|it| it.judgement.parts()) {
            None => first_evaluation(program, &terms, root, wanted, budget)?,
            Some((_, env, term, _)) => {
                let mut interpreter = Interpreter::new(program.dialect(), budget);
                interpreter.window = wanted;
                derived(interpreter, env, term, budget)?
            }
        };
        if !branch.climb(tree, way) || is_last {
            return Ok(branch);
        }
        window = window.above(CLIMB);
    }
}

fn first_evaluation(
    program: &Program,
    terms: &Terms,
    root: ExprRef,
    window: Option<TreeWindow>,
    budget: Budget,
) -> Result<Tree, NoDerivation> {
    let mut interpreter = Interpreter::new(program.dialect(), budget);
    let is_for_viewer = window.is_some();
    interpreter.window = window;
    let (mut tree, failure) = interpreter.derive(&Context::default(), &terms.root, terms.get(root));
    let stop = match failure {
        // The machine goes deeper, and can still say what the whole program gives.
        Some(Failure::InterpreterTooDeep | Failure::TreeTooLarge)
            if root == super::last_step(program) && program.is_correct() =>
        {
            run::printed_value(program, budget).map(|value| conclude(&mut tree, value)).err()
        }
        failure => failure.map(|failure| failure.explain(TextRange::default(), budget)),
    };
    match (stop, tree.first_mut()) {
        // No step is at fault if a run goes on and on, so a viewer stays at the root.
        (Some(Stop::Failed(error)), Some(root))
            if is_for_viewer && error.code == Code::OverBudget =>
        {
            root.error = Some(format!("the run did not end: {}", error.headline));
            Ok(tree)
        }
        (stop, _) => ended(tree, stop),
    }
}

/// The tree of `term` in an environment that is given.
pub(crate) fn evaluation_in(
    dialect: Dialect,
    definitions: &Definitions,
    env: &Context,
    term: &Term,
    budget: Budget,
) -> Result<Tree, NoDerivation> {
    let mut interpreter = Interpreter::new(dialect, budget);
    interpreter.definitions = Cow::Borrowed(definitions);
    derived(interpreter, env, term, budget)
}

fn derived(
    mut interpreter: Interpreter,
    env: &Context,
    term: &Term,
    budget: Budget,
) -> Result<Tree, NoDerivation> {
    let (tree, failure) = interpreter.derive(env, term, term);
    ended(tree, failure.map(|failure| failure.explain(TextRange::default(), budget)))
}

/// Marks the step at which the run stopped.
fn ended(mut tree: Tree, stop: Option<Stop>) -> Result<Tree, NoDerivation> {
    match (stop, tree.iter_mut().rfind(|node| !node.holds && node.is_step())) {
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
