//! Editor features, one file each, written once over the Model for all seven languages.

pub(crate) mod actions;
pub(crate) mod call_hierarchy;
mod comments;
pub(crate) mod completion;
pub(crate) mod definition;
pub(crate) mod derivation;
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod inlay_hints;
pub(crate) mod live_values;
pub(crate) mod references;
pub(crate) mod rename;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
pub(crate) mod signature_help;
pub(crate) mod symbol_input;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;
pub(crate) mod unifications;

use crate::base::report::{Edit, Severity};
use crate::program::Program;
use crate::program::diagnostics::all_diagnostics;
use crate::program::model::{DefId, DefKind};
use std::sync::Arc;
use tfae_syntax::Lines;

/// What a word is, for its colour or icon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Variable,
    Parameter,
    Function,
    Constructor,
    Field,
    Enum,
    Type,
    TypeVariable,
    Keyword,
    Number,
    String,
    Comment,
    Operator,
    Snippet,
}

/// What this would be after `edits`.
fn edited(program: &Program, edits: &[Edit]) -> Program {
    Program::as_first_repaired(
        Arc::new(Lines::new(Edit::apply(edits, program.text()))),
        program.dialect(),
        Some(program.into()),
    )
}

fn error_count(program: &Program) -> usize {
    all_diagnostics(program).iter().filter(|it| it.severity() == Severity::Error).count()
}

fn category(program: &Program, def: DefId) -> Category {
    let def = program.def(def);
    let types = &program.model.types;
    match def.kind {
        DefKind::Value if types.signature(types.unquantified(def.ty)).is_some() => {
            Category::Function
        }
        DefKind::Value | DefKind::PatternVariable => Category::Variable,
        DefKind::Function { .. } | DefKind::Builtin(_) => Category::Function,
        DefKind::Parameter => Category::Parameter,
        DefKind::Constructor { .. } => Category::Constructor,
        DefKind::Field => Category::Field,
        DefKind::Data { .. } if def.origin.is_some() => Category::Enum,
        DefKind::Data { .. } | DefKind::Alias { .. } => Category::Type,
        DefKind::TypeVariable => Category::TypeVariable,
    }
}
