//! Types of the TFAE family.

use super::foreign::require;
use super::{P, leaf, type_parameters};
use crate::Form;
use crate::Kind::*;

pub(super) fn ty(p: P) {
    p.nested(|p| {
        let start = p.start();
        let mut parameters = 1;
        match p.current() {
            LBracket => {
                type_parameters(p);
                let binder = p.since(start);
                ty(p);
                p.finish(start, ForallType);
                return require(p, Form::Polymorphism, binder, start);
            }
            LParen => {
                parameters = type_list(p);
                if parameters != 1 {
                    require(p, Form::Arity, p.since(start), start);
                }
            }
            LBrace => record_type(p),
            kind if kind == Name || kind.is_type_keyword() => leaf(p, NamedType),
            Missing => p.missing("a type"),
            _ => return p.missing("a type"),
        }
        if p.eat(FatArrow) {
            ty(p);
            p.finish(start, FunType);
        } else if parameters != 1 {
            p.missing("`=>` and a result type, as there are no tuples");
            p.finish(start, Broken);
        }
    });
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
