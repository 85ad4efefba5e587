//! The wording of the mistakes that the parser has found a repair for.

use super::{Code, Diagnostic, quoted};
use crate::base::report::Edit;
use crate::base::text::{HINT, excerpt};
use crate::program::Program;
use tfae_syntax::{Element, Form, Kind, SyntaxErrorKind, TextRange, TextSize, size};

/// `start` is that of the mistake's item, and `edits` mend it.
pub(super) fn word(
    program: &Program,
    start: TextSize,
    range: TextRange,
    mistake: &SyntaxErrorKind,
    edits: Vec<Edit>,
) -> Diagnostic {
    let dialect = program.dialect();
    let found = quoted(&program.excerpt(range, 30));
    let say = |code, headline: &str| Diagnostic::new(code, range, headline);
    let (diagnostic, title) = match *mistake {
        SyntaxErrorKind::MissingToken { token, opener } => {
            let wanted = quoted(token.spelling());
            let place = if range.is_empty() { String::new() } else { format!(" before {found}") };
            let mut diagnostic = say(Code::MissingToken, &format!("missing {wanted}{place}"));
            if token == Kind::Semicolon && !dialect.has(Form::OptionalSemicolons) {
                diagnostic =
                    diagnostic.help(format!("in {} every definition ends in `;`", dialect.title()));
            } else if token == Kind::Plus {
                diagnostic.headline = "missing an operator, such as `+`".into();
            }
            (
                diagnostic.related(opener.map(|it| it + start), "this is not closed"),
                format!("Insert {wanted}"),
            )
        }
        SyntaxErrorKind::WrongToken(token) => {
            let wanted = quoted(token.spelling());
            (
                say(Code::UnexpectedToken, &format!("expected {wanted}, found {found}")),
                format!("Replace with {wanted}"),
            )
        }
        SyntaxErrorKind::Trailing(Kind::Comma) => {
            (say(Code::UnexpectedToken, "a list does not end in a comma"), "Remove the `,`".into())
        }
        SyntaxErrorKind::Trailing(_) => {
            let diagnostic = say(Code::NoResult, "no `;` follows the last expression");
            (
                diagnostic.help("that expression is the result; remove the `;`"),
                "Remove the `;`".into(),
            )
        }
        SyntaxErrorKind::Habit(advice) => match rewritten(program, range, &edits) {
            Some(text) if !text.is_empty() => (
                say(Code::UnexpectedToken, advice).help(format!("write `{text}`")),
                format!("Write `{text}`"),
            ),
            _ => (say(Code::UnexpectedToken, advice), format!("Remove {found}")),
        },
        _ => (
            say(Code::UnexpectedToken, &format!("unexpected {found}")).help("remove it"),
            format!("Remove the {found}"),
        ),
    };
    diagnostic.fix_by(title, edits)
}

/// What `range` and its surroundings read like after `edits`.
pub(super) fn rewritten(program: &Program, range: TextRange, edits: &[Edit]) -> Option<String> {
    if !Edit::are_in_order(edits) {
        return None;
    }
    let range = range.cover(edits.first()?.range).cover(edits.last()?.range);
    // An edit may end just before the word that it is about.
    let word = program.text()[range.end().into()..].bytes().take_while(u8::is_ascii_alphanumeric);
    let range = TextRange::at(range.start(), range.len() + size(word.count()));
    let shifted: Vec<Edit> =
        edits.iter().map(|it| Edit::new(it.range - range.start(), &it.text)).collect();
    Some(
        excerpt(&Edit::apply(&shifted, &program.text()[range]), program.dialect(), HINT)
            .trim()
            .into(),
    )
}

pub(super) fn line_numbers(program: &Program, range: TextRange) -> Diagnostic {
    let elements = program.parse.items().iter().flat_map(|item| item.node().descendants());
    let skipped =
        elements.filter_map(Element::into_token).filter(|token| token.kind() == Kind::Skipped);
    let numbers =
        skipped.map(|token| token.range()).filter(|it| program.lines.starts_line(it.start()));
    let removal = |number: TextRange| {
        let rest = &program.text()[number.end().into()..];
        let rest = rest.strip_prefix(['.', ':', '|']).unwrap_or(rest);
        let rest = rest.strip_prefix([' ', '\t']).unwrap_or(rest);
        let line = program.lines.line_range(program.lines.line_of(number.start()));
        Edit::new(TextRange::new(line.start(), size(program.text().len() - rest.len())), "")
    };
    Diagnostic::new(
        Code::UnexpectedToken,
        range,
        "each line starts with its number, as in a printed listing",
    )
    .help("remove the line numbers")
    .fix_by("Remove the line numbers", numbers.map(removal).collect())
}
