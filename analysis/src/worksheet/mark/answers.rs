//! What a short answer is told.

use super::mistakes::{NAMED, naming};
use super::wording::{code, with_definitions};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::rules::Engine;
use crate::rules::unify::written;
use crate::run::Ending;
use crate::terms::Relation;
use crate::trees::render::Phrases;
use crate::worksheet::kernel::{Assertion, Correction, Doubt, Order, Statement};
use crate::worksheet::{Answer, Section};
use tfae_syntax::Form;

/// How many wrong answers are told what would be right. That can be as long as a context.
const EXPLAINED: usize = 200;

impl Section {
    /// Returns the steps that are left of `budget`.
    pub(super) fn mark_answers(&mut self, budget: Budget) -> u64 {
        let mut kernel = self.kernel(budget);
        let mut diagnostics = Vec::new();
        let mut outcomes = Vec::new();
        for answer in &self.answers {
            let outcome = answer.assertion.as_ref().map_or(Err(Doubt::Open), |it| kernel.check(it));
            let is_brief = self.marking.is_quiet || diagnostics.len() >= EXPLAINED;
            diagnostics.extend(match &outcome {
                Ok(_) => warning(&mut kernel.engine, answer).filter(|_| !self.marking.is_quiet),
                Err(doubt) => self.error(answer, doubt, is_brief, diagnostics.len() < NAMED),
            });
            outcomes.push(outcome);
        }
        let left = kernel.engine.budget().steps;
        for (answer, outcome) in self.answers.iter_mut().zip(outcomes) {
            answer.is_wrong = matches!(outcome, Err(Doubt::Wrong(_)));
            answer.evidence = outcome.ok();
        }
        self.diagnostics.extend(diagnostics);
        left
    }

    fn error(
        &self,
        answer: &Answer,
        doubt: &Doubt,
        is_brief: bool,
        names_mistake: bool,
    ) -> Option<Diagnostic> {
        let error =
            Diagnostic::new(Code::WrongStep, answer.places.result, self.headline(doubt, is_brief)?);
        let is_explained = names_mistake && !is_brief && matches!(doubt, Doubt::Wrong(_));
        let mistake = answer
            .assertion
            .as_ref()
            .filter(|_| is_explained)
            .and_then(|it| self.mistake_in_answer(it));
        let Some((mistake, (what, right))) = mistake.zip(error.headline.split_once(": ")) else {
            return Some(error);
        };
        Some(naming(
            error.clone().help(format!("{right}; look up {}", mistake.entry().rule)),
            what,
            mistake,
        ))
    }

    /// What is open is reported where it is written.
    fn headline(&self, doubt: &Doubt, is_brief: bool) -> Option<String> {
        let correction = match doubt {
            Doubt::Open => return None,
            Doubt::NotKnown(reason) => {
                return Some(format!("whether this is right is not known: {reason}"));
            }
            Doubt::Wrong(correction) => correction,
        };
        let what = match correction {
            Correction::Untyped if self.setting.dialect.has(Form::Subtyping) => {
                "this is no counterexample, because no type was found for it; if it has one by τ-Subsumption, write that tree in this file"
            }
            Correction::Untyped => {
                "this is no counterexample, because it has no type by the rules of this file"
            }
            Correction::NotStuck(_) => {
                "this is no counterexample, because it has a type but is not stuck"
            }
            _ => "this answer is wrong",
        };
        if is_brief {
            return Some(what.into());
        }
        let mut phrases = Phrases::new(&self.setting);
        let more = what_is_right(correction, &mut phrases);
        Some(more.map_or(what.into(), |more| with_definitions(format!("{what}: {more}"), phrases)))
    }
}

fn what_is_right(correction: &Correction, phrases: &mut Phrases) -> Option<String> {
    Some(match correction {
        Correction::Untyped => return None,
        Correction::Type(Some(ty)) => format!("the type is {}", code(&phrases.ty(ty))),
        Correction::Type(None) => "the expression has no type".into(),
        Correction::Ending(ending) | Correction::NotStuck(ending) => described(ending, phrases),
        Correction::Order(Order::Subtype) => "the left type is a subtype of the right one".into(),
        Correction::Order(Order::Supertype) => "the right type is a subtype of the left one".into(),
        Correction::Order(Order::Unrelated | Order::Open) => {
            "neither type is a subtype of the other".into()
        }
        Correction::Bound { is_join, result } => {
            format!(
                "the {} is {}",
                if *is_join { "join" } else { "meet" },
                code(&phrases.ty(result))
            )
        }
        Correction::Solution(Some(solution)) => {
            format!("the solution is {}", code(&written(solution, |it| phrases.ty(it))))
        }
        Correction::Solution(None) => "these types cannot be unified".into(),
    })
}

fn described(ending: &Ending, phrases: &mut Phrases) -> String {
    match ending {
        Ending::Value(value) => format!("the run gives {}", code(&phrases.value(value))),
        Ending::Stuck(error) | Ending::Error(error) => {
            format!("the run ends in an error ({})", error.headline)
        }
        Ending::Endless => "the run is endless".into(),
        Ending::NotKnown => "the run reached its bound".into(),
    }
}

/// `no type` is what the course's algorithm says, but the rules on the slides may say otherwise.
fn warning(engine: &mut Engine, answer: &Answer) -> Option<Diagnostic> {
    let Some(Assertion { statement: Statement::Typing(context, term, None), is_by_old_rules }) =
        &answer.assertion
    else {
        return None;
    };
    let book = if *is_by_old_rules { engine.book.unchanged() } else { engine.book };
    // It has a budget of its own, so that a warning never costs an answer its verdict.
    let steps = 1_000 * u64::from(u32::from(answer.range.len()));
    let mut lenient = Engine::new(book, engine.definitions, Budget { steps, ..engine.budget() });
    lenient.subsumes_bot = true;
    let has_type = book.dialect.has(Form::Subtyping)
        && lenient.result(Relation::Typing, context, term).is_some();
    let headline = "the course's algorithm finds no type, but τ-Subsumption would give this one";
    has_type.then(|| Diagnostic::new(Code::UndecidedTest, answer.places.result, headline))
}
