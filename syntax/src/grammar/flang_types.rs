//! Types of Flang.

use super::{P, type_arguments, type_parameters};
use crate::Kind::{
    Arrow, ForallType, FunType, Hole, LBracket, LParen, Name, NamedType, Star, TupleType, TypeList,
    UpperName,
};

pub(super) fn ty(p: P) {
    p.nested(|p| {
        let start = p.start();
        if p.at(LBracket) {
            type_parameters(p);
            ty(p);
            return p.finish(start, ForallType);
        }
        atom(p);
        if p.at(Star) {
            while p.eat(Star) {
                atom(p);
            }
            p.finish(start, TupleType);
        }
        if p.eat(Arrow) {
            ty(p);
            p.finish(start, FunType);
        }
    });
}

fn atom(p: P) {
    let start = p.start();
    match p.current() {
        UpperName | Name | Hole => {
            let is_constructor = p.at(UpperName);
            p.bump();
            if is_constructor && p.at(LBracket) {
                type_arguments(p);
            }
            p.finish(start, NamedType);
        }
        LParen => {
            let parentheses = p.open(LParen);
            let inner = p.start();
            ty(p);
            p.close(parentheses, Some(inner));
            p.finish(start, TypeList);
        }
        _ => p.missing("a type"),
    }
}
