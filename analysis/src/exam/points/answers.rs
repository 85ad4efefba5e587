//! The points for a short answer: all of them, or the share of its blanks that are right.

use super::typable::has_type;
use super::{Credit, Loss};
use crate::base::text::listed;
use crate::base::{Budget, with_stack};
use crate::exam::compare::Comparison;
use crate::exam::fillings::{Filler, Fillings, list_wildcard, wildcard};
use crate::exam::template::Template;
use crate::rules::{Annotations, Engine};
use crate::terms::{Context, Definitions, Entry, Name, Thing};
use crate::worksheet::kernel::{Assertion, Doubt, Kernel, Run, Statement};
use crate::worksheet::{Answer, Section, Worksheet};

/// Judges the answers of one question, within one budget.
pub(super) struct AnswerJudge<'a> {
    key: &'a Section,
    template: &'a Section,
    blanks: &'a Template,
    budget: Budget<'a>,
    /// What the student has for the question's blanks, in any part or definition.
    everywhere: Filled,
}

/// What a line has in its blanks.
#[derive(Clone, Default)]
struct Filled {
    wildcards: Fillings,
    /// Those of the named contexts that have whole entries in a blank.
    contexts: Definitions,
    /// The line's own context, if that has.
    context: Option<Context>,
}

/// A blank of a line.
enum BlankSlot {
    Context,
    Wildcard(Name),
    Result,
}

fn context_of(statement: &Statement) -> Option<&Context> {
    match statement {
        Statement::Typing(context, ..) | Statement::Run(context, ..) => Some(context),
        Statement::Order(..)
        | Statement::Bound { .. }
        | Statement::Unification(_)
        | Statement::Counterexample(_) => None,
    }
}

fn has_open_entry(context: &Context) -> bool {
    context.links().flat_map(Context::own_entries).any(|it| matches!(it, Entry::Elided))
}

/// A student's names for contexts mean nothing in the key.
fn has_named_context(thing: &Thing) -> bool {
    thing.contains(&mut |part| {
        let Thing::Context(context) = part else { return false };
        let mut entries = context.links().flat_map(Context::own_entries);
        entries.any(|it| {
            matches!(it, Entry::Named(_)) || with_stack(|| has_named_context(&Thing::Entry(it)))
        })
    })
}

impl<'a> AnswerJudge<'a> {
    pub(super) fn new(
        key: &'a Worksheet,
        blanks: &'a Template,
        question: usize,
        budget: Budget<'a>,
    ) -> Self {
        let template = &blanks.worksheet.sections[question];
        AnswerJudge {
            key: &key.sections[question],
            template,
            blanks,
            budget,
            everywhere: Filled::default(),
        }
    }

    /// Runs `work` on a comparison of `sheet` with `written`, and charges it.
    fn comparing<T>(
        &mut self,
        sheet: &Section,
        written: &Section,
        work: impl FnOnce(&mut Comparison) -> T,
    ) -> T {
        let mut comparison = Comparison::new(written.engine(self.budget), &sheet.glossary.contexts);
        let found = work(&mut comparison);
        self.budget.steps = comparison.engine.budget().steps;
        found
    }

    /// `context` of `section` with its names replaced. It is open if a closure in it has one.
    fn standing_alone(&mut self, section: &Section, context: &Context) -> Context {
        let mut engine = section.engine(self.budget);
        let entries = engine.entries(context);
        self.budget.steps = engine.budget().steps;
        let alone = Context::default().with_all(entries.map.into_values());
        if entries.is_open || has_named_context(&(&alone).into()) { Context::open() } else { alone }
    }

    /// `written` in the order of the answer at `index`, and what it has in the blanks. `None` if it changes what is given.
    fn read(
        &mut self,
        index: usize,
        section: &Section,
        written: &Answer,
    ) -> Option<(Statement, Filled)> {
        let template = self.template;
        let asked = template.answers[index].assertion.as_ref()?;
        let (statement, wildcards) = self.comparing(template, section, |comparison| {
            let statement = comparison.question(asked, written.assertion.as_ref()?)?;
            let has_result = template.answers[index].asks_for_result
                || comparison.result(&asked.statement, &statement);
            has_result.then(|| (statement, std::mem::take(&mut comparison.fillings)))
        })?;
        let is_open = |it: &&Context| {
            it.links_through(&template.glossary.contexts)
                .any(|link| link.own_entries().iter().any(|it| matches!(it, Entry::Elided)))
        };
        let context =
            context_of(&asked.statement).filter(is_open).and(context_of(&statement)).cloned();
        Some((statement, Filled { wildcards, context, ..Filled::default() }))
    }

