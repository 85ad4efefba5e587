//! The shape of the trees: a step's premises are the lines that are indented under it.

use super::infer;
use crate::base::report::{Code, Diagnostic};
use crate::rules::{Flaw, Need};
use crate::terms::Part;
use crate::worksheet::WrittenStep;
use crate::worksheet::kernel::Kernel;

/// How many other indentations are tried in one worksheet. Each try links all its steps again.
const TRIES: usize = 12;

pub(crate) fn link(steps: &mut [WrittenStep]) {
    let mut open: Vec<usize> = Vec::new();
    for index in 0..steps.len() {
        while open.pop_if(|outer| steps[*outer].indent >= steps[index].indent).is_some() {}
        steps[index].parent = open.last().copied();
        steps[index].premises.clear();
        if let Some(&parent) = open.last() {
            steps[parent].premises.push(index);
        }
        open.push(index);
    }
    for index in (0..steps.len()).rev() {
        steps[index].end = steps[index].premises.last().map_or(index + 1, |&last| steps[last].end);
    }
}

/// A line that is indented too far is a premise too many in one step, and missing from another.
/// This moves each such line to where it belongs, and gives one error for it.
pub(super) fn mend(kernel: &mut Kernel, steps: &mut [WrittenStep]) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut tries = 0;
    for index in 0..steps.len() {
        let Some(Flaw { premise: Some(extra), need: Need::NoSuchPremise, .. }) =
            steps[index].verdict.flaw
        else {
            continue;
        };
        let line = steps[index].premises[extra];
        let mut level = index;
        while let Some(below) = steps[level].parent.filter(|_| tries < TRIES) {
            let lacks_premise = matches!(
                steps[below].verdict.flaw,
                Some(Flaw { part: Part::Whole, need: Need::Premise(_), .. })
            );
            tries += usize::from(lacks_premise);
            if lacks_premise && is_better_at(kernel, steps, line, steps[level].indent) {
                let headline = "this line is indented too far, so it is read as a premise of the line above it";
                let error = Diagnostic::new(Code::WrongStep, steps[line].places.whole, headline);
                errors
                    .push(error.related(steps[below].places.whole, "it is a premise of this step"));
                steps[line].error = Some(headline.into());
                break;
            }
            level = below;
        }
    }
    errors
}

/// Gives `line` this `indent` if that leaves at least two flaws fewer.
fn is_better_at(
    kernel: &mut Kernel,
    steps: &mut [WrittenStep],
    line: usize,
    indent: usize,
) -> bool {
    let before = Vec::from_iter(steps.iter().map(|it| it.premises.clone()));
    let written = std::mem::replace(&mut steps[line].indent, indent);
    link(steps);
    let changed = (0..steps.len()).filter(|&it| steps[it].premises != before[it] || it == line);
    let verdicts = Vec::from_iter(changed.map(|it| (it, infer(kernel, steps, it))));
    let old = verdicts.iter().filter(|it| steps[it.0].verdict.flaw.is_some()).count();
    let is_better = verdicts.iter().filter(|it| it.1.0.flaw.is_some()).count() + 2 <= old;
    if is_better {
        for (index, judged) in verdicts {
            (steps[index].verdict, steps[index].inference) = judged;
        }
    } else {
        steps[line].indent = written;
        link(steps);
        steps.iter_mut().zip(before).for_each(|(step, premises)| step.premises = premises);
    }
    is_better
}
