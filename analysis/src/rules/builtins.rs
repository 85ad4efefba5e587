//! What each built-in operation does.

use super::types::free_names;
use super::{Bindings, Engine, Need, Pattern};
use crate::base::text::quoted;
use crate::terms::{
    Builtin, Context, Entry, Function, Name, Rule, Thing, Type, TypeKind, ValueKind, Variants,
};
use num_bigint::BigInt;
use num_traits::Zero;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a function gives, unless that is still open; or what the rule asks for in place of its input.
type Applied = Result<Option<Thing>, Need>;

fn require(holds: bool, reason: impl FnOnce() -> String) -> Applied {
    if holds { Ok(None) } else { Err(Need::Reason(reason())) }
}

fn require_shape(holds: bool, shape: &str) -> Applied {
    if holds { Ok(None) } else { Err(Need::Shape(shape.into())) }
}

impl Bindings<'_> {
    /// Checks a side condition, and matches what it gives against its last argument.
    pub(crate) fn apply(
        &mut self,
        engine: &mut Engine,
        builtin: Builtin,
        patterns: &[Pattern],
    ) -> Result<(), Need> {
        let arguments = self.fill_all(patterns)?;
        let inputs = &arguments[..arguments.len() - usize::from(builtin.is_function())];
        if inputs.iter().any(Thing::is_open) {
            return Ok(());
        }
        match engine.apply(builtin, &arguments)? {
            Some(found) if !self.matches(engine, &patterns[inputs.len()], &found) => {
                Err(Need::Reason("one of its side conditions is false".into()))
            }
            _ => Ok(()),
        }
    }
}

impl Engine<'_> {
    pub(super) fn apply(&mut self, builtin: Builtin, arguments: &[Thing]) -> Applied {
        let ty = |at: usize| arguments[at].ty();
        let context = |at: usize| arguments[at].context();
        let name = |at: usize| arguments[at].name().unwrap_or_default();
        match builtin {
            Builtin::InDomain => {
                require(self.entry_of(&arguments[0], &context(1)).is_some(), || {
                    format!("{} is not in the context", quoted(&name(0)))
                })
            }
            Builtin::NotInDomain => {
                let is_new =
                    matches!(self.entry_of(&arguments[0], &context(1)), None | Some(Entry::Elided));
                require(is_new, || format!("{} is in the context already", quoted(&name(0))))
            }
            Builtin::NotFree => {
                let free = if let Thing::Context(context) = &arguments[1] {
                    self.free_in(context)
                } else {
                    free_names(&ty(1))
                };
                require(!free.contains(&name(0)), || format!("{} is free there", quoted(&name(0))))
            }
            Builtin::WellFormed => {
                let unknown = self.unknown_type(&context(0), &ty(1));
                require(unknown.is_none(), || {
                    format!(
                        "the type {} is not in the context",
                        quoted(&unknown.unwrap_or_default())
                    )
                })
            }
            Builtin::Lookup => match self.look_up(&context(0), (&name(1), false)) {
                Some(Entry::Typed(_, ty)) => Ok(Some(Thing::Type(ty))),
                Some(Entry::Value(_, value)) => Ok(Some(Thing::Value(value))),
                entry => require(matches!(entry, Some(Entry::Elided)), || {
                    format!("the context gives {} no meaning", quoted(&name(1)))
                }),
            },
            Builtin::Variants => match self.look_up(&context(0), (&name(1), true)) {
                Some(Entry::Enum(_, variants)) => in_order_of(&arguments[2], &variants),
                entry => {
                    require_shape(matches!(entry, Some(Entry::Elided)), "an enum of the context")
                }
            },
            Builtin::Equivalent if self.same_type(&ty(0), &ty(1)) => Ok(None),
            Builtin::Equivalent => Err(Need::Type(ty(0))),
            Builtin::Permutation => require(self.is_permutation(&ty(0), &ty(1)), || {
                "these types do not have the same fields".into()
            }),
            Builtin::Distinct => {
                let mut seen = FxHashSet::default();
                let repeated = arguments[0]
                    .items()
                    .iter()
                    .filter_map(Thing::name)
                    .find(|it| !seen.insert(it.clone()));
                require(repeated.is_none(), || {
                    format!("the name {} stands twice", quoted(&repeated.unwrap_or_default()))
                })
            }
            Builtin::Join => {
                let types = arguments[0].items().iter().map(Thing::ty);
                Ok(Some(Thing::Type(
                    types.fold(TypeKind::Bot.into(), |join, ty| self.bound(true, &join, &ty)),
                )))
            }
            Builtin::Substitution => {
                Ok(Some(Thing::Type(self.substitute(&ty(0), &name(1), &ty(2)))))
            }
            Builtin::Instance if self.instance(&ty(0), &ty(1)).is_some() => Ok(None),
            Builtin::Instance if matches!(*ty(0), TypeKind::Forall(..)) => {
                Err(Need::Shape("an instance of this name's scheme".into()))
            }
            Builtin::Instance => Err(Need::Type(ty(0))),
            Builtin::Generalization => {
                let fixed = self.free_in(&context(1));
                let holds = ty(2).is_open() || self.generalizes(&ty(2), &ty(0), &fixed);
                require_shape(
                    holds,
                    "the type of the value, quantified only over variables that are not free in the context",
                )
            }
            Builtin::NonZero => require(
                !matches!(&*arguments[0].value(), ValueKind::Number(it) if it.is_zero()),
                || "the divisor is zero".into(),
            ),
            Builtin::Arithmetic(rule) => self.arithmetic(rule, &arguments[..arguments.len() - 1]),
            Builtin::Predefined | Builtin::Covers => {
                Err(Need::Reason("only Flang has this side condition".into()))
            }
            Builtin::Definition => Ok(Some(arguments[0].clone())),
            Builtin::Recursion => Ok(tied(&context(0)).map(Thing::Context)),
            Builtin::Select => {
                let row = arguments[0]
                    .items()
                    .iter()
                    .find(|row| row.items().first().and_then(Thing::name) == Some(name(1)));
                let is_case = arguments[2].items().len() == 3;
                let wanted = || {
                    if is_case {
                        "a variant that one of the cases takes apart".into()
                    } else {
                        format!("a record with a field {}", quoted(&name(1)))
                    }
                };
                row.cloned().map(Some).ok_or_else(|| Need::Shape(wanted()))
            }
        }
    }

    /// A type variable is looked up among the types, and any other name among the values.
    fn entry_of(&mut self, name: &Thing, context: &Context) -> Option<Entry> {
        self.look_up(context, (&name.name()?, matches!(name, Thing::Type(_))))
    }

    /// The first name in `ty` that `context` has no type for.
    fn unknown_type(&mut self, context: &Context, ty: &Type) -> Option<Name> {
        free_names(ty)
            .into_iter()
            .filter(|name| self.look_up(context, (name, true)).is_none())
            .min()
    }

    fn arithmetic(&mut self, rule: Rule, operands: &[Thing]) -> Applied {
        use ValueKind::{Boolean, Number};
        let values = Vec::from_iter(operands.iter().map(Thing::value));
        let words = |number: &BigInt| number.bits() / 64 + 1;
        let value = match (rule, &Vec::from_iter(values.iter().map(|it| &**it))[..]) {
            (_, [Number(a), Number(b)]) if !self.spend_many(words(a) * words(b)) => {
                return Ok(None);
            }
            (Rule::Not, [Boolean(truth)]) => Boolean(!truth),
            (Rule::Neg, [Number(a)]) => Number(-a),
            (Rule::Add, [Number(a), Number(b)]) => Number(a + b),
            (Rule::Sub, [Number(a), Number(b)]) => Number(a - b),
            (Rule::Mul, [Number(a), Number(b)]) => Number(a * b),
            (Rule::Div, [Number(a), Number(b)]) if !b.is_zero() => Number(a / b),
            (Rule::Mod, [Number(a), Number(b)]) if !b.is_zero() => Number(a % b),
            (Rule::Eq, [Number(a), Number(b)]) => Boolean(a == b),
            (Rule::Ne, [Number(a), Number(b)]) => Boolean(a != b),
            (Rule::Lt, [Number(a), Number(b)]) => Boolean(a < b),
            (Rule::Le, [Number(a), Number(b)]) => Boolean(a <= b),
            (Rule::Gt, [Number(a), Number(b)]) => Boolean(a > b),
            (Rule::Ge, [Number(a), Number(b)]) => Boolean(a >= b),
            _ => return Err(Need::Reason("the operator does not take these values".into())),
        };
        Ok(Some(Thing::Value(value.into())))
    }
}

