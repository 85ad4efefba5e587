//! Expressions and definitions of the six languages of the TFAE family.

use super::family_types::{ty, type_list};
use super::foreign::{self, require};
use super::{P, at_definition, block, definition_keyword, end_definition, leaf, operators, value};
use super::{type_arguments, type_parameters};
use crate::Kind::{self, *};
use crate::parser::Marker;
use crate::recovery::HORIZON;
use crate::{Fault, Form};

pub(super) fn expression(p: P) {
    if at_definition(p) {
        return run(p);
    }
    let mut chain = p.begin_chain();
    operators(p, 0);
    while (p.at(MatchKw) || foreign::at_match(p)) && p.link(&mut chain) {
        let keyword = p.range();
        p.bump_as(MatchKw);
        cases(p, arm);
        p.finish(chain.start, Match);
        require(p, Form::Enums, keyword, chain.start);
        p.match_end = Some(p.previous_end);
    }
    let starts_next = p.at(Minus) && p.enclosing.open > 0;
    if follows_match(p) && p.current().precedence(p.language).is_some() && !starts_next {
        p.stumble(p.range(), Fault::OperatorAfterMatch);
        p.skip(1);
        p.nested(expression);
        p.finish(chain.start, Broken);
    }
    p.end_chain(chain);
}

fn follows_match(p: P) -> bool {
    p.match_end == Some(p.previous_end)
}

/// Definitions and the expression after them.
fn run(p: P) {
    let start = p.start();
    while at_definition(p) && !p.layout_ends_definition() {
        super::definition(p);
    }
    if at_definition(p) {
        p.missing("an expression");
    } else {
        expression(p);
    }
    p.finish(start, Run);
}

pub(super) fn definition(p: P) {
    let (start, keyword) = (p.start(), p.range());
    let kind = definition_keyword(p);
    let inner = p.start();
    p.name(Name, "a name");
    match kind {
        DefKw => {
            parameters(p, true);
            if p.at(Colon) {
                annotation(p, Form::Annotations, start);
            } else if p.language.has(Form::Annotations) && p.language.has(Form::Recursion) {
                p.missing("`:` and the function's result type");
            }
            value(p);
            p.finish(inner, Function);
            require(p, Form::Recursion, keyword, start);
            end_definition(p, start, FunGroup);
        }
        EnumKw => {
            cases(p, variant);
            p.finish(inner, Data);
            require(p, Form::Enums, keyword, start);
            if !p.language.has(Form::Enums) && !p.at(Semicolon) {
                p.keep_quiet();
            }
            end_definition(p, start, DataGroup);
        }
        _ => {
            if p.at(Colon) {
                annotation(p, Form::AnnotatedVal, start);
            }
            value(p);
            end_definition(p, start, ValDef);
        }
    }
}

/// `: T`, which is part of `form`.
fn annotation(p: P, form: Form, owner: Marker) {
    let start = p.start();
    p.bump();
    ty(p);
    let form = if p.language.has(Form::Annotations) { form } else { Form::Annotations };
    require(p, form, p.since(start), owner);
}

fn parameters(p: P, of_def: bool) {
    let start = p.start();
    let needs_types =
        p.language.has(Form::Annotations) && (!of_def || p.language.has(Form::Recursion));
    let count = p.list(LParen, true, |p| {
        parameter(p, needs_types, true);
        None
    });
    p.finish(start, ParamList);
    if count != 1 {
        require(p, Form::Arity, p.since(start), start);
    }
}

fn parameter(p: P, needs_type: bool, parenthesized: bool) {
    let (start, name, is_named) = (p.start(), p.range(), p.at(Name));
    p.name(Name, "a parameter");
    if p.at(Colon) {
        annotation(p, Form::Annotations, start);
    } else if needs_type && is_named && (p.current().is_type_keyword() || p.at(Name)) {
        p.missing_token(Colon);
        ty(p);
    } else if needs_type && is_named {
        p.stumble(name, Fault::UntypedParameter { parenthesized });
    }
    p.finish(start, Param);
}

