//! The course's `unify`. It changes one entry at a time, so a chain of variables stays a chain.

use super::{Engine, Mistake, free_names};
use crate::base::with_stack;
use crate::terms::{Name, Type, TypeKind};
use std::collections::BTreeMap;

/// The most parts of a type, with its variables resolved.
const LARGEST: usize = 2_000;

/// Each variable, with its type unless it is `•`.
pub(crate) type Solution = BTreeMap<Name, Option<Type>>;

/// `{α ↦ β, β ↦ •}`
pub(crate) fn written(solution: &Solution, mut write: impl FnMut(&Type) -> String) -> String {
    let entry = |(name, ty): (&Name, &Option<Type>)| {
        format!("{name} ↦ {}", ty.as_ref().map_or("•".into(), &mut write))
    };
    format!("{{{}}}", Vec::from_iter(solution.iter().map(entry)).join(", "))
}

/// Whether they unify. `None` if one cannot be resolved.
pub(crate) fn unify(
    engine: &mut Engine,
    a: &Type,
    b: &Type,
    solution: &mut Solution,
) -> Option<bool> {
    let mut pending = vec![(a.clone(), b.clone())];
    while let Some((a, b)) = pending.pop() {
        let mut room = LARGEST;
        let followed = if engine.mistake == Some(Mistake::SolvedVariablesAreNotFollowed) {
            &Solution::new()
        } else {
            &*solution
        };
        let a = resolve(&a, followed, &mut room)?;
        let b = resolve(&b, followed, &mut room)?;
        if !engine.spend_many((LARGEST - room) as u64) {
            return None;
        }
        let (variable, other) = match (&*a, &*b) {
            (TypeKind::Function(x, p), TypeKind::Function(y, q)) if x.len() == y.len() => {
                pending.extend(
                    x.iter().zip(y).chain([(p, q)]).rev().map(|(a, b)| (a.clone(), b.clone())),
                );
                continue;
            }
            _ if engine.same_type(&a, &b) => continue,
            (TypeKind::Named(name, _), _) => (name, &b),
            (_, TypeKind::Named(name, _)) => (name, &a),
            _ => return Some(false),
        };
        if free_names(other).contains(variable) && engine.mistake != Some(Mistake::NoOccursCheck) {
            return Some(false);
        }
        solution.insert(variable.clone(), Some(other.clone()));
    }
    Some(true)
}

/// `ty` with each solved variable replaced, all the way down, in at most `room` steps.
fn resolve(ty: &Type, solution: &Solution, room: &mut usize) -> Option<Type> {
    *room = room.checked_sub(1)?;
    let mut inner = |ty: &Type| with_stack(|| resolve(ty, solution, room));
    match &**ty {
        TypeKind::Named(name, _) if let Some(Some(meaning)) = solution.get(name) => inner(meaning),
        TypeKind::Function(parameters, result) => Some(
            TypeKind::Function(
                parameters.iter().map(&mut inner).collect::<Option<_>>()?,
                inner(result)?,
            )
            .into(),
        ),
        TypeKind::Unknown
        | TypeKind::Elided
        | TypeKind::Number
        | TypeKind::Boolean
        | TypeKind::Top
        | TypeKind::Bot
        | TypeKind::Named(..)
        | TypeKind::Tuple(_)
        | TypeKind::Record(_)
        | TypeKind::Forall(..) => Some(ty.clone()),
    }
}
