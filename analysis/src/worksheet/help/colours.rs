//! The colours of a worksheet.

use super::names::occurrences;
use crate::ide::Category;
use crate::ide::semantic_tokens::SemanticToken;
use crate::worksheet::{Section, Source, Worksheet, lines_in};
use tfae_syntax::worksheet::{Kind, Lexeme};
use tfae_syntax::{Dialect, Lexer, TextRange};

pub(crate) fn semantic_tokens(worksheet: &Worksheet, within: TextRange) -> Vec<SemanticToken> {
    let shown = worksheet.sections.iter().filter(|it| it.range.intersect(within).is_some());
    let all = shown.flat_map(|it| tokens_of(&worksheet.source, it));
    all.filter(|it| it.range.intersect(within).is_some()).collect()
}

fn token(range: TextRange, category: Category, is_definition: bool) -> SemanticToken {
    SemanticToken { range, category, is_definition, is_predefined: false }
}

/// A blank has one colour for all that it holds, which is that of strings.
fn tokens_of(source: &Source, section: &Section) -> Vec<SemanticToken> {
    let rules = section.steps.iter().filter_map(|step| step.places.rule);
    let mut tokens = Vec::from_iter(rules.map(|range| token(range, Category::Function, false)));
    tokens.extend(
        occurrences(section)
            .map(|(range, definition)| token(range, Category::Enum, definition == Some(range))),
    );
    let comments =
        source.comments_in(section.range).into_iter().flat_map(|it| lines_in(&source.lines, it));
    tokens.extend(comments.map(|range| token(range, Category::Comment, false)));
    let is_prose =
        |sign: &&Lexeme| section.prose.first().is_some_and(|it| it.contains_range(sign.range));
    for sign in source.signs_in(section.range).iter().filter(|it| !is_prose(it)) {
        let category = category_of(sign.kind, &source.text()[sign.range], section.setting.dialect);
        tokens.extend(category.map(|it| token(sign.range, it, sign.kind == Kind::Heading)));
    }
    tokens.retain(|it| source.blanks_in(it.range).is_empty());
    let blanks =
        source.blanks_in(section.range).iter().flat_map(|it| lines_in(&source.lines, it.range));
    tokens.extend(blanks.map(|it| token(it, Category::String, false)));
    tokens.retain(|it| !it.range.is_empty());
    tokens.sort_by_key(|it| it.range.start());
    tokens.dedup_by(|next, last| next.range.start() < last.range.end());
    tokens
}

fn category_of(kind: Kind, spelling: &str, dialect: Dialect) -> Option<Category> {
    match kind {
        Kind::Heading => return Some(Category::Function),
        Kind::Number => return Some(Category::Number),
        Kind::Arrow
        | Kind::FatArrow
        | Kind::Yields
        | Kind::Turnstile
        | Kind::MapsTo
        | Kind::In
        | Kind::NotIn => return Some(Category::Operator),
        _ => {}
    }
    let in_program = Lexer::new(spelling, dialect)
        .next()
        .filter(|it| usize::from(it.range.len()) == spelling.len());
    if matches!(spelling, "num" | "bool")
        || in_program.as_ref().is_some_and(|it| it.kind.is_type_keyword())
    {
        Some(Category::Type)
    } else if matches!(spelling, "by" | "λ" | "∀")
        || in_program.is_some_and(|it| it.kind.is_keyword())
    {
        Some(Category::Keyword)
    } else {
        None
    }
}
