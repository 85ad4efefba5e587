//! The claims that have no `⊢`: subtyping, and the side conditions.

use super::{Read, Reader};
use crate::terms::{Builtin, Condition, Context, Judgement, Name, Operator, Thing, Type};
use tfae_syntax::Form;

const PERMUTATION: &str = " is a permutation of ";

fn applied(builtin: Builtin, arguments: impl Into<Vec<Thing>>) -> Condition {
    builtin.of(arguments)
}

impl Reader<'_> {
    /// `None` if the line has none of their signs.
    pub(super) fn without_turnstile(&mut self) -> Read<Option<Judgement>> {
        if let Some((at, sign)) = self.last_of(&["<:", ":>"]) {
            self.require_subtyping()?;
            let [left, right] = self.types_around(at, sign)?;
            return Ok(Some(if sign == "<:" {
                Judgement::Subtyping(left, right)
            } else {
                Judgement::Subtyping(right, left)
            }));
        }
        let condition = if let Some((name, is_in)) = self.attempt(Self::member) {
            self.membership(name, is_in)?
        } else if self.eat(&["inst("]) {
            let scheme = self.listed_type()?;
            self.expect_all(&[")", "="])?;
            Builtin::Instance.of([scheme, self.last_type()?].map(Thing::Type))
        } else if self.eat(&["gen("]) {
            let ty = self.listed_type()?;
            self.expect(&[","])?;
            let context = self.context()?;
            self.expect_all(&[")", "="])?;
            Builtin::Generalization.of([
                Thing::Type(ty),
                Thing::Context(context),
                Thing::Type(self.last_type()?),
            ])
        } else if self.eat(&["distinct("]) {
            let names = self.list(")", |reader| reader.word("a name").map(Thing::Name))?;
            applied(Builtin::Distinct, [Thing::List(names.into())])
        } else if self.eat(&["permutation("]) {
            let first = self.listed_type()?;
            self.expect(&[","])?;
            let second = self.listed_type()?;
            self.expect(&[")"])?;
            applied(Builtin::Permutation, [first, second].map(Thing::Type))
        } else if let Some((at, sign)) = self.last_of(&[PERMUTATION, "≡"]) {
            let builtin =
                if sign == PERMUTATION { Builtin::Permutation } else { Builtin::Equivalent };
            applied(builtin, self.types_around(at, sign)?.map(Thing::Type))
        } else if let Some(condition) = self.attempt(Self::arithmetic) {
            condition
        } else if let Some(at) = self.equals_sign() {
            self.equation(at)?
        } else {
            return Ok(None);
        };
        Ok(Some(Judgement::Condition(condition)))
    }

    /// The first `=` outside brackets that is no part of a `=>`.
    pub(crate) fn equals_sign(&self) -> Option<usize> {
        self.each_of(&["=>", "="]).find(|it| it.1 == "=").map(|it| it.0)
    }

    pub(crate) fn require_subtyping(&mut self) -> Read<()> {
        if self.dialect.has(Form::Subtyping) {
            return Ok(());
        }
        let line = self.extent();
        self.error(line, "subtyping belongs to STFAE; start the worksheet with `/* STFAE */`")
    }

    /// The types before and after the `sign` that stands `at` some place.
    pub(crate) fn types_around(&mut self, at: usize, sign: &str) -> Read<[Type; 2]> {
        let left = self.ty_until(at)?;
        self.at = at + sign.len();
        Ok([left, self.last_type()?])
    }

    /// `x ∈` or `x ∉`
    fn member(&mut self) -> Option<(Name, bool)> {
        let name = self.name().map(|range| Name::from(&self.text[range]))?;
        let is_in = self.eat(&["∈", "in "]);
        (is_in || self.eat(&["∉", "notin ", "not in "])).then_some((name, is_in))
    }

    fn membership(&mut self, name: Name, is_in: bool) -> Read<Condition> {
        if !is_in && self.eat(&["FV("]) {
            let within = if self.rest().starts_with(['Γ', '∅', '[']) {
                Thing::Context(self.context()?)
            } else {
                Thing::Type(self.listed_type()?)
            };
            return self
                .expect(&[")"])
                .map(|()| applied(Builtin::NotFree, [Thing::Name(name), within]));
        }
        self.expect(&["Domain(", "Dom(", "dom(", "domain("])?;
        let context = self.context()?;
        self.expect(&[")"])?;
        let builtin = if is_in { Builtin::InDomain } else { Builtin::NotInDomain };
        Ok(builtin.of([Thing::Name(name), Thing::Context(context)]))
    }

    /// `n ≠ 0`, `n₁ + n₂ = n` or `-n = n′`
    fn arithmetic(&mut self) -> Option<Condition> {
        let left = self.attempt(|reader| reader.value().ok());
        if matches!(self.rest().replace(' ', "").as_str(), "≠0" | "!=0") {
            self.at = self.text.len();
            return left.map(|it| Builtin::NonZero.of([Thing::Value(it)]));
        }
        let rest = self.rest().replacen('×', "*", 1);
        let fits = |it: &&Operator| {
            it.is_unary() == left.is_none() && rest.starts_with(it.token.spelling())
        };
        let operator = Operator::all().filter(fits).max_by_key(|it| it.token.spelling().len())?;
        self.eat(&[operator.token.spelling(), "×"]);
        let right = self.value().ok()?;
        self.expect(&["="]).ok()?;
        let all = left.into_iter().chain([right, self.value().ok()?]).map(Thing::Value);
        Some(applied(Builtin::Arithmetic(operator.rule), Vec::from_iter(all)))
    }

    /// What has its `=` at `sign`.
    fn equation(&mut self, sign: usize) -> Read<Condition> {
        let left = self.text[self.at..sign].trim();
        let names = self.names.len();
        if let Some(context) =
            self.attempt(|reader| reader.context().ok().filter(|_| reader.eat(&["("])))
        {
            return self.lookup(context, left.starts_with('σ') || left.contains('↦'));
        }
        self.names.truncate(names);
        if self.first_of(&["∨"]).is_some() {
            let mut types = Vec::new();
            // In a rule, `τ₁ ∨ … ∨ τₙ` comes here as `τ₁ ∨`.
            while types.is_empty()
                || self.eat(&["∨"]) && !(self.is_in_rule && self.rest().starts_with('='))
            {
                let end = self.first_of(&["∨"]).map_or(sign, |it| it.0.min(sign));
                types.push(Thing::Type(self.ty_until(end)?));
            }
            self.expect(&["="])?;
            return Ok(applied(
                Builtin::Join,
                [Thing::List(types.into()), Thing::Type(self.last_type()?)],
            ));
        }
        if left.contains('←') || left.contains("<-") {
            let body = self.ty_until(self.first_of(&["["]).map_or(sign, |it| it.0))?;
            self.expect(&["["])?;
            let variable = self.word("a type variable")?;
            self.expect(&["←", "<-"])?;
            let replacement = self.listed_type()?;
            self.expect_all(&["]", "="])?;
            return Ok(applied(
                Builtin::Substitution,
                [
                    Thing::Type(body),
                    Thing::Name(variable),
                    Thing::Type(replacement),
                    Thing::Type(self.last_type()?),
                ],
            ));
        }
        Ok(applied(Builtin::Equivalent, self.types_around(sign, "=")?.map(Thing::Type)))
    }

    /// What follows `Γ(`.
    fn lookup(&mut self, context: Context, is_environment: bool) -> Read<Condition> {
        let name = self.word("a name")?;
        self.expect_all(&[")", "="])?;
        let starts_variant = self.rest().trim_start_matches(super::is_in_name).starts_with('(')
            && self.rest().starts_with(super::is_in_name);
        let starts_value = self.rest().starts_with(|it: char| it.is_ascii_digit() || it == '⟨')
            || matches!(self.rest(), "true" | "false");
        let found = if is_environment || starts_value {
            Thing::Value(self.value()?)
        } else if starts_variant {
            return Ok(Builtin::Variants.of([
                Thing::Context(context),
                Thing::Name(name),
                Thing::of_variants(&self.variants()?),
            ]));
        } else {
            Thing::Type(self.last_type()?)
        };
        Ok(applied(Builtin::Lookup, [Thing::Context(context), Thing::Name(name), found]))
    }
}
