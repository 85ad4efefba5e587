//! The answer `unify(S, T, ψ) = ψ′`, by the course's own `unify`.

use super::answers::{Mark, Marker, wrong};
use super::wording::code;
use crate::base::text::quoted;
use crate::rules::Engine;
use crate::rules::notation::{OPEN, Places, Read, Reader};
use crate::rules::unify::{Solution, unify, written};
use crate::terms::Type;

pub(super) struct Unification {
    pub(super) types: [Type; 2],
    pub(super) before: Solution,
    pub(super) after: After,
}

pub(super) enum After {
    Solved(Solution),
    /// `X`
    Fails,
    Open,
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
        let after = if reader.eat(&["X"]) {
            After::Fails
        } else if reader.eat(&[OPEN]) {
            After::Open
        } else {
            After::Solved(read_solution(reader)?)
        };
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
            After::Open => Mark::NotKnown("it is still open"),
            After::Fails if !holds => Mark::Right,
            After::Solved(_) if !holds => wrong("these types cannot be unified".into()),
            After::Solved(after)
                if is_within(self.engine, after, &solution)
                    && is_within(self.engine, &solution, after) =>
            {
                Mark::Right
            }
            After::Solved(_) | After::Fails => wrong(format!(
                "the solution is {}",
                code(&written(&solution, |it| self.phrases().ty(it)))
            )),
        }
    }
}
