//! Go to definition, and to the definition of a type.

use crate::Analysis;
use crate::hir::Expr;
use crate::model::{DefId, DefKind};
use crate::types::Head;
use tfae_syntax::{TextRange, TextSize};

impl Analysis {
    /// The name that defines the one at `offset`.
    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        self.name_range(self.def_at(offset)?)
    }

    /// The definitions of the types that the type at `offset` is made of, outermost first.
    pub fn type_definitions(&self, offset: TextSize) -> Vec<TextRange> {
        let of_expr = || {
            self.expr_around(self.trimmed(TextRange::empty(offset)))
                .map(|(item, expr)| item.ty(expr))
        };
        let ty = self.def_at(offset).map(|def| self.def(def).ty).or_else(of_expr);
        let types = &self.model.types;
        let definition = |part| match types.head(part) {
            Head::Named(def) => self.name_range(def),
            // A record type is defined where its fields are written.
            Head::Record(_) if Some(part) == ty => self.name_range(types.fields(part).first()?.1),
            _ => None,
        };
        let mut ranges: Vec<_> =
            types.within(ty).into_iter().filter_map(definition).take(100).collect();
        ranges.dedup();
        ranges
    }

    pub(super) fn def_at(&self, offset: TextSize) -> Option<DefId> {
        self.ident_at(offset).and_then(|(item, ident)| item.meaning(ident))
    }

    /// The whole text that defines `def`; for a parameter or the like, its name and annotation.
    pub(super) fn declaration_range(&self, def: DefId) -> Option<TextRange> {
        let (item, origin) = self.origin(def)?;
        let (whole, name) = (item.range(origin.place.expr), item.ident_range(origin.ident));
        // The first member of a group takes the group's keyword with it.
        let member = |index: usize, range: TextRange| match index {
            0 => (range + item.start).cover_offset(whole.start()),
            _ => range + item.start,
        };
        let range = match (self.def(def).kind, item.expr(origin.place.expr)) {
            (DefKind::Value | DefKind::Alias { .. }, _) => whole,
            (DefKind::Function { .. }, Expr::Functions(group)) => {
                let index = group.partition_point(|function| function.name < origin.ident);
                member(index, group[index].range)
            }
            (DefKind::Data { .. }, Expr::Data(group)) => {
                let index = group.partition_point(|data| data.name < origin.ident);
                member(index, group[index].range)
            }
            (DefKind::Constructor { .. }, Expr::Data(group)) => {
                let variants =
                    &group[group.partition_point(|data| data.name < origin.ident) - 1].variants;
                variants[variants.partition_point(|variant| variant.name < origin.ident)].range
                    + item.start
            }
            _ => origin.annotation.map_or(name, |annotation| item.type_expr_range(annotation)),
        };
        Some(range.cover(name))
    }
}
