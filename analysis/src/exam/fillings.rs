//! What stands in the blanks of a line, and the line that results from putting such things in.

use crate::base::with_stack;
use crate::rules::notation::{is_list_wildcard, is_wildcard};
use crate::rules::unify::Solution;
use crate::terms::{Context, Name, Term, TermKind, Thing, Type, ValueKind};
use crate::worksheet::kernel::{Run, Statement, Unification};
use std::collections::BTreeMap;

/// By the name of each wildcard.
pub(super) type Fillings = BTreeMap<Name, Thing>;

/// The most parts of a filled line.
const LARGEST: usize = 200_000;

/// The name of the wildcard that `thing` is.
pub(super) fn wildcard(thing: &Thing) -> Option<Name> {
    let name = match thing {
        Thing::Term(term) if let TermKind::Name(name) = &term.kind => Some(name.clone()),
        Thing::Value(value) if let ValueKind::Builtin(name) = &**value => Some(name.clone()),
        other => other.name(),
    };
    name.filter(|it| is_wildcard(it))
}

/// The name of the wildcard for any number of variants or cases that `row` is.
pub(super) fn list_wildcard(row: &Thing) -> Option<Name> {
    row.items().first()?.name().filter(|it| is_list_wildcard(it))
}

/// Its methods give `None` if a wildcard has no filling.
pub(super) struct Filler<'f> {
    fillings: &'f Fillings,
    pub(super) parts: usize,
}

impl<'f> Filler<'f> {
    pub(super) fn new(fillings: &'f Fillings) -> Self {
        Filler { fillings, parts: 0 }
    }

    /// A counterexample has no context, and the other answers that have none ignore it.
    pub(super) fn statement(
        &mut self,
        statement: &Statement,
        context: Context,
    ) -> Option<Statement> {
        Some(match statement {
            Statement::Typing(_, term, Some(ty)) => {
                Statement::Typing(context, self.term(term)?, Some(self.ty(ty)?))
            }
            Statement::Typing(_, term, None) => Statement::Typing(context, self.term(term)?, None),
            Statement::Run(_, term, Run::Value(value)) => Statement::Run(
                context,
                self.term(term)?,
                Run::Value(self.thing(&value.into())?.value()),
            ),
            Statement::Run(_, term, run) => Statement::Run(context, self.term(term)?, run.clone()),
            Statement::Order(types, order) => Statement::Order(self.types(types)?, *order),
            Statement::Bound { is_join, of, result } => Statement::Bound {
                is_join: *is_join,
                of: self.types(of)?,
                result: Some(self.ty(result.as_ref()?)?),
            },
            Statement::Unification(it) => {
                let after = match &it.after {
                    Some(after) => Some(self.solution(after)?),
                    None => None,
                };
                Statement::Unification(Unification {
                    types: self.types(&it.types)?,
                    before: self.solution(&it.before)?,
                    after,
                })
            }
            Statement::Counterexample(term) => Statement::Counterexample(self.term(term)?),
        })
    }

    /// The program that `statement` is about.
    pub(super) fn subject(&mut self, statement: &Statement) -> Option<Term> {
        match statement {
            Statement::Typing(_, term, _)
            | Statement::Run(_, term, _)
            | Statement::Counterexample(term) => self.term(term),
            Statement::Order(..) | Statement::Bound { .. } | Statement::Unification(_) => None,
        }
    }

    fn solution(&mut self, solution: &Solution) -> Option<Solution> {
        let mut filled = solution.clone();
        for slot in filled.values_mut() {
            if let Some(ty) = slot {
                let thing = self.thing(&(&*ty).into())?;
                *slot = (!matches!(thing, Thing::Open)).then(|| thing.ty());
            }
        }
        Some(filled)
    }

    fn types(&mut self, [left, right]: &[Type; 2]) -> Option<[Type; 2]> {
        Some([self.ty(left)?, self.ty(right)?])
    }

    fn ty(&mut self, ty: &Type) -> Option<Type> {
        Some(self.thing(&ty.into())?.ty())
    }

    fn term(&mut self, term: &Term) -> Option<Term> {
        Some(self.thing(&term.into())?.term())
    }

    /// The names of contexts stay in it.
    pub(super) fn context(&mut self, context: &Context) -> Option<Context> {
        let mut entries = Vec::new();
        for entry in context.links().flat_map(Context::own_entries) {
            let Thing::Entry(filled) = self.thing(&Thing::Entry(entry))? else { return None };
            entries.push(filled);
        }
        Some(Context::default().with_all(entries.into_iter().rev()))
    }

    fn thing(&mut self, thing: &Thing) -> Option<Thing> {
        self.parts += 1;
        if self.parts > LARGEST {
            return None;
        } else if let Some(name) = wildcard(thing) {
            return self.fillings.get(&name).cloned();
        }
        with_stack(|| match (thing, thing.take_apart()) {
            (Thing::Context(context), _) => self.context(context).map(Thing::Context),
            (Thing::List(items), _) => self.list(items).map(|it| Thing::List(it.into())),
            (_, Some((shape, parts))) => Some(
                shape.with(&parts.iter().map(|it| self.thing(it)).collect::<Option<Vec<_>>>()?),
            ),
            (_, None) => Some(thing.clone()),
        })
    }

    fn list(&mut self, items: &[Thing]) -> Option<Vec<Thing>> {
        let mut filled = Vec::new();
        for item in items {
            match list_wildcard(item) {
                Some(name) => filled.extend_from_slice(self.fillings.get(&name)?.items()),
                None => filled.push(self.thing(item)?),
            }
        }
        Some(filled)
    }
}
