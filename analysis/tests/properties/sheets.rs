//! In generated sheets, any right answer gets full marks, and no wrong one does.

use crate::dice::{Dice, Seed};
use crate::marking::COURSE;
use crate::{for_all, source};
use std::cell::Cell;
use std::sync::Arc;
use tfae_analysis::{
    Analysis, Budget, DerivationKind, DerivationOptions, Language, Lines, Notation, Sheet,
};

const POINTS: f64 = 10.0;

/// A tree as a question with blanks, and in full in the other notation.
struct Exercise {
    sheet: Sheet,
    text: String,
    in_full: String,
}

fn as_question(worksheet: &str) -> String {
    worksheet.replacen('\n', "\nquestion 1 (10 points):\n", 1)
}

fn exercise(language: Language, seed: Seed, dice: &mut Dice) -> Option<Exercise> {
    let analysis = Analysis::new(&source(language, seed), language);
    let kind = dice.pick(&[DerivationKind::Typing, DerivationKind::Evaluation]);
    let tree = |notation| {
        let mut options = DerivationOptions::default();
        options.notation = Some(notation);
        analysis
            .derive_with(kind, None, Budget::LIVE, options)
            .ok()
            .filter(|it| !it.has_failed() && it.steps.len() < 300)
    };
    // In TIFAE, each notation has its own names for type variables.
    let other_notation =
        if language == Language::Tifae { Notation::Paper } else { Notation::Source };
    let text = as_question(
        &tree(Notation::Paper)?.sheet(1 + dice.below(12), dice.below(1_000) as u64).ok()?,
    );
    let sheet = Sheet::new(Arc::new(Lines::new(&*text)))
        .unwrap_or_else(|it| panic!("{text}\n{:#?}", it.diagnostics()));
    Some(Exercise {
        sheet,
        text,
        in_full: as_question(&tree(other_notation)?.worksheet(0, 0).ok()?),
    })
}

impl Exercise {
    fn earned(&self, submission: &str) -> f64 {
        self.sheet.mark(Arc::new(Lines::new(submission))).marks[0].earned
    }
}

fn for_all_exercises(law: impl Fn(&Exercise, &mut Dice)) {
    let count = Cell::new(0);
    for_all(COURSE, 12, |language, seed| {
        let mut dice = Dice(seed.other());
        if let Some(exercise) = exercise(language, seed, &mut dice) {
            law(&exercise, &mut dice);
            count.set(count.get() + 1);
        }
    });
    assert!(count.get() > 40, "{count:?}");
}

/// The tree that `lines` are, with the premises of each step in the opposite order.
fn mirrored<'t>(lines: &[&'t str]) -> Vec<&'t str> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let starts = Vec::from_iter(
        (1..lines.len())
            .filter(|&it| indent(lines[it]) == indent(lines[0]) + 2)
            .chain([lines.len()]),
    );
    [lines[0]]
        .into_iter()
        .chain(starts.windows(2).rev().flat_map(|it| mirrored(&lines[it[0]..it[1]])))
        .collect()
}

#[test]
fn any_right_answer_gets_full_marks() {
    for_all_exercises(|exercise, _| {
        let answered = exercise.text.replace(['«', '»'], "");
        let lines = Vec::from_iter(answered.lines());
        let root = lines.iter().position(|it| it.contains(" ⊢ ")).unwrap();
        let reordered = [&lines[..root], &mirrored(&lines[root..])].concat().join("\n");
        let renamed = answered.replace('Γ', "Mine").replace('σ', "env");
        let typed = [
            ("⊢", "|-"),
            ("⇒", "==>"),
            ("↦", "|->"),
            ("∅", "[]"),
            ("  ", "\t"),
            ("\n", " // done\r\n"),
        ]
        .iter()
        .fold(answered.clone(), |text, (from, to)| text.replace(from, to));
        for submission in
            [&exercise.text, &answered, &exercise.in_full, &reordered, &renamed, &typed]
        {
            assert_eq!(exercise.earned(submission), POINTS, "{}\n{submission}", exercise.text);
        }
    });
}

#[test]
fn no_wrong_answer_gets_full_marks() {
    for_all_exercises(|exercise, dice| {
        assert_eq!(exercise.earned(&exercise.sheet.handout()), 0.0, "{}", exercise.text);
        let pieces = Vec::from_iter(exercise.text.split(['«', '»']));
        let blank = 1 + 2 * dice.below(pieces.len() / 2);
        let filled_with =
            |filling: &str| [&pieces[..blank], &[filling], &pieces[blank + 1..]].concat().concat();
        let mut wrong = Vec::from(
            [
                "???",
                "...",
                "Wrong",
                "Wrong()",
                "[wrong: num]",
                "∅ ⊢ 9999 : num",
                "e₉",
                "Γ₉₉₉",
                "/*",
            ]
            .map(filled_with),
        );

        let answered = pieces.concat();
        let lines = Vec::from_iter(answered.lines());
        let root = lines.iter().position(|it| it.contains(" ⊢ ")).unwrap();
        let steps = Vec::from_iter((root..lines.len()).filter(|&it| lines[it].contains(" ⊢ ")));
        let at = dice.pick(&steps);
        let with_line = |line: &str| [&lines[..at], &[line], &lines[at + 1..]].concat().join("\n");
        wrong.extend([with_line(""), with_line(&format!("// {}", lines[at]))]);
        // A right tree for an easier question: a part of this one, or this one under a larger context.
        wrong.push(
            lines[..root]
                .iter()
                .copied()
                .chain(lines[root + 1..].iter().map(|it| &it[2..]))
                .collect::<Vec<_>>()
                .join("\n"),
        );
        let extra = if lines[root].contains('⇒') { "[extra ↦ 1]" } else { "[extra: num]" };
        wrong.push(answered.replace('∅', extra).replace(" [", &format!(" {extra}[")));
        for submission in wrong {
            assert!(
                exercise.earned(&submission) <= 0.9 * POINTS,
                "{}\n{submission}",
                exercise.text
            );
        }
    });
}
