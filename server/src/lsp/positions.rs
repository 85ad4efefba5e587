//! Between LSP's positions and byte offsets.

use tfae_analysis::{ColumnUnit, LineColumn, Lines, TextRange};
use tower_lsp::lsp_types::{Position, Range};

pub(super) fn text_range(lines: &Lines, range: Range, unit: ColumnUnit) -> TextRange {
    let [start, end] = [range.start, range.end]
        .map(|it| lines.offset(LineColumn { line: it.line, column: it.character }, unit));
    TextRange::new(start.min(end), start.max(end))
}

pub(super) fn lsp_range(lines: &Lines, range: TextRange, unit: ColumnUnit) -> Range {
    let [start, end] = [range.start(), range.end()].map(|it| lines.position(it, unit));
    Range::new(Position::new(start.line, start.column), Position::new(end.line, end.column))
}
