//! The type checker. Each rule is one function, with its bars above it, shared by every language
//! that has the rule: see `expressions`, `definitions` and `matching`.
//!
//! This file applies them. `premises` has the words that they are written in, such as `infer` and
//! `expect`; `blame` says who is at fault when a premise fails, and `record` keeps the premises.

mod assumptions;
mod blame;
mod declarations;
mod definitions;
mod expressions;
mod holes;
mod matching;
mod prelude;
mod premises;
mod record;
mod reuse;
mod scope;
mod unused;
mod well_formed;

pub(crate) use assumptions::Assumptions;
pub(crate) use reuse::check_edited;

use crate::program::hir::{Body, Expr, ExprId};
use crate::program::model::predefined::{CONS, ROOT};
use crate::program::model::{
    Base, DefId, Defs, ExprFacts, ExprRef, IdentFacts, Model, RecordedPremise,
};
use crate::program::model::{Record, Situation, TypeError, TypeErrorKind};
use crate::program::types::{Ty, Types};
use crate::terms::{Operator, Rule};
use rustc_hash::FxHashMap;
use scope::Scopes;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_syntax::{Convention, Dialect, Form, Kind, TextRange};

fn new_stamp() -> u64 {
    static STAMPS: AtomicU64 = AtomicU64::new(0);
    STAMPS.fetch_add(1, Ordering::Relaxed)
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Plain,
    /// Keeps each premise, for a derivation.
    Recording,
    /// Lets each hole be a unification variable, to find out what its uses ask of it.
    SolvingHoles,
    /// Likewise, for the one hole at this place of this item.
    SolvingHole(u32, TextRange),
}

/// Checks the items of a program, which are a sequence of definitions and an expression.
pub(crate) fn check(
    dialect: Dialect,
    bodies: &[Arc<Body>],
    mode: Mode,
    assumptions: &Assumptions,
) -> Model {
    let mut checker = Checker::new(dialect, bodies, mode);
    checker.declare_prelude();
    checker.model.first_own = checker.next_def();
    let wanted = checker.assume(assumptions);
    let mut result = Ty::UNKNOWN;
    for item in 0..bodies.len() {
        result = checker.item(bodies, item);
    }
    checker.require_no_escape(0, result, checker.body.root);
    wanted.into_iter().for_each(|wanted| _ = checker.model.types.fit(result, wanted));
    checker.finish(bodies, result)
}

struct Checker<'a> {
    model: Model,
    scopes: Scopes<'a>,
    body: &'a Body,
    base: Base,
    step: Application,
    /// Unifications that wait until their rule has inferred all of its subexpressions.
    postponed: Vec<(ExprId, Ty, Situation)>,
    /// The enums in scope, which the types of their sequences may not mention.
    confined: Vec<DefId>,
    /// How many right sides of `val`s enclose the step.
    level: u32,
    has_reported_budget: bool,
    mode: Mode,
}

/// The application of one rule.
#[derive(Clone, Copy)]
struct Application {
    at: ExprRef,
    rule: Option<Rule>,
    /// What its place is known to ask for. It only guides blame.
    hint: Ty,
    /// Whether an error has been reported that makes its other premises pointless.
    skips_premises: bool,
    /// Whether an error has made its conclusion unreliable.
    has_unknown_result: bool,
    /// Where its part of `postponed` starts.
    postponed: usize,
}

