//! The style: what goes between two neighbouring children of a node.

use crate::Kind::{
    self, Access, AliasDef, AndKw, Apply, ArgList, Arm, Arrow, Binary, Block, Call, Case, CatchKw,
    Colon, ColonColon, Comma, Data, DataGroup, Dot, ElseKw, EndKw, Equals, FatArrow, Field, Forall,
    ForallSign, ForallType, FunGroup, FunType, Function, Hole, If, IfKw, Integer, LBrace, LBracket,
    LParen, Lambda, LambdaSign, Literal, Match, Minus, NamedType, Param, ParamList, Paren, Pattern,
    RBrace, RBracket, RParen, Record, RecordType, Semicolon, Sequence, ThenKw, Try, TryKw, Tuple,
    TypeArgs, TypeList, TypeParams, Unary, ValDef, Variant,
};
use crate::{Convention, Dialect, Element, Node};

/// About how many columns a type may take and still never be broken.
const SHORT_TYPE: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Tight,
    Space,
    /// Nothing, or a line break if the node does not fit.
    Soft,
    /// A space, or a line break if the node does not fit.
    Line,
    /// Always a line break.
    Hard,
    /// A line break, and a blank line where there was one.
    Statement,
    FileStart,
    FileEnd,
}

#[derive(Clone, Copy)]
pub(super) enum Spacing {
    Level(Gap),
    Indented(Gap),
    /// On the same line if all of it fits, otherwise indented on the next.
    Hanging,
    /// On the same line if its start fits, otherwise indented on the next.
    Filled,
    /// Before a closing bracket: comments stay inside.
    Closing(Gap),
}

fn kind(element: Element) -> Kind {
    match element {
        Element::Node(node) => node.kind(),
        Element::Token(token) => token.kind(),
    }
}

pub(super) fn spacing(parent: Node, before: Element, after: Element, dialect: Dialect) -> Spacing {
    use {
        Gap::{Hard, Line, Soft, Space, Statement, Tight},
        Spacing::{Closing, Filled, Hanging, Indented, Level},
    };
    let is_ml = dialect.follows(Convention::Juxtaposition);
    let left = kind(before);
    let right = kind(after);
    match (parent.kind(), left, right) {
        (_, _, Semicolon | Comma) => Level(Tight),
        (Sequence, ..) => Level(Statement),
        (Lambda, Dot, _) | (Forall, TypeParams, _) if ends_in_dot(before) => match right {
            // `.` and `...` would run together.
            _ if first_token(after) == Some(Hole) => Level(Space),
            Block | Record | Lambda | Forall | Match => Level(Tight),
            _ => Indented(Soft),
        },
        (ForallType, ..) if ends_in_dot(before) && first_token(after) != Some(Hole) => Level(Tight),
        (Lambda, LambdaSign, _) | (Lambda | TypeParams, _, Dot) | (TypeParams, ForallSign, _) => {
            Level(Tight)
        }
        (Param, Colon, _) if dialect.follows(Convention::Paper) => Level(Tight),
        (ForallType, _, TypeList | ForallType) if !is_ml => Level(Tight),
        (FunGroup | DataGroup, _, AndKw) => Level(Statement),

        (Data | Match, LBrace, _) => Indented(Hard),
        (Data | Match, _, RBrace) => Closing(Hard),
        (Data, _, Variant) if is_ml => {
            Indented(if starts_variants_below(parent) { Hard } else { Line })
        }
        (Data | Match, _, Variant | Arm) => Indented(Statement),
        (Case, Arm, Arm) => Indented(Statement),
        (Case, _, Arm) if parent.nodes().nth(2).is_some() => Indented(Hard),
        (Case, _, Arm) => Indented(Line),
        (Case, _, EndKw) | (Try, _, CatchKw) if left != Block => Level(Line),
        (Try, TryKw, _) => body(after),

        (Block, LBrace, _) => Indented(Line),
        (Block, _, RBrace) => Closing(Line),
        (Arm, LBrace, _) | (Arm, _, RBrace) => Level(Space),
        (Arm, FatArrow, _) if is_ml => Hanging,

        (If, Block, ElseKw) | (If, ElseKw, If) | (If, IfKw, _) => Level(Space),
        (If, _, ElseKw) => Level(Line),
        (If, RParen | ThenKw | ElseKw, _) if right == Block => Level(Space),
        (If, RParen | ThenKw | ElseKw, _) => Hanging,

        (_, LParen | LBrace, RParen | RBrace) => Level(Tight),
        (_, LParen | LBrace, _) if wraps(parent, dialect) => Indented(Soft),
        (_, _, RParen | RBrace) if wraps(parent, dialect) => Closing(Soft),
        (_, Comma, _) if wraps(parent, dialect) => Indented(Line),
        (Paren, LParen, Sequence) => Indented(Soft),
        (Paren, Sequence, RParen) => Closing(Soft),
        (_, LParen | LBracket | LBrace, _) | (_, _, RParen | RBracket | RBrace) => Level(Tight),

        (ValDef | Function | Field, Equals, _) | (Lambda | Arm, FatArrow, _) => body(after),
        (Forall, TypeParams, _) => body(after),
        (AliasDef, Equals, _) => Hanging,
        (Binary, ColonColon, _) => Filled,
        (Binary, ..) if after.as_node().is_some() => Indented(Line),
        (FunType, FatArrow | Arrow, _) if is_long(parent) => Filled,
        (Apply, _, Block | Tuple) => Level(Space),
        (Apply, ..) | (Function, _, ParamList | TypeParams | Arrow) if is_ml => Hanging,

        // `- 3` is a negation, and `-3` a literal.
        (Unary, Minus, _) if matches!(first_token(after), Some(Integer | Minus)) => Level(Space),
        (Literal | Unary | Access | Call | NamedType, ..) => Level(Tight),
        (Data | AliasDef, _, TypeParams) => Level(Tight),
        (_, _, Colon | ParamList | TypeArgs) | (Forall, ..) if !is_ml && left != FatArrow => {
            Level(Tight)
        }
        (Variant, _, TypeList) | (Pattern, _, LParen) if !is_ml => Level(Tight),
        _ => Level(Space),
    }
}

