//! Runs and derivations, and where to offer them.

use super::content::TreeRequest;
use super::{Document, DocumentPart};
use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::ide::derivation::{DerivationKind, DerivationOptions};
use crate::ide::{self};
use crate::run::{self, Console, Stop};
use crate::terms::TreeWindow;
use crate::trees::derive::NoDerivation;
use crate::trees::render::{Derivation, Excerpt};
use crate::worksheet::help::answer_query;
use std::sync::atomic::AtomicU64;
use tfae_syntax::{TextRange, TextSize};

/// A place to offer runs and derivations at.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Lens {
    pub offset: TextSize,
    pub is_correct: bool,
    /// Whether it can be run, if only by the evaluation rules.
    pub can_run: bool,
}

#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct RunOptions<'a> {
    /// Whether to run a program that does not check, by the evaluation rules alone.
    pub unchecked: bool,
    /// It is kept at about the number of steps so far, for another thread to read.
    pub steps: Option<&'a AtomicU64>,
}

impl Document {
    /// Above a plain program's last expression, and above each tree of a worksheet.
    pub fn lenses(&self) -> Vec<Lens> {
        self.only_part().map_or(Vec::new(), |part| part.content.lenses())
    }

    /// What can be done with the program or tree at `offset`.
    pub fn lens_at(&self, offset: TextSize) -> Option<Lens> {
        let part = self.whole_part(Some(offset))?;
        let placed = |lens: Lens| Lens {
            offset: part.host_range(TextRange::empty(lens.offset)).start(),
            ..lens
        };
        let all: Vec<Lens> = part.content.lenses().into_iter().map(placed).collect();
        all.iter().rfind(|lens| lens.offset <= offset).or(all.first()).copied()
    }

    /// Runs the program at `offset`. `None` if there is none.
    pub fn execute(
        &self,
        offset: Option<TextSize>,
        budget: Budget,
        console: Console,
        options: RunOptions,
    ) -> Option<Result<String, Stop>> {
        let part = self.whole_part(offset)?;
        let run = if options.unchecked { run::run_unchecked } else { run::run };
        let mut outcome = run(part.content.program()?, budget, console, options.steps);
        if let Err(Stop::Failed(error)) = &mut outcome {
            error.range = part.host_range(error.range);
        }
        Some(outcome)
    }

    /// The derivation of the smallest expression around `selection`, or else of the whole program
    /// at `offset`. Of a worksheet, it is the student's own tree there.
    pub fn derive(
        &self,
        kind: DerivationKind,
        selection: Option<TextRange>,
        offset: Option<TextSize>,
        budget: Budget,
        options: DerivationOptions,
    ) -> Result<Derivation, NoDerivation> {
        let (part, selection, offset) = self.tree_at(selection, offset)?;
        let mut derivation =
            part.content.derive(TreeRequest { kind, selection, offset, budget, options })?;
        derivation.steps.iter_mut().for_each(|step| step.range = part.host_range(step.range));
        derivation.file = self.lines.clone();
        Ok(derivation)
    }

    /// What `window` has of that derivation. The `place` is a selection, or if it is empty an offset.
    pub fn excerpt(
        &self,
        kind: DerivationKind,
        place: TextRange,
        budget: Budget,
        options: DerivationOptions,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Result<Excerpt, NoDerivation> {
        let (part, selection, offset) =
            self.tree_at(Some(place).filter(|it| !it.is_empty()), Some(place.start()))?;
        let cursor = cursor.and_then(|it| part.map.own_offset(it));
        let mut excerpt = part.content.excerpt(
            TreeRequest { kind, selection, offset, budget, options },
            window,
            cursor,
        )?;
        excerpt.ranges.iter_mut().flatten().for_each(|range| *range = part.host_range(*range));
        Ok(excerpt)
    }

    /// The part that a tree is asked of, with its own selection and offset.
    fn tree_at(
        &self,
        selection: Option<TextRange>,
        offset: Option<TextSize>,
    ) -> Result<(&DocumentPart, Option<TextRange>, TextSize), NoDerivation> {
        let (part, selection) = match selection {
            Some(selection) => self.part_in(selection).map(|(part, own)| (part, Some(own))),
            None => self.whole_part(offset).map(|part| (part, None)),
        }
        .ok_or(NoDerivation::NoExpression)?;
        Ok((part, selection, offset.and_then(|it| part.map.own_offset(it)).unwrap_or_default()))
    }

    /// If its text is a question such as `[x: num] ⊢ x + 1` or `{a: ⊥} <: {}`: the tree that answers
    /// it, or what is wrong with it.
    pub fn answer(
        &self,
        kind: DerivationKind,
        budget: Budget,
        options: DerivationOptions,
    ) -> Option<Result<Derivation, Vec<Diagnostic>>> {
        let program = self.plain().filter(|it| !it.is_correct())?;
        answer_query(
            self.text(),
            program.declared,
            kind == DerivationKind::Evaluation,
            options.notation,
            budget,
        )
    }

    pub fn unifications(&self, options: DerivationOptions) -> Option<String> {
        ide::unifications::unifications(self.plain()?, options.notation)
    }
}
