//! What every other folder stands on: text, budgets, the stack guard, codes and reports.

mod budget;
pub(crate) mod report;
mod stack;
pub(crate) mod text;

pub use budget::Budget;
pub(crate) use stack::with_stack;
