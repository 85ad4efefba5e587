//! Expressions, definitions and patterns of Flang.

use super::flang_types::ty;
use super::{P, block, definition_keyword, end_definition, expression, leaf, scope, value};
use super::{type_arguments, type_parameters};
use crate::Kind::{
    self, AliasDef, AndKw, Apply, Arm, Arrow, Bang, BangEquals, Broken, Case, CaseKw, CatchKw,
    Colon, ColonColon, Comma, ConKw, Data, DataGroup, DataKw, ElseKw, EndKw, Equals, FatArrow,
    FunGroup, FunKw, Function, Greater, GreaterEquals, Hole, If, IfKw, Integer, LBrace, LBracket,
    LParen, Literal, Minus, Missing, Name, NameExpr, OfKw, Param, ParamList, Paren, Pattern,
    RParen, Semicolon, String, ThenKw, Throw, ThrowKw, Try, TryKw, Tuple, TypeApp, TypeArgs,
    TypeKw, Unary, UpperName, ValDef, Variant, Wildcard, WithKw,
};
use crate::SyntaxErrorKind;
use crate::parser::ObstacleKind;

pub(super) fn definition(p: P) {
    let start = p.start();
    let kind = match definition_keyword(p) {
        TypeKw => {
            type_header(p);
            p.expect(Equals);
            ty(p);
            AliasDef
        }
        DataKw => group(p, data, DataGroup),
        FunKw => group(p, function, FunGroup),
        _ => {
            if !p.eat(Wildcard) {
                p.name(Name, "a lower-case name or `_`");
            }
            if p.eat(Colon) {
                ty(p);
            }
            value(p);
            ValDef
        }
    };
    if !p.at(Semicolon)
        && let Some(distance) = p.find_on_line(Semicolon)
    {
        p.expected("`;`");
        p.skip(distance);
    }
    end_definition(p, start, kind);
}

fn group(p: P, member: fn(P), kind: Kind) -> Kind {
    member(p);
    while p.eat(AndKw) {
        member(p);
    }
    kind
}

fn type_header(p: P) {
    p.name(UpperName, "a capitalised name for the type");
    if p.at(LBracket) {
        type_parameters(p);
    }
}

fn data(p: P) {
    let start = p.start();
    type_header(p);
    p.expect(WithKw);
    if !p.at(ConKw) {
        p.absent("`con`");
    }
    while p.at(ConKw) {
        let variant = p.start();
        p.bump();
        p.name(UpperName, "a capitalised name for the constructor");
        if p.eat(OfKw) {
            ty(p);
        }
        p.finish(variant, Variant);
    }
    p.finish(start, Data);
}

fn function(p: P) {
    let start = p.start();
    p.name(Name, "a lower-case name for the function");
    // Each part of a header is a function inside the one before.
    let mut chain = p.begin_chain();
    while p.at(LBracket) || p.at(LParen) || p.at(Name) && !p.peek(0).starts_line {
        if !p.link(&mut chain) {
            p.end_chain(chain);
            return p.finish(start, Function);
        }
        if p.at(LBracket) { type_parameters(p) } else { parameter(p, p.at(LParen)) }
    }
    p.end_chain(chain);
    if p.at(Equals) {
        p.missing("`->` and the function's result type");
    } else {
        p.expect(Arrow);
        ty(p);
    }
    value(p);
    p.finish(start, Function);
}

fn parameter(p: P, parenthesized: bool) {
    let list = p.start();
    let parentheses = parenthesized.then(|| p.open(LParen));
    let start = p.start();
    let name = p.range();
    p.name(Name, "a lower-case name for the parameter");
    if parenthesized && !p.at(RParen) {
        p.expect(Colon);
        ty(p);
    } else if p.previous_end == name.end() {
        p.report(name, SyntaxErrorKind::UntypedParameter { parenthesized });
    }
    p.finish(start, Param);
    if let Some(parentheses) = parentheses {
        p.close(parentheses, None);
    }
    p.finish(list, ParamList);
}

pub(super) fn takes_operator(p: P) -> bool {
    if matches!(p.current(), Greater | GreaterEquals | BangEquals) {
        p.report(p.range(), SyntaxErrorKind::NoSuchOperator(p.current()));
    }
    !p.at(Minus) || p.continues_definition()
}

