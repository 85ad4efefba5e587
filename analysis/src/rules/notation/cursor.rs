//! Moving through the tokens of a line.

use super::{Read, Reader};
use crate::base::report::{Code, Diagnostic, Edit};
use crate::base::text::quoted;
use crate::terms::Name;
use tfae_syntax::worksheet::{Kind, Lexeme, outside_brackets};
use tfae_syntax::{TextRange, TextSize};

impl<'a> Reader<'a> {
    pub(crate) fn rest(&self) -> &'a [Lexeme] {
        self.signs
    }

    pub(crate) fn kind(&self, at: usize) -> Option<Kind> {
        self.signs.get(at).map(|sign| sign.kind)
    }

    pub(crate) fn spelling(&self, at: usize) -> &'a str {
        self.signs.get(at).map_or("", |sign| &self.text[sign.range])
    }

    /// The range of all that is left to read.
    pub(crate) fn extent(&self) -> TextRange {
        self.range_of(self.signs)
    }

    pub(super) fn range_of(&self, signs: &[Lexeme]) -> TextRange {
        match (signs.first(), signs.last()) {
            (Some(first), Some(last)) => first.range.cover(last.range),
            _ => TextRange::empty(self.done),
        }
    }

    pub(crate) fn take(&mut self, count: usize) -> &'a [Lexeme] {
        let taken;
        (taken, self.signs) = self.signs.split_at(count);
        self.done = taken.last().map_or(self.done, |it| it.range.end());
        taken
    }

    /// Leaves the last `count` signs unread.
    pub(crate) fn drop_last(&mut self, count: usize) {
        self.signs = &self.signs[..self.signs.len() - count];
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.kind(0) == Some(kind);
        self.take(is_next.into());
        is_next
    }

    pub(crate) fn eat_open(&mut self) -> bool {
        self.eat(Kind::Open) || self.eat(Kind::Dots)
    }

    /// Whether the signs from `at` on are spelled as the words of `phrase`, in any letter case.
    pub(crate) fn sees(&self, at: usize, phrase: &str) -> bool {
        phrase.split(' ').zip(at..).all(|(word, at)| self.spelling(at).eq_ignore_ascii_case(word))
    }

    pub(crate) fn eat_phrase(&mut self, phrase: &str) -> bool {
        let is_next = self.sees(0, phrase);
        if is_next {
            self.take(phrase.split(' ').count());
        }
        is_next
    }

    pub(crate) fn expect(&mut self, kind: Kind, spelling: &str) -> Read<()> {
        if self.eat(kind) { Ok(()) } else { self.expected(&quoted(spelling)) }
    }

    pub(crate) fn word(&mut self, what: &str) -> Read<Name> {
        let word = self.spelling(0);
        if self.eat(Kind::Word) { Ok(word.into()) } else { self.expected(what) }
    }

    pub(crate) fn respell(&mut self, range: TextRange, text: &str) {
        // The manual gives `|->` for those who cannot type `↦`.
        let written = self.text[range].replace("|->", "↦");
        if written != text {
            self.found.respellings.push(Edit::new(range, text));
        }
    }

    /// What `read` gives, if it reads all that is left.
    pub(crate) fn all<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let found = read(self)?;
        if self.signs.is_empty() { Ok(found) } else { self.expected("the end of the line") }
    }

    /// Like `all`, for a whole line. A bracket that is not closed is the likeliest cause of an error.
    pub(crate) fn line<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let signs = self.signs;
        self.all(read).or_else(|error| self.require_closed_brackets(signs).and(Err(error)))
    }

    /// Lets `read` see only the next `count` signs. What it leaves is still to be read.
    pub(crate) fn within<T>(&mut self, count: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let all = self.signs;
        self.signs = &all[..count];
        let found = read(self);
        self.signs = &all[count - self.signs.len()..];
        found
    }

    /// Takes what `read` reads, or nothing. Its errors are dropped, so none is explained.
    pub(crate) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let signs = self.signs;
        let done = self.done;
        let counts = [self.found.uses.len(), self.found.blanks.len(), self.found.respellings.len()];
        let explains = std::mem::take(&mut self.explains);
        let found = read(self);
        self.explains = explains;
        if found.is_none() {
            self.signs = signs;
            self.done = done;
            self.found.uses.truncate(counts[0]);
            self.found.blanks.truncate(counts[1]);
            self.found.respellings.truncate(counts[2]);
        }
        found
    }

    pub(crate) fn spanned<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<(T, TextRange)> {
        let start = self.extent().start();
        let found = read(self)?;
        Ok((found, TextRange::new(start, self.done.max(start))))
    }

    /// The elements up to a closing bracket.
    pub(crate) fn list<T>(
        &mut self,
        closer: Kind,
        mut element: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut all = Vec::new();
        while !self.eat(closer) {
            if !all.is_empty() && !self.eat(Kind::Comma) {
                let closers = [(Kind::RBracket, "]"), (Kind::RBrace, "}")];
                let spelling = closers.iter().find(|it| it.0 == closer).map_or(")", |it| it.1);
                return self.expected(&format!("`,` or `{spelling}`"));
            }
            all.push(element(self)?);
        }
        Ok(all)
    }

    pub(super) fn outside_brackets(&self) -> impl Iterator<Item = (usize, Kind)> + use<'a> {
        outside_brackets(self.signs)
    }

    /// The first sign of one of these `kinds` that is outside all brackets, and its place.
    pub(crate) fn first_of(&self, kinds: &[Kind]) -> Option<(usize, Kind)> {
        self.outside_brackets().find(|it| kinds.contains(&it.1))
    }

    pub(crate) fn last_of(&self, kinds: &[Kind]) -> Option<(usize, Kind)> {
        self.outside_brackets().filter(|it| kinds.contains(&it.1)).last()
    }

    /// The place of the last `phrase` that is outside all brackets.
    pub(crate) fn last_phrase(&self, phrase: &str) -> Option<usize> {
        self.outside_brackets().map(|it| it.0).filter(|&at| self.sees(at, phrase)).last()
    }

    fn require_closed_brackets(&self, signs: &[Lexeme]) -> Read<()> {
        let mut open = Vec::new();
        for sign in signs {
            if sign.kind.is_opener() {
                open.push(sign.range);
            } else if sign.kind.is_closer() {
                open.pop();
            }
        }
        match open.last() {
            Some(&bracket) => {
                self.error(bracket, &format!("this `{}` is not closed", &self.text[bracket]))
            }
            None => Ok(()),
        }
    }

    /// How many signs the next element of a list has. The comma of `∀α,β.` does not end it.
    pub(crate) fn element_length(&self) -> usize {
        let mut is_binding = false;
        let mut depth = 0u32;
        for (at, sign) in self.signs.iter().enumerate() {
            is_binding = sign.kind == Kind::Forall || is_binding && sign.kind != Kind::Dot;
            if depth == 0 && (sign.kind.is_closer() || sign.kind == Kind::Comma && !is_binding) {
                return at;
            }
            depth = depth + u32::from(sign.kind.is_opener()) - u32::from(sign.kind.is_closer());
        }
        self.signs.len()
    }

    pub(crate) fn error<T>(&self, range: TextRange, message: &str) -> Read<T> {
        Err(Diagnostic::new(Code::UnreadableLine, range, message).into())
    }

    pub(crate) fn expected<T>(&self, what: &str) -> Read<T> {
        const LONGEST: usize = 20;
        let rest = self.range_of(&self.signs[..self.signs.len().min(LONGEST)]);
        let word = self.text[rest].split_whitespace().next().unwrap_or_default();
        let found = if word.is_empty() { "the end of the line".into() } else { quoted(word) };
        let range = TextRange::at(rest.start(), TextSize::of(word));
        self.error(range, &format!("expected {what}, but found {found}"))
    }
}
