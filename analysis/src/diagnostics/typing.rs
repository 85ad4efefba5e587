//! The wording of an expression that cannot be used in the way it is.

use super::{Code, Diagnostic, Wording, quoted};
use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use crate::model::DefId;
use crate::text::{HOVER, counted};
use crate::types::{Printer, Ty};
use tfae_syntax::Language;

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
        let lines = &self.analysis.lines;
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
        match self.analysis.model.types.signature(ty) {
            Some(([], _)) => diagnostic.help("a constructor is a function: call it with `()`"),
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
            format!("{}[{}]", self.analysis.def(def).name, vec!["Integer"; expected].join(", "));
        diagnostic.help(format!("write them in brackets, as in {}", quoted(&example)))
    }

    pub(super) fn missing_type_arguments(&mut self, expr: ExprId) -> Diagnostic {
        let (item, ty) = (self.item, self.item.ty(expr));
        let variables = self.analysis.model.types.quantified(ty).map_or(&[][..], |it| &it.0.list);
        let needed = if variables.len() == 1 { "its type argument" } else { "its type arguments" };
        let headline = format!(
            "{} is missing {needed}: alone it has type {}",
            self.describe(expr, "this"),
            self.ty(ty)
        );
        let arguments = item.deduce_type_arguments(expr);
        let argument = |(index, deduced): (usize, &Option<Ty>)| {
            deduced.map_or(variables[index].0.to_string(), |ty| self.bare_type(ty))
        };
        let shown: Vec<String> = arguments.iter().take(16).enumerate().map(argument).collect();
        let excerpt = self.analysis.excerpt(item.range(expr), 30);
        let form = item.with_type_arguments(expr, &excerpt, &shown);
        let placeholder = arguments
            .iter()
            .position(Option::is_none)
            .map(|index| format!(", with a type in place of {}", quoted(&variables[index].0)));
        let help = format!(
            "{} infers nothing; write `{form}`{}",
            self.analysis.language().title(),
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
            self.analysis.name_range(def),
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

impl ItemView<'_> {
    /// The type arguments that the polymorphic `expr` lacks, as far as its use determines them.
    pub(crate) fn deduce_type_arguments(self, expr: ExprId) -> Vec<Option<Ty>> {
        let types = &self.analysis.model.types;
        let Some((variables, mut pattern)) = types.quantified(self.ty(expr)) else {
            return Vec::new();
        };
        let mut solution = vec![None; variables.list.len()];
        let mut applied = expr;
        for parent in self.ancestors(expr).skip(1).take(64) {
            match (self.expr(parent), types.signature(pattern)) {
                (Expr::Group(_), _) => {}
                (Expr::Call { callee, arguments, .. }, Some((parameters, result)))
                    if *callee == applied =>
                {
                    for (&parameter, &argument) in parameters.iter().zip(arguments) {
                        types.deduce(parameter, self.ty(argument), &mut solution);
                    }
                    pattern = result;
                }
                _ => break,
            }
            applied = parent;
        }
        types.deduce(pattern, self.facts(applied).expected, &mut solution);
        types.deduce(pattern, self.facts(expr).expected, &mut solution);
        solution
    }

    /// `text`, which stands for `expr`, applied to types, with the parentheses that its place needs.
    pub(crate) fn with_type_arguments(
        self,
        expr: ExprId,
        text: &str,
        arguments: &[String],
    ) -> String {
        let flang = self.analysis.language() == Language::Flang;
        let is_tight = matches!(
            self.expr(expr),
            Expr::Name(_) | Expr::Call { .. } | Expr::TypeApp(..) | Expr::Access(..)
        );
        let callee = if is_tight { text.into() } else { format!("({text})") };
        let applied = format!("{callee}{}[{}]", if flang { " " } else { "" }, arguments.join(", "));
        let parent = self.parent(expr).map(|parent| self.expr(parent));
        let is_argument = matches!(parent, Some(Expr::Call { callee, .. }) if *callee != expr);
        if flang && is_argument { format!("({applied})") } else { applied }
    }

    /// How to write `ty` at `expr`. `None` if it is unknown, huge, or names a type that is hidden there.
    pub(crate) fn spelling(self, ty: Ty, expr: ExprId) -> Option<String> {
        let model = &self.analysis.model;
        let text = Printer::new(model).print(ty, HOVER);
        let is_visible = |&part: &Ty| match model.types.head(part) {
            crate::types::Head::Named(def) => {
                model.lookup(self.facts(expr).scope, &model.defs[def].name, true) == Some(def)
            }
            _ => true,
        };
        let is_whole = !text.ends_with('…') && !model.types.has_unknown(ty);
        (is_whole && model.types.within([ty]).iter().all(is_visible)).then_some(text)
    }
}
