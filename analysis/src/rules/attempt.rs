//! Matches one written step against one rule.

use super::types::is_monotype;
use super::{Annotations, Bindings, Claim, Engine, Flaw, Need, Pattern, Schema, Sort, Verdict};
use crate::base::text::counted;
use crate::terms::Part;
use crate::terms::{
    Builtin, Context, Entry, Judgement, Name, Relation, Rule, Shape, Term, Thing, Type, TypeKind,
};
use std::slice::from_ref;

type Checked = Result<(), Flaw>;

/// Where several premises would do: which to take, and of how many.
#[derive(Default)]
pub(super) struct Choices {
    all: Vec<(usize, usize)>,
    made: usize,
}

enum Aim {
    Any,
    Exactly(Thing),
    Below(Type),
}

pub(super) struct Marked {
    pub(super) verdict: Verdict,
    pub(super) nearness: Nearness,
    /// The next way to match its premises, if there is one.
    pub(super) next: Option<Choices>,
}

/// How near a step is to being an instance of a rule. The first field counts most.
#[derive(PartialEq, PartialOrd)]
pub(super) struct Nearness {
    pub(super) is_only_misnamed: bool,
    pub(super) premises: usize,
    has_asked_all: bool,
}

pub(super) struct Attempt<'s, 'e> {
    pub(super) engine: &'s mut Engine<'e>,
    pub(super) bindings: Bindings<'s>,
    pub(super) premises: &'s [&'s Judgement],
    pub(super) is_used: Vec<bool>,
    /// All the premises before this one are used.
    first_unused: usize,
    pub(super) verdict: Verdict,
    /// Without them, the first premise that would do is taken.
    choices: Option<Choices>,
    /// With choices, what the result of the conclusion says of the rule's variables.
    claimed: Option<Bindings<'s>>,
    /// Premises about the right expression, each with the context that it should have.
    misplaced: Vec<(usize, Context)>,
    /// The side conditions that the rule has here. They are kept only if the step writes one.
    pub(super) conditions: Option<Vec<(Builtin, Vec<Thing>)>>,
}

