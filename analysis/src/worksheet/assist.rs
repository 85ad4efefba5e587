//! Hover, navigation, completion, folding and colours in a worksheet.

use super::{Step, Worksheet, rule_name};
use crate::ide::completion::{Completion, Completions};
use crate::ide::folding::Fold;
use crate::ide::hover::{Hover, HoverPart};
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::symbols::Symbol;
use crate::ide::{Category, symbol_input};
use crate::judgement::{Relation, Rule, Thing};
use crate::notation::is_in_name;
use crate::rules::{Schema, drawings};
use crate::text::{HINT, HOVER, shorten};

use tfae_syntax::{Dialect, Kind, Lexer, TextRange, TextSize, size};

pub(crate) fn hover(sheet: &Worksheet, offset: TextSize) -> Option<Hover> {
    if let (Some(range), Some(definition)) = (name_at(sheet, offset), definition(sheet, offset)) {
        let lines = &sheet.setting.lines;
        let line = sheet.code[lines.line_range(lines.line_of(definition.start()))].trim();
        return Some(Hover { range, parts: vec![HoverPart::Diagram(shorten(line, HOVER))] });
    }
    let step = &sheet.steps[sheet.step_at(offset)?];
    let rule = step
        .verdict
        .rule
        .filter(|_| !sheet.marking.is_quiet)
        .or(step.named)
        .filter(|_| step.places.line().contains_inclusive(offset))?;
    let is_branch =
        |it: &&Schema| rule == Rule::If && matches!(it.rule, Rule::IfTrue | Rule::IfFalse);
    let relation = step.judgement.parts().map(|it| it.0);
    let schemas = sheet
        .book
        .schemas
        .iter()
        .map(|it| &**it)
        .filter(|it| it.relation() == relation && (it.rule == rule || is_branch(it)));
    let drawn = Vec::from_iter(schemas.map(|it| sheet.simplest_drawing(step, it)));
    (!drawn.is_empty()).then(|| Hover {
        range: step.places.line(),
        parts: vec![HoverPart::Diagram(drawn.join("\n\n"))],
    })
}

impl Worksheet {
    pub(super) fn schema_of(&self, step: &Step, rule: Rule) -> Option<&Schema> {
        self.book.named(step.judgement.parts().map(|it| it.0), rule).next()
    }

    /// Paper has any number of parameters. A step with one is shown the rule that its language's slides have.
    fn simplest_drawing<'s>(&self, step: &Step, schema: &'s Schema) -> &'s str {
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

fn name_at(sheet: &Worksheet, offset: TextSize) -> Option<TextRange> {
    sheet.names.iter().map(|name| name.0).find(|range| range.contains_inclusive(offset))
}

pub(crate) fn references(sheet: &Worksheet, offset: TextSize) -> Vec<Reference> {
    let name = name_at(sheet, offset).map(|range| &sheet.code[range]);
    let namesakes = sheet.names.iter().filter(|it| Some(&sheet.code[it.0]) == name);
    namesakes.map(|&(range, is_definition)| Reference { range, is_definition }).collect()
}

pub(crate) fn definition(sheet: &Worksheet, offset: TextSize) -> Option<TextRange> {
    references(sheet, offset).iter().find(|it| it.is_definition).map(|it| it.range)
}

pub(crate) fn completions(sheet: &Worksheet, offset: TextSize) -> Completions {
    let before = &sheet.code[..usize::from(offset).min(sheet.code.len())];
    if let Some(symbols) = symbol_input::completions(sheet.text(), offset) {
        return symbols;
    }
    let word = |is_in_word: fn(char) -> bool| {
        TextRange::new(size(before.trim_end_matches(is_in_word).len()), size(before.len()))
    };
    let (rule, name) = (word(|it| is_in_name(it) || it == '-'), word(is_in_name));
    if before[..rule.start().into()].ends_with(" by ") {
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let is_typing = (line.contains('⊢') || line.contains("|-"))
            && !line.contains('⇒')
            && !line.contains("==>");
        let of_kind = sheet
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
    let is_comment = sheet
        .text()
        .get(..before.len())
        .is_none_or(|text| text.trim_end().len() > before.trim_end().len());
    let contexts = sheet.setting.given.iter().take(if is_comment { 0 } else { 500 });
    Completions {
        range: name,
        items: contexts.map(|it| Completion::word(&*it.0, Category::Enum)).collect(),
        is_incomplete: false,
    }
}

pub(crate) fn symbols(sheet: &Worksheet) -> Vec<Symbol> {
    let root = |range: TextRange| Symbol {
        name: shorten(&sheet.text()[range], HINT),
        detail: None,
        category: Category::Variable,
        range,
        name_range: range,
        children: Vec::new(),
    };
    sheet.roots().map(root).collect()
}

pub(crate) fn folds(sheet: &Worksheet) -> Vec<Fold> {
    let line = |index: usize| sheet.setting.lines.line_of(sheet.steps[index].places.whole.start());
    let with_premises =
        sheet.steps.iter().enumerate().filter(|(_, step)| !step.premises.is_empty());
    with_premises
        .map(|(index, step)| Fold {
            first: line(index),
            last: line(step.end - 1),
            is_comment: false,
        })
        .collect()
}

pub(crate) fn semantic_tokens(sheet: &Worksheet, within: TextRange) -> Vec<SemanticToken> {
    let token = |range, category, is_definition| SemanticToken {
        range,
        category,
        is_definition,
        is_predefined: false,
    };
    let rules = sheet
        .steps
        .iter()
        .filter_map(|step| step.places.rule)
        .map(|range| token(range, Category::Function, false));
    let mut marked: Vec<SemanticToken> =
        sheet.names.iter().map(|it| token(it.0, Category::Enum, it.1)).chain(rules).collect();
    marked.sort_by_key(|it| it.range.start());
    let (mut tokens, text) = (marked.clone(), &sheet.text()[..sheet.code.len()]);
    for lexeme in Lexer::new(text, sheet.setting.dialect) {
        let next = marked.get(marked.partition_point(|it| it.range.end() <= lexeme.range.start()));
        let category = match (lexeme.kind, &text[lexeme.range]) {
            _ if next.is_some_and(|it| it.range.start() < lexeme.range.end()) => continue,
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
        tokens.push(token(lexeme.range, category, false));
    }
    tokens.retain(|it| it.range.intersect(within).is_some());
    tokens.sort_by_key(|it| it.range.start());
    tokens
}
