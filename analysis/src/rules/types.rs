//! The algebra of types with names: equality, joins, substitution and instances.

use super::{Engine, Mistake};
use crate::base::with_stack;
use crate::terms::TypeKind::{
    Boolean, Bot, Elided, Forall, Function, Named, Number, Record, Top, Tuple, Unknown,
};
use crate::terms::{Context, Name, Type, TypeKind};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::Convention;

pub(crate) fn variable(name: &Name) -> Type {
    Named(name.clone(), Vec::new()).into()
}

/// The names that `ty` does not bind itself.
pub(crate) fn free_names(ty: &Type) -> FxHashSet<Name> {
    let mut names: FxHashSet<Name> =
        with_stack(|| ty.parts().into_iter().flat_map(free_names).collect());
    match &**ty {
        Named(name, _) => _ = names.insert(name.clone()),
        Forall(variables, _) => names.retain(|name| !variables.contains(name)),
        Unknown | Elided | Number | Boolean | Top | Bot | Function(..) | Tuple(_) | Record(_) => {}
    }
    names
}

/// The variables of all the outer quantifiers, and what is under them.
pub(crate) fn unquantified(mut ty: &Type) -> (Vec<Name>, &Type) {
    let mut all = Vec::new();
    while let Forall(variables, body) = &**ty {
        all.extend(variables.iter().cloned());
        ty = body;
    }
    (all, ty)
}

pub(crate) fn is_monotype(ty: &Type) -> bool {
    !ty.contains(|part| matches!(part, Forall(..)))
}

/// The variables that are bound around each of two types, outermost first.
#[derive(Default)]
struct Binders(Vec<[Name; 2]>);

impl Binders {
    /// Whether the two names are bound in the same place, or are the same free name.
    fn agree_on(&self, left: &Name, right: &Name) -> bool {
        let of_left = self.0.iter().rposition(|pair| pair[0] == *left);
        let of_right = self.0.iter().rposition(|pair| pair[1] == *right);
        of_left == of_right && (of_left.is_some() || left == right)
    }
}

