//! The evaluation rules. Each gives the value that it concludes; the manual draws them with bars.

use super::step::{Checked, Step, flaw, require};
use super::{Need, Part};
use crate::judgement::ValueKind::{self as V, Unknown};
use crate::judgement::*;
use crate::text::counted;
use num_bigint::BigInt;

fn bound<'n>(
    env: &Context,
    names: impl IntoIterator<Item = &'n Name>,
    values: impl IntoIterator<Item = Value>,
) -> Context {
    env.with_all(
        names.into_iter().zip(values).map(|(name, value)| Entry::Value(name.clone(), value)),
    )
}

impl Step<'_, '_> {
    pub(super) fn evaluation(&mut self, env: &Context, term: &Term, claimed: &Outcome) -> Checked {
        use TermKind::*;
        let value = match &term.kind {
            Number(digits) => self.by(Rule::Num).value(digits.parse().map_or(Unknown, V::Number)),
            Boolean(truth) => self.by(Rule::Bool).value(V::Boolean(*truth)),
            Name(name) => self.by(Rule::Id).look_up(env, name),
            Operation(operator, operands) => {
                self.by(operator.rule).operate(env, operator.rule, operands)
            }
            Val { name, annotation, value, rest } => self
                .by(if annotation.is_some() { Rule::AnnotatedVal } else { Rule::Val })
                .bind(env, name, value, rest),
            Lambda(..) => self.by(Rule::Fun).value(V::Closure(term.clone(), env.clone())),
            Forall(..) => self.by(Rule::TypeAbs).value(V::Closure(term.clone(), env.clone())),
            Rec { functions, rest } => {
                self.by(Rule::Rec).last(&env.with_recursive(functions), rest)
            }
            Call(callee, arguments) => self.by(Rule::App).apply(env, callee, arguments),
            If(condition, then, otherwise) => {
                self.by(Rule::If).branch(env, condition, then, otherwise)
            }
            TypeDef { types, rest } => {
                self.by(Rule::TypeDef).define_constructors(env, &types[0].1, rest)
            }
            Match(subject, arms) => self.by(Rule::Match).select_case(env, subject, arms),
            Record(fields) => self.by(Rule::Record).build_record(env, fields),
            Access(record, name) => self.by(Rule::Access).select_field(env, record, name),
            TypeApp(callee, _) => self.by(Rule::TypeApp).apply_to_type(env, callee),
            Exit => flaw(
                None,
                Part::Subject,
                Need::Reason("`exit` has no evaluation rule, and so no value".into()),
            ),
            _ => self.undecided(),
        }?;
        match claimed {
            Outcome::Value(claimed) if !self.kernel.same_value(claimed, &value) => {
                flaw(None, Part::Result, Need::Value(value))
            }
            _ => Ok(()),
        }
    }

    fn value(&mut self, value: V) -> Checked<Value> {
        Ok(value.into())
    }

    fn undecided(&mut self) -> Checked<Value> {
        self.depends_on_open_result();
        Ok(Unknown.into())
    }

    /// The premise whose value the rule concludes.
    fn last(&mut self, env: &Context, term: &Term) -> Checked<Value> {
        Ok(self.evaluated(env, term).result)
    }

