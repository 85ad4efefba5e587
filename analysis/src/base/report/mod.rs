//! What a user is told, and the edits that are offered with it.

mod code;

pub use code::Code;

use tfae_syntax::TextRange;

/// The most diagnostics that one file shows.
pub(crate) const MAX_DIAGNOSTICS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub code: Code,
    pub range: TextRange,
    /// What is wrong, in one line.
    pub headline: String,
    /// What to do about it, in one line.
    pub help: Option<String>,
    /// The typing rule that fails.
    pub rule: Option<String>,
    pub related: Vec<(TextRange, String)>,
    /// The edits that mend it, where they are plain.
    pub(crate) fix: Option<Fix>,
    /// The known mistake that explains it, by what the student believes.
    pub(crate) mistake: Option<&'static str>,
    /// The index of the checker's error that it words.
    pub(crate) type_error: Option<usize>,
    /// The later errors of the same habit, which it stands for.
    pub(crate) repeats: Vec<Diagnostic>,
    /// Whether a test expects it, so that it is no fault.
    pub(crate) is_expected: bool,
    /// Whether more text at the end of the program could mend it.
    pub(crate) is_unfinished: bool,
    /// The form of a relative that it is about.
    pub(crate) foreign: Option<tfae_syntax::Form>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    pub(crate) title: String,
    /// In order, without overlap.
    pub(crate) edits: Vec<Edit>,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, range: TextRange, headline: impl Into<String>) -> Diagnostic {
        let headline = headline.into();
        Diagnostic {
            code,
            range,
            headline,
            help: None,
            rule: None,
            related: Vec::new(),
            fix: None,
            mistake: None,
            type_error: None,
            repeats: Vec::new(),
            foreign: None,
            is_expected: false,
            is_unfinished: false,
        }
    }

    /// Whether more typing at the end of the text could mend it.
    pub fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }

    pub fn severity(&self) -> Severity {
        if self.is_expected || self.code.id().starts_with('W') {
            Severity::Warning
        } else {
            Severity::Error
        }
    }

    /// Whether it is less than a warning: the error that a `testExc` is about, or unfinished text.
    pub fn is_hint(&self) -> bool {
        self.is_expected
    }

    /// The headline, with the rule that fails.
    pub fn title(&self) -> String {
        match &self.rule {
            Some(rule) => format!("{} (rule {rule})", self.headline),
            None => self.headline.clone(),
        }
    }

    /// The title and the help, with `separator` between.
    pub fn message(&self, separator: &str) -> String {
        match &self.help {
            Some(help) => format!("{}{separator}{help}", self.title()),
            None => self.title(),
        }
    }

    /// For a text that is a `part` of its file: a line, a block or a string.
    pub(crate) fn ending_with(self, part: &str) -> Diagnostic {
        let headline =
            self.headline.replace("the end of the file", &format!("the end of the {part}"));
        Diagnostic { headline, ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub(crate) fn related(
        mut self,
        range: impl Into<Option<TextRange>>,
        label: impl Into<String>,
    ) -> Diagnostic {
        self.related.extend(range.into().map(|range| (range, label.into())));
        self
    }

    pub(crate) fn fix(
        self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Diagnostic {
        self.fix_by(title, vec![Edit::new(range, text)])
    }

    pub(crate) fn fix_by(self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        let is_usable = !edits.is_empty() && Edit::are_in_order(&edits);
        Diagnostic { fix: is_usable.then(|| Fix { title: title.into(), edits }), ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub(crate) fn new(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    pub(crate) fn are_in_order(edits: &[Edit]) -> bool {
        edits.windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start())
    }

    /// `text` after `edits`, which are in order and do not overlap.
    pub fn apply(edits: &[Edit], text: &str) -> String {
        let mut edited = String::with_capacity(text.len());
        let mut done = 0;
        for edit in edits {
            edited += &text[done..edit.range.start().into()];
            edited += &edit.text;
            done = edit.range.end().into();
        }
        edited + &text[done..]
    }
}
