//! The variants that a `match` leaves out, and patterns for them.

use super::{ItemView, Program};
use crate::program::hir::{Arm, ArmPattern, Expr, ExprId};
use crate::program::model::DefId;
use crate::program::model::predefined::CONS;
use crate::program::types::Head;
use rustc_hash::FxHashSet;
use tfae_syntax::Convention;

/// The constructors of the matched type that no pattern of `matching` names.
pub(crate) fn uncovered_variants(item: ItemView, matching: ExprId) -> Vec<DefId> {
    let model = &item.program.model;
    let Expr::Match { subject, arms, .. } = item.expr(matching) else { return Vec::new() };
    let Head::Named(data) = model.types.head(item.ty(*subject)) else { return Vec::new() };
    let named = |arm: &Arm| match arm.pattern {
        ArmPattern::Variant(name) | ArmPattern::Broken(Some(name)) => item.meaning(name),
        ArmPattern::Cons => Some(CONS),
        _ => None,
    };
    let covered: FxHashSet<DefId> = arms.iter().filter_map(named).collect();
    model.variants_of(data).iter().copied().filter(|variant| !covered.contains(variant)).collect()
}

/// A pattern for `constructor`. `variable` names a field, from its index and their number.
pub(crate) fn pattern_for(
    program: &Program,
    constructor: DefId,
    variable: impl Fn(usize, usize) -> String,
) -> String {
    let name = &program.def(constructor).name;
    let count = program.model.fields_of(constructor).len();
    let variables: Vec<String> = (0..count).map(|index| variable(index, count)).collect();
    if constructor == CONS {
        variables.join(" :: ")
    } else if !program.dialect().follows(Convention::ConstantConstructors) {
        format!("{name}({})", variables.join(", "))
    } else if let Some(only) = variables.first() {
        format!("{name} {only}")
    } else {
        name.to_string()
    }
}

/// A pattern for `constructor` that ignores its fields.
pub(crate) fn blank_pattern(program: &Program, constructor: DefId) -> String {
    // In TAFAE `_` is a name like any other, and so cannot be repeated.
    let repeats = program.dialect().follows(Convention::Wildcard);
    pattern_for(program, constructor, |index, count| {
        if repeats || count == 1 { "_".into() } else { format!("_{}", index + 1) }
    })
}
