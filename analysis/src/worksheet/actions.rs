//! Help on request: apply a step's rule, fill in one `???`, finish a subtree, or copy a rule to change it.

use super::{Section, Worksheet, WrittenStep, rule_name};
use crate::base::Budget;
use crate::base::report::{Code, Edit, Fix};
use crate::rules::notation::OPEN;
use crate::terms::Judgement;
use crate::trees::render::Phrases;
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange, TextSize, line_ending};

/// The solver's steps for one action. That is enough for the largest tree that is worth writing.
const STEPS: u64 = 1_000_000;

impl Worksheet {
    pub(crate) fn help(&self, selection: TextRange, budget: Budget) -> Vec<Fix> {
        let budget = Budget { steps: STEPS, ..budget };
        let mut offered = self.section_at(selection.start()).help(selection.start(), budget);
        offered.extend(self.change_blank(selection));
        offered.retain(|fix| self.is_safe(&fix.edits, budget));
        offered
    }

    /// Makes `selection` a blank, or gives the answer of the blank that it is in.
    fn change_blank(&self, selection: TextRange) -> Option<Fix> {
        if let [blank] = self.source.blanks_in(selection) {
            let edits = blank.marks().map(|mark| Edit::new(mark, "")).into();
            return Some(Fix { title: "Remove this blank, and keep its answer".into(), edits });
        }
        let selected =
            self.source.code.get(usize::from(selection.start())..selection.end().into())?;
        let start = selection.end() - TextSize::of(selected.trim_start());
        let answer = selected.trim();
        let marks = [(start, "«"), (start + TextSize::of(answer), "»")];
        let edits = marks.map(|(at, mark)| Edit::new(TextRange::empty(at), mark)).into();
        let can_be_blank = !answer.is_empty()
            && !answer.contains(OPEN)
            && self.diagnostics_in(self.section_at(start).range).is_empty();
        can_be_blank.then(|| Fix { title: "Make this a blank, for students to fill".into(), edits })
    }

    /// Whether nothing that `edits` write is marked wrong.
    fn is_safe(&self, edits: &[Edit], budget: Budget) -> bool {
        let wrong = |worksheet: &Worksheet| {
            worksheet.diagnostics.iter().filter(|it| it.code != Code::OpenStep).count()
        };
        // What is too long to write is cut with `…`, which would be read as open.
        let is_cut = edits.iter().any(|it| it.text.contains('…') && !it.text.contains('─'));
        Edit::are_in_order(edits) && !is_cut && {
            let lines = Arc::new(Lines::new(Edit::apply(edits, self.text())));
            wrong(&Worksheet::new(lines, Some(self.dialect()), self.source.marking, budget))
                <= wrong(self)
                && !budget.is_cancelled()
        }
    }
}

impl Section {
    fn help(&self, offset: TextSize, budget: Budget) -> Vec<Fix> {
        let Some(index) = self.step_at(offset).filter(|_| !self.marking.is_quiet) else {
            return Vec::new();
        };
        // On a premise that is all `???`, it is the step below that can be helped.
        let is_open = matches!(self.steps[index].judgement, Judgement::Open);
        let owner = self.steps[index].parent.filter(|_| is_open).unwrap_or(index);
        let offered = [
            self.apply_rule(owner),
            self.fill_in(index, offset, budget),
            self.finish(owner, budget),
            self.copy_rule(owner),
        ];
        offered.into_iter().flatten().collect()
    }

    /// A line break, and the indentation of a line `deeper` levels above `step`.
    fn new_line(&self, step: &WrittenStep, deeper: usize) -> String {
        let own = |step: &WrittenStep| self.setting.lines.indentation(step.places.whole.start());
        let margin = match step.premises.first().filter(|_| deeper > 0) {
            Some(&premise) => own(&self.steps[premise]).into(),
            None => own(step).to_owned() + &"  ".repeat(deeper),
        };
        line_ending(self.text()).to_owned() + &margin
    }

    fn root_of(&self, index: usize) -> &WrittenStep {
        self.steps[..=index]
            .iter()
            .rfind(|step| step.parent.is_none())
            .unwrap_or(&self.steps[index])
    }

    /// The action with `edits`, and with the names that `phrases` made up above the tree that `index` is in.
    pub(super) fn action(
        &self,
        title: String,
        index: usize,
        phrases: Phrases,
        mut edits: Vec<Edit>,
    ) -> Fix {
        let root = self.root_of(index);
        let text: String =
            phrases.definitions().iter().map(|it| it.clone() + &self.new_line(root, 0)).collect();
        if !text.is_empty() {
            edits.insert(0, Edit::new(TextRange::empty(root.places.whole.start()), text));
        }
        // Of two insertions at one place, the earlier is for the deeper step.
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        Fix { title, edits }
    }