/// After `=` or `=>`: a form that ends in its own indented part starts on the same line.
fn body(element: Element) -> Spacing {
    match kind(element) {
        Block | Record => Spacing::Level(Gap::Space),
        Match | Lambda | Forall => Spacing::Filled,
        _ => Spacing::Hanging,
    }
}

/// Whether this bracketed list puts each element on its own line when it is too long.
fn wraps(list: Node, dialect: Dialect) -> bool {
    let mut elements = list.nodes();
    let first = elements.next();
    let has_more = elements.next().is_some();
    match list.kind() {
        Record | Tuple => true,
        RecordType => is_long(list),
        ArgList => has_more || !first.is_some_and(|only| matches!(only.kind(), Block | Record)),
        ParamList | TypeList => has_more && !dialect.follows(Convention::Juxtaposition),
        _ => false,
    }
}

/// A short type stays on one line: a break elsewhere reads better.
fn is_long(ty: Node) -> bool {
    let tokens =
        ty.descendants().filter_map(Element::into_token).filter(|it| !it.kind().is_trivia());
    tokens.take(SHORT_TYPE).map(|token| token.text().len() + 1).sum::<usize>() >= SHORT_TYPE
}

fn first_token(element: Element) -> Option<Kind> {
    Some(element.into_node()?.descendants().find_map(Element::into_token)?.kind())
}

/// Whether this is the end of `λx.` or `∀α.`.
fn ends_in_dot(element: Element) -> bool {
    kind(element) == Dot || element.into_node().is_some_and(|node| node.token(Dot).is_some())
}

/// Whether the first `con` of `data` was written on a line of its own.
fn starts_variants_below(data: Node) -> bool {
    let before = data.children().take_while(|&child| kind(child) != Variant).last();
    before.and_then(Element::into_token).is_some_and(|blank| blank.text().contains(['\n', '\r']))
}

/// Whether `child` is the next link of its parent's chain, such as an `else if`.
pub(super) fn continues(
    parent: Node,
    child: Element,
    before: Option<Element>,
    dialect: Dialect,
) -> bool {
    let Element::Node(child) = child else { return false };
    let precedence = |node: Node| node.tokens().next()?.kind().precedence(dialect);
    // Where all branches are blocks, all of them break or none does.
    let is_branch =
        parent.kind() == If && matches!(before.map(kind), Some(RParen | ThenKw | ElseKw));
    if is_branch && child.kind() == Block {
        return parent.nodes().skip(1).all(|branch| matches!(branch.kind(), Block | If));
    }
    child.kind() == parent.kind()
        && match parent.kind() {
            If => before.map(kind) == Some(ElseKw),
            Binary => precedence(parent) == precedence(child),
            _ => false,
        }
}
