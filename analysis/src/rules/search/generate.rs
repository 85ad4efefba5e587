//! Builds expressions from the typing rules, towards a type that is wanted.
//!
//! It runs a rule backwards: it chooses the names and annotations of the conclusion, and builds an
//! expression for each typing premise. A wanted type may have open parts.

use super::weights;
use crate::rules::drawings;
use crate::rules::{Bindings, Claim, Engine, Pattern, Premise, RuleBook, Schema, Sort, free_names};
use crate::terms::{
    Builtin, Context, Entry, Name, Relation, Rule, Shape, Term, Thing, Type, TypeKind,
};
use tfae_syntax::Dialect;

/// How often it tries other rules for one expression, and how many rules it may try for one program.
const ATTEMPTS: usize = 3;
const WORK: u32 = 12;
const WORK_PER_SIZE: u32 = 6;
/// The most eliminations in a row, such as the three of `f[num](1).a`.
const ELIMINATIONS: usize = 6;

pub(super) type Typed = (Term, Type);

pub(super) struct Generator<'a> {
    pub(super) engine: Engine<'a>,
    pub(super) dice: fastrand::Rng,
    /// The typing rules that can run, each as many times as its weight.
    rules: Vec<&'a Schema>,
    /// Whether a changed rule may let an annotation name a type that is not in the context.
    pub(super) lacks_well_formedness: bool,
    work: u32,
}

/// What an expression is asked to be.
#[derive(Clone, Copy)]
pub(super) struct Goal<'g> {
    pub(super) context: &'g Context,
    pub(super) wanted: &'g Type,
    /// About how many rules it may use, beyond those that its type needs.
    pub(super) size: u32,
}

pub(super) fn any_type() -> Type {
    TypeKind::Unknown.into()
}

/// The form that takes apart a value of this type.
fn eliminator(ty: &Type) -> Option<Shape> {
    Some(match **ty {
        TypeKind::Function(..) => Shape::Call,
        TypeKind::Forall(..) => Shape::TypeApp,
        TypeKind::Record(_) => Shape::Access,
        TypeKind::Named(..) => Shape::Match,
        TypeKind::Boolean => Shape::If,
        TypeKind::Number | TypeKind::Bot => Shape::Operation(Rule::Add),
        TypeKind::Top | TypeKind::Unknown | TypeKind::Elided | TypeKind::Tuple(_) => return None,
    })
}

impl<'a> Generator<'a> {
    pub(super) fn new(engine: Engine<'a>) -> Self {
        let book = engine.book;
        let mut rules = Vec::new();
        let changes_subtyping = book.changed.iter().any(|it| it.relation().is_none());
        for schema in book
            .schemas
            .iter()
            .filter(|it| it.relation() == Some(Relation::Typing) && it.undetermined.is_none())
        {
            let weight = if book.is_changed(schema) {
                weights::CHANGED_RULE
            } else {
                weights::of_rule(schema.rule, changes_subtyping)
            };
            rules.extend(std::iter::repeat_n(&**schema, weight));
        }
        let checks = |schema: &Schema| {
            schema
                .premises
                .iter()
                .filter(|it| matches!(it.claim, Claim::Condition(Builtin::WellFormed, _)))
                .count()
        };
        let course = RuleBook::new(book.dialect, book.is_strict);
        let lacks_well_formedness = book
            .changed
            .iter()
            .any(|new| course.named(new.relation(), new.rule).any(|old| checks(new) < checks(old)));
        Generator {
            engine,
            dice: fastrand::Rng::with_seed(0),
            rules,
            lacks_well_formedness,
            work: 0,
        }
    }

    /// Leaves out what only the notation on paper adds to the language, but for `true`, `false`, `if` and `<`.
    pub(super) fn keep_to_own_forms(&mut self) {
        let book = self.engine.book;
        let has_form = |schema: &&Schema| {
            let is_own =
                |language| drawings(Dialect::from(language)).iter().any(|it| it.0 == schema.name());
            book.is_changed(schema)
                || matches!(schema.rule, Rule::Bool | Rule::If | Rule::Lt)
                || book.dialect.summands().any(is_own)
        };
        let mut unlike = self.rules.clone();
        unlike.dedup_by_key(|it| it.rule);
        unlike.retain(has_form);
        self.rules.retain(|schema| unlike.iter().any(|it| it.rule == schema.rule));
    }

