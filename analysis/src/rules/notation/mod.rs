//! Reads a judgement as the course writes it, for a worksheet's line and for a rule's alike.
//! Expressions and types go to the language's own parser.

mod conditions;
mod cursor;
mod fragments;
mod values;

pub(crate) use crate::base::text::OPEN;
pub(crate) use fragments::TypeCache;

use crate::base::report::Diagnostic;
use crate::terms::{Builtin, Context, Judgement, NamedTerms, Part, Relation, Term, Thing};
use tfae_syntax::{Dialect, TextRange, size};

const TURNSTILES: &[&str] = &["⊢", "|-"];
const YIELDS: &[&str] = &["⇒", "==>"];

pub(crate) type Read<T> = Result<T, Box<Diagnostic>>;

/// Where the parts of a judgement are written. One that it lacks is the whole.
#[derive(Clone, Copy)]
pub(crate) struct Places {
    pub(crate) whole: TextRange,
    pub(crate) context: TextRange,
    pub(crate) subject: TextRange,
    pub(crate) result: TextRange,
    pub(crate) rule: Option<TextRange>,
}

impl Places {
    pub(crate) fn all(whole: TextRange) -> Places {
        Places { whole, context: whole, subject: whole, result: whole, rule: None }
    }

    pub(crate) fn of(&self, part: Part) -> TextRange {
        match part {
            Part::Context => self.context,
            Part::Subject => self.subject,
            Part::Result => self.result,
            Part::Rule => self.rule.unwrap_or(self.whole),
            Part::Whole => self.whole,
        }
    }

    /// With the name of its rule.
    pub(crate) fn line(&self) -> TextRange {
        self.whole.cover(self.of(Part::Rule))
    }
}

pub(crate) struct Reader<'a> {
    /// The text as far as the end of what is being read.
    text: &'a str,
    at: usize,
    dialect: Dialect,
    depth: u32,
    /// If set, a judgement of this kind may lack its result.
    pub(crate) query: Option<Relation>,
    /// Whether names stand for things, as they do in a rule.
    pub(crate) is_in_rule: bool,
    /// Whether a faulty expression gets the language's own wording, which takes a search.
    pub(crate) explains: bool,
    pub(crate) named_terms: Option<&'a NamedTerms>,
    pub(crate) types: Option<&'a TypeCache>,
    /// Each name of a context that it has read.
    pub(crate) names: Vec<TextRange>,
}

pub(crate) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() && character != 'λ' || matches!(character, '_' | '\'' | '′' | '″')
}

pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

impl<'a> Reader<'a> {
    pub(crate) fn new(code: &'a str, range: TextRange, dialect: Dialect) -> Self {
        let at = usize::from(range.start());
        let text = &code[..at + code[range].trim_end_matches(is_blank).len()];
        Reader {
            text,
            at,
            dialect,
            depth: 0,
            query: None,
            is_in_rule: false,
            explains: true,
            named_terms: None,
            types: None,
            names: Vec::new(),
        }
    }

    /// The range of all that is left to read.
    pub(crate) fn extent(&mut self) -> TextRange {
        TextRange::new(self.here(), size(self.text.len()))
    }

    /// What `read` gives, if it reads all that is left.
    pub(crate) fn all<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let start = self.at;
        let found = read(self).and_then(|it| {
            if self.rest().is_empty() { Ok(it) } else { self.expected("the end of the line") }
        });
        found.or_else(|error| self.unclosed_bracket(start).and(Err(error)))
    }

    /// Takes `by RULE` off the end, and gives the range of the rule's name.
    pub(crate) fn take_rule(&mut self) -> Option<TextRange> {
        let (before, name) = self.rest().rsplit_once(is_blank)?;
        let before = before.trim_end().strip_suffix("by")?.strip_suffix(is_blank)?.trim_end();
        if before.is_empty() || name.contains([':', '⇒']) {
            return None;
        }
        let range = self.range(self.text.len() - name.len(), self.text.len());
        let start = self.here();
        self.text = &self.text[..usize::from(start) + before.len()];
        Some(range)
    }

    /// A judgement, or a side condition.
    pub(crate) fn claim(&mut self, places: &mut Places) -> Read<Judgement> {
        if self.rest() == OPEN {
            self.at = self.text.len();
            return Ok(Judgement::Open);
        }
        if !self.has_turnstile()
            && let Some(claim) = self.without_turnstile()?
        {
            return Ok(claim);
        }
        let context = self.context_and_turnstile(places)?;
        if let Some(relation) = self.query.filter(|_| self.last_of(&["⇒", "==>", " : "]).is_none())
        {
            let term;
            (term, places.subject) = self.spanned(|reader| reader.last_term(relation))?;
            return Ok(relation.judgement(context, term, &Thing::Open));
        }
        if self.relation().is_none() {
            let start = self.at;
            let lacks = "this judgement has no result: end it in `: TYPE` or `⇒ VALUE`";
            let ty = self
                .last_type()
                .or_else(|_| self.error(self.range(start, self.text.len()), lacks))?;
            return Ok(Judgement::Condition(
                Builtin::WellFormed.of([Thing::Context(context), Thing::Type(ty)]),
            ));
        }
        let (term, relation) = self.subject(places)?;
        let result;
        (result, places.result) = self.spanned(|reader| reader.result(relation))?;
        Ok(relation.judgement(context, term, &result))
    }

    pub(crate) fn has_turnstile(&self) -> bool {
        self.first_of(TURNSTILES).is_some()
    }

    /// `Γ ⊢`. If there is only `⊢`, the context is empty.
    pub(crate) fn context_and_turnstile(&mut self, places: &mut Places) -> Read<Context> {
        let (is_bare, turnstile) = self.spanned(|reader| Ok(reader.eat(TURNSTILES)))?;
        if is_bare {
            places.context = turnstile;
            return Ok(Context::default());
        }
        let context;
        (context, places.context) = self.spanned(Self::context)?;
        self.expect(TURNSTILES).map(|()| context)
    }

    /// Where the `:` or `⇒` of the judgement is, and which it is.
    pub(crate) fn relation(&self) -> Option<(usize, &'static str)> {
        self.last_of(YIELDS).or_else(|| self.last_of(&[":"]))
    }

    /// `e :` or `e ⇒`
    pub(crate) fn subject(&mut self, places: &mut Places) -> Read<(Term, Relation)> {
        let Some((at, mark)) = self.relation() else {
            self.at = self.text.len();
            return self.expected("`: TYPE` or `⇒ VALUE`");
        };
        let relation = if mark == ":" { Relation::Typing } else { Relation::Evaluation };
        let term;
        (term, places.subject) = self.spanned(|reader| reader.term_until(at, relation))?;
        self.eat(&[mark]);
        Ok((term, relation))
    }

    pub(crate) fn result(&mut self, relation: Relation) -> Read<Thing> {
        match relation {
            Relation::Typing => self.last_type().map(Thing::Type),
            Relation::Evaluation => self.value().map(Thing::Value),
        }
    }
}
