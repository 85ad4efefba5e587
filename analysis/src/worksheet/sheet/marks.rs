//! The marks for the questions of one submission.

use super::compare::Comparison;
use super::template::{NOT_A_PART, Template};
use super::trees::Subtree;
use crate::base::Budget;
use crate::base::report::Code;
use crate::worksheet::answers::Answer;
use crate::worksheet::{STEPS, Section, Worksheet, WrittenStep};
use tfae_syntax::{TextRange, TextSize};

/// The most that a tree with a fault can get.
const MOST_FOR_A_FAULTY_TREE: f64 = 0.9;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuestionMark {
    pub label: String,
    /// Both have at most two decimals.
    pub points: f64,
    pub earned: f64,
    /// Why points were lost. They quote nothing of the submission.
    pub notes: Vec<String>,
}

/// A tree, an `answer:` line or a `counterexample:` line.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) range: TextRange,
    kind: PartKind<'a>,
}

#[derive(Clone, Copy)]
enum PartKind<'a> {
    Tree(Subtree<'a>),
    Answer(&'a Answer),
}

pub(super) fn parts(section: &Section) -> Vec<Part<'_>> {
    let roots = (0..section.steps.len()).filter(|&it| section.steps[it].parent.is_none());
    let trees = roots.map(|root| Part {
        range: section.extent(root),
        kind: PartKind::Tree(Subtree { steps: &section.steps, root }),
    });
    let answers =
        section.answers.iter().map(|it| Part { range: it.range, kind: PartKind::Answer(it) });
    let mut all = Vec::from_iter(trees.chain(answers));
    all.sort_by_key(|it| it.range.start());
    all
}

/// Why a part is not right.
#[derive(Clone, Copy, PartialEq)]
enum Loss {
    Missing,
    Open,
    Error,
    Changed,
    NoType,
    NotKnown,
}

impl Loss {
    fn words(self) -> &'static str {
        match self {
            Loss::Missing => "is missing",
            Loss::Open => "is still open",
            Loss::Error => "has an error",
            Loss::Changed => "is not what the question gives, with its blanks filled",
            Loss::NoType => "has a program without a type",
            Loss::NotKnown => "is too large to be marked",
        }
    }
}

