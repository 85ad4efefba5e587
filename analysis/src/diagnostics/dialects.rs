//! A program that is written in a larger language than it says, and the comment that mends that.

use super::{Code, Diagnostic};
use crate::program::{DialectError, Program};
use crate::report::Edit;
use tfae_syntax::{Dialect, Form, TextRange, line_ending, size};

/// The edit that makes the leading comment name `dialect`.
fn naming(program: &Program, dialect: Dialect) -> Edit {
    let (text, comment) = (program.text(), format!("/* {} */", dialect.title()));
    let start = size(text.len() - text.trim_start_matches('\u{FEFF}').len());
    match Dialect::leading_comment(text) {
        Some((range, _)) => Edit::new(range, comment),
        None => Edit::new(TextRange::empty(start), comment + line_ending(text)),
    }
}

/// Tells each error about a relative's form of the one sum that has all the program's forms.
pub(super) fn advise(program: &Program, diagnostics: &mut [Diagnostic]) {
    let mut forms: Vec<Form> = diagnostics.iter().filter_map(|it| it.foreign).collect();
    // A later language may have an earlier one's forms as well.
    forms.sort_by_key(|form| std::cmp::Reverse(form.home() as u8));
    let add =
        |sum: Dialect, form: &Form| if sum.has(*form) { Ok(sum) } else { sum.plus(form.home()) };
    let Ok(sum) = forms.iter().try_fold(program.dialect(), add) else { return };
    let advice = format!("to use it here, start the program with `/* {} */`", sum.title());
    for diagnostic in diagnostics.iter_mut().filter(|it| it.foreign.is_some()) {
        let help =
            diagnostic.help.as_ref().map_or(advice.clone(), |help| format!("{help}; or {advice}"));
        let title = format!("Make this a program of {}", sum.title());
        *diagnostic = diagnostic.clone().help(help).fix_by(title, vec![naming(program, sum)]);
    }
}

pub(super) fn wrong_dialect(program: &Program) -> Option<Diagnostic> {
    Some(match program.dialect_error? {
        DialectError::NoSuchSum(comment, reason) => {
            Diagnostic::new(Code::NoSuchSum, comment, format!("there is no such sum: {reason}"))
        }
        DialectError::LacksPaper(first) => {
            let (declared, on_paper) = (program.declared.title(), program.dialect());
            let headline = format!(
                "`{}` is the notation of the slides, which {declared} alone does not read",
                &program.text()[first]
            );
            Diagnostic::new(Code::PaperSpelling, first, headline)
                .help(format!("start the program with `/* {} */`", on_paper.title()))
                .fix_by("Add `paper` to the language", vec![naming(program, on_paper)])
        }
    })
}
