//! A comment before the first token may name the language, as on the lecture slides.

use crate::{Dialect, Language, Lexer, TextRange};

impl Language {
    /// The language named by a comment that holds nothing else, before the program's first token.
    pub fn of_leading_comment(text: &str) -> Option<Language> {
        let dialect = Dialect::leading_comment(text)?.1.ok()?;
        (!dialect.is_sum()).then(|| dialect.language())
    }
}

impl Dialect {
    /// The comment that names a language or a sum, and what it names or why that is refused.
    pub fn leading_comment(text: &str) -> Option<(TextRange, Result<Dialect, &'static str>)> {
        let leading = Lexer::new(text, Language::Tfae).take_while(|lexeme| lexeme.kind.is_trivia());
        let mut comments =
            leading.filter(|lexeme| lexeme.kind.is_comment()).map(|lexeme| lexeme.range);
        comments
            .find_map(|range| Some((range, Dialect::named(text[range].trim_matches(['/', '*']))?)))
    }

    /// The dialect of a text: a sum that its leading comment names, else that of its file's
    /// `extension`, else a language that the comment names.
    pub fn of_text(text: &str, extension: Option<Language>) -> Option<Dialect> {
        let named = Dialect::leading_comment(text).and_then(|(_, named)| named.ok());
        named.filter(|it| it.is_sum()).or(extension.map(Dialect::from)).or(named)
    }
}
