//! Making one type from another: binding variables and substituting for them.

use super::DefId;
use super::{Head, Parts, Ty, Types};
use crate::base::with_stack;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// Results for a type under so many `Forall`s.
pub(super) type Memo = FxHashMap<(Ty, u32), Ty>;

impl Types {
    /// Rebuilds `ty`. Where `replace` gives a type, that stands in for the whole part.
    pub(super) fn rewrite(
        &mut self,
        ty: Ty,
        depth: u32,
        memo: &mut Memo,
        replace: &mut impl FnMut(&mut Types, Ty, u32) -> Option<Ty>,
    ) -> Ty {
        let ty = self.shallow(ty);
        if let Some(replacement) = replace(self, ty, depth) {
            return replacement;
        }
        if self.parts(ty).is_empty() {
            return ty;
        }
        if let Some(&done) = memo.get(&(ty, depth)) {
            return done;
        }
        if !self.spend(ty) {
            return Ty::UNKNOWN;
        }
        let head = self.head(ty);
        let inner = depth + u32::from(matches!(head, Head::Forall(_)));
        let mut parts = Parts::from_slice(self.parts(ty));
        with_stack(|| {
            for part in &mut parts {
                *part = self.rewrite(*part, inner, memo, replace);
            }
        });
        let rewritten = self.intern(head, &parts);
        memo.insert((ty, depth), rewritten);
        rewritten
    }

    /// `[variables] body`, or `body` if there are none. The variables are in order of definition.
    pub(crate) fn forall(&mut self, variables: Box<[(SmolStr, DefId)]>, body: Ty) -> Ty {
        let Some(&(_, first)) = variables.first() else { return body };
        let body = self.rewrite(body, 0, &mut Memo::default(), &mut |types, ty, up| {
            if types.newest_name(ty) < Some(first) {
                return Some(ty);
            }
            let Head::Named(def) = types.head(ty) else { return None };
            let slot = variables.binary_search_by_key(&def, |variable| variable.1).ok()? as u32;
            Some(types.intern(Head::Bound { up, slot }, &[]))
        });
        let labels = self.add_labels(variables);
        self.intern(Head::Forall(labels), &[body])
    }

    /// The body of `forall` with `arguments` for its variables; with no arguments, `forall` itself.
    pub(crate) fn apply(&mut self, forall: Ty, arguments: &[Ty]) -> Ty {
        let Some((_, body)) = self.quantified(forall).filter(|_| !arguments.is_empty()) else {
            return forall;
        };
        self.rewrite(body, 0, &mut Memo::default(), &mut |types, ty, depth| match types.head(ty) {
            _ if types.summary(ty).loose <= depth => Some(ty),
            Head::Bound { slot, .. } => Some(*arguments.get(slot as usize).unwrap_or(&Ty::UNKNOWN)),
            _ => None,
        })
    }

    /// Fills `solution` with what the variables of a `Forall` must be for `pattern`, a part of its
    /// body, to be `actual`.
    pub(crate) fn deduce(&self, pattern: Ty, actual: Ty, solution: &mut [Option<Ty>]) {
        let mut pending = vec![(pattern, actual, 0)];
        for _ in 0..10_000 {
            let Some((pattern, actual, depth)) = pending.pop() else { return };
            // A polymorphic argument has more likely lost its own type arguments than been meant.
            let is_usable = self.summary(actual).loose == 0
                && !self.has_unknown(actual)
                && self.quantified(actual).is_none();
            match (self.head(pattern), self.head(actual)) {
                (Head::Bound { up, slot }, _) if up == depth && is_usable => {
                    solution[slot as usize].get_or_insert(actual);
                }
                (Head::Forall(_), Head::Forall(_)) => {
                    pending.push((self.parts(pattern)[0], self.parts(actual)[0], depth + 1));
                }
                (head, other) if head == other => {
                    let pairs = self.parts(pattern).iter().zip(self.parts(actual)).rev();
                    pending.extend(pairs.map(|(&pattern, &actual)| (pattern, actual, depth)));
                }
                _ => {}
            }
        }
    }
}
