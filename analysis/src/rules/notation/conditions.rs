//! The claims that have no `⊢`: subtyping, and the side conditions.

use super::{Read, Reader};
use crate::terms::{Builtin, Condition, Judgement, Operator, Thing, Type};
use tfae_syntax::Form;
use tfae_syntax::worksheet::Kind;

const PERMUTATION: &str = "is a permutation of";

impl Reader<'_> {
    /// `None` if the line has none of their signs.
    pub(super) fn without_turnstile(&mut self) -> Read<Option<Judgement>> {
        if let Some((at, sign)) = self.last_of(&[Kind::Subtype, Kind::Supertype]) {
            self.require_subtyping()?;
            let [left, right] = self.types_around(at, 1)?;
            let (sub, sup) = if sign == Kind::Subtype { (left, right) } else { (right, left) };
            return Ok(Some(Judgement::Subtyping(sub, sup)));
        }
        let condition = if self.kind(0) == Some(Kind::Word)
            && let Some(membership) = self.membership()?
        {
            membership
        } else if self.eat_phrase("inst (") {
            let scheme = self.listed_type()?;
            Builtin::Instance.of([scheme, self.type_after_call()?].map(Thing::Type))
        } else if self.eat_phrase("gen (") {
            let ty = Thing::Type(self.listed_type()?);
            self.expect(Kind::Comma, ",")?;
            let context = Thing::Context(self.context()?);
            Builtin::Generalization.of([ty, context, Thing::Type(self.type_after_call()?)])
        } else if self.eat_phrase("distinct (") {
            let names = self.list(Kind::RParen, |reader| reader.word("a name").map(Thing::Name))?;
            Builtin::Distinct.of([Thing::List(names.into())])
        } else if self.eat_phrase("permutation (") {
            let first = self.listed_type()?;
            self.expect(Kind::Comma, ",")?;
            let second = self.listed_type()?;
            self.expect(Kind::RParen, ")")?;
            Builtin::Permutation.of([first, second].map(Thing::Type))
        } else if let Some(at) = self.last_phrase(PERMUTATION) {
            let types = self.types_around(at, PERMUTATION.split(' ').count())?;
            Builtin::Permutation.of(types.map(Thing::Type))
        } else if let Some((at, _)) = self.last_of(&[Kind::Equivalent]) {
            Builtin::Equivalent.of(self.types_around(at, 1)?.map(Thing::Type))
        } else if let Some((at, _)) = self.first_of(&[Kind::Equals]) {
            self.equation(at)?
        } else if let Some(condition) = self.attempt(Self::non_zero) {
            condition
        } else {
            return Ok(None);
        };
        Ok(Some(Judgement::Condition(condition)))
    }

    pub(crate) fn require_subtyping(&self) -> Read<()> {
        if self.dialect.has(Form::Subtyping) {
            return Ok(());
        }
        self.error(
            self.extent(),
            "subtyping belongs to STFAE; start the worksheet with `/* STFAE */`",
        )
    }

    /// The types before and after the sign that stands `at` some place, and has so many tokens.
    pub(crate) fn types_around(&mut self, at: usize, length: usize) -> Read<[Type; 2]> {
        let left = self.type_of(at)?;
        self.take(length);
        Ok([left, self.last_type()?])
    }

    /// `) = τ`
    fn type_after_call(&mut self) -> Read<Type> {
        self.expect(Kind::RParen, ")")?;
        self.expect(Kind::Equals, "=")?;
        self.last_type()
    }

    /// `x ∈ Domain(Γ)`, `α ∉ Domain(Γ)` or `α ∉ FV(τ)`
    fn membership(&mut self) -> Read<Option<Condition>> {
        let (is_in, length) = if self.kind(1) == Some(Kind::In) || self.sees(1, "in") {
            (true, 2)
        } else if self.kind(1) == Some(Kind::NotIn) || self.sees(1, "notin") {
            (false, 2)
        } else if self.sees(1, "not in") {
            (false, 3)
        } else {
            return Ok(None);
        };
        let name = Thing::Name(self.spelling(0).into());
        self.take(length);
        let condition = if !is_in && self.eat_phrase("FV (") {
            let is_context = self.spelling(0).starts_with(['Γ', '∅', '[']);
            let within = if is_context {
                Thing::Context(self.context()?)
            } else {
                Thing::Type(self.listed_type()?)
            };
            Builtin::NotFree.of([name, within])
        } else if self.eat_phrase("Domain (") || self.eat_phrase("Dom (") {
            let builtin = if is_in { Builtin::InDomain } else { Builtin::NotInDomain };
            builtin.of([name, Thing::Context(self.context()?)])
        } else {
            return self.expected("`Domain(`");
        };
        self.expect(Kind::RParen, ")")?;
        Ok(Some(condition))
    }

    /// `n ≠ 0`
    fn non_zero(&mut self) -> Option<Condition> {
        let number = self.value().ok()?;
        (self.eat(Kind::NotEquals) && self.eat_phrase("0"))
            .then(|| Builtin::NonZero.of([Thing::Value(number)]))
    }

    /// What has its `=` at `sign`.
    fn equation(&mut self, sign: usize) -> Read<Condition> {
        let is_environment = self.spelling(0).starts_with('σ')
            || self.signs[..sign].iter().any(|it| it.kind == Kind::MapsTo);
        let Some(mut operation) = self.within(sign, Self::operation)? else {
            return Ok(Builtin::Equivalent.of(self.types_around(sign, 1)?.map(Thing::Type)));
        };
        self.expect(Kind::Equals, "=")?;
        let is_lookup = operation.builtin == Builtin::Lookup;
        let starts_value = matches!(self.kind(0), Some(Kind::Number | Kind::Minus | Kind::LAngle))
            || matches!(self.spelling(0), "true" | "false");
        let result = if matches!(operation.builtin, Builtin::Arithmetic(_))
            || is_lookup && (is_environment || starts_value)
        {
            Thing::Value(self.value()?)
        } else if is_lookup
            && self.kind(0) == Some(Kind::Word)
            && self.kind(1) == Some(Kind::LParen)
        {
            operation.builtin = Builtin::Variants;
            Thing::of_variants(&self.variants()?)
        } else {
            Thing::Type(self.last_type()?)
        };
        operation.arguments.push(result);
        Ok(operation)
    }

    /// What is worked out, as in `Γ(x)` or `n₁ + n₂`, still without its result. `None` if this is nothing of that kind.
    pub(crate) fn operation(&mut self) -> Read<Option<Condition>> {
        if let Some(found) = self.attempt(Self::arithmetic).or_else(|| self.attempt(Self::lookup)) {
            Ok(Some(found))
        } else if self.first_of(&[Kind::Join]).is_some() {
            self.join().map(Some)
        } else if self.signs.iter().any(|it| it.kind == Kind::LeftArrow) {
            self.substitution().map(Some)
        } else {
            Ok(None)
        }
    }

    /// `n₁ + n₂`, `-n` or `!b`
    fn arithmetic(&mut self) -> Option<Condition> {
        let left = self.attempt(|reader| reader.value().ok().filter(|_| !reader.signs.is_empty()));
        let sign = match self.spelling(0) {
            "×" => "*",
            "−" => "-",
            "≠" => "!=",
            "＋" => "+",
            other => other,
        };
        let operator = Operator::all()
            .find(|it| it.is_unary() == left.is_none() && it.token.spelling() == sign)?;
        self.take(1);
        let right = self.all(Self::value).ok()?;
        let operands = left.into_iter().chain([right]).map(Thing::Value);
        Some(Builtin::Arithmetic(operator.rule).of(Vec::from_iter(operands)))
    }

    /// `Γ(x)`
    fn lookup(&mut self) -> Option<Condition> {
        // In a rule, `X(v)` is a variant.
        if self.is_in_rule && !self.spelling(0).starts_with(['Γ', 'σ']) {
            return None;
        }
        let context = self.context().ok()?;
        self.expect(Kind::LParen, "(").ok()?;
        let name = self.word("a name").ok()?;
        self.all(|reader| reader.expect(Kind::RParen, ")")).ok()?;
        Some(Builtin::Lookup.of([Thing::Context(context), Thing::Name(name)]))
    }

    /// `τ₁ ∨ τ₂`. A rule's `τ₁ ∨ … ∨ τₙ` comes here as `τ₁ ∨`.
    fn join(&mut self) -> Read<Condition> {
        let mut types = Vec::new();
        while types.is_empty()
            || self.eat(Kind::Join) && !(self.is_in_rule && self.signs.is_empty())
        {
            let length = self.first_of(&[Kind::Join]).map_or(self.signs.len(), |it| it.0);
            types.push(Thing::Type(self.type_of(length)?));
        }
        Ok(Builtin::Join.of([Thing::List(types.into())]))
    }

    /// `τ[α ← τ′]`
    fn substitution(&mut self) -> Read<Condition> {
        let length = self.last_of(&[Kind::LBracket]).map_or(self.signs.len(), |it| it.0);
        let body = Thing::Type(self.type_of(length)?);
        self.expect(Kind::LBracket, "[")?;
        let variable = Thing::Name(self.word("a type variable")?);
        self.expect(Kind::LeftArrow, "←")?;
        let replacement = Thing::Type(self.listed_type()?);
        self.expect(Kind::RBracket, "]")?;
        Ok(Builtin::Substitution.of([body, variable, replacement]))
    }
}
