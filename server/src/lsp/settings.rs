//! The user's settings. `docs/features.md` lists them.

use serde_json::Value;
use tfae_analysis::Code;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) type_hints: bool,
    pub(super) value_hints: bool,
    pub(super) lenses: bool,
    unused_warnings: bool,
    continuation_warnings: bool,
}

impl Settings {
    /// Reads the `tfae` section, or an object that holds it. What is absent or malformed is on.
    pub(super) fn read(value: &Value) -> Settings {
        let section = value.get("tfae").unwrap_or(value);
        let is_on = |path| section.pointer(path).and_then(Value::as_bool).unwrap_or(true);
        Settings {
            type_hints: is_on("/inlayHints/types"),
            value_hints: is_on("/inlayHints/values"),
            lenses: is_on("/codeLens/enable"),
            unused_warnings: is_on("/warnings/unused"),
            continuation_warnings: is_on("/warnings/continuation"),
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
