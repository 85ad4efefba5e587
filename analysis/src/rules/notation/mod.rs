//! Reads a judgement from the tokens of a worksheet's line, or of a rule's.
//! Expressions and types go to the language's own parser.

mod blanks;
mod conditions;
mod contexts;
mod cursor;
mod expression_cache;
mod fragments;
mod glossary;
mod named_expressions;
mod values;

pub(crate) use blanks::{is_list_wildcard, is_wildcard};
pub(crate) use expression_cache::ExpressionCache;
pub(crate) use fragments::{TypeCache, spelled_for_parser};
pub(crate) use glossary::{Glossary, NameMeaning, NameSort, NameUse, plain_name};

use crate::base::report::{Diagnostic, Edit};
use crate::terms::{Builtin, Context, Judgement, Part, Relation, Term, Thing};
use tfae_syntax::worksheet::{Kind, Lexeme};
use tfae_syntax::{Dialect, TextRange, TextSize};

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

#[derive(Clone)]
pub(crate) struct Reader<'a> {
    text: &'a str,
    /// What is left to read.
    signs: &'a [Lexeme],
    /// The end of what has been read.
    done: TextSize,
    dialect: Dialect,
    depth: u32,
    /// The kind of judgement that is being read, where that is known.
    pub(crate) relation: Option<Relation>,
    /// If set, a judgement of this kind may lack its result.
    pub(crate) query: Option<Relation>,
    /// Whether names stand for things, as they do in a rule.
    pub(crate) is_in_rule: bool,
    /// Whether any word may be a type variable, whatever the language.
    pub(crate) has_type_variables: bool,
    /// Whether a faulty expression gets the language's own wording, which takes a search.
    pub(crate) explains: bool,
    pub(crate) glossary: Option<&'a Glossary>,
    pub(crate) types: Option<&'a TypeCache>,
    pub(crate) expressions: Option<&'a ExpressionCache>,
    /// The answers of a sheet's blanks. Each part that is one is read as a wildcard.
    pub(crate) blanks: &'a [TextRange],
    /// Whether a blank may also hold a name, variants or cases.
    pub(crate) has_blanks_for_names: bool,
    pub(crate) found: Found,
}

/// What reading has met on its way.
#[derive(Clone, Default)]
pub(crate) struct Found {
    pub(crate) uses: Vec<NameUse>,
    /// The blanks that are whole parts.
    pub(crate) blanks: Vec<TextRange>,
    /// What would put another spelling as the course has it.
    pub(crate) respellings: Vec<Edit>,
}

impl<'a> Reader<'a> {
    /// `signs` are tokens of `text`. If there are none, errors are shown at `place`.
    pub(crate) fn new(
        text: &'a str,
        signs: &'a [Lexeme],
        place: TextSize,
        dialect: Dialect,
    ) -> Self {
        Reader {
            text,
            signs,
            done: place,
            dialect,
            depth: 0,
            relation: None,
            query: None,
            is_in_rule: false,
            has_type_variables: false,
            explains: true,
            glossary: None,
            types: None,
            expressions: None,
            blanks: &[],
            has_blanks_for_names: false,
            found: Found::default(),
        }
    }

    /// A judgement, or a side condition. It takes all that is left.
    pub(crate) fn claim(&mut self, places: &mut Places) -> Read<Judgement> {
        if self.signs.len() == 1 && self.eat_open() {
            return Ok(Judgement::Open);
        }
        if !self.has_turnstile()
            && let Some(claim) = self.without_turnstile()?
        {
            return Ok(claim);
        }
        if let Some(relation) = self.query.filter(|_| !self.has_evident_result()) {
            self.relation = Some(relation);
            let context = self.context_and_turnstile(places)?;
            let term;
            (term, places.subject) = self.spanned(|reader| reader.last_term(&context))?;
            return Ok(relation.judgement(context, term, &Thing::Open));
        }
        let judgement = |reader: &mut Self, context, term, relation: Relation| {
            Ok(relation.judgement(context, term, &reader.result(relation)?))
        };
        if self.has_turnstile() && self.relation_sign().is_none() {
            return match self.attempt(|reader| reader.judgement(places, judgement).ok()) {
                Some(evaluation) => Ok(evaluation),
                None => self.well_formedness(places),
            };
        }
        self.judgement(places, judgement)
    }

