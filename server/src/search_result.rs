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
