//! A habit that shows as several type errors, such as each `Int` for `Number`, is reported once.

use super::names::{is_foreign_type_name, operator_for};
use super::{Code, Diagnostic};
use crate::program::Program;
use crate::program::hir::{Expr, Role};
use crate::program::model::{TypeError, TypeErrorKind};
use crate::program::types::Ty;
use tfae_syntax::{Form, Kind, Lexer, TextRange};

/// How many further places one diagnostic points at.
const RELATED: usize = 20;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Habit<'a> {
    TypeName(&'a str),
    /// `True` for `true`, or the other way round.
    Truth,
    /// The letters of a formula that is copied from a PDF.
    Formula,
    /// A name that a syntax error may have cost its definition.
    Lost(&'a str),
    /// `"a" + "b"`, anywhere in one item.
    AddingStrings {
        item: u32,
    },
}

impl Habit<'_> {
    pub(super) fn of_syntax_error(program: &Program, error: &Diagnostic) -> Option<Habit<'static>> {
        let is_letter = program.text()[error.range].starts_with(char::is_alphabetic);
        (error.code == Code::Lookalike && is_letter).then_some(Habit::Formula)
    }

    pub(super) fn of_error<'a>(program: &'a Program, error: &TypeError) -> Option<Habit<'a>> {
        let item = program.item(error.item);
        match error.kind {
            TypeErrorKind::UnknownName(name)
                if program.dialect().has(Form::Booleans)
                    && ["true", "false"]
                        .iter()
                        .any(|it| it.eq_ignore_ascii_case(item.name(name))) =>
            {
                Some(Habit::Truth)
            }
            TypeErrorKind::UnknownName(name) => {
                let is_type = item.body.idents[name].role == Role::Type;
                if is_type && is_foreign_type_name(item.name(name)) {
                    return Some(Habit::TypeName(item.name(name)));
                }
                program.has_syntax_errors().then(|| Habit::Lost(item.name(name)))
            }
            TypeErrorKind::Mismatch { found: Ty::STRING, .. } => {
                let step = program.item(error.step.item).expr(error.step.expr);
                matches!(step, Expr::Binary(Kind::Plus, ..))
                    .then_some(Habit::AddingStrings { item: error.item })
            }
            _ => None,
        }
    }
}

/// Whether `error` only says that `a` is no function in `a or b`, where `or` has its own error.
pub(super) fn is_call_of_operand(program: &Program, error: &TypeError) -> bool {
    let item = program.item(error.step.item);
    let is_operator = |argument| match *item.expr(argument) {
        Expr::Name(name) => item.meaning(name).is_none() && operator_for(item.name(name)).is_some(),
        _ => false,
    };
    match (&error.kind, item.expr(error.step.expr)) {
        (TypeErrorKind::NotAFunction(..), Expr::Call { arguments, .. }) => {
            arguments.first().is_some_and(|&it| is_operator(it))
        }
        _ => false,
    }
}

/// Whether `error` is about an operator that only a repair has put there.
pub(super) fn is_about_supposed_operator(program: &Program, error: &TypeError) -> bool {
    let item = program.item(error.step.item);
    let &Expr::Binary(operator, left, right) = item.expr(error.step.expr) else { return false };
    let end = item.range(left).end();
    let between = &program.text()[TextRange::new(end, item.range(right).start().max(end))];
    program.has_syntax_errors()
        && Lexer::new(between, program.dialect()).all(|it| it.kind != operator)
}

/// Makes `first` point at `repeat` too, and its fix mend both.
pub(super) fn absorb(first: &mut Diagnostic, repeat: Diagnostic) {
    if first.related.len() < RELATED {
        first.related.push((repeat.range, "the same again".into()));
    }
    if let (Some(fix), Some(more)) = (&mut first.fix, &repeat.fix) {
        for edit in &more.edits {
            let place = fix.edits.partition_point(|it| it.range.start() < edit.range.start());
            if fix.edits.get(place) != Some(edit) {
                fix.edits.insert(place, edit.clone());
            }
        }
    }
    first.repeats.push(repeat);
}
