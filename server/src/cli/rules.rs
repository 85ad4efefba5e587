//! `tfae rules` and `tfae counterexample`.

use super::arguments::{AnswerFormat, Counterexample, Rules};
use super::commands::complain;
use super::report::printable;
use super::{Outcome, Status, progress};
use crate::{deadline, search_result};
use std::io::{self, Write};
use tfae_analysis::{Budget, Diagnostic, Document, DocumentKind, Search, TextSize, rules_of};

pub(super) fn print(rules: &Rules, outcome: &mut Outcome) -> io::Result<()> {
    // A keyboard may have no τ.
    let plain = |name: &str| name.to_lowercase().replace("tau", "t").replace('τ', "t");
    let all = rules_of(rules.lang);
    let mut chosen = if rules.names.is_empty() { all.clone() } else { Vec::new() };
    for name in &rules.names {
        let count = chosen.len();
        chosen.extend(all.iter().filter(|it| plain(it.0) == plain(name)));
        if chosen.len() == count {
            outcome.refuse(
                name,
                &format!(
                    "{} has no such rule; `tfae rules --lang {}` lists them",
                    rules.lang.title(),
                    rules.lang.name()
                ),
            );
        }
    }
    let texts = Vec::from_iter(chosen.iter().map(|it| format!("{}\n", it.1)));
    write!(io::stdout(), "{}", texts.join("\n"))
}

pub(super) fn counterexample(search: &Counterexample, outcome: &mut Outcome) -> io::Result<()> {
    let Some(input) = search.input.read(outcome) else { return Ok(()) };
    // Text without a file's name can only be meant as a worksheet.
    let kind = if input.path.is_none() {
        DocumentKind::Worksheet(search.input.source.lang)
    } else {
        input.source.kind
    };
    let document = Document::open(input.source.lines.clone(), kind, Default::default());
    let mut places = document.changes_of_rules();
    if places.is_empty() {
        places.push((None, 0.into()));
        if matches!(document.kind(), DocumentKind::Worksheet(_)) {
            _ = writeln!(
                io::stderr(),
                "tfae: {}: no rule is changed in this file, so the search is by the course's rules",
                printable(&input.name)
            );
        }
    }
    let mut results = Vec::new();
    for (label, offset) in places {
        // The first search also looks at all of the file for what cannot be read.
        let offset = Some(offset).filter(|_| !results.is_empty());
        match search_at(&document, offset, search) {
            Some(Ok(result)) => results.push((label, result)),
            Some(Err(errors)) => {
                outcome.note(Status::Unusable);
                complain(&input.name, &document, &errors);
                return Ok(());
            }
            None => {
                outcome.refuse(
                    &input.name,
                    "a search needs a worksheet, which is a `.derivation` file",
                );
                return Ok(());
            }
        }
    }
    let is_found = results.iter().any(|it| it.1.found.is_some());
    outcome.note(if is_found { Status::Rejected } else { Status::Fine });
    let text = match search.format {
        AnswerFormat::Json => search_result::of_questions(&results).to_string(),
        AnswerFormat::Human => Vec::from_iter(results.iter().map(described)).join("\n\n"),
    };
    writeln!(io::stdout(), "{text}")
}

fn search_at(
    document: &Document,
    offset: Option<TextSize>,
    search: &Counterexample,
) -> Option<Result<Search, Vec<Diagnostic>>> {
    progress::counting(
        |tried| format!("searching; {tried} programs have been tried"),
        |tried| {
            deadline::within(search.seconds, &[], |over| {
                document.search(offset, Budget { cancelled: Some(over), ..Budget::FULL }, tried)
            })
        },
    )
}

fn described((label, result): &(Option<String>, Search)) -> String {
    let question = label.as_ref().map(|it| format!("// question {}\n", printable(it)));
    let text = match &result.found {
        Some(it) => format!(
            "counterexample: {}\n// Its type is {}.\n// Its run is stuck {}.",
            it.program, it.result_type, it.stuck
        ),
        None => result.summary(),
    };
    question.unwrap_or_default() + &text
}