    /// A closed expression. They grow slowly with the number that have been `tried`.
    pub(super) fn program(&mut self, tried: u64) -> Option<Typed> {
        let largest = 2 + (tried + 1).ilog2().min(24) / 2;
        let size = self.dice.u32(1..=largest);
        self.work = WORK + WORK_PER_SIZE * size;
        self.expression(Goal { context: &Context::default(), wanted: &any_type(), size })
    }

    /// `typed`, taken apart as far as its type allows.
    pub(super) fn used(&mut self, mut typed: Typed) -> Typed {
        self.work = 4 * WORK;
        let goal = Goal { context: &Context::default(), wanted: &any_type(), size: 0 };
        if !free_names(&typed.1).is_empty()
            && self.dice.u8(..4) > 0
            && let Some(inside) = self.used_in_new_scope(&typed)
        {
            typed = inside;
        }
        for _ in 0..ELIMINATIONS {
            let is_last = matches!(*typed.1, TypeKind::Number | TypeKind::Boolean);
            let size = self.dice.u32(..3);
            let Some(next) = self.eliminated(Goal { size, ..goal }, &typed) else { break };
            typed = next;
            if is_last {
                break;
            }
        }
        typed
    }

    /// The type of `typed` names a type that is not in scope. This uses it where that name is defined again.
    fn used_in_new_scope(&mut self, typed: &Typed) -> Option<Typed> {
        let name = free_names(&typed.1).into_iter().min()?;
        let outer = Context::default();
        let holder = Name::from("k");
        let context = outer.with(Entry::Typed(holder.clone(), typed.1.clone()));
        let scope = if name.is_ascii() { Shape::TypeDef } else { Shape::TypeAbs };
        let size = self.dice.u32(2..6);
        let (rest, _) =
            self.by_form(scope, Goal { context: &context, wanted: &any_type(), size }, None)?;
        let term =
            Shape::Val.with(&[Thing::Name(holder), (&typed.0).into(), Thing::Term(rest)]).term();
        let ty = self.engine.result(Relation::Typing, &outer, &term)?.ty();
        Some((term, ty))
    }

    /// Whether a changed rule may be needed to use a value of this type.
    pub(super) fn changes_use_of(&self, ty: &Type) -> bool {
        let is_eliminator = |shape| {
            matches!(
                shape,
                Shape::Call | Shape::TypeApp | Shape::Access | Shape::Match | Shape::Function
            )
        };
        !matches!(**ty, TypeKind::Number | TypeKind::Boolean)
            && self.engine.book.changed.iter().filter_map(|it| it.shape()).any(is_eliminator)
    }

    fn expression(&mut self, goal: Goal) -> Option<Typed> {
        for attempt in 0..=ATTEMPTS {
            let goal = Goal { size: if attempt == ATTEMPTS { 0 } else { goal.size }, ..goal };
            let found = match self.dice.u8(..10) {
                _ if self.work == 0 => return None,
                0..7 if goal.size == 0 => {
                    self.by_variable(goal).or_else(|| self.introduction(goal))
                }
                _ if goal.size == 0 => self.introduction(goal).or_else(|| self.by_variable(goal)),
                0..2 if !goal.context.is_empty() => self.by_variable(goal),
                2 => self
                    .expression(Goal { wanted: &any_type(), size: goal.size - 1, ..goal })
                    .and_then(|it| self.eliminated(Goal { size: 1, ..goal }, &it)),
                _ => {
                    let schema = self.rules[self.dice.u32(..self.rules.len() as u32) as usize];
                    self.by_rule(schema, goal, None)
                }
            };
            if let Some(found) = found.filter(|it| self.engine.same_type(&it.1, goal.wanted)) {
                return Some(found);
            }
        }
        None
    }

