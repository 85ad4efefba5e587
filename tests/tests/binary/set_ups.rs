//! Clients that lack an ability, share their settings, or end badly.

use crate::messages::{URI, at, capable, each, replace, span, summary, whole, with};
use serde_json::{Value, json};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use tfae_tests::{Client, binary};

fn configure(client: &mut Client, settings: Value) {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
}

#[test]
fn another_servers_settings_leave_ours_alone() {
    let mut client = Client::start(json!({}));
    configure(&mut client, json!({ "tfae": { "warnings": { "unused": false } } }));
    configure(&mut client, json!({ "python": { "venv": "x" } }));
    client.open(URI, "val a = 1; b + c");
    assert_eq!(client.pushed(URI, 1).len(), 2);
}

#[test]
fn warnings_follow_a_setting_in_a_client_that_pulls_and_cannot_be_refreshed() {
    let mut client = Client::start(json!({ "textDocument": { "diagnostic": {} } }));
    client.open(URI, "val a = 1; 2");
    assert_eq!(summary(client.pushed(URI, 1)), ["W001 at 0:4-0:5"]);
    assert_eq!(client.request("textDocument/diagnostic", whole(URI))["items"], json!([]));
    configure(&mut client, json!({ "tfae": { "warnings": { "unused": false } } }));
    assert!(client.pushed(URI, 1).is_empty());
}

#[test]
fn an_overtaken_pull_is_to_be_asked_again_and_an_overtaken_run_is_silent() {
    let mut client = Client::start(json!({ "textDocument": { "diagnostic": {} } }));
    client.open(URI, "/* TIFAE + paper */ def f(x) = f(x); f(1)");
    let run = client.send(
        "workspace/executeCommand",
        json!({ "command": "tfae.server.run", "arguments": [whole(URI)] }),
    );
    let mut pulls = Vec::new();
    for version in 2..40 {
        client.change(
            URI,
            version,
            json!([{ "text": tfae_tests::programs::chain("tfae", 300 + version as usize) }]),
        );
        pulls.push(client.send("textDocument/diagnostic", whole(URI)));
    }
    assert_eq!(client.reply_to(run).get("error"), None);
    let errors = pulls.into_iter().map(|id| client.reply_to(id)["error"].take());
    let errors: Vec<Value> = errors.filter(|it| !it.is_null()).collect();
    let is_retried = |it: &Value| it["code"] == -32802 && it["data"]["retriggerRequest"] == true;
    assert!(!errors.is_empty() && errors.iter().all(is_retried), "{errors:?}");
}

#[test]
fn a_file_has_its_symbols_once_under_a_link_and_beside_a_git_twin() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().display();
    let text = "val once = 1; once";
    fs::write(folder.path().join("a.tfae"), text)
        .and(symlink("a.tfae", folder.path().join("link.tfae")))
        .unwrap();
    let mut client = Client::connect()
        .initialize(json!({ "rootUri": format!("file://{root}"), "capabilities": {} }));
    client.open(&format!("file://{root}/link.tfae"), text);
    client.open(&format!("git:{root}/a.tfae?ref=HEAD"), text);
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "once" })), "/name"),
        ["once"]
    );
}

#[test]
fn the_server_ends_when_its_editor_has() {
    let mut editor = Command::new("sleep").arg("600").spawn().unwrap();
    let mut client =
        Client::connect().initialize(json!({ "processId": editor.id(), "capabilities": {} }));
    editor.kill().and_then(|()| editor.wait()).unwrap();
    assert_eq!(client.exit_code(), 1);
}

#[test]
fn a_client_without_lenses_has_their_commands_as_actions() {
    let mut client = Client::start(capable());
    client.open(URI, "1 + 2");
    let titles = each(&client.request("textDocument/codeAction", at(URI, 0, 0)), "/title");
    for title in ["Run", "Typing derivation", "Evaluation derivation"] {
        assert!(titles.contains(&title.into()), "{titles:?}");
    }
}

#[test]
fn a_completion_can_replace_the_whole_word() {
    let mut client = Client::start(
        json!({ "textDocument": { "completion": { "completionItem": { "insertReplaceSupport": true } } } }),
    );
    client.open(URI, "val total = 1; total");
    let edit =
        client.request("textDocument/completion", at(URI, 0, 17))["items"][0]["textEdit"].take();
    assert_eq!([span(&edit["insert"]), span(&edit["replace"])], ["0:15-0:17", "0:15-0:20"]);
}

#[test]
fn deltas_add_up_to_the_colours_of_the_whole() {
    let mut client = Client::start(json!({}));
    client.open(URI, &tfae_tests::programs::chain("tfae", 30));
    let mut last = client.request("textDocument/semanticTokens/full", whole(URI));
    let mut data = last["data"].as_array().unwrap().clone();
    let edits = [
        ((9, 0), "val g = 1;\n"),
        ((4, 24), "nowhere + "),
        ((0, 4), "z"),
        ((20, 0), "/* "),
        ((22, 0), "*/"),
    ];
    for (version, (place, text)) in (2..).zip(edits) {
        client.change(URI, version, json!([replace(place, place, text)]));
        let params = with(whole(URI), json!({ "previousResultId": last["resultId"] }));
        last = client.request("textDocument/semanticTokens/full/delta", params);
        for edit in last["edits"].as_array().unwrap().iter().rev() {
            let [start, count] =
                ["start", "deleteCount"].map(|it| edit[it].as_u64().unwrap() as usize);
            data.splice(start..start + count, edit["data"].as_array().cloned().unwrap_or_default());
        }
        assert_eq!(
            json!(data),
            client.request("textDocument/semanticTokens/range", whole(URI))["data"],
            "{text}"
        );
    }
}

fn showing_files_in(temporary: &Path) -> Client {
    let params = json!({ "capabilities": { "window": { "showDocument": { "support": true } } } });
    let mut client = Client::spawn(Command::new(binary()).arg("lsp").env("TMPDIR", temporary))
        .initialize(params);
    client.open(URI, "1");
    client
}

fn shown_file(client: &mut Client) -> PathBuf {
    client.request(
        "workspace/executeCommand",
        json!({ "command": "tfae.server.derive", "arguments": [whole(URI)] }),
    );
    let shown = client.receive("window/showDocument");
    client.write(json!({ "id": shown["id"], "result": { "success": true } }));
    shown["params"]["uri"].as_str().unwrap().strip_prefix("file://").unwrap().into()
}

#[test]
fn a_derivation_in_a_file_is_private_and_outlives_no_server() {
    let temporary = tempfile::tempdir().unwrap();
    let mut client = showing_files_in(temporary.path());
    fs::remove_dir_all(shown_file(&mut client).parent().unwrap()).unwrap();
    let file = shown_file(&mut client);
    let modes = [&file, file.parent().unwrap()]
        .map(|it| it.metadata().unwrap().permissions().mode() & 0o777);
    assert_eq!(modes, [0o600, 0o700]);
    // Dropping a client kills its server.
    drop(client);
    shown_file(&mut showing_files_in(temporary.path()));
    assert!(!file.exists());
}
