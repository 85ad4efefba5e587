//! Hover, navigation, completion, folding and colours in a worksheet.

use super::source::lines_in;
use super::{Section, Worksheet, WrittenStep, rule_name};
use crate::base::text::{HINT, HOVER, shorten};
use crate::ide::completion::{Completion, Completions};
use crate::ide::folding::Fold;
use crate::ide::hover::{Hover, HoverPart};
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::symbols::Symbol;
use crate::ide::{Category, symbol_input};
use crate::rules::notation::is_in_name;
use crate::rules::{Schema, drawings};
use crate::terms::{Relation, Rule, Thing};

use tfae_syntax::{Dialect, Kind, Lexer, TextRange, TextSize, size};

pub(crate) fn hover(worksheet: &Worksheet, offset: TextSize) -> Option<Hover> {
    let section = worksheet.section_at(offset);
    if let (Some(range), Some(definition)) =
        (name_at(section, offset), definition(worksheet, offset))
    {
        let lines = &section.setting.lines;
        let line = section.code[lines.line_range(lines.line_of(definition.start()))].trim();
        return Some(Hover { range, parts: vec![HoverPart::Diagram(shorten(line, HOVER))] });
    }
    let step = &section.steps[section.step_at(offset)?];
    let rule = step
        .verdict
        .rule
        .filter(|_| !section.marking.is_quiet)
        .or(step.named)
        .filter(|_| step.places.line().contains_inclusive(offset))?;
    let is_branch =
        |it: &&Schema| rule == Rule::If && matches!(it.rule, Rule::IfTrue | Rule::IfFalse);
    let relation = step.judgement.parts().map(|it| it.0);
    let schemas = section
        .book
        .schemas
        .iter()
        .map(|it| &**it)
        .filter(|it| it.relation() == relation && (it.rule == rule || is_branch(it)));
    let drawn = Vec::from_iter(schemas.map(|it| section.simplest_drawing(step, it)));
    (!drawn.is_empty()).then(|| Hover {
        range: step.places.line(),
        parts: vec![HoverPart::Diagram(drawn.join("\n\n"))],
    })
}

impl Section {
    pub(super) fn schema_of(&self, step: &WrittenStep, rule: Rule) -> Option<&Schema> {
        self.book.named(step.judgement.parts().map(|it| it.0), rule).next()
    }

    /// Paper has any number of parameters. A step with one is shown the rule that its language's slides have.
    fn simplest_drawing<'s>(&self, step: &WrittenStep, schema: &'s Schema) -> &'s str {
        let lists = step
            .judgement
            .term()
            .and_then(|it| Thing::from(it).take_apart())
            .map_or(Vec::new(), |it| it.1);
        let has_one = lists.iter().all(|it| !matches!(it, Thing::List(all) if all.len() != 1));
        let mut summands = self.setting.dialect.summands();
        let first = summands.next().map(Dialect::from);
        let without_paper =
            first.and_then(|first| summands.try_fold(first, |sum, it| sum.plus(it).ok()));
        let name = rule_name(schema.rule, &step.judgement, self.setting.dialect);
        let has_arity =
            schema.text.contains('…') && matches!(schema.rule, Rule::Fun | Rule::App | Rule::Rec);
        let own = without_paper
            .filter(|_| has_one && has_arity && !self.book.is_changed(schema))
            .and_then(|it| drawings(it).into_iter().find(|it| it.0 == name));
        own.map_or(&schema.text, |it| it.1)
    }
}

fn name_at(section: &Section, offset: TextSize) -> Option<TextRange> {
    section.names.iter().map(|name| name.0).find(|range| range.contains_inclusive(offset))
}

pub(crate) fn references(worksheet: &Worksheet, offset: TextSize) -> Vec<Reference> {
    let own = worksheet.section_at(offset);
    let code = &worksheet.source.code;
    let Some(name) = name_at(own, offset).map(|range| &code[range]) else { return Vec::new() };
    let is_shared = worksheet.sections[0].defined.iter().any(|it| &code[it.0] == name);
    let scope = worksheet.sections.iter().filter(|it| is_shared || it.range == own.range);
    let namesakes = scope.flat_map(|it| &it.names).filter(|it| &code[it.0] == name);
    namesakes.map(|&(range, is_definition)| Reference { range, is_definition }).collect()
}

pub(crate) fn definition(worksheet: &Worksheet, offset: TextSize) -> Option<TextRange> {
    references(worksheet, offset).iter().find(|it| it.is_definition).map(|it| it.range)
}