    fn all<'t>(&mut self, env: &Context, terms: impl IntoIterator<Item = &'t Term>) -> Vec<Value> {
        terms.into_iter().map(|term| self.evaluated(env, term).result).collect()
    }

    fn truth(&mut self, env: &Context, term: &Term) -> Checked<Option<bool>> {
        let given = self.evaluated(env, term);
        match *given.result {
            V::Boolean(truth) => Ok(Some(truth)),
            Unknown => Ok(None),
            _ => given.must_be("a boolean"),
        }
    }

    fn number(&mut self, env: &Context, term: &Term) -> Checked<Option<BigInt>> {
        let given = self.evaluated(env, term);
        match &*given.result {
            V::Number(number) => Ok(Some(number.clone())),
            Unknown => Ok(None),
            _ => given.must_be("a number"),
        }
    }

    fn look_up(&mut self, env: &Context, name: &Name) -> Checked<Value> {
        match self.kernel.look_up(env, (name, false)) {
            Some(Entry::Value(_, value)) => Ok(value),
            Some(Entry::Elided) => Ok(Unknown.into()),
            _ => flaw(
                None,
                Part::Subject,
                Need::Reason(format!("the environment gives `{name}` no value")),
            ),
        }
    }

    fn operate(&mut self, env: &Context, rule: Rule, operands: &[Term]) -> Checked<Value> {
        let value = match (rule, operands) {
            (Rule::Not, [only]) => self.truth(env, only)?.map(|truth| V::Boolean(!truth)),
            (_, [only]) => self.number(env, only)?.map(|number| V::Number(-number)),
            (Rule::And | Rule::Or, [left, right]) => match self.truth(env, left)? {
                Some(truth) if truth == (rule == Rule::Or) => Some(V::Boolean(truth)),
                Some(_) => return self.last(env, right),
                None => return self.undecided(),
            },
            _ => {
                let (a, b) = (self.number(env, &operands[0])?, self.number(env, &operands[1])?);
                let divides_by_zero =
                    matches!(rule, Rule::Div | Rule::Mod) && b == Some(BigInt::ZERO);
                require(!divides_by_zero, || "the divisor is zero".into())?;
                a.zip(b).map(|(a, b)| arithmetic(rule, a, b))
            }
        };
        self.value(value.unwrap_or(Unknown))
    }

    fn bind(&mut self, env: &Context, name: &Name, value: &Term, rest: &Term) -> Checked<Value> {
        let value = self.evaluated(env, value).result;
        self.last(&bound(env, [name], [value]), rest)
    }

    fn apply(&mut self, env: &Context, callee: &Term, arguments: &[Term]) -> Checked<Value> {
        let (function, values) = (self.evaluated(env, callee), self.all(env, arguments));
        match &*function.result {
            V::Closure(lambda, own_env)
                if let TermKind::Lambda(parameters, body) = &lambda.kind
                    && parameters.len() == values.len() =>
            {
                self.last(&bound(own_env, parameters.iter().map(|it| &it.name), values), body)
            }
            V::Constructor(name) => {
                self.by(Rule::AppConstructor).value(V::Variant(name.clone(), values))
            }
            Unknown => self.undecided(),
            _ => function.must_be(format!(
                "a constructor, or a closure with {}",
                counted(values.len(), "parameter")
            )),
        }
    }

    fn branch(
        &mut self,
        env: &Context,
        condition: &Term,
        then: &Term,
        otherwise: &Term,
    ) -> Checked<Value> {
        match self.truth(env, condition)? {
            Some(true) => self.by(Rule::IfTrue).last(env, then),
            Some(false) => self.by(Rule::IfFalse).last(env, otherwise),
            None => self.undecided(),
        }
    }

    fn define_constructors(
        &mut self,
        env: &Context,
        variants: &Variants,
        rest: &Term,
    ) -> Checked<Value> {
        let constructors = variants.iter().map(|it| V::Constructor(it.0.clone()).into());
        self.last(&bound(env, variants.iter().map(|it| &it.0), constructors), rest)
    }

    fn select_case(&mut self, env: &Context, subject: &Term, arms: &[Arm]) -> Checked<Value> {
        let subject = self.evaluated(env, subject);
        let first_for = |name: &Name| {
            arms.iter().find(|arm| matches!(&arm.pattern, Pattern::Variant(it) if it == name))
        };
        match &*subject.result {
            V::Variant(name, fields)
                if let Some(arm) = first_for(name)
                    && arm.variables.len() == fields.len() =>
            {
                self.last(&bound(env, &arm.variables, fields.clone()), &arm.body)
            }
            Unknown => self.undecided(),
            _ => subject.must_be("a variant that one of the cases takes apart"),
        }
    }

    fn build_record(&mut self, env: &Context, fields: &[(Name, Term)]) -> Checked<Value> {
        let values = self.all(env, fields.iter().map(|field| &field.1));
        self.value(V::Record(fields.iter().map(|field| field.0.clone()).zip(values).collect()))
    }

    fn select_field(&mut self, env: &Context, record: &Term, name: &Name) -> Checked<Value> {
        let record = self.evaluated(env, record);
        match &*record.result {
            V::Record(fields)
                if let Some((_, value)) = fields.iter().rfind(|field| field.0 == *name) =>
            {
                Ok(value.clone())
            }
            Unknown => self.value(Unknown),
            _ => record.must_be(format!("a record with a field `{name}`")),
        }
    }

    fn apply_to_type(&mut self, env: &Context, callee: &Term) -> Checked<Value> {
        let callee = self.evaluated(env, callee);
        match &*callee.result {
            V::Closure(abstraction, own_env)
                if let TermKind::Forall(_, body) = &abstraction.kind =>
            {
                self.last(own_env, body)
            }
            Unknown => self.undecided(),
            _ => callee.must_be("a type abstraction"),
        }
    }
}

fn arithmetic(rule: Rule, a: BigInt, b: BigInt) -> V {
    match rule {
        Rule::Add => V::Number(a + b),
        Rule::Sub => V::Number(a - b),
        Rule::Mul => V::Number(a * b),
        Rule::Div => V::Number(a / b),
        Rule::Mod => V::Number(a % b),
        Rule::Eq => V::Boolean(a == b),
        Rule::Ne => V::Boolean(a != b),
        Rule::Lt => V::Boolean(a < b),
        Rule::Le => V::Boolean(a <= b),
        Rule::Gt => V::Boolean(a > b),
        _ => V::Boolean(a >= b),
    }
}
