//! The course's homework: `hosts` finds programs in Scala and Markdown, and `suite` makes tests.

pub(crate) mod hosts;
pub(crate) mod suite;
