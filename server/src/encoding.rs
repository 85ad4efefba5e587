//! Bytes on disk to text, and back to the same bytes.

use encoding_rs::{EUC_KR, WINDOWS_1252};
use tfae_analysis::{Dialect, Lines};
use tfae_syntax::Lexer;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Encoding {
    form: Form,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Form {
    #[default]
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide { unit: usize, big_endian: bool },
    /// A guess. It is only trusted with comments, and it gives back the bytes that it was given.
    Legacy(&'static encoding_rs::Encoding),
}

const MARK: char = '\u{FEFF}';

/// The text, without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    let (mut text, form) = match wide_form(bytes) {
        Some((unit, big_endian)) => {
            (decode_wide(bytes, unit, big_endian)?, Form::Wide { unit, big_endian })
        }
        None => decode_narrow(bytes),
    };
    if text.contains('\0') {
        return Err("this is a binary file, not a program".into());
    }
    let has_mark = text.starts_with(MARK);
    if has_mark {
        text.remove(0);
    }
    Ok((text, Encoding { form, has_mark }))
}

/// By the byte-order mark, or else by the zero bytes around a first character in ASCII.
fn wide_form(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..0x7F, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..0x7F, ..] => Some((4, true)),
        [0xFF, 0xFE, ..] | [b'\t'..0x7F, 0, ..] => Some((2, false)),
        [0xFE, 0xFF, ..] | [0, b'\t'..0x7F, ..] => Some((2, true)),
        _ => None,
    }
}

fn decode_wide(bytes: &[u8], unit: usize, big_endian: bool) -> Result<String, String> {
    let push = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    let units = bytes
        .chunks(unit)
        .map(|it| if big_endian { it.iter().fold(0, push) } else { it.iter().rfold(0, push) });
    let text: Option<String> = match unit {
        2 => char::decode_utf16(units.map(|it| it as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    };
    text.filter(|_| bytes.len().is_multiple_of(unit))
        .ok_or(format!("this is a binary file, or damaged UTF-{}", unit * 8))
}

fn decode_narrow(bytes: &[u8]) -> (String, Form) {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return (text.into(), Form::Utf8);
    }
    match EUC_KR.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) if EUC_KR.encode(&text).0 == bytes => (text.into(), Form::Legacy(EUC_KR)),
        // Windows-1252 gives every byte a character of its own.
        _ => (WINDOWS_1252.decode_without_bom_handling(bytes).0.into(), Form::Legacy(WINDOWS_1252)),
    }
}

impl Encoding {
    /// Refuses a text whose meaning would depend on a guessed code page.
    pub(crate) fn require_certain(self, text: &str, language: Dialect) -> Result<(), String> {
        let Form::Legacy(_) = self.form else { return Ok(()) };
        match Lexer::new(text, language)
            .find(|it| !it.kind.is_comment() && !text[it.range].is_ascii())
        {
            None => Ok(()),
            Some(lexeme) => Err(format!(
                "line {} is not UTF-8: the file is in a legacy encoding such as CP949 or \
                 Windows-1252, or is binary; save it as UTF-8",
                Lines::new(text).line_of(lexeme.range.start()) + 1
            )),
        }
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let text: String = self.has_mark.then_some(MARK).into_iter().chain(text.chars()).collect();
        match self.form {
            Form::Utf8 => text.into_bytes(),
            Form::Legacy(encoding) => encoding.encode(&text).0.into(),
            Form::Wide { unit, big_endian } => {
                let units: Vec<u32> = match unit {
                    2 => text.encode_utf16().map(u32::from).collect(),
                    _ => text.chars().map(u32::from).collect(),
                };
                let bytes = |value: u32| {
                    (0..unit).map(move |at| {
                        value.to_le_bytes()[if big_endian { unit - 1 - at } else { at }]
                    })
                };
                units.into_iter().flat_map(bytes).collect()
            }
        }
    }
}
