//! `tfae/excerpt` gives the part of a tree that a viewer has in sight.

use crate::messages::{capable, position, whole, with};
use serde_json::{Value, json};
use tfae_tests::Client;

const URI: &str = "file:///sum.tifae";

fn excerpt(client: &mut Client, kind: &str, focus: &[u32], opened: &[&[u32]]) -> Value {
    let window = json!({ "focus": focus, "opened": opened, "isWhole": false });
    client.request(
        "tfae/excerpt",
        with(whole(URI), json!({ "kind": kind, "window": window, "cursor": position(0, 15) })),
    )["excerpt"]
        .take()
}

#[test]
fn any_step_of_a_long_run_can_be_reached_and_only_its_surroundings_come() {
    let mut client = Client::start(capable());
    client.open(URI, "def sum(n) = if (n < 1) 0 else n + sum(n - 1); sum(20000)");
    let rest = |excerpt: &Value| {
        excerpt["lines"][excerpt["lines"][0]["premises"][0].as_u64().unwrap() as usize]["place"]
            .as_u64()
            .unwrap() as u32
    };
    let mut focus = vec![rest(&excerpt(&mut client, "evaluation", &[], &[]))];
    // Each call is the body of the function, the second branch, and the right operand.
    focus.extend([2, 1, 1].repeat(100));
    let deep = excerpt(&mut client, "evaluation", &focus, &[]);
    assert_eq!(deep["focus"], json!(focus));
    assert_eq!(
        [&deep["lines"][0]["subject"], &deep["lines"][0]["result"]],
        ["sum(n - 1)", "198014950"]
    );
    let size = |excerpt: &Value| excerpt["lines"].as_array().unwrap().len();
    assert!(size(&deep) < 50, "{}", size(&deep));

    let further = [&focus[..], &[2, 1, 1].repeat(2)].concat();
    assert!(size(&excerpt(&mut client, "evaluation", &focus, &[&further])) > size(&deep));
}

#[test]
fn a_focus_that_the_tree_lacks_goes_as_far_as_it_can() {
    let mut client = Client::start(capable());
    client.open(URI, "val a = 1; a + true");
    let found = excerpt(&mut client, "typing", &[1, 99, 0], &[]);
    assert_eq!([&found["focus"], &found["trail"]], [&json!([1]), &json!(["val a = 1; a + tru…"])]);
    assert_eq!([&found["failing"], &found["atCursor"]], [&json!([1]), &json!([1, 1])]);
}
