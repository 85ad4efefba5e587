//! Generated programs, and how each language spells them.

use std::rc::Rc;
use tfae_analysis::Language::{self, Flang, Tifae};
use tfae_syntax::Form;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Number,
    Boolean,
    Top,
    Bot,
    /// An enum or a type variable.
    Named(String),
    Function(Vec<Type>, Box<Type>),
    Record(Vec<(String, Type)>),
    Tuple(Vec<Type>),
    List(Box<Type>),
    Forall(String, Box<Type>),
}

pub(crate) type Parameters = Vec<(String, Type)>;
pub(crate) type Variants = Vec<(String, Vec<Type>)>;

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Number(i128),
    Boolean(bool),
    Name(String),
    Exit,
    Not(Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
    If(Box<[Term; 3]>),
    Lambda(Parameters, Type, Rc<Term>),
    Call(Box<Term>, Vec<Term>),
    /// `forall[A] (x: A) => body`, where the body has type `A`.
    Generic(String, String, Rc<Term>),
    Instance(Box<Term>, Type),
    Record(Vec<(String, Term)>),
    Access(Box<Term>, String),
    /// A constructor with its values. `,` makes a tuple, and `::` a list.
    Construct(String, Vec<Term>),
    Nil(Type),
    Match(Box<Term>, Vec<(String, Vec<String>, Term)>),
    Throw(Type),
    Try(Box<Term>, Box<Term>),
    Run(Vec<Definition>, Box<Term>),
}

#[derive(Clone, Debug)]
pub(crate) enum Definition {
    Val(String, Option<Type>, Term),
    Def(String, Parameters, Type, Rc<Term>),
    Enum(String, Variants),
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

impl Type {
    pub(crate) fn show(&self, language: Language) -> String {
        let flang = language == Flang;
        let tight = |ty: &Type| match ty {
            Type::Function(..) | Type::Tuple(_) | Type::Forall(..) => {
                format!("({})", ty.show(language))
            }
            _ => ty.show(language),
        };
        match self {
            Type::Number => if flang { "Integer" } else { "Number" }.into(),
            Type::Boolean => if flang { "Bool" } else { "Boolean" }.into(),
            Type::Top => "Top".into(),
            Type::Bot => "Bot".into(),
            Type::Named(name) => name.clone(),
            Type::Function(parameters, result) => {
                let parameters = match &parameters[..] {
                    [only @ Type::Tuple(_)] => only.show(language),
                    [only] => tight(only),
                    all => format!("({})", joined(all, ", ", |it| it.show(language))),
                };
                format!(
                    "{parameters} {} {}",
                    if flang { "->" } else { "=>" },
                    result.show(language)
                )
            }
            Type::Record(fields) => format!(
                "{{{}}}",
                joined(fields, ", ", |(name, ty)| format!("{name}: {}", ty.show(language)))
            ),
            Type::Tuple(parts) => joined(parts, " * ", tight),
            Type::List(element) => format!("List[{}]", element.show(language)),
            Type::Forall(variable, body) => format!("[{variable}] {}", body.show(language)),
        }
    }
}

fn header(parameters: &Parameters, language: Language) -> String {
    let parameter = |(name, ty): &(String, Type)| {
        if language == Tifae { name.clone() } else { format!("{name}: {}", ty.show(language)) }
    };
    format!("({})", joined(parameters, ", ", parameter))
}

/// In Flang a constructor holds one value, so several become a tuple.
fn flang_pattern(name: &str, variables: &[String], body: String) -> String {
    match (name, variables) {
        (",", _) => format!("{{ ({}) => {body} }}", variables.join(", ")),
        ("::", _) => format!("{{ {} => {body} }}", variables.join(" :: ")),
        (_, [] | [_]) => format!("{{ {name} {} => {body} }}", variables.concat()),
        _ => format!("{{ {name} parts => case parts of {} }}", flang_pattern(",", variables, body)),
    }
}

impl Term {
    pub(crate) fn program(&self, language: Language) -> String {
        let Term::Run(definitions, last) = self else { return self.show(language) };
        let mut text = last.program(language);
        for definition in definitions.iter().rev() {
            let is_optional =
                language.has(Form::OptionalSemicolons) && !text.starts_with(['(', '-']);
            let end = if is_optional && text.len() % 2 == 0 { "" } else { ";" };
            text = format!("{}{end}\n{text}", definition.show(language));
        }
        text
    }

    fn tight(&self, language: Language) -> String {
        match self {
            Term::Number(0..)
            | Term::Boolean(_)
            | Term::Name(_)
            | Term::Exit
            | Term::Record(_)
            | Term::Run(..) => self.show(language),
            Term::Call(..) | Term::Access(..) | Term::Construct(..) if language != Flang => {
                self.show(language)
            }
            _ => format!("({})", self.show(language)),
        }
    }

