//! Say only what is known: five laws about verdicts, fixes, holes, trees and slips.

use crate::dice::Dice;
use crate::{for_all, run, source};
use std::cell::Cell;
use tfae_analysis::{
    ActionKind, Analysis, Budget, Code, DerivationKind, DerivationOptions, Diagnostic, Dialect,
    Edit, Language, Notation, Severity, TextRange,
};
use tfae_syntax::{Element, Kind, Lexeme, Lexer, Parse};

const MARKS: [&str; 14] = ["(", ")", "{", "}", "[", "]", ";", ",", ".", ":", "=", "=>", "+", "-"];

fn errors(analysis: &Analysis) -> Vec<&Diagnostic> {
    analysis.diagnostics().iter().filter(|it| it.severity() == Severity::Error).collect()
}

fn tokens(text: &str, language: Language) -> Vec<Lexeme> {
    Lexer::new(text, language).filter(|it| !it.kind.is_trivia()).collect()
}

fn replaced(text: &str, range: TextRange, new: &str) -> String {
    Edit::apply(&[Edit { range, text: new.into() }], text)
}

/// `text` with one keyword or mark dropped, doubled or typed as another.
fn with_slip(text: &str, language: Language, dice: &mut Dice) -> String {
    let mut marks = tokens(text, language);
    marks.retain(|it| !it.kind.spelling().is_empty());
    if marks.is_empty() {
        return text.into();
    }
    let range = dice.pick(&marks).range;
    let options = [String::new(), format!("{0} {0}", &text[range]), dice.pick(&MARKS).into()];
    replaced(text, range, &dice.pick(&options))
}

/// `text` with one of `gaps` in place of each run of blanks.
fn laid_out(text: &str, gaps: &[&str], dice: &mut Dice) -> String {
    text.split_whitespace().flat_map(|word| [word, dice.pick(gaps)]).collect()
}

#[test]
fn layout_never_changes_whether_a_text_parses() {
    let rejected = Cell::new(0);
    for_all(&Language::ALL, 150, |language, seed| {
        let mut text = source(language, seed);
        let mut dice = Dice(seed.other());
        if dice.below(2) == 0 {
            text = with_slip(&text, language, &mut dice);
        }
        let text: String = text
            .split_inclusive(';')
            .map(|it| if dice.below(3) == 0 { it.replace(';', " ") } else { it.into() })
            .collect();
        let plain = laid_out(&text, &[" "], &mut dice);
        let is_rejected = Parse::new(&plain, language).has_errors();
        if language != Language::Flang && !plain.trim_end().ends_with(';') {
            let without_recovery = Parse::of_expression(&plain, language.into());
            assert_eq!(
                is_rejected,
                without_recovery.errors().iter().any(|it| it.fault.is_error()),
                "{plain}"
            );
        }
        for gaps in [&["\n"][..], &[" ", "\n"], &[" ", " ", " ", "\n", "\n  "]] {
            let text = laid_out(&text, gaps, &mut dice);
            assert_eq!(Parse::new(&text, language).has_errors(), is_rejected, "{text}");
        }
        rejected.set(rejected.get() + usize::from(is_rejected));
    });
    assert!((200..900).contains(&rejected.get()), "{rejected:?}");
}

/// A language, another language's spelling, and what that means here. `A` and `B` are numbers.
const SPELLINGS: &[(Language, &str, &str)] = &[
    (Language::Trfae, "val x = 10; x -= A; x", "10 - (A)"),
    (Language::Tifae, "val x = 10\nx *= A\nx", "10 * (A)"),
    (Language::Tafae, "val x = 10\nx += A\n{ x }", "10 + (A)"),
    (Language::Trfae, "val x = 1000; x /= A; x", "1000 / (A)"),
    (Language::Trfae, "not A == B", "!(A == B)"),
    (Language::Trfae, "not 0 + A < B and false", "false"),
    (Language::Trfae, "A <> B", "A != B"),
    (Language::Trfae, "val x = A; if (x => B) 1 else 0", "if (A >= B) 1 else 0"),
    (Language::Trfae, "A + 2 ** 3", "A + 8"),
    (Language::Trfae, "A + 2 ^ 3", "A + 8"),
    (Language::Trfae, "A + 1_000", "A + 1000"),
    (Language::Tafae, "val y = 0x10; A * y", "val y = 16; A * y"),
    (Language::Trfae, "A + 3.14", "1 / 0"),
    (Language::Tfae, "(A) - 2", "(A) + -2"),
    (Language::Trfae, "A < B ? A : B", "if (A < B) A else B"),
    (
        Language::Tafae,
        "def sub(a: Number, b: Number): Number = a - b; sub(b = A, a = B)",
        "(B) - (A)",
    ),
    (Language::Trfae, "console.log(A) * 2", "(A) * 2"),
    (Language::Flang, "A > B", "B < A"),
    (Language::Flang, "A >= B", "B <= A"),
    (Language::Flang, "A != B", "not (A == B)"),
    (Language::Flang, "A <> B", "not (A == B)"),
    (Language::Flang, "!(A < B)", "not (A < B)"),
];

