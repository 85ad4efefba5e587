//! What every other folder stands on: text, budgets, the stack guard, codes and reports.

pub(crate) mod report;
pub(crate) mod text;
