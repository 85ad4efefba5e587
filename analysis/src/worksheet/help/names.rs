//! The names of a worksheet in the editor: going to them, completing them and renaming them.

use crate::base::report::Edit;
use crate::base::text::quoted;
use crate::ide::completion::{Completion, Completions};
use crate::ide::references::Reference;
use crate::ide::{Category, symbol_input};
use crate::rules::notation::NameSort;
use crate::terms::Relation;
use crate::worksheet::{Purpose, Section, Worksheet};
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, is_in_name, is_name_of_expression};
use tfae_syntax::{Lines, TextRange, TextSize, size};

/// The most names that are offered at once.
const OFFERED: usize = 500;

/// Each name in `section`, with the name in its definition if it has one.
pub(super) fn occurrences(
    section: &Section,
) -> impl Iterator<Item = (TextRange, Option<TextRange>)> {
    let defined = section.definitions.iter().map(|it| (it.name, Some(it.name)));
    defined.chain(
        section.uses.iter().map(|it| (it.range, it.meaning.as_ref().and_then(|it| it.place))),
    )
}

pub(super) fn name_at(
    section: &Section,
    offset: TextSize,
) -> Option<(TextRange, Option<TextRange>)> {
    occurrences(section).find(|it| it.0.contains_inclusive(offset))
}

pub(crate) fn definition(worksheet: &Worksheet, offset: TextSize) -> Option<TextRange> {
    name_at(worksheet.section_at(offset), offset)?.1
}

pub(crate) fn references(worksheet: &Worksheet, offset: TextSize) -> Vec<Reference> {
    let Some(definition) = definition(worksheet, offset) else { return Vec::new() };
    let own = worksheet.sections.iter().flat_map(occurrences).filter(|it| it.1 == Some(definition));
    let mut all = Vec::from_iter(
        own.map(|(range, _)| Reference { range, is_definition: range == definition }),
    );
    all.sort_by_key(|it| it.range.start());
    all
}

pub(crate) fn prepare_rename(worksheet: &Worksheet, offset: TextSize) -> Result<TextRange, String> {
    match name_at(worksheet.section_at(offset), offset) {
        Some((range, Some(_))) => Ok(range),
        Some((range, None)) => {
            Err(format!("{} has no definition", quoted(&worksheet.text()[range])))
        }
        None => Err(
            "in a worksheet, only the name of a context, an expression or a tree can be renamed"
                .into(),
        ),
    }
}

/// It is tried on a copy first, and refused if any name would then mean something else.
pub(crate) fn rename(
    worksheet: &Worksheet,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<Edit>, String> {
    let old_name = &worksheet.text()[prepare_rename(worksheet, offset)?];
    if !new_name.starts_with(char::is_alphabetic) || !new_name.chars().all(is_in_name) {
        return Err(format!(
            "{} is no name; a name is one word, such as `Γ₂` or `G2`",
            quoted(new_name)
        ));
    }
    let is_expression = |name: &str| {
        worksheet
            .section_at(offset)
            .glossary
            .meaning(name)
            .is_some_and(|it| it.sort == NameSort::Expression)
    };
    if is_expression(old_name) && !is_name_of_expression(new_name) {
        return Err(
            "the name of an expression is `e` with digits or primes, such as `e₂` or `e′`".into()
        );
    }
    let edits = Vec::from_iter(
        references(worksheet, offset).iter().map(|it| Edit::new(it.range, new_name)),
    );
    let read = |text: String| {
        Worksheet::unmarked(
            Arc::new(Lines::new(text)),
            Some(worksheet.dialect()),
            Purpose::Worksheet,
        )
    };
    let before = read(worksheet.text().into());
    let is_unread_use = |line: TextRange| before.source.spellings(line).any(|it| it == old_name);
    let mut unread = before.sections.iter().flat_map(|it| &it.steps).filter(|it| !it.is_readable);
    if unread.any(|it| is_unread_use(it.places.whole)) {
        return Err(format!(
            "{} also stands in a line that cannot be read, where it may be a use",
            quoted(old_name)
        ));
    }
    let after = read(Edit::apply(&edits, worksheet.text()));
    if links(&before) != links(&after) || after.diagnostics.len() > before.diagnostics.len() {
        return Err(format!("{} already means something here", quoted(new_name)));
    }
    Ok(edits)
}

/// For each name in turn, the number of its definition.
fn links(worksheet: &Worksheet) -> Vec<Option<usize>> {
    let defined = Vec::from_iter(
        worksheet.sections.iter().flat_map(|it| &it.definitions).map(|it| it.name.start()),
    );
    let all = worksheet.sections.iter().flat_map(occurrences);
    all.map(|(_, definition)| defined.binary_search(&definition?.start()).ok()).collect()
}

pub(crate) fn completions(worksheet: &Worksheet, offset: TextSize) -> Completions {
    if let Some(symbols) = symbol_input::completions(worksheet.text(), offset) {
        return symbols;
    }
    let source = &worksheet.source;
    let section = worksheet.section_at(offset);
    let line = TextRange::new(source.line_around(offset).start(), offset);
    let before = &source.text()[..offset.into()];
    let word = |is_in_word: fn(char) -> bool| {
        TextRange::new(size(before.trim_end_matches(is_in_word).len()), offset)
    };
    let rule = word(|it| is_in_name(it) || it == '-');
    if before[..rule.start().into()].ends_with(" by ") {
        let has = |kind| source.signs_in(line).iter().any(|it| it.kind == kind);
        let is_typing = has(Kind::Turnstile) && !has(Kind::Yields);
        let of_kind = section
            .book
            .schemas
            .iter()
            .filter(|it| is_typing == (it.relation() == Some(Relation::Typing)));
        let mut names = Vec::from_iter(of_kind.map(|it| it.name()));
        names.dedup();
        let items =
            names.into_iter().map(|name| Completion::word(name, Category::Keyword)).collect();
        return Completions { range: rule, items, is_incomplete: false };
    }
    let is_comment = source.comments_in(line).last().is_some_and(|it| it.end() >= offset);
    let contexts = section.setting.given.iter().take(if is_comment { 0 } else { OFFERED });
    let items = contexts.map(|it| Completion::word(&*it.0, Category::Enum)).collect();
    Completions { range: word(is_in_name), items, is_incomplete: false }
}
