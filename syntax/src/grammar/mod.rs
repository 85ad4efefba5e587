//! The grammars, and the shapes they share: items, blocks, definitions' ends and operator chains.
//!
//! Each function that parses an expression or type leaves exactly one node, `Missing` if need be.

mod family;
mod family_binders;
mod family_types;
mod flang;
mod flang_types;
mod foreign;
#[cfg(test)]
mod tests;

use crate::Kind::{
    AndKw, Binary, Block, Broken, ColonColon, DataKw, Effect, Eof, Equals, LBrace, LBracket, Minus,
    Name, RBrace, Semicolon, Sequence, TypeArgs, TypeKw, TypeParams,
};
use crate::parser::{Enclosing, Marker, ObstacleKind, Parser};
use crate::recovery::Bracket;
use crate::{Convention, Form, SyntaxErrorKind};

type P<'p, 't, 's> = &'p mut Parser<'t, 's>;

/// One top-level definition or expression. Returns whether it has ended with no sign of an end:
/// no `;`, and no new line that is indented as little as its own.
pub(crate) fn item(p: P) -> bool {
    if p.at(Eof) {
        p.report_once(p.gap(), SyntaxErrorKind::EmptyProgram);
        return false;
    }
    let indent = p.peek(0).indent;
    if statement(p, None) && p.at(Eof) {
        p.report_lost(ObstacleKind::Absence, p.gap(), SyntaxErrorKind::MissingResult);
    }
    let next = p.peek(0);
    p.previous != Semicolon
        && !p.at(Eof)
        && !at_definition(p)
        && (!next.starts_line || next.indent > indent)
}

pub(crate) fn lone_expression(p: P) {
    expression(p);
    p.eat(Semicolon);
    end_of_fragment(p, "an operator, or the end of the expression");
}

pub(crate) fn lone_type(p: P) {
    (grammar(p).ty)(p);
    end_of_fragment(p, "the end of the type");
}

fn end_of_fragment(p: P, what: &'static str) {
    if !p.at(Eof) {
        p.expected(what);
    }
}

/// The productions in which the two grammars differ.
pub(crate) struct Grammar {
    expression: fn(P),
    operand: fn(P),
    takes_operator: fn(P) -> bool,
    definition: fn(P),
    ty: fn(P),
}

const FAMILY: Grammar = Grammar {
    expression: family::expression,
    operand: family::operand,
    takes_operator: family::takes_operator,
    definition: family_binders::definition,
    ty: family_types::ty,
};

const FLANG: Grammar = Grammar {
    expression: |p| operators(p, 0),
    operand: flang::operand,
    takes_operator: flang::takes_operator,
    definition: flang::definition,
    ty: flang_types::ty,
};

fn grammar(p: P) -> &'static Grammar {
    if is_ml(p) { &FLANG } else { &FAMILY }
}

fn is_ml(p: P) -> bool {
    p.dialect.follows(Convention::Juxtaposition)
}

fn at_definition(p: P) -> bool {
    p.current().starts_definition() || !is_ml(p) && foreign::definition(p).is_some()
}

/// Takes the word that starts a definition, and returns the keyword that it counts as.
fn definition_keyword(p: P) -> crate::Kind {
    let keyword = foreign::definition(p).unwrap_or(p.current());
    p.bump_as(keyword);
    keyword
}

fn expression(p: P) -> Option<Marker> {
    let start = p.start();
    (grammar(p).expression)(p);
    Some(start)
}

/// One definition or expression of the file, or of the block in `braces`.
/// Returns whether an expression must still follow.
fn statement(p: P, braces: Option<Bracket>) -> bool {
    if at_definition(p) {
        definition(p);
        return true;
    }
    let start = p.start();
    let before = p.taken;
    expression(p);
    let closer = if braces.is_some() { RBrace } else { Eof };
    if p.dialect.follows(Convention::Paper) && p.sees(&[Semicolon, closer]) {
        p.bump();
    }
    if p.at(closer) {
        return false;
    }
    let is_empty = p.taken == before;
    if is_ml(p) && !is_empty && p.eat(Semicolon) {
        p.finish(start, Effect);
        return true;
    }
    if braces.is_some_and(|braces| p.find_closer(braces).is_none()) {
        return false;
    }
    let next_starts = !is_empty && (p.peek(0).starts_line || at_definition(p));
    if is_ml(p) && next_starts && !p.current().is_closer() {
        p.missing_token(Semicolon);
        return true;
    }
    let what = if braces.is_some() { "an operator or `}`" } else { "an operator or the end" };
    p.report_once(p.range(), SyntaxErrorKind::Expected { what, found: p.range() });
    if !next_starts || p.current().is_closer() || p.has_given_up() && !at_definition(p) {
        p.skip_line();
        p.finish(start, Broken);
    }
    !p.at(closer) && !p.at(Eof)
}

