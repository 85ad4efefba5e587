//! `tfae tests`.

use super::Outcome;
use super::arguments::{AnswerFormat, Tests};
use super::report::printable;
use crate::files::{self, Source};
use serde_json::json;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use tfae_analysis::{Dialect, DocumentKind, Edit, Language, Test, random_tests, tests_for};

const LANGUAGES: &str =
    "tests are written for one of the six course languages; name it with --lang";

pub(super) fn tests(arguments: &Tests, outcome: &mut Outcome) -> io::Result<()> {
    let is_of_course = |it: &Dialect| !it.is_sum() && it.language() != Language::Flang;
    let (subject, tests) = match &arguments.file {
        Some(path) => (path.display().to_string(), of_suite(arguments, path)),
        None => (
            "--lang".into(),
            arguments
                .lang
                .filter(is_of_course)
                .map(|it| all(arguments, it.language()))
                .ok_or(LANGUAGES.into()),
        ),
    };
    let mut out = BufWriter::new(io::stdout());
    match tests {
        Err(reason) => outcome.refuse(&subject, &reason),
        Ok(tests) if arguments.write => {
            writeln!(out, "{}: added {} tests", printable(&subject), tests.len())?
        }
        Ok(tests) if arguments.format == AnswerFormat::Json => {
            for it in tests {
                writeln!(
                    out,
                    "{}",
                    json!({ "rule": it.rule, "asks": it.asks, "program": it.program, "expected": it.expected })
                )?;
            }
        }
        Ok(tests) => tests.iter().try_for_each(|it| write!(out, "{}", it.in_scala()))?,
    }
    out.flush()
}

fn all(arguments: &Tests, language: Language) -> Vec<Test> {
    [tests_for(language), &random_tests(language, arguments.random.into(), arguments.seed)].concat()
}

/// The tests that the suite lacks. With `--write`, they have been added to it.
fn of_suite(arguments: &Tests, path: &Path) -> Result<Vec<Test>, String> {
    let source = Source::open(path, arguments.lang)?;
    if !matches!(source.kind, DocumentKind::Scala(_)) {
        return Err("a suite is a `.scala` file".into());
    }
    let document = source.analyse();
    let tests = document.lacking(&all(arguments, document.suite_language().ok_or(LANGUAGES)?));
    if arguments.write {
        let edit =
            document.with_tests(&tests).map_err(|reason| format!("left as it was: {reason}"))?;
        let bytes = source.encoding.encode(&Edit::apply(&[edit], document.text()));
        if !tests.is_empty() {
            crate::rewrite::rewrite(path, &bytes)
                .map_err(|error| format!("left as it was: {}", files::reason(&error)))?;
        }
    }
    Ok(tests)
}
