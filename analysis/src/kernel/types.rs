//! The algebra of types with names: equality, subtyping, joins, substitution and instances.

use super::Kernel;
use crate::judgement::TypeKind::*;
use crate::judgement::{Name, Type, TypeKind};
use crate::types::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn variable(name: &Name) -> Type {
    Named(name.clone(), Vec::new()).into()
}

pub(super) fn field<'t>(fields: &'t [(Name, Type)], name: &Name) -> Option<&'t Type> {
    fields.iter().find(|field| field.0 == *name).map(|field| &field.1)
}

/// The names that `ty` does not bind itself.
pub(super) fn free_names(ty: &Type) -> FxHashSet<Name> {
    let mut names: FxHashSet<Name> =
        with_stack(|| ty.parts().into_iter().flat_map(free_names).collect());
    match &**ty {
        Named(name, _) => _ = names.insert(name.clone()),
        Forall(variables, _) => names.retain(|name| !variables.contains(name)),
        _ => {}
    }
    names
}

/// The variables of all the outer quantifiers, and what is under them.
pub(super) fn unquantified(mut ty: &Type) -> (Vec<Name>, &Type) {
    let mut all = Vec::new();
    while let Forall(variables, body) = &**ty {
        all.extend(variables.iter().cloned());
        ty = body;
    }
    (all, ty)
}

pub(super) fn is_monotype(ty: &Type) -> bool {
    !ty.contains(|part| matches!(part, Forall(..)))
}

/// The variables that are bound around each of two types, outermost first.
#[derive(Default)]
struct Binders(Vec<[Name; 2]>);

