//! From a lowered item to the terms that judgements are about.

#![warn(clippy::wildcard_enum_match_arm)]

use super::hir::{self, Body, Expr, ExprId, IdentId, Params, TypeExpr, TypeExprId};
use crate::terms::{
    CasePattern, Function, MatchCase, Name, NamedTerms, Operator, Parameter, Term, TermKind, Type,
    TypeKind, Variants,
};
use tfae_syntax::{Dialect, TextRange, TextSize};

/// Reads the terms of one item.
pub(crate) struct TermReader<'a> {
    pub(crate) body: &'a Body,
    /// Where the item starts.
    pub(crate) start: TextSize,
    /// Where the program ends, and with it each top-level definition.
    pub(crate) end: TextSize,
    pub(crate) dialect: Dialect,
    /// The term of each expression, children first.
    pub(crate) terms: Vec<Term>,
    /// The expressions that a worksheet has named.
    pub(crate) named: Option<&'a NamedTerms>,
}

impl TermReader<'_> {
    /// Reads the whole item. If that is a definition, `rest` is what follows it.
    pub(crate) fn read(&mut self, rest: Option<Term>) -> Term {
        let missing = TermKind::Missing.at(TextRange::empty(self.start));
        self.terms = vec![missing; self.body.exprs.len()];
        self.term_before(self.body.root, rest)
    }

    fn term(&mut self, id: ExprId) -> Term {
        self.term_before(id, None)
    }

    fn terms(&mut self, ids: &[ExprId]) -> Vec<Term> {
        ids.iter().map(|&id| self.term(id)).collect()
    }

    fn term_before(&mut self, id: ExprId, rest: Option<Term>) -> Term {
        let term = self.convert(id, rest);
        self.terms[id.into_raw().into_u32() as usize] = term.clone();
        term
    }

    fn convert(&mut self, id: ExprId, rest: Option<Term>) -> Term {
        let node = &self.body.exprs[id];
        let mut range = node.range + self.start;
        let after = TextRange::empty(range.end());
        let rest = || rest.unwrap_or_else(|| TermKind::Missing.at(after));
        if node.expr.is_definition() {
            let sequence = node.parent.map(|it| self.body.exprs[it].range + self.start);
            range = range.cover_offset(sequence.map_or(self.end, TextRange::end));
        }
        let kind = match &node.expr {
            Expr::Group(inner) => return self.term(*inner),
            Expr::Name(_) if let Some(term) = self.named.and_then(|all| all.get(&range)) => {
                return term.clone();
            }
            Expr::Sequence(parts) => {
                let first =
                    parts.iter().rfold(None, |rest, &part| Some(self.term_before(part, rest)));
                return first.unwrap_or_else(|| TermKind::Missing.at(range));
            }
            Expr::Integer(number) => TermKind::Number(number.to_string().into()),
            Expr::BigInteger(digits) => {
                let (sign, digits) = digits.split_at(usize::from(digits.starts_with('-')));
                TermKind::Number([sign, digits.trim_start_matches('0')].concat().into())
            }
            Expr::Boolean(truth) => TermKind::Boolean(*truth),
            Expr::String(text) => TermKind::String((**text).into()),
            Expr::Exit => TermKind::Exit,
            Expr::Name(name) => TermKind::Name(self.name(*name)),
            Expr::Tuple(parts) => TermKind::Tuple(self.terms(parts)),
            Expr::Record(fields) => {
                let field = |&(name, value): &_| (self.name(name), self.term(value));
                TermKind::Record(fields.iter().map(field).collect())
            }
            Expr::Access(record, name) => TermKind::Access(self.term(*record), self.name(*name)),
            Expr::Call { callee, arguments, .. } => {
                TermKind::Call(self.term(*callee), self.terms(arguments))
            }
            Expr::TypeApp(callee, types) => {
                TermKind::TypeApp(self.term(*callee), self.types(types))
            }
            Expr::Unary(token, only) => {
                TermKind::Operation(Operator::unary(*token), self.terms(&[*only]))
            }
            Expr::Binary(token, left, right) => {
                TermKind::Operation(Operator::binary(*token), self.terms(&[*left, *right]))
            }
            Expr::Lambda(parameters, body) => {
                TermKind::Lambda(self.parameters(parameters), self.term(*body))
            }
            Expr::Forall(variable, body) => {
                TermKind::Forall(self.names(&[*variable]), self.term(*body))
            }
            Expr::If(condition, then, otherwise) => {
                TermKind::If(self.term(*condition), self.term(*then), self.term(*otherwise))
            }
            Expr::Match { subject, arms, .. } => {
                TermKind::Match(self.term(*subject), arms.iter().map(|it| self.arm(it)).collect())
            }
            Expr::Try(body, handler) => TermKind::Try(self.term(*body), self.arm(handler)),
            Expr::Throw(_, message) => TermKind::Throw(self.term(*message)),
            Expr::Val { name, annotation, value } => TermKind::Val {
                name: self.name(*name),
                annotation: annotation.map(|it| self.ty(it)),
                value: self.term(*value),
                rest: rest(),
            },
            Expr::Functions(group) => {
                let functions: Vec<_> = group.iter().map(|it| self.function(it)).collect();
                TermKind::Rec { functions: functions.into(), rest: rest() }
            }
            Expr::Data(group) => TermKind::TypeDef {
                types: group.iter().map(|it| self.data(it)).collect(),
                rest: rest(),
            },
            Expr::Effect(effect) => TermKind::Effect { effect: self.term(*effect), rest: rest() },
            Expr::Alias { .. } => TermKind::Alias { rest: rest() },
            Expr::Hole => TermKind::Missing,
            Expr::Broken(parts) => {
                self.terms(parts);
                TermKind::Missing
            }
        };
        kind.at(range)
    }

    fn data(&self, data: &hir::Data) -> (Name, Variants) {
        let variant = |it: &hir::Variant| (self.name(it.name), self.types(&it.fields));
        (self.name(data.name), data.variants.iter().map(variant).collect())
    }

    fn function(&mut self, function: &hir::FunctionDef) -> Function {
        let body = self.term(function.body);
        let range = function.range + self.start;
        let around = |inner, part: &Params| match part {
            Params::Values(list) => TermKind::Lambda(self.parameters(list), inner).at(range),
            Params::Types(list) => TermKind::Forall(self.names(list), inner).at(range),
        };
        let value = if function.header.is_empty() {
            TermKind::Delayed(body.clone()).at(range)
        } else {
            function.header.iter().rfold(body.clone(), around)
        };
        let result = function.result.map(|it| self.ty(it));
        Function { name: self.name(function.name), value, result, body }
    }

    fn arm(&mut self, arm: &hir::Arm) -> MatchCase {
        let pattern = match arm.pattern {
            hir::ArmPattern::Variant(name) => CasePattern::Variant(self.name(name)),
            hir::ArmPattern::Cons => CasePattern::Variant("::".into()),
            hir::ArmPattern::Tuple => CasePattern::Tuple,
            hir::ArmPattern::Any | hir::ArmPattern::Broken(_) => CasePattern::Any,
        };
        MatchCase { pattern, variables: self.names(&arm.binders), body: self.term(arm.body) }
    }

    fn name(&self, ident: IdentId) -> Name {
        self.body.idents[ident].text.clone()
    }

    fn names(&self, idents: &[IdentId]) -> Vec<Name> {
        idents.iter().map(|&ident| self.name(ident)).collect()
    }

    fn parameters(&self, parameters: &[hir::Param]) -> Vec<Parameter> {
        let parameter = |it: &hir::Param| Parameter {
            name: self.name(it.name),
            annotation: it.annotation.map(|it| self.ty(it)),
        };
        parameters.iter().map(parameter).collect()
    }

    fn types(&self, types: &[TypeExprId]) -> Vec<Type> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    pub(crate) fn ty(&self, id: TypeExprId) -> Type {
        Type::from(match &self.body.type_exprs[id].type_expr {
            TypeExpr::Broken | TypeExpr::Hole => TypeKind::Unknown,
            TypeExpr::Named(name, arguments) => {
                let name = self.name(*name);
                TypeKind::predefined(&name, self.dialect)
                    .unwrap_or_else(|| TypeKind::Named(name, self.types(arguments)))
            }
            TypeExpr::Function(parameters, result) => {
                TypeKind::Function(self.types(parameters), self.ty(*result))
            }
            TypeExpr::Tuple(parts) => TypeKind::Tuple(self.types(parts)),
            TypeExpr::Record(fields) => TypeKind::Record(
                fields.iter().map(|&(name, ty)| (self.name(name), self.ty(ty))).collect(),
            ),
            TypeExpr::Forall(variables, body) => {
                TypeKind::Forall(self.names(variables), self.ty(*body))
            }
        })
    }
}
