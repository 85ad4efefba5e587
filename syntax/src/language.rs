//! The dialect table: which keywords and forms each language has.

use crate::{Kind, Lexer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Tfae,
    Trfae,
    Tafae,
    Stfae,
    Ptfae,
    Tifae,
    Flang,
}

/// Something that only some of the TFAE family have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Booleans,
    /// Every operator but `+` and `*`.
    Operators,
    Conditionals,
    Recursion,
    /// Any number of parameters and arguments.
    Arity,
    Enums,
    Records,
    /// `Top`, `Bot` and `exit`.
    Subtyping,
    AnnotatedVal,
    Polymorphism,
    Annotations,
    OptionalSemicolons,
}

struct Dialect {
    title: &'static str,
    /// File extensions and `--lang` values; the first is the canonical one.
    names: &'static [&'static str],
    keywords: &'static [Kind],
    forms: &'static [Form],
}

#[rustfmt::skip]
const DIALECTS: [Dialect; 7] = {
    use {Form::*, Kind::*};
    [
        Dialect {
            title: "TFAE", names: &["tfae"],
            keywords: &[ValKw, NumberKw],
            forms: &[Annotations],
        },
        Dialect {
            title: "TRFAE", names: &["trfae"],
            keywords: &[ValKw, NumberKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw],
            forms: &[Annotations, Booleans, Operators, Conditionals, Recursion],
        },
        Dialect {
            title: "TAFAE", names: &["tafae", "atfae"],
            keywords: &[ValKw, NumberKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw, EnumKw, CaseKw, MatchKw],
            forms: &[Annotations, Booleans, Operators, Conditionals, Recursion, Arity, Enums, OptionalSemicolons],
        },
        Dialect {
            title: "STFAE", names: &["stfae"],
            keywords: &[ValKw, NumberKw, ExitKw, TopKw, BotKw],
            forms: &[Annotations, Records, Subtyping, AnnotatedVal, OptionalSemicolons],
        },
        Dialect {
            title: "PTFAE", names: &["ptfae"],
            keywords: &[ValKw, NumberKw, ForallKw],
            forms: &[Annotations, Polymorphism, OptionalSemicolons],
        },
        Dialect {
            title: "TIFAE", names: &["tifae"],
            keywords: &[ValKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw],
            forms: &[Booleans, Operators, Conditionals, Recursion, OptionalSemicolons],
        },
        Dialect {
            title: "Flang", names: &["flang"],
            keywords: &[AndKw, CaseKw, CatchKw, ConKw, DataKw, ElseKw, FunKw, IfKw, LetKw, OfKw, ThenKw, ThrowKw, TryKw, TypeKw, WithKw],
            forms: &[Annotations, AnnotatedVal],
        },
    ]
};

impl Language {
    pub const ALL: [Language; 7] = {
        use Language::*;
        [Tfae, Trfae, Tafae, Stfae, Ptfae, Tifae, Flang]
    };

    fn dialect(self) -> &'static Dialect {
        &DIALECTS[self as usize]
    }

    /// The name as prose spells it: `TFAE`, `Flang`.
    pub fn title(self) -> &'static str {
        self.dialect().title
    }

    /// The name as extensions, flags and JSON spell it.
    pub fn name(self) -> &'static str {
        self.dialect().names[0]
    }

    pub fn keywords(self) -> &'static [Kind] {
        self.dialect().keywords
    }

    /// The keyword that `word` is in this language.
    pub fn keyword(self, word: &str) -> Option<Kind> {
        Kind::keyword(word).filter(|keyword| self.keywords().contains(keyword))
    }

    pub fn has(self, form: Form) -> bool {
        self.dialect().forms.contains(&form)
    }

    /// The language with this name, in any letter case.
    pub fn named(name: &str) -> Option<Language> {
        let answers = |language: &Language| {
            language.dialect().names.iter().any(|known| known.eq_ignore_ascii_case(name))
        };
        Language::ALL.into_iter().find(answers)
    }

    /// The language that the extension of `path` names.
    pub fn of_path(path: &str) -> Option<Language> {
        Language::named(path.rsplit_once('.')?.1)
    }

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

impl Form {
    /// The first language, in the course's order, that has this form.
    pub fn home(self) -> Language {
        Language::ALL.into_iter().find(|language| language.has(self)).unwrap_or(Language::Tfae)
    }

    /// The form that `word` is a keyword of, in the languages that have it.
    pub fn of_keyword(word: &str) -> Option<Form> {
        use Kind::*;
        Some(match Kind::keyword(word)? {
            TrueKw | FalseKw | BooleanKw => Form::Booleans,
            IfKw | ElseKw => Form::Conditionals,
            DefKw => Form::Recursion,
            EnumKw | CaseKw | MatchKw => Form::Enums,
            ExitKw | TopKw | BotKw => Form::Subtyping,
            ForallKw => Form::Polymorphism,
            _ => return None,
        })
    }
}
