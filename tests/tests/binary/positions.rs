//! Text as editors count it, and as people paste it.

use crate::messages::{
    URI, ask_everything, at, capable, formatted, hover_text, in_encoding, position, replace, span,
    summary, whole, with,
};
use serde_json::json;
use tfae_tests::{Client, LANGUAGES, tfae};

fn diagnosed(text: &str) -> Vec<String> {
    let mut client = Client::start(json!({}));
    client.open(URI, text);
    summary(client.pushed(URI, 1))
}

#[test]
fn columns_count_in_the_negotiated_encoding() {
    for (encoding, column) in [("utf-16", 11), ("utf-8", 17), ("utf-32", 10)] {
        let mut client = Client::start(in_encoding(encoding));
        assert_eq!(client.offered["positionEncoding"], encoding);
        client.open(URI, "/* 한글😀 */ y");
        assert_eq!(client.pushed(URI, 1)[0]["range"]["start"], position(0, column));
    }
    assert_eq!(diagnosed("/* 한글😀 */ y"), ["E201 at 0:11-0:12"]);
    let report = tfae(&["check", "--format=json", "-e", "/* 한글😀 */ y"]).json();
    assert_eq!(report["diagnostics"][0]["start"], json!({ "line": 1, "column": 11 }));
}

#[test]
fn every_line_end_ends_a_line_and_a_comment() {
    assert_eq!(diagnosed("// a\n// b\r\n// c\r// d\r\r\ny"), ["E201 at 5:0-5:1"]);
    for end in ["\n", "\r\n", "\r"] {
        let formatted = tfae(&["fmt", "-e", &format!("// c{end}val a=1;a")]).stdout;
        assert_eq!(formatted, format!("// c{end}val a = 1;{end}a{end}"));
    }
}

#[test]
fn a_position_outside_the_text_or_inside_a_character_is_clamped() {
    let mut client = Client::start(json!({}));
    client.open(URI, "val a = 1; a\r\n/*😀*/");
    assert!(hover_text(&mut client, URI, 0, 999).starts_with("a: Number"));
    ask_everything(&mut client, URI, 1, 3);
    ask_everything(&mut client, URI, 1 << 40, 1 << 40);
    let edits = [
        replace((0, 99), (0, 999), "+1"),
        replace((1, 3), (1, 3), "!"),
        replace((7, 7), (9, 0), "+2"),
    ];
    client.change(URI, 2, json!(edits));
    assert_eq!(
        formatted(&mut client, URI, "val a = 1; a+1\r\n/*!😀*/+2"),
        "val a = 1;\r\na +\r\n  1\r\n  /*!😀*/ +\r\n  2\r\n"
    );
}

#[test]
fn a_byte_order_mark_is_ignored_but_counted() {
    assert_eq!(diagnosed("\u{FEFF}y"), ["E201 at 0:1-0:2"]);
    assert!(diagnosed("\u{FEFF}1").is_empty());
}

#[test]
fn a_cursor_just_after_a_name_means_that_name() {
    let mut client = Client::start(json!({}));
    client.open(URI, "val ab = 1; ab+ab");
    for column in [14, 17] {
        assert!(hover_text(&mut client, URI, 0, column).starts_with("ab: Number"));
        assert_eq!(
            span(&client.request("textDocument/definition", at(URI, 0, column))["range"]),
            "0:4-0:6"
        );
    }
}

#[test]
fn an_empty_file_has_one_diagnostic_and_every_request_is_answered() {
    let mut client = Client::start(capable());
    for language in LANGUAGES {
        for text in ["", "\n", "// only this", "/* only\nthis */\n"] {
            let uri = format!("file:///{}.{language}", text.len());
            client.open(&uri, text);
            assert_eq!(client.pushed(&uri, 1).len(), 1);
            ask_everything(&mut client, &uri, 0, 0);
            ask_everything(&mut client, &uri, 1, 4);
        }
    }
}

#[test]
fn a_pasted_character_is_one_error_that_names_it_and_has_a_fix() {
    let mut client = Client::start(capable());
    for (language, text, name) in [
        ("tfae", "1\u{A0}+ 1", "U+00A0"),
        ("tfae", "1 +\u{200B} 1", "U+200B"),
        ("tifae", "val\u{3000}a = 1; a", "U+3000"),
        ("tfae", "(x: Number) ⇒ x", "⇒"),
        ("ptfae", "(f: Number → Number) => f", "→"),
        ("flang", "fun f (x : Integer) → Integer = x; f", "→"),
        ("trfae", "3 − 1", "−"),
        ("stfae", "3 × 1", "×"),
        ("flang", "size “abc”", "“"),
        ("tafae", "val first = 1; ﬁrst", "ﬁ"),
        ("tfae", "（1)", "（"),
        ("flang", "let a = 1； a", "；"),
    ] {
        let uri = format!("file:///a.{language}");
        client.open(&uri, text);
        let [error] = &client.pushed(&uri, 1)[..] else { panic!("one error in {text}") };
        assert!(error["message"].as_str().unwrap().contains(name), "{error}");
        let actions = client.request(
            "textDocument/codeAction",
            with(whole(&uri), json!({ "range": error["range"] })),
        );
        let edit = &actions[0]["edit"]["changes"][&uri][0];
        client.change(&uri, 2, json!([{ "range": edit["range"], "text": edit["newText"] }]));
        assert_eq!(summary(client.pushed(&uri, 2)), [""; 0], "{text}");
    }
}
