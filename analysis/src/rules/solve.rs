//! The solver: it runs the rules, from a context and an expression to a type or a value.

use super::{Bindings, Claim, Engine, Pattern};
use crate::base::with_stack;
use crate::terms::TypeKind;
use crate::terms::{Builtin, Context, Judgement, Relation, Rule, Shape, Term, Thing};

/// How many judgements may wait for each other. A browser's stack cannot be grown.
const MAX_DEPTH: usize = if cfg!(target_family = "wasm") { 400 } else { 5_000 };
/// The most parts of a type that a rule may build. Parts can be shared, so a few steps could double it many times.
const LARGEST_TYPE: usize = 10_000;

#[derive(Clone)]
pub(crate) struct Proof {
    pub(crate) judgement: Judgement,
    pub(crate) rule: Option<Rule>,
    pub(crate) premises: Vec<Proof>,
}

/// A result, with its derivation if that is kept.
type Solved = (Thing, Option<Proof>);

/// The premises that the rules for one expression have solved so far. If-F does not run again
/// the condition that If-T has run.
type SolvedPremises = Vec<(Context, Term, Solved)>;

impl Engine<'_> {
    /// The type or the value of `term`. `None` if it has none, or if the budget runs out.
    pub(crate) fn result(
        &mut self,
        relation: Relation,
        context: &Context,
        term: &Term,
    ) -> Option<Thing> {
        self.solve(relation, context, term).map(|it| it.0).filter(|_| !self.is_exhausted())
    }

    /// A derivation of `judgement`, with the result that the rules give it.
    pub(crate) fn proof(&mut self, judgement: &Judgement) -> Option<Proof> {
        self.keeps_proofs = true;
        let proof = match judgement {
            Judgement::Subtyping(sub, sup) => self.subtyping_proof(sub, sup),
            Judgement::Typing(..)
            | Judgement::Evaluation(..)
            | Judgement::Condition(_)
            | Judgement::Open => judgement
                .parts()
                .and_then(|(relation, context, term, _)| self.solve(relation, context, term)?.1),
        };
        self.keeps_proofs = false;
        proof.filter(|_| !self.is_exhausted())
    }

    /// Runs `work` one level deeper. Going too deep ends the budget.
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if !self.spend_many(if self.depth == MAX_DEPTH { u64::MAX } else { 10 }) {
            return None;
        }
        self.depth += 1;
        let found = with_stack(|| work(self));
        self.depth -= 1;
        found
    }

    fn solve(&mut self, relation: Relation, context: &Context, term: &Term) -> Option<Solved> {
        let (shape, parts) = Thing::from(term).take_apart()?;
        let book = self.book;
        let mut shared = SolvedPremises::new();
        let mut rules = book.for_form(relation, shape).filter(|it| it.undetermined.is_none());
        rules.find_map(|schema| {
            let Claim::Judgement {
                context: own, subject: Pattern::Node(_, patterns), result, ..
            } = &schema.conclusion
            else {
                return None;
            };
            let mut bindings = Bindings::new(schema);
            if !bindings.matches(self, own, &context.into())
                || !bindings.matches_all(self, patterns, &parts)
            {
                return None;
            }
            let premises = self.deeper(|engine| engine.run(&mut bindings, &mut shared))?;
            let mut result = bindings.fill(result).ok()?;
            if self.subsumes_bot && result.is_open() {
                result = Thing::Type(TypeKind::Bot.into());
            }
            let may_grow = book.is_changed(schema)
                || matches!(shape, Shape::TypeApp | Shape::Record | Shape::Lambda);
            if may_grow && relation == Relation::Typing && !result.ty().has_at_most(LARGEST_TYPE) {
                self.spend_many(u64::MAX);
                return None;
            }
            let proof = self.keeps_proofs.then(|| Proof {
                judgement: relation.judgement(context.clone(), term.clone(), &result),
                rule: Some(schema.rule),
                premises,
            });
            Some((result, proof))
        })
    }

    /// Solves the premises of a rule whose inputs are bound. Gives the proofs that are kept.
    pub(super) fn run(
        &mut self,
        bindings: &mut Bindings,
        shared: &mut SolvedPremises,
    ) -> Option<Vec<Proof>> {
        let mut proofs = Vec::new();
        for premise in &bindings.schema.premises {
            for place in bindings.places(premise)? {
                bindings.place = place;
                proofs.extend(self.premise(bindings, &premise.claim, shared)?);
            }
        }
        Some(proofs)
    }

    /// Whether one premise holds, whose inputs are bound.
    pub(crate) fn holds(&mut self, bindings: &mut Bindings, claim: &Claim) -> bool {
        self.premise(bindings, claim, &mut SolvedPremises::new()).is_some()
    }

    /// `None` if it does not hold; else its proof, if one is kept and worth showing.
    fn premise(
        &mut self,
        bindings: &mut Bindings,
        claim: &Claim,
        shared: &mut SolvedPremises,
    ) -> Option<Option<Proof>> {
        match claim {
            Claim::Judgement { relation, context, subject, result } => {
                let context = bindings.fill(context).ok()?.context();
                let term = bindings.fill(subject).ok()?.term();
                let is_it = |it: &&(Context, Term, Solved)| {
                    it.0.address() == context.address() && it.1.address() == term.address()
                };
                let (found, proof) = match shared.iter().find(is_it) {
                    Some(known) => known.2.clone(),
                    None => self.solve(*relation, &context, &term)?,
                };
                let is_subsumed = self.subsumes_bot && matches!(*found.ty(), TypeKind::Bot);
                if is_subsumed && result.as_variable().is_none()
                    || bindings.matches(self, result, &found)
                {
                    return Some(proof);
                }
                shared.push((context, term, (found, proof)));
                None
            }
            Claim::Subtyping(sub, sup) => {
                let sub = bindings.fill(sub).ok()?.ty();
                let sup = bindings.fill(sup).ok()?.ty();
                if self.keeps_proofs
                    && (bindings.schema.relation().is_none() || !self.same_type(&sub, &sup))
                {
                    return self.subtyping_proof(&sub, &sup).map(Some);
                }
                self.is_subtype(&sub, &sup).then_some(None)
            }
            Claim::Condition(builtin, patterns) => {
                bindings.apply(self, *builtin, patterns).ok()?;
                use Builtin::{InDomain, Join, NonZero, NotInDomain, Variants, WellFormed};
                let is_shown = self.keeps_proofs
                    && matches!(
                        builtin,
                        InDomain | NotInDomain | WellFormed | Variants | Join | NonZero
                    );
                let arguments = is_shown.then(|| bindings.fill_all(patterns).ok()).flatten();
                Some(arguments.map(|it| Proof {
                    judgement: Judgement::Condition(builtin.of(it.to_vec())),
                    rule: None,
                    premises: Vec::new(),
                }))
            }
            Claim::ClaimedResult => None,
        }
    }
}
