//! Expressions of the six languages of the TFAE family.

use super::family_binders::{arm, cases, parameter, parameters};
use super::family_types::quantifier;
use super::foreign::{self, require};
use super::{P, at_definition, block, leaf, operators, type_arguments, type_parameters};
use crate::Kind::{
    self, Access, ArgList, Bang, Broken, Call, Colon, Comma, Dot, ElseKw, Equals, ExitKw, FalseKw,
    FatArrow, Field, Forall, ForallKw, ForallSign, Hole, If, IfKw, Integer, LBrace, LBracket,
    LParen, Lambda, LambdaSign, Literal, Match, MatchKw, Minus, Name, NameExpr, ParamList, Paren,
    Plus, RBrace, RParen, Record, Semicolon, Sequence, Star, String, TrueKw, TypeApp, Unary,
};
use crate::recovery::HORIZON;
use crate::{Form, SyntaxErrorKind};

pub(super) fn expression(p: P) {
    if at_definition(p) {
        return sequence(p);
    }
    let mut chain = p.begin_chain();
    operators(p, 0);
    while (p.at(MatchKw) || foreign::at_match(p)) && p.link(&mut chain) {
        let keyword = p.range();
        p.bump_as(MatchKw);
        cases(p, arm);
        p.finish(chain.start, Match);
        require(p, Form::Enums, keyword, chain.start);
        p.match_end = Some(p.taken);
    }
    let starts_next = p.at(Minus) && p.enclosing.open > 0;
    if follows_match(p) && p.current().precedence(p.dialect).is_some() && !starts_next {
        p.report(p.range(), SyntaxErrorKind::OperatorAfterMatch);
        p.skip(1);
        p.nested(expression);
        p.finish(chain.start, Broken);
    }
    p.end_chain(chain);
}

fn follows_match(p: P) -> bool {
    p.match_end == Some(p.taken)
}

/// Definitions and the expression after them.
fn sequence(p: P) {
    let start = p.start();
    while at_definition(p) && !p.layout_ends_definition() {
        super::definition(p);
    }
    if at_definition(p) {
        p.missing("an expression");
    } else {
        expression(p);
    }
    p.finish(start, Sequence);
}

pub(super) fn at_operand(p: P) -> bool {
    let starts = matches!(
        p.current(),
        Name | Integer
            | Minus
            | Bang
            | LParen
            | LBrace
            | IfKw
            | TrueKw
            | FalseKw
            | ExitKw
            | ForallKw
            | LambdaSign
            | ForallSign
            | Hole
    );
    starts || p.current().starts_definition()
}

pub(super) fn takes_operator(p: P) -> bool {
    if follows_match(p) {
        return false;
    }
    if p.at(Minus) {
        let may_end = p.enclosing.open > 0 && p.dialect.has(Form::OptionalSemicolons);
        let starts_next = may_end && !p.dialect.has(Form::Operators) && p.at_negative_number();
        if starts_next || !p.continues_definition() {
            return false;
        }
    }
    if !matches!(p.current(), Plus | Star) {
        require(p, Form::Operators, p.range(), p.start());
    }
    true
}

pub(super) fn operand(p: P) {
    let start = p.start();
    let first = p.range();
    if at_definition(p) {
        return sequence(p);
    }
    let kind = if p.at(Name) { foreign::operand(p).unwrap_or(Name) } else { p.current() };
    match kind {
        Minus | Bang if !p.at_negative_number() => {
            p.bump();
            p.nested(operand);
            p.finish(start, Unary);
            require(p, Form::Operators, first, start);
        }
        IfKw => conditional(p),
        ForallKw | ForallSign => type_abstraction(p),
        LambdaSign => lambda(p),
        Name if p.nth(1) == FatArrow => lambda(p),
        LParen if at_parameters(p) => lambda(p),
        _ => postfixes(p),
    }
}

fn type_abstraction(p: P) {
    let start = p.start();
    let keyword = p.range();
    if p.at(ForallSign) {
        quantifier(p, false);
    } else {
        p.bump_as(ForallKw);
        type_parameters(p);
    }
    expression(p);
    p.finish(start, Forall);
    require(p, Form::Polymorphism, keyword, start);
}

