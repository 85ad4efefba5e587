//! Starting, ending, and surviving what a client should not send.

use crate::messages::{URI, ask_everything, capable, each, hover_text, replace, summary, whole};
use serde_json::{Value, json};
use std::process::Command;
use tfae_tests::{Client, binary};

#[track_caller]
fn assert_serves(client: &mut Client) {
    client.open("file:///alive.tfae", "val a = 1; a");
    assert!(hover_text(client, "file:///alive.tfae", 0, 4).contains("a: Number"));
}

fn next_error(client: &mut Client) -> Value {
    client.wait_for(|message| message.get("error").is_some())["error"]["code"].take()
}

#[test]
fn the_flags_that_editors_add_are_ignored() {
    let client =
        Client::spawn(Command::new(binary()).args(["lsp", "--stdio", "--clientProcessId=7"]));
    assert_serves(&mut client.initialize(json!({ "capabilities": {} })));
}

#[test]
fn before_initialize_requests_are_refused_and_notifications_dropped() {
    let mut client = Client::connect();
    client.open(URI, "y");
    for method in ["textDocument/hover", "tfae/derivation", "shutdown"] {
        assert_eq!(client.call(method, whole(URI))["error"]["code"], -32002, "{method}");
    }
    let mut client = client.initialize(json!({ "capabilities": {} }));
    assert_eq!(client.request("textDocument/hover", whole(URI)), Value::Null);
    assert_eq!(client.call("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    assert_serves(&mut client);
}

#[test]
fn shutdown_takes_any_params_and_exit_then_gives_0() {
    for params in ["", r#","params":null"#, r#","params":{}"#] {
        let mut client = Client::start(json!({}));
        client.write_frame(&format!(r#"{{"jsonrpc":"2.0","id":9,"method":"shutdown"{params}}}"#));
        assert_eq!(client.reply_to(9).get("result"), Some(&Value::Null), "{params}");
        for method in ["textDocument/hover", "tfae/run"] {
            assert_eq!(client.call(method, whole(URI))["error"]["code"], -32600, "{method}");
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_code(), 0);
    }
}

#[test]
fn exit_without_shutdown_gives_1_even_during_a_run() {
    let mut client = Client::start(json!({}));
    client.open("file:///a.tifae", "def f(x) = f(x); f(1)");
    client.send("tfae/run", whole("file:///a.tifae"));
    client.write(json!({ "method": "exit" }));
    assert_eq!(client.exit_code(), 1);
    let mut uninitialised = Client::connect();
    uninitialised.write(json!({ "method": "exit" }));
    assert_eq!(uninitialised.exit_code(), 1);
}

#[test]
fn it_ends_when_stdin_closes_after_answering_what_was_asked() {
    let mut client = Client::start(json!({}));
    let id = client.send("tfae/explain", json!({ "code": "E301" }));
    client.write_raw(b"Content-Length: 50\r\n\r\n{\"cut");
    client.close_stdin();
    assert_eq!(client.exit_code(), 1);
    assert!(client.reply_to(id)["result"].is_string());
}

#[test]
fn a_broken_frame_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start(json!({}));
    let too_deep = "[".repeat(100_000);
    for (body, code) in [
        ("{\"id\": 1, ", -32700),
        ("", -32700),
        (&too_deep, -32700),
        ("[]", -32600),
        ("{\"id\":5}", -32600),
    ] {
        client.write_frame(body);
        assert_eq!(next_error(&mut client), code, "{body:.20}");
    }
    client.write_raw(b"Content-Length: many\r\n\r\n");
    assert_eq!(next_error(&mut client), -32700);
    assert_eq!(client.call("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.call("$/noSuch", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.call("textDocument/hover", json!({ "position": 1 }))["error"]["code"],
        -32602
    );
    client.notify("textDocument/didOpen", json!({ "textDocument": 1 }));
    client.notify("$/setTrace", json!({ "value": "off" }));
    client.write(json!({ "id": 77, "result": null }));
    assert_serves(&mut client);
}

#[test]
fn a_client_that_is_slow_to_read_gets_every_answer_whole_and_in_order() {
    let mut client = Client::start(json!({}));
    // Each refusal repeats its id. They fill the pipes both ways, and some are larger than a pipe.
    let id = |number: usize| format!("{number}{}", "-".repeat([1, 900, 5_000, 90_000][number % 4]));
    let ask = |client: &mut Client, number| client.write(json!({ "id": id(number) }));
    for _ in 0..5 {
        client.without_reading(|client| (0..40).for_each(|number| ask(client, number)));
        (40..80).for_each(|number| ask(&mut client, number));
        for number in 0..80 {
            assert!(client.wait_for(|_| true)["id"] == id(number), "answer {number}");
        }
    }
    assert_serves(&mut client);
}

#[test]
fn a_lone_surrogate_becomes_the_replacement_character() {
    let mut client = Client::start(json!({}));
    let document = format!(
        r#"{{"uri":"{URI}","languageId":"tfae","version":1,"text":"/*\ud800 \\ud800 \ud83d\ude00*/1"}}"#
    );
    client.write_frame(&format!(r#"{{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{{"textDocument":{document}}}}}"#));
    let edits = client.request("textDocument/formatting", whole(URI));
    assert_eq!(each(&edits, "/range"), ["0:15-0:15", "0:16-0:16"]);
    // Without the comment's marks, the error quotes what the server has in the surrogate's place.
    client.change(URI, 2, json!([replace((0, 3), (0, 16), ""), replace((0, 0), (0, 2), "")]));
    assert!(client.pushed(URI, 2)[0]["message"].as_str().unwrap().contains("FFFD"));
}

#[test]
fn a_frame_over_the_limit_is_skipped_with_a_message() {
    let mut client = Client::start(json!({}));
    client.write_frame(&" ".repeat(65 << 20));
    assert!(client.receive("window/showMessage").to_string().contains("size limit"));
    assert_serves(&mut client);
}

#[test]
fn a_request_on_a_document_that_is_not_open_gets_an_empty_answer() {
    let mut client = Client::start(capable());
    client.change(URI, 2, json!([{ "text": "1" }]));
    for reply in ask_everything(&mut client, URI, 0, 0) {
        assert!(reply["result"].is_null() || reply["result"]["items"] == json!([]), "{reply}");
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_in_a_handler_gets_an_error_and_a_log_line() {
    let mut client = Client::start(json!({}));
    client.open(URI, "1");
    for _ in 0..10 {
        assert_eq!(client.call("tfae/debug/panic", whole(URI))["error"]["code"], -32603);
    }
    assert!(client.log().contains("a handler panicked"));
    assert_serves(&mut client);
}

#[test]
fn a_client_that_never_answers_gets_everything_on_default_settings() {
    let refresh = json!({ "refreshSupport": true });
    let mut client = Client::start(json!({ "workspace": {
        "configuration": true,
        "didChangeConfiguration": { "dynamicRegistration": true },
        "inlayHint": refresh,
        "codeLens": refresh,
    } }));
    for _ in 0..50 {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    }
    client.open(URI, "val a = 1 + 1; 2");
    assert_eq!(summary(client.pushed(URI, 1)), ["W001 at 0:4-0:5"]);
    while each(&client.request("textDocument/inlayHint", whole(URI)), "/label").len() != 3 {
        client.receive("workspace/inlayHint/refresh");
    }
    client.receive("workspace/configuration");
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
}