    /// In a query, the `:` of an annotation must not be taken for that of the judgement.
    fn has_evident_result(&self) -> bool {
        let is_spaced = |at: usize| {
            let range = self.signs[at].range;
            self.text[..range.start().into()].ends_with(' ')
                && self.text[range.end().into()..].starts_with(' ')
        };
        self.outside_brackets()
            .any(|(at, kind)| kind == Kind::Yields || kind == Kind::Colon && is_spaced(at))
    }

    /// `Γ ⊢ τ`
    fn well_formedness(&mut self, places: &mut Places) -> Read<Judgement> {
        self.relation = Some(Relation::Typing);
        let context = self.context_and_turnstile(places)?;
        let rest = self.extent();
        let Ok(ty) = self.last_type() else { return self.error(rest, NO_RESULT) };
        Ok(Judgement::Condition(Builtin::WellFormed.of([Thing::Context(context), Thing::Type(ty)])))
    }

    pub(crate) fn has_turnstile(&self) -> bool {
        self.first_of(&[Kind::Turnstile]).is_some()
    }

    /// The place of the `⇒` or `:` that parts a judgement's expression from its result.
    fn relation_sign(&self) -> Option<(usize, Kind)> {
        let turnstile = self.first_of(&[Kind::Turnstile]).map_or(0, |it| it.0);
        let after_turnstile = |kind| self.last_of(&[kind]).filter(|it| it.0 > turnstile);
        after_turnstile(Kind::Yields).or_else(|| after_turnstile(Kind::Colon))
    }

    /// `Γ ⊢ e :` or `σ ⊢ e ⇒`, and then what `result` reads, which must be all that is left.
    pub(crate) fn judgement<T>(
        &mut self,
        places: &mut Places,
        result: impl Fn(&mut Self, Context, Term, Relation) -> Read<T>,
    ) -> Read<T> {
        let sign = self.relation_sign();
        let arrow =
            self.last_of(&[Kind::FatArrow]).filter(|_| sign.is_none_or(|it| it.1 == Kind::Colon));
        let Some((arrow, _)) = arrow else {
            return self.judgement_at(sign.map(|it| it.0), places, &result);
        };
        // A value has no `=>` outside brackets, so only the last one can be meant as `⇒`.
        for at in sign.map(|it| it.0).into_iter().chain([arrow]) {
            if let Some(found) =
                self.attempt(|reader| reader.judgement_at(Some(at), places, &result).ok())
            {
                return Ok(found);
            }
        }
        self.judgement_at(Some(sign.map_or(arrow, |it| it.0)), places, &result)
    }

    fn judgement_at<T>(
        &mut self,
        sign: Option<usize>,
        places: &mut Places,
        result: &impl Fn(&mut Self, Context, Term, Relation) -> Read<T>,
    ) -> Read<T> {
        let kind = sign.and_then(|at| self.kind(at));
        let relation =
            if kind == Some(Kind::Colon) { Relation::Typing } else { Relation::Evaluation };
        let after_subject = self.signs.len() - sign.unwrap_or(self.signs.len());
        self.relation = Some(relation);
        let context = self.context_and_turnstile(places)?;
        if sign.is_none() || after_subject > self.signs.len() {
            return self.error(self.extent(), NO_RESULT);
        }
        let length = self.signs.len() - after_subject;
        let term;
        (term, places.subject) = self
            .spanned(|reader| reader.term_of(length, &context))
            .or_else(|error| self.as_missing_result(length, error))?;
        if kind == Some(Kind::FatArrow) {
            self.respell(self.signs[0].range, "⇒");
        }
        self.take(1);
        places.result = self.extent();
        self.all(|reader| result(reader, context, term, relation))
    }

    /// If the `:` belongs to an annotation, the subject is not at fault: the result is missing.
    fn as_missing_result<T>(&mut self, length: usize, error: Box<Diagnostic>) -> Read<T> {
        let is_whole =
            length > 0 && self.explains && self.clone().last_term(&Context::open()).is_ok();
        if is_whole { self.error(self.extent(), NO_RESULT) } else { Err(error) }
    }

    pub(crate) fn result(&mut self, relation: Relation) -> Read<Thing> {
        match relation {
            Relation::Typing => self.last_type().map(Thing::Type),
            Relation::Evaluation => self.value().map(Thing::Value),
        }
    }
}

const NO_RESULT: &str = "this judgement has no result: end it in `: TYPE` or `⇒ VALUE`";
