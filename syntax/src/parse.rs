//! A file as a list of items, and the reuse of items from one version of it to the next.

use crate::parser::{Parser, Scratch};
use crate::{Dialect, Node, SyntaxError, TextRange, TextSize, grammar, size};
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
    /// Whether the items after it are parsed trusting the layout.
    trusts_layout: bool,
}

impl Item {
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
        Parse { dialect, items: items_after(None, text, dialect, |_| false) }
    }

    /// Turns this parse of `old_text` into that of `text`, equal to `Parse::new` of it.
    pub fn reparse(&mut self, old_text: &str, text: &str) -> Reuse {
        let (prefix, suffix) = common_ends(old_text.as_bytes(), text.as_bytes());
        let untouched = |item: &&Item| usize::from(item.start) + item.reach as usize <= prefix;
        let kept = self.items.iter().take_while(untouched).count();

        let mut resumed = self.items.len();
        let added = items_after(self.items[..kept].last(), text, self.dialect, |last| {
            let left = text.len() - usize::from(last.range().end());
            if left > suffix || left == old_text.len() {
                return false;
            }
            let old_end = size(old_text.len() - left);
            let old = self.items.binary_search_by_key(&old_end, |item| item.range().end()).ok();
            let old = old.filter(|&old| self.items[old].trusts_layout == last.trusts_layout);
            old.inspect(|old| resumed = old + 1).is_some()
        });
        for item in &mut self.items[resumed..] {
            item.start = item.start + size(text.len()) - size(old_text.len());
        }
        let reuse = Reuse { removed: kept..resumed, added: kept..kept + added.len() };
        self.items.splice(kept..resumed, added);
        reuse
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

/// Parses on from `previous`, to the end of `text` or until `done` accepts an item.
fn items_after(
    previous: Option<&Item>,
    text: &str,
    dialect: Dialect,
    mut done: impl FnMut(&Item) -> bool,
) -> Vec<Item> {
    let (mut items, mut scratch) = (Vec::new(), Scratch::default());
    loop {
        let last = items.last().or(previous);
        let start = last.map_or(0, |last| last.range().end().into());
        let trusts_layout = last.is_some_and(|last| last.trusts_layout);
        let item = parse_item(text, start, dialect, trusts_layout, &mut scratch);
        let finished = item.range().end() == size(text.len()) || done(&item);
        items.push(item);
        if finished {
            return items;
        }
    }
}

fn parse_item(
    text: &str,
    start: usize,
    dialect: Dialect,
    trusts_layout: bool,
    scratch: &mut Scratch,
) -> Item {
    let mut parser = Parser::new(text, start, dialect, trusts_layout, scratch);
    grammar::item(&mut parser);
    let (green, reach) = parser.finish_item();
    let reach = reach as u32;
    if parser.failed_at_end && parser.overruled_layout && !trusts_layout {
        // A half-typed definition has swallowed the rest of the file. Indentation says where it
        // was meant to end. Trusting it from here on keeps this second attempt the only one.
        return Item { reach, ..parse_item(text, start, dialect, true, scratch) };
    }
    let errors = (!parser.errors.is_empty()).then(|| parser.errors.into());
    Item { green, start: size(start), errors, reach, trusts_layout }
}

/// The lengths of the common prefix and, in what remains, the common suffix.
fn common_ends(old: &[u8], new: &[u8]) -> (usize, usize) {
    fn equal_run<'a>(pairs: impl Iterator<Item = (&'a [u8], &'a [u8])>) -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len()).sum()
    }
    let (mut prefix, mut suffix) = (0, 0);
    for step in [1024, 1] {
        prefix += equal_run(old[prefix..].chunks(step).zip(new[prefix..].chunks(step)));
    }
    for step in [1024, 1] {
        let (old, new) = (&old[prefix..old.len() - suffix], &new[prefix..new.len() - suffix]);
        suffix += equal_run(old.rchunks(step).zip(new.rchunks(step)));
    }
    (prefix, suffix)
}
