//! What a part of a document can be: a program or a worksheet. Offsets here are the part's own.

use super::{Lens, Offer};
use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::ide::completion::Completions;
use crate::ide::derivation::{DerivationKind, DerivationOptions};
use crate::ide::folding::Fold;
use crate::ide::hover::Hover;
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::symbols::Symbol;
use crate::ide::{self, actions::ActionKind};
use crate::program::diagnostics::all_diagnostics;
use crate::program::{PreviousVersion, Program};
use crate::run::{self};
use crate::terms::TreeWindow;
use crate::trees::derive::NoDerivation;
use crate::trees::render::{Derivation, Excerpt};
use crate::worksheet::{Worksheet, assist};
use tfae_syntax::{Dialect, Lines, TextRange, TextSize};

/// Which tree is wanted: that of the smallest expression around `selection`, or else the whole one at `offset`.
pub(super) struct TreeRequest<'a> {
    pub(super) kind: DerivationKind,
    pub(super) selection: Option<TextRange>,
    pub(super) offset: TextSize,
    pub(super) budget: Budget<'a>,
    pub(super) options: DerivationOptions,
}

/// The features that both have. The others are asked of `program`.
pub(super) trait Content: Send + Sync {
    fn program(&self) -> Option<&Program> {
        None
    }

    fn worksheet(&self) -> Option<&Worksheet> {
        None
    }

    fn into_previous_version(self: Box<Self>) -> Option<PreviousVersion> {
        None
    }

    fn lines(&self) -> &Lines;
    fn dialect(&self) -> Dialect;
    fn diagnostics(&self) -> &[Diagnostic];
    fn hover(&self, offset: TextSize) -> Option<Hover>;
    fn definition(&self, offset: TextSize) -> Option<TextRange>;
    fn references(&self, offset: TextSize) -> Vec<Reference>;
    fn completions(&self, offset: TextSize) -> Completions;
    fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken>;
    fn symbols(&self) -> Vec<Symbol>;
    fn folds(&self) -> Vec<Fold>;
    fn actions(&self, selection: TextRange, budget: Budget) -> Vec<Offer>;
    fn lenses(&self) -> Vec<Lens>;
    fn derive(&self, request: TreeRequest) -> Result<Derivation, NoDerivation>;
    fn excerpt(
        &self,
        request: TreeRequest,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Result<Excerpt, NoDerivation>;
}

impl Content for Program {
    fn program(&self) -> Option<&Program> {
        Some(self)
    }

    fn into_previous_version(self: Box<Self>) -> Option<PreviousVersion> {
        Some((*self).into())
    }

    fn lines(&self) -> &Lines {
        &self.lines
    }

    fn dialect(&self) -> Dialect {
        self.declared
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        all_diagnostics(self)
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        ide::hover::hover(self, offset)
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        ide::definition::definition(self, offset)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        ide::references::references(self, offset)
    }

    fn completions(&self, offset: TextSize) -> Completions {
        ide::completion::completions(self, offset)
    }

    fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        ide::semantic_tokens::semantic_tokens(self, within)
    }

    fn symbols(&self) -> Vec<Symbol> {
        ide::symbols::symbols(self)
    }

    fn folds(&self) -> Vec<Fold> {
        ide::folding::folds(self)
    }

    fn actions(&self, selection: TextRange, budget: Budget) -> Vec<Offer> {
        let all = ide::actions::actions(self, selection, budget);
        let offer = |action: &ide::actions::Action| Offer {
            title: action.title.clone(),
            kind: action.kind,
            edits: action.edits.clone(),
            fixes: action.fixes.cloned(),
            is_preferred: ide::actions::is_sure(self, action, &all),
        };
        all.iter().map(offer).collect()
    }

    /// Above the last expression, once there is one.
    fn lenses(&self) -> Vec<Lens> {
        let (result, is_correct) = (ide::live_values::result_range(self), self.is_correct());
        if result.is_empty() || ide::live_values::is_only_unfinished(self) {
            return Vec::new();
        }
        vec![Lens {
            offset: result.start(),
            is_correct,
            can_run: is_correct || run::can_run_unchecked(self),
        }]
    }

    fn derive(&self, request: TreeRequest) -> Result<Derivation, NoDerivation> {
        let at = request.selection.map(|it| ide::hover::trimmed(self, it));
        ide::derivation::derivation(self, request.kind, at, request.budget, request.options)
    }

    /// A typing tree is no larger than its program, so only an evaluation is built in part.
    fn excerpt(
        &self,
        request: TreeRequest,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Result<Excerpt, NoDerivation> {
        if request.kind == DerivationKind::Typing {
            return Ok(self.derive(request)?.excerpt(window, cursor));
        }
        let at = request.selection.map(|it| ide::hover::trimmed(self, it));
        ide::derivation::evaluation_excerpt(
            self,
            at,
            request.budget,
            request.options,
            window,
            cursor,
        )
    }
}

impl Content for Worksheet {
    fn worksheet(&self) -> Option<&Worksheet> {
        Some(self)
    }

    fn lines(&self) -> &Lines {
        self.lines()
    }

    fn dialect(&self) -> Dialect {
        self.dialect()
    }

    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        assist::hover(self, offset)
    }

    fn definition(&self, offset: TextSize) -> Option<TextRange> {
        assist::definition(self, offset)
    }

    fn references(&self, offset: TextSize) -> Vec<Reference> {
        assist::references(self, offset)
    }

    fn completions(&self, offset: TextSize) -> Completions {
        assist::completions(self, offset)
    }

    fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        assist::semantic_tokens(self, within)
    }

    fn symbols(&self) -> Vec<Symbol> {
        assist::symbols(self)
    }

    fn folds(&self) -> Vec<Fold> {
        assist::folds(self)
    }

    fn actions(&self, selection: TextRange, budget: Budget) -> Vec<Offer> {
        let touched = self.diagnostics.iter().filter(|it| it.range.intersect(selection).is_some());
        let help = self.help(selection, budget).into_iter();
        touched
            .filter_map(Offer::of_fix)
            .chain(help.map(|fix| Offer::new(ActionKind::Rewrite, fix)))
            .collect()
    }

    /// Above each tree.
    fn lenses(&self) -> Vec<Lens> {
        self.roots()
            .map(|root| Lens { offset: root.start(), is_correct: false, can_run: false })
            .collect()
    }

    /// The student's own tree.
    fn derive(&self, request: TreeRequest) -> Result<Derivation, NoDerivation> {
        let offset = request.selection.map_or(request.offset, TextRange::start);
        self.derivation(offset, request.options.notation).ok_or(NoDerivation::NoExpression)
    }

    fn excerpt(
        &self,
        request: TreeRequest,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Result<Excerpt, NoDerivation> {
        Ok(self.derive(request)?.excerpt(window, cursor))
    }
}
