//! Whether two rules were written alike, but for their names and the order of their premises.

use crate::rules::{Claim, Pattern, Premise, Repeat, Schema};

/// The variables of two rules that have been found to stand for each other.
#[derive(Clone)]
struct Renaming<'s> {
    schemas: [&'s Schema; 2],
    pairs: Vec<[usize; 2]>,
}

impl Schema {
    pub(crate) fn is_same_as(&self, other: &Schema) -> bool {
        let mut renaming = Renaming { schemas: [self, other], pairs: Vec::new() };
        std::ptr::eq(self, other)
            || self.premises.len() == other.premises.len()
                && renaming.claims(&self.conclusion, &other.conclusion)
                && renaming.premises(&self.premises, &Vec::from_iter(&other.premises))
    }
}

impl Renaming<'_> {
    /// Each premise is about a variable that the conclusion or an earlier one has, so few choices last.
    fn premises(&self, own: &[Premise], others: &[&Premise]) -> bool {
        let Some((first, rest)) = own.split_first() else { return true };
        (0..others.len()).any(|at| {
            let mut renaming = self.clone();
            first.is_for_each == others[at].is_for_each
                && renaming.claims(&first.claim, &others[at].claim)
                && renaming.premises(rest, &[&others[..at], &others[at + 1..]].concat())
        })
    }

    fn claims(&mut self, a: &Claim, b: &Claim) -> bool {
        let is_one_kind = match a {
            Claim::Judgement { relation, .. } => {
                matches!(b, Claim::Judgement { relation: other, .. } if relation == other)
            }
            Claim::Condition(builtin, own) => {
                matches!(b, Claim::Condition(other, all) if builtin == other && own.len() == all.len())
            }
            Claim::Subtyping(..) | Claim::ClaimedResult => {
                std::mem::discriminant(a) == std::mem::discriminant(b)
            }
        };
        is_one_kind && a.patterns().zip(b.patterns()).all(|(a, b)| self.patterns(a, b))
    }

    fn patterns(&mut self, a: &Pattern, b: &Pattern) -> bool {
        match a {
            Pattern::Any => matches!(b, Pattern::Any),
            Pattern::Variable(a) => matches!(b, Pattern::Variable(b) if self.variables(*a, *b)),
            Pattern::Node(shape, own) => {
                let Pattern::Node(other, all) = b else { return false };
                shape == other
                    && own.len() == all.len()
                    && own.iter().zip(all).all(|(a, b)| self.patterns(a, b))
            }
            Pattern::List(own) => {
                let Pattern::List(all) = b else { return false };
                let kind = std::mem::discriminant::<Repeat>;
                own.len() == all.len()
                    && own
                        .iter()
                        .zip(all)
                        .all(|(a, b)| kind(&a.1) == kind(&b.1) && self.patterns(&a.0, &b.0))
            }
        }
    }

    fn variables(&mut self, a: usize, b: usize) -> bool {
        if let Some(pair) = self.pairs.iter().find(|it| it[0] == a || it[1] == b) {
            return *pair == [a, b];
        }
        self.pairs.push([a, b]);
        let [a, b] = [&self.schemas[0].variables[a], &self.schemas[1].variables[b]];
        (a.sort, a.is_family, a.is_plural) == (b.sort, b.is_family, b.is_plural)
    }
}
