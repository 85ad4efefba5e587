//! What a hole is known to need.

use super::{Code, Diagnostic, Wording, quoted};
use crate::base::text::{HOVER, listed, shorten};
use crate::program::holes::{Hole, HoleNeed, Holes};
use crate::program::model::Demand;
use crate::program::types::{Head, Ty};
use rustc_hash::FxHashSet;
use tfae_syntax::{Kind, Lexer, TextRange};

/// How many holes are answered, and how many names in scope are tried and listed for each.
const ANSWERED: usize = 100;
const TRIED: usize = 500;
const LISTED: usize = 5;

impl Wording<'_> {
    pub(super) fn hole(&mut self, is_type: bool) -> Diagnostic {
        let kind = if is_type { "a type" } else { "an expression" };
        let open = self.say(Code::Hole, format!("this hole needs {kind}"));
        if self.worded > ANSWERED {
            return open;
        }
        let holes = self.holes.take().unwrap_or_else(|| Holes::of(self.program));
        let diagnostic = match holes.all.iter().find(|hole| hole.range == self.range) {
            Some(hole) => self.answer(&holes, hole, is_type, open),
            None => open,
        };
        self.holes = Some(holes);
        diagnostic
    }

    fn answer(&self, holes: &Holes, hole: &Hole, is_type: bool, open: Diagnostic) -> Diagnostic {
        let say = |headline| Diagnostic { headline, ..open.clone() };
        let shape = hole.demand.as_ref().map(|demand| match demand {
            Demand::Field(name) => format!("a record with a field {}", quoted(name)),
            Demand::Polymorphism => "a polymorphic type, with `forall`".into(),
        });
        let shown = |ty: &str| format!("`{}`", shorten(ty, HOVER));
        let (need, ty) = match (&hole.need, shape) {
            (HoleNeed::Impossible(reason), _) => {
                return say(format!("no type fits this hole: {reason}"));
            }
            (HoleNeed::Type(ty) | HoleNeed::Example(ty), Some(shape)) => {
                (format!("{shape}, such as {}", shown(ty)), ty)
            }
            (HoleNeed::Type(ty), None) => (
                format!(
                    "{} {}",
                    if is_type { "the type" } else { "an expression of type" },
                    shown(ty)
                ),
                ty,
            ),
            (HoleNeed::Example(ty), None) => (
                format!(
                    "{} such as {}",
                    if is_type { "a type" } else { "an expression of a type" },
                    shown(ty)
                ),
                ty,
            ),
            (HoleNeed::Nothing | HoleNeed::NotKnown, Some(shape)) => {
                return say(format!("this hole needs {shape}"));
            }
            (HoleNeed::Nothing, None) => {
                return open.help("nothing here asks for any type in particular");
            }
            (HoleNeed::NotKnown, None) => return open.help("nothing more could be worked out"),
        };
        let diagnostic = say(format!("this hole needs {need}"));
        if !is_type {
            self.with_fitting_names(diagnostic, holes, hole)
        } else if ty.ends_with('…') {
            diagnostic
        } else {
            diagnostic.fix(
                format!("Write {}", quoted(ty)),
                self.range,
                self.bracketed(holes, hole.ty, ty),
            )
        }
    }

    /// `text`, which spells `ty`, with the parentheses that the place of the hole needs.
    fn bracketed(&self, holes: &Holes, ty: Ty, text: &str) -> String {
        let source = self.program.text();
        let dialect = self.program.dialect();
        let kinds = |text| Lexer::new(text, dialect).map(|it| it.kind).filter(|it| !it.is_trivia());
        let before = kinds(&source[TextRange::new(self.item.start, self.range.start())]).last();
        let after = kinds(&source[self.range.end().into()..]).next();
        let is_held = before == Some(Kind::Star)
            || matches!(after, Some(Kind::FatArrow | Kind::Arrow | Kind::Star));
        let is_compound = matches!(
            holes.solved.model.types.head(ty),
            Head::Function | Head::Forall(_) | Head::Tuple
        );
        if is_held && is_compound { format!("({text})") } else { text.into() }
    }

    fn with_fitting_names(&self, diagnostic: Diagnostic, holes: &Holes, hole: &Hole) -> Diagnostic {
        let model = &holes.solved.model;
        let mut seen = FxHashSet::default();
        let in_scope = model.chain(hole.scope).take(TRIED).map(|def| &model.defs[def]);
        let visible = in_scope
            .filter(|def| !def.kind.is_type() && !def.name.is_empty() && seen.insert(&def.name));
        let fits = |own: Ty| {
            !matches!(model.types.head(own), Head::Forall(_) | Head::Variable(_))
                && hole.ty != Ty::UNKNOWN
                && model.types.seems_to_fit(own, hole.ty)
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
