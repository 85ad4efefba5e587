//! The rules for expressions.

use super::{Checker, Operator};
use crate::hir::{ExprId, IdentId, Param, TypeExprId};
use crate::model::predefined::LIST;
use crate::model::{DefKind, Repeated, Situation, TypeErrorKind};
use crate::types::{Head, Parts, Ty};
use tfae_syntax::{Convention, Form, Kind};

impl Checker<'_> {
    pub(super) fn broken(&mut self, parts: &[ExprId]) -> Ty {
        for &part in parts {
            self.scoped(|checker| checker.expr(part, Ty::UNKNOWN));
        }
        Ty::UNKNOWN
    }

    /// τ-Num
    pub(super) fn integer(&mut self, number: Option<i64>) -> Ty {
        if self.follows(Convention::BoundedIntegers)
            && number.and_then(|number| number.checked_mul(2)).is_none()
        {
            self.report(self.range(self.step.expr), TypeErrorKind::IntegerOutOfRange);
        }
        Ty::NUMBER
    }

    /// τ-Id
    pub(super) fn name(&mut self, name: IdentId) -> Ty {
        let Some(def) = self.resolve(name) else { return Ty::UNKNOWN };
        self.model.types.instantiate(self.model.defs[def].ty, self.level)
    }

    /// τ-Add, τ-Lt, τ-Not and the rest of the operator table.
    pub(super) fn operation(&mut self, operator: &'static Operator, operands: &[ExprId]) -> Ty {
        for &operand in operands {
            self.expr(operand, operator.operand);
        }
        if !matches!(operator.token, Kind::Plus | Kind::Star) && self.lacks(Form::Operators) {
            return Ty::UNKNOWN;
        }
        for &operand in operands {
            let found = self.facts(operand).ty;
            self.require(operand, found, operator.operand, Situation::Operand);
        }
        operator.result
    }

    /// τ-Cons
    pub(super) fn cons(&mut self, head: ExprId, tail: ExprId, hint: Ty) -> Ty {
        let element_of = |checker: &Self, ty| {
            let types = &checker.model.types;
            (types.head(ty) == Head::Named(LIST)).then(|| types.parts(ty)[0])
        };
        let element = self.expr(head, element_of(self, hint).unwrap_or(Ty::UNKNOWN));
        let list = self.model.types.intern(Head::Named(LIST), &[element]);
        let rest = self.expr(tail, list);
        let Some(wanted) = element_of(self, rest) else {
            self.require(tail, rest, list, Situation::Tail);
            return list;
        };
        match self.require(head, element, wanted, Situation::Element(tail)) {
            true if self.model.types.has_unknown(wanted) => list,
            true => rest,
            false => self.model.types.intern(Head::Named(LIST), &[Ty::UNKNOWN]),
        }
    }

    /// τ-Fun
    pub(super) fn lambda(&mut self, parameters: &[Param], body: ExprId, hint: Ty) -> Ty {
        self.require_distinct(parameters.iter().map(|it| it.name), Repeated::Parameter);
        let hint = self.model.types.signature(hint).map_or(Ty::UNKNOWN, |(_, result)| result);
        self.scoped(|checker| {
            let types = checker.bind_parameters(parameters);
            let result = checker.expr(body, hint);
            checker.model.types.function(types, result)
        })
    }

    pub(super) fn bind_parameters(&mut self, parameters: &[Param]) -> Parts {
        let bind = |parameter: &Param| {
            let ty = self.annotated(parameter.annotation);
            self.bind(parameter.name, DefKind::Parameter, ty, parameter.annotation);
            ty
        };
        parameters.iter().map(bind).collect()
    }

    /// τ-App
    pub(super) fn call(&mut self, callee: ExprId, arguments: &[ExprId], closed: bool) -> Ty {
        let function = self.expr(callee, Ty::UNKNOWN);
        let parameter = |checker: &mut Self, index: usize| {
            let function = checker.model.types.shallow(function);
            let parameters = checker.model.types.signature(function).map_or(&[][..], |it| it.0);
            parameters.get(index).copied().unwrap_or(Ty::UNKNOWN)
        };
        let mut given = Parts::new();
        for (index, &argument) in arguments.iter().enumerate() {
            let hint = parameter(self, index);
            given.push(self.expr(argument, hint));
        }
        let function = self.model.types.shallow(function);
        if let Head::Variable(_) = self.model.types.head(function) {
            return self.call_unsolved(callee, function, given);
        }
        let Some((parameters, mut result)) = self.model.types.signature(function) else {
            self.misused(callee, function, TypeErrorKind::NotAFunction);
            return Ty::UNKNOWN;
        };
        if parameters.len() != arguments.len() {
            // Where every function has one parameter, the parser has already complained.
            if closed && self.model.dialect.has(Form::Arity) {
                let (expected, found) = (parameters.len(), arguments.len());
                let range = match arguments.get(expected..) {
                    Some(extra) => self.range(extra[0]).cover(self.range(arguments[found - 1])),
                    None => self.range(self.step.expr),
                };
                self.report(range, TypeErrorKind::ArgumentCount { callee, expected, found });
            }
            return result;
        }
        for (index, (&argument, found)) in arguments.iter().zip(given).enumerate() {
            let expected = parameter(self, index);
            let fits =
                self.require(argument, found, expected, Situation::Argument { callee, index });
            // In `f Nil [t]`, the `[t]` was meant for `Nil`. An inferred result may hang on the argument.
            if !fits
                && (self.lacks_type_arguments(found, expected)
                    || self.model.types.has_variable(result))
            {
                result = Ty::UNKNOWN;
            }
        }
        result
    }

    /// τ-App, where inference has yet to learn that the callee is a function.
    fn call_unsolved(&mut self, callee: ExprId, variable: Ty, arguments: Parts) -> Ty {
        let result = self.model.types.fresh(self.level);
        let function = self.model.types.function(arguments, result);
        if self.require(callee, variable, function, Situation::Callee) {
            result
        } else {
            Ty::UNKNOWN
        }
    }

    /// τ-If
    pub(super) fn conditional(&mut self, condition: ExprId, branches: [ExprId; 2], hint: Ty) -> Ty {
        let found = self.expr(condition, Ty::BOOLEAN);
        for branch in branches {
            self.expr(branch, hint);
        }
        if self.lacks(Form::Conditionals) {
            return Ty::UNKNOWN;
        }
        self.require(condition, found, Ty::BOOLEAN, Situation::Condition);
        self.common_type(&branches, hint)
    }

    /// τ-Tuple
    pub(super) fn tuple(&mut self, parts: &[ExprId], hint: Ty) -> Ty {
        let part = |(index, &part): (usize, &ExprId)| {
            let types = &self.model.types;
            let hint = types.parts(hint).get(index).filter(|_| types.head(hint) == Head::Tuple);
            self.expr(part, hint.copied().unwrap_or(Ty::UNKNOWN))
        };
        let parts: Parts = parts.iter().enumerate().map(part).collect();
        self.model.types.intern(Head::Tuple, &parts)
    }

    /// τ-Record
    pub(super) fn record(&mut self, fields: &[(IdentId, ExprId)], hint: Ty) -> Ty {
        let field = |&(name, value): &(IdentId, ExprId)| {
            let hint = self.model.types.field(hint, self.text(name)).map_or(Ty::UNKNOWN, |it| it.1);
            (name, self.expr(value, hint), None)
        };
        let fields = fields.iter().map(field).collect();
        self.record_type(fields)
    }

    /// τ-Access
    pub(super) fn access(&mut self, record: ExprId, name: IdentId) -> Ty {
        let ty = self.expr(record, Ty::UNKNOWN);
        let field = self.model.types.field(ty, self.text(name));
        self.resolve_to(name, field.map(|field| field.0));
        match field {
            Some((_, ty)) => return ty,
            None if self.text(name).is_empty() || self.lacks(Form::Records) => {}
            None if matches!(self.model.types.head(ty), Head::Record(_)) => {
                self.report(
                    self.body.idents[name].range,
                    TypeErrorKind::UnknownField { record, name },
                );
            }
            None => self.misused(record, ty, TypeErrorKind::NotARecord),
        }
        Ty::UNKNOWN
    }

    /// τ-TypeAbs
    pub(super) fn type_abstraction(&mut self, variable: IdentId, body: ExprId) -> Ty {
        self.require_new_type(variable);
        self.quantified_over(&[variable], |checker, _| checker.expr(body, Ty::UNKNOWN))
    }

    /// τ-TypeApp
    pub(super) fn type_application(&mut self, callee: ExprId, arguments: &[TypeExprId]) -> Ty {
        let ty = self.expr(callee, Ty::UNKNOWN);
        if self.lacks(Form::Polymorphism) {
            return Ty::UNKNOWN;
        }
        let arguments = self.well_formed_all(arguments);
        let Some((variables, _)) = self.model.types.quantified(ty) else {
            self.misused(callee, ty, TypeErrorKind::NotPolymorphic);
            return Ty::UNKNOWN;
        };
        let (expected, found) = (variables.list.len(), arguments.len());
        if expected != found {
            self.report(
                self.range(self.step.expr),
                TypeErrorKind::TypeArgumentCount { callee, expected, found },
            );
            return Ty::UNKNOWN;
        }
        self.model.types.apply(ty, &arguments)
    }

    /// τ-Throw
    pub(super) fn throw(&mut self, ty: TypeExprId, message: ExprId) -> Ty {
        let ty = self.well_formed(ty);
        self.check(message, Ty::STRING, Situation::Thrown);
        ty
    }
}
