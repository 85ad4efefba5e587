//! The choices that no rule makes: names, annotations and lengths.

use super::generate::{Generator, Goal};
use super::weights::{
    self, AnnotationForm, ENUMS, FIELDS, FUNCTIONS, TYPE_VARIABLES, VARIABLES, VARIANTS,
};
use crate::rules::{Bindings, Claim, Pattern, Repeat, Sort, variable};
use crate::terms::{Builtin, Context, Entry, Name, Shape, Thing, Type, TypeKind, ValueKind};
use tfae_syntax::Form;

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
        let mut context = goal.context.clone();
        let place = bindings.place;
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
        position: Position,
        goal: Goal,
    ) -> Option<()> {
        match pattern {
            Pattern::Any => {}
            Pattern::Variable(variable) => {
                self.choose_variable(bindings, *variable, position, goal)?
            }
            Pattern::Node(_, parts) => {
                for (part, pattern) in parts.iter().enumerate() {
                    self.choose_in(bindings, pattern, Position { part, ..position }, goal)?;
                }
            }
            Pattern::List(elements) => {
                for (element, repeat) in elements {
                    let known = bindings.length(repeat).ok()?;
                    let length = known.unwrap_or_else(|| self.length(bindings, repeat, position));
                    bindings.set_length(repeat, length);
                    let choose_row = |bindings: &mut Bindings, row| {
                        let position = Position { row: Some(row), ..position };
                        self.choose_in(bindings, element, position, goal).ok_or(())
                    };
                    bindings.repeating(repeat, 0..length, choose_row).ok()?;
                }
            }
        }
        Some(())
    }

    fn choose_variable(
        &mut self,
        bindings: &mut Bindings,
        variable: usize,
        position: Position,
        goal: Goal,
    ) -> Option<()> {
        let sort = bindings.schema.variables[variable].sort;
        let chosen = match (sort, bindings.get(variable).cloned()) {
            (Sort::Type, Some(Thing::Type(ty))) if ty.is_open() => {
                Thing::Type(self.completed(&ty, goal.context))
            }
            (Sort::Term, _) | (_, Some(_)) => return Some(()),
            (Sort::Name, None) => Thing::Name(self.name(bindings, position, goal)?),
            (Sort::Type, None) => Thing::Type(self.type_at(bindings, position, goal)?),
            (Sort::Number, None) => Thing::Digits(self.one_of(weights::NUMERALS).into()),
            (Sort::Truth, None) => Thing::Value(ValueKind::Boolean(self.dice.bool()).into()),
            (Sort::Scheme | Sort::Context | Sort::Value | Sort::List, None) => return None,
        };
        bindings.set(variable, chosen);
        Some(())
    }

    fn type_at(&mut self, bindings: &Bindings, position: Position, goal: Goal) -> Option<Type> {
        let declares_type = position.part == 0 && position.row.is_none();
        if declares_type {
            return Some(variable(&self.name(bindings, position, goal)?));
        }
        let can_be_wanted = position.shape == Shape::AnnotatedVal && !goal.wanted.is_open();
        if can_be_wanted && self.dice.u8(..4) > 0 {
            return Some(goal.wanted.clone());
        }
        Some(self.any_annotation(goal.context, 2))
    }

    fn length(&mut self, bindings: &Bindings, repeat: &Repeat, position: Position) -> usize {
        match (repeat, position.shape) {
            // A case has as many names as its variant has fields.
            (Repeat::Plural(_), Shape::Match)
                if let Some(fields) = bindings.length_of_any_plural() =>
            {
                fields
            }
            (Repeat::Plural(_), _) => self.one_of(weights::FIELDS_OF_VARIANT),
            (_, Shape::Record) => self.one_of(weights::FIELDS_OF_RECORD),
            (_, Shape::TypeDef | Shape::Match) => self.one_of(weights::VARIANTS_OF_ENUM),
            _ => self.one_of(weights::PARAMETERS),
        }
    }

    fn name(&mut self, bindings: &Bindings, position: Position, goal: Goal) -> Option<Name> {
        let names = match (position.shape, position.part) {
            (Shape::Identifier, _) => return self.variable_in(goal),
            (Shape::Access, _)
                if let Some(fields) = bindings.listed_names().filter(|it| !it.is_empty()) =>
            {
                return Some(self.one_of(&fields));
            }
            (Shape::Record | Shape::Access, _) => FIELDS,
            (Shape::TypeAbs, _) => TYPE_VARIABLES,
            (Shape::TypeDef, _) if position.row.is_none() => ENUMS,
            (Shape::TypeDef | Shape::Match, 0) => VARIANTS,
            (Shape::Rec, _) if position.row.is_none() => FUNCTIONS,
            _ => VARIABLES,
        };
        // The names in one list mostly differ, as the rules ask.
        Some(match position.row {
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
        let face = self.dice.u8(..weights::FACES);
        for &(faces, form) in weights::ANNOTATIONS {
            if faces.contains(&face)
                && let Some(ty) = self.annotation(form, context, depth)
            {
                return ty;
            }
        }
        if self.engine.dialect.has(Form::Booleans) && self.dice.u8(..5) < 2 {
            TypeKind::Boolean.into()
        } else {
            TypeKind::Number.into()
        }
    }

    /// `None` if the language, the context or the depth does not allow this form.
    fn annotation(&mut self, form: AnnotationForm, context: &Context, depth: u32) -> Option<Type> {
        let dialect = self.engine.dialect;
        match form {
            AnnotationForm::NameInScope => {
                let entries = context.links().flat_map(Context::own_entries);
                let names = Vec::from_iter(
                    entries.filter(|it| it.key().1).map(|it| Name::from(it.key().0)),
                );
                (!names.is_empty()).then(|| variable(&self.one_of(&names)))
            }
            AnnotationForm::NameOutOfScope if self.lacks_well_formedness => {
                let is_enum =
                    dialect.has(Form::Enums) && (!dialect.has(Form::Polymorphism) || depth == 2);
                Some(self.named_type(if is_enum { ENUMS } else { TYPE_VARIABLES }))
            }
            AnnotationForm::AnyEnum if dialect.has(Form::Enums) => Some(self.named_type(ENUMS)),
            AnnotationForm::Polymorphic if dialect.has(Form::Polymorphism) => {
                Some(self.polymorphic_type(context, depth))
            }
            AnnotationForm::TopOrBot if dialect.has(Form::Subtyping) => Some(self.extreme().into()),
            AnnotationForm::Record if dialect.has(Form::Records) && depth > 0 => {
                let names = &FIELDS[..self.one_of(weights::FIELDS_OF_RECORD)];
                let field = |&name: &&str| (name.into(), self.any_annotation(context, depth - 1));
                Some(TypeKind::Record(names.iter().map(field).collect()).into())
            }
            AnnotationForm::Number if !dialect.has(Form::Subtyping) => {
                Some(TypeKind::Number.into())
            }
            AnnotationForm::Function if depth > 0 => {
                let parameter = self.any_annotation(context, depth - 1);
                let result = self.any_annotation(context, depth - 1);
                Some(TypeKind::Function(vec![parameter], result).into())
            }
            _ => None,
        }
    }

    fn named_type(&mut self, names: &[&str]) -> Type {
        variable(&self.one_of(names).into())
    }

    /// A type variable, or a `∀` type.
    fn polymorphic_type(&mut self, context: &Context, depth: u32) -> Type {
        if depth == 0 || self.dice.bool() {
            return self.named_type(TYPE_VARIABLES);
        }
        let name = Name::from(self.one_of(TYPE_VARIABLES));
        let body = self.any_annotation(&context.with(Entry::TypeName(name.clone())), depth);
        TypeKind::Forall(vec![name], body).into()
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
