//! `tfae derive`.

use super::arguments::{Derive, TreeFormat, TreeNotation};
use super::commands::complain;
use super::{Outcome, Status};
use crate::files;
use std::io::{self, Write};
use tfae_analysis::{Analysis, Budget, ColumnUnit, Derivation, DerivationFormat, DerivationKind};
use tfae_analysis::{DerivationOptions, LineColumn, NoDerivation, Notation, Severity, TextRange};

/// The width of a derivation that goes to a file or pipe.
const UNKNOWN_WIDTH: usize = 120;

pub(super) fn derive(derive: &Derive, outcome: &mut Outcome) -> io::Result<()> {
    let Some(input) = derive.input.read(outcome) else { return Ok(()) };
    let analysis = input.analyse();
    complain(&input.name, &analysis, Severity::Error);
    if !(analysis.is_correct() || derive.unchecked && analysis.can_run_unchecked()) {
        outcome.note(Status::Rejected);
    }
    let text = match derive.text(&analysis, outcome) {
        Ok(Some(text)) => text,
        Ok(None) => return Ok(()),
        Err(reason) => {
            outcome.refuse(&input.name, &reason);
            return Ok(());
        }
    };
    let Some(path) = &derive.output else { return io::stdout().write_all(text.as_bytes()) };
    if input.path.as_ref().is_some_and(|it| files::is_same_file(it, path)) {
        outcome.refuse(&input.name, "this is the program; the derivation needs a file of its own");
    } else if let Err(error) = std::fs::write(path, text) {
        outcome.refuse(&path.display().to_string(), &files::reason(&error));
    }
    Ok(())
}

impl Derive {
    /// `None` if the program's errors say why there is nothing to show.
    fn text(&self, analysis: &Analysis, outcome: &mut Outcome) -> Result<Option<String>, String> {
        let mut options = DerivationOptions::default();
        options.unchecked = self.unchecked;
        options.notation = self.notation.map(|notation| match notation {
            TreeNotation::Paper => Notation::Paper,
            TreeNotation::Source => Notation::Source,
        });
        if self.unify {
            return Ok(Some(
                analysis.unifications(options.notation).ok_or("only TIFAE unifies types")?,
            ));
        }
        let at = self.at.map(|at| token_at(analysis, at)).transpose()?;
        let kind = if self.eval { DerivationKind::Evaluation } else { DerivationKind::Typing };
        let derivation = match analysis.derive_with(
            kind,
            at,
            Budget { steps: self.max_steps, ..Budget::FULL },
            options,
        ) {
            Err(NoDerivation::Rejected) => return Ok(None),
            derivation => derivation.map_err(|reason| reason.to_string())?,
        };
        if self.eval && derivation.has_failed() {
            outcome.note(Status::RunFailed);
        }
        self.render(&derivation).map(Some)
    }

    fn render(&self, derivation: &Derivation) -> Result<String, String> {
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
            TreeFormat::Json => DerivationFormat::Json,
        }))
    }
}

fn token_at(analysis: &Analysis, at: LineColumn) -> Result<TextRange, String> {
    let offset = analysis.lines().offset(at, ColumnUnit::Utf32);
    match analysis.lines().position(offset, ColumnUnit::Utf32) == at {
        true => Ok(analysis.trimmed(TextRange::empty(offset))),
        false => Err(format!(
            "there is no expression at {}:{}, which is outside the text",
            at.line + 1,
            at.column + 1
        )),
    }
}
