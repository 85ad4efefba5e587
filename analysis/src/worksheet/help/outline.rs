//! How the parts of a worksheet nest: its outline, its folds, and the selections around a place.

use crate::base::text::{HINT, shorten};
use crate::ide::Category;
use crate::ide::folding::Fold;
use crate::ide::selection::STEPS;
use crate::ide::symbols::Symbol;
use crate::worksheet::{Question, Section, Worksheet};
use tfae_syntax::worksheet::Lexeme;
use tfae_syntax::{TextRange, TextSize};

/// The trees, each under its question.
pub(crate) fn symbols(worksheet: &Worksheet) -> Vec<Symbol> {
    let root = |range: TextRange| Symbol {
        name: shorten(&worksheet.text()[range], HINT),
        detail: None,
        category: Category::Variable,
        range,
        name_range: range,
        children: Vec::new(),
    };
    let question = |(question, section): (Question, &Section)| Symbol {
        name: format!("question {}", shorten(&question.label, HINT)),
        detail: Some(question.summary()),
        category: Category::Function,
        range: section.range,
        name_range: question.range,
        children: section.roots().map(root).collect(),
    };
    let questions = worksheet.questions().into_iter().zip(&worksheet.sections[1..]).map(question);
    worksheet.sections[0].roots().map(root).chain(questions).collect()
}

pub(crate) fn folds(worksheet: &Worksheet) -> Vec<Fold> {
    let lines = worksheet.lines();
    let mut ranges = Vec::new();
    for (index, section) in worksheet.sections.iter().enumerate() {
        let written = worksheet.text()[section.range].trim_end();
        ranges.extend(
            (index > 0).then(|| TextRange::at(section.range.start(), TextSize::of(written))),
        );
        ranges.extend((0..section.steps.len()).map(|step| section.extent(step)));
    }
    let fold = |range: TextRange| Fold {
        first: lines.line_of(range.start()),
        last: lines.line_of(range.end()),
        is_comment: false,
    };
    ranges.into_iter().map(fold).filter(|it| it.first < it.last).collect()
}

/// From the sign at `offset` outwards: brackets, a part of a judgement, its line, each tree below it, and the question.
pub(crate) fn selection_ranges(worksheet: &Worksheet, offset: TextSize) -> Vec<TextRange> {
    let section = worksheet.section_at(offset);
    let signs = worksheet.source.signs_in(worksheet.source.line_around(offset));
    let mut ranges =
        Vec::from_iter(signs.iter().map(|it| it.range).rfind(|it| it.contains_inclusive(offset)));
    ranges.extend(bracketed(signs));
    let step = section.step_at(offset);
    let answer = section.answer_at(offset);
    if let Some(places) = step.map(|it| section.steps[it].places).or(answer.map(|it| it.places)) {
        ranges.extend([places.context, places.subject, places.result, places.whole, places.line()]);
    }
    ranges.extend(answer.map(|it| it.range));
    ranges.extend(section.definitions.iter().flat_map(|it| [it.body, it.range]));
    ranges.extend(section.rules.iter().map(|it| it.range));
    ranges.extend(
        std::iter::successors(step, |&it| section.steps[it].parent).map(|it| section.extent(it)),
    );
    ranges.push(section.range);
    ranges.retain(|it| it.contains_inclusive(offset));
    ranges.sort_by_key(|it| it.len());
    ranges.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    ranges.truncate(STEPS);
    ranges.push(TextRange::up_to(TextSize::of(worksheet.text())));
    ranges.dedup();
    ranges
}

/// Each pair of brackets, with all that is in it.
fn bracketed(signs: &[Lexeme]) -> Vec<TextRange> {
    let mut open = Vec::new();
    let mut pairs = Vec::new();
    for sign in signs {
        if sign.kind.is_opener() {
            open.push(sign.range);
        } else if sign.kind.is_closer() {
            pairs.extend(open.pop().map(|it| it.cover(sign.range)));
        }
    }
    pairs
}
