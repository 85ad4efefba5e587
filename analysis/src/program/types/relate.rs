//! Whether one type fits another: equality up to bound names, subtyping, or unification.
//!
//! `compare` decides one step, and is the only place that knows the rules. `fit` walks with it,
//! and on request keeps each step as a proof.

#![warn(clippy::wildcard_enum_match_arm)]

use super::{DefId, Head, Labels, Ty, Types};
use crate::base::with_stack;
use la_arena::Idx;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    /// The way to the cause, innermost step first.
    pub(crate) path: Vec<PathStep>,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PathStep {
    Parameter {
        index: usize,
        of: usize,
    },
    Result,
    Field(DefId),
    Part(usize),
    Argument,
    /// Under the quantifiers of the first type and of the second.
    Body([Idx<Labels>; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// The first does not fit the second.
    Differ(Ty, Ty),
    MissingField(DefId),
    Cycle {
        variable: Ty,
        within: Ty,
    },
}

impl From<Cause> for Mismatch {
    fn from(cause: Cause) -> Mismatch {
        Mismatch { path: Vec::new(), cause }
    }
}

/// Why one type fits another, if its premises hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reason {
    Same,
    Bot,
    Top,
    /// They have one shape, and relate part by part.
    Parts,
    /// An error has left one of them unknown, so nothing is claimed.
    Unknown,
}

/// The last step of the proof that one type fits another.
pub(crate) struct FitProof {
    /// `None` if no rule applies.
    pub(crate) reason: Option<Reason>,
    /// The pairs that were checked, each with a proof of its own.
    pub(crate) premises: Vec<(Ty, Ty)>,
    pub(crate) holds: bool,
}

type Premises = SmallVec<[(Option<PathStep>, Ty, Ty); 4]>;

impl Types {
    /// ────── Refl
    /// τ <: τ
    ///
    /// ────── Bot
    /// ⊥ <: τ
    ///
    /// ────── Top
    /// τ <: ⊤
    ///
    /// τ₁′ <: τ₁    τ₂ <: τ₂′
    /// ────────────────────── Arrow
    ///  τ₁ → τ₂ <: τ₁′ → τ₂′
    ///
    /// A record needs each wanted field, in any order. That one step does the work of four rules.
    /// Without subtyping, only equal parts are left.
    ///
    /// Likewise: Forall, Width, Depth, Perm, Trans.
    fn compare(&self, a: Ty, b: Ty) -> Result<(Reason, Premises), Cause> {
        let given = self.parts(a);
        let wanted = self.parts(b);
        let axiom = |reason| Ok((reason, Premises::new()));
        let premises = match (self.head(a), self.head(b)) {
            (Head::Unknown, _) | (_, Head::Unknown) => return axiom(Reason::Unknown),
            _ if a == b => return axiom(Reason::Same),
            _ if self.has_subtyping && a == Ty::BOT => return axiom(Reason::Bot),
            _ if self.has_subtyping && b == Ty::TOP => return axiom(Reason::Top),
            (Head::Record(_), Head::Record(_)) => {
                let field = |((name, def), &wanted): (&(smol_str::SmolStr, DefId), &Ty)| {
                    let (_, given) = self.field(a, name).ok_or(Cause::MissingField(*def))?;
                    Ok((Some(PathStep::Field(*def)), given, wanted))
                };
                self.fields(b).iter().zip(wanted).map(field).collect::<Result<_, _>>()?
            }
            (Head::Forall(x), Head::Forall(y))
                if self.labels[x].list.len() == self.labels[y].list.len() =>
            {
                Premises::from_slice(&[(Some(PathStep::Body([x, y])), given[0], wanted[0])])
            }
            (head, other) if head == other && given.len() == wanted.len() => {
                let part = |(index, (&x, &y)): (usize, (&Ty, &Ty))| {
                    let parameter = Some(PathStep::Parameter { index, of: given.len() - 1 });
                    match head {
                        Head::Function if index + 1 == given.len() => {
                            (Some(PathStep::Result), x, y)
                        }
                        Head::Function if self.has_subtyping => (parameter, y, x),
                        Head::Function => (parameter, x, y),
                        Head::Tuple => (Some(PathStep::Part(index)), x, y),
                        Head::Unknown
                        | Head::Named(_)
                        | Head::Record(_)
                        | Head::Forall(_)
                        | Head::Bound { .. }
                        | Head::Variable(_)
                        | Head::Scheme => (Some(PathStep::Argument), x, y),
                    }
                };
                given.iter().zip(wanted).enumerate().map(part).collect()
            }
            _ => return Err(Cause::Differ(a, b)),
        };
        Ok((Reason::Parts, premises))
    }

    /// Makes `found` fit `expected`. If it cannot, no variable is solved.
    pub(crate) fn fit(&mut self, found: Ty, expected: Ty) -> Result<(), Mismatch> {
        if found == expected && self.proofs.is_none() {
            return Ok(());
        }
        let snapshot = self.variables.snapshot();
        let Err(mut mismatch) = self.relate(found, expected) else {
            self.variables.commit(snapshot);
            return Ok(());
        };
        // The cause is shown as it stood when it was met.
        mismatch.cause = match mismatch.cause {
            Cause::Differ(a, b) => Cause::Differ(self.resolve(a, 0), self.resolve(b, 0)),
            Cause::Cycle { variable, within } => {
                Cause::Cycle { variable, within: self.resolve(within, 0) }
            }
            other => other,
        };
        self.variables.rollback_to(snapshot);
        if self.variables.len() > 0 {
            self.fitting = FxHashSet::default();
        }
        Err(mismatch)
    }

    fn relate(&mut self, a: Ty, b: Ty) -> Result<(), Mismatch> {
        let a = self.shallow(a);
        let b = self.shallow(b);
        let is_costly = a != b && !self.parts(a).is_empty() && !self.parts(b).is_empty();
        match (self.head(a), self.head(b)) {
            (Head::Variable(_), other) | (other, Head::Variable(_))
                if self.has_subtyping && !matches!(other, Head::Variable(_)) =>
            {
                self.bounds.push((a, b));
                return Ok(());
            }
            (Head::Variable(variable), _) if a != b => return Ok(self.solve(variable, a, b)?),
            (_, Head::Variable(variable)) if a != b => return Ok(self.solve(variable, b, a)?),
            // An exhausted budget is reported once, by the checker.
            _ if is_costly && (self.fitting.contains(&(a, b)) || !self.spend(b)) => return Ok(()),
            _ => {}
        }
        self.link_fields(a, b);
        let (reason, premises) =
            self.compare(a, b).inspect_err(|_| self.prove((a, b), None, &[], false))?;
        for (index, &(step, x, y)) in premises.iter().enumerate() {
            if let Err(mut mismatch) = with_stack(|| self.relate(x, y)) {
                self.prove((a, b), Some(reason), &premises[..=index], false);
                mismatch.path.extend(step);
                return Err(mismatch);
            }
        }
        self.prove((a, b), Some(reason), &premises, true);
        if is_costly {
            self.fitting.insert((a, b));
        }
        Ok(())
    }

    fn prove(
        &mut self,
        pair: (Ty, Ty),
        reason: Option<Reason>,
        checked: &[(Option<PathStep>, Ty, Ty)],
        holds: bool,
    ) {
        if let Some(proofs) = &mut self.proofs {
            let premises = checked.iter().map(|&(_, a, b)| (a, b)).collect();
            proofs.insert(pair, FitProof { reason, premises, holds });
        }
    }

    /// Notes the fields that two records share.
    pub(super) fn link_fields(&mut self, a: Ty, b: Ty) {
        for index in (0..self.fields(b).len()).filter(|_| a != b) {
            let (name, wanted) = &self.fields(b)[index];
            let link = self.field(a, name).map(|(given, _)| (given, *wanted));
            self.linked_fields.extend(link);
        }
    }

    /// Whether `a` fits `b`, judged without changing anything and within a small bound.
    /// For ranking suggestions, where any variable may stand for anything.
    pub(crate) fn seems_to_fit(&self, a: Ty, b: Ty) -> bool {
        const BOUND: usize = 200;
        let mut pending = vec![(a, b)];
        for _ in 0..BOUND {
            let Some((a, b)) = pending.pop() else { break };
            match (self.head(a), self.head(b)) {
                (Head::Unknown, other) if other != Head::Unknown => return false,
                (Head::Variable(_) | Head::Bound { .. }, _) | (_, Head::Variable(_)) => {}
                (Head::Scheme | Head::Forall(_), other) if !matches!(other, Head::Forall(_)) => {
                    pending.push((self.unquantified(a), b))
                }
                _ if self.parts(b).len() > BOUND => {}
                _ => match self.compare(a, b) {
                    Ok((_, premises)) => pending.extend(premises.iter().map(|&(_, a, b)| (a, b))),
                    Err(_) => return false,
                },
            }
        }
        true
    }
}
