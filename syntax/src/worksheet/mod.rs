//! The syntax of worksheets, sheets, submissions and rules: text to a lossless tree.
//!
//! The tree says which lines belong together, and what each is. Expressions and types stay tokens
//! in it, because a question chooses their language.

mod kind;
mod lexer;
mod lines;
mod parser;
mod rules;
#[cfg(test)]
mod tests;

pub use kind::Kind;
pub use lexer::{Lexeme, is_by_hand, is_in_name, meant_by_lookalike};
pub use lines::{indentation, is_name_of_expression, outside_brackets};

use crate::sharing::Sharing;
use crate::{TextRange, TextSize};
use rowan::{GreenNode, SyntaxKind};

pub type Node<'t> = crate::tree::Node<'t, Kind>;

pub struct Tree {
    green: GreenNode,
    trivia: Vec<Lexeme>,
    signs: Vec<Lexeme>,
}

impl Tree {
    /// Reading never fails, and the tree spells `text` exactly.
    pub fn new(text: &str) -> Tree {
        let lexemes = lexer::lex(text);
        let (trivia, signs): (Vec<Lexeme>, Vec<Lexeme>) =
            lexemes.iter().partition(|it| it.kind.is_trivia());
        let nodes = parser::parse(text, &lines::split(text, &lexemes, &signs));
        Tree { green: build(text, &lexemes, &nodes), trivia, signs }
    }

    /// Its children are the sections: what stands before the first question, and then each question.
    pub fn root(&self) -> Node<'_> {
        Node::new(&self.green, TextSize::new(0))
    }

    /// Spaces, line breaks, comments and the marks of blanks, in order.
    pub fn trivia(&self) -> &[Lexeme] {
        &self.trivia
    }

    /// The other tokens that start in `range`.
    pub fn signs_in(&self, range: TextRange) -> &[Lexeme] {
        let rest = &self.signs[self.signs.partition_point(|it| it.range.start() < range.start())..];
        &rest[..rest.partition_point(|it| it.range.start() < range.end())]
    }
}

struct OpenNode {
    kind: Kind,
    end: TextSize,
    first_child: usize,
}

/// `nodes` nest, and each comes before those in it.
fn build(text: &str, lexemes: &[Lexeme], nodes: &[(Kind, TextRange)]) -> GreenNode {
    let mut sharing = Sharing::for_bytes(text.len());
    let mut nodes = nodes.iter().peekable();
    let mut elements = Vec::new();
    let mut open: Vec<OpenNode> = Vec::new();
    for lexeme in lexemes.iter().map(Some).chain([None]) {
        let at = lexeme.map_or(TextSize::of(text), |it| it.range.start());
        loop {
            if let Some(OpenNode { kind, first_child, .. }) = open.pop_if(|it| it.end <= at) {
                let node = sharing.node(SyntaxKind(kind as u16), elements.drain(first_child..));
                elements.push(node);
            } else if let Some(&(kind, range)) = nodes.next_if(|it| it.1.start() <= at) {
                open.push(OpenNode { kind, end: range.end(), first_child: elements.len() });
            } else {
                break;
            }
        }
        if let Some(lexeme) = lexeme {
            elements.push(sharing.token(SyntaxKind(lexeme.kind as u16), &text[lexeme.range]));
        }
    }
    GreenNode::new(SyntaxKind(Kind::Worksheet as u16), elements)
}