    pub(super) fn note_fillings(&mut self, index: usize, section: &Section, written: &Answer) {
        for (name, filling) in
            self.read(index, section, written).into_iter().flat_map(|it| it.1.wildcards)
        {
            self.everywhere.wildcards.entry(name).or_insert(filling);
        }
    }

    /// A hidden answer may use a definition that no other line does.
    pub(super) fn note_definitions(&mut self, section: &Section) {
        let template = self.template;
        if !template.answers.iter().any(|it| it.is_hidden) {
            return;
        }
        let own_name = |name: &Name| section.glossary.meaning(name).map(|it| &it.name);
        let mut found = Fillings::default();
        for (name, asked) in &template.glossary.expressions {
            let Some(written) = own_name(name).and_then(|it| section.glossary.expressions.get(it))
            else {
                continue;
            };
            found.extend(
                self.comparing(template, section, |it| {
                    it.term(asked, written, Annotations::Optional).then(|| it.fillings.clone())
                })
                .unwrap_or_default(),
            );
        }
        for (name, asked) in &template.glossary.contexts {
            let Some(written) = own_name(name).and_then(|it| section.glossary.contexts.get(it))
            else {
                continue;
            };
            let Some(fillings) = self.comparing(template, section, |it| {
                it.context(asked, written).then(|| it.fillings.clone())
            }) else {
                continue;
            };
            found.extend(fillings);
            if has_open_entry(asked) && !self.everywhere.contexts.contains_key(name) {
                let is_the_keys = self.key.glossary.contexts.get(name).filter(|key| {
                    self.comparing(self.key, section, |it| it.context(key, written) && !it.is_vague)
                });
                let context =
                    is_the_keys.cloned().unwrap_or_else(|| self.standing_alone(section, written));
                self.everywhere.contexts.insert(name.clone(), context);
            }
        }
        for (name, filling) in found.into_iter().filter(|it| !it.1.is_unknown()) {
            self.everywhere.wildcards.entry(name).or_insert(filling);
        }
    }

    pub(super) fn hidden_answer(&mut self, index: usize) -> Credit {
        match self.holds(index, &self.everywhere.clone()) {
            Ok(()) => Credit::FULL,
            Err(loss @ (Loss::NotKnown | Loss::Open | Loss::NoType)) => Credit::lost(loss),
            Err(_) => Credit::lost(Loss::FailsHiddenAnswer),
        }
    }

    pub(super) fn answer(&mut self, index: usize, section: &Section, written: &Answer) -> Credit {
        let Some((statement, filled)) = self.read(index, section, written) else {
            let has_hole = section.holes.iter().any(|&it| written.range.contains_range(it));
            return Credit::lost(match written.assertion {
                _ if self.budget.steps == 0 => Loss::NotKnown,
                Some(_) => Loss::Changed,
                None if has_hole => Loss::Open,
                None => Loss::Unreadable,
            });
        };
        let Err(loss) = self.judge(index, section, written, &statement, &filled) else {
            return Credit::FULL;
        };
        let mut credit = Credit::lost(loss);
        let Some((_, of_key)) = self.read(index, self.key, &self.key.answers[index]) else {
            return credit;
        };
        let mut slots = Vec::from_iter(of_key.context.iter().map(|_| BlankSlot::Context));
        let mut wildcards = Vec::from_iter(of_key.wildcards.keys().cloned());
        wildcards.sort_by(|a, b| {
            (a.trim_end_matches('…').len(), a).cmp(&(b.trim_end_matches('…').len(), b))
        });
        slots.extend(wildcards.into_iter().map(BlankSlot::Wildcard));
        slots.extend(self.template.answers[index].asks_for_result.then_some(BlankSlot::Result));
        if slots.len() < 2 || loss == Loss::NotKnown {
            return credit;
        }
        let is_right = Vec::from_iter(
            slots
                .iter()
                .map(|it| self.is_right_alone(index, it, section, (&statement, &filled), &of_key)),
        );
        let wrong = Vec::from_iter((1..=slots.len()).filter(|it| !is_right[it - 1]));
        if self.budget.steps == 0 {
            return Credit::lost(Loss::NotKnown);
        } else if wrong.is_empty() {
            credit.detail = ", and its blanks do not fit together".into();
        } else {
            credit.share = 1.0 - wrong.len() as f64 / slots.len() as f64;
            let noun = if wrong.len() == 1 { "blank" } else { "blanks" };
            credit.detail = format!(
                ", in {noun} {} of {}",
                listed(wrong.iter().map(usize::to_string), wrong.len()),
                slots.len()
            );
        }
        credit
    }

