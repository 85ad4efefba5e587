//! What earlier releases exported and `Document` has replaced. Each is a thin shell.

#![allow(deprecated)]

use super::{Document, DocumentKind, Offer, Opening, RunOptions};
use crate::base::Budget;
use crate::base::report::{Diagnostic, Edit};
use crate::ide;
use crate::ide::actions::Action;
use crate::ide::call_hierarchy::Call;
use crate::ide::completion::Completions;
use crate::ide::derivation::{DerivationKind, DerivationOptions};
use crate::ide::folding::Fold;
use crate::ide::hover::Hover;
use crate::ide::inlay_hints::Hint;
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::signature_help::Signature;
use crate::ide::symbols::Symbol;
use crate::program::diagnostics;
use crate::program::{PreviousVersion, Program};
use crate::run::{self, Console, Stop};
use crate::trees::derive::NoDerivation;
use crate::trees::render::Derivation;
use crate::worksheet::Marking;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::AtomicU64;
use tfae_syntax::{Dialect, Language, Lines, Parse, TextRange, TextSize};

#[deprecated = "renamed to `PreviousVersion`"]
pub type Earlier = PreviousVersion;

impl Document {
    #[deprecated = "use `Document::open`"]
    pub fn new(lines: Arc<Lines>, kind: DocumentKind, previous: Option<Arc<Document>>) -> Document {
        Document::open(lines, kind, Opening { previous, ..Opening::default() })
    }

    #[deprecated = "use `Document::open`"]
    pub fn marked(lines: Arc<Lines>, kind: DocumentKind, marking: Marking) -> Document {
        Document::open(lines, kind, Opening { marking, ..Opening::default() })
    }

    #[deprecated = "use `offers`"]
    pub fn actions(&self, selection: TextRange) -> Vec<Offer> {
        self.offers(selection, Budget::LIVE)
    }

    #[deprecated = "renamed to `offers`"]
    pub fn actions_within(&self, selection: TextRange, budget: Budget) -> Vec<Offer> {
        self.offers(selection, budget)
    }

    #[deprecated = "use `execute`"]
    pub fn run(
        &self,
        offset: Option<TextSize>,
        unchecked: bool,
        budget: Budget,
        console: Console,
    ) -> Option<Result<String, Stop>> {
        self.execute(offset, budget, console, RunOptions { unchecked, steps: None })
    }

    #[deprecated = "use `execute`"]
    pub fn run_counting(
        &self,
        offset: Option<TextSize>,
        unchecked: bool,
        budget: Budget,
        console: Console,
        steps: &AtomicU64,
    ) -> Option<Result<String, Stop>> {
        self.execute(offset, budget, console, RunOptions { unchecked, steps: Some(steps) })
    }

    #[deprecated = "use `try_tests`"]
    pub fn run_tests(&self, budget: Budget) {
        self.try_tests(budget, None);
    }

    #[deprecated = "use `try_tests`"]
    pub fn run_tests_counting(&self, budget: Budget, done: &AtomicU64) {
        self.try_tests(budget, Some(done));
    }
}

/// One version of one program, parsed and checked. New features go to `Document`.
pub struct Analysis(pub(crate) Program);

impl From<Analysis> for PreviousVersion {
    fn from(analysis: Analysis) -> PreviousVersion {
        analysis.0.into()
    }
}

impl From<&Analysis> for PreviousVersion {
    fn from(analysis: &Analysis) -> PreviousVersion {
        (&analysis.0).into()
    }
}

impl Analysis {
    pub fn new(text: &str, dialect: impl Into<Dialect>) -> Analysis {
        Analysis::of_lines(Arc::new(Lines::new(text)), dialect, None)
    }

    pub fn of_lines(
        lines: Arc<Lines>,
        dialect: impl Into<Dialect>,
        previous: Option<PreviousVersion>,
    ) -> Analysis {
        Analysis(Program::of_lines(lines, dialect.into(), previous))
    }

    pub fn language(&self) -> Language {
        self.dialect().language()
    }

    pub fn dialect(&self) -> Dialect {
        self.0.declared
    }

    /// The text that was analysed, which all offsets are in.
    pub fn lines(&self) -> &Lines {
        self.0.lines()
    }

    pub fn text(&self) -> &str {
        self.0.text()
    }

    pub fn parse(&self) -> &Parse {
        &self.0.parse
    }

    /// Whether the program has no errors.
    pub fn is_correct(&self) -> bool {
        self.0.is_correct()
    }

    /// The type of a correct program.
    pub fn result_type(&self) -> Option<String> {
        self.0.result_type()
    }

