//! Rules and judgements, as data.

mod rule;

pub(crate) use rule::{Operator, Rule};
