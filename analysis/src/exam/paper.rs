//! What a sheet has to show in print, in the order of its text.

use crate::base::text::OPEN;
use crate::rules::notation::NameSort;
use crate::terms::Judgement;
use crate::trees::render::{Item, Paper, PaperQuestion, PaperStep};
use crate::worksheet::{Heading, Section, Source, Worksheet, lines_in};
use tfae_syntax::worksheet::Kind;
use tfae_syntax::{Dialect, TextRange, TextSize};

/// Signs as they may be typed, and as they are printed.
const SIGNS: [(&str, &str); 5] =
    [(" |- ", " ⊢ "), (" ==> ", " ⇒ "), (" |-> ", " ↦ "), (" -> ", " → "), ("[] ⊢", "∅ ⊢")];

/// `worksheet` is the `key` itself, or its handout.
pub(super) fn paper(worksheet: &Worksheet, key: &Worksheet, is_key: bool) -> Paper {
    let source = &worksheet.source;
    let mut opening = items(source, &worksheet.sections[0]);
    let title = match opening.first() {
        Some(Item::Prose(title)) => Some(title.clone()),
        _ => None,
    };
    opening.drain(..usize::from(title.is_some()));
    let answers = |section: &Section| {
        let own = key.source.blanks.iter().filter(|it| section.range.contains_range(it.range));
        Vec::from_iter(own.map(|it| &key.source.text()[it.range]))
    };
    let question =
        |((heading, section), answers): ((&Heading, &Section), Vec<&str>)| PaperQuestion {
            widest: answers
                .iter()
                .filter(|it| !it.contains('\n'))
                .map(|it| it.chars().count())
                .max()
                .unwrap_or(0),
            tallest: answers.iter().map(|it| it.lines().count()).max().unwrap_or(0),
            label: heading.label.clone(),
            points: f64::from(heading.points) / 100.0,
            dialect: section.setting.dialect,
            text: heading.text.clone(),
            items: items(source, section),
        };
    let sections = source.headings.iter().zip(&worksheet.sections[1..]);
    let questions = sections.zip(key.sections[1..].iter().map(answers)).map(question).collect();
    Paper { title, is_key, dialect: worksheet.dialect(), opening, questions }
}

fn items(source: &Source, section: &Section) -> Vec<Item> {
    let mut all: Vec<(TextSize, Item)> = remarks(source, section.range);
    for block in &section.rules {
        let text = |range: TextRange| phrase_with(source, range, "…");
        let rule = Item::Rule {
            name: text(block.name),
            premises: block.premises.iter().map(|&it| text(it)).collect(),
            conclusion: block.conclusion.map(text).unwrap_or_default(),
        };
        all.push((block.range.start(), rule));
    }
    for &prose in &section.prose {
        all.push((prose.start(), Item::Essay(phrase_with(source, prose, "…"))));
    }
    for definition in section.definitions.iter().filter(|it| it.sort != NameSort::Tree) {
        let whole = definition.name.cover(definition.body);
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
        let text = phrase(source, answer.places.whole);
        all.push((
            answer.range.start(),
            if answer.is_counterexample { Item::Counterexample(text) } else { Item::Answer(text) },
        ));
    }
    for (root, step) in section.steps.iter().enumerate().filter(|it| it.1.parent.is_none()) {
        let steps = section.steps[root..step.end].iter().map(|it| PaperStep {
            text: phrase(source, it.places.whole),
            rule: it.places.rule.map(|it| phrase(source, it)).unwrap_or_default(),
            is_condition: matches!(*it.judgement, Judgement::Condition(_)),
            premises: it.premises.iter().map(|it| it - root).collect(),
        });
        let line = source.line_around(step.places.whole.start());
        let name = section
            .definitions
            .iter()
            .find(|it| it.sort == NameSort::Tree && line.contains_range(it.body));
        all.extend(name.map(|it| {
            (it.name.start(), Item::Definition(vec![format!("{} =", &source.text()[it.name])]))
        }));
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
        source.signs_in(line).is_empty() && language.is_none_or(|it| !comment.contains_range(it))
    };
    let remark = |&comment: &TextRange| {
        let inside = text[comment]
            .strip_prefix("//")
            .map(|it| it.trim_start_matches('!'))
            .unwrap_or_else(|| text[comment].trim_start_matches("/*").trim_end_matches("*/"));
        (comment.start(), Item::Prose(Vec::from_iter(inside.split_whitespace()).join(" ")))
    };
    source.comments_in(section).iter().filter(is_shown).map(remark).collect()
}

fn phrase(source: &Source, range: TextRange) -> String {
    phrase_with(source, range, OPEN)
}

/// The signs in `range`, with `«` and `»` around each part that is an answer, and `dots` for those.
fn phrase_with(source: &Source, range: TextRange, dots: &str) -> String {
    let signs = source.signs_in(range);
    let blank_of = |at: Option<usize>| Some(source.blank_around(signs.get(at?)?.range)?.range);
    let mut text = String::new();
    for (at, sign) in signs.iter().enumerate() {
        let gap = at.checked_sub(1).map_or("", |it| {
            &source.text()[TextRange::new(signs[it].range.end(), sign.range.start())]
        });
        let blank = blank_of(Some(at));
        text.extend(gap.contains(char::is_whitespace).then_some(" "));
        text.extend(blank.filter(|_| blank != blank_of(at.checked_sub(1))).map(|_| "«"));
        text += if sign.kind == Kind::Dots { dots } else { &source.text()[sign.range] };
        text.extend(blank.filter(|_| blank != blank_of(Some(at + 1))).map(|_| "»"));
    }
    SIGNS.iter().fold(text, |text, (typed, printed)| text.replace(typed, printed))
}

/// The signs in `range`, with `???` for each blank.
pub(super) fn as_handed_out(source: &Source, range: TextRange) -> String {
    let marked = phrase(source, range);
    let pieces = marked.split(['«', '»']).enumerate();
    pieces.map(|(index, piece)| if index % 2 == 1 { OPEN } else { piece }).collect()
}
