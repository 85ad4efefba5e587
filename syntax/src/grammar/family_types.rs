//! Types of the TFAE family.

use super::foreign::require;
use super::{P, leaf, type_parameters};
use crate::Kind::{
    Arrow, Broken, Colon, Comma, Dot, FatArrow, Field, ForallSign, ForallType, FunType, Hole,
    LBrace, LBracket, LParen, Missing, Name, NamedType, RecordType, TypeList, TypeParams,
};
use crate::{Convention, Form};

pub(super) fn ty(p: P) {
    p.nested(|p| {
        let start = p.start();
        let mut parameters = 1;
        match p.current() {
            LBracket | ForallSign => return polymorphic_type(p),
            LParen => {
                parameters = type_list(p);
                if parameters != 1 {
                    require(p, Form::Arity, p.since(start), start);
                }
            }
            LBrace => record_type(p),
            kind if kind == Name || kind == Hole || kind.is_type_keyword() => leaf(p, NamedType),
            Missing => p.missing("a type"),
            _ => return p.missing("a type"),
        }
        if p.eat(FatArrow) || p.dialect.follows(Convention::Paper) && p.eat(Arrow) {
            ty(p);
            p.finish(start, FunType);
        } else if parameters != 1 {
            p.missing("`=>` and a result type, as there are no tuples");
            p.finish(start, Broken);
        }
    });
}

fn polymorphic_type(p: P) {
    // TIFAE's programs have no types, but its derivations have schemes.
    let start = p.start();
    let is_scheme = p.dialect.follows(Convention::Inference);
    if p.at(ForallSign) {
        quantifier(p, is_scheme)
    } else {
        type_parameters(p)
    }
    let binder = p.since(start);
    if is_scheme && p.at(LBrace) {
        let group = p.start();
        let braces = p.open(LBrace);
        ty(p);
        p.close(braces, None);
        p.finish(group, TypeList);
    } else {
        ty(p);
    }
    p.finish(start, ForallType);
    if !is_scheme {
        require(p, Form::Polymorphism, binder, start);
    }
}

/// `∀α.`, as a `TypeParams` node.
pub(super) fn quantifier(p: P, takes_several: bool) {
    let start = p.start();
    p.bump();
    // The slides write a scheme as `∀(α, β).τ`.
    let parentheses = (takes_several && p.at(LParen)).then(|| p.open(LParen));
    p.name(Name, "a type variable");
    while takes_several && p.eat(Comma) {
        p.name(Name, "a type variable");
    }
    if let Some(parentheses) = parentheses {
        p.close(parentheses, None);
    }
    p.expect(Dot);
    p.finish(start, TypeParams);
}

/// `(T, …)`. Returns how many types it holds.
pub(super) fn type_list(p: P) -> usize {
    let start = p.start();
    let count = p.list(LParen, true, |p| {
        ty(p);
        None
    });
    p.finish(start, TypeList);
    count
}

fn record_type(p: P) {
    let start = p.start();
    p.list(LBrace, true, |p| {
        let field = p.start();
        p.name(Name, "the name of a field");
        p.expect(Colon);
        ty(p);
        p.finish(field, Field);
        None
    });
    p.finish(start, RecordType);
    require(p, Form::Records, p.since(start), start);
}
