//! Help on request: apply a step's rule, fill in one `???`, finish a subtree, or copy a rule to change it.

use crate::base::Budget;
use crate::base::report::{Code, Edit, Fix};
use crate::base::text::OPEN;
use crate::terms::Judgement;
use crate::trees::render::Phrases;
use crate::worksheet::{Section, Worksheet, WrittenStep, extent, rule_name};
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange, TextSize, line_ending};

/// The solver's steps for one action. That is enough for the largest tree that is worth writing.
const STEPS: u64 = 1_000_000;

impl Worksheet {
    /// `check` reads and marks a text as this one was.
    pub(crate) fn help(
        &self,
        selection: TextRange,
        budget: Budget,
        check: impl Fn(Arc<Lines>) -> Worksheet,
    ) -> Vec<Fix> {
        let budget = Budget { steps: STEPS, ..budget };
        let mut offered = self.section_at(selection.start()).help(selection.start(), budget);
        offered.extend(self.change_blank(selection));
        offered.extend(self.respell(selection));
        offered.retain(|fix| self.is_safe(&fix.edits, &check) && !budget.is_cancelled());
        offered
    }

    /// Makes `selection` a blank, or gives the answer of the blank that it is in.
    fn change_blank(&self, selection: TextRange) -> Option<Fix> {
        if let [blank] = self.source.blanks_in(selection) {
            let edits = blank.marks().map(|mark| Edit::new(mark, "")).into();
            return Some(Fix { title: "Remove this blank, and keep its answer".into(), edits });
        }
        let answer =
            extent(self.source.signs_in(selection)).filter(|&it| selection.contains_range(it))?;
        let marks = [(answer.start(), "«"), (answer.end(), "»")];
        let edits = marks.map(|(at, mark)| Edit::new(TextRange::empty(at), mark)).into();
        let can_be_blank = !self.source.has_hole(answer)
            && self.errors_in(self.section_at(answer.start()).range).next().is_none();
        can_be_blank.then(|| Fix { title: "Make this a blank, for students to fill".into(), edits })
    }

    /// Puts the lines of `selection` as the course spells them.
    fn respell(&self, selection: TextRange) -> Option<Fix> {
        let lines = self
            .source
            .line_around(selection.start())
            .cover(self.source.line_around(selection.end()));
        let all = self.sections.iter().flat_map(|it| &it.respellings);
        let mut edits = Vec::from_iter(all.filter(|it| lines.contains_range(it.range)).cloned());
        edits.sort_by_key(|it| (it.range.start(), it.range.end()));
        (!edits.is_empty()).then(|| Fix { title: "Write this as the course does".into(), edits })
    }

    /// Whether nothing that `edits` write is marked wrong.
    fn is_safe(&self, edits: &[Edit], check: impl Fn(Arc<Lines>) -> Worksheet) -> bool {
        let wrong = |worksheet: &Worksheet| {
            worksheet.errors().filter(|it| it.code != Code::OpenStep).count()
        };
        // What is too long to write is cut with `…`, which would be read as open.
        let is_cut = edits.iter().any(|it| it.text.contains('…') && !it.text.contains('─'));
        Edit::are_in_order(edits) && !is_cut && {
            let lines = Arc::new(Lines::new(Edit::apply(edits, self.text())));
            wrong(&check(lines)) <= wrong(self)
        }
    }
}

impl Section {
    fn help(&self, offset: TextSize, budget: Budget) -> Vec<Fix> {
        let Some(index) = self.step_at(offset).filter(|_| !self.marking.is_quiet) else {
            return Vec::new();
        };
        // On a premise that is all `???`, it is the step below that can be helped.
        let is_open = matches!(*self.steps[index].judgement, Judgement::Open);
        let owner = self.steps[index].parent.filter(|_| is_open).unwrap_or(index);
        let offered = [
            self.apply_rule(owner, budget),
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

    /// Whether `range` has a `???`, in any spelling.
    pub(super) fn is_open(&self, range: TextRange) -> bool {
        self.holes.iter().any(|&it| range.contains_range(it))
    }

    /// The edits that give `step` these `premises`, each of which may be several lines.
    /// Each `???` takes one of them, and the last takes all that are left.
    pub(super) fn adding(&self, step: &WrittenStep, premises: &[Vec<String>]) -> Vec<Edit> {
        let holes = Vec::from_iter(
            step.premises
                .iter()
                .map(|&it| self.steps[it].places.whole)
                .filter(|it| self.holes.contains(it)),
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
        holes.iter().enumerate().map(|(place, &hole)| Edit::new(hole, own(place))).collect()
    }

    fn apply_rule(&self, index: usize, budget: Budget) -> Option<Fix> {
        let step = &self.steps[index];
        let mut phrases = Phrases::new(&self.setting);
        let mut engine = self.engine(budget);
        let open_premise = |wanted: &Judgement| {
            let verdict = engine.judge(wanted, None, &[]);
            let needs_premises = verdict.asks_more || !verdict.asked.is_empty();
            [phrases.judgement(wanted)]
                .into_iter()
                .chain(needs_premises.then(|| format!("  {OPEN}")))
                .collect()
        };
        let mut lines: Vec<Vec<String>> = step.missing_premises().map(open_premise).collect();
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
        let open = [places.context, places.result].into_iter().filter(|&range| self.is_open(range));
        let range = open.min_by_key(|range| u32::from(range.start()).abs_diff(offset.into()))?;
        let text = if self.holes.contains(&places.whole) {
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
        (text != self.text()[range]).then(|| {
            self.action("Fill in this `???`".into(), index, phrases, vec![Edit::new(range, text)])
        })
    }

    /// Writes the step's rule above its tree, for the student to change.
    fn copy_rule(&self, index: usize) -> Option<Fix> {
        let step = &self.steps[index];
        let schema = self
            .book
            .named(step.judgement.parts().map(|it| it.0), step.verdict.rule?)
            .next()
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