/// An enum's variants have no order, so they are given in that of the `cases` that want them.
fn in_order_of(cases: &Thing, variants: &Variants) -> Applied {
    let by_name: FxHashMap<&Name, _> = variants.iter().map(|it| (&it.0, it)).collect();
    let Some(names) = cases
        .items()
        .iter()
        .map(|row| row.items().first()?.name())
        .collect::<Option<Vec<Name>>>()
        .filter(|_| !cases.is_open())
    else {
        return Ok(Some(Thing::of_variants(variants)));
    };
    let find = |name: &Name| {
        by_name
            .get(name)
            .map(|&it| it.clone())
            .ok_or_else(|| Need::Reason(format!("the enum has no variant {}", quoted(name))))
    };
    let ordered: Variants = names.iter().map(find).collect::<Result<_, _>>()?;
    let named = FxHashSet::from_iter(&names);
    let missing = variants.iter().find(|it| !named.contains(&it.0));
    require(missing.is_none(), || {
        format!("the variant {} has no case", quoted(missing.map_or("", |it| &it.0)))
    })?;
    Ok(Some(Thing::of_variants(&ordered)))
}

/// `σ[f ↦ ⟨λx.e, ???⟩]`, with itself in place of the `???`.
fn tied(env: &Context) -> Option<Context> {
    let Some(Entry::Value(name, closure)) = env.own_entries().pop() else { return None };
    let ValueKind::Closure(value, _) = &*closure else { return None };
    let body = (*value.kind.children().first()?).clone();
    Some(
        env.outer()?.with_recursive(
            &vec![Function { name, value: value.clone(), result: None, body }].into(),
        ),
    )
}
