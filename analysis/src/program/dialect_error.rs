//! A program whose language is not the one that it is said to be in.

use super::Program;
use crate::hir::Role;
use crate::model::TypeErrorKind;
use tfae_syntax::{Convention, Dialect, Kind, Lexer, TextRange};

#[derive(Clone, Copy)]
pub(crate) enum DialectError {
    /// The leading comment names a sum that is refused, for this reason.
    NoSuchSum(TextRange, &'static str),
    /// This is the first of its paper spellings. They are all read as meant, and cost one error.
    LacksPaper(TextRange),
}

/// `dialect` with `paper`, if it lacks that and can have it.
fn with_paper_added(dialect: Dialect) -> Option<Dialect> {
    dialect.on_paper().ok().filter(|_| !dialect.follows(Convention::Paper))
}

impl DialectError {
    pub(super) fn of_text(text: &str, dialect: Dialect) -> Option<DialectError> {
        if let Some((comment, Err(reason))) = Dialect::leading_comment(text) {
            return Some(DialectError::NoSuchSum(comment, reason));
        }
        let on_paper = with_paper_added(dialect)
            .filter(|_| !text.is_ascii() && text.contains(['λ', '∀', '⊤', '⊥']))?;
        let is_sign =
            |kind| matches!(kind, Kind::LambdaSign | Kind::ForallSign | Kind::TopKw | Kind::BotKw);
        let first =
            Lexer::new(text, on_paper).find(|it| is_sign(it.kind) && !text[it.range].is_ascii());
        first.map(|it| DialectError::LacksPaper(it.range))
    }

    /// `num` and `bool` are paper spellings only where nothing defines them.
    pub(super) fn of_unknown_types(program: &Program) -> Option<DialectError> {
        let spelling = with_paper_added(program.dialect())?.spelling();
        program.model.errors.iter().find_map(|error| {
            let TypeErrorKind::UnknownName(name) = error.kind else { return None };
            let item = program.item(error.item);
            let is_paper = item.body.idents[name].role == Role::Type
                && [spelling.number, spelling.boolean].contains(&item.name(name));
            is_paper.then(|| DialectError::LacksPaper(item.ident_range(name)))
        })
    }

    /// The dialect in which a program with `error` is read.
    pub(super) fn read_as(error: Option<DialectError>, declared: Dialect) -> Dialect {
        match error {
            Some(DialectError::LacksPaper(_)) => declared.on_paper().unwrap_or(declared),
            _ => declared,
        }
    }
}
