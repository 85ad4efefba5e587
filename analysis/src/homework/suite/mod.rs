//! Tests for a student's own checker and interpreter. Each tells a wrong solution from a right one.
//!
//! A fault in a typing rule is that rule with one change, and its test is found by the search.
//! `corners.txt` lists the tests that no such change gives.

pub(crate) mod scala;
mod source;
#[cfg(test)]
mod tests;

use crate::base::Budget;
use crate::base::report::Code;
use crate::homework::hosts::homework;
use crate::program::{Program, Terms};
use crate::rules::search::Sampler;
use crate::rules::{Engine, RuleBook, blocks, mutants};
use crate::run::{self, Ending, Stop};
use crate::terms::{Context, Definitions, Relation, Term, Thing};
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};
use tfae_syntax::{Convention, Dialect, Language, Lines};

/// How many programs are tried for one fault.
const TRIES: u64 = 400;
const RUN: Budget<'static> = Budget { steps: 20_000, ..Budget::LIVE };

#[derive(Clone)]
#[non_exhaustive]
pub struct Test {
    pub rule: String,
    /// What the rule asks for, in words.
    pub asks: String,
    pub program: String,
    /// `None` if the program must fail.
    pub expected: Option<String>,
    /// The rules of the wrong solution that it catches, if those can be written.
    fault: Option<Arc<RuleBook>>,
}

impl Test {
    /// Its lines in a suite.
    pub fn in_scala(&self) -> String {
        scala::lines(self, "").iter().map(|it| format!("  {it}\n")).collect()
    }

    /// `None` unless the homework can parse `text`, and its run ends at once.
    fn new(language: Language, rule: &str, asks: &str, text: &str) -> Option<Test> {
        let dialect = Dialect::from(language);
        let mut text = text.to_owned();
        let program = Program::of_lines(Arc::new(Lines::new(text.as_str())), dialect, None);
        if program.parse.has_errors()
            || program.dialect_error.is_some()
            || !homework::refusals(&program).is_empty()
        {
            return None;
        }
        let expected = match program.result_type().map(|ty| (ty, run::printed_value(&program, RUN)))
        {
            Some((ty, Ok(value))) => Some(format!("{value}: {ty}")),
            Some((ty, Err(Stop::Failed(error)))) if error.code == Code::Aborted => {
                Some(format!("ERROR: {ty}"))
            }
            Some((_, Err(Stop::Failed(error)))) if error.code == Code::DivisionByZero => None,
            Some((_, Err(_))) => return None,
            None => {
                // `testExc` also passes when a run fails. A function that is never called can only be refused by a checker.
                let ending = Ending::of(
                    dialect,
                    &Definitions::default(),
                    &Context::default(),
                    &Terms::of(&program).root,
                    RUN,
                );
                if !matches!(ending, Ending::Value(_)) {
                    let head = if dialect.follows(Convention::Inference) {
                        "unused"
                    } else {
                        "(unused: Number)"
                    };
                    text = format!("{head} => {{ {text} }}");
                }
                None
            }
        };
        Some(Test { rule: rule.into(), asks: asks.into(), program: text, expected, fault: None })
    }
}

/// The tests of one of the six course languages. Flang has none.
pub fn tests_for(language: Language) -> &'static [Test] {
    static ALL: [OnceLock<Vec<Test>>; Language::ALL.len()] =
        [const { OnceLock::new() }; Language::ALL.len()];
    ALL[language as usize].get_or_init(|| {
        let listed = corners(language)
            .filter_map(|(rule, asks, text)| Test::new(language, rule, asks, text));
        let mut seen = FxHashSet::default();
        faults(language)
            .into_iter()
            .filter_map(|it| test_for(language, it))
            .chain(listed)
            .filter(|it| seen.insert(it.program.clone()))
            .collect()
    })
}

fn corners(language: Language) -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let name = Dialect::from(language).name();
    let mut applies = false;
    include_str!("corners.txt").lines().filter_map(move |line| {
        if let Some(names) = line.strip_prefix('[') {
            applies = names.split([' ', ']']).any(|it| it == name);
        }
        let (about, program) = line.split_once(" | ").filter(|_| applies)?;
        about.split_once(": ").map(|(rule, asks)| (rule, asks, program))
    })
}

/// A typing rule that asks for less than it should.
struct Fault {
    book: RuleBook,
    rule: String,
    premise: String,
}

fn faults(language: Language) -> Vec<Fault> {
    if language == Language::Flang {
        return Vec::new();
    }
    let course = RuleBook::new(language.into(), false);
    let mut all = Vec::new();
    // The homework's parser expands the derived operators, so a solution has no rules for them.
    for schema in course
        .schemas
        .iter()
        .filter(|it| course.why_fixed(it).is_none() && it.rule.expansion(course.dialect).is_none())
    {
        // The course does not say what happens when two names of one list are the same.
        for mutant in mutants::weakened(&schema.text)
            .into_iter()
            .filter(|it| !it.premise.starts_with("distinct"))
        {
            let mut book = course.clone();
            if book.change(&mutant.text, &blocks(&mutant.text)[0]).is_ok() {
                all.push(Fault { book, rule: schema.name(), premise: mutant.premise });
            }
        }
    }
    all
}

