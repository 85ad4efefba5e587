//! Expanding a selection.

use crate::ide::hover::trimmed;
use crate::program::Program;
use tfae_syntax::{TextRange, TextSize, size};

/// Editors' JSON parsers limit nesting, and each range nests in the next.
pub(crate) const STEPS: usize = 100;

pub(crate) fn selection_ranges(program: &Program, offset: TextSize) -> Vec<TextRange> {
    let cursor = TextRange::empty(offset);
    let name = program.ident_at(offset).map(|(item, ident)| item.ident_range(ident));
    let innermost = name.unwrap_or_else(|| trimmed(program, cursor));
    let item = &program.parse.items()[program.parse.item_at(innermost.end())];
    let mut ranges: Vec<TextRange> =
        item.node().path_to(innermost).skip(1).map(|node| node.range()).collect();
    ranges.push(innermost);
    ranges.reverse();
    ranges.truncate(STEPS);
    ranges.push(TextRange::up_to(size(program.text().len())));
    ranges.dedup();
    ranges
}
