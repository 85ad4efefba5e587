//! Joins and meets: the least type that two types both fit, and the greatest that fits both.

use super::{Head, Parts, Ty, Types};
use crate::base::with_stack;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Extremum {
    Join,
    Meet,
}

type BoundMemo = FxHashMap<(Extremum, Ty, Ty), Ty>;

impl Types {
    pub(crate) fn join(&mut self, a: Ty, b: Ty) -> Ty {
        self.bound(Extremum::Join, a, b, &mut BoundMemo::default())
    }

    /// Gives each variable the meet of the types that it must fit, or else the join of those that
    /// must fit it. That is a proposal: nothing checks that it meets every bound.
    pub(crate) fn solve_by_bounds(&mut self) {
        const ROUNDS: usize = 200;
        for _ in 0..ROUNDS {
            // A side that has been solved since is taken apart, which may bound further variables.
            for (sub, sup) in std::mem::take(&mut self.bounds) {
                _ = self.fit(sub, sup);
            }
            let bounds = self.bounds.clone();
            let is_variable = |types: &Types, ty| matches!(types.head(ty), Head::Variable(_));
            let sides = bounds.iter().flat_map(|&(sub, sup)| [sub, sup]);
            let Some(variable) = sides.filter(|&ty| is_variable(self, ty)).min() else { return };
            let above: Vec<Ty> =
                bounds.iter().filter(|it| it.0 == variable).map(|it| it.1).collect();
            let below: Vec<Ty> =
                bounds.iter().filter(|it| it.1 == variable).map(|it| it.0).collect();
            let (bound, types) =
                if above.is_empty() { (Extremum::Join, below) } else { (Extremum::Meet, above) };
            let ty = types[1..]
                .iter()
                .fold(types[0], |all, &ty| self.bound(bound, all, ty, &mut BoundMemo::default()));
            if !matches!(self.head(variable), Head::Variable(key) if self.solve(key, variable, ty).is_ok())
            {
                return;
            }
        }
    }

    fn bound(&mut self, bound: Extremum, a: Ty, b: Ty, memo: &mut BoundMemo) -> Ty {
        if let Some(&known) = memo.get(&(bound, a, b)) {
            return known;
        }
        let mut includes = |this, other| {
            if bound == Extremum::Join { self.fit(other, this) } else { self.fit(this, other) }
                .is_ok()
        };
        let ty = if b == Ty::UNKNOWN {
            b
        } else if includes(a, b) {
            a
        } else if includes(b, a) {
            b
        } else {
            with_stack(|| self.bound_of_parts(bound, a, b, memo))
        };
        memo.insert((bound, a, b), ty);
        ty
    }

    fn bound_of_parts(&mut self, bound: Extremum, a: Ty, b: Ty, memo: &mut BoundMemo) -> Ty {
        let left = Parts::from_slice(self.parts(a));
        let right = Parts::from_slice(self.parts(b));
        let opposite = if bound == Extremum::Join { Extremum::Meet } else { Extremum::Join };
        match (self.head(a), self.head(b)) {
            (Head::Record(_), Head::Record(_)) => self.bound_of_records(bound, a, b, memo),
            (head @ Head::Function, Head::Function) | (head @ Head::Forall(_), Head::Forall(_))
                if left.len() == right.len() =>
            {
                let of_part = |index| if index + 1 == left.len() { bound } else { opposite };
                let parts: Parts = (0..left.len())
                    .map(|at| self.bound(of_part(at), left[at], right[at], memo))
                    .collect();
                self.intern(head, &parts)
            }
            _ if bound == Extremum::Join => Ty::TOP,
            _ => Ty::BOT,
        }
    }

    fn bound_of_records(&mut self, bound: Extremum, a: Ty, b: Ty, memo: &mut BoundMemo) -> Ty {
        let fields = |types: &Types, ty| {
            Vec::from_iter(types.fields(ty).iter().cloned().zip(types.parts(ty).to_vec()))
        };
        let mut kept = Vec::new();
        for (label, ty) in fields(self, a) {
            match self.field(b, &label.0) {
                Some((_, other)) => kept.push((label, self.bound(bound, ty, other, memo))),
                None if bound == Extremum::Meet => kept.push((label, ty)),
                None => {}
            }
        }
        if bound == Extremum::Meet {
            kept.extend(
                fields(self, b).into_iter().filter(|(label, _)| self.field(a, &label.0).is_none()),
            );
        }
        let (labels, parts): (Vec<_>, Parts) = kept.into_iter().unzip();
        let labels = self.add_labels(labels.into());
        self.intern(Head::Record(labels), &parts)
    }
}
