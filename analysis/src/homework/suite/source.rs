//! Writes an expression as the homework's parsers read it, with brackets wherever they may be needed.

use crate::base::text::HOVER;
use crate::terms::{CasePattern, Parameter, Term, TermKind, Type};
use tfae_syntax::{Convention, Dialect, Form};

/// `None` if it has a form that the language lacks.
pub(super) fn written(term: &Term, dialect: Dialect) -> Option<String> {
    use TermKind::{
        Access, Alias, Boolean, Call, Delayed, Effect, Exit, Forall, If, Lambda, Match, Missing,
        Name, Number, Operation, Rec, Record, Throw, Try, Tuple, TypeApp, TypeDef, Val,
    };
    let infers = dialect.follows(Convention::Inference);
    let whole = |term: &Term| written(term, dialect);
    let part = |term: &Term| match term.kind {
        Number(_) | Boolean(_) | Exit | Name(_) | Record(_) | Access(..) | Call(..)
        | TypeApp(..) => whole(term),
        _ => Some(format!("({})", whole(term)?)),
    };
    let list = |all: Vec<Option<String>>, separator| {
        Some(all.into_iter().collect::<Option<Vec<_>>>()?.join(separator))
    };
    let ty = |ty: &Type| ty.spelled(dialect.spelling(), HOVER);
    let annotation = |it: &Option<Type>| {
        it.as_ref().filter(|_| !infers).map_or(String::new(), |it| format!(": {}", ty(it)))
    };
    let parameters = |all: &[Parameter]| {
        Vec::from_iter(all.iter().map(|it| format!("{}{}", it.name, annotation(&it.annotation))))
            .join(", ")
    };
    let text = match &term.kind {
        Number(text) | Name(text) => text.to_string(),
        Boolean(truth) => truth.to_string(),
        Exit => "exit".into(),
        Operation(operator, operands) if operator.is_unary() => {
            format!("{}({})", operator.token.spelling(), whole(&operands[0])?)
        }
        Operation(operator, operands) => {
            format!("{} {} {}", part(&operands[0])?, operator.token.spelling(), part(&operands[1])?)
        }
        Lambda(all, body) if infers => format!("{} => {}", parameters(all), part(body)?),
        Lambda(all, body) => format!("({}) => {}", parameters(all), part(body)?),
        Call(callee, arguments) => {
            format!("{}({})", part(callee)?, list(arguments.iter().map(whole).collect(), ", ")?)
        }
        Val { name, annotation: written, value, rest } => {
            format!("val {name}{} = {}; {}", annotation(written), part(value)?, whole(rest)?)
        }
        Rec { functions, rest } => {
            let function = functions.first()?;
            let Lambda(all, body) = &function.value.kind else { return None };
            format!(
                "def {}({}){} = {}; {}",
                function.name,
                parameters(all),
                annotation(&function.result),
                part(body)?,
                whole(rest)?
            )
        }
        If(condition, then, otherwise) => {
            format!("if ({}) {} else {}", whole(condition)?, part(then)?, part(otherwise)?)
        }
        TypeDef { types, rest } => {
            let (name, variants) = types.first()?;
            let cases = variants.iter().map(|(name, fields)| {
                format!("case {name}({})", Vec::from_iter(fields.iter().map(ty)).join(", "))
            });
            format!("enum {name} {{ {} }}; {}", Vec::from_iter(cases).join("; "), whole(rest)?)
        }
        Match(subject, arms) => {
            let cases = arms.iter().map(|arm| {
                let CasePattern::Variant(name) = &arm.pattern else { return None };
                Some(format!("case {name}({}) => {}", arm.variables.join(", "), part(&arm.body)?))
            });
            format!("{} match {{ {} }}", part(subject)?, list(cases.collect(), "; ")?)
        }
        Record(fields) => format!(
            "{{{}}}",
            list(
                fields.iter().map(|(name, it)| Some(format!("{name} = {}", part(it)?))).collect(),
                ", "
            )?
        ),
        Access(record, name) if matches!(record.kind, Number(_)) => {
            format!("({}).{name}", whole(record)?)
        }
        Access(record, name) => format!("{}.{name}", part(record)?),
        Forall(variables, body) => format!("forall[{}] {}", variables.first()?, part(body)?),
        TypeApp(callee, types) => format!("{}[{}]", part(callee)?, ty(types.first()?)),
        Missing
        | TermKind::String(_)
        | Tuple(_)
        | Delayed(_)
        | Try(..)
        | Throw(_)
        | Alias { .. }
        | Effect { .. } => return None,
    };
    // Without Booleans, these are unknown names, which even a wrong solution refuses.
    if !dialect.has(Form::Booleans)
        && ["true", "false", "Boolean"].iter().any(|it| text.contains(it))
    {
        return None;
    }
    // The search names type variables as paper does.
    Some(text.replace('α', "T").replace('β', "U"))
}