    /// Errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        diagnostics::all_diagnostics(&self.0)
    }

    /// Runs a correct program, and gives `value: type`.
    pub fn run(&self, budget: Budget, console: Console) -> Result<String, Stop> {
        run::run(&self.0, budget, console, None)
    }

    /// The derivation of the smallest expression around `at`, or of the whole program.
    /// `budget` bounds the run that an evaluation derivation needs.
    pub fn derive(
        &self,
        kind: DerivationKind,
        at: Option<TextRange>,
        budget: Budget,
    ) -> Result<Derivation, NoDerivation> {
        self.derive_with(kind, at, budget, DerivationOptions::default())
    }

    pub fn derive_with(
        &self,
        kind: DerivationKind,
        at: Option<TextRange>,
        budget: Budget,
        options: DerivationOptions,
    ) -> Result<Derivation, NoDerivation> {
        ide::derivation::derivation(&self.0, kind, at, budget, options)
    }

    /// A hint after each top-level binding, and one after the result. `None` if cancelled.
    pub fn live_values(&self, cancelled: &AtomicBool) -> Option<Vec<Hint>> {
        Some(ide::live_values::live_run(&self.0, cancelled)?.hints(&self.0))
    }

    /// The program's last expression.
    pub fn result_range(&self) -> TextRange {
        ide::live_values::result_range(&self.0)
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        ide::hover::hover(&self.0, offset)
    }

    /// The range and type of the smallest expression around `selection`, less its outer blanks.
    pub fn type_of_selection(&self, selection: TextRange) -> Option<(TextRange, String)> {
        ide::hover::type_of_selection(&self.0, selection)
    }

    /// `selection` without blanks at its ends. An empty one becomes the token at the cursor.
    pub fn trimmed(&self, selection: TextRange) -> TextRange {
        ide::hover::trimmed(&self.0, selection)
    }

    /// For the unannotated bindings, pattern variables and parameters in `within`.
    pub fn type_hints(&self, within: TextRange) -> Vec<Hint> {
        ide::inlay_hints::type_hints(&self.0, within)
    }

    /// The tokens that overlap `within`, in order.
    pub fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        ide::semantic_tokens::semantic_tokens(&self.0, within)
    }

    /// The name that defines the one at `offset`.
    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        ide::definition::definition(&self.0, offset)
    }

    /// The definitions of the types that the type at `offset` is made of, outermost first.
    pub fn type_definitions(&self, offset: TextSize) -> Vec<TextRange> {
        ide::definition::type_definitions(&self.0, offset)
    }

    /// Every occurrence of the name at `offset`, in order.
    pub fn references(&self, offset: TextSize) -> Vec<Reference> {
        ide::references::references(&self.0, offset)
    }

    /// The function whose name is at `offset`.
    pub fn callable(&self, offset: TextSize) -> Option<Symbol> {
        ide::call_hierarchy::callable(&self.0, offset)
    }

    /// `name` is the name range of a symbol that this module gave out.
    pub fn incoming_calls(&self, name: TextRange) -> Vec<Call> {
        ide::call_hierarchy::incoming_calls(&self.0, name)
    }

    pub fn outgoing_calls(&self, name: TextRange) -> Vec<Call> {
        ide::call_hierarchy::outgoing_calls(&self.0, name)
    }

    /// The definitions, each with those inside it.
    pub fn symbols(&self) -> Vec<Symbol> {
        ide::symbols::symbols(&self.0)
    }

    /// At most one for each line, in order.
    pub fn folds(&self) -> Vec<Fold> {
        ide::folding::folds(&self.0)
    }

    /// Ever larger ranges around `offset`, ending in the whole file.
    pub fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        ide::selection::selection_ranges(&self.0, offset)
    }

    pub fn completions(&self, offset: TextSize) -> Completions {
        ide::completion::completions(&self.0, offset)
    }

    pub fn signature_help(&self, offset: TextSize) -> Option<Signature> {
        ide::signature_help::signature_help(&self.0, offset)
    }

    /// The range of the name at `offset`, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        ide::rename::prepare_rename(&self.0, offset)
    }

    /// The edits that rename the name at `offset`, or why that would change the program.
    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        ide::rename::rename(&self.0, offset, new_name)
    }

    pub fn actions(&self, selection: TextRange) -> Vec<Action<'_>> {
        ide::actions::actions(&self.0, selection, Budget::LIVE)
    }

    /// The program in the one style. `None` if it has a syntax error.
    pub fn format(&self) -> Option<String> {
        ide::formatting::format(&self.0)
    }
}
