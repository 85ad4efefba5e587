//! The diagnostics of a document, and whether each of its tests expects the right thing.

use super::{Document, DocumentKind, DocumentPart};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Edit, MAX_DIAGNOSTICS, Severity};
use crate::base::text::{HOVER, shorten};
use crate::homework::hosts::{Expectation, with_large_records_sorted};
use crate::program::Program;
use crate::run::{self, Stop};
use crate::worksheet::Worksheet;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_syntax::{Dialect, Form, Language, TextRange, TextSize};

/// What is known of one program of a document, or of its worksheet.
#[non_exhaustive]
pub struct Report {
    pub dialect: Dialect,
    /// Where the program is used.
    pub start: TextSize,
    /// The type of a correct program.
    pub result_type: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// The names of the rules that a worksheet has changed.
    pub changed_rules: Vec<String>,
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
        let mut all: Vec<Diagnostic> = self.by_part().into_iter().flatten().collect();
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        all
    }

    /// The same, for an editor: what only shows that the text is unfinished is one hint.
    pub fn diagnostics_while_writing(&self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics();
        if !self.is_host()
            && let Some(first) = all.extract_if(.., |it| it.is_unfinished).reduce(|first, _| first)
        {
            all.push(Diagnostic { is_expected: true, related: Vec::new(), ..first });
        }
        all
    }

    /// The same, once the student has stopped typing: only the lack of a final expression is still a hint.
    pub fn diagnostics_at_rest(&self) -> Vec<Diagnostic> {
        let all = self.diagnostics();
        let is_cut_off = |it: &Diagnostic| it.is_unfinished && it.code != Code::NoResult;
        if all.iter().any(is_cut_off) { all } else { self.diagnostics_while_writing() }
    }

    /// One for each program or worksheet. What is wrong in a string that several share is in only one.
    /// A host that is at fault itself has one more.
    pub fn reports(&self) -> Vec<Report> {
        let report = |(index, diagnostics): (usize, Vec<Diagnostic>)| match self.parts.get(index) {
            Some(part) => {
                let result_type = part.content.program().and_then(Program::result_type);
                Some(Report {
                    dialect: part.content.dialect(),
                    start: part.place.start(),
                    result_type,
                    diagnostics,
                    changed_rules: part
                        .content
                        .worksheet()
                        .map_or(Vec::new(), Worksheet::changed_rules),
                })
            }
            None => {
                let dialect =
                    self.parts.first().map_or(Language::Tfae.into(), |part| part.content.dialect());
                Some(Report {
                    dialect,
                    start: diagnostics.first()?.range.start(),
                    result_type: None,
                    diagnostics,
                    changed_rules: Vec::new(),
                })
            }
        };
        self.by_part().into_iter().enumerate().filter_map(report).collect()
    }

    /// The diagnostics of each part, and then those of the host.
    fn by_part(&self) -> Vec<Vec<Diagnostic>> {
        let mut all: Vec<Vec<Diagnostic>> =
            self.parts.iter().map(|part| self.of_part(part)).collect();
        all.push(self.remarks.clone());
        if self.is_host() {
            drop_repeats(&mut all);
        }
        // In a text that checks, the marks of a conflict can only be in a comment.
        let may_conflict = if self.is_host() { !self.parts.is_empty() } else { !all[0].is_empty() };
        if may_conflict && let conflicts @ [_, ..] = &super::conflicts::conflicts(&self.lines)[..] {
            all.iter_mut().for_each(Vec::clear);
            all[0] = conflicts.into();
        }
        limit(&mut all);
        all
    }

    fn of_part(&self, part: &DocumentPart) -> Vec<Diagnostic> {
        let own = part
            .content
            .diagnostics()
            .iter()
            .chain(&part.refusals)
            .filter_map(|it| self.placed(part, it));
        own.chain(part.verdict()).collect()
    }

    /// A diagnostic of `part`, at the file's positions. `None` if it is not wanted there.
    pub(super) fn placed(
        &self,
        part: &DocumentPart,
        diagnostic: &Diagnostic,
    ) -> Option<Diagnostic> {
        let is_error = diagnostic.severity() == Severity::Error;
        let may_fail = match part.expectation {
            Expectation::Failure | Expectation::Anything | Expectation::Rejection => true,
            Expectation::Parsing => is_error && !diagnostic.code.id().starts_with("E1"),
            Expectation::Nothing | Expectation::Result(..) | Expectation::Success => false,
        };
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
            ..match self.kind {
                DocumentKind::Scala(_) => diagnostic.clone().ending_with("string"),
                DocumentKind::Markdown => diagnostic.clone().ending_with("block"),
                DocumentKind::Program(_) | DocumentKind::Worksheet(_) => diagnostic.clone(),
            }
        })
    }

    /// Whether `try_tests` has anything to do.
    pub fn has_untried_tests(&self) -> bool {
        self.parts.iter().any(DocumentPart::is_untried)
    }

    /// Runs each test that has not been run, within `budget`, until that is cancelled.
    /// It counts them in `done`, for another thread to read.
    pub fn try_tests(&self, budget: Budget, done: Option<&AtomicU64>) {
        for part in self.parts.iter().filter(|part| part.is_untried()) {
            let Some(program) = part.content.program() else { continue };
            let ty = program.result_type().unwrap_or_default();
            let run = match run::printed_value(program, budget) {
                Ok(value) => TestRun::Gives(format!("{value}: {ty}")),
                // The course's STFAE catches an `exit`, and prints this.
                Err(Stop::Failed(error))
                    if error.code == Code::Aborted && program.dialect().has(Form::Subtyping) =>
                {
                    TestRun::Gives(format!("ERROR: {ty}"))
                }
                Err(Stop::Failed(error)) if error.code == Code::OverBudget => TestRun::OverBudget,
                Err(Stop::Failed(error)) => TestRun::Fails(error.range, error.code, error.headline),
                Err(_) => return,
            };
            _ = part.runs.test.set(run);
            if let Some(done) = done {
                done.fetch_add(1, Ordering::Relaxed);
            }
        }
    }
}

