//! The lowered form of one top-level item, the same for all seven languages.
//!
//! It depends on nothing outside its item, and its offsets count from the item's start, so an edit
//! elsewhere leaves it valid.

mod lower;

pub(crate) use lower::{lower, lower_type};

use crate::terms::Operator;
use la_arena::{Arena, Idx};
use smallvec::SmallVec;
use smol_str::SmolStr;
use tfae_syntax::{Kind, TextRange};

pub(crate) type ExprId = Idx<ExprNode>;
pub(crate) type IdentId = Idx<Ident>;
pub(crate) type TypeExprId = Idx<TypeExprNode>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Body {
    /// Children come before their parents.
    pub(crate) exprs: Arena<ExprNode>,
    /// Every occurrence of a name, in the order of the text.
    pub(crate) idents: Arena<Ident>,
    pub(crate) type_exprs: Arena<TypeExprNode>,
    pub(crate) root: ExprId,
    /// Names in text that the parser skipped. Each might be a use.
    pub(crate) skipped: Vec<SmolStr>,
    /// Whether it has no syntax error.
    pub(crate) is_well_formed: bool,
    /// Whether it has a syntax error or a hole.
    pub(crate) has_gaps: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ident {
    /// Empty where the name is missing.
    pub(crate) text: SmolStr,
    pub(crate) range: TextRange,
    pub(crate) role: Role,
    /// False for a missing name and for Flang's `_`, which nothing can refer to.
    pub(crate) is_name: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Binder,
    Value,
    Type,
    /// After a `.`.
    Field,
    /// At the head of a pattern.
    Variant,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExprNode {
    pub(crate) expr: Expr,
    pub(crate) range: TextRange,
    pub(crate) parent: Option<ExprId>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expr {
    /// Missing or unreadable, with the parts that could be read.
    Broken(Box<[ExprId]>),
    Integer(i64),
    /// Decimal digits, perhaps signed, that do not fit an `i64`.
    BigInteger(Box<str>),
    Boolean(bool),
    String(Box<str>),
    Exit,
    /// `???`
    Hole,
    Name(IdentId),
    /// Parentheses or braces.
    Group(ExprId),
    Tuple(Box<[ExprId]>),
    Record(Box<[(IdentId, ExprId)]>),
    Access(ExprId, IdentId),
    Call {
        callee: ExprId,
        arguments: SmallVec<[ExprId; 2]>,
        closed: bool,
    },
    TypeApp(ExprId, Box<[TypeExprId]>),
    Unary(Kind, ExprId),
    Binary(Kind, ExprId, ExprId),
    Lambda(Box<[Param]>, ExprId),
    Forall(IdentId, ExprId),
    If(ExprId, ExprId, ExprId),
    /// `intact` is false if a syntax error may have hidden a case.
    Match {
        subject: ExprId,
        arms: Box<[Arm]>,
        intact: bool,
    },
    Try(ExprId, Box<Arm>),
    Throw(TypeExprId, ExprId),
    /// Definitions, then an expression.
    Sequence(Box<[ExprId]>),

    // A definition stands for itself together with the rest of its sequence, whose type it has.
    Val {
        name: IdentId,
        annotation: Option<TypeExprId>,
        value: ExprId,
    },
    Functions(Box<[FunctionDef]>),
    Data(Box<[Data]>),
    Alias {
        name: IdentId,
        parameters: Box<[IdentId]>,
        meaning: TypeExprId,
    },
    Effect(ExprId),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Param {
    pub(crate) name: IdentId,
    pub(crate) annotation: Option<TypeExprId>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FunctionDef {
    pub(crate) name: IdentId,
    pub(crate) header: Box<[Params]>,
    pub(crate) result: Option<TypeExprId>,
    pub(crate) body: ExprId,
    pub(crate) range: TextRange,
}

/// One bracketed part of a function's header.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Params {
    Values(Box<[Param]>),
    Types(Box<[IdentId]>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Data {
    pub(crate) name: IdentId,
    pub(crate) parameters: Box<[IdentId]>,
    pub(crate) variants: Box<[Variant]>,
    pub(crate) range: TextRange,
    /// Whether it is a new type whatever its name, so that it may hide another and leave its scope.
    pub(crate) is_generative: bool,
    /// False if a syntax error may have hidden a variant.
    pub(crate) intact: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variant {
    pub(crate) name: IdentId,
    pub(crate) fields: Box<[TypeExprId]>,
    /// Whether it is a value by itself, as `Nil` is, and needs no call.
    pub(crate) is_constant: bool,
    pub(crate) range: TextRange,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Arm {
    pub(crate) pattern: ArmPattern,
    pub(crate) binders: Box<[IdentId]>,
    pub(crate) pattern_range: TextRange,
    pub(crate) body: ExprId,
    pub(crate) range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArmPattern {
    Variant(IdentId),
    Cons,
    Tuple,
    Any,
    /// Unreadable, but for the variant that it may start with.
    Broken(Option<IdentId>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeExprNode {
    pub(crate) type_expr: TypeExpr,
    pub(crate) range: TextRange,
}

/// A type as it was written.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TypeExpr {
    Broken,
    Hole,
    Named(IdentId, Box<[TypeExprId]>),
    Function(Box<[TypeExprId]>, TypeExprId),
    Tuple(Box<[TypeExprId]>),
    Record(Box<[(IdentId, TypeExprId)]>),
    Forall(Box<[IdentId]>, TypeExprId),
}

impl Expr {
    pub(crate) fn operator(&self) -> Option<&'static Operator> {
        match *self {
            Expr::Unary(token, _) => Some(Operator::unary(token)),
            Expr::Binary(token, ..) => Some(Operator::binary(token)),
            _ => None,
        }
    }

    pub(crate) fn is_definition(&self) -> bool {
        use Expr::{Alias, Data, Effect, Functions, Val};
        matches!(self, Val { .. } | Functions(_) | Data(_) | Alias { .. } | Effect(_))
    }

    /// Whether something is still to be written here.
    pub(crate) fn is_gap(&self) -> bool {
        matches!(self, Expr::Hole | Expr::Broken(_))
    }

    /// The direct subexpressions, in the order of the text.
    #[inline]
    pub(crate) fn children(&self) -> SmallVec<[ExprId; 4]> {
        use Expr::{
            Access, Alias, BigInteger, Binary, Boolean, Broken, Call, Data, Effect, Exit, Forall,
            Functions, Group, Hole, If, Integer, Lambda, Match, Name, Record, Sequence, String,
            Throw, Try, Tuple, TypeApp, Unary, Val,
        };
        let list = SmallVec::from_slice;
        match self {
            Integer(_) | BigInteger(_) | Boolean(_) | String(_) | Exit | Hole | Name(_) => {
                list(&[])
            }
            Data(_) | Alias { .. } => list(&[]),
            Broken(parts) | Tuple(parts) | Sequence(parts) => list(parts),
            Group(only) | Access(only, _) | TypeApp(only, _) | Unary(_, only) => list(&[*only]),
            Lambda(_, only) | Forall(_, only) | Throw(_, only) | Effect(only) => list(&[*only]),
            Val { value, .. } => list(&[*value]),
            Record(fields) => fields.iter().map(|field| field.1).collect(),
            Call { callee, arguments, .. } => {
                [callee].into_iter().chain(arguments).copied().collect()
            }
            Binary(_, left, right) => list(&[*left, *right]),
            If(condition, then, otherwise) => list(&[*condition, *then, *otherwise]),
            Match { subject, arms, .. } => {
                [*subject].into_iter().chain(arms.iter().map(|arm| arm.body)).collect()
            }
            Try(body, handler) => list(&[*body, handler.body]),
            Functions(functions) => functions.iter().map(|function| function.body).collect(),
        }
    }
}

impl Body {
    /// `expr` without the parentheses and braces around it.
    pub(crate) fn ungrouped(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Group(inner) = self.exprs[expr].expr {
            expr = inner;
        }
        expr
    }

    /// The innermost expression whose value `expr` merely passes on.
    pub(crate) fn result_of(&self, mut expr: ExprId) -> ExprId {
        loop {
            expr = match &self.exprs[expr].expr {
                Expr::Group(inner) => *inner,
                Expr::Sequence(parts) => parts[parts.len() - 1],
                _ => return expr,
            }
        }
    }
}
