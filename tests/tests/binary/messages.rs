//! Building and reading LSP messages.

use serde_json::{Value, json};
use tfae_tests::Client;

pub(crate) const URI: &str = "file:///work/a.tfae";
pub(crate) const CONTENT_MODIFIED: i64 = -32801;

/// A client that declares what a modern editor does, but that is pushed diagnostics.
pub(crate) fn capable() -> Value {
    json!({
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "completion": { "completionItem": { "snippetSupport": true } },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
        },
    })
}

pub(crate) fn in_encoding(encoding: &str) -> Value {
    let mut capabilities = capable();
    capabilities["general"] = json!({ "positionEncodings": [encoding] });
    capabilities
}

pub(crate) fn position(line: u64, character: u64) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(start: (u64, u64), end: (u64, u64)) -> Value {
    json!({ "start": position(start.0, start.1), "end": position(end.0, end.1) })
}

pub(crate) fn replace(start: (u64, u64), end: (u64, u64), text: &str) -> Value {
    json!({ "range": range(start, end), "text": text })
}

/// Parameters that suit every request on a document, for a cursor.
pub(crate) fn at(uri: &str, line: u64, character: u64) -> Value {
    json!({
        "textDocument": { "uri": uri },
        "position": position(line, character),
        "positions": [position(line, character)],
        "range": range((line, character), (line, character)),
        "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
        "newName": "renamed",
        "options": { "tabSize": 2, "insertSpaces": true },
    })
}

/// The same, for all of the text.
pub(crate) fn whole(uri: &str) -> Value {
    with(at(uri, 0, 0), json!({ "range": range((0, 0), (1 << 30, 0)) }))
}

pub(crate) fn with(mut params: Value, more: Value) -> Value {
    params.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    params
}

pub(crate) const CURSOR_REQUESTS: [&str; 13] = [
    "textDocument/hover",
    "textDocument/definition",
    "textDocument/typeDefinition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/selectionRange",
    "textDocument/prepareCallHierarchy",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/codeAction",
    "tfae/typeOfSelection",
];

pub(crate) const DOCUMENT_REQUESTS: [&str; 9] = [
    "textDocument/diagnostic",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/formatting",
    "textDocument/inlayHint",
    "textDocument/codeLens",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "tfae/derivation",
];

/// The result or the reasoned refusal of each request.
#[track_caller]
pub(crate) fn ask_everything(client: &mut Client, uri: &str, line: u64, column: u64) -> Vec<Value> {
    let requests = CURSOR_REQUESTS.map(|method| (method, at(uri, line, column)));
    let requests = requests.into_iter().chain(DOCUMENT_REQUESTS.map(|method| (method, whole(uri))));
    let answer = |(method, params)| {
        let mut reply = client.call(method, params);
        let is_answered = reply.get("result").is_some() || reply["error"]["code"] == -32803;
        assert!(is_answered, "{method}: {reply}\n{}", client.log());
        reply["id"] = Value::from(method);
        // It counts the answers so far.
        reply["result"].as_object_mut().map(|result| result.remove("resultId"));
        reply
    };
    requests.map(answer).collect()
}

/// `line:character-line:character`
pub(crate) fn span(range: &Value) -> String {
    let end = |name| format!("{}:{}", range[name]["line"], range[name]["character"]);
    format!("{}-{}", end("start"), end("end"))
}

/// The value at the JSON pointer `path` in each of `items`, as text. Ranges become spans.
#[track_caller]
pub(crate) fn each(items: &Value, path: &str) -> Vec<String> {
    let shown = |item: &Value| match item.pointer(path).unwrap_or(&Value::Null) {
        Value::String(text) => text.clone(),
        range if range.get("start").is_some() => span(range),
        other => other.to_string(),
    };
    items.as_array().unwrap_or_else(|| panic!("not a list: {items}")).iter().map(shown).collect()
}

/// `code at span`, for each diagnostic.
pub(crate) fn summary(diagnostics: Vec<Value>) -> Vec<String> {
    let line = |it: &Value| format!("{} at {}", it["code"].as_str().unwrap(), span(&it["range"]));
    diagnostics.iter().map(line).collect()
}

#[track_caller]
pub(crate) fn hover_text(client: &mut Client, uri: &str, line: u64, column: u64) -> String {
    let hover = client.request("textDocument/hover", at(uri, line, column));
    hover["contents"]["value"].as_str().unwrap_or_default().into()
}

/// `text` after the server's formatting edits, for a client that counts in UTF-16.
pub(crate) fn formatted(client: &mut Client, uri: &str, text: &str) -> String {
    let edits = client.request("textDocument/formatting", whole(uri));
    let mut lines: Vec<Vec<u16>> =
        text.split_inclusive('\n').map(|it| it.encode_utf16().collect()).collect();
    lines.push(Vec::new());
    let offset = |at: &Value| {
        let [line, column] = ["line", "character"].map(|part| at[part].as_u64().unwrap() as usize);
        lines[..line].iter().map(Vec::len).sum::<usize>() + column
    };
    let mut units = lines.concat();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}
