//! Laws that hold for generated programs and for any text. `PROPTEST_CASES` runs more of them.

mod dice;
#[expect(deprecated, reason = "it also shows that the released names still work")]
mod editing;
mod fair_marks;
mod generate;
mod marking;
mod oracle;
mod outlines;
mod queries;
mod reading;
mod sheets;
mod soundness;
mod term;
mod type_laws;
mod verdicts;

use dice::Seed;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use tfae_analysis::{Analysis, Budget, Console, Language, Stop};

/// Checks `law` for `cases` seeds in each of `languages`, the same ones every time.
fn for_all(languages: &[Language], cases: u32, law: impl Fn(Language, Seed)) {
    let cases =
        if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    for &language in languages {
        let config = Config {
            cases,
            rng_seed: RngSeed::Fixed(212),
            failure_persistence: None,
            max_shrink_iters: 64,
            ..Config::default()
        };
        let outcome = TestRunner::new(config).run(&Seed::any(), |seed| {
            law(language, seed);
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("{language:?}: {failure}"));
    }
}

fn source(language: Language, seed: Seed) -> String {
    generate::program(language, seed).0.program(language)
}

/// `value: type`, or the run-time error.
fn run(analysis: &Analysis) -> Result<String, String> {
    analysis
        .run(Budget::ON_REQUEST, Console { arguments: &[], output: &mut std::io::sink() })
        .map_err(|stop| match stop {
            Stop::Failed(error) => error.headline,
            _ => panic!(
                "{}\n{:#?}",
                analysis.text(),
                analysis.diagnostics().iter().find(|it| it.code.id().starts_with('E'))
            ),
        })
}

#[test]
fn a_failing_case_shrinks() {
    let law = |_, seed| {
        let mut dice = dice::Dice(seed);
        let throws: Vec<usize> =
            (0..1_000).map(|_| dice.below(1_000)).filter(|&it| it > 0).collect();
        assert!(throws.len() < 10, "{} throws", throws.len());
    };
    let failure = std::panic::catch_unwind(|| for_all(&[Language::Trfae], 5, law)).unwrap_err();
    let report = failure.downcast_ref::<String>().unwrap();
    assert!(report.contains("failed: 10 throws"), "{report}");
}
