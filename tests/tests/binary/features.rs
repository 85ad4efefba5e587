//! Each feature once over stdio. `analysis` tests them across the languages.

use crate::messages::{
    CONTENT_MODIFIED, URI, ask_everything, at, capable, each, hover_text, position, range, replace,
    span, summary, whole, with,
};
use expect_test::expect;
use serde_json::{Value, json};
use tfae_tests::Client;

const SHAPES: &str = "file:///work/shapes.tafae";
const PROGRAM: &str = "\
enum Shape { case Dot(); case Box(Number, Number) }
// The *area* of a <shape>.
def area(shape: Shape): Number = shape match {
  case Dot() => 0
  case Box(w, h) => w * h
}
val box = Box(2, 3);
area(box) + 1
";

fn opened(uri: &str, text: &str) -> Client {
    let mut client = Client::start(capable());
    client.open(uri, text);
    client
}

fn ask(method: &str, params: Value) -> Value {
    opened(SHAPES, PROGRAM).request(method, params)
}

fn ask_at(method: &str, line: u64, character: u64) -> Value {
    ask(method, at(SHAPES, line, character))
}

#[test]
fn a_diagnostic_appears_and_clears() {
    let mut client = opened(URI, "val f = (x: Number) => x; f(f)");
    let [error] = &client.pushed(URI, 1)[..] else { panic!("one error") };
    assert_eq!((span(&error["range"]), &error["code"]), ("0:28-0:29".into(), &json!("E301")));
    expect!["`f` expects `Number`, but was given `Number => Number` (rule τ-App)"]
        .assert_eq(error["message"].as_str().unwrap());
    assert_eq!(each(&error["relatedInformation"], "/location/range"), ["0:12-0:18"]);
    client.change(URI, 2, json!([replace((0, 28), (0, 29), "1")]));
    assert!(client.pushed(URI, 2).is_empty());
}

#[test]
fn an_unused_binding_is_dimmed() {
    let warning = opened(URI, "val a = 1; 2").pushed(URI, 1).remove(0);
    assert_eq!((&warning["severity"], &warning["tags"]), (&json!(2), &json!([1])));
}

#[test]
fn hover_shows_the_type_the_comment_as_text_and_the_step() {
    expect![[r#"
        ```tafae
        area: Shape => Number
        ```

        ```text
        The *area* of a <shape>.
        ```"#]]
    .assert_eq(&hover_text(&mut opened(SHAPES, PROGRAM), SHAPES, 7, 1));
}

#[test]
fn definitions_and_references() {
    assert_eq!(span(&ask_at("textDocument/definition", 7, 6)["range"]), "6:4-6:7");
    assert_eq!(each(&ask_at("textDocument/typeDefinition", 7, 6), "/range"), ["0:5-0:10"]);
    let references = ask_at("textDocument/references", 6, 11);
    assert_eq!(each(&references, "/range"), ["0:30-0:33", "4:7-4:10", "6:10-6:13"]);
    assert_eq!(each(&ask_at("textDocument/documentHighlight", 7, 6), "/kind"), ["3", "2"]);
}

#[test]
fn document_symbols_nest() {
    let symbols = ask("textDocument/documentSymbol", whole(SHAPES));
    assert_eq!(each(&symbols, "/name"), ["Shape", "area", "box"]);
    assert_eq!(each(&symbols[0]["children"], "/name"), ["Dot", "Box"]);
}

#[cfg(unix)]
#[test]
fn workspace_symbols_come_from_open_documents_and_from_disk() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("closed.flang"), "let onDisk = 1; let other = 2; 3").unwrap();
    std::fs::write(folder.path().join("open.tfae"), "val oldDisk = 1; 2").unwrap();
    let root = format!("file://{}", folder.path().display());
    let mut client = Client::connect().initialize(json!({ "rootUri": root, "capabilities": {} }));
    client.open(&format!("{root}/open.tfae"), "val notOnDisk = 1; 2");
    let found = client.request("workspace/symbol", json!({ "query": "disk" }));
    assert_eq!(each(&found, "/name"), ["notOnDisk", "onDisk"]);
}

