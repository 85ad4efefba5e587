//! Looks for a program to which two books of rules give different types, or a type and none.

use super::generate::Generator;
use super::{MAX_RUNAWAYS, STEPS_TO_TYPE, shrink};
use crate::base::Budget;
use crate::rules::{Engine, RuleBook};
use crate::terms::{Context, Definitions, Relation, Term, Type};

pub(crate) enum Difference {
    /// With its type by each book.
    Found {
        program: Term,
        types: [Option<Type>; 2],
    },
    NoneFound,
    /// One of the books loops, or builds huge types.
    CutShort,
}

/// It builds so many `programs` from each book, in the language's own forms.
pub(crate) fn difference(first: &RuleBook, second: &RuleBook, programs: u64) -> Difference {
    let definitions = Definitions::default();
    let engine = |book| Engine::new(book, &definitions, Budget::FULL);
    let mut generators = [first, second].map(|it| Generator::new(engine(it)));
    generators.iter_mut().for_each(Generator::keep_to_own_forms);
    let mut engines = [first, second].map(engine);
    let mut runaways = 0;
    for tried in 0..programs {
        for generator in &mut generators {
            generator.engine.refill(STEPS_TO_TYPE);
            let program = generator.program(tried).map(|it| it.0);
            if let Some(program) = program.filter(|it| different_types(&mut engines, it).is_some())
            {
                let program =
                    shrink::shrunk(program, |it| different_types(&mut engines, it).is_some());
                return different_types(&mut engines, &program)
                    .map_or(Difference::CutShort, |types| Difference::Found { program, types });
            }
            runaways += usize::from(
                generator.engine.is_exhausted() || engines.iter().any(Engine::is_exhausted),
            );
        }
        if runaways > MAX_RUNAWAYS {
            return Difference::CutShort;
        }
    }
    Difference::NoneFound
}

fn different_types(engines: &mut [Engine; 2], program: &Term) -> Option<[Option<Type>; 2]> {
    let empty = Context::default();
    let types = engines.each_mut().map(|engine| {
        engine.refill(STEPS_TO_TYPE);
        engine.result(Relation::Typing, &empty, program).map(|it| it.ty())
    });
    let differ = match &types {
        [Some(a), Some(b)] => !engines[0].is_same_answer(&empty, a, b),
        [a, b] => a.is_some() != b.is_some(),
    };
    (differ && !engines.iter().any(Engine::is_exhausted)).then_some(types)
}
