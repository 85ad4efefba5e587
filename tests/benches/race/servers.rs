//! Language servers on one program, driven over stdio.

use crate::{figure, median, milliseconds};
use serde_json::json;
use std::path::Path;
use std::process::Command;
use tfae_tests::{Client, LANGUAGES, binary, programs, repository};

const MEASURES: [&str; 10] = [
    "edit to diagnostics, ms",
    "the same, changing a type",
    "the same, leaving a syntax error",
    "start to first diagnostics, ms",
    "hover, ms",
    "definition, ms",
    "peak memory, MB",
    "hints for 40 lines, ms",
    "colours, ms",
    "completion, ms",
];

/// What to replace in the middle line for each of the three edits, and with what.
fn edits(language: &str) -> [(&'static str, &'static str); 3] {
    let retyping = match language {
        "python" => ("-> int", "-> str"),
        "flang" => ("-> Integer", "-> String"),
        "trfae" | "tafae" => ("): Number", "): Boolean"),
        "tifae" => ("x =>", "x => z =>"),
        _ => ("=> ", "=> (z: Number) => "),
    };
    [("x +", "y +"), retyping, (" * ", " * * ")]
}

/// A server's binary, a language, and a number of lines.
type Contestant<'a> = (&'a Path, &'a str, usize);

/// One life of one server: each of `MEASURES`, as the median of its repeats.
fn session((program, language, lines): Contestant) -> [f64; MEASURES.len()] {
    let text = programs::chain(language, lines);
    let folder = tempfile::tempdir().unwrap();
    let is_peer = language == "python";
    let path = folder.path().join(format!("main.{}", if is_peer { "py" } else { language }));
    std::fs::write(&path, &text).unwrap();
    let [uri, root] = [&path, folder.path()].map(|it| format!("file://{}", it.display()));
    let mut server = Command::new(program);
    server.arg(if is_peer { "server" } else { "lsp" }).current_dir(&folder);
    let has_error = |client: &mut Client, version| {
        client.pushed(&uri, version).iter().any(|it| it["severity"] == 1)
    };

    let mut client = None;
    let start = milliseconds(|| {
        let capabilities = json!({
            "textDocument": {
                "publishDiagnostics": { "versionSupport": true },
                "semanticTokens": { "requests": { "full": { "delta": true } }, "tokenTypes": [], "tokenModifiers": [], "formats": ["relative"] },
            },
            "workspace": { "inlayHint": { "refreshSupport": true } },
        });
        let params = json!({ "rootUri": root, "workspaceFolders": [{ "uri": root, "name": "race" }], "capabilities": capabilities });
        let client = client.insert(Client::spawn(&mut server).initialize(params));
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        assert!(!has_error(client, 1));
    });
    let mut client = client.unwrap();
    let rows = Vec::from_iter(text.lines());

    let [hover, definition] = ["textDocument/hover", "textDocument/definition"].map(|method| {
        median((0..400).map(|step| {
            let line = 1 + step * (lines - 1) / 400;
            let position = json!({ "line": line, "character": rows[line].rfind('f').unwrap() });
            let params = json!({ "textDocument": { "uri": uri }, "position": position });
            milliseconds(|| assert!(!client.request(method, params).is_null()))
        }))
    });

    let mut version = 1;
    let [rename, retype, syntax] = edits(language).map(|(right, wrong)| {
        let at = |width| json!({ "line": lines / 2, "character": rows[lines / 2].find(right).unwrap() + width });
        let pairs = (0..7).map(|_| {
            [(right, wrong), (wrong, right)].map(|(old, new)| {
                version += 1;
                milliseconds(|| {
                    let change = json!({ "range": { "start": at(0), "end": at(old.len()) }, "text": new });
                    client.change(&uri, version, json!([change]));
                    assert_eq!(has_error(&mut client, version), new == wrong);
                })
            })
        });
        median(pairs.map(|[there, back]| (there + back) / 2.0))
    });
    let memory = client.memory("VmHWM") as f64 * 1.024 / 1e3;
    let [hints, colours, completion] = after_edits(&mut client, &uri, version, &rows);
    [rename, retype, syntax, start, hover, definition, memory, hints, colours, completion]
}

