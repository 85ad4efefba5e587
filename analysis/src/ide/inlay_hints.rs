//! The types that were not written down.

use crate::base::text::HINT;
use crate::program::hir::{Expr, ExprId, IdentId, Role};
use crate::program::model::DefKind;
use crate::program::types::Ty;
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, Form, Kind, Lexer, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    pub offset: TextSize,
    pub label: String,
}

pub(crate) fn type_hints(program: &Program, within: TextRange) -> Vec<Hint> {
    let mut hints = Vec::new();
    for item in program.items_in(within) {
        let mut printer = item.printer();
        for ident in item.idents().filter(|&ident| item.body.idents[ident].role == Role::Binder) {
            let unsaid = unsaid_type(item, ident)
                .filter(|it| it.1 != Ty::UNKNOWN && within.contains_inclusive(it.0));
            hints.extend(unsaid.map(|(offset, ty)| Hint {
                offset,
                label: format!(": {}", printer.print(ty, HINT)),
            }));
        }
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

/// The type that the definition of `name` leaves out, and where it would stand.
fn unsaid_type(item: ItemView, name: IdentId) -> Option<(TextSize, Ty)> {
    let program = item.program;
    let def = program.def(item.meaning(name)?);
    let origin = def.origin.filter(|it| it.annotation.is_none() && def.previous.is_some())?;
    let after_name = Some((item.ident_range(name).end(), def.ty));
    match (def.kind, item.expr(origin.place.expr)) {
        (DefKind::Value, Expr::Val { value, .. }) if spells_its_type(item, *value) => None,
        (DefKind::Value | DefKind::PatternVariable | DefKind::Parameter, _) => after_name,
        (DefKind::Function { .. }, _) if program.dialect().follows(Convention::Inference) => {
            let header = TextRange::new(
                item.ident_range(name).start(),
                item.range(item.function(origin)?.body).start(),
            );
            let closer = Lexer::new(&program.text()[header], program.dialect())
                .find(|it| it.kind == Kind::RParen)?;
            Some((header.start() + closer.range.end(), program.model.types.signature(def.ty)?.1))
        }
        _ => None,
    }
}

/// Whether `expr` is a function whose parameters have their types written on them.
fn spells_its_type(item: ItemView, expr: ExprId) -> bool {
    match item.expr(item.body.ungrouped(expr)) {
        Expr::Lambda(..) => item.program.dialect().has(Form::Annotations),
        Expr::Forall(_, body) => spells_its_type(item, *body),
        _ => false,
    }
}
