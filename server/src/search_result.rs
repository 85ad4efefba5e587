//! The JSON of a search, which the command line and the server both give.

use serde_json::{Value, json};
use tfae_analysis::Search;

pub(crate) fn to_json(search: &Search) -> Value {
    let found = search.found.as_ref();
    json!({
        "program": found.map(|it| &it.program),
        "type": found.map(|it| &it.result_type),
        "stuck": found.map(|it| &it.stuck),
        "tried": search.tried,
    })
}

/// The first search that found a program, with a list of all. Each has the label of its question, if any.
pub(crate) fn of_questions(all: &[(Option<String>, Search)]) -> Value {
    let labelled = |(label, search): &(Option<String>, Search)| {
        let mut own = to_json(search);
        own["label"] = json!(label);
        own
    };
    let first = all.iter().find(|it| it.1.found.is_some()).or(all.first());
    let mut whole = first.map_or(json!({}), |it| to_json(&it.1));
    whole["questions"] = all.iter().map(labelled).collect();
    whole
}