/// The inside of a block or of a Flang rule.
fn scope(p: P, braces: Bracket) {
    let start = p.start();
    let mut count = 0;
    loop {
        count += 1;
        if at_definition(p) && p.layout_ends_definition() {
            p.missing("an expression");
            break;
        }
        if matches!(p.current(), TypeKw | DataKw) {
            p.report(p.range(), SyntaxErrorKind::NotAtTopLevel);
        }
        if !statement(p, Some(braces)) {
            break;
        }
    }
    if count > 1 {
        p.finish(start, Sequence);
    }
}

fn block(p: P) {
    let start = p.start();
    let braces = p.open(LBrace);
    scope(p, braces);
    p.close(braces, None);
    p.finish(start, Block);
}

fn definition(p: P) {
    let outer = p.enclosing;
    p.enclosing = Enclosing { indent: Some(p.peek(0).indent), open: outer.open + 1, ..outer };
    (grammar(p).definition)(p);
    p.enclosing = outer;
}

/// `= e`, and any junk between `e` and the `;` that ends its line.
fn value(p: P) {
    if !p.expect(Equals) && p.peek(0).starts_line {
        return p.missing("an expression");
    }
    let start = p.start();
    if !is_ml(p) && at_definition(p) {
        p.nested(family::expression);
    } else {
        expression(p);
    }
    let next_may_start = p.dialect.has(Form::OptionalSemicolons) && family::at_operand(p);
    if !p.at(Semicolon)
        && !p.at(AndKw)
        && !next_may_start
        && let Some(distance) = p.find_on_line(Semicolon)
    {
        p.expected("an operator or `;`");
        p.skip(distance);
        p.finish(start, Broken);
    }
}

/// Takes the `;` that ends a definition, and wraps the definition.
fn end_definition(p: P, start: Marker, kind: crate::Kind) {
    if !p.eat(Semicolon) && !p.dialect.has(Form::OptionalSemicolons) {
        if p.at(Eof) {
            p.report_lost(ObstacleKind::Absence, p.gap(), SyntaxErrorKind::MissingResult);
        } else {
            p.missing_token(Semicolon);
        }
    }
    p.finish(start, kind);
}

/// Operands joined by operators that bind tighter than `floor`: a Pratt parser.
fn operators(p: P, floor: u8) {
    let mut chain = p.begin_chain();
    let Grammar { operand, takes_operator, .. } = *grammar(p);
    p.nested(operand);
    while let Some(precedence) = p.current().precedence(p.dialect).filter(|&it| it > floor) {
        if !takes_operator(p) || !p.link(&mut chain) {
            break;
        }
        let groups_right = p.at(ColonColon);
        p.bump();
        if groups_right {
            p.nested(|p| operators(p, precedence - 1));
        } else {
            operators(p, precedence);
        }
        p.finish(chain.start, Binary);
    }
    p.end_chain(chain);
}

/// A number, with its sign, or any other one-token expression.
fn leaf(p: P, kind: crate::Kind) {
    let start = p.start();
    p.eat(Minus);
    p.bump();
    p.finish(start, kind);
}

/// `[a, …]`, as a `TypeParams` node.
fn type_parameters(p: P) {
    let start = p.start();
    let name = |p: P| {
        let what = if p.dialect.follows(Convention::Capitals) {
            "a lower-case type variable"
        } else {
            "a type variable"
        };
        p.name(Name, what);
        None
    };
    square_brackets(p, name);
    p.finish(start, TypeParams);
}

fn type_arguments(p: P) {
    let start = p.start();
    square_brackets(p, |p| {
        (grammar(p).ty)(p);
        None
    });
    p.finish(start, TypeArgs);
}

/// Flang's square brackets hold a list, and PTFAE's one element.
fn square_brackets(p: P, mut element: impl FnMut(P) -> Option<Marker>) {
    if is_ml(p) || p.dialect.follows(Convention::Inference) {
        p.list(LBracket, false, element);
    } else {
        let bracket = p.open(LBracket);
        element(p);
        p.close(bracket, None);
    }
}
