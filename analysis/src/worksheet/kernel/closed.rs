//! Whether something is closed: it has no `???`, and no name that is unknown or has one behind it.
//!
//! The rules let what is open agree with anything, so that a student can leave it for later.
//! That is why nothing is right unless it is closed.

use super::{Kernel, Order, Run, Statement};
use crate::base::with_stack;
use crate::rules::unify::Solution;
use crate::terms::{Context, Entry, Judgement, Name, Outcome, Term, Thing, Type, TypeKind};
use rustc_hash::FxHashMap;
use tfae_syntax::Convention;

/// What has been found out so far. Names let a short text use one part very often.
#[derive(Default)]
pub(super) struct Gaps {
    /// By the address of each term, which is kept so that the address stays its own.
    of_terms: FxHashMap<usize, (Term, Gap)>,
    is_name_closed: FxHashMap<Name, bool>,
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    /// Evaluation and type inference need none.
    Annotation,
    Open,
}

impl Kernel<'_> {
    pub(crate) fn is_closed(&mut self, judgement: &Judgement) -> bool {
        match judgement {
            Judgement::Typing(context, term, ty) => {
                self.can_be_typed(term) && self.are_closed([context.into(), ty.into()])
            }
            Judgement::Evaluation(env, term, Outcome::Value(value)) => {
                self.are_closed([env.into(), term.into(), value.into()])
            }
            Judgement::Subtyping(sub, sup) => self.are_closed([sub.into(), sup.into()]),
            Judgement::Condition(condition) => self.are_closed(condition.arguments.iter().cloned()),
            Judgement::Evaluation(..) | Judgement::Open => false,
        }
    }

    pub(crate) fn is_closed_statement(&mut self, statement: &Statement) -> bool {
        let is_subject_closed = match statement {
            Statement::Typing(context, term, _) => {
                self.can_be_typed(term) && self.are_closed([context.into()])
            }
            Statement::Run(env, term, _) => self.are_closed([env.into(), term.into()]),
            Statement::Order(types, _) | Statement::Bound { of: types, .. } => {
                self.are_closed(types.iter().map(Thing::from))
            }
            Statement::Unification(it) => {
                self.are_closed(it.types.iter().map(Thing::from).chain(types_in(&it.before)))
            }
            Statement::Counterexample(term) => self.can_be_typed(term),
        };
        is_subject_closed && self.is_closed_result(statement)
    }

    pub(crate) fn is_closed_result(&mut self, statement: &Statement) -> bool {
        match statement {
            Statement::Typing(_, _, ty) | Statement::Bound { result: ty, .. } => {
                self.are_closed(ty.iter().map(Thing::from))
            }
            Statement::Run(_, _, Run::Value(value)) => self.are_closed([value.into()]),
            Statement::Run(_, _, Run::Closure | Run::Error | Run::Endless)
            | Statement::Counterexample(_) => true,
            Statement::Order(_, order) => *order != Order::Open,

            Statement::Unification(it) => self.are_closed(it.after.iter().flat_map(types_in)),
        }
    }

    pub(crate) fn can_be_typed(&mut self, term: &Term) -> bool {
        let worst = if self.engine.dialect.follows(Convention::Inference) {
            Gap::Annotation
        } else {
            Gap::None
        };
        self.gap_in_term(term) <= worst
    }

    pub(crate) fn are_closed(&mut self, things: impl IntoIterator<Item = Thing>) -> bool {
        let mut names = Vec::new();
        things.into_iter().all(|it| self.gap(&it, &mut names) < Gap::Open)
            && names.iter().all(|it| self.is_name_closed(it))
    }

    /// It does not look behind the names of contexts, but adds them to `names`.
    fn gap(&mut self, thing: &Thing, names: &mut Vec<Name>) -> Gap {
        if thing.is_unknown() || !self.engine.spend() {
            return Gap::Open;
        }
        match thing {
            Thing::Open => Gap::Annotation,
            Thing::Name(_) | Thing::Digits(_) => Gap::None,
            Thing::Type(ty) => self.gap_in_type(ty),
            Thing::Term(term) => self.gap_in_term(term),
            Thing::Context(context) => self.gap_in_context(context, names),
            Thing::Entry(Entry::Elided) => Gap::Open,
            Thing::Entry(Entry::Named(name)) => {
                names.push(name.clone());
                Gap::None
            }
            Thing::Entry(_) | Thing::Value(_) | Thing::Row(_) | Thing::List(_) => {
                self.gap_in_parts(thing, names)
            }
        }
    }

    fn gap_in_parts(&mut self, thing: &Thing, names: &mut Vec<Name>) -> Gap {
        let parts = thing.take_apart().map(|it| it.1);
        let parts = parts.as_deref().unwrap_or(thing.items());
        with_stack(|| parts.iter().map(|it| self.gap(it, names)).max().unwrap_or(Gap::None))
    }

    fn gap_in_type(&mut self, ty: &Type) -> Gap {
        if matches!(**ty, TypeKind::Unknown | TypeKind::Elided) || !self.engine.spend() {
            return Gap::Open;
        }
        with_stack(|| {
            ty.parts().into_iter().map(|it| self.gap_in_type(it)).max().unwrap_or(Gap::None)
        })
    }

    fn gap_in_term(&mut self, term: &Term) -> Gap {
        if let Some(known) = self.gaps.of_terms.get(&term.address()) {
            return known.1;
        }
        // What has no shape is `???`, or a form that no rule has.
        let gap = match Thing::from(term).take_apart() {
            Some((_, parts)) => self.gap_in_parts(&Thing::List(parts.into()), &mut Vec::new()),
            None => Gap::Open,
        };
        self.gaps.of_terms.insert(term.address(), (term.clone(), gap));
        gap
    }

    fn gap_in_context(&mut self, context: &Context, names: &mut Vec<Name>) -> Gap {
        let entries = context.links().flat_map(Context::own_entries);
        entries.map(|it| self.gap(&Thing::Entry(it), names)).max().unwrap_or(Gap::None)
    }

    /// It decides this for all the names that `name` leads to, as they may hold each other.
    fn is_name_closed(&mut self, name: &Name) -> bool {
        let mut users = FxHashMap::<Name, Vec<Name>>::default();
        let mut open = Vec::new();
        let mut pending = vec![name.clone()];
        while let Some(next) = pending.pop() {
            if let Some(&is_closed) = self.gaps.is_name_closed.get(&next) {
                open.extend((!is_closed).then_some(next));
                continue;
            }
            let mut used = Vec::new();
            let definition = self.engine.definitions.get(&next);
            let is_closed =
                definition.is_some_and(|it| self.gap_in_context(it, &mut used) < Gap::Open);
            self.gaps.is_name_closed.insert(next.clone(), is_closed);
            for name in &used {
                users.entry(name.clone()).or_default().push(next.clone());
            }
            pending.extend(used);
            open.extend((!is_closed).then_some(next));
        }
        while let Some(next) = open.pop() {
            open.extend(users.remove(&next).unwrap_or_default());
            self.gaps.is_name_closed.insert(next, false);
        }
        self.gaps.is_name_closed[name]
    }
}

fn types_in(solution: &Solution) -> impl Iterator<Item = Thing> {
    solution.values().flatten().map(Thing::from)
}
