//! What each command does.

use super::arguments::{Check, Format, ReportFormat, Run};
use super::report::{Reporter, printable};
use super::{Outcome, Status, progress};
use crate::files;
use std::io::{self, BufWriter, IsTerminal, Write};
use tfae_analysis::{Budget, Code, Console, Diagnostic, Document, DocumentKind, Severity, Stop};
use tfae_analysis::{Opening, RunOptions};

pub(super) fn check(check: &Check, outcome: &mut Outcome) -> io::Result<()> {
    let mut reporter = Reporter::new(io::stdout(), check.format);
    let walk = check.inputs.for_each(outcome, check.all, |input, outcome| {
        let mut opening = Opening::default();
        opening.marking = check.marking.unwrap_or_default();
        let document = Document::open(input.source.lines.clone(), input.source.kind, opening);
        if document.kind() == DocumentKind::Scala(None) && document.reports().is_empty() {
            let example = format!("`{}/TFAE.scala` or the like", files::IMPLEMENTATION);
            let reason =
                format!("its language is not known: no {example} is in its project; give --lang");
            outcome.refuse(&input.name, &reason);
            return Ok(());
        }
        if document.has_untried_tests() {
            let budget = Budget { steps: Budget::ON_REQUEST.steps, ..Budget::FULL };
            let describe = |done| format!("running the tests; {done} have ended");
            progress::counting(describe, |done| document.try_tests(budget, Some(done)));
        }
        let (is_correct, written) = reporter.file(&input.name, &document);
        outcome.note(if is_correct { Status::Fine } else { Status::Rejected });
        written
    })?;
    reporter.walk(&walk)?;
    reporter.finish()
}

/// Writes `diagnostics` to standard error. Losing them stops nothing.
pub(super) fn complain(name: &str, document: &Document, diagnostics: &[Diagnostic]) {
    let mut reporter = Reporter::new(io::stderr(), ReportFormat::Human);
    _ = reporter.diagnostics(name, document, diagnostics.iter()).and_then(|()| reporter.finish());
}

pub(super) fn errors(document: &Document) -> Vec<Diagnostic> {
    document.diagnostics().into_iter().filter(|it| it.severity() == Severity::Error).collect()
}

/// Remembers whether the last line written has been ended.
struct LineTracker<W> {
    inner: W,
    is_mid_line: bool,
}

impl<W: Write> Write for LineTracker<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.inner.write(bytes)?;
        self.is_mid_line = bytes[..written].last().map_or(self.is_mid_line, |&last| last != b'\n');
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

pub(super) fn run(run: &Run, outcome: &mut Outcome) -> io::Result<()> {
    let Some(input) = run.input.read(outcome) else { return Ok(()) };
    let DocumentKind::Program(_) = input.source.kind else {
        outcome.refuse(&input.name, "only a program can be run; try `tfae check`");
        return Ok(());
    };
    let document = input.source.analyse();
    complain(&input.name, &document, &document.diagnostics());
    let arguments: Vec<String> =
        run.arguments.iter().map(|it| it.to_string_lossy().into()).collect();
    let budget = Budget { steps: run.max_steps.unwrap_or(u64::MAX), ..Budget::FULL };
    let mut out = LineTracker { inner: io::stdout().lock(), is_mid_line: false };
    let console = Console { arguments: &arguments, output: &mut out };
    let describe =
        |steps| format!("still running, after {steps} steps; --max-steps N bounds a run");
    let ran = progress::counting(describe, |steps| {
        let mut options = RunOptions::default();
        options.unchecked = run.unchecked;
        options.steps = Some(steps);
        document.execute(None, budget, console, options)
    });
    match ran.unwrap_or(Err(Stop::Rejected)) {
        Ok(result) => {
            let break_first = if out.is_mid_line { "\n" } else { "" };
            writeln!(out, "{break_first}{result}")
        }
        Err(Stop::Failed(error)) => {
            outcome.note(Status::RunFailed);
            out.flush()?;
            if out.is_mid_line && io::stdout().is_terminal() {
                writeln!(out)?;
            }
            let mut reporter = Reporter::new(io::stderr(), ReportFormat::Human);
            reporter.diagnostics(&input.name, &document, [&*error].into_iter())
        }
        Err(Stop::OutputFailed(error)) => Err(error),
        Err(Stop::Rejected | Stop::Cancelled) => {
            outcome.note(Status::Rejected);
            if run.unchecked {
                _ = writeln!(
                    io::stderr(),
                    "tfae: --unchecked takes a program that parses, in one of the six course languages"
                );
            }
            Ok(())
        }
    }
}

pub(super) fn format(format: &Format, outcome: &mut Outcome) -> io::Result<()> {
    let walk = format.inputs.for_each(outcome, false, |input, outcome| {
        let document = input.source.analyse();
        if document.is_host() {
            outcome.refuse(&input.name, "only programs and worksheets are formatted");
            return Ok(());
        }
        let Some(formatted) = document.formatted() else {
            outcome.note(Status::Rejected);
            complain(&input.name, &document, &errors(&document));
            _ = writeln!(
                io::stderr(),
                "tfae: {}: not formatted, because of a syntax error",
                printable(&input.name)
            );
            return Ok(());
        };
        let is_changed = formatted != document.text();
        let bytes = input.source.encoding.encode(&formatted);
        match input.path {
            _ if format.check && is_changed => {
                outcome.note(Status::Rejected);
                writeln!(io::stdout(), "{}", printable(&input.name))?;
            }
            None if !format.check => {
                io::stdout().write_all(&bytes).and_then(|()| io::stdout().flush())?
            }
            Some(path) if is_changed => {
                if let Err(error) = crate::rewrite::rewrite(&path, &bytes) {
                    outcome
                        .refuse(&input.name, &format!("left as it was: {}", files::reason(&error)));
                }
            }
            _ => {}
        }
        Ok(())
    });
    walk.map(drop)
}

pub(super) fn explain(code: Option<&str>, outcome: &mut Outcome) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout());
    match code.map(|id| (id, Code::named(id))) {
        Some((_, Some(code))) => out.write_all(code.page().as_bytes())?,
        Some((id, None)) => outcome.refuse(id, "there is no such code; `tfae explain` lists them"),
        None => Code::ALL.iter().try_for_each(|code| writeln!(out, "{code}  {}", code.title()))?,
    }
    out.flush()
}
