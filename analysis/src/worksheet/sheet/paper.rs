//! What a sheet has to show in print, in the order of its text.

use crate::terms::Judgement;
use crate::trees::render::{Item, Paper, PaperQuestion, PaperStep};
use crate::worksheet::answers::Assertion;
use crate::worksheet::source::{Source, lines_in};
use crate::worksheet::{Section, Worksheet};
use tfae_syntax::{Dialect, TextRange, TextSize};

/// Signs as they may be typed, and as they are printed.
const SIGNS: [(&str, &str); 5] =
    [(" |- ", " ⊢ "), (" ==> ", " ⇒ "), (" |-> ", " ↦ "), (" -> ", " → "), ("[] ⊢", "∅ ⊢")];

pub(super) fn paper(worksheet: &Worksheet, is_key: bool) -> Paper {
    let source = &worksheet.source;
    let mut opening = items(source, &worksheet.sections[0]);
    let title = match opening.first() {
        Some(Item::Prose(title)) => Some(title.clone()),
        _ => None,
    };
    opening.drain(..usize::from(title.is_some()));
    let question =
        |(heading, section): (&crate::worksheet::questions::Heading, &Section)| PaperQuestion {
            label: heading.label.clone(),
            points: f64::from(heading.points) / 100.0,
            dialect: section.setting.dialect,
            text: heading.text.clone(),
            items: items(source, section),
        };
    let questions = source.headings.iter().zip(&worksheet.sections[1..]).map(question).collect();
    Paper { title, is_key, dialect: worksheet.dialect(), opening, questions }
}

fn items(source: &Source, section: &Section) -> Vec<Item> {
    let mut all: Vec<(TextSize, Item)> = remarks(source, section.range);
    for block in source.rules_in(section.range) {
        let text = |range: TextRange| source.with_rules[range].to_owned();
        let rule = Item::Rule {
            name: text(block.name),
            premises: block.premises.iter().map(|&it| text(it)).collect(),
            conclusion: block.conclusion.map(text).unwrap_or_default(),
        };
        all.push((block.range.start(), rule));
    }
    for &(_, whole) in &section.defined {
        all.push((
            whole.start(),
            Item::Definition(
                lines_in(&source.lines, whole)
                    .map(|it| phrase(source, it))
                    .filter(|it| !it.is_empty())
                    .collect(),
            ),
        ));
    }
    for answer in &section.answers {
        let text = phrase(source, answer.range);
        all.push((
            answer.range.start(),
            if matches!(answer.claim, Assertion::Counterexample(_)) {
                Item::Counterexample(text)
            } else {
                Item::Answer(text)
            },
        ));
    }
    for (root, step) in section.steps.iter().enumerate().filter(|it| it.1.parent.is_none()) {
        let steps = section.steps[root..step.end].iter().map(|it| PaperStep {
            text: phrase(source, it.places.whole),
            rule: it.places.rule.map(|it| phrase(source, it)).unwrap_or_default(),
            is_condition: matches!(it.judgement, Judgement::Condition(_)),
            premises: it.premises.iter().map(|it| it - root).collect(),
        });
        all.push((step.places.whole.start(), Item::Tree(steps.collect())));
    }
    all.sort_by_key(|it| it.0);
    all.into_iter().map(|it| it.1).collect()
}

/// The comments that have their lines to themselves. The one that names the language is left out.
fn remarks(source: &Source, section: TextRange) -> Vec<(TextSize, Item)> {
    let lines = &source.lines;
    let text = source.lines.text();
    let language = Dialect::leading_comment(text).map(|it| it.0);
    let is_shown = |comment: &&TextRange| {
        let line = lines.line_range(lines.line_of(comment.start()));
        section.contains_range(**comment)
            && source.code[line].trim().is_empty()
            && language.is_none_or(|it| !comment.contains_range(it))
    };
    let remark = |&comment: &TextRange| {
        let inside = text[comment]
            .strip_prefix("//")
            .unwrap_or_else(|| text[comment].trim_start_matches("/*").trim_end_matches("*/"));
        (comment.start(), Item::Prose(Vec::from_iter(inside.split_whitespace()).join(" ")))
    };
    source.comments.iter().filter(is_shown).map(remark).collect()
}

/// The code in `range`, with `«` and `»` around each part that is an answer.
fn phrase(source: &Source, range: TextRange) -> String {
    let mut text = String::new();
    let mut done = range.start();
    for blank in source.blanks_in(range) {
        let Some(answer) =
            blank.answer.intersect(range).filter(|it| !source.code[*it].trim().is_empty())
        else {
            continue;
        };
        text += &source.code[TextRange::new(done, blank.range.start().max(done))];
        text += &format!("«{}»", source.code[answer].trim());
        done = blank.range.end().min(range.end());
    }
    text += &source.code[TextRange::new(done, range.end())];
    SIGNS
        .iter()
        .fold(Vec::from_iter(text.split_whitespace()).join(" "), |text, (typed, printed)| {
            text.replace(typed, printed)
        })
}
