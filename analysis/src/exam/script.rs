//! A submission, read by the languages and rules of its sheet.
//!
//! Each of its questions is read as the sheet's with that label. Text that is left over may be read
//! again as another question, whose answer has not been found.

use super::Key;
use super::template::SheetPart;
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::worksheet::{Handed, Marking, Purpose, Section, Source, Worksheet};
use std::collections::BTreeMap;
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Node};
use tfae_syntax::{Lines, TextRange, TextSize};

/// The steps for marking a whole submission, and the least and the most for one question.
const STEPS: u64 = 24_000_000;
const LEAST_STEPS: u64 = 2_000_000;
const MOST_STEPS: u64 = 12_000_000;
/// A question may always take so many times the steps that its key took.
const TIMES_THE_KEY: u64 = 4;
const STEPS_PER_BYTE: u64 = 5;
/// How many bytes may be read again in all, and what each reading costs beside its bytes.
const BYTES_TO_REREAD: usize = 500_000;
const BYTES_PER_READING: usize = 200;

pub(super) struct Script<'k> {
    pub(super) key: &'k Key,
    pub(super) source: Arc<Source>,
    /// The first are the sections of the text, in order. The others are read again.
    pub(super) readings: Vec<SectionReading>,
    /// For each section of the key.
    pub(super) questions: Vec<Answered>,
    /// The start and the end of each piece of the text that has been accounted for.
    claimed: BTreeMap<TextSize, TextSize>,
    bytes_to_reread: usize,
}

pub(super) struct SectionReading {
    pub(super) section: Section,
    /// The section of the key that it is read as, unless it is not read at all.
    pub(super) question: Option<usize>,
}

/// What a submission has for one question.
pub(super) struct Answered {
    /// The reading of the section that has its label.
    pub(super) own: Option<usize>,
    /// For each part.
    pub(super) attempts: Vec<Option<PartAttempt>>,
    /// Whether an answer may have been missed, because looking for it took too long.
    pub(super) is_search_cut_short: bool,
}

#[derive(Clone, Copy)]
pub(super) struct PartAttempt {
    pub(super) reading: usize,
    /// Its place among the steps, the answers or the rules there, as the part is a tree, an answer or a rule.
    pub(super) index: usize,
    pub(super) range: TextRange,
    pub(super) likeness: Likeness,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Likeness {
    /// It has what the question gives.
    Same,
    /// It stands in the place of the answer, but what the question gives is changed or cannot be read.
    Changed,
    /// It is the handout's, with nothing filled in.
    Untouched,
}

impl<'k> Script<'k> {
    pub(super) fn new(key: &'k Key, lines: Arc<Lines>) -> Self {
        let source = Arc::new(Source::new(lines));
        let unanswered = |parts: &Vec<SheetPart>| Answered {
            own: None,
            attempts: vec![None; parts.len()],
            is_search_cut_short: false,
        };
        let mut script = Script {
            key,
            source: source.clone(),
            readings: Vec::new(),
            questions: key.template.parts.iter().map(unanswered).collect(),
            claimed: BTreeMap::new(),
            bytes_to_reread: BYTES_TO_REREAD,
        };
        for (place, node) in source.sections().enumerate() {
            let question = match place.checked_sub(1) {
                None => Some(0),
                Some(heading) => key.worksheet.source.section_of(&source.headings[heading].label),
            };
            let question = question.filter(|&it| script.questions[it].own.is_none());
            let section = match question {
                Some(question) if !script.is_by_hand(question) => {
                    script.read(place, question, None)
                }
                _ => script.unread(node, 0),
            };
            question.inspect(|&it| script.questions[it].own = Some(place));
            script.readings.push(SectionReading { section, question });
        }
        script
    }

    pub(super) fn is_by_hand(&self, question: usize) -> bool {
        question.checked_sub(1).is_some_and(|it| self.key.worksheet.source.headings[it].is_by_hand)
    }

    /// A student is told what would be right, whatever the sheet tells during the exam.
    fn unread(&self, node: Node, question: usize) -> Section {
        let key = &self.key.worksheet.sections[question];
        Section::unread(
            &self.source,
            node,
            key.book.clone(),
            Marking { is_quiet: false, ..key.marking },
        )
    }

    /// What holds the lines of the section at `place`.
    fn lines_of(source: &Source, place: usize) -> Option<Node<'_>> {
        let section = source.sections().nth(place)?;
        Some(section.node(Kind::Prose).unwrap_or(section))
    }

    fn read(&self, place: usize, question: usize, near: Option<TextSize>) -> Section {
        let node = Script::lines_of(&self.source, place).unwrap_or(self.source.tree.root());
        let handout = &self.key.handout.worksheet;
        let shared = self.readings.first().filter(|_| place > 0).map(|it| &it.section);
        let opening = (place == 0 && question > 0).then(|| &handout.sections[0]);
        let handed =
            Handed { source: &handout.source, section: &handout.sections[question], opening, near };
        self.unread(node, question).resolved(
            &self.source,
            node,
            shared,
            Purpose::Submission(handed),
        )
    }

