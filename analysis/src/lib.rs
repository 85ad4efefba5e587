//! Names, types, diagnostics, editor queries, derivations and evaluation, as plain functions of
//! text. Positions are byte offsets. Nothing here knows of LSP, files or terminals.
//!
//! [`Document`] is the facade: a whole file, which may hold several programs, or a worksheet.

mod base;
mod document;
mod exam;
mod homework;
mod ide;
mod program;
mod rules;
mod run;
mod terms;
#[cfg(test)]
mod testing;
mod trees;
mod worksheet;

pub use base::Budget;
pub use base::report::{Code, Diagnostic, Edit, Severity};
#[allow(deprecated)]
pub use document::deprecated::{Analysis, Earlier};
pub use document::{
    Document, DocumentKind, Lens, Offer, Opening, Report, RunOptions, Sheet, Submission,
};
pub use exam::class::{MarkedWork, TeacherChange};
pub use exam::practice::{Practice, Topic};
pub use exam::{Lesson, QuestionMark};
pub use homework::suite::{Test, random_tests, tests_for};
pub use ide::Category;
pub use ide::actions::{Action, ActionKind};
pub use ide::call_hierarchy::Call;
pub use ide::completion::{Completion, Completions};
pub use ide::derivation::{DerivationKind, DerivationOptions};
pub use ide::folding::Fold;
pub use ide::hover::{Hover, HoverPart};
pub use ide::inlay_hints::Hint;
pub use ide::references::Reference;
pub use ide::semantic_tokens::SemanticToken;
pub use ide::signature_help::Signature;
pub use ide::symbols::Symbol;
pub use program::{MAX_FILE_SIZE, PreviousVersion};
pub use rules::search::{Counterexample, Search};
pub use run::capture::Capture;
pub use run::{Console, Stop};
pub use terms::TreeWindow;
pub use tfae_syntax::{ColumnUnit, Dialect, Language, LineColumn, Lines, TextRange, TextSize};
pub use trees::derive::NoDerivation;
pub use trees::render::{Derivation, DerivationFormat, Excerpt, Notation, Step};
pub use worksheet::{Marking, Question};

/// The stack that a thread needs to work on a program nested to the limit, in a debug build.
pub const STACK_SIZE: usize = 64 << 20;

/// The name and the drawing of each rule of a language: typing first, then subtyping and evaluation.
pub fn rules_of(dialect: Dialect) -> Vec<(&'static str, &'static str)> {
    rules::drawings(dialect)
}