    /// The edit of `range`, which may end in the first dots of a `. . .`.
    pub(super) fn replacing(&self, range: TextRange, text: String) -> Edit {
        let last = usize::from(range.end()).saturating_sub(OPEN.len());
        let more = if self.text().get(last..).is_some_and(|it| it.starts_with(". . .")) {
            " ."
        } else {
            ""
        };
        Edit::new(range.cover_offset(range.end() + TextSize::of(more)), text)
    }

    /// The edits that give `step` these `premises`, each of which may be several lines.
    /// Each `???` takes one of them, and the last takes all that are left.
    pub(super) fn adding(&self, step: &WrittenStep, premises: &[Vec<String>]) -> Vec<Edit> {
        let holes = Vec::from_iter(
            step.premises
                .iter()
                .map(|&it| self.steps[it].places.whole)
                .filter(|&it| &self.code[it] == OPEN),
        );
        let separator = self.new_line(step, 1);
        if holes.is_empty() && !premises.is_empty() {
            let lines = &self.setting.lines;
            let end = lines
                .line_range(lines.line_of(self.steps[step.end - 1].places.whole.start()))
                .end();
            return vec![Edit::new(
                TextRange::empty(end),
                separator.clone() + &premises.concat().join(&separator),
            )];
        }
        let own = |place: usize| {
            let end = if place + 1 == holes.len() { premises.len() } else { place + 1 };
            premises.get(place..end).unwrap_or_default().concat().join(&separator)
        };
        holes.iter().enumerate().map(|(place, &hole)| self.replacing(hole, own(place))).collect()
    }

    fn apply_rule(&self, index: usize) -> Option<Fix> {
        let step = &self.steps[index];
        let mut phrases = Phrases::new(&self.setting);
        let mut lines =
            Vec::from_iter(step.missing_premises().map(|it| vec![phrases.judgement(it)]));
        let rule = rule_name(
            step.verdict.rule.filter(|_| !lines.is_empty())?,
            &step.judgement,
            self.setting.dialect,
        );
        lines.extend(step.verdict.asks_more.then(|| vec![OPEN.into()]));
        Some(self.action(format!("Apply {rule}"), index, phrases, self.adding(step, &lines)))
    }

    /// `judgement` with the result that it should have, if that can be worked out.
    fn answered(&self, judgement: &Judgement, budget: Budget) -> Option<Judgement> {
        let (relation, context, term, _) = judgement.parts()?;
        let result = self.proof(judgement, budget)?.judgement.parts()?.3;
        Some(relation.judgement(context.clone(), term.clone(), &result))
    }

    /// Fills the `???` nearest to `offset` on the line of the step at `index`.
    fn fill_in(&self, index: usize, offset: TextSize, budget: Budget) -> Option<Fix> {
        let step = &self.steps[index];
        let mut phrases = Phrases::new(&self.setting);
        let places = step.places;
        let parent = step.parent.map(|parent| &self.steps[parent]);
        let open = [places.context, places.result]
            .into_iter()
            .filter(|&range| self.code[range].contains(OPEN));
        let range = open.min_by_key(|range| u32::from(range.start()).abs_diff(offset.into()))?;
        let text = if &self.code[places.whole] == OPEN {
            let wanted = parent?.missing_premises().next()?;
            phrases.judgement(self.answered(wanted, budget).as_ref().unwrap_or(wanted))
        } else if range == places.context {
            let is_own = |premise: Option<usize>| {
                premise.zip(parent).is_some_and(|(it, parent)| parent.premises[it] == index)
            };
            phrases.context(parent?.verdict.asked.iter().find(|it| is_own(it.1))?.0.context()?)
        } else {
            phrases.result(&self.answered(&step.judgement, budget)?)?
        };
        (text != self.code[range]).then(|| {
            self.action(
                "Fill in this `???`".into(),
                index,
                phrases,
                vec![self.replacing(range, text)],
            )
        })
    }

    /// Writes the step's rule above its tree, for the student to change.
    fn copy_rule(&self, index: usize) -> Option<Fix> {
        let step = &self.steps[index];
        let schema = self
            .schema_of(step, step.verdict.rule?)
            .filter(|it| self.book.why_fixed(it).is_none() && !self.book.is_changed(it))?;
        let lines = &self.setting.lines;
        let end = line_ending(self.text());
        let start =
            lines.line_range(lines.line_of(self.root_of(index).places.whole.start())).start();
        let text = format!("{end}{}{end}{end}", Vec::from_iter(schema.text.lines()).join(end));
        Some(Fix {
            title: format!("Copy {} into this file, to change it", schema.name()),
            edits: vec![Edit::new(TextRange::empty(start), text)],
        })
    }
}

impl WrittenStep {
    pub(super) fn missing_premises(&self) -> impl Iterator<Item = &Judgement> {
        self.verdict.asked.iter().filter(|it| it.1.is_none()).map(|it| &it.0)
    }
}