/// `{ case …; case … }`, of an enum or a match.
fn cases(p: P, case: fn(P)) {
    if !p.at(LBrace) && !p.at(CaseKw) {
        return p.missing_token(LBrace);
    }
    let braces = p.open(LBrace);
    if !p.nth_spells(0, CaseKw) {
        p.expected("case");
    }
    loop {
        if p.nth_spells(0, CaseKw) || p.sees(&[Name, LParen]) && p.find_closer(braces).is_some() {
            case(p);
            p.eat(Semicolon);
        } else if !p.at(RBrace) && p.find_closer(braces).is_some() {
            p.stumble(p.range(), Fault::Expected { what: "`case` or `}`", found: p.range() });
            let distance = p.find_on_line(CaseKw);
            match distance {
                Some(distance) => p.skip(distance),
                None => p.skip_line(),
            }
        } else {
            return p.close(braces, None);
        }
    }
}

fn case_keyword(p: P) {
    if p.nth_spells(0, CaseKw) { p.bump_as(CaseKw) } else { p.expected("case") }
}

fn variant(p: P) {
    let start = p.start();
    case_keyword(p);
    p.name(Name, "the name of a variant");
    if p.at(LParen) {
        type_list(p);
    } else {
        p.expected("`(`, as even a variant without fields is written `X()`");
    }
    p.finish(start, Variant);
}

fn arm(p: P) {
    let start = p.start();
    case_keyword(p);
    let pattern = p.start();
    p.name(Name, "the name of a variant");
    if p.at(LParen) {
        p.list(LParen, true, |p| {
            if p.sees(&[Name, LParen]) {
                p.stumble(p.range(), Fault::NestedPattern);
            } else {
                p.name(Name, "a name");
            }
            None
        });
    } else {
        p.expected("`(`, as every case names a variant and is written `X(…)`");
    }
    p.finish(pattern, Pattern);
    p.expect(FatArrow);
    p.nested(expression);
    p.finish(start, Arm);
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
    );
    starts || p.current().starts_definition()
}

pub(super) fn takes_operator(p: P) -> bool {
    if follows_match(p) {
        return false;
    }
    if p.at(Minus) {
        let may_end = p.enclosing.open > 0 && p.language.has(Form::OptionalSemicolons);
        let starts_next = may_end && !p.language.has(Form::Operators) && p.at_negative_number();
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
    let (start, first) = (p.start(), p.range());
    if at_definition(p) {
        return run(p);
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
        ForallKw => {
            p.bump_as(ForallKw);
            type_parameters(p);
            expression(p);
            p.finish(start, Forall);
            require(p, Form::Polymorphism, first, start);
        }
        Name if p.nth(1) == FatArrow => lambda(p),
        LParen if at_parameters(p) => lambda(p),
        _ => postfixes(p),
    }
}

fn conditional(p: P) {
    let (start, keyword) = (p.start(), p.range());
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
    if p.at(LParen) {
        parameters(p, false);
    } else {
        parameter(p, p.language.has(Form::Annotations), false);
        p.finish(start, ParamList);
    }
    p.expect(FatArrow);
    expression(p);
    p.finish(start, Lambda);
}

fn postfixes(p: P) {
    let mut chain = p.begin_chain();
    let start = chain.start;
    let found = atom(p);
    loop {
        let (suffix, first, kind) = (p.start(), p.range(), p.current());
        let is_call = kind == LParen && found && !at_parameters(p) && p.continues_definition();
        if !(is_call || found && matches!(kind, Dot | LBracket)) || !p.link(&mut chain) {
            break;
        }
        match kind {
            Dot if p.nth(1) == Integer => {
                let fraction = first.cover(p.peek(1).lexeme.range);
                p.stumble(fraction, Fault::Fraction);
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
        Integer | Minus | TrueKw | FalseKw | ExitKw => leaf(p, Literal),
        Name => leaf(p, NameExpr),
        LParen => {
            let parentheses = p.open(LParen);
            let inner = super::expression(p);
            p.close(parentheses, inner);
            p.finish(start, Paren);
        }
        LBrace if at_record(p) => record(p),
        LBrace => block(p),
        kind if kind == String || kind.is_type_keyword() => {
            p.expected("an expression");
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
    named && p.nth(2) == Equals
        || p.language.has(Form::Records) && (p.nth(1) == RBrace || named && p.nth(2) == Colon)
}

fn record(p: P) {
    let start = p.start();
    p.list(LBrace, true, |p| {
        let field = p.start();
        p.name(Name, "the name of a field");
        if p.at(Colon) {
            p.take_near_miss(Equals);
        } else {
            p.expect(Equals);
        }
        expression(p);
        p.finish(field, Field);
        None
    });
    p.finish(start, Record);
    require(p, Form::Records, p.since(start), start);
}
