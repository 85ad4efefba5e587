//! What the checker finds out about a file. Everything that a user sees is read from here.

pub(crate) mod predefined;
mod print;
mod record;
mod type_error;

pub(crate) use crate::program::types::DefId;
pub(crate) use print::Printer;
pub(crate) use record::{Record, RecordedCondition, RecordedPremise, RecordedUnification};
pub(crate) use type_error::{Demand, Repeated, Situation, TypeError, TypeErrorKind};

use crate::program::hir::{ExprId, IdentId, TypeExprId};
use crate::program::types::{Ty, Types};
use crate::terms::Rule;
use predefined::PreludeFunction;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tfae_syntax::Dialect;

pub(crate) struct Model {
    pub(crate) dialect: Dialect,
    pub(crate) types: Types,
    pub(crate) defs: Defs,
    /// The definitions before this one are predefined.
    pub(crate) first_own: DefId,
    /// The constructors of each enum and data type whose list is known in full.
    pub(crate) variants: FxHashMap<DefId, Vec<DefId>>,
    /// The constructors of each enum and data type, by name.
    pub(crate) variant_names: FxHashMap<(DefId, SmolStr), DefId>,
    /// Where each item's part of `exprs` and `idents` starts.
    pub(crate) bases: Vec<Base>,
    pub(crate) exprs: Vec<ExprFacts>,
    pub(crate) idents: Vec<IdentFacts>,
    pub(crate) errors: Vec<TypeError>,
    /// The type of the whole program.
    pub(crate) result: Ty,
    pub(crate) record: Option<Record>,
    /// Whether a top-level name has had a type that a later item could still decide.
    pub(crate) shares_variables: bool,
    /// Whether a hole has been given one of several types that might do.
    pub(crate) has_guessed: bool,
    /// It changes whenever an item may mean something else although its text is the same.
    pub(crate) stamp: u64,
    /// How many items have been checked by themselves since the last check from the start.
    pub(crate) edits: u32,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Base {
    pub(crate) expr: u32,
    pub(crate) ident: u32,
}

impl Base {
    pub(crate) fn of_expr(self, expr: ExprId) -> usize {
        (self.expr + expr.into_raw().into_u32()) as usize
    }

    pub(crate) fn of_ident(self, ident: IdentId) -> usize {
        (self.ident + ident.into_raw().into_u32()) as usize
    }
}

/// An expression anywhere in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExprRef {
    pub(crate) item: u32,
    pub(crate) expr: ExprId,
}

/// A scope is its innermost definition: the others follow through `Def::previous`.
pub(crate) type Scope = DefId;

#[derive(Clone, Copy, Default)]
pub(crate) struct ExprFacts {
    pub(crate) ty: Ty,
    /// What its place asks for, or `Ty::UNKNOWN`.
    pub(crate) expected: Ty,
    /// `None` for brackets, and for what could not be read.
    pub(crate) rule: Option<Rule>,
    pub(crate) scope: Scope,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct IdentFacts {
    /// What it names, or what it defines.
    pub(crate) def: Option<DefId>,
    pub(crate) scope: Scope,
}

#[derive(Default)]
pub(crate) struct Defs(pub(crate) Vec<Def>);

impl Defs {
    pub(crate) fn next_id(&self) -> DefId {
        DefId(self.0.len() as u32)
    }

    pub(crate) fn alloc(&mut self, def: Def) -> DefId {
        self.0.push(def);
        DefId(self.0.len() as u32 - 1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (DefId, &Def)> {
        (0..).map(DefId).zip(&self.0)
    }
}

impl std::ops::Index<DefId> for Defs {
    type Output = Def;

    fn index(&self, def: DefId) -> &Def {
        &self.0[def.0 as usize]
    }
}

impl std::ops::IndexMut<DefId> for Defs {
    fn index_mut(&mut self, def: DefId) -> &mut Def {
        &mut self.0[def.0 as usize]
    }
}

pub(crate) struct Def {
    pub(crate) name: SmolStr,
    pub(crate) kind: DefKind,
    /// A value's type, or the type that a type's name stands for, quantified over its parameters.
    pub(crate) ty: Ty,
    /// `None` for a predefined name.
    pub(crate) origin: Option<Origin>,
    /// The scope that it was added to.
    pub(crate) previous: Option<Scope>,
    /// How often it is used outside its own body.
    pub(crate) uses: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// The expression or definition that introduces it.
    pub(crate) place: ExprRef,
    pub(crate) ident: IdentId,
    pub(crate) annotation: Option<TypeExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DefKind {
    Value,
    /// A Flang function with an empty header runs at each use.
    Function {
        runs_on_use: bool,
    },
    Parameter,
    PatternVariable,
    Constructor {
        of: DefId,
    },
    Builtin(PreludeFunction),
    Field,
    Data {
        arity: u32,
    },
    Alias {
        arity: u32,
    },
    TypeVariable,
}

impl DefKind {
    pub(crate) fn is_type(self) -> bool {
        matches!(self, DefKind::Data { .. } | DefKind::Alias { .. } | DefKind::TypeVariable)
    }
}

impl Model {
    /// The definitions of `scope`, innermost first, hidden ones included.
    pub(crate) fn chain(&self, scope: Scope) -> impl Iterator<Item = DefId> {
        std::iter::successors(Some(scope), |&def| self.defs[def].previous)
    }

    /// What the type or value `name` means in `scope`.
    pub(crate) fn lookup(&self, scope: Scope, name: &str, is_type: bool) -> Option<DefId> {
        let answers =
            |&def: &DefId| self.defs[def].name == name && self.defs[def].kind.is_type() == is_type;
        self.chain(scope).find(answers)
    }

    pub(crate) fn is_predefined(&self, def: DefId) -> bool {
        def < self.first_own
    }

    pub(crate) fn variants_of(&self, data: DefId) -> &[DefId] {
        self.variants.get(&data).map_or(&[], Vec::as_slice)
    }

    /// The types of what a constructor holds, with its data type's parameters left loose.
    pub(crate) fn fields_of(&self, constructor: DefId) -> &[Ty] {
        let ty = self.defs[constructor].ty;
        let ty = self.types.quantified(ty).map_or(ty, |(_, body)| body);
        self.types.signature(ty).map_or(&[], |(fields, _)| fields)
    }
}
