//! Values, as results print, but for closures and constructors.

use super::{Read, Reader};
use crate::base::text::quoted;
use crate::base::with_stack;
use crate::terms::{MAX_DIGITS, Name, Relation, TermKind, Value, ValueKind};
use rustc_hash::FxHashSet;
use tfae_syntax::worksheet::Kind;
use tfae_syntax::{MAX_NESTING, TextRange};

impl Reader<'_> {
    pub(crate) fn value(&mut self) -> Read<Value> {
        if self.depth == MAX_NESTING {
            let reason = format!("this is nested more than {MAX_NESTING} levels deep");
            return self.error(TextRange::empty(self.done), &reason);
        }
        self.depth += 1;
        let outer = self.relation.replace(Relation::Evaluation);
        let read = with_stack(|| self.spanned(Self::written_value));
        self.relation = outer;
        self.depth -= 1;
        let (value, range) = read?;
        // The course languages have no predefined functions, so that kind of value can carry a name.
        Ok(self.wildcard_at(range).map_or(value, ValueKind::Builtin).into())
    }

    fn written_value(&mut self) -> Read<ValueKind> {
        if let Some(number) = self.attempt(Self::number) {
            return Ok(number);
        } else if self.eat_open() {
            return Ok(ValueKind::Unknown);
        } else if self.kind(0) == Some(Kind::LBrace) {
            return self.record();
        } else if self.eat(Kind::LAngle) {
            return self.closure();
        }
        let name = self.word("a value, such as `1`, `true` or `⟨λx.x, ∅⟩`")?;
        if let Ok(truth) = name.parse() {
            return Ok(ValueKind::Boolean(truth));
        } else if self.is_in_rule && self.kind(0) != Some(Kind::LParen) {
            return Ok(ValueKind::Builtin(name));
        }
        self.expect(Kind::LParen, "(")?;
        Ok(ValueKind::Variant(name, self.list(Kind::RParen, Self::value)?))
    }

    fn number(&mut self) -> Option<ValueKind> {
        let sign = if self.eat(Kind::Minus) { "-" } else { "" };
        let digits = self.spelling(0);
        if !self.eat(Kind::Number) || digits.len() >= MAX_DIGITS {
            return None;
        }
        Some(ValueKind::Number([sign, digits].concat().parse().ok()?))
    }

    fn record(&mut self) -> Read<ValueKind> {
        let opener = self.take(1)[0].range;
        let fields = self.list(Kind::RBrace, |reader| {
            let name = reader.word("the name of a field")?;
            reader.expect(Kind::Equals, "=")?;
            Ok((name, reader.value()?))
        })?;
        self.require_distinct(
            "field",
            fields.iter().map(|it| &it.0),
            opener.cover_offset(self.done),
        )?;
        Ok(ValueKind::Record(fields))
    }

    /// What follows `⟨`.
    fn closure(&mut self) -> Read<ValueKind> {
        if self.kind(0) == Some(Kind::Word) && self.kind(1) == Some(Kind::RAngle) {
            let name = self.spelling(0).into();
            self.take(2);
            return Ok(ValueKind::Constructor(name));
        }
        // The environment is read first, because it says which names in the function are variables.
        let function = self.take(self.element_length());
        self.expect(Kind::Comma, ",")?;
        let env = self.context()?;
        self.expect(Kind::RAngle, "⟩")?;
        let end = self.done;
        let rest = std::mem::replace(&mut self.signs, function);
        let read = self.spanned(|reader| reader.last_term(&env));
        self.signs = rest;
        self.done = end;
        let (term, range) = read?;
        let is_function =
            matches!(term.kind, TermKind::Lambda(..) | TermKind::Forall(..) | TermKind::Missing);
        if !is_function && !matches!(&term.kind, TermKind::Name(name) if super::is_wildcard(name)) {
            return self.error(
                range,
                "a closure holds a function or a type abstraction, as in `⟨λx.x, ∅⟩`",
            );
        }
        Ok(ValueKind::Closure(term, env))
    }

    /// An error at `range` if two of `names` are the same.
    pub(super) fn require_distinct<'n>(
        &self,
        what: &str,
        mut names: impl Iterator<Item = &'n Name>,
        range: TextRange,
    ) -> Read<()> {
        let mut seen = FxHashSet::default();
        match names.find(|&name| !seen.insert(name)) {
            Some(name) => self.error(range, &format!("this has the {what} {} twice", quoted(name))),
            None => Ok(()),
        }
    }
}
