//! A file as a list of items, and the reuse of items from one version of it to the next.

mod pieces;

use crate::input::Input;
use crate::parser::{Parser, Scratch};
use crate::repair::{self, Repair, Search};
use crate::{
    Dialect, Node, SyntaxError, SyntaxErrorKind, TextRange, TextSize, grammar, parallel, size,
};
use rowan::GreenNode;
use std::ops::Range;
use std::sync::Arc;

/// A top-level definition or expression: the unit of reuse.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    green: GreenNode,
    start: TextSize,
    errors: Option<Arc<[SyntaxError]>>,
    /// How far from its start the text has influenced the item.
    reach: u32,
    after: Carry,
    ends_early: bool,
    /// Whether repairs were searched for. If not, the debt before it has had no say in it.
    was_searched: bool,
}

/// All that the parsing of an item takes from those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Carry {
    /// Whether an unindented line ends a definition, whatever the grammar says.
    trusts_layout: bool,
    /// Whether each line starts with its number.
    is_listing: bool,
    /// The work of searching for repairs that the text has not yet paid for.
    debt: u32,
}

impl Carry {
    /// What is left of it once a text of this `length` has paid.
    fn paid_by(self, length: TextSize) -> Carry {
        Carry {
            debt: self.debt.saturating_sub(u32::from(length).saturating_mul(repair::PAY)),
            ..self
        }
    }
}

/// Another way to mend the first error of an item.
pub struct Alternative {
    item: usize,
    repair: Repair,
}

impl Item {
    fn of_fragment(text: &str, dialect: Dialect, production: fn(&mut Parser)) -> Item {
        let mut input = Input::new(text, dialect);
        let mut scratch = Scratch::for_fragment(text);
        let mut parser = Parser::new(&mut input, &mut scratch, &[], None);
        production(&mut parser);
        let green = parser.finish_item();
        let errors = Some(parser.errors.into());
        Item {
            green,
            start: 0.into(),
            errors,
            reach: 0,
            after: Carry::default(),
            ends_early: false,
            was_searched: false,
        }
    }

    /// Whether the text from `offset` on has had no influence on it.
    fn is_decided_before(&self, offset: usize) -> bool {
        usize::from(self.start) + self.reach as usize <= offset
    }

    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The tree, with offsets in the file.
    pub fn node(&self) -> Node<'_> {
        Node::new(&self.green, self.start)
    }

    /// The tree, with offsets from the item's own start.
    pub fn detached_node(&self) -> Node<'_> {
        Node::new(&self.green, 0.into())
    }

    /// Whether the grammar follows it to the end of the text, and then needs more.
    pub fn ends_early(&self) -> bool {
        self.ends_early
    }

    pub fn errors(&self) -> &[SyntaxError] {
        self.errors.as_deref().unwrap_or_default()
    }
}

/// A parsed file. Parsing never fails: there is at least one item, and the items spell the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Parse {
    dialect: Dialect,
    items: Vec<Item>,
}

/// Which items of the old parse were replaced, and by which of the new one.
pub struct Reuse {
    pub removed: Range<usize>,
    pub added: Range<usize>,
}

impl Parse {
    pub fn new(text: &str, dialect: impl Into<Dialect>) -> Parse {
        let dialect = dialect.into();
        let items = match parallel::piece_count(text) {
            1 => items_after(None, text, dialect, None, |_| false),
            _ => pieces::items(text, dialect),
        };
        Parse { dialect, items }
    }

    /// An expression that is part of a larger text. No repairs are searched for.
    pub fn of_expression(text: &str, dialect: Dialect) -> Item {
        Item::of_fragment(text, dialect, grammar::lone_expression)
    }

    /// Likewise, a type.
    pub fn of_type(text: &str, dialect: Dialect) -> Item {
        Item::of_fragment(text, dialect, grammar::lone_type)
    }

    /// Turns this parse of `old_text` into that of `text`, equal to `Parse::new` of it.
    pub fn reparse(&mut self, old_text: &str, text: &str) -> Reuse {
        let (prefix, suffix) = common_ends(old_text.as_bytes(), text.as_bytes());
        let kept = self.items.iter().take_while(|item| item.is_decided_before(prefix)).count();

        let mut resumed = self.items.len();
        let mut carries = Vec::new();
        let added = items_after(self.items[..kept].last(), text, self.dialect, None, |last| {
            let left = text.len() - usize::from(last.range().end());
            if left > suffix || left == old_text.len() {
                return false;
            }
            let old_end = size(old_text.len() - left);
            let old = self.items.binary_search_by_key(&old_end, |item| item.range().end()).ok();
            let resumption =
                old.and_then(|old| Some((old + 1, new_carries(&self.items[old..], last.after)?)));
            resumption.map(|it| (resumed, carries) = it).is_some()
        });
        self.items[resumed..].iter_mut().zip(carries).for_each(|(item, carry)| item.after = carry);
        for item in &mut self.items[resumed..] {
            item.start = item.start + size(text.len()) - size(old_text.len());
        }
        let reuse = Reuse { removed: kept..resumed, added: kept..kept + added.len() };
        self.items.splice(kept..resumed, added);
        reuse
    }

