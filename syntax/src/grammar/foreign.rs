//! Forms from a relative of the language being parsed.
//!
//! They are parsed as their own language would, and reported once. Their keywords are ordinary
//! names here, so each is recognised only from tokens that no correct program has.

use super::P;
use crate::Kind::{
    self, CaseKw, Colon, Comma, DefKw, ElseKw, EnumKw, Eof, Equals, ForallKw, IfKw, Integer,
    LBrace, LBracket, LParen, MatchKw, Name, RParen, Semicolon,
};
use crate::parser::Marker;
use crate::recovery::HORIZON;
use crate::{Form, SyntaxErrorKind, TextRange};

/// Reports `form`, which spans from `start` to here, at `range` if the language lacks it.
pub(super) fn require(p: P, form: Form, range: TextRange, start: Marker) {
    if !p.dialect.has(form) {
        p.report(range, SyntaxErrorKind::Foreign { form, extent: p.since(start).cover(range) });
    }
}

/// The keyword of a definition that starts here.
pub(super) fn definition(p: P) -> Option<Kind> {
    if !p.at(Name) {
        return None;
    }
    if p.nth_spells(0, DefKw) && p.sees(&[Name, Name, LParen]) {
        let closer = (3..HORIZON).find(|&n| p.nth(n) == RParen)?;
        let simple = (3..closer).all(|n| p.nth(n) != LBrace);
        return (simple && matches!(p.nth(closer + 1), Colon | Equals)).then_some(DefKw);
    }
    (p.nth_spells(0, EnumKw) && p.nth(1) == Name && at_cases(p, 2)).then_some(EnumKw)
}

/// The keyword of an operand that starts at this name.
pub(super) fn operand(p: P) -> Option<Kind> {
    if p.nth_spells(0, ForallKw) && p.nth(1) == LBracket {
        return Some(ForallKw);
    }
    at_conditional(p).then_some(IfKw)
}

pub(super) fn at_match(p: P) -> bool {
    p.at(Name) && p.nth_spells(0, MatchKw) && at_cases(p, 1)
}

fn at_cases(p: P, n: usize) -> bool {
    p.nth(n) == LBrace && p.nth_spells(n + 1, CaseKw) && p.nth(n + 2) == Name
}

/// In a correct program, one operand follows another only where a definition ends without `;`.
/// So `if (c) a else b` is a conditional when it has more such joints than there are definitions.
fn at_conditional(p: P) -> bool {
    if !p.nth_spells(0, IfKw) || p.nth(1) != LParen {
        return false;
    }
    let allowed = if p.dialect.has(Form::OptionalSemicolons) { p.enclosing.open } else { 0 };
    let mut depth = 0u32;
    let mut joints = 0;
    let mut has_else = false;
    let mut after_operand = false;
    for n in 1..HORIZON {
        let kind = p.nth(n);
        if depth == 0 {
            if matches!(kind, Semicolon | Comma | Eof)
                || kind.is_closer()
                || kind.starts_definition()
            {
                return false;
            }
            joints += u32::from(after_operand && matches!(kind, Name | Integer | LBrace));
            has_else |= p.nth_spells(n, ElseKw);
            if has_else && joints > allowed {
                return true;
            }
        }
        depth = depth + u32::from(kind.is_opener()) - u32::from(kind.is_closer());
        after_operand = matches!(kind, Name | Integer) || kind.is_closer();
    }
    false
}
