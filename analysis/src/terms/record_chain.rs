//! The shape of the derivation that one record type is a subtype of another.

use super::{Name, Rule, Type, TypeKind};
use rustc_hash::FxHashMap;

pub(crate) type Fields = [(Name, Type)];

/// The steps from `given` to `wanted`: Perm, then Width, then Depth, as far as each is needed.
/// Each comes with the type that it leads to, and Trans joins them.
///
/// Width drops one field at a time while at most `one_by_one` are left to drop, and else all at once.
pub(crate) fn record_chain(
    given: &Fields,
    wanted: &Fields,
    one_by_one: usize,
    needs_depth: bool,
) -> impl Iterator<Item = (Rule, Type)> + use<> {
    let record = |fields: &Fields| Type::from(TypeKind::Record(fields.into()));
    let places: FxHashMap<&Name, usize> = wanted.iter().map(|it| &it.0).zip(0..).collect();
    let mut sorted = given.to_vec();
    sorted.sort_by_key(|field| places.get(&field.0).unwrap_or(&usize::MAX));
    let is_in_order = sorted.iter().zip(given).all(|(sorted, given)| sorted.0 == given.0);
    let permutation = if is_in_order { None } else { Some((Rule::Perm, record(&sorted))) };

    let kept = wanted.len();
    let widths = if sorted.len().saturating_sub(kept) <= one_by_one {
        kept..sorted.len()
    } else {
        kept..kept + 1
    };
    let narrowings = widths.rev().map(move |width| (Rule::Width, record(&sorted[..width])));
    let conversion = needs_depth.then(|| (Rule::Depth, record(wanted)));
    permutation.into_iter().chain(narrowings).chain(conversion)
}
