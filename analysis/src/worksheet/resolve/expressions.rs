//! The expressions that a worksheet names, as in `e₁ = λx:num.x`. One that is at fault is left open.

use super::Resolver;
use super::definitions::Chosen;
use crate::base::with_stack;
use crate::terms::{Context, Term, TermKind};
use rustc_hash::FxHashMap;
use tfae_syntax::MAX_NESTING;

/// The most parts of an expression, with all its names replaced. Names can double it at each line.
const LARGEST: usize = 100_000;

impl Resolver<'_> {
    /// One that uses names which are not read yet is read again after them.
    pub(super) fn define_expressions(&mut self, all: &[Chosen]) {
        self.section.has_named_terms |= !all.is_empty();
        let mut unread =
            FxHashMap::from_iter(all.iter().enumerate().map(|(at, it)| (&it.name, at)));
        let mut is_begun = vec![false; all.len()];
        let mut pending = Vec::from_iter((0..all.len()).rev());
        let mut sizes = Sizes::default();
        while let Some(at) = pending.pop() {
            let chosen = &all[at];
            if !unread.contains_key(&chosen.name) {
                continue;
            }
            let reading = self.read_body(chosen, |reader| {
                reader.has_blanks_for_names = true;
                reader.last_term(&Context::default())
            });
            let meanings = reading.found.uses.iter().filter_map(|it| it.meaning.as_ref());
            let awaited = Vec::from_iter(meanings.filter_map(|it| unread.get(&it.name).copied()));
            is_begun[at] = true;
            if !awaited.is_empty() && awaited.iter().all(|&it| !is_begun[it]) {
                pending.push(at);
                pending.extend(awaited);
                continue;
            }
            unread.remove(&chosen.name);
            let body = chosen.definition.body;
            // A `???` may stand for a name or a list here, where the parser cannot read it.
            let mut term = if reading.outcome.is_err()
                && chosen.handout.is_none()
                && self.source.has_hole(body)
            {
                self.keep_holes(body);
                None
            } else {
                self.keep_body(chosen, reading)
            };
            if term.take_if(|_| !awaited.is_empty()).is_some() {
                self.report_definition(chosen, "is defined by means of itself");
            } else if term.take_if(|it| sizes.of(it).is_none()).is_some() {
                self.report_definition(chosen, "is too large, with the names in it replaced");
            }
            self.section
                .glossary
                .expressions
                .insert(chosen.name.clone(), term.unwrap_or_else(|| TermKind::Missing.at(body)));
        }
    }
}

/// The number of parts and the height of each term, which is kept so that its address stays its own.
#[derive(Default)]
struct Sizes(FxHashMap<usize, (Term, usize, usize)>);

impl Sizes {
    /// `None` if it is past a limit.
    fn of(&mut self, term: &Term) -> Option<(usize, usize)> {
        if let Some(known) = self.0.get(&term.address()) {
            return Some((known.1, known.2));
        }
        let mut parts = 1;
        let mut height = 1;
        for child in term.kind.children() {
            let own = with_stack(|| self.of(child))?;
            parts += own.0;
            height = height.max(own.1 + 1);
        }
        self.0.insert(term.address(), (term.clone(), parts, height));
        (parts <= LARGEST && height <= MAX_NESTING as usize).then_some((parts, height))
    }
}
