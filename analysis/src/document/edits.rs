//! Actions and renaming, as edits of the file.

use super::{Document, DocumentKind, DocumentPart};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Edit, Fix};
use crate::homework::hosts::homework;
use crate::ide::actions::ActionKind;
use crate::program::Program;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, TextRange, TextSize};

/// A change that is offered.
#[derive(Debug)]
#[non_exhaustive]
pub struct Offer {
    pub title: String,
    pub kind: ActionKind,
    /// In order, without overlap.
    pub edits: Vec<Edit>,
    pub fixes: Option<Diagnostic>,
    /// Whether it is the one fix that is surely right.
    pub is_preferred: bool,
}

impl Offer {
    pub(super) fn new(kind: ActionKind, Fix { title, edits }: Fix) -> Offer {
        Offer { title, kind, edits, fixes: None, is_preferred: false }
    }

    pub(super) fn of_fix(diagnostic: &Diagnostic) -> Option<Offer> {
        let offer = Offer::new(ActionKind::QuickFix, diagnostic.fix.clone()?);
        Some(Offer {
            fixes: Some(diagnostic.clone()),
            is_preferred: diagnostic.code == Code::Lookalike,
            ..offer
        })
    }
}

impl Document {
    /// The fixes and refactorings at `selection`.
    pub fn offers(&self, selection: TextRange, budget: Budget) -> Vec<Offer> {
        let verdicts = self
            .parts
            .iter()
            .filter_map(DocumentPart::verdict)
            .filter(|it| it.range.intersect(selection).is_some());
        let mut all: Vec<Offer> = verdicts.filter_map(|it| Offer::of_fix(&it)).collect();
        all.extend(self.adding_tests(selection.start()));
        let Some((part, own)) = self.part_in(selection) else { return all };
        let refused = part
            .refusals
            .iter()
            .filter(|it| it.range.intersect(own).is_some())
            .filter_map(Offer::of_fix);
        for offer in refused
            .chain(part.content.offers(own, budget))
            .filter(|it| self.suits_homework(part, &it.edits))
        {
            let fixes = offer.fixes.map(|diagnostic| self.placed(part, &diagnostic));
            // A refactoring has been tried on this program alone.
            let is_safe =
                fixes.as_ref().map_or(!self.reaches_others(part, &offer.edits), Option::is_some);
            if is_safe && let Some(edits) = self.host_edits(part, offer.edits) {
                all.push(Offer { edits, fixes: fixes.flatten(), ..offer });
            }
        }
        all
    }

    /// Whether `edits` write nothing that the homework's parser refuses, such as a comment that names a language.
    fn suits_homework(&self, part: &DocumentPart, edits: &[Edit]) -> bool {
        !matches!(self.kind, DocumentKind::Scala(Some(_))) || {
            let text = Edit::apply(edits, part.text());
            let is_renamed =
                Dialect::of_text(&text, None).is_some_and(|it| it != part.content.dialect());
            !is_renamed
                && homework::refusals(&Program::of_lines(
                    Arc::new(Lines::new(text)),
                    part.content.dialect(),
                    None,
                ))
                .len()
                    <= part.refusals.len()
        }
    }

    fn reaches_others(&self, part: &DocumentPart, edits: &[Edit]) -> bool {
        edits.iter().any(|edit| self.is_shared(part, edit.range))
    }

    /// `None` outside all programs.
    pub fn prepare_rename(&self, offset: TextSize) -> Option<Result<TextRange, String>> {
        let (part, own) = self.part_at(offset)?;
        Some(part.content.prepare_rename(own).map(|it| part.host_range(it)))
    }

    pub fn rename(&self, offset: TextSize, new_name: &str) -> Option<Result<Vec<Edit>, String>> {
        let (part, own) = self.part_at(offset)?;
        let placed = |edits: Vec<Edit>| {
            if self.reaches_others(part, &edits) {
                Err("the name is in a string that several programs share".into())
            } else {
                self.host_edits(part, edits)
                    .ok_or("the name is written in a way that cannot be edited".into())
            }
        };
        Some(part.content.rename(own, new_name).and_then(placed))
    }
}
