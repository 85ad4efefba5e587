//! When two things are the same.

use super::mistakes::without_inner_names;
use super::types::free_names;
use super::{Engine, Mistake};
use crate::base::with_stack;
use crate::terms::{
    Context, Definitions, Entry, Name, Term, TermKind, Thing, Type, TypeKind, Value, ValueKind,
    Variants,
};
use crate::terms::{Judgement, Relation};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map;
use tfae_syntax::Convention;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Annotations {
    Count,
    /// They count where both expressions have them.
    Optional,
    Ignored,
}

impl Annotations {
    pub(crate) fn of(relation: Relation) -> Annotations {
        match relation {
            Relation::Typing => Annotations::Count,
            Relation::Evaluation => Annotations::Optional,
        }
    }
}

/// A context as a finite map.
#[derive(Default)]
pub(crate) struct Entries {
    pub(crate) map: FxHashMap<(Name, bool), Entry>,
    /// Whether a part of it is left open.
    pub(crate) is_open: bool,
    /// The keys of the entries that stand before an open one, which may hide them.
    pub(crate) maybe_hidden: FxHashSet<(Name, bool)>,
}

impl Entries {
    fn add_outer(&mut self, link: &Context) {
        for entry in link.own_entries() {
            match entry {
                Entry::Elided => self.is_open = true,
                Entry::Named(_) => {}
                Entry::Typed(..)
                | Entry::TypeName(_)
                | Entry::Enum(..)
                | Entry::Alias(..)
                | Entry::Value(..) => self.add(entry),
            }
        }
    }

    fn add(&mut self, entry: Entry) {
        let (name, is_type) = entry.key();
        if let hash_map::Entry::Vacant(place) = self.map.entry((name.into(), is_type)) {
            if self.is_open {
                self.maybe_hidden.insert(place.key().clone());
            }
            place.insert(entry);
        }
    }
}

