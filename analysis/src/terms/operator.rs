//! The table of operators.

use super::Rule;
use tfae_syntax::Kind;

/// What an operator takes or gives.
#[derive(Clone, Copy)]
pub(crate) enum Primitive {
    Number,
    Boolean,
    String,
    Any,
}

pub(crate) struct Operator {
    pub(crate) token: Kind,
    pub(crate) rule: Rule,
    pub(crate) operand: Primitive,
    pub(crate) result: Primitive,
    /// What the TFAE family defines it to mean; empty for a primitive.
    pub(crate) expansion: &'static str,
    pub(crate) meaning: &'static str,
}

macro_rules! operators {
    ($($token:ident $rule:ident $operand:ident $result:ident $expansion:literal $meaning:literal;)*) => {
        &[$(Operator {
            token: Kind::$token,
            rule: Rule::$rule,
            operand: Primitive::$operand,
            result: Primitive::$result,
            expansion: $expansion,
            meaning: $meaning,
        },)*]
    };
}

const UNARY: &[Operator] = operators! {
    Minus Neg Number Number "a * -1" "Negates.";
    Bang Not Boolean Boolean "if (a) false else true" "The opposite truth value.";
};

const BINARY: &[Operator] = operators! {
    Plus Add Number Number "" "Adds.";
    Star Mul Number Number "" "Multiplies.";
    Minus Sub Number Number "a + -b" "Subtracts.";
    Slash Div Number Number "" "Divides, rounding toward zero.";
    Percent Mod Number Number "" "The remainder, with the sign of the left operand.";
    EqualsEquals Eq Number Boolean "" "Whether two integers are equal.";
    BangEquals Ne Number Boolean "!(a == b)" "Whether two integers differ.";
    Less Lt Number Boolean "" "Whether the left integer is the smaller.";
    LessEquals Le Number Boolean "a < b || a == b" "Whether the left integer is at most the right.";
    Greater Gt Number Boolean "!(a <= b)" "Whether the left integer is the greater.";
    GreaterEquals Ge Number Boolean "!(a < b)" "Whether the left integer is at least the right.";
    AndAnd And Boolean Boolean "if (a) b else false" "Whether both hold. The right side runs only if the left is true.";
    OrOr Or Boolean Boolean "if (a) true else b" "Whether either holds. The right side runs only if the left is false.";
    At Concat String String "" "Joins two strings.";
    ColonColon Cons Any Any "" "Puts an element in front of a list.";
};

impl Operator {
    pub(crate) fn all() -> impl Iterator<Item = &'static Operator> {
        UNARY.iter().chain(BINARY)
    }

    pub(crate) fn is_unary(&self) -> bool {
        UNARY.iter().any(|it| it.rule == self.rule)
    }

    fn among(table: &'static [Operator], token: Kind) -> &'static Operator {
        table.iter().find(|it| it.token == token).expect("the parser knows no other operators")
    }

    pub(crate) fn unary(token: Kind) -> &'static Operator {
        Operator::among(UNARY, token)
    }

    pub(crate) fn binary(token: Kind) -> &'static Operator {
        Operator::among(BINARY, token)
    }
}