#[test]
fn call_hierarchy() {
    let item = ask_at("textDocument/prepareCallHierarchy", 2, 5)[0].take();
    let incoming = ask("callHierarchy/incomingCalls", json!({ "item": item }));
    assert_eq!(each(&incoming, "/fromRanges/0"), ["7:0-7:4"]);
    let outgoing = ask("callHierarchy/outgoingCalls", json!({ "item": incoming[0]["from"] }));
    assert_eq!(each(&outgoing, "/to/name"), ["area"]);
}

#[test]
fn folding_and_selection_ranges() {
    assert_eq!(
        ask("textDocument/foldingRange", whole(SHAPES)),
        json!([{ "startLine": 2, "endLine": 5 }])
    );
    let selections = ask_at("textDocument/selectionRange", 4, 20);
    assert_eq!(each(&selections, "/range"), ["4:20-4:21"]);
    assert_eq!(each(&selections, "/parent/range"), ["4:20-4:25"]);
}

#[test]
fn rename_edits_every_use_or_gives_its_reason() {
    assert_eq!(span(&ask_at("textDocument/prepareRename", 7, 6)), "7:5-7:8");
    let edits = &ask_at("textDocument/rename", 7, 6)["changes"][SHAPES];
    assert_eq!(each(edits, "/range"), ["6:4-6:7", "7:5-7:8"]);
    let params = with(at(SHAPES, 7, 6), json!({ "newName": "match" }));
    let refused = opened(SHAPES, PROGRAM).call("textDocument/rename", params);
    assert_eq!(refused["error"]["message"], "`match` is a keyword of TAFAE");
}

#[test]
fn completion_puts_what_fits_first_and_has_snippets() {
    let items = ask_at("textDocument/completion", 7, 5)["items"].take();
    assert_eq!((&items[0]["label"], &items[0]["detail"]), (&json!("box"), &json!("Shape")));
    assert!(each(&items, "/textEdit/newText").contains(&"val ${1:x} = $2;$0".into()));
    assert!(each(&items, "/sortText").is_sorted());
}

#[test]
fn signature_help() {
    let help = ask_at("textDocument/signatureHelp", 6, 17);
    assert_eq!(each(&help["signatures"], "/label"), ["Box(Number, Number): Shape"]);
    assert_eq!(help["activeParameter"], 1);
}

#[test]
fn inlay_hints_show_types_and_values() {
    let hints = ask("textDocument/inlayHint", whole(SHAPES));
    let expected = [": Number", ": Number", ": Shape", "⇒ 7: Number"];
    assert_eq!(each(&hints, "/label"), expected);
    assert_eq!(hints[3]["position"], position(7, 13));
}

