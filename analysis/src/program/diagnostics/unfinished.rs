//! Errors that only say that the student is still writing. An editor shows them as one hint.

use super::{Code, Diagnostic};
use crate::base::report::Severity;
use crate::program::Program;
use tfae_syntax::{Element, Kind, TextRange, TextSize};

pub(super) fn mark(program: &Program, all: &mut Vec<Diagnostic>) {
    let Some(item) = program.parse.items().last().filter(|_| !program.is_correct()) else { return };
    let tokens = item.node().descendants().filter_map(Element::into_token);
    let written = tokens.filter(|it| {
        it.kind() != Kind::Whitespace && !it.kind().is_comment() && !it.range().is_empty()
    });
    let last = written.last().map_or(TextRange::empty(item.range().start()), |it| it.range());
    let before_last = TextSize::of(program.text()[..last.start().into()].trim_end());
    let is_on_last_line = |it: &Diagnostic| {
        program.lines.line_of(it.range.start()) >= program.lines.line_of(last.start())
    };
    let is_half_a_word = starts_longer_word(program, &program.text()[last]);
    let is_not_understood = program.parse.has_errors()
        || all.iter().any(|it| it.code == Code::UnknownName && it.range == last);
    // After one more key, `x =` may be `x =>`, and `/` may start a comment.
    let is_half_a_sign =
        ["=", "&", "|", "/"].contains(&&program.text()[usize::from(last.start())..]);
    for diagnostic in all.iter_mut().filter(|it| it.severity() == Severity::Error) {
        let reaches_end = diagnostic.range.end() >= last.end();
        diagnostic.is_unfinished = match diagnostic.code {
            Code::UnclosedComment => {
                !program.text()[diagnostic.range.start().into()..].trim_end().contains('\n')
            }
            _ if diagnostic.foreign.is_some() && is_half_a_sign && diagnostic.range == last => true,
            Code::UnexpectedToken | Code::MissingToken | Code::UnknownName
                if is_half_a_sign && diagnostic.range.end() >= before_last =>
            {
                true
            }
            Code::UnexpectedToken | Code::MissingToken | Code::NoResult if item.ends_early() => {
                is_on_last_line(diagnostic)
            }
            _ if is_half_a_word && is_not_understood && diagnostic.range.end() >= before_last => {
                true
            }
            Code::UnknownName | Code::UnknownType | Code::UnknownField | Code::UnknownVariant
                if is_half_a_word =>
            {
                reaches_end
            }
            Code::Mismatch
            | Code::BranchesDiffer
            | Code::MissingCases
            | Code::ArgumentCount
            | Code::MissingTypeArguments
            | Code::EnumEscapes
            | Code::UnknownName => reaches_end && item.ends_early(),
            _ => false,
        };
    }
    // What is still to come may use any name.
    if all.iter().any(|it| it.is_unfinished) {
        all.retain(|it| it.code != Code::Unused);
    }
}

/// Whether more letters would make `word` a keyword, or a name that the program has.
fn starts_longer_word(program: &Program, word: &str) -> bool {
    let dialect = program.dialect();
    let spelling = program.dialect().spelling();
    let keywords = dialect
        .keywords()
        .map(|it| -> &str { it.spelling() })
        .chain([spelling.number, spelling.boolean]);
    let mut words = keywords.chain(program.model.defs.0.iter().map(|def| def.name.as_str()));
    !word.is_empty() && words.any(|it| it.len() > word.len() && it.starts_with(word))
}
