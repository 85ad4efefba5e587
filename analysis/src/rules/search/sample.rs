//! Programs for a test suite: any at all, or one that only some wrong rules accept.

use super::generate::Generator;
use super::{STEPS_TO_TYPE, shrink};
use crate::base::Budget;
use crate::rules::{Engine, RuleBook};
use crate::terms::{Context, Definitions, Relation, Term};

/// `any` builds programs of the size that a search has reached after so many.
const GROWN: u64 = 1_000;

pub(crate) struct Sampler<'a> {
    generator: Generator<'a>,
    course: Engine<'a>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(
        book: &'a RuleBook,
        course: &'a RuleBook,
        definitions: &'a Definitions,
        seed: u64,
    ) -> Self {
        let engine =
            |book| Engine::new(book, definitions, Budget { steps: STEPS_TO_TYPE, ..Budget::FULL });
        let mut generator = Generator::new(engine(book));
        generator.dice.seed(seed);
        Sampler { generator, course: engine(course) }
    }

    pub(crate) fn any(&mut self) -> Option<Term> {
        let program = self.generator.program(GROWN)?;
        Some(self.generator.used(program).0)
    }

    /// A small one that `is_usable`, among at most `tries`.
    pub(crate) fn wrongly_accepted(
        &mut self,
        tries: u64,
        is_usable: impl Fn(&Term) -> bool,
    ) -> Option<Term> {
        let first = (0..tries).find_map(|tried| {
            self.generator.engine.refill(STEPS_TO_TYPE);
            self.generator
                .program(tried)
                .map(|it| it.0)
                .filter(|it| self.tells_apart(it) && is_usable(it))
        })?;
        Some(shrink::shrunk(first, |it| self.tells_apart(it) && is_usable(it)))
    }

    fn tells_apart(&mut self, term: &Term) -> bool {
        let has_type = |engine: &mut Engine| {
            engine.refill(STEPS_TO_TYPE);
            engine.result(Relation::Typing, &Context::default(), term).is_some()
        };
        !has_type(&mut self.course) && has_type(&mut self.generator.engine)
    }
}
