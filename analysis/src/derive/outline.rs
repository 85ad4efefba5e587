//! A tree that is built depth first, and keeps within a size by folding its deepest level.

use super::Step;

/// The most steps in a derivation.
const LIMIT: usize = 5_000;

struct Row<T> {
    step: T,
    depth: usize,
    is_folded: bool,
}

pub(crate) struct Outline<T> {
    rows: Vec<Row<T>>,
    /// The rows that have been opened and not closed, outermost first.
    open: Vec<usize>,
    /// Steps this deep are left out.
    cutoff: usize,
}

impl<T> Default for Outline<T> {
    fn default() -> Self {
        Outline::of_height(usize::MAX)
    }
}

impl<T> Outline<T> {
    pub(super) fn of_height(cutoff: usize) -> Self {
        Outline { rows: Vec::new(), open: Vec::new(), cutoff }
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.open.is_empty() && !self.rows.is_empty()
    }

    pub(crate) fn innermost(&self) -> Option<&T> {
        Some(&self.rows[*self.open.last()?].step)
    }

    pub(crate) fn innermost_mut(&mut self) -> Option<&mut T> {
        Some(&mut self.rows[*self.open.last()?].step)
    }

    /// Whether a step may be opened here. If not, the innermost one is marked as folded.
    pub(crate) fn admits(&mut self) -> bool {
        let admits = self.depth() < self.cutoff;
        if let (false, Some(&innermost)) = (admits, self.open.last()) {
            self.rows[innermost].is_folded = true;
        }
        admits
    }

    /// Adds a premise to the innermost step. It may be folded away at once, or later.
    pub(crate) fn open(&mut self, step: T) {
        self.rows.push(Row { step, depth: self.depth(), is_folded: false });
        self.open.push(self.rows.len() - 1);
        if self.rows.len() > LIMIT {
            self.fold_deepest();
        }
    }

    pub(crate) fn close(&mut self) {
        self.open.pop();
    }

    fn fold_deepest(&mut self) {
        let cutoff = self.rows.iter().map(|row| row.depth).max().unwrap_or(0);
        for index in 1..self.rows.len() {
            self.rows[index - 1].is_folded |= self.rows[index].depth == cutoff;
        }
        self.rows.retain(|row| row.depth < cutoff);
        self.cutoff = cutoff;
        self.open.truncate(cutoff);
        // At each depth, the open row is the last.
        for (index, row) in self.rows.iter().enumerate() {
            if let Some(open) = self.open.get_mut(row.depth) {
                *open = index;
            }
        }
    }

    /// Words each row, and links it to its premises.
    pub(super) fn into_steps(self, mut word: impl FnMut(T) -> Step) -> Vec<Step> {
        let (mut steps, mut path): (Vec<Step>, Vec<usize>) = (Vec::new(), Vec::new());
        for (index, row) in self.rows.into_iter().enumerate() {
            path.truncate(row.depth);
            if let Some(&parent) = path.last() {
                steps[parent].premises.push(index);
            }
            path.push(index);
            steps.push(Step { is_folded: row.is_folded, ..word(row.step) });
        }
        steps
    }
}
