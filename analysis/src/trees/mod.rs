//! Derivation trees: `derive` builds them from a check or a run, and `render` draws them.

pub(crate) mod derive;
pub(crate) mod render;
