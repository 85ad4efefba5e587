//! Contexts, and the values in them.

use super::{OPEN, Read, Reader};
use crate::base::text::quoted;
use crate::base::with_stack;
use crate::terms::{
    Context, Entry, MAX_DIGITS, Name, Relation, TermKind, Value, ValueKind, Variants,
};
use rustc_hash::FxHashSet;
use tfae_syntax::{MAX_NESTING, TextSize};

impl Reader<'_> {
    pub(crate) fn context(&mut self) -> Read<Context> {
        let mut context = Context::default();
        if self.eat(&[OPEN]) {
            context = Context::open();
        } else if self.eat(&["∅", "Ø", "⌀"]) {
        } else if let Some(name) = self.name() {
            self.names.push(name);
            context = context.with(Entry::Named(self.text[name].into()));
        } else if self.eat(&["{"]) {
            context = context.with_all(self.list("}", Self::entry)?);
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
        Ok(if self.eat(&[":"]) {
            Entry::Typed(name, self.listed_type()?)
        } else if self.eat(&["↦", "|->"]) {
            Entry::Value(name, self.value()?)
        } else if self.eat(&["="]) {
            Entry::Enum(name, self.variants()?.into())
        } else {
            Entry::TypeName(name)
        })
    }

    /// An error, from `start` to here, if two of `names` are the same.
    pub(super) fn require_distinct<'n>(
        &self,
        what: &str,
        mut names: impl Iterator<Item = &'n Name>,
        start: TextSize,
    ) -> Read<()> {
        let mut seen = FxHashSet::default();
        match names.find(|&name| !seen.insert(name)) {
            Some(name) => self.error(
                self.range(start.into(), self.at),
                &format!("this has the {what} {} twice", quoted(name)),
            ),
            None => Ok(()),
        }
    }

    /// `X(num) + Y()`
    pub(crate) fn variants(&mut self) -> Read<Variants> {
        let mut variants = Variants::new();
        let start = self.here();
        while variants.is_empty() || self.eat(&["+"]) {
            let name = self.word("the name of a variant")?;
            self.expect(&["("])?;
            variants.push((name, self.list(")", Self::listed_type)?));
        }
        self.require_distinct("variant", variants.iter().map(|it| &it.0), start)?;
        Ok(variants)
    }

    pub(crate) fn value(&mut self) -> Read<Value> {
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

    pub(crate) fn number(&mut self) -> Option<Value> {
        self.attempt(|reader| {
            let sign = if reader.eat(&["-", "−"]) { "-" } else { "" };
            let rest = reader.rest();
            let digits = &rest[..rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len())];
            reader.at = usize::from(reader.here()) + digits.len();
            let number =
                (digits.len() < MAX_DIGITS).then(|| format!("{sign}{digits}").parse().ok())??;
            Some(ValueKind::Number(number).into())
        })
    }

    fn compound_value(&mut self) -> Read<ValueKind> {
        let field = |reader: &mut Self| {
            Ok((
                reader.word("the name of a field")?,
                reader.expect(&["="]).and_then(|()| reader.value())?,
            ))
        };
        let start = self.here();
        if self.eat(&[OPEN]) {
            return Ok(ValueKind::Unknown);
        } else if self.eat(&["{"]) {
            let fields = self.list("}", field)?;
            self.require_distinct("field", fields.iter().map(|it| &it.0), start)?;
            return Ok(ValueKind::Record(fields));
        } else if self.eat(&["⟨"]) {
            return self.closure();
        }
        let name = self.word("a value, such as `1`, `true` or `⟨λx.x, ∅⟩`")?;
        match name.parse() {
            Ok(truth) => Ok(ValueKind::Boolean(truth)),
            // The course languages have no predefined functions, so this can carry a rule's variable.
            Err(_) if self.is_in_rule && !self.rest().starts_with('(') => {
                Ok(ValueKind::Builtin(name))
            }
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