impl Kernel<'_> {
    /// Equal up to the names of bound variables.
    pub(super) fn same_type(&mut self, a: &Type, b: &Type) -> bool {
        self.relate([a, b], false, 0, &mut Binders::default())
    }

    pub(crate) fn is_subtype(&mut self, a: &Type, b: &Type) -> bool {
        self.relate([a, b], true, 0, &mut Binders::default())
    }

    /// `side` is that of the binders which the first type stands under.
    fn relate(
        &mut self,
        [a, b]: [&Type; 2],
        subtypes: bool,
        side: usize,
        binders: &mut Binders,
    ) -> bool {
        !self.spend()
            || with_stack(|| match (&**a, &**b) {
                (Unknown, _)
                | (_, Unknown)
                | (Number, Number)
                | (Boolean, Boolean)
                | (Top, Top)
                | (Bot, Bot) => true,
                (Bot, _) | (_, Top) => subtypes,
                (Named(x, _), Named(y, _)) => {
                    let binder = |name: &Name, side: usize| {
                        binders.0.iter().rposition(|pair| pair[side] == *name)
                    };
                    binder(x, side) == binder(y, 1 - side) && (x == y || binder(x, side).is_some())
                }
                (Function(given, result), Function(wanted, other))
                    if given.len() == wanted.len() =>
                {
                    given
                        .iter()
                        .zip(wanted)
                        .all(|(a, b)| self.relate([b, a], subtypes, 1 - side, binders))
                        && self.relate([result, other], subtypes, side, binders)
                }
                (Record(given), Record(wanted)) => {
                    let fields = FxHashMap::from_iter(given.iter().map(|(name, ty)| (name, ty)));
                    (subtypes || given.iter().map(|it| &it.0).eq(wanted.iter().map(|it| &it.0)))
                        && wanted.iter().all(|(name, b)| {
                            fields
                                .get(name)
                                .is_some_and(|a| self.relate([a, b], subtypes, side, binders))
                        })
                }
                (Forall(x, a), Forall(y, b)) if x.len() == y.len() => {
                    let outer = binders.0.len();
                    binders.0.extend(
                        x.iter()
                            .zip(y)
                            .map(|(x, y)| if side == 0 { [x, y] } else { [y, x] }.map(Name::clone)),
                    );
                    let holds = self.relate([a, b], subtypes, side, binders);
                    binders.0.truncate(outer);
                    holds
                }
                _ => false,
            })
    }

    /// The join of two types, or else their meet.
    pub(super) fn bound(&mut self, is_join: bool, a: &Type, b: &Type) -> Type {
        let (wide, narrow) = if is_join { (a, b) } else { (b, a) };
        if a.is_open() || b.is_open() {
            return Unknown.into();
        } else if self.is_subtype(narrow, wide) {
            return a.clone();
        } else if self.is_subtype(wide, narrow) {
            return b.clone();
        }
        Type::from(with_stack(|| match (&**a, &**b) {
            (Record(left), Record(right)) => {
                let shared = |(name, ty): &(Name, Type)| match field(right, name) {
                    Some(other) => Some((name.clone(), self.bound(is_join, ty, other))),
                    None => (!is_join).then(|| (name.clone(), ty.clone())),
                };
                let others =
                    right.iter().filter(|it| !is_join && field(left, &it.0).is_none()).cloned();
                Record(left.iter().filter_map(shared).chain(others).collect())
            }
            (Function(left, x), Function(right, y)) if left.len() == right.len() => Function(
                left.iter().zip(right).map(|(a, b)| self.bound(!is_join, a, b)).collect(),
                self.bound(is_join, x, y),
            ),
            (Forall(..), Forall(..)) => {
                let (name, x, y) = self.open_both(a, b);
                Forall(vec![name], self.bound(is_join, &x, &y))
            }
            _ if is_join => Top,
            _ => Bot,
        }))
    }

    /// The bodies of two polymorphic types, with one name for both their variables.
    pub(super) fn open_both(&mut self, a: &Type, b: &Type) -> (Name, Type, Type) {
        let (Forall(x, left), Forall(y, right)) = (&**a, &**b) else {
            return (Name::default(), a.clone(), b.clone());
        };
        let name = unlike(&x[0], &free_names(a).union(&free_names(b)).cloned().collect());
        (
            name.clone(),
            self.substitute(left, &x[0], &variable(&name)),
            self.substitute(right, &y[0], &variable(&name)),
        )
    }

    /// τ[α ← τ′], without capture.
    pub(super) fn substitute(&mut self, ty: &Type, name: &Name, replacement: &Type) -> Type {
        let part =
            |kernel: &mut Self, ty: &Type| with_stack(|| kernel.substitute(ty, name, replacement));
        Type::from(match &**ty {
            _ if !self.spend() => Unknown,
            Named(own, _) if own == name => return replacement.clone(),
            Function(parameters, result) => {
                Function(parameters.iter().map(|it| part(self, it)).collect(), part(self, result))
            }
            Record(fields) => {
                Record(fields.iter().map(|(name, ty)| (name.clone(), part(self, ty))).collect())
            }
            Forall(variables, body) if !variables.contains(name) => {
                let (mut own, mut body) = (variables[0].clone(), body.clone());
                if free_names(replacement).contains(&own) {
                    own = unlike(
                        &own,
                        &free_names(replacement)
                            .into_iter()
                            .chain(free_names(&body))
                            .chain([name.clone()])
                            .collect(),
                    );
                    body = self.substitute(&body, &variables[0], &variable(&own));
                }
                Forall(vec![own], part(self, &body))
            }
            _ => return ty.clone(),
        })
    }

    /// What the variables of `scheme` must be for its body to be `ty`, if there is a way.
    pub(super) fn instance(&mut self, scheme: &Type, ty: &Type) -> Option<FxHashMap<Name, Type>> {
        let (variables, body) = unquantified(scheme);
        let (mut solution, mut pending) = (FxHashMap::<Name, Type>::default(), vec![(body, ty)]);
        while let Some((pattern, ty)) = pending.pop() {
            match (&**pattern, &**ty) {
                (_, Unknown) => {}
                (Named(name, _), _) if variables.contains(name) => {
                    let known = solution.entry(name.clone()).or_insert_with(|| ty.clone());
                    (is_monotype(ty) && self.same_type(known, ty)).then_some(())?
                }
                (Function(a, x), Function(b, y)) if a.len() == b.len() => {
                    pending.extend(a.iter().zip(b).chain([(x, y)]))
                }
                _ => self.same_type(pattern, ty).then_some(())?,
            }
        }
        Some(solution)
    }

    /// Whether `scheme` is `ty` with some variables quantified, none of which is `fixed`.
    pub(super) fn generalizes(
        &mut self,
        scheme: &Type,
        ty: &Type,
        fixed: &FxHashSet<Name>,
    ) -> bool {
        let mut taken = free_names(scheme);
        self.instance(scheme, ty).is_some_and(|solution| {
            solution.values().all(|it| matches!(&**it, Named(name, _) if !fixed.contains(name) && taken.insert(name.clone())))
        })
    }

    /// Equal up to the names, the order and the grouping of their quantifiers.
    pub(super) fn same_scheme(&mut self, a: &Type, b: &Type) -> bool {
        let mut covers = |a: &Type, b: &Type| {
            let (variables, body) = unquantified(b);
            let rigid = variables.iter().fold(body.clone(), |body, name| {
                self.substitute(&body, name, &variable(&format!("{name}#").into()))
            });
            self.instance(a, &rigid).is_some()
        };
        covers(a, b) && covers(b, a)
    }
}

/// `name`, or one like it that is not `taken`.
fn unlike(name: &Name, taken: &FxHashSet<Name>) -> Name {
    let numbered = (1..).map(|number| Name::from(format!("{name}{number}")));
    [name.clone()].into_iter().chain(numbered).find(|it| !taken.contains(it)).unwrap_or_default()
}

impl TypeKind {
    fn parts(&self) -> Vec<&Type> {
        match self {
            Function(parameters, result) => parameters.iter().chain([result]).collect(),
            Record(fields) => fields.iter().map(|field| &field.1).collect(),
            Forall(_, body) => vec![body],
            _ => Vec::new(),
        }
    }

    pub(super) fn contains(&self, is_it: fn(&TypeKind) -> bool) -> bool {
        is_it(self) || with_stack(|| self.parts().iter().any(|part| part.contains(is_it)))
    }

    pub(crate) fn is_open(&self) -> bool {
        self.contains(|part| matches!(part, Unknown))
    }
}
