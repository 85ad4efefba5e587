//! Short answers: lines that are judged by what they say, and need no tree.

use super::Section;
use super::unify::Unification;
use super::wording::{code, with_definitions};
use crate::base::report::{Code, Diagnostic};
use crate::rules::Engine;
use crate::rules::notation::{OPEN, Places, Read, Reader};
use crate::run::Ending;
use crate::terms::{Context, Relation, Term, Thing, Type, Value, ValueKind};
use crate::trees::render::Phrases;
use tfae_syntax::TextRange;

/// In a sheet's template, it stands for a relation that the student must supply.
pub(super) const OPEN_RELATION: &str = "≟";

pub(super) struct Answer {
    /// All that follows its label.
    pub(super) range: TextRange,
    /// Its program, if it has one.
    pub(super) subject: Option<TextRange>,
    /// The part that an error is shown on.
    pub(super) result: TextRange,
    pub(super) claim: Assertion,
}

pub(super) enum Assertion {
    /// It has a `???` or cannot be read, so it is not judged.
    Open,
    /// Without a type, it says `no type`.
    Typing(Context, Term, Option<Type>),
    Run(Context, Term, Run),
    /// `<:`, `:>` or `X` stands between them.
    Order([Type; 2], &'static str),
    Bound {
        is_join: bool,
        of: [Type; 2],
        result: Type,
    },
    Unification(Unification),
    /// Without a program, it is still open.
    Counterexample(Option<Term>),
}

pub(super) enum Run {
    Value(Value),
    Closure,
    Error,
    Endless,
}

pub(super) enum Mark {
    Right,
    /// What is wrong, and then what would be right.
    Wrong(&'static str, String),
    NotKnown(&'static str),
}

/// The answer, and whether it could be read. `None` if the line has neither label.
pub(super) fn read(reader: &mut Reader, reads_open: bool) -> Option<(Answer, Read<()>)> {
    let is_counterexample = reader.eat(&["counterexample:"]);
    if !is_counterexample && !reader.eat(&["answer:"]) {
        return None;
    }
    let mut places = Places::all(reader.extent());
    let claim = match (reader.rest().contains(OPEN) && !reads_open, is_counterexample) {
        (true, true) => Ok(Assertion::Counterexample(None)),
        (true, false) => Ok(Assertion::Open),
        (false, true) => reader
            .all(|it| it.last_term(Relation::Typing))
            .map(|it| Assertion::Counterexample(Some(it))),
        (false, false) => reader.all(|it| read_claim(it, &mut places, reads_open)),
    };
    let (claim, outcome) = match claim {
        Ok(claim) => (claim, Ok(())),
        Err(error) => (Assertion::Open, Err(error)),
    };
    let subject = claim.program().map(|_| places.subject);
    Some((Answer { range: places.whole, subject, result: places.result, claim }, outcome))
}

impl Assertion {
    pub(super) fn program(&self) -> Option<&Term> {
        match self {
            Assertion::Typing(_, term, _) | Assertion::Run(_, term, _) => Some(term),
            Assertion::Counterexample(term) => term.as_ref(),
            Assertion::Open
            | Assertion::Order(..)
            | Assertion::Bound { .. }
            | Assertion::Unification(_) => None,
        }
    }
}

fn read_claim(reader: &mut Reader, places: &mut Places, reads_open: bool) -> Read<Assertion> {
    if reader.has_turnstile() {
        let context = reader.context_and_turnstile(places)?;
        let (term, relation) = reader.subject(places)?;
        places.result = reader.extent();
        let mut says = |words: &str| {
            let rest = reader.rest();
            rest.split_whitespace().eq(words.split(' ')) && reader.eat(&[rest])
        };
        return Ok(match relation {
            Relation::Typing if says("no type") => Assertion::Typing(context, term, None),
            Relation::Typing => Assertion::Typing(context, term, Some(reader.last_type()?)),
            Relation::Evaluation if says("closure") => Assertion::Run(context, term, Run::Closure),
            Relation::Evaluation if says("error") => Assertion::Run(context, term, Run::Error),
            Relation::Evaluation if says("endless") => Assertion::Run(context, term, Run::Endless),
            Relation::Evaluation => Assertion::Run(context, term, Run::Value(reader.value()?)),
        });
    }
    if reader.eat(&["unify("]) {
        return Unification::read(reader, places).map(Assertion::Unification);
    }
    let open_relation = reader.first_of(&[OPEN_RELATION]).filter(|_| reads_open);
    let Some((at, sign)) =
        reader.first_of(&["<:", ":>", "∨", "∧"]).or(open_relation).or(reader.first_of(&[" X "]))
    else {
        return reader.error(places.whole, "an answer is `Γ ⊢ e : T`, `σ ⊢ e ⇒ v`, `S <: T`, `S ∨ T = U`, `S ∧ T = U` or `unify(S, T, ψ) = ψ′`");
    };
    reader.require_subtyping()?;
    if !matches!(sign, "∨" | "∧") {
        let start = at + sign.len() - sign.trim_start().len();
        places.result = reader.range(start, start + sign.trim().len());
        return Ok(Assertion::Order(reader.types_around(at, sign)?, sign.trim()));
    }
    let left = reader.ty_until(at)?;
    reader.eat(&[sign]);
    let right = reader
        .equals_sign()
        .map_or_else(|| reader.error(places.whole, "this has no result: end it in `= TYPE`"), Ok)
        .and_then(|end| reader.ty_until(end))?;
    reader.expect(&["="])?;
    places.result = reader.extent();
    Ok(Assertion::Bound { is_join: sign == "∨", of: [left, right], result: reader.last_type()? })
}

impl Answer {
    /// What is wrong with it.
    pub(super) fn mark(&self, section: &Section, engine: &mut Engine) -> Option<Diagnostic> {
        // What is open in a named expression is reported there.
        if !section.named_terms.is_empty()
            && self
                .claim
                .program()
                .is_some_and(|it| Thing::from(it).contains(&mut Thing::is_unknown))
        {
            return None;
        }
        let mut phrases = None;
        let mut marker = Marker { section, engine, phrases: &mut phrases };
        let mark = match &self.claim {
            Assertion::Open | Assertion::Counterexample(None) => return None,
            Assertion::Typing(context, term, ty) => marker.typing(context, term, ty.as_ref()),
            Assertion::Run(env, term, run) => marker.run(env, term, run),
            Assertion::Order(types, sign) => marker.order(types, sign),
            Assertion::Bound { is_join, of, result } => marker.bound(*is_join, of, result),
            Assertion::Unification(unification) => marker.unification(unification),
            Assertion::Counterexample(Some(term)) => marker.counterexample(term),
        };
        let headline = match mark {
_ if engine.is_exhausted() => "whether this is right is not known: marking ran out of its budget, or a rule loops or builds a huge type".into(),
Mark::Right => return None,
Mark::NotKnown(reason) => format!("whether this is right is not known: {reason}"),
Mark::Wrong(what, more) if section.marking.is_quiet || more.is_empty() => what.into(),
Mark::Wrong(what, more) => phrases.into_iter().fold(format!("{what}: {more}"), with_definitions),
};
        Some(Diagnostic::new(Code::WrongStep, self.result, headline))
    }
}

pub(super) struct Marker<'m, 's, 'e> {
    pub(super) section: &'s Section,
    pub(super) engine: &'m mut Engine<'e>,
    /// Made only for a wrong answer.
    phrases: &'m mut Option<Phrases<'s>>,
}

pub(super) fn wrong(right: String) -> Mark {
    Mark::Wrong("this answer is wrong", right)
}

impl<'s> Marker<'_, 's, '_> {
    pub(super) fn phrases(&mut self) -> &mut Phrases<'s> {
        self.phrases.get_or_insert_with(|| Phrases::new(&self.section.setting))
    }

