//! What a part of a document can be: a program or a worksheet. Offsets here are the part's own.

use super::{Lens, Offer};
use crate::base::Budget;
use crate::base::report::{Diagnostic, Edit};
use crate::exam;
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
use crate::worksheet::help::{colours, formatting, hover, names, outline};
use crate::worksheet::{Source, Worksheet};
use tfae_syntax::{Dialect, Lines, TextRange, TextSize};

/// Which tree is wanted: that of the smallest expression around `selection`, or else the whole one at `offset`.
pub(super) struct TreeRequest<'a> {
    pub(super) kind: DerivationKind,
    pub(super) selection: Option<TextRange>,
    pub(super) offset: TextSize,
    pub(super) budget: Budget<'a>,
    pub(super) options: DerivationOptions,
}

pub(super) enum Content {
    Program(Box<Program>),
    Worksheet(Box<Worksheet>),
}

impl Content {
    pub(super) fn program(&self) -> Option<&Program> {
        match self {
            Content::Program(program) => Some(program),
            Content::Worksheet(_) => None,
        }
    }

    pub(super) fn worksheet(&self) -> Option<&Worksheet> {
        match self {
            Content::Program(_) => None,
            Content::Worksheet(worksheet) => Some(worksheet),
        }
    }

    pub(super) fn into_previous_version(self) -> Option<PreviousVersion> {
        match self {
            Content::Program(program) => Some((*program).into()),
            Content::Worksheet(_) => None,
        }
    }

    pub(super) fn lines(&self) -> &Lines {
        match self {
            Content::Program(program) => &program.lines,
            Content::Worksheet(worksheet) => worksheet.lines(),
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        match self {
            Content::Program(program) => program.declared,
            Content::Worksheet(worksheet) => worksheet.dialect(),
        }
    }

    pub(super) fn diagnostics(&self) -> &[Diagnostic] {
        match self {
            Content::Program(program) => all_diagnostics(program),
            Content::Worksheet(worksheet) => &worksheet.diagnostics,
        }
    }

    pub(super) fn hover(&self, offset: TextSize) -> Option<Hover> {
        match self {
            Content::Program(program) => ide::hover::hover(program, offset),
            Content::Worksheet(worksheet) => hover::hover(worksheet, offset),
        }
    }

    pub(super) fn definition(&self, offset: TextSize) -> Option<TextRange> {
        match self {
            Content::Program(program) => ide::definition::definition(program, offset),
            Content::Worksheet(worksheet) => names::definition(worksheet, offset),
        }
    }

    pub(super) fn references(&self, offset: TextSize) -> Vec<Reference> {
        match self {
            Content::Program(program) => ide::references::references(program, offset),
            Content::Worksheet(worksheet) => names::references(worksheet, offset),
        }
    }

    pub(super) fn completions(&self, offset: TextSize) -> Completions {
        match self {
            Content::Program(program) => ide::completion::completions(program, offset),
            Content::Worksheet(worksheet) => names::completions(worksheet, offset),
        }
    }

    pub(super) fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        match self {
            Content::Program(program) => ide::semantic_tokens::semantic_tokens(program, within),
            Content::Worksheet(worksheet) => colours::semantic_tokens(worksheet, within),
        }
    }

    pub(super) fn symbols(&self) -> Vec<Symbol> {
        match self {
            Content::Program(program) => ide::symbols::symbols(program),
            Content::Worksheet(worksheet) => outline::symbols(worksheet),
        }
    }

    pub(super) fn folds(&self) -> Vec<Fold> {
        match self {
            Content::Program(program) => ide::folding::folds(program),
            Content::Worksheet(worksheet) => outline::folds(worksheet),
        }
    }