    fn show(&self, language: Language) -> String {
        let show = |it: &Term| it.show(language);
        let tight = |it: &Term| it.tight(language);
        let flang = language == Flang;
        match self {
            Term::Number(number) => number.to_string(),
            Term::Boolean(truth) if flang => if *truth { "True" } else { "False" }.into(),
            Term::Boolean(truth) => truth.to_string(),
            Term::Name(name) => name.clone(),
            Term::Exit => "exit".into(),
            Term::Not(operand) => format!("{}{}", if flang { "not " } else { "!" }, tight(operand)),
            // A run reaches as far right as it can, so as a last operand it needs no braces.
            Term::Binary("*", left, right) if !flang && matches!(**right, Term::Run(..)) => {
                format!("{} * {}", tight(left), right.program(language))
            }
            Term::Binary(operator, left, right) => {
                format!("{} {operator} {}", tight(left), tight(right))
            }
            Term::If(parts) if flang => {
                format!("if {} then {} else {}", show(&parts[0]), show(&parts[1]), show(&parts[2]))
            }
            Term::If(parts) => {
                format!("if ({}) {} else {}", show(&parts[0]), tight(&parts[1]), show(&parts[2]))
            }
            Term::Lambda(parameters, result, body) if flang => {
                format!(
                    "{{ fun lambda {} -> {} = {}; lambda }}",
                    header(parameters, language),
                    result.show(language),
                    show(body)
                )
            }
            Term::Lambda(parameters, _, body) => {
                format!("{} => {}", header(parameters, language), body.program(language))
            }
            Term::Call(callee, arguments) if flang => {
                format!("{} {}", tight(callee), tight(&arguments[0]))
            }
            Term::Call(callee, arguments) => {
                format!("{}({})", tight(callee), joined(arguments, ", ", show))
            }
            Term::Generic(a, x, body) if flang => {
                format!("{{ fun generic [{a}] ({x} : {a}) -> {a} = {}; generic }}", show(body))
            }
            Term::Generic(_, x, body) if language == Tifae => format!("{x} => {}", show(body)),
            Term::Generic(a, x, body) => format!("forall[{a}] ({x}: {a}) => {}", show(body)),
            Term::Instance(generic, _) if language == Tifae => show(generic),
            Term::Instance(generic, ty) => format!("{}[{}]", tight(generic), ty.show(language)),
            Term::Record(fields) => format!(
                "{{{}}}",
                joined(fields, ", ", |(name, value)| format!("{name} = {}", show(value)))
            ),
            Term::Access(record, field) => format!("{}.{field}", tight(record)),
            Term::Construct(name, parts) if name == "::" => joined(parts, " :: ", tight),
            Term::Construct(name, parts) if flang && parts.is_empty() => name.clone(),
            Term::Construct(name, parts) => {
                format!("{}({})", name.replace(',', ""), joined(parts, ", ", show))
            }
            Term::Nil(element) => format!("Nil [{}]", element.show(language)),
            Term::Match(subject, arms) if flang => {
                let rule = |(name, variables, body): &(String, Vec<String>, Term)| {
                    flang_pattern(name, variables, show(body))
                };
                format!("case {} of {}", show(subject), joined(arms, " ", rule))
            }
            Term::Match(subject, arms) => {
                let case = |(name, variables, body): &(String, Vec<String>, Term)| {
                    format!("case {name}({}) => {}", variables.join(", "), show(body))
                };
                format!("{} match {{ {} }}", tight(subject), joined(arms, "; ", case))
            }
            Term::Throw(ty) => format!("throw [{}] \"thrown\"", ty.show(language)),
            Term::Try(body, handler) => {
                format!("try {} catch {{ _ => {} }}", show(body), show(handler))
            }
            Term::Run(..) => format!("{{ {} }}", self.program(language)),
        }
    }
}

impl Definition {
    fn show(&self, language: Language) -> String {
        let flang = language == Flang;
        match self {
            Definition::Val(name, ty, value) => {
                let annotation =
                    ty.as_ref().map(|ty| format!(": {}", ty.show(language))).unwrap_or_default();
                format!(
                    "{} {name}{annotation} = {}",
                    if flang { "let" } else { "val" },
                    value.show(language)
                )
            }
            Definition::Def(name, parameters, result, body) => {
                let header = header(parameters, language);
                let result = result.show(language);
                let body = body.show(language);
                match language {
                    Flang => format!("fun {name} {header} -> {result} = {body}"),
                    Tifae => format!("def {name}{header} = {body}"),
                    _ => format!("def {name}{header}: {result} = {body}"),
                }
            }
            Definition::Enum(name, variants) if flang => {
                let variant = |(name, fields): &(String, Vec<Type>)| match &fields[..] {
                    [] => format!("con {name}"),
                    _ => format!("con {name} of {}", Type::Tuple(fields.clone()).show(language)),
                };
                format!("data {name} with {}", joined(variants, " ", variant))
            }
            Definition::Enum(name, variants) => {
                let variant = |(name, fields): &(String, Vec<Type>)| {
                    format!("case {name}({})", joined(fields, ", ", |it| it.show(language)))
                };
                format!("enum {name} {{ {} }}", joined(variants, "; ", variant))
            }
        }
    }
}
