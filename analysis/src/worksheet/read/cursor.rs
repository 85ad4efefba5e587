//! Moving through the text of a line.

use super::{Read, Reader, is_blank, is_in_name};
use crate::judgement::Name;
use crate::report::{Code, Diagnostic};
use crate::text::quoted;
use tfae_syntax::{TextRange, TextSize, size};

/// The offsets in `text` that are outside all brackets, up to a closing one that ends it.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0u32;
    let outside = text.char_indices().map_while(move |(at, character)| {
        let was_outside = depth == 0;
        depth = (depth + u32::from("([{⟨".contains(character)))
            .checked_sub(")]}⟩".contains(character).into())?;
        Some(was_outside.then_some(at))
    });
    outside.flatten()
}

impl<'a> Reader<'a> {
    pub(super) fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start_matches(is_blank)
    }

    pub(super) fn here(&mut self) -> TextSize {
        self.at = self.text.len() - self.rest().len();
        size(self.at)
    }

    pub(super) fn range(&self, start: usize, end: usize) -> TextRange {
        TextRange::new(size(start), size(end))
    }

    pub(super) fn eat(&mut self, spellings: &[&str]) -> bool {
        let rest = spellings.iter().find_map(|it| self.rest().strip_prefix(it));
        rest.inspect(|rest| self.at = self.text.len() - rest.len()).is_some()
    }

    pub(super) fn expect(&mut self, spellings: &[&str]) -> Read<()> {
        if self.eat(spellings) { Ok(()) } else { self.expected(&quoted(spellings[0])) }
    }

    pub(super) fn name(&mut self) -> Option<TextRange> {
        let (start, rest) = (self.here(), self.rest());
        let length = rest.find(|it| !is_in_name(it)).unwrap_or(rest.len());
        (length > 0 && !rest.starts_with(char::is_numeric)).then(|| self.at += length)?;
        Some(TextRange::at(start, size(length)))
    }

    pub(super) fn word(&mut self, what: &str) -> Read<Name> {
        self.name().map_or_else(|| self.expected(what), |range| Ok(self.text[range].into()))
    }

    /// Takes what `read` reads, or nothing.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    pub(super) fn spanned<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<(T, TextRange)> {
        let start = self.here();
        Ok((read(self)?, TextRange::new(start, size(self.at))))
    }

    pub(super) fn list<T>(
        &mut self,
        closer: &str,
        mut element: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut all = Vec::new();
        while !self.eat(&[closer]) {
            if !all.is_empty() && !self.eat(&[","]) {
                return self.expected(&format!("`,` or `{closer}`"));
            }
            all.push(element(self)?);
        }
        Ok(all)
    }

    /// The last of `marks` outside brackets, and where it is.
    pub(super) fn last_of<'m>(&self, marks: &[&'m str]) -> Option<(usize, &'m str)> {
        let rest = &self.text[self.at..];
        outside_brackets(rest)
            .filter_map(|at| {
                Some((self.at + at, *marks.iter().find(|it| rest[at..].starts_with(**it))?))
            })
            .last()
    }

    /// Where this element of a list ends. The comma of `∀α,β.` does not end it.
    pub(super) fn element_end(&self) -> usize {
        let (rest, mut is_binding, mut depth) = (&self.text[self.at..], false, 0u32);
        let ends = |character: char| {
            is_binding = character == '∀' || is_binding && character != '.';
            depth += u32::from("([{⟨".contains(character));
            let closes = ")]}⟩".contains(character);
            let ends = depth == 0 && (closes || character == ',' && !is_binding);
            depth = depth.saturating_sub(closes.into());
            ends
        };
        self.at + rest.find(ends).unwrap_or(rest.len())
    }

    pub(super) fn error<T>(&self, range: TextRange, message: &str) -> Read<T> {
        Err(Diagnostic::new(Code::UnreadableLine, range, message).into())
    }

    pub(super) fn expected<T>(&self, what: &str) -> Read<T> {
        let (rest, start) = (self.rest(), self.text.len() - self.rest().len());
        let word = rest.split(is_blank).next().unwrap_or_default();
        let found = if word.is_empty() { "the end of the line".into() } else { quoted(word) };
        self.error(
            self.range(start, start + word.len()),
            &format!("expected {what}, but found {found}"),
        )
    }
}