#[test]
fn semantic_tokens_full_and_range() {
    let mut client = opened(URI, "val a = 1;\na");
    let legend = client.offered["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
    let kind = |name| legend.as_array().unwrap().iter().position(|it| it == name).unwrap();
    let keyword = kind("keyword");
    let variable = kind("variable");
    let number = kind("number");
    let all = [
        [0, 0, 3, keyword, 0],
        [0, 4, 1, variable, 1],
        [0, 4, 1, number, 0],
        [1, 0, 1, variable, 0],
    ];
    assert_eq!(
        client.request("textDocument/semanticTokens/full", whole(URI))["data"],
        json!(all.concat())
    );
    let last_line = with(whole(URI), json!({ "range": range((1, 0), (1, 1)) }));
    assert_eq!(
        client.request("textDocument/semanticTokens/range", last_line)["data"],
        json!(all[3])
    );
}

#[test]
fn code_actions_are_filtered_by_kind() {
    let mut client = opened(URI, "val total = 1;\ntotl + total");
    let fixes = client.request("textDocument/codeAction", at(URI, 1, 1));
    assert_eq!(
        fixes[0]["edit"]["changes"][URI],
        json!([{ "range": range((1, 0), (1, 4)), "newText": "total" }])
    );
    let only = json!({ "context": { "diagnostics": [], "only": ["refactor"] } });
    assert_eq!(
        client.request("textDocument/codeAction", with(at(URI, 1, 1), only.clone())),
        json!([])
    );
    client.change(URI, 2, json!([{ "text": "val total = 1;\ntotal" }]));
    let refactorings = client.request("textDocument/codeAction", with(at(URI, 0, 5), only));
    assert_eq!(each(&refactorings, "/kind"), ["refactor.inline"]);
}

#[test]
fn a_client_without_action_literals_is_asked_to_apply_the_edit() {
    let mut client = Client::start(json!({ "workspace": { "applyEdit": true } }));
    client.open(URI, "val total = 1;\ntotl");
    let command = client.request("textDocument/codeAction", at(URI, 1, 1))[0].take();
    client.request("workspace/executeCommand", command.clone());
    let edit = client.receive("workspace/applyEdit");
    assert_eq!(each(&edit["params"]["edit"]["changes"][URI], "/newText"), ["total"]);
    client.change(URI, 2, json!([{ "text": "1" }]));
    assert_eq!(client.call("workspace/executeCommand", command)["error"]["code"], CONTENT_MODIFIED);
}

#[test]
fn formatting_edits_only_blanks_and_nothing_after_a_syntax_error() {
    let edits = opened(URI, "val a=1;a").request("textDocument/formatting", whole(URI));
    assert_eq!(each(&edits, "/range"), ["0:5-0:5", "0:6-0:6", "0:8-0:8", "0:9-0:9"]);
    assert_eq!(each(&edits, "/newText"), [" ", " ", "\n", "\n"]);
    assert_eq!(opened(URI, "val a=;a").request("textDocument/formatting", whole(URI)), json!([]));
}

#[test]
fn the_type_of_a_selection() {
    let typed = ask(
        "tfae/typeOfSelection",
        with(whole(SHAPES), json!({ "range": range((6, 9), (6, 19)) })),
    );
    assert_eq!(typed, json!({ "range": range((6, 10), (6, 19)), "type": "Shape" }));
}

#[test]
fn a_derivation_has_the_range_of_each_step() {
    let mut client = opened(URI, "val x = 1; x + 2");
    let typing = client.request("tfae/derivation", json!({ "textDocument": { "uri": URI } }));
    let steps = each(&typing["steps"], "/rule").into_iter().zip(each(&typing["steps"], "/range"));
    let steps: Vec<_> = steps.map(|(rule, range)| format!("{rule} {range}")).collect();
    let expected =
        ["τ-Val 0:0-0:16", "τ-Num 0:8-0:9", "τ-Add 0:11-0:16", "τ-Id 0:11-0:12", "τ-Num 0:15-0:16"];
    assert_eq!(steps, expected);
    let params = with(at(URI, 0, 13), json!({ "kind": "evaluation", "format": "latex" }));
    let evaluation = client.request("tfae/derivation", params);
    assert_eq!(each(&evaluation["steps"], "/result"), ["3", "1", "2"]);
    assert!(evaluation["content"].as_str().unwrap().contains("\\begin{prooftree}"));
}

#[test]
fn lenses_work_without_a_plugin() {
    let mut client = Client::start(json!({ "window": { "showDocument": { "support": true } } }));
    client.open(SHAPES, PROGRAM);
    let lenses = client.request("textDocument/codeLens", whole(SHAPES));
    assert_eq!(
        each(&lenses, "/command/title"),
        ["Run", "Typing derivation", "Evaluation derivation"]
    );
    client.request("workspace/executeCommand", lenses[0]["command"].clone());
    assert_eq!(client.receive("window/showMessage")["params"]["message"], "7: Number");
    client.request("workspace/executeCommand", lenses[1]["command"].clone());
    let shown = client.receive("window/showDocument");
    let path = shown["params"]["uri"].as_str().unwrap().trim_start_matches("file://").to_owned();
    assert!(std::fs::read_to_string(&path).unwrap().contains("τ-TypeDef"));
    client.request("shutdown", Value::Null);
    assert!(!std::fs::exists(path).unwrap());
}

#[test]
fn what_a_program_prints_is_captured() {
    let uri = "file:///work/a.flang";
    let mut client =
        opened(uri, "print (arg 0);\nprint \"Content-Length: 1\\r\\n\\r\\n{\";\n1 / 0");
    let ran = client.request("tfae/run", with(whole(uri), json!({ "arguments": ["hi "] })));
    assert_eq!(ran["output"], "hi Content-Length: 1\r\n\r\n{");
    assert_eq!((&ran["result"], &ran["error"]["code"]), (&Value::Null, &json!("E601")));
    client.change(uri, 2, json!([{ "text": "print \"{\\n\"; 1" }]));
    assert_eq!(
        each(&client.request("textDocument/inlayHint", whole(uri)), "/label"),
        ["⇒ 1: Integer"]
    );
}

#[test]
fn a_code_is_explained() {
    let page = ask("tfae/explain", json!({ "code": "e301" }));
    assert!(page.as_str().unwrap().starts_with("# E301"));
    assert_eq!(ask("tfae/explain", json!({ "code": "E0" })), Value::Null);
}

#[test]
fn settings_apply_without_a_restart() {
    let mut client =
        Client::start(json!({ "workspace": { "inlayHint": { "refreshSupport": true } } }));
    client.open(URI, "val a = 1; 2");
    assert_eq!(summary(client.pushed(URI, 1)), ["W001 at 0:4-0:5"]);
    let tfae = json!({ "warnings": { "unused": false }, "inlayHints": { "values": false }, "codeLens": { "enable": false } });
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "tfae": tfae } }));
    assert!(client.pushed(URI, 1).is_empty());
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(each(&client.request("textDocument/inlayHint", whole(URI)), "/label"), [": Number"]);
    assert_eq!(client.request("textDocument/codeLens", whole(URI)), json!([]));
}

