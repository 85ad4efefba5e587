//! The outline of a file.

use super::Category;
use crate::base::text::HINT;
use crate::ide::category;
use crate::ide::definition::declaration_range;
use crate::program::Program;
use crate::program::hir::Role;
use crate::program::model::Printer;
use crate::program::model::{DefId, DefKind};
use tfae_syntax::TextRange;

/// Editors' JSON parsers limit nesting, so deeper symbols are listed at this depth.
const DEPTH: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Symbol {
    pub name: String,
    /// A value's type.
    pub detail: Option<String>,
    pub category: Category,
    pub range: TextRange,
    pub name_range: TextRange,
    pub children: Vec<Symbol>,
}

pub(crate) fn symbols(program: &Program) -> Vec<Symbol> {
    let mut top: Vec<Symbol> = Vec::new();
    let mut open: Vec<Symbol> = Vec::new();
    let mut close_until = |open: &mut Vec<Symbol>, next: Option<TextRange>| {
        let mut is_full = open.len() >= DEPTH;
        while let Some(done) = open.pop_if(|last| {
            std::mem::take(&mut is_full) || !next.is_some_and(|it| last.range.contains_range(it))
        }) {
            open.last_mut().map_or(&mut top, |parent| &mut parent.children).push(done);
        }
    };
    for item in program.items() {
        let mut printer = item.printer();
        let binders = item.idents().filter(|&ident| item.body.idents[ident].role == Role::Binder);
        for def in binders.filter_map(|ident| item.meaning(ident)) {
            let is_minor = matches!(
                program.def(def).kind,
                DefKind::Parameter
                    | DefKind::PatternVariable
                    | DefKind::TypeVariable
                    | DefKind::Field
            );
            if let Some(symbol) = (!is_minor).then(|| symbol(program, def, &mut printer)).flatten()
            {
                close_until(&mut open, Some(symbol.range));
                open.push(symbol);
            }
        }
    }
    close_until(&mut open, None);
    top
}

pub(crate) fn symbol(program: &Program, id: DefId, printer: &mut Printer) -> Option<Symbol> {
    let def = program.def(id);
    if def.name.is_empty() || def.previous.is_none() {
        return None;
    }
    Some(Symbol {
        name: def.name.to_string(),
        detail: (!def.kind.is_type()).then(|| printer.print(def.ty, HINT)),
        category: category(program, id),
        range: declaration_range(program, id)?,
        name_range: program.name_range(id)?,
        children: Vec::new(),
    })
}
