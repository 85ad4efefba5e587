//! The built-in operations of the rules, as a worksheet writes them.

use super::names::Namer;
use crate::terms::{Builtin, Condition, Operator, Thing};

impl Namer<'_> {
    pub(super) fn condition(&mut self, condition: &Condition) -> String {
        let builtin = condition.builtin;
        if let (Builtin::Recursion, Some(env)) = (builtin, condition.context()) {
            return self.recursion(env);
        }
        let separator = if builtin == Builtin::Join { " ∨ " } else { ", " };
        let mut all = Vec::new();
        for argument in &condition.arguments {
            let is_enum = builtin == Builtin::Variants && matches!(argument, Thing::List(_));
            all.push(if is_enum && let Some(variants) = argument.variants() {
                let text = self.variants(&variants);
                self.short("τ", text)
            } else {
                self.thing(argument, separator)
            });
        }
        let operator =
            |rule| Operator::all().find(|it| it.rule == rule).map_or("", |it| it.token.spelling());
        let notation = match builtin {
            Builtin::InDomain => "_ ∈ Domain(_)",
            Builtin::NotInDomain => "_ ∉ Domain(_)",
            Builtin::NotFree => "_ ∉ FV(_)",
            Builtin::WellFormed => "_ ⊢ _",
            Builtin::Lookup | Builtin::Variants | Builtin::Select => "_(_) = _",
            Builtin::Equivalent => "_ ≡ _",
            Builtin::Permutation => "permutation(_, _)",
            Builtin::Distinct => "distinct(_)",
            Builtin::Join | Builtin::Definition | Builtin::Recursion => "_ = _",
            Builtin::Substitution => "(_)[_ ← _] = _",
            Builtin::Instance => "inst(_) = _",
            Builtin::Generalization => "gen(_, _) = _",
            Builtin::Predefined => "_ is predefined",
            Builtin::Covers => "the rules cover _",
            Builtin::NonZero => "_ ≠ 0",
            Builtin::Arithmetic(rule) if all.len() == 2 => &format!("{}_ = _", operator(rule)),
            Builtin::Arithmetic(rule) => &format!("_ {} _ = _", operator(rule)),
        };
        let filled = notation.split('_').zip(all.iter().map(String::as_str).chain([""]));
        filled.flat_map(|(sign, argument)| [sign, argument]).collect()
    }

    fn thing(&mut self, thing: &Thing, separator: &str) -> String {
        match thing {
            Thing::Open => "???".into(),
            Thing::Name(name) | Thing::Digits(name) => name.to_string(),
            Thing::Term(term) => self.expression(term),
            Thing::Type(ty) => self.ty(ty),
            Thing::Value(value) => self.value(value),
            Thing::Context(context) => self.context(context),
            Thing::Entry(entry) => self.entry(entry),
            Thing::Row(items) | Thing::List(items) => {
                Vec::from_iter(items.iter().map(|it| self.thing(it, separator))).join(separator)
            }
        }
    }
}
