//! Expanding a selection.

use crate::Analysis;
use tfae_syntax::{TextRange, TextSize, size};

/// Editors' JSON parsers limit nesting, and each range nests in the next.
const STEPS: usize = 100;

impl Analysis {
    /// Ever larger ranges around `offset`, ending in the whole file.
    pub fn selection_ranges(&self, offset: TextSize) -> Vec<TextRange> {
        let cursor = TextRange::empty(offset);
        let name = self.ident_at(offset).map(|(item, ident)| item.ident_range(ident));
        let innermost = name.unwrap_or_else(|| self.trimmed(cursor));
        let item = &self.parse.items()[self.parse.item_at(innermost.end())];
        let mut ranges: Vec<TextRange> =
            item.node().path_to(innermost).skip(1).map(|node| node.range()).collect();
        ranges.push(innermost);
        ranges.reverse();
        ranges.truncate(STEPS);
        ranges.push(TextRange::up_to(size(self.text().len())));
        ranges.dedup();
        ranges
    }
}
