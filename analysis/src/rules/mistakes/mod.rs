//! What students often believe wrongly. It only chooses words and questions, and never a verdict.

mod rewrites;
mod table;

use super::{RuleBook, blocks, book, reading};
use crate::terms::{Context, Definitions, Entry, Term, Type};
use rustc_hash::FxHashSet;
use std::sync::{Arc, Mutex, PoisonError};
use tfae_syntax::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray)]
pub(crate) enum Mistake {
    ParametersGoTheSameWay,
    WidthGoesTheOtherWay,
    FieldsMustBeTheSame,
    OrderOfFieldsMatters,
    TopAndBotAreSwapped,
    ArrowGroupsToTheLeft,
    JoinHasFieldsOfBoth,
    ParametersAreJoinedToo,
    UnlikeTypesHaveNoJoin,
    NoOccursCheck,
    SolvedVariablesAreNotFollowed,
    ParameterIsGeneralised,
    ValIsNotGeneralised,
    OnlyTheTakenBranchIsTyped,
    DefIsNotInItsBody,
    InnerNameDoesNotHide,
    EnumMayBeDeclaredAgain,
    EnumMayLeaveItsScope,
    SubstitutionCaptures,
    ScopeIsDynamic,
    UntypedProgramCannotRun,
    TypedProgramMustGiveValue,
}

pub(crate) struct MistakeEntry {
    /// It follows "It would be right if". It is also the name that the mistake is kept under.
    pub(crate) belief: &'static str,
    /// It follows "But".
    pub(crate) truth: &'static str,
    /// The one to look up.
    pub(crate) rule: &'static str,
    pub(crate) about: &'static [About],
    /// There is none where the mistake is about how typing and running are related.
    pub(crate) misremembered: &'static [Misremembered],
}

/// A kind of short answer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum About {
    Typing,
    InferredType,
    Run,
    Order,
    Bound,
    Unification,
}

pub(crate) enum Misremembered {
    /// In the rule with this name, the first text is remembered as the second.
    Rule(&'static str, &'static str, &'static str),
    /// An operation of the engine goes wrong, where that asks for `Engine::mistake`.
    Operation,
    /// The student reads each type as this one.
    Types(fn(&Type) -> Type),
    /// The student takes the program for this one.
    Program(fn(&mut super::Engine, &Term) -> Term),
}

type BookKey = (Dialect, bool, Mistake);

/// Reading a rule takes far longer than using it.
static BOOKS: Mutex<Vec<(BookKey, Option<Arc<RuleBook>>)>> = Mutex::new(Vec::new());

impl Mistake {
    /// The course's `book` as this mistake has it. `None` if it changes none of those rules.
    pub(crate) fn book(self, book: &RuleBook) -> Option<Arc<RuleBook>> {
        let key = (book.dialect, book.is_strict, self);
        let mut books = BOOKS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = books.iter().find(|it| it.0 == key) {
            return known.1.clone();
        }
        let mut own = book.unchanged().clone();
        let mut is_changed = false;
        for schema in &mut own.schemas {
            let text =
                self.entry().misremembered.iter().fold(schema.text.clone(), |text, change| {
                    match change {
                        Misremembered::Rule(name, right, wrong) if *name == schema.name() => {
                            text.replace(right, wrong)
                        }
                        Misremembered::Rule(..)
                        | Misremembered::Operation
                        | Misremembered::Types(_)
                        | Misremembered::Program(_) => text,
                    }
                });
            if text != schema.text
                && let Ok(read) =
                    reading::read(&text, &blocks(&text)[0], schema.rule, book::widest_dialect())
            {
                *schema = Arc::new(read);
                is_changed = true;
            }
        }
        let own = is_changed.then(|| Arc::new(own));
        books.push((key, own.clone()));
        own
    }
}

/// `context` for someone who thinks that the first of two equal names counts.
pub(super) fn without_inner_names(context: &Context, definitions: &Definitions) -> Context {
    let entries = Vec::from_iter(context.links_through(definitions).flat_map(Context::own_entries));
    let mut seen = FxHashSet::default();
    let outermost =
        entries.iter().rev().filter(|it| !matches!(it, Entry::Named(_)) && seen.insert(it.key()));
    Context::default().with_all(outermost.cloned())
}
