//! Byte offsets to lines and columns, and back. A line ends at LF, CRLF or a lone CR.

use crate::{TextRange, TextSize, size};
use std::ops::Range;

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    Utf16,
    Utf32,
}

/// Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// Counts are kept for each block, so that a column costs the same on a line of any length.
const BLOCK: usize = 128;

/// A text with an index of its lines.
#[derive(Debug)]
pub struct Lines {
    text: String,
    starts: Vec<TextSize>,
    /// UTF-16 units and characters before each block. Empty if the text is ASCII.
    counts: Vec<(u32, u32)>,
}

fn count(bytes: &[u8], unit: ColumnUnit) -> u32 {
    let width = |byte: &u8| match (unit, byte) {
        (ColumnUnit::Utf8, _) => 1,
        (_, 0x80..0xC0) => 0,
        (ColumnUnit::Utf16, 0xF0..) => 2,
        _ => 1,
    };
    bytes.iter().map(width).sum()
}

/// Nothing, if the text is ASCII.
fn counts_before_blocks(bytes: &[u8]) -> Vec<(u32, u32)> {
    if bytes.is_ascii() {
        return Vec::new();
    }
    let mut total = (0, 0);
    let mut counts = vec![total];
    for block in bytes.chunks(BLOCK) {
        total.0 += count(block, ColumnUnit::Utf16);
        total.1 += count(block, ColumnUnit::Utf32);
        counts.push(total);
    }
    counts
}

/// The start of each line whose previous line has its last byte in `part`.
fn starts_after(bytes: &[u8], part: Range<usize>) -> impl Iterator<Item = TextSize> {
    memchr::memchr2_iter(b'\n', b'\r', &bytes[part.clone()])
        .map(move |at| part.start + at)
        .filter(|&end| !bytes[end..].starts_with(b"\r\n"))
        .map(|end| size(end + 1))
}

impl Lines {
    pub fn new(text: impl Into<String>) -> Lines {
        let text: String = text.into();
        let bytes = text.as_bytes();
        let starts = std::iter::once(size(0)).chain(starts_after(bytes, 0..bytes.len())).collect();
        let counts = counts_before_blocks(bytes);
        Lines { text, starts, counts }
    }

    /// The text with `inserted` in place of `range`. Only the changed part is searched for lines.
    pub fn edited(&self, range: TextRange, inserted: &str) -> Lines {
        let Range { start, end } = Range::<usize>::from(range);
        let text = [&self.text[..start], inserted, &self.text[end..]].concat();
        let new_end = start + inserted.len();

        let before = self.starts.partition_point(|&it| it < range.start()).max(1);
        let after = self.starts.partition_point(|&it| it <= range.end());
        let mut starts = Vec::with_capacity(self.starts.len() + 1);
        starts.extend(&self.starts[..before]);
        // The byte before the change may be a CR, which gains or loses its LF.
        starts.extend(starts_after(text.as_bytes(), start.saturating_sub(1)..new_end));
        starts.extend(self.starts[after..].iter().map(|&it| it - range.end() + size(new_end)));

        let stays_ascii = self.counts.is_empty() && inserted.is_ascii();
        let counts = if stays_ascii { Vec::new() } else { counts_before_blocks(text.as_bytes()) };
        Lines { text, starts, counts }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// The line without its ending. Past the last line, the empty range at the end of the text.
    pub fn line_range(&self, line: u32) -> TextRange {
        let start_of = |line: usize| *self.starts.get(line).unwrap_or(&size(self.text.len()));
        let whole = TextRange::new(start_of(line as usize), start_of(line as usize + 1));
        TextRange::at(whole.start(), size(self.text[whole].trim_end_matches(['\r', '\n']).len()))
    }

    /// The blanks that start the line of `offset`.
    pub fn indentation(&self, offset: TextSize) -> &str {
        let line = &self.text[self.line_range(self.line_of(offset))];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// Whether only blanks stand before `offset` on its line.
    pub fn starts_line(&self, offset: TextSize) -> bool {
        let before = self.text[..offset.into()].trim_end_matches([' ', '\t', '\u{FEFF}']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    fn units_before(&self, offset: TextSize, unit: ColumnUnit) -> u32 {
        let offset = usize::from(offset);
        let before_block = match (self.counts.get(offset / BLOCK), unit) {
            (Some(counts), ColumnUnit::Utf16) => counts.0,
            (Some(counts), ColumnUnit::Utf32) => counts.1,
            _ => return offset as u32,
        };
        before_block + count(&self.text.as_bytes()[offset / BLOCK * BLOCK..offset], unit)
    }

    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> LineColumn {
        let line = self.line_of(offset);
        let start = self.starts[line as usize];
        LineColumn {
            line,
            column: self.units_before(offset, unit) - self.units_before(start, unit),
        }
    }

    /// Clamps a position past the end of a line or the text, or inside a character.
    pub fn offset(&self, position: LineColumn, unit: ColumnUnit) -> TextSize {
        let line = self.line_range(position.line);
        let wanted = self.units_before(line.start(), unit).saturating_add(position.column);
        let mut low = usize::from(line.start());
        let mut high = usize::from(line.end());
        while low < high {
            let middle = (low + high).div_ceil(2);
            if self.units_before(size(middle), unit) <= wanted {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        size(self.text.floor_char_boundary(low))
    }
}

/// How the first line of `text` ends; LF if it does not.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::{ColumnUnit::*, *};

    #[test]
    fn columns_count_the_unit_asked_for() {
        let text = format!("{}\r\n\r/* 한글😀 */ y", "é".repeat(200));
        let lines = Lines::new(text.as_str());
        let y = size(text.len() - 1);
        for (unit, column) in [(Utf8, 17), (Utf16, 11), (Utf32, 10)] {
            assert_eq!(lines.position(y, unit), LineColumn { line: 2, column });
            assert_eq!(lines.offset(LineColumn { line: 2, column }, unit), y);
        }
    }

    /// Each text of up to `length` characters.
    fn texts(length: usize) -> Vec<String> {
        let Some(shorter) = length.checked_sub(1) else { return vec![String::new()] };
        let extended = |text: String| ["a", "é", "\r", "\n"].map(|last| text.clone() + last);
        texts(shorter).into_iter().flat_map(extended).chain([String::new()]).collect()
    }

    #[test]
    fn an_edit_gives_the_index_of_the_new_text() {
        let insertions = texts(2);
        for text in texts(4) {
            let old = Lines::new(text.as_str());
            let places = Vec::from_iter((0..=text.len()).filter(|&at| text.is_char_boundary(at)));
            for &start in &places {
                for &end in places.iter().filter(|&&end| end >= start) {
                    for inserted in &insertions {
                        let edited = old.edited(TextRange::new(size(start), size(end)), inserted);
                        let new = Lines::new([&text[..start], inserted, &text[end..]].concat());
                        assert_eq!(
                            (edited.text, edited.starts, edited.counts),
                            (new.text, new.starts, new.counts)
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        let lines = Lines::new("a😀\r\nb");
        let offset =
            |line, column, unit| u32::from(lines.offset(LineColumn { line, column }, unit));
        assert_eq!(offset(0, 2, Utf16), 1);
        assert_eq!(offset(0, 3, Utf8), 1);
        assert_eq!(offset(0, u32::MAX, Utf16), 5);
        assert_eq!(offset(u32::MAX, 0, Utf32), 8);
    }
}