    /// The plainest form that has the wanted type.
    fn introduction(&mut self, goal: Goal) -> Option<Typed> {
        let shape = match **goal.wanted {
            TypeKind::Unknown => self.one_of(&[Shape::Numeral, Shape::Truth]),
            TypeKind::Number => Shape::Numeral,
            TypeKind::Boolean => Shape::Truth,
            TypeKind::Function(..) => Shape::Lambda,
            TypeKind::Record(_) => Shape::Record,
            TypeKind::Forall(..) => Shape::TypeAbs,
            TypeKind::Bot => Shape::Exit,
            TypeKind::Top => Shape::AnnotatedVal,
            // If a rule lets an enum out of its scope, a value of it can be made there.
            TypeKind::Named(..) if !self.engine.book.changed.is_empty() && self.dice.bool() => {
                Shape::TypeDef
            }
            TypeKind::Named(..) | TypeKind::Elided | TypeKind::Tuple(_) => {
                return None;
            }
        };
        self.by_form(shape, goal, None)
    }

    /// A variable, taken apart until it has the wanted type.
    fn by_variable(&mut self, goal: Goal) -> Option<Typed> {
        let mut typed = self.by_form(Shape::Identifier, goal, None).or_else(|| {
            self.by_form(Shape::Identifier, Goal { wanted: &any_type(), ..goal }, None)
        })?;
        for step in 0..ELIMINATIONS as u32 {
            let is_basic = matches!(*typed.1, TypeKind::Number | TypeKind::Boolean);
            let goes_on = if self.engine.same_type(&typed.1, goal.wanted) {
                step < goal.size && self.dice.bool()
                    || !is_basic && goal.wanted.is_open() && self.dice.u8(..3) == 0
            } else {
                !is_basic || step < goal.size
            };
            let wanted =
                if eliminator(&typed.1) == Some(Shape::Match) { goal.wanted } else { &any_type() };
            match goes_on
                .then(|| self.eliminated(Goal { wanted, size: goal.size / 2, ..goal }, &typed))
                .flatten()
            {
                Some(next) => typed = next,
                None => break,
            }
        }
        Some(typed)
    }

    fn eliminated(&mut self, goal: Goal, given: &Typed) -> Option<Typed> {
        self.by_form(eliminator(&given.1)?, goal, Some(given))
    }

    fn by_form(&mut self, shape: Shape, goal: Goal, given: Option<&Typed>) -> Option<Typed> {
        let schema = self
            .engine
            .book
            .for_form(Relation::Typing, shape)
            .next()
            .filter(|it| it.undetermined.is_none())?;
        self.by_rule(schema, goal, given)
    }

    /// An expression that `schema` concludes. `given` is its first part, if that has been built already.
    fn by_rule(&mut self, schema: &Schema, goal: Goal, given: Option<&Typed>) -> Option<Typed> {
        self.work = self.work.checked_sub(1)?;
        let Claim::Judgement { context, subject, result, .. } = &schema.conclusion else {
            return None;
        };
        let mut bindings = Bindings::new(schema);
        if !bindings.matches(&mut self.engine, context, &goal.context.into())
            || !bindings.matches(&mut self.engine, result, &goal.wanted.into())
        {
            return None;
        }
        if let (Some(given), Pattern::Node(_, parts)) = (given, subject) {
            bindings.set(parts[0].as_variable()?, (&given.0).into());
        }
        // What is given, or an enum, decides the names and the lengths. Else they are chosen first.
        let chooses_late = given.is_some() || schema.rule == Rule::Match;
        if !chooses_late {
            self.choose(&mut bindings, subject, goal)?;
        }
        let mut size = goal.size.saturating_sub(1);
        let is_test = |it: &&Premise| matches!(it.claim, Claim::Condition(builtin, _) if !builtin.is_function());
        for premise in schema.premises.iter().filter(|it| !is_test(it)) {
            if chooses_late && needs_choices(premise) {
                self.choose(&mut bindings, subject, goal)?;
            }
            self.satisfy(&mut bindings, premise, goal, given, &mut size)?;
        }
        self.choose(&mut bindings, subject, goal)?;
        schema
            .premises
            .iter()
            .filter(is_test)
            .try_for_each(|it| self.satisfy(&mut bindings, it, goal, given, &mut size))?;
        self.build_the_rest(&mut bindings, subject, Goal { size, ..goal })?;
        let term = bindings.fill(subject).ok()?;
        let ty = bindings.fill(result).ok()?.ty();
        (!term.is_open() && !ty.is_open()).then(|| (term.term(), ty))
    }

