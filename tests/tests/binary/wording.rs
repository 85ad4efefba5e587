//! Every message, as a user reads it.

use crate::documentation::fenced;
use std::fs;
use tfae_analysis::{Analysis, Diagnostic, Dialect};
use tfae_tests::{repository, tfae, tfae_with_input};

/// The wrong examples of the error pages, and the programs of `tests/mistakes.txt`.
fn rendered() -> String {
    let pages: Vec<String> = tfae(&["explain"])
        .stdout
        .lines()
        .map(|line| tfae(&["explain", &line[..4]]).stdout)
        .collect();
    let wrong = pages.iter().flat_map(|page| fenced(page).into_iter().step_by(2));
    let listed =
        include_str!("../../mistakes.txt").lines().map(|line| line.split_once(": ").unwrap());
    let all = wrong.chain(listed.map(|(language, text)| (language, text.replace('⏎', "\n"))));
    let report = |(language, text): (&str, String)| {
        let ran = tfae_with_input(&["run", "--lang", language, "-"], &text);
        let lines = ran.stderr.lines().filter(|it| !it.starts_with("For the meaning"));
        lines.map(|line| format!("{line:.300}\n")).collect::<String>()
            + &in_an_editor(language, &text)
    };
    all.filter(|it| !["derivation", "scala"].contains(&it.0)).map(report).collect()
}

/// What only an editor shows: the titles of fixes, and the diagnostic of a file that is too large.
fn in_an_editor(language: &str, text: &str) -> String {
    let declared = Dialect::of_text(text, None).or(Dialect::named(language).and_then(Result::ok));
    let analysis = Analysis::new(text, declared.unwrap());
    let shown = |diagnostic: &Diagnostic| match diagnostic.code.id() {
        "E503" => format!("{}\n", diagnostic.headline),
        _ => {
            let fixes = analysis
                .actions(diagnostic.range)
                .into_iter()
                .filter(|it| it.fixes == Some(diagnostic));
            fixes.map(|fix| format!("fix: {}\n", fix.title)).collect()
        }
    };
    analysis.diagnostics().iter().map(shown).collect()
}

/// The runs of at least four plain words in the string literals of `source`.
fn phrases(source: &str) -> Vec<&str> {
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//") && !line.contains("'\"'"));
    let literals = code.flat_map(|line| line.split('"').skip(1).step_by(2));
    let pieces = literals.flat_map(|literal| literal.split(['{', '}', '\\']));
    pieces.map(str::trim).filter(|piece| piece.split(' ').count() >= 4).collect()
}

#[test]
fn every_message_has_a_snapshot() {
    let worker = std::thread::Builder::new().stack_size(tfae_analysis::STACK_SIZE);
    let rendered = worker.spawn(rendered).unwrap().join().unwrap();
    let mut unseen = Vec::new();
    expect_test::expect_file!["../../messages.txt"].assert_eq(&rendered);
    for file in fs::read_dir(repository().join("analysis/src/program/diagnostics")).unwrap() {
        let source = fs::read_to_string(file.unwrap().path()).unwrap();
        unseen.extend(
            phrases(&source).into_iter().filter(|it| !rendered.contains(it)).map(String::from),
        );
    }
    assert!(unseen.is_empty(), "add a program to tests/mistakes.txt for each of {unseen:#?}");
}
