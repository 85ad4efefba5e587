//! The checker: one small function for each rule, shared by every language that has the rule.
//!
//! Languages differ in what "fits" means (`Types::fit`), and in whether a missing annotation is
//! inferred. Subexpressions are checked left to right before a form's own premises, as TIFAE asks.

mod definitions;
mod expressions;
mod matching;
mod prelude;
mod premises;
mod scope;
mod well_formed;

use crate::judgement::Operator;
use crate::model::predefined::{CONS, ROOT};

use crate::hir::{Body, Expr, ExprId};
use crate::model::{Base, DefId, DefKind, ExprFacts, ExprRef, IdentFacts, Model};
use crate::model::{TypeError, TypeErrorKind};
use crate::types::{Ty, Types};
use rustc_hash::{FxHashMap, FxHashSet};
use scope::Scopes;
use std::sync::Arc;
use tfae_syntax::{Convention, Dialect, Form, Kind, TextRange};

pub(crate) fn check(dialect: Dialect, bodies: &[Arc<Body>]) -> Model {
    let mut checker = Checker::new(dialect, bodies);
    checker.declare_prelude();
    let first_def = checker.next_def();
    let mut result = Ty::UNKNOWN;
    for (item, body) in bodies.iter().enumerate() {
        bodies.get(item + 1).inspect(|next| next.warm());
        (checker.body, checker.base) = (body, checker.model.bases[item]);
        checker.step = ExprRef { item: item as u32, expr: body.root };
        result = checker.expr(body.root, Ty::UNKNOWN);
    }
    checker.forbid_escape(result, first_def, checker.body.root);
    if checker.infers() {
        result = checker.model.types.generalize(result, 0);
        checker.report_exhausted_budget();
    }
    checker.finish(bodies, result)
}

struct Checker<'a> {
    model: Model,
    scopes: Scopes<'a>,
    /// The variants of each enum, by name.
    variant_names: FxHashMap<(DefId, &'a str), DefId>,
    body: &'a Body,
    base: Base,
    /// The expression whose rule is being applied.
    step: ExprRef,
    /// How many right sides of `val`s enclose it.
    level: u32,
    has_reported_budget: bool,
}

impl<'a> Checker<'a> {
    fn new(dialect: Dialect, bodies: &'a [Arc<Body>]) -> Self {
        let mut end = Base::default();
        let advance = |body: &Arc<Body>| {
            let base = end;
            end.expr += body.exprs.len() as u32;
            end.ident += body.idents.len() as u32;
            base
        };
        let bases = bodies.iter().map(advance).collect();
        let unchecked = ExprFacts { ty: Ty::UNKNOWN, expected: Ty::UNKNOWN, scope: ROOT };
        let model = Model {
            dialect,
            types: Types::new(dialect.has(Form::Subtyping)),
            defs: crate::model::Defs(Vec::with_capacity(2 * bodies.len() + 32)),
            variants: FxHashMap::default(),
            bases,
            exprs: vec![unchecked; end.expr as usize],
            idents: vec![IdentFacts { def: None, scope: ROOT }; end.ident as usize],
            errors: Vec::new(),
            result: Ty::UNKNOWN,
        };
        Checker {
            model,
            scopes: Scopes::with_capacity(bodies.len()),
            variant_names: FxHashMap::default(),
            body: &bodies[0],
            base: Base::default(),
            step: ExprRef { item: 0, expr: bodies[0].root },
            level: 0,
            has_reported_budget: false,
        }
    }

    fn finish(self, bodies: &[Arc<Body>], result: Ty) -> Model {
        let infers = self.infers();
        let mut model = self.model;
        model.result = result;
        for (body, base) in bodies.iter().zip(&model.bases) {
            if body.exprs[body.root].expr.is_definition() {
                model.exprs[base.of_expr(body.root)].ty = model.types.body_of_scheme(result);
            }
        }
        if infers {
            let of_exprs = model.exprs.iter_mut().flat_map(|it| [&mut it.ty, &mut it.expected]);
            model.types.resolve_all(of_exprs.chain(model.defs.0.iter_mut().map(|def| &mut def.ty)));
        }
        report_unused(&mut model, bodies);
        model
    }

    fn infers(&self) -> bool {
        self.model.dialect.follows(Convention::Inference)
    }

    fn follows(&self, convention: Convention) -> bool {
        self.model.dialect.follows(convention)
    }

