//! Editor features, one file each, written once over the Model for all seven languages.

mod actions;
mod call_hierarchy;
mod completion;
mod definition;
mod folding;
mod hover;
mod inlay_hints;
mod live_values;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod signature_help;
mod symbols;
#[cfg(test)]
mod tests;

pub use actions::{Action, ActionKind};
pub use call_hierarchy::Call;
pub use completion::{Completion, Completions};
pub use folding::Fold;
pub use hover::{Hover, HoverPart};
pub use inlay_hints::Hint;
pub use references::Reference;
pub use semantic_tokens::SemanticToken;
pub use signature_help::Signature;
pub use symbols::Symbol;

use crate::model::{DefId, DefKind};
use crate::{Analysis, Severity};
use std::sync::Arc;
use tfae_syntax::{Lines, TextRange};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    fn new(range: TextRange, text: impl Into<String>) -> Edit {
        Edit { range, text: text.into() }
    }

    /// `text` after `edits`, which are in order and do not overlap.
    pub fn apply(edits: &[Edit], text: &str) -> String {
        let (mut edited, mut done) = (String::with_capacity(text.len()), 0);
        for edit in edits {
            edited += &text[done..edit.range.start().into()];
            edited += &edit.text;
            done = edit.range.end().into();
        }
        edited + &text[done..]
    }
}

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

impl Analysis {
    /// The program in the one style. `None` if it has a syntax error.
    pub fn format(&self) -> Option<String> {
        tfae_syntax::format(&self.parse, self.text())
    }

    /// What this would be after `edits`.
    fn edited(&self, edits: &[Edit]) -> Analysis {
        Analysis::of_lines(
            Arc::new(Lines::new(Edit::apply(edits, self.text()))),
            self.language(),
            Some(self.into()),
        )
    }

    fn error_count(&self) -> usize {
        self.diagnostics().iter().filter(|it| it.severity() == Severity::Error).count()
    }

    fn category(&self, def: DefId) -> Category {
        let (def, types) = (self.def(def), &self.model.types);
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
}
