//! The names that a part of a worksheet has defined, each with its one definition and its one sort.

use crate::terms::{Context, Definitions, Name, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_syntax::TextRange;

/// How many entries of named contexts may be looked at, in all, to see whether one hides a name.
const LOOKUPS: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NameSort {
    Context,
    Expression,
    /// A tree that is written apart, as in `D₁ = ∅ ⊢ 1 : num`.
    Tree,
}

#[derive(Clone)]
pub(crate) struct NameMeaning {
    /// As its definition spells it.
    pub(crate) name: Name,
    pub(crate) sort: NameSort,
    /// The name in its definition. `None` if a submission has it from the handout.
    pub(crate) place: Option<TextRange>,
}

#[derive(Clone)]
pub(crate) struct NameUse {
    pub(crate) range: TextRange,
    /// What its place asks for.
    pub(crate) sort: NameSort,
    pub(crate) meaning: Option<NameMeaning>,
}

#[derive(Default)]
pub(crate) struct Glossary {
    by_spelling: FxHashMap<Name, NameMeaning>,
    /// For a name's plain form, its spelling. `None` if several are defined.
    by_plain_form: FxHashMap<Name, Option<Name>>,
    pub(crate) contexts: Definitions,
    pub(crate) expressions: FxHashMap<Name, Term>,
    /// The variables that the named contexts bind.
    variables: FxHashSet<Name>,
    lookups: AtomicU64,
}

/// `name` with subscripts for its digits, and one kind of prime: `Γ1'` is `Γ₁′`.
pub(crate) fn plain_name(name: &str) -> Name {
    let mut plain = String::new();
    for character in name.chars() {
        match character {
            '0'..='9' => {
                plain.truncate(plain.strip_suffix('_').map_or(plain.len(), str::len));
                plain
                    .extend(char::from_u32(u32::from('₀') + u32::from(character) - u32::from('0')));
            }
            '\'' | '’' => plain.push('′'),
            '″' => plain.push_str("′′"),
            _ => plain.push(character),
        }
    }
    plain.into()
}

impl Glossary {
    /// What a question starts with, if this is of what stands before the first.
    pub(crate) fn inherited(&self) -> Glossary {
        Glossary {
            by_spelling: self.by_spelling.clone(),
            by_plain_form: self.by_plain_form.clone(),
            contexts: self.contexts.clone(),
            expressions: self.expressions.clone(),
            variables: self.variables.clone(),
            lookups: AtomicU64::new(0),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.by_spelling.len()
    }

    /// It takes the place of a name with the same spelling.
    pub(crate) fn declare(&mut self, meaning: NameMeaning) {
        let name = meaning.name.clone();
        self.contexts.remove(&name);
        self.expressions.remove(&name);
        if self.by_spelling.insert(name.clone(), meaning).is_none() {
            self.by_plain_form
                .entry(plain_name(&name))
                .and_modify(|it| *it = None)
                .or_insert(Some(name));
        }
    }

    pub(crate) fn define_context(&mut self, name: Name, context: Context) {
        let entries = context.links().flat_map(Context::own_entries);
        self.variables.extend(entries.map(|entry| Name::from(entry.key().0)));
        self.contexts.insert(name, context);
    }

    pub(crate) fn spelled(&self, spelling: &str) -> Option<&NameMeaning> {
        self.by_spelling.get(spelling)
    }

    /// By its own spelling, or else by another one of the same name.
    pub(crate) fn meaning(&self, spelling: &str) -> Option<&NameMeaning> {
        self.spelled(spelling)
            .or_else(|| self.spelled(self.by_plain_form.get(&plain_name(spelling))?.as_ref()?))
    }

    /// Whether `context` binds `variable`. `None` if that would take too long to find out.
    pub(super) fn binds(&self, context: &Context, variable: &str) -> Option<bool> {
        let unnamed = Definitions::default();
        let definitions = if self.variables.contains(variable) { &self.contexts } else { &unnamed };
        for link in context.links_through(definitions) {
            if self.lookups.fetch_add(1, Ordering::Relaxed) > LOOKUPS {
                return None;
            } else if link.own_entry((variable, false)).is_some() {
                return Some(true);
            }
        }
        Some(false)
    }
}
