//! Colours that follow meaning.

use super::Category;
use crate::ide::category;
use crate::program::Program;
use crate::program::hir::Role;
use tfae_syntax::{Element, Kind, TextRange};

/// A comment may span lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SemanticToken {
    pub range: TextRange,
    pub category: Category,
    pub is_definition: bool,
    pub is_predefined: bool,
}

pub(crate) fn semantic_tokens(program: &Program, within: TextRange) -> Vec<SemanticToken> {
    let mut tokens = Vec::new();
    for item in program.items_in(within) {
        let mut idents = item.idents().filter(|&ident| !item.name(ident).is_empty()).peekable();
        let node = program.parse.items()[item.index as usize].node();
        for token in node.descendants().filter_map(Element::into_token) {
            let kind = token.kind();
            let range = token.range();
            let ident = idents.next_if(|&ident| item.ident_range(ident) == range);
            let def = ident.and_then(|ident| item.meaning(ident));
            let category = match (def, kind) {
                _ if range.intersect(within).is_none_or(TextRange::is_empty) => continue,
                (Some(def), _) => category(program, def),
                (_, Kind::Integer) => Category::Number,
                (_, Kind::String) => Category::String,
                _ if kind.is_comment() => Category::Comment,
                _ if kind.is_keyword() => Category::Keyword,
                (_, Kind::LambdaSign | Kind::ForallSign) => Category::Keyword,
                (_, Kind::FatArrow | Kind::Arrow | Kind::Bang) => Category::Operator,
                _ if kind.precedence(program.dialect()).is_some() => Category::Operator,
                _ => continue,
            };
            let is_definition =
                ident.is_some_and(|ident| item.body.idents[ident].role == Role::Binder);
            let is_predefined = def.is_some_and(|def| program.def(def).origin.is_none());
            tokens.push(SemanticToken { range, category, is_definition, is_predefined });
        }
    }
    tokens
}
