//! Written types, and whether they are well formed.

use super::Checker;
use crate::diagnostics::{Problem, Repeated};
use crate::hir::{IdentId, Written, WrittenId};
use crate::model::{DefId, DefKind};
use crate::types::{Head, Parts, Ty};

impl Checker<'_> {
    pub(super) fn written(&mut self, id: WrittenId) -> Ty {
        self.model.types.refuel();
        let body = self.body;
        match &body.written[id].written {
            Written::Broken => Ty::UNKNOWN,
            Written::Named(name, arguments) => self.named_type(id, *name, arguments),
            Written::Function(parameters, result) => {
                let (parameters, result) = (self.all_written(parameters), self.written(*result));
                self.model.types.function(parameters, result)
            }
            Written::Tuple(parts) => {
                let parts = self.all_written(parts);
                self.model.types.intern(Head::Tuple, &parts)
            }
            Written::Record(fields) => {
                let typed =
                    fields.iter().map(|&(name, ty)| (name, self.written(ty), Some(ty))).collect();
                self.record_type(typed)
            }
            Written::Forall(variables, body) => {
                self.under(variables, |checker, _| checker.written(*body))
            }
        }
    }

    pub(super) fn all_written(&mut self, types: &[WrittenId]) -> Parts {
        types.iter().map(|&ty| self.written(ty)).collect()
    }

    /// What an annotation says. Without one, TIFAE infers, and elsewhere the parser has complained.
    pub(super) fn annotated(&mut self, annotation: Option<WrittenId>) -> Ty {
        match annotation {
            Some(annotation) => self.written(annotation),
            None if self.infers() => self.model.types.fresh(self.level),
            None => Ty::UNKNOWN,
        }
    }

    fn named_type(&mut self, id: WrittenId, name: IdentId, arguments: &[WrittenId]) -> Ty {
        let def = self.resolve(name);
        let arguments = self.all_written(arguments);
        let Some(def) = def else { return Ty::UNKNOWN };
        let expected = match self.model.defs[def].kind {
            DefKind::Data { arity } | DefKind::Alias { arity } => arity as usize,
            _ => 0,
        };
        if arguments.len() != expected {
            let problem = Problem::TypeArity { def, expected, found: arguments.len() };
            self.report(self.body.written[id].range, problem);
            return Ty::UNKNOWN;
        }
        self.model.types.apply(self.model.defs[def].ty, &arguments)
    }

    pub(super) fn record_type(&mut self, fields: Vec<(IdentId, Ty, Option<WrittenId>)>) -> Ty {
        let errors = self.model.findings.len();
        self.require_distinct(fields.iter().map(|field| field.0), Repeated::Field);
        let label = |&(name, ty, annotation): &(IdentId, Ty, Option<WrittenId>)| {
            (self.text(name).into(), self.define(name, DefKind::Field, ty, annotation))
        };
        let labels = fields.iter().map(label).collect();
        if self.model.findings.len() > errors {
            return Ty::UNKNOWN;
        }
        let labels = self.model.types.add_labels(labels);
        self.model
            .types
            .intern(Head::Record(labels), &fields.iter().map(|it| it.1).collect::<Parts>())
    }

    /// `[variables] T`, where `body` gives `T` with the variables in scope.
    pub(super) fn under(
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
