use super::*;
use crate::{Document, DocumentKind, Severity};

const COURSE: &[Language] = Language::ALL.split_last().unwrap().1;

fn suite(language: Language, text: &str) -> Document {
    let document = Document::open(
        Arc::new(Lines::new(text)),
        DocumentKind::Scala(Some(language.into())),
        Default::default(),
    );
    document.try_tests(Budget::TEST, None);
    document
}

#[test]
fn every_listed_program_is_a_test() {
    for &language in COURSE {
        for (rule, asks, text) in corners(language) {
            assert!(Test::new(language, rule, asks, text).is_some(), "{language:?}: {text}");
        }
    }
}

#[test]
fn a_completed_suite_checks_and_lacks_nothing() {
    for &language in COURSE {
        let all = [tests_for(language), &random_tests(language, 10, 1)].concat();
        assert!(
            (30..=150).contains(&tests_for(language).len())
                && all.len() == tests_for(language).len() + 10,
            "{language:?}: {}",
            all.len()
        );
        let empty = suite(language, "class Spec extends SpecBase {\r\n  // mine\r\n}\r\n");
        assert_eq!(empty.lacking(&all).len(), all.len());
        let text = crate::Edit::apply(&[empty.with_tests(&all).unwrap()], empty.text());
        let completed = suite(language, &text);
        let wrong = completed
            .diagnostics()
            .into_iter()
            .find(|it| it.severity() == Severity::Error || it.code == Code::UndecidedTest);
        assert_eq!(wrong.map(|it| (&text[it.range], it.headline)), None);
        assert_eq!((completed.reports().len(), completed.lacking(&all).len()), (all.len(), 0));
        assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
    }
}

#[test]
fn a_fault_that_the_suite_catches_gets_no_second_test() {
    let about_operands = |text: &str| {
        let lacking = suite(Language::Trfae, text).lacking(tests_for(Language::Trfae));
        lacking.iter().filter(|it| it.rule == "τ-Lt" && it.fault.is_some()).count()
    };
    // The first run is stuck, so a solution without that check would pass it too.
    assert_eq!(about_operands(r#"testExc(eval("5 < true"))"#), about_operands(""));
    assert!(about_operands(r#"testExc(eval("(q: Boolean) => 5 < q"))"#) < about_operands(""));
}
