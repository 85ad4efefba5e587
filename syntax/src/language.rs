//! The table of languages. Code asks a language's row, through `Dialect`, and never for its name.

use crate::Kind;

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

/// A form of expression or type that only some languages have.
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
    /// `Top`, `Bot` and `exit`; and "fits" means "is a subtype of".
    Subtyping,
    AnnotatedVal,
    Polymorphism,
    Annotations,
    OptionalSemicolons,
}

/// A way in which a language reads or checks the forms that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Convention {
    /// Types are not written but inferred, and "fits" means "unifies with".
    Inference,
    /// `-`, `!`, `&&` and others stand for their expansions.
    DerivedOperators,
    /// A call is `f a`, and the grammar is in the style of ML.
    Juxtaposition,
    /// Types and constructors start with a capital, and other names in lower case.
    Capitals,
    /// `_` binds nothing.
    Wildcard,
    /// Integers have 63 bits.
    BoundedIntegers,
    /// Each data type is new, so it may hide another and outlive its scope.
    GenerativeTypes,
    /// A constructor holds one value or none, and without one it is not a function.
    ConstantConstructors,
    /// Any value can be matched, by rules in braces whose constructors are those in scope.
    GeneralPatterns,
    /// There are strings, lists and predefined functions.
    Prelude,
    /// `λ`, `∀`, `→`, Greek names and the rest of the slides' notation can be read, and types print so.
    Paper,
}

/// How a quantified type prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantifier {
    /// `[T](T => T)`
    Parenthesized,
    /// `[a] a -> a`
    Spaced,
    /// `[T1] { T1 => T1 }`
    Braced,
    /// `∀α.α → α`
    Symbol,
}

/// The words and marks in which a language is printed and spoken of.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Spelling {
    pub number: &'static str,
    pub boolean: &'static str,
    pub top: &'static str,
    pub bot: &'static str,
    /// False, then true.
    pub truths: [&'static str; 2],
    pub arrow: &'static str,
    /// Between a name and its type.
    pub colon: &'static str,
    pub quantifier: Quantifier,
    pub val: &'static str,
    pub def: &'static str,
    /// The rules that have another name than the course's.
    pub rules: &'static [(&'static str, &'static str)],
}

const COURSE: Spelling = Spelling {
    number: "Number",
    boolean: "Boolean",
    top: "Top",
    bot: "Bot",
    truths: ["false", "true"],
    arrow: "=>",
    colon: ": ",
    quantifier: Quantifier::Parenthesized,
    val: "val",
    def: "def",
    rules: &[],
};

impl Spelling {
    /// As the slides and exams have it.
    pub const PAPER: Spelling = Spelling {
        number: "num",
        boolean: "bool",
        top: "⊤",
        bot: "⊥",
        arrow: "→",
        quantifier: Quantifier::Symbol,
        ..COURSE
    };
}

const INFERRED: Spelling = Spelling { quantifier: Quantifier::Braced, ..COURSE };

const ML: Spelling = Spelling {
    number: "Integer",
    boolean: "Bool",
    truths: ["False", "True"],
    arrow: "->",
    colon: " : ",
    quantifier: Quantifier::Spaced,
    val: "let",
    def: "fun",
    rules: &[
        ("Num", "Int"),
        ("Match", "Case"),
        ("Val", "Let"),
        ("Valτ", "Let"),
        ("Rec", "Fun"),
        ("TypeDef", "Data"),
    ],
    ..COURSE
};

pub(crate) struct Row {
    pub(crate) title: &'static str,
    /// File extensions and `--lang` values; the first is the canonical one.
    pub(crate) names: &'static [&'static str],
    pub(crate) keywords: &'static [Kind],
    pub(crate) forms: &'static [Form],
    pub(crate) conventions: &'static [Convention],
    pub(crate) spelling: &'static Spelling,
    /// Why it cannot be added to another language, if it cannot.
    pub(crate) stands_alone: Option<&'static str>,
}

/// What `paper` adds to a language, as the exams' appendix does.
#[rustfmt::skip]
pub(crate) const PAPER: Row = {
    use {Form::{Booleans, Operators, Conditionals, Recursion, Arity, OptionalSemicolons}, Kind::{TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw}};
    Row {
        title: "paper", names: &["paper"], spelling: &Spelling::PAPER, stands_alone: None,
        keywords: &[TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw],
        forms: &[Booleans, Operators, Conditionals, Recursion, Arity, OptionalSemicolons],
        conventions: &[Convention::Paper],
    }
};

