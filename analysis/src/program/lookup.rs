//! Finding the item, expression or name at a place.

use super::{ItemView, Program};
use crate::program::hir::{Expr, ExprId, IdentId};
use crate::program::model::{Def, DefId, ExprRef, Origin};
use tfae_syntax::{TextRange, TextSize};

impl Program {
    pub(crate) fn item(&self, index: u32) -> ItemView<'_> {
        let at = index as usize;
        let start = self.parse.items()[at].range().start();
        ItemView { program: self, index, body: &self.bodies[at], start, base: self.model.bases[at] }
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = ItemView<'_>> {
        (0..self.bodies.len() as u32).map(|index| self.item(index))
    }

    /// The items that touch `range`.
    pub(crate) fn items_in(&self, range: TextRange) -> impl Iterator<Item = ItemView<'_>> {
        let last = self.parse.item_at(range.end() + TextSize::new(1));
        (self.parse.item_at(range.start())..=last).map(|index| self.item(index as u32))
    }

    pub(crate) fn last_item(&self) -> ItemView<'_> {
        self.item(self.bodies.len() as u32 - 1)
    }

    pub(crate) fn def(&self, def: DefId) -> &Def {
        &self.model.defs[def]
    }

    /// Where `def` is written; `None` for a predefined name.
    pub(crate) fn origin(&self, def: DefId) -> Option<(ItemView<'_>, Origin)> {
        self.def(def).origin.map(|origin| (self.item(origin.place.item), origin))
    }

    /// The range of the name that defines `def`.
    pub(crate) fn name_range(&self, def: DefId) -> Option<TextRange> {
        self.origin(def).map(|(item, origin)| item.ident_range(origin.ident))
    }

    /// The name at `offset`, or else the one that ends there.
    pub(crate) fn ident_at(&self, offset: TextSize) -> Option<(ItemView<'_>, IdentId)> {
        let touching = self.items_in(TextRange::empty(offset)).flat_map(|item| {
            let touches = move |&ident: &IdentId| {
                let range = item.ident_range(ident);
                !range.is_empty() && range.contains_inclusive(offset)
            };
            item.idents().filter(touches).map(move |ident| (item, ident))
        });
        touching.last()
    }

    /// The smallest expression that contains `range`. A definition contains the rest of its sequence.
    pub(crate) fn expr_around(&self, range: TextRange) -> Option<(ItemView<'_>, ExprId)> {
        let innermost = self.items_in(TextRange::empty(range.start())).filter_map(|item| {
            let around = item.exprs().filter(|&expr| item.extent(expr).contains_range(range));
            Some((item, around.min_by_key(|&expr| item.extent(expr).len())?))
        });
        innermost.min_by_key(|(item, expr)| item.extent(*expr).len())
    }

    /// What follows the definition at `place` in its sequence.
    pub(crate) fn rest_of_sequence(&self, place: ExprRef) -> Option<ExprRef> {
        let item = self.item(place.item);
        match item.parent(place.expr).map(|sequence| item.expr(sequence)) {
            Some(Expr::Sequence(parts)) => {
                Some(item.place(*parts.get(parts.binary_search(&place.expr).ok()? + 1)?))
            }
            Some(_) => None,
            None => self
                .bodies
                .get(place.item as usize + 1)
                .map(|next| ExprRef { item: place.item + 1, expr: next.root }),
        }
    }

    pub(crate) fn excerpt(&self, range: TextRange, limit: usize) -> String {
        crate::base::text::excerpt(&self.text()[range], self.dialect(), limit)
    }
}
