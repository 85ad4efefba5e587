//! One version of one program, parsed and checked, and the questions that features share.

pub(crate) mod coverage;
mod dialect_error;
mod item_view;
mod lookup;
mod repairs;
mod signature;
mod terms;
pub(crate) mod type_arguments;

pub(crate) use dialect_error::DialectError;
pub(crate) use item_view::ItemView;
pub(crate) use signature::Source;
pub(crate) use terms::Terms;

use crate::check::{self, Mode};
use crate::hir::{self, Body};
use crate::model::Model;
use crate::report::Diagnostic;
use crate::text;
use std::sync::{Arc, OnceLock};
use tfae_syntax::{Dialect, Lines, Parse};

/// The largest text that is analysed, in bytes.
pub const MAX_FILE_SIZE: usize = 16 << 20;

/// One version of one file, parsed and checked.
pub(crate) struct Program {
    pub(crate) lines: Arc<Lines>,
    pub(crate) parse: Parse,
    /// One for each item of `parse`.
    pub(crate) bodies: Vec<Arc<Body>>,
    pub(crate) model: Model,
    /// The dialect that it was said to be in. It may have been read in a larger one.
    pub(crate) declared: Dialect,
    pub(crate) dialect_error: Option<DialectError>,
    /// Whether the text was refused for its size, and is taken to be empty.
    pub(crate) is_too_large: bool,
    /// False if types have had a say in how it is parsed.
    is_reusable: bool,
    pub(crate) diagnostics: OnceLock<Vec<Diagnostic>>,
    recorded: OnceLock<Box<Program>>,
}

/// What one version of a file hands on to the next. It saves work, and never changes a result.
pub struct PreviousVersion {
    lines: Arc<Lines>,
    parse: Parse,
    bodies: Vec<Arc<Body>>,
    is_reusable: bool,
}

impl From<Program> for PreviousVersion {
    fn from(Program { lines, parse, bodies, is_reusable, .. }: Program) -> PreviousVersion {
        PreviousVersion { lines, parse, bodies, is_reusable }
    }
}

impl From<&Program> for PreviousVersion {
    fn from(Program { lines, parse, bodies, is_reusable, .. }: &Program) -> PreviousVersion {
        PreviousVersion {
            lines: lines.clone(),
            parse: parse.clone(),
            bodies: bodies.clone(),
            is_reusable: *is_reusable,
        }
    }
}

impl Program {
    pub(crate) fn of_lines(
        lines: Arc<Lines>,
        dialect: Dialect,
        previous: Option<PreviousVersion>,
    ) -> Program {
        let dialect_error = DialectError::of_text(lines.text(), dialect);
        let mut program = Program::as_first_repaired(
            lines,
            DialectError::read_as(dialect_error, dialect),
            previous,
        );
        let dialect_error = dialect_error.or_else(|| DialectError::of_unknown_types(&program));
        if program.dialect() != DialectError::read_as(dialect_error, dialect) {
            program = Program::as_first_repaired(
                program.lines,
                DialectError::read_as(dialect_error, dialect),
                None,
            );
        }
        Program { declared: dialect, dialect_error, ..program.with_best_repair() }
    }

    /// With the repairs that the grammar alone chooses.
    pub(crate) fn as_first_repaired(
        lines: Arc<Lines>,
        dialect: Dialect,
        earlier: Option<PreviousVersion>,
    ) -> Program {
        let is_too_large = lines.text().len() > MAX_FILE_SIZE;
        let lines = if is_too_large { Arc::new(Lines::new("")) } else { lines };
        let lower = |item| Arc::new(hir::lower(item, dialect));
        let (mut parse, mut bodies);
        if let Some(earlier) = earlier.filter(|it| it.parse.dialect() == dialect && it.is_reusable)
        {
            (parse, bodies) = (earlier.parse, earlier.bodies);
            let reuse = parse.reparse(earlier.lines.text(), lines.text());
            bodies.splice(reuse.removed, parse.items()[reuse.added].iter().map(lower));
        } else {
            parse = Parse::new(lines.text(), dialect);
            bodies = parse.items().iter().map(lower).collect();
        }
        Program { is_too_large, ..Program::checked(lines, parse, bodies, Mode::Plain) }
    }

    fn checked(lines: Arc<Lines>, parse: Parse, bodies: Vec<Arc<Body>>, mode: Mode) -> Program {
        let (declared, model) = (parse.dialect(), check::check(parse.dialect(), &bodies, mode));
        let (diagnostics, recorded) = Default::default();
        Program {
            lines,
            parse,
            bodies,
            model,
            is_too_large: false,
            is_reusable: true,
            declared,
            dialect_error: None,
            diagnostics,
            recorded,
        }
    }

    /// The same program, checked again with each premise kept.
    pub(crate) fn recorded(&self) -> &Program {
        self.recorded.get_or_init(|| Box::new(self.checked_again(Mode::Recording)))
    }

    pub(crate) fn with_holes_solved(&self) -> Program {
        self.checked_again(Mode::SolvingHoles)
    }

    fn checked_again(&self, mode: Mode) -> Program {
        Program::checked(self.lines.clone(), self.parse.clone(), self.bodies.clone(), mode)
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.model.dialect
    }

    /// The text that was analysed, which all offsets are in.
    pub(crate) fn lines(&self) -> &Lines {
        &self.lines
    }

    pub(crate) fn text(&self) -> &str {
        self.lines.text()
    }

    /// Whether the program has no errors.
    pub(crate) fn is_correct(&self) -> bool {
        self.dialect_error.is_none()
            && !self.parse.has_errors()
            && self.model.errors.iter().all(|it| it.kind.is_warning())
    }

    /// The type of a correct program.
    pub(crate) fn result_type(&self) -> Option<String> {
        self.is_correct().then(|| self.last_item().printer().print(self.model.result, text::RESULT))
    }
}
