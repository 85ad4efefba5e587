//! Adding the names of definitions to Γ: parameters, functions, data types and constructors.

use super::Checker;
use crate::program::hir::{Data, ExprId, FunctionDef, IdentId, Param, Params};
use crate::program::model::{
    DefId, DefKind, RecordedCondition, RecordedPremise, Repeated, TypeError, TypeErrorKind,
};
use crate::program::types::{Head, Parts, Ty};
use tfae_syntax::Convention;

/// A data type, its parameters, and the type applied to them.
pub(super) type DeclaredData = (DefId, Vec<DefId>, Ty);

impl<'a> Checker<'a> {
    /// Γ ⊢ τᵢ and Γ[x₁: τ₁, …], for names that differ. Returns the τᵢ.
    pub(super) fn bind_distinct_parameters(&mut self, parameters: &[Param]) -> Parts {
        self.require_distinct(parameters.iter().map(|it| it.name), Repeated::Parameter);
        let types = self.define_parameters(parameters);
        parameters.iter().for_each(|parameter| self.enter(parameter.name));
        types
    }

    fn define_parameters(&mut self, parameters: &[Param]) -> Parts {
        let types: Parts = parameters.iter().map(|it| self.annotated(it.annotation)).collect();
        for (parameter, &ty) in parameters.iter().zip(&types) {
            self.define(parameter.name, DefKind::Parameter, ty, parameter.annotation);
        }
        types
    }

    /// Γ[f: τ], for each function of a group. Returns the types of their results.
    pub(super) fn bind_functions(&mut self, group: &[FunctionDef]) -> Parts {
        self.require_distinct(group.iter().map(|it| it.name), Repeated::Function);
        let declare = |function: &FunctionDef| {
            self.require_distinct_header(function);
            let (ty, result) = self.scoped(|checker| checker.header(function));
            let kind = DefKind::Function { runs_on_use: function.header.is_empty() };
            self.define(function.name, kind, ty, None);
            result
        };
        let results = group.iter().map(declare).collect();
        group.iter().for_each(|function| self.enter(function.name));
        results
    }

    /// Runs `check` with the parameters of `function` in scope.
    pub(super) fn inside(&mut self, function: &FunctionDef, check: impl FnOnce(&mut Self)) {
        let Some(def) = self.model.idents[self.base.of_ident(function.name)].def else { return };
        // A recursive call is not a use.
        let used_before = self.model.defs[def].uses;
        self.scoped(|checker| {
            let parameters = header_names(function, true).chain(header_names(function, false));
            parameters.for_each(|it| checker.enter(it));
            check(checker);
            checker.unify_postponed();
        });
        self.model.defs[def].uses = used_before;
        if self.infers() {
            self.model.defs[def].ty = self.model.types.resolve(self.model.defs[def].ty, self.level);
        }
    }

    fn require_distinct_header(&mut self, function: &FunctionDef) {
        self.require_distinct(header_names(function, true), Repeated::TypeParameter);
        self.require_distinct(header_names(function, false), Repeated::Parameter);
        if self.follows(Convention::Juxtaposition)
            && let Some(namesake) =
                header_names(function, false).find(|&it| self.text(it) == self.text(function.name))
            && !self.text(namesake).is_empty()
        {
            let kind = TypeErrorKind::Repeated {
                what: Repeated::FunctionAsParameter,
                first: function.name,
            };
            self.report(self.body.idents[namesake].range, kind);
        }
    }

    /// Defines the parameters, left to right. Returns the function's type and its result's.
    fn header(&mut self, function: &FunctionDef) -> (Ty, Ty) {
        enum HeaderPart {
            Values(Parts),
            Types(Vec<DefId>),
        }
        let bind = |params: &Params| match params {
            Params::Values(parameters) => HeaderPart::Values(self.define_parameters(parameters)),
            Params::Types(variables) => {
                HeaderPart::Types(variables.iter().map(|&it| self.bind_type_variable(it)).collect())
            }
        };
        let bound: Vec<HeaderPart> = function.header.iter().map(bind).collect();
        let result = self.annotated(function.result);
        let ty = bound.into_iter().rfold(result, |rest, bound| match bound {
            HeaderPart::Values(parameters) => self.model.types.function(parameters, rest),
            HeaderPart::Types(variables) => self.quantify(&variables, rest),
        });
        (ty, result)
    }

