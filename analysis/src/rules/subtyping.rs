//! Decides `S <: T`. Trans cannot run, so this says when each of the other rules is used.

use super::{Bindings, Claim, Engine, Proof};
use crate::terms::TypeKind::{Bot, Forall, Function, Record, Top, Unknown};
use crate::terms::{Judgement, Name, Rule, Type};
use rustc_hash::FxHashMap;

type Fields = [(Name, Type)];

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

    /// Perm, then Width, then Depth, as far as each is needed. Trans chains them.
    fn record_proof(&mut self, given: &Fields, wanted: &Fields) -> Option<Proof> {
        let (types, kept) = (by_name(given), by_name(wanted));
        let mut fields: Vec<_> = wanted
            .iter()
            .map(|(name, _)| Some((name.clone(), (*types.get(name)?).clone())))
            .collect::<Option<_>>()?;
        fields.extend(given.iter().filter(|it| !kept.contains_key(&it.0)).cloned());
        let record = |fields: &Fields| Type::from(Record(fields.into()));
        let (mut links, sup) = (Vec::new(), record(wanted));
        if !fields.iter().map(|it| &it.0).eq(given.iter().map(|it| &it.0)) {
            links.push(step(Rule::Perm, &record(given), &record(&fields), Vec::new()));
        }
        while fields.len() > wanted.len() && self.spend_many(100 * fields.len() as u64) {
            let wider = record(&fields);
            fields.truncate(if self.book.is_strict { fields.len() - 1 } else { wanted.len() });
            links.push(step(Rule::Width, &wider, &record(&fields), Vec::new()));
        }
        if !self.same_type(&record(&fields), &sup) {
            let premises = fields
                .iter()
                .zip(wanted)
                .map(|(a, b)| self.subtyping_proof(&a.1, &b.1))
                .collect::<Option<_>>()?;
            links.push(step(Rule::Depth, &record(&fields), &sup, premises));
        }
        links.into_iter().rev().reduce(|rest, first| match &first.judgement {
            Judgement::Subtyping(sub, _) => {
                step(Rule::Trans, &sub.clone(), &sup, vec![first, rest])
            }
            _ => rest,
        })
    }

    /// Whether they are records with the same fields, in any order.
    pub(super) fn is_permutation(&mut self, a: &Type, b: &Type) -> bool {
        matches!((&**a, &**b), (Record(a), Record(b)) if self.same_map(a, b, Engine::same_type))
    }
}