impl<'a> Checker<'a> {
    /// The rule for each form.
    fn apply_rule(&mut self, expr: &'a Expr) -> Ty {
        match expr {
            Expr::Integer(number) => self.by(Rule::Num).number(Some(*number)),
            Expr::BigInteger(_) => self.by(Rule::Num).number(None),
            Expr::Boolean(_) => self.by(Rule::Bool).constant(Ty::BOOLEAN),
            Expr::String(_) => self.by(Rule::String).constant(Ty::STRING),
            Expr::Exit => self.by(Rule::Exit).constant(Ty::BOT),
            Expr::Name(name) => self.by(Rule::Id).identifier(*name),
            Expr::Binary(Kind::ColonColon, head, tail) => self.by(Rule::Cons).cons(*head, *tail),
            Expr::Binary(token, left, right) => {
                let operator = Operator::binary(*token);
                self.by(operator.rule).operation(operator, &[*left, *right])
            }
            Expr::Unary(token, operand) => {
                let operator = Operator::unary(*token);
                self.by(operator.rule).operation(operator, &[*operand])
            }
            Expr::Lambda(parameters, body) => self.by(Rule::Fun).function(parameters, *body),
            Expr::Call { callee, arguments, .. } => match arguments[..] {
                [argument] if self.infers() => {
                    self.by(Rule::App).inferred_application(*callee, argument)
                }
                _ => self.by(Rule::App).application(*callee, arguments),
            },
            Expr::If(condition, then, otherwise) => {
                self.by(Rule::If).conditional(*condition, *then, *otherwise)
            }
            Expr::Match { subject, arms, intact } => {
                self.by(Rule::Match).matching(*subject, arms, *intact)
            }
            Expr::Record(fields) => self.by(Rule::Record).record(fields),
            Expr::Access(record, field) => self.by(Rule::Access).access(*record, *field),
            Expr::Forall(variable, body) => {
                self.by(Rule::TypeAbs).type_abstraction(*variable, *body)
            }
            Expr::TypeApp(callee, types) => self.by(Rule::TypeApp).type_application(*callee, types),
            Expr::Tuple(parts) => self.by(Rule::Tuple).tuple(parts),
            Expr::Try(body, handler) => self.by(Rule::Try).attempt(*body, handler),
            Expr::Throw(ty, message) => self.by(Rule::Throw).throw(*ty, *message),
            Expr::Group(inner) => self.infer_toward(*inner, self.step.hint),
            Expr::Sequence(parts) => self.sequence(parts),
            Expr::Hole => self.hole(self.range(self.step.at.expr), false),
            Expr::Broken(parts) => self.broken(parts),
            definition => {
                self.apply_definition_rule(definition);
                self.note(RecordedPremise::Rest);
                Ty::UNKNOWN
            }
        }
    }

    fn apply_definition_rule(&mut self, definition: &'a Expr) {
        match definition {
            Expr::Val { name, annotation: None, value } => self.by(Rule::Val).val(*name, *value),
            Expr::Val { name, annotation: Some(annotation), value } => {
                self.by(Rule::AnnotatedVal).annotated_val(*name, *annotation, *value)
            }
            Expr::Functions(group) => self.by(Rule::Rec).recursion(group),
            Expr::Data(group) => self.by(Rule::TypeDef).type_definition(group),
            Expr::Alias { name, parameters, meaning } => {
                self.by(Rule::Type).alias(*name, parameters, *meaning)
            }
            Expr::Effect(effect) => self.by(Rule::Seq).statement(*effect),
            _ => {}
        }
    }

    /// Names the rule that is being applied. The parser has reported one that the language lacks.
    fn by(&mut self, rule: Rule) -> &mut Self {
        self.step.rule = Some(rule);
        if rule.form().is_some_and(|form| !self.model.dialect.has(form)) {
            self.step.skips_premises = true;
            self.step.has_unknown_result = true;
        }
        self
    }

    /// Applies the rule for `expr` as a step of its own, and notes what it concludes.
    fn step(&mut self, expr: ExprId, hint: Ty) -> Ty {
        let step = Application::new(ExprRef { expr, ..self.step.at }, hint, self.postponed.len());
        let outer = std::mem::replace(&mut self.step, step);
        let scope = self.scopes.current;
        self.model.types.refuel();
        let concluded = self.apply_rule(&self.body.exprs[expr].expr);
        self.unify_postponed();
        self.report_exhausted_budget();
        let ty = if self.step.has_unknown_result { Ty::UNKNOWN } else { concluded };
        *self.facts(expr) = ExprFacts { ty, expected: hint, rule: self.step.rule, scope };
        self.step = outer;
        ty
    }

    fn item(&mut self, bodies: &'a [Arc<Body>], item: usize) -> Ty {
        self.body = &*bodies[item];
        self.base = self.model.bases[item];
        self.step.at = ExprRef { item: item as u32, expr: self.body.root };
        let outer = self.scopes.current;
        let ty = self.step(self.body.root, Ty::UNKNOWN);
        if self.infers() && self.scopes.current != outer {
            self.model.shares_variables |=
                self.model.types.has_free_variable(self.model.defs[self.scopes.current].ty);
        }
        ty
    }

