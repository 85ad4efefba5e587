//! `tfae rules` and `tfae counterexample`.

use super::arguments::{AnswerFormat, Counterexample, Rules};
use super::commands::complain;
use super::{Outcome, Status, progress};
use crate::{deadline, search_result};
use std::io::{self, Write};
use tfae_analysis::{Budget, Document, DocumentKind, rules_of};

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
    let result = progress::counting(
        |tried| format!("searching; {tried} programs have been tried"),
        |tried| {
            deadline::within(search.seconds, &[], |over| {
                document.search(None, Budget { cancelled: Some(over), ..Budget::FULL }, tried)
            })
        },
    );
    let result = match result {
        Some(Ok(result)) => result,
        Some(Err(errors)) => {
            outcome.note(Status::Unusable);
            complain(&input.name, &document, &errors);
            return Ok(());
        }
        None => {
            outcome
                .refuse(&input.name, "a search needs a worksheet, which is a `.derivation` file");
            return Ok(());
        }
    };
    let found = result.found.as_ref();
    outcome.note(if found.is_some() { Status::Rejected } else { Status::Fine });
    let text = match (search.format, found) {
        (AnswerFormat::Json, _) => search_result::to_json(&result).to_string(),
        (AnswerFormat::Human, Some(it)) => format!(
            "counterexample: {}\n// Its type is {}.\n// Its run is stuck {}.",
            it.program, it.result_type, it.stuck
        ),
        (AnswerFormat::Human, None) => result.summary(),
    };
    writeln!(io::stdout(), "{text}")
}
