//! Names, types, diagnostics, editor queries, derivations and evaluation, as plain functions of
//! text. Positions are byte offsets. Nothing here knows of LSP, files or terminals.
//!
//! This crate is a part of the `tfae` binary, not a library with a stable interface.

mod check;
mod derive;
mod diagnostics;
mod eval;
mod hir;
mod ide;
mod item_view;
mod model;
mod signature;
#[cfg(test)]
mod testing;
mod text;
mod types;

pub use derive::{Derivation, DerivationFormat, DerivationKind, NoDerivation, Step};
pub use diagnostics::{Code, Diagnostic, Severity};
pub use eval::{Budget, Console, Stop};
pub use ide::*;
pub use tfae_syntax::{ColumnUnit, Language, LineColumn, Lines, TextRange, TextSize};

use hir::Body;
use model::Model;
use std::sync::{Arc, OnceLock};
use tfae_syntax::Parse;

/// The largest text that is analysed, in bytes.
pub const MAX_FILE_SIZE: usize = 16 << 20;

/// The stack that a thread needs to work on a program nested to the limit, in a debug build.
pub const STACK_SIZE: usize = 64 << 20;

/// One version of one file, parsed and checked.
pub struct Analysis {
    lines: Arc<Lines>,
    parse: Parse,
    /// One for each item of `parse`.
    bodies: Vec<Arc<Body>>,
    model: Model,
    /// Whether the text was refused for its size, and is taken to be empty.
    is_too_large: bool,
    diagnostics: OnceLock<Vec<Diagnostic>>,
}

/// What one version of a file hands on to the next. It saves work, and never changes a result.
pub struct PreviousVersion {
    lines: Arc<Lines>,
    parse: Parse,
    bodies: Vec<Arc<Body>>,
}

#[deprecated = "renamed to `PreviousVersion`"]
pub type Earlier = PreviousVersion;

impl From<Analysis> for PreviousVersion {
    fn from(Analysis { lines, parse, bodies, .. }: Analysis) -> PreviousVersion {
        PreviousVersion { lines, parse, bodies }
    }
}

impl From<&Analysis> for PreviousVersion {
    fn from(Analysis { lines, parse, bodies, .. }: &Analysis) -> PreviousVersion {
        PreviousVersion { lines: lines.clone(), parse: parse.clone(), bodies: bodies.clone() }
    }
}

impl Analysis {
    pub fn new(text: &str, language: Language) -> Analysis {
        Analysis::of_lines(Arc::new(Lines::new(text)), language, None)
    }

    pub fn of_lines(
        lines: Arc<Lines>,
        language: Language,
        earlier: Option<PreviousVersion>,
    ) -> Analysis {
        let is_too_large = lines.text().len() > MAX_FILE_SIZE;
        let lines = if is_too_large { Arc::new(Lines::new("")) } else { lines };
        let lower = |item| Arc::new(hir::lower(item, language));
        let (mut parse, mut bodies);
        if let Some(earlier) = earlier.filter(|earlier| earlier.parse.language() == language) {
            (parse, bodies) = (earlier.parse, earlier.bodies);
            let reuse = parse.reparse(earlier.lines.text(), lines.text());
            bodies.splice(reuse.removed, parse.items()[reuse.added].iter().map(lower));
        } else {
            parse = Parse::new(lines.text(), language);
            bodies = parse.items().iter().map(lower).collect();
        }
        let model = check::check(language, &bodies);
        Analysis { lines, parse, bodies, model, is_too_large, diagnostics: OnceLock::new() }
    }

    pub fn language(&self) -> Language {
        self.model.language
    }

    /// The text that was analysed, which all offsets are in.
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn text(&self) -> &str {
        self.lines.text()
    }

    pub fn parse(&self) -> &Parse {
        &self.parse
    }

    /// Whether the program has no errors.
    pub fn is_correct(&self) -> bool {
        !self.parse.has_errors() && self.model.errors.iter().all(|it| it.kind.is_warning())
    }

    /// The type of a correct program.
    pub fn result_type(&self) -> Option<String> {
        self.is_correct().then(|| self.last_item().printer().print(self.model.result, text::RESULT))
    }
}
