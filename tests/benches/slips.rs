//! Makes one slip in each of many correct programs, and measures what the user is told.
//! It fails if a target is missed. `SHOW=1` prints each case that counts against one, and `SEED=N` makes other slips.

use std::fs;
use tfae_analysis::{ActionKind, Analysis, Code, Diagnostic, Edit, Language, Severity, TextRange};
use tfae_syntax::{Kind, Lexeme, Lexer};
use tfae_tests::repository;

const SLIPS: usize = 2_000;
const MARKS: [&str; 14] = ["(", ")", "{", "}", "[", "]", ";", ",", ".", ":", "=", "=>", "+", "*"];

fn tokens(text: &str, language: Language) -> Vec<Lexeme> {
    Lexer::new(text, language).filter(|it| !it.kind.is_trivia()).collect()
}

/// The examples, and the correct programs of `tests/languages` and the manual, on one line and on many.
fn programs() -> Vec<(Language, String)> {
    let mut all = Vec::new();
    for folder in ["examples", "tests/languages", "docs/errors", "docs/languages"] {
        let mut paths: Vec<_> =
            fs::read_dir(repository().join(folder)).unwrap().map(|it| it.unwrap().path()).collect();
        paths.sort();
        for (path, text) in
            paths.iter().filter_map(|path| Some((path, fs::read_to_string(path).ok()?)))
        {
            if let Some(language) = Language::of_path(&path.to_string_lossy()) {
                all.extend(
                    text.split("// ==").map(|it| {
                        (language, format!("{}{it}", if it == text { "" } else { "//" }))
                    }),
                );
                continue;
            }
            let blocks = text.split("```").skip(1).step_by(2).filter_map(|it| it.split_once('\n'));
            all.extend(
                blocks.filter_map(|(name, text)| Some((Language::named(name)?, text.to_owned()))),
            );
        }
    }
    all.retain(|(language, text)| {
        tokens(text, *language).len() >= 12 && Analysis::new(text, *language).is_correct()
    });
    let variants = |(language, text): (Language, String)| {
        let formatted = Analysis::new(&text, language).format().unwrap();
        let code: String = Lexer::new(&text, language)
            .filter(|it| !it.kind.is_comment())
            .map(|it| &text[it.range])
            .collect();
        let one_line = code.split_whitespace().collect::<Vec<_>>().join(" ");
        [(language, if one_line.len() < 400 { one_line } else { text }), (language, formatted)]
    };
    all.into_iter().flat_map(variants).collect()
}

fn slip(text: &str, token: Lexeme, dice: &mut fastrand::Rng) -> Edit {
    let word = &text[token.range];
    let text = match dice.usize(..3) {
        0 => String::new(),
        1 => format!("{word} {word}"),
        _ if !token.kind.is_keyword() => MARKS[dice.usize(..MARKS.len())].into(),
        _ => {
            let mut letters = word.as_bytes().to_vec();
            let at = dice.usize(1..word.len());
            match dice.usize(..3) {
                0 => letters.swap(at - 1, at),
                1 => letters.push(letters[word.len() - 1]),
                _ => letters[0].make_ascii_uppercase(),
            }
            String::from_utf8(letters).unwrap()
        }
    };
    Edit { range: token.range, text }
}

fn errors(analysis: &Analysis) -> Vec<&Diagnostic> {
    analysis.diagnostics().iter().filter(|it| it.severity() == Severity::Error).collect()
}

/// Whether one of the first two quick fixes of the first error makes the program check.
fn is_fixed(analysis: &Analysis) -> bool {
    let mut fixes = analysis.actions(errors(analysis)[0].range);
    fixes.retain(|action| {
        action.kind == ActionKind::QuickFix
            && action.fixes.is_some_and(|it| it.severity() == Severity::Error)
    });
    fixes.iter().take(2).any(|fix| {
        Analysis::new(&Edit::apply(&fix.edits, analysis.text()), analysis.language()).is_correct()
    })
}

/// Whether an unknown name three or more lines after `slip` is reported. `None` if there is no place for one.
fn reports_later_name(correct: &Analysis, slip: &Edit, dice: &mut fastrand::Rng) -> Option<bool> {
    let line = |range: TextRange| correct.lines().line_of(range.start());
    let is_use = |it: &Lexeme| {
        it.kind == Kind::Name
            && correct.definition(it.range.start()).is_some_and(|def| def != it.range)
    };
    let mut later = tokens(correct.text(), correct.language());
    later.retain(|it| line(it.range) >= line(slip.range) + 3 && is_use(it));
    let unknown = Edit { range: dice.choice(later)?.range, text: "nowhere".into() };
    let is_reported = |edits: &[Edit]| {
        let analysis = Analysis::new(&Edit::apply(edits, correct.text()), correct.language());
        errors(&analysis)
            .iter()
            .any(|it| it.code == Code::UnknownName && &analysis.text()[it.range] == "nowhere")
    };
    is_reported(std::slice::from_ref(&unknown)).then(|| is_reported(&[slip.clone(), unknown]))
}

fn main() {
    let seed = std::env::var("SEED").map_or(212, |it| it.parse().expect("SEED is a number"));
    let programs = programs();
    let mut dice = fastrand::Rng::with_seed(seed);
    let mut count = 0;
    let mut single = 0;
    let mut most = 0;
    let mut fixed = 0;
    let mut later = 0;
    let mut reported = 0;
    while count < SLIPS {
        // A longer program has room for more slips, but the examples must not drown the rest.
        let (language, text) = &programs[dice.usize(..programs.len())];
        let mut marks = tokens(text, *language);
        marks.retain(|it| !it.kind.spelling().is_empty());
        if dice.usize(..60) >= marks.len() {
            continue;
        }
        let slip = slip(text, dice.choice(marks).unwrap(), &mut dice);
        let analysis = Analysis::new(&Edit::apply(std::slice::from_ref(&slip), text), *language);
        let found = errors(&analysis);
        if found.is_empty() {
            continue;
        }
        let is_fixed = is_fixed(&analysis);
        let is_reported = reports_later_name(&Analysis::new(text, *language), &slip, &mut dice);
        count += 1;
        single += usize::from(found.len() == 1);
        most = most.max(found.len());
        fixed += usize::from(is_fixed);
        later += usize::from(is_reported.is_some());
        reported += usize::from(is_reported == Some(true));
        if std::env::var_os("SHOW").is_some()
            && (found.len() > 1 || !is_fixed || is_reported == Some(false))
        {
            let lines = analysis.lines();
            let at = slip.range.start();
            let line = &analysis.text()[lines.line_range(lines.line_of(at))];
            let first = &found[0].headline;
            println!(
                "{} {is_fixed} {is_reported:?} {language:?} `{}` to `{}`: {:.110} ⇒ {first:.60}",
                found.len(),
                &text[slip.range],
                slip.text,
                line.trim()
            );
        }
    }
    let share = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    println!("{SLIPS} slips in {} programs", programs.len());
    println!("exactly one error                {:5.1}%", share(single, count));
    println!("most errors from one slip        {most:3}");
    println!("one of two quick fixes mends it  {:5.1}%", share(fixed, count));
    println!("a later unknown name is reported {:5.1}% of {later}", share(reported, later));
    assert!(
        share(single, count) >= 90.0
            && most <= 6
            && share(fixed, count) >= 75.0
            && share(reported, later) >= 95.0
    );
}