    fn typing(&mut self, context: &Context, term: &Term, claimed: Option<&Type>) -> Mark {
        match (self.section.type_of(self.engine, context, term), claimed) {
            (Err(reason), _) => Mark::NotKnown(reason),
            (Ok(None), None) => Mark::Right,
            (Ok(Some(ty)), Some(claimed)) if self.engine.is_same_answer(context, &ty, claimed) => {
                Mark::Right
            }
            (Ok(Some(ty)), _) => wrong(format!("the type is {}", code(&self.phrases().ty(&ty)))),
            (Ok(None), Some(_)) => wrong("the expression has no type".into()),
        }
    }

    fn run(&mut self, env: &Context, term: &Term, claimed: &Run) -> Mark {
        match (self.section.ending_of(self.engine, env, term), claimed) {
            (Ending::NotKnown, _) => Mark::NotKnown("the run reached its bound"),
            (Ending::Value(value), Run::Value(claimed))
                if self.engine.same_value(&value, claimed) =>
            {
                Mark::Right
            }
            (Ending::Value(value), Run::Closure) if matches!(*value, ValueKind::Closure(..)) => {
                Mark::Right
            }
            (Ending::Stuck(_) | Ending::Error(_), Run::Error) | (Ending::Endless, Run::Endless) => {
                Mark::Right
            }
            (ending, _) => wrong(self.described(&ending)),
        }
    }

    pub(super) fn described(&mut self, ending: &Ending) -> String {
        match ending {
            Ending::Value(value) => format!("the run gives {}", code(&self.phrases().value(value))),
            Ending::Stuck(error) | Ending::Error(error) => {
                format!("the run ends in an error ({})", error.headline)
            }
            Ending::Endless => "the run is endless".into(),
            Ending::NotKnown => "the run reached its bound".into(),
        }
    }

    fn order(&mut self, [left, right]: &[Type; 2], claimed: &str) -> Mark {
        let is_sub = self.engine.is_subtype(left, right);
        let is_super = self.engine.is_subtype(right, left);
        match (claimed, is_sub, is_super) {
            ("<:", true, _) | (":>", _, true) | ("X", false, false) => Mark::Right,
            (_, true, _) => wrong("the left type is a subtype of the right one".into()),
            (_, _, true) => wrong("the right type is a subtype of the left one".into()),
            (_, false, false) => wrong("neither type is a subtype of the other".into()),
        }
    }

    fn bound(&mut self, is_join: bool, [left, right]: &[Type; 2], claimed: &Type) -> Mark {
        let bound = self.engine.bound(is_join, left, right);
        if self.engine.is_same_answer(&Context::default(), &bound, claimed) {
            return Mark::Right;
        }
        wrong(format!(
            "the {} is {}",
            if is_join { "join" } else { "meet" },
            code(&self.phrases().ty(&bound))
        ))
    }
}