    /// The habits and slips that would explain the first error of an item, the likeliest first.
    /// The grammar cannot choose between them, but names and types may.
    pub fn alternatives(&self, text: &str, item: usize) -> Vec<Alternative> {
        // The mistake may have ended the item before this one.
        let first = item.saturating_sub(1);
        let last = item;
        let of_item = |item: usize| {
            let mut input = Input::new(text, self.dialect);
            let Carry { is_listing, trusts_layout, .. } = self.items[item].after;
            input.restart(text, self.items[item].start.into(), is_listing);
            let repairs = Search::new(&mut input, &mut Scratch::default(), trusts_layout, 0)
                .alternatives(text);
            let end = self.items[item].range().len();
            let own = repairs.into_iter().filter(move |it| it.range.start() <= end || item == last);
            own.map(move |repair| Alternative { item, repair })
        };
        (first..=last).rev().flat_map(of_item).collect()
    }

    /// The start of the item that `alternative` is for, and the error that it makes there.
    pub fn error_of(&self, text: &str, alternative: &Alternative) -> (TextSize, SyntaxError) {
        let start = self.items[alternative.item].start;
        (start, Repair::errors([&alternative.repair].into_iter(), &text[start.into()..]).remove(0))
    }

    /// This parse of `text`, with `alternative` taken. It must not be passed to `reparse`.
    pub fn preferring(&self, text: &str, alternative: &Alternative) -> (Parse, Reuse) {
        let kept = alternative.item;
        let mut resumed = self.items.len();
        let added = items_after(
            self.items[..kept].last(),
            text,
            self.dialect,
            Some(&alternative.repair),
            |last| {
                let old =
                    self.items.binary_search_by_key(&last.range().end(), |item| item.range().end());
                old.ok().filter(|&old| old > kept).inspect(|old| resumed = old + 1).is_some()
            },
        );
        let reuse = Reuse { removed: kept..resumed, added: kept..kept + added.len() };
        let items = [&self.items[..kept], &added, &self.items[resumed..]].concat();
        (Parse { dialect: self.dialect, items }, reuse)
    }

    pub fn language(&self) -> crate::Language {
        self.dialect.language()
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The index of the item at `offset`; between two, of the one that ends there.
    pub fn item_at(&self, offset: TextSize) -> usize {
        self.items.partition_point(|item| item.range().end() < offset).min(self.items.len() - 1)
    }

    pub fn has_errors(&self) -> bool {
        self.items.iter().flat_map(Item::errors).any(|error| error.fault.is_error())
    }
}

/// What the items after the first of `old` hand on, as far as that changes if the first hands on
/// `carry`. `None` if one of them might then be read in another way.
fn new_carries(old: &[Item], mut carry: Carry) -> Option<Vec<Carry>> {
    let mut carries = Vec::new();
    for [previous, item] in old.array_windows() {
        if previous.after == carry {
            break;
        } else if item.was_searched
            || previous.after != (Carry { debt: previous.after.debt, ..carry })
        {
            return None;
        }
        carry = Carry { debt: carry.debt, ..item.after }.paid_by(item.green.text_len());
        carries.push(carry);
    }
    Some(carries)
}

/// Parses on from `previous`, to the end of `text` or until `done` accepts an item.
/// The first item gets the repair that is `given`.
fn items_after(
    previous: Option<&Item>,
    text: &str,
    dialect: Dialect,
    given: Option<&Repair>,
    done: impl FnMut(&Item) -> bool,
) -> Vec<Item> {
    let start = previous.map_or((0.into(), Carry::default()), |it| (it.range().end(), it.after));
    items_from(start, text, dialect, given, done)
}

fn items_from(
    (mut start, mut carry): (TextSize, Carry),
    text: &str,
    dialect: Dialect,
    mut given: Option<&Repair>,
    mut done: impl FnMut(&Item) -> bool,
) -> Vec<Item> {
    let mut reader = Reader::new(text, dialect);
    let mut items = Vec::new();
    loop {
        let item = reader.item(start, carry, given.take());
        (start, carry) = (item.range().end(), item.after);
        let finished = item.range().end() == size(text.len()) || done(&item);
        items.push(item);
        if finished {
            return items;
        }
    }
}

struct Reader<'t> {
    text: &'t str,
    input: Input<'t>,
    scratch: Scratch,
}

/// One reading of an item.
struct Reading {
    green: GreenNode,
    errors: Vec<SyntaxError>,
    /// Whether a mistake in it may show only in the next item.
    is_doubtful: bool,
    /// Whether it has taken the rest of the file, against the evidence of indentation.
    has_run_away: bool,
    ends_early: bool,
}

impl Reading {
    fn has_errors(&self) -> bool {
        self.errors.iter().any(|error| error.fault.is_error())
    }
}

