//! The laws of reading a worksheet. That what a release called right stays right is tested on stored files.

use crate::dice::Dice;
use crate::marking::{COURSE, marks};
use crate::outlines::{Outline, mark};
use crate::{for_all, source};
use std::cell::Cell;
use std::sync::Arc;
use tfae_analysis::DerivationKind::{Evaluation, Typing};
use tfae_analysis::{
    Budget, Document, DocumentKind, Edit, Lines, Opening, Severity, Sheet, TextRange, TextSize,
};
use tfae_syntax::worksheet::Tree;

fn for_all_trees(law: impl Fn(&Outline, &mut Dice)) {
    let count = Cell::new(0);
    for_all(COURSE, 5, |language, seed| {
        let mut dice = Dice(seed.other());
        let tree = |kind| Outline::of(&source(language, seed), language.into(), kind);
        for tree in
            [tree(Typing), tree(Evaluation), Outline::of_subtyping(&mut dice)].iter().flatten()
        {
            law(tree, &mut dice);
            count.set(count.get() + 1);
        }
    });
    assert!(count.get() > 50, "{count:?}");
}

fn open(text: &str) -> Document {
    Document::open(Arc::new(Lines::new(text)), DocumentKind::Worksheet(None), Default::default())
}

/// The first line is 0.
fn lines_with_errors(text: &str) -> Vec<u32> {
    let lines = Lines::new(text);
    let errors = marks(text).into_iter().filter(|it| it.severity() == Severity::Error);
    errors.map(|it| lines.line_of(it.range.start())).collect()
}

/// Its root as a short answer, and a sheet that asks for the result.
fn as_answer(tree: &Outline) -> (Outline, Sheet) {
    let with = |line: String| Outline { steps: vec![(0, line)], ..tree.clone() };
    let (start, result) = tree.split(0);
    let key = if tree.is_subtyping(0) {
        tree.steps[0].1.replacen(" <: ", " «<:» ", 1)
    } else {
        format!("{start}«{result}»")
    };
    let sheet = Sheet::new(Arc::new(Lines::new(with(format!("answer: {key}")).text())));
    (
        with(format!("answer: {start}{result}")),
        sheet.unwrap_or_else(|it| panic!("{:#?}", it.diagnostics())),
    )
}

#[test]
fn the_tree_spells_the_text_and_a_bad_line_spoils_only_itself() {
    for_all_trees(|tree, dice| {
        let at = dice.below(tree.steps.len());
        let junk = dice.pick(&[
            "∅ ⊢ )( :",
            "⊢ ⊢ ⊢",
            "[x: num ⊢ x : num",
            "⟨⟨⟨ ⊢",
            "1 + ⇒ ⇒",
            "∅ ⊢ λ : \"",
        ]);
        let text = tree.with_line(at, junk).text();
        let tokens = Tree::new(&text);
        assert_eq!(
            String::from_iter(
                tokens.root().descendants().filter_map(|it| it.into_token()).map(|it| it.text())
            ),
            text
        );
        assert_eq!(lines_with_errors(&text), [(2 + tree.definitions.len() + at) as u32], "{text}");
    });
}

#[test]
fn an_edited_worksheet_is_marked_as_a_fresh_one_is() {
    for_all_trees(|tree, dice| {
        let at = dice.below(tree.steps.len());
        let line = &tree.steps[at].1;
        let with_blank = line.replacen(" ⊢ ", " ⊢ «(", 1).replacen(" ⇒ ", ")» ⇒ ", 1);
        let versions = [
            tree.text(),
            tree.with_line(at, &line.replacen(" ⊢ ", " ⊢ 1 + ", 1)).text(),
            tree.with_line(at, &with_blank).text(),
            tree.text().replace(" ⇒ ", " : "),
            Outline { language: "/* TFAE */".into(), ..tree.clone() }.text(),
            tree.text(),
        ];
        let mut edited = open(&tree.text());
        for text in versions {
            let mut opening = Opening::default();
            opening.previous = Some(Arc::new(edited));
            let lines = Arc::new(Lines::new(text.as_str()));
            edited = Document::open(lines, DocumentKind::Worksheet(None), opening);
            assert_eq!(edited.diagnostics(), open(&text).diagnostics(), "{text}");
        }
    });
}

/// Each is a way to write the same worksheet.
const SPELLINGS: [fn(&str) -> String; 9] = [
    |it| it.replace("answer:", "Answer:").replace("question", "Question"),
    |it| {
        it.lines()
            .map(|line| {
                if line.contains(" ⊢ ") || line.contains(" <: ") {
                    format!("{line}.\n")
                } else {
                    format!("{line}\n")
                }
            })
            .collect()
    },
    |it| it.replace(" ⇒ ", " => "),
    |it| it.replace(" ↦ ", " -> "),
    |it| {
        it.replace('⊢', "|-")
            .replace('∅', "[]")
            .replace('→', "->")
            .replace('⊤', "Top")
            .replace('⊥', "Bot")
    },
    |it| it.replace("Γ₁ ⊢", "Γ1 ⊢").replace("σ₁ ⊢", "σ1 ⊢").replace("σ′ ⊢", "σ’ ⊢"),
    |it| it.replace("\nΓ", "\nwhere Γ").replace("where Γ₁ ⊢", "Γ₁ ⊢"),
    |it| it.replace("answer: ", "answer:\n    "),
    |it| it.replace("  ", "\t").replace('\n', "\r\n"),
];

