//! When two things are the same.

use super::Engine;
use super::types::free_names;
use crate::base::with_stack;
use crate::terms::{
    Context, Entry, Name, Term, TermKind, Thing, Type, TypeKind, Value, ValueKind, Variants,
};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::Convention;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Annotations {
    Count,
    /// They count where both expressions have them.
    Optional,
    Ignored,
}

/// A context as a finite map.
#[derive(Default)]
pub(crate) struct Entries {
    pub(crate) map: FxHashMap<(Name, bool), Entry>,
    /// Whether a part of it is left open.
    pub(super) is_open: bool,
}

impl Entries {
    fn add_outer(&mut self, link: &Context) {
        for entry in link.own_entries() {
            match entry {
                Entry::Elided => self.is_open = true,
                Entry::Named(_) => {}
                _ => _ = self.map.entry((entry.key().0.into(), entry.key().1)).or_insert(entry),
            }
        }
    }
}

impl Engine<'_> {
    /// Equal as things of their kind are. A closure's annotations do not count.
    pub(crate) fn same(&mut self, a: &Thing, b: &Thing) -> bool {
        match (a, b) {
            (Thing::Open, _) | (_, Thing::Open) => true,
            (Thing::Name(_), _) | (_, Thing::Name(_)) => a.name() == b.name(),
            (Thing::Type(a), Thing::Type(b)) => self.same_type_or_scheme(a, b),
            (Thing::Term(a), Thing::Term(b)) => self.same_term(a, b, Annotations::Ignored),
            (Thing::Value(_) | Thing::Digits(_), Thing::Value(_) | Thing::Digits(_)) => {
                self.same_value(&a.value(), &b.value())
            }
            (Thing::Context(a), Thing::Context(b)) => self.same_context(a, b),
            (Thing::Row(a), Thing::Row(b)) | (Thing::List(a), Thing::List(b)) => {
                self.same_list(a, b, Engine::same)
            }
            _ => false,
        }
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

    /// The entry with this key. Where the context is left open, that is `Elided`.
    pub(crate) fn look_up(&mut self, context: &Context, key: (&str, bool)) -> Option<Entry> {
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
        let mut entries = Entries::default();
        context
            .links_through(self.definitions)
            .take_while(|_| self.spend())
            .for_each(|link| entries.add_outer(link));
        entries
    }

    /// Equal as finite maps. Two that hold themselves are equal unless something tells them apart.
    pub(crate) fn same_context(&mut self, a: &Context, b: &Context) -> bool {
        let definitions = self.definitions;
        let mut links =
            [a, b].map(|it| it.links_through(definitions).filter(|link| link.name().is_none()));
        let mut next = links.each_mut().map(Iterator::next);
        if next[0].map(Context::address) == next[1].map(Context::address) {
            return true;
        }
        let pair = next.map(|link| link.cloned().unwrap_or_default());
        if self.equal.insert((pair[0].address(), pair[1].address()), pair).is_some() {
            return true;
        }
        // They are read only as far as a part that they share.
        let mut own = [Entries::default(), Entries::default()];
        while next[0].map(Context::address) != next[1].map(Context::address) && self.spend() {
            (0..2)
                .for_each(|side| next[side].into_iter().for_each(|link| own[side].add_outer(link)));
            next = links.each_mut().map(Iterator::next);
        }
        let shared = next[0].cloned().unwrap_or_default();
        let is_same = [(0, 1), (1, 0)].into_iter().all(|(this, other)| {
            own[this].map.iter().all(|(key, entry)| match own[other].map.get(key) {
                Some(_) if this == 1 => true,
                Some(twin) => with_stack(|| self.same_entry(entry, twin)),
                None if own[other].is_open => true,
                None => self
                    .look_up(&shared, entry.key())
                    .is_some_and(|twin| with_stack(|| self.same_entry(entry, &twin))),
            })
        });
        if !is_same {
            self.equal = FxHashMap::default();
        }
        is_same
    }

    fn same_entry(&mut self, a: &Entry, b: &Entry) -> bool {
        match (a, b) {
            (_, Entry::Elided) | (Entry::TypeName(_), Entry::TypeName(_)) => true,
            (Entry::Typed(_, a), Entry::Typed(_, b)) => self.same_type_or_scheme(a, b),
            (Entry::Enum(_, a), Entry::Enum(_, b)) => self.same_variants(a, b),
            (Entry::Value(_, a), Entry::Value(_, b)) => self.same_value(a, b),
            _ => false,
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
        use ValueKind::{Boolean, Closure, Constructor, Number, Record, Unknown, Variant};
        !self.spend()
            || with_stack(|| match (&**a, &**b) {
                (Unknown, _) | (_, Unknown) => true,
                (Number(a), Number(b)) => a == b,
                (Boolean(a), Boolean(b)) => a == b,
                (Constructor(a), Constructor(b)) => a == b,
                (Record(a), Record(b)) => self.same_map(a, b, Engine::same_value),
                (Variant(x, a), Variant(y, b)) => {
                    x == y && self.same_list(a, b, Engine::same_value)
                }
                (Closure(f, a), Closure(g, b)) => {
                    self.same_term(f, g, Annotations::Ignored) && self.same_context(a, b)
                }
                _ => false,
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
            Access, Boolean, Call, Exit, Forall, If, Lambda, Match, Name, Number, Operation, Rec,
            Record, TypeApp, TypeDef, Val,
        };
        let ty = move |engine: &mut Self, a: &Type, b: &Type| {
            annotations == Annotations::Ignored || engine.same_type(a, b)
        };
        let annotation = move |engine: &mut Self, a: &Option<Type>, b: &Option<Type>| match (a, b) {
            (Some(a), Some(b)) => ty(engine, a, b),
            _ => a.is_some() == b.is_some() || annotations != Annotations::Count,
        };
        match (a, b) {
            (Number(a), Number(b)) | (Name(a), Name(b)) | (Access(_, a), Access(_, b)) => a == b,
            (Boolean(a), Boolean(b)) => a == b,
            (Exit, Exit) | (Call(..), Call(..)) | (If(..), If(..)) => true,
            (Operation(a, _), Operation(b, _)) => a.rule == b.rule,
            (Record(a), Record(b)) => self.same_list(a, b, |_, a, b| a.0 == b.0),
            (Forall(a, _), Forall(b, _)) => a == b,
            (TypeApp(_, a), TypeApp(_, b)) => self.same_list(a, b, ty),
            (Lambda(a, _), Lambda(b, _)) => self.same_list(a, b, |engine, a, b| {
                a.name == b.name && annotation(engine, &a.annotation, &b.annotation)
            }),
            (Match(_, a), Match(_, b)) => {
                self.same_list(a, b, |_, a, b| a.pattern == b.pattern && a.variables == b.variables)
            }
            (Val { name: x, annotation: a, .. }, Val { name: y, annotation: b, .. }) => {
                x == y && annotation(self, a, b)
            }
            (Rec { functions: a, .. }, Rec { functions: b, .. }) => {
                self.same_list(a, b, |engine, a, b| {
                    a.name == b.name
                        && annotation(engine, &a.result, &b.result)
                        && engine.same_form(&a.value.kind, &b.value.kind, annotations)
                })
            }
            (TypeDef { types: a, .. }, TypeDef { types: b, .. }) => {
                self.same_list(a, b, |engine, a, b| {
                    a.0 == b.0
                        && engine.same_list(&a.1, &b.1, |engine, a, b| {
                            a.0 == b.0 && engine.same_list(&a.1, &b.1, ty)
                        })
                })
            }
            _ => false,
        }
    }
}
