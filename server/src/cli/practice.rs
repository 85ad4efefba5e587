//! `tfae practice`.

use super::arguments::Practise;
use super::{Outcome, output};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use tfae_analysis::{Dialect, Language, Practice, Topic};

/// A seed that is chosen for the student is short enough to type.
const SEEDS: u64 = 1_000_000;

pub(super) fn practice(request: &Practise, outcome: &mut Outcome) -> io::Result<()> {
    let Some(topic) = &request.topic else { return list_topics() };
    let text =
        asked(topic, request).and_then(|it| if request.key { it.sheet() } else { it.handout() });
    match text {
        Ok(text) => output::write(&text, request.output.as_deref(), None, outcome),
        Err(reason) => {
            outcome.refuse("practice", &reason);
            Ok(())
        }
    }
}

fn list_topics() -> io::Result<()> {
    let mut out = io::stdout();
    for topic in Topic::ALL {
        writeln!(out, "{:16}{}", topic.name(), topic.asks_for())?;
    }
    writeln!(out, "\nFor example: tfae practice subtyping -o mine.derivation")
}

/// What cannot be read becomes a value that `Practice` refuses, with a list of the right ones.
fn asked(topic: &str, request: &Practise) -> Result<Practice, String> {
    let names = Vec::from_iter(Topic::ALL.iter().map(|it| it.name()));
    let topic = Topic::named(topic).ok_or(format!("the topics are: {}", names.join(", ")))?;
    let mut practice = Practice::new(
        topic,
        request.seed.unwrap_or_else(|| RandomState::new().hash_one(0) % SEEDS),
    );
    practice.level = request.level.parse().unwrap_or(0);
    practice.count = request.count.as_ref().map(|it| it.parse().unwrap_or(0));
    let language = |name: &String| {
        let dialect = Dialect::named(name).and_then(Result::ok);
        dialect
            .map(Dialect::language)
            .filter(|&it| dialect == Some(it.into()))
            .unwrap_or(Language::Flang)
    };
    practice.language = request.lang.as_ref().map(language);
    Ok(practice)
}
