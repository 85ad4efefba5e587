//! Reads one line of a worksheet. Its expressions and types go to the language's own parser.

mod cursor;
mod fragments;
mod values;

use super::{Places, rules};
use crate::judgement::*;
use crate::report::Diagnostic;
use tfae_syntax::{Dialect, Form, TextRange, size};

/// How many faulty expressions get the language's own wording, which takes a search.
const EXPLAINED: usize = 20;
pub(super) const OPEN: &str = "???";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Typing,
    Evaluation,
}

pub(super) enum Content {
    Definition(TextRange, Context),
    Claim(Judgement),
}

pub(super) struct Line {
    pub(super) content: Content,
    pub(super) places: Places,
    pub(super) named: Option<Rule>,
    pub(super) error: Option<Diagnostic>,
}

type Read<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Reader<'a> {
    /// The worksheet as far as the end of what is being read.
    text: &'a str,
    at: usize,
    dialect: Dialect,
    question: Option<Relation>,
    depth: u32,
    explains: bool,
    /// Each name of a context, and whether it is being defined.
    pub(super) names: Vec<(TextRange, bool)>,
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() && character != 'λ' || matches!(character, '_' | '\'' | '′' | '″')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{FEFF}'
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        code: &'a str,
        line: TextRange,
        dialect: Dialect,
        question: Option<Relation>,
    ) -> Self {
        let start = usize::from(line.start());
        let text = &code[..start + code[line].trim_end_matches(is_blank).len()];
        Reader { text, at: start, dialect, question, depth: 0, explains: true, names: Vec::new() }
    }

    /// `None` if the line is blank. `errors` is how many the lines before it have.
    pub(super) fn line(&mut self, errors: usize) -> Option<Line> {
        self.explains = errors < EXPLAINED;
        let start = self.here();
        (!self.rest().is_empty()).then_some(())?;
        let (with_rule, rule) = (self.text, self.take_rule());
        let mut places =
            Places { rule, ..Places::all(TextRange::new(start, size(self.text.len()))) };
        let name = self.attempt(|reader| {
            let name = reader.name()?;
            (!reader.eat(&["==", "=>"]) && reader.eat(&["="])).then_some(name)
        });
        self.names.extend(name.map(|name| (name, true)));
        let content = match name {
            Some(name) => self.context().map(|context| Content::Definition(name, context)),
            None => self.claim(&mut places).map(Content::Claim),
        };
        let finished = content.and_then(|content| {
            if self.rest().is_empty() { Ok(content) } else { self.expected("the end of the line") }
        });
        let named = rule.and_then(|range| rules::named(&with_rule[range]));
        let (content, error) = match finished {
            Ok(content) => (content, None),
            Err(error) => {
                self.names.retain(|name| name.1);
                (
                    name.map_or(Content::Claim(Judgement::Open), |name| {
                        Content::Definition(name, open_context())
                    }),
                    Some(*error),
                )
            }
        };
        Some(Line { content, places, named, error })
    }

    /// Takes `by RULE` off the end, and gives the range of the rule's name.
    fn take_rule(&mut self) -> Option<TextRange> {
        let (before, name) =
            self.rest().rsplit_once(" by ").or_else(|| self.rest().rsplit_once("\tby "))?;
        let (before, name) = (before.trim_end(), name.trim_start());
        let is_name = !name.contains([' ', ':', '⇒']) && !before.is_empty();
        let range = is_name
            .then(|| TextRange::new(size(self.text.len() - name.len()), size(self.text.len())))?;
        self.text = &self.text[..self.at + before.len()];
        Some(range)
    }

    fn claim(&mut self, places: &mut Places) -> Read<Judgement> {
        if self.rest() == OPEN {
            self.at = self.text.len();
            return Ok(Judgement::Open);
        }
        if let Some(condition) = self.condition()? {
            return Ok(Judgement::Condition(condition));
        }
        let has_turnstile = ["⊢", "|-"].iter().any(|it| self.rest().contains(it));
        if let Some((at, _)) = self.last_of(&["<:"]).filter(|_| !has_turnstile) {
            if !self.dialect.has(Form::Subtyping) {
                return self.error(
                    places.whole,
                    "subtyping belongs to STFAE; start the worksheet with `/* STFAE */`",
                );
            }
            let sub = self.ty_until(at)?;
            self.eat(&["<:"]);
            return Ok(Judgement::Subtyping(sub, self.ty_until(self.text.len())?));
        }
        let (context, range) = self.spanned(Self::context)?;
        places.context = range;
        if self.eat(&["("]) {
            let name = self.word("the name of an enum")?;
            self.expect(&[")"]).and_then(|()| self.expect(&["="]))?;
            return Ok(Judgement::Condition(Condition::Variants(
                context,
                name,
                self.variants()?.into(),
            )));
        }
        self.expect(&["⊢", "|-"])?;
        self.judgement(context, places)
    }

    /// What follows `Γ ⊢`.
    fn judgement(&mut self, context: Context, places: &mut Places) -> Read<Judgement> {
        let (start, end) = (self.at, self.text.len());
        if let Some(relation) =
            self.question.filter(|_| self.last_of(&["⇒", "==>", " : "]).is_none())
        {
            let (term, range) = self.spanned(|reader| reader.term_until(end, relation))?;
            places.subject = range;
            return Ok(match relation {
                Relation::Typing => Judgement::Typing(context, term, TypeKind::Unknown.into()),
                Relation::Evaluation => Judgement::Evaluation(context, term, Outcome::Unfinished),
            });
        }
        let Some((at, mark)) = self.last_of(&["⇒", "==>"]).or_else(|| self.last_of(&[":"]))
        else {
            let ty = self.ty_until(end).or_else(|_| {
                self.error(
                    self.range(start, end),
                    "this judgement has no result: end it in `: TYPE` or `⇒ VALUE`",
                )
            });
            return Ok(Judgement::Condition(Condition::WellFormed(context, ty?)));
        };
        let relation = if mark == ":" { Relation::Typing } else { Relation::Evaluation };
        let term;
        (term, places.subject) = self.spanned(|reader| reader.term_until(at, relation))?;
        self.eat(&[mark]);
        let judgement;
        (judgement, places.result) = self.spanned(|reader| match relation {
            Relation::Typing => Ok(Judgement::Typing(context, term, reader.ty_until(end)?)),
            Relation::Evaluation => {
                Ok(Judgement::Evaluation(context, term, Outcome::Value(reader.value()?)))
            }
        })?;
        Ok(judgement)
    }

    fn condition(&mut self) -> Read<Option<Condition>> {
        let member = |reader: &mut Self| {
            let name = reader.name().map(|range| Name::from(&reader.text[range]))?;
            let is_in = reader.eat(&["∈", "in "]);
            (is_in || reader.eat(&["∉", "notin ", "not in "])).then_some((name, is_in))
        };
        let condition = if let Some((name, is_in)) = self.attempt(member) {
            self.expect(&["Domain(", "Dom(", "dom(", "domain("])?;
            let context = self.context()?;
            self.expect(&[")"])?;
            if is_in {
                Condition::InDomain(name, context)
            } else {
                Condition::NotInDomain(name, context)
            }
        } else if self.eat(&["inst("]) {
            let scheme = self.listed_type()?;
            self.expect(&[")"]).and_then(|()| self.expect(&["="]))?;
            Condition::Instance(scheme, self.listed_type()?)
        } else if self.eat(&["gen("]) {
            let ty = self.listed_type()?;
            self.expect(&[","])?;
            let context = self.context()?;
            self.expect(&[")"]).and_then(|()| self.expect(&["="]))?;
            Condition::Generalization(ty, context, self.listed_type()?)
        } else if let Some(value) = self.attempt(|reader| {
            reader.number().filter(|_| reader.eat(&["≠", "!="]) && reader.eat(&["0"]))
        }) {
            Condition::NonZero(value)
        } else {
            return Ok(None);
        };
        Ok(Some(condition))
    }
}

pub(super) fn open_context() -> Context {
    Context::default().with(Entry::Elided)
}
