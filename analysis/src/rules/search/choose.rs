//! The choices that no rule makes: names, annotations and lengths.
//!
//! There are very few names, because most broken rules show only when two names meet.

use super::generate::{Generator, Goal};
use crate::rules::{Bindings, Claim, Pattern, Repeat, Sort, variable};
use crate::terms::*;
use tfae_syntax::Form;

const VARIABLES: &[&str] = &["x", "x", "x", "y", "y", "f"];
const FUNCTIONS: &[&str] = &["f", "f", "f", "x"];
const FIELDS: &[&str] = &["a", "b", "c"];
const VARIANTS: &[&str] = &["X", "Y", "Z"];
const TYPE_VARIABLES: &[&str] = &["α", "α", "α", "β"];
const ENUMS: &[&str] = &["A", "A", "A", "B"];
/// How many types are tried for one that a subtyping premise bounds.
const NEIGHBOURS: usize = 4;

/// Where a variable of a rule stands.
#[derive(Clone, Copy)]
struct Position {
    shape: Shape,
    /// Its place among the parts of its form, or of its row.
    part: usize,
    /// The place of its row in the list.
    row: Option<usize>,
}

impl Generator<'_> {
    /// The same on every machine, which a choice by `usize` is not.
    pub(super) fn one_of<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.dice.u32(..all.len() as u32) as usize].clone()
    }

    /// Binds all that is still free in the conclusion's `subject`, but for its expressions.
    pub(super) fn choose(
        &mut self,
        bindings: &mut Bindings,
        subject: &Pattern,
        goal: Goal,
    ) -> Option<()> {
        let Pattern::Node(shape, parts) = subject else { return None };
        let (mut context, place) = (goal.context.clone(), bindings.place);
        for (part, pattern) in parts.iter().enumerate() {
            self.choose_in(
                bindings,
                pattern,
                Position { shape: *shape, part, row: None },
                Goal { context: &context, ..goal },
            )?;
            // The fields of an enum may have its own type.
            if *shape == Shape::TypeDef && part == 0 {
                context = context.with(Entry::TypeName(bindings.fill(pattern).ok()?.name()?));
            }
        }
        bindings.place = place;
        Some(())
    }

    fn choose_in(
        &mut self,
        bindings: &mut Bindings,
        pattern: &Pattern,
        role: Position,
        goal: Goal,
    ) -> Option<()> {
        match pattern {
            Pattern::Any => Some(()),
            Pattern::Variable(index) => {
                let chosen =
                    match (bindings.schema.variables[*index].sort, bindings.get(*index).cloned()) {
                        (Sort::Type, Some(Thing::Type(ty))) if ty.is_open() => {
                            Thing::Type(self.completed(&ty, goal.context))
                        }
                        (Sort::Term, _) | (_, Some(_)) => return Some(()),
                        (Sort::Name, None) => Thing::Name(self.name(bindings, role, goal)?),
                        (Sort::Type, None) if role.part == 0 && role.row.is_none() => {
                            Thing::Type(variable(&self.name(bindings, role, goal)?))
                        }
                        (Sort::Type, None)
                            if role.shape == Shape::AnnotatedVal
                                && !goal.wanted.is_open()
                                && self.dice.u8(..4) > 0 =>
                        {
                            Thing::Type(goal.wanted.clone())
                        }
                        (Sort::Type, None) => Thing::Type(self.any_annotation(goal.context, 2)),
                        (Sort::Number, None) => {
                            Thing::Digits(self.one_of(&["1", "1", "2", "0"]).into())
                        }
                        (Sort::Truth, None) => {
                            Thing::Value(ValueKind::Boolean(self.dice.bool()).into())
                        }
                        (Sort::Scheme | Sort::Context | Sort::Value | Sort::List, None) => {
                            return None;
                        }
                    };
                bindings.set(*index, chosen);
                Some(())
            }
            Pattern::Node(_, parts) => parts.iter().enumerate().try_for_each(|(part, it)| {
                self.choose_in(bindings, it, Position { part, ..role }, goal)
            }),
            Pattern::List(elements) => elements.iter().try_for_each(|(element, repeat)| {
                let length = bindings
                    .length(repeat)
                    .ok()?
                    .unwrap_or_else(|| self.length(bindings, repeat, role));
                bindings.set_length(repeat, length);
                let each = |bindings: &mut Bindings, row| {
                    self.choose_in(bindings, element, Position { row: Some(row), ..role }, goal)
                        .ok_or(())
                };
                bindings.repeating(repeat, 0..length, each).ok()
            }),
        }
    }

    fn length(&mut self, bindings: &Bindings, repeat: &Repeat, role: Position) -> usize {
        match (repeat, role.shape) {
            // A case has as many names as its variant has fields.
            (Repeat::Plural(_), Shape::Match)
                if let Some(fields) = bindings.length_of_any_plural() =>
            {
                fields
            }
            (Repeat::Plural(_), _) => self.one_of(&[0, 0, 1, 1, 2]),
            (_, Shape::Record) => self.one_of(&[0, 1, 1, 2]),
            (_, Shape::TypeDef | Shape::Match) => self.one_of(&[1, 1, 2]),
            _ => self.one_of(&[1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 0]),
        }
    }

    fn name(&mut self, bindings: &Bindings, role: Position, goal: Goal) -> Option<Name> {
        let names = match (role.shape, role.part) {
            (Shape::Identifier, _) => return self.variable_in(goal),
            (Shape::Access, _)
                if let Some(fields) = bindings.listed_names().filter(|it| !it.is_empty()) =>
            {
                return Some(self.one_of(&fields));
            }
            (Shape::Record | Shape::Access, _) => FIELDS,
            (Shape::TypeAbs, _) => TYPE_VARIABLES,
            (Shape::TypeDef, _) if role.row.is_none() => ENUMS,
            (Shape::TypeDef | Shape::Match, 0) => VARIANTS,
            (Shape::Rec, _) if role.row.is_none() => FUNCTIONS,
            _ => VARIABLES,
        };
        // The names in one list mostly differ, as the rules ask.
        Some(match role.row {
            Some(row) if row > 0 && self.dice.u8(..4) > 0 => {
                names[names.len() - 1 - (row - 1) % 2].into()
            }
            Some(_) => self.one_of(&names[..names.len() - 1]).into(),
            None => self.one_of(names).into(),
        })
    }

    /// A variable of the context that has the wanted type.
    fn variable_in(&mut self, goal: Goal) -> Option<Name> {
        let entries = goal.context.links().flat_map(Context::own_entries);
        let fitting = entries.filter_map(|it| {
            if let Entry::Typed(name, ty) = it {
                self.engine.same_type(&ty, goal.wanted).then_some(name)
            } else {
                None
            }
        });
        let names = Vec::from_iter(fitting);
        (!names.is_empty()).then(|| self.one_of(&names))
    }

    fn any_annotation(&mut self, context: &Context, depth: u32) -> Type {
        let dialect = self.engine.dialect;
        let names = Vec::from_iter(
            context
                .links()
                .flat_map(Context::own_entries)
                .filter(|it| it.key().1)
                .map(|it| Name::from(it.key().0)),
        );
        Type::from(match self.dice.u8(..20) {
            0..8 if !names.is_empty() => return variable(&self.one_of(&names)),
            // It may not be in the context, which a changed rule may allow.
            0..8 if self.lacks_well_formedness => {
                return variable(
                    &self
                        .one_of(
                            if dialect.has(Form::Enums)
                                && (!dialect.has(Form::Polymorphism) || depth == 2)
                            {
                                ENUMS
                            } else {
                                TYPE_VARIABLES
                            },
                        )
                        .into(),
                );
            }
            8 if dialect.has(Form::Enums) => return variable(&self.one_of(ENUMS).into()),
            8 | 9 if dialect.has(Form::Polymorphism) && (depth == 0 || self.dice.bool()) => {
                return variable(&self.one_of(TYPE_VARIABLES).into());
            }
            8 | 9 if dialect.has(Form::Polymorphism) => {
                let name = Name::from(self.one_of(TYPE_VARIABLES));
                TypeKind::Forall(
                    vec![name.clone()],
                    self.any_annotation(&context.with(Entry::TypeName(name)), depth),
                )
            }
            0..3 | 10 if dialect.has(Form::Subtyping) => self.extreme(),
            3 | 4 | 11 if dialect.has(Form::Records) && depth > 0 => {
                let count = self.one_of(&[0, 1, 1, 2]);
                TypeKind::Record(
                    FIELDS[..count]
                        .iter()
                        .map(|&it| (it.into(), self.any_annotation(context, depth - 1)))
                        .collect(),
                )
            }
            5 if !dialect.has(Form::Subtyping) => TypeKind::Number,
            5 | 6 | 12..15 if depth > 0 => TypeKind::Function(
                vec![self.any_annotation(context, depth - 1)],
                self.any_annotation(context, depth - 1),
            ),
            _ if dialect.has(Form::Booleans) && self.dice.u8(..5) < 2 => TypeKind::Boolean,
            _ => TypeKind::Number,
        })
    }

    fn extreme(&mut self) -> TypeKind {
        if self.dice.u8(..5) == 0 { TypeKind::Bot } else { TypeKind::Top }
    }

    /// `ty` with an annotation for each of its open parts.
    fn completed(&mut self, ty: &Type, context: &Context) -> Type {
        if let TypeKind::Unknown = **ty {
            self.any_annotation(context, 1)
        } else {
            mapped(ty, |part| self.completed(part, context))
        }
    }

    /// A type that differs from `ty` in about one place.
    fn neighbour(&mut self, ty: &Type, context: &Context) -> Type {
        match (&**ty, self.dice.u8(..8)) {
            (TypeKind::Record(fields), 0..4) => {
                let mut fields = fields.clone();
                match FIELDS
                    .iter()
                    .find(|&&name| fields.iter().all(|it| it.0 != name))
                    .filter(|_| self.dice.bool())
                {
                    Some(&name) => fields.insert(0, (name.into(), self.any_annotation(context, 0))),
                    None => _ = fields.pop(),
                }
                TypeKind::Record(fields).into()
            }
            (TypeKind::Function(..) | TypeKind::Record(_) | TypeKind::Forall(..), 1..) => {
                mapped(ty, |part| {
                    if self.dice.bool() { self.neighbour(part, context) } else { part.clone() }
                })
            }
            (_, 0 | 1) => self.extreme().into(),
            _ => self.any_annotation(context, 1),
        }
    }

    /// The type to aim at for a premise with this `result`. A later `<:` or `≡` may say more of it.
    pub(super) fn wanted(
        &mut self,
        bindings: &mut Bindings,
        result: &Pattern,
        context: &Context,
    ) -> Option<Type> {
        let known = bindings.fill(result).ok()?;
        let Some(own) = result.as_variable().filter(|_| known.is_open()) else {
            return Some(known.ty());
        };
        for premise in &bindings.schema.premises {
            let sides = match &premise.claim {
                Claim::Subtyping(sub, sup) => [sub, sup],
                Claim::Condition(Builtin::Equivalent, sides) => [&sides[0], &sides[1]],
                Claim::Condition(..) | Claim::Judgement { .. } | Claim::ClaimedResult => continue,
            };
            let Some(side) = sides.iter().position(|it| it.as_variable() == Some(own)) else {
                continue;
            };
            let bound = bindings.fill(sides[1 - side]).ok()?.ty();
            if bound.is_open() || !matches!(premise.claim, Claim::Subtyping(..)) {
                return Some(bound);
            }
            for _ in 0..NEIGHBOURS {
                let other = self.neighbour(&bound, context);
                let (sub, sup) = if side == 0 { (&other, &bound) } else { (&bound, &other) };
                // Only `exit` has the type ⊥, and it ends the run.
                if !matches!(*other, TypeKind::Bot)
                    && (side == 1 || !matches!(*other, TypeKind::Top))
                    && self.engine.is_subtype(sub, sup)
                {
                    return Some(other);
                }
            }
            return Some(if matches!(*bound, TypeKind::Top) { known.ty() } else { bound });
        }
        Some(known.ty())
    }
}

/// `ty` with each of its direct parts changed.
fn mapped(ty: &Type, mut change: impl FnMut(&Type) -> Type) -> Type {
    Type::from(match &**ty {
        TypeKind::Function(parameters, result) => {
            TypeKind::Function(parameters.iter().map(&mut change).collect(), change(result))
        }
        TypeKind::Record(fields) => {
            TypeKind::Record(fields.iter().map(|(name, it)| (name.clone(), change(it))).collect())
        }
        TypeKind::Forall(variables, body) => TypeKind::Forall(variables.clone(), change(body)),
        _ => return ty.clone(),
    })
}
