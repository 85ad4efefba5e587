//! The lists in a rule: `e₁, …, eₙ`, premises with dots between them, and `…, a: τ, …`.

use crate::base::text::quoted;
use crate::rules::notation::plain_name;
use crate::terms::Name;
use rustc_hash::FxHashSet;
use smol_str::format_smolstr;
use tfae_syntax::worksheet::{Kind, Lexeme};

const SEPARATORS: [Kind; 4] = [Kind::Comma, Kind::Semicolon, Kind::Plus, Kind::Join];

/// The names of one rule, however they are spelled.
#[derive(Default)]
pub(super) struct RuleNames {
    /// The names that the rule has with `ₙ` or `ᵢ`, each with `ᵢ`.
    families: FxHashSet<Name>,
}

/// `name` with `index` in the place of an ASCII `letter` that ends it, but for its primes.
fn with_index(name: &str, letter: char, index: char) -> Option<Name> {
    let (stem, primes) = name.split_at(name.trim_end_matches('′').len());
    let stem = stem.strip_suffix(letter)?;
    let stem = stem.strip_suffix('_').unwrap_or(stem);
    (!stem.is_empty()).then(|| format_smolstr!("{stem}{index}{primes}"))
}

impl RuleNames {
    pub(super) fn new(text: &str, signs: &[Lexeme]) -> RuleNames {
        let mut names = RuleNames::default();
        if !signs.iter().any(|it| it.kind == Kind::Dots) {
            return names;
        }
        let words = signs.iter().filter(|it| it.kind == Kind::Word);
        let words = FxHashSet::from_iter(words.map(|it| plain_name(&text[it.range])));
        for word in &words {
            if word.contains(['ₙ', 'ᵢ']) {
                names.families.insert(word.replace('ₙ', "ᵢ").into());
            } else if with_index(word, 'n', '₁').is_some_and(|first| words.contains(&first)) {
                names.families.extend(with_index(word, 'n', 'ᵢ'));
            }
        }
        names
    }

    pub(super) fn is_family(&self, general: &str) -> bool {
        self.families.contains(general)
    }

    /// `x1` is `x₁`, and in a list `xn` is `xₙ`.
    pub(super) fn plain(&self, name: &str) -> Name {
        let name = plain_name(name);
        for (letter, index) in [('n', 'ₙ'), ('i', 'ᵢ')] {
            if with_index(&name, letter, 'ᵢ').is_some_and(|it| self.is_family(&it)) {
                return with_index(&name, letter, index).unwrap_or(name);
            }
        }
        name
    }

    /// Whether `last` is `first` again, with `ₙ` for `₁`.
    pub(super) fn is_last_of(&self, text: &str, first: &[Lexeme], last: &[Lexeme]) -> bool {
        let plain = |sign: &Lexeme| self.plain(&text[sign.range]);
        let is_twin = |(a, b): (&Lexeme, &Lexeme)| {
            a.kind == b.kind && (a.kind != Kind::Word || plain(a) == plain(b).replace('ₙ', "₁"))
        };
        first.len() == last.len()
            && last.iter().any(|it| plain(it).contains('ₙ'))
            && first.iter().zip(last).all(is_twin)
    }

    /// Leaves only the first element of `a₁, …, aₙ`, and only the middle of `…, a, …`.
    /// Gives the name that such a middle starts with.
    pub(super) fn take_out_dots(
        &self,
        text: &str,
        signs: &mut Vec<Lexeme>,
    ) -> Result<Option<Name>, String> {
        let wrong = || format!("{} must stand in a list, as in `e₁, …, eₙ`", quoted("…"));
        let is_dots = |it: &Lexeme| it.kind == Kind::Dots;
        let mut selected = None;
        while let Some(dots) = signs.iter().position(is_dots) {
            let separator = signs
                .get(dots + 1)
                .map(|it| it.kind)
                .filter(|it| SEPARATORS.contains(it))
                .ok_or_else(wrong)?;
            let after = &signs[dots + 2..];
            if dots > 0 && signs[dots - 1].kind == separator {
                let before = &signs[..dots - 1];
                let is_element = |&length: &usize| {
                    self.is_last_of(text, &before[before.len() - length..], &after[..length])
                };
                let length =
                    (1..=before.len().min(after.len())).rfind(is_element).ok_or_else(wrong)?;
                // One `∨` stays, to say that this is a join.
                signs.drain(dots - usize::from(separator != Kind::Join)..dots + 2 + length);
            } else {
                let end = after
                    .iter()
                    .position(is_dots)
                    .filter(|&it| it > 0 && after[it - 1].kind == separator)
                    .ok_or_else(wrong)?;
                selected =
                    after.iter().map(|it| &text[it.range]).find(|&it| it != "case").map(Name::from);
                signs.drain(dots + 1 + end..=dots + 2 + end);
                signs.drain(dots..dots + 2);
            }
        }
        Ok(selected)
    }
}
