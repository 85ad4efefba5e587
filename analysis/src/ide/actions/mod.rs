//! Code actions: quick fixes for diagnostics, and refactorings.

mod cases;
mod effects;
mod extract;
mod fixes;
mod inline;
mod splice;

use super::Edit;
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::ide::actions::extract::extract;
use crate::ide::actions::fixes::{fixes, reach};
use crate::ide::actions::inline::inline;
use crate::ide::{edited, error_count};
use crate::program::Program;
use crate::program::diagnostics::all_diagnostics;
use crate::program::hir::Expr;
use crate::program::model::DefKind;
use crate::program::type_arguments::spelling;
use tfae_syntax::{Form, TextRange};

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

/// Each fix is tried on a copy of the program, so `budget` is asked between them whether to go on.
pub(crate) fn actions<'a>(
    program: &'a Program,
    selection: TextRange,
    budget: Budget,
) -> Vec<Action<'a>> {
    let touched = all_diagnostics(program)
        .iter()
        .filter(|it| reach(program, it).intersect(selection).is_some());
    let mut actions: Vec<Action> = touched
        .take(FIXED)
        .take_while(|_| !budget.is_cancelled())
        .flat_map(|diagnostic| fixes(program, diagnostic))
        .collect();
    if let Some((title, edits)) = cases::add_first_cases(program, selection) {
        actions.insert(0, Action { title, kind: ActionKind::QuickFix, edits, fixes: None });
    }
    let refactorings = [
        (ActionKind::Rewrite, annotate(program, selection)),
        (ActionKind::Extract, extract(program, selection)),
        (ActionKind::Inline, inline(program, selection)),
    ];
    for (kind, refactoring) in refactorings {
        if let Some((title, edits)) =
            refactoring.filter(|(_, edits)| !budget.is_cancelled() && keeps_type(program, edits))
        {
            actions.push(Action { title, kind, edits, fixes: None });
        }
    }
    actions
}

/// Whether `action` is the one way to mend its error, and guesses at no name, type or operator.
pub(crate) fn is_sure(program: &Program, action: &Action, all: &[Action]) -> bool {
    let Some(error) = action.fixes else { return false };
    let is_guess = |edit: &Edit| {
        let supplies =
            |text| edit.text.contains(text) && !program.text()[edit.range].contains(text);
        supplies(program.dialect().language().spelling().number)
            || error.code == Code::MissingToken && supplies("+")
    };
    let is_of_spelling = matches!(
        error.code,
        Code::Lookalike
            | Code::PaperSpelling
            | Code::ForeignForm
            | Code::UnexpectedToken
            | Code::MissingToken
            | Code::NoResult
    );
    is_of_spelling
        && all.iter().filter(|it| it.fixes == action.fixes).count() == 1
        && !action.edits.iter().any(is_guess)
}

/// Whether `edits` bring no new error, and leave the program's type as it is.
fn keeps_type(program: &Program, edits: &[Edit]) -> bool {
    // In half-typed code, one part may reach into the blanks that another takes with it.
    if !Edit::are_in_order(edits) {
        return false;
    }
    let edited = edited(program, edits);
    error_count(&edited) <= error_count(program)
        && (!program.is_correct() || edited.result_type() == program.result_type())
}

/// Writes in the type of the binding whose name is at the cursor.
fn annotate(program: &Program, selection: TextRange) -> Option<(String, Vec<Edit>)> {
    let (item, ident) = program
        .ident_at(selection.start())
        .filter(|_| program.dialect().has(Form::AnnotatedVal))?;
    let def =
        item.meaning(ident).map(|def| program.def(def)).filter(|def| def.kind == DefKind::Value)?;
    let origin = def.origin.filter(|it| it.place.item == item.index && it.ident == ident)?;
    let Expr::Val { annotation: None, .. } = item.expr(origin.place.expr) else { return None };
    let ty = spelling(item, def.ty, origin.place.expr)?;
    let colon = program.dialect().spelling().colon;
    let edit = Edit::new(TextRange::empty(item.ident_range(ident).end()), format!("{colon}{ty}"));
    Some((format!("Write in the type {}", quoted(&ty)), vec![edit]))
}
