//! Help on request: apply a step's rule, fill in one `???`, or finish a subtree.

use super::read::OPEN;
use super::{Step, Worksheet, rules};
use crate::eval::Budget;
use crate::judgement::{Judgement, Outcome};
use crate::render::{Notation, Phrases, worksheet_lines};
use crate::report::{Code, Edit, Fix};
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange, TextSize, line_ending};

pub(crate) fn help(sheet: &Worksheet, selection: TextRange, _: Budget) -> Vec<Fix> {
    let Some(index) = sheet.step_at(selection.start()) else { return Vec::new() };
    // On a premise that is all `???`, it is the step below that can be helped.
    let is_open = matches!(sheet.steps[index].judgement, Judgement::Open);
    let owner = sheet.steps[index].parent.filter(|_| is_open).unwrap_or(index);
    let offered =
        [sheet.apply_rule(owner), sheet.fill_in(index, selection.start()), sheet.finish(owner)];
    offered.into_iter().flatten().collect()
}

impl Worksheet {
    /// A line break, and the indentation of a line `deeper` levels above `step`.
    fn new_line(&self, step: &Step, deeper: usize) -> String {
        let own = |step: &Step| self.setting.lines.indentation(step.places.whole.start());
        let margin = match step.premises.first().filter(|_| deeper > 0) {
            Some(&premise) => own(&self.steps[premise]).into(),
            None => own(step).to_owned() + &"  ".repeat(deeper),
        };
        line_ending(self.text()).to_owned() + &margin
    }

    /// The edit that puts `definitions` above the tree that `index` is in.
    fn defining(&self, index: usize, definitions: &[String]) -> Option<Edit> {
        let root = self.steps[..=index]
            .iter()
            .rfind(|step| step.parent.is_none())
            .filter(|_| !definitions.is_empty())?;
        let text: String =
            definitions.iter().map(|it| it.clone() + &self.new_line(root, 0)).collect();
        Some(Edit::new(TextRange::empty(root.places.whole.start()), text))
    }

    fn missing_premises(&self, step: &Step) -> Vec<Judgement> {
        let mut missing: Vec<Judgement> =
            step.verdict.asked.iter().filter(|it| it.1.is_none()).map(|it| it.0.clone()).collect();
        // `def` asks for its rest first, to learn the function's type.
        if step.verdict.rule == Some(crate::judgement::Rule::Rec) {
            missing.reverse();
        }
        missing
    }

    fn apply_rule(&self, index: usize) -> Option<Fix> {
        let (step, mut phrases) = (&self.steps[index], Phrases::new(&self.setting));
        let mut lines: Vec<String> =
            self.missing_premises(step).iter().map(|it| phrases.judgement(it)).collect();
        let rule = rules::name(
            step.verdict.rule.filter(|_| !lines.is_empty())?,
            &step.judgement,
            self.setting.dialect,
        );
        lines.extend(step.verdict.asks_more.then(|| OPEN.into()));
        let is_hole = |premise: &&Step| &self.code[premise.places.whole] == OPEN;
        let holes: Vec<&Step> =
            step.premises.iter().map(|&it| &self.steps[it]).filter(is_hole).collect();
        let separator = self.new_line(step, 1);
        // Each `???` takes one premise, and the last all that are left.
        let mut edits = Vec::from_iter(self.defining(index, &phrases.definitions()));
        for (place, hole) in holes.iter().enumerate().take(lines.len()) {
            let own =
                if place + 1 == holes.len() { &lines[place..] } else { &lines[place..=place] };
            edits.push(Edit::new(hole.places.whole, own.join(&separator)));
        }
        if holes.is_empty() {
            let end =
                TextRange::empty(self.line_end_at(self.steps[step.end - 1].places.whole.start()));
            edits.push(Edit::new(
                end,
                lines.iter().map(|line| separator.clone() + line).collect::<String>(),
            ));
        }
        Some(Fix { title: format!("Apply {rule}"), edits })
    }