#[test]
fn settings_are_fetched_from_a_client_that_has_them() {
    let mut client = Client::start(json!({ "workspace": { "configuration": true } }));
    client.open(URI, "val a = 1; 2");
    assert_eq!(client.pushed(URI, 1).len(), 1);
    let asked = client.receive("workspace/configuration");
    client.write(json!({ "id": asked["id"], "result": [{ "warnings": { "unused": false } }] }));
    assert!(client.pushed(URI, 1).is_empty());
}

#[test]
fn a_client_that_declares_nothing_gets_plain_answers_and_no_requests() {
    let mut client = Client::start(json!({}));
    client.open(SHAPES, &format!("/* two\nlines */ {PROGRAM}"));
    assert!(client.pushed(SHAPES, 1).is_empty());
    let hover = client.request("textDocument/hover", at(SHAPES, 8, 6));
    assert_eq!(hover["contents"]["kind"], "plaintext");
    assert_eq!(hover["contents"]["value"], "box: Shape");
    let symbols = client.request("textDocument/documentSymbol", whole(SHAPES));
    assert_eq!(each(&symbols, "/containerName"), ["null", "Shape", "Shape", "null", "null"]);
    assert!(!client.request("textDocument/completion", at(SHAPES, 8, 5)).to_string().contains('$'));
    let tokens = client.request("textDocument/semanticTokens/full", whole(SHAPES));
    assert_eq!([&tokens["data"][2], &tokens["data"][5], &tokens["data"][7]], [6, 1, 8]);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "codeLens": { "enable": false } } }),
    );
    ask_everything(&mut client, SHAPES, 8, 6);
    assert!(client.unread.iter().all(|message| message["id"].is_null()), "{:?}", client.unread);
}
