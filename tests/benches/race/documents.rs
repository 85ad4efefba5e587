//! A keystroke in a worksheet, and in a Scala suite.

use crate::{figure, median, milliseconds};
use serde_json::json;
use tfae_tests::{Client, programs, tfae};

/// From typing a digit after `mark`, or taking it out again, to that version's first diagnostics.
fn keystroke(name: &str, text: &str, mark: &str) -> f64 {
    let mut client = Client::start(json!({}));
    let uri = format!("file:///{name}");
    client.open(&uri, text);
    client.pushed(&uri, 1);
    let (line, row) = text.lines().enumerate().filter(|it| it.1.contains(mark)).last().unwrap();
    let column = row[..row.find(mark).unwrap() + mark.len()].chars().count();
    let at = |width| json!({ "line": line, "character": column + width });
    median((2..102).map(|version| {
        let (removed, text) = [(0, "7"), (1, "")][version as usize % 2];
        milliseconds(|| {
            client.change(
                &uri,
                version,
                json!([{ "range": { "start": at(0), "end": at(removed) }, "text": text }]),
            );
            client.pushed(&uri, version);
        })
    }))
}

pub(crate) fn measure() {
    let sheet = tfae(&["derive", "--format=worksheet", "-e", &programs::chain("tfae", 10)]).stdout;
    let steps = sheet.matches(" by ").count();
    assert!(steps >= 100, "{steps}");
    let test = |index| {
        format!(
            "test(eval(\"\"\"/* TRFAE */\n{}(0) + {index}\"\"\"), \"{index}: Number\")\n",
            programs::chain("trfae", 8)
        )
    };
    let suite: String = (0..80).map(test).collect();
    println!("| a keystroke in | ms |\n|---|---|");
    println!(
        "| a worksheet of {steps} steps | {} |",
        figure(keystroke("a.derivation", &sheet, "x + "))
    );
    println!(
        "| a suite of 80 programs, of 10 lines each | {} |",
        figure(keystroke("Spec.scala", &suite, "x + "))
    );
}