/// A small program that the wrong rules accept, and the course's refuse.
fn test_for(language: Language, fault: Fault) -> Option<Test> {
    let course = RuleBook::new(language.into(), false);
    let definitions = Definitions::default();
    let asks = format!("it needs {}", fault.premise);
    let as_test = |term: &Term| {
        Test::new(language, &fault.rule, &asks, &source::written(term, language.into())?)
            .filter(|it| it.expected.is_none())
    };
    let mut sampler = Sampler::new(&fault.book, &course, &definitions, 0);
    let term = sampler.wrongly_accepted(TRIES, |term| as_test(term).is_some())?;
    Some(Test { fault: Some(Arc::new(fault.book.clone())), ..as_test(&term)? })
}

/// `count` more programs, of which every second one must be refused. They are the same for one `seed`.
pub fn random_tests(language: Language, count: usize, seed: u64) -> Vec<Test> {
    if count == 0 {
        return Vec::new();
    }
    // TIFAE's rules cannot run, so its programs are TRFAE's without their annotations.
    let model = if language == Language::Tifae { Language::Trfae } else { language };
    let faults = faults(model);
    let definitions = Definitions::default();
    let Some(course) = (!faults.is_empty()).then(|| RuleBook::new(model.into(), false)) else {
        return Vec::new();
    };
    let mut seen = FxHashSet::from_iter(tests_for(language).iter().map(|it| it.program.clone()));
    let mut all = Vec::new();
    let mut dice = fastrand::Rng::with_seed(seed);
    for _ in 0..count.saturating_mul(TRIES as usize) {
        let is_right = all.len() % 2 == 0;
        let book =
            if is_right { &course } else { &faults[dice.u32(..faults.len() as u32) as usize].book };
        let term = Sampler::new(book, &course, &definitions, dice.u64(..)).any();
        let asks = if is_right { "the program has this result" } else { "the program must fail" };
        let test = term.and_then(|it| {
            Test::new(language, "Random", asks, &source::written(&it, language.into())?)
        });
        // The names under which bound type variables print are not the course's to test.
        let is_usable = |it: &Test| {
            it.expected.is_some() == is_right
                && !it.expected.as_ref().is_some_and(|it| it.contains('['))
        };
        all.extend(test.filter(|it| is_usable(it) && seen.insert(it.program.clone())));
        if all.len() == count {
            break;
        }
    }
    all
}

/// Those of `tests` whose faults none of the programs in `suite` shows.
pub(crate) fn lacking(tests: &[Test], suite: &[&Program]) -> Vec<Test> {
    let definitions = Definitions::default();
    let empty = Context::default();
    let written = FxHashSet::from_iter(suite.iter().map(|it| it.text().trim()));
    let typed =
        Vec::from_iter(suite.iter().filter(|it| it.is_correct()).map(|it| Terms::of(it).root));
    // A wrong solution is caught by a program that it should refuse, and runs to a value.
    let refused = suite
        .iter()
        .filter(|it| !it.is_correct() && !it.parse.has_errors())
        .map(|it| (it.dialect(), Terms::of(it).root));
    let runs = |(dialect, term): &(Dialect, Term)| {
        matches!(Ending::of(*dialect, &definitions, &empty, term, RUN), Ending::Value(_))
    };
    let refused = Vec::from_iter(refused.filter(runs));
    let accepts_one = |book: &RuleBook| {
        refused.iter().any(|(_, term)| {
            Engine::new(book, &definitions, Budget::LIVE)
                .result(Relation::Typing, &empty, term)
                .is_some()
        })
    };
    // Or by one that it should accept, and refuses or gives another type.
    let mistypes_one = |book: &RuleBook| {
        typed.iter().any(|term| {
            let mut course = Engine::new(book.unchanged(), &definitions, Budget::LIVE);
            let mut faulty = Engine::new(book, &definitions, Budget::LIVE);
            let right = course.result(Relation::Typing, &empty, term);
            let given = faulty.result(Relation::Typing, &empty, term);
            let differs =
                |right: Thing| !given.is_some_and(|it| course.same_type(&it.ty(), &right.ty()));
            right.is_some_and(differs) && !faulty.is_exhausted()
        })
    };
    tests
        .iter()
        .filter(|it| {
            !written.contains(it.program.as_str())
                && !it.fault.as_deref().is_some_and(|it| accepts_one(it) || mistypes_one(it))
        })
        .cloned()
        .collect()
}
