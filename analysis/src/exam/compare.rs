//! Whether what a student wrote is what a sheet gives, with anything in the place of each wildcard.
//!
//! The two sides have their own names for contexts. What the student left open fits too: it is the
//! kernel that finds it open.

use super::fillings::{Fillings, list_wildcard, wildcard};
use crate::base::with_stack;
use crate::rules::unify::Solution;
use crate::rules::{Annotations, Engine};
use crate::terms::{Context, Definitions, Entry, Judgement, Name, Term, Thing, Type, ValueKind};
use crate::worksheet::kernel::{Assertion, Order, Run, Statement};
use rustc_hash::FxHashSet;

/// How many names or numbers may be copied wrongly in an expression that is still the question's.
const MISCOPIES: usize = 2;

pub(super) struct Comparison<'a> {
    /// It has the student's names, and the budget.
    pub(super) engine: Engine<'a>,
    /// Those of the sheet.
    definitions: &'a Definitions,
    /// Pairs of contexts that fit, or are being compared. An environment may hold itself.
    assumed: FxHashSet<[usize; 2]>,
    /// What the last line that was compared has for each wildcard.
    pub(super) fillings: Fillings,
    /// Whether that line has left open a part that the sheet gives.
    pub(super) is_vague: bool,
    /// How many more names or numbers may differ.
    slack: usize,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(engine: Engine<'a>, definitions: &'a Definitions) -> Self {
        Comparison {
            engine,
            definitions,
            assumed: FxHashSet::default(),
            fillings: Fillings::default(),
            is_vague: false,
            slack: 0,
        }
    }

    fn start_line(&mut self) {
        self.assumed.clear();
        self.fillings = Fillings::default();
        self.is_vague = false;
    }

    pub(super) fn judgement(&mut self, asked: &Judgement, written: &Judgement) -> bool {
        self.start_line();
        match (asked, written) {
            (Judgement::Open, _) => true,
            (
                Judgement::Typing(context, term, ty),
                Judgement::Typing(own_context, own_term, own),
            ) => {
                self.term(term, own_term, Annotations::Count)
                    && self.result_type(own_context, ty, own)
                    && self.context(context, own_context)
            }
            (Judgement::Subtyping(a, b), Judgement::Subtyping(c, d)) => {
                self.ty(a, c) && self.ty(b, d)
            }
            (Judgement::Condition(asked), Judgement::Condition(written)) => {
                asked.builtin == written.builtin
                    && self.list(&asked.arguments, &written.arguments, Annotations::Optional)
            }
            _ => asked.parts().zip(written.parts()).is_some_and(|(asked, written)| {
                asked.0 == written.0
                    && self.term(asked.2, written.2, Annotations::Optional)
                    && self.thing(&asked.3, &written.3)
                    && self.context(asked.1, written.1)
            }),
        }
    }

    /// Whether `written` is about the same thing, but for its context, its result, and a name or number or two.
    pub(super) fn is_miscopy(&mut self, asked: &Judgement, written: &Judgement) -> bool {
        self.start_line();
        self.slack = MISCOPIES;
        let is_near = match (asked, written) {
            (Judgement::Subtyping(a, b), Judgement::Subtyping(c, d)) => {
                self.ty(a, c) && self.ty(b, d)
            }
            _ => asked.parts().zip(written.parts()).is_some_and(|(asked, written)| {
                asked.0 == written.0 && self.term(asked.2, written.2, Annotations::Optional)
            }),
        };
        self.slack = 0;
        is_near && !self.is_vague
    }

    /// `written` in the order that the sheet has, if it is about the same things. Its result does not count.
    pub(super) fn question(&mut self, asked: &Assertion, written: &Assertion) -> Option<Statement> {
        if asked.is_by_old_rules != written.is_by_old_rules {
            return None;
        }
        let both = [written.statement.clone()].into_iter().chain(mirrored(&written.statement));
        both.into_iter().find(|it| self.subject(&asked.statement, it))
    }

    fn subject(&mut self, asked: &Statement, written: &Statement) -> bool {
        self.start_line();
        match (asked, written) {
            (Statement::Typing(context, term, _), Statement::Typing(own_context, own, _)) => {
                self.term(term, own, Annotations::Count) && self.context(context, own_context)
            }
            (Statement::Run(env, term, _), Statement::Run(own_env, own, _)) => {
                self.term(term, own, Annotations::Optional) && self.context(env, own_env)
            }
            (Statement::Order(types, _), Statement::Order(own, _)) => self.types(types, own),
            (
                Statement::Bound { is_join, of, .. },
                Statement::Bound { is_join: own_is_join, of: own, .. },
            ) => is_join == own_is_join && self.types(of, own),
            (Statement::Unification(asked), Statement::Unification(own)) => {
                self.types(&asked.types, &own.types) && self.solution(&asked.before, &own.before)
            }
            (Statement::Counterexample(asked), Statement::Counterexample(own)) => {
                self.term(asked, own, Annotations::Count)
            }
            _ => false,
        }
    }

    /// Whether `written` has the result of `asked`, or says more.
    pub(super) fn result(&mut self, asked: &Statement, written: &Statement) -> bool {
        match (asked, written) {
            (Statement::Typing(_, _, Some(ty)), Statement::Typing(context, _, Some(own))) => {
                self.result_type(context, ty, own)
            }
            (Statement::Typing(_, _, ty), Statement::Typing(_, _, own)) => {
                ty.is_none() && own.is_none()
            }
            (Statement::Run(_, _, run), Statement::Run(_, _, own)) => match (run, own) {
                (Run::Value(asked), Run::Value(own)) => self.thing(&asked.into(), &own.into()),
                (Run::Closure, Run::Value(own)) => matches!(**own, ValueKind::Closure(..)),
                _ => std::mem::discriminant(run) == std::mem::discriminant(own),
            },
            (Statement::Order(_, order), Statement::Order(_, own)) => order == own,
            (
                Statement::Bound { result: Some(result), .. },
                Statement::Bound { result: Some(own), .. },
            ) => self.result_type(&Context::default(), result, own),
            (Statement::Unification(asked), Statement::Unification(own)) => {
                match (&asked.after, &own.after) {
                    (Some(asked), Some(own)) => self.solution(asked, own),
                    (asked, own) => asked.is_none() && own.is_none(),
                }
            }
            (Statement::Counterexample(_), Statement::Counterexample(_)) => true,
            _ => false,
        }
    }

    fn result_type(&mut self, context: &Context, asked: &Type, written: &Type) -> bool {
        self.ty(asked, written) || self.engine.is_same_answer(context, asked, written)
    }

    /// A variable that is not listed is unsolved.
    fn solution(&mut self, asked: &Solution, written: &Solution) -> bool {
        asked.keys().chain(written.keys()).all(|name| {
            match [asked, written].map(|it| it.get(name).and_then(Option::as_ref)) {
                [Some(asked), Some(written)] => self.ty(asked, written),
                [Some(asked), None] => {
                    wildcard(&asked.into()).is_some_and(|it| self.fill(it, &Thing::Open))
                }
                [None, written] => written.is_none(),
            }
        })
    }

    fn types(&mut self, asked: &[Type; 2], written: &[Type; 2]) -> bool {
        asked.iter().zip(written).all(|(a, b)| self.ty(a, b))
    }

    fn ty(&mut self, asked: &Type, written: &Type) -> bool {
        self.thing(&asked.into(), &written.into())
    }

    pub(super) fn term(&mut self, asked: &Term, written: &Term, annotations: Annotations) -> bool {
        self.fits(&asked.into(), &written.into(), annotations)
    }

    /// The only expressions in a context or a value are closures, whose annotations are optional.
    pub(super) fn thing(&mut self, asked: &Thing, written: &Thing) -> bool {
        self.fits(asked, written, Annotations::Optional)
    }

    /// A name can put one blank in several places, where it must have one filling.
    fn fill(&mut self, wildcard: Name, written: &Thing) -> bool {
        match self.fillings.insert(wildcard, written.clone()) {
            Some(earlier) => self.engine.same(&earlier, written),
            None => true,
        }
    }

    fn fits(&mut self, asked: &Thing, written: &Thing, annotations: Annotations) -> bool {
        if !self.engine.spend() {
            return false;
        } else if let Some(name) = wildcard(asked) {
            return self.fill(name, written);
        }
        self.is_vague |= written.is_unknown();
        with_stack(|| match (asked, written) {
            // One of them has no annotation here.
            (Thing::Open, _) => true,
            (_, Thing::Open) => annotations == Annotations::Optional,
            _ if written.is_unknown() => true,
            (Thing::Name(a), Thing::Name(b)) | (Thing::Digits(a), Thing::Digits(b)) => {
                a == b || self.is_forgiven()
            }
            (Thing::Type(_), Thing::Type(_)) if self.engine.same(asked, written) => true,
            (Thing::Context(a), Thing::Context(b)) => self.context(a, b),
            (Thing::List(a), Thing::List(b)) => self.list(a, b, annotations),
            (Thing::Value(a), Thing::Value(b))
                if let (ValueKind::Number(a), ValueKind::Number(b)) = (&**a, &**b) =>
            {
                a == b
            }
            (Thing::Value(a), Thing::Value(b))
                if let (ValueKind::Record(a), ValueKind::Record(b)) = (&**a, &**b) =>
            {
                a.len() == b.len()
                    && a.iter().all(|(name, a)| {
                        b.iter().any(|it| it.0 == *name && self.thing(&a.into(), &(&it.1).into()))
                    })
            }
            _ => asked.take_apart().zip(written.take_apart()).is_some_and(|(a, b)| {
                (a.0 == b.0 || self.is_forgiven()) && self.list(&a.1, &b.1, annotations)
            }),
        })
    }

    fn is_forgiven(&mut self) -> bool {
        self.slack.checked_sub(1).inspect(|&left| self.slack = left).is_some()
    }

    /// A wildcard for a list takes one element or more.
    fn list(&mut self, asked: &[Thing], written: &[Thing], annotations: Annotations) -> bool {
        let Some((run, name)) =
            asked.iter().enumerate().find_map(|(at, it)| Some((at, list_wildcard(it)?)))
        else {
            return asked.len() == written.len()
                && asked.iter().zip(written).all(|(a, b)| self.fits(a, b, annotations));
        };
        if written.len() <= run || !self.list(&asked[..run], &written[..run], annotations) {
            return false;
        }
        let before = self.fillings.clone();
        (run + 1..=written.len()).any(|end| {
            self.fillings = before.clone();
            self.engine.spend_many((before.len() + end) as u64)
                && with_stack(|| self.list(&asked[run + 1..], &written[end..], annotations))
                && self.fill(name.clone(), &Thing::List(written[run..end].into()))
        })
    }

    /// As finite maps. An entry that is open may stand for any others, and may hide those before it.
    pub(super) fn context(&mut self, asked: &Context, written: &Context) -> bool {
        let sides = [(asked, self.definitions), (written, self.engine.definitions)];
        let identity = sides.map(|(context, names)| context.unnamed(names).address());
        if !self.assumed.insert(identity) {
            return true;
        }
        let [asked, written] =
            sides.map(|(context, names)| self.engine.entries_through(context, names));
        self.is_vague |= written.is_open && !asked.is_open;
        let fits = (asked.is_open || written.map.keys().all(|key| asked.map.contains_key(key)))
            && asked.map.iter().all(|(key, entry)| match written.map.get(key) {
                Some(twin) => asked.maybe_hidden.contains(key) || self.entry(entry, twin),
                None => written.is_open,
            });
        if !fits {
            self.assumed.clear();
        }
        fits
    }

    fn entry(&mut self, asked: &Entry, written: &Entry) -> bool {
        let are_same_enums = matches!((asked, written), (Entry::Enum(_, a), Entry::Enum(_, b)) if self.engine.same_variants(a, b));
        are_same_enums || self.thing(&Thing::Entry(asked.clone()), &Thing::Entry(written.clone()))
    }
}

/// The same statement, with its two types the other way round.
fn mirrored(statement: &Statement) -> Option<Statement> {
    match statement.clone() {
        Statement::Order([left, right], order) => {
            let mirror = match order {
                Order::Subtype => Order::Supertype,
                Order::Supertype => Order::Subtype,
                Order::Unrelated | Order::Open => order,
            };
            Some(Statement::Order([right, left], mirror))
        }
        Statement::Bound { is_join, of: [left, right], result } => {
            Some(Statement::Bound { is_join, of: [right, left], result })
        }
        Statement::Typing(..)
        | Statement::Run(..)
        | Statement::Unification(_)
        | Statement::Counterexample(_) => None,
    }
}