    /// Binds the type's name.
    fn declare_data(&mut self, data: &Data) -> DeclaredData {
        let is_new = data.is_generative || self.require_new_type(data.name);
        let arity = data.parameters.len() as u32;
        let def = self.bind(data.name, DefKind::Data { arity }, Ty::UNKNOWN, None);
        let mut parameters = Vec::new();
        let mut own_type = Ty::UNKNOWN;
        self.model.defs[def].ty = self.quantified_over(&data.parameters, |checker, variables| {
            parameters = variables.to_vec();
            let arguments: Parts = variables.iter().map(|&it| checker.model.defs[it].ty).collect();
            if is_new {
                own_type = checker.model.types.intern(Head::Named(def), &arguments);
            }
            own_type
        });
        (def, parameters, own_type)
    }

    /// A ∉ Domain(Γ) and Γ[A], for each type of a group.
    pub(super) fn bind_new_types(&mut self, group: &[Data]) -> Vec<DeclaredData> {
        self.require_distinct(group.iter().map(|data| data.name), Repeated::Type);
        group.iter().map(|data| self.declare_data(data)).collect()
    }

    /// Γ ⊢ τᵢ and Γ[X: (τ₁, …) → A], for variants whose names differ.
    pub(super) fn bind_constructors(&mut self, group: &'a [Data], types: &[DeclaredData]) {
        let names = || group.iter().flat_map(|data| &data.variants).map(|variant| variant.name);
        self.require_distinct(names(), Repeated::Variant);
        for (data, declared) in group.iter().zip(types) {
            self.scoped(|checker| checker.define_constructors(data, declared));
        }
        names().for_each(|name| self.enter(name));
    }

    fn define_constructors(
        &mut self,
        data: &'a Data,
        &(def, ref variables, own_type): &DeclaredData,
    ) {
        data.parameters.iter().for_each(|&parameter| self.enter(parameter));
        let mut constructors = Vec::new();
        let mut intact = data.intact;
        for variant in &data.variants {
            let fields: Parts =
                variant.fields.iter().map(|&it| self.require_well_formed(it)).collect();
            let ty = if variant.is_constant {
                own_type
            } else {
                self.model.types.function(fields, own_type)
            };
            let ty = self.quantify(variables, ty);
            let constructor = self.define(variant.name, DefKind::Constructor { of: def }, ty, None);
            intact &= self
                .model
                .variant_names
                .insert((def, self.text(variant.name).into()), constructor)
                .is_none();
            constructors.push(constructor);
        }
        if intact {
            self.model.variants.insert(def, constructors);
        }
    }

    /// Γ ⊢ τ, for the type τ of what follows. It is decided when the sequence ends.
    pub(super) fn confine(&mut self, group: &[Data], types: &[DeclaredData]) {
        let enums = group.iter().zip(types).filter(|(data, _)| !data.is_generative);
        self.confined.extend(enums.map(|(_, declared)| declared.0));
    }

    /// Decides that premise for the confined enums from `first` on, innermost first.
    /// `ty` is the type of `result`. Returns whether none escapes.
    pub(super) fn require_no_escape(&mut self, first: usize, ty: Ty, result: ExprId) -> bool {
        let newest = self.model.types.newest_name(ty);
        for def in self.confined.split_off(first).into_iter().rev() {
            let Some(step) = self.model.defs[def].origin.map(|origin| origin.place) else {
                continue;
            };
            let holds = newest < Some(def);
            let scope = self.model.defs[def].previous.unwrap_or(def);
            self.note_at(
                step,
                RecordedPremise::Side(RecordedCondition::WellFormed(scope, ty), holds),
            );
            if !holds {
                let item = self.step.at.item;
                let range = self.range(self.body.result_of(result));
                let kind = TypeErrorKind::EnumEscapes { def, ty };
                self.model.errors.push(TypeError { item, range, step, kind });
                return false;
            }
        }
        true
    }
}

/// The type parameters, or the value parameters, of a header.
fn header_names(function: &FunctionDef, of_types: bool) -> impl Iterator<Item = IdentId> {
    function.header.iter().flat_map(move |params| {
        let (types, values): (&[_], &[_]) = match params {
            Params::Types(variables) if of_types => (variables, &[]),
            Params::Values(parameters) if !of_types => (&[], parameters),
            _ => (&[], &[]),
        };
        types.iter().copied().chain(values.iter().map(|parameter| parameter.name))
    })
}
