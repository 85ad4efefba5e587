//! A type or a program, as a student with some mistake reads it.

use crate::base::with_stack;
use crate::rules::Engine;
use crate::terms::{Context, Parameter, Relation, Rule, Term, TermKind, Thing, Type, TypeKind};

/// `thing`, with `change` applied to each part from the inside outwards. It is given the old part too.
fn rewritten(thing: &Thing, change: &mut impl FnMut(&Thing, Thing) -> Thing) -> Thing {
    let mut all = |parts: &[Thing]| {
        Vec::from_iter(parts.iter().map(|it| with_stack(|| rewritten(it, change))))
    };
    let rebuilt = match thing.take_apart() {
        Some((shape, parts)) => shape.with(&all(&parts)),
        None if matches!(thing, Thing::List(_)) => Thing::List(all(thing.items()).into()),
        None => thing.clone(),
    };
    change(thing, rebuilt)
}

fn each_term(term: &Term, mut change: impl FnMut(&Term, &TermKind) -> Option<Term>) -> Term {
    let mut change = |old: &Thing, new: Thing| {
        let changed = if let (Thing::Term(old), Thing::Term(new)) = (old, &new) {
            change(old, &new.kind)
        } else {
            None
        };
        changed.map_or(new, Thing::Term)
    };
    rewritten(&term.into(), &mut change).term()
}

pub(super) fn with_top_and_bot_swapped(ty: &Type) -> Type {
    let mut swap = |_: &Thing, new: Thing| {
        if matches!(*new.ty(), TypeKind::Top) {
            Thing::Type(TypeKind::Bot.into())
        } else if matches!(*new.ty(), TypeKind::Bot) {
            Thing::Type(TypeKind::Top.into())
        } else {
            new
        }
    };
    rewritten(&ty.into(), &mut swap).ty()
}

/// `A → B → C` becomes `(A → B) → C`.
pub(super) fn grouped_to_the_left(ty: &Type) -> Type {
    let mut regroup = |_: &Thing, new: Thing| {
        let ty = new.ty();
        let TypeKind::Function(first, rest) = &*ty else { return new };
        let TypeKind::Function(second, last) = &**rest else { return new };
        let [second] = &second[..] else { return new };
        let parameter = TypeKind::Function(first.clone(), second.clone()).into();
        Thing::Type(TypeKind::Function(vec![parameter], last.clone()).into())
    };
    rewritten(&ty.into(), &mut regroup).ty()
}

/// `(λf.e)(a)` becomes `val f = a; e`.
pub(super) fn call_as_val(_: &mut Engine, term: &Term) -> Term {
    each_term(term, |old, new| {
        let TermKind::Call(callee, arguments) = new else { return None };
        let TermKind::Lambda(parameters, body) = &callee.kind else { return None };
        let ([parameter], [value]) = (&parameters[..], &arguments[..]) else { return None };
        Some(
            TermKind::Val {
                name: parameter.name.clone(),
                annotation: None,
                value: value.clone(),
                rest: body.clone(),
            }
            .at(old.range),
        )
    })
}

/// `val f = a; e` becomes `(λf.e)(a)`.
pub(super) fn val_as_call(_: &mut Engine, term: &Term) -> Term {
    each_term(term, |old, new| {
        let TermKind::Val { name, value, rest, .. } = new else { return None };
        let function = TermKind::Lambda(
            vec![Parameter { name: name.clone(), annotation: None }],
            rest.clone(),
        );
        Some(TermKind::Call(function.at(old.range), vec![value.clone()]).at(old.range))
    })
}

/// `def f(x) = b; e` becomes `val f = λx.b; e`, if `b` has that name.
pub(super) fn def_as_val(_: &mut Engine, term: &Term) -> Term {
    each_term(term, |old, new| {
        let TermKind::Rec { functions, rest } = new else { return None };
        let [function] = &functions[..] else { return None };
        let is_recursive = Thing::from(&function.body)
            .contains(&mut |it| it.name().as_ref() == Some(&function.name));
        let val = TermKind::Val {
            name: function.name.clone(),
            annotation: None,
            value: function.value.clone(),
            rest: rest.clone(),
        };
        is_recursive.then(|| val.at(old.range))
    })
}

/// Each `if` that the run takes only one way gets that branch twice.
pub(super) fn with_taken_branches(engine: &mut Engine, term: &Term) -> Term {
    let has_branches = Thing::from(term)
        .contains(&mut |it| matches!(it, Thing::Term(it) if matches!(it.kind, TermKind::If(..))));
    let run = Relation::Evaluation.judgement(Context::default(), term.clone(), &Thing::Open);
    let proof = has_branches.then(|| engine.proof(&run)).flatten();
    let mut taken = Vec::new();
    let mut pending = Vec::from_iter(&proof);
    while let Some(step) = pending.pop() {
        taken.extend(step.judgement.term().map(Term::address).zip(step.rule));
        pending.extend(&step.premises);
    }
    each_term(term, |old, new| {
        let TermKind::If(condition, then, otherwise) = new else { return None };
        let only = |branch: &Term| {
            TermKind::If(condition.clone(), branch.clone(), branch.clone()).at(old.range)
        };
        match [Rule::IfTrue, Rule::IfFalse].map(|rule| taken.contains(&(old.address(), rule))) {
            [true, false] => Some(only(then)),
            [false, true] => Some(only(otherwise)),
            [true, true] | [false, false] => None,
        }
    })
}
