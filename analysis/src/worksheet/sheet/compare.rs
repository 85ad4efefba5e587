//! Whether what a student wrote is the template's, with anything in the place of each wildcard.
//!
//! The two sides have their own names for contexts. What the student left open fits too: that it
//! is open is found apart from this.

use super::template::Wildcards;
use crate::base::with_stack;
use crate::rules::Annotations;
use crate::rules::Engine;
use crate::terms::{
    Context, Definitions, Entry, Judgement, Relation, Term, TermKind, Thing, Type, ValueKind,
};
use rustc_hash::FxHashSet;

pub(super) struct Comparison<'a> {
    /// It has the student's names, and the budget.
    pub(super) engine: Engine<'a>,
    /// Those of the template, and those of the student.
    definitions: [&'a Definitions; 2],
    pub(super) wildcards: &'a Wildcards,
    /// Pairs of contexts that fit, or are being compared. An environment may hold itself.
    assumed: FxHashSet<[usize; 2]>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(
        engine: Engine<'a>,
        definitions: [&'a Definitions; 2],
        wildcards: &'a Wildcards,
    ) -> Self {
        Comparison { engine, definitions, wildcards, assumed: FxHashSet::default() }
    }

    pub(super) fn judgement(&mut self, asked: &Judgement, written: &Judgement) -> bool {
        if let (Some(asked), Some(written)) = (asked.parts(), written.parts()) {
            let annotations = if asked.0 == Relation::Typing {
                Annotations::Count
            } else {
                Annotations::Optional
            };
            return asked.0 == written.0
                && self.term(asked.2, written.2, annotations)
                && self.thing(&asked.3, &written.3)
                && self.context(asked.1, written.1);
        }
        match (asked, written) {
            (Judgement::Open, _) => true,
            (Judgement::Subtyping(a, b), Judgement::Subtyping(c, d)) => {
                self.ty(a, c) && self.ty(b, d)
            }
            (Judgement::Condition(asked), Judgement::Condition(written)) => {
                asked.builtin == written.builtin
                    && self.list(&asked.arguments, &written.arguments, Annotations::Optional)
            }
            _ => false,
        }
    }

    pub(super) fn ty(&mut self, asked: &Type, written: &Type) -> bool {
        self.thing(&asked.into(), &written.into())
    }

    pub(super) fn term(&mut self, asked: &Term, written: &Term, annotations: Annotations) -> bool {
        self.fits(&asked.into(), &written.into(), annotations)
    }

    /// The only expressions in a context or a value are closures, whose annotations are optional.
    pub(super) fn thing(&mut self, asked: &Thing, written: &Thing) -> bool {
        self.fits(asked, written, Annotations::Optional)
    }

    pub(super) fn is_wildcard(&self, asked: &Thing) -> bool {
        let name = match asked {
            Thing::Term(term) if let TermKind::Name(name) = &term.kind => Some(name.clone()),
            other => other.name(),
        };
        asked.is_unknown() || name.is_some_and(|it| self.wildcards.is_name(&it))
    }

    fn fits(&mut self, asked: &Thing, written: &Thing, annotations: Annotations) -> bool {
        if !self.engine.spend() {
            return false;
        }
        with_stack(|| match (asked, written) {
            // One of them has no annotation here.
            (Thing::Open, _) => true,
            (_, Thing::Open) => annotations == Annotations::Optional && !self.is_wildcard(asked),
            _ if self.is_wildcard(asked) || written.is_unknown() => true,
            (Thing::Name(a), Thing::Name(b)) | (Thing::Digits(a), Thing::Digits(b)) => a == b,
            (Thing::Type(_), Thing::Type(_)) if self.engine.same(asked, written) => true,
            (Thing::Context(a), Thing::Context(b)) => self.context(a, b),
            (Thing::List(a), Thing::List(b)) => self.list(a, b, annotations),
            (Thing::Value(a), Thing::Value(b))
                if let (ValueKind::Number(a), ValueKind::Number(b)) = (&**a, &**b) =>
            {
                a == b
            }
            (Thing::Value(a), Thing::Value(b))
                if let (ValueKind::Record(a), ValueKind::Record(b)) = (&**a, &**b) =>
            {
                a.len() == b.len()
                    && a.iter().all(|(name, a)| {
                        b.iter().any(|it| it.0 == *name && self.thing(&a.into(), &(&it.1).into()))
                    })
            }
            _ => asked
                .take_apart()
                .zip(written.take_apart())
                .is_some_and(|(a, b)| a.0 == b.0 && self.list(&a.1, &b.1, annotations)),
        })
    }

    /// A wildcard for a list takes one element or more.
    fn list(&mut self, asked: &[Thing], written: &[Thing], annotations: Annotations) -> bool {
        let is_run = |it: &Thing| {
            it.items().first().and_then(Thing::name).is_some_and(|it| self.wildcards.is_list(&it))
        };
        let Some(run) = asked.iter().position(is_run) else {
            return asked.len() == written.len()
                && asked.iter().zip(written).all(|(a, b)| self.fits(a, b, annotations));
        };
        written.len() > run
            && self.list(&asked[..run], &written[..run], annotations)
            && (run + 1..=written.len()).any(|end| {
                self.engine.spend()
                    && with_stack(|| self.list(&asked[run + 1..], &written[end..], annotations))
            })
    }

    /// As finite maps. An entry that is open may stand for any others, and may hide those before it.
    pub(super) fn context(&mut self, asked: &Context, written: &Context) -> bool {
        let sides = [(asked, self.definitions[0]), (written, self.definitions[1])];
        let identity = sides.map(|(context, names)| {
            context.links_through(names).find(|it| it.name().is_none()).map_or(0, Context::address)
        });
        if !self.assumed.insert(identity) {
            return true;
        }
        let [asked, written] =
            sides.map(|(context, names)| self.engine.entries_through(context, names));
        let fits = (asked.is_open || written.map.keys().all(|key| asked.map.contains_key(key)))
            && asked.map.iter().all(|(key, entry)| match written.map.get(key) {
                Some(twin) => asked.maybe_hidden.contains(key) || self.entry(entry, twin),
                None => written.is_open,
            });
        if !fits {
            self.assumed.clear();
        }
        fits
    }

    fn entry(&mut self, asked: &Entry, written: &Entry) -> bool {
        match (asked, written) {
            (Entry::Enum(_, a), Entry::Enum(_, b)) => self.engine.same_variants(a, b),
            _ => self.thing(&Thing::Entry(asked.clone()), &Thing::Entry(written.clone())),
        }
    }
}
