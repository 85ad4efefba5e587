//! Faults and errors, put into words.

mod code;
mod mismatch;
mod names;
mod patterns;
mod problem;
mod syntax;
mod typing;

pub use code::Code;
pub(crate) use problem::{Repeated, Situation, TypeError, TypeErrorKind};

use crate::check::Rule;
use crate::hir::ExprId;
use crate::item_view::ItemView;
use crate::model::DefId;
use crate::text::{HINT, HOVER, shorten};
use crate::types::{Printer, Ty};
use crate::{Analysis, MAX_FILE_SIZE};
use rustc_hash::FxHashSet;
use tfae_syntax::{SyntaxErrorKind, TextRange};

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
    /// Text to put in place of a range, where one edit mends it.
    pub(crate) fix: Option<Fix>,
    /// The index of the checker's type_error that it words.
    pub(crate) type_error: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    pub(crate) title: String,
    pub(crate) range: TextRange,
    pub(crate) text: String,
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
            type_error: None,
        }
    }

    pub fn severity(&self) -> Severity {
        if self.code.id().starts_with('W') { Severity::Warning } else { Severity::Error }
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

    pub(crate) fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    fn related(
        mut self,
        range: impl Into<Option<TextRange>>,
        label: impl Into<String>,
    ) -> Diagnostic {
        self.related.extend(range.into().map(|range| (range, label.into())));
        self
    }

    fn fix(
        self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic { fix: Some(Fix { title: title.into(), range, text: text.into() }), ..self }
    }
}

impl Analysis {
    /// Errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| {
            if self.is_too_large {
                let headline = format!(
                    "this file is larger than {} MiB, and is not checked",
                    MAX_FILE_SIZE >> 20
                );
                return vec![Diagnostic::new(Code::FileTooLarge, TextRange::default(), headline)];
            }
            let (mut all, mut foreign) = (Vec::new(), Vec::new());
            for item in self.parse.items() {
                for error in item.errors() {
                    if let SyntaxErrorKind::Foreign { extent, .. } = error.fault {
                        foreign.push((extent + item.range().start(), all.len()));
                    }
                    all.push(syntax::word(self, item.range().start(), error));
                }
            }
            let (mut wording, mut suggested) = (Wording::new(self), FxHashSet::default());
            for (index, type_error) in self.model.errors.iter().enumerate() {
                // A name that an unknown one is likely a slip for has been used, in spirit.
                if let TypeErrorKind::Unused(def) = type_error.kind
                    && suggested.contains(self.def(def).name.as_str())
                {
                    continue;
                }
                let diagnostic = Diagnostic { type_error: Some(index), ..wording.word(type_error) };
                if let (Code::UnknownName, Some(mend)) = (diagnostic.code, &diagnostic.fix) {
                    suggested.insert(mend.text.clone());
                }
                if diagnostic.code == Code::ForeignForm {
                    foreign.push((diagnostic.range, all.len()));
                }
                all.push(diagnostic);
            }
            let mut all = without_nested_foreign_forms(all, foreign);
            all.sort_by_key(|diagnostic| diagnostic.range.start());
            all
        })
    }
}

/// `if (true) a else b` in TFAE is one mistake, not two. `foreign` has each form's extent and index.
fn without_nested_foreign_forms(
    all: Vec<Diagnostic>,
    mut foreign: Vec<(TextRange, usize)>,
) -> Vec<Diagnostic> {
    foreign
        .sort_by_key(|&(extent, index)| (extent.start(), std::cmp::Reverse((extent.end(), index))));
    let mut kept: Vec<_> = all.into_iter().map(Some).collect();
    let mut outer: Option<TextRange> = None;
    for (extent, index) in foreign {
        if outer.is_some_and(|outer| outer.contains_range(extent)) {
            kept[index] = None;
        } else {
            outer = Some(extent);
        }
    }
    kept.into_iter().flatten().collect()
}

/// Words one type_error after another.
struct Wording<'a> {
    analysis: &'a Analysis,
    item: ItemView<'a>,
    printer: Printer<'a>,
    range: TextRange,
    worded: usize,
    /// How many more names may be compared in search of a near one.
    comparisons: usize,
}

impl<'a> Wording<'a> {
    /// After this many diagnostics types are cut short, which keeps a flood of them small.
    const IN_FULL: usize = 1_000;

