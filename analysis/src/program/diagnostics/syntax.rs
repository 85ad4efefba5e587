//! The wording of syntax errors.

use super::{Code, Diagnostic, quoted, repairs};
use crate::base::report::Edit;
use crate::base::text::shorten;
use crate::program::Program;
use crate::program::type_arguments::likely_parameter_type;
use tfae_syntax::Convention;
use tfae_syntax::Lexer;
use tfae_syntax::{
    Dialect, Form, Kind, MAX_NESTING, SyntaxError, SyntaxErrorKind, TextRange, TextSize,
};
use tfae_syntax::{ascii_spelling, character_name};

/// `start` is that of the error's item.
pub(crate) fn word(program: &Program, start: TextSize, error: &SyntaxError) -> Diagnostic {
    let dialect = program.dialect();
    let range = error.range + start;
    let text = &program.text()[range];
    let say = |code, headline: &str| Diagnostic::new(code, range, headline);
    match error.fault {
        SyntaxErrorKind::Lookalike => lookalike(text, range, dialect),
        SyntaxErrorKind::StrayCharacter => stray_character(text, range),
        SyntaxErrorKind::MalformedName if text.is_ascii() => {
            say(Code::MalformedName, "a name in Flang starts with a letter")
                .help("`_` stands alone, for a value that is not needed")
        }
        SyntaxErrorKind::MalformedName => {
            say(Code::MalformedName, &format!("{} is not a name", quoted(text))).help(
                "names are made of ASCII letters, digits and `_`; other text belongs in a \
                 comment",
            )
        }
        SyntaxErrorKind::UnclosedComment => {
            say(Code::UnclosedComment, "this comment is never closed")
                .help("end it with `*/`; comments nest, so each `/*` inside needs its own")
        }
        SyntaxErrorKind::UnclosedString => {
            say(Code::MalformedString, "this string does not end on its line")
                .help("close it with `\"`, and write a line break as `\\n`")
        }
        SyntaxErrorKind::UnknownEscape => say(
            Code::MalformedString,
            &format!("`\\{}` is not an escape", text[1..].escape_debug()),
        )
        .help(r#"the escapes are `\n`, `\r`, `\t`, `\"` and `\\`"#),
        SyntaxErrorKind::Expected { what, found } => {
            unexpected(what, &program.text()[found + start], range, dialect)
        }
        SyntaxErrorKind::Unexpected(token) => {
            let diagnostic = say(
                Code::UnexpectedToken,
                &format!("expected `{}`, found {}", token.spelling(), quoted(text)),
            );
            if token == Kind::RParen && text == "=" {
                diagnostic.help("to compare, write `==`")
            } else {
                diagnostic
            }
        }
        SyntaxErrorKind::Repaired(ref repaired) => {
            let edits = repaired.edits.iter().map(|(range, text)| Edit::new(*range + start, text));
            repairs::word(program, start, range, &repaired.mistake, edits.collect())
        }
        SyntaxErrorKind::MissingToken { token, .. } => {
            let text = if token == Kind::Semicolon || token.is_closer() { "" } else { " " }
                .to_owned()
                + token.spelling();
            repairs::word(program, start, range, &error.fault, vec![Edit::new(range, text)])
        }
        SyntaxErrorKind::WrongToken(_)
        | SyntaxErrorKind::Trailing(_)
        | SyntaxErrorKind::Extra
        | SyntaxErrorKind::Habit(_) => {
            repairs::word(program, start, range, &error.fault, Vec::new())
        }
        SyntaxErrorKind::LineNumbers => repairs::line_numbers(program, range),
        SyntaxErrorKind::Fraction => {
            say(Code::UnexpectedToken, "numbers are integers, with no decimal point")
        }
        SyntaxErrorKind::KeywordAsName => keyword_as_name(program, range),
        SyntaxErrorKind::EmptyProgram => say(Code::NoResult, "the program is empty")
            .help("a program is an expression, such as `1 + 2`"),
        SyntaxErrorKind::MissingResult => {
            say(Code::NoResult, "the program ends without an expression").help(
                "after the last definition and its `;`, write the expression that is the \
                 program's result",
            )
        }
        SyntaxErrorKind::OperatorAfterMatch => {
            say(Code::OperatorAfterMatch, &format!("{} cannot follow a `match`", quoted(text)))
                .help("put the whole match in parentheses to use its value")
        }
        SyntaxErrorKind::Foreign { form, .. } => foreign(form, text, range, dialect),
        SyntaxErrorKind::UntypedParameter { parenthesized } => {
            untyped_parameter(program, parenthesized, range)
        }
        SyntaxErrorKind::NoSuchOperator(operator) => {
            let (name, instead) = match operator {
                Kind::Greater => ("`>`", "`b < a` for `a > b`"),
                Kind::GreaterEquals => ("`>=`", "`b <= a` for `a >= b`"),
                Kind::BangEquals => ("`!=`", "`not (a == b)`"),
                Kind::Bang => ("`!`", "`not a`"),
                _ => ("prefix `-`", "`neg a`"),
            };
            say(Code::NoSuchOperator, &format!("Flang has no {name} operator"))
                .help(format!("write {instead}"))
        }
        SyntaxErrorKind::NestedPattern => {
            say(Code::NestedPattern, "patterns do not nest, and hold only variables").help(
                if dialect.follows(Convention::GeneralPatterns) {
                    "a pattern is `C`, `C x`, `x :: y`, `(x, y)`, `x` or `_`; look further \
                 inside with a second `case`"
                } else {
                    "bind the part to a name, and look inside it with a second `match`"
                },
            )
        }
        SyntaxErrorKind::NotAtTopLevel => say(
            Code::NotAtTopLevel,
            &format!("{} stands only at the top level of a program", quoted(text)),
        )
        .help("move this definition out of the braces"),
        SyntaxErrorKind::TooDeep => say(
            Code::TooDeep,
            &format!("this is nested more than {MAX_NESTING} levels deep, and is not checked"),
        )
        .help("a chain of operators or calls counts as nesting; give its parts names"),
        SyntaxErrorKind::ContinuesDefinition { after } => {
            let meaning = if text == "(" { "a call" } else { "a subtraction" };
            let warning = say(
                Code::ContinuesDefinition,
                &format!("this line continues the definition above, as {meaning}"),
            )
            .help("end the definition with `;`, or indent this line if that is what you mean");
            warning.fix("Insert `;` after the definition", TextRange::empty(after + start), ";")
        }
    }
}

pub(super) fn keyword_as_name(program: &Program, range: TextRange) -> Diagnostic {
    let word = quoted(&program.text()[range]);
    let language = program.dialect().title();
    Diagnostic::new(
        Code::KeywordAsName,
        range,
        format!("{word} is a keyword of {language}, so it cannot be a name"),
    )
}

fn code_point(character: char) -> String {
    format!("U+{:04X}", u32::from(character))
}

fn lookalike(text: &str, range: TextRange, dialect: Dialect) -> Diagnostic {
    let first = text.chars().next().unwrap_or_default();
    let name = format!("{} {}", code_point(first), character_name(first).unwrap_or_default());
    let ascii = ascii_spelling(&text[..first.len_utf8()], dialect);
    let whole = ascii_spelling(text, dialect);
    let (headline, remedy) = match &*ascii {
        "" => (format!("there is an invisible character here ({name})"), "Remove it".into()),
        " " => {
            (format!("this blank is not a plain space ({name})"), "Replace it with a space".into())
        }
        _ => (
            format!("`{first}` ({name}) only looks like `{ascii}`"),
            format!("Replace it with {}", quoted(&whole)),
        ),
    };
    let help =
        format!("{}; it often comes from a PDF or an input method", remedy.replacen('R', "r", 1));
    Diagnostic::new(Code::Lookalike, range, headline).help(help).fix(remedy, range, whole)
}

fn stray_character(text: &str, range: TextRange) -> Diagnostic {
    let first = text.chars().next().unwrap_or_default();
    let shown = match first {
        '`' => "a backquote".into(),
        _ if first.is_ascii_graphic() => format!("`{first}`"),
        _ if first.escape_debug().len() == 1 => format!("`{first}` ({})", code_point(first)),
        _ => code_point(first),
    };
    let diagnostic = Diagnostic::new(
        Code::StrayCharacter,
        range,
        format!("{shown} has no meaning in this language"),
    );
    match first {
        '&' | '|' => diagnostic.help("the logical operators are `&&` and `||`"),
        '\u{1B}' => {
            diagnostic.help("it starts a terminal's colour code; copy the text without colours")
        }
        '#' => diagnostic.help("a comment starts with `//`"),
        _ => diagnostic,
    }
}

fn unexpected(what: &str, found: &str, range: TextRange, dialect: Dialect) -> Diagnostic {
    let shown = match found {
        "" => "the end of the file".into(),
        _ => format!("`{}`", shorten(found, 30).replace(char::is_control, " ")),
    };
    let diagnostic = Diagnostic::new(
        Code::UnexpectedToken,
        range,
        format!("expected {what}, but found {shown}"),
    );
    let is_ml = dialect.follows(Convention::Juxtaposition);
    match Lexer::new(found, dialect).next().map(|token| token.kind) {
        Some(Kind::String) if !is_ml => {
            diagnostic.help(format!("{} has no strings", dialect.title()))
        }
        Some(Kind::LetKw | Kind::FunKw) => {
            diagnostic.help("inside an expression, definitions go in braces: `{ let x = 1; x }`")
        }
        _ => diagnostic,
    }
}

fn untyped_parameter(program: &Program, parenthesized: bool, range: TextRange) -> Diagnostic {
    let dialect = program.dialect();
    let name = &program.text()[range];
    let is_ml = dialect.follows(Convention::Juxtaposition);
    // Looking costs a walk over the item, so only a short program gets it for each parameter.
    let likely =
        (program.text().len() < 100_000).then(|| likely_parameter_type(program, range.start()));
    let ty = likely.flatten().unwrap_or_else(|| dialect.spelling().number.into());
    let typed = format!("{name}{}{ty}", dialect.spelling().colon);
    let help = format!("write it as {}", quoted(&format!("({typed})")));
    let replacement = if parenthesized { typed } else { format!("({typed})") };
    Diagnostic::new(
        Code::UntypedParameter,
        range,
        format!("{} parameters need a type", dialect.title()),
    )
    .help(if is_ml { help } else { format!("{help}; only TIFAE infers types") })
    .fix(format!("Give {} a type", quoted(name)), range, replacement)
}

/// Says which language `text`, a part of `form`, belongs to.
pub(super) fn foreign(form: Form, text: &str, range: TextRange, dialect: Dialect) -> Diagnostic {
    let home = form.home().title();
    let here = dialect.title();
    let headline = match form {
        Form::Booleans => format!("booleans begin with {home}; {here} has none"),
        Form::Operators => {
            format!("the operator {} begins with {home}; {here} has only `+` and `*`", quoted(text))
        }
        Form::Conditionals => format!("conditionals begin with {home}; {here} has no `if`"),
        Form::Recursion => format!("recursive functions begin with {home}; {here} has no `def`"),
        Form::Arity => format!(
            "other numbers of parameters belong to {home}; a function of {here} takes exactly one"
        ),
        Form::Enums => format!("enums and `match` belong to {home}, not {here}"),
        Form::Records => format!("records belong to {home}, not {here}"),
        Form::Subtyping => format!("{} belongs to {home}, not {here}", quoted(text)),
        Form::AnnotatedVal => format!("a `val` with a type belongs to {home}, not {here}"),
        Form::Polymorphism => format!("`forall` and type arguments belong to {home}, not {here}"),
        Form::Annotations | Form::OptionalSemicolons => {
            format!("{here} has no type annotations: its types are inferred")
        }
    };
    let diagnostic =
        Diagnostic { foreign: Some(form), ..Diagnostic::new(Code::ForeignForm, range, headline) };
    match form {
        Form::Annotations | Form::AnnotatedVal => {
            diagnostic.help("remove the annotation").fix("Remove the annotation", range, "")
        }
        Form::Operators if text == "-" => {
            diagnostic.help("write `a + -1` for `a - 1`, and `-1 * a` for `-a`")
        }
        Form::Arity => diagnostic.help("take and pass them one at a time, as in `f(a)(b)`"),
        _ => diagnostic,
    }
}
