//! Puts the steps together into whole derivations, with each part that is written apart in its place.

use crate::base::report::{Code, Diagnostic};
use crate::base::{Budget, with_stack};
use crate::rules::{Engine, Verdict};
use crate::terms::Judgement;
use crate::worksheet::WrittenStep;
use crate::worksheet::kernel::Kernel;

/// The steps for comparing judgements with roots. Where they run out, a step keeps its error.
const STEPS_TO_FIND: u64 = 1_000_000;

/// A step that lacks its premises stands for another tree with that root, if there is one.
pub(super) fn find_trees_written_apart(engine: &mut Engine, steps: &mut [WrittenStep]) {
    let mut engine = Engine::new(
        engine.book,
        engine.definitions,
        Budget { steps: STEPS_TO_FIND, ..engine.budget() },
    );
    let roots = Vec::from_iter(
        (0..steps.len()).filter(|&it| steps[it].parent.is_none() && !steps[it].premises.is_empty()),
    );
    for index in 0..steps.len() {
        let step = &steps[index];
        if step.parent.is_none()
            || !step.premises.is_empty()
            || step.verdict.flaw.is_none()
            || step.inference.is_some()
        {
            continue;
        }
        let is_its_tree = |&root: &usize| {
            !(root..steps[root].end).contains(&index)
                && engine.same_judgement(&steps[root].judgement, &step.judgement)
        };
        let found = roots.iter().copied().find(is_its_tree);
        if engine.is_exhausted() {
            return;
        } else if found.is_some() {
            steps[index].stands_for = found;
            steps[index].verdict = Verdict::default();
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    NotBegun,
    Begun,
    Done,
}

struct Prover<'p, 'k> {
    kernel: &'p mut Kernel<'k>,
    steps: &'p mut [WrittenStep],
    progress: Vec<Progress>,
    /// The steps on the way here that stand for another tree.
    references: Vec<usize>,
    errors: Vec<Diagnostic>,
}

/// Gives each step its theorem, if it has one. Returns an error for each part that stands on itself.
pub(super) fn prove(kernel: &mut Kernel, steps: &mut [WrittenStep]) -> Vec<Diagnostic> {
    let progress = vec![Progress::NotBegun; steps.len()];
    let mut prover = Prover { kernel, steps, progress, references: Vec::new(), errors: Vec::new() };
    (0..prover.steps.len()).for_each(|index| prover.visit(index));
    prover.errors
}

impl Prover<'_, '_> {
    fn visit(&mut self, index: usize) {
        match self.progress[index] {
            Progress::Done => return,
            Progress::Begun => return self.break_circle(),
            Progress::NotBegun => self.progress[index] = Progress::Begun,
        }
        if !self.steps[index].premises.is_empty() {
            self.steps[index].stands_for = None;
        }
        for premise in self.steps[index].premises.clone() {
            with_stack(|| self.visit(premise));
        }
        if let Some(root) = self.steps[index].stands_for {
            self.references.push(index);
            with_stack(|| self.visit(root));
            self.references.pop();
        }
        let step = &self.steps[index];
        self.steps[index].theorem = match step.stands_for {
            Some(root) => self.steps[root]
                .theorem
                .as_ref()
                .and_then(|it| self.kernel.restate(it, &step.judgement)),
            None => step.inference.as_ref().and_then(|inference| {
                let proved = step.premises.iter().map(|&it| self.steps[it].theorem.as_ref());
                inference.discharged(&proved.collect::<Option<Vec<_>>>()?)
            }),
        };
        self.progress[index] = Progress::Done;
    }

    fn break_circle(&mut self) {
        let Some(step) = self.references.last().map(|&it| &mut self.steps[it]) else { return };
        if step.stands_for.take().is_some() {
            let headline = "this part stands on itself, so it has no whole derivation";
            step.judgement = Judgement::Open.into();
            step.error = Some(headline.into());
            self.errors.push(Diagnostic::new(Code::WrongStep, step.places.whole, headline));
        }
    }
}
