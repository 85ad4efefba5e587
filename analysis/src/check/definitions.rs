//! The rules for definitions. Each leaves its names in scope for the rest of its sequence.

use super::Checker;
use crate::hir::{Data, Expr, ExprId, Function, IdentId, Params, TypeExprId};
use crate::model::{DefId, DefKind, Repeated, Situation, TypeError, TypeErrorKind};
use crate::types::{Head, Parts, Ty};
use tfae_syntax::Convention;

impl<'a> Checker<'a> {
    pub(super) fn sequence(&mut self, parts: &[ExprId], hint: Ty) -> Ty {
        let Some((&last, definitions)) = parts.split_last() else { return Ty::UNKNOWN };
        let first_def = self.next_def();
        let ty = self.scoped(|checker| {
            for &definition in definitions {
                checker.expr(definition, Ty::UNKNOWN);
            }
            checker.expr(last, hint)
        });
        for &definition in definitions {
            if self.body.exprs[definition].expr.is_definition() {
                self.facts(definition).ty = ty;
            }
        }
        if self.forbid_escape(ty, first_def, last) { Ty::UNKNOWN } else { ty }
    }

    /// The last premise of τ-TypeDef, for the enums from `first_def` on. Returns whether it fails.
    pub(super) fn forbid_escape(&mut self, ty: Ty, first_def: DefId, result: ExprId) -> bool {
        let escaping = self
            .model
            .types
            .newest_name(ty)
            .filter(|&def| def >= first_def && !self.follows(Convention::GenerativeTypes));
        let Some((def, origin)) =
            escaping.and_then(|def| Some((def, self.model.defs[def].origin?)))
        else {
            return false;
        };
        let (item, range) = (self.step.item, self.range(self.body.result_of(result)));
        let kind = TypeErrorKind::EnumEscapes { def, ty };
        self.model.errors.push(TypeError { item, range, step: origin.place, kind });
        true
    }

    pub(super) fn definition(&mut self, definition: &'a Expr) {
        match definition {
            Expr::Val { name, annotation, value } => self.val(*name, *annotation, *value),
            Expr::Functions(functions) => self.functions(functions),
            Expr::Data(group) => self.data(group),
            Expr::Alias { name, parameters, meaning } => {
                let ty =
                    self.quantified_over(parameters, |checker, _| checker.well_formed(*meaning));
                self.bind(
                    *name,
                    DefKind::Alias { arity: parameters.len() as u32 },
                    ty,
                    Some(*meaning),
                );
            }
            Expr::Effect(expr) => self.check(*expr, Ty::UNIT, Situation::Statement),
            _ => {}
        }
    }

    /// τ-Val and τ-Valτ
    fn val(&mut self, name: IdentId, annotation: Option<TypeExprId>, value: ExprId) {
        let ty = if let Some(annotation) = annotation {
            let declared = self.well_formed(annotation);
            self.check(value, declared, Situation::Annotated { name, annotation });
            declared
        } else {
            self.level += 1;
            let ty = self.expr(value, Ty::UNKNOWN);
            self.level -= 1;
            if self.infers() { self.model.types.generalize(ty, self.level + 1) } else { ty }
        };
        self.bind(name, DefKind::Value, ty, annotation);
    }

    /// τ-Rec, and Flang's τ-Fun
    fn functions(&mut self, functions: &[Function]) {
        self.require_distinct(functions.iter().map(|it| it.name), Repeated::Function);
        let declare = |function: &Function| {
            self.require_distinct_header(function);
            let (ty, result) = self.scoped(|checker| checker.header(function));
            let kind = DefKind::Function { runs_on_use: function.header.is_empty() };
            (self.define(function.name, kind, ty, None), result)
        };
        let declared: Vec<(DefId, Ty)> = functions.iter().map(declare).collect();
        functions.iter().for_each(|function| self.enter(function.name));
        for (function, (def, result)) in functions.iter().zip(declared) {
            let used_before = self.model.defs[def].used;
            self.scoped(|checker| {
                header_names(function, true)
                    .chain(header_names(function, false))
                    .for_each(|it| checker.enter(it));
                let situation =
                    Situation::Result { name: function.name, annotation: function.result };
                checker.check(function.body, result, situation);
            });
            self.model.defs[def].used = used_before;
            if self.infers() {
                self.model.defs[def].ty =
                    self.model.types.resolve(self.model.defs[def].ty, self.level);
            }
        }
    }