    fn new(dialect: Dialect, bodies: &'a [Arc<Body>], mode: Mode) -> Self {
        let mut end = Base::default();
        let advance = |body: &Arc<Body>| {
            let base = end;
            end.expr += body.exprs.len() as u32;
            end.ident += body.idents.len() as u32;
            base
        };
        let bases = bodies.iter().map(advance).collect();
        let mut types = Types::new(dialect.has(Form::Subtyping));
        types.proofs =
            (mode == Mode::Recording && dialect.has(Form::Subtyping)).then(Default::default);
        let model = Model {
            dialect,
            types,
            defs: Defs(Vec::with_capacity(2 * bodies.len() + 32)),
            first_own: ROOT,
            variant_names: FxHashMap::default(),
            shares_variables: false,
            has_guessed: false,
            edits: 0,
            stamp: new_stamp(),
            variants: FxHashMap::default(),
            bases,
            exprs: vec![ExprFacts::default(); end.expr as usize],
            idents: vec![IdentFacts::default(); end.ident as usize],
            errors: Vec::new(),
            result: Ty::UNKNOWN,
            record: (mode == Mode::Recording).then(Record::default),
        };
        let mut checker = Checker::resuming(model, bodies, mode);
        checker.scopes = Scopes::with_capacity(bodies.len());
        checker
    }

    fn resuming(model: Model, bodies: &'a [Arc<Body>], mode: Mode) -> Self {
        Checker {
            model,
            scopes: Scopes::with_capacity(0),
            body: &bodies[0],
            base: Base::default(),
            step: Application::new(ExprRef { item: 0, expr: bodies[0].root }, Ty::UNKNOWN, 0),
            postponed: Vec::new(),
            confined: Vec::new(),
            level: 0,
            has_reported_budget: false,
            mode,
        }
    }

    fn finish(mut self, bodies: &[Arc<Body>], mut result: Ty) -> Model {
        let infers = self.infers();
        if infers {
            result = self.model.types.generalize(result, 0);
            self.report_exhausted_budget();
        }
        let mut model = self.model;
        model.result = result;
        for (body, base) in bodies.iter().zip(&model.bases) {
            if body.exprs[body.root].expr.is_definition() {
                model.exprs[base.of_expr(body.root)].ty = model.types.body_of_scheme(result);
            }
        }
        if infers {
            let of_exprs = model.exprs.iter_mut().flat_map(|it| [&mut it.ty, &mut it.expected]);
            let of_defs = model.defs.0.iter_mut().map(|def| &mut def.ty);
            let of_record = model.record.iter_mut().flat_map(Record::types_mut);
            model.types.resolve_all(of_exprs.chain(of_defs).chain(of_record));
        }
        holes::resolve(&mut model);
        unused::report_unused(&mut model, bodies);
        model
    }

    fn infers(&self) -> bool {
        self.follows(Convention::Inference)
    }

    fn follows(&self, convention: Convention) -> bool {
        self.model.dialect.follows(convention)
    }

    fn range(&self, expr: ExprId) -> TextRange {
        self.body.exprs[expr].range
    }

    fn facts(&mut self, expr: ExprId) -> &mut ExprFacts {
        &mut self.model.exprs[self.base.of_expr(expr)]
    }

    fn report(&mut self, range: TextRange, kind: TypeErrorKind) {
        self.model.errors.push(TypeError {
            item: self.step.at.item,
            range,
            step: self.step.at,
            kind,
        });
    }

    fn report_exhausted_budget(&mut self) {
        if self.model.types.is_exhausted && !self.has_reported_budget {
            self.has_reported_budget = true;
            self.report(self.range(self.step.at.expr), TypeErrorKind::TypeTooLarge);
        }
    }
}

impl Application {
    fn new(at: ExprRef, hint: Ty, postponed: usize) -> Application {
        Application {
            at,
            rule: None,
            hint,
            skips_premises: false,
            has_unknown_result: false,
            postponed,
        }
    }
}
