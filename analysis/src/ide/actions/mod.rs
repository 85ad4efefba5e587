//! Code actions: quick fixes for diagnostics, and refactorings.

mod effects;
mod extract;
mod fixes;
mod inline;
mod splice;

use super::Edit;
use crate::diagnostics::quoted;
use crate::hir::Expr;
use crate::model::DefKind;
use crate::{Analysis, Diagnostic};
use tfae_syntax::{Form, Language, TextRange};

/// How many of the diagnostics in a selection get their fixes.
const FIXED: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
}

#[derive(Debug, PartialEq)]
pub struct Action<'a> {
    pub title: String,
    pub kind: ActionKind,
    /// In order, without overlap.
    pub edits: Vec<Edit>,
    pub fixes: Option<&'a Diagnostic>,
}

impl Analysis {
    pub fn actions(&self, selection: TextRange) -> Vec<Action<'_>> {
        let touched =
            self.diagnostics().iter().filter(|it| self.reach(it).intersect(selection).is_some());
        let mut actions: Vec<Action> =
            touched.take(FIXED).filter_map(|diagnostic| self.fix(diagnostic)).collect();
        let refactorings = [
            (ActionKind::Rewrite, self.annotate(selection)),
            (ActionKind::Extract, self.extract(selection)),
            (ActionKind::Inline, self.inline(selection)),
        ];
        for (kind, refactoring) in refactorings {
            if let Some((title, edits)) = refactoring.filter(|(_, edits)| self.keeps_type(edits)) {
                actions.push(Action { title, kind, edits, fixes: None });
            }
        }
        actions
    }

    /// Whether `edits` bring no new error, and leave the program's type as it is.
    fn keeps_type(&self, edits: &[Edit]) -> bool {
        // In half-typed code, one part may reach into the blanks that another takes with it.
        if edits.windows(2).any(|pair| pair[0].range.end() > pair[1].range.start()) {
            return false;
        }
        let edited = self.edited(edits);
        edited.error_count() <= self.error_count()
            && (!self.is_correct() || edited.result_type() == self.result_type())
    }

    /// Writes in the type of the binding whose name is at the cursor.
    fn annotate(&self, selection: TextRange) -> Option<(String, Vec<Edit>)> {
        let (item, ident) =
            self.ident_at(selection.start()).filter(|_| self.language().has(Form::AnnotatedVal))?;
        let def = item
            .meaning(ident)
            .map(|def| self.def(def))
            .filter(|def| def.kind == DefKind::Value)?;
        let origin = def.origin.filter(|it| it.place.item == item.index && it.ident == ident)?;
        let Expr::Val { annotation: None, .. } = item.expr(origin.place.expr) else { return None };
        let ty = item.spelling(def.ty, origin.place.expr)?;
        let colon = if self.language() == Language::Flang { " :" } else { ":" };
        let edit =
            Edit::new(TextRange::empty(item.ident_range(ident).end()), format!("{colon} {ty}"));
        Some((format!("Write in the type {}", quoted(&ty)), vec![edit]))
    }
}
