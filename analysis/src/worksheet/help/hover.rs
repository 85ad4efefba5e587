//! What a worksheet shows under the pointer: a name's definition, a step's rule, or why a counterexample is one.

use super::names::name_at;
use crate::base::text::{HOVER, shorten};
use crate::ide::hover::{Hover, HoverPart};
use crate::rules::{Schema, drawings};
use crate::terms::{Rule, Thing};
use crate::worksheet::{Section, Worksheet, WrittenStep, rule_name};
use tfae_syntax::{Dialect, TextSize};

pub(crate) fn hover(worksheet: &Worksheet, offset: TextSize) -> Option<Hover> {
    let section = worksheet.section_at(offset);
    if let Some((range, Some(definition))) = name_at(section, offset) {
        let line = worksheet.source.code(worksheet.source.line_around(definition.start()));
        return Some(Hover { range, parts: vec![HoverPart::Diagram(shorten(&line, HOVER))] });
    }
    if let Some(answer) = section.counterexample_at(offset) {
        return section.explanation_of(answer);
    }
    let step = &section.steps[section.step_at(offset)?];
    let found = step.verdict.rule.filter(|_| !section.marking.is_quiet);
    let rule = found.or(step.named).filter(|_| step.places.line().contains_inclusive(offset))?;
    let is_branch =
        |it: &Schema| rule == Rule::If && matches!(it.rule, Rule::IfTrue | Rule::IfFalse);
    let relation = step.judgement.parts().map(|it| it.0);
    let schemas = section
        .book
        .schemas
        .iter()
        .filter(|it| it.relation() == relation && (it.rule == rule || is_branch(it)));
    let drawn = Vec::from_iter(schemas.map(|it| section.simplest_drawing(step, it)));
    (!drawn.is_empty()).then(|| Hover {
        range: step.places.line(),
        parts: vec![HoverPart::Diagram(drawn.join("\n\n"))],
    })
}

impl Section {
    /// Paper has any number of parameters. A step with one is shown the rule that its language's slides have.
    fn simplest_drawing<'s>(&self, step: &WrittenStep, schema: &'s Schema) -> &'s str {
        let parts = step.judgement.term().and_then(|it| Thing::from(it).take_apart());
        let lists = parts.map_or(Vec::new(), |it| it.1);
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
