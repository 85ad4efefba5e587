//! Builds trees of judgements from what the checker and the interpreter record. It decides nothing.

#![warn(clippy::wildcard_enum_match_arm)]

mod contexts;
mod evaluation;
mod subtyping;
mod typing;

pub(crate) use evaluation::{evaluation, evaluation_in, evaluation_within};
pub(crate) use subtyping::subtyping;
pub(crate) use typing::{single_step, typing, typing_under};

use crate::program::Program;
use crate::program::hir::Expr;
use crate::program::model::ExprRef;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoDerivation {
    NoExpression,
    /// Only a correct program is run.
    Rejected,
    NeverEvaluated,
    Cancelled,
}

impl std::fmt::Display for NoDerivation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            NoDerivation::NoExpression => "there is no expression at that place",
            NoDerivation::Rejected => "the program has errors, so it cannot be run",
            NoDerivation::NeverEvaluated => "the run never gets to that expression",
            NoDerivation::Cancelled => "the run was cancelled",
        })
    }
}

/// Where the derivation of `place` begins: brackets and sequences make no step of their own.
pub(crate) fn first_step(program: &Program, place: ExprRef) -> ExprRef {
    let item = program.item(place.item);
    let mut expr = place.expr;
    loop {
        expr = match item.expr(expr) {
            Expr::Group(inner) => *inner,
            Expr::Sequence(parts) => parts[0],
            Expr::Broken(_)
            | Expr::Integer(_)
            | Expr::BigInteger(_)
            | Expr::Boolean(_)
            | Expr::String(_)
            | Expr::Exit
            | Expr::Hole
            | Expr::Name(_)
            | Expr::Tuple(_)
            | Expr::Record(_)
            | Expr::Access(..)
            | Expr::Call { .. }
            | Expr::TypeApp(..)
            | Expr::Unary(..)
            | Expr::Binary(..)
            | Expr::Lambda(..)
            | Expr::Forall(..)
            | Expr::If(..)
            | Expr::Match { .. }
            | Expr::Try(..)
            | Expr::Throw(..)
            | Expr::Val { .. }
            | Expr::Functions(_)
            | Expr::Data(_)
            | Expr::Alias { .. }
            | Expr::Effect(_) => return item.place(expr),
        }
    }
}

/// The step that concludes the whole program.
pub(crate) fn last_step(program: &Program) -> ExprRef {
    first_step(program, program.item(0).place(program.item(0).body.root))
}
