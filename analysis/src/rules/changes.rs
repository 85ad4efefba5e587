//! A rule that a worksheet puts in place of the course's, and the reasons to refuse one.

use super::reading::{error, read};
use super::{Block, Claim, Pattern, RuleBook, Schema, Sort, book};
use crate::base::text::quoted;
use crate::rules::notation::Read;
use crate::terms::{Builtin, Relation, Rule, Shape};
use std::sync::Arc;
use tfae_syntax::{Convention, Form};

impl RuleBook {
    /// Why a worksheet may not change this rule, if it may not.
    pub(crate) fn why_fixed(&self, schema: &Schema) -> Option<&'static str> {
        match (schema.relation(), schema.rule) {
            _ if self.dialect.follows(Convention::Inference) => {
                Some("the rules of TIFAE cannot be changed, because its types are inferred")
            }
            (Some(Relation::Evaluation), _) => Some(
                "an evaluation rule cannot be changed, because a run decides whether a program is stuck",
            ),
            (Some(Relation::Typing), Rule::Subsumption) => {
                Some("τ-Subsumption cannot be changed, because no algorithm applies it")
            }
            (Some(Relation::Typing), _) | (None, Rule::Arrow) => None,
            (None, _) => Some("of the subtyping rules, only Arrow can be changed"),
        }
    }

    /// Puts the rule in `block` of `text` in the place of the one that has its name.
    pub(crate) fn change(&mut self, text: &str, block: &Block) -> Read<()> {
        let name = &text[block.name];
        let is_typing = Rule::without_typing_prefix(name).is_some();
        let has_name = |it: &Arc<Schema>| {
            Some(it.rule) == Rule::named(name)
                && is_typing == (it.relation() == Some(Relation::Typing))
        };
        let Some(index) = self.schemas.iter().position(has_name) else {
            let reason =
                format!("this language has no rule {}; `tfae rules` lists its rules", quoted(name));
            return error(block.name, reason);
        };
        let old = &self.schemas[index];
        if let Some(reason) = self.why_fixed(old) {
            return error(block.name, reason);
        } else if self.is_changed(old) {
            return error(block.name, format!("{} is changed twice", old.name()));
        }
        let new = read(text, block, old.rule, book::widest_dialect())?;
        if let Some(reason) = self.why_it_cannot_run(old, &new) {
            return error(block.name, format!("{} cannot run: {reason}", old.name()));
        }
        if self.old.is_none() {
            self.old = Some(Arc::new(self.clone()));
        }
        self.schemas[index] = Arc::new(new);
        self.changed.push(self.schemas[index].clone());
        Ok(())
    }

    /// This book, with the rule in `block` of `text` in the place of its own change to that rule.
    pub(crate) fn with_other_change(&self, text: &str, block: &Block) -> Read<RuleBook> {
        let mut book = self.clone();
        book.changed.retain(|it| Some(it.rule) != Rule::named(&text[block.name]));
        book.change(text, block)?;
        Ok(book)
    }

    fn why_it_cannot_run(&self, old: &Schema, new: &Schema) -> Option<String> {
        if !has_form_of(old, new) {
            let form = old.text.lines().last().unwrap_or_default().trim();
            return Some(format!("its conclusion must have the form of `{form}`"));
        }
        let parts: Vec<usize> =
            new.conclusion.inputs_and_output().0.into_iter().flat_map(Pattern::variables).collect();
        for premise in &new.premises {
            let reason = match &premise.claim {
                Claim::Judgement { relation: Relation::Evaluation, .. }
                | Claim::Condition(
                    Builtin::Arithmetic(_) | Builtin::NonZero | Builtin::Recursion,
                    _,
                ) => "its premises cannot be about evaluation",
                Claim::Judgement { subject, .. }
                    if !subject.as_variable().is_some_and(|it| parts.contains(&it)) =>
                {
                    "each typing premise must be about a part of the conclusion's expression"
                }
                Claim::Subtyping(..) | Claim::Condition(Builtin::Join, _)
                    if !self.dialect.has(Form::Subtyping) =>
                {
                    "this language has no subtyping"
                }
                Claim::Condition(Builtin::Instance | Builtin::Generalization, _) => {
                    "this language has no type schemes"
                }
                Claim::Judgement { .. }
                | Claim::Subtyping(..)
                | Claim::Condition(..)
                | Claim::ClaimedResult => continue,
            };
            return Some(reason.into());
        }
        let claims = new.premises.iter().map(|it| &it.claim).chain([&new.conclusion]);
        let mut forms =
            claims.flat_map(Claim::patterns).flat_map(Pattern::descendants).filter_map(form_of);
        if let Some(form) = forms.find(|&it| !self.dialect.has(it)) {
            return Some(format!(
                "it uses a form of {}, which the leading comment does not name",
                form.home().title()
            ));
        }
        let variable = &new.variables[new.undetermined?];
        let what = if variable.sort == Sort::Type { "the type " } else { "" };
        Some(format!("no premise determines {what}{}", quoted(&variable.name)))
    }
}

/// Whether `new` concludes something of every expression, or every two types, that `old` is for.
fn has_form_of(old: &Schema, new: &Schema) -> bool {
    let is_general = |pattern: &Pattern| {
        let inner = pattern.descendants().into_iter().skip(1);
        matches!(pattern, Pattern::Node(shape, _) if Some(*shape) == old.shape())
            && inner
                .into_iter()
                .all(|it| !matches!(it, Pattern::Node(shape, _) if *shape != Shape::Row))
    };
    old.relation() == new.relation()
        && match &new.conclusion {
            Claim::Judgement { context, subject, .. } => {
                context.as_variable().is_some() && is_general(subject)
            }
            Claim::Subtyping(sub, sup) => {
                [sub, sup].iter().all(|it| matches!(it, Pattern::Node(Shape::Function, _)))
            }
            Claim::Condition(..) | Claim::ClaimedResult => false,
        }
}

/// What a language needs to have the type or the entry that `pattern` builds.
fn form_of(pattern: &Pattern) -> Option<Form> {
    match pattern {
        Pattern::Node(Shape::Top | Shape::Bot | Shape::RecordType, _) => Some(Form::Subtyping),
        Pattern::Node(Shape::Forall, _) => Some(Form::Polymorphism),
        Pattern::Node(Shape::Enum, _) => Some(Form::Enums),
        Pattern::Any | Pattern::Variable(_) | Pattern::Node(..) | Pattern::List(_) => None,
    }
}
