//! Derivations as one JSON tree.

use super::Derivation;
use crate::base::with_stack;
use crate::terms::Node;
use serde_json::{Value, json};
use tfae_syntax::ColumnUnit;

pub(super) fn render(derivation: &Derivation) -> String {
    let has_place = |node: &Node| node.place().is_some();
    let is_about_types = !has_place(&derivation.tree[0]);
    let steps =
        derivation.tree.iter().filter(|node| node.is_step() && (is_about_types || has_place(node)));
    let mut root = step(derivation, &Vec::from_iter(steps.map(|node| node.holds)), 0);
    if !derivation.legend.is_empty() {
        root["legend"] = derivation.legend.iter().cloned().collect();
    }
    format!("{root}\n")
}

fn step(derivation: &Derivation, holds: &[bool], index: usize) -> Value {
    let this = &derivation.steps[index];
    let place = |offset| {
        let position = derivation.file.position(offset, ColumnUnit::Utf32);
        json!({ "line": position.line + 1, "column": position.column + 1 })
    };
    let conditions =
        this.conditions.iter().map(String::as_str).chain(this.is_folded.then_some("⋮"));
    let mut object = json!({
        "rule": this.rule,
        "context": this.context,
        "expression": this.expression,
        "result": this.result,
        "holds": holds.get(index),
        "range": { "start": place(this.range.start()), "end": place(this.range.end()) },
        "conditions": conditions.collect::<Vec<_>>(),
    });
    object["premises"] =
        with_stack(|| this.premises.iter().map(|&it| step(derivation, holds, it)).collect());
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
