//! TIFAE's unification variables: union-find, with levels in place of scanning the environment.
//!
//! A variable's level is the number of `val`s whose right side it is private to.

use super::rewrite::Memo;
use super::{Cause, Head, InternedType, Parts, Summary, Ty, Types};
use ena::unify::{NoError, UnifyKey, UnifyValue};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InferenceVariable(u32);

/// What a set of unified variables stands for: a type, or one of themselves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    ty: Ty,
    level: u32,
}

impl UnifyKey for InferenceVariable {
    type Value = Meaning;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> InferenceVariable {
        InferenceVariable(index)
    }

    fn tag() -> &'static str {
        "Variable"
    }
}

impl UnifyValue for Meaning {
    type Error = NoError;

    /// The first is solved to be the second.
    fn unify_values(first: &Meaning, second: &Meaning) -> Result<Meaning, NoError> {
        Ok(Meaning { ty: second.ty, level: first.level.min(second.level) })
    }
}

impl Types {
    /// An older variable is a smaller `Ty`.
    pub(crate) fn fresh(&mut self, level: u32) -> Ty {
        let variable = self.variables.new_key(Meaning { ty: Ty(self.entries.len() as u32), level });
        let summary = Summary { level: level + 1, ..Summary::default() };
        self.push(InternedType { head: Head::Variable(variable), parts: Parts::new(), summary })
    }

    /// `ty`, or what it has been solved to be.
    pub(crate) fn shallow(&mut self, ty: Ty) -> Ty {
        match self.head(ty) {
            Head::Variable(variable) => self.variables.probe_value(variable).ty,
            _ => ty,
        }
    }

    /// Makes the unsolved `variable`, which is the type `unsolved`, stand for `ty`.
    pub(super) fn solve(
        &mut self,
        variable: InferenceVariable,
        unsolved: Ty,
        ty: Ty,
    ) -> Result<(), Cause> {
        if let Head::Variable(other) = self.head(ty) {
            self.variables.union(variable, other);
            return Ok(());
        }
        let level = self.variables.probe_value(variable).level;
        for (inner, inner_ty) in self.unsolved_from_level(ty, level) {
            if inner_ty == unsolved {
                return Err(Cause::Cycle { variable: unsolved, within: ty });
            }
            self.variables.union_value(inner, Meaning { ty: inner_ty, level });
        }
        self.variables.union_value(variable, Meaning { ty, level });
        Ok(())
    }

    /// Solves `fresh`, which nothing else mentions yet, and which so needs no occurs check.
    pub(crate) fn solve_fresh(&mut self, fresh: Ty, ty: Ty) {
        let ty = self.shallow(ty);
        match (self.head(fresh), self.head(ty)) {
            (Head::Variable(new), Head::Variable(old)) => self.variables.union(new, old),
            (Head::Variable(new), _) => {
                self.variables.union_value(new, Meaning { ty, level: u32::MAX })
            }
            _ => {}
        }
    }

    /// The unsolved variables in `ty` of `level` or deeper.
    fn unsolved_from_level(&mut self, ty: Ty, level: u32) -> Vec<(InferenceVariable, Ty)> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = Parts::from_slice(&[ty]);
        while let Some(ty) = pending.pop() {
            let ty = self.shallow(ty);
            if self.summary(ty).level <= level || !seen.insert(ty) {
                continue;
            }
            if !self.spend(ty) {
                break;
            }
            match self.head(ty) {
                Head::Variable(it) if self.variables.probe_value(it).level >= level => {
                    found.push((it, ty));
                }
                _ => pending.extend_from_slice(self.parts(ty)),
            }
        }
        found
    }

    /// `ty` with the solutions put in for variables of `level` or deeper.
    pub(crate) fn resolve(&mut self, ty: Ty, level: u32) -> Ty {
        self.resolve_with(ty, level, &mut Memo::default())
    }

    fn resolve_with(&mut self, ty: Ty, level: u32, memo: &mut Memo) -> Ty {
        self.rewrite(ty, 0, memo, &mut |types, ty, _| {
            (types.summary(ty).level <= level).then_some(ty)
        })
    }

    /// Puts the final solutions into all of `all`, visiting each type once.
    pub(crate) fn resolve_all<'a>(&mut self, all: impl Iterator<Item = &'a mut Ty>) {
        let mut memo = Memo::default();
        for ty in all {
            self.fuel = u32::MAX / 2;
            *ty = self.resolve_with(*ty, 0, &mut memo);
        }
    }

    /// One instance of `ty`.
    pub(crate) fn with_numbers_for_variables(&mut self, ty: Ty) -> Ty {
        self.rewrite(ty, 0, &mut Memo::default(), &mut |types, ty, _| {
            matches!(types.head(ty), Head::Variable(_)).then_some(Ty::NUMBER)
        })
    }

    /// Whether `ty` has an unsolved variable that it does not quantify.
    pub(crate) fn has_free_variable(&mut self, ty: Ty) -> bool {
        let quantified = if self.head(ty) == Head::Scheme { self.parts(ty).len() - 1 } else { 0 };
        self.has_variable(ty)
            && self.on_own_budget(|types| {
                types.unsolved_from_level(ty, 0).len() > quantified || types.is_exhausted
            })
    }

    /// Quantifies over the variables of `level` or deeper.
    pub(crate) fn generalize(&mut self, ty: Ty, level: u32) -> Ty {
        let ty = self.resolve(ty, level);
        let mut parts: Parts = self.unsolved_from_level(ty, level).iter().map(|it| it.1).collect();
        if parts.is_empty() {
            return ty;
        }
        parts.sort_unstable();
        parts.push(ty);
        self.intern(Head::Scheme, &parts)
    }

    /// The body of a scheme with fresh variables; any other type as it is.
    pub(crate) fn instantiate(&mut self, scheme: Ty, level: u32) -> Ty {
        if self.head(scheme) != Head::Scheme {
            return scheme;
        }
        if !self.spend(scheme) {
            return Ty::UNKNOWN;
        }
        let mut quantified = Parts::from_slice(self.parts(scheme));
        let body = quantified.pop().unwrap_or(Ty::UNKNOWN);
        let shallowest = quantified.iter().map(|&it| self.summary(it).level).min().unwrap_or(0);
        let fresh: Parts = quantified.iter().map(|_| self.fresh(level)).collect();
        self.rewrite(body, 0, &mut Memo::default(), &mut |types, ty, _| match quantified
            .binary_search(&ty)
        {
            Ok(at) => Some(fresh[at]),
            Err(_) => (types.summary(ty).level < shallowest).then_some(ty),
        })
    }

    pub(crate) fn body_of_scheme(&self, ty: Ty) -> Ty {
        if self.head(ty) == Head::Scheme { self.unquantified(ty) } else { ty }
    }
}
