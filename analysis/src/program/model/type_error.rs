//! What the checker can complain of, as data. Wording comes later, when every type is solved.

use crate::program::hir::{ExprId, IdentId, TypeExprId};
use crate::program::model::{DefId, ExprRef, Scope};
use crate::program::types::{Mismatch, Ty};
use tfae_syntax::TextRange;

pub(crate) struct TypeError {
    /// The item that `range`, and the ids and ranges in `kind`, belong to.
    pub(crate) item: u32,
    pub(crate) range: TextRange,
    /// The expression whose rule fails.
    pub(crate) step: ExprRef,
    pub(crate) kind: TypeErrorKind,
}

pub(crate) enum TypeErrorKind {
    UnknownName(IdentId),
    Repeated {
        what: Repeated,
        first: IdentId,
    },
    TypeInScope(DefId),

    Mismatch {
        premise: ExprId,
        found: Ty,
        expected: Ty,
        situation: Situation,
        mismatch: Mismatch,
    },
    NotAFunction(ExprId, Ty),
    ArgumentCount {
        callee: ExprId,
        expected: usize,
        found: usize,
    },
    MissingTypeArguments(ExprId),
    NotPolymorphic(ExprId, Ty),
    TypeArgumentCount {
        callee: ExprId,
        expected: usize,
        found: usize,
    },
    TypeArity {
        def: DefId,
        expected: usize,
        found: usize,
    },
    NotARecord(ExprId, Ty),
    UnknownField {
        record: ExprId,
        name: IdentId,
    },
    EnumEscapes {
        def: DefId,
        ty: Ty,
    },
    IntegerOutOfRange,
    TypeTooLarge,

    NotAnEnum(ExprId, Ty),
    /// Without a constructor, the pattern is a tuple of so many `parts`.
    PatternMismatch {
        subject: Ty,
        constructor: Option<DefId>,
        parts: usize,
    },
    UnknownVariant {
        data: DefId,
        name: IdentId,
    },
    PatternArity {
        constructor: DefId,
        found: usize,
    },
    MissingCases {
        data: DefId,
        some: Vec<DefId>,
        count: usize,
    },
    Unreachable {
        arm: usize,
        covered_by: Vec<TextRange>,
    },

    Unused(DefId),
    /// While holes are being solved, `ty` and `demand` are what its uses make of it.
    Hole {
        is_type: bool,
        ty: Ty,
        scope: Scope,
        is_generalised: bool,
        demand: Option<Demand>,
    },
}

/// What is asked of a hole, short of a type.
#[derive(Clone)]
pub(crate) enum Demand {
    Field(smol_str::SmolStr),
    Polymorphism,
}

/// Why a type was expected.
#[derive(Clone, Copy)]
pub(crate) enum Situation {
    Argument {
        callee: ExprId,
        index: usize,
    },
    Callee,
    Operand,
    Condition,
    /// It must agree with this other branch.
    Branch(ExprId),
    Annotated {
        name: IdentId,
        annotation: TypeExprId,
    },
    Result {
        name: IdentId,
        annotation: Option<TypeExprId>,
    },
    Statement,
    Thrown,
    /// It is put in front of this list.
    Element(ExprId),
    Tail,
}

#[derive(Clone, Copy)]
pub(crate) enum Repeated {
    Parameter,
    TypeParameter,
    TypeVariable,
    PatternVariable,
    Field,
    Variant,
    Type,
    Function,
    FunctionAsParameter,
}

impl TypeErrorKind {
    pub(crate) fn is_warning(&self) -> bool {
        matches!(self, TypeErrorKind::Unused(_))
    }
}
