//! The wording of an expression that cannot be used in the way it is.

use super::{Code, Diagnostic, Wording, quoted};
use crate::base::text::counted;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefId;
use crate::program::type_arguments::{deduce_type_arguments, with_type_arguments};
use crate::program::types::Ty;

const NO_SUBSUMPTION: &str = "STFAE has no subsumption rule, so `Bot` is not converted here; give it a \
                 type with `val x: T = …`";

impl Wording<'_> {
    fn misused(&mut self, code: Code, expr: ExprId, ty: Ty, consequence: &str) -> Diagnostic {
        let headline =
            format!("{} has type {}, {consequence}", self.describe(expr, "this"), self.ty(ty));
        let diagnostic = self.with_definition(self.say(code, headline), expr);
        if ty == Ty::BOT { diagnostic.help(NO_SUBSUMPTION) } else { diagnostic }
    }

    pub(super) fn not_a_function(&mut self, callee: ExprId, ty: Ty) -> Diagnostic {
        let diagnostic = self.misused(
            Code::NotAFunction,
            callee,
            ty,
            "which is not a function, so it cannot be called",
        );
        let lines = &self.program.lines;
        let argument = self
            .item
            .parent(callee)
            .and_then(|call| self.item.expr(call).children().get(1).copied());
        let is_on_later_line =
            |it| lines.line_of(self.item.range(it).start()) > lines.line_of(self.range.end());
        match self.item.expr(callee) {
            _ if diagnostic.help.is_some() => diagnostic,
            _ if argument.is_some_and(is_on_later_line) => {
                diagnostic.help("the next line is read as its argument; is a `;` missing?")
            }
            Expr::Call { .. } => diagnostic.help("is there one argument too many?"),
            _ => diagnostic,
        }
    }

    pub(super) fn not_polymorphic(&mut self, callee: ExprId, ty: Ty) -> Diagnostic {
        self.misused(
            Code::TypeArgumentCount,
            callee,
            ty,
            "which is not polymorphic, so it takes no type arguments",
        )
    }

    pub(super) fn not_a_record(&mut self, expr: ExprId, ty: Ty) -> Diagnostic {
        self.misused(Code::NotARecord, expr, ty, "which is not a record, so it has no fields")
    }

    pub(super) fn not_an_enum(&mut self, subject: ExprId, ty: Ty) -> Diagnostic {
        let diagnostic = self.misused(
            Code::PatternMismatch,
            subject,
            ty,
            "which is not an enum, so it cannot be matched",
        );
        match self.program.model.types.signature(ty) {
            Some(([], _)) => self.uncalled(diagnostic, subject),
            _ => diagnostic,
        }
    }

    pub(super) fn count(
        &mut self,
        code: Code,
        noun: &str,
        callee: ExprId,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let headline = format!(
            "{} takes {}, but was given {found}",
            self.describe(callee, "the function"),
            counted(expected, noun)
        );
        let help = format!("its type is {}", self.ty(self.item.ty(callee)));
        self.with_definition(self.say(code, headline).help(help), callee)
    }

    pub(super) fn type_arity(&mut self, def: DefId, expected: usize, found: usize) -> Diagnostic {
        let headline = format!(
            "the type {} takes {}, but was given {found}",
            self.name(def),
            counted(expected, "type argument")
        );
        let diagnostic = self.with_def(self.say(Code::TypeArgumentCount, headline), def);
        if found > 0 || expected > 8 {
            return diagnostic;
        }
        let example =
            format!("{}[{}]", self.program.def(def).name, vec!["Integer"; expected].join(", "));
        diagnostic.help(format!("write them in brackets, as in {}", quoted(&example)))
    }

    pub(super) fn missing_type_arguments(&mut self, expr: ExprId) -> Diagnostic {
        let item = self.item;
        let ty = self.item.ty(expr);
        let variables = self.program.model.types.quantified(ty).map_or(&[][..], |it| &it.0.list);
        let needed = if variables.len() == 1 { "its type argument" } else { "its type arguments" };
        let headline = format!(
            "{} is missing {needed}: alone it has type {}",
            self.describe(expr, "this"),
            self.ty(ty)
        );
        let arguments = deduce_type_arguments(item, expr);
        let argument = |(index, deduced): (usize, &Option<Ty>)| {
            deduced.map_or(variables[index].0.to_string(), |ty| self.bare_type(ty))
        };
        let shown: Vec<String> = arguments.iter().take(16).enumerate().map(argument).collect();
        let excerpt = self.program.excerpt(item.range(expr), 30);
        let form = with_type_arguments(item, expr, &excerpt, &shown);
        let placeholder = arguments
            .iter()
            .position(Option::is_none)
            .map(|index| format!(", with a type in place of {}", quoted(&variables[index].0)));
        let help = format!(
            "{} infers nothing; write `{form}`{}",
            self.program.dialect().title(),
            placeholder.unwrap_or_default()
        );
        self.with_definition(self.say(Code::MissingTypeArguments, headline).help(help), expr)
    }

    pub(super) fn enum_escapes(&mut self, def: DefId, ty: Ty) -> Diagnostic {
        let name = self.name(def);
        let headline =
            format!("the enum {name} escapes its scope: this result has type {}", self.ty(ty));
        let help = format!(
            "outside, {name} means nothing, or could mean another enum; `match` on \
             the value and give a `Number` or `Boolean`, or define the enum further \
             out"
        );
        self.say(Code::EnumEscapes, headline).help(help).related(
            self.program.name_range(def),
            format!("{name} exists only from here to that result"),
        )
    }

    pub(super) fn integer_out_of_range(&mut self) -> Diagnostic {
        self.say(Code::IntegerOutOfRange, "this integer is out of range")
            .help("Flang's integers run from -4611686018427387904 to 4611686018427387903")
    }

    pub(super) fn type_too_large(&mut self) -> Diagnostic {
        self.say(Code::TypeTooLarge, "the types here have grown too large to check").help(
            "a polymorphic definition that is used twice in the next doubles its type each time",
        )
    }
}
