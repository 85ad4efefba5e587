//! Makes a counterexample smaller, one change at a time, for as long as it stays one.

use crate::terms::{Rule, Shape, Term, Thing, TypeKind};

/// The weight of a part. Less than this is added for a part that is not the plainest of its kind.
const PART: usize = 8;

/// Called with each simpler thing. It returns whether that one will do.
type Accept<'a> = &'a mut dyn FnMut(Thing) -> bool;

pub(super) fn shrunk(mut term: Term, mut is_counterexample: impl FnMut(&Term) -> bool) -> Term {
    loop {
        let limit = weight(&term);
        let mut smaller = None;
        simplify(&(&term).into(), &mut |other| {
            smaller = Some(other.term()).filter(|it| weight(it) < limit && is_counterexample(it));
            smaller.is_some()
        });
        match smaller {
            Some(smaller) => term = smaller,
            None => return term,
        }
    }
}

/// No counterexample is much smaller than `1 + true`.
pub(super) fn is_tiny(term: &Term) -> bool {
    weight(term) <= 3 * PART + 2
}

pub(super) fn weight(term: &Term) -> usize {
    weight_of(&term.into())
}

fn weight_of(thing: &Thing) -> usize {
    let Some((shape, parts)) = thing.take_apart() else {
        return match thing {
            Thing::Digits(digits) => usize::from(digits != "1"),
            Thing::Type(_) => PART / 2 + 1,
            _ => thing.items().iter().map(weight_of).sum(),
        };
    };
    let own = match (shape, thing) {
        (Shape::True, _) => 0,
        (Shape::False | Shape::Row, _) => 1,
        (Shape::Numeral | Shape::Operation(Rule::Add), _) => PART,
        (Shape::Identifier, _) => PART + 2,
        (Shape::Number, _) => PART / 2,
        (_, Thing::Type(_)) => PART / 2 + 1,
        _ => PART + 1,
    };
    own + parts.iter().map(weight_of).sum::<usize>()
}

/// Offers the things that are one change simpler than `thing`, until one is accepted.
fn simplify(thing: &Thing, accept: Accept) -> bool {
    if let Thing::List(items) = thing {
        let without = |at: usize| Thing::List([&items[..at], &items[at + 1..]].concat().into());
        return (0..items.len()).any(|at| accept(without(at)))
            || simplify_one(items, &mut |all| accept(Thing::List(all.into())));
    }
    if replacements(thing).into_iter().any(&mut *accept) {
        return true;
    }
    let Some((shape, parts)) = thing.take_apart() else { return false };
    // An enum and a `match` cannot be written without a case.
    let can_be_written = |parts: &[Thing]| {
        !matches!(shape, Shape::TypeDef | Shape::Match) || !parts[1].items().is_empty()
    };
    simplify_one(&parts, &mut |parts| can_be_written(&parts) && accept(shape.with(&parts)))
}

fn simplify_one(parts: &[Thing], accept: &mut dyn FnMut(Vec<Thing>) -> bool) -> bool {
    (0..parts.len()).any(|at| {
        simplify(&parts[at], &mut |part| accept([&parts[..at], &[part], &parts[at + 1..]].concat()))
    })
}

/// What may stand in the place of a whole expression or type: a plain one, or a part of it.
fn replacements(thing: &Thing) -> Vec<Thing> {
    let one = || Shape::Numeral.with(&[Thing::Digits("1".into())]);
    match thing {
        Thing::Term(term) => {
            let mut parts = term.kind.children();
            for next in 0.. {
                let Some(&part) = parts.get(next) else { break };
                parts.extend(part.kind.children());
            }
            let plain = [one(), Shape::Truth.with(&[Shape::True.with(&[])])];
            let sums = term
                .kind
                .children()
                .into_iter()
                .map(|part| Shape::Operation(Rule::Add).with(&[part.into(), one()]));
            plain.into_iter().chain(parts.into_iter().map(Thing::from)).chain(sums).collect()
        }
        Thing::Type(ty) if !matches!(**ty, TypeKind::Number) => {
            [Shape::Number.with(&[]), Shape::Boolean.with(&[])]
                .into_iter()
                .chain(ty.parts().into_iter().map(Thing::from))
                .collect()
        }
        _ => Vec::new(),
    }
}
