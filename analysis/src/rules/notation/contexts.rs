//! Contexts: `∅`, a name, entries with or without their brackets, or one after the other.

use super::{NameSort, NameUse, Places, Read, Reader};
use crate::terms::{Context, Entry, Name, Relation, Variants};
use tfae_syntax::TextRange;
use tfae_syntax::worksheet::Kind;

impl Reader<'_> {
    /// `Γ ⊢`. If there is only `⊢`, the context is empty.
    pub(super) fn context_and_turnstile(&mut self, places: &mut Places) -> Read<Context> {
        let length = self.first_of(&[Kind::Turnstile]).map_or(self.signs.len(), |it| it.0);
        let mut context = Context::default();
        if length == 0 {
            places.context = self.signs.first().map_or(places.whole, |it| it.range);
        } else {
            (context, places.context) =
                self.within(length, |reader| reader.spanned(Self::whole_context))?;
        }
        self.expect(Kind::Turnstile, "⊢")?;
        Ok(context)
    }

    /// A context that nothing follows, so that its entries need no brackets: `Γ, x: num`.
    pub(crate) fn whole_context(&mut self) -> Read<Context> {
        let whole = self.extent();
        let mut context = Context::default();
        let mut opener = TextRange::empty(whole.start());
        if !self.starts_entry() {
            context = self.context()?;
            opener = TextRange::empty(self.done);
            if !self.eat(Kind::Comma) {
                return Ok(context);
            }
            opener = opener.cover_offset(self.extent().start());
        }
        self.respell(opener, "[");
        let inside = self.extent();
        loop {
            context = context.with(self.entry(inside)?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.respell(TextRange::empty(self.done), "]");
        Ok(if self.wildcard_at(whole).is_some() { Context::open() } else { context })
    }

    fn starts_entry(&self) -> bool {
        let word = self.spelling(0);
        let is_name = self.glossary.is_none_or(|it| it.meaning(word).is_some());
        let is_type_variable = word.starts_with(['α', 'β', 'γ', 'δ']) && !is_name;
        let has_sign = matches!(self.kind(1), Some(Kind::Colon | Kind::MapsTo | Kind::Arrow));
        self.kind(0) == Some(Kind::Word) && (has_sign || is_type_variable)
    }

    pub(crate) fn context(&mut self) -> Read<Context> {
        let start = self.extent().start();
        let mut context = Context::default();
        if self.eat_open() {
            context = Context::open();
        } else if self.kind(0) == Some(Kind::Word) {
            context = self.named_context();
        } else if self.kind(0) == Some(Kind::LBrace) {
            context = context.with_all(self.entries(Kind::RBrace)?);
        } else if self.kind(0) == Some(Kind::LBracket) {
            context = context.with_all(self.entries(Kind::RBracket)?);
        } else if !self.eat(Kind::Empty) {
            return self.expected("a context, such as `∅` or `[x: num]`");
        }
        loop {
            if self.wildcard_at(TextRange::new(start, self.done)).is_some() {
                context = Context::open();
            }
            if self.kind(0) != Some(Kind::LBracket) {
                return Ok(context);
            }
            context = context.with_all(self.entries(Kind::RBracket)?);
        }
    }

    /// A name that no context has stays in the context, where it counts as open.
    fn named_context(&mut self) -> Context {
        let range = self.take(1)[0].range;
        let meaning = self.glossary.and_then(|it| it.meaning(&self.text[range])).cloned();
        let name = meaning.as_ref().map_or_else(|| self.text[range].into(), |it| it.name.clone());
        self.found.uses.push(NameUse { range, sort: NameSort::Context, meaning });
        Context::default().with(Entry::Named(name))
    }

    fn entries(&mut self, closer: Kind) -> Read<Vec<Entry>> {
        self.take(1);
        let inside = self.extent();
        self.list(closer, |reader| reader.entry(inside))
    }

    /// A blank that starts `inside` the list may hold several of its entries.
    fn entry(&mut self, inside: TextRange) -> Read<Entry> {
        let (entry, range) = self.spanned(Self::written_entry)?;
        let Some(blank) = self.blanks_in(inside).find(|it| it.contains_range(range)) else {
            return Ok(entry);
        };
        if blank.end() == range.end() {
            self.wildcard_at(blank);
        }
        Ok(Entry::Elided)
    }

    fn written_entry(&mut self) -> Read<Entry> {
        if self.eat_open() {
            return Ok(Entry::Elided);
        }
        let name = self.word("a name")?;
        if self.eat(Kind::Colon) {
            Ok(Entry::Typed(name, self.listed_type()?))
        } else if matches!(self.kind(0), Some(Kind::MapsTo | Kind::Arrow)) {
            self.mapping(name)
        } else if self.eat(Kind::Equals) {
            Ok(Entry::Enum(name, self.variants()?.into()))
        } else {
            Ok(Entry::TypeName(name))
        }
    }

    /// `↦ 1`, or in a typing also `↦ num`.
    fn mapping(&mut self, name: Name) -> Read<Entry> {
        let after_name = self.done;
        let arrow = self.take(1)[0].range;
        let length = self.element_length();
        let as_type = |reader: &mut Self| {
            let ty = reader.attempt(|reader| reader.type_of(length).ok())?;
            reader.respell(arrow.cover_offset(after_name), ":");
            Some(Entry::Typed(name.clone(), ty))
        };
        if self.relation == Some(Relation::Typing)
            && let Some(entry) = as_type(self)
        {
            return Ok(entry);
        }
        // In a definition it is not known yet which kind of context this is.
        let starts_value = matches!(self.kind(0), Some(Kind::LAngle | Kind::Number));
        if self.relation.is_none() && !starts_value {
            let value = self.attempt(|reader| reader.within(length, |it| it.all(Self::value)).ok());
            if let Some(value) = value {
                self.respell(arrow, "↦");
                return Ok(Entry::Value(name, value));
            } else if let Some(entry) = as_type(self) {
                return Ok(entry);
            }
        }
        self.respell(arrow, "↦");
        Ok(Entry::Value(name, self.value()?))
    }

    /// `X(num) + Y()`
    pub(super) fn variants(&mut self) -> Read<Variants> {
        let start = self.extent().start();
        let mut variants = Variants::new();
        while variants.is_empty() || self.eat(Kind::Plus) {
            let name = self.word("the name of a variant")?;
            self.expect(Kind::LParen, "(")?;
            variants.push((name, self.list(Kind::RParen, Self::listed_type)?));
        }
        self.require_distinct(
            "variant",
            variants.iter().map(|it| &it.0),
            TextRange::new(start, self.done),
        )?;
        Ok(variants)
    }
}
