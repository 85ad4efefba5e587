//! Documents, their versions, and work that overlaps with edits.

use crate::messages::{
    CONTENT_MODIFIED, URI, at, capable, each, hover_text, replace, summary, whole,
};
use serde_json::{Value, json};
use tfae_tests::Client;

const ENDLESS: &str = "def f(x) = f(x); f(1)";

#[test]
fn answers_are_for_the_text_just_before_them_and_versions_only_rise() {
    let mut client = Client::start(json!({}));
    client.open(URI, "1");
    let mut asked = Vec::new();
    for version in 2..=300 {
        client.change(URI, version, json!([{ "text": format!("val v{version} = 1; y") }]));
        asked.push((version, client.send("textDocument/hover", at(URI, 0, 4))));
    }
    for (version, id) in asked {
        let reply = client.reply_to(id);
        match reply["result"]["contents"]["value"].as_str() {
            Some(text) => assert_eq!(text, format!("v{version}: Number")),
            None => assert!(reply["error"]["code"] == CONTENT_MODIFIED && version < 300, "{reply}"),
        }
    }
    let mut last = 0;
    while last < 300 {
        let pushed = client.receive("textDocument/publishDiagnostics");
        let version = pushed["params"]["version"].as_u64().unwrap();
        assert!(version > last, "{version} after {last}");
        last = version;
    }
}

#[test]
fn a_completion_is_answered_though_typing_goes_on() {
    let mut client = Client::start(json!({}));
    client.open(URI, "1");
    for round in 1..100 {
        let typed = |word: &str| json!([{ "text": format!("val total{round} = 1;\n{word}") }]);
        client.change(URI, 2 * round, typed("t"));
        let id = client.send("textDocument/completion", at(URI, 1, 1));
        client.change(URI, 2 * round + 1, typed("to"));
        let reply = client.reply_to(id);
        assert_eq!(reply["result"]["items"][0]["label"], format!("total{round}"), "{reply}");
    }
}

#[test]
fn after_open_change_and_close_at_once_the_last_diagnostics_are_empty() {
    let mut client = Client::start(json!({}));
    let uris: Vec<String> = (0..50).map(|index| format!("file:///{index}.tfae")).collect();
    for uri in &uris {
        client.open(uri, "y");
        client.change(uri, 2, json!([{ "text": "z" }]));
        client.close(uri);
    }
    client.open(URI, "1");
    client.pushed(URI, 1);
    for uri in &uris {
        let last = client.unread.iter().rfind(|message| message["params"]["uri"] == *uri).unwrap();
        assert_eq!(last["params"]["diagnostics"], json!([]), "{uri}");
    }
}

#[test]
fn each_change_applies_to_the_result_of_the_one_before() {
    let mut client = Client::start(json!({}));
    client.open(URI, "old");
    let changes = [
        replace((0, 0), (0, 3), "lost"),
        json!({ "text": "val a = 1;a" }),
        replace((0, 10), (0, 10), "\r"),
        replace((1, 0), (1, 0), "\n"),
        replace((1, 0), (1, 1), "a+b"),
    ];
    client.change(URI, 2, json!(changes));
    assert_eq!(summary(client.pushed(URI, 2)), ["E201 at 1:2-1:3"]);
}

#[test]
fn any_uri_is_served_as_the_client_spelled_it() {
    let mut client = Client::start(capable());
    for uri in [
        "untitled:Untitled-1",
        "file:///not/on/disk.tfae",
        "file:///c%3A/My%20Work/%EA%B3%BC.tfae",
        "file:///x/[hw1]/a.tfae",
        "file:///x/../과제 1/a.tfae",
        "FILE://localhost/C:/a.TFAE",
        "not a uri",
    ] {
        client.open(uri, "val f = (x: Number) => x; f(f)");
        assert_eq!(client.pushed(uri, 1)[0]["relatedInformation"][0]["location"]["uri"], uri);
        assert_eq!(client.request("textDocument/definition", at(uri, 0, 26))["uri"], uri);
        assert!(client.request("textDocument/rename", at(uri, 0, 26))["changes"][uri].is_array());
        let item = client.request("textDocument/prepareCallHierarchy", at(uri, 0, 4))[0].take();
        assert_eq!(
            client.request("callHierarchy/incomingCalls", json!({ "item": item }))[0]["from"]["uri"],
            uri
        );
        assert_eq!(
            client.request("workspace/symbol", json!({ "query": "f" }))[0]["location"]["uri"],
            uri
        );
        client.close(uri);
    }
}

#[test]
fn the_language_is_by_extension_then_comment_then_language_id() {
    let mut client = Client::start(capable());
    for (uri, text, id, language) in [
        ("file:///a.PTFAE", "/* STFAE */ 1", "flang", "ptfae"),
        ("untitled:1", "/* STFAE */ 1", "flang", "stfae"),
        ("untitled:2", "/* notes */ 1", "flang", "flang"),
        ("untitled:3", "/* notes */ 1", "plaintext", "tfae"),
    ] {
        let document = json!({ "uri": uri, "languageId": id, "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        assert!(
            hover_text(&mut client, uri, 0, 12).starts_with(&format!("```{language}\n")),
            "{uri}"
        );
    }
}

#[test]
fn a_client_that_pulls_diagnostics_is_not_pushed_them() {
    let mut client = Client::start(json!({ "textDocument": { "diagnostic": {} } }));
    assert!(client.offered["diagnosticProvider"].is_object());
    client.open(URI, "y");
    assert_eq!(
        each(&client.request("textDocument/diagnostic", whole(URI))["items"], "/code"),
        ["E201"]
    );
    client.change(URI, 2, json!([{ "text": "1" }]));
    assert_eq!(client.request("textDocument/diagnostic", whole(URI))["items"], json!([]));
    client.close(URI);
    client.close_stdin();
    client.exit_code();
    assert_eq!(client.unread, [Value::Null; 0]);
}

#[test]
fn an_edit_or_a_cancellation_stops_a_run() {
    let mut client = Client::start(json!({}));
    let uri = "file:///a.tifae";
    client.open(uri, ENDLESS);
    // More than may run at once: a run that went on would keep its place from the last request.
    for version in 2..12 {
        let id = client.send("tfae/run", whole(uri));
        client.request("textDocument/hover", at(uri, 0, 4));
        if version % 2 == 0 {
            client.notify("$/cancelRequest", json!({ "id": id }));
            assert_eq!(client.reply_to(id)["error"]["code"], -32800);
        } else {
            client.change(uri, version, json!([{ "text": ENDLESS }]));
            assert_eq!(client.reply_to(id)["error"]["code"], CONTENT_MODIFIED);
        }
    }
    client.change(uri, 12, json!([{ "text": "1 + 1" }]));
    assert_eq!(client.request("tfae/run", whole(uri))["result"], "2: Number");
}

#[test]
fn runs_never_hold_up_diagnostics_and_a_live_run_says_when_it_runs_out() {
    let mut client = Client::start(json!({}));
    let uri = "file:///a.tifae";
    client.open(uri, ENDLESS);
    for _ in 0..20 {
        client.send("tfae/run", whole(uri));
    }
    client.open(URI, "y");
    assert_eq!(client.pushed(URI, 1).len(), 1);
    assert!(client.unread.iter().all(|message| message["id"].is_null()), "the runs go on");
    let hints = client.request("textDocument/inlayHint", whole(uri));
    assert!(each(&hints, "/label").last().unwrap().contains("ran out of its budget"));
}
