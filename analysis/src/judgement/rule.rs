//! The names of the rules, and the table of operators.

use crate::hir::Expr;
use crate::types::Ty;
use tfae_syntax::{Convention, Dialect, Kind};

pub(crate) struct Operator {
    pub(crate) token: Kind,
    pub(crate) rule: &'static str,
    pub(crate) operand: Ty,
    pub(crate) result: Ty,
    /// What the TFAE family defines it to mean; empty for a primitive.
    pub(crate) expansion: &'static str,
    pub(crate) meaning: &'static str,
}

macro_rules! operators {
    ($($token:ident $rule:literal $operand:ident $result:ident $expansion:literal $meaning:literal;)*) => {
        &[$(Operator {
            token: Kind::$token,
            rule: $rule,
            operand: Ty::$operand,
            result: Ty::$result,
            expansion: $expansion,
            meaning: $meaning,
        },)*]
    };
}

const UNARY: &[Operator] = operators! {
    Minus "Neg" NUMBER NUMBER "a * -1" "Negates.";
    Bang "Not" BOOLEAN BOOLEAN "if (a) false else true" "The opposite truth value.";
};

const BINARY: &[Operator] = operators! {
    Plus "Add" NUMBER NUMBER "" "Adds.";
    Star "Mul" NUMBER NUMBER "" "Multiplies.";
    Minus "Sub" NUMBER NUMBER "a + -b" "Subtracts.";
    Slash "Div" NUMBER NUMBER "" "Divides, rounding toward zero.";
    Percent "Mod" NUMBER NUMBER "" "The remainder, with the sign of the left operand.";
    EqualsEquals "Eq" NUMBER BOOLEAN "" "Whether two integers are equal.";
    BangEquals "Ne" NUMBER BOOLEAN "!(a == b)" "Whether two integers differ.";
    Less "Lt" NUMBER BOOLEAN "" "Whether the left integer is the smaller.";
    LessEquals "Le" NUMBER BOOLEAN "a < b || a == b" "Whether the left integer is at most the right.";
    Greater "Gt" NUMBER BOOLEAN "!(a <= b)" "Whether the left integer is the greater.";
    GreaterEquals "Ge" NUMBER BOOLEAN "!(a < b)" "Whether the left integer is at least the right.";
    AndAnd "And" BOOLEAN BOOLEAN "if (a) b else false" "Whether both hold. The right side runs only if the left is true.";
    OrOr "Or" BOOLEAN BOOLEAN "if (a) true else b" "Whether either holds. The right side runs only if the left is false.";
    At "Concat" STRING STRING "" "Joins two strings.";
    ColonColon "Cons" UNKNOWN UNKNOWN "" "Puts an element in front of a list.";
};

impl Operator {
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

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// The evaluation rule's name. The typing rule's has `τ-` before it.
    pub(crate) name: &'static str,
    /// What the form stands for, if the rule is derived from others.
    pub(crate) expansion: Option<&'static str>,
}

impl Rule {
    /// `None` for what makes no step of its own: a group, a sequence, or unreadable text.
    pub(crate) fn of(expr: &Expr, dialect: Dialect) -> Option<Rule> {
        let operator = Operator::of(expr);
        let name = match expr {
            Expr::Broken(_) | Expr::Group(_) | Expr::Sequence(_) => return None,
            Expr::Integer(_) | Expr::BigInteger(_) => "Num",
            Expr::Boolean(_) => "Bool",
            Expr::String(_) => "String",
            Expr::Exit => "Exit",
            Expr::Name(_) => "Id",
            Expr::Tuple(_) => "Tuple",
            Expr::Record(_) => "Record",
            Expr::Access(..) => "Access",
            Expr::Call { .. } => "App",
            Expr::TypeApp(..) => "TypeApp",
            Expr::Unary(..) | Expr::Binary(..) => operator?.rule,
            Expr::Lambda(..) => "Fun",
            Expr::Forall(..) => "TypeAbs",
            Expr::If(..) => "If",
            Expr::Match { .. } => "Match",
            Expr::Try(..) => "Try",
            Expr::Throw(..) => "Throw",
            Expr::Val { annotation: None, .. } => "Val",
            Expr::Val { .. } => "Valτ",
            Expr::Functions(_) => "Rec",
            Expr::Data(_) => "TypeDef",
            Expr::Alias { .. } => "Type",
            Expr::Effect(_) => "Seq",
        };
        let expansion = operator
            .map(|it| it.expansion)
            .filter(|it| dialect.follows(Convention::DerivedOperators) && !it.is_empty());
        let renamed = dialect.spelling().rules.iter().find(|it| it.0 == name);
        Some(Rule { name: renamed.map_or(name, |it| it.1), expansion })
    }

    pub(crate) fn typing_name(self) -> String {
        format!("τ-{}", self.name)
    }
}