    /// Reads the section at `place` as `question`, if the budget for that lasts. Returns the reading.
    pub(super) fn reread(
        &mut self,
        place: usize,
        question: usize,
        near: TextSize,
    ) -> Option<usize> {
        let shared_names = self.readings[0].section.glossary.len();
        let cost = usize::from(self.readings[place].section.range.len())
            + BYTES_PER_READING
            + shared_names;
        let Some(left) = self.bytes_to_reread.checked_sub(cost) else {
            self.questions[question].is_search_cut_short = true;
            return None;
        };
        self.bytes_to_reread = left;
        self.readings.push(SectionReading {
            section: self.read(place, question, Some(near)),
            question: Some(question),
        });
        Some(self.readings.len() - 1)
    }

    pub(super) fn places(&self) -> usize {
        self.source.headings.len() + 1
    }

    pub(super) fn claim(&mut self, range: TextRange) {
        let lines = self.source.line_around(range.start()).cover(range);
        self.claimed.insert(lines.start(), lines.end());
    }

    pub(super) fn is_claimed(&self, range: TextRange) -> bool {
        self.claimed.range(..range.end()).next_back().is_some_and(|(_, &end)| end > range.start())
    }

    /// The lines and rules of the section at `place` that answer nothing so far. Definitions are not among them.
    pub(super) fn loose_lines(&self, place: usize) -> impl Iterator<Item = TextRange> {
        let items = Script::lines_of(&self.source, place).into_iter().flat_map(Node::nodes);
        let lines = items.filter(|it| {
            matches!(it.kind(), Kind::Step | Kind::Answer | Kind::Counterexample | Kind::Rule)
        });
        lines.map(Node::range).filter(|&it| !self.is_claimed(it) && !self.source.is_hole(it))
    }

    /// What one piece of work on `question` may take.
    pub(super) fn budget(&self, question: usize) -> Budget<'static> {
        let share =
            (STEPS / (self.questions.len() as u64 - 1).max(1)).clamp(LEAST_STEPS, MOST_STEPS);
        Budget {
            steps: share.max(TIMES_THE_KEY * self.key.worksheet.sections[question].cost),
            ..Budget::FULL
        }
    }

    /// Marks the readings that have an attempt. Their other answers take nothing of the budget.
    pub(super) fn mark(&mut self) {
        let attempts = Vec::from_iter(self.attempts());
        let mut left = Vec::from_iter((0..self.questions.len()).map(|it| self.budget(it).steps));
        for (index, SectionReading { section, question }) in self.readings.iter_mut().enumerate() {
            let own = Vec::from_iter(attempts.iter().filter(|it| it.reading == index));
            let Some(question) = question.filter(|_| !own.is_empty()) else { continue };
            for answer in section
                .answers
                .iter_mut()
                .filter(|answer| !own.iter().any(|it| it.range == answer.range))
            {
                answer.assertion = None;
            }
            let handout = &self.key.handout.worksheet;
            let handed = Handed {
                source: &handout.source,
                section: &handout.sections[question],
                opening: None,
                near: None,
            };
            let steps = left[question] + STEPS_PER_BYTE * u64::from(u32::from(section.range.len()));
            section.mark(Budget { steps, ..Budget::FULL }, Purpose::Submission(handed));
            left[question] = left[question].saturating_sub(section.cost);
        }
    }

    fn attempts(&self) -> impl Iterator<Item = PartAttempt> {
        self.questions.iter().flat_map(|it| &it.attempts).flatten().copied()
    }

    /// An attempt has the errors of the question that it answers, wherever it stands.
    pub(super) fn into_worksheet(mut self) -> Worksheet {
        let places = self.places();
        let mut moved: Vec<Diagnostic> = Vec::new();
        for attempt in Vec::from_iter(self.attempts().filter(|it| it.reading >= places)) {
            let is_own = |it: &Diagnostic| attempt.range.contains_inclusive(it.range.start());
            moved.extend(
                self.readings[attempt.reading]
                    .section
                    .diagnostics
                    .iter()
                    .filter(|it| is_own(it))
                    .cloned(),
            );
            let place = self
                .source
                .headings
                .partition_point(|it| it.range.start() <= attempt.range.start());
            self.readings[place]
                .section
                .diagnostics
                .retain(|it| !is_own(it) && it.code != Code::ContextName);
        }
        let sections = self.readings.into_iter().take(places).map(|it| it.section).collect();
        let mut worksheet = Worksheet::of_sections(self.source, sections);
        worksheet.report(moved);
        worksheet
    }
}
