//! Turns the judgements of a rule into patterns: each name in them becomes a variable.

use super::lists::RuleNames;
use crate::base::text::quoted;
use crate::rules::schema::Variable;
use crate::rules::{Claim, Pattern, Premise, Repeat, Sort};
use crate::terms::{
    Builtin, Context, Judgement, Name, Shape, TermKind, Thing, TypeKind, ValueKind,
};
use std::mem::{replace, take};

const ONLY_NAMES: &str =
    "a rule is written with names such as `e₁` and `τ`, and has no numbers and no `???`";

/// An error is its reason.
type Converted<T = Pattern> = Result<T, String>;

#[derive(Default)]
pub(super) struct Patterns {
    variables: Vec<Variable>,
    pub(super) names: RuleNames,
    /// The name that the middle of `…, a: τ, …` starts with.
    pub(super) selected: Option<Name>,
    selections: Vec<Premise>,
    /// The environment that is being defined by means of itself.
    recursive: Option<Name>,
    pending: Pending,
}

/// The repetitions that the variables so far need, and that no list has given them yet.
#[derive(Default)]
struct Pending {
    plurals: Vec<usize>,
    first: Option<Name>,
    each: bool,
}

impl Patterns {
    pub(super) fn new(names: RuleNames) -> Patterns {
        Patterns { names, ..Patterns::default() }
    }

    /// The variables, and the side conditions that pick from lists.
    pub(super) fn finish(self) -> (Vec<Variable>, Vec<Premise>) {
        (self.variables, self.selections)
    }

    /// `claim`, which was the last to be converted, with its repetitions.
    /// One that `starts_series` has `₁` where another would have `ᵢ`.
    pub(super) fn premise(&mut self, claim: Claim, starts_series: bool) -> Converted<Premise> {
        let Pending { plurals, first, each } = take(&mut self.pending);
        if let Some(name) = first.filter(|_| !starts_series) {
            let general = quoted(&name.replace('₁', "ᵢ"));
            return Err(format!(
                "{} starts a list; for each one of the list, write {general}",
                quoted(&name)
            ));
        }
        Ok(Premise { claim, is_for_each: each || starts_series, plurals })
    }

    pub(super) fn claim(&mut self, judgement: &Judgement) -> Converted<Claim> {
        if let Some((relation, context, term, result)) = judgement.parts() {
            let context = self.pattern(&context.into())?;
            let subject = self.pattern(&term.into())?;
            return Ok(Claim::Judgement {
                relation,
                context,
                subject,
                result: self.pattern(&result)?,
            });
        }
        match judgement {
            Judgement::Subtyping(sub, sup) => {
                Ok(Claim::Subtyping(self.pattern(&sub.into())?, self.pattern(&sup.into())?))
            }
            Judgement::Condition(condition) => {
                Ok(Claim::Condition(condition.builtin, self.all(&condition.arguments)?))
            }
            Judgement::Typing(..) | Judgement::Evaluation(..) | Judgement::Open => {
                Err("a rule cannot be left open".into())
            }
        }
    }

    /// `name = context`
    pub(super) fn definition(
        &mut self,
        builtin: Builtin,
        name: &str,
        context: &Thing,
    ) -> Converted<Claim> {
        self.recursive = Some(self.names.plain(name));
        let meaning = self.pattern(context)?;
        self.recursive = None;
        Ok(Claim::Condition(
            builtin,
            vec![meaning, self.variable(name, &[Sort::Context], "a context")?],
        ))
    }

    fn all(&mut self, things: &[Thing]) -> Converted<Vec<Pattern>> {
        things.iter().map(|it| self.pattern(it)).collect()
    }

    fn pattern(&mut self, thing: &Thing) -> Converted {
        match thing {
            Thing::Open => Ok(Pattern::Any),
            Thing::Name(name) => self.variable(name, &[Sort::Name, Sort::Type], "a name"),
            Thing::Term(term) if let TermKind::Name(name) = &term.kind => self.expression(name),
            Thing::Type(ty) if let TypeKind::Named(name, _) = &**ty => {
                self.variable(name, &[Sort::Type, Sort::Scheme], "a type")
            }
            Thing::Value(value) if let ValueKind::Builtin(name) = &**value => {
                self.variable(name, &[Sort::Value, Sort::Number, Sort::Truth], "a value")
            }
            Thing::Context(context) => self.context(context),
            Thing::List(items) => self.list(items),
            Thing::Digits(_)
            | Thing::Term(_)
            | Thing::Type(_)
            | Thing::Value(_)
            | Thing::Entry(_)
            | Thing::Row(_) => {
                let (shape, parts) = thing.take_apart().ok_or(ONLY_NAMES)?;
                Ok(Pattern::Node(shape, self.all(&parts)?))
            }
        }
    }

