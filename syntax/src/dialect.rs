//! What a program is written in, as a set of answers from the table of languages.

use crate::Kind;
use crate::language::{Convention, Form, Language, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    language: Language,
    // Sets, with a bit for each variant.
    keywords: u128,
    forms: u16,
    conventions: u16,
}

impl From<Language> for Dialect {
    fn from(language: Language) -> Dialect {
        let row = language.row();
        Dialect {
            language,
            keywords: row.keywords.iter().map(|&it| 1 << it as u32).sum(),
            forms: row.forms.iter().map(|&it| 1 << it as u32).sum(),
            conventions: row.conventions.iter().map(|&it| 1 << it as u32).sum(),
        }
    }
}

impl Dialect {
    pub fn language(self) -> Language {
        self.language
    }

    /// The name as prose spells it.
    pub fn title(self) -> String {
        self.language.title().into()
    }

    /// The name as flags and JSON spell it.
    pub fn name(self) -> String {
        self.language.name().into()
    }

    pub fn has(self, form: Form) -> bool {
        self.forms & 1 << form as u32 != 0
    }

    pub fn follows(self, convention: Convention) -> bool {
        self.conventions & 1 << convention as u32 != 0
    }

    pub fn has_keyword(self, keyword: Kind) -> bool {
        self.keywords & 1 << keyword as u32 != 0
    }

    /// The keyword that `word` is here.
    pub fn keyword(self, word: &str) -> Option<Kind> {
        Kind::keyword(word).filter(|&keyword| self.has_keyword(keyword))
    }

    pub fn keywords(self) -> impl Iterator<Item = Kind> + Clone {
        self.language.row().keywords.iter().copied()
    }

    pub fn spelling(self) -> &'static Spelling {
        self.language.row().spelling
    }
}

impl Kind {
    /// How tightly this binary operator binds; a higher number is tighter.
    pub fn precedence(self, dialect: impl Into<Dialect>) -> Option<u8> {
        use Kind::*;
        let dialect = dialect.into();
        Some(match self {
            OrOr => 1,
            AndAnd => 2,
            EqualsEquals | BangEquals => 3,
            // In the style of ML, all comparisons bind alike.
            Less | LessEquals | Greater | GreaterEquals => {
                4 - u8::from(dialect.follows(Convention::Juxtaposition))
            }
            ColonColon if dialect.follows(Convention::Prelude) => 5,
            At if dialect.follows(Convention::Prelude) => 6,
            Plus | Minus => 7,
            Star | Slash | Percent => 8,
            _ => return None,
        })
    }
}
