//! Inline a binding into its uses.

use super::Edit;
use crate::Analysis;
use crate::diagnostics::quoted;
use crate::hir::{Expr, ExprId, Role};
use crate::item_view::ItemView;
use crate::model::{DefId, DefKind};
use rustc_hash::FxHashSet;
use tfae_syntax::{Kind, Language, TextRange};

/// The most lookups of a free name at a use, and the most text, that one inlining may cost.
const LOOKUPS: usize = 2_000;
const TEXT: usize = 1 << 20;

impl Analysis {
    pub(super) fn inline(&self, selection: TextRange) -> Option<(String, Vec<Edit>)> {
        let def =
            self.def_at(selection.start()).filter(|&def| self.def(def).kind == DefKind::Value)?;
        let (item, origin) = self.origin(def)?;
        let (definition, name) = (origin.place.expr, item.name(origin.ident));
        let Expr::Val { value, .. } = *item.expr(definition) else { return None };
        let uses: Vec<(ItemView, ExprId)> =
            self.items().flat_map(|item| item.uses_of(def).map(move |it| (item, it))).collect();
        let (free, text) = (item.free_names(value)?, &self.text()[item.range(value)]);
        let is_readable =
            self.parse.items()[item.index as usize].errors().iter().all(|it| !it.fault.is_error())
                && !self.bodies.iter().any(|body| body.skipped.iter().any(|it| it == name));
        if !is_readable
            || uses.is_empty()
            || uses.len() * free.len() > LOOKUPS
            || uses.len() * text.len() > TEXT
        {
            return None;
        }
        let means_the_same = |&(item, at): &(ItemView, ExprId)| {
            free.iter().all(|&def| {
                self.model.lookup(
                    item.facts(at).scope,
                    &self.def(def).name,
                    self.def(def).kind.is_type(),
                ) == Some(def)
            })
        };
        let runs_next = |&(item, at): &(ItemView, ExprId)| {
            let statement =
                std::iter::successors(Some(at), |&inner| item.strict_parent(inner, true)).last();
            statement.map(|it| item.place(it)) == self.rest_of_sequence(origin.place)
        };
        let keeps_effects = item.is_total(value) || matches!(&uses[..], [only] if runs_next(only));
        if !keeps_effects || !uses.iter().all(means_the_same) {
            return None;
        }
        let is_atom = match item.expr(value) {
            Expr::Integer(_) | Expr::BigInteger(_) => !text.starts_with('-'),
            Expr::Boolean(_)
            | Expr::String(_)
            | Expr::Exit
            | Expr::Name(_)
            | Expr::Group(_)
            | Expr::Tuple(_)
            | Expr::Record(_) => true,
            Expr::Call { .. } | Expr::TypeApp(..) | Expr::Access(..) => {
                self.language() != Language::Flang
            }
            _ => false,
        };
        let replacement = |&(item, at): &(ItemView, ExprId)| {
            Edit::new(
                item.range(at),
                if is_atom || item.stands_alone(at) { text.into() } else { format!("({text})") },
            )
        };
        let edits =
            item.removal(definition).into_iter().chain(uses.iter().map(replacement)).collect();
        Some((format!("Inline {}", quoted(name)), item.splice(edits)))
    }
}

impl<'a> ItemView<'a> {
    pub(super) fn uses_of(self, def: DefId) -> impl Iterator<Item = ExprId> + use<'a> {
        self.exprs().filter(move |&expr| match *self.expr(expr) {
            Expr::Name(name) => self.meaning(name) == Some(def),
            _ => false,
        })
    }

    /// What `expr` names outside itself. `None` if one of its names is unknown.
    fn free_names(self, expr: ExprId) -> Option<FxHashSet<DefId>> {
        let (range, flang) = (self.range(expr), self.analysis.language() == Language::Flang);
        let mut free = FxHashSet::default();
        for ident in self.idents().filter(|&ident| range.contains_range(self.ident_range(ident))) {
            let role = self.body.idents[ident].role;
            if matches!(role, Role::Value | Role::Type) || role == Role::Variant && flang {
                let def = self.meaning(ident)?;
                free.extend(
                    self.analysis
                        .name_range(def)
                        .is_none_or(|it| !range.contains_range(it))
                        .then_some(def),
                );
            }
        }
        Some(free)
    }

    /// Whether any expression could stand at `expr` without parentheses.
    fn stands_alone(self, expr: ExprId) -> bool {
        let next = self.analysis.next_token(self.range(expr).end());
        let is_delimited =
            matches!(next, Kind::Semicolon | Kind::Comma | Kind::RParen | Kind::RBrace | Kind::Eof);
        let is_whole = match self.parent(expr).map(|parent| self.expr(parent)) {
            None
            | Some(
                Expr::Group(_)
                | Expr::Sequence(_)
                | Expr::Val { .. }
                | Expr::Tuple(_)
                | Expr::Record(_)
                | Expr::Lambda(..)
                | Expr::Functions(_),
            ) => true,
            Some(Expr::Call { callee, .. }) => {
                *callee != expr && self.analysis.language() != Language::Flang
            }
            _ => false,
        };
        is_delimited && is_whole
    }
}
