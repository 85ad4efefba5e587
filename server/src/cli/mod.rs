//! The command line.

mod arguments;
mod class;
mod commands;
mod derive;
mod excerpts;
mod inputs;
mod output;
mod practice;
mod progress;
mod report;
mod rules;
mod sheet;
mod suites;

use arguments::{Arguments, Command};
use clap::Parser;
use std::io::{self, Write};
use std::process::ExitCode;

/// From best to worst, for commands that take several files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Fine = 0,
    Rejected = 1,
    Unusable = 2,
    RunFailed = 3,
}

/// The worst that has happened so far. It outlives a command that a closed pipe cuts short.
#[derive(Default)]
struct Outcome(Status);

impl Outcome {
    fn note(&mut self, status: Status) {
        self.0 = self.0.max(status);
    }

    /// Says in one line why `subject` cannot be used.
    fn refuse(&mut self, subject: &str, reason: &str) {
        self.note(Status::Unusable);
        _ = writeln!(io::stderr(), "tfae: {}: {reason}", report::printable(subject));
    }
}

pub(crate) fn main() -> ExitCode {
    let mut outcome = Outcome::default();
    let written = match Arguments::parse().command {
        Command::Lsp { .. } => return crate::lsp::serve(),
        Command::Check(check) => commands::check(&check, &mut outcome),
        Command::Run(run) => commands::run(&run, &mut outcome),
        Command::Fmt(format) => commands::format(&format, &mut outcome),
        Command::Derive(derive) => derive::derive(&derive, &mut outcome),
        Command::Practice(request) => practice::practice(&request, &mut outcome),
        Command::Rules(rules) => rules::print(&rules, &mut outcome),
        Command::Counterexample(search) => rules::counterexample(&search, &mut outcome),
        Command::Tests(tests) => suites::tests(&tests, &mut outcome),
        Command::Sheet(handout) => sheet::sheet(&handout, &mut outcome),
        Command::Mark(marking) => class::mark(&marking, &mut outcome),
        Command::Explain { code } => commands::explain(code.as_deref(), &mut outcome),
    };
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        outcome.refuse("cannot write the output", &crate::files::reason(&error));
    }
    ExitCode::from(outcome.0 as u8)
}
