//! Moving through the text of a line.

use super::{Read, Reader, is_blank, is_in_name};
use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::terms::Name;
use tfae_syntax::{TextRange, TextSize, size};

/// The offsets in `text` that are outside all brackets, up to a closing one that ends it.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0u32;
    let outside = text.char_indices().map_while(move |(at, character)| {
        let was_outside = depth == 0;
        depth = (depth + u32::from(matches!(character, '(' | '[' | '{' | '⟨')))
            .checked_sub(matches!(character, ')' | ']' | '}' | '⟩').into())?;
        Some(was_outside.then_some(at))
    });
    outside.flatten()
}

impl<'a> Reader<'a> {
    pub(crate) fn rest(&self) -> &'a str {
        self.text[self.at..].trim_start_matches(is_blank)
    }

    pub(crate) fn here(&mut self) -> TextSize {
        self.at = self.text.len() - self.rest().len();
        size(self.at)
    }

    pub(crate) fn range(&self, start: usize, end: usize) -> TextRange {
        TextRange::new(size(start), size(end))
    }

    pub(crate) fn eat(&mut self, spellings: &[&str]) -> bool {
        let rest = spellings.iter().find_map(|it| self.rest().strip_prefix(it));
        rest.inspect(|rest| self.at = self.text.len() - rest.len()).is_some()
    }

    pub(crate) fn expect(&mut self, spellings: &[&str]) -> Read<()> {
        if self.eat(spellings) { Ok(()) } else { self.expected(&quoted(spellings[0])) }
    }

    pub(crate) fn expect_all(&mut self, signs: &[&str]) -> Read<()> {
        signs.iter().try_for_each(|sign| self.expect(&[sign]))
    }

    pub(crate) fn name(&mut self) -> Option<TextRange> {
        let start = self.here();
        let rest = self.rest();
        let length = rest.find(|it| !is_in_name(it)).unwrap_or(rest.len());
        if length == 0 || rest.starts_with(char::is_numeric) {
            return None;
        }
        self.at += length;
        Some(TextRange::at(start, size(length)))
    }

    pub(crate) fn word(&mut self, what: &str) -> Read<Name> {
        self.name().map_or_else(|| self.expected(what), |range| Ok(self.text[range].into()))
    }

    /// Takes what `read` reads, or nothing.
    pub(crate) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    pub(crate) fn spanned<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<(T, TextRange)> {
        let start = self.here();
        Ok((read(self)?, TextRange::new(start, size(self.at))))
    }

    pub(crate) fn list<T>(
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

    /// Each of `marks` that stands outside brackets, and where it is.
    pub(crate) fn each_of<'m>(&self, marks: &[&'m str]) -> impl Iterator<Item = (usize, &'m str)> {
        let start = self.at;
        let rest = &self.text[self.at..];
        let starts = move |at: usize, mark: &str| {
            rest.as_bytes()[at] == mark.as_bytes()[0] && rest[at..].starts_with(mark)
        };
        outside_brackets(rest)
            .filter_map(move |at| Some((start + at, *marks.iter().find(|it| starts(at, it))?)))
    }

    pub(crate) fn first_of<'m>(&self, marks: &[&'m str]) -> Option<(usize, &'m str)> {
        self.each_of(marks).next()
    }

    pub(crate) fn last_of<'m>(&self, marks: &[&'m str]) -> Option<(usize, &'m str)> {
        let is_there = marks.iter().any(|it| self.text[self.at..].contains(it));
        if is_there { self.each_of(marks).last() } else { None }
    }

    /// An error at the last bracket from `start` on that is never closed.
    pub(super) fn unclosed_bracket(&self, start: usize) -> Read<()> {
        let mut open = Vec::new();
        for (at, character) in self.text[start..].char_indices() {
            match character {
                '(' | '[' | '{' | '⟨' => open.push((start + at, character)),
                ')' | ']' | '}' | '⟩' => _ = open.pop(),
                _ => {}
            }
        }
        open.last().map_or(Ok(()), |&(at, bracket)| {
            self.error(
                self.range(at, at + bracket.len_utf8()),
                &format!("this `{bracket}` is not closed"),
            )
        })
    }

    /// Where this element of a list ends. The comma of `∀α,β.` does not end it.
    pub(crate) fn element_end(&self) -> usize {
        let rest = &self.text[self.at..];
        let mut is_binding = false;
        let mut depth = 0u32;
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

    pub(crate) fn error<T>(&self, range: TextRange, message: &str) -> Read<T> {
        Err(Diagnostic::new(Code::UnreadableLine, range, message).into())
    }

    pub(crate) fn expected<T>(&self, what: &str) -> Read<T> {
        let rest = self.rest();
        let start = self.text.len() - self.rest().len();
        let word = rest.split(is_blank).next().unwrap_or_default();
        let found = if word.is_empty() { "the end of the line".into() } else { quoted(word) };
        self.error(
            self.range(start, start + word.len()),
            &format!("expected {what}, but found {found}"),
        )
    }
}
