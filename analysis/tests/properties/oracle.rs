//! What a generated program evaluates to, worked out without the crate under test.

use crate::term::{Definition, Term};
use num_bigint::BigInt;
use std::rc::Rc;
use tfae_analysis::Language;

#[derive(Clone)]
pub(crate) enum Value {
    Number(BigInt),
    Boolean(bool),
    /// Its own name if it is recursive, its parameters, its body and its scope.
    Closure(Option<String>, Vec<String>, Rc<Term>, Scope),
    Record(Vec<(String, Value)>),
    Data(String, Vec<Value>),
}

type Scope = Vec<(String, Value)>;

#[derive(Debug, PartialEq)]
pub(crate) enum Failure {
    Thrown,
    Fatal,
}

impl Value {
    /// As it is printed. Lists and data are never the result of a generated program.
    pub(crate) fn show(&self, language: Language) -> String {
        match self {
            Value::Number(number) => number.to_string(),
            Value::Boolean(truth) => Term::Boolean(*truth).program(language),
            Value::Closure(..) => "<function>".into(),
            Value::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|(name, value)| format!("{name}={}", value.show(language)))
                    .collect();
                format!("{{{}}}", fields.join(", "))
            }
            Value::Data(_, parts) => format!(
                "({})",
                parts.iter().map(|it| it.show(language)).collect::<Vec<_>>().join(", ")
            ),
        }
    }

    fn is_true(&self) -> bool {
        matches!(self, Value::Boolean(true))
    }
}

fn find(scope: &[(String, Value)], name: &str) -> Value {
    scope
        .iter()
        .rfind(|entry| entry.0 == name)
        .expect("the generator uses only names in scope")
        .1
        .clone()
}

pub(crate) fn evaluate(term: &Term, scope: &Scope, language: Language) -> Result<Value, Failure> {
    let eval = |term: &Term| evaluate(term, scope, language);
    let all = |terms: &[Term]| terms.iter().map(eval).collect::<Result<Vec<_>, _>>();
    let names = |parameters: &[(String, _)]| parameters.iter().map(|it| it.0.clone()).collect();
    let within = |outer: &Scope, names: &[String], values: Vec<Value>, body: &Term| {
        evaluate(
            body,
            &outer.iter().cloned().chain(names.iter().cloned().zip(values)).collect(),
            language,
        )
    };
    Ok(match term {
        Term::Number(number) => Value::Number((*number).into()),
        Term::Boolean(truth) => Value::Boolean(*truth),
        Term::Name(name) => find(scope, name),
        Term::Exit => return Err(Failure::Fatal),
        Term::Throw(_) => return Err(Failure::Thrown),
        Term::Not(operand) => Value::Boolean(!eval(operand)?.is_true()),
        Term::Binary("&&", left, right) => {
            Value::Boolean(eval(left)?.is_true() && eval(right)?.is_true())
        }
        Term::Binary("||", left, right) => {
            Value::Boolean(eval(left)?.is_true() || eval(right)?.is_true())
        }
        Term::Binary(operator, left, right) => {
            let (Value::Number(a), Value::Number(b)) = (eval(left)?, eval(right)?) else {
                unreachable!()
            };
            arithmetic(operator, a, b, language)?
        }
        Term::If(parts) => eval(&parts[if eval(&parts[0])?.is_true() { 1 } else { 2 }])?,
        Term::Lambda(parameters, _, body) => {
            Value::Closure(None, names(parameters), body.clone(), scope.clone())
        }
        Term::Generic(_, parameter, body) => {
            Value::Closure(None, vec![parameter.clone()], body.clone(), scope.clone())
        }
        Term::Instance(generic, _) => eval(generic)?,
        Term::Call(callee, arguments) => {
            let callee = eval(callee)?;
            let arguments = all(arguments)?;
            let Value::Closure(own_name, parameters, body, mut captured) = callee.clone() else {
                unreachable!()
            };
            captured.extend(own_name.map(|name| (name, callee)));
            within(&captured, &parameters, arguments, &body)?
        }
        Term::Record(fields) => Value::Record(
            fields
                .iter()
                .map(|(name, value)| Ok((name.clone(), eval(value)?)))
                .collect::<Result<_, _>>()?,
        ),
        Term::Access(record, name) => match eval(record)? {
            Value::Record(fields) => find(&fields, name),
            _ => unreachable!(),
        },
        Term::Construct(name, parts) => Value::Data(name.clone(), all(parts)?),
        Term::Nil(_) => Value::Data("Nil".into(), Vec::new()),
        Term::Match(subject, arms) => {
            let Value::Data(name, parts) = eval(subject)? else { unreachable!() };
            let (_, variables, body) =
                arms.iter().find(|arm| arm.0 == name).expect("matches are exhaustive");
            within(scope, variables, parts, body)?
        }
        Term::Try(body, handler) => match eval(body) {
            Err(Failure::Thrown) => eval(handler)?,
            other => other?,
        },
        Term::Run(definitions, last) => {
            let mut scope = scope.clone();
            for definition in definitions {
                scope.push(match definition {
                    Definition::Val(name, _, value) => {
                        (name.clone(), evaluate(value, &scope, language)?)
                    }
                    Definition::Def(name, parameters, _, body) => (
                        name.clone(),
                        Value::Closure(
                            Some(name.clone()),
                            names(parameters),
                            body.clone(),
                            scope.clone(),
                        ),
                    ),
                    Definition::Enum(..) => continue,
                });
            }
            evaluate(last, &scope, language)?
        }
    })
}

fn arithmetic(operator: &str, a: BigInt, b: BigInt, language: Language) -> Result<Value, Failure> {
    let number = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" | "%" if b == BigInt::ZERO => return Err(Failure::Fatal),
        "/" => a / b,
        "%" => a % b,
        "==" => return Ok(Value::Boolean(a == b)),
        "!=" => return Ok(Value::Boolean(a != b)),
        "<" => return Ok(Value::Boolean(a < b)),
        "<=" => return Ok(Value::Boolean(a <= b)),
        ">" => return Ok(Value::Boolean(a > b)),
        _ => return Ok(Value::Boolean(a >= b)),
    };
    let bound = BigInt::from(1i64 << 62);
    if language == Language::Flang && !(-bound.clone()..bound).contains(&number) {
        Err(Failure::Fatal)
    } else {
        Ok(Value::Number(number))
    }
}
