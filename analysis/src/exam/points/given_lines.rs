//! Whether a tree has all the lines that its question gives, each in its place.

use super::model::{is_condition, is_subtyping};
use crate::base::with_stack;
use crate::exam::compare::Comparison;
use crate::exam::matching::matching;
use crate::exam::template::Template;
use crate::terms::Judgement;
use crate::worksheet::Section;

pub(super) struct GivenLines<'a> {
    pub(super) comparison: Comparison<'a>,
    pub(super) blanks: &'a Template,
    /// It has the links between the steps, and `template` has their judgements.
    pub(super) key: &'a Section,
    pub(super) template: &'a Section,
    pub(super) written: &'a Section,
    /// Whether each blank for a side condition or for the name of a rule is filled too, where it is asked to be.
    pub(super) needs_all_blanks: bool,
}

impl GivenLines<'_> {
    fn is_in_blank(&self, index: usize) -> bool {
        self.blanks.worksheet.source.blank_around(self.key.steps[index].places.whole).is_some()
    }

    /// Whether the rules let a student leave it out.
    fn is_side_condition(&self, index: usize) -> bool {
        let step = &self.key.steps[index];
        let supports_typing = step
            .parent
            .is_some_and(|it| matches!(*self.key.steps[it].judgement, Judgement::Typing(..)));
        is_condition(&step.judgement) || is_subtyping(&step.judgement) && supports_typing
    }

    pub(super) fn are_kept(&mut self, asked: usize, written: usize) -> bool {
        let asked = self.key.written_out(asked);
        let model = &self.key.steps[asked];
        let step = &self.written.steps[self.written.written_out(written)];
        let asks_for_rule = self.needs_all_blanks
            && model.places.rule.is_some_and(|it| self.blanks.asks_for_rule(it));
        if asks_for_rule && (step.named.is_none() || step.named != step.verdict.rule)
            || !self.comparison.engine.spend()
            || !self.comparison.judgement(&self.template.steps[asked].judgement, &step.judgement)
        {
            return false;
        }
        // Any route may fill a blank, unless side conditions are all that it holds.
        let asks_for_conditions = self.needs_all_blanks
            && model.premises.iter().all(|&it| !self.is_in_blank(it) || self.is_side_condition(it));
        let mut candidates = Vec::new();
        for &premise in &model.premises {
            let is_hidden =
                self.is_in_blank(premise) && self.is_in_blank(self.key.written_out(premise));
            let kind = |it: &Judgement| std::mem::discriminant(it);
            let mut fitting = step.premises.clone();
            if !is_hidden {
                fitting.retain(|&it| with_stack(|| self.are_kept(premise, it)));
            } else if asks_for_conditions && self.is_side_condition(premise) {
                fitting.retain(|&it| {
                    kind(&self.written.steps[it].judgement)
                        == kind(&self.key.steps[premise].judgement)
                });
                let blank =
                    self.blanks.worksheet.source.blank_around(self.key.steps[premise].places.whole);
                if blank.is_some_and(|it| {
                    it.answer.start() < self.key.steps[premise].places.whole.start()
                }) {
                    continue;
                }
            } else {
                continue;
            }
            let has_blank =
                self.needs_all_blanks && self.blanks.has_blank(self.key.extent(premise));
            if !fitting.is_empty() || !self.is_side_condition(premise) || has_blank {
                candidates.push(fitting);
            }
        }
        matching(&candidates).iter().all(Option::is_some)
    }
}