    fn judge(
        &mut self,
        index: usize,
        section: &Section,
        written: &Answer,
        statement: &Statement,
        filled: &Filled,
    ) -> Result<(), Loss> {
        if written.evidence.is_none() {
            let mut kernel = section.kernel(self.budget);
            let is_open = !kernel.is_closed_statement(statement);
            return Err(match (is_open, written.is_wrong) {
                (true, _)
                    if section.has_unreadable_definition()
                        || section.has_unknown_name(written.range) =>
                {
                    Loss::Unreadable
                }
                (true, _) => Loss::Open,
                (false, true) => Loss::Error,
                (false, false) => Loss::NotKnown,
            });
        }
        let of_key = self.key.answers[index].assertion.as_ref().map(|it| &it.statement);
        if matches!(
            (of_key, statement),
            (Some(Statement::Run(_, _, Run::Value(_))), Statement::Run(_, _, Run::Closure))
        ) {
            return Err(Loss::SaysLess);
        }
        if let Statement::Run(env, ..) = statement
            && self.must_have_type(index)
        {
            // The student need not copy the annotations that are given.
            let asked = self.template.answers[index].assertion.as_ref().ok_or(Loss::Changed)?;
            let program =
                Filler::new(&filled.wildcards).subject(&asked.statement).ok_or(Loss::NoType)?;
            let mut kernel = section.kernel(self.budget);
            let is_typed = has_type(&mut kernel, env, &program);
            self.budget.steps = kernel.engine.budget().steps;
            if !is_typed {
                return Err(if self.budget.steps == 0 { Loss::NotKnown } else { Loss::NoType });
            }
        }
        let mut all = self.everywhere.clone();
        all.wildcards.extend(filled.wildcards.clone());
        self.passes_hidden_answers(filled, &all)
    }

    fn must_have_type(&self, index: usize) -> bool {
        let Some(Assertion { statement: Statement::Run(_, term, _), .. }) =
            &self.template.answers[index].assertion
        else {
            return false;
        };
        Thing::from(term).contains(&mut |it| wildcard(it).or_else(|| list_wildcard(it)).is_some())
    }

    /// Tries, with `all` in their blanks, those that share a blank with `own`.
    fn passes_hidden_answers(&mut self, own: &Filled, all: &Filled) -> Result<(), Loss> {
        let key = self.key;
        for (index, hidden) in key
            .answers
            .iter()
            .enumerate()
            .filter(|it| it.1.is_hidden && self.blanks.has_blank(it.1.range))
        {
            let Some((_, used)) = self.read(index, key, hidden) else { continue };
            let is_shared = used.wildcards.keys().any(|it| own.wildcards.contains_key(it))
                || used.context.is_some() && own.context.is_some();
            if is_shared {
                self.holds(index, all).map_err(|it| {
                    if it == Loss::NotKnown { it } else { Loss::FailsHiddenAnswer }
                })?;
            }
        }
        Ok(())
    }