#[test]
fn a_fix_keeps_the_meaning() {
    let fixed = Cell::new(0);
    for_all(&[Language::Trfae], 20, |_, seed| {
        let mut dice = Dice(seed);
        for &(language, foreign, native) in SPELLINGS {
            let mut number = || {
                dice.pick(&["N", "N + N", "N * N", "(N + N) * N"])
                    .split('N')
                    .map(String::from)
                    .reduce(|all, next| format!("{all}{}{next}", 1 + dice.below(4)))
                    .unwrap()
            };
            let a = number();
            let b = number();
            let [foreign, native] = [foreign, native]
                .map(|it| Analysis::new(&it.replace('A', &a).replace('B', &b), language));
            let [error] = errors(&foreign)[..] else {
                panic!("{}: {:?}", foreign.text(), errors(&foreign))
            };
            for fix in foreign.actions(error.range).iter().filter(|it| it.fixes == Some(error)) {
                let text = Edit::apply(&fix.edits, foreign.text());
                let mended = Analysis::new(&text, Dialect::of_text(&text, Some(language)).unwrap());
                assert_eq!(run(&mended), run(&native), "{} became {text}", foreign.text());
                fixed.set(fixed.get() + 1);
            }
        }
    });
    assert!(fixed.get() >= 20 * 13, "{fixed:?}");
}

/// Where types are written, outermost ones only.
fn written_types(analysis: &Analysis) -> Vec<TextRange> {
    let nodes = analysis
        .parse()
        .items()
        .iter()
        .flat_map(|item| item.node().descendants())
        .filter_map(Element::into_node);
    let is_type = |kind| {
        matches!(
            kind,
            Kind::NamedType | Kind::FunType | Kind::RecordType | Kind::ForallType | Kind::TupleType
        )
    };
    let mut ranges: Vec<TextRange> =
        nodes.filter(|node| is_type(node.kind())).map(|node| node.range()).collect();
    ranges.dedup_by(|inner, outer| outer.contains_range(*inner));
    ranges
}

#[test]
fn what_a_hole_is_told_is_true() {
    let told = Cell::new(0);
    let annotated = Language::ALL.into_iter().filter(|&it| it != Language::Tifae);
    for_all(&Vec::from_iter(annotated), 120, |language, seed| {
        let text = source(language, seed);
        let mut dice = Dice(seed.other());
        let mut types = written_types(&Analysis::new(&text, language));
        let wanted = 1 + dice.below(3);
        while types.len() > wanted {
            types.remove(dice.below(types.len()));
        }
        let holes: Vec<Edit> =
            types.iter().map(|&range| Edit { range, text: "???".into() }).collect();
        let open = Analysis::new(&Edit::apply(&holes, &text), language);
        assert_eq!(errors(&open).len(), holes.len(), "{}", open.text());
        // The program that they were made from shows that a type fits each.
        assert!(
            errors(&open).iter().all(|it| !it.headline.contains("no type fits")),
            "{}",
            open.text()
        );
        let filling = |hole: &&Diagnostic| match open
            .actions(hole.range)
            .iter()
            .find(|it| it.fixes == Some(hole))
        {
            Some(fix) => Some(fix.edits[0].clone()),
            None if hole.message(" ").contains("any type") => {
                Some(Edit { range: hole.range, text: language.spelling().number.into() })
            }
            None => None,
        };
        let fillings: Vec<Edit> = errors(&open).iter().filter_map(filling).collect();
        if !fillings.is_empty() {
            let filled = Analysis::new(&Edit::apply(&fillings, open.text()), language);
            assert!(filled.is_correct(), "{} became {}", open.text(), filled.text());
            told.set(told.get() + 1);
        }
    });
    assert!(told.get() > 400, "{told:?}");
}

