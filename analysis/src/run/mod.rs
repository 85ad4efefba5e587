//! Two evaluators, each of which tests the other.
//!
//! `interpreter` follows the rules as they are written. It draws evaluation trees, and runs programs
//! that do not check. The rest is a register machine, which runs checked programs fast, on a stack
//! and heap of its own.

mod bytecode;
pub(crate) mod capture;
mod compile;
mod ending;
mod failure;
mod heap;
mod interpreter;
mod machine;
mod numbers;
mod primitives;
mod show;

pub(crate) use ending::Ending;
pub(crate) use failure::Failure;
pub(crate) use interpreter::Interpreter;

use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::base::text::{HINT, RESULT};
use crate::program::model::DefId;
use crate::program::{Program, Terms};
use crate::terms::Context;
use machine::Machine;
use std::io;
use std::sync::atomic::AtomicU64;
use tfae_syntax::Convention;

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

/// `progress` is kept at about the number of steps so far.
pub(crate) fn run(
    program: &Program,
    budget: Budget,
    console: Console,
    progress: Option<&AtomicU64>,
) -> Result<String, Stop> {
    let ty = program.result_type().ok_or(Stop::Rejected)?;
    Ok(format!("{}: {ty}", value_on(console, program, budget, progress)?))
}

/// Whether the evaluation rules alone can be tried on a program that does not check.
pub(crate) fn can_run_unchecked(program: &Program) -> bool {
    // Flang's rules lean on types: a constructor is told from its namesake by where it was checked.
    program.dialect_error.is_none()
        && !program.parse.has_errors()
        && !program.dialect().follows(Convention::GenerativeTypes)
}

pub(crate) fn run_unchecked(
    program: &Program,
    budget: Budget,
    console: Console,
    progress: Option<&AtomicU64>,
) -> Result<String, Stop> {
    if program.is_correct() || !can_run_unchecked(program) {
        return run(program, budget, console, progress);
    }
    let mut interpreter = Interpreter::new(program.dialect(), budget);
    interpreter.progress = progress;
    let value = interpreter.run(&Context::default(), &Terms::of(program).root);
    let value = value.map_err(|(failure, range)| failure.explain(range, budget))?;
    Ok(format!("{}: no type", value.printed(program.dialect(), RESULT)))
}

/// The value of a correct program. What it prints is dropped.
pub(crate) fn printed_value(program: &Program, budget: Budget) -> Result<String, Stop> {
    value_on(Console { arguments: &[], output: &mut io::sink() }, program, budget, None)
}

fn value_on(
    console: Console,
    program: &Program,
    budget: Budget,
    progress: Option<&AtomicU64>,
) -> Result<String, Stop> {
    let bytecode = compile::compile(program, budget).ok_or(Stop::Cancelled)?;
    let mut machine = Machine::new(&bytecode, budget, console);
    machine.progress = progress;
    let value = machine.run().map_err(|failure| machine.explain(failure))?;
    Ok(machine.show(value, RESULT))
}

/// Runs a correct program for its live values. What it prints is dropped.
pub(crate) fn preview(program: &Program, budget: Budget) -> Option<Preview> {
    let bytecode = compile::compile(program, budget)?;
    let console = Console { arguments: &[], output: &mut io::sink() };
    let mut machine = Machine::new(&bytecode, budget, console);
    let result = machine.run().map(|value| machine.show(value, HINT));
    let result = result.map_err(|failure| machine.explain(failure));
    let bindings =
        machine.finished_globals().map(|(def, value)| (def, machine.show(value, HINT))).collect();
    Some(Preview { bindings, result })
}