impl Engine<'_> {
    /// Equal up to the names of bound variables.
    pub(crate) fn same_type(&mut self, a: &Type, b: &Type) -> bool {
        a.address() == b.address() || self.same_under([a, b], &mut Binders::default())
    }

    fn same_under(&mut self, [a, b]: [&Type; 2], binders: &mut Binders) -> bool {
        let b = &**b;
        if !self.spend() || matches!(b, Unknown) {
            return true;
        }
        with_stack(|| match &**a {
            Unknown => true,
            a @ (Number | Boolean | Top | Bot) => {
                std::mem::discriminant(a) == std::mem::discriminant(b)
            }
            Named(x, _) => matches!(b, Named(y, _) if binders.agree_on(x, y)),
            Function(a, x) => {
                let Function(b, y) = b else { return false };
                let mut pairs = a.iter().zip(b).chain([(x, y)]);
                a.len() == b.len() && pairs.all(|(a, b)| self.same_under([a, b], binders))
            }
            Record(a) => {
                let Record(b) = b else { return false };
                let mut pairs = a.iter().zip(b);
                a.len() == b.len()
                    && pairs.all(|(a, b)| a.0 == b.0 && self.same_under([&a.1, &b.1], binders))
            }
            Forall(x, a) => {
                let Forall(y, b) = b else { return false };
                let outer = binders.0.len();
                binders.0.extend(x.iter().zip(y).map(|(x, y)| [x.clone(), y.clone()]));
                let holds = x.len() == y.len() && self.same_under([a, b], binders);
                binders.0.truncate(outer);
                holds
            }
            Elided | Tuple(_) => false,
        })
    }

    /// The join of two types, or else their meet.
    pub(crate) fn bound(&mut self, is_join: bool, a: &Type, b: &Type) -> Type {
        let (wide, narrow) = if is_join { (a, b) } else { (b, a) };
        let keeps_all_fields = !is_join || self.mistake == Some(Mistake::JoinHasFieldsOfBoth);
        let joins_parameters = is_join == (self.mistake == Some(Mistake::ParametersAreJoinedToo));
        // These two mistakes are made even where one type is a subtype of the other.
        let is_mistaken = matches!(
            (&**a, &**b, self.mistake),
            (Record(_), Record(_), Some(Mistake::JoinHasFieldsOfBoth))
                | (Function(..), Function(..), Some(Mistake::ParametersAreJoinedToo))
        );
        if a.is_open() || b.is_open() {
            return Unknown.into();
        } else if !is_mistaken && self.is_subtype(narrow, wide) {
            return a.clone();
        } else if !is_mistaken && self.is_subtype(wide, narrow) {
            return b.clone();
        }
        Type::from(with_stack(|| match (&**a, &**b) {
            (Record(left), Record(right)) => {
                let [of_left, of_right] = [left, right]
                    .map(|all| FxHashMap::from_iter(all.iter().map(|(name, ty)| (name, ty))));
                let shared = |(name, ty): &(Name, Type)| match of_right.get(name) {
                    Some(other) => Some((name.clone(), self.bound(is_join, ty, other))),
                    None => keeps_all_fields.then(|| (name.clone(), ty.clone())),
                };
                let others = right
                    .iter()
                    .filter(|it| keeps_all_fields && !of_left.contains_key(&it.0))
                    .cloned();
                Record(left.iter().filter_map(shared).chain(others).collect())
            }
            (Function(left, x), Function(right, y)) if left.len() == right.len() => Function(
                left.iter().zip(right).map(|(a, b)| self.bound(joins_parameters, a, b)).collect(),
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
    pub(crate) fn open_both(&mut self, a: &Type, b: &Type) -> (Name, Type, Type) {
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
    pub(crate) fn substitute(&mut self, ty: &Type, name: &Name, replacement: &Type) -> Type {
        let part =
            |engine: &mut Self, ty: &Type| with_stack(|| engine.substitute(ty, name, replacement));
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
                let mut own = variables[0].clone();
                let mut body = body.clone();
                if free_names(replacement).contains(&own)
                    && self.mistake != Some(Mistake::SubstitutionCaptures)
                {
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
            Unknown | Elided | Number | Boolean | Top | Bot | Named(..) | Tuple(_) | Forall(..) => {
                return ty.clone();
            }
        })
    }

    /// What the variables of `scheme` must be for its body to be `ty`, if there is a way.
    pub(crate) fn instance(&mut self, scheme: &Type, ty: &Type) -> Option<FxHashMap<Name, Type>> {
        let (variables, body) = unquantified(scheme);
        let mut solution = FxHashMap::<Name, Type>::default();
        let mut pending = vec![(body, ty)];
        while let Some((pattern, ty)) = pending.pop() {
            match (&**pattern, &**ty) {
                (_, Unknown) => {}
                (Named(name, _), _) if variables.contains(name) => {
                    let known = solution.entry(name.clone()).or_insert_with(|| ty.clone());
                    if !is_monotype(ty) || !self.same_type(known, ty) {
                        return None;
                    }
                }
                (Function(a, x), Function(b, y)) if a.len() == b.len() => {
                    pending.extend(a.iter().zip(b).chain([(x, y)]))
                }
                _ if self.same_type(pattern, ty) => {}
                _ => return None,
            }
        }
        Some(solution)
    }

    /// Whether `scheme` is `ty` with some variables quantified, none of which is `fixed`.
    pub(crate) fn generalizes(
        &mut self,
        scheme: &Type,
        ty: &Type,
        fixed: &FxHashSet<Name>,
    ) -> bool {
        let mut taken = free_names(scheme);
        let Some(solution) = self.instance(scheme, ty) else { return false };
        solution.values().all(|ty| {
            let Named(name, _) = &**ty else { return false };
            !fixed.contains(name) && taken.insert(name.clone())
        })
    }

    /// Whether an answer is the type `ty`, up to the order of fields. Where types are inferred, the
    /// variables that `context` does not fix may have other names, and may be quantified.
    pub(crate) fn is_same_answer(&mut self, context: &Context, ty: &Type, answer: &Type) -> bool {
        if !self.dialect.follows(Convention::Inference) {
            return self.same_type(&with_sorted_fields(ty), &with_sorted_fields(answer));
        }
        let fixed = self.free_in(context);
        let [ty, answer] = [ty, answer].map(|it| {
            Forall(free_names(it).difference(&fixed).cloned().collect(), it.clone()).into()
        });
        self.same_scheme(&ty, &answer)
    }

    /// Equal up to the names, the order and the grouping of their quantifiers.
    pub(crate) fn same_scheme(&mut self, a: &Type, b: &Type) -> bool {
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

fn with_sorted_fields(ty: &Type) -> Type {
    let inner = |ty: &Type| with_stack(|| with_sorted_fields(ty));
    Type::from(match &**ty {
        Function(parameters, result) => {
            Function(parameters.iter().map(inner).collect(), inner(result))
        }
        Forall(variables, body) => Forall(variables.clone(), inner(body)),
        Record(fields) => {
            let mut fields =
                Vec::from_iter(fields.iter().map(|(name, ty)| (name.clone(), inner(ty))));
            fields.sort_by(|a, b| a.0.cmp(&b.0));
            Record(fields)
        }
        Unknown | Elided | Number | Boolean | Top | Bot | Named(..) | Tuple(_) => {
            return ty.clone();
        }
    })
}

/// `name`, or one like it that is not `taken`.
fn unlike(name: &Name, taken: &FxHashSet<Name>) -> Name {
    let numbered = (1..).map(|number| Name::from(format!("{name}{number}")));
    [name.clone()].into_iter().chain(numbered).find(|it| !taken.contains(it)).unwrap_or_default()
}

impl TypeKind {
    pub(crate) fn parts(&self) -> Vec<&Type> {
        match self {
            Function(parameters, result) => parameters.iter().chain([result]).collect(),
            Record(fields) => fields.iter().map(|field| &field.1).collect(),
            Forall(_, body) => vec![body],
            Unknown | Elided | Number | Boolean | Top | Bot | Named(..) | Tuple(_) => Vec::new(),
        }
    }

    pub(crate) fn contains(&self, is_it: fn(&TypeKind) -> bool) -> bool {
        let inner = |part: &Type| with_stack(|| part.contains(is_it));
        is_it(self)
            || match self {
                Function(parameters, result) => parameters.iter().chain([result]).any(inner),
                Record(fields) => fields.iter().any(|it| inner(&it.1)),
                Forall(_, body) => inner(body),
                Unknown | Elided | Number | Boolean | Top | Bot | Named(..) | Tuple(_) => false,
            }
    }

    pub(crate) fn has_at_most(&self, parts: usize) -> bool {
        let mut pending = vec![self];
        for _ in 0..parts {
            let Some(ty) = pending.pop() else { break };
            pending.extend(ty.parts().into_iter().map(|it| &**it));
        }
        pending.is_empty()
    }

    pub(crate) fn is_open(&self) -> bool {
        self.contains(|part| matches!(part, Unknown))
    }
}