    fn require_distinct_header(&mut self, function: &Function) {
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

    /// Binds the parameters, left to right. Returns the function's type and its result's.
    fn header(&mut self, function: &Function) -> (Ty, Ty) {
        enum Bound {
            Values(Parts),
            Types(Vec<DefId>),
        }
        let bind = |params: &Params| match params {
            Params::Values(parameters) => Bound::Values(self.bind_parameters(parameters)),
            Params::Types(variables) => {
                Bound::Types(variables.iter().map(|&it| self.bind_type_variable(it)).collect())
            }
        };
        let bound: Vec<Bound> = function.header.iter().map(bind).collect();
        let result = self.annotated(function.result);
        let ty = bound.into_iter().rfold(result, |rest, bound| match bound {
            Bound::Values(parameters) => self.model.types.function(parameters, rest),
            Bound::Types(variables) => self.quantify(&variables, rest),
        });
        (ty, result)
    }

    /// τ-TypeDef, and Flang's τ-Data
    fn data(&mut self, group: &'a [Data]) {
        self.require_distinct(group.iter().map(|data| data.name), Repeated::Type);
        let variants = || group.iter().flat_map(|data| &data.variants);
        self.require_distinct(variants().map(|variant| variant.name), Repeated::Variant);
        let declared: Vec<_> = group.iter().map(|data| self.declare_data(data)).collect();
        for (data, (def, variables, own_type)) in group.iter().zip(declared) {
            let (mut constructors, mut intact) = (Vec::new(), data.intact);
            self.scoped(|checker| {
                data.parameters.iter().for_each(|&parameter| checker.enter(parameter));
                for variant in &data.variants {
                    let fields = checker.well_formed_all(&variant.fields);
                    let is_constant =
                        checker.follows(Convention::ConstantConstructors) && fields.is_empty();
                    let ty = if is_constant {
                        own_type
                    } else {
                        checker.model.types.function(fields, own_type)
                    };
                    let ty = checker.quantify(&variables, ty);
                    let constructor =
                        checker.define(variant.name, DefKind::Constructor { of: def }, ty, None);
                    let repeats = checker
                        .variant_names
                        .insert((def, checker.text(variant.name)), constructor);
                    intact &= repeats.is_none();
                    constructors.push(constructor);
                }
            });
            if intact {
                self.model.variants.insert(def, constructors);
            }
        }
        variants().for_each(|variant| self.enter(variant.name));
    }

    /// Binds the type's name. Returns it, its parameters, and the type applied to them.
    fn declare_data(&mut self, data: &Data) -> (DefId, Vec<DefId>, Ty) {
        let is_new = self.follows(Convention::GenerativeTypes) || self.require_new_type(data.name);
        let arity = data.parameters.len() as u32;
        let def = self.bind(data.name, DefKind::Data { arity }, Ty::UNKNOWN, None);
        let (mut parameters, mut own_type) = (Vec::new(), Ty::UNKNOWN);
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
}

/// The type parameters, or the value parameters, of a header.
fn header_names(function: &Function, of_types: bool) -> impl Iterator<Item = IdentId> {
    function.header.iter().flat_map(move |params| {
        let (types, values): (&[_], &[_]) = match params {
            Params::Types(variables) if of_types => (variables, &[]),
            Params::Values(parameters) if !of_types => (&[], parameters),
            _ => (&[], &[]),
        };
        types.iter().copied().chain(values.iter().map(|parameter| parameter.name))
    })
}
