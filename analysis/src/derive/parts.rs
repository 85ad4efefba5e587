//! Splits a tree that is too wide or tall for a page into named parts, as one does by hand.

use super::{Derivation, Step, subscript};
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
pub(super) const GAP: usize = 3;
/// The columns that a reference to a part takes.
const REFERENCE: usize = 4;

pub(super) struct Parts {
    /// The step at the root of each part. The first is the whole derivation's.
    pub(super) roots: Vec<usize>,
    /// The columns that each step takes, drawn with bars, without the parts split from it.
    pub(super) widths: Vec<usize>,
}

impl Parts {
    pub(super) fn new(derivation: &Derivation, max_width: usize, max_height: usize) -> Parts {
        let count = derivation.steps.len();
        let (mut widths, mut heights, mut roots) = (vec![0; count], vec![0; count], vec![0]);
        for (index, step) in derivation.steps.iter().enumerate().rev() {
            let label = step.label().width() + 1;
            let conclusion = derivation.judgement(step).width() + 2 * usize::from(step.is_blamed);
            let mut row = step.premises.iter().map(|&it| widths[it] + GAP).sum::<usize>()
                + conditions_width(step);
            let mut widest_first = step.premises.clone();
            widest_first.sort_by_key(|&premise| std::cmp::Reverse(widths[premise]));
            for premise in widest_first {
                if row.saturating_sub(GAP) > conclusion.max(max_width.saturating_sub(label))
                    || heights[premise] >= max_height
                {
                    row = row + REFERENCE - widths[premise];
                    roots.push(premise);
                } else {
                    heights[index] = heights[index].max(heights[premise] + 1);
                }
            }
            widths[index] = row.saturating_sub(GAP).max(conclusion) + label;
        }
        roots.sort_unstable();
        Parts { roots, widths }
    }

    /// The number of the part that `step` is the root of, if it is split from its conclusion.
    pub(super) fn number(&self, step: usize) -> Option<usize> {
        self.roots.binary_search(&step).ok().filter(|&number| number > 0)
    }

    pub(super) fn name(number: usize) -> String {
        format!("D{}", subscript(number))
    }
}

/// A step's conditions are stacked in one column.
fn conditions_width(step: &Step) -> usize {
    step.side_conditions().map(|condition| condition.width() + GAP).max().unwrap_or(0)
}
