//! Long sessions.

use crate::messages::{
    CURSOR_REQUESTS, URI, ask_everything, at, capable, in_encoding, replace, whole,
};
use fastrand::Rng;
use serde_json::{Value, json};
use tfae_tests::{Client, programs, repository};

const SCRAPS: [&str; 24] = [
    "",
    "",
    "\n",
    "\r",
    "\r\n",
    " ",
    "한글",
    "😀",
    "é",
    "/*",
    "*/",
    "//",
    ";",
    "(",
    ")",
    "{",
    "}",
    "x",
    "1",
    "val y = 2;",
    " + ",
    "\"",
    "=>",
    "⇒",
];

/// The editor's side of a document, counted without the server's code.
struct Buffer {
    text: String,
    width: fn(char) -> usize,
}

impl Buffer {
    /// A place that is inside neither a character nor a CRLF.
    fn snapped(&self, offset: usize) -> usize {
        let offset = self.text.floor_char_boundary(offset);
        offset
            - usize::from(
                self.text[..offset].ends_with('\r') && self.text[offset..].starts_with('\n'),
            )
    }

    fn position(&self, offset: usize) -> (u64, u64) {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let column: usize = before.rsplit('\n').next().unwrap().chars().map(self.width).sum();
        (before.matches('\n').count() as u64, column as u64)
    }

    fn edit(&mut self, rng: &mut Rng) -> Value {
        let start = self.snapped(rng.usize(..=self.text.len()));
        let end = self.snapped(start + rng.choice([0, 0, 1, 4, 12]).unwrap());
        let scrap = rng.choice(SCRAPS).unwrap();
        let change = replace(self.position(start), self.position(end), scrap);
        self.text.replace_range(start..end, scrap);
        change
    }
}

fn edit_at_random(encoding: &str, width: fn(char) -> usize, examples: &[&str]) {
    let mut edited = Client::start(in_encoding(encoding));
    let mut fresh = Client::start(in_encoding(encoding));
    let mut rng = Rng::with_seed(212);
    for example in examples {
        let uri = format!("file:///{example}");
        let original =
            std::fs::read_to_string(repository().join("examples").join(example)).unwrap();
        let mut buffer = Buffer { text: original.clone(), width };
        edited.open(&uri, &original);
        for version in 2..=400 {
            let mut changes = Vec::new();
            if version % 25 == 1 {
                buffer.text = original.replace("\n\n", " // 과제😀\r\n\r");
                changes.push(json!({ "text": buffer.text }));
            }
            changes.extend((0..rng.usize(1..4)).map(|_| buffer.edit(&mut rng)));
            edited.change(&uri, version, changes.into());
            let (line, column) = buffer.position(buffer.snapped(rng.usize(..=buffer.text.len())));
            edited.call(rng.choice(CURSOR_REQUESTS).unwrap(), at(&uri, line, column));
            if version % 25 == 1 || version % 10 == 0 {
                // Until it is saved, an unfinished end is only a hint.
                edited.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));
                fresh.open(&uri, &buffer.text);
                let answers =
                    [&mut edited, &mut fresh].map(|it| ask_everything(it, &uri, line, column));
                for (after_edits, afresh) in answers[0].iter().zip(&answers[1]) {
                    assert_eq!(after_edits, afresh, "{:?}", buffer.text);
                }
                fresh.close(&uri);
            }
            edited.unread.clear();
        }
    }
}

#[test]
fn random_edits_in_utf8_leave_the_same_answers_as_opening_afresh() {
    edit_at_random("utf-8", char::len_utf8, &["compose.tfae", "calculator.tafae", "shapes.stfae"]);
}

#[test]
fn random_edits_in_utf16_leave_the_same_answers_as_opening_afresh() {
    edit_at_random("utf-16", char::len_utf16, &["treesort.flang", "pairs.tifae"]);
}

#[test]
fn random_edits_in_utf32_leave_the_same_answers_as_opening_afresh() {
    edit_at_random("utf-32", |_| 1, &["primes.trfae", "church.ptfae"]);
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_keep_growing() {
    let mut client = Client::start(capable());
    let text = programs::chain("tfae", 30);
    client.open(URI, &text);
    let mut resident = Vec::new();
    for version in 2..=10_001 {
        client.change(
            URI,
            version,
            json!([replace((0, 0), (1, 0), &format!("val f0 = (x{version}: Number) => 1;\n"))]),
        );
        client.pushed(URI, version);
        if version % 10 == 0 {
            let uri = format!("file:///{version}.tfae");
            client.open(&uri, &text);
            client.request("textDocument/inlayHint", whole(&uri));
            client.close(&uri);
            client.pushed(&uri, None);
            client.unread.clear();
        }
        if version % 2_500 == 0 {
            resident.push(client.memory("VmRSS"));
        }
    }
    // Keeping only the text of each version would add 12 MiB.
    assert!(resident[3] < resident[0] + 3 * 1024, "KiB: {resident:?}");
}
