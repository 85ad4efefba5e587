//! Text that is cut at a limit, and small pieces of English.

use tfae_syntax::{Dialect, Kind, Lexer};

/// The largest text that is analysed, in bytes.
pub const MAX_FILE_SIZE: usize = 16 << 20;
/// How many characters a type or value may take in a hint.
pub(crate) const HINT: usize = 60;
/// How many it may take in a hover. The types of one message share about as many.
pub(crate) const HOVER: usize = 2_000;
/// How many it may take as a program's result.
pub(crate) const RESULT: usize = 1_000_000;

/// A string that stops growing at a limit, and then ends in `…`.
pub(crate) struct Bounded {
    text: String,
    room: usize,
    cut: bool,
}

impl Bounded {
    pub(crate) fn new(limit: usize) -> Bounded {
        Bounded { text: String::new(), room: limit, cut: false }
    }

    pub(crate) fn is_full(&self) -> bool {
        self.cut
    }

    pub(crate) fn room(&self) -> usize {
        self.room
    }

    pub(crate) fn push(&mut self, more: &str) {
        let end = more.char_indices().nth(self.room).map_or(more.len(), |(end, _)| end);
        self.text.push_str(&more[..end]);
        self.room -= more[..end].chars().count();
        self.cut |= end < more.len();
    }

    pub(crate) fn push_all<'a>(&mut self, pieces: impl IntoIterator<Item = &'a str>) {
        pieces.into_iter().for_each(|piece| self.push(piece));
    }

    /// Ends the text here, as if it had reached its limit.
    pub(crate) fn cut(&mut self) {
        self.room = 0;
        self.cut = true;
    }

    pub(crate) fn push_if(&mut self, wanted: bool, more: &str) {
        if wanted {
            self.push(more);
        }
    }

    pub(crate) fn finish(mut self) -> String {
        if self.cut {
            self.text.push('…');
        }
        self.text
    }
}

pub(crate) fn shorten(text: &str, limit: usize) -> String {
    let mut bounded = Bounded::new(limit);
    bounded.push(text);
    bounded.finish()
}

/// `1 argument`, `2 arguments`, `no arguments`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// `a, b and c`, or `a, b and 5 more` if there are `total` in all.
pub(crate) fn listed(items: impl IntoIterator<Item = String>, total: usize) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    if total > items.len() {
        items.push(format!("{} more", total - items.len()));
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shorten(text, HINT))
}

/// `12` as `₁₂`.
pub(crate) fn subscript(number: usize) -> String {
    let digit = |digit: u8| char::from_u32(u32::from('₀') + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

/// `text` on one line, without comments, and cut after `limit` characters.
pub(crate) fn excerpt(text: &str, dialect: Dialect, limit: usize) -> String {
    let mut excerpt = Bounded::new(limit);
    let mut after_gap = false;
    for lexeme in Lexer::new(text, dialect) {
        let spelled = &text[lexeme.range];
        let is_visible_stray = lexeme.kind == Kind::Stray
            && spelled.chars().all(|it| it.escape_debug().len() <= 2 && !it.is_control());
        let is_gap = lexeme.kind.is_trivia() && !is_visible_stray;
        if !is_gap {
            excerpt.push_if(after_gap, " ");
            excerpt.push(spelled);
        }
        after_gap = is_gap;
        if excerpt.is_full() {
            break;
        }
    }
    excerpt.finish()
}

/// What is still to be written.
pub(crate) const OPEN: &str = "???";
