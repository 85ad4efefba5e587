//! Who calls a function, and whom it calls.

use super::{Category, Symbol};
use crate::Analysis;
use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use crate::model::DefId;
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

impl Analysis {
    /// The function whose name is at `offset`.
    pub fn callable(&self, offset: TextSize) -> Option<Symbol> {
        let def = self.def_at(offset).filter(|&def| self.category(def) == Category::Function)?;
        self.participant(Some(def))
    }

    /// `name` is the name range of a symbol that this module gave out.
    pub fn incoming_calls(&self, name: TextRange) -> Vec<Call> {
        let called = self.participant_at(name);
        self.grouped(|(caller, callee, range)| (Some(callee) == called).then_some((caller, range)))
    }

    pub fn outgoing_calls(&self, name: TextRange) -> Vec<Call> {
        let calling = self.participant_at(name);
        self.grouped(|(caller, callee, range)| (caller == calling).then_some((Some(callee), range)))
    }

    /// The program itself has an empty name range.
    fn participant_at(&self, name: TextRange) -> Option<DefId> {
        self.def_at(name.start()).filter(|_| !name.is_empty())
    }

    fn participant(&self, def: Option<DefId>) -> Option<Symbol> {
        let Some(def) = def else {
            let range = self.result_range();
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
        self.symbol(def, &mut self.origin(def)?.0.printer())
    }

    fn grouped(&self, select: impl Fn(Edge) -> Option<(Option<DefId>, TextRange)>) -> Vec<Call> {
        let mut groups: BTreeMap<Option<DefId>, Vec<TextRange>> = BTreeMap::new();
        for (other, range) in self.items().flat_map(ItemView::calls).filter_map(select) {
            groups.entry(other).or_default().push(range);
        }
        groups
            .into_iter()
            .filter_map(|(other, ranges)| Some(Call { other: self.participant(other)?, ranges }))
            .collect()
    }
}

impl<'a> ItemView<'a> {
    fn calls(self) -> impl Iterator<Item = Edge> + use<'a> {
        self.exprs().filter_map(move |expr| {
            let Expr::Name(name) = *self.expr(expr) else { return None };
            let callee = self
                .meaning(name)
                .filter(|&def| self.analysis.category(def) == Category::Function)?;
            let applied = self
                .ancestors(expr)
                .skip(1)
                .find(|&it| !matches!(self.expr(it), Expr::Group(_) | Expr::TypeApp(..)))?;
            let is_called =
                matches!(self.expr(applied), Expr::Call { .. }) && self.head_of(applied) == expr;
            is_called.then(|| (self.caller(expr), callee, self.range(expr)))
        })
    }

    /// The innermost function around `expr`, or else the top-level value that it is part of.
    fn caller(self, expr: ExprId) -> Option<DefId> {
        self.ancestors(expr).find_map(|around| {
            let name = match self.expr(around) {
                Expr::Val { name, .. } => *name,
                Expr::Functions(group) => {
                    group[group.partition_point(|function| function.body < expr)].name
                }
                _ => return None,
            };
            let counts = |&def: &DefId| {
                self.analysis.category(def) == Category::Function || around == self.body.root
            };
            self.meaning(name)
                .filter(counts)
                .filter(|&def| self.analysis.def(def).previous.is_some())
        })
    }
}
