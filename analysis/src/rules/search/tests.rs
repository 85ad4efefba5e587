use super::*;
use crate::program::Program;
use crate::rules::search::mechanical_changes::{
    MechanicalChange, book, changed, mechanical_changes, mutants,
};
use crate::terms::TypeKind;
use expect_test::expect;
use std::sync::Arc;
use tfae_syntax::Lines;

/// The five annotated languages, and their sums.
const DIALECTS: [&str; 9] = [
    "tfae",
    "trfae",
    "tafae",
    "stfae",
    "ptfae",
    "stfae+trfae",
    "stfae+tafae",
    "ptfae+tafae",
    "stfae+ptfae+tafae",
];

fn found(book: &RuleBook, programs: u64) -> Option<String> {
    let search = search(book, Budget { steps: programs, ..Budget::FULL }, &AtomicU64::new(0));
    search.map_or_else(|reason| Some(reason.into()), |it| it.found.map(|it| it.program))
}

/// `PROGRAMS` sets how many each language gets.
#[test]
fn by_the_courses_rules_nothing_is_stuck_and_the_solver_agrees_with_the_checker_and_the_interpreter()
 {
    let count = std::env::var("PROGRAMS").map_or(1_500, |it| it.parse().unwrap());
    for name in DIALECTS {
        let book = book(name);
        let definitions = Definitions::default();
        let progress = AtomicU64::new(0);
        let mut searcher = Searcher::new(&book, &book, &definitions, Budget::FULL, &progress);
        let setting = Setting::on_paper(book.dialect);
        let empty = Context::default();
        let mut with_value = 0;
        while searcher.tried < count {
            for (term, built) in searcher.programs() {
                searcher.tried += 1;
                // A part of a program is often no program, so the two must agree on errors too.
                for term in [&term].into_iter().chain(term.kind.children().pop()) {
                    let text = Phrases::new(&setting).term(term);
                    let solved = searcher.type_of(term);
                    let checked =
                        Program::of_lines(Arc::new(Lines::new(text.as_str())), book.dialect, None)
                            .result_type();
                    assert_eq!(solved.is_some(), checked.is_some(), "{name}: {text}");
                    if let Some((solved, checked)) = solved.zip(checked) {
                        let tree = worksheet::Tree::new(&checked);
                        let signs = tree.signs_in(tree.root().range());
                        let read = Reader::new(&checked, signs, 0.into(), book.dialect)
                            .last_type()
                            .unwrap();
                        assert!(
                            searcher.course.same_type(&solved, &read),
                            "{name}: {text} : {checked}"
                        );
                    }
                }
                let text = Phrases::new(&setting).term(&term);
                assert!(
                    searcher
                        .type_of(&term)
                        .is_some_and(|it| searcher.course.same_type(&it, &built)),
                    "{name}: {text}"
                );
                assert!(
                    !matches!(*built, TypeKind::Unknown) && !searcher.is_counterexample(&term),
                    "{name}: {text}"
                );
                if let Ok(value) =
                    Interpreter::new(book.dialect, Budget { steps: STEPS_TO_RUN, ..Budget::LIVE })
                        .run(&empty, &term)
                {
                    let solved = searcher.course.result(Relation::Evaluation, &empty, &term);
                    assert!(
                        solved.is_some_and(|it| searcher.course.same_value(&it.value(), &value)),
                        "{name}: {text}"
                    );
                    with_value += 1;
                }
            }
        }
        assert!(with_value > count / 2, "{name}: {with_value}");
    }
}

#[test]
fn every_mechanical_change_has_its_recorded_outcome() {
    let mut outcomes = String::new();
    for MechanicalChange { language, name, change, rule, .. } in mechanical_changes() {
        let outcome = found(&changed(language, &rule).unwrap(), 1_000).unwrap_or("none".into());
        outcomes += &format!("{language}\t{name}\t{change}\t{outcome}\n");
    }
    expect_test::expect_file!["changes.txt"].assert_eq(&outcomes);
}

#[test]
fn a_dropped_premise_gives_a_small_program_and_always_the_same() {
    let mut lines = String::new();
    for (language, name, premise) in [
        ("tfae", "τ-Add", "Γ ⊢ e₂ : num"),
        ("trfae", "τ-If", "Γ ⊢ e₀ : bool"),
        ("tafae", "τ-TypeDef", "t ∉ Domain(Γ)"),
        ("tafae", "τ-TypeDef", "Γ ⊢ τ"),
        ("ptfae", "τ-TypeAbs", "α ∉ Domain(Γ)"),
        ("stfae", "τ-Valτ", "τ₁ <: τ"),
        ("stfae", "Arrow", "τᵢ′ <: τᵢ"),
        ("tfae", "τ-Id", "x ∈ Domain(Γ)"),
    ] {
        let rule = book(language).schemas.iter().find(|it| it.name() == name).unwrap().text.clone();
        let (_, mutant) =
            mutants(&rule).into_iter().find(|it| it.0 == format!("without {premise}")).unwrap();
        lines += &format!(
            "{name} without {premise}: {:?}\n",
            found(&changed(language, &mutant).unwrap(), 30_000)
        );
    }
    expect![[r#"
        τ-Add without Γ ⊢ e₂ : num: Some("1 + true")
        τ-If without Γ ⊢ e₀ : bool: Some("if (1) 1 else 1")
        τ-TypeDef without t ∉ Domain(Γ): Some("enum A { case Z() }; enum A { case Y() }; Z() match { case Y() => 1 }")
        τ-TypeDef without Γ ⊢ τ: Some("val k = (enum A { case Z() }; Z)(); enum A { case X() }; k match { case X() => 1 }")
        τ-TypeAbs without α ∉ Domain(Γ): Some("(∀α.λx:α.∀α.x)[bool](true)[num] + 1")
        τ-Valτ without τ₁ <: τ: Some("(val y:{a: num} = 1; y).a")
        Arrow without τᵢ′ <: τᵢ: Some("(val y:num → num = λx:{a: num}.x.a; y)(1)")
        τ-Id without x ∈ Domain(Γ): None
    "#]].assert_eq(&lines);
}

#[test]
fn a_rule_that_loops_is_an_error() {
    let book = changed("stfae", "τ₁ → τ₂ <: τ₃ → τ₄\n--- Arrow\nτ₁ → τ₂ <: τ₃ → τ₄").unwrap();
    assert_eq!(
        found(&book, u64::MAX).unwrap(),
        "the changed rules cannot run: they loop, or build a huge type"
    );
}
