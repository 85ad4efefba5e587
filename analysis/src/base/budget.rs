//! Bounds on a piece of work.

use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy)]
pub struct Budget<'a> {
    /// A step is about one instruction, or one word of arithmetic or text.
    pub steps: u64,
    /// In bytes. Collecting garbage takes as much again for a moment.
    pub memory: usize,
    pub cancelled: Option<&'a AtomicBool>,
}

impl Budget<'_> {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// For a run from the command line.
    pub const FULL: Budget<'static> =
        Budget { steps: u64::MAX, memory: 400 << 20, cancelled: None };
    /// For a run that the user asks for in the editor.
    pub const ON_REQUEST: Budget<'static> =
        Budget { steps: 1_000_000_000, memory: 256 << 20, cancelled: None };
    /// For the run behind an evaluation derivation, whose steps are slower.
    pub const TRACED: Budget<'static> = Budget { steps: 200_000_000, ..Budget::FULL };
    /// For each test of a Scala suite, in the editor.
    pub const TEST: Budget<'static> =
        Budget { steps: 50_000_000, memory: 128 << 20, cancelled: None };
    /// For the run after each edit.
    pub const LIVE: Budget<'static> =
        Budget { steps: 5_000_000, memory: 32 << 20, cancelled: None };
}
