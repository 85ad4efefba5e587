//! The user's settings. `docs/features.md` lists them.

use serde_json::Value;
use tfae_analysis::{Code, DocumentKind, Notation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) type_hints: bool,
    pub(super) value_hints: bool,
    pub(super) lenses: bool,
    unused_warnings: bool,
    continuation_warnings: bool,
    in_scala: bool,
    in_markdown: bool,
    /// `None` for that of the program.
    pub(super) notation: Option<Notation>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::of_section(&Value::Null)
    }
}

impl Settings {
    /// Reads the `tfae` section, or an object that holds it. `None` if all its keys are another server's.
    pub(super) fn read(value: &Value) -> Option<Settings> {
        let is_ours = ["inlayHints", "codeLens", "warnings", "derivation", "embedded"]
            .iter()
            .any(|key| value.get(key).is_some());
        value.get("tfae").or(is_ours.then_some(value)).map(Settings::of_section)
    }

    /// What is absent or malformed is on.
    fn of_section(section: &Value) -> Settings {
        let is_on = |path| section.pointer(path).and_then(Value::as_bool).unwrap_or(true);
        Settings {
            type_hints: is_on("/inlayHints/types"),
            value_hints: is_on("/inlayHints/values"),
            lenses: is_on("/codeLens/enable"),
            unused_warnings: is_on("/warnings/unused"),
            continuation_warnings: is_on("/warnings/continuation"),
            in_scala: is_on("/embedded/scala"),
            in_markdown: is_on("/embedded/markdown"),
            notation: section
                .pointer("/derivation/notation")
                .and_then(Value::as_str)
                .and_then(Notation::named),
        }
    }

    pub(super) fn serves(self, kind: DocumentKind) -> bool {
        match kind {
            DocumentKind::Scala(_) => self.in_scala,
            DocumentKind::Markdown => self.in_markdown,
            _ => true,
        }
    }

    pub(super) fn shows(self, code: Code) -> bool {
        match code {
            Code::Unused => self.unused_warnings,
            Code::ContinuesDefinition => self.continuation_warnings,
            _ => true,
        }
    }
}
