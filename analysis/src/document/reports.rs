//! The diagnostics of a document, and whether each of its tests expects the right thing.

use super::{Document, Part};
use crate::diagnostics::all_diagnostics;
use crate::eval::{self, Budget, Stop};
use crate::hosts::Expectation;
use crate::report::{Code, Diagnostic, Edit, Severity};
use crate::text::{HOVER, shorten};
use rustc_hash::FxHashSet;
use tfae_syntax::{Dialect, Form, TextRange, TextSize};

/// What is known of one program of a document, or of its worksheet.
#[non_exhaustive]
pub struct Report {
    pub dialect: Dialect,
    /// Where the program is used.
    pub start: TextSize,
    /// The type of a correct program.
    pub result_type: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// How the run of a test's program has ended.
pub(super) enum TestRun {
    Gives(String),
    Fails(TextRange, Code, String),
    OverBudget,
}

impl Document {
    /// Errors, warnings and hints, in the order of the text. A test counts once it has been run.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all: Vec<Diagnostic> = self.by_program().into_iter().flatten().collect();
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// One for each program. What is wrong in a string that several share is in only one.
    pub fn reports(&self) -> Vec<Report> {
        let of_sheet = self.sheet.iter().map(|sheet| (sheet.setting.dialect, 0.into(), None));
        let of_parts = self
            .parts
            .iter()
            .map(|part| (part.program.declared, part.place.start(), part.program.result_type()));
        let report = |((dialect, start, result_type), diagnostics)| Report {
            dialect,
            start,
            result_type,
            diagnostics,
        };
        of_sheet.chain(of_parts).zip(self.by_program()).map(report).collect()
    }

    fn by_program(&self) -> Vec<Vec<Diagnostic>> {
        if let Some(sheet) = &self.sheet {
            return vec![sheet.diagnostics.clone()];
        }
        let mut all: Vec<Vec<Diagnostic>> =
            self.parts.iter().map(|part| self.of_part(part)).collect();
        if self.is_host() {
            let key = |it: &Diagnostic| (it.range, it.code.id(), it.headline.clone());
            let faults: FxHashSet<_> =
                all.iter().flatten().filter(|it| !it.is_expected).map(key).collect();
            let mut seen = FxHashSet::default();
            all.iter_mut().for_each(|own| {
                own.retain(|it| {
                    !(it.is_expected && faults.contains(&key(it))) && seen.insert(key(it))
                })
            });
        }
        all
    }

    fn of_part(&self, part: &Part) -> Vec<Diagnostic> {
        let own = all_diagnostics(&part.program).iter().filter_map(|it| self.placed(part, it));
        own.chain(part.verdict()).collect()
    }

    /// A diagnostic of `part`, at the file's positions. `None` if it is not wanted there.
    pub(super) fn placed(&self, part: &Part, diagnostic: &Diagnostic) -> Option<Diagnostic> {
        let may_fail = matches!(part.expectation, Expectation::Failure | Expectation::Anything);
        let is_error = diagnostic.severity() == Severity::Error;
        let is_unwanted = !is_error && may_fail
            || diagnostic.code == Code::Unused && self.is_shared(part, diagnostic.range);
        (!is_unwanted).then(|| Diagnostic {
            range: part.host_range(diagnostic.range),
            related: diagnostic
                .related
                .iter()
                .map(|(range, label)| (part.host_range(*range), label.clone()))
                .collect(),
            is_expected: may_fail,
            ..diagnostic.clone()
        })
    }

    /// Whether `run_tests` has anything to do.
    pub fn has_untried_tests(&self) -> bool {
        self.parts.iter().any(Part::is_untried)
    }

    /// Runs each test that has not been run, within `budget`, until that is cancelled.
    pub fn run_tests(&self, budget: Budget) {
        for part in self.parts.iter().filter(|part| part.is_untried()) {
            let ty = part.program.result_type().unwrap_or_default();
            let run = match eval::printed_value(&part.program, budget) {
                Ok(value) => TestRun::Gives(format!("{value}: {ty}")),
                // The course's STFAE catches an `exit`, and prints this.
                Err(Stop::Failed(error))
                    if error.code == Code::Aborted
                        && part.program.dialect().has(Form::Subtyping) =>
                {
                    TestRun::Gives(format!("ERROR: {ty}"))
                }
                Err(Stop::Failed(error)) if error.code == Code::OverBudget => TestRun::OverBudget,
                Err(Stop::Failed(error)) => TestRun::Fails(error.range, error.code, error.headline),
                Err(_) => return,
            };
            _ = part.runs.test.set(run);
        }
    }
}

impl Part {
    fn is_untried(&self) -> bool {
        matches!(self.expectation, Expectation::Result(..) | Expectation::Failure)
            && self.runs.test.get().is_none()
            && self.program.is_correct()
    }

    /// What the run says about the test. Its ranges and its fix are the file's.
    pub(super) fn verdict(&self) -> Option<Diagnostic> {
        let shown = |result: &str| format!("`{}`", shorten(result, HOVER / 4));
        Some(match (&self.expectation, self.runs.test.get()?) {
            (Expectation::Nothing | Expectation::Anything, _) => return None,
            (_, TestRun::OverBudget) => Diagnostic::new(
                Code::UndecidedTest,
                self.place,
                "whether this test is right is not known: its run reached its bound",
            ),
            (Expectation::Result(expected, _), TestRun::Gives(result)) if expected == result => {
                return None;
            }
            (Expectation::Result(expected, range), TestRun::Gives(result)) => {
                let literal = format!("\"{}\"", result.replace('\\', "\\\\").replace('"', "\\\""));
                Diagnostic::new(
                    Code::WrongTest,
                    *range,
                    format!(
                        "the test expects {}, but the program gives {}",
                        shown(expected),
                        shown(result)
                    ),
                )
                .fix_by(
                    format!("Expect {}", shown(result)),
                    Vec::from_iter((!result.contains('…')).then(|| Edit::new(*range, literal))),
                )
            }
            (Expectation::Result(expected, range), TestRun::Fails(at, _, reason)) => {
                Diagnostic::new(
                    Code::WrongTest,
                    *range,
                    format!("the test expects {}, but the run fails: {reason}", shown(expected)),
                )
                .help("to test for a failure, write `testExc(eval(…))`")
                .related(self.host_range(*at), "it fails here")
            }
            (Expectation::Failure, TestRun::Gives(result)) => Diagnostic::new(
                Code::WrongTest,
                self.place,
                format!("the test expects a failure, but the program gives {}", shown(result)),
            ),
            (Expectation::Failure, TestRun::Fails(at, code, reason)) => Diagnostic {
                is_expected: true,
                ..Diagnostic::new(*code, self.host_range(*at), reason)
            },
        })
    }
}
