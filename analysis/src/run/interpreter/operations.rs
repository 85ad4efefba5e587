//! What the rules take for granted: looking up, binding, matching and arithmetic.

use super::{Failure, Interpreter, Result, Stuck};
use crate::program::model::predefined::PreludeFunction;
use crate::run::numbers::{self, Arithmetic, LARGEST_BLOB};
use crate::terms::{
    Builtin, CasePattern, Context, Entry, MatchCase, Name, Operator, Term, Value, ValueKind,
};
use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use tfae_syntax::{Convention, Kind};

fn constant(name: &str) -> ValueKind {
    ValueKind::Variant(name.into(), Vec::new())
}

fn predefined(name: &Name) -> Option<ValueKind> {
    Some(match name.as_str() {
        "True" | "False" => ValueKind::Boolean(name == "True"),
        "Unit" | "Nil" => constant(name),
        _ => name.parse::<PreludeFunction>().ok().map(|_| ValueKind::Builtin(name.clone()))?,
    })
}

impl Interpreter<'_> {
    pub(super) fn eval_all<'t>(
        &mut self,
        env: &Context,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Vec<Value>> {
        terms.into_iter().map(|term| self.eval(env, term)).collect()
    }

    pub(super) fn eval_truth(&mut self, env: &Context, term: &Term) -> Result<bool> {
        let value = self.eval(env, term)?;
        match *value {
            ValueKind::Boolean(truth) => Ok(truth),
            _ => self.stuck(Stuck::NotABoolean, &value),
        }
    }

    pub(super) fn look_up(&mut self, env: &Context, name: &Name) -> Result<Value> {
        let mut passed = 0;
        let found = env
            .links_through(&self.definitions)
            .inspect(|_| passed += 1)
            .find_map(|it| it.own_entry((name, false)));
        self.spend(passed / 8)?;
        if let Some(Entry::Value(_, value)) = found {
            self.note(true, || Builtin::InDomain.of([name.into(), env.into()]));
            return Ok(value);
        }
        if let Some(value) = predefined(name).filter(|_| self.dialect.follows(Convention::Prelude))
        {
            return Ok(value.into());
        }
        self.note(false, || Builtin::InDomain.of([name.into(), env.into()]));
        self.fail(Failure::Stuck(Stuck::FreeIdentifier(name.to_string())))
    }

    pub(super) fn bind<'n>(
        &self,
        env: &Context,
        bindings: impl IntoIterator<Item = (&'n Name, Value)>,
    ) -> Context {
        let is_wildcard = |name: &Name| name == "_" && self.dialect.follows(Convention::Wildcard);
        let named = bindings.into_iter().filter(|(name, _)| !is_wildcard(name));
        env.with_all(named.map(|(name, value)| Entry::Value(name.clone(), value)))
    }

    pub(super) fn constructor(&self, name: &Name, arity: usize) -> Value {
        Value::from(match arity {
            0 if self.dialect.follows(Convention::ConstantConstructors) => constant(name),
            _ => ValueKind::Constructor(name.clone()),
        })
    }

    pub(super) fn require_count(
        &self,
        of: &'static str,
        expected: usize,
        found: usize,
    ) -> Result<()> {
        if expected == found {
            Ok(())
        } else {
            self.fail(Failure::Stuck(Stuck::WrongCount { of, expected, found }))
        }
    }

    /// The first arm whose pattern fits `subject`, and the values of its variables.
    pub(super) fn first_fitting<'t>(
        &self,
        arms: &'t [MatchCase],
        subject: &Value,
    ) -> Result<(&'t MatchCase, Vec<Value>)> {
        let truths = self.dialect.spelling().truths;
        let parts = |arm: &MatchCase| match (&arm.pattern, &**subject) {
            (CasePattern::Any, _) => Some(vec![subject.clone()]),
            (CasePattern::Tuple, ValueKind::Tuple(parts)) => Some(parts.clone()),
            (CasePattern::Variant(name), ValueKind::Variant(it, fields)) if name == it => {
                Some(fields.clone())
            }
            (CasePattern::Variant(name), &ValueKind::Boolean(it))
                if name == truths[usize::from(it)] =>
            {
                Some(Vec::new())
            }
            _ => None,
        };
        match (arms.iter().find_map(|arm| Some((arm, parts(arm)?))), &**subject) {
            (Some(found), _) => Ok(found),
            (None, ValueKind::Variant(..)) => self.stuck(Stuck::NoCase, subject),
            (None, _) => self.stuck(Stuck::NotAVariant, subject),
        }
    }

    pub(super) fn parse(&mut self, digits: &str) -> Result<BigInt> {
        self.spend(numbers::cost_of_parsing(digits) / 8)?;
        Ok(numbers::parse(digits))
    }

    pub(super) fn compute(&mut self, operator: &Operator, operands: &[Value]) -> Result<ValueKind> {
        use ValueKind::{Boolean, Number};
        let kinds: Vec<&ValueKind> = operands.iter().map(|operand| &**operand).collect();
        match (operator.token, &kinds[..]) {
            (Kind::Bang, [Boolean(truth)]) => Ok(Boolean(!truth)),
            (Kind::Minus, [Number(only)]) => {
                self.arithmetic(Arithmetic::Subtract, &BigInt::ZERO, only)
            }
            (Kind::ColonColon, _) => Ok(ValueKind::Variant("::".into(), operands.into())),
            (Kind::At, [ValueKind::String(a), ValueKind::String(b)]) => {
                self.spend((a.len() + b.len()) as u64 / 8)?;
                if a.len() + b.len() > LARGEST_BLOB {
                    self.fail(Failure::TooLarge("string"))
                } else {
                    Ok(ValueKind::String([a.as_str(), b].concat()))
                }
            }
            (token, [Number(a), Number(b)]) => match token {
                Kind::EqualsEquals => Ok(Boolean(a == b)),
                Kind::BangEquals => Ok(Boolean(a != b)),
                Kind::Less => Ok(Boolean(a < b)),
                Kind::LessEquals => Ok(Boolean(a <= b)),
                Kind::Greater => Ok(Boolean(a > b)),
                Kind::GreaterEquals => Ok(Boolean(a >= b)),
                _ => {
                    if matches!(token, Kind::Slash | Kind::Percent) {
                        self.note(!b.is_zero(), || Builtin::NonZero.of([(&operands[1]).into()]));
                    }
                    self.arithmetic(Arithmetic::of(token).unwrap_or(Arithmetic::Add), a, b)
                }
            },
            (token, _) => {
                let mut words: Vec<String> = operands.iter().map(|it| self.shown(it)).collect();
                words.insert(words.len() - 1, token.spelling().into());
                let separator = if operands.len() == 1 { "" } else { " " };
                self.fail(Failure::Stuck(Stuck::InvalidOperation(words.join(separator))))
            }
        }
    }

    fn arithmetic(&mut self, operation: Arithmetic, a: &BigInt, b: &BigInt) -> Result<ValueKind> {
        let cost = operation.cost(a, b, &self.budget).or_else(|failure| self.fail(failure))?;
        self.spend(cost)?;
        let result = operation.apply(a, b);
        numbers::require_in_range(&result, self.dialect).or_else(|failure| self.fail(failure))?;
        Ok(ValueKind::Number(result))
    }

    /// A derivation's run has no arguments, and what it prints is dropped.
    pub(super) fn call_builtin(&mut self, name: &Name, argument: &Value) -> Result<ValueKind> {
        use ValueKind::{Boolean, Number, String, Tuple};
        let out_of_range = |index: &BigInt, length, of| {
            self.fail(Failure::Index { index: index.to_i64().unwrap_or(-1), length, of })
        };
        match (name.parse(), &**argument) {
            (Ok(PreludeFunction::Argc), _) => Ok(Number(BigInt::ZERO)),
            (Ok(PreludeFunction::Arg), Number(index)) => out_of_range(index, 0, "argument"),
            (Ok(PreludeFunction::Fail), _) => self.fail(Failure::Failed(self.shown(argument))),
            (Ok(PreludeFunction::Ignore | PreludeFunction::Print), _) => Ok(constant("Unit")),
            (Ok(PreludeFunction::Neg), Number(it)) => {
                self.arithmetic(Arithmetic::Subtract, &BigInt::ZERO, it)
            }
            (Ok(PreludeFunction::Not), Boolean(truth)) => Ok(Boolean(!truth)),
            (Ok(PreludeFunction::Size), String(text)) => Ok(Number(text.len().into())),
            (Ok(PreludeFunction::Sub), Tuple(pair))
                if let (String(text), Number(index)) = (&*pair[0], &*pair[1]) =>
            {
                match index.to_usize().and_then(|index| text.as_bytes().get(index)) {
                    Some(&byte) => Ok(Number(byte.into())),
                    None => out_of_range(index, text.len(), "byte"),
                }
            }
            _ => self.stuck(Stuck::InvalidOperation, argument),
        }
    }
}
