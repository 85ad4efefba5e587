//! One evaluator for all languages: a checked program is compiled to instructions over numbered
//! slots, and run on a stack and heap of its own, so that it can be counted, stopped and traced.

mod bytecode;
mod compile;
mod failure;
mod heap;
mod machine;
mod primitives;
mod show;
mod trace;

pub(crate) use trace::{Outcome, Trace, TracedStep};

use crate::model::DefId;
use crate::program::Program;
use crate::report::Diagnostic;
use crate::text::{HINT, RESULT};
use machine::Machine;
use std::io;
use std::sync::atomic::AtomicBool;

#[derive(Clone, Copy)]
pub struct Budget<'a> {
    /// A step is about one instruction, or one word of arithmetic or text.
    pub steps: u64,
    /// In bytes. Collecting garbage takes as much again for a moment.
    pub memory: usize,
    pub cancelled: Option<&'a AtomicBool>,
}

impl Budget<'_> {
    /// For a run from the command line.
    pub const FULL: Budget<'static> =
        Budget { steps: u64::MAX, memory: 400 << 20, cancelled: None };
    /// For a run that the user asks for in the editor.
    pub const ON_REQUEST: Budget<'static> =
        Budget { steps: 1_000_000_000, memory: 256 << 20, cancelled: None };
    /// For the run behind an evaluation derivation, whose steps are slower.
    pub const TRACED: Budget<'static> = Budget { steps: 200_000_000, ..Budget::FULL };
    /// For the run after each edit.
    pub const LIVE: Budget<'static> =
        Budget { steps: 5_000_000, memory: 32 << 20, cancelled: None };
}

/// What a Flang program sees of the world.
pub struct Console<'a> {
    pub arguments: &'a [String],
    pub output: &'a mut dyn io::Write,
}

/// Why a run gave no result.
#[derive(Debug)]
pub enum Stop {
    /// The program has errors, and was not run.
    Rejected,
    Failed(Box<Diagnostic>),
    Cancelled,
    OutputFailed(io::Error),
}

/// What a run got through, with values short enough for a hint.
pub(crate) struct Preview {
    pub(crate) bindings: Vec<(DefId, String)>,
    pub(crate) result: Result<String, Stop>,
}

pub(crate) fn run(program: &Program, budget: Budget, console: Console) -> Result<String, Stop> {
    let ty = program.result_type().ok_or(Stop::Rejected)?;
    let bytecode = compile::compile(program, false);
    let mut machine = Machine::new(&bytecode, budget, console, None);
    let value = machine.run().map_err(|failure| machine.explain(failure))?;
    Ok(format!("{}: {ty}", machine.show(value, RESULT)))
}

/// Runs a correct program for its live values. What it prints is dropped.
pub(crate) fn preview(program: &Program, budget: Budget) -> Preview {
    let bytecode = compile::compile(program, false);
    let console = Console { arguments: &[], output: &mut io::sink() };
    let mut machine = Machine::new(&bytecode, budget, console, None);
    let result = machine.run().map(|value| machine.show(value, HINT));
    let result = result.map_err(|failure| machine.explain(failure));
    let bindings =
        machine.finished_globals().map(|(def, value)| (def, machine.show(value, HINT))).collect();
    Preview { bindings, result }
}

/// Runs a correct program, recording the first evaluation of `root`, or all of it.
pub(crate) fn trace(
    program: &Program,
    root: Option<crate::model::ExprRef>,
    budget: Budget,
) -> (Trace, Option<Stop>) {
    let bytecode = compile::compile(program, true);
    let console = Console { arguments: &[], output: &mut io::sink() };
    let mut machine = Machine::new(&bytecode, budget, console, Some(trace::Tracer::new(root)));
    let stop = machine.run().err().map(|failure| machine.explain(failure));
    (machine.tracer.map(trace::Tracer::finish).unwrap_or_default(), stop)
}
