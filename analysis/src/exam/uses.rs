//! Which definitions the names of a sheet lead to, and what follows from that.

use crate::rules::notation::NameSort;
use crate::worksheet::{Definition, Worksheet};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::TextRange;
use tfae_syntax::worksheet::is_in_name;

/// An occurrence of a name. The numbers are places in `Uses::definitions`.
struct Use {
    range: TextRange,
    of: usize,
    /// The definition that it stands in.
    within: Option<usize>,
}

struct Uses {
    /// Those of contexts and expressions, in the order of the text.
    definitions: Vec<Definition>,
    all: Vec<Use>,
}

impl Uses {
    fn new(key: &Worksheet) -> Uses {
        let definitions = key.sections.iter().flat_map(|it| &it.definitions);
        let definitions =
            Vec::from_iter(definitions.filter(|it| it.sort != NameSort::Tree).copied());
        let around = |range: TextRange| {
            let last = definitions
                .partition_point(|it| it.range.start() <= range.start())
                .checked_sub(1)?;
            definitions[last].range.contains_range(range).then_some(last)
        };
        let uses = key.sections.iter().flat_map(|it| &it.uses);
        let all = uses.filter_map(|it| {
            Some(Use {
                range: it.range,
                of: around(it.meaning.as_ref()?.place?)?,
                within: around(it.range),
            })
        });
        Uses { all: all.collect(), definitions }
    }

    fn with_blanks(&self, key: &Worksheet) -> FxHashSet<usize> {
        let own = (0..self.definitions.len())
            .filter(|&it| !key.source.blanks_in(self.definitions[it].range).is_empty());
        reached(own, self.all.iter().filter_map(|it| Some((it.of, it.within?))))
    }
}

/// `seeds`, and all that `edges` lead to from them.
fn reached(
    seeds: impl IntoIterator<Item = usize>,
    edges: impl Iterator<Item = (usize, usize)>,
) -> FxHashSet<usize> {
    let mut next: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    edges.for_each(|(from, to)| next.entry(from).or_default().push(to));
    let mut pending = Vec::from_iter(seeds);
    let mut found = FxHashSet::default();
    while let Some(node) = pending.pop() {
        found.insert(node);
        pending.extend(next.remove(&node).unwrap_or_default());
    }
    found
}

/// Each use of a name whose definition has a blank, or uses such a name.
pub(super) fn of_names_with_blanks(key: &Worksheet) -> Vec<TextRange> {
    let uses = Uses::new(key);
    let with_blanks = uses.with_blanks(key);
    uses.all.iter().filter(|it| with_blanks.contains(&it.of)).map(|it| it.range).collect()
}

/// The definitions that only the answers use. Those that lie in a blank are not among them.
pub(super) fn definitions_left_out(key: &Worksheet) -> Vec<Definition> {
    let uses = Uses::new(key);
    let is_in_hidden_answer = |it: &Use| {
        key.section_at(it.range.start()).answer_at(it.range.start()).is_some_and(|it| it.is_hidden)
    };
    let is_hidden =
        |it: &&Use| !key.source.blanks_in(it.range).is_empty() || is_in_hidden_answer(it);
    let edge = |it: &Use| Some((it.within?, it.of));
    let of_answers = reached(
        uses.all.iter().filter(is_hidden).map(|it| it.of),
        uses.all.iter().filter_map(edge),
    );
    let of_hidden_answers = reached(
        uses.all.iter().filter(|it| is_in_hidden_answer(it)).map(|it| it.of),
        uses.all.iter().filter_map(edge),
    );

    let is_kept = |index: &usize| {
        let definition = &uses.definitions[*index];
        let is_to_be_filled =
            of_hidden_answers.contains(index) && !key.source.blanks_in(definition.range).is_empty();
        definition.is_given
            || !of_answers.contains(index)
            || is_to_be_filled
            || is_mentioned(key, definition.name)
    };
    let shown = || uses.all.iter().filter(|it| !is_hidden(it));
    let of_questions = shown().filter(|it| it.within.is_none()).map(|it| it.of);
    let needed = reached(
        (0..uses.definitions.len()).filter(is_kept).chain(of_questions),
        shown().filter_map(edge),
    );
    let others =
        uses.definitions.iter().enumerate().filter(|it| !needed.contains(&it.0)).map(|it| *it.1);
    others.filter(|it| key.source.blank_around(it.range).is_none()).collect()
}

/// Whether the words of a question have the name that is defined at `name`.
fn is_mentioned(key: &Worksheet, name: TextRange) -> bool {
    let section = key.section_at(name.start());
    let is_shared = section.range == key.sections[0].range;
    let in_scope = key
        .source
        .headings
        .iter()
        .filter(|it| is_shared || it.range.start() == section.range.start());
    let name = &key.text()[name];
    // A name such as `a` or `s` could be a mere word of the question.
    !name.bytes().all(|it| it.is_ascii_alphabetic())
        && in_scope.flat_map(|it| it.text.split(|it| !is_in_name(it))).any(|word| word == name)
}