    /// `judgement` with the result that it should have, if that can be worked out.
    fn answered(&self, judgement: &Judgement) -> Option<Judgement> {
        let (tree, _) = self
            .solve(judgement, self.setting.notation, Budget::LIVE)
            .filter(|it| it.0[0].holds)?;
        Some(match (judgement.clone(), &tree[0].judgement) {
            (Judgement::Typing(context, term, _), Judgement::Typing(.., ty)) => {
                Judgement::Typing(context, term, ty.clone())
            }
            (_, solved) => solved.clone(),
        })
    }

    /// Fills the `???` nearest to `offset` on the line of the step at `index`.
    fn fill_in(&self, index: usize, offset: TextSize) -> Option<Fix> {
        let (step, mut phrases) = (&self.steps[index], Phrases::new(&self.setting));
        let places =
            [step.places.whole, step.places.context, step.places.result].into_iter().enumerate();
        let open = places.filter(|&(at, range)| {
            self.code[range].contains(OPEN)
                && (at == 0) == matches!(step.judgement, Judgement::Open)
        });
        let (part, range) =
            open.min_by_key(|(_, range)| u32::from(range.start()).abs_diff(offset.into()))?;
        let parent = step.parent.map(|parent| &self.steps[parent]);
        let text = match part {
            0 => {
                let wanted = self.missing_premises(parent?).into_iter().next()?;
                phrases.judgement(&self.answered(&wanted).unwrap_or(wanted))
            }
            1 => {
                let parent = parent?;
                let (wanted, _) = parent
                    .verdict
                    .asked
                    .iter()
                    .find(|it| it.1.is_some_and(|it| parent.premises[it] == index))?;
                phrases.context(wanted.context()?)
            }
            _ => match self.answered(&step.judgement)? {
                Judgement::Typing(.., ty) => phrases.ty(&ty),
                Judgement::Evaluation(.., Outcome::Value(value)) => phrases.value(&value),
                _ => return None,
            },
        };
        (text != self.code[range]).then_some(())?;
        let edits = self
            .defining(index, &phrases.definitions())
            .into_iter()
            .chain([Edit::new(range, text)])
            .collect();
        Some(Fix { title: "Fill in this `???`".into(), edits })
    }

    /// Replaces all that stands on the step at `index` by a whole derivation. Comments stay.
    fn finish(&self, index: usize) -> Option<Fix> {
        let step = &self.steps[index];
        let extent = step.places.whole.cover(self.steps[step.end - 1].places.line());
        self.diagnostics.iter().find(|it| extent.contains_range(it.range))?;
        let (tree, setting) = self
            .solve(&step.judgement, self.setting.notation, Budget::LIVE)
            .filter(|it| it.0[0].holds)?;
        // Only paper notation is written from the terms alone, which may come from several texts.
        let notation = if matches!(step.judgement, Judgement::Evaluation(..)) {
            Notation::Paper
        } else {
            setting.notation
        };
        let (definitions, steps) =
            worksheet_lines(&tree, &crate::render::Setting { notation, ..setting })?;
        let separator = self.new_line(step, 0);
        let comments = tfae_syntax::Lexer::new(&self.text()[extent], self.setting.dialect)
            .filter(|it| it.kind.is_comment());
        let kept = self
            .names
            .iter()
            .filter(|it| it.1 && extent.contains_range(it.0))
            .map(|it| it.0.cover_offset(self.line_end_at(it.0.start())));
        let above = comments
            .map(|it| self.text()[it.range + extent.start()].to_owned())
            .chain(kept.map(|it| self.code[it].trim_end().to_owned()));
        let text = Vec::from_iter(above.chain(steps)).join(&separator);
        let edits: Vec<Edit> = self
            .defining(index, &definitions)
            .into_iter()
            .chain([Edit::new(extent, text)])
            .collect();
        let wrong = |sheet: &Worksheet| {
            sheet.diagnostics.iter().filter(|it| it.code != Code::OpenStep).count()
        };
        let finished = Worksheet::new(
            Arc::new(Lines::new(Edit::apply(&edits, self.text()))),
            Some(self.setting.dialect),
        );
        (wrong(&finished) <= wrong(self))
            .then(|| Fix { title: "Finish this subtree".into(), edits })
    }

    /// The end of the line, after any comment.
    fn line_end_at(&self, offset: TextSize) -> TextSize {
        self.setting.lines.line_range(self.setting.lines.line_of(offset)).end()
    }
}
