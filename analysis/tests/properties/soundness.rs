use crate::dice::Dice;
use crate::{for_all, generate, oracle, run, source};
use std::cell::Cell;
use tfae_analysis::{Analysis, Budget, DerivationKind, Language};
use tfae_syntax::{Kind, Lexer};

#[test]
fn a_well_typed_program_checks_and_runs_to_the_right_value_of_its_type() {
    for_all(&Language::ALL, 300, |language, seed| {
        let (term, ty) = generate::program(language, seed);
        let analysis = Analysis::new(&term.program(language), language);
        let expected = oracle::evaluate(&term, &Vec::new(), language)
            .map(|value| format!("{}: {}", value.show(language), ty.show(language)));
        assert_eq!(run(&analysis).ok(), expected.ok(), "{}", analysis.text());
        assert_eq!(analysis.result_type(), Some(ty.show(language)));
    });
}

#[test]
fn the_plain_interpreter_agrees_with_the_machine_and_the_tree_with_the_checker() {
    for_all(&Language::ALL, 60, |language, seed| {
        let analysis = Analysis::new(&source(language, seed), language);
        let [typing, evaluation] = [DerivationKind::Typing, DerivationKind::Evaluation]
            .map(|kind| analysis.derive(kind, None, Budget::TRACED).unwrap());
        assert_eq!(Some(&typing.steps[0].result), analysis.result_type().as_ref());
        assert!(!typing.has_failed());
        let derived = match evaluation.steps.iter().find_map(|step| step.error.clone()) {
            Some(error) => Err(error),
            None => Ok(format!("{}: {}", evaluation.steps[0].result, typing.steps[0].result)),
        };
        assert_eq!(derived, run(&analysis), "{}", analysis.text());
    });
}

/// Something of each kind of type, in the words of `language`.
fn strangers(language: Language) -> &'static [&'static str] {
    match language {
        Language::Flang => &["neg", "True", "\"s\"", "(1, 2)", "7", "a", "f", "x"],
        Language::Tifae => &["(z => z)", "true", "7", "a", "f", "x"],
        Language::Stfae => &["((z: Number) => z)", "{}", "{a = 1}", "7", "a", "f", "x"],
        Language::Trfae | Language::Tafae => &["((z: Number) => z)", "true", "7", "a", "f", "x"],
        _ => &["((z: Number) => z)", "7", "a", "f", "x"],
    }
}

/// `text` with one of its literals or names replaced.
pub(crate) fn mutant(text: &str, language: Language, dice: &mut Dice) -> String {
    let is_leaf = |kind| matches!(kind, Kind::Integer | Kind::Name | Kind::TrueKw | Kind::FalseKw);
    let leaves: Vec<_> = Lexer::new(text, language).filter(|it| is_leaf(it.kind)).collect();
    let leaf = dice.pick(&leaves).range;
    [&text[..leaf.start().into()], dice.pick(strangers(language)), &text[leaf.end().into()..]]
        .concat()
}

const BOUNDS: [&str; 4] =
    ["the run is endless", "the run is out of", "the run goes on", "the recursion is too deep"];
const STUCK: [&str; 6] =
    ["free identifier", "invalid operation", "not a ", "no case", "no such field", "wrong number"];

#[test]
fn a_mutant_that_checks_never_gets_stuck() {
    let accepted = Cell::new(0);
    let rejected = Cell::new(0);
    let compared = Cell::new(0);
    for_all(&Language::ALL, 40, |language, seed| {
        let text = source(language, seed);
        let mut dice = Dice(seed);
        for _ in 0..8 {
            let mutant = Analysis::new(&mutant(&text, language, &mut dice), language);
            let count = if mutant.is_correct() { &accepted } else { &rejected };
            count.set(count.get() + 1);
            // The interpreter looks at each value, where the machine trusts the types.
            if let Ok(evaluation) = mutant.derive(DerivationKind::Evaluation, None, Budget::LIVE) {
                let error = evaluation.steps.iter().find_map(|step| step.error.clone());
                // The two evaluators count their work differently, so only one may reach a bound.
                if !error
                    .as_ref()
                    .is_some_and(|error| BOUNDS.iter().any(|it| error.starts_with(it)))
                {
                    assert!(
                        !error
                            .as_ref()
                            .is_some_and(|error| STUCK.iter().any(|it| error.starts_with(it))),
                        "{error:?} in {}",
                        mutant.text()
                    );
                    assert_eq!(error, run(&mutant).err(), "{}", mutant.text());
                    compared.set(compared.get() + 1);
                }
            }
        }
    });
    assert!(accepted.get() > 100 && rejected.get() > 100, "{accepted:?} {rejected:?}");
    assert!(compared.get() * 10 > accepted.get() * 9, "{compared:?} of {accepted:?}");
}

#[test]
fn a_function_in_place_of_a_factor_is_always_rejected() {
    let planted = Cell::new(0);
    for_all(&Language::ALL, 30, |language, seed| {
        let text = source(language, seed);
        let tokens: Vec<_> =
            Lexer::new(&text, language).filter(|it| !it.kind.is_trivia()).collect();
        for pair in tokens
            .windows(2)
            .filter(|pair| [pair[0].kind, pair[1].kind] == [Kind::Star, Kind::Integer])
        {
            let before = &text[..pair[1].range.start().into()];
            let after = &text[pair[1].range.end().into()..];
            let mutant = Analysis::new(&[before, strangers(language)[0], after].concat(), language);
            let tree = mutant.derive(DerivationKind::Typing, None, Budget::LIVE).unwrap();
            assert!(!mutant.is_correct() && tree.has_failed(), "{}", mutant.text());
            planted.set(planted.get() + 1);
        }
    });
    assert!(planted.get() > 100);
}