    /// A name in the place of an expression: `e` is any, and `x`, `n` and `b` are the plainest forms.
    fn expression(&mut self, name: &str) -> Converted {
        let forms = [
            (Sort::Name, Shape::Identifier),
            (Sort::Number, Shape::Numeral),
            (Sort::Truth, Shape::Truth),
        ];
        let sorts = [Sort::Term, Sort::Name, Sort::Number, Sort::Truth];
        let variable = self.variable(name, &sorts, "an expression")?;
        Ok(match forms.iter().find(|it| Some(it.0) == Sort::of(name)) {
            Some(&(_, shape)) => Pattern::Node(shape, vec![variable]),
            None => variable,
        })
    }

    fn context(&mut self, context: &Context) -> Converted {
        let base = match context.links().last().and_then(Context::name) {
            None => Pattern::Node(Shape::Empty, Vec::new()),
            Some(name) if self.recursive == Some(self.names.plain(name)) => Pattern::Any,
            Some(name) => self.variable(name, &[Sort::Context], "a context")?,
        };
        let own = context.links().filter(|link| link.name().is_none());
        let mut entries: Vec<Thing> =
            own.flat_map(Context::own_entries).map(Thing::Entry).collect();
        entries.reverse();
        Ok(if entries.is_empty() {
            base
        } else {
            Pattern::Node(Shape::Extension, vec![base, self.list(&entries)?])
        })
    }

    fn list(&mut self, items: &[Thing]) -> Converted {
        if let [row] = items
            && let Some(key) = row.items().first()
            && self.selected.is_some()
            && key.name() == self.selected
        {
            return self.selection(row, key);
        }
        let mut elements = Vec::new();
        for item in items {
            let outer = take(&mut self.pending);
            let pattern = self.pattern(item)?;
            let mut own = replace(&mut self.pending, outer);
            let repeat = if !own.plurals.is_empty() {
                Repeat::Plural(own.plurals)
            } else if own.first.take().is_some() {
                Repeat::Family
            } else {
                Repeat::Once
            };
            self.pending.each |= own.each;
            self.pending.first = self.pending.first.take().or(own.first);
            elements.push((pattern, repeat));
        }
        Ok(Pattern::List(elements))
    }

    /// `…, row, …` is a variable for the whole list, and a side condition that picks `row` from it.
    fn selection(&mut self, row: &Thing, key: &Thing) -> Converted {
        self.selected = None;
        let whole = self.variables.len();
        self.variables.push(Variable {
            name: "…".into(),
            sort: Sort::List,
            is_family: false,
            is_plural: false,
        });
        let claim = Claim::Condition(
            Builtin::Select,
            vec![Pattern::Variable(whole), self.pattern(key)?, self.pattern(row)?],
        );
        self.selections.push(Premise { claim, is_for_each: false, plurals: Vec::new() });
        Ok(Pattern::Variable(whole))
    }

    /// `name`, in a place for `what`, which takes one of `sorts`.
    fn variable(&mut self, name: &str, sorts: &[Sort], what: &str) -> Converted {
        let Some(sort) = Sort::of(name).filter(|it| sorts.contains(it)) else {
            return Err(format!(
                "{} cannot stand for {what}; in a rule, `e` is an expression, `x` a name, `τ` a type and `Γ` a context",
                quoted(name)
            ));
        };
        let name = &*self.names.plain(name);
        let general = name.replace('₁', "ᵢ");
        let is_family = self.names.is_family(&general);
        // `τs` and `τs₁` are lists, but `τsrc` is one type.
        let mut letters = name.chars().skip(1).filter(char::is_ascii_alphabetic);
        let is_plural = name.chars().nth(1) == Some('s') && letters.nth(1).is_none();
        if !is_family && name.contains('ᵢ') || name.contains('ₙ') {
            return Err(format!("{} belongs to no list; write one as `e₁, …, eₙ`", quoted(name)));
        }
        let key = if is_family { &general } else { name };
        let index = self.variables.iter().position(|it| it.name == key).unwrap_or_else(|| {
            self.variables.push(Variable { name: key.into(), sort, is_family, is_plural });
            self.variables.len() - 1
        });
        self.pending.plurals.extend(is_plural.then_some(index));
        if is_family && name == general {
            self.pending.each = true;
        } else if is_family {
            self.pending.first = Some(name.into());
        }
        Ok(Pattern::Variable(index))
    }
}
