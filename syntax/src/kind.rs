//! The kinds of tokens and nodes, shared by all languages.

use logos::Logos;

#[derive(Logos, strum::FromRepr, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u16)]
pub enum Kind {
    #[regex(r"[ \t\r\n\x0C]+")]
    Whitespace,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    LineComment,
    #[token("/*", block_comment)]
    BlockComment,
    /// Characters that no language uses. The parser steps over them as it does over comments.
    Stray,

    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    /// Flang's capitalised names.
    UpperName,
    /// Flang's `_`.
    Wildcard,
    #[regex("[0-9]+")]
    Integer,
    #[token("\"", string)]
    String,

    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token("=>")]
    FatArrow,
    #[token("->")]
    Arrow,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEquals,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEquals,
    #[token("==")]
    EqualsEquals,
    #[token("!=")]
    BangEquals,
    #[token("&&")]
    AndAnd,
    #[token("||")]
    OrOr,
    #[token("::")]
    ColonColon,
    #[token("@")]
    At,
    #[token("!")]
    Bang,

    ValKw,
    DefKw,
    EnumKw,
    CaseKw,
    MatchKw,
    IfKw,
    ElseKw,
    TrueKw,
    FalseKw,
    ExitKw,
    ForallKw,
    NumberKw,
    BooleanKw,
    TopKw,
    BotKw,
    AndKw,
    CatchKw,
    ConKw,
    DataKw,
    EndKw,
    FunKw,
    LetKw,
    OfKw,
    ThenKw,
    ThrowKw,
    TryKw,
    TypeKw,
    WithKw,

    Eof,

    /// A top-level definition or expression, with the comments and blanks before it.
    Item,
    /// Tokens that the parser skipped.
    Junk,
    /// An expression, with the skipped tokens that make it unreliable.
    Broken,
    /// An empty node where an expression or type should be, so that children keep their places.
    Missing,

    /// Definitions followed by an expression, as a flat list.
    Sequence,
    ValDef,
    /// A `def`, or a `fun … and …`.
    FunGroup,
    Function,
    /// An `enum`, or a `data … and …`.
    DataGroup,
    Data,
    Variant,
    AliasDef,
    /// Flang's `e;`.
    Effect,

    ParamList,
    Param,
    TypeParams,
    TypeArgs,
    ArgList,
    Field,
    Arm,
    Pattern,

    Literal,
    NameExpr,
    Paren,
    Block,
    Tuple,
    Record,
    Access,
    Call,
    /// Flang's `f a`.
    Apply,
    TypeApp,
    Unary,
    Binary,
    Lambda,
    Forall,
    If,
    Match,
    /// Flang's `case e of`.
    Case,
    Try,
    Throw,

    NamedType,
    /// One type in parentheses, or the parameters of a function type or variant.
    TypeList,
    FunType,
    TupleType,
    RecordType,
    ForallType,

    /// A token that a repair has taken out. Like a comment, it is only in the tree to spell the text.
    Skipped,
    /// `λ` or `\`, on paper.
    LambdaSign,
    /// `∀`, on paper.
    ForallSign,
    /// What is left to be filled in.
    #[token("???")]
    #[token("...")]
    Hole,
}

macro_rules! spellings {
    (keywords { $($word:literal $keyword:ident)* } symbols { $($symbol:literal $kind:ident)* }) => {
        impl Kind {
            /// The keyword that `word` is in some language.
            pub fn keyword(word: &str) -> Option<Kind> {
                match word {
                    $($word => Some(Kind::$keyword),)*
                    _ => None,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Kind::$keyword)|*)
            }

            /// The text of a keyword or symbol; empty for other kinds.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Kind::$keyword => $word,)*
                    $(Kind::$kind => $symbol,)*
                    _ => "",
                }
            }
        }
    };
}

spellings! {
    keywords {
        "val" ValKw "def" DefKw "enum" EnumKw "case" CaseKw "match" MatchKw "if" IfKw "else" ElseKw
        "true" TrueKw "false" FalseKw "exit" ExitKw "forall" ForallKw "Number" NumberKw
        "Boolean" BooleanKw "Top" TopKw "Bot" BotKw "and" AndKw "catch" CatchKw "con" ConKw
        "data" DataKw "end" EndKw "fun" FunKw "let" LetKw "of" OfKw "then" ThenKw "throw" ThrowKw
        "try" TryKw "type" TypeKw "with" WithKw
    }
    symbols {
        "(" LParen ")" RParen "{" LBrace "}" RBrace "[" LBracket "]" RBracket ";" Semicolon
        "," Comma "." Dot ":" Colon "=" Equals "=>" FatArrow "->" Arrow "+" Plus "-" Minus "*" Star
        "/" Slash "%" Percent "<" Less "<=" LessEquals ">" Greater ">=" GreaterEquals
        "==" EqualsEquals "!=" BangEquals "&&" AndAnd "||" OrOr "::" ColonColon "@" At "!" Bang
    }
}

impl Kind {
    #[deprecated = "renamed to `Sequence`"]
    #[allow(non_upper_case_globals)]
    pub const Run: Kind = Kind::Sequence;

    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Stray | Kind::Skipped) || self.is_comment()
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Kind::LineComment | Kind::BlockComment)
    }

    pub fn is_name(self) -> bool {
        matches!(self, Kind::Name | Kind::UpperName | Kind::Wildcard)
    }

    pub fn is_type_keyword(self) -> bool {
        matches!(self, Kind::NumberKw | Kind::BooleanKw | Kind::TopKw | Kind::BotKw)
    }

    pub(crate) fn starts_definition(self) -> bool {
        use Kind::{DataKw, DefKw, EnumKw, FunKw, LetKw, TypeKw, ValKw};
        matches!(self, ValKw | DefKw | EnumKw | LetKw | FunKw | DataKw | TypeKw)
    }

    pub(crate) fn is_opener(self) -> bool {
        matches!(self, Kind::LParen | Kind::LBrace | Kind::LBracket)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::RParen | Kind::RBrace | Kind::RBracket)
    }
}

fn block_comment(lexer: &mut logos::Lexer<'_, Kind>) {
    let rest = lexer.remainder();
    lexer.bump(block_comment_end(rest).unwrap_or(rest.len()));
}

/// Where the comment ends whose opening `/*` stands just before `rest`. Comments nest.
pub(crate) fn block_comment_end(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 0;
    let mut depth = 1u32;
    while depth > 0 {
        match bytes.get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn string(lexer: &mut logos::Lexer<'_, Kind>) {
    let (Ok(length) | Err(length)) = string_end(lexer.remainder());
    lexer.bump(length);
}

/// Where the string ends whose opening quote stands just before `rest`; `Err` if its line ends first.
pub(crate) fn string_end(rest: &str) -> Result<usize, usize> {
    let mut escaped = false;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'\n' | b'\r' => return Err(at),
            b'"' if !escaped => return Ok(at + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    Err(rest.len())
}
