//! Syntax errors and type errors, put into words.

mod causes;
mod dialects;
mod holes;
mod mismatch;
mod names;
mod patterns;
mod repairs;
mod repeats;
mod syntax;
mod typing;
mod unfinished;

pub(crate) use syntax::word as word_syntax_error;

use crate::base::report::{Code, Diagnostic};
use crate::base::text::{HINT, HOVER, quoted};
use crate::program::DialectError;
use crate::program::hir::ExprId;
use crate::program::holes::Holes;
use crate::program::model::{DefId, Printer, Repeated, Situation, TypeError, TypeErrorKind};
use crate::program::types::Ty;
use crate::program::{ItemView, MAX_FILE_SIZE, Program};
use repeats::Habit;
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{SyntaxErrorKind, TextRange};

/// How many syntax errors, and how many type errors, are put into words. A file shows fewer still.
const WORDED: usize = 2 * crate::base::report::MAX_DIAGNOSTICS;

pub(crate) fn all_diagnostics(program: &Program) -> &[Diagnostic] {
    program.diagnostics.get_or_init(|| {
        if program.is_too_large {
            return vec![file_too_large()];
        }
        let mut all = Vec::new();
        let mut foreign = Vec::new();
        let mut first_of_habit = FxHashMap::default();
        // A repeat becomes a part of the first of its habit, so it has no index of its own.
        let mut add =
            |all: &mut Vec<Diagnostic>, habit: Option<_>, foreign_extent: Option<_>, diagnostic| {
                let first = habit.map(|habit| *first_of_habit.entry(habit).or_insert(all.len()));
                match first.and_then(|first| all.get_mut(first)) {
                    Some(first) => repeats::absorb(first, diagnostic),
                    None => {
                        foreign.extend(foreign_extent.map(|extent| (extent, all.len())));
                        all.push(diagnostic);
                    }
                }
            };
        let syntax_errors = program
            .parse
            .items()
            .iter()
            .flat_map(|item| item.errors().iter().map(|error| (item.range().start(), error)));
        for (start, error) in syntax_errors.take(WORDED) {
            let foreign_extent = match error.fault {
                SyntaxErrorKind::Foreign { extent, .. } => Some(extent + start),
                _ => None,
            };
            let diagnostic = syntax::word(program, start, error);
            add(&mut all, Habit::of_syntax_error(program, &diagnostic), foreign_extent, diagnostic);
        }
        let mut wording = Wording::new(program);
        let mut suggested = FxHashSet::default();
        let keywords = match &program.dialect_error {
            Some(DialectError::KeywordsAsNames(definitions)) => &definitions[..],
            _ => &[],
        };
        for (index, type_error) in program.model.errors.iter().enumerate().take(WORDED) {
            // A name that an unknown one is likely a slip for has been used, in spirit.
            if let TypeErrorKind::Unused(def) = type_error.kind
                && suggested.contains(program.def(def).name.as_str())
            {
                continue;
            }
            if repeats::is_call_of_operand(program, type_error)
                || repeats::is_about_supposed_operator(program, type_error)
            {
                continue;
            }
            let diagnostic = Diagnostic { type_error: Some(index), ..wording.word(type_error) };
            // A keyword that is used as a name has its error, and so needs none for what it hides.
            if diagnostic.related.iter().any(|it| keywords.contains(&it.0)) {
                continue;
            }
            if let (Code::UnknownName, Some(fix)) = (diagnostic.code, &diagnostic.fix) {
                suggested.insert(fix.edits[0].text.clone());
            }
            let foreign_extent = (diagnostic.code == Code::ForeignForm).then_some(diagnostic.range);
            add(&mut all, Habit::of_error(program, type_error), foreign_extent, diagnostic);
        }
        dialects::advise(program, &mut all);
        let mut all = without_nested_foreign_forms(all, foreign);
        dialects::add_wrong_dialect(program, &mut all);
        all.sort_by_key(|diagnostic| diagnostic.range.start());
        unfinished::mark(program, &mut all);
        all
    })
}

pub(crate) fn file_too_large() -> Diagnostic {
    let headline =
        format!("this file is larger than {} MiB, and is not checked", MAX_FILE_SIZE >> 20);
    Diagnostic::new(Code::FileTooLarge, TextRange::default(), headline)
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

/// Words one type error after another.
struct Wording<'a> {
    program: &'a Program,
    item: ItemView<'a>,
    printer: Printer<'a>,
    range: TextRange,
    worded: usize,
    /// How many more names may be compared in search of a near one.
    comparisons: usize,
    /// Worked out once one has been met.
    holes: Option<Holes>,
}

impl<'a> Wording<'a> {
    /// After this many diagnostics types are cut short, which keeps a flood of them small.
    const IN_FULL: usize = 1_000;

    fn new(program: &'a Program) -> Self {
        let item = program.item(0);
        let range = TextRange::default();
        Wording {
            program,
            item,
            printer: item.printer(),
            range,
            worded: 0,
            comparisons: 1_000_000,
            holes: None,
        }
    }

    fn word(&mut self, type_error: &TypeError) -> Diagnostic {
        if type_error.item != self.item.index {
            self.item = self.program.item(type_error.item);
            if !type_error.kind.is_warning() {
                self.printer = self.item.printer();
            }
        }
        self.range = type_error.range + self.item.start;
        self.worded += 1;
        let step = self.program.item(type_error.step.item).expr(type_error.step.expr);
        let mut diagnostic = match type_error.kind {
            TypeErrorKind::Unused(def) => return self.unused(def),
            TypeErrorKind::Hole { is_type, .. } => return self.hole(is_type),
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
            let rule = self.program.item(type_error.step.item).facts(type_error.step.expr).rule;
            diagnostic.rule = rule.map(|rule| rule.typing_name(self.program.dialect()));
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
        quoted(&self.program.def(def).name)
    }

    /// The text of `expr` if it is short, otherwise `description`.
    fn describe(&self, expr: ExprId, description: &str) -> String {
        let excerpt = self.program.excerpt(self.item.range(expr), 30);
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
            .related(self.program.name_range(def), format!("{} is defined here", self.name(def)))
    }
}
