//! Reads one line of a worksheet. Its expressions and types go to the language's own parser.

mod cursor;

use super::{Places, rules};
use crate::diagnostics::all_diagnostics;
use crate::hir::{self, TypeExprId};
use crate::judgement::*;
use crate::program::Program;
use crate::report::{Code, Diagnostic, Severity};
use crate::text::quoted;
use crate::types::with_stack;
use std::sync::Arc;
use tfae_syntax::{
    Dialect, Form, Item, Lines, MAX_NESTING, Parse, SyntaxErrorKind, TextRange, TextSize, size,
};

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

    fn context(&mut self) -> Read<Context> {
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
    fn variants(&mut self) -> Read<Variants> {
        let mut variants = Variants::new();
        while variants.is_empty() || self.eat(&["+"]) {
            let name = self.word("the name of a variant")?;
            self.expect(&["("])?;
            variants.push((name, self.list(")", Self::listed_type)?));
        }
        Ok(variants)
    }

    fn value(&mut self) -> Read<Value> {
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

    fn number(&mut self) -> Option<Value> {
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
            return Ok(ValueKind::Constructor(self.text[name].into(), None));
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

    fn listed_type(&mut self) -> Read<Type> {
        self.ty_until(self.element_end())
    }

    fn ty_until(&mut self, end: usize) -> Read<Type> {
        let (start, item) = self.fragment(end, "a type", Parse::of_type)?;
        if let Some(error) = item.errors().iter().find(|it| it.fault.is_error()) {
            let reason = match error.fault {
                SyntaxErrorKind::Foreign { form, .. } => format!(
                    "this type belongs to {}; name it in the leading comment",
                    form.home().title()
                ),
                _ => format!(
                    "{} cannot be read as a type",
                    quoted(self.text[start.into()..end].trim_end())
                ),
            };
            return self.error(error.range + start, &reason);
        }
        let body = hir::lower_type(&item, self.dialect);
        let root: Option<TypeExprId> = body.type_exprs.iter().map(|it| it.0).next_back();
        let reader =
            TermReader { body: &body, start, spelling: self.dialect.spelling(), terms: Vec::new() };
        Ok(root.map_or(TypeKind::Unknown.into(), |root| reader.ty(root)))
    }

    fn term_until(&mut self, end: usize, relation: Relation) -> Read<Term> {
        let (start, item) = self.fragment(end, "an expression", Parse::of_expression)?;
        // Evaluation takes no notice of annotations, so they may be left out.
        let is_excused = |fault: &_| {
            relation == Relation::Evaluation
                && matches!(fault, SyntaxErrorKind::UntypedParameter { .. })
        };
        if let Some(error) =
            item.errors().iter().find(|it| it.fault.is_error() && !is_excused(&it.fault))
        {
            let program = self.explains.then(|| {
                Program::of_lines(
                    Arc::new(Lines::new(&self.text[start.into()..end])),
                    self.dialect,
                    None,
                )
            });
            let is_of_syntax = |it: &&Diagnostic| {
                it.type_error.is_none()
                    && it.severity() == Severity::Error
                    && (it.code != Code::UntypedParameter || relation == Relation::Typing)
            };
            return match program
                .as_ref()
                .and_then(|program| all_diagnostics(program).iter().find(is_of_syntax))
            {
                Some(worded) => self.error(worded.range + start, &worded.message("; ")),
                None => self.error(error.range + start, "this cannot be read as an expression"),
            };
        }
        let body = hir::lower(&item, self.dialect);
        Ok(TermReader { body: &body, start, spelling: self.dialect.spelling(), terms: Vec::new() }
            .read(None))
    }

    fn fragment(
        &mut self,
        end: usize,
        what: &str,
        parse: fn(&str, Dialect) -> Item,
    ) -> Read<(TextSize, Item)> {
        let start = self.here();
        let text = self.text.get(start.into()..end).unwrap_or_default().trim_end();
        if text.is_empty() {
            return self.expected(what);
        }
        self.at += text.len();
        Ok((start, parse(text, self.dialect)))
    }
}

pub(super) fn open_context() -> Context {
    Context::default().with(Entry::Elided)
}
