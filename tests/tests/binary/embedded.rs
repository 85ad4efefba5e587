//! A homework project, laid out as the course hands it out.

use crate::messages::{at, capable, each, span, summary};
use serde_json::{Value, json};
use std::fs;
use tempfile::TempDir;
use tfae_tests::{Client, tfae};

const SUITE: &str = r#"class Spec extends SpecBase {
  val twice = """
    def twice(n: Number): Number = n * 2;
  """
  test(eval(twice + "twice(21)"), "42: Number")
  test(eval(twice + "twice(2)"), "5: Number")
  test(eval("1 + true"), "2: Number")
  testExc(eval("1(2)"))
}
"#;

fn project() -> (TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    for (side, name, text) in [("main", "TRFAE", ""), ("test", "Spec", SUITE)] {
        let package = folder.path().join(format!("src/{side}/scala/kuplrg"));
        fs::create_dir_all(&package)
            .and_then(|()| fs::write(package.join(format!("{name}.scala")), text))
            .unwrap();
    }
    let suite = format!("{}/src/test/scala/kuplrg/Spec.scala", folder.path().display());
    (folder, suite)
}

#[test]
fn check_says_which_tests_are_wrong_and_a_walk_skips_hosts() {
    let (folder, suite) = project();
    let ran = tfae(&["check", "--format=json", &suite]);
    let lines =
        |line| each(&serde_json::from_str::<Value>(line).unwrap()["diagnostics"], "/start/line");
    assert_eq!(
        Vec::from_iter(ran.stdout.lines().map(lines)),
        [vec![], vec!["6"], vec!["7"], vec!["8"]]
    );
    assert_eq!(ran.code, 1);
    assert!(!tfae(&["check", folder.path().to_str().unwrap()]).stdout.contains("Spec"));
}

#[test]
fn the_server_answers_inside_programs_and_nowhere_else() {
    let (_folder, suite) = project();
    let mut client = Client::start(capable());
    let uri = format!("file://{suite}");
    client.open(&uri, SUITE);
    while !summary(client.pushed(&uri, 1)).contains(&"E801 at 5:33-5:44".into()) {}
    assert_eq!(
        span(&client.request("textDocument/definition", at(&uri, 4, 22))["range"]),
        "2:8-2:13"
    );
    for method in ["hover", "completion", "definition", "formatting", "documentSymbol"] {
        assert_eq!(
            client.request(&format!("textDocument/{method}"), at(&uri, 0, 7)),
            json!(null),
            "{method}"
        );
    }
    client.open("file:///elsewhere/Spec.scala", SUITE);
    assert!(client.pushed("file:///elsewhere/Spec.scala", 1).is_empty());
}