    fn new(analysis: &'a Analysis) -> Self {
        let item = analysis.item(0);
        let range = TextRange::default();
        Wording {
            analysis,
            item,
            printer: item.printer(),
            range,
            worded: 0,
            comparisons: 1_000_000,
        }
    }

    fn word(&mut self, type_error: &TypeError) -> Diagnostic {
        if type_error.item != self.item.index {
            self.item = self.analysis.item(type_error.item);
            if !type_error.kind.is_warning() {
                self.printer = self.item.printer();
            }
        }
        self.range = type_error.range + self.item.start;
        self.worded += 1;
        let step = self.analysis.item(type_error.step.item).expr(type_error.step.expr);
        let mut diagnostic = match type_error.kind {
            TypeErrorKind::Unused(def) => return self.unused(def),
            TypeErrorKind::TypeTooLarge => return self.type_too_large(),
            TypeErrorKind::UnknownName(name) => self.unknown_name(name, type_error.step.expr),
            TypeErrorKind::Repeated { what, first } => self.repeated(what, first),
            TypeErrorKind::TypeInScope(earlier) => self.type_in_scope(earlier),
            TypeErrorKind::Mismatch { premise, found, expected, situation, ref mismatch } => {
                self.mismatch(step, premise, [found, expected], situation, mismatch)
            }
            TypeErrorKind::NotAFunction(callee, ty) => self.not_a_function(callee, ty),
            TypeErrorKind::ArgumentCount { callee, expected, found } => {
                self.count(Code::ArgumentCount, "argument", callee, expected, found)
            }
            TypeErrorKind::TypeArgumentCount { callee, expected, found } => {
                self.count(Code::TypeArgumentCount, "type argument", callee, expected, found)
            }
            TypeErrorKind::MissingTypeArguments(expr) => self.missing_type_arguments(expr),
            TypeErrorKind::NotPolymorphic(callee, ty) => self.not_polymorphic(callee, ty),
            TypeErrorKind::TypeArity { def, expected, found } => {
                self.type_arity(def, expected, found)
            }
            TypeErrorKind::NotARecord(expr, ty) => self.not_a_record(expr, ty),
            TypeErrorKind::UnknownField { record, name } => self.unknown_field(record, name),
            TypeErrorKind::EnumEscapes { def, ty } => self.enum_escapes(def, ty),
            TypeErrorKind::IntegerOutOfRange => self.integer_out_of_range(),
            TypeErrorKind::NotAnEnum(subject, ty) => self.not_an_enum(subject, ty),
            TypeErrorKind::PatternMismatch { subject, constructor, parts } => {
                self.pattern_mismatch(subject, constructor, parts)
            }
            TypeErrorKind::UnknownVariant { data, name } => self.unknown_variant(data, name),
            TypeErrorKind::PatternArity { constructor, found } => {
                self.pattern_arity(constructor, found)
            }
            TypeErrorKind::MissingCases { data, ref some, count } => {
                self.missing_cases(data, some, count)
            }
            TypeErrorKind::Unreachable { ref covered_by, .. } => self.unreachable(covered_by),
        };
        if diagnostic.code != Code::ForeignForm {
            diagnostic.rule = Rule::of(step, self.analysis.language()).map(Rule::typing_name);
        }
        diagnostic
    }

    fn say(&self, code: Code, headline: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, self.range, headline)
    }

    fn bare_type(&mut self, ty: Ty) -> String {
        self.printer.print(ty, if self.worded < Wording::IN_FULL { HOVER / 4 } else { HINT })
    }

    fn ty(&mut self, ty: Ty) -> String {
        format!("`{}`", self.bare_type(ty))
    }

    fn name(&self, def: DefId) -> String {
        quoted(&self.analysis.def(def).name)
    }

    /// The text of `expr` if it is short, otherwise `description`.
    fn describe(&self, expr: ExprId, description: &str) -> String {
        let excerpt = self.analysis.excerpt(self.item.range(expr), 30);
        if excerpt.ends_with('…') { description.into() } else { quoted(&excerpt) }
    }

    /// Points at the definition of the name at the head of `expr`.
    fn with_definition(&self, diagnostic: Diagnostic, expr: ExprId) -> Diagnostic {
        match self.item.head_def(expr) {
            Some(def) => self.with_def(diagnostic, def),
            None => diagnostic,
        }
    }

    fn with_def(&self, diagnostic: Diagnostic, def: DefId) -> Diagnostic {
        diagnostic
            .related(self.analysis.name_range(def), format!("{} is defined here", self.name(def)))
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shorten(text, HINT))
}
