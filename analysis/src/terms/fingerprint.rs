//! Fingerprints, which tell in constant time whether two contexts or values are equal.
//!
//! A context's is the sum of those of its visible entries, so neither order nor hidden entries count.

use super::{Context, Entry, Type, Value, ValueKind};
use crate::base::text::HOVER;
use rustc_hash::FxHashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use tfae_syntax::Spelling;

/// Each is kept with what it is of, so that no address is used again.
#[derive(Default)]
pub(crate) struct Fingerprints {
    known: FxHashMap<usize, (Object, u64)>,
}

enum Object {
    /// It is not empty.
    Context(Context),
    Value(Value),
}

impl Object {
    fn of_context(context: &Context) -> Option<Object> {
        (!context.is_empty()).then(|| Object::Context(context.clone()))
    }

    fn address(&self) -> usize {
        match self {
            Object::Context(context) => context.address(),
            Object::Value(value) => value.address(),
        }
    }

    /// The objects that its fingerprint is made from.
    fn parts(&self) -> Vec<Object> {
        match self {
            Object::Context(context) => {
                let mut parts = Vec::from_iter(context.outer().and_then(Object::of_context));
                if context.recursive_functions().is_none() {
                    for entry in context.own_entries() {
                        if let Entry::Value(_, value) = entry {
                            parts.push(Object::Value(value));
                        }
                    }
                }
                parts
            }
            Object::Value(value) => match &**value {
                ValueKind::Tuple(parts) | ValueKind::Variant(_, parts) => {
                    parts.iter().cloned().map(Object::Value).collect()
                }
                ValueKind::Record(fields) => {
                    fields.iter().map(|(_, it)| Object::Value(it.clone())).collect()
                }
                ValueKind::Closure(_, context) => Vec::from_iter(Object::of_context(context)),
                ValueKind::Unknown
                | ValueKind::Number(_)
                | ValueKind::Boolean(_)
                | ValueKind::String(_)
                | ValueKind::Constructor(_)
                | ValueKind::Builtin(_) => Vec::new(),
            },
        }
    }
}

/// How far out an entry looks for the one that it hides.
const REACH: usize = 256;

fn hash(parts: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(parts)
}

impl Fingerprints {
    pub(crate) fn of_context(&mut self, context: &Context) -> u64 {
        Object::of_context(context).map_or(0, |it| self.of(it))
    }

    fn of_value(&mut self, value: &Value) -> u64 {
        self.of(Object::Value(value.clone()))
    }

    /// It takes the parts first, without recursion, as a list can be deeper than a browser's stack.
    fn of(&mut self, object: Object) -> u64 {
        let address = object.address();
        if let Some(known) = self.known.get(&address) {
            return known.1;
        }
        let mut waiting = vec![(object, false)];
        while let Some((object, has_parts)) = waiting.pop() {
            if has_parts {
                let fingerprint = match &object {
                    Object::Context(context) => self.of_new_context(context),
                    Object::Value(value) => self.of_new_value(value),
                };
                self.known.insert(object.address(), (object, fingerprint));
            } else if !self.known.contains_key(&object.address()) {
                let parts = object.parts();
                waiting.push((object, true));
                waiting.extend(parts.into_iter().map(|part| (part, false)));
            }
        }
        self.known[&address].1
    }

    fn of_new_context(&mut self, context: &Context) -> u64 {
        let Some(outer) = context.outer() else { return 0 };
        let mut sum = self.of_context(outer);
        if let Some(functions) = context.recursive_functions() {
            sum = hash((sum, functions.as_ptr().addr()));
        } else {
            for entry in context.own_entries() {
                let hidden = outer.links().take(REACH).find_map(|it| it.own_entry(entry.key()));
                sum = sum.wrapping_add(self.of_entry(&entry));
                sum = sum.wrapping_sub(hidden.map_or(0, |hidden| self.of_entry(&hidden)));
            }
        }
        sum
    }

    fn of_entry(&mut self, entry: &Entry) -> u64 {
        let spelled = |ty: &Type| ty.spelled(&Spelling::PAPER, HOVER);
        let content = match entry {
            Entry::Typed(_, ty) | Entry::Alias(_, ty) => hash(spelled(ty)),
            Entry::Enum(_, variants) => hash(Vec::from_iter(
                variants
                    .iter()
                    .map(|(name, fields)| (name, Vec::from_iter(fields.iter().map(spelled)))),
            )),
            Entry::Value(_, value) => self.of_value(value),
            Entry::Named(name) => hash(name),
            Entry::TypeName(_) | Entry::Elided => 0,
        };
        hash((entry.key(), content))
    }

    fn of_new_value(&mut self, value: &Value) -> u64 {
        let content = match &**value {
            ValueKind::Unknown => 0,
            ValueKind::Number(number) => hash(number),
            ValueKind::Boolean(truth) => hash(truth),
            ValueKind::String(text) => hash(text),
            ValueKind::Tuple(parts) => hash(self.of_values(parts)),
            ValueKind::Record(fields) => {
                hash(Vec::from_iter(fields.iter().map(|(name, it)| (name, self.of_value(it)))))
            }
            ValueKind::Closure(term, context) => hash((term.address(), self.of_context(context))),
            ValueKind::Constructor(name) | ValueKind::Builtin(name) => hash(name),
            ValueKind::Variant(name, fields) => hash((name, self.of_values(fields))),
        };
        hash((std::mem::discriminant(&**value), content))
    }

    fn of_values(&mut self, values: &[Value]) -> Vec<u64> {
        values.iter().map(|value| self.of_value(value)).collect()
    }
}
