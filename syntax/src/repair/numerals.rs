//! Numbers as other languages write them: `1_000`, `0x10`, `1e3`, `7L` and `3.14`.

use super::splice::{Margins, Repair};
use crate::input::Input;
use crate::{Kind, SyntaxErrorKind};

/// The repair of the number that starts at the token `start`, if that is foreign.
pub(super) fn at(input: &mut Input, start: usize) -> Option<Repair> {
    let touches = |input: &mut Input, at: usize| input.end_before(at) == input.range(at).start();
    if input.kind(start) != Kind::Integer || !touches(input, start + 1) {
        return None;
    }
    let digits = input.spelled(start);
    let suffix = input.spelled(start + 1);
    let is_fraction =
        suffix == "." && input.kind(start + 2) == Kind::Integer && touches(input, start + 2);
    let (advice, end, value) = if is_fraction {
        ("numbers are integers, with no decimal point", start + 3, None)
    } else {
        ("a number is written in plain decimal digits", start + 2, Some(decimal(digits, suffix)?))
    };
    let range = input.range(start).cover(input.range(end - 1));
    let mut repair =
        Repair { is_evident: true, ..Repair::new(SyntaxErrorKind::Habit(advice), range) };
    let margins = Margins { left: false, right: false };
    repair.replace(
        input,
        start..end,
        value.as_deref().unwrap_or_default(),
        &[Kind::Missing],
        margins,
    );
    if value.is_none() {
        repair.edits.clear();
    }
    Some(repair)
}

/// The value of `digits` with the word `suffix` after them.
fn decimal(digits: &str, suffix: &str) -> Option<String> {
    let plain = suffix.replace('_', "").to_ascii_lowercase();
    let in_base = |rest, base| Some(u128::from_str_radix(rest, base).ok()?.to_string());
    match (digits, plain.split_at_checked(1)?) {
        _ if plain.bytes().all(|it| it.is_ascii_digit()) => Some(format!("{digits}{plain}")),
        ("0", ("x", rest)) => in_base(rest, 16),
        ("0", ("o", rest)) => in_base(rest, 8),
        ("0", ("b", rest)) => in_base(rest, 2),
        (_, ("e", rest)) => Some(digits.to_owned() + &"0".repeat(rest.parse::<u8>().ok()?.into())),
        (_, ("l", "")) => Some(digits.into()),
        _ => None,
    }
}