/// `tree` with a name for the expression of each of its first steps, and for the empty context.
fn with_names(tree: &Outline) -> Outline {
    let mut named = tree.clone();
    for at in (0..tree.steps.len().min(3)).filter(|&it| !tree.is_subtyping(it)) {
        let (start, result) = tree.split(at);
        let (context, rest) = start.split_once(" ⊢ ").unwrap();
        let (expression, sign) = rest.trim_end().rsplit_once(' ').unwrap();
        named.definitions.push(format!("e9{at} = {expression}"));
        named.steps[at].1 = format!("{} ⊢ e9{at} {sign} {result}", context.replace('∅', "Empty"));
    }
    named.definitions.push("Empty = ∅".into());
    named
}

/// `tree` with the subtree at `at` written apart. With a `name`, that stands in its place.
fn with_part_apart(tree: &Outline, at: usize, name: Option<&str>) -> Outline {
    let (depth, line) = tree.steps[at].clone();
    let mut whole = tree.with_subtree(at, vec![(depth, name.map_or(line.clone(), String::from))]);
    whole.steps.push((0, name.map_or(line.clone(), |it| format!("{it} = {line}"))));
    whole
        .steps
        .extend(tree.steps[tree.subtree(at)].iter().skip(1).map(|it| (it.0 - depth, it.1.clone())));
    whole
}

#[test]
fn spellings_and_names_change_no_verdict_and_no_mark() {
    for_all_trees(|tree, dice| {
        let sheet = tree.sheet();
        let (answer, answer_sheet) = as_answer(tree);
        let at = tree.any_premise(dice);
        let start = tree.split(at).0;
        let wrong = tree.with_line(
            at,
            &format!(
                "{start}{}",
                if start.ends_with("⇒ ") {
                    "987654"
                } else {
                    "(bool → bool) → bool → bool"
                }
            ),
        );
        for (written, sheet) in [(tree, &sheet), (&wrong, &sheet), (&answer, &answer_sheet)] {
            let verdict = |text: &str| (lines_with_errors(text).len(), mark(sheet, text).earned);
            let text = written.text();
            let expected = verdict(&text);
            assert_eq!(expected == (0, 1000.0), !std::ptr::eq(written, &wrong), "{text}");
            let mut others = Vec::from_iter(SPELLINGS.map(|it| it(&text)));
            others.push(with_names(written).text());
            if written.steps.len() > 1 {
                others.push(with_part_apart(written, at, Some("D₁")).text());
            }
            if std::ptr::eq(written, tree) && tree.subtree(at).len() > 1 {
                others.push(with_part_apart(written, at, None).text());
            }
            for other in others {
                assert_eq!(verdict(&other), expected, "{other}");
            }
        }
    });
}

#[test]
fn nothing_is_right_that_rests_on_what_is_open_unknown_or_faulty() {
    let contexts: [&[&str]; 6] = [
        &[],
        &["Empty = ???"],
        &["Empty = Other", "Other = ???"],
        &["Empty = Other"],
        &["Empty = Empty"],
        &["Empty = [x:"],
    ];
    let expressions: [&[&str]; 7] = [
        &[],
        &["e90 = ???"],
        &["e90 = e91x", "e90 = ???"],
        &["e90 = e7"],
        &["e90 = e7", "e7 = e90"],
        &["e90 = ∅", "e90 = ???"],
        &["e90 = 1 +"],
    ];
    for_all_trees(|tree, dice| {
        let (answer, answer_sheet) = as_answer(tree);
        for (written, sheet) in [(tree, &tree.sheet()), (&answer, &answer_sheet)] {
            let at = if written.steps.len() > 1 { written.any_premise(dice) } else { 0 };
            let mut spoilt = vec![written.with_line(at, &format!("{}???", written.split(at).0))];
            let named = with_names(written);
            let redefined = |name: &str, lines: &[&str]| {
                let others = named.definitions.iter().filter(|it| !it.starts_with(name)).cloned();
                Outline {
                    definitions: others.chain(lines.iter().map(|it| it.to_string())).collect(),
                    ..named.clone()
                }
            };
            if !tree.is_subtyping(0) {
                spoilt.extend(contexts.map(|it| redefined("Empty =", it)));
                spoilt.extend(expressions.map(|it| redefined("e90 =", it)));
            }
            for text in spoilt.iter().map(Outline::text) {
                assert!(
                    mark(sheet, &text).earned <= if written.steps.len() > 1 { 900.0 } else { 0.0 },
                    "{text}"
                );
                assert!(!open(&text).questions()[0].is_finished(), "{text}");
            }
        }
    });
}

#[test]
fn formatting_renaming_and_respelling_keep_a_worksheet_right() {
    for_all_trees(|tree, dice| {
        let tidy = with_names(tree).text();
        let untidy = tidy.replace("\n  ", "\n     ").replace(" ⊢ ", "⊢   ").replace(" <: ", "<:");
        assert_eq!(open(&untidy).formatted().as_deref(), Some(&*tidy));

        let name = TextSize::new(tidy.find("Empty =").unwrap() as u32);
        let renamed = Edit::apply(&open(&tidy).rename(name, "Γ₇₇").unwrap().unwrap(), &tidy);
        assert_eq!(renamed, tidy.replace("Empty", "Γ₇₇"));

        let (answer, _) = as_answer(tree);
        let text = dice.pick(&[answer.text(), tree.text()]);
        let typed =
            text.replace(" ⇒ ", " => ").replace(" ↦ ", " -> ").replace("answer:", "ANSWER:");
        let offers = open(&typed).offers(TextRange::up_to(TextSize::of(&*typed)), Budget::LIVE);
        let fix = offers.iter().find(|it| it.title == "Write this as the course does");
        assert_eq!(fix.map_or(typed.clone(), |it| Edit::apply(&it.edits, &typed)), text);
    });
}
