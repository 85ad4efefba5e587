//! The rules guard the checker and the interpreter: they mark the trees that they draw.

use crate::dice::Dice;
use crate::soundness::mutant;
use crate::{for_all, source};
use std::cell::Cell;
use std::sync::Arc;
use tfae_analysis::{Analysis, Budget, Code, DerivationKind, DerivationOptions, Dialect, Document};
use tfae_analysis::{DocumentKind, Language, Lines, Notation};

pub(crate) const COURSE: &[Language] = Language::ALL.split_last().unwrap().1;

pub(crate) fn marks(text: &str) -> Vec<tfae_analysis::Diagnostic> {
    Document::open(Arc::new(Lines::new(text)), DocumentKind::Worksheet(None), Default::default())
        .diagnostics()
}

/// Its typing tree and, if its run ends well, its evaluation tree, each as a worksheet.
fn worksheets(analysis: &Analysis, notation: Notation) -> Vec<String> {
    let mut options = DerivationOptions::default();
    options.notation = Some(notation);
    let trees = [DerivationKind::Typing, DerivationKind::Evaluation]
        .map(|kind| analysis.derive_with(kind, None, Budget::LIVE, options));
    trees
        .iter()
        .flatten()
        .filter(|tree| !tree.has_failed())
        .filter_map(|tree| tree.worksheet(0, 0).ok())
        .collect()
}

#[test]
fn every_tree_that_is_drawn_passes() {
    let count = Cell::new(0);
    for_all(COURSE, 12, |language, seed| {
        let text = source(language, seed);
        let mut dice = Dice(seed);
        // In the largest sum, branches are joined. A mutant that checks must have a right tree too.
        let sum = Dialect::named("tafae+stfae+ptfae").unwrap().unwrap();
        let dialects =
            [language.into(), if language == Language::Tifae { language.into() } else { sum }];
        for (text, dialect) in
            [text.clone(), mutant(&text, language, &mut dice)].iter().zip(dialects)
        {
            for sheet in worksheets(
                &Analysis::new(text, dialect),
                dice.pick(&[Notation::Paper, Notation::Source]),
            ) {
                let wrong = marks(&sheet).first().map(|it| (it.headline.clone(), &sheet[it.range]));
                assert_eq!(wrong, None, "{text}");
                count.set(count.get() + 1);
            }
        }
    });
    assert!(count.get() > 150, "{count:?}");
}

/// `line` with its result, its context or its rule made wrong.
fn spoilt(line: &str, part: usize) -> Option<String> {
    let (judgement, rule) = line.split_once("    by ")?;
    let is_typing = rule.starts_with('τ');
    Some(match part {
        0 if is_typing => {
            format!("{} : ((bool → bool) → bool) → bool", judgement.rsplit_once(" : ")?.0)
        }
        0 => format!("{} ⇒ Wrong()", judgement.rsplit_once(" ⇒ ")?.0),
        1 => judgement.contains(" ⊢ ").then(|| {
            judgement.replacen(
                " ⊢ ",
                if is_typing { "[extra: num] ⊢ " } else { "[extra ↦ 1] ⊢ " },
                1,
            )
        })?,
        _ => format!("{judgement} by {}", if rule.ends_with("Num") { "Id" } else { "Num" }),
    })
}

#[test]
fn a_tree_with_one_thing_wrong_does_not() {
    for_all(COURSE, 6, |language, seed| {
        let mut dice = Dice(seed.other());
        for sheet in worksheets(&Analysis::new(&source(language, seed), language), Notation::Paper)
        {
            let lines: Vec<&str> = sheet.lines().collect();
            let margin = |at: usize| lines[at].len() - lines[at].trim_start().len();
            let steps: Vec<usize> = (0..lines.len())
                .filter(|&at| lines[at].contains("    by ") && margin(at) > 0)
                .collect();
            for part in 0..4 {
                let at = dice.pick(&steps);
                let end = (at + 1..lines.len())
                    .find(|&next| margin(next) <= margin(at))
                    .unwrap_or(lines.len());
                let changed = match part {
                    // A typing step's subtyping premise may be left out.
                    3 if !lines[at].contains(" <: ") => {
                        [&lines[..at], &lines[end..]].concat().join("\n")
                    }
                    _ => {
                        let Some(line) = spoilt(lines[at], part) else { continue };
                        [&lines[..at], &[&line], &lines[at + 1..]].concat().join("\n")
                    }
                };
                let codes: Vec<Code> = marks(&changed).iter().map(|it| it.code).collect();
                assert!(codes.contains(&Code::WrongStep), "{part} in {}", lines[at]);
            }
        }
    });
}

#[test]
fn an_exercise_has_its_blanks_and_nothing_wrong() {
    for_all(COURSE, 4, |language, seed| {
        let tree = Analysis::new(&source(language, seed), language)
            .derive(DerivationKind::Typing, None, Budget::LIVE)
            .unwrap();
        let sheet = tree.worksheet(7, Dice(seed).below(1_000) as u64).unwrap();
        assert_eq!(
            Vec::from_iter(marks(&sheet).iter().map(|it| it.code)),
            [Code::OpenStep; 7],
            "{sheet}"
        );
    });
}

#[test]
fn any_damage_to_a_worksheet_is_answered() {
    let sheet = "/* TAFAE + STFAE + PTFAE */\nσ′ = [f ↦ ⟨λx.f(x), σ′⟩, r ↦ {a=X(1)}]\nσ′ ⊢ f(1) ⇒ ??? by App\n  σ′ ⊢ f ⇒ ⟨λx.f(x), σ′⟩\n\
        [α, A = X(num)] ⊢ ∀β.λx:β.{a = x} : ∀β.β → ⊤\n  ???\n  x ∈ Domain(∅)\n{a: ⊥} <: {}\n";
    for_all(&[Language::Tfae], 150, |_, seed| {
        let mut dice = Dice(seed);
        let text =
            (0..3).fold(sheet.to_owned(), |text, _| crate::editing::mutated(&text, &mut dice));
        crate::queries::about_document(
            &text,
            DocumentKind::Worksheet(None),
            dice.below(text.len() + 1),
        );
    });
}
