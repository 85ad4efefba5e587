//! The lines that start questions, and how far each question has got.

use super::Worksheet;
use crate::base::report::{Code, Diagnostic};
use crate::base::text::{counted, quoted};
use crate::rules::notation::is_blank;
use rustc_hash::FxHashSet;
use tfae_syntax::{Dialect, TextRange};

/// Each question has a copy of the names that stand before the first.
const MAX_QUESTIONS: usize = 500;
const MAX_POINTS: u32 = 100_000;
const FORM: &str = "a question starts with a line such as `question 1 (4 points): Give the type.`";

/// `question LABEL (N points, LANGUAGE): TEXT`
#[derive(Default)]
pub(super) struct Heading {
    pub(super) range: TextRange,
    pub(super) label: String,
    /// In hundredths.
    pub(super) points: u32,
    pub(super) dialect: Option<Dialect>,
    pub(super) text: String,
    /// Whether its line has an error.
    pub(super) is_faulty: bool,
}

/// A question of a worksheet, as a student sees it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    pub label: String,
    pub points: f64,
    /// If it names one of its own.
    pub language: Option<Dialect>,
    /// Its first line.
    pub range: TextRange,
    pub errors: usize,
    /// How many parts are still `???`.
    pub open: usize,
}

impl Question {
    /// Only the sheet can say whether it has also been answered.
    pub fn is_finished(&self) -> bool {
        self.errors + self.open == 0
    }

    /// Such as `1 error, 2 parts open`.
    pub fn summary(&self) -> String {
        match (self.errors, self.open) {
            (0, 0) => "no error, and nothing open".into(),
            (errors, 0) => counted(errors, "error"),
            (0, open) => format!("{} open", counted(open, "part")),
            (errors, open) => {
                format!("{}, {} open", counted(errors, "error"), counted(open, "part"))
            }
        }
    }
}

/// Whether a line that starts with `text` starts a question. A variable may be called `question` too.
pub(super) fn is_heading(text: &str) -> bool {
    let Some(rest) = text.strip_prefix("question").or(text.strip_prefix("Question")) else {
        return false;
    };
    let label = rest.trim_start_matches(|it| is_blank(it) && !matches!(it, '\n' | '\r'));
    label.len() < rest.len()
        && label.starts_with(char::is_alphanumeric)
        && !["in ", "notin ", "not in ", "is a "].iter().any(|it| label.starts_with(it))
}

pub(super) fn headings(
    text: &str,
    lines: &[TextRange],
    errors: &mut Vec<Diagnostic>,
) -> Vec<Heading> {
    if let Some(&line) = lines.get(MAX_QUESTIONS) {
        errors.push(Diagnostic::new(
            Code::FileTooLarge,
            line,
            format!("a sheet may have at most {MAX_QUESTIONS} questions; split it into several"),
        ));
    }
    let mut labels = FxHashSet::default();
    let read = |&range: &TextRange| {
        let mut heading = Heading { range, ..Heading::default() };
        let mut fault = heading.read(&text[range]["question".len()..]).err().map(String::from);
        if !labels.insert(heading.label.clone()) {
            fault = Some(format!("there is a question {} already", quoted(&heading.label)));
        }
        heading.is_faulty = fault.is_some();
        errors.extend(fault.map(|it| Diagnostic::new(Code::UnreadableLine, range, it)));
        heading
    };
    lines.iter().take(MAX_QUESTIONS).map(read).collect()
}

impl Heading {
    /// It has a label even if the rest of its `line` is at fault.
    fn read(&mut self, line: &str) -> Result<(), &'static str> {
        let line = line.trim_matches(is_blank);
        let (head, text) = line.split_once(':').unwrap_or((line, ""));
        let parts = head
            .trim_end()
            .strip_suffix(')')
            .and_then(|it| it.rsplit_once('('))
            .filter(|it| it.1.contains("point"));
        let label = parts.map_or_else(
            || head.split(is_blank).next().unwrap_or_default().trim_end_matches('.'),
            |it| it.0,
        );
        self.label = label.trim().into();
        self.text = text.trim().into();

        let details = parts.ok_or(FORM)?.1;
        let (points, language) =
            details.split_once(',').map_or((details, None), |it| (it.0, Some(it.1)));
        let number = points.trim().trim_end_matches('s').strip_suffix("point").ok_or(FORM)?;
        self.points = hundredths(number.trim())
            .ok_or("the points are a number with at most two decimals, such as 4 or 1.5")?;
        if let Some(name) = language {
            let unknown = "after the points may stand a course language or a sum, such as `stfae` or `ptfae+trfae`";
            let dialect = Dialect::named(&name.replace(is_blank, "")).ok_or(unknown)??;
            self.dialect = Some(dialect.on_paper().or(Err(unknown))?);
        }
        Ok(())
    }
}

fn hundredths(number: &str) -> Option<u32> {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    if whole.is_empty() || fraction.len() > 2 {
        return None;
    }
    format!("{whole}{fraction:0<2}").parse().ok().filter(|&it| it <= MAX_POINTS * 100)
}

impl Worksheet {
    pub(crate) fn questions(&self) -> Vec<Question> {
        let tainted =
            if self.sections.len() > 1 { self.uses_of_faulty_names() } else { Vec::new() };
        let question = |(heading, section): (&Heading, &super::Section)| {
            let own = self.diagnostics_in(section.range);
            let open = own.iter().filter(|it| it.code == Code::OpenStep).count();
            // What keeps it from being judged may stand before the first question.
            let is_held_up = own.is_empty()
                && (section.is_refused
                    || tainted.iter().any(|&it| section.range.contains_range(it)));
            Question {
                label: heading.label.clone(),
                points: f64::from(heading.points) / 100.0,
                language: heading.dialect,
                range: heading.range,
                errors: own.len() - open + usize::from(is_held_up),
                open,
            }
        };
        self.source.headings.iter().zip(&self.sections[1..]).map(question).collect()
    }
}
