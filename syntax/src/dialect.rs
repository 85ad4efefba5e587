//! What a program is written in: one row of the table of languages, or the union of several.

use crate::Kind;
use crate::language::{Convention, Form, Language, PAPER, Row, Spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dialect {
    // Sets, with a bit for each variant.
    summands: u8,
    keywords: u128,
    /// The keywords that are read as names, as a faulty program uses them so.
    excused: u128,
    forms: u16,
    conventions: u16,
}

impl From<Language> for Dialect {
    fn from(language: Language) -> Dialect {
        Dialect { summands: 1 << language as u8, keywords: 0, excused: 0, forms: 0, conventions: 0 }
            .with_row(language.row())
    }
}

impl Dialect {
    fn with_row(self, row: &Row) -> Dialect {
        Dialect {
            summands: self.summands,
            excused: self.excused,
            keywords: row.keywords.iter().fold(self.keywords, |set, &it| set | 1 << it as u32),
            forms: row.forms.iter().fold(self.forms, |set, &it| set | 1 << it as u32),
            conventions: row
                .conventions
                .iter()
                .fold(self.conventions, |set, &it| set | 1 << it as u32),
        }
    }

    /// A language's name, or several joined by `+`. `None` if one of the names is unknown.
    pub fn named(name: &str) -> Option<Result<Dialect, &'static str>> {
        let is_paper = |name: &&str| name.eq_ignore_ascii_case(PAPER.names[0]);
        // The exams of 2023 have one name for this sum.
        let summands = |name| {
            if str::eq_ignore_ascii_case(name, "patfae") {
                vec!["ptfae", "tafae"]
            } else {
                vec![name]
            }
        };
        let (paper, others): (Vec<&str>, Vec<&str>) =
            name.split('+').map(str::trim).flat_map(summands).partition(is_paper);
        let languages: Vec<Language> =
            others.into_iter().map(Language::named).collect::<Option<_>>()?;
        let first = Dialect::from(languages.first().copied().unwrap_or(Language::Tfae));
        let sum = languages.iter().try_fold(first, |sum, &language| sum.plus(language));
        Some(sum.and_then(|sum| if paper.is_empty() { Ok(sum) } else { sum.on_paper() }))
    }

    /// The language with the keywords and forms of both, or why there is none.
    pub fn plus(self, language: Language) -> Result<Dialect, &'static str> {
        let sum = Dialect {
            summands: self.summands | 1 << language as u8,
            ..self.with_row(language.row())
        };
        match sum.summands().find_map(|it| it.row().stands_alone) {
            Some(reason) if sum.summands.count_ones() > 1 => Err(reason),
            _ => Ok(sum),
        }
    }

    /// With the spellings of the slides and exams.
    pub fn on_paper(self) -> Result<Dialect, &'static str> {
        match self.language().row().stands_alone {
            Some(reason) if self.follows(Convention::Juxtaposition) => Err(reason),
            Some(_) => Ok(self.with_row(&Row { keywords: &[], forms: &[], ..PAPER })),
            None => Ok(self.with_row(&PAPER)),
        }
    }

    pub fn summands(self) -> impl DoubleEndedIterator<Item = Language> + Clone {
        Language::ALL.into_iter().filter(move |&language| self.summands & 1 << language as u8 != 0)
    }

    pub fn is_sum(self) -> bool {
        self.summands.count_ones() > 1 || self.follows(Convention::Paper)
    }

    /// Of a sum, its last summand.
    pub fn language(self) -> Language {
        Language::ALL[self.summands.ilog2() as usize]
    }

    fn rows(self) -> impl Iterator<Item = &'static Row> + Clone {
        self.summands().map(Language::row).chain(self.follows(Convention::Paper).then_some(&PAPER))
    }

    /// The name as prose spells it.
    pub fn title(self) -> String {
        Vec::from_iter(self.rows().map(|row| row.title)).join(" + ")
    }

    /// The name as flags and JSON spell it.
    pub fn name(self) -> String {
        Vec::from_iter(self.rows().map(|row| row.names[0])).join("+")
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
        Kind::keyword(word).filter(|&it| self.has_keyword(it) && self.excused & 1 << it as u32 == 0)
    }

    /// With `keyword` read as a name.
    pub fn excusing(self, keyword: Kind) -> Dialect {
        Dialect { excused: self.excused | 1 << keyword as u32, ..self }
    }

    pub fn keywords(self) -> impl Iterator<Item = Kind> + Clone {
        let all = self.rows().flat_map(|row| row.keywords).copied();
        let is_first = {
            let all = all.clone();
            move |&(at, keyword): &(usize, Kind)| {
                all.clone().position(|it| it == keyword) == Some(at)
            }
        };
        all.enumerate().filter(is_first).map(|it| it.1).filter(move |&it| self.has_keyword(it))
    }

    pub fn spelling(self) -> &'static Spelling {
        if self.follows(Convention::Paper) { PAPER.spelling } else { self.language().spelling() }
    }
}

impl Kind {
    /// How tightly this binary operator binds; a higher number is tighter.
    pub fn precedence(self, dialect: impl Into<Dialect>) -> Option<u8> {
        use Kind::{
            AndAnd, At, BangEquals, ColonColon, EqualsEquals, Greater, GreaterEquals, Less,
            LessEquals, Minus, OrOr, Percent, Plus, Slash, Star,
        };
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
