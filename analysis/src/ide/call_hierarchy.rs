//! Who calls a function, and whom it calls.

use super::{Category, symbols::Symbol};
use crate::ide::category;
use crate::ide::definition::def_at;
use crate::ide::live_values::result_range;
use crate::ide::symbols::symbol;
use crate::program::ItemView;
use crate::program::Program;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefId;
use std::collections::BTreeMap;
use tfae_syntax::{TextRange, TextSize};

#[derive(Debug, PartialEq)]
pub struct Call {
    /// The caller or the callee.
    pub other: Symbol,
    /// The called names, in the caller.
    pub ranges: Vec<TextRange>,
}

/// One call: who makes it (`None` for the program itself), of what, and where.
type Edge = (Option<DefId>, DefId, TextRange);

pub(crate) fn callable(program: &Program, offset: TextSize) -> Option<Symbol> {
    let def =
        def_at(program, offset).filter(|&def| category(program, def) == Category::Function)?;
    participant(program, Some(def))
}

pub(crate) fn incoming_calls(program: &Program, name: TextRange) -> Vec<Call> {
    let called = participant_at(program, name);
    grouped(program, |(caller, callee, range)| (Some(callee) == called).then_some((caller, range)))
}

pub(crate) fn outgoing_calls(program: &Program, name: TextRange) -> Vec<Call> {
    let calling = participant_at(program, name);
    grouped(program, |(caller, callee, range)| (caller == calling).then_some((Some(callee), range)))
}

/// The program itself has an empty name range.
fn participant_at(program: &Program, name: TextRange) -> Option<DefId> {
    def_at(program, name.start()).filter(|_| !name.is_empty())
}

fn participant(program: &Program, def: Option<DefId>) -> Option<Symbol> {
    let Some(def) = def else {
        let range = result_range(program);
        let name_range = TextRange::empty(range.start());
        return Some(Symbol {
            name: "(program)".into(),
            detail: None,
            category: Category::Function,
            range,
            name_range,
            children: Vec::new(),
        });
    };
    symbol(program, def, &mut program.origin(def)?.0.printer())
}

fn grouped(
    program: &Program,
    select: impl Fn(Edge) -> Option<(Option<DefId>, TextRange)>,
) -> Vec<Call> {
    let mut groups: BTreeMap<Option<DefId>, Vec<TextRange>> = BTreeMap::new();
    for (other, range) in program.items().flat_map(calls).filter_map(select) {
        groups.entry(other).or_default().push(range);
    }
    groups
        .into_iter()
        .filter_map(|(other, ranges)| Some(Call { other: participant(program, other)?, ranges }))
        .collect()
}

fn calls(item: ItemView) -> impl Iterator<Item = Edge> {
    item.exprs().filter_map(move |expr| {
        let Expr::Name(name) = *item.expr(expr) else { return None };
        let callee =
            item.meaning(name).filter(|&def| category(item.program, def) == Category::Function)?;
        let applied = item
            .ancestors(expr)
            .skip(1)
            .find(|&it| !matches!(item.expr(it), Expr::Group(_) | Expr::TypeApp(..)))?;
        let is_called =
            matches!(item.expr(applied), Expr::Call { .. }) && item.head_of(applied) == expr;
        is_called.then(|| (caller(item, expr), callee, item.range(expr)))
    })
}

/// The innermost function around `expr`, or else the top-level value that it is part of.
fn caller(item: ItemView, expr: ExprId) -> Option<DefId> {
    item.ancestors(expr).find_map(|around| {
        let name = match item.expr(around) {
            Expr::Val { name, .. } => *name,
            Expr::Functions(group) => {
                group[group.partition_point(|function| function.body < expr)].name
            }
            _ => return None,
        };
        let counts = |&def: &DefId| {
            category(item.program, def) == Category::Function || around == item.body.root
        };
        item.meaning(name).filter(counts).filter(|&def| item.program.def(def).previous.is_some())
    })
}
