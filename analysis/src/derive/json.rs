//! Derivations as one JSON tree.

use super::Derivation;
use serde_json::{Value, json};

pub(super) fn render(derivation: &Derivation) -> String {
    let mut root = step(derivation, 0);
    if !derivation.legend.is_empty() {
        root["legend"] = derivation.legend.iter().cloned().collect();
    }
    format!("{root}\n")
}

fn step(derivation: &Derivation, index: usize) -> Value {
    let this = &derivation.steps[index];
    let mut object = json!({
        "rule": this.rule,
        "context": this.context,
        "expression": this.expression,
        "result": this.result,
        "conditions": this.side_conditions().collect::<Vec<_>>(),
    });
    object["premises"] = this.premises.iter().map(|&premise| step(derivation, premise)).collect();
    let optional = [
        ("error", this.error.as_deref().map(Value::from)),
        ("derived", this.expansion.map(|_| true.into())),
        ("expansion", this.expansion.map(Value::from)),
        ("blamed", this.is_blamed.then_some(true.into())),
        ("folded", this.is_folded.then_some(true.into())),
    ];
    for (key, value) in optional {
        if let Some(value) = value {
            object[key] = value;
        }
    }
    object
}
