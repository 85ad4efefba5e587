//! The answers of `tfae-analysis`, as LSP spells them and as far as the client can show them.

pub(super) mod actions;
pub(super) mod assist;
pub(super) mod commands;
pub(super) mod diagnostics;
pub(super) mod hints;
pub(super) mod hover;
pub(super) mod navigation;
pub(super) mod semantic_tokens;
pub(super) mod symbols;
