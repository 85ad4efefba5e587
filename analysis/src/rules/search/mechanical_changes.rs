//! For tests: every small change that a machine can make to a rule that may change.

use crate::rules::{RuleBook, blocks};
use std::collections::HashSet;
use tfae_syntax::{Dialect, Form};

pub(crate) struct MechanicalChange {
    pub(crate) language: &'static str,
    pub(crate) name: String,
    /// The rule as the course has it.
    pub(crate) original: String,
    /// What is changed, in a few words.
    pub(crate) change: String,
    pub(crate) rule: String,
}

pub(crate) fn book(name: &str) -> RuleBook {
    RuleBook::new(Dialect::named(name).unwrap().unwrap().on_paper().unwrap(), false)
}

pub(crate) fn changed(language: &str, rule: &str) -> Option<RuleBook> {
    let mut book = book(language);
    book.change(rule, &blocks(rule)[0]).ok().map(|()| book)
}

/// Those that can run. A rule that several languages share is changed in the first of them.
pub(crate) fn mechanical_changes() -> Vec<MechanicalChange> {
    let mut all = Vec::new();
    let mut seen = HashSet::new();
    for language in ["tfae", "tafae", "ptfae", "stfae", "stfae+tafae"] {
        let course = book(language);
        for schema in course.schemas.iter().filter(|it| course.why_fixed(it).is_none()) {
            // A well-formed type means one thing with enums, and another with type variables.
            let with_enums = schema.text.contains("Γ ⊢ τ").then(|| course.dialect.has(Form::Enums));
            if !seen.insert((schema.text.clone(), with_enums)) {
                continue;
            }
            for (change, rule) in mutants(&schema.text) {
                if changed(language, &rule).is_some() {
                    let name = schema.name().to_string();
                    let original = schema.text.to_string();
                    all.push(MechanicalChange { language, name, original, change, rule });
                }
            }
        }
    }
    all
}

/// `rule` without one premise, with the sides of one `<:` swapped, or with two types swapped in one premise or in the conclusion.
pub(crate) fn mutants(rule: &str) -> Vec<(String, String)> {
    let block = &blocks(rule)[0];
    let mut phrases = Vec::from_iter(
        block.premises.iter().chain(&block.conclusion).map(|&it| rule[it].to_owned()),
    );
    let words = rule.split(|it| !tfae_syntax::worksheet::is_in_name(it));
    let mut types = Vec::from_iter(words.filter(|it| {
        matches!(*it, "num" | "bool")
            || it.starts_with('τ') && !it.contains('ₙ') && !rule[block.name].contains(it)
            || *it == "τ"
    }));
    types.sort_unstable();
    types.dedup();
    let mut all = Vec::new();
    for index in 0..phrases.len() {
        let own = phrases[index].clone();
        let mut others = Vec::from_iter((index + 1 < phrases.len()).then(String::new));
        others.extend(own.split_once(" <: ").map(|(left, right)| format!("{right} <: {left}")));
        for (at, a) in types.iter().enumerate() {
            for b in &types[at + 1..] {
                let swap = |piece: &'_ str| {
                    let word = piece.trim_end_matches(|it| !tfae_syntax::worksheet::is_in_name(it));
                    [
                        if word == *a {
                            b
                        } else if word == *b {
                            a
                        } else {
                            word
                        },
                        &piece[word.len()..],
                    ]
                    .concat()
                };
                others.push(
                    own.split_inclusive(|it| !tfae_syntax::worksheet::is_in_name(it))
                        .map(swap)
                        .collect(),
                );
            }
        }
        for other in others.into_iter().filter(|it| *it != own) {
            let change = if other.is_empty() {
                format!("without {own}")
            } else {
                format!("{other}  for  {own}")
            };
            phrases[index] = other;
            let (conclusion, premises) = phrases.split_last().unwrap();
            all.push((
                change,
                format!("{}\n--- {}\n{conclusion}", premises.join("    "), &rule[block.name]),
            ));
        }
        phrases[index] = own;
    }
    all
}
