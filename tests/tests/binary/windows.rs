//! The Windows binary under Wine. `tests/windows` builds it, and runs these.

use crate::messages::{at, capable, each, summary};
use serde_json::json;
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;
use tfae_tests::{Client, finish};

fn variable(name: &str) -> PathBuf {
    std::env::var_os(name).expect("tests/windows sets this").into()
}

/// A folder on drive C, with `files` in it.
fn homework(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::Builder::new()
        .prefix("hw")
        .tempdir_in(variable("WINEPREFIX").join("drive_c"))
        .unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
    }
    folder
}

fn tfae(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(variable("TFAE_WINDOWS"));
    command.args(arguments).current_dir(folder);
    command
}

#[test]
#[ignore = "needs Wine"]
fn fmt_expands_a_pattern_and_keeps_line_endings_and_links() {
    let folder =
        homework(&[("과제 1.tfae", "val a=1;\r\na"), ("b.tfae", "1+2"), ("c.flang", "1+2")]);
    fs::hard_link(folder.path().join("b.tfae"), folder.path().join("twin")).unwrap();
    let ran = finish(&mut tfae(&folder, &["fmt", "*.tfae"]), b"");
    assert_eq!(ran.code, 0, "{ran:?}");
    let texts = ["과제 1.tfae", "twin", "c.flang"]
        .map(|it| fs::read_to_string(folder.path().join(it)).unwrap());
    assert_eq!(texts, ["val a = 1;\r\na\r\n", "1 + 2\n", "1+2"]);
}

#[test]
#[ignore = "needs Wine"]
fn a_derivation_is_saved_as_utf8() {
    let folder = homework(&[("sub/a.tfae", "1")]);
    assert_eq!(
        finish(&mut tfae(&folder, &["derive", r"sub\a.tfae", "-o", "tree.txt"]), b"").code,
        0
    );
    assert!(fs::read_to_string(folder.path().join("tree.txt")).unwrap().contains("∅ ⊢ 1 : Number"));
}

#[test]
#[ignore = "needs Wine"]
fn the_server_understands_the_uris_of_vs_code() {
    let folder = homework(&[
        ("on disk.tfae", "val stored = 1; stored"),
        ("src/main/scala/kuplrg/TRFAE.scala", ""),
    ]);
    let root = format!("file:///c%3A/{}", folder.path().file_name().unwrap().display());
    let params = json!({ "rootUri": root, "capabilities": capable() });
    let mut client = Client::spawn(&mut tfae(&folder, &["lsp"])).initialize(params);
    let [program, suite] =
        ["a%20b.trfae", "src/test/Spec.scala"].map(|name| format!("{root}/{name}"));
    client.open(&program, "val flag = true;\r\nflag + 1");
    assert_eq!(summary(client.pushed(&program, 1)), ["E301 at 1:0-1:4"]);
    assert_eq!(client.request("textDocument/definition", at(&program, 1, 1))["uri"], *program);
    client.open(&suite, r#"eval("1 + true")"#);
    assert_eq!(summary(client.pushed(&suite, 1)), ["E301 at 0:10-0:14"]);
    assert_eq!(
        each(&client.request("workspace/symbol", json!({ "query": "stored" })), "/name"),
        ["stored"]
    );
}
