//! Types as trees with names, as they are written on paper.

use super::{Name, Shared};
use crate::base::text::Bounded;
use crate::base::with_stack;
use tfae_syntax::{Dialect, Form, Quantifier, Spelling};

pub(crate) type Type = Shared<TypeKind>;

pub(crate) enum TypeKind {
    /// An error or a hole has left it open.
    Unknown,
    /// The rest of a type that is too large to show.
    Elided,
    Number,
    Boolean,
    Top,
    Bot,
    /// A type variable, or a data type with its arguments.
    Named(Name, Vec<Type>),
    Function(Vec<Type>, Type),
    Tuple(Vec<Type>),
    Record(Vec<(Name, Type)>),
    Forall(Vec<Name>, Type),
}

/// How tightly a place holds the type in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Free,
    Parameter,
    TuplePart,
}

impl TypeKind {
    /// The type that `name` always means. Without subtyping, `Top` and `Bot` are ordinary names.
    pub(crate) fn predefined(name: &str, dialect: Dialect) -> Option<TypeKind> {
        match name {
            _ if name == "Number" || name == dialect.spelling().number => Some(TypeKind::Number),
            _ if name == "Boolean" || name == dialect.spelling().boolean => Some(TypeKind::Boolean),
            "Top" if dialect.has(Form::Subtyping) => Some(TypeKind::Top),
            "Bot" if dialect.has(Form::Subtyping) => Some(TypeKind::Bot),
            _ => None,
        }
    }

    /// The type as `spelling` has it, cut after `limit` characters.
    pub(crate) fn spelled(&self, spelling: &Spelling, limit: usize) -> String {
        let mut writer = TypeWriter { spelling, out: Bounded::new(limit) };
        writer.ty(self, Precedence::Free);
        writer.out.finish()
    }
}

struct TypeWriter<'a> {
    spelling: &'a Spelling,
    out: Bounded,
}

impl TypeWriter<'_> {
    fn ty(&mut self, ty: &TypeKind, precedence: Precedence) {
        if self.out.is_full() {
            return;
        }
        let parenthesized = match ty {
            TypeKind::Function(..) | TypeKind::Forall(..) => precedence >= Precedence::Parameter,
            TypeKind::Tuple(_) => precedence >= Precedence::TuplePart,
            TypeKind::Unknown
            | TypeKind::Elided
            | TypeKind::Number
            | TypeKind::Boolean
            | TypeKind::Top
            | TypeKind::Bot
            | TypeKind::Named(..)
            | TypeKind::Record(_) => false,
        };
        self.out.push_if(parenthesized, "(");
        with_stack(|| self.bare(ty));
        self.out.push_if(parenthesized, ")");
    }

    fn list(&mut self, [open, separator, close]: [&str; 3], types: &[Type], of: Precedence) {
        self.out.push(open);
        for (index, ty) in types.iter().enumerate() {
            self.out.push_if(index > 0, separator);
            self.ty(ty, of);
        }
        self.out.push(close);
    }

    fn bare(&mut self, ty: &TypeKind) {
        match ty {
            TypeKind::Unknown => self.out.push("?"),
            TypeKind::Elided => self.out.cut(),
            TypeKind::Number => self.out.push(self.spelling.number),
            TypeKind::Boolean => self.out.push(self.spelling.boolean),
            TypeKind::Top => self.out.push(self.spelling.top),
            TypeKind::Bot => self.out.push(self.spelling.bot),
            TypeKind::Named(name, arguments) => {
                self.out.push(name);
                if !arguments.is_empty() {
                    self.list(["[", ", ", "]"], arguments, Precedence::Free);
                }
            }
            TypeKind::Function(parameters, result) => {
                match &parameters[..] {
                    [only] => self.ty(only, Precedence::Parameter),
                    all => self.list(["(", ", ", ")"], all, Precedence::Free),
                }
                self.out.push_all([" ", self.spelling.arrow, " "]);
                self.ty(result, Precedence::Free);
            }
            TypeKind::Tuple(parts) => self.list(["", " * ", ""], parts, Precedence::TuplePart),
            TypeKind::Record(fields) => {
                self.out.push("{");
                for (index, (name, ty)) in fields.iter().enumerate() {
                    self.out.push_if(index > 0, ", ");
                    self.out.push_all([name, ": "]);
                    self.ty(ty, Precedence::Free);
                }
                self.out.push("}");
            }
            TypeKind::Forall(variables, body) => {
                let [open, separator, middle, close] = match (self.spelling.quantifier, &**body) {
                    (Quantifier::Symbol, _) => ["∀", ",", ".", ""],
                    (Quantifier::Spaced, _) => ["[", ", ", "] ", ""],
                    (Quantifier::Braced, _) => ["[", ", ", "] { ", " }"],
                    (_, TypeKind::Forall(..)) => ["[", ", ", "]", ""],
                    _ => ["[", ", ", "](", ")"],
                };
                self.out.push_all([open, &variables.join(separator), middle]);
                self.ty(body, Precedence::Free);
                self.out.push(close);
            }
        }
    }
}