/// What an editor asks after a key. Each is timed alone, right after the diagnostics of an edit
/// that puts a digit into a number of the middle line, or takes it out again.
fn after_edits(client: &mut Client, uri: &str, mut version: u64, rows: &[&str]) -> [f64; 3] {
    let line = rows.len() / 2;
    let document = json!({ "uri": uri });
    let at = |line: usize, character: usize| json!({ "line": line, "character": character });
    let number = rows[line].find("+ ").unwrap() + 2;
    let name = rows[line].find("(x +").unwrap();
    let has_deltas = client.offered["semanticTokensProvider"]["full"]["delta"] == true;
    let mut colours =
        client.request("textDocument/semanticTokens/full", json!({ "textDocument": document }));
    let tokens = if has_deltas { "semanticTokens/full/delta" } else { "semanticTokens/full" };
    ["inlayHint", tokens, "completion"].map(|method| {
        median((0..14).map(|round| {
            let (removed, text) = [(0, "7"), (1, "")][round % 2];
            let range = json!({ "start": at(line, number), "end": at(line, number + removed) });
            version += 1;
            client.change(uri, version, json!([{ "range": range, "text": text }]));
            client.pushed(uri, version);
            let params = json!({
                "textDocument": document,
                "range": { "start": at(line - 20, 0), "end": at(line + 20, 0) },
                "position": at(line, name),
                "previousResultId": colours["resultId"],
            });
            let mut answer = json!(null);
            let time =
                milliseconds(|| answer = client.request(&format!("textDocument/{method}"), params));
            assert!(!answer.is_null(), "{method}");
            if method == tokens {
                colours = answer;
            }
            time
        }))
    })
}

/// The medians over sessions of each contestant, who take turns.
fn contest(contestants: &[Contestant], rounds: usize) -> Vec<[f64; MEASURES.len()]> {
    let rounds = Vec::from_iter(
        (0..rounds).map(|_| Vec::from_iter(contestants.iter().copied().map(session))),
    );
    let medians =
        |who: usize| std::array::from_fn(|what| median(rounds.iter().map(|it| it[who][what])));
    (0..contestants.len()).map(medians).collect()
}

/// Linux maps more of a binary that was just written than of one that it has read from the disk.
/// That is a tenth of a small server's memory, so every binary starts from the disk.
#[cfg(target_os = "linux")]
fn drop_from_page_cache(program: &Path) {
    let file = std::fs::File::open(program).unwrap();
    file.sync_all().unwrap();
    rustix::fs::fadvise(&file, 0, None, rustix::fs::Advice::DontNeed).unwrap();
}

/// Prints the table of our server against `peer`, which reads `language`.
fn race_against(peer: &Path, language: &str, rounds: usize) {
    let sizes = std::env::var("LINES_OF_CODE").unwrap_or("100 1000 10000 100000".into());
    let sizes: Vec<usize> = sizes.split(' ').map(|it| it.parse().unwrap()).collect();
    #[cfg(target_os = "linux")]
    [binary(), peer].into_iter().for_each(drop_from_page_cache);
    let columns = Vec::from_iter(sizes.iter().map(|&lines| {
        let rounds = if lines > 10_000 { rounds / 3 } else { rounds };
        contest(&[(binary(), "tfae", lines), (peer, language, lines)], rounds)
    }));
    let name = peer.file_name().unwrap().display();
    let heads: String = sizes.iter().map(|lines| format!(" {lines} lines |")).collect();
    println!("| tfae / {name} (ratio) |{heads}\n|---|{}", "---|".repeat(sizes.len()));
    for (what, measure) in MEASURES.iter().enumerate() {
        let cells = columns.iter().map(|column| {
            let ours = column[0][what];
            let theirs = column[1][what];
            format!("{} / {} ({}×)", figure(ours), figure(theirs), figure(theirs / ours))
        });
        println!("| {measure} | {} |", Vec::from_iter(cells).join(" | "));
    }
}

pub(crate) fn race_ty() {
    race_against(&repository().join("target/tools/python/bin/ty"), "python", 9);
}

/// `EARLIER` lists the binaries of earlier releases, as `PATH` lists folders. Their times are close
/// to ours, so it takes many rounds to tell a twentieth from chance.
pub(crate) fn race_releases() {
    for release in std::env::var_os("EARLIER").iter().flat_map(std::env::split_paths) {
        race_against(&release, "tfae", 51);
    }
}

pub(crate) fn scale() {
    println!(
        "| growth from 1,000 to 10,000 lines, and on to 100,000 | start | edit | memory |\n|---|---|---|---|"
    );
    for language in LANGUAGES {
        let sizes = contest(&[1_000, 10_000, 100_000].map(|lines| (binary(), language, lines)), 5);
        let cells = [3, 0, 6].map(|what| {
            format!(
                "{:.1}×, {:.1}×",
                sizes[1][what] / sizes[0][what],
                sizes[2][what] / sizes[1][what]
            )
        });
        println!("| {language} | {} |", cells.join(" | "));
    }
}
