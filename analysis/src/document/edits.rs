//! Actions and renaming, as edits of the file.

use super::{Document, Part};
use crate::ide::actions::ActionKind;
use crate::ide::{self};
use crate::report::{Diagnostic, Edit, Fix};
use crate::worksheet::{self};
use tfae_syntax::{TextRange, TextSize};

/// A change that is offered.
#[derive(Debug)]
#[non_exhaustive]
pub struct Offer {
    pub title: String,
    pub kind: ActionKind,
    /// In order, without overlap.
    pub edits: Vec<Edit>,
    pub fixes: Option<Diagnostic>,
}

impl Document {
    pub fn actions(&self, selection: TextRange) -> Vec<Offer> {
        let offer = |kind, Fix { title, edits }, fixes| Offer { title, kind, edits, fixes };
        let of_sheet = self.sheet.iter().flat_map(|sheet| sheet.diagnostics.clone());
        let of_file = of_sheet
            .chain(self.parts.iter().filter_map(Part::verdict))
            .filter(|it| it.range.intersect(selection).is_some());
        let mut all: Vec<Offer> = of_file
            .filter_map(|it| Some(offer(ActionKind::QuickFix, it.fix.clone()?, Some(it))))
            .collect();
        let help = self.sheet.iter().flat_map(|sheet| worksheet::actions::help(sheet, selection));
        all.extend(help.map(|fix| offer(ActionKind::Rewrite, fix, None)));
        let Some((part, own)) = self.part_in(selection) else { return all };
        for action in ide::actions::actions(&part.program, own) {
            let fixes = action.fixes.map(|diagnostic| self.placed(part, diagnostic));
            // A refactoring has been tried on this program alone.
            let is_safe =
                fixes.as_ref().map_or(!self.reaches_others(part, &action.edits), Option::is_some);
            let edits = is_safe.then(|| self.host_edits(part, action.edits)).flatten();
            all.extend(edits.map(|edits| {
                offer(action.kind, Fix { title: action.title, edits }, fixes.flatten())
            }));
        }
        all
    }

    fn reaches_others(&self, part: &Part, edits: &[Edit]) -> bool {
        edits.iter().any(|edit| self.is_shared(part, edit.range))
    }

    /// `None` outside all programs.
    pub fn prepare_rename(&self, offset: TextSize) -> Option<Result<TextRange, String>> {
        self.part_at(offset).map(|(part, own)| {
            ide::rename::prepare_rename(&part.program, own).map(|it| part.host_range(it))
        })
    }

    pub fn rename(&self, offset: TextSize, new_name: &str) -> Option<Result<Vec<Edit>, String>> {
        let (part, own) = self.part_at(offset)?;
        let placed = |edits: Vec<Edit>| match self.reaches_others(part, &edits) {
            true => Err("the name is in a string that several programs share".into()),
            false => self
                .host_edits(part, edits)
                .ok_or("the name is written in a way that cannot be edited".into()),
        };
        Some(ide::rename::rename(&part.program, own, new_name).and_then(placed))
    }
}
