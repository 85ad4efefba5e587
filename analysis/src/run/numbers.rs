//! Integers of any size, with what their arithmetic costs. Both evaluators use them.

use super::failure::Failure;
use crate::base::Budget;
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use tfae_syntax::{Convention, Dialect, Kind};

/// The most bytes that one number or string may take.
pub(super) const LARGEST_BLOB: usize = 16 << 20;

/// An operation cannot be interrupted. In a run that can be cancelled, it may take these steps: about a second.
const LONGEST_OPERATION: u64 = 500_000_000;

#[derive(Debug, Clone, Copy)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Arithmetic {
    pub(super) fn of(operator: Kind) -> Option<Arithmetic> {
        Some(match operator {
            Kind::Plus => Arithmetic::Add,
            Kind::Minus => Arithmetic::Subtract,
            Kind::Star => Arithmetic::Multiply,
            Kind::Slash => Arithmetic::Divide,
            Kind::Percent => Arithmetic::Remainder,
            _ => return None,
        })
    }

    /// The steps that it takes, if it can be done.
    pub(super) fn cost(self, a: &BigInt, b: &BigInt, budget: &Budget) -> Result<u64, Failure> {
        match self {
            Arithmetic::Add | Arithmetic::Subtract => Ok(words(a).max(words(b))),
            Arithmetic::Multiply if a.bits() + b.bits() > LARGEST_BLOB as u64 * 8 + 1 => {
                Err(Failure::TooLarge("number"))
            }
            Arithmetic::Divide | Arithmetic::Remainder if b.is_zero() => {
                Err(Failure::DivisionByZero)
            }
            _ => Some(product_cost(words(a), words(b)))
                .filter(|&it| it <= LONGEST_OPERATION || budget.cancelled.is_none())
                .ok_or(Failure::TooSlow),
        }
    }

    pub(super) fn apply(self, a: &BigInt, b: &BigInt) -> BigInt {
        match self {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            Arithmetic::Divide => a / b,
            Arithmetic::Remainder => a % b,
        }
    }
}

pub(super) fn require_in_range(number: &BigInt, dialect: Dialect) -> Result<(), Failure> {
    let is_small = || number.to_i64().and_then(|it| it.checked_mul(2)).is_some();
    if dialect.follows(Convention::BoundedIntegers) && !is_small() {
        Err(Failure::Overflow)
    } else if number.bits() > LARGEST_BLOB as u64 * 8 {
        Err(Failure::TooLarge("number"))
    } else {
        Ok(())
    }
}

pub(super) fn words(number: &BigInt) -> u64 {
    number.bits() / 64 + 1
}

/// About the work of multiplying numbers of these many words.
fn product_cost(a: u64, b: u64) -> u64 {
    a.max(b) * a.min(b).isqrt() * 4
}

pub(super) fn cost_of_parsing(literal: &str) -> u64 {
    let words = literal.len() as u64 / 19 + 1;
    product_cost(words, words)
}

/// By halves, since num-bigint takes quadratic time over a long literal.
pub(super) fn parse(literal: &str) -> BigInt {
    if literal.len() <= 2_000 {
        return literal
            .parse::<i64>()
            .map(BigInt::from)
            .or_else(|_| literal.parse())
            .unwrap_or_default();
    }
    if let Some(digits) = literal.strip_prefix('-') {
        return -parse(digits);
    }
    let (high, low) = literal.split_at(literal.len() / 2);
    ((parse(high) * BigInt::from(5).pow(low.len() as u32)) << low.len()) + parse(low)
}

#[cfg(test)]
mod tests {
    use super::{Arithmetic, BigInt, Budget, Failure};
    use std::sync::atomic::AtomicBool;

    #[test]
    fn a_product_that_could_not_be_stopped_is_refused_only_where_a_run_can_be_cancelled() {
        let huge = BigInt::from(1) << 50_000_000;
        let flag = AtomicBool::new(false);
        let in_editor = Budget { cancelled: Some(&flag), ..Budget::FULL };
        assert!(matches!(
            Arithmetic::Multiply.cost(&huge, &huge, &in_editor),
            Err(Failure::TooSlow)
        ));
        assert!(Arithmetic::Multiply.cost(&huge, &3.into(), &in_editor).is_ok());
        assert!(Arithmetic::Multiply.cost(&huge, &huge, &Budget::FULL).is_ok());
    }
}
