use crate::{for_all, generate, oracle, run, source};
use tfae_analysis::{Analysis, Budget, DerivationKind, Language};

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
fn the_root_of_a_derivation_agrees_with_check_and_run() {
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
