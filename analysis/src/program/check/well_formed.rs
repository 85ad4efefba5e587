//! Written types, and whether they are well formed.

use super::Checker;
use crate::program::hir::{IdentId, TypeExpr, TypeExprId};
use crate::program::model::{DefId, DefKind, RecordedCondition};
use crate::program::model::{Repeated, TypeErrorKind};
use crate::program::types::{Head, Parts, Ty};
use tfae_syntax::Kind;

impl Checker<'_> {
    /// Γ ⊢ τ. It is a premise worth showing only where types have names.
    pub(super) fn require_well_formed(&mut self, id: TypeExprId) -> Ty {
        let ty = self.well_formed(id);
        let dialect = self.model.dialect;
        if (dialect.has_keyword(Kind::EnumKw) || dialect.has_keyword(Kind::ForallKw))
            && !self.model.types.has_unknown(ty)
        {
            self.claim(RecordedCondition::WellFormed(self.scopes.current, ty), true);
        }
        ty
    }

    fn well_formed(&mut self, id: TypeExprId) -> Ty {
        self.model.types.refuel();
        let body = self.body;
        match &body.type_exprs[id].type_expr {
            TypeExpr::Broken => Ty::UNKNOWN,
            TypeExpr::Hole => self.hole(body.type_exprs[id].range, true),
            TypeExpr::Named(name, arguments) => self.named_type(id, *name, arguments),
            TypeExpr::Function(parameters, result) => {
                let parameters = self.well_formed_all(parameters);
                let result = self.well_formed(*result);
                self.model.types.function(parameters, result)
            }
            TypeExpr::Tuple(parts) => {
                let parts = self.well_formed_all(parts);
                self.model.types.intern(Head::Tuple, &parts)
            }
            TypeExpr::Record(fields) => {
                let typed = fields
                    .iter()
                    .map(|&(name, ty)| (name, self.well_formed(ty), Some(ty)))
                    .collect();
                self.record_type(typed)
            }
            TypeExpr::Forall(variables, body) => {
                self.quantified_over(variables, |checker, _| checker.well_formed(*body))
            }
        }
    }

    fn well_formed_all(&mut self, types: &[TypeExprId]) -> Parts {
        types.iter().map(|&ty| self.well_formed(ty)).collect()
    }

    /// What an annotation says. Without one, TIFAE infers, and elsewhere the parser has complained.
    pub(super) fn annotated(&mut self, annotation: Option<TypeExprId>) -> Ty {
        match annotation {
            Some(annotation) => self.require_well_formed(annotation),
            None if self.infers() => self.model.types.fresh(self.level),
            None => Ty::UNKNOWN,
        }
    }

    fn named_type(&mut self, id: TypeExprId, name: IdentId, arguments: &[TypeExprId]) -> Ty {
        let def = self.resolve(name);
        let arguments = self.well_formed_all(arguments);
        let Some(def) = def else { return Ty::UNKNOWN };
        let expected = match self.model.defs[def].kind {
            DefKind::Data { arity } | DefKind::Alias { arity } => arity as usize,
            _ => 0,
        };
        if arguments.len() != expected {
            let kind = TypeErrorKind::TypeArity { def, expected, found: arguments.len() };
            self.report(self.body.type_exprs[id].range, kind);
            return Ty::UNKNOWN;
        }
        self.model.types.apply(self.model.defs[def].ty, &arguments)
    }

    pub(super) fn record_type(&mut self, fields: Vec<(IdentId, Ty, Option<TypeExprId>)>) -> Ty {
        let errors = self.model.errors.len();
        self.require_distinct(fields.iter().map(|field| field.0), Repeated::Field);
        let label = |&(name, ty, annotation): &(IdentId, Ty, Option<TypeExprId>)| {
            (self.text(name).into(), self.define(name, DefKind::Field, ty, annotation))
        };
        let labels = fields.iter().map(label).collect();
        if self.model.errors.len() > errors {
            return Ty::UNKNOWN;
        }
        let labels = self.model.types.add_labels(labels);
        self.model
            .types
            .intern(Head::Record(labels), &fields.iter().map(|it| it.1).collect::<Parts>())
    }

    /// `[variables] T`, where `body` gives `T` with the variables in scope.
    pub(super) fn quantified_over(
        &mut self,
        variables: &[IdentId],
        body: impl FnOnce(&mut Self, &[DefId]) -> Ty,
    ) -> Ty {
        self.require_distinct(variables.iter().copied(), Repeated::TypeVariable);
        self.scoped(|checker| {
            let variables: Vec<_> =
                variables.iter().map(|&it| checker.bind_type_variable(it)).collect();
            let body = body(checker, &variables);
            checker.quantify(&variables, body)
        })
    }

    pub(super) fn quantify(&mut self, variables: &[DefId], body: Ty) -> Ty {
        let labels =
            variables.iter().map(|&def| (self.model.defs[def].name.clone(), def)).collect();
        self.model.types.forall(labels, body)
    }
}