pub(super) fn operand(p: P) {
    let start = p.start();
    let kind = match p.current() {
        IfKw => {
            p.bump();
            expression(p);
            for keyword in [ThenKw, ElseKw] {
                if p.expect(keyword) {
                    expression(p);
                } else {
                    p.missing("an expression");
                }
            }
            If
        }
        CaseKw => {
            p.bump();
            expression(p);
            p.expect(OfKw);
            rule(p);
            while p.at(LBrace) {
                rule(p);
            }
            if p.nth_spells(0, EndKw) {
                p.bump_as(EndKw);
            }
            Case
        }
        TryKw => {
            p.bump();
            expression(p);
            p.expect(CatchKw);
            rule(p);
            Try
        }
        ThrowKw => {
            p.bump();
            thrown_type(p);
            expression(p);
            Throw
        }
        Minus | Bang if !p.at_negative_number() => {
            p.report(p.range(), SyntaxErrorKind::NoSuchOperator(p.current()));
            p.bump();
            p.nested(operand);
            Unary
        }
        _ => return application(p),
    };
    p.finish(start, kind);
}

fn thrown_type(p: P) {
    let start = p.start();
    if p.at(LBracket) {
        let brackets = p.open(LBracket);
        ty(p);
        p.close(brackets, None);
    } else {
        p.missing("the type that `throw` stands in for, as in `throw [Integer] \"why\"`");
    }
    p.finish(start, TypeArgs);
}

fn at_atom(p: P) -> bool {
    matches!(p.current(), Name | UpperName | Integer | String | LParen | LBrace | Missing | Hole)
}

fn application(p: P) {
    if !at_atom(p) && !p.at(Minus) && !p.at(Wildcard) {
        return p.missing("an expression");
    }
    let mut chain = p.begin_chain();
    atom(p);
    while (p.at(LBracket) || at_atom(p) && p.continues_definition()) && p.link(&mut chain) {
        if p.at(LBracket) {
            type_arguments(p);
            p.finish(chain.start, TypeApp);
        } else {
            atom(p);
            p.finish(chain.start, Apply);
        }
    }
    p.end_chain(chain);
}

fn atom(p: P) {
    let start = p.start();
    match p.current() {
        Name | UpperName => leaf(p, NameExpr),
        Missing => p.missing("an expression"),
        LBrace => block(p),
        LParen => {
            let count = p.list(LParen, false, expression);
            p.finish(start, if count == 1 { Paren } else { Tuple });
        }
        Wildcard => {
            p.expected("an expression");
            p.skip(1);
            p.finish(start, Broken);
        }
        _ => leaf(p, Literal),
    }
}

fn rule(p: P) {
    if !p.at(LBrace) {
        return p.absent("a rule, `{ pattern => expression }`");
    }
    let start = p.start();
    let braces = p.open(LBrace);
    pattern(p);
    p.expect(FatArrow);
    scope(p, braces);
    p.close(braces, None);
    p.finish(start, Arm);
}

/// Takes every token that could be part of a pattern, then judges their shape.
fn pattern(p: P) {
    let start = p.start();
    let mut shape = Vec::new();
    let in_pattern = |kind: Kind| {
        kind.is_name() || matches!(kind, LParen | RParen | Comma | ColonColon | Integer | String)
    };
    while in_pattern(p.current()) {
        shape.push(if p.at(Wildcard) { Name } else { p.current() });
        p.bump();
    }
    let well_formed = match shape[..] {
        [Name] | [UpperName] | [UpperName, Name] | [Name, ColonColon, Name] => true,
        [LParen, ref parts @ .., Name, RParen] => parts.chunks(2).all(|part| part == [Name, Comma]),
        _ => false,
    };
    if shape.is_empty() {
        p.absent("a pattern");
    } else if !well_formed {
        // Only brackets and literals make it a pattern that nests; anything else is likely a slip.
        let nests = shape.iter().any(|kind| matches!(kind, LParen | Integer | String | ColonColon))
            && p.at(FatArrow);
        let kind = if nests { ObstacleKind::Absence } else { ObstacleKind::Surprise };
        p.report_lost(kind, p.since(start), SyntaxErrorKind::NestedPattern);
    }
    p.finish(start, if well_formed { Pattern } else { Broken });
}
