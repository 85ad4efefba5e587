use crate::dice::Dice;
use crate::generate::NAMES;
use crate::{for_all, queries, run, source};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;
use tfae_analysis::{
    Analysis, Budget, Console, Document, DocumentKind, Edit, Language, Lines, TextRange, TextSize,
};
use tfae_syntax::{Element, Kind, Lexeme, Lexer, Parse};

const SCRAPS: &str = "val |let |def |fun |enum |data |case | match | of |if |else |forall[|x|Y|1|-|(|)|{|}|[|]|;|,|.|:|=|=>|->|::|+|*|\
    /*|*/|//|\"|\\|\n|\n|\r\n|\r| |  |한글|😀|⇒|ﬁ|“|”|；|\u{A0}|\u{200B}|\u{FEFF}|$|";

fn scraps(dice: &mut Dice, most: usize) -> String {
    let all: Vec<&str> = SCRAPS.split('|').collect();
    (0..dice.below(most + 1)).map(|_| dice.pick(&all)).collect()
}

pub(crate) fn mutated(text: &str, dice: &mut Dice) -> String {
    let start = text.floor_char_boundary(dice.below(text.len() + 1));
    let end = text.floor_char_boundary(start + dice.pick(&[0, 0, 1, 1, 3, 20]));
    [&text[..start], &scraps(dice, 2), &text[end..]].concat()
}

fn lexemes(text: &str, language: Language) -> Vec<Lexeme> {
    Lexer::new(text, language).filter(|it| it.kind != Kind::Whitespace).collect()
}

#[test]
fn any_text_parses_to_a_tree_that_spells_it() {
    for_all(&Language::ALL, 500, |language, seed| {
        let text = scraps(&mut Dice(seed), 60);
        let parse = Parse::new(&text, language);
        let tokens = parse
            .items()
            .iter()
            .flat_map(|item| item.node().descendants())
            .filter_map(Element::into_token);
        assert_eq!(tokens.map(|token| token.text()).collect::<String>(), text);
        queries::about_file(&Analysis::new(&text, language));
    });
}

#[test]
fn every_prefix_is_answered_at_every_offset() {
    let programs = [
        (Language::Tfae, "val f = (x: Number) => x * -2; // é\nf({ 1 })"),
        (Language::Trfae, "def f(x: Number): Boolean = if (!true) f(x) else 1 < x; f"),
        (Language::Tafae, "enum A { case X(A, A) }\nX(a, b) match { case X(a, b) => 1 }"),
        (Language::Stfae, "val r: {a: Top} = {a = exit, b = {}}\nr.a"),
        (Language::Ptfae, "(forall[T] (x: [U] U => T) => x)[Number]"),
        (Language::Tifae, "val i = x => x\ndef f(n) = i(f)\ni(1)"),
        (Language::Flang, "data T[a] with con C of a;\ncase C [Bool] True of { C x => 1 }"),
        (Language::Flang, "fun f [a] (x : a) -> a = try x catch { _ => x }; f"),
    ];
    for (language, text) in programs {
        for end in (0..=text.len()).filter(|&end| text.is_char_boundary(end)) {
            let analysis = Analysis::new(&text[..end], language);
            queries::about_file(&analysis);
            (0..=end).for_each(|offset| _ = queries::about_offset(&analysis, offset));
        }
    }
}

#[test]
fn a_truncated_generated_program_is_answered_at_every_offset() {
    for_all(&Language::ALL, 2, |language, seed| {
        let text = source(language, seed);
        let analysis = Analysis::new(&text[..Dice(seed).below(text.len().min(400))], language);
        queries::about_file(&analysis);
        (0..=analysis.text().len()).for_each(|offset| _ = queries::about_offset(&analysis, offset));
    });
}

#[test]
fn a_program_of_another_language_is_answered_with_or_without_a_slip() {
    for_all(&Language::ALL, 4, |language, seed| {
        let text = source(language, seed);
        let with_slip = mutated(&text, &mut Dice(seed));
        for other in Language::ALL {
            queries::about_file(&Analysis::new(&text, other));
            queries::about_file(&Analysis::new(&with_slip, other));
        }
    });
}

#[test]
fn a_repeat_inside_a_foreign_form_hides_no_other_error() {
    let places = |text: &'static str| {
        let analysis = Analysis::new(text, Language::Tfae);
        Vec::from_iter(analysis.diagnostics().iter().map(|it| &text[it.range]))
    };
    assert_eq!(places("val a = true; a + (if (true) 1 else 2)"), ["true", "if"]);
    assert_eq!(places("val a = true; (if (true) a else 2) + nowhere"), ["true", "if", "nowhere"]);
}

