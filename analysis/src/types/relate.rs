//! Whether one type fits another: equality up to bound names, subtyping, or unification.

use super::DefId;
use super::{Head, Ty, Types, with_stack};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    /// The way to the cause, innermost step first.
    pub(crate) path: Vec<PathStep>,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PathStep {
    Parameter { index: usize, of: usize },
    Result,
    Field(DefId),
    Part(usize),
    Argument,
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

impl Types {
    /// Makes `found` fit `expected`. If it cannot, no variable is solved.
    pub(crate) fn fit(&mut self, found: Ty, expected: Ty) -> Result<(), Mismatch> {
        if found == expected {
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
        let (a, b) = (self.shallow(a), self.shallow(b));
        match (self.head(a), self.head(b)) {
            _ if a == b => Ok(()),
            (Head::Variable(variable), _) => Ok(self.solve(variable, a, b)?),
            (_, Head::Variable(variable)) => Ok(self.solve(variable, b, a)?),
            (Head::Unknown, _) | (_, Head::Unknown) => Ok(()),
            _ if self.has_subtyping && (a == Ty::BOT || b == Ty::TOP) => Ok(()),
            // Running dry is reported once, by the checker.
            _ if self.fitting.contains(&(a, b)) || !self.spend(b) => Ok(()),
            _ => {
                with_stack(|| self.relate_parts(a, b))?;
                self.fitting.insert((a, b));
                Ok(())
            }
        }
    }

    fn relate_at(&mut self, step: PathStep, a: Ty, b: Ty) -> Result<(), Mismatch> {
        self.relate(a, b).map_err(|mut mismatch| {
            mismatch.path.push(step);
            mismatch
        })
    }

    fn relate_parts(&mut self, a: Ty, b: Ty) -> Result<(), Mismatch> {
        let count = self.parts(b).len();
        match (self.head(a), self.head(b)) {
            (Head::Record(_), Head::Record(_)) => (0..count).try_for_each(|index| {
                let (name, wanted) = self.fields(b)[index].clone();
                let (given, ty) = self.field(a, &name).ok_or(Cause::MissingField(wanted))?;
                self.linked_fields.push((given, wanted));
                self.relate_at(PathStep::Field(wanted), ty, self.parts(b)[index])
            }),
            (Head::Forall(x), Head::Forall(y))
                if self.labels[x].list.len() == self.labels[y].list.len() =>
            {
                self.relate(self.parts(a)[0], self.parts(b)[0])
            }
            (head, other) if head == other && self.parts(a).len() == count => (0..count)
                .try_for_each(|index| {
                    let (x, y) = (self.parts(a)[index], self.parts(b)[index]);
                    let parameter = PathStep::Parameter { index, of: count - 1 };
                    match head {
                        Head::Function if index + 1 == count => {
                            self.relate_at(PathStep::Result, x, y)
                        }
                        Head::Function if self.has_subtyping => self.relate_at(parameter, y, x),
                        Head::Function => self.relate_at(parameter, x, y),
                        Head::Tuple => self.relate_at(PathStep::Part(index), x, y),
                        _ => self.relate_at(PathStep::Argument, x, y),
                    }
                }),
            _ => Err(Cause::Differ(a, b).into()),
        }
    }

    /// Whether `a` fits `b`, judged without changing anything and within a small bound.
    /// For ranking suggestions, where any variable may stand for anything.
    pub(crate) fn seems_to_fit(&self, a: Ty, b: Ty) -> bool {
        let mut pending = vec![(a, b)];
        for _ in 0..200 {
            let Some((a, b)) = pending.pop() else { break };
            let (given, wanted) = (self.parts(a), self.parts(b));
            match (self.head(a), self.head(b)) {
                _ if a == b || self.has_subtyping && (a == Ty::BOT || b == Ty::TOP) => {}
                (Head::Variable(_), _) | (_, Head::Variable(_) | Head::Unknown) => {}
                (Head::Bound { .. }, _) => {}
                (Head::Forall(_), Head::Forall(_)) => pending.push((given[0], wanted[0])),
                (Head::Scheme | Head::Forall(_), _) => pending.push((self.unquantified(a), b)),
                (Head::Record(_), Head::Record(_)) => {
                    for ((name, _), &wanted) in self.fields(b).iter().zip(wanted).take(200) {
                        let Some((_, given)) = self.field(a, name) else { return false };
                        pending.push((given, wanted));
                    }
                }
                (head, other) if head == other && given.len() == wanted.len() => {
                    let flips = |index| self.has_subtyping && index + 1 < given.len();
                    let pairs = given.iter().zip(wanted).enumerate().take(200);
                    pending.extend(
                        pairs.map(|(at, (&x, &y))| if flips(at) { (y, x) } else { (x, y) }),
                    );
                }
                _ => return false,
            }
        }
        true
    }
}