fn conditional(p: P) {
    let start = p.start();
    let keyword = p.range();
    p.bump_as(IfKw);
    let parentheses = p.open(LParen);
    let condition = super::expression(p);
    p.close(parentheses, condition);
    // A definition cannot end before the `else`.
    let open = std::mem::take(&mut p.enclosing.open);
    expression(p);
    p.enclosing.open = open;
    if p.nth_spells(0, ElseKw) {
        p.bump_as(ElseKw);
        expression(p);
    } else {
        p.missing("`else`, which every `if` needs");
    }
    p.finish(start, If);
    require(p, Form::Conditionals, keyword, start);
}

/// Whether this `(` opens a parameter list, and so is neither a call nor a group.
fn at_parameters(p: P) -> bool {
    if p.nth(2) == Colon && (p.nth(1) == Name || p.nth(1).is_keyword()) {
        return true;
    }
    let in_list = |kind: Kind| matches!(kind, Name | Comma | Colon) || kind.is_type_keyword();
    let end = (1..HORIZON).find(|&n| !in_list(p.nth(n)));
    end.is_some_and(|n| p.nth(n) == RParen && p.nth(n + 1) == FatArrow)
}

fn lambda(p: P) {
    let start = p.start();
    let has_sign = p.eat(LambdaSign);
    let list = p.start();
    if p.at(LParen) {
        parameters(p, false);
    } else {
        parameter(p, p.dialect.has(Form::Annotations), has_sign);
        p.finish(list, ParamList);
    }
    p.expect(if has_sign { Dot } else { FatArrow });
    expression(p);
    p.finish(start, Lambda);
}

fn postfixes(p: P) {
    let mut chain = p.begin_chain();
    let start = chain.start;
    let found = atom(p);
    loop {
        let suffix = p.start();
        let first = p.range();
        let kind = p.current();
        let is_call = kind == LParen && found && !at_parameters(p) && p.continues_definition();
        if !(is_call || found && matches!(kind, Dot | LBracket)) || !p.link(&mut chain) {
            break;
        }
        match kind {
            Dot if p.nth(1) == Integer => {
                let fraction = first.cover(p.peek(1).lexeme.range);
                p.report(fraction, SyntaxErrorKind::Fraction);
                p.skip(2);
                p.finish(start, Broken);
            }
            Dot => {
                p.bump();
                p.name(Name, "the name of a field");
                p.finish(start, Access);
                require(p, Form::Records, p.since(suffix), start);
            }
            LBracket => {
                type_arguments(p);
                p.finish(start, TypeApp);
                require(p, Form::Polymorphism, first, start);
            }
            _ => {
                let count = p.list(LParen, true, super::expression);
                p.finish(suffix, ArgList);
                p.finish(start, Call);
                if count != 1 {
                    require(p, Form::Arity, p.since(suffix), suffix);
                }
            }
        }
    }
    p.end_chain(chain);
}

/// Returns whether there was one.
fn atom(p: P) -> bool {
    let start = p.start();
    match p.current() {
        Integer | Minus | TrueKw | FalseKw | ExitKw | Hole => leaf(p, Literal),
        Name => leaf(p, NameExpr),
        LParen => {
            let parentheses = p.open(LParen);
            let inner = super::expression(p);
            p.close(parentheses, inner);
            p.finish(start, Paren);
        }
        LBrace if at_record(p) => record(p),
        LBrace => block(p),
        String => {
            p.report(
                p.range(),
                SyntaxErrorKind::Expected { what: "an expression", found: p.range() },
            );
            p.skip(1);
            p.finish(start, Broken);
        }
        _ => {
            p.missing("an expression");
            return false;
        }
    }
    true
}

fn at_record(p: P) -> bool {
    let named = p.nth(1) == Name || p.nth(1).is_keyword() && !p.nth(1).starts_definition();
    if p.dialect.has(Form::Records) {
        return named && p.nth(2) == Equals || p.nth(1) == RBrace;
    }
    named && p.nth(2) == Equals && !goes_on_as_block(p)
}

/// Whether a definition or a `;` follows soon after `{ x =`. Then it is a `val` that is missing.
fn goes_on_as_block(p: P) -> bool {
    const LOOKAHEAD: usize = 60;
    let mut ahead =
        (3..LOOKAHEAD).map(|at| p.nth(at)).take_while(|it| !matches!(it, LBrace | RBrace | Comma));
    ahead.any(|it| it == Semicolon || it.starts_definition())
}

fn record(p: P) {
    let start = p.start();
    p.list(LBrace, true, |p| {
        let field = p.start();
        p.name(Name, "the name of a field");
        p.expect(Equals);
        expression(p);
        p.finish(field, Field);
        None
    });
    p.finish(start, Record);
    require(p, Form::Records, p.since(start), start);
}
