//! Judgements as data: what the checker and the interpreter record, and what the rules are matched against.
//!
//! Nothing here decides whether a judgement holds, and nothing here is display text.

#![warn(clippy::wildcard_enum_match_arm)]

mod assemble;
mod builtin;
mod context;
mod fingerprint;
mod operator;
mod record_chain;
mod rule;
mod shared;
mod term;
mod thing;
mod tree;
mod r#type;
mod value;
mod window;

pub(crate) use builtin::{Builtin, Condition};
pub(crate) use context::{Context, Definitions, Entry, Variants};
pub(crate) use fingerprint::Fingerprints;
pub(crate) use operator::{Operator, Primitive};
pub(crate) use record_chain::{Fields, record_chain};
pub(crate) use rule::Rule;
pub(crate) use shared::{Shared, live_objects};
pub(crate) use term::{CasePattern, Function, MatchCase, NamedTerms, Parameter, Term, TermKind};
pub(crate) use thing::{MAX_DIGITS, Shape, Thing};
pub(crate) use tree::{Judgement, Node, Outcome, Part, Relation, Tree, TreeBuilder};
pub(crate) use r#type::{Type, TypeKind};
pub(crate) use value::{Value, ValueKind, ValueShape, write_value};

pub(crate) type Name = smol_str::SmolStr;
pub use window::TreeWindow;
pub(crate) use window::{Branch, path_to};