    /// Makes `premise` hold. Its expression takes a share of `size`.
    fn satisfy(
        &mut self,
        bindings: &mut Bindings,
        premise: &Premise,
        goal: Goal,
        given: Option<&Typed>,
        size: &mut u32,
    ) -> Option<()> {
        for place in bindings.places(premise)? {
            bindings.place = place;
            let Claim::Judgement { context, subject, result, .. } = &premise.claim else {
                if self.engine.holds(bindings, &premise.claim) {
                    continue;
                }
                return None;
            };
            let context = bindings.fill(context).ok()?.context();
            let variable = subject.as_variable()?;
            let ty = match (bindings.get(variable).map(Thing::term), given) {
                (Some(term), Some(given))
                    if term.address() == given.0.address()
                        && context.address() == goal.context.address() =>
                {
                    given.1.clone()
                }
                (Some(term), _) => self.engine.result(Relation::Typing, &context, &term)?.ty(),
                (None, _) => {
                    let is_last = bindings
                        .schema
                        .premises
                        .iter()
                        .rfind(|it| matches!(it.claim, Claim::Judgement { .. }))
                        .is_some_and(|it| std::ptr::eq(it, premise));
                    let share = if is_last && !premise.is_for_each {
                        *size
                    } else {
                        self.dice.u32(..=*size)
                    };
                    *size -= share;
                    let wanted = self.wanted(bindings, result, &context)?;
                    let (term, ty) =
                        self.expression(Goal { context: &context, wanted: &wanted, size: share })?;
                    bindings.set(variable, Thing::Term(term));
                    ty
                }
            };
            if !bindings.matches(&mut self.engine, result, &Thing::Type(ty)) {
                return None;
            }
        }
        Some(())
    }

    /// Builds the parts that no premise speaks of. Anything will do there, even a name that is not bound.
    fn build_the_rest(
        &mut self,
        bindings: &mut Bindings,
        pattern: &Pattern,
        goal: Goal,
    ) -> Option<()> {
        match pattern {
            Pattern::Variable(variable)
                if bindings.get(*variable).is_none()
                    && bindings.schema.variables[*variable].sort == Sort::Term =>
            {
                let typed = (self.dice.u8(..4) > 0)
                    .then(|| {
                        self.expression(Goal { wanted: &any_type(), size: goal.size / 2, ..goal })
                    })
                    .flatten();
                bindings.set(
                    *variable,
                    typed.map_or(Shape::Identifier.with(&[Thing::Name("z".into())]), |it| {
                        Thing::Term(it.0)
                    }),
                );
                Some(())
            }
            Pattern::Node(_, parts) => {
                parts.iter().try_for_each(|it| self.build_the_rest(bindings, it, goal))
            }
            Pattern::List(elements) => elements.iter().try_for_each(|(element, repeat)| {
                let length = bindings.length(repeat).ok()??;
                bindings
                    .repeating(repeat, 0..length, |bindings, _| {
                        self.build_the_rest(bindings, element, goal).ok_or(())
                    })
                    .ok()
            }),
            Pattern::Any | Pattern::Variable(_) => Some(()),
        }
    }
}

/// Whether `premise` reads a name, an annotation or a length that is not known yet.
fn needs_choices(premise: &Premise) -> bool {
    match &premise.claim {
        Claim::Judgement { context, .. } => premise.is_for_each || context.as_variable().is_none(),
        Claim::Condition(builtin, _) => *builtin != Builtin::Variants,
        Claim::Subtyping(..) | Claim::ClaimedResult => false,
    }
}
