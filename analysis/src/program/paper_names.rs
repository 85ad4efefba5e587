//! Names that a language allows and `paper` reserves, such as `if` in TFAE.

use super::Program;
use crate::base::report::Edit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use tfae_syntax::{Kind, Lexeme, Lexer, Lines, Spelling};

impl Program {
    /// The same program with each such name in other capitals, as `If`, so that it can be read back
    /// on paper and its offsets still hold. `None` if it has no such name.
    pub(crate) fn with_names_fit_for_paper(&self) -> Option<Program> {
        let text = self.text();
        let paper = self.dialect().on_paper().ok()?;
        let tokens: Vec<Lexeme> =
            Lexer::new(text, self.dialect()).filter(|it| it.kind == Kind::Name).collect();
        let names: FxHashSet<&str> = tokens.iter().map(|it| &text[it.range]).collect();
        let hides_paper_type = |name: &str| {
            [Spelling::PAPER.number, Spelling::PAPER.boolean].contains(&name)
                && self.model.defs.0.iter().any(|def| def.kind.is_type() && def.name == name)
        };
        let new_names: FxHashMap<&str, String> = names
            .iter()
            .filter(|name| paper.keyword(name).is_some() || hides_paper_type(name))
            .filter_map(|&name| {
                Some((name, capitalisations(name).find(|it| !names.contains(it.as_str()))?))
            })
            .collect();
        let rename =
            |token: &Lexeme| Some(Edit::new(token.range, new_names.get(&text[token.range])?));
        let edits: Vec<Edit> = tokens.iter().filter_map(rename).collect();
        (!edits.is_empty()).then(|| {
            Program::of_lines(Arc::new(Lines::new(Edit::apply(&edits, text))), self.dialect(), None)
        })
    }
}

/// Each way to change the case of some of the letters of an ASCII word, the first letter first.
fn capitalisations(word: &str) -> impl Iterator<Item = String> {
    (1..1 << word.len()).map(move |changed: u32| {
        let letter = |(at, letter): (usize, char)| match changed >> at & 1 {
            0 => letter,
            _ if letter.is_ascii_uppercase() => letter.to_ascii_lowercase(),
            _ => letter.to_ascii_uppercase(),
        };
        word.char_indices().map(letter).collect()
    })
}