impl<'s, 'e> Attempt<'s, 'e> {
    pub(super) fn new(
        engine: &'s mut Engine<'e>,
        schema: &'s Schema,
        premises: &'s [&'s Judgement],
        choices: Option<Choices>,
    ) -> Self {
        let has_conditions = premises.iter().any(|it| matches!(it, Judgement::Condition(_)));
        let mut bindings = Bindings::new(schema);
        bindings.compared = has_conditions.then(Vec::new);
        let verdict = Verdict { rule: Some(schema.rule), ..Verdict::default() };
        let is_used = vec![false; premises.len()];
        let conditions = has_conditions.then(Vec::new);
        Attempt {
            engine,
            bindings,
            premises,
            is_used,
            first_unused: 0,
            verdict,
            choices,
            claimed: None,
            misplaced: Vec::new(),
            conditions,
        }
    }

    /// `None` if `conclusion` does not have the form of the rule's.
    pub(super) fn mark(mut self, conclusion: &Judgement, named: Option<Rule>) -> Option<Marked> {
        let schema = self.bindings.schema;
        let claimed = self.match_conclusion(conclusion)?;
        if self.choices.is_some()
            && let Claim::Judgement { result, .. } = &schema.conclusion
        {
            let mut bindings = self.bindings.clone();
            bindings.matches(self.engine, result, &claimed);
            self.claimed = Some(bindings);
        }
        let outcome = self.follow_rule(&claimed);
        // A rule that stopped early has not asked for all its premises.
        let has_asked_all = outcome.is_ok();
        let outcome = outcome.and_then(|()| self.check_result(&claimed));
        self.take_side_conditions();
        let flaw = self.premises_match(has_asked_all).and(outcome).err();
        let is_only_misnamed =
            flaw.is_none() && named.is_some_and(|it| it != schema.rule) && !self.verdict.asks_more;
        self.verdict.flaw =
            flaw.or(is_only_misnamed.then(|| Flaw::new(None, Part::Rule, Need::Rule)));
        let nearness = Nearness {
            is_only_misnamed,
            premises: self.is_used.iter().filter(|&&it| it).count(),
            has_asked_all,
        };
        Some(Marked { verdict: self.verdict, nearness, next: self.choices.and_then(Choices::next) })
    }

    /// Gives the result that it claims.
    fn match_conclusion(&mut self, conclusion: &Judgement) -> Option<Thing> {
        let (pairs, claimed): ([(&Pattern, Thing); 2], _) =
            match (&self.bindings.schema.conclusion, conclusion) {
                // The right side goes first, because it tells Width which fields are kept.
                (Claim::Subtyping(left, right), Judgement::Subtyping(sub, sup)) => {
                    ([(right, sup.into()), (left, sub.into())], Thing::Open)
                }
                (Claim::Judgement { context, subject, .. }, _) => {
                    let (_, written, term, claimed) = conclusion.parts()?;
                    ([(context, written.into()), (subject, term.into())], claimed)
                }
                _ => return None,
            };
        pairs
            .iter()
            .all(|(pattern, thing)| self.bindings.matches(self.engine, pattern, thing))
            .then_some(claimed)
    }

    fn follow_rule(&mut self, claimed: &Thing) -> Checked {
        for premise in &self.bindings.schema.premises {
            let places = self.bindings.places(premise);
            self.verdict.asks_more |= places.is_none();
            for place in places.into_iter().flatten() {
                self.bindings.place = place;
                match &premise.claim {
                    Claim::Judgement { relation, context, subject, result } => {
                        self.judgement(*relation, [context, subject, result])?
                    }
                    Claim::Subtyping(sub, sup) => self.subtyping(sub, sup)?,
                    Claim::Condition(builtin, arguments) => self.condition(*builtin, arguments)?,
                    Claim::ClaimedResult => self.choose_by_result(claimed)?,
                }
            }
            if self.verdict.asks_more {
                break;
            }
        }
        Ok(())
    }

    fn fill(&mut self, pattern: &Pattern) -> Result<Thing, Flaw> {
        self.bindings.fill(pattern).map_err(|need| Flaw::new(None, Part::Subject, need))
    }

    /// The premise `Γ ⊢ e : τ` or `σ ⊢ e ⇒ v`.
    fn judgement(
        &mut self,
        relation: Relation,
        [context, subject, result]: [&Pattern; 3],
    ) -> Checked {
        let wanted = self.fill(context)?.context();
        let term = self.fill(subject)?;
        if term.is_open() {
            self.verdict.asks_more = true;
            return Ok(());
        }
        let aim = self.aim(result);
        let index = self.ask(relation, wanted, term.term(), &aim);
        let mut found = Thing::Open;
        if let Some((_, written, _, own)) = index.and_then(|it| self.premises[it].parts()) {
            found = own;
            if self.bindings.schema.undetermined.is_some() {
                self.bindings.read_from(index, Part::Context);
                self.choose_by_context(context, written, &mut Vec::new())
                    .map_err(|need| Flaw::new(index, Part::Context, need))?;
            }
        }
        // Which rule it is depends on this result.
        if found.is_open() && matches!(result, Pattern::Node(Shape::True | Shape::False, _)) {
            self.verdict.asks_more = true;
            self.verdict.rule = self
                .verdict
                .rule
                .map(|it| if matches!(it, Rule::IfTrue | Rule::IfFalse) { Rule::If } else { it });
        }
        self.bindings.read_from(index, Part::Result);
        self.expect(result, &found, index)
    }

    /// What the rest of the step says of the result of a premise. It tells like premises apart.
    fn aim(&mut self, result: &Pattern) -> Aim {
        let Some(claimed) = &mut self.claimed else { return Aim::Any };
        claimed.place = self.bindings.place;
        if let Ok(thing) = claimed.fill(result)
            && !thing.is_open()
        {
            return Aim::Exactly(thing);
        }
        if let Ok(thing) = self.bindings.fill(result)
            && !thing.is_open()
        {
            return Aim::Exactly(thing);
        }
        for premise in &self.bindings.schema.premises {
            if let Claim::Subtyping(sub, sup) = &premise.claim
                && sub.as_variable().is_some_and(|it| Some(it) == result.as_variable())
                && let Ok(bound) = self.bindings.fill(sup)
            {
                return Aim::Below(bound.ty());
            }
        }
        Aim::Any
    }

    /// That `found`, the result of this premise or of the conclusion, fits `pattern`.
    fn expect(&mut self, pattern: &Pattern, found: &Thing, premise: Option<usize>) -> Checked {
        if self.bindings.matches(self.engine, pattern, found) {
            return Ok(());
        }
        let sort = pattern.as_variable().map(|it| self.bindings.schema.variables[it].sort);
        let kind = |text: &str| Need::Shape(text.into());
        let need = match (pattern, &self.fill(pattern)?) {
            (_, Thing::Type(ty)) if !ty.is_open() => Need::Type(ty.clone()),
            (_, Thing::Type(ty)) if let TypeKind::Function(all, _) = &**ty => {
                kind(&format!("a function type with {}", counted(all.len(), "parameter")))
            }
            (_, Thing::Type(ty)) if sort.is_some() => Need::Type(ty.clone()),
            (Pattern::Node(Shape::Forall, _), _) => kind("a polymorphic type"),
            (Pattern::Node(Shape::RecordType, _), _) => kind("a record type"),
            (Pattern::Node(Shape::RecordValue, _), _) => kind("a record"),
            (Pattern::Node(Shape::Variant, _), _) => kind("a variant"),
            (Pattern::Node(Shape::Constructor, _), _) => kind("a constructor"),
            (Pattern::Node(Shape::Closure, parts), _)
                if matches!(parts[0], Pattern::Node(Shape::TypeAbs, _)) =>
            {
                kind("a type abstraction")
            }
            (Pattern::Node(Shape::Closure, _), _) => {
                kind("a closure with one parameter for each argument")
            }
            (Pattern::Node(Shape::True | Shape::False, _), _) => kind("a boolean"),
            _ if sort == Some(Sort::Truth) => kind("a boolean"),
            _ if sort == Some(Sort::Number) => kind("a number"),
            _ if sort == Some(Sort::Type) => kind("a type without `∀`"),
            _ => kind("another kind of result"),
        };
        Err(Flaw::new(premise, Part::Result, need))
    }

    /// Binds the types that the rule leaves free to those that a premise's context has chosen.
    fn choose_by_context(
        &mut self,
        pattern: &Pattern,
        written: &Context,
        hidden: &mut Vec<Name>,
    ) -> Result<(), Need> {
        let Pattern::Node(Shape::Extension, parts) = pattern else { return Ok(()) };
        let Pattern::List(entries) = &parts[1] else { return Ok(()) };
        for (entry, _) in entries.iter().rev() {
            let Pattern::Node(Shape::Typed, entry) = entry else { continue };
            let Some(name) =
                self.bindings.fill(&entry[0])?.name().filter(|it| !hidden.contains(it))
            else {
                continue;
            };
            if let Some(Entry::Typed(_, ty)) = self.engine.look_up(written, (&name, false))
                && !self.bindings.matches(self.engine, &entry[1], &(&ty).into())
            {
                return Err(if is_monotype(&ty) {
                    Need::Context(self.bindings.fill(pattern)?.context())
                } else {
                    Need::Shape(format!("a type without `∀` for `{name}`"))
                });
            }
            hidden.push(name);
        }
        Ok(())
    }

    fn choose_by_result(&mut self, claimed: &Thing) -> Checked {
        let Claim::Judgement { result, .. } = &self.bindings.schema.conclusion else {
            return Ok(());
        };
        self.bindings.read_from(None, Part::Result);
        self.expect(result, claimed, None)
    }

    fn check_result(&mut self, claimed: &Thing) -> Checked {
        let Claim::Judgement { relation, result, .. } = &self.bindings.schema.conclusion else {
            return Ok(());
        };
        if self.verdict.asks_more {
            return Ok(());
        }
        let given = self.fill(result)?;
        if self.engine.same(claimed, &given) {
            return Ok(());
        }
        let need = if *relation == Relation::Typing {
            Need::Type(given.ty())
        } else {
            Need::Value(given.value())
        };
        Err(Flaw::new(None, Part::Result, need))
    }

    /// The premise `τ <: τ′`. A typing step need not write it, unless marking is strict.
    fn subtyping(&mut self, left: &Pattern, right: &Pattern) -> Checked {
        let sub = self.fill(left)?.ty();
        let sup = self.fill(right)?.ty();
        let index = self.take_subtyping(&sub, &sup);
        let is_typing = self.bindings.schema.relation().is_some();
        if let Some(Judgement::Subtyping(a, b)) = index.map(|it| self.premises[it]) {
            // It is marked on its own line. Here it chooses the type in the middle of Trans.
            self.bindings.read_from(index, Part::Whole);
            self.bindings.matches_all(self.engine, from_ref(left), &[a.into()]);
            self.bindings.matches_all(self.engine, from_ref(right), &[b.into()]);
        } else if is_typing && !self.engine.is_subtype(&sub, &sup) {
            let origin = self.bindings.origin_of(from_ref(left));
            let need = if origin.premise.is_some() {
                Need::Subtype(sup)
            } else {
                Need::Reason("one of its subtyping premises is false".into())
            };
            return Err(Flaw::new(origin.premise, origin.part, need));
        }
        if !is_typing || self.engine.book.is_strict && !self.engine.same_type(&sub, &sup) {
            self.verdict.asked.push((Judgement::Subtyping(sub, sup), index));
        }
        Ok(())
    }

    pub(super) fn take_subtyping(&mut self, sub: &Type, sup: &Type) -> Option<usize> {
        self.take(|engine, premise| {
            let Judgement::Subtyping(a, b) = premise else { return false };
            engine.same_type(a, sub) && engine.same_type(b, sup)
        })
    }

    /// Takes an unused premise that `is_it`.
    fn take(&mut self, mut is_it: impl FnMut(&mut Engine, &Judgement) -> bool) -> Option<usize> {
        while self.is_used.get(self.first_unused) == Some(&true) {
            self.first_unused += 1;
        }
        let unused = (self.first_unused..self.premises.len()).filter(|&index| !self.is_used[index]);
        let mut found =
            unused.filter(|&index| self.engine.spend() && is_it(self.engine, self.premises[index]));
        let index = match &mut self.choices {
            None => found.next(),
            Some(choices) => {
                // Of premises that say the same, any one is as good as the others.
                let mut unlike: Vec<usize> = Vec::new();
                for index in Vec::from_iter(found) {
                    if !unlike.iter().any(|&it| {
                        self.engine.same_judgement(self.premises[it], self.premises[index])
                    }) {
                        unlike.push(index);
                    }
                }
                choices.pick(unlike)
            }
        };
        index.inspect(|&index| self.is_used[index] = true)
    }

    /// Takes the premise that has this context and this expression.
    fn ask(
        &mut self,
        relation: Relation,
        context: Context,
        term: Term,
        aim: &Aim,
    ) -> Option<usize> {
        let annotations = Annotations::of(relation);
        let is_about = |engine: &mut Engine, premise: &Judgement| {
            premise.parts().is_some_and(|(own, _, subject, _)| {
                own == relation && engine.same_term(subject, &term, annotations)
            })
        };
        let found = self.take(|engine, it| {
            let Some((_, written, _, result)) = it.parts() else { return false };
            is_about(engine, it)
                && engine.same_context(written, &context)
                && match aim {
                    Aim::Any => true,
                    Aim::Exactly(wanted) => engine.same(&result, wanted),
                    Aim::Below(bound) => engine.is_subtype(&result.ty(), bound),
                }
        });
        if found.is_none() {
            let near = (0..self.premises.len()).filter(|&index| {
                !self.is_used[index]
                    && self.engine.spend()
                    && is_about(self.engine, self.premises[index])
            });
            self.misplaced.extend(near.map(|index| (index, context.clone())));
        }
        self.verdict.asked.push((relation.judgement(context, term, &Thing::Open), found));
        found
    }

    fn premises_match(&self, has_asked_all: bool) -> Checked {
        if let Some((index, context)) = self.misplaced.iter().find(|it| !self.is_used[it.0]) {
            return Err(Flaw::new(Some(*index), Part::Context, Need::Context(context.clone())));
        }
        let is_open = |index: usize| matches!(self.premises[index], Judgement::Open);
        let missing = self.verdict.asked.iter().find(|it| it.1.is_none()).map(|it| it.0.clone());
        let extra = (0..self.premises.len()).find(|&index| !self.is_used[index] && !is_open(index));
        match (missing, extra.filter(|_| has_asked_all && !self.verdict.asks_more)) {
            (Some(wanted), Some(index))
                if !matches!(self.premises[index], Judgement::Condition(_)) =>
            {
                Err(Flaw::new(Some(index), Part::Subject, Need::Premise(wanted)))
            }
            (Some(wanted), _) if !(0..self.premises.len()).any(is_open) => {
                Err(Flaw::new(None, Part::Whole, Need::Premise(wanted)))
            }
            (None, Some(index)) => Err(Flaw::new(Some(index), Part::Whole, Need::NoSuchPremise)),
            (Some(_), _) | (None, None) => Ok(()),
        }
    }
}

impl Choices {
    fn pick(&mut self, found: Vec<usize>) -> Option<usize> {
        if found.len() < 2 {
            return found.first().copied();
        }
        self.all.resize(self.all.len().max(self.made + 1), (0, found.len()));
        self.made += 1;
        found.get(self.all[self.made - 1].0).copied()
    }

    fn next(mut self) -> Option<Choices> {
        while self.all.pop_if(|(taken, of)| *taken + 1 == *of).is_some() {}
        self.all.last_mut()?.0 += 1;
        Some(Choices { made: 0, ..self })
    }
}