/// Programs that share a string share its errors. One that some test does not expect is a fault.
fn drop_repeats(all: &mut [Vec<Diagnostic>]) {
    let key = |it: &Diagnostic| (it.range, it.code.id(), it.headline.clone());
    let faults: FxHashSet<_> = all.iter().flatten().filter(|it| !it.is_expected).map(key).collect();
    let mut seen = FxHashSet::default();
    for own in all {
        own.retain(|it| !(it.is_expected && faults.contains(&key(it))) && seen.insert(key(it)));
    }
}

/// Keeps the first errors, and as many others. One more diagnostic says where the rest begin.
fn limit(all: &mut [Vec<Diagnostic>]) {
    let mut errors = 0;
    let mut others = 0;
    for own in all {
        own.retain_mut(|diagnostic| {
            let (count, kind) = match diagnostic.severity() {
                Severity::Error => (&mut errors, "errors"),
                Severity::Warning => (&mut others, "warnings and hints"),
            };
            *count += 1;
            if *count == MAX_DIAGNOSTICS + 1 {
                *diagnostic = last_shown(diagnostic, kind);
            }
            *count <= MAX_DIAGNOSTICS + 1
        });
    }
}

fn last_shown(diagnostic: &Diagnostic, kind: &str) -> Diagnostic {
    let headline = format!(
        "this file has more than {MAX_DIAGNOSTICS} {kind}; from here on they are not shown"
    );
    Diagnostic {
        is_expected: diagnostic.is_expected,
        ..Diagnostic::new(diagnostic.code, diagnostic.range, headline)
    }
}
impl DocumentPart {
    fn is_untried(&self) -> bool {
        matches!(
            self.expectation,
            Expectation::Result(..) | Expectation::Failure | Expectation::Success
        ) && self.refusals.is_empty()
            && self.runs.test.get().is_none()
            && self.content.program().is_some_and(Program::is_correct)
    }

    /// What the run says about the test. Its ranges and its fix are the file's.
    pub(super) fn verdict(&self) -> Option<Diagnostic> {
        if let Expectation::Rejection = self.expectation {
            let checks =
                self.content.diagnostics().iter().all(|it| it.severity() != Severity::Error);
            let fence = TextRange::at(self.place.start(), TextSize::of("```"));
            return checks.then(|| {
                Diagnostic::new(
                    Code::WrongTest,
                    fence,
                    "this block is marked `compile_fail`, but it has no error",
                )
            });
        }
        let shown = |result: &str| format!("`{}`", shorten(result, HOVER / 4));
        Some(
            match (&self.expectation, self.runs.test.get().filter(|_| self.refusals.is_empty())?) {
                (
                    Expectation::Nothing
                    | Expectation::Anything
                    | Expectation::Rejection
                    | Expectation::Parsing,
                    _,
                )
                | (Expectation::Success, TestRun::Gives(_)) => {
                    return None;
                }
                (_, TestRun::OverBudget) => Diagnostic::new(
                    Code::UndecidedTest,
                    self.place,
                    "whether this test is right is not known: its run reached its bound",
                ),
                (Expectation::Result(expected, _), TestRun::Gives(result))
                    if expected == result
                        || with_large_records_sorted(expected)
                            == with_large_records_sorted(result) =>
                {
                    return None;
                }
                (Expectation::Result(expected, range), TestRun::Gives(result)) => {
                    let literal =
                        format!("\"{}\"", result.replace('\\', "\\\\").replace('"', "\\\""));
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
                        format!(
                            "the test expects {}, but the run fails: {reason}",
                            shown(expected)
                        ),
                    )
                    .help("to test for a failure, write `testExc(eval(…))`")
                    .related(self.host_range(*at), "it fails here")
                }
                (Expectation::Success, TestRun::Fails(at, _, reason)) => Diagnostic::new(
                    Code::WrongTest,
                    self.place,
                    format!("the test expects a result, but the run fails: {reason}"),
                )
                .related(self.host_range(*at), "it fails here"),
                (Expectation::Failure, TestRun::Gives(result)) => Diagnostic::new(
                    Code::WrongTest,
                    self.place,
                    format!("the test expects a failure, but the program gives {}", shown(result)),
                ),
                (Expectation::Failure, TestRun::Fails(at, code, reason)) => Diagnostic {
                    is_expected: true,
                    ..Diagnostic::new(*code, self.host_range(*at), reason)
                },
            },
        )
    }
}
