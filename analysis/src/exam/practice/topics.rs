//! The topics that can be practised.

use super::{Maker, NewQuestion, programs, revised_rules, subtypes, trees, unification};
use tfae_syntax::Language::{self, Ptfae, Stfae, Tafae, Tfae, Tifae, Trfae};

/// A kind of question.
#[derive(Clone, Copy)]
pub struct Topic {
    name: &'static str,
    asks_for: &'static str,
    languages: &'static [Language],
    /// What one question is worth.
    pub(super) points: u32,
    /// It makes one try, which may come to nothing. The exam has none: it asks the other topics.
    pub(super) attempt: Option<fn(&mut Maker) -> Option<NewQuestion>>,
}

const SIX: &[Language] = &[Tfae, Trfae, Tafae, Stfae, Ptfae, Tifae];
const WITH_CHECKED_TYPES: &[Language] = &[Tfae, Trfae, Tafae, Stfae, Ptfae];

const fn topic(
    name: &'static str,
    asks_for: &'static str,
    languages: &'static [Language],
    points: u32,
    attempt: fn(&mut Maker) -> Option<NewQuestion>,
) -> Topic {
    Topic { name, asks_for, languages, points, attempt: Some(attempt) }
}

impl Topic {
    pub const ALL: &[Topic] = &[
        topic("typing", "a typing derivation", SIX, 10, trees::typing),
        topic("evaluation", "an evaluation derivation", SIX, 5, trees::evaluation),
        topic(
            "outcome",
            "the result and the type of a program",
            WITH_CHECKED_TYPES,
            8,
            programs::outcome,
        ),
        topic("subtyping", "which of two types is the subtype", &[Stfae], 5, subtypes::order),
        topic("subtyping-tree", "a derivation of a subtyping", &[Stfae], 5, subtypes::tree),
        topic("join", "the join or the meet of two types", &[Stfae], 5, subtypes::bound),
        topic("unify", "the solution that unifies two types", &[Tifae], 6, unification::question),
        topic("inference", "the principal type of a program", &[Tifae], 4, programs::inference),
        topic(
            "annotate",
            "the missing types of a program",
            &[Tfae, Trfae, Ptfae],
            7,
            programs::annotate,
        ),
        topic(
            "soundness",
            "a counterexample to a changed rule",
            WITH_CHECKED_TYPES,
            5,
            revised_rules::soundness,
        ),
        topic(
            "rules",
            "the missing premise of a rule",
            WITH_CHECKED_TYPES,
            5,
            revised_rules::missing_premise,
        ),
        Topic {
            name: "exam",
            asks_for: "ten questions of all kinds, for 60 points",
            languages: &[],
            points: 60,
            attempt: None,
        },
    ];

    pub fn named(name: &str) -> Option<Topic> {
        Topic::ALL.iter().copied().find(|it| it.name.eq_ignore_ascii_case(name))
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    pub fn asks_for(self) -> &'static str {
        self.asks_for
    }

    /// Those that it can be narrowed to.
    pub fn languages(self) -> &'static [Language] {
        self.languages
    }

    pub(super) fn of_the_exam() -> impl Iterator<Item = Topic> {
        Topic::ALL.iter().copied().filter(|it| it.attempt.is_some() && it.name != "rules")
    }
}
