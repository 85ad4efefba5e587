//! The tree that the checker or the interpreter draws for a judgement of a worksheet.

use super::Worksheet;
use super::read::Relation;
use crate::check::Assumptions;
use crate::derive;
use crate::diagnostics::all_diagnostics;
use crate::eval::Budget;
use crate::judgement::{Context, Entry, Judgement, Tree};
use crate::program::Program;
use crate::render::{Derivation, Notation, Setting};
use crate::report::Diagnostic;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines};

impl Worksheet {
    /// `None` if too much of `judgement` is open. Its own result counts only where several are right.
    pub(super) fn solve(
        &self,
        judgement: &Judgement,
        notation: Notation,
        budget: Budget,
    ) -> Option<(Tree, Setting)> {
        let (setting, dialect) =
            (Setting { notation, ..self.setting.clone() }, self.setting.dialect);
        let (tree, lines) = match judgement {
            Judgement::Typing(context, term, ty) => {
                let result = Some(ty.clone()).filter(|it| !it.is_open());
                let assumptions =
                    Assumptions { entries: self.entries(context)?, result, subtyping: None };
                let program = Program::under(&self.code[term.range], dialect, &assumptions);
                (
                    derive::typing_under(
                        &program,
                        context,
                        setting.spelling(),
                        all_diagnostics(&program),
                    ),
                    program.lines,
                )
            }
            Judgement::Evaluation(env, term, _) => {
                self.entries(env)?;
                (
                    derive::evaluation_in(dialect, &self.definitions, env, term, budget).ok()?,
                    setting.lines.clone(),
                )
            }
            Judgement::Subtyping(sub, sup) => {
                let assumptions = Assumptions {
                    subtyping: Some((sub.clone(), sup.clone())),
                    ..Assumptions::default()
                };
                (
                    derive::subtyping(
                        &Program::under("0", dialect, &assumptions).model,
                        setting.spelling(),
                    ),
                    setting.lines.clone(),
                )
            }
            Judgement::Condition(_) | Judgement::Open => return None,
        };
        (!tree.is_empty()).then_some((tree, Setting { lines, ..setting }))
    }

    /// The entries of `context`, outermost first. `None` if it is left open.
    fn entries(&self, context: &Context) -> Option<Vec<Entry>> {
        let mut entries: Vec<Entry> =
            context.links_through(&self.definitions).flat_map(Context::own_entries).collect();
        entries.reverse();
        (!entries.iter().any(|entry| matches!(entry, Entry::Elided))).then_some(entries)
    }
}

/// The tree for a text such as `[x: num] ⊢ x + 1` or `{a: ⊥} <: {}`, or what is wrong with that.
/// `None` if the text is no such question.
pub(crate) fn answer_question(
    text: &str,
    dialect: Dialect,
    evaluates: bool,
    notation: Option<Notation>,
    budget: Budget,
) -> Option<Result<Derivation, Vec<Diagnostic>>> {
    let code = super::without_comments(text, dialect).replace("||", "");
    (dialect.on_paper().is_ok() && ["⊢", "|-", "<:"].iter().any(|mark| code.contains(mark)))
        .then_some(())?;
    let relation = if evaluates { Relation::Evaluation } else { Relation::Typing };
    let sheet = Worksheet::unmarked(Arc::new(Lines::new(text)), Some(dialect), Some(relation));
    if !sheet.is_correct() {
        return Some(Err(sheet.diagnostics));
    }
    let (tree, setting) = sheet.solve(
        &sheet.steps.first()?.judgement,
        notation.unwrap_or(sheet.setting.notation),
        budget,
    )?;
    Some(Ok(Derivation::new(tree, Setting { is_as_written: false, ..setting })))
}
