//! The lines that start questions, and how far each question has got.

use super::{Section, Worksheet};
use crate::base::report::{Code, Diagnostic};
use crate::base::text::{counted, quoted};
use rustc_hash::FxHashSet;
use tfae_syntax::worksheet::{Tree, is_by_hand};
use tfae_syntax::{Dialect, TextRange};

/// Each question has a copy of the names that stand before the first.
const MAX_QUESTIONS: usize = 500;
const MAX_POINTS: u32 = 100_000;
const FORM: &str = "a question starts with a line such as `question 1 (4 points): Give the type.`";

/// `question LABEL (N points, LANGUAGE): TEXT`
#[derive(Default)]
pub(crate) struct Heading {
    pub(crate) range: TextRange,
    pub(crate) label: String,
    /// In hundredths.
    pub(crate) points: u32,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) text: String,
    pub(crate) is_all_or_nothing: bool,
    /// Whether its answer is prose, for a person to mark.
    pub(crate) is_by_hand: bool,
    /// Whether its line has an error.
    pub(crate) is_faulty: bool,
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

pub(super) fn headings(text: &str, tree: &Tree, errors: &mut Vec<Diagnostic>) -> Vec<Heading> {
    let first_signs =
        tree.root().nodes().skip(1).filter_map(|it| tree.signs_in(it.range()).first());
    let lines = Vec::from_iter(first_signs.map(|it| it.range));
    if let Some(&line) = lines.get(MAX_QUESTIONS) {
        let reason =
            format!("a sheet may have at most {MAX_QUESTIONS} questions; split it into several");
        errors.push(Diagnostic::new(Code::FileTooLarge, line, reason));
    }
    let mut labels = FxHashSet::default();
    let read = |&range: &TextRange| {
        let mut heading =
            Heading { range, is_by_hand: is_by_hand(&text[range]), ..Heading::default() };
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

fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

impl Heading {
    /// It has a label even if the rest of its `line` is at fault.
    fn read(&mut self, line: &str) -> Result<(), &'static str> {
        let line = line.split("//!").next().unwrap_or(line).trim_matches(is_space);
        let (head, text) = line.split_once(':').unwrap_or((line, ""));
        let bracketed = head.trim_end().trim_end_matches('.').strip_suffix(')');
        let parts =
            bracketed.and_then(|it| it.rsplit_once('(')).filter(|it| it.1.contains("point"));
        let first_word = || head.split(is_space).next().unwrap_or_default().trim_end_matches('.');
        self.label = parts.map_or_else(first_word, |it| it.0).trim().into();
        self.text = text.trim().into();

        let mut items = parts.ok_or(FORM)?.1.split(',').map(str::trim);
        let number = items.next().and_then(|it| it.trim_end_matches('s').strip_suffix("point"));
        self.points = hundredths(number.ok_or(FORM)?.trim())
            .ok_or("the points are a number with at most two decimals, such as 4 or 1.5")?;
        items.try_for_each(|item| self.read_item(item))
    }

    fn read_item(&mut self, item: &str) -> Result<(), &'static str> {
        const UNKNOWN: &str = "after the points may stand `all or nothing`, `by hand`, and a course language or a sum, such as `stfae` or `ptfae+trfae`";
        if item.eq_ignore_ascii_case("all or nothing") {
            self.is_all_or_nothing = true;
        } else if !item.eq_ignore_ascii_case("by hand") {
            let dialect = Dialect::named(&item.replace(is_space, "")).ok_or(UNKNOWN)??;
            if self.dialect.replace(dialect.on_paper().or(Err(UNKNOWN))?).is_some() {
                return Err("a question has one language; write a sum as `ptfae+trfae`");
            }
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
        let question = |(heading, section): (&Heading, &Section)| {
            let own = self.errors_in(section.range);
            let open = own.clone().filter(|it| it.code == Code::OpenStep).count();
            let errors = own.count() - open;
            // What keeps it from being right may stand before the first question.
            let is_held_up =
                errors + open == 0 && (section.is_refused || section.first_unproved().is_some());
            Question {
                label: heading.label.clone(),
                points: f64::from(heading.points) / 100.0,
                language: heading.dialect,
                range: heading.range,
                errors: errors + usize::from(is_held_up),
                open,
            }
        };
        self.source.headings.iter().zip(&self.sections[1..]).map(question).collect()
    }
}