#[test]
fn reuse_never_changes_a_tree_or_a_result() {
    for_all(&Language::ALL, 12, |language, seed| {
        let original = source(language, seed);
        let mut dice = Dice(seed);
        let mut analysis = Analysis::new(&original, language);
        for edit in 0..12 {
            let text =
                if edit % 4 == 3 { original.clone() } else { mutated(analysis.text(), &mut dice) };
            let fresh = Analysis::new(&text, language);
            let offset = dice.below(text.len() + 1);
            analysis = Analysis::of_lines(
                Arc::new(Lines::new(text.as_str())),
                language,
                Some(analysis.into()),
            );
            assert!(analysis.parse() == fresh.parse(), "{text}");
            assert_eq!(
                (analysis.diagnostics(), analysis.result_type()),
                (fresh.diagnostics(), fresh.result_type())
            );
            assert_eq!(
                queries::about_offset(&analysis, offset),
                queries::about_offset(&fresh, offset)
            );
        }
    });
}

#[test]
fn reuse_never_changes_the_tree_of_any_text() {
    for_all(&Language::ALL, 150, |language, seed| {
        let mut dice = Dice(seed);
        let mut text = scraps(&mut dice, 80);
        let mut parse = Parse::new(&text, language);
        for _ in 0..10 {
            let edited = mutated(&text, &mut dice);
            parse.reparse(&text, &edited);
            assert!(parse == Parse::new(&edited, language), "{text:?} to {edited:?}");
            text = edited;
        }
    });
}

#[test]
fn formatting_keeps_tokens_comments_and_meaning_and_is_idempotent() {
    for_all(&Language::ALL, 60, |language, seed| {
        let plain = source(language, seed);
        let mut dice = Dice(seed);
        let fillers = [
            " /* c */ ",
            "/* a\n b */",
            " // c\n",
            "\n// c\n",
            "\n\n/* c */\n\n",
            "\n\n\n",
            "\n/* c */ ",
        ];
        let mut text = String::new();
        let mut follows_minus = false;
        for lexeme in Lexer::new(&plain, language) {
            if !follows_minus && !text.ends_with('/') && dice.below(12) == 0 {
                text += dice.pick(&fillers);
            }
            text += &plain[lexeme.range];
            follows_minus = lexeme.kind == Kind::Minus;
        }
        let spelled = |text: &str| {
            lexemes(text, language)
                .iter()
                .map(|it| text[it.range].replace(" ", ""))
                .collect::<Vec<_>>()
        };
        let formatted =
            Analysis::new(&Analysis::new(&text, language).format().expect(&text), language);
        assert_eq!(spelled(formatted.text()), spelled(&text));
        assert_eq!(formatted.format().as_deref(), Some(formatted.text()), "{text}");
        assert_eq!(run(&formatted), run(&Analysis::new(&plain, language)));
        assert!(formatted.text().lines().all(|line| !line.ends_with(' ')), "{}", formatted.text());
    });
}

#[test]
fn an_accepted_rename_keeps_the_result() {
    let outcomes = RefCell::new(BTreeSet::new());
    for_all(&Language::ALL, 25, |language, seed| {
        let analysis = Analysis::new(&source(language, seed), language);
        let mut dice = Dice(seed);
        let names: Vec<_> =
            lexemes(analysis.text(), language).into_iter().filter(|it| it.kind.is_name()).collect();
        for _ in 0..10 {
            let name = dice.pick(&names);
            let new_name = if dice.below(3) == 0 { "Q" } else { dice.pick(&NAMES) };
            let renamed = analysis.rename(name.range.start(), new_name);
            outcomes.borrow_mut().insert(renamed.is_ok());
            let Ok(edits) = renamed else { continue };
            // A field's name is part of a printed record.
            let blur = |result: Result<String, String>| {
                result.map(|it| it.replace(|c| "abfxyQ".contains(c), "").replace("etr", ""))
            };
            let edited = Analysis::new(&Edit::apply(&edits, analysis.text()), language);
            assert_eq!(
                blur(run(&edited)),
                blur(run(&analysis)),
                "{}\nto\n{}",
                analysis.text(),
                edited.text()
            );
        }
    });
    assert_eq!(outcomes.into_inner().len(), 2, "some renames are accepted, and some refused");
}

