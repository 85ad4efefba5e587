//! A comment before the first token may name the language, as on the lecture slides.

use crate::{Language, Lexer};

impl Language {
    /// The language named by a comment that holds nothing else, before the program's first token.
    pub fn of_leading_comment(text: &str) -> Option<Language> {
        Lexer::new(text, Language::Tfae)
            .take_while(|lexeme| lexeme.kind.is_trivia())
            .filter(|lexeme| lexeme.kind.is_comment())
            .find_map(|comment| {
                Language::named(text[comment.range].trim_matches(['/', '*']).trim())
            })
    }
}
