//! A program that is written in a larger language than it says, and the comment that mends that.

use super::repeats::absorb;
use super::{Code, Diagnostic, syntax};
use crate::base::report::Edit;
use crate::program::{DialectError, Program, sum_with};
use tfae_syntax::{Dialect, Form, TextRange, line_ending, size};

/// The edit that makes the leading comment name `dialect`.
fn naming(program: &Program, dialect: Dialect) -> Edit {
    let text = program.text();
    let comment = format!("/* {} */", dialect.title());
    let start = size(text.len() - text.trim_start_matches('\u{FEFF}').len());
    match Dialect::leading_comment(text) {
        Some((range, _)) => Edit::new(range, comment),
        None => Edit::new(TextRange::empty(start), comment + line_ending(text)),
    }
}

/// Tells each error about a relative's form of the one sum that has all the program's forms.
pub(super) fn advise(program: &Program, diagnostics: &mut [Diagnostic]) {
    let forms: Vec<Form> = diagnostics.iter().filter_map(|it| it.foreign).collect();
    let Some(sum) = sum_with(program.dialect(), forms) else { return };
    let advice = format!("to use it here, start the program with `/* {} */`", sum.title());
    for diagnostic in diagnostics.iter_mut().filter(|it| it.foreign.is_some()) {
        let help =
            diagnostic.help.as_ref().map_or(advice.clone(), |help| format!("{help}; or {advice}"));
        let title = format!("Make this a program of {}", sum.title());
        *diagnostic = diagnostic.clone().help(help).fix_by(title, vec![naming(program, sum)]);
    }
}

/// Adds the error of a program that has been read in another language than its own.
pub(super) fn add_wrong_dialect(program: &Program, all: &mut Vec<Diagnostic>) {
    let declared = program.declared.title();
    let meant = program.dialect();
    let advice = format!("start the program with `/* {} */`", meant.title());
    match &program.dialect_error {
        None => {}
        Some(DialectError::NoSuchSum(comment, reason)) => all.push(Diagnostic::new(
            Code::NoSuchSum,
            *comment,
            format!("there is no such sum: {reason}"),
        )),
        Some(DialectError::LacksPaper(first)) => {
            let headline = format!(
                "`{}` is the notation of the slides, which {declared} alone does not read",
                &program.text()[*first]
            );
            let title = if program.declared.on_paper() == Ok(meant) {
                "Add `paper` to the language".into()
            } else {
                format!("Make this a program of {}", meant.title())
            };
            let mut error = Diagnostic::new(Code::PaperSpelling, *first, headline)
                .help(advice)
                .fix_by(title, vec![naming(program, meant)]);
            all.extract_if(.., |it| it.code == Code::Lookalike)
                .for_each(|it| absorb(&mut error, it));
            all.push(error);
        }
        Some(DialectError::Untyped(comment)) => {
            let error = Diagnostic::new(
                Code::UntypedParameter,
                *comment,
                "this language has no types, so it cannot be checked",
            );
            let title = format!("Make this a program of {}", meant.title());
            let edit = Edit::new(*comment, format!("/* {} */", meant.title()));
            *all = vec![
                error
                    .help(format!("TIFAE has the same forms, and infers their types; {advice}"))
                    .fix_by(title, vec![edit]),
            ];
        }
        Some(DialectError::KeywordsAsNames(names)) => {
            all.retain(|it| !names.contains(&it.range));
            all.extend(names.iter().map(|&range| syntax::keyword_as_name(program, range)));
        }
    }
}
