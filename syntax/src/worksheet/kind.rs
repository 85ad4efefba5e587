//! The kinds of a worksheet's tokens and nodes. All the spellings of a sign are one kind.

use super::lexer::is_in_name;
use logos::Logos;

#[derive(Logos, strum::FromRepr, Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u16)]
#[non_exhaustive]
pub enum Kind {
    #[regex(r"[ \t]+")]
    Whitespace,
    #[regex(r"\r\n|\r|\n")]
    LineBreak,
    /// A `//` comment, or the first line of a `/* */` comment.
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    #[token("/*")]
    Comment,
    /// A further line of a `/* */` comment.
    CommentRest,
    /// The `/*` of a comment that goes on to the end of the file.
    UnclosedComment,
    /// What a terminal writes to change its colour.
    #[regex(r"\x1B\[[0-9;]*[mK]")]
    ColourCode,
    #[token("«")]
    #[token("@[")]
    BlankOpener,
    #[token("»")]
    #[token("]@")]
    BlankCloser,

    /// All of the line that starts a question.
    Heading,
    #[regex("[A-Za-z_]", rest_of_word)]
    Word,
    #[regex("[0-9]+")]
    Number,
    #[token("???")]
    Open,
    /// In a rule it makes a list, and elsewhere it means `???`.
    #[regex(r"\.\.\.|\. \. \.|…|⋮")]
    Dots,
    #[regex(r"⊢|\|-|⊦|├")]
    Turnstile,
    #[regex("⇒|==>|⟹")]
    Yields,
    #[token("=>")]
    FatArrow,
    #[regex("→|->")]
    Arrow,
    /// A PDF gives `7→` for `↦`.
    #[regex(r"↦|\|->|↦→|7→|⟼")]
    MapsTo,
    #[regex("←|<-")]
    LeftArrow,
    #[regex(":|：")]
    Colon,
    #[token("<:")]
    Subtype,
    #[token(":>")]
    Supertype,
    #[token("=")]
    Equals,
    #[token("≡")]
    Equivalent,
    #[regex("≠|!=")]
    NotEquals,
    #[regex("∨|⊔")]
    Join,
    #[regex("∧|⊓")]
    Meet,
    #[token("∈")]
    In,
    #[regex("∉|/∈")]
    NotIn,
    #[regex("∅|Ø|⌀")]
    Empty,
    #[regex("•|∙|●")]
    Bullet,
    #[token("∀")]
    Forall,
    #[token("<function>")]
    AnyFunction,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(";")]
    Semicolon,
    #[regex(r"\+|＋")]
    Plus,
    #[regex("-|−")]
    Minus,
    #[regex(r"==|<=|>=|\|\||&&|[*×/%<>!]")]
    Operator,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[regex("⟨|\u{2329}|\u{3008}")]
    LAngle,
    #[regex("⟩|\u{232A}|\u{3009}")]
    RAngle,
    /// A word processor turns `---` into one `—`.
    #[regex("[-─]{3,}|_{3,}|={3,}|[-─]*—[-─—]*")]
    Bar,
    /// Any other character.
    Other,

    Worksheet,
    Section,
    /// `marking: strict, quiet`
    Marking,
    Rule,
    Premise,
    RuleName,
    Conclusion,
    /// `Γ₁ = [x: num]` or `e₁ = λx:num.x`. Inside a tree, `α = num` is a side condition.
    Definition,
    /// A line of a tree.
    Step,
    Answer,
    Counterexample,
    /// The `given` before a definition.
    Given,
    /// The `hidden` before an answer.
    Hidden,
    /// What a definition defines, or the `D₁` of `D₁ = Γ ⊢ e : τ`.
    Name,
    /// What follows a name and its `=`, or a word and its `:`; or else all of a step.
    Body,
    /// A line of `-` or `=` that stands between two judgements, as in a tree that is drawn.
    StrayBar,
    /// All that follows the heading of a question that is marked by hand. Its lines are sorted
    /// like any others, because a student may have lost the heading of the next question.
    Prose,
}

fn rest_of_word(lexer: &mut logos::Lexer<'_, Kind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|it| !is_in_name(it)).unwrap_or(rest.len()));
}

impl Kind {
    pub fn is_trivia(self) -> bool {
        self as u16 <= Kind::BlankCloser as u16
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Kind::Comment | Kind::CommentRest | Kind::UnclosedComment)
    }

    pub fn is_opener(self) -> bool {
        matches!(self, Kind::LParen | Kind::LBracket | Kind::LBrace | Kind::LAngle)
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Kind::RParen | Kind::RBracket | Kind::RBrace | Kind::RAngle)
    }
}

impl crate::tree::TreeKind for Kind {
    fn of(raw: rowan::SyntaxKind) -> Kind {
        Kind::from_repr(raw.0).expect("trees are built from `Kind`s")
    }

    fn is_trivia(self) -> bool {
        self.is_trivia()
    }

    fn is_junk(self) -> bool {
        false
    }
}