    pub(super) fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        match self {
            Content::Program(program) => ide::selection::selection_ranges(program, offset),
            Content::Worksheet(worksheet) => outline::selection_ranges(worksheet, offset),
        }
    }

    pub(super) fn formatting(&self) -> Vec<Edit> {
        match self {
            Content::Program(program) => ide::formatting::edits(program),
            Content::Worksheet(worksheet) => formatting::edits(worksheet),
        }
    }

    pub(super) fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        match self {
            Content::Program(program) => ide::rename::prepare_rename(program, offset),
            Content::Worksheet(worksheet) => names::prepare_rename(worksheet, offset),
        }
    }

    pub(super) fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        match self {
            Content::Program(program) => ide::rename::rename(program, offset, new_name),
            Content::Worksheet(worksheet) => names::rename(worksheet, offset, new_name),
        }
    }

    pub(super) fn offers(&self, selection: TextRange, budget: Budget) -> Vec<Offer> {
        match self {
            Content::Program(program) => offers_for_program(program, selection, budget),
            Content::Worksheet(worksheet) => offers_for_worksheet(worksheet, selection, budget),
        }
    }

    pub(super) fn lenses(&self) -> Vec<Lens> {
        match self {
            Content::Program(program) => Vec::from_iter(lens_above_result(program)),
            Content::Worksheet(worksheet) => worksheet.roots().map(lens_above_tree).collect(),
        }
    }

    /// Of a worksheet, it is the student's own tree.
    pub(super) fn derive(&self, request: TreeRequest) -> Result<Derivation, NoDerivation> {
        match self {
            Content::Program(program) => {
                let at = request.selection.map(|it| ide::hover::trimmed(program, it));
                ide::derivation::derivation(
                    program,
                    request.kind,
                    at,
                    request.budget,
                    request.options,
                )
            }
            Content::Worksheet(worksheet) => {
                let offset = request.selection.map_or(request.offset, TextRange::start);
                worksheet
                    .derivation(offset, request.options.notation)
                    .ok_or(NoDerivation::NoExpression)
            }
        }
    }

    /// Only an evaluation can be larger than its text, so only that is built in part.
    pub(super) fn excerpt(
        &self,
        request: TreeRequest,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Result<Excerpt, NoDerivation> {
        let Some(program) = self.program().filter(|_| request.kind == DerivationKind::Evaluation)
        else {
            return Ok(self.derive(request)?.excerpt(window, cursor));
        };
        let at = request.selection.map(|it| ide::hover::trimmed(program, it));
        ide::derivation::evaluation_excerpt(
            program,
            at,
            request.budget,
            request.options,
            window,
            cursor,
        )
    }
}

fn offers_for_program(program: &Program, selection: TextRange, budget: Budget) -> Vec<Offer> {
    let all = ide::actions::actions(program, selection, budget);
    let offer = |action: &ide::actions::Action| Offer {
        title: action.title.clone(),
        kind: action.kind,
        edits: action.edits.clone(),
        fixes: action.fixes.cloned(),
        is_preferred: ide::actions::is_sure(program, action, &all),
    };
    all.iter().map(offer).collect()
}

fn offers_for_worksheet(worksheet: &Worksheet, selection: TextRange, budget: Budget) -> Vec<Offer> {
    let touched = worksheet.diagnostics.iter().filter(|it| it.range.intersect(selection).is_some());
    let check = |lines| {
        exam::checked(
            Source::new(lines),
            Some(worksheet.dialect()),
            worksheet.sections[0].marking,
            budget,
        )
    };
    let help = worksheet.help(selection, budget, check).into_iter();
    touched
        .filter_map(Offer::of_fix)
        .chain(help.map(|fix| Offer::new(ActionKind::Rewrite, fix)))
        .collect()
}

/// `None` until the program has its last expression.
fn lens_above_result(program: &Program) -> Option<Lens> {
    let result = ide::live_values::result_range(program);
    if result.is_empty() || ide::live_values::is_only_unfinished(program) {
        return None;
    }
    let is_correct = program.is_correct();
    Some(Lens {
        offset: result.start(),
        is_correct,
        can_run: is_correct || run::can_run_unchecked(program),
    })
}

fn lens_above_tree(root: TextRange) -> Lens {
    Lens { offset: root.start(), is_correct: false, can_run: false }
}
