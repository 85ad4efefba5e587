//! Semantic tokens, in LSP's relative encoding. None spans lines.

use crate::lsp::view::View;
use tfae_analysis::{Category, TextRange};
use tfae_syntax::size;
use tower_lsp::lsp_types::*;

const TYPES: [(Category, SemanticTokenType); 13] = [
    (Category::Variable, SemanticTokenType::VARIABLE),
    (Category::Parameter, SemanticTokenType::PARAMETER),
    (Category::Function, SemanticTokenType::FUNCTION),
    (Category::Constructor, SemanticTokenType::ENUM_MEMBER),
    (Category::Field, SemanticTokenType::PROPERTY),
    (Category::Enum, SemanticTokenType::ENUM),
    (Category::Type, SemanticTokenType::TYPE),
    (Category::TypeVariable, SemanticTokenType::TYPE_PARAMETER),
    (Category::Keyword, SemanticTokenType::KEYWORD),
    (Category::Number, SemanticTokenType::NUMBER),
    (Category::String, SemanticTokenType::STRING),
    (Category::Comment, SemanticTokenType::COMMENT),
    (Category::Operator, SemanticTokenType::OPERATOR),
];

pub(in crate::lsp) fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    };
    SemanticTokensOptions {
        legend,
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

pub(in crate::lsp) fn encoded(view: &View, range: Option<Range>) -> SemanticTokens {
    let (lines, types) = (view.analysis.lines(), TYPES.map(|(category, _)| category));
    let within =
        range.map_or(TextRange::up_to(size(lines.text().len())), |range| view.text_range(range));
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for token in view.analysis.semantic_tokens(within) {
        let spanned = (lines.line_of(token.range.start())..=lines.line_of(token.range.end()))
            .map(|line| lines.line_range(line));
        for piece in
            spanned.filter_map(|line| line.intersect(token.range)).filter(|piece| !piece.is_empty())
        {
            let Range { start, end } = view.range(piece);
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character
                    - if start.line == previous.line { previous.character } else { 0 },
                length: end.character - start.character,
                token_type: types.iter().position(|&it| it == token.category).unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(token.is_definition)
                    | u32::from(token.is_predefined) << 1,
            });
            previous = start;
        }
    }
    SemanticTokens { result_id: None, data }
}
