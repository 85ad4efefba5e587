//! Parses a large text in pieces, on two threads, with the same result as in one go.
//!
//! Each piece is read as if an item started there, after text without errors. That is only a guess.
//! An item is kept if the items before it turn out to end at its start, and to hand on what it took.

use super::{Carry, Item, Reader, items_from};
use crate::{Dialect, TextRange, TextSize, parallel, repair, size};

/// A piece with so many errors is given up, or each piece could spend a whole file's credit.
const MOST_DEBT: u32 = repair::CREDIT / 10;

/// An item, if what comes `before` it is as supposed.
struct Guess {
    before: Carry,
    item: Item,
}

pub(super) fn items(text: &str, dialect: Dialect) -> Vec<Item> {
    let guesses = parallel::map(&pieces(text), |&piece| guesses(text, dialect, piece));
    let mut items = Vec::with_capacity(guesses.iter().map(Vec::len).sum::<usize>() + 2);
    let mut guesses = guesses.into_iter().flatten().peekable();
    let mut reader = Reader::new(text, dialect);
    let mut start = TextSize::new(0);
    let mut carry = Carry::default();
    while start < size(text.len()) {
        while guesses.next_if(|guess| guess.item.start < start).is_some() {}
        let item = match guesses.next_if(|it| it.item.start == start && it.before == carry) {
            Some(guess) => guess.item,
            None => reader.item(start, carry, None),
        };
        (start, carry) = (item.range().end(), item.after);
        items.push(item);
    }
    items
}

/// Parts of about one size, if the items are short.
fn pieces(text: &str) -> Vec<TextRange> {
    let length = text.len() / parallel::piece_count(text);
    let mut pieces = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let soonest = text.ceil_char_boundary(start + length);
        let end = likely_item_end(text, start, soonest).unwrap_or(text.len());
        pieces.push(TextRange::new(size(start), size(end)));
        start = end;
    }
    pieces
}

/// The place after the first `;` from `soonest` on that is outside the brackets opened since `start`,
/// and before an unindented line. A wrong choice only wastes work, so comments are not told from code.
fn likely_item_end(text: &str, start: usize, soonest: usize) -> Option<usize> {
    let mut counted = start;
    let mut depth = 0;
    text[soonest..].match_indices(';').map(|(at, _)| soonest + at + 1).find(|&end| {
        depth += text[counted..end].bytes().map(change_of_depth).sum::<i32>();
        counted = end;
        depth <= 0 && leads_to_unindented_line(&text[end..])
    })
}

fn change_of_depth(byte: u8) -> i32 {
    i32::from(byte == b'(' || byte == b'{') - i32::from(byte == b')' || byte == b'}')
}

fn leads_to_unindented_line(rest: &str) -> bool {
    const LINE_BREAKS: [char; 2] = ['\r', '\n'];
    rest.starts_with(LINE_BREAKS) && !rest.trim_start_matches(LINE_BREAKS).starts_with([' ', '\t'])
}

/// The items that start in `piece`, in order.
fn guesses(text: &str, dialect: Dialect, piece: TextRange) -> Vec<Guess> {
    // Without a horizon, an item that never ends would have every piece read the rest of the file.
    let horizon = text.ceil_char_boundary((piece.end() + piece.len()).into());
    let is_last = |item: &Item| item.range().end() >= piece.end() || item.after.debt > MOST_DEBT;
    let is_within_horizon = |item: &Item| horizon == text.len() || item.is_decided_before(horizon);
    let mut carry = Carry::default();
    items_from((piece.start(), carry), &text[..horizon], dialect, None, is_last)
        .into_iter()
        .take_while(is_within_horizon)
        .map(|item| Guess { before: std::mem::replace(&mut carry, item.after), item })
        .collect()
}
