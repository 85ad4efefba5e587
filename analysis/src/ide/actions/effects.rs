//! What may be moved without changing a run. Each judgement errs toward "no".

use crate::program::ItemView;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefKind;
use tfae_syntax::{Convention, Form, Kind};

/// How many expressions one judgement may look at. Recursion runs into this.
const PATIENCE: u32 = 500;

/// Whether evaluating `expr` surely ends, without an error, an exception or output.
pub(super) fn is_total(item: ItemView, expr: ExprId) -> bool {
    let has_exit = || {
        item.program.items().any(|item| item.exprs().any(|it| matches!(item.expr(it), Expr::Exit)))
    };
    // Without recursion, division or `exit`, every well-typed expression has a value.
    let dialect = item.program.dialect();
    let may_fail = dialect.has(Form::Recursion) || dialect.has_keyword(Kind::ExitKw) && has_exit();
    !may_fail || total(item, expr, &mut { PATIENCE })
}

fn total(item: ItemView, expr: ExprId, patience: &mut u32) -> bool {
    let Some(left) = patience.checked_sub(1) else { return false };
    *patience = left;
    let may_overflow = item.program.dialect().follows(Convention::BoundedIntegers);
    let own = match item.expr(expr) {
        Expr::Lambda(..) | Expr::Forall(..) | Expr::Functions(_) => return true,
        Expr::Broken(_) | Expr::Hole | Expr::Exit | Expr::Throw(..) => false,
        Expr::Name(name) => item
            .meaning(*name)
            .is_some_and(|it| item.program.def(it).kind != DefKind::Function { runs_on_use: true }),
        Expr::Binary(Kind::Plus | Kind::Minus | Kind::Star | Kind::Slash | Kind::Percent, ..)
            if may_overflow =>
        {
            constant(item, expr, patience).is_some()
        }
        Expr::Binary(Kind::Slash | Kind::Percent, _, divisor) => {
            constant(item, *divisor, patience).is_some_and(|it| it != 0)
        }
        Expr::Call { callee, .. } | Expr::TypeApp(callee, _) => returns(item, *callee, patience),
        _ => true,
    };
    own && item.expr(expr).children().into_iter().all(|child| total(item, child, patience))
}

/// Whether applying the value of `callee` is total.
fn returns(item: ItemView, callee: ExprId, patience: &mut u32) -> bool {
    let Some(left) = patience.checked_sub(1) else { return false };
    *patience = left;
    let callee = item.body.ungrouped(callee);
    if let Expr::Lambda(_, body) | Expr::Forall(_, body) = item.expr(callee) {
        return total(item, *body, patience);
    }
    let Some(def) = item.head_def(callee) else { return false };
    let is_name = matches!(item.expr(callee), Expr::Name(_));
    match (item.program.def(def).kind, item.program.origin(def)) {
        (DefKind::Constructor { .. }, _) => true,
        (DefKind::Value, Some((item, origin))) if is_name => {
            returns(item, item.expr(origin.place.expr).children()[0], patience)
        }
        (DefKind::Function { runs_on_use: false }, Some((item, origin))) if is_name => {
            item.function(origin).is_some_and(|function| {
                function.header.len() > 1 || total(item, function.body, patience)
            })
        }
        _ => false,
    }
}

/// The value of `expr`, if it is arithmetic on known integers that stays within Flang's range.
fn constant(item: ItemView, expr: ExprId, patience: &mut u32) -> Option<i64> {
    *patience = patience.checked_sub(1)?;
    let value = match *item.expr(item.body.ungrouped(expr)) {
        Expr::Integer(number) => number,
        Expr::Name(name) => {
            let def =
                item.meaning(name).filter(|&def| item.program.def(def).kind == DefKind::Value)?;
            let (item, origin) = item.program.origin(def)?;
            constant(item, item.expr(origin.place.expr).children()[0], patience)?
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
            apply(constant(item, left, patience)?, constant(item, right, patience)?)?
        }
        _ => return None,
    };
    value.checked_mul(2).map(|_| value)
}

/// The parent of `expr`, if evaluating that always evaluates `expr` once, in the same scope.
/// With `goes_first`, nothing that might have an effect may come before it.
pub(super) fn strict_parent(item: ItemView, expr: ExprId, goes_first: bool) -> Option<ExprId> {
    let parent = item.parent(expr)?;
    let children = item.expr(parent).children();
    let earlier = &children[..children.iter().position(|&child| child == expr)?];
    let is_strict = match item.expr(parent) {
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
            && earlier.iter().all(|&it| total(item, it, &mut { PATIENCE }))
    };
    (is_strict && (!goes_first || is_unhindered())).then_some(parent)
}
