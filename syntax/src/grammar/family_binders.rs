//! What binds names in the TFAE family: definitions, parameters, variants and cases.

use super::family::expression;
use super::family_types::{ty, type_list};
use super::foreign::require;
use super::{P, definition_keyword, end_definition, value};
use crate::Kind::{
    Arm, CaseKw, Colon, Comma, Data, DataGroup, DefKw, Dot, EnumKw, FalseKw, FatArrow, FunGroup,
    Function, Integer, LBrace, LParen, Name, Param, ParamList, Pattern, RBrace, RParen, Semicolon,
    TrueKw, ValDef, Variant,
};
use crate::parser::Marker;
use crate::{Form, SyntaxErrorKind};

pub(super) fn definition(p: P) {
    let start = p.start();
    let keyword = p.range();
    let kind = definition_keyword(p);
    let inner = p.start();
    p.name(Name, "a name");
    match kind {
        DefKw => {
            parameters(p, true);
            if p.at(Colon) {
                annotation(p, Form::Annotations, start);
            } else if p.dialect.has(Form::Annotations) && p.dialect.has(Form::Recursion) {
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
            if !p.dialect.has(Form::Enums) && !p.at(Semicolon) {
                p.suppress_next_error();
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
    let form = if p.dialect.has(Form::Annotations) { form } else { Form::Annotations };
    require(p, form, p.since(start), owner);
}

pub(super) fn parameters(p: P, of_def: bool) {
    let start = p.start();
    let needs_types =
        p.dialect.has(Form::Annotations) && (!of_def || p.dialect.has(Form::Recursion));
    let count = p.list(LParen, true, |p| {
        parameter(p, needs_types, true);
        None
    });
    p.finish(start, ParamList);
    if count != 1 {
        require(p, Form::Arity, p.since(start), start);
    }
}

pub(super) fn parameter(p: P, needs_type: bool, parenthesized: bool) {
    let start = p.start();
    let name = p.range();
    let is_named = p.at(Name);
    p.name(Name, "a parameter");
    if p.at(Colon) {
        annotation(p, Form::Annotations, start);
    } else if needs_type && is_named && matches!(p.current(), RParen | Comma | FatArrow | Dot) {
        p.report(name, SyntaxErrorKind::UntypedParameter { parenthesized });
    }
    p.finish(start, Param);
}

/// `{ case …; case … }`, of an enum or a match.
pub(super) fn cases(p: P, case: fn(P)) {
    if !p.at(LBrace) && !p.at(CaseKw) {
        return p.missing_token(LBrace);
    }
    let braces = p.open(LBrace);
    if !p.nth_spells(0, CaseKw) {
        p.absent("`case`");
    }
    loop {
        if p.nth_spells(0, CaseKw) {
            case(p);
            p.eat(Semicolon);
        } else if !p.at(RBrace) && p.find_closer(braces).is_some() {
            p.report_once(
                p.range(),
                SyntaxErrorKind::Expected { what: "`case` or `}`", found: p.range() },
            );
            match p.find_on_line(CaseKw) {
                Some(distance) => p.skip(distance),
                None => p.skip_line(),
            }
        } else {
            return p.close(braces, None);
        }
    }
}

fn variant(p: P) {
    let start = p.start();
    p.bump_as(CaseKw);
    p.name(Name, "the name of a variant");
    if p.at(LParen) {
        type_list(p);
    } else {
        p.expected("`(`, as even a variant without fields is written `X()`");
    }
    p.finish(start, Variant);
}

pub(super) fn arm(p: P) {
    let start = p.start();
    p.bump_as(CaseKw);
    let pattern = p.start();
    p.name(Name, "the name of a variant");
    if p.at(LParen) {
        p.list(LParen, true, |p| {
            if p.sees(&[Name, LParen]) || matches!(p.current(), Integer | TrueKw | FalseKw) {
                p.report(p.range(), SyntaxErrorKind::NestedPattern);
                p.suppress_next_error();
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
