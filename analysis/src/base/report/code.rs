//! The stable codes, each with its page from `docs/errors/`.

use std::fmt;

macro_rules! codes {
    ($($name:ident $id:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn id(self) -> &'static str {
                match self {
                    $(Code::$name => $id,)*
                }
            }

            /// What it means, its rule, and a wrong and a mended example, in Markdown.
            pub fn page(self) -> &'static str {
                match self {
                    $(Code::$name => include_str!(concat!("../../../../docs/errors/", $id, ".md")),)*
                }
            }
        }
    };
}

codes! {
    Lookalike "E101",
    StrayCharacter "E102",
    MalformedName "E103",
    UnclosedComment "E104",
    MalformedString "E105",
    UnexpectedToken "E106",
    MissingToken "E107",
    NoResult "E108",
    KeywordAsName "E109",
    OperatorAfterMatch "E110",
    ForeignForm "E111",
    UntypedParameter "E112",
    NoSuchOperator "E113",
    NestedPattern "E114",
    NotAtTopLevel "E115",
    UnknownName "E201",
    UnknownType "E202",
    Repeated "E203",
    TypeInScope "E204",
    Mismatch "E301",
    NotAFunction "E302",
    ArgumentCount "E303",
    BranchesDiffer "E304",
    InfiniteType "E305",
    MissingTypeArguments "E306",
    TypeArgumentCount "E307",
    NotARecord "E308",
    UnknownField "E309",
    EnumEscapes "E310",
    IntegerOutOfRange "E311",
    PatternMismatch "E401",
    UnknownVariant "E402",
    PatternArity "E403",
    MissingCases "E404",
    Unreachable "E405",
    TooDeep "E501",
    TypeTooLarge "E502",
    FileTooLarge "E503",
    DivisionByZero "E601",
    Aborted "E602",
    OutOfRange "E603",
    OverBudget "E604",
    Unused "W001",
    ContinuesDefinition "W002",
    Stuck "E605",
    NoSuchSum "E116",
    PaperSpelling "E117",
    Hole "E312",
    UnreadableLine "E701",
    WrongStep "E702",
    OpenStep "E703",
    ContextName "E704",
    WrongTest "E801",
    UndecidedTest "W003",
}

impl Code {
    /// The code with this id, in any letter case.
    pub fn named(id: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.id().eq_ignore_ascii_case(id))
    }

    /// The first line of its page, without the id.
    pub fn title(self) -> &'static str {
        let heading = self.page().lines().next().unwrap_or_default();
        heading.split_once(": ").map_or(heading, |(_, title)| title)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}
