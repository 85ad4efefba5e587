//! Contexts, and the values in them.

use super::{OPEN, Read, Reader, Relation, open_context};
use crate::judgement::*;
use crate::types::with_stack;
use tfae_syntax::MAX_NESTING;

impl Reader<'_> {
    pub(super) fn context(&mut self) -> Read<Context> {
        let mut context = Context::default();
        if self.eat(&[OPEN]) {
            context = open_context();
        } else if self.eat(&["∅", "Ø", "⌀"]) {
        } else if let Some(name) = self.name() {
            self.names.push((name, false));
            context = context.with(Entry::Named(self.text[name].into()));
        } else if !self.rest().starts_with('[') {
            return self.expected("a context, such as `∅` or `[x: num]`");
        }
        while self.eat(&["["]) {
            context = context.with_all(self.list("]", Self::entry)?);
        }
        Ok(context)
    }

    fn entry(&mut self) -> Read<Entry> {
        if self.eat(&[OPEN]) {
            return Ok(Entry::Elided);
        }
        let name = self.word("a name")?;
        Ok(match () {
            _ if self.eat(&[":"]) => Entry::Typed(name, self.listed_type()?),
            _ if self.eat(&["↦", "|->"]) => Entry::Value(name, self.value()?),
            _ if self.eat(&["="]) => Entry::Enum(name, self.variants()?.into()),
            _ => Entry::TypeName(name),
        })
    }

    /// `X(num) + Y()`
    pub(super) fn variants(&mut self) -> Read<Variants> {
        let mut variants = Variants::new();
        while variants.is_empty() || self.eat(&["+"]) {
            let name = self.word("the name of a variant")?;
            self.expect(&["("])?;
            variants.push((name, self.list(")", Self::listed_type)?));
        }
        Ok(variants)
    }

    pub(super) fn value(&mut self) -> Read<Value> {
        if self.depth == MAX_NESTING {
            return self.error(
                self.range(self.at, self.at),
                &format!("this is nested more than {MAX_NESTING} levels deep"),
            );
        }
        self.depth += 1;
        let value =
            with_stack(|| self.number().map_or_else(|| self.compound_value().map(Value::from), Ok));
        self.depth -= 1;
        value
    }

    pub(super) fn number(&mut self) -> Option<Value> {
        self.attempt(|reader| {
            let sign = if reader.eat(&["-", "−"]) { "-" } else { "" };
            let rest = reader.rest();
            let digits = &rest[..rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len())];
            reader.at = usize::from(reader.here()) + digits.len();
            // Reading a number takes time quadratic in its length.
            (digits.len() < 50_000).then_some(())?;
            Some(ValueKind::Number(format!("{sign}{digits}").parse().ok()?).into())
        })
    }

    fn compound_value(&mut self) -> Read<ValueKind> {
        let field = |reader: &mut Self| {
            Ok((
                reader.word("the name of a field")?,
                reader.expect(&["="]).and_then(|()| reader.value())?,
            ))
        };
        if self.eat(&[OPEN]) {
            return Ok(ValueKind::Unknown);
        } else if self.eat(&["{"]) {
            return self.list("}", field).map(ValueKind::Record);
        } else if self.eat(&["⟨"]) {
            return self.closure();
        }
        let name = self.word("a value, such as `1`, `true` or `⟨λx.x, ∅⟩`")?;
        match name.parse() {
            Ok(truth) => Ok(ValueKind::Boolean(truth)),
            Err(_) => self
                .expect(&["("])
                .and_then(|()| self.list(")", Self::value))
                .map(|fields| ValueKind::Variant(name, fields)),
        }
    }

    /// What follows `⟨`.
    fn closure(&mut self) -> Read<ValueKind> {
        if let Some(name) = self.attempt(|reader| reader.name().filter(|_| reader.eat(&["⟩"]))) {
            return Ok(ValueKind::Constructor(self.text[name].into()));
        }
        let (term, range) =
            self.spanned(|reader| reader.term_until(reader.element_end(), Relation::Evaluation))?;
        if !matches!(term.kind, TermKind::Lambda(..) | TermKind::Forall(..) | TermKind::Missing) {
            return self.error(
                range,
                "a closure holds a function or a type abstraction, as in `⟨λx.x, ∅⟩`",
            );
        }
        self.expect(&[","])?;
        let env = self.context()?;
        self.expect(&["⟩"]).map(|()| ValueKind::Closure(term, env))
    }
}
