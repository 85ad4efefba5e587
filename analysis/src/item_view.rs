//! One item of an analysed file: its lowered form joined to what the checker recorded.

use crate::Analysis;
use crate::hir::{Body, Expr, ExprId, Function, IdentId, TypeExprId};
use crate::model::{Base, Def, DefId, ExprFacts, ExprRef, IdentFacts, Origin};
use crate::text::Bounded;
use crate::types::{Printer, Ty};
use tfae_syntax::{Language, Lexer, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(crate) struct ItemView<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) index: u32,
    pub(crate) body: &'a Body,
    pub(crate) start: TextSize,
    base: Base,
}

impl Analysis {
    pub(crate) fn item(&self, index: u32) -> ItemView<'_> {
        let at = index as usize;
        let start = self.parse.items()[at].range().start();
        ItemView {
            analysis: self,
            index,
            body: &self.bodies[at],
            start,
            base: self.model.bases[at],
        }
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

    /// The text of `range` on one line, without comments, and cut after `limit` characters.
    pub(crate) fn excerpt(&self, range: TextRange, limit: usize) -> String {
        let text = &self.text()[range];
        let mut excerpt = Bounded::new(limit);
        let mut after_gap = false;
        for lexeme in Lexer::new(text, self.language()) {
            if !lexeme.kind.is_trivia() {
                excerpt.push_if(after_gap, " ");
                excerpt.push(&text[lexeme.range]);
            }
            after_gap = lexeme.kind.is_trivia();
            if excerpt.is_full() {
                break;
            }
        }
        excerpt.finish()
    }
}

impl<'a> ItemView<'a> {
    pub(crate) fn exprs(self) -> impl DoubleEndedIterator<Item = ExprId> + use<'a> {
        self.body.exprs.iter().map(|(id, _)| id)
    }

    pub(crate) fn idents(self) -> impl Iterator<Item = IdentId> + use<'a> {
        self.body.idents.iter().map(|(id, _)| id)
    }

    pub(crate) fn place(self, expr: ExprId) -> ExprRef {
        ExprRef { item: self.index, expr }
    }

    pub(crate) fn expr(self, expr: ExprId) -> &'a Expr {
        &self.body.exprs[expr].expr
    }

    pub(crate) fn parent(self, expr: ExprId) -> Option<ExprId> {
        self.body.exprs[expr].parent
    }

    /// `expr` and the expressions around it, innermost first.
    pub(crate) fn ancestors(self, expr: ExprId) -> impl Iterator<Item = ExprId> + use<'a> {
        std::iter::successors(Some(expr), move |&expr| self.parent(expr))
    }

    pub(crate) fn range(self, expr: ExprId) -> TextRange {
        self.body.exprs[expr].range + self.start
    }

    /// The range of `expr`; for a definition, with the rest of its sequence.
    pub(crate) fn extent(self, expr: ExprId) -> TextRange {
        let end = match self.parent(expr) {
            _ if !self.expr(expr).is_definition() => return self.range(expr),
            Some(sequence) => self.range(sequence),
            None => {
                let last = self.analysis.last_item();
                last.range(last.body.root)
            }
        };
        self.range(expr).cover_offset(end.end())
    }

    pub(crate) fn facts(self, expr: ExprId) -> ExprFacts {
        self.analysis.model.exprs[self.base.of_expr(expr)]
    }

    pub(crate) fn ty(self, expr: ExprId) -> Ty {
        self.facts(expr).ty
    }

    pub(crate) fn name(self, ident: IdentId) -> &'a str {
        &self.body.idents[ident].text
    }

    pub(crate) fn ident_range(self, ident: IdentId) -> TextRange {
        self.body.idents[ident].range + self.start
    }

    pub(crate) fn ident_facts(self, ident: IdentId) -> IdentFacts {
        self.analysis.model.idents[self.base.of_ident(ident)]
    }

    /// What `ident` names or defines.
    pub(crate) fn meaning(self, ident: IdentId) -> Option<DefId> {
        self.ident_facts(ident).def
    }

    /// The expression that `ident` is the use or the field access of.
    pub(crate) fn expr_of(self, ident: IdentId) -> Option<ExprId> {
        self.exprs().find(
            |&expr| matches!(*self.expr(expr), Expr::Name(it) | Expr::Access(_, it) if it == ident),
        )
    }

    pub(crate) fn type_expr_range(self, written: TypeExprId) -> TextRange {
        self.body.type_exprs[written].range + self.start
    }

    /// The function that `origin` is the name of.
    pub(crate) fn function(self, origin: Origin) -> Option<&'a Function> {
        let Expr::Functions(group) = self.expr(origin.place.expr) else { return None };
        Some(&group[group.binary_search_by_key(&origin.ident, |it| it.name).ok()?])
    }

    /// A printer that names TIFAE's variables alike throughout this item: first those of what it
    /// defines or yields, then the others.
    pub(crate) fn printer(self) -> Printer<'a> {
        let model = &self.analysis.model;
        let mut printer = Printer::new(model);
        if model.language == Language::Tifae {
            let defined = |name| self.meaning(name).map(|def| model.defs[def].ty);
            printer.number(match self.expr(self.body.root) {
                Expr::Val { name, .. } => defined(*name),
                Expr::Functions(group) => group.first().and_then(|only| defined(only.name)),
                _ => Some(self.ty(self.body.root)),
            });
            let inner = self.exprs().filter(|&expr| !self.expr(expr).is_definition());
            printer
                .number(inner.map(|expr| self.ty(expr)).chain(self.idents().filter_map(defined)));
        }
        printer
    }
}
