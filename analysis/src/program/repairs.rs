//! Lets names and types choose between repairs that the grammar finds equally good: which of the
//! many places lacks the `)`, say.

use super::Program;
use crate::program::check::Mode;
use crate::program::hir;
use std::sync::Arc;
use tfae_syntax::{Alternative, Form, SyntaxErrorKind, TextSize};

/// Each alternative costs a check of the whole program, so all of them may read this many bytes.
const BUDGET: usize = 200_000;
const LARGEST: usize = 20_000;

/// Whether it is written on purpose, so that no guess at a slip may explain it away.
fn has_a_name(fault: &SyntaxErrorKind) -> bool {
    use SyntaxErrorKind::{Foreign, Fraction, NoSuchOperator};
    matches!(fault, Foreign { form: Form::Operators, .. } | NoSuchOperator(_) | Fraction)
}

impl Program {
    pub(crate) fn error_count(&self) -> usize {
        let of_syntax = self
            .parse
            .items()
            .iter()
            .flat_map(|item| item.errors())
            .filter(|it| it.fault.is_error());
        usize::from(self.dialect_error.is_some())
            + of_syntax.count()
            + self.model.errors.iter().filter(|it| !it.kind.is_warning()).count()
    }

    /// The program as each alternative for the first error of `item` would have it.
    pub(crate) fn alternatives(&self, item: usize) -> impl Iterator<Item = (Alternative, Program)> {
        let is_named = self.parse.items()[item]
            .errors()
            .iter()
            .min_by_key(|it| it.range.start())
            .is_some_and(|it| has_a_name(&it.fault));
        let all = if self.text().len() <= LARGEST && !is_named {
            self.parse.alternatives(self.text(), item)
        } else {
            Vec::new()
        };
        all.into_iter().take(BUDGET / (self.text().len() + 500)).map(|alternative| {
            let (parse, reuse) = self.parse.preferring(self.text(), &alternative);
            let lowered = parse.items()[reuse.added]
                .iter()
                .map(|item| Arc::new(hir::lower(item, self.dialect())));
            let mut bodies = self.bodies.clone();
            bodies.splice(reuse.removed, lowered);
            let program = Program::checked(self.lines.clone(), parse, bodies, Mode::Plain);
            (
                alternative,
                Program {
                    is_reusable: false,
                    dialect_error: self.dialect_error.clone(),
                    ..program
                },
            )
        })
    }

    /// Whether all that is wrong with `item` is that the text ends too soon.
    fn breaks_off(&self, item: usize) -> bool {
        let item = &self.parse.items()[item];
        let end = TextSize::of(self.text()[item.range()].trim_end());
        item.ends_early() && item.errors().iter().all(|it| it.range.end() >= end)
    }

    /// Whether a token is said to be too many, or to stand in the place of another.
    fn replaces_token(&self) -> bool {
        let mut errors = self.parse.items().iter().flat_map(|item| item.errors());
        errors.any(|it| {
            matches!(&it.fault, SyntaxErrorKind::Repaired(repaired) if matches!(repaired.mistake, SyntaxErrorKind::WrongToken(_) | SyntaxErrorKind::Extra))
        })
    }

    /// The reading of the first syntax error that leaves the fewest errors.
    pub(super) fn with_best_repair(self) -> Program {
        if self.text().len() > LARGEST {
            return self;
        }
        let is_slip = |fault: &SyntaxErrorKind| {
            fault.is_error()
                && !matches!(fault, SyntaxErrorKind::Foreign { .. })
                && !has_a_name(fault)
        };
        let first = self
            .parse
            .items()
            .iter()
            .position(|item| item.errors().iter().any(|it| is_slip(&it.fault)));
        let (Some(first), mut fewest @ 2..) = (first, self.error_count()) else { return self };
        // Unfinished text is not guessed at, unless that gives type errors which one
        // forgotten token explains.
        if self.breaks_off(first) {
            let has_type_errors = self.model.errors.iter().any(|it| !it.kind.is_warning());
            let mended = has_type_errors.then(|| {
                self.alternatives(first)
                    .map(|it| it.1)
                    .find(|it| it.error_count() == 1 && !it.replaces_token())
            });
            return mended.flatten().unwrap_or(self);
        }
        let mut best = None;
        for (_, program) in self.alternatives(first) {
            if program.error_count() < fewest {
                fewest = program.error_count();
                best = Some(program);
            }
            if fewest <= 1 {
                break;
            }
        }
        best.unwrap_or(self)
    }
}
