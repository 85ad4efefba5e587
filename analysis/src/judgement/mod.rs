//! Judgements as data: what the checker and the interpreter record, and what the kernel marks.
//!
//! Nothing here decides whether a judgement holds, and nothing here is display text.

mod context;
mod fingerprint;
mod operator;
mod rule;
mod shared;
mod term;
mod tree;
mod r#type;
mod value;

pub(crate) use context::{Context, Definitions, Entry, Variants};
pub(crate) use fingerprint::Fingerprints;
pub(crate) use operator::Operator;
pub(crate) use rule::Rule;
pub(crate) use shared::{Shared, live_objects};
pub(crate) use term::{Arm, Function, Parameter, Pattern, Term, TermKind, TermReader};
pub(crate) use tree::{Condition, Judgement, Node, Outcome, Tree, TreeBuilder};
pub(crate) use r#type::{Type, TypeKind};
pub(crate) use value::{Value, ValueKind, ValueShape, write_value};

pub(crate) type Name = smol_str::SmolStr;
