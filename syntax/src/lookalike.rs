//! Characters that PDFs and input methods put in place of ASCII ones.

use crate::Dialect;
use std::borrow::Cow;

/// A character, its Unicode name, and the ASCII that it stands for.
const LOOKALIKES: &[(char, &str, &str)] = &[
    ('\u{00A0}', "no-break space", " "),
    ('\u{202F}', "narrow no-break space", " "),
    ('\u{3000}', "ideographic space", " "),
    ('\u{2028}', "line separator", " "),
    ('\u{2029}', "paragraph separator", " "),
    ('\u{00AD}', "soft hyphen", ""),
    ('\u{200B}', "zero-width space", ""),
    ('\u{200C}', "zero-width non-joiner", ""),
    ('\u{200D}', "zero-width joiner", ""),
    ('\u{200E}', "left-to-right mark", ""),
    ('\u{200F}', "right-to-left mark", ""),
    ('\u{2060}', "word joiner", ""),
    ('\u{FEFF}', "zero-width no-break space", ""),
    ('Λ', "Greek capital lambda", "∀"),
    ('⇒', "rightwards double arrow", "=>"),
    ('⟹', "long rightwards double arrow", "=>"),
    ('→', "rightwards arrow", "->"),
    ('⟶', "long rightwards arrow", "->"),
    ('−', "minus sign", "-"),
    ('‐', "hyphen", "-"),
    ('‑', "non-breaking hyphen", "-"),
    ('–', "en dash", "-"),
    ('—', "em dash", "-"),
    ('×', "multiplication sign", "*"),
    ('∗', "asterisk operator", "*"),
    ('÷', "division sign", "/"),
    ('≤', "less-than or equal to", "<="),
    ('≥', "greater-than or equal to", ">="),
    ('≠', "not equal to", "!="),
    ('\u{037E}', "Greek question mark", ";"),
    ('“', "left double quotation mark", "\""),
    ('”', "right double quotation mark", "\""),
    ('„', "low double quotation mark", "\""),
    ('‘', "left single quotation mark", "\""),
    ('’', "right single quotation mark", "\""),
    ('ﬀ', "ligature ff", "ff"),
    ('ﬁ', "ligature fi", "fi"),
    ('ﬂ', "ligature fl", "fl"),
    ('ﬃ', "ligature ffi", "ffi"),
    ('ﬄ', "ligature ffl", "ffl"),
];

const PRINTABLE_ASCII: &str = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~";

/// The Greek letters in the order of Unicode's mathematical alphabets, which ends each row with more.
const GREEK: &str = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂εθκφρπ";

/// The plain form of a letter from a formula in a PDF, such as `𝑥` or `𝜆`.
fn plain_letter(character: char) -> Option<&'static str> {
    let nth = |letters: &'static str, index: u32| {
        let (at, letter) = letters.char_indices().nth(index as usize)?;
        Some(&letters[at..at + letter.len_utf8()])
    };
    match u32::from(character) {
        0x210E => Some("h"),
        code @ 0x1D400..=0x1D6A3 => {
            nth("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz", (code - 0x1D400) % 52)
        }
        code @ 0x1D6A8..=0x1D7C9 => nth(GREEK, (code - 0x1D6A8) % 58),
        _ => None,
    }
}

fn describe(character: char) -> Option<(&'static str, &'static str)> {
    match character {
        '\0'..='\x7F' => None,
        '\u{2000}'..='\u{200A}' => Some(("typographic space", " ")),
        '！'..='～' => {
            let index = character as usize - '！' as usize;
            Some(("full-width form", &PRINTABLE_ASCII[index..=index]))
        }
        _ if let Some(letter) = plain_letter(character) => Some(("mathematical letter", letter)),
        _ => LOOKALIKES.iter().find(|row| row.0 == character).map(|row| (row.1, row.2)),
    }
}

pub fn character_name(character: char) -> Option<&'static str> {
    Some(describe(character)?.0)
}

pub(crate) fn ascii_for(character: char, dialect: Dialect) -> Option<&'static str> {
    match describe(character)?.1 {
        // The slides draw function types with `→`.
        "->" if !dialect.follows(crate::Convention::Paper) => Some(dialect.spelling().arrow),
        plain if plain.is_ascii() => Some(plain),
        // Only paper has other signs, and there a type abstraction starts with `∀`.
        sign => dialect.follows(crate::Convention::Paper).then_some(if sign == "Λ" {
            "∀"
        } else {
            sign
        }),
    }
}

/// `text` with each lookalike replaced.
pub fn ascii_spelling(text: &str, dialect: impl Into<Dialect>) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let dialect = dialect.into();
    let mut spelled = String::new();
    for character in text.chars() {
        match ascii_for(character, dialect) {
            Some(ascii) => spelled.push_str(ascii),
            None => spelled.push(character),
        }
    }
    Cow::Owned(spelled)
}
