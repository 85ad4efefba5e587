//! Completion of the symbols of the slides by their names in LaTeX: `\lambda` gives `λ`.

use super::Category;
use super::completion::{Completion, Completions};
use tfae_syntax::{TextRange, TextSize, size};

const SYMBOLS: &str = "lambda λ forall ∀ to → times × top ⊤ bot ⊥ vdash ⊢ Rightarrow ⇒ mapsto ↦ emptyset ∅ varnothing ∅ \
    rightarrow → Gamma Γ sigma σ tau τ in ∈ notin ∉ neq ≠ langle ⟨ rangle ⟩ prime ′ alpha α beta β gamma γ delta δ epsilon ε \
    zeta ζ eta η theta θ iota ι kappa κ mu μ nu ν xi ξ pi π rho ρ upsilon υ phi φ chi χ psi ψ omega ω \
    _0 ₀ _1 ₁ _2 ₂ _3 ₃ _4 ₄ _5 ₅ _6 ₆ _7 ₇ _8 ₈ _9 ₉";

/// `None` unless the word before `offset` follows a backslash, and starts a symbol's name.
pub(crate) fn completions(text: &str, offset: TextSize) -> Option<Completions> {
    let before = &text[..offset.into()];
    let start = before
        .trim_end_matches(|it: char| it.is_ascii_alphanumeric() || it == '_')
        .strip_suffix('\\')?
        .len();
    let words: Vec<&str> = SYMBOLS.split_whitespace().collect();
    let item = |pair: &[&str]| Completion {
        detail: Some(pair[1].into()),
        snippet: Some(pair[1].into()),
        ..Completion::word(format!("\\{}", pair[0]), Category::Operator)
    };
    let items: Vec<Completion> = words
        .chunks(2)
        .filter(|pair| pair[0].starts_with(&before[start + 1..]))
        .map(item)
        .collect();
    (!items.is_empty()).then(|| Completions {
        range: TextRange::new(size(start), offset),
        items,
        is_incomplete: true,
    })
}
