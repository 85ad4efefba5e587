//! Which comments belong to which code. Hovers and all the actions ask here.
//!
//! A piece of code owns the comments inside it, those on the lines directly above it if it starts
//! its line, and those after it if they end its line.

use crate::base::report::Edit;
use crate::base::text::{HOVER, shorten};
use crate::program::Program;
use tfae_syntax::{Dialect, Element, Kind, Lexer, TextRange, Token};

/// The tokens of the items that `range` touches, and of the next.
fn tokens_around(program: &Program, range: TextRange) -> impl Iterator<Item = Token<'_>> {
    let first = program.parse.item_at(range.start());
    let last = program.parse.item_at(range.end());
    let items = program.parse.items()[first..].iter().take(last - first + 2);
    items.flat_map(|item| item.node().descendants()).filter_map(Element::into_token)
}

/// The comments directly above `code`, in order. One that names the language is the file's.
pub(super) fn above(program: &Program, code: TextRange) -> Vec<TextRange> {
    let lines = &program.lines;
    let mut comments = Vec::new();
    for token in tokens_around(program, code).take_while(|it| it.range().start() < code.start()) {
        let range = token.range();
        match token.kind() {
            Kind::LineComment | Kind::BlockComment if lines.starts_line(range.start()) => {
                comments.push(range)
            }
            Kind::Whitespace if lines.line_of(range.end()) - lines.line_of(range.start()) < 2 => {}
            Kind::AndKw => {}
            _ => comments.clear(),
        }
    }
    comments
        .retain(|&range| Dialect::leading_comment(program.text()).is_none_or(|it| it.0 != range));
    comments
}

/// The comments that end the last line of `code`, if nothing but a `;` stands between.
pub(super) fn after(program: &Program, code: TextRange) -> Vec<TextRange> {
    let rest = &program.text()[code.end().into()..];
    let mut comments = Vec::new();
    for lexeme in Lexer::new(rest, program.dialect()) {
        match lexeme.kind {
            Kind::LineComment | Kind::BlockComment => comments.push(lexeme.range + code.end()),
            Kind::Whitespace if rest[lexeme.range].contains(['\n', '\r']) => break,
            Kind::Whitespace | Kind::Semicolon => {}
            _ => return Vec::new(),
        }
    }
    comments
}

pub(super) fn within(program: &Program, code: TextRange) -> Vec<TextRange> {
    let lexemes = Lexer::new(&program.text()[code], program.dialect());
    lexemes.filter(|it| it.kind.is_comment()).map(|it| it.range + code.start()).collect()
}

/// `code` with the comments above it, and with those after it unless a `;` stands between.
pub(super) fn extent(program: &Program, code: TextRange) -> TextRange {
    let follows = |comment: &&TextRange| {
        !program.text()[TextRange::new(code.end(), comment.start())].trim_start().starts_with(';')
    };
    above(program, code)
        .iter()
        .chain(after(program, code).iter().filter(follows))
        .fold(code, |all, &it| all.cover(it))
}

/// `comment` in a form that can stand in the middle of a line, with a blank before it.
pub(super) fn inline(comment: &str) -> String {
    match comment.strip_prefix("//") {
        Some(text) if !text.contains("/*") && !text.contains("*/") => {
            format!(" /* {} */", text.trim())
        }
        Some(_) => format!(" {comment}\n"),
        None => format!(" {comment}"),
    }
}

/// `edit`, followed by the comments that it would delete.
pub(super) fn kept_by(program: &Program, edit: &Edit) -> Edit {
    // An edit of just one comment is about that comment.
    let comments = within(program, edit.range).into_iter().filter(|&it| it != edit.range);
    let comments = comments.map(|range| &program.text()[range]);
    let lost: String = comments.filter(|it| !edit.text.contains(it)).map(inline).collect();
    Edit::new(edit.range, edit.text.clone() + &lost)
}

/// What the comments above `code` say, as it is written, without their markers.
pub(super) fn documentation(program: &Program, code: TextRange) -> Option<String> {
    let mut lines: Vec<&str> = Vec::new();
    for comment in above(program, code).into_iter().map(|range| &program.text()[range]) {
        let Some(block) = comment.strip_prefix("/*") else {
            lines.push(comment.trim_start_matches('/'));
            continue;
        };
        let mut inner =
            block.strip_suffix("*/").unwrap_or(block).trim_start_matches('*').trim_end().lines();
        let first = inner.next().map(str::trim_start);
        let rest: Vec<&str> = inner.collect();
        let starred: Option<Vec<&str>> =
            rest.iter().map(|line| line.trim_start().strip_prefix('*')).collect();
        lines = dedented(&lines).chain(first).chain(dedented(&starred.unwrap_or(rest))).collect();
    }
    let text = shorten(Vec::from_iter(dedented(&lines)).join("\n").trim_matches('\n'), HOVER);
    (!text.is_empty()).then_some(text)
}

fn dedented<'t>(lines: &[&'t str]) -> impl Iterator<Item = &'t str> {
    let margins = lines
        .iter()
        .filter(|it| !it.trim().is_empty())
        .map(|it| it.len() - it.trim_start_matches([' ', '\t']).len());
    let margin = margins.min().unwrap_or(0);
    lines.iter().map(move |line| line.get(margin..).unwrap_or_default().trim_end())
}