#[test]
fn a_refactoring_keeps_the_result() {
    let titles = RefCell::new(BTreeSet::new());
    for_all(&Language::ALL, 15, |language, seed| {
        let analysis = Analysis::new(&source(language, seed), language);
        let mut dice = Dice(seed);
        let expected = run(&analysis);
        let all = lexemes(analysis.text(), language);
        for _ in 0..25 {
            let offset: TextSize = dice.pick(&all).range.start();
            let selection: TextRange = dice
                .pick(&analysis.selection_ranges(offset).into_iter().take(3).collect::<Vec<_>>());
            for action in
                analysis.actions(selection).into_iter().filter(|it| !it.title.starts_with("Insert"))
            {
                let edited = Analysis::new(&Edit::apply(&action.edits, analysis.text()), language);
                assert_eq!(
                    run(&edited),
                    expected,
                    "{}:\n{}\nto\n{}",
                    action.title,
                    analysis.text(),
                    edited.text()
                );
                titles
                    .borrow_mut()
                    .insert(action.title.split(' ').next().unwrap_or_default().to_owned());
            }
        }
    });
    assert_eq!(
        Vec::from_iter(titles.into_inner()),
        ["Extract", "Inline", "Remove", "Rename", "Write"]
    );
}

#[test]
fn an_edit_reparses_only_the_definitions_next_to_it() {
    for_all(&Language::ALL, 10, |language, seed| {
        let line = |index| format!("{} v{index} = {index};\n", language.spelling().val);
        let text: String = (0..100).map(line).chain(["v0".into()]).collect();
        let index = Dice(seed).below(100);
        let edited = text.replace(&line(index), &line(index).replace(';', " * 2;"));
        let reuse = Parse::new(&text, language).reparse(&text, &edited);
        assert!(reuse.added.contains(&index) && reuse.added.len() <= 2, "{:?}", reuse.added);
    });
}

#[test]
fn checking_one_definition_never_changes_a_result() {
    let alone = std::cell::Cell::new(0);
    for_all(&Language::ALL, 10, |language, seed| {
        let original = source(language, seed);
        let mut dice = Dice(seed);
        let kind = DocumentKind::Program(language.into());
        let document =
            |text: &str, previous| Document::new(Arc::new(Lines::new(text)), kind, previous);
        let mut edited = document(&original, None);
        for edit in 0..8 {
            let text = if edit % 3 == 2 {
                original.clone()
            } else {
                crate::soundness::mutant(edited.text(), language, &mut dice)
            };
            let stamp = edited.stamp();
            let offset = TextSize::new(dice.below(text.len()) as u32);
            edited = document(&text, Some(Arc::new(edited)));
            alone.set(alone.get() + usize::from(edited.stamp() == stamp));
            let answers = |it: &Document| {
                let whole = TextRange::up_to(TextSize::of(&text));
                let console = Console { arguments: &[], output: &mut std::io::sink() };
                let of_file = (
                    it.diagnostics(),
                    it.semantic_tokens(whole),
                    it.type_hints(whole),
                    it.run(None, false, Budget::LIVE, console),
                );
                format!(
                    "{:?}",
                    (
                        of_file,
                        it.hover(offset),
                        it.references(offset),
                        it.completions(offset),
                        it.rename(offset, "q")
                    )
                )
            };
            assert_eq!(answers(&edited), answers(&document(&text, None)), "{text}");
        }
    });
    assert!(alone.get() > 100, "only {alone:?} edits were checked by themselves");
}

