//! Puts the premises of a rule in an order in which the inputs of each are known.

use crate::rules::{Claim, Pattern, Premise};
use rustc_hash::FxHashSet;

/// The premises in order, and the first variable that a derivation has to choose.
pub(super) fn order(
    conclusion: &Claim,
    mut waiting: Vec<Premise>,
) -> (Vec<Premise>, Option<usize>) {
    let (inputs, result) = conclusion.inputs_and_output();
    let mut known: FxHashSet<usize> = inputs.into_iter().flat_map(Pattern::variables).collect();
    let mut ordered = Vec::new();
    let mut undetermined = None;
    let unknown_input = |premise: &Premise, known: &FxHashSet<usize>| {
        premise
            .claim
            .inputs_and_output()
            .0
            .into_iter()
            .flat_map(Pattern::variables)
            .find(|it| !known.contains(it))
    };
    while !waiting.is_empty() {
        let ready = waiting.iter().position(|it| unknown_input(it, &known).is_none());
        let next = ready.unwrap_or_else(|| {
            undetermined = undetermined.or(unknown_input(&waiting[0], &known));
            // What is written in a step's premise makes the choice, or else its result does.
            let written = waiting.iter().position(|it| matches!(it.claim, Claim::Judgement { .. }));
            if written.is_none() && result.is_some() {
                ordered.push(Premise {
                    claim: Claim::ClaimedResult,
                    is_for_each: false,
                    plurals: Vec::new(),
                });
                known.extend(result.into_iter().flat_map(Pattern::variables));
            }
            written.unwrap_or(0)
        });
        let premise = waiting.remove(next);
        known.extend(premise.claim.patterns().flat_map(Pattern::variables));
        ordered.push(premise);
    }
    (ordered, undetermined.or(result.and_then(|it| it.variables().find(|it| !known.contains(it)))))
}