#[test]
fn an_expression_in_a_tree_reads_back_as_itself() {
    for_all(Language::ALL.split_last().unwrap().1, 40, |language, seed| {
        let text = format!("val _first = 1; ({})", source(language, seed));
        let analysis = Analysis::new(&text, language);
        for (kind, notation) in [
            (DerivationKind::Typing, Notation::Paper),
            (DerivationKind::Evaluation, Notation::Source),
        ] {
            let mut options = DerivationOptions::default();
            options.notation = Some(notation);
            let Ok(sheet) =
                analysis.derive_with(kind, None, Budget::LIVE, options).unwrap().worksheet(0, 0)
            else {
                continue;
            };
            let root = sheet.lines().find_map(|line| line.strip_prefix("∅ ⊢ val _first")).unwrap();
            let written = root
                .rsplit_once(if kind == DerivationKind::Typing { " : " } else { " ⇒ " })
                .unwrap()
                .0;
            let dialect = if notation == Notation::Paper {
                Dialect::from(language).on_paper().unwrap()
            } else {
                language.into()
            };
            let value = |analysis: &Analysis| {
                run(analysis).map(|it| it.split(": ").next().map(String::from))
            };
            assert_eq!(
                value(&Analysis::new(&format!("val _first{written}"), dialect)),
                value(&analysis),
                "{written}"
            );
        }
    });
}

#[test]
fn one_slip_costs_at_most_six_errors_and_mostly_one() {
    let slips = Cell::new(0);
    let single = Cell::new(0);
    for_all(&Language::ALL, 150, |language, seed| {
        let text = with_slip(&source(language, seed), language, &mut Dice(seed.other()));
        let count = errors(&Analysis::new(&text, language)).len();
        assert!(count <= 6, "{count} errors in {text}");
        slips.set(slips.get() + usize::from(count > 0));
        single.set(single.get() + usize::from(count == 1));
    });
    assert!(single.get() * 10 > slips.get() * 8, "{single:?} of {slips:?}");
}

#[test]
fn a_keyword_as_a_name_is_one_error() {
    for_all(
        &[Language::Tafae, Language::Tifae, Language::Stfae, Language::Ptfae, Language::Flang],
        40,
        |language, seed| {
            let text = source(language, seed);
            let mut dice = Dice(seed.other());
            let unused = language
                .keywords()
                .iter()
                .map(|it| it.spelling())
                .filter(|word| !text.contains(word));
            let unused = Vec::from_iter(unused);
            let mut names = tokens(&text, language);
            names.retain(|it| &text[it.range] == "x");
            if unused.is_empty() || names.is_empty() {
                return;
            }
            let keyword = dice.pick(&unused);
            let edits: Vec<Edit> =
                names.iter().map(|it| Edit { range: it.range, text: keyword.into() }).collect();
            let analysis = Analysis::new(&Edit::apply(&edits, &text), language);
            assert_eq!(
                Vec::from_iter(errors(&analysis).iter().map(|it| it.code)),
                [Code::KeywordAsName],
                "{}",
                analysis.text()
            );
        },
    );
}

#[test]
fn every_error_is_worded_and_every_fix_keeps_the_comments() {
    let habits = include_str!("../habits.txt").lines().filter_map(|line| line.split_once(" ¦ "));
    let habits: Vec<_> = habits
        .filter_map(|(language, rest)| {
            Some((Language::named(language)?, rest.split(" ¦ ").next()?.replace('⏎', "\n")))
        })
        .collect();
    for_all(&Language::ALL, 120, |language, seed| {
        let mut dice = Dice(seed.other());
        let (language, text) =
            dice.pick(&[(language, source(language, seed)), Dice(seed).pick(&habits)]);
        let text = if dice.below(2) == 0 { with_slip(&text, language, &mut dice) } else { text };
        let gaps = ["", "", "", "", " ", "  ", "\n", " /* mine */ ", " // mine\n"];
        let text: String = Lexer::new(&text, language)
            .flat_map(|it| [&text[it.range], dice.pick(&gaps)])
            .collect();
        let comments = |text: &str| text.matches("mine").count();
        let analysis = Analysis::new(&text, language);
        for error in errors(&analysis).into_iter().take(3) {
            assert!(!error.headline.is_empty());
            for fix in analysis
                .actions(error.range)
                .iter()
                .filter(|it| it.kind == ActionKind::QuickFix && it.fixes == Some(error))
            {
                let fixed = Edit::apply(&fix.edits, &text);
                // A case that is removed takes its own comments with it.
                assert!(
                    comments(&fixed) == comments(&text) || error.code == Code::Unreachable,
                    "{text:?} became {fixed:?}"
                );
            }
        }
    });
}