    /// Whether the parser has reported `form` as a relative's, so that its rule does not apply.
    fn lacks(&self, form: Form) -> bool {
        !self.model.dialect.has(form)
    }

    fn range(&self, expr: ExprId) -> TextRange {
        self.body.exprs[expr].range
    }

    fn facts(&mut self, expr: ExprId) -> &mut ExprFacts {
        &mut self.model.exprs[self.base.of_expr(expr)]
    }

    fn report(&mut self, range: TextRange, kind: TypeErrorKind) {
        self.model.errors.push(TypeError { item: self.step.item, range, step: self.step, kind });
    }

    fn report_exhausted_budget(&mut self) {
        if self.model.types.is_exhausted && !self.has_reported_budget {
            self.has_reported_budget = true;
            self.report(self.range(self.step.expr), TypeErrorKind::TypeTooLarge);
        }
    }

    /// The type of `id`. `hint` is what its place is known to ask for; it only guides blame.
    fn expr(&mut self, id: ExprId, hint: Ty) -> Ty {
        let outer = std::mem::replace(&mut self.step.expr, id);
        let scope = self.scopes.current;
        self.model.types.refuel();
        let body = self.body;
        let ty = match &body.exprs[id].expr {
            Expr::Broken(parts) => self.broken(parts),
            Expr::Integer(number) => self.integer(Some(*number)),
            Expr::BigInteger(_) => self.integer(None),
            Expr::Boolean(_) => Ty::BOOLEAN,
            Expr::String(_) => Ty::STRING,
            Expr::Exit => Ty::BOT,
            Expr::Name(name) => self.name(*name),
            Expr::Group(inner) => self.expr(*inner, hint),
            Expr::Tuple(parts) => self.tuple(parts, hint),
            Expr::Record(fields) => self.record(fields, hint),
            Expr::Access(record, field) => self.access(*record, *field),
            Expr::Call { callee, arguments, closed } => self.call(*callee, arguments, *closed),
            Expr::TypeApp(callee, arguments) => self.type_application(*callee, arguments),
            Expr::Unary(kind, operand) => self.operation(Operator::unary(*kind), &[*operand]),
            Expr::Binary(Kind::ColonColon, head, tail) => self.cons(*head, *tail, hint),
            Expr::Binary(kind, left, right) => {
                self.operation(Operator::binary(*kind), &[*left, *right])
            }
            Expr::Lambda(parameters, body) => self.lambda(parameters, *body, hint),
            Expr::Forall(variable, body) => self.type_abstraction(*variable, *body),
            Expr::If(condition, then, otherwise) => {
                self.conditional(*condition, [*then, *otherwise], hint)
            }
            Expr::Match { subject, arms, intact } => self.matching(*subject, arms, *intact, hint),
            Expr::Try(body, handler) => self.attempt(*body, handler, hint),
            Expr::Throw(ty, message) => self.throw(*ty, *message),
            Expr::Sequence(parts) => self.sequence(parts, hint),
            definition => {
                self.definition(definition);
                Ty::UNKNOWN
            }
        };
        self.report_exhausted_budget();
        *self.facts(id) = ExprFacts { ty, expected: hint, scope };
        self.step.expr = outer;
        ty
    }
}

fn report_unused(model: &mut Model, bodies: &[Arc<Body>]) {
    let skipped: FxHashSet<_> = bodies.iter().flat_map(|body| &body.skipped).collect();
    // A program without its last expression is still being written, and that may use anything.
    let last = &bodies[bodies.len() - 1];
    let unfinished = last.exprs[last.root].expr.is_definition();
    for (id, def) in model.defs.iter().filter(|(_, def)| !def.used) {
        let Some(origin) = def.origin else { continue };
        let body = &bodies[origin.place.item as usize];
        let is_keyword = model.dialect.keyword(&def.name).is_some();
        let is_malformed = def.name.is_empty() || !def.name.is_ascii() || is_keyword;
        let exempt = is_malformed || def.name.starts_with('_') || skipped.contains(&def.name);
        if matches!(def.kind, DefKind::Value | DefKind::Function { .. })
            && !exempt
            && !(unfinished && origin.place.expr == body.root)
        {
            let (item, range) = (origin.place.item, body.idents[origin.ident].range);
            model.errors.push(TypeError {
                item,
                range,
                step: origin.place,
                kind: TypeErrorKind::Unused(id),
            });
        }
    }
}
