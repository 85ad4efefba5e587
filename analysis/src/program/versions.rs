//! From one version of a program to the next: what is parsed, lowered and checked again.

use super::{MAX_FILE_SIZE, Program};
use crate::program::check::{self, Mode};
use crate::program::hir::{self, Body};
use crate::program::model::Model;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, Parse, parallel};

/// What one version of a file hands on to the next. It saves work, and never changes a result.
pub struct PreviousVersion {
    lines: Arc<Lines>,
    parse: Parse,
    bodies: Vec<Arc<Body>>,
    /// Only a version that nothing reads any more gives up its model.
    model: Option<Model>,
    is_reusable: bool,
}

impl From<Program> for PreviousVersion {
    fn from(Program { lines, parse, bodies, model, is_reusable, .. }: Program) -> PreviousVersion {
        PreviousVersion { lines, parse, bodies, model: Some(model), is_reusable }
    }
}

impl From<&Program> for PreviousVersion {
    fn from(Program { lines, parse, bodies, is_reusable, .. }: &Program) -> PreviousVersion {
        PreviousVersion {
            lines: lines.clone(),
            parse: parse.clone(),
            bodies: bodies.clone(),
            model: None,
            is_reusable: *is_reusable,
        }
    }
}

fn lower_all(parse: &Parse, piece_count: usize) -> Vec<Arc<Body>> {
    let items = parse.items();
    let pieces = Vec::from_iter(items.chunks(items.len().div_ceil(piece_count)));
    let lowered = parallel::map(&pieces, |piece| {
        Vec::from_iter(piece.iter().map(|item| Arc::new(hir::lower(item, parse.dialect()))))
    });
    let mut bodies = Vec::with_capacity(items.len());
    bodies.extend(lowered.into_iter().flatten());
    bodies
}

impl Program {
    /// With the repairs that the grammar alone chooses.
    pub(crate) fn as_first_repaired(
        lines: Arc<Lines>,
        dialect: Dialect,
        previous: Option<PreviousVersion>,
    ) -> Program {
        if lines.text().len() > MAX_FILE_SIZE {
            return Program {
                is_too_large: true,
                ..Program::as_first_repaired(Arc::new(Lines::new("")), dialect, None)
            };
        }
        let lower = |item| Arc::new(hir::lower(item, dialect));
        let Some(PreviousVersion { lines: old, mut parse, mut bodies, model, .. }) =
            previous.filter(|it| it.parse.dialect() == dialect && it.is_reusable)
        else {
            let parse = Parse::new(lines.text(), dialect);
            let bodies = lower_all(&parse, parallel::piece_count(lines.text()));
            return Program::checked(lines, parse, bodies, Mode::Plain);
        };
        let reuse = parse.reparse(old.text(), lines.text());
        let mut added: Vec<Arc<Body>> =
            parse.items()[reuse.added.clone()].iter().map(lower).collect();
        let mut model = model.filter(|_| added.len() == reuse.removed.len());
        if model.is_some() {
            // An edit also has its neighbours parsed again, which mostly come out as they were.
            for (item, body) in reuse.added.zip(added.drain(..)) {
                let old = std::mem::replace(&mut bodies[item], body);
                model = if old == bodies[item] {
                    model
                } else {
                    model.and_then(|model| check::check_edited(model, &bodies, item, &old))
                };
            }
        } else {
            bodies.splice(reuse.removed, added);
        }
        match model {
            Some(model) => Program::of_model(lines, parse, bodies, model),
            None => Program::checked(lines, parse, bodies, Mode::Plain),
        }
    }
}
