//! Semantic tokens, in LSP's relative encoding. None spans lines.

use crate::lsp::documents::SentColours;
use crate::lsp::sync::lock;
use crate::lsp::view::View;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use tfae_analysis::{Category, Lines, TextRange};
use tfae_syntax::size;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensDelta, SemanticTokensEdit, SemanticTokensFullDeltaResult,
    SemanticTokensFullOptions, SemanticTokensLegend, SemanticTokensOptions,
};

/// A line's number of tokens, and their hash.
type Row = (u32, u64);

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
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    }
}

/// The tokens that overlap `within`, each with its line. `previous` is where the one before starts.
fn encoded(view: &View, within: TextRange, mut previous: Position) -> Vec<(u32, SemanticToken)> {
    let lines = view.document.lines();
    let types = TYPES.map(|(category, _)| category);
    let mut data = Vec::new();
    for token in view.document.semantic_tokens(within) {
        let spanned = (lines.line_of(token.range.start())..=lines.line_of(token.range.end()))
            .map(|line| lines.line_range(line));
        let is_shown = |piece: &TextRange| piece.intersect(within).is_some_and(|it| !it.is_empty());
        for piece in spanned.filter_map(|line| line.intersect(token.range)).filter(is_shown) {
            let Range { start, end } = view.range(piece);
            let encoded = SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character
                    - if start.line == previous.line { previous.character } else { 0 },
                length: end.character - start.character,
                token_type: types.iter().position(|&it| it == token.category).unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(token.is_definition)
                    | u32::from(token.is_predefined) << 1,
            };
            data.push((start.line, encoded));
            previous = start;
        }
    }
    data
}

pub(in crate::lsp) fn in_range(view: &View, range: Range) -> SemanticTokens {
    let data = encoded(view, view.text_range(range), Position::default());
    SemanticTokens { result_id: None, data: data.into_iter().map(|it| it.1).collect() }
}

fn line_count(lines: &Lines) -> usize {
    lines.line_of(size(lines.text().len())) as usize + 1
}

/// The tokens of `lines`, which follow `above`.
fn of_lines(
    view: &View,
    lines: std::ops::Range<usize>,
    above: &[Row],
) -> Vec<(u32, SemanticToken)> {
    let [start, end] =
        [lines.start, lines.end].map(|line| view.document.lines().line_range(line as u32).start());
    let previous = above.iter().rposition(|row| row.0 > 0).unwrap_or(0);
    encoded(view, TextRange::new(start, end), Position::new(previous as u32, 0))
}

fn rows(lines: std::ops::Range<usize>, tokens: &[(u32, SemanticToken)]) -> Vec<Row> {
    let mut rows = vec![(0, 0); lines.len()];
    for (line, it) in tokens {
        let (count, hash) = &mut rows[*line as usize - lines.start];
        *count += 1;
        *hash = FxBuildHasher.hash_one((
            *hash,
            it.delta_start,
            it.length,
            it.token_type,
            it.token_modifiers_bitset,
        ));
    }
    rows
}

/// Notes what the client will have, and gives that a name.
fn remember(
    view: &View,
    sent: &mut Option<SentColours>,
    id: u64,
    rows: Vec<Row>,
) -> Option<String> {
    *sent = Some(SentColours {
        id,
        lines: view.document.lines().clone(),
        stamp: view.document.stamp(),
        rows,
    });
    Some(id.to_string())
}

pub(in crate::lsp) fn full(view: &View) -> SemanticTokens {
    let all = 0..line_count(view.document.lines());
    let sent = &mut *lock(&view.snapshot.history.colours);
    let tokens = of_lines(view, all.clone(), &[]);
    let result_id =
        remember(view, sent, sent.as_ref().map_or(0, |it| it.id + 1), rows(all, &tokens));
    SemanticTokens { result_id, data: tokens.into_iter().map(|it| it.1).collect() }
}

/// One edit, of the lines whose tokens have changed.
pub(in crate::lsp) fn delta(view: &View, previous: &str) -> SemanticTokensFullDeltaResult {
    let mut sent = lock(&view.snapshot.history.colours);
    let Some(SentColours { id, lines: old_lines, stamp, rows: old }) =
        sent.take_if(|it| it.id.to_string() == previous)
    else {
        drop(sent);
        return full(view).into();
    };
    let document = view.document;
    let count = line_count(view.document.lines());
    // Where no definition has changed its meaning, only the edited ones are looked at.
    let suspect = if stamp.is_some() && stamp == document.stamp() {
        document.definitions_around(tfae_syntax::changed_range(old_lines.text(), document.text()))
    } else {
        TextRange::up_to(size(document.text().len()))
    };
    let [first, last] =
        [suspect.start(), suspect.end()].map(|offset| document.lines().line_of(offset) as usize);
    let below = (count - last - 1).min(old.len().saturating_sub(first));
    let fresh = rows(first..count - below, &of_lines(view, first..count - below, &old[..first]));
    let new = [&old[..first], &fresh, &old[old.len() - below..]].concat();

    let head = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let mut tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    // The next token after the change counts its line from the last one in it.
    tail -= new[count - tail..].iter().position(|row| row.0 > 0).map_or(0, |blank| blank + 1);
    let numbers = |rows: &[Row]| 5 * rows.iter().map(|row| row.0).sum::<u32>();
    let edit = SemanticTokensEdit {
        start: numbers(&old[..head]),
        delete_count: numbers(&old[head..old.len() - tail]),
        data: Some(
            of_lines(view, head..count - tail, &new[..head]).into_iter().map(|it| it.1).collect(),
        ),
    };
    SemanticTokensDelta { result_id: remember(view, &mut sent, id + 1, new), edits: vec![edit] }
        .into()
}
