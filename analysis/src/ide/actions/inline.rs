//! Inline a binding into its uses.

use super::Edit;
use crate::Analysis;
use crate::diagnostics::quoted;
use crate::hir::{Expr, ExprId, Role};
use crate::model::{DefId, DefKind};
use crate::site::Site;
use rustc_hash::FxHashSet;
use tfae_syntax::{Kind, Language, TextRange};

/// The most lookups of a free name at a use, and the most text, that one inlining may cost.
const LOOKUPS: usize = 2_000;
const TEXT: usize = 1 << 20;

impl Analysis {
    pub(super) fn inline(&self, selection: TextRange) -> Option<(String, Vec<Edit>)> {
        let def =
            self.def_at(selection.start()).filter(|&def| self.def(def).kind == DefKind::Value)?;
        let (site, origin) = self.origin(def)?;
        let (definition, name) = (origin.place.expr, site.name(origin.ident));
        let Expr::Val { value, .. } = *site.expr(definition) else { return None };
        let uses: Vec<(Site, ExprId)> =
            self.sites().flat_map(|site| site.uses_of(def).map(move |it| (site, it))).collect();
        let (free, text) = (site.free_names(value)?, &self.text()[site.range(value)]);
        let is_readable =
            self.parse.items()[site.item as usize].errors().iter().all(|it| !it.fault.is_error())
                && !self.bodies.iter().any(|body| body.skipped.iter().any(|it| it == name));
        if !is_readable
            || uses.is_empty()
            || uses.len() * free.len() > LOOKUPS
            || uses.len() * text.len() > TEXT
        {
            return None;
        }
        let means_the_same = |&(site, at): &(Site, ExprId)| {
            free.iter().all(|&def| {
                self.model.lookup(
                    site.facts(at).scope,
                    &self.def(def).name,
                    self.def(def).kind.is_type(),
                ) == Some(def)
            })
        };
        let runs_next = |&(site, at): &(Site, ExprId)| {
            let statement =
                std::iter::successors(Some(at), |&inner| site.strict_parent(inner, true)).last();
            statement.map(|it| site.place(it)) == self.rest_of_run(origin.place)
        };
        let keeps_effects = site.is_total(value) || matches!(&uses[..], [only] if runs_next(only));
        if !keeps_effects || !uses.iter().all(means_the_same) {
            return None;
        }
        let is_atom = match site.expr(value) {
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
        let replacement = |&(site, at): &(Site, ExprId)| {
            Edit::new(
                site.range(at),
                if is_atom || site.stands_alone(at) { text.into() } else { format!("({text})") },
            )
        };
        let edits =
            site.removal(definition).into_iter().chain(uses.iter().map(replacement)).collect();
        Some((format!("Inline {}", quoted(name)), site.splice(edits)))
    }
}

impl<'a> Site<'a> {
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
                | Expr::Run(_)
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