impl<'t> Reader<'t> {
    fn new(text: &'t str, dialect: Dialect) -> Self {
        Reader { text, input: Input::new(text, dialect), scratch: Scratch::default() }
    }

    fn item(&mut self, start: TextSize, mut carry: Carry, given: Option<&Repair>) -> Item {
        self.input.restart(self.text, start.into(), carry.is_listing);
        let mut reading = self.read(carry, &[]);
        if start == 0.into()
            && !reading.errors.is_empty()
            && !carry.is_listing
            && repair::is_listing(&mut self.input)
        {
            let numbers =
                SyntaxError { range: self.input.range(0), fault: SyntaxErrorKind::LineNumbers };
            let item = self.item(start, Carry { is_listing: true, ..carry }, given);
            let errors = Some([numbers].into_iter().chain(item.errors().to_vec()).collect());
            return Item { errors, reach: size(self.text.len() + 1).into(), ..item };
        }
        let ends_early = reading.ends_early;
        let mut reach = 0;
        // Recovery chooses the message, never the verdict: only a reading with an error replaces this one.
        if reading.has_run_away && !carry.trusts_layout {
            // Trusting the layout from here on keeps this second attempt the only one.
            carry.trusts_layout = true;
            reading = Some(self.read(carry, &[])).filter(Reading::has_errors).unwrap_or(reading);
        }
        let was_searched = reading.is_doubtful || reading.has_errors();
        if was_searched {
            let mut search =
                Search::new(&mut self.input, &mut self.scratch, carry.trusts_layout, carry.debt);
            let repairs = search.repair_all(given);
            // A trial for the sake of doubt alone takes linear time, and must not set later items apart.
            carry.debt = if reading.errors.is_empty() && repairs.is_empty() {
                carry.debt
            } else {
                search.debt
            };
            let repaired = (!repairs.is_empty()).then(|| self.read(carry, &repairs));
            // A repair of the next item may end this one sooner. The error must then be found there.
            let mut is_usable = |it: &Reading| {
                let end = start + it.green.text_len();
                end > start
                    && (it.has_errors()
                        || !reading.has_errors()
                        || self.fails_at(end, carry, &mut reach))
            };
            reading = repaired.filter(&mut is_usable).unwrap_or(reading);
        }
        let Reading { green, errors, .. } = reading;
        let after = carry.paid_by(green.text_len());
        let errors = (!errors.is_empty()).then(|| errors.into());
        let reach = self.input.reach().max(reach.saturating_sub(start.into())) as u32;
        Item { green, start, errors, reach, after, ends_early, was_searched }
    }

    /// Whether the item at `start` has an error. `reach` gets the end of the text that says so.
    fn fails_at(&self, start: TextSize, carry: Carry, reach: &mut usize) -> bool {
        let mut ahead = Reader::new(self.text, self.input.dialect);
        ahead.input.restart(self.text, start.into(), carry.is_listing);
        let fails = usize::from(start) < self.text.len() && ahead.read(carry, &[]).has_errors();
        *reach = usize::from(start) + ahead.input.reach();
        fails
    }

    fn read(&mut self, carry: Carry, repairs: &[Repair]) -> Reading {
        let splices = repair::splices(repairs);
        let text = self.input.text;
        let mut parser = Parser::new(&mut self.input, &mut self.scratch, &splices, None);
        parser.trusts_layout = carry.trusts_layout;
        let is_doubtful = grammar::item(&mut parser);
        let green = parser.finish_item();
        // A repair that lies beyond the item's end is found again for the next.
        let is_made =
            |repair: &&Repair| splices[..parser.splices_made].contains(&repair.splices[0]);
        let mut errors = Repair::errors(repairs.iter().take_while(is_made), text);
        errors.append(&mut parser.errors);
        Reading {
            green,
            errors,
            is_doubtful,
            has_run_away: parser.failed_at_end && parser.overruled_layout,
            ends_early: parser.failed_at_end && !parser.failed_before_end,
        }
    }
}

/// The part of `new` that differs from `old`.
pub fn changed_range(old: &str, new: &str) -> TextRange {
    let (prefix, suffix) = common_ends(old.as_bytes(), new.as_bytes());
    TextRange::new(
        size(new.floor_char_boundary(prefix)),
        size(new.ceil_char_boundary(new.len() - suffix)),
    )
}

/// The lengths of the common prefix and, in what remains, the common suffix.
fn common_ends(old: &[u8], new: &[u8]) -> (usize, usize) {
    fn equal_run<'a>(pairs: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len()).sum()
    }
    let mut prefix = 0;
    let mut suffix = 0;
    for step in [1024, 1] {
        prefix += equal_run(old[prefix..].chunks(step).zip(new[prefix..].chunks(step)));
    }
    for step in [1024, 1] {
        let old = &old[prefix..old.len() - suffix];
        let new = &new[prefix..new.len() - suffix];
        suffix += equal_run(old.rchunks(step).zip(new.rchunks(step)));
    }
    (prefix, suffix)
}
