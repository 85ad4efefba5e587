//! `tfae derive`.

use super::arguments::{Derive, TreeFormat, TreeNotation};
use super::commands::{complain, errors};
use super::report::printable;
use super::{Outcome, Status};

use std::io::{self, Write};
use tfae_analysis::{
    Budget, ColumnUnit, Derivation, DerivationFormat, DerivationKind, Document, TextSize,
};
use tfae_analysis::{
    DerivationOptions, DocumentKind, LineColumn, NoDerivation, Notation, TextRange,
};

/// The width of a derivation that goes to a file or pipe.
const UNKNOWN_WIDTH: usize = 120;

pub(super) fn derive(derive: &Derive, outcome: &mut Outcome) -> io::Result<()> {
    let Some(input) = derive.input.read(outcome) else { return Ok(()) };
    let text = match derive.text(&input.name, &input.source.analyse(), outcome) {
        Ok(Some(text)) => text,
        Ok(None) => return Ok(()),
        Err(reason) => {
            outcome.refuse(&input.name, &reason);
            return Ok(());
        }
    };
    super::output::write(&text, derive.output.as_deref(), input.path.as_deref(), outcome)
}

impl Derive {
    /// `None` if errors say why there is nothing to show.
    fn text(
        &self,
        name: &str,
        document: &Document,
        outcome: &mut Outcome,
    ) -> Result<Option<String>, String> {
        let mut options = DerivationOptions::default();
        options.unchecked = self.unchecked;
        options.for_worksheet = matches!(self.format, TreeFormat::Worksheet);
        options.notation = match (self.notation, self.format) {
            (Some(TreeNotation::Paper), _) | (None, TreeFormat::Worksheet) => Some(Notation::Paper),
            (notation, _) => notation.map(|_| Notation::Source),
        };
        let kind = if self.eval { DerivationKind::Evaluation } else { DerivationKind::Typing };
        let budget = Budget { steps: self.max_steps, ..Budget::FULL };
        let answer = document.answer(kind, budget, options);
        let errors = answer
            .as_ref()
            .map_or_else(|| errors(document), |it| it.as_ref().err().cloned().unwrap_or_default());
        complain(name, document, &errors);
        let runs_anyway = self.unchecked && document.lens_at(0.into()).is_some_and(|it| it.can_run);
        outcome.note(if errors.is_empty() || runs_anyway {
            Status::Fine
        } else {
            Status::Rejected
        });
        if self.unify {
            return Ok(Some(
                document.unifications(options).ok_or("only a program of TIFAE has unifications")?,
            ));
        }
        let at = self.at.map(|at| offset_of(document, at)).transpose()?;
        let derivation = match answer {
            Some(Ok(derivation)) => derivation,
            Some(Err(_)) => return Ok(None),
            None if document.is_host() && at.is_none() => {
                return Err("say which program, with --at LINE:COL".into());
            }
            None => match document.derive(kind, at.map(TextRange::empty), None, budget, options) {
                Err(NoDerivation::Rejected) => return Ok(None),
                derivation => derivation.map_err(|reason| reason.to_string())?,
            },
        };
        let has_no_key = !matches!(document.kind(), DocumentKind::Worksheet(_))
            && (derivation.has_failed() || !errors.is_empty() && !runs_anyway);
        if derivation.has_failed() {
            outcome.note(if self.eval { Status::RunFailed } else { Status::Rejected });
        }
        if has_no_key && options.for_worksheet {
            let reason = derivation
                .steps
                .iter()
                .find_map(|step| step.error.as_deref())
                .unwrap_or("the program has errors");
            _ = writeln!(
                io::stderr(),
                "tfae: {}: no worksheet is written, as it has no right answer: {reason}",
                printable(name)
            );
            return Ok(None);
        }
        self.render(&derivation).map(Some)
    }

    fn render(&self, derivation: &Derivation) -> Result<String, String> {
        if self.blanks.is_some() && !matches!(self.format, TreeFormat::Worksheet) {
            return Err("--blanks needs --format worksheet".into());
        }
        let of_terminal =
            || terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into());
        let of_screen = || of_terminal().or_else(|| std::env::var("COLUMNS").ok()?.parse().ok());
        let width = self.width.or_else(|| of_screen().filter(|_| self.output.is_none()));
        Ok(derivation.render(match self.format {
            TreeFormat::Text if self.outline => return Ok(derivation.outline()),
            TreeFormat::Text => DerivationFormat::Text { width: width.unwrap_or(UNKNOWN_WIDTH) },
            TreeFormat::Latex => DerivationFormat::Latex,
            TreeFormat::Html => {
                DerivationFormat::Html { width: self.width.unwrap_or(UNKNOWN_WIDTH) }
            }
            TreeFormat::Worksheet => {
                let write = if self.key { Derivation::sheet } else { Derivation::worksheet };
                return Ok(write(derivation, self.blanks.unwrap_or(0), self.seed)?);
            }
            TreeFormat::Json => DerivationFormat::Json,
        }))
    }
}

fn offset_of(document: &Document, at: LineColumn) -> Result<TextSize, String> {
    let offset = document.lines().offset(at, ColumnUnit::Utf32);
    if document.lines().position(offset, ColumnUnit::Utf32) == at {
        Ok(offset)
    } else {
        Err(format!(
            "there is no expression at {}:{}, which is outside the text",
            at.line + 1,
            at.column + 1
        ))
    }
}
