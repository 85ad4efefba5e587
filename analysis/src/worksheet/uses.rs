//! Which definition each name refers to, and what follows from that.

use super::Worksheet;
use crate::base::report::Diagnostic;
use crate::rules::notation::is_in_name;
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::TextRange;

/// An occurrence of a name. The numbers are places in `Worksheet::definitions`.
struct Use {
    range: TextRange,
    of: Option<usize>,
    /// The definition that it stands in.
    within: Option<usize>,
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

impl Worksheet {
    /// Those that start in `range`, or at its end if that is the end of the file.
    pub(super) fn diagnostics_in(&self, range: TextRange) -> &[Diagnostic] {
        let rest = &self.diagnostics
            [self.diagnostics.partition_point(|it| it.range.start() < range.start())..];
        let is_last = usize::from(range.end()) == self.text().len();
        &rest[..rest.partition_point(|it| is_last || it.range.start() < range.end())]
    }

    /// Each defined name with the whole of its definition, in the order of the text.
    fn definitions(&self) -> Vec<(TextRange, TextRange)> {
        self.sections.iter().flat_map(|it| it.defined.iter().copied()).collect()
    }

    fn uses(&self) -> Vec<Use> {
        let code = &self.source.code;
        let definitions = self.definitions();
        let mut by_name = FxHashMap::default();
        for (index, (name, _)) in definitions.iter().enumerate() {
            by_name.entry((self.section_at(name.start()).range, &code[*name])).or_insert(index);
        }
        let mut all = Vec::new();
        for section in &self.sections {
            for &(range, _) in section.names.iter().filter(|(_, defines)| !defines) {
                let of = [&self.sections[0], section]
                    .iter()
                    .find_map(|it| by_name.get(&(it.range, &code[range])).copied());
                let last =
                    definitions.partition_point(|it| it.1.start() <= range.start()).checked_sub(1);
                all.push(Use {
                    range,
                    of,
                    within: last.filter(|&it| definitions[it].1.contains_range(range)),
                });
            }
        }
        all
    }

    /// Each use of a name that has no definition, or one with an error or something open behind it.
    pub(super) fn uses_of_faulty_names(&self) -> Vec<TextRange> {
        if self.diagnostics.is_empty() {
            return Vec::new();
        }
        let definitions = self.definitions();
        let uses = self.uses();
        let has_error = |whole: TextRange| {
            // An error about something missing stands just after the end.
            let errors = self
                .diagnostics_in(TextRange::at(whole.start(), whole.len() + tfae_syntax::size(1)));
            errors.iter().any(|it| Some(it) != self.source.lookalikes.as_ref())
        };
        let with_errors = (0..definitions.len()).filter(|&it| has_error(definitions[it].1));
        let with_unknown_names =
            uses.iter().filter(|it| it.of.is_none()).filter_map(|it| it.within);
        let faulty = reached(
            with_errors.chain(with_unknown_names),
            uses.iter().filter_map(|it| it.of.zip(it.within)),
        );
        uses.iter()
            .filter(|it| it.of.is_none_or(|of| faulty.contains(&of)))
            .map(|it| it.range)
            .collect()
    }

    /// Each use of a name whose definition has a blank, or uses such a name.
    pub(super) fn uses_of_names_with_blanks(&self) -> Vec<TextRange> {
        let definitions = self.definitions();
        let uses = self.uses();
        let own = (0..definitions.len())
            .filter(|&it| !self.source.blanks_in(definitions[it].1).is_empty());
        let with_blanks = reached(own, uses.iter().filter_map(|it| it.of.zip(it.within)));
        uses.iter()
            .filter(|it| it.of.is_some_and(|of| with_blanks.contains(&of)))
            .map(|it| it.range)
            .collect()
    }

    /// The definitions that only the answers in the blanks use.
    pub(super) fn definitions_for_answers(&self) -> Vec<TextRange> {
        let definitions = self.definitions();
        let uses = self.uses();
        let is_hidden = |it: &&Use| !self.source.blanks_in(it.range).is_empty();
        let edge = |it: &Use| it.within.zip(it.of);
        let of_answers = reached(
            uses.iter().filter(is_hidden).filter_map(|it| it.of),
            uses.iter().filter_map(edge),
        );

        let is_mentioned = |name: TextRange| {
            let section = self.section_at(name.start());
            let in_scope = self.source.headings.iter().filter(|it| {
                section.range == self.sections[0].range || section.range.start() == it.range.start()
            });
            // A name such as `a` or `s` could be a mere word of the question.
            let name = &self.source.code[name];
            !name.bytes().all(|it| it.is_ascii_alphabetic())
                && in_scope
                    .flat_map(|it| it.text.split(|it| !is_in_name(it)))
                    .any(|word| word == name)
        };
        let shown = || uses.iter().filter(|it| !is_hidden(it));
        let given = (0..definitions.len())
            .filter(|it| !of_answers.contains(it) || is_mentioned(definitions[*it].0));
        let of_questions = shown().filter(|it| it.within.is_none()).filter_map(|it| it.of);
        let needed = reached(given.chain(of_questions), shown().filter_map(edge));
        (0..definitions.len())
            .filter(|it| !needed.contains(it))
            .map(|it| definitions[it].1)
            .collect()
    }
}
