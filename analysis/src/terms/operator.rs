//! The table of operators.

use super::Rule;
use crate::program::hir::Expr;
use crate::program::types::Ty;
use tfae_syntax::Kind;

pub(crate) struct Operator {
    pub(crate) token: Kind,
    pub(crate) rule: Rule,
    pub(crate) operand: Ty,
    pub(crate) result: Ty,
    /// What the TFAE family defines it to mean; empty for a primitive.
    pub(crate) expansion: &'static str,
    pub(crate) meaning: &'static str,
}

macro_rules! operators {
    ($($token:ident $rule:ident $operand:ident $result:ident $expansion:literal $meaning:literal;)*) => {
        &[$(Operator {
            token: Kind::$token,
            rule: Rule::$rule,
            operand: Ty::$operand,
            result: Ty::$result,
            expansion: $expansion,
            meaning: $meaning,
        },)*]
    };
}

const UNARY: &[Operator] = operators! {
    Minus Neg NUMBER NUMBER "a * -1" "Negates.";
    Bang Not BOOLEAN BOOLEAN "if (a) false else true" "The opposite truth value.";
};

const BINARY: &[Operator] = operators! {
    Plus Add NUMBER NUMBER "" "Adds.";
    Star Mul NUMBER NUMBER "" "Multiplies.";
    Minus Sub NUMBER NUMBER "a + -b" "Subtracts.";
    Slash Div NUMBER NUMBER "" "Divides, rounding toward zero.";
    Percent Mod NUMBER NUMBER "" "The remainder, with the sign of the left operand.";
    EqualsEquals Eq NUMBER BOOLEAN "" "Whether two integers are equal.";
    BangEquals Ne NUMBER BOOLEAN "!(a == b)" "Whether two integers differ.";
    Less Lt NUMBER BOOLEAN "" "Whether the left integer is the smaller.";
    LessEquals Le NUMBER BOOLEAN "a < b || a == b" "Whether the left integer is at most the right.";
    Greater Gt NUMBER BOOLEAN "!(a <= b)" "Whether the left integer is the greater.";
    GreaterEquals Ge NUMBER BOOLEAN "!(a < b)" "Whether the left integer is at least the right.";
    AndAnd And BOOLEAN BOOLEAN "if (a) b else false" "Whether both hold. The right side runs only if the left is true.";
    OrOr Or BOOLEAN BOOLEAN "if (a) true else b" "Whether either holds. The right side runs only if the left is false.";
    At Concat STRING STRING "" "Joins two strings.";
    ColonColon Cons UNKNOWN UNKNOWN "" "Puts an element in front of a list.";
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

    pub(crate) fn of(expr: &Expr) -> Option<&'static Operator> {
        match *expr {
            Expr::Unary(token, _) => Some(Operator::unary(token)),
            Expr::Binary(token, ..) => Some(Operator::binary(token)),
            _ => None,
        }
    }
}
