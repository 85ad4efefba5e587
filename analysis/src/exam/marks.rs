//! The mark for one question of a submission, with the reasons for it.

use super::class::groups;
use super::paper::as_handed_out;
use super::points::{self, Credit, Loss};
use super::script::{Likeness, PartAttempt, Script};
use super::template::{SheetItem, SheetPart, steps_above};
use crate::base::report::{Diagnostic, Severity};
use crate::base::text::{HOVER, shorten};
use crate::worksheet::MAX_LINES;
use crate::worksheet::Source;
use tfae_syntax::TextRange;

/// The most lessons for one question, and the most characters of the work that is shown.
const LESSONS: usize = 20;
const WORK: usize = 10_000;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuestionMark {
    pub label: String,
    /// Both have at most two decimals.
    pub points: f64,
    pub earned: f64,
    /// Why points were lost. They quote nothing of the submission.
    pub notes: Vec<String>,
    /// Why a teacher should look at it. Then `earned` is what could be shown so far.
    pub review: Option<String>,
    /// Each mistake that cost points, in the order of the parts.
    pub lessons: Vec<Lesson>,
    /// What the student wrote for it, wherever that stands.
    pub work: String,
    /// The name of those who have the same answer, or the same first mistake. It depends on no other submission.
    pub group: String,
    /// The teacher's, if there is one.
    pub comment: Option<String>,
}

/// A mistake, with what would be right.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lesson {
    /// The first line is 1.
    pub line: Option<u32>,
    /// What the student has there, if the mistake is in one place.
    pub written: Option<String>,
    pub text: String,
    /// If it is a known mistake: what the student seems to believe. It follows "It would be right if".
    pub mistake: Option<&'static str>,
}

/// `question` is the place of its section in the key.
pub(super) fn of_question(script: &Script, question: usize) -> QuestionMark {
    let mark = ungrouped(script, question);
    QuestionMark { group: groups::name_of(&mark), ..mark }
}

fn ungrouped(script: &Script, question: usize) -> QuestionMark {
    let heading = &script.key.worksheet.source.headings[question - 1];
    let mut mark = QuestionMark {
        label: heading.label.clone(),
        points: f64::from(heading.points) / 100.0,
        earned: 0.0,
        notes: Vec::new(),
        review: None,
        lessons: Vec::new(),
        work: work(script, question),
        group: String::new(),
        comment: None,
    };
    if script.source.is_too_long {
        mark.notes.push(format!(
            "the file is too long to be marked; it may have at most {MAX_LINES} lines"
        ));
        mark.review = mark.notes.first().cloned();
        return mark;
    } else if heading.is_by_hand {
        mark.review = Some("it is marked by hand".into());
        return mark;
    }
    let parts = &script.key.template.parts[question];
    let answered = &script.questions[question];
    let credits = points::of_parts(script, question);
    for (number, ((part, attempt), credit)) in
        parts.iter().zip(&answered.attempts).zip(&credits).enumerate()
    {
        mark.review = mark.review.or_else(|| review(script, question, credit).map(String::from));
        let Some(loss) = credit.loss else { continue };
        let name =
            if parts.len() == 1 { "the answer".into() } else { format!("part {}", number + 1) };
        let line = attempt.map(|it| format!(" (line {})", line_of(script, it.range)));
        mark.notes.push(format!(
            "{name}{} {}{}",
            line.unwrap_or_default(),
            loss.words(),
            credit.detail
        ));
        if let Some(attempt) = attempt.filter(|it| it.likeness != Likeness::Untouched) {
            mark.lessons.extend(lessons(script, part, attempt, loss));
        }
        mark.lessons.extend(credit.lesson.iter().map(|text| Lesson {
            line: attempt.map(|it| line_of(script, it.range)),
            written: None,
            text: text.clone(),
            mistake: None,
        }));
    }
    mark.lessons.truncate(LESSONS);
    if answered.own.is_none() && credits.iter().all(|it| it.loss == Some(Loss::Missing)) {
        mark.notes = vec!["the question is missing".into()];
    }
    let mut share = credits.iter().map(|it| it.share).sum::<f64>() / parts.len().max(1) as f64;
    if heading.is_all_or_nothing && !mark.notes.is_empty() && share > 0.0 {
        mark.notes.push("this question is all or nothing".into());
        share = 0.0;
    }
    // Rounding never makes full marks of less.
    let most = heading.points.saturating_sub((!mark.notes.is_empty()).into());
    mark.earned = (f64::from(heading.points) * share).round().min(most.into()) / 100.0;
    mark
}

