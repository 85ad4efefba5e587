//! A run whose program has blanks counts only if that program has a type.

use crate::terms::{Context, Entry, Name, Term, Type, TypeKind, Value, ValueKind};
use crate::worksheet::kernel::Kernel;

/// How deep the closures in an environment are followed to give it types.
const CLOSURES: usize = 8;

/// Whether `term` has a type, where each name has the type of its value in `env`.
pub(super) fn has_type(kernel: &mut Kernel, env: &Context, term: &Term) -> bool {
    type_in(kernel, env, term, CLOSURES).is_some()
}

fn type_in(kernel: &mut Kernel, env: &Context, term: &Term, depth: usize) -> Option<Type> {
    if !kernel.can_be_typed(term) {
        return None;
    }
    let mut context = Context::default();
    for entry in kernel.engine.entries(env).map.into_values() {
        // A name whose value has no type is left out, so the term has none if it uses that name.
        if let Entry::Value(name, value) = entry
            && let Some(ty) = type_of_value(kernel, &value, depth)
        {
            context = context.with(Entry::Typed(name, ty));
        }
    }
    kernel.type_of(&context, term).ok()?
}

fn type_of_value(kernel: &mut Kernel, value: &Value, depth: usize) -> Option<Type> {
    let depth = depth.checked_sub(1).filter(|_| kernel.engine.spend())?;
    Some(match &**value {
        ValueKind::Number(_) => TypeKind::Number.into(),
        ValueKind::Boolean(_) => TypeKind::Boolean.into(),
        ValueKind::Record(fields) => {
            let field = |(name, value): &(Name, Value)| {
                Some((name.clone(), type_of_value(kernel, value, depth)?))
            };
            TypeKind::Record(fields.iter().map(field).collect::<Option<_>>()?).into()
        }
        ValueKind::Closure(term, env) => type_in(kernel, env, term, depth)?,
        _ => return None,
    })
}