pub(crate) fn completions(worksheet: &Worksheet, offset: TextSize) -> Completions {
    let section = worksheet.section_at(offset);
    let before = &section.code[..usize::from(offset).min(section.code.len())];
    if let Some(symbols) = symbol_input::completions(section.text(), offset) {
        return symbols;
    }
    let word = |is_in_word: fn(char) -> bool| {
        TextRange::new(size(before.trim_end_matches(is_in_word).len()), size(before.len()))
    };
    let rule = word(|it| is_in_name(it) || it == '-');
    let name = word(is_in_name);
    if before[..rule.start().into()].ends_with(" by ") {
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_typing = (line.contains('⊢') || line.contains("|-"))
            && !line.contains('⇒')
            && !line.contains("==>");
        let of_kind = section
            .book
            .schemas
            .iter()
            .filter(|it| is_typing == (it.relation() == Some(Relation::Typing)));
        let mut drawn = Vec::from_iter(of_kind.map(|it| it.name()));
        drawn.dedup();
        return Completions {
            range: rule,
            items: drawn
                .into_iter()
                .map(|name| Completion::word(name, Category::Keyword))
                .collect(),
            is_incomplete: false,
        };
    }
    let is_comment = section
        .text()
        .get(..before.len())
        .is_none_or(|text| text.trim_end().len() > before.trim_end().len());
    let contexts = section.setting.given.iter().take(if is_comment { 0 } else { 500 });
    Completions {
        range: name,
        items: contexts.map(|it| Completion::word(&*it.0, Category::Enum)).collect(),
        is_incomplete: false,
    }
}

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
    let questions = worksheet.questions().into_iter().zip(&worksheet.sections[1..]).map(
        |(question, section)| Symbol {
            name: format!("question {}", shorten(&question.label, HINT)),
            detail: Some(question.summary()),
            category: Category::Function,
            range: section.range,
            name_range: question.range,
            children: section.roots().map(root).collect(),
        },
    );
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

pub(crate) fn semantic_tokens(worksheet: &Worksheet, within: TextRange) -> Vec<SemanticToken> {
    let shown = worksheet.sections.iter().filter(|it| it.range.intersect(within).is_some());
    shown
        .flat_map(|it| tokens_of(worksheet, it))
        .filter(|it| it.range.intersect(within).is_some())
        .collect()
}

/// A blank has one colour for all that it holds, which is that of strings.
fn tokens_of(worksheet: &Worksheet, section: &Section) -> Vec<SemanticToken> {
    let source = &worksheet.source;
    let token = |range, category, is_definition| SemanticToken {
        range,
        category,
        is_definition,
        is_predefined: false,
    };
    let rules = section
        .steps
        .iter()
        .filter_map(|step| step.places.rule)
        .map(|range| token(range, Category::Function, false));
    let names = section.names.iter().map(|it| token(it.0, Category::Enum, it.1));
    let mut marked =
        Vec::from_iter(names.chain(rules).filter(|it| source.blanks_in(it.range).is_empty()));
    let blanks =
        source.blanks_in(section.range).iter().flat_map(|it| lines_in(&source.lines, it.range));
    marked.extend(blanks.filter(|it| !it.is_empty()).map(|it| token(it, Category::String, false)));
    let heading =
        source.headings.iter().find(|it| section.range.contains_range(it.range)).map(|it| it.range);
    marked.extend(heading.map(|it| token(it, Category::Function, true)));
    marked.sort_by_key(|it| it.range.start());
    let start = heading.map_or(section.range.start(), TextRange::end);
    let mut tokens = marked.clone();
    let text = &section.text()[TextRange::new(start, section.range.end())];
    for lexeme in Lexer::new(text, section.setting.dialect) {
        let range = lexeme.range + start;
        let next = marked.get(marked.partition_point(|it| it.range.end() <= range.start()));
        let category = match (lexeme.kind, &text[lexeme.range]) {
            _ if next.is_some_and(|it| it.range.start() < range.end()) => continue,
            (kind, _) if kind.is_comment() => Category::Comment,
            (kind, word) if kind.is_type_keyword() || matches!(word, "num" | "bool") => {
                Category::Type
            }
            (kind, word) if kind.is_keyword() || matches!(word, "by" | "λ" | "∀") => {
                Category::Keyword
            }
            (Kind::Integer, _) => Category::Number,
            (Kind::Arrow | Kind::FatArrow, _) | (_, "⊢" | "↦" | "∈" | "∉") => {
                Category::Operator
            }
            _ => continue,
        };
        tokens.push(token(range, category, false));
    }

    tokens.sort_by_key(|it| it.range.start());
    tokens
}