fn line_of(script: &Script, range: TextRange) -> u32 {
    script.source.lines.line_of(range.start()) + 1
}

fn review(script: &Script, question: usize, credit: &Credit) -> Option<&'static str> {
    if credit.review.is_some() || !credit.lacks_work {
        credit.review
    } else if script.questions[question].is_search_cut_short {
        Some("the file is too large to look for the answer everywhere")
    } else {
        has_stray_text(script, question)
            .then_some("there is text where the answer, or a part of it, is missing")
    }
}

/// Whether the student has written something under `question` that answers nothing.
/// If its heading is lost, that may be anywhere, and then only what looks like an answer counts.
fn has_stray_text(script: &Script, question: usize) -> bool {
    let source = &script.source;
    let handout = &script.key.handout;
    let is_new = |line: &TextRange| !handout.has(source, *line);
    let Some(place) = script.questions[question].own else {
        let section = |place: usize| &script.readings[place].section;
        let is_note = |place, line: TextRange| {
            section(place).prose.binary_search_by_key(&line.start(), |it| it.start()).is_ok()
        };
        return (0..script.places())
            .any(|place| script.loose_lines(place).filter(is_new).any(|it| !is_note(place, it)));
    };
    let comments = source.comments_in(script.readings[place].section.range);
    script.loose_lines(place).any(|it| is_new(&it))
        || comments.into_iter().any(|it| !handout.has_comment(&source.text()[it]))
}

/// The question's own text, and then the attempts that stand elsewhere.
fn work(script: &Script, question: usize) -> String {
    let source = &script.source;
    let answered = &script.questions[question];
    let own = answered.own.map(|it| {
        TextRange::new(
            source.headings[it - 1].range.end(),
            script.readings[it].section.range.end().max(source.headings[it - 1].range.end()),
        )
    });
    let elsewhere =
        answered.attempts.iter().flatten().filter(|it| Some(it.reading) != answered.own);
    let pieces = own
        .into_iter()
        .chain(elsewhere.map(|it| source.line_around(it.range.start()).cover(it.range)));
    let texts = pieces.map(|it| source.text()[it].trim_end().trim_start_matches(['\r', '\n']));
    shorten(&Vec::from_iter(texts.filter(|it| !it.is_empty())).join("\n"), WORK)
}

fn lessons(script: &Script, part: &SheetPart, attempt: PartAttempt, loss: Loss) -> Vec<Lesson> {
    let source = &script.source;
    let section = &script.readings[attempt.reading].section;
    let quoted =
        |range: TextRange| Some(shorten(&source.code(range), HOVER)).filter(|it| !it.is_empty());
    let mut lessons = Vec::new();
    if loss == Loss::Changed {
        let first_line = |range: TextRange, it: &Source| {
            it.line_around(range.start()).intersect(range).unwrap_or(range)
        };
        let key = &script.key.worksheet.source;
        let is_tree = matches!(part.item, SheetItem::Tree(_));
        let [asked, written] = if is_tree {
            [first_line(part.range, key), first_line(attempt.range, source)]
        } else {
            [part.range, attempt.range]
        };
        let text = format!("the question gives `{}`", shorten(&as_handed_out(key, asked), HOVER));
        lessons.push(Lesson {
            line: Some(line_of(script, written)),
            written: quoted(written),
            text,
            mistake: None,
        });
    }
    let mut lines = vec![attempt.range];
    if let SheetItem::Tree(_) = part.item {
        let roots = steps_above(section, attempt.index)
            .into_iter()
            .filter(|&it| section.steps[it].parent.is_none());
        lines.extend(roots.map(|it| section.extent(it)).take(LESSONS));
    }

    let is_own = |it: &&Diagnostic| {
        lines.iter().any(|line| line.contains_inclusive(it.range.start()))
            || section.definition_at(it.range.start()).is_some()
    };
    let mut errors = Vec::from_iter(
        section.diagnostics.iter().filter(|it| it.severity() == Severity::Error).filter(is_own),
    );
    errors.sort_by_key(|it| it.range.start());
    let lesson = |it: &Diagnostic| Lesson {
        line: Some(line_of(script, it.range)),
        written: quoted(it.range),
        text: sentences(it),
        mistake: it.mistake,
    };
    lessons.extend(errors.into_iter().take(LESSONS).map(lesson));
    lessons
}

fn sentences(error: &Diagnostic) -> String {
    match &error.help {
        Some(help) if error.mistake.is_some() => format!("{} Here {help}.", error.headline),
        _ => error.message("; "),
    }
}