pub(super) struct Examiner<'a> {
    key: &'a Worksheet,
    template: &'a Template,
    submission: &'a Worksheet,
    /// Where the submission has an error or something open, if only by way of a name. They are in order.
    faults: Vec<(TextSize, Loss)>,
    budget: Budget<'a>,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(
        key: &'a Worksheet,
        template: &'a Template,
        submission: &'a Worksheet,
        budget: Budget<'a>,
    ) -> Self {
        let errors = submission
            .diagnostics
            .iter()
            .filter(|&it| Some(it) != submission.source.lookalikes.as_ref());
        let mut faults = Vec::from_iter(errors.map(|it| {
            (it.range.start(), if it.code == Code::OpenStep { Loss::Open } else { Loss::Error })
        }));
        faults.extend(
            submission.uses_of_faulty_names().into_iter().map(|it| (it.start(), Loss::Open)),
        );
        faults.sort_by_key(|it| it.0);
        Examiner {
            key,
            template,
            submission,
            faults,
            budget: Budget { steps: STEPS / 4, ..budget },
        }
    }

    pub(super) fn marks(&self) -> Vec<QuestionMark> {
        (1..self.key.sections.len()).map(|index| self.question(index)).collect()
    }

    fn question(&self, index: usize) -> QuestionMark {
        let heading = &self.key.source.headings[index - 1];
        let (share, notes) = match self.submission.source.section_of(&heading.label) {
            Some(own) => self.share(index, &self.submission.sections[own]),
            None if self.submission.sections[0].is_refused => {
                (0.0, vec!["the file is too long to be marked".into()])
            }
            None => (0.0, vec!["the question is missing".into()]),
        };
        // Rounding never makes full marks of less.
        let most = heading.points.saturating_sub((!notes.is_empty()).into());
        let earned = (f64::from(heading.points) * share).round().min(most.into());
        QuestionMark {
            label: heading.label.clone(),
            points: f64::from(heading.points) / 100.0,
            earned: earned / 100.0,
            notes,
        }
    }

    /// The share of its points that the question at `index` earns, and the notes on it.
    fn share(&self, index: usize, section: &'a Section) -> (f64, Vec<String>) {
        let mut pairs = self.pairs(index, section);
        // A part without a blank is only there to be read.
        if pairs.iter().any(|it| self.template.has_blank(it.0.range)) {
            pairs.retain(|it| self.template.has_blank(it.0.range));
        }
        let mut sum = 0.0;
        let mut notes = Vec::new();
        for (number, &(asked, written)) in pairs.iter().enumerate() {
            let Err(loss) = self.judge(index, section, asked, written) else {
                sum += 1.0;
                continue;
            };
            let mut note =
                if pairs.len() == 1 { "the answer".into() } else { format!("part {}", number + 1) };
            if let Some(written) = written {
                note += &format!(
                    " (line {})",
                    self.submission.lines().line_of(written.range.start()) + 1
                );
            }
            note += &format!(" {}", loss.words());
            if let Some((right, all)) = written
                .and_then(|it| self.steps_right(index, section, asked, it))
                .filter(|it| it.0 > 0)
            {
                sum += (right as f64 / all as f64).min(MOST_FOR_A_FAULTY_TREE);
                note += &format!(", with {right} of {all} steps right");
            }
            notes.push(note);
        }
        (sum / pairs.len().max(1) as f64, notes)
    }

    fn comparison(&self, asked: &'a Section, written: &'a Section) -> Comparison<'a> {
        Comparison::new(
            written.engine(self.budget),
            [&asked.definitions, &written.definitions],
            &self.template.wildcards,
        )
    }

    /// Each part of the template with the student's, in order. If the student has more or fewer, a
    /// part takes the next that asks the same. So of several tries only the first counts.
    fn pairs(&self, index: usize, section: &'a Section) -> Vec<(Part<'a>, Option<Part<'a>>)> {
        let template = &self.template.worksheet.sections[index];
        let asked = parts(template);
        let written = parts(section);
        if asked.len() == written.len() {
            return asked.into_iter().zip(written.into_iter().map(Some)).collect();
        }
        let mut comparison = self.comparison(template, section);
        let mut rest = &written[..];
        let pair = |asked: Part<'a>| {
            let found = rest.iter().position(|it| {
                comparison.engine.spend() && has_same_root(&mut comparison, asked, *it)
            });
            let written = found.map(|it| rest[it]);
            rest = &rest[found.map_or(0, |it| it + 1)..];
            (asked, written)
        };
        asked.into_iter().map(pair).collect()
    }

    /// The worst fault in the lines of `range`.
    fn fault_in(&self, section: &Section, range: TextRange) -> Option<Loss> {
        let lines = self.submission.lines();
        let [first, last] =
            [range.start(), range.end()].map(|it| lines.line_range(lines.line_of(it)));
        let rest = &self.faults[self.faults.partition_point(|it| it.0 < first.start())..];
        let own = &rest[..rest.partition_point(|it| it.0 <= last.end())];
        let is_unmarked = section.unmarked_from.is_some_and(|it| it <= range.end());
        is_unmarked.then_some(Loss::NotKnown).or(own
            .iter()
            .find(|it| it.1 == Loss::Error)
            .or(own.first())
            .map(|it| it.1))
    }

    fn judge(
        &self,
        index: usize,
        section: &'a Section,
        asked: Part,
        written: Option<Part>,
    ) -> Result<(), Loss> {
        let written = written.ok_or(Loss::Missing)?;
        self.fault_in(section, written.range).map_or(Ok(()), Err)?;
        let mut comparison = self.comparison(&self.template.worksheet.sections[index], section);
        let loss = match (asked.kind, written.kind) {
            (PartKind::Tree(_), PartKind::Tree(tree)) if !tree.all().iter().all(is_decided) => {
                Some(Loss::Error)
            }
            (PartKind::Tree(asked), PartKind::Tree(tree)) => {
                (!comparison.tree(asked, tree, self.template)).then_some(Loss::Changed)
            }
            (PartKind::Answer(_), PartKind::Answer(_)) if section.unmarked_from.is_some() => {
                Some(Loss::NotKnown)
            }
            (PartKind::Answer(asked), PartKind::Answer(answer))
                if comparison.claim(&asked.claim, &answer.claim) =>
            {
                comparison.lacks_type(section, &asked.claim, &answer.claim).then_some(Loss::NoType)
            }
            _ => Some(Loss::Changed),
        };
        if comparison.engine.is_exhausted() {
            Err(Loss::NotKnown)
        } else {
            loss.map_or(Ok(()), Err)
        }
    }

    /// For a tree with the question's root: how many of the key's steps with a blank it has right, and of how many.
    fn steps_right(
        &self,
        index: usize,
        section: &'a Section,
        asked: Part,
        written: Part,
    ) -> Option<(usize, usize)> {
        let (PartKind::Tree(tree), key) = (written.kind, &self.key.sections[index]) else {
            return None;
        };
        let PartKind::Tree(of_key) =
            parts(key).into_iter().find(|it| it.range.intersect(asked.range).is_some())?.kind
        else {
            return None;
        };
        let mut roots = self.comparison(&self.template.worksheet.sections[index], section);
        if !has_same_root(&mut roots, asked, written) || roots.engine.is_exhausted() {
            return None;
        }
        let is_right = |it: &&WrittenStep| self.fault_in(section, it.places.line()).is_none();
        let mut comparison = self.comparison(key, section);
        let counts = comparison.steps_right(
            of_key,
            tree.all().iter().filter(is_right).collect(),
            self.template,
        );
        (!comparison.engine.is_exhausted()).then_some(counts)
    }

    /// Why the section at `index` of the key itself would lose points.
    pub(super) fn faults_of_key(&self, index: usize) -> Vec<(TextRange, &'static str)> {
        let section = &self.key.sections[index];
        let fault = |(asked, written): (Part, Option<Part>)| {
            let problem = match self.judge(index, section, asked, written).err()? {
                Loss::NoType => "a program with blanks must have a type, and this one has none",
                Loss::NotKnown => "this part is too large to be marked",
                Loss::Missing | Loss::Changed => NOT_A_PART,
                // That is reported where a name is defined.
                Loss::Open | Loss::Error => return None,
            };
            let mut blanks = self.key.source.blanks_in(asked.range).iter().map(|it| it.range);
            Some((
                blanks
                    .next()
                    .map_or(asked.range, |first| first.cover(blanks.next_back().unwrap_or(first))),
                problem,
            ))
        };
        self.pairs(index, section).into_iter().filter_map(fault).collect()
    }
}

fn is_decided(step: &WrittenStep) -> bool {
    step.verdict.flaw.is_none() && !step.verdict.asks_more
}

/// Whether `written` is an attempt at `asked`, be it right or wrong.
fn has_same_root(comparison: &mut Comparison, asked: Part, written: Part) -> bool {
    match (asked.kind, written.kind) {
        (PartKind::Tree(asked), PartKind::Tree(written)) => {
            comparison.judgement(&asked.step().judgement, &written.step().judgement)
        }
        (PartKind::Answer(asked), PartKind::Answer(written)) => {
            comparison.claim(&asked.claim, &written.claim)
        }
        _ => false,
    }
}
