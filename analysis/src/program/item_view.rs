//! One item of an analysed file: its lowered form joined to what the checker recorded.

use super::Program;
use crate::program::hir::{Body, Expr, ExprId, FunctionDef, IdentId, TypeExprId};
use crate::program::model::{Base, DefId, ExprFacts, ExprRef, IdentFacts, Origin, Printer};
use crate::program::types::Ty;
use tfae_syntax::{Convention, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(crate) struct ItemView<'a> {
    pub(crate) program: &'a Program,
    pub(crate) index: u32,
    pub(crate) body: &'a Body,
    pub(crate) start: TextSize,
    pub(super) base: Base,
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
                let last = self.program.last_item();
                last.range(last.body.root)
            }
        };
        self.range(expr).cover_offset(end.end())
    }

    pub(crate) fn facts(self, expr: ExprId) -> ExprFacts {
        self.program.model.exprs[self.base.of_expr(expr)]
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
        self.program.model.idents[self.base.of_ident(ident)]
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
    pub(crate) fn function(self, origin: Origin) -> Option<&'a FunctionDef> {
        let Expr::Functions(group) = self.expr(origin.place.expr) else { return None };
        Some(&group[group.binary_search_by_key(&origin.ident, |it| it.name).ok()?])
    }

    /// A printer that names TIFAE's variables alike throughout this item: first those of what it
    /// defines or yields, then the others.
    pub(crate) fn printer(self) -> Printer<'a> {
        let model = &self.program.model;
        let mut printer = Printer::new(model);
        if model.dialect.follows(Convention::Inference) {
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

    /// What stands at the head of a chain of calls and type applications.
    pub(crate) fn head_of(self, mut expr: ExprId) -> ExprId {
        loop {
            expr = self.body.ungrouped(expr);
            match self.expr(expr) {
                Expr::Call { callee, .. } | Expr::TypeApp(callee, _) => expr = *callee,
                _ => return expr,
            }
        }
    }

    /// The definition of the name at the head of `expr`.
    pub(crate) fn head_def(self, expr: ExprId) -> Option<DefId> {
        match self.expr(self.head_of(expr)) {
            Expr::Name(name) | Expr::Access(_, name) => self.meaning(*name),
            _ => None,
        }
    }

    pub(crate) fn uses_of(self, def: DefId) -> impl Iterator<Item = ExprId> + use<'a> {
        self.exprs().filter(move |&expr| match *self.expr(expr) {
            Expr::Name(name) => self.meaning(name) == Some(def),
            _ => false,
        })
    }
}
