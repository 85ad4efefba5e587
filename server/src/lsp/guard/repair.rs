//! Makes valid messages that `serde_json` or `lsp-types` would refuse or alter acceptable to them.

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

/// `Url` normalises what it parses, but clients match URIs as strings. So a URI that would not
/// survive travels through the server as this scheme and its bytes in hex.
const VERBATIM: &str = "tfae-verbatim:";

/// A frame as text, with U+FFFD for invalid bytes and for escapes of lone surrogates.
pub(super) fn text(bytes: &[u8]) -> String {
    let source = String::from_utf8_lossy(bytes);
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut repaired = String::with_capacity(source.len());
    let mut rest = &*source;
    while let Some(at) = rest.find('\\') {
        repaired += &rest[..at];
        rest = &rest[at..];
        let length = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                repaired.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[6..];
                continue;
            }
            _ => rest.ceil_char_boundary(2),
        };
        repaired += &rest[..length];
        rest = &rest[length..];
    }
    repaired + rest
}

pub(super) fn incoming(mut message: Value) -> Value {
    let Some(object) = message.as_object_mut() else { return message };
    match object.get("method").and_then(Value::as_str) {
        Some("shutdown") => _ = object.remove("params"),
        Some("initialized") => _ = object.insert("params".into(), json!({})),
        _ => {}
    }
    // lsp-types misspells this capability.
    if let Some(Value::Object(workspace)) = message.pointer_mut("/params/capabilities/workspace")
        && let Some(diagnostics) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".into(), diagnostics);
    }
    repair_fields(&mut message);
    message
}

fn repair_fields(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(repair_fields),
        Value::Object(fields) => {
            for (key, field) in fields {
                match (key.as_str(), &*field) {
                    ("uri" | "rootUri", Value::String(uri))
                        if Url::parse(uri).ok().is_none_or(|it| it.as_str() != uri) =>
                    {
                        *field = uri
                            .bytes()
                            .fold(VERBATIM.to_owned(), |wrapped, byte| {
                                wrapped + &format!("{byte:02x}")
                            })
                            .into();
                    }
                    // Some clients say "the end" with a number that does not fit. The cast saturates.
                    ("line" | "character", Value::Number(number)) => {
                        *field = (number.as_f64().unwrap_or(0.0) as u32).into()
                    }
                    _ => repair_fields(field),
                }
            }
        }
        _ => {}
    }
}

fn unhex(hex: &str) -> Option<String> {
    let bytes =
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

/// `json` with each URI as the client spelled it.
pub(super) fn outgoing(json: String) -> String {
    let opening = format!("\"{VERBATIM}");
    if !json.contains(&opening) {
        return json;
    }
    let mut pieces = json.split(&opening);
    let mut restored = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        // Within a longer string, the closing quote would have a backslash, which is not hex.
        match piece.split_once('"').and_then(|(hex, rest)| Some((unhex(hex)?, rest))) {
            Some((uri, rest)) => restored.extend([&json!(uri).to_string(), rest]),
            None => restored.extend([&opening, piece]),
        }
    }
    restored
}

/// `uri` as the client spelled it.
pub(in crate::lsp) fn spelling(uri: &Url) -> String {
    uri.as_str().strip_prefix(VERBATIM).and_then(unhex).unwrap_or_else(|| uri.to_string())
}
