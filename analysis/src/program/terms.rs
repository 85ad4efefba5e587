//! The program as the terms that judgements are about.

use super::{Program, TermReader};
use crate::program::model::ExprRef;
use crate::terms::Term;

pub(crate) struct Terms {
    /// The item that `by_item` starts with.
    first: usize,
    by_item: Vec<Vec<Term>>,
    /// The first item, with all that follow it.
    pub(crate) root: Term,
}

impl Terms {
    pub(crate) fn of(program: &Program) -> Terms {
        Terms::of_items(program, 0..program.bodies.len())
    }

    /// `items` must not be empty.
    pub(crate) fn of_items(program: &Program, items: std::ops::Range<usize>) -> Terms {
        let mut by_item = Vec::new();
        let mut rest = None;
        let last = program.item(items.end as u32 - 1);
        let end = last.range(last.body.root).end();
        for item in items.clone().rev().map(|index| program.item(index as u32)) {
            let dialect = program.dialect();
            let mut reader = TermReader {
                body: item.body,
                start: item.start,
                end,
                dialect,
                terms: Vec::new(),
                named: None,
            };
            rest = Some(reader.read(rest));
            by_item.push(reader.terms);
        }
        by_item.reverse();
        Terms { first: items.start, by_item, root: rest.expect("there is at least one item") }
    }

    pub(crate) fn get(&self, place: ExprRef) -> &Term {
        &self.by_item[place.item as usize - self.first][place.expr.into_raw().into_u32() as usize]
    }
}
