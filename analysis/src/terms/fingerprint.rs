//! Fingerprints, which tell in constant time whether two contexts or values are equal.
//!
//! A context's is the sum of those of its visible entries, so neither order nor hidden entries count.

use super::{Context, Entry, Type, Value, ValueKind};
use crate::base::text::HOVER;
use crate::base::with_stack;
use rustc_hash::FxHashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use tfae_syntax::Spelling;

/// Each is kept with what it is of, so that no address is used again.
#[derive(Default)]
pub(crate) struct Fingerprints {
    contexts: FxHashMap<usize, (Context, u64)>,
    values: FxHashMap<usize, (Value, u64)>,
}

/// How far out an entry looks for the one that it hides.
const REACH: usize = 256;

fn hash(parts: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(parts)
}

impl Fingerprints {
    pub(crate) fn of_context(&mut self, context: &Context) -> u64 {
        let Some(outer) = context.outer() else { return 0 };
        if let Some(known) = self.contexts.get(&context.address()) {
            return known.1;
        }
        let mut sum = with_stack(|| self.of_context(outer));
        if let Some(functions) = context.recursive_functions() {
            sum = hash((sum, functions.as_ptr().addr()));
        } else {
            for entry in context.own_entries() {
                let hidden = outer.links().take(REACH).find_map(|it| it.own_entry(entry.key()));
                sum = sum.wrapping_add(self.of_entry(&entry));
                sum = sum.wrapping_sub(hidden.map_or(0, |hidden| self.of_entry(&hidden)));
            }
        }
        self.contexts.insert(context.address(), (context.clone(), sum));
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

    pub(crate) fn of_value(&mut self, value: &Value) -> u64 {
        if let Some(known) = self.values.get(&value.address()) {
            return known.1;
        }
        let content = with_stack(|| match &**value {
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
        });
        let fingerprint = hash((std::mem::discriminant(&**value), content));
        self.values.insert(value.address(), (value.clone(), fingerprint));
        fingerprint
    }

    fn of_values(&mut self, values: &[Value]) -> Vec<u64> {
        values.iter().map(|value| self.of_value(value)).collect()
    }
}
