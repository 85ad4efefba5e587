//! Finds the lines that answer each part, by what the question gives. One answer serves one part.
//!
//! The surest signs are tried first, for all the questions. Nothing here looks at what is right.

use super::compare::Comparison;
use super::matching::matching;
use super::script::{Likeness, PartAttempt, Script};
use super::template::{SheetItem, SheetPart, main_roots};
use crate::base::Budget;
use crate::terms::{Judgement, Rule};
use crate::trees::render::Notation;
use crate::worksheet::kernel::Assertion;
use crate::worksheet::{Answer, Section};
use tfae_syntax::TextRange;
use tfae_syntax::worksheet::Tree;

/// The steps for comparing the lines of one reading with the parts of its question.
const STEPS: u64 = 200_000;
const STEPS_PER_BYTE: u64 = 20;
/// How many lines without `answer:` are tried as answers, in one reading.
const UNLABELLED: usize = 200;
/// A shorter line, such as a word, is not taken for a counterexample.
const SIGNS_OF_A_PROGRAM: usize = 3;

pub(super) fn find_attempts(script: &mut Script) {
    let questions = 0..script.questions.len();
    let own_readings =
        Vec::from_iter(questions.clone().filter_map(|it| Some((it, script.questions[it].own?))));
    for &(question, reading) in own_readings.iter().filter(|it| it.0 > 0) {
        let mut finder = AttemptFinder { script, question, reading };
        finder.by_what_is_given();
        finder.without_labels();
        finder.bare_answers();
    }
    for question in questions.skip(1) {
        for place in 0..script.places() {
            if !script.is_incomplete(question) || script.questions[question].own == Some(place) {
                continue;
            }
            let Some(near) = script.loose_lines(place).next() else { continue };
            let Some(reading) = script.reread(place, question, near.start()) else { continue };
            let mut finder = AttemptFinder { script, question, reading };
            finder.by_what_is_given();
            finder.without_labels();
        }
    }
    for reading in 0..script.readings.len() {
        let Some(question) = script.readings[reading].question.filter(|&it| it > 0) else {
            continue;
        };
        let is_own = reading < script.places();
        let mut finder = AttemptFinder { script, question, reading };
        finder.miscopied_trees();
        if is_own {
            finder.by_place();
        }
    }
}

impl Script<'_> {
    /// The parts of `question` that have no real attempt yet.
    fn unanswered(&self, question: usize) -> Vec<(usize, SheetPart)> {
        let attempts = &self.questions[question].attempts;
        let parts = self.key.template.parts[question].iter().copied().enumerate();
        parts
            .filter(|it| attempts[it.0].is_none_or(|it| it.likeness == Likeness::Untouched))
            .collect()
    }

    fn is_incomplete(&self, question: usize) -> bool {
        !self.unanswered(question).is_empty()
    }
}

/// A tree, an answer or a rule of a submission.
#[derive(Clone, Copy)]
struct Candidate {
    item: SheetItem,
    range: TextRange,
    is_untouched: bool,
}

struct AttemptFinder<'s, 'k> {
    script: &'s mut Script<'k>,
    question: usize,
    reading: usize,
}

