//! Finishes a subtree: fills in what is open and adds what is missing, around the student's own lines.

use crate::base::Budget;
use crate::base::report::{Edit, Fix};
use crate::rules::{Annotations, Engine, Flaw, Need, Proof};
use crate::terms::Judgement;
use crate::trees::render::{Notation, Phrases, Setting};
use crate::worksheet::{Section, rule_name};
use tfae_syntax::Convention;

/// The most lines that it writes or looks at.
const MAX_LINES: usize = 5_000;

struct Finisher<'a> {
    section: &'a Section,
    engine: Engine<'a>,
    phrases: Phrases<'a>,
    lines: usize,
}

impl Section {
    pub(super) fn finish(&self, index: usize, budget: Budget) -> Option<Fix> {
        // A missing premise is the only mistake that it can mend without changing what is written.
        let can_mend =
            |flaw: &Flaw| flaw.premise.is_none() && matches!(flaw.need, Need::Premise(_));
        let steps = &self.steps[index..self.steps[index].end];
        let is_bare_subtyping =
            matches!(steps, [only] if matches!(*only.judgement, Judgement::Subtyping(..)));
        if !is_bare_subtyping
            && !steps.iter().all(|it| it.verdict.flaw.as_ref().is_none_or(can_mend))
        {
            return None;
        }
        // The checker's terms are not in this text, and only paper is written from terms alone.
        let infers = self.setting.dialect.follows(Convention::Inference);
        let setting = Setting {
            notation: if infers { Notation::Paper } else { self.setting.notation },
            ..self.setting.clone()
        };
        let mut finisher = Finisher {
            section: self,
            engine: self.engine(budget),
            phrases: Phrases::new(&setting),
            lines: 0,
        };
        let mut pending = vec![(index, self.proof(&steps[0].judgement, budget)?)];
        let mut edits = Vec::new();
        while let Some((index, proof)) = pending.pop() {
            // A deeper step's new lines come before those of the step below it.
            edits.splice(0..0, finisher.merge(index, proof, &mut pending)?);
        }
        (!edits.is_empty())
            .then(|| self.action("Finish this subtree".into(), index, finisher.phrases, edits))
    }
}

impl Finisher<'_> {
    /// The edits for the step at `index`. Its written premises go to `pending`, each with its proof.
    fn merge(
        &mut self,
        index: usize,
        proof: Proof,
        pending: &mut Vec<(usize, Proof)>,
    ) -> Option<Vec<Edit>> {
        let section = self.section;
        let mut edits = Vec::new();
        let step = &section.steps[index];
        if let Some(context) =
            proof.judgement.context().filter(|_| section.is_open(step.places.context))
        {
            edits.push(Edit::new(step.places.context, self.phrases.context(context)));
        }
        if section.is_open(step.places.result) {
            let text = self
                .phrases
                .result(&proof.judgement)
                .unwrap_or_else(|| self.phrases.judgement(&proof.judgement));
            edits.push(Edit::new(step.places.result, text));
        }
        let written = Vec::from_iter(
            step.premises
                .iter()
                .copied()
                .filter(|&it| !matches!(*section.steps[it].judgement, Judgement::Open)),
        );
        let mut premises = proof.premises;
        if !written.is_empty() && !step.verdict.asks_more && step.verdict.rule != proof.rule {
            // The student has chosen another rule, such as τ-Subsumption.
            let asked = step.verdict.asked.iter().map(|(wanted, own)| {
                own.map_or(wanted, |it| &*section.steps[step.premises[it]].judgement)
            });
            premises =
                asked.map(|it| section.proof(it, self.engine.budget())).collect::<Option<_>>()?;
            self.lines += MAX_LINES / 50;
        }
        if !written.is_empty() {
            premises.retain(|it| !matches!(it.judgement, Judgement::Condition(_)));
        }
        for premise in written {
            let own = premises
                .iter()
                .position(|it| self.is_about(&section.steps[premise].judgement, &it.judgement));
            pending.extend(own.map(|it| (premise, premises.remove(it))));
        }
        let missing: Vec<Vec<String>> =
            premises.iter().map(|it| self.lines_of(it)).collect::<Option<_>>()?;
        edits.extend(section.adding(step, &missing));
        self.lines += 1;
        (self.lines <= MAX_LINES && !self.engine.is_exhausted()).then_some(edits)
    }

    fn is_about(&mut self, written: &Judgement, solved: &Judgement) -> bool {
        match (written, solved, written.parts().zip(solved.parts())) {
            (Judgement::Subtyping(a, b), Judgement::Subtyping(c, d), _) => {
                self.engine.same_type(a, c) && self.engine.same_type(b, d)
            }
            (.., Some((a, b))) => {
                self.engine.same_term(a.2, b.2, Annotations::Optional)
                    && self.engine.same_context(a.1, b.1)
            }
            (.., None) => false,
        }
    }

    fn lines_of(&mut self, proof: &Proof) -> Option<Vec<String>> {
        let mut lines = Vec::new();
        let mut pending = vec![(proof, 0)];
        while let Some((proof, depth)) = pending.pop() {
            self.lines += 1;
            let judgement = self.phrases.judgement(&proof.judgement);
            if self.lines > MAX_LINES || !self.engine.spend_many(judgement.len() as u64) {
                return None;
            }
            let rule = proof.rule.map(|it| {
                format!("    by {}", rule_name(it, &proof.judgement, self.section.setting.dialect))
            });
            lines.push(format!("{}{judgement}{}", "  ".repeat(depth), rule.unwrap_or_default()));
            pending.extend(proof.premises.iter().rev().map(|it| (it, depth + 1)));
        }
        Some(lines)
    }
}