impl Engine<'_> {
    /// Equal as things of their kind are. A closure's annotations do not count.
    pub(crate) fn same(&mut self, a: &Thing, b: &Thing) -> bool {
        if matches!(b, Thing::Open) {
            return true;
        }
        match a {
            Thing::Open => true,
            Thing::Name(name) => b.name().as_ref() == Some(name),
            _ if let Thing::Name(name) = b => a.name().as_ref() == Some(name),
            Thing::Type(a) => matches!(b, Thing::Type(b) if self.same_type_or_scheme(a, b)),
            Thing::Term(a) => {
                matches!(b, Thing::Term(b) if self.same_term(a, b, Annotations::Ignored))
            }
            Thing::Value(_) | Thing::Digits(_) => {
                matches!(b, Thing::Value(_) | Thing::Digits(_))
                    && self.same_value(&a.value(), &b.value())
            }
            Thing::Context(a) => matches!(b, Thing::Context(b) if self.same_context(a, b)),
            Thing::Entry(a) => {
                matches!(b, Thing::Entry(b) if a.key() == b.key() && self.same_entry(a, b))
            }
            Thing::Row(a) => matches!(b, Thing::Row(b) if self.same_list(a, b, Engine::same)),
            Thing::List(a) => matches!(b, Thing::List(b) if self.same_list(a, b, Engine::same)),
        }
    }

    /// A side condition is the same as no other line.
    pub(crate) fn same_judgement(&mut self, a: &Judgement, b: &Judgement) -> bool {
        if let (Judgement::Subtyping(a, b), Judgement::Subtyping(c, d)) = (a, b) {
            return self.same_type(a, c) && self.same_type(b, d);
        }
        let (Some(a), Some(b)) = (a.parts(), b.parts()) else { return false };
        a.0 == b.0
            && self.same_term(a.2, b.2, Annotations::of(a.0))
            && self.same(&a.3, &b.3)
            && self.same_context(a.1, b.1)
    }

    fn same_type_or_scheme(&mut self, a: &Type, b: &Type) -> bool {
        let is_scheme = |ty: &Type| matches!(**ty, TypeKind::Forall(..));
        if self.dialect.follows(Convention::Inference) && (is_scheme(a) || is_scheme(b)) {
            self.same_scheme(a, b)
        } else {
            self.same_type(a, b)
        }
    }

    /// The type variables that the types in `context` do not bind themselves.
    pub(crate) fn free_in(&mut self, context: &Context) -> FxHashSet<Name> {
        let entries = self.entries(context).map.into_values();
        entries
            .flat_map(|entry| {
                if let Entry::Typed(_, ty) = entry { free_names(&ty) } else { FxHashSet::default() }
            })
            .collect()
    }

    fn as_understood(&mut self, context: &Context) -> Context {
        let is_mistaken = self.mistake == Some(Mistake::InnerNameDoesNotHide)
            && context.links_through(self.definitions).all(|_| self.spend());
        if is_mistaken { without_inner_names(context, self.definitions) } else { context.clone() }
    }

    /// The entry with this key. Where the context is left open, that is `Elided`.
    pub(crate) fn look_up(&mut self, context: &Context, key: (&str, bool)) -> Option<Entry> {
        let context = &self.as_understood(context);
        let mut first_name = None;
        let mut found = None;
        for link in context.links_through(self.definitions) {
            if !self.spend() {
                return None;
            }
            // Names extend names, so without this each lookup would walk through them all.
            if let Some(name) = link.name().map(|name| (name.clone(), Name::from(key.0), key.1)) {
                let known = self.found.get(&name).cloned();
                first_name.get_or_insert(name);
                if let Some(known) = known {
                    found = known;
                    break;
                }
            }
            found = link
                .own_entry(key)
                .or(link.own_entry(("", false)).filter(|it| matches!(it, Entry::Elided)));
            if found.is_some() {
                break;
            }
        }
        self.found.extend(first_name.map(|name| (name, found.clone())));
        found
    }

    pub(crate) fn entries(&mut self, context: &Context) -> Entries {
        self.entries_through(context, self.definitions)
    }

    /// The entries of a context whose names are defined in another worksheet.
    pub(crate) fn entries_through(
        &mut self,
        context: &Context,
        definitions: &Definitions,
    ) -> Entries {
        let mut entries = Entries::default();
        for link in context.links_through(definitions) {
            if !self.spend() {
                break;
            }
            entries.add_outer(link);
        }
        entries
    }

    /// Equal as finite maps. Two that hold themselves are equal unless something tells them apart.
    pub(crate) fn same_context(&mut self, a: &Context, b: &Context) -> bool {
        let a = a.unnamed(self.definitions);
        let b = b.unnamed(self.definitions);
        let pair = (a.address(), b.address());
        if pair.0 == pair.1 || self.equal.insert(pair, [a.clone(), b.clone()]).is_some() {
            return true;
        }
        let [a, b] = [a, b].map(|it| self.as_understood(&it));
        let (left, right, shared) = self.split_at_shared_part(a, b);
        let is_same =
            self.has_all_of(&left, &right, &shared) && self.has_all_of(&right, &left, &shared);
        if !is_same {
            // Any of them may have been found equal only because these two were assumed to be.
            self.equal = FxHashMap::default();
        }
        is_same
    }

    /// The entries that each of two contexts has of its own, and the context that both extend.
    fn split_at_shared_part(
        &mut self,
        mut a: Context,
        mut b: Context,
    ) -> (Entries, Entries, Context) {
        let mut left = Entries::default();
        let mut right = Entries::default();
        while a.address() != b.address() && self.spend() {
            for (context, entries) in [(&mut a, &mut left), (&mut b, &mut right)] {
                if let Some(outer) = context.outer() {
                    entries.add_outer(context);
                    *context = outer.unnamed(self.definitions);
                }
            }
        }
        (left, right, a)
    }

    /// Whether `shared`, extended by `own`, has each entry of `wanted`.
    fn has_all_of(&mut self, own: &Entries, wanted: &Entries, shared: &Context) -> bool {
        wanted.map.iter().all(|(key, entry)| {
            let twin = match own.map.get(key) {
                Some(twin) => Some(twin.clone()),
                None if own.is_open => return true,
                None => self.look_up(shared, entry.key()),
            };
            twin.is_some_and(|twin| with_stack(|| self.same_entry(entry, &twin)))
        })
    }

    /// For two entries with one key.
    fn same_entry(&mut self, a: &Entry, b: &Entry) -> bool {
        match a {
            _ if matches!(b, Entry::Elided) => true,
            Entry::TypeName(_) => matches!(b, Entry::TypeName(_)),
            Entry::Typed(_, a) => matches!(b, Entry::Typed(_, b) if self.same_type_or_scheme(a, b)),
            Entry::Enum(_, a) => matches!(b, Entry::Enum(_, b) if self.same_variants(a, b)),
            Entry::Value(_, a) => matches!(b, Entry::Value(_, b) if self.same_value(a, b)),
            Entry::Alias(..) | Entry::Elided | Entry::Named(_) => false,
        }
    }

    /// The same names, in any order, each with the same content.
    pub(super) fn same_map<T>(
        &mut self,
        a: &[(Name, T)],
        b: &[(Name, T)],
        same: impl Fn(&mut Self, &T, &T) -> bool,
    ) -> bool {
        let [a, b] =
            [a, b].map(|all| FxHashMap::from_iter(all.iter().map(|(name, it)| (name, it))));
        a.len() == b.len()
            && a.iter().all(|(name, a)| b.get(name).is_some_and(|b| same(self, a, b)))
    }

    pub(crate) fn same_list<T>(
        &mut self,
        a: &[T],
        b: &[T],
        same: impl Fn(&mut Self, &T, &T) -> bool,
    ) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(self, a, b))
    }

    pub(crate) fn same_variants(&mut self, a: &Variants, b: &Variants) -> bool {
        self.same_map(a, b, |engine, a, b| engine.same_list(a, b, Engine::same_type))
    }

    pub(crate) fn same_value(&mut self, a: &Value, b: &Value) -> bool {
        use ValueKind::{
            Boolean, Builtin, Closure, Constructor, Number, Record, Tuple, Unknown, Variant,
        };
        if a.address() == b.address() && !matches!(**a, Builtin(_))
            || !self.spend()
            || matches!(**b, Unknown)
        {
            return true;
        }
        let b = &**b;
        with_stack(|| match &**a {
            Unknown => true,
            Number(a) => matches!(b, Number(b) if a == b),
            Boolean(a) => matches!(b, Boolean(b) if a == b),
            Constructor(a) => matches!(b, Constructor(b) if a == b),
            Record(a) => matches!(b, Record(b) if self.same_map(a, b, Engine::same_value)),
            Variant(x, a) => {
                matches!(b, Variant(y, b) if x == y && self.same_list(a, b, Engine::same_value))
            }
            Closure(f, a) => {
                matches!(b, Closure(g, b) if self.same_term(f, g, Annotations::Ignored) && self.same_context(a, b))
            }
            // Flang's own values have no rules that run.
            ValueKind::String(_) | Tuple(_) | Builtin(_) => false,
        })
    }

    /// Equal up to brackets and spelling.
    pub(crate) fn same_term(&mut self, a: &Term, b: &Term, annotations: Annotations) -> bool {
        let is_open = [a, b].iter().any(|it| matches!(it.kind, TermKind::Missing));
        let children = |engine: &mut Self| {
            engine.same_list(&a.kind.children(), &b.kind.children(), |engine, a, b| {
                engine.same_term(a, b, annotations)
            })
        };
        is_open
            || a.address() == b.address()
            || !self.spend()
            || self.same_form(&a.kind, &b.kind, annotations) && with_stack(|| children(self))
    }

    /// Equal but for their subexpressions.
    fn same_form(&mut self, a: &TermKind, b: &TermKind, annotations: Annotations) -> bool {
        use TermKind::{
            Access, Alias, Boolean, Call, Delayed, Effect, Exit, Forall, If, Lambda, Match,
            Missing, Name, Number, Operation, Rec, Record, Throw, Try, Tuple, TypeApp, TypeDef,
            Val,
        };
        match a {
            Exit | Call(..) | If(..) => std::mem::discriminant(a) == std::mem::discriminant(b),
            Number(a) => matches!(b, Number(b) if a == b),
            Name(a) => matches!(b, Name(b) if a == b),
            Boolean(a) => matches!(b, Boolean(b) if a == b),
            Access(_, a) => matches!(b, Access(_, b) if a == b),
            Operation(a, _) => matches!(b, Operation(b, _) if a.rule == b.rule),
            Record(a) => matches!(b, Record(b) if self.same_list(a, b, |_, a, b| a.0 == b.0)),
            Forall(a, _) => matches!(b, Forall(b, _) if a == b),
            TypeApp(_, a) => {
                matches!(b, TypeApp(_, b) if self.same_written_types(a, b, annotations))
            }
            Lambda(a, _) => {
                let Lambda(b, _) = b else { return false };
                self.same_list(a, b, |engine, a, b| {
                    a.name == b.name
                        && engine.same_annotation(&a.annotation, &b.annotation, annotations)
                })
            }
            Match(_, a) => {
                let Match(_, b) = b else { return false };
                self.same_list(a, b, |_, a, b| a.pattern == b.pattern && a.variables == b.variables)
            }
            Val { name: x, annotation: a, .. } => {
                let Val { name: y, annotation: b, .. } = b else { return false };
                x == y && self.same_annotation(a, b, annotations)
            }
            Rec { functions: a, .. } => {
                let Rec { functions: b, .. } = b else { return false };
                self.same_list(a, b, |engine, a, b| {
                    a.name == b.name
                        && engine.same_annotation(&a.result, &b.result, annotations)
                        && engine.same_form(&a.value.kind, &b.value.kind, annotations)
                })
            }
            TypeDef { types: a, .. } => {
                let TypeDef { types: b, .. } = b else { return false };
                let same_variant = |engine: &mut Self, a: &(_, Vec<Type>), b: &(_, Vec<Type>)| {
                    a.0 == b.0 && engine.same_written_types(&a.1, &b.1, annotations)
                };
                self.same_list(a, b, |engine, a, b| {
                    a.0 == b.0 && engine.same_list(&a.1, &b.1, same_variant)
                })
            }
            // Flang's own forms have no rules that run.
            Missing
            | TermKind::String(_)
            | Tuple(_)
            | Delayed(_)
            | Try(..)
            | Throw(_)
            | Alias { .. }
            | Effect { .. } => false,
        }
    }

    fn same_written_types(&mut self, a: &[Type], b: &[Type], annotations: Annotations) -> bool {
        self.same_list(a, b, |engine, a, b| {
            annotations == Annotations::Ignored || engine.same_type(a, b)
        })
    }

    fn same_annotation(
        &mut self,
        a: &Option<Type>,
        b: &Option<Type>,
        annotations: Annotations,
    ) -> bool {
        match (a, b) {
            (Some(a), Some(b)) => annotations == Annotations::Ignored || self.same_type(a, b),
            (Some(_), None) | (None, Some(_)) => annotations != Annotations::Count,
            (None, None) => true,
        }
    }
}
