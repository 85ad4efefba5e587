//! One version of one program, parsed and checked, and the questions that features share.

pub(crate) mod check;
pub(crate) mod coverage;
pub(crate) mod diagnostics;
pub(crate) mod hir;
pub(crate) mod model;
pub(crate) mod types;

pub(crate) mod holes;
mod item_view;
mod lookup;
mod misreading;
mod paper_names;
mod repairs;
mod signature;
mod term_reader;
mod terms;
pub(crate) mod type_arguments;
mod versions;

pub use crate::base::text::MAX_FILE_SIZE;
pub(crate) use item_view::ItemView;
pub(crate) use misreading::{DialectError, sum_with};
pub(crate) use signature::TypeSource;
pub(crate) use term_reader::TermReader;
pub(crate) use terms::Terms;
pub use versions::PreviousVersion;

use crate::base::report::Diagnostic;
use crate::base::text;
use crate::program::model::Model;
use check::{Assumptions, Mode};
use hir::Body;
use std::sync::{Arc, OnceLock};
use tfae_syntax::{ColumnUnit, Dialect, LineColumn, Lines, Parse, TextSize};

pub(crate) type Locator = Arc<dyn Fn(TextSize) -> LineColumn + Send + Sync>;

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
    /// Where messages say that an offset is, if not in its own text.
    pub(crate) locator: Option<Locator>,
    /// Whether the text was refused for its size, and is taken to be empty.
    pub(crate) is_too_large: bool,
    /// False if types have had a say in how it is parsed.
    is_reusable: bool,
    pub(crate) diagnostics: OnceLock<Vec<Diagnostic>>,
    recorded: OnceLock<Box<Program>>,
    has_syntax_errors: OnceLock<bool>,
}

impl Program {
    pub(crate) fn of_lines(
        lines: Arc<Lines>,
        dialect: Dialect,
        previous: Option<PreviousVersion>,
    ) -> Program {
        let (dialect_error, read_as) = DialectError::of_text(lines.text(), dialect);
        let program =
            Program { dialect_error, ..Program::as_first_repaired(lines, read_as, previous) }
                .into_meant();
        let dialect_error = program.dialect_error.clone();
        Program { declared: dialect, dialect_error, ..program.with_best_repair() }
    }

    /// An expression, checked with recording in a context that is given.
    pub(crate) fn under(text: &str, dialect: Dialect, assumptions: &Assumptions) -> Program {
        let parse = Parse::new(text, dialect);
        let bodies = parse.items().iter().map(|item| Arc::new(hir::lower(item, dialect))).collect();
        Program::checked_under(
            Arc::new(Lines::new(text)),
            parse,
            bodies,
            Mode::Recording,
            assumptions,
        )
    }

    fn checked(lines: Arc<Lines>, parse: Parse, bodies: Vec<Arc<Body>>, mode: Mode) -> Program {
        Program::checked_under(lines, parse, bodies, mode, &Assumptions::default())
    }

    fn checked_under(
        lines: Arc<Lines>,
        parse: Parse,
        bodies: Vec<Arc<Body>>,
        mode: Mode,
        assumptions: &Assumptions,
    ) -> Program {
        let model = check::check(parse.dialect(), &bodies, mode, assumptions);
        Program::of_model(lines, parse, bodies, model)
    }

    fn of_model(lines: Arc<Lines>, parse: Parse, bodies: Vec<Arc<Body>>, model: Model) -> Program {
        let declared = parse.dialect();
        Program {
            lines,
            parse,
            bodies,
            model,
            is_too_large: false,
            is_reusable: true,
            declared,
            dialect_error: None,
            locator: None,
            diagnostics: Default::default(),
            recorded: Default::default(),
            has_syntax_errors: Default::default(),
        }
    }

    /// The same program, checked again with each premise kept.
    pub(crate) fn recorded(&self) -> &Program {
        self.recorded.get_or_init(|| Box::new(self.checked_again(Mode::Recording)))
    }

    pub(crate) fn checked_again(&self, mode: Mode) -> Program {
        let checked =
            Program::checked(self.lines.clone(), self.parse.clone(), self.bodies.clone(), mode);
        Program { locator: self.locator.clone(), ..checked }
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

    /// The line and the column in characters, from 1, as a message gives them.
    pub(crate) fn position(&self, offset: TextSize) -> (u32, u32) {
        let at = self.locator.as_ref().map_or_else(
            || self.lines.position(offset, ColumnUnit::Utf32),
            |locate| locate(offset),
        );
        (at.line + 1, at.column + 1)
    }

    pub(crate) fn has_syntax_errors(&self) -> bool {
        *self.has_syntax_errors.get_or_init(|| self.parse.has_errors())
    }

    /// Whether the program has no errors.
    pub(crate) fn is_correct(&self) -> bool {
        self.dialect_error.is_none()
            && !self.has_syntax_errors()
            && self.model.errors.iter().all(|it| it.kind.is_warning())
    }

    /// The type of a correct program.
    pub(crate) fn result_type(&self) -> Option<String> {
        self.is_correct().then(|| self.last_item().printer().print(self.model.result, text::RESULT))
    }
}
