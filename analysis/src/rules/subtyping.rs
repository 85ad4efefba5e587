//! Decides `S <: T`. Trans cannot run, so this says when each of the other rules is used.

use super::{Bindings, Claim, Engine, Mistake, Proof};
use crate::terms::TypeKind::{Bot, Forall, Function, Record, Top, Unknown};
use crate::terms::{Fields, Judgement, Name, Rule, Type, record_chain};
use rustc_hash::FxHashMap;

fn by_name(fields: &Fields) -> FxHashMap<&Name, &Type> {
    fields.iter().map(|(name, ty)| (name, ty)).collect()
}

fn step(rule: Rule, sub: &Type, sup: &Type, premises: Vec<Proof>) -> Proof {
    Proof { judgement: Judgement::Subtyping(sub.clone(), sup.clone()), rule: Some(rule), premises }
}

impl Engine<'_> {
    pub(crate) fn is_subtype(&mut self, sub: &Type, sup: &Type) -> bool {
        let keeps_proofs = std::mem::take(&mut self.keeps_proofs);
        let holds = self.deeper(|engine| {
            Some(match (&**sub, &**sup) {
                (Unknown | Bot, _) | (_, Unknown | Top) => true,
                // With a changed Arrow, Refl may give what Arrow does not.
                (Function(..), Function(..)) => {
                    engine.by_arrow(sub, sup).is_some()
                        || !engine.book.changed.is_empty() && engine.same_type(sub, sup)
                }
                (Record(given), Record(wanted)) if let Some(mistake) = engine.mistake => {
                    engine.is_subrecord_by(mistake, given, wanted)
                }
                (Record(given), Record(wanted)) => {
                    let given = by_name(given);
                    wanted.iter().all(|(name, sup)| {
                        given.get(name).is_some_and(|sub| engine.is_subtype(sub, sup))
                    })
                }
                (Forall(..), Forall(..)) => {
                    let (_, sub, sup) = engine.open_both(sub, sup);
                    engine.is_subtype(&sub, &sup)
                }
                _ => engine.same_type(sub, sup),
            })
        });
        self.keeps_proofs = keeps_proofs;
        holds.unwrap_or(false)
    }

    fn is_subrecord_by(&mut self, mistake: Mistake, given: &Fields, wanted: &Fields) -> bool {
        let is_reversed = mistake == Mistake::WidthGoesTheOtherWay;
        let (more, fewer) = if is_reversed { (wanted, given) } else { (given, wanted) };
        let mut rest = more;
        fewer.iter().all(|(name, own)| {
            let Some(at) = rest.iter().position(|it| self.spend() && it.0 == *name) else {
                return false;
            };
            let (sub, sup) = if is_reversed { (own, &rest[at].1) } else { (&rest[at].1, own) };
            if mistake == Mistake::OrderOfFieldsMatters {
                rest = &rest[at..];
            }
            if mistake == Mistake::FieldsMustBeTheSame {
                self.same_type(sub, sup)
            } else {
                self.is_subtype(sub, sup)
            }
        })
    }

    /// The premises of the book's rule Arrow, which a worksheet may have changed.
    fn by_arrow(&mut self, sub: &Type, sup: &Type) -> Option<Vec<Proof>> {
        let schema = self.book.named(None, Rule::Arrow).next()?;
        let (Claim::Subtyping(left, right), mut bindings) =
            (&schema.conclusion, Bindings::new(schema))
        else {
            return None;
        };
        let applies =
            bindings.matches(self, left, &sub.into()) && bindings.matches(self, right, &sup.into());
        if applies { self.run(&mut bindings, &mut Vec::new()) } else { None }
    }

    pub(super) fn subtyping_proof(&mut self, sub: &Type, sup: &Type) -> Option<Proof> {
        self.deeper(|engine| {
            let (rule, premises) = match (&**sub, &**sup) {
                _ if engine.same_type(sub, sup) => (Rule::Refl, Vec::new()),
                (Bot, _) => (Rule::Bot, Vec::new()),
                (_, Top) => (Rule::Top, Vec::new()),
                (Function(..), Function(..)) => (Rule::Arrow, engine.by_arrow(sub, sup)?),
                (Record(given), Record(wanted)) => return engine.record_proof(given, wanted),
                (Forall(..), Forall(..)) => {
                    let (_, sub, sup) = engine.open_both(sub, sup);
                    (Rule::Forall, vec![engine.subtyping_proof(&sub, &sup)?])
                }
                _ => return None,
            };
            Some(step(rule, sub, sup, premises))
        })
    }

    fn record_proof(&mut self, given: &Fields, wanted: &Fields) -> Option<Proof> {
        let types = by_name(given);
        let mut premises = Vec::new();
        for (name, sup) in wanted {
            premises.push(self.subtyping_proof(types.get(name)?, sup)?);
        }
        let needs_depth = premises.iter().any(|it| it.rule != Some(Rule::Refl));
        let one_by_one = if self.book.is_strict { usize::MAX } else { 0 };
        let mut links = Vec::new();
        let mut from = Type::from(Record(given.into()));
        for (rule, to) in record_chain(given, wanted, one_by_one, needs_depth) {
            if !self.spend_many(100 * given.len() as u64) {
                return None;
            }
            let own = if rule == Rule::Depth { std::mem::take(&mut premises) } else { Vec::new() };
            links.push((from.clone(), step(rule, &from, &to, own)));
            from = to;
        }
        let (_, mut rest) = links.pop()?;
        while let Some((start, link)) = links.pop() {
            rest = step(Rule::Trans, &start, &from, vec![link, rest]);
        }
        Some(rest)
    }

    /// Whether they are records with the same fields, in any order.
    pub(super) fn is_permutation(&mut self, a: &Type, b: &Type) -> bool {
        matches!((&**a, &**b), (Record(a), Record(b)) if self.same_map(a, b, Engine::same_type))
    }
}
