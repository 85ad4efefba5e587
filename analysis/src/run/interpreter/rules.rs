//! The evaluation rules. Each `self.eval` is a premise, and `Same` is the last one.

use super::Conclusion::{self, Same};
use super::{Abrupt, Failure, Interpreter, Result, Stuck};
use crate::terms::{
    Builtin, Context, Function, MatchCase, Name, Operator, Rule, Shared, Term, TermKind, Value,
    ValueKind, Variants,
};
use tfae_syntax::{Convention, Kind};

fn value(value: ValueKind) -> Result<Conclusion> {
    Ok(Conclusion::Value(value.into()))
}

impl Interpreter<'_> {
    pub(super) fn apply_rule(&mut self, env: &Context, term: &Term) -> Result<Conclusion> {
        use TermKind as T;
        match &term.kind {
            T::Number(digits) => self.by(Rule::Num).number(digits),
            T::Boolean(truth) => self.by(Rule::Bool).constant(ValueKind::Boolean(*truth)),
            T::String(text) => self.by(Rule::String).constant(ValueKind::String(text.to_string())),
            T::Name(name) => self.by(Rule::Id).identifier(env, name),
            T::Operation(operator, operands) => match (operator.token, &operands[..]) {
                (Kind::AndAnd, [a, b]) => self.by(Rule::And).short_circuit(env, a, false, b),
                (Kind::OrOr, [a, b]) => self.by(Rule::Or).short_circuit(env, a, true, b),
                _ => self.by(operator.rule).operation(env, operator, operands),
            },
            T::Val { name, annotation, value, rest } => {
                let rule = if annotation.is_some() { Rule::AnnotatedVal } else { Rule::Val };
                self.by(rule).val(env, name, value, rest)
            }
            T::Lambda(..) => self.by(Rule::Fun).closure(env, term),
            T::Rec { functions, rest } => self.by(Rule::Rec).recursion(env, functions, rest),
            T::Call(callee, arguments) => self.by(Rule::App).application(env, callee, arguments),
            T::If(condition, then, otherwise) => self.conditional(env, condition, then, otherwise),
            T::TypeDef { types, rest } => self.by(Rule::TypeDef).type_definition(env, types, rest),
            T::Match(subject, arms) => self.by(Rule::Match).matching(env, subject, arms),
            T::Record(fields) => self.by(Rule::Record).record(env, fields),
            T::Access(record, name) => self.by(Rule::Access).access(env, record, name),
            T::Forall(..) => self.by(Rule::TypeAbs).closure(env, term),
            T::TypeApp(callee, _) => self.by(Rule::TypeApp).type_application(env, callee),
            T::Tuple(parts) => self.by(Rule::Tuple).tuple(env, parts),
            T::Try(body, handler) => self.by(Rule::Try).attempt(env, body, handler),
            T::Throw(message) => self.by(Rule::Throw).throw(env, message),
            T::Effect { effect, rest } => self.by(Rule::Seq).statement(env, Some(effect), rest),
            T::Alias { rest } => self.by(Rule::Type).statement(env, None, rest),
            T::Exit => self.fail(Failure::Exit),
            T::Missing | T::Delayed(_) => self.fail(Failure::Stuck(Stuck::Unwritten)),
        }
    }

    /// ───────── Num
    /// σ ⊢ n ⇒ n
    fn number(&mut self, digits: &str) -> Result<Conclusion> {
        value(ValueKind::Number(self.parse(digits)?))
    }

    /// ───────── Bool
    /// σ ⊢ b ⇒ b
    ///
    /// ───────── String
    /// σ ⊢ s ⇒ s
    fn constant(&mut self, constant: ValueKind) -> Result<Conclusion> {
        value(constant)
    }

    /// x ∈ Domain(σ)
    /// ───────────── Id
    /// σ ⊢ x ⇒ σ(x)
    fn identifier(&mut self, env: &Context, name: &Name) -> Result<Conclusion> {
        let found = self.look_up(env, name)?;
        if let ValueKind::Closure(function, own_env) = &*found
            && let TermKind::Delayed(body) = &function.kind
        {
            return Ok(Same(own_env.clone(), body.clone()));
        }
        Ok(Conclusion::Value(found))
    }

    /// σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
    /// ────────────────────────── Add
    ///   σ ⊢ e₁ + e₂ ⇒ n₁ + n₂
    ///
    /// Likewise: Mul, Div, Mod, Eq, Lt, Neg, Not, Sub, Ne, Le, Gt, Ge, Concat, Cons.
    fn operation(
        &mut self,
        env: &Context,
        operator: &Operator,
        operands: &[Term],
    ) -> Result<Conclusion> {
        let operands = self.eval_all(env, operands)?;
        value(self.compute(operator, &operands)?)
    }

    ///    σ ⊢ e₁ ⇒ false
    /// ──────────────────── And
    /// σ ⊢ e₁ && e₂ ⇒ false
    ///
    /// σ ⊢ e₁ ⇒ true    σ ⊢ e₂ ⇒ v
    /// ─────────────────────────── And
    ///      σ ⊢ e₁ && e₂ ⇒ v
    ///
    /// Likewise: Or.
    fn short_circuit(
        &mut self,
        env: &Context,
        left: &Term,
        decisive: bool,
        right: &Term,
    ) -> Result<Conclusion> {
        if self.eval_truth(env, left)? == decisive {
            value(ValueKind::Boolean(decisive))
        } else {
            Ok(Same(env.clone(), right.clone()))
        }
    }

    /// σ ⊢ e₁ ⇒ v₁    σ[x ↦ v₁] ⊢ e₂ ⇒ v₂
    /// ────────────────────────────────── Val
    ///      σ ⊢ val x = e₁; e₂ ⇒ v₂
    ///
    /// Likewise: Valτ.
    fn val(&mut self, env: &Context, name: &Name, bound: &Term, rest: &Term) -> Result<Conclusion> {
        let bound = self.eval(env, bound)?;
        Ok(Same(self.bind(env, [(name, bound)]), rest.clone()))
    }

    /// ────────────────────── Fun
    /// σ ⊢ λx:τ.e ⇒ ⟨λx.e, σ⟩
    ///
    /// ──────────────────── TypeAbs
    /// σ ⊢ ∀α.e ⇒ ⟨∀α.e, σ⟩
    fn closure(&mut self, env: &Context, abstraction: &Term) -> Result<Conclusion> {
        value(ValueKind::Closure(abstraction.clone(), env.clone()))
    }

    /// σ′ = σ[f ↦ ⟨λx.e₁, σ′⟩]    σ′ ⊢ e₂ ⇒ v
    /// ────────────────────────────────────── Rec
    ///    σ ⊢ def f(x:τ₁):τ₂ = e₁; e₂ ⇒ v
    fn recursion(
        &mut self,
        env: &Context,
        functions: &Shared<Vec<Function>>,
        rest: &Term,
    ) -> Result<Conclusion> {
        let extended = env.with_recursive(functions);
        self.note(true, || Builtin::Recursion.of([(&extended).into()]));
        Ok(Same(extended, rest.clone()))
    }

    /// σ ⊢ e₀ ⇒ ⟨λ(x₁, …, xₙ).e, σ′⟩    σ ⊢ eᵢ ⇒ vᵢ
    ///       σ′[x₁ ↦ v₁, …, xₙ ↦ vₙ] ⊢ e ⇒ v
    /// ──────────────────────────────────────────── App
    ///            σ ⊢ e₀(e₁, …, eₙ) ⇒ v
    fn application(
        &mut self,
        env: &Context,
        callee: &Term,
        arguments: &[Term],
    ) -> Result<Conclusion> {
        let function = self.eval(env, callee)?;
        let ValueKind::Closure(lambda, own_env) = &*function else {
            return self.primitive_application(env, &function, arguments);
        };
        let TermKind::Lambda(parameters, body) = &lambda.kind else {
            return self.stuck(Stuck::NotAFunction, &function);
        };
        let arguments = self.eval_all(env, arguments)?;
        self.require_count("argument", parameters.len(), arguments.len())?;
        let names = parameters.iter().map(|parameter| &parameter.name);
        Ok(Same(self.bind(own_env, names.zip(arguments)), body.clone()))
    }

    ///   σ ⊢ e₀ ⇒ ⟨X⟩    σ ⊢ eᵢ ⇒ vᵢ
    /// ──────────────────────────────── App-Constr
    /// σ ⊢ e₀(e₁, …, eₙ) ⇒ X(v₁, …, vₙ)
    fn primitive_application(
        &mut self,
        env: &Context,
        function: &Value,
        arguments: &[Term],
    ) -> Result<Conclusion> {
        match &**function {
            ValueKind::Constructor(name) => {
                let fields = self.by(Rule::AppConstructor).eval_all(env, arguments)?;

                value(ValueKind::Variant(name.clone(), fields))
            }
            ValueKind::Builtin(name) => {
                let arguments = self.eval_all(env, arguments)?;
                value(self.call_builtin(name, &arguments[0])?)
            }
            _ => self.stuck(Stuck::NotAFunction, function),
        }
    }

    /// σ ⊢ e₀ ⇒ true    σ ⊢ e₁ ⇒ v
    /// ─────────────────────────── If-T
    /// σ ⊢ if (e₀) e₁ else e₂ ⇒ v
    ///
    /// σ ⊢ e₀ ⇒ false    σ ⊢ e₂ ⇒ v
    /// ──────────────────────────── If-F
    ///  σ ⊢ if (e₀) e₁ else e₂ ⇒ v
    fn conditional(
        &mut self,
        env: &Context,
        condition: &Term,
        then: &Term,
        otherwise: &Term,
    ) -> Result<Conclusion> {
        let (rule, branch) = if self.by(Rule::If).eval_truth(env, condition)? {
            (Rule::IfTrue, then)
        } else {
            (Rule::IfFalse, otherwise)
        };
        self.by(rule);
        Ok(Same(env.clone(), branch.clone()))
    }

    ///         σ[X₁ ↦ ⟨X₁⟩, …, Xₙ ↦ ⟨Xₙ⟩] ⊢ e ⇒ v
    /// ─────────────────────────────────────────────────── TypeDef
    /// σ ⊢ enum t { case X₁(τs₁); …; case Xₙ(τsₙ) }; e ⇒ v
    fn type_definition(
        &mut self,
        env: &Context,
        types: &[(Name, Variants)],
        rest: &Term,
    ) -> Result<Conclusion> {
        let variants = types.iter().flat_map(|(_, variants)| variants);
        let constructors =
            variants.map(|(name, fields)| (name, self.constructor(name, fields.len())));
        Ok(Same(self.bind(env, constructors), rest.clone()))
    }

    ///    σ ⊢ e ⇒ X(vs)    σ[xs ↦ vs] ⊢ e′ ⇒ v
    /// ────────────────────────────────────────── Match
    /// σ ⊢ e match { …; case X(xs) => e′; … } ⇒ v
    fn matching(
        &mut self,
        env: &Context,
        subject: &Term,
        arms: &[MatchCase],
    ) -> Result<Conclusion> {
        let subject = self.eval(env, subject)?;
        let (arm, fields) = self.first_fitting(arms, &subject)?;
        self.require_count("pattern variable", fields.len(), arm.variables.len())?;
        Ok(Same(self.bind(env, arm.variables.iter().zip(fields)), arm.body.clone()))
    }

    ///                  σ ⊢ eᵢ ⇒ vᵢ
    /// ───────────────────────────────────────────── Record
    /// σ ⊢ {a₁ = e₁, …, aₙ = eₙ} ⇒ {a₁=v₁, …, aₙ=vₙ}
    fn record(&mut self, env: &Context, fields: &[(Name, Term)]) -> Result<Conclusion> {
        let values = self.eval_all(env, fields.iter().map(|field| &field.1))?;
        value(ValueKind::Record(fields.iter().map(|field| field.0.clone()).zip(values).collect()))
    }

    /// σ ⊢ e ⇒ {…, a=v, …}
    /// ─────────────────── Access
    ///     σ ⊢ e.a ⇒ v
    fn access(&mut self, env: &Context, record: &Term, name: &Name) -> Result<Conclusion> {
        let record = self.eval(env, record)?;
        let ValueKind::Record(fields) = &*record else {
            return self.stuck(Stuck::NotARecord, &record);
        };
        match fields.iter().rfind(|field| field.0 == *name) {
            Some((_, found)) => Ok(Conclusion::Value(found.clone())),
            None => self.fail(Failure::Stuck(Stuck::NoSuchField(name.to_string()))),
        }
    }

    /// σ ⊢ e ⇒ ⟨∀α.e′, σ′⟩    σ′ ⊢ e′ ⇒ v
    /// ────────────────────────────────── TypeApp
    ///            σ ⊢ e[τ] ⇒ v
    fn type_application(&mut self, env: &Context, callee: &Term) -> Result<Conclusion> {
        let callee = self.eval(env, callee)?;
        if let ValueKind::Closure(abstraction, own_env) = &*callee
            && let TermKind::Forall(_, body) = &abstraction.kind
        {
            return Ok(Same(own_env.clone(), body.clone()));
        }
        // Flang's constructors and predefined functions take no notice of their type arguments.
        if self.dialect.follows(Convention::Prelude) {
            Ok(Conclusion::Value(callee))
        } else {
            self.stuck(Stuck::NotATypeAbstraction, &callee)
        }
    }

    ///          σ ⊢ eᵢ ⇒ vᵢ
    /// ───────────────────────────── Tuple
    /// σ ⊢ (e₁, …, eₙ) ⇒ (v₁, …, vₙ)
    fn tuple(&mut self, env: &Context, parts: &[Term]) -> Result<Conclusion> {
        value(ValueKind::Tuple(self.eval_all(env, parts)?))
    }

    ///            σ ⊢ e₁ ⇒ v
    /// ──────────────────────────────── Try
    /// σ ⊢ try e₁ catch { x => e₂ } ⇒ v
    ///
    /// σ ⊢ e₁ ⇒ throw s    σ[x ↦ s] ⊢ e₂ ⇒ v
    /// ───────────────────────────────────── Catch
    ///   σ ⊢ try e₁ catch { x => e₂ } ⇒ v
    fn attempt(&mut self, env: &Context, body: &Term, handler: &MatchCase) -> Result<Conclusion> {
        match self.eval(env, body) {
            Err(Abrupt::Thrown(message, _)) => {
                let env = self.by(Rule::Catch).bind(env, handler.variables.iter().zip([message]));
                Ok(Same(env, handler.body.clone()))
            }
            finished => finished.map(Conclusion::Value),
        }
    }

    ///         σ ⊢ e ⇒ s
    /// ───────────────────────── Throw
    /// σ ⊢ throw [t] e ⇒ throw s
    fn throw(&mut self, env: &Context, message: &Term) -> Result<Conclusion> {
        Err(Abrupt::Thrown(self.eval(env, message)?, self.at))
    }

    /// σ ⊢ e₁ ⇒ v₁    σ ⊢ e₂ ⇒ v₂
    /// ────────────────────────── Seq
    ///      σ ⊢ e₁; e₂ ⇒ v₂
    ///
    ///       σ ⊢ e ⇒ v
    /// ───────────────────── Type
    /// σ ⊢ type T = t; e ⇒ v
    fn statement(
        &mut self,
        env: &Context,
        effect: Option<&Term>,
        rest: &Term,
    ) -> Result<Conclusion> {
        self.eval_all(env, effect)?;
        Ok(Same(env.clone(), rest.clone()))
    }
}
