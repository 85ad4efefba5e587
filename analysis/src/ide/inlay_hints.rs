//! The types that were not written down.

use crate::hir::Role;
use crate::model::DefKind;
use crate::program::Program;
use crate::text::HINT;
use crate::types::Ty;
use tfae_syntax::{TextRange, TextSize};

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
            let Some(def) = item.meaning(ident).map(|def| program.def(def)) else { continue };
            let offset = item.ident_range(ident).end();
            if matches!(def.kind, DefKind::Value | DefKind::PatternVariable | DefKind::Parameter)
                && def.origin.is_some_and(|origin| origin.annotation.is_none())
                && def.previous.is_some()
                && def.ty != Ty::UNKNOWN
                && within.contains_inclusive(offset)
            {
                hints.push(Hint { offset, label: format!(": {}", printer.print(def.ty, HINT)) });
            }
        }
    }
    hints
}
