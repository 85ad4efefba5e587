//! What a hole is known to need.

use super::{Code, Diagnostic, Wording, quoted};
use crate::model::{Printer, TypeError, TypeErrorKind};
use crate::program::Program;
use crate::text::{HOVER, listed};
use crate::types::{Cause, Head, Ty};
use rustc_hash::FxHashSet;
use tfae_syntax::Form;

/// How many holes are answered, and how many names in scope are tried and listed for each.
const ANSWERED: usize = 100;
const TRIED: usize = 500;
const LISTED: usize = 5;

impl Wording<'_> {
    pub(super) fn hole(&mut self, error: &TypeError, is_type: bool) -> Diagnostic {
        let kind = if is_type { "a type" } else { "an expression" };
        let open = self.say(Code::Hole, format!("this hole needs {kind}"));
        if self.worded > ANSWERED {
            return open;
        }
        let solved = self.solved.take().unwrap_or_else(|| self.program.with_holes_solved());
        let diagnostic = self.answer(&solved, error, open);
        self.solved = Some(solved);
        diagnostic
    }

    fn answer(&self, solved: &Program, error: &TypeError, open: Diagnostic) -> Diagnostic {
        let (model, place) = (&solved.model, |it: &TypeError| (it.item, it.range));
        let hole = model.errors.iter().find_map(|it| match &it.kind {
            TypeErrorKind::Hole { is_type, ty, fields } if place(it) == place(error) => {
                Some((*is_type, *ty, fields))
            }
            _ => None,
        });
        let Some((is_type, ty, fields)) = hole else { return open };
        if let Some(reason) = self.conflict(solved) {
            return Diagnostic { headline: format!("no type fits this hole: {reason}"), ..open };
        }
        let mut printer = Printer::new(model);
        let is_open = matches!(model.types.head(ty), Head::Variable(_) | Head::Unknown);
        let field = |(name, ty): &(_, Ty)| format!("{name}: {}", printer.print(*ty, HOVER));
        let (need, text) = match (is_open, &fields[..]) {
            (true, []) => return open.help("nothing here asks for any type in particular"),
            (true, _) => {
                let text = format!("{{{}}}", Vec::from_iter(fields.iter().map(field)).join(", "));
                let names = listed(fields.iter().map(|it| quoted(&it.0)), fields.len());
                (
                    format!(
                        "a record with {} {names}, such as `{text}`",
                        if fields.len() == 1 { "a field" } else { "the fields" }
                    ),
                    text,
                )
            }
            _ => {
                let text = printer.print(ty, HOVER);
                (
                    format!(
                        "{} `{text}`",
                        if is_type { "the type" } else { "an expression of type" }
                    ),
                    text,
                )
            }
        };
        let diagnostic = Diagnostic { headline: format!("this hole needs {need}"), ..open };
        let parts = if is_open { fields.iter().map(|it| it.1).collect() } else { vec![ty] };
        match is_type {
            true if parts
                .iter()
                .any(|&it| model.types.has_variable(it) || model.types.has_unknown(it)) =>
            {
                diagnostic.help("any types will do for its variables")
            }
            true => diagnostic.fix(format!("Write {}", quoted(&text)), self.range, text),
            false => {
                self.with_fitting_names(diagnostic, solved, error, Some(ty).filter(|_| !is_open))
            }
        }
    }

    /// Why the uses of the program's only hole cannot agree. With subtyping, they still might.
    fn conflict(&self, solved: &Program) -> Option<String> {
        let errors = || solved.model.errors.iter();
        let holes = errors().filter(|it| matches!(it.kind, TypeErrorKind::Hole { .. })).count();
        (holes == 1 && self.program.error_count() == 1 && !solved.dialect().has(Form::Subtyping))
            .then_some(())?;
        let mut printer = Printer::new(&solved.model);
        errors().find_map(|error| match &error.kind {
            TypeErrorKind::Mismatch { mismatch, .. } => match mismatch.cause {
                Cause::Cycle { .. } => Some("it would have to contain itself".into()),
                Cause::Differ(a, b) => Some(format!(
                    "its uses would need `{}` to be `{}`",
                    printer.print(a, HOVER),
                    printer.print(b, HOVER)
                )),
                Cause::MissingField(_) => None,
            },
            TypeErrorKind::NotAFunction(_, ty) => Some(format!(
                "it is used both as a function and as `{}`",
                printer.print(*ty, HOVER)
            )),
            _ => None,
        })
    }

    fn with_fitting_names(
        &self,
        diagnostic: Diagnostic,
        solved: &Program,
        hole: &TypeError,
        ty: Option<Ty>,
    ) -> Diagnostic {
        let (model, mut seen) = (&solved.model, FxHashSet::default());
        let in_scope = model
            .chain(solved.item(hole.item).facts(hole.step.expr).scope)
            .take(TRIED)
            .map(|def| &model.defs[def]);
        let visible = in_scope
            .filter(|def| !def.kind.is_type() && !def.name.is_empty() && seen.insert(&def.name));
        let fits = |own: Ty| {
            !matches!(model.types.head(own), Head::Forall(_) | Head::Variable(_))
                && ty.is_some_and(|ty| model.types.seems_to_fit(own, ty))
        };
        let names: Vec<&str> =
            visible.filter(|def| fits(def.ty)).map(|def| def.name.as_str()).collect();
        let Some(&nearest) = names.first() else { return diagnostic };
        let list = listed(names.iter().take(LISTED).map(|it| quoted(it)), names.len());
        let verb = if names.len() == 1 { "fits" } else { "fit" };
        diagnostic.help(format!("{list} {verb}")).fix(
            format!("Write {}", quoted(nearest)),
            self.range,
            nearest,
        )
    }
}
