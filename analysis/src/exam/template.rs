//! What a sheet asks: its parts, with a wildcard in the place of each blank.

use super::{reread, uses};
use crate::worksheet::{Purpose, Section, Worksheet};
use rustc_hash::FxHashSet;
use tfae_syntax::TextRange;

pub(super) struct Template {
    /// Its steps, answers and rules have the same places in their lists as the key's.
    pub(super) worksheet: Worksheet,
    /// For each section, what earns its points. Each has an equal share.
    pub(super) parts: Vec<Vec<SheetPart>>,
    /// The blanks, and the uses of names that have one behind them, in order.
    places: Vec<TextRange>,
}

#[derive(Clone, Copy)]
pub(super) struct SheetPart {
    pub(super) range: TextRange,
    pub(super) item: SheetItem,
    pub(super) has_blank: bool,
}

/// With its place among the steps, the answers or the rules of its section.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SheetItem {
    Tree(usize),
    Answer(usize),
    /// It is a part only if no answer that students see has a blank.
    HiddenAnswer(usize),
    Rule(usize),
}

impl Template {
    pub(super) fn new(key: &Worksheet) -> Template {
        let mut places = uses::of_names_with_blanks(key);
        places.retain(|&it| key.source.blanks_in(it).is_empty());
        places.extend(key.source.blanks.iter().map(|it| it.range));
        places.sort_by_key(|it| it.start());
        let worksheet = reread(key.lines().clone(), key, Purpose::Template);
        let mut template = Template { worksheet, parts: Vec::new(), places };
        template.parts = key.sections.iter().map(|it| template.parts_of(it)).collect();
        template
    }

    /// Whether `range` holds a blank or lies in one, if only by way of a name.
    pub(super) fn has_blank(&self, range: TextRange) -> bool {
        let next = self.places.partition_point(|it| it.end() <= range.start());
        self.places.get(next).is_some_and(|it| it.start() < range.end())
    }

    /// Whether the name of a rule at `range` is a blank of its own.
    pub(super) fn asks_for_rule(&self, range: TextRange) -> bool {
        self.worksheet
            .source
            .blank_around(range)
            .is_some_and(|it| it.answer.start() == range.start())
    }

    fn parts_of(&self, key: &Section) -> Vec<SheetPart> {
        let part = |range, item| SheetPart { range, item, has_blank: self.has_blank(range) };
        let mut parts = Vec::new();
        for root in main_roots(key) {
            let has_blank = steps_above(key, root)
                .into_iter()
                .any(|it| self.has_blank(key.steps[it].places.line()));
            parts.push(SheetPart {
                range: key.extent(root),
                item: SheetItem::Tree(root),
                has_blank,
            });
        }
        let answers = |are_hidden| {
            key.answers.iter().enumerate().filter(move |it| it.1.is_hidden == are_hidden)
        };
        parts.extend(answers(false).map(|(index, it)| part(it.range, SheetItem::Answer(index))));
        let rules =
            key.rules.iter().enumerate().map(|(index, it)| part(it.range, SheetItem::Rule(index)));
        parts.extend(rules.filter(|it| it.has_blank));
        if !parts.iter().any(|it| it.has_blank) {
            let hidden =
                answers(true).map(|(index, it)| part(it.range, SheetItem::HiddenAnswer(index)));
            parts.extend(hidden.filter(|it| it.has_blank));
        }
        // Beside a part with a blank, one without is only there to be read.
        if parts.iter().any(|it| it.has_blank) {
            parts.retain(|it| it.has_blank);
        }
        parts.sort_by_key(|it| it.range.start());
        parts
    }
}

/// The roots of the trees that are no part of another.
pub(super) fn main_roots(section: &Section) -> Vec<usize> {
    let used = FxHashSet::from_iter(section.steps.iter().filter_map(|it| it.stands_for));
    (0..section.steps.len())
        .filter(|it| section.steps[*it].parent.is_none() && !used.contains(it))
        .collect()
}

/// `root` and all that stands on it, with the trees that are written apart. Each step is there once.
pub(super) fn steps_above(section: &Section, root: usize) -> Vec<usize> {
    let mut seen = FxHashSet::default();
    let mut pending = vec![root];
    while let Some(index) = pending.pop() {
        if seen.insert(index) {
            pending.extend(
                section.steps[index].premises.iter().chain(&section.steps[index].stands_for),
            );
        }
    }
    let mut all = Vec::from_iter(seen);
    all.sort_unstable();
    all
}
