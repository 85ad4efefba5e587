//! Folding ranges.

use crate::program::Program;
use tfae_syntax::{Element, Kind};

/// Lines count from 0. `last` is hidden with those between; `first` stays in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fold {
    pub first: u32,
    pub last: u32,
    pub is_comment: bool,
}

pub(crate) fn folds(program: &Program) -> Vec<Fold> {
    use Kind::{
        AliasDef, ArgList, Arm, Block, Case, Data, Function, If, Lambda, Match, Paren, Record, Try,
        Tuple, ValDef, Whitespace,
    };
    let mut folds: Vec<Fold> = Vec::new();
    let mut follows_comment = false;
    for element in program.parse.items().iter().flat_map(|item| item.node().descendants()) {
        let (kind, range) = match element {
            Element::Node(node) => (node.kind(), node.range()),
            Element::Token(token) => (token.kind(), token.range()),
        };
        let is_foldable = matches!(
            kind,
            ValDef
                | Function
                | Data
                | AliasDef
                | Block
                | Record
                | Match
                | Case
                | Arm
                | Lambda
                | If
                | Try
                | ArgList
                | Paren
                | Tuple
        );
        // Where its first branch is a block, it is that which folds.
        let has_block = kind == If
            && element
                .as_node()
                .is_some_and(|it| it.nodes().nth(1).is_some_and(|then| then.kind() == Block));
        if is_foldable && !has_block || kind.is_comment() {
            let first = program.lines.line_of(range.start());
            let last = program.lines.line_of(range.end());
            // A last line on which more begins, as in `} else {`, stays in view.
            let rest = program.text()[range.end().into()..]
                .trim_start_matches([' ', '\t', ';', ',', ')', '}', ']']);
            let last = last
                - u32::from(
                    last > first
                        && !kind.is_comment()
                        && !rest.is_empty()
                        && !rest.starts_with(['\n', '\r', '/']),
                );
            match folds.last_mut() {
                Some(above) if kind.is_comment() && follows_comment && above.last + 1 == first => {
                    above.last = last
                }
                _ => folds.push(Fold { first, last, is_comment: kind.is_comment() }),
            }
        }
        if kind != Whitespace {
            follows_comment = kind.is_comment() && program.lines.starts_line(range.start());
        }
    }
    folds.retain(|fold| fold.first < fold.last);
    folds.dedup_by_key(|fold| fold.first);
    folds
}
