//! Go to definition, and to the definition of a type.

use crate::ide::hover::trimmed;
use crate::program::Program;
use crate::program::hir::Expr;
use crate::program::model::{DefId, DefKind};
use crate::program::types::Head;
use tfae_syntax::{TextRange, TextSize};

pub(crate) fn definition(program: &Program, offset: TextSize) -> Option<TextRange> {
    program.name_range(def_at(program, offset)?)
}

pub(crate) fn type_definitions(program: &Program, offset: TextSize) -> Vec<TextRange> {
    let of_expr = || {
        program
            .expr_around(trimmed(program, TextRange::empty(offset)))
            .map(|(item, expr)| item.ty(expr))
    };
    let ty = def_at(program, offset).map(|def| program.def(def).ty).or_else(of_expr);
    let types = &program.model.types;
    let definition = |part| match types.head(part) {
        Head::Named(def) => program.name_range(def),
        // A record type is defined where its fields are written.
        Head::Record(_) if Some(part) == ty => program.name_range(types.fields(part).first()?.1),
        _ => None,
    };
    let mut ranges: Vec<_> =
        types.within(ty).into_iter().filter_map(definition).take(100).collect();
    ranges.dedup();
    ranges
}

pub(crate) fn def_at(program: &Program, offset: TextSize) -> Option<DefId> {
    program.ident_at(offset).and_then(|(item, ident)| item.meaning(ident))
}

/// The whole text that defines `def`; for a parameter or the like, its name and annotation.
pub(crate) fn declaration_range(program: &Program, def: DefId) -> Option<TextRange> {
    let (item, origin) = program.origin(def)?;
    let whole = item.range(origin.place.expr);
    let name = item.ident_range(origin.ident);
    // The first member of a group takes the group's keyword with it.
    let member = |index: usize, range: TextRange| match index {
        0 => (range + item.start).cover_offset(whole.start()),
        _ => range + item.start,
    };
    let range = match (program.def(def).kind, item.expr(origin.place.expr)) {
        (DefKind::Value | DefKind::Alias { .. }, _) => whole,
        (DefKind::Function { .. }, Expr::Functions(group)) => {
            let index = group.partition_point(|function| function.name < origin.ident);
            member(index, group[index].range)
        }
        (DefKind::Data { .. }, Expr::Data(group)) => {
            let index = group.partition_point(|data| data.name < origin.ident);
            member(index, group[index].range)
        }
        (DefKind::Constructor { .. }, Expr::Data(group)) => {
            let variants =
                &group[group.partition_point(|data| data.name < origin.ident) - 1].variants;
            variants[variants.partition_point(|variant| variant.name < origin.ident)].range
                + item.start
        }
        _ => origin.annotation.map_or(name, |annotation| item.type_expr_range(annotation)),
    };
    Some(range.cover(name))
}