    /// Whether the key is still right with the student's filling of one blank.
    fn is_right_alone(
        &mut self,
        index: usize,
        slot: &BlankSlot,
        section: &Section,
        (statement, filled): (&Statement, &Filled),
        of_key: &Filled,
    ) -> bool {
        let key = self.key;
        let mut mixed = of_key.clone();
        let (given, written): (Thing, Thing) = match slot {
            BlankSlot::Result => {
                let Some(asked) = &key.answers[index].assertion else { return false };
                let is_closed = section.kernel(self.budget).is_closed_result(statement);
                return is_closed
                    && self.comparing(key, section, |it| it.result(&asked.statement, statement));
            }
            BlankSlot::Wildcard(name) => {
                let Some(written) = filled.wildcards.get(name) else { return false };
                mixed.wildcards.insert(name.clone(), written.clone());
                (of_key.wildcards[name].clone(), written.clone())
            }
            BlankSlot::Context => {
                let Some((given, written)) = of_key.context.as_ref().zip(filled.context.as_ref())
                else {
                    return false;
                };
                mixed.context = Some(self.standing_alone(section, written));
                (given.into(), written.into())
            }
        };
        if written.is_open() || !section.kernel(self.budget).are_closed([written.clone()]) {
            return false;
        } else if has_named_context(&written)
            && self.comparing(key, section, |it| it.thing(&given, &written))
        {
            return true;
        }
        let mut everywhere = self.key_fillings();
        everywhere.wildcards.extend(mixed.wildcards.clone());
        self.holds(index, &mixed).is_ok() && self.passes_hidden_answers(of_key, &everywhere).is_ok()
    }

    /// What the key itself has in the blanks that hidden answers use.
    fn key_fillings(&mut self) -> Filled {
        let key = self.key;
        let mut all = Filled { contexts: key.glossary.contexts.clone(), ..Filled::default() };
        for (index, hidden) in key.answers.iter().enumerate().filter(|it| it.1.is_hidden) {
            all.wildcards
                .extend(self.read(index, key, hidden).into_iter().flat_map(|it| it.1.wildcards));
        }
        all
    }

    /// Puts `filled` in the blanks of the answer at `index`, and asks the kernel.
    fn holds(&mut self, index: usize, filled: &Filled) -> Result<(), Loss> {
        let asked = self.template.answers[index].assertion.as_ref().ok_or(Loss::Open)?;
        let usable = Fillings::from_iter(
            filled
                .wildcards
                .clone()
                .into_iter()
                .filter(|it| !has_named_context(&it.1) || self.is_the_keys(&it.1)),
        );
        let mut filler = Filler::new(&usable);
        let mut definitions = Definitions::default();
        for (name, context) in &self.template.glossary.contexts {
            let own = if has_open_entry(context) {
                filled.contexts.get(name).cloned()
            } else {
                filler.context(context)
            };
            definitions.insert(name.clone(), own.unwrap_or_else(Context::open));
        }
        let given = context_of(&asked.statement).cloned().unwrap_or_default();
        let context =
            filled.context.clone().or_else(|| filler.context(&given)).ok_or(Loss::Open)?;
        if filled.context.is_some() {
            definitions = self.key.glossary.contexts.clone();
        }
        let statement = filler.statement(&asked.statement, context).ok_or(Loss::Open)?;
        let mut kernel = Kernel::new(Engine::new(&self.key.book, &definitions, self.budget));
        kernel.engine.spend_many((filler.parts + definitions.len()) as u64);
        let assertion = Assertion { statement, is_by_old_rules: asked.is_by_old_rules };
        let outcome = match (kernel.check(&assertion), &assertion.statement) {
            (Ok(_), Statement::Run(env, term, _))
                if self.must_have_type(index) && !has_type(&mut kernel, env, term) =>
            {
                Err(Loss::NoType)
            }
            (Ok(_), _) => Ok(()),
            (Err(Doubt::Open), _) => Err(Loss::Open),
            (Err(Doubt::Wrong(_)), _) => Err(Loss::Error),
            (Err(Doubt::NotKnown(_)), _) => Err(Loss::NotKnown),
        };
        self.budget.steps = kernel.engine.budget().steps;
        outcome
    }

    /// Whether `filling` is a part of the key itself, so that its names are the key's.
    fn is_the_keys(&self, filling: &Thing) -> bool {
        let Thing::Value(value) = filling else { return false };
        let is_it =
            |part: &Thing| matches!(part, Thing::Value(it) if it.address() == value.address());
        let contexts =
            self.key.answers.iter().filter_map(|it| context_of(&it.assertion.as_ref()?.statement));
        let mut entries = contexts
            .chain(self.key.glossary.contexts.values())
            .flat_map(Context::links)
            .flat_map(Context::own_entries);
        entries.any(|it| Thing::Entry(it).contains(&mut |part| is_it(part)))
    }
}
