//! What may be moved without changing a run. Each judgement errs toward "no".

use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use crate::model::DefKind;
use tfae_syntax::{Kind, Language};

/// How many expressions one judgement may look at. Recursion runs into this.
const PATIENCE: u32 = 500;

impl<'a> ItemView<'a> {
    /// Whether evaluating `expr` surely ends, without an error, an exception or output.
    pub(super) fn is_total(self, expr: ExprId) -> bool {
        let has_exit = || {
            self.analysis
                .items()
                .any(|item| item.exprs().any(|it| matches!(item.expr(it), Expr::Exit)))
        };
        match self.analysis.language() {
            // Without recursion, division or `exit`, every well-typed expression has a value.
            Language::Tfae | Language::Ptfae => true,
            Language::Stfae if !has_exit() => true,
            _ => self.total(expr, &mut { PATIENCE }),
        }
    }

    fn total(self, expr: ExprId, patience: &mut u32) -> bool {
        let Some(left) = patience.checked_sub(1) else { return false };
        *patience = left;
        let flang = self.analysis.language() == Language::Flang;
        let own = match self.expr(expr) {
            Expr::Lambda(..) | Expr::Forall(..) | Expr::Functions(_) => return true,
            Expr::Broken(_) | Expr::Exit | Expr::Throw(..) => false,
            Expr::Name(name) => self.meaning(*name).is_some_and(|it| {
                self.analysis.def(it).kind != DefKind::Function { runs_on_use: true }
            }),
            Expr::Binary(
                Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Percent,
                ..,
            ) if flang => self.constant(expr, patience).is_some(),
            Expr::Binary(Kind::Slash | Kind::Percent, _, divisor) => {
                self.constant(*divisor, patience).is_some_and(|it| it != 0)
            }
            Expr::Call { callee, .. } | Expr::TypeApp(callee, _) => self.returns(*callee, patience),
            _ => true,
        };
        own && self.expr(expr).children().into_iter().all(|child| self.total(child, patience))
    }

    /// Whether applying the value of `callee` is total.
    fn returns(self, callee: ExprId, patience: &mut u32) -> bool {
        let Some(left) = patience.checked_sub(1) else { return false };
        *patience = left;
        let callee = self.body.ungrouped(callee);
        if let Expr::Lambda(_, body) | Expr::Forall(_, body) = self.expr(callee) {
            return self.total(*body, patience);
        }
        let Some(def) = self.head_def(callee) else { return false };
        let is_name = matches!(self.expr(callee), Expr::Name(_));
        match (self.analysis.def(def).kind, self.analysis.origin(def)) {
            (DefKind::Constructor { .. }, _) => true,
            (DefKind::Value, Some((item, origin))) if is_name => {
                item.returns(item.expr(origin.place.expr).children()[0], patience)
            }
            (DefKind::Function { runs_on_use: false }, Some((item, origin))) if is_name => {
                item.function(origin).is_some_and(|function| {
                    function.header.len() > 1 || item.total(function.body, patience)
                })
            }
            _ => false,
        }
    }

    /// The value of `expr`, if it is arithmetic on known integers that stays within Flang's range.
    fn constant(self, expr: ExprId, patience: &mut u32) -> Option<i64> {
        *patience = patience.checked_sub(1)?;
        let value = match *self.expr(self.body.ungrouped(expr)) {
            Expr::Integer(number) => number,
            Expr::Name(name) => {
                let def = self
                    .meaning(name)
                    .filter(|&def| self.analysis.def(def).kind == DefKind::Value)?;
                let (item, origin) = self.analysis.origin(def)?;
                item.constant(item.expr(origin.place.expr).children()[0], patience)?
            }
            Expr::Binary(operator, left, right) => {
                let apply = match operator {
                    Kind::Plus => i64::checked_add,
                    Kind::Minus => i64::checked_sub,
                    Kind::Star => i64::checked_mul,
                    Kind::Slash => i64::checked_div,
                    Kind::Percent => i64::checked_rem,
                    _ => return None,
                };
                apply(self.constant(left, patience)?, self.constant(right, patience)?)?
            }
            _ => return None,
        };
        value.checked_mul(2).map(|_| value)
    }

    /// The parent of `expr`, if evaluating that always evaluates `expr` once, in the same scope.
    /// With `goes_first`, nothing that might have an effect may come before it.
    pub(super) fn strict_parent(self, expr: ExprId, goes_first: bool) -> Option<ExprId> {
        let parent = self.parent(expr)?;
        let children = self.expr(parent).children();
        let earlier = &children[..children.iter().position(|&child| child == expr)?];
        let is_strict = match self.expr(parent) {
            Expr::Lambda(..)
            | Expr::Forall(..)
            | Expr::Functions(_)
            | Expr::Try(..)
            | Expr::Sequence(_)
            | Expr::Broken(_) => false,
            Expr::If(..) | Expr::Match { .. } | Expr::Binary(Kind::AndAnd | Kind::OrOr, ..) => {
                earlier.is_empty()
            }
            _ => true,
        };
        let is_unhindered = || {
            earlier.len() < PATIENCE as usize
                && earlier.iter().all(|&it| self.total(it, &mut { PATIENCE }))
        };
        (is_strict && (!goes_first || is_unhindered())).then_some(parent)
    }
}