#[test]
fn an_action_keeps_each_comment_of_the_code_that_remains() {
    for_all(&Language::ALL, 8, |language, seed| {
        let plain = source(language, seed);
        let mut dice = Dice(seed);
        let mut text = String::new();
        for (index, lexeme) in Lexer::new(&plain, language).enumerate() {
            if lexeme.kind == Kind::Whitespace && dice.below(4) == 0 {
                text += &dice
                    .pick(&[" /* <#> */", " // <#>\n", "\n// <#>\n"])
                    .replace('#', &index.to_string());
            }
            text += &plain[lexeme.range];
        }
        let analysis = Analysis::new(&text, language);
        let all = lexemes(&text, language);
        let label = |it: &Lexeme| text[it.range].trim_matches(['/', '*', ' ']);
        for _ in 0..25 {
            let ranges = analysis.selection_ranges(dice.pick(&all).range.start());
            let selection = dice.pick(&ranges[..ranges.len().min(3)]);
            for action in analysis.actions(selection) {
                let edited = Edit::apply(&action.edits, &text);
                let removed = action
                    .edits
                    .iter()
                    .filter(|edit| action.title.starts_with("Remove") && !edit.range.is_empty());
                for (index, comment) in all.iter().enumerate().filter(|it| it.1.kind.is_comment()) {
                    // One may go only with code that it stands in or next to.
                    let mut neighbours = [
                        all[..index].iter().rfind(|it| !it.kind.is_comment()),
                        all[index..].iter().find(|it| !it.kind.is_comment()),
                    ]
                    .into_iter()
                    .flatten();
                    let may_go = neighbours
                        .any(|it| removed.clone().any(|edit| edit.range.contains_range(it.range)));
                    let count = edited.matches(label(comment)).count();
                    assert!(
                        count == 1 || count == 0 && may_go,
                        "{}: {}\n{text}\nto\n{edited}",
                        action.title,
                        label(comment)
                    );
                }
                // Ending a definition early is meant to change the program.
                let is_meant = action
                    .fixes
                    .is_some_and(|it| it.code == tfae_analysis::Code::ContinuesDefinition);
                assert!(
                    is_meant || Analysis::new(&edited, language).is_correct(),
                    "{}:\n{text}\nto\n{edited}",
                    action.title
                );
            }
        }
    });
}

#[test]
fn a_half_typed_host_is_answered() {
    let suite = "val a = s\"\"\"val x = 1;$b\n |\"\"\".stripMargin; '\"'\ntest(eval(a + \"x +\\ty\"), \"1\")\ntestExc(eval(\"\"\"(x) => x\"\"\"))";
    let notes = "- a\n\n\t```tfae\r\n\tval x = 1;\r\n\ty\n\t```\n> ```flang\n> let";
    for_all(&[Language::Tfae], 200, |language, seed| {
        for (text, kind) in
            [(suite, DocumentKind::Scala(Some(language.into()))), (notes, DocumentKind::Markdown)]
        {
            let mut dice = Dice(seed);
            let text = mutated(text, &mut dice);
            queries::about_document(&text, kind, dice.below(text.len() + 1));
        }
    });
}

fn is_read_as_in_one_go(text: &str, language: Language) -> bool {
    let mut in_one_go = Parse::new("", language);
    in_one_go.reparse("", text);
    Parse::new(text, language) == in_one_go
}

#[test]
fn a_large_text_is_read_in_pieces_as_it_is_read_in_one_go() {
    let half = "val a = 1;\n".repeat(5_000);
    let middles = [
        "val b = 2;\n".repeat(400),
        format!("val b = {{\n{}  a\n}};\n", "  val c = 3;\n".repeat(400)),
        format!("/*\n{}*/\n", "val ) = (;\n".repeat(400)),
        "val b = (1 * * ;\n".repeat(400),
        format!("val b = {{\n{}", "  val c = 3;\n".repeat(400)),
        // These are longer than several pieces.
        format!("val b = {{\n{}  a\n}};\n", "val c = 3;\n".repeat(4_000)),
        format!("val b = {{ // }}\n{}  a\n}};\n", "val c = 3;\n".repeat(4_000)),
        format!("val b = 2 /*{}*/ + 1;\n", "한글".repeat(8_000)),
        format!("val b = 2{}+ 1;\n", " ".repeat(50_000)),
    ];
    for middle in middles {
        let text = format!("{half}{middle}{half}a");
        assert!(is_read_as_in_one_go(&text, Language::Trfae), "{middle:.40}");
    }
    let listing = String::from_iter((1..4_000).map(|line| format!("{line} val a = 1;\r\n")));
    assert!(is_read_as_in_one_go(&listing, Language::Trfae));
}

#[test]
fn a_large_text_with_slips_is_read_in_pieces_as_it_is_read_in_one_go() {
    for_all(&Language::ALL, 4, |language, seed| {
        let mut dice = Dice(seed);
        let program = source(language, seed) + dice.pick(&[";\n", ";\r\n"]);
        let mut text = program.repeat(1 + 50_000 / program.len());
        for _ in 0..dice.pick(&[0, 3, 30]) {
            text = mutated(&text, &mut dice);
        }
        assert!(is_read_as_in_one_go(&text, language));
    });
}