#[rustfmt::skip]
const ROWS: [Row; 7] = {
    use {Convention::{DerivedOperators, Inference, Juxtaposition, Capitals, BoundedIntegers, GenerativeTypes, ConstantConstructors, GeneralPatterns, Prelude}, Form::{Annotations, Booleans, Operators, Conditionals, Recursion, Arity, Enums, OptionalSemicolons, Records, Subtyping, AnnotatedVal, Polymorphism}, Kind::{ValKw, NumberKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw, EnumKw, CaseKw, MatchKw, ExitKw, TopKw, BotKw, ForallKw, AndKw, CatchKw, ConKw, DataKw, FunKw, LetKw, OfKw, ThenKw, ThrowKw, TryKw, TypeKw, WithKw}};
    [
        Row {
            title: "TFAE", names: &["tfae"], spelling: &COURSE, stands_alone: None,
            keywords: &[ValKw, NumberKw],
            forms: &[Annotations],
            conventions: &[DerivedOperators],
        },
        Row {
            title: "TRFAE", names: &["trfae"], spelling: &COURSE, stands_alone: None,
            keywords: &[ValKw, NumberKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw],
            forms: &[Annotations, Booleans, Operators, Conditionals, Recursion],
            conventions: &[DerivedOperators],
        },
        Row {
            title: "TAFAE", names: &["tafae", "atfae"], spelling: &COURSE, stands_alone: None,
            keywords: &[ValKw, NumberKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw, BooleanKw, EnumKw, CaseKw, MatchKw],
            forms: &[Annotations, Booleans, Operators, Conditionals, Recursion, Arity, Enums, OptionalSemicolons],
            conventions: &[DerivedOperators],
        },
        Row {
            title: "STFAE", names: &["stfae"], spelling: &COURSE, stands_alone: None,
            keywords: &[ValKw, NumberKw, ExitKw, TopKw, BotKw],
            forms: &[Annotations, Records, Subtyping, AnnotatedVal, OptionalSemicolons],
            conventions: &[DerivedOperators],
        },
        Row {
            title: "PTFAE", names: &["ptfae"], spelling: &COURSE, stands_alone: None,
            keywords: &[ValKw, NumberKw, ForallKw],
            forms: &[Annotations, Polymorphism, OptionalSemicolons],
            conventions: &[DerivedOperators],
        },
        Row {
            title: "TIFAE", names: &["tifae"], spelling: &INFERRED,
            stands_alone: Some("TIFAE infers the types that the others write, so only `paper` can be added to it"),
            keywords: &[ValKw, TrueKw, FalseKw, DefKw, IfKw, ElseKw],
            forms: &[Booleans, Operators, Conditionals, Recursion, OptionalSemicolons],
            conventions: &[DerivedOperators, Inference],
        },
        Row {
            title: "Flang", names: &["flang"], spelling: &ML,
            stands_alone: Some("Flang has a grammar of its own, so nothing can be added to it"),
            keywords: &[AndKw, CaseKw, CatchKw, ConKw, DataKw, ElseKw, FunKw, IfKw, LetKw, OfKw, ThenKw, ThrowKw, TryKw, TypeKw, WithKw],
            forms: &[Annotations, AnnotatedVal, Booleans, Operators, Conditionals, Recursion, Enums, Polymorphism],
            conventions: &[
                Juxtaposition, Capitals, Convention::Wildcard, BoundedIntegers, GenerativeTypes,
                ConstantConstructors, GeneralPatterns, Prelude,
            ],
        },
    ]
};

impl Language {
    pub const ALL: [Language; 7] = {
        use Language::{Flang, Ptfae, Stfae, Tafae, Tfae, Tifae, Trfae};
        [Tfae, Trfae, Tafae, Stfae, Ptfae, Tifae, Flang]
    };

    pub(crate) fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }

    /// The name as prose spells it: `TFAE`, `Flang`.
    pub fn title(self) -> &'static str {
        self.row().title
    }

    /// The name as extensions, flags and JSON spell it.
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    pub fn spelling(self) -> &'static Spelling {
        self.row().spelling
    }

    pub fn keywords(self) -> &'static [Kind] {
        self.row().keywords
    }

    /// The keyword that `word` is in this language.
    pub fn keyword(self, word: &str) -> Option<Kind> {
        Kind::keyword(word).filter(|keyword| self.keywords().contains(keyword))
    }

    pub fn has(self, form: Form) -> bool {
        self.row().forms.contains(&form)
    }

    /// The language with this name, in any letter case.
    pub fn named(name: &str) -> Option<Language> {
        let answers = |language: &Language| {
            language.row().names.iter().any(|known| known.eq_ignore_ascii_case(name))
        };
        Language::ALL.into_iter().find(answers)
    }

    /// The language that the extension of `path` names.
    pub fn of_path(path: &str) -> Option<Language> {
        Language::named(path.rsplit_once('.')?.1)
    }
}

impl Form {
    /// The first language, in the course's order, that has this form.
    pub fn home(self) -> Language {
        Language::ALL.into_iter().find(|language| language.has(self)).unwrap_or(Language::Tfae)
    }

    /// The form that `word` is a keyword of, in the languages that have it.
    pub fn of_keyword(word: &str) -> Option<Form> {
        use Kind::{
            BooleanKw, BotKw, CaseKw, DefKw, ElseKw, EnumKw, ExitKw, FalseKw, ForallKw, IfKw,
            MatchKw, TopKw, TrueKw,
        };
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
