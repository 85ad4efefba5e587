//! The search for a counterexample, in a worksheet that changes a rule.

use super::{Document, DocumentPart};
use crate::base::Budget;
use crate::base::report::{Diagnostic, Edit};
use crate::rules::search::Search;
use crate::worksheet::Worksheet;
use std::sync::atomic::AtomicU64;
use tfae_syntax::TextSize;

impl Document {
    /// Whether `offset` is in a changed rule, or on the line of a `counterexample: ???`.
    pub fn can_search_at(&self, offset: TextSize) -> bool {
        self.worksheet_at(Some(offset)).is_some_and(|(_, sheet, own)| sheet.can_search_at(own))
    }

    /// Looks for a program that has a type by the rules of the worksheet at `offset`, and is stuck.
    /// It tries at most `budget.steps` programs, and counts them in `tried`. An error says why those
    /// rules cannot run. `None` if there is no worksheet.
    pub fn search(
        &self,
        offset: Option<TextSize>,
        budget: Budget,
        tried: &AtomicU64,
    ) -> Option<Result<Search, Vec<Diagnostic>>> {
        let (part, sheet, own) = self.worksheet_at(offset)?;
        Some(
            sheet
                .search(offset.map(|_| own), budget, tried)
                .map_err(|all| all.iter().filter_map(|it| self.placed(part, it)).collect()),
        )
    }

    /// Where a worksheet changes rules: the label of each such question, and an offset to search at.
    /// What stands before the first question has no label.
    pub fn changes_of_rules(&self) -> Vec<(Option<String>, TextSize)> {
        self.only_worksheet().map_or(Vec::new(), Worksheet::changes)
    }

    /// The name and the drawing of each rule that a worksheet has changed at `offset`.
    pub fn changed_rules_at(&self, offset: TextSize) -> Vec<(String, String)> {
        let changed = self
            .worksheet_at(Some(offset))
            .into_iter()
            .flat_map(|(_, worksheet, own)| &worksheet.section_at(own).book.changed);
        changed.map(|it| (it.name(), it.text.clone())).collect()
    }

    /// The edits that write `program` as the counterexample of the worksheet at `offset`.
    pub fn with_counterexample(&self, offset: TextSize, program: &str) -> Option<Vec<Edit>> {
        let (part, sheet, own) = self.worksheet_at(Some(offset))?;
        self.host_edits(part, vec![sheet.answering(own, program)])
    }

    fn worksheet_at(
        &self,
        offset: Option<TextSize>,
    ) -> Option<(&DocumentPart, &Worksheet, TextSize)> {
        let part = self.whole_part(offset)?;
        Some((
            part,
            part.content.worksheet()?,
            offset.and_then(|it| part.map.own_offset(it)).unwrap_or_default(),
        ))
    }
}
