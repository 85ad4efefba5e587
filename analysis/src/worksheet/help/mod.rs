//! What an editor can ask of a worksheet. None of it decides what is right.

mod actions;
pub(crate) mod colours;
mod counterexamples;
mod finish;
pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod names;
pub(crate) mod outline;
mod solve;

pub(crate) use solve::answer_query;
