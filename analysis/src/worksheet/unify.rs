//! The answer `unify(S, T, ψ) = ψ′`, by the course's own `unify`.

use super::answers::{Mark, Marker, wrong};
use super::wording::code;
use crate::judgement::{Name, Type, TypeKind};
use crate::notation::{Places, Read, Reader};
use crate::rules::{Engine, free_names};
use crate::text::quoted;
use crate::types::with_stack;
use rustc_hash::FxHashMap;

/// The most parts of a type, with its variables resolved.
const LARGEST: usize = 2_000;

/// Each variable, with its type unless it is `•`.
type Solution = FxHashMap<Name, Option<Type>>;

pub(super) struct Unification {
    types: [Type; 2],
    before: Solution,
    /// `None` is `X`.
    after: Option<Solution>,
}

impl Unification {
    /// What follows `unify(`.
    pub(super) fn read(reader: &mut Reader, places: &mut Places) -> Read<Unification> {
        let first = reader.listed_type()?;
        reader.expect(&[","])?;
        let types = [first, reader.listed_type()?];
        reader.expect(&[","])?;
        let before = read_solution(reader)?;
        reader.expect_all(&[")", "="])?;
        places.result = reader.extent();
        let after = if reader.eat(&["X"]) { None } else { Some(read_solution(reader)?) };
        Ok(Unification { types, before, after })
    }
}

fn read_solution(reader: &mut Reader) -> Read<Solution> {
    let mut solution = Solution::default();
    let closer = if reader.eat(&["∅"]) {
        return Ok(solution);
    } else if reader.eat(&["["]) {
        "]"
    } else {
        reader.expect(&["{"]).map(|()| "}")?
    };
    reader.list(closer, |reader| {
        let (variable, range) = reader.spanned(|it| it.word("a type variable"))?;
        reader.expect(&["↦", "|->"])?;
        let ty =
            if reader.eat(&["•", "∙", "●"]) { None } else { Some(reader.listed_type()?) };
        match solution.insert(variable.clone(), ty) {
            Some(_) => {
                reader.error(range, &format!("this solution has {} twice", quoted(&variable)))
            }
            None => Ok(()),
        }
    })?;
    Ok(solution)
}

impl Marker<'_, '_, '_> {
    pub(super) fn unification(&mut self, claim: &Unification) -> Mark {
        let mut solution = claim.before.clone();
        let Some(holds) = unify(self.engine, &claim.types[0], &claim.types[1], &mut solution)
        else {
            return Mark::NotKnown(
                "the solution that is given has a variable that holds itself, or is too large",
            );
        };
        // A variable that is not listed is unsolved too.
        let is_within = |engine: &mut Engine, these: &Solution, those: &Solution| {
            these.iter().all(|(name, ty)| match (ty, those.get(name).and_then(Option::as_ref)) {
                (Some(a), Some(b)) => engine.same_type(a, b),
                (a, b) => a.is_none() && b.is_none(),
            })
        };
        match &claim.after {
            None if !holds => Mark::Right,
            Some(_) if !holds => wrong("these types cannot be unified".into()),
            Some(after)
                if is_within(self.engine, after, &solution)
                    && is_within(self.engine, &solution, after) =>
            {
                Mark::Right
            }
            Some(_) | None => {
                let entry = |(name, ty): (&Name, &Option<Type>)| {
                    format!(
                        "{name} ↦ {}",
                        ty.as_ref().map_or("•".into(), |it| self.phrases().ty(it))
                    )
                };
                let mut entries = Vec::from_iter(solution.iter().map(entry));
                entries.sort();
                wrong(format!("the solution is {}", code(&format!("{{{}}}", entries.join(", ")))))
            }
        }
    }
}

/// Whether they unify. `None` if one cannot be resolved.
fn unify(engine: &mut Engine, a: &Type, b: &Type, solution: &mut Solution) -> Option<bool> {
    let mut pending = vec![(a.clone(), b.clone())];
    while let Some((a, b)) = pending.pop() {
        let mut room = LARGEST;
        let (a, b) = (resolve(&a, solution, &mut room)?, resolve(&b, solution, &mut room)?);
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
        if free_names(other).contains(variable) {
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
        _ => Some(ty.clone()),
    }
}