impl<'k> AttemptFinder<'_, 'k> {
    fn section(&self) -> &Section {
        &self.script.readings[self.reading].section
    }

    fn template(&self) -> &'k Section {
        &self.script.key.template.worksheet.sections[self.question]
    }

    fn comparison(&self) -> Comparison<'_> {
        let steps = STEPS
            + STEPS_PER_BYTE
                * u64::from(u32::from(self.section().range.len() + self.template().range.len()));
        let steps = steps + self.script.key.worksheet.sections[self.question].cost;
        Comparison::new(
            self.section().engine(Budget { steps, ..Budget::FULL }),
            &self.template().glossary.contexts,
        )
    }

    /// Those that answer nothing so far, in the order of the text.
    fn candidates(&self) -> Vec<Candidate> {
        let section = self.section();
        let trees =
            main_roots(section).into_iter().map(|it| (SheetItem::Tree(it), section.extent(it)));
        let answers = section
            .answers
            .iter()
            .enumerate()
            .map(|(index, it)| (SheetItem::Answer(index), it.range));
        let rules =
            section.rules.iter().enumerate().map(|(index, it)| (SheetItem::Rule(index), it.range));
        let free = trees.chain(answers).chain(rules).filter(|it| !self.script.is_claimed(it.1));
        let mut all = Vec::from_iter(free.map(|(item, range)| Candidate {
            item,
            range,
            is_untouched: self.is_untouched(item, range),
        }));
        all.sort_by_key(|it| it.range.start());
        all
    }

    fn is_untouched(&self, item: SheetItem, range: TextRange) -> bool {
        let source = &self.script.source;
        let steps = &self.section().steps;
        let is_stub = matches!(item, SheetItem::Tree(root) if steps[root].premises.iter().all(|&it| source.is_hole(steps[it].places.whole)) && source.has_hole(steps[root].places.whole));
        is_stub || source.has_hole(range) && self.script.key.handout.has(source, range)
    }

    fn take(&mut self, part: usize, candidate: Candidate, likeness: Likeness) {
        let (SheetItem::Tree(index)
        | SheetItem::Answer(index)
        | SheetItem::HiddenAnswer(index)
        | SheetItem::Rule(index)) = candidate.item;
        self.script.claim(candidate.range);
        self.script.questions[self.question].attempts[part] =
            Some(PartAttempt { reading: self.reading, index, range: candidate.range, likeness });
    }

    fn fits(&self, comparison: &mut Comparison, asked: SheetItem, written: SheetItem) -> bool {
        let template = self.template();
        let section = self.section();
        comparison.is_vague = false;
        match (asked, written) {
            (SheetItem::Tree(asked), SheetItem::Tree(written)) => comparison
                .judgement(&template.steps[asked].judgement, &section.steps[written].judgement),
            (SheetItem::Answer(asked), SheetItem::Answer(written)) => {
                let both = template.answers[asked]
                    .assertion
                    .as_ref()
                    .zip(section.answers[written].assertion.as_ref());
                both.is_some_and(|(asked, written)| comparison.question(asked, written).is_some())
            }
            (SheetItem::Rule(asked), SheetItem::Rule(written)) => {
                Rule::named(&template.text()[template.rules[asked].name])
                    == Rule::named(&section.text()[section.rules[written].name])
            }
            _ => false,
        }
    }

    /// For each of `parts`, the place of its own among `candidates`.
    fn matched(
        &mut self,
        parts: &[(usize, SheetPart)],
        candidates: &[Candidate],
    ) -> Vec<Option<usize>> {
        let mut comparison = self.comparison();
        let mut fitting = Vec::new();
        for (_, part) in parts {
            let mut own = Vec::new();
            for (at, candidate) in candidates.iter().enumerate() {
                if comparison.engine.spend()
                    && self.fits(&mut comparison, part.item, candidate.item)
                    && !comparison.engine.is_exhausted()
                {
                    own.push((
                        comparison.is_vague,
                        self.is_only_a_heading(
                            &mut comparison,
                            candidate.item,
                            &candidates[at + 1..],
                        ),
                        at,
                    ));
                }
            }
            own.sort_unstable();
            fitting.push(Vec::from_iter(own.into_iter().take(parts.len()).map(|it| it.2)));
        }
        let is_cut_short = comparison.engine.is_exhausted();
        self.script.questions[self.question].is_search_cut_short |= is_cut_short;
        matching(&fitting)
    }

    /// Whether `item` is a lone line that the next tree starts with again.
    fn is_only_a_heading(
        &self,
        comparison: &mut Comparison,
        item: SheetItem,
        later: &[Candidate],
    ) -> bool {
        let steps = &self.section().steps;
        let (SheetItem::Tree(line), Some(SheetItem::Tree(next))) =
            (item, later.first().map(|it| it.item))
        else {
            return false;
        };
        let is_lone =
            steps[line].premises.iter().all(|&it| matches!(*steps[it].judgement, Judgement::Open));
        is_lone
            && !steps[next].premises.is_empty()
            && comparison.engine.same_judgement(&steps[line].judgement, &steps[next].judgement)
    }

    fn by_what_is_given(&mut self) {
        let (untouched, real): (Vec<Candidate>, Vec<Candidate>) =
            self.candidates().into_iter().partition(|it| it.is_untouched);
        let parts = self.script.unanswered(self.question);
        let chosen = self.matched(&parts, &real);
        for (&(part, _), candidate) in parts.iter().zip(chosen) {
            candidate.inspect(|&it| self.take(part, real[it], Likeness::Same));
        }
        if self.reading >= self.script.places() {
            return;
        }
        let parts = self.script.unanswered(self.question);
        let chosen = self.matched(&parts, &untouched);
        for (&(part, _), candidate) in parts.iter().zip(chosen) {
            candidate.inspect(|&it| self.take(part, untouched[it], Likeness::Untouched));
        }
        // What the question gives to be read answers nothing else, and is no stray text.
        let handout = &self.script.key.handout;
        let copies = real.iter().filter(|it| {
            !self.script.is_claimed(it.range) && handout.has(&self.script.source, it.range)
        });
        let given = Vec::from_iter(
            copies.filter(|it| self.is_given(it.item)).chain(&untouched).map(|it| it.range),
        );
        given.into_iter().for_each(|it| self.script.claim(it));
    }

    /// Whether the question has `written` as a tree, an answer or a rule without a blank.
    fn is_given(&self, written: SheetItem) -> bool {
        let key = &self.script.key.worksheet.sections[self.question];
        let trees = main_roots(key).into_iter().map(SheetItem::Tree);
        let mut all = trees
            .chain((0..key.answers.len()).map(SheetItem::Answer))
            .chain((0..key.rules.len()).map(SheetItem::Rule));
        let mut comparison = self.comparison();
        all.any(|it| self.fits(&mut comparison, it, written))
    }

    /// Takes `assertion`, which `range` is meant to say, if it answers one of `parts`.
    fn adopt(
        &mut self,
        parts: &[(usize, SheetPart)],
        range: TextRange,
        assertion: Assertion,
    ) -> bool {
        let mut comparison = self.comparison();
        let asked = |part: &SheetPart| match part.item {
            SheetItem::Answer(index) => self.template().answers[index].assertion.as_ref(),
            SheetItem::Tree(_) | SheetItem::HiddenAnswer(_) | SheetItem::Rule(_) => None,
        };
        let mut is_for = |part: &SheetPart| {
            asked(part).is_some_and(|it| {
                comparison.question(it, &assertion).is_some() && !comparison.is_vague
            })
        };
        let Some(&(part, _)) = parts.iter().find(|it| is_for(&it.1)) else { return false };
        let section = &mut self.script.readings[self.reading].section;
        section.diagnostics.retain(|it| !range.contains_inclusive(it.range.start()));
        if let Some(step) = section
            .step_at(range.start())
            .map(|it| &mut section.steps[it])
            .filter(|it| it.premises.is_empty())
        {
            step.judgement = Judgement::Open.into();
        }
        section.answers.push(Answer::meant(range, assertion));
        let item = SheetItem::Answer(section.answers.len() - 1);
        self.take(part, Candidate { item, range, is_untouched: false }, Likeness::Same);
        true
    }

    /// A line that lacks its `answer:` or `counterexample:`.
    fn without_labels(&mut self) {
        let section = self.section();
        let mut lines = Vec::from_iter(section.roots().chain(section.prose.iter().copied()));
        lines.retain(|&it| !self.script.is_claimed(it) && !self.script.source.has_hole(it));
        lines.sort_by_key(|it| it.start());
        let source = self.script.source.clone();
        for line in lines.into_iter().take(UNLABELLED) {
            let mut parts = self.script.unanswered(self.question);
            parts.retain(|it| matches!(it.1.item, SheetItem::Answer(_)));
            let signs = source.signs_in(line);
            let may_be_program =
                signs.len() >= SIGNS_OF_A_PROGRAM && self.reading < self.script.places();
            let read = |is_counterexample| {
                self.section().read_answer(source.text(), signs, is_counterexample)
            };
            if !parts.is_empty()
                && let Some(assertion) =
                    read(false).or_else(|| may_be_program.then(|| read(true))?)
            {
                self.adopt(&parts, line, assertion);
            }
        }
    }

    /// `answer: num` fills the only blank of the part in its place.
    fn bare_answers(&mut self) {
        let is_bare = |it: &&Answer| {
            it.assertion.is_none()
                && !self.script.is_claimed(it.range)
                && !self.script.source.has_hole(it.range)
        };
        let bare = Vec::from_iter(
            self.section()
                .answers
                .iter()
                .filter(is_bare)
                .take(UNLABELLED)
                .map(|it| (it.range, it.places.whole)),
        );
        let is_one_each = bare.len() == self.script.unanswered(self.question).len();
        let in_order = self.script.unanswered(self.question);
        for (number, (range, body)) in bare.into_iter().enumerate() {
            let part = if is_one_each { Some(in_order[number]) } else { self.part_in_place(range) };
            let Some((part, SheetItem::Answer(index))) = part.map(|it| (it, it.1.item)) else {
                continue;
            };
            let filling = self.script.source.code(body);
            for filling in [filling.clone(), format!("({filling})")] {
                if self
                    .filled_with(index, &filling)
                    .is_some_and(|it| self.adopt(&[part], range, it))
                {
                    let section = &mut self.script.readings[self.reading].section;
                    section.has_named_terms = true;
                    section.setting.notation = Notation::Paper;
                    break;
                }
            }
        }
    }

    /// The first part without a line of its own after those that are answered above `range`, or else the open one just above.
    fn part_in_place(&self, range: TextRange) -> Option<(usize, SheetPart)> {
        let attempts = &self.script.questions[self.question].attempts;
        let above =
            attempts.iter().rposition(|it| it.is_some_and(|it| it.range.start() < range.start()));
        let unanswered = self.script.unanswered(self.question);
        let next = unanswered.iter().find(|it| attempts[it.0].is_none() && above < Some(it.0));
        next.or(unanswered.iter().find(|it| Some(it.0) == above)).copied()
    }

    /// The key's answer at `index`, with `filling` in its only blank.
    fn filled_with(&self, index: usize, filling: &str) -> Option<Assertion> {
        let key = &self.script.key.worksheet;
        let answer = &key.sections[self.question].answers[index];
        let [blank] = key.source.blanks_in(answer.range) else { return None };
        let body = answer.places.whole;
        let before =
            key.source.code(TextRange::new(body.start(), blank.answer.start().max(body.start())));
        let after = key.source.code(TextRange::new(blank.answer.end().min(body.end()), body.end()));
        let line = format!("{before} {filling} {after}");
        let tree = Tree::new(&line);
        self.section().read_answer(
            &line,
            tree.signs_in(tree.root().range()),
            answer.is_counterexample,
        )
    }

    fn miscopied_trees(&mut self) {
        for (part, SheetPart { item, .. }) in self.script.unanswered(self.question) {
            let SheetItem::Tree(asked) = item else { continue };
            let mut comparison = self.comparison();
            let steps = &self.section().steps;
            let is_miscopy = |it: &Candidate| {
                let SheetItem::Tree(root) = it.item else { return false };
                !it.is_untouched
                    && !steps[root].premises.is_empty()
                    && comparison
                        .is_miscopy(&self.template().steps[asked].judgement, &steps[root].judgement)
            };
            if let Some(candidate) = self.candidates().into_iter().find(is_miscopy) {
                self.take(part, candidate, Likeness::Changed);
            }
        }
    }

    /// What is left in the question's own section is taken in order: answers, and trees whose root cannot be read.
    fn by_place(&mut self) {
        let mut candidates = self.candidates();
        for (part, SheetPart { item, .. }) in self.script.unanswered(self.question) {
            let steps = &self.section().steps;
            let is_of_its_kind = |it: &Candidate| match (item, it.item) {
                (SheetItem::Tree(_), SheetItem::Tree(root)) => {
                    matches!(*steps[root].judgement, Judgement::Open)
                        && !steps[root].premises.is_empty()
                }
                (SheetItem::Answer(_), SheetItem::Answer(_)) => !self.is_second_try(it.item),
                _ => false,
            };
            if let Some(at) =
                candidates.iter().position(|it| !it.is_untouched && is_of_its_kind(it))
            {
                self.take(part, candidates.remove(at), Likeness::Changed);
            }
        }
    }

    fn is_second_try(&self, written: SheetItem) -> bool {
        let mut comparison = self.comparison();
        self.script.key.template.parts[self.question]
            .iter()
            .any(|it| self.fits(&mut comparison, it.item, written))
    }
}
