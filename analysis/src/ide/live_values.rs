//! The values of a correct program, shown beside its text.

use super::inlay_hints::Hint;
use crate::eval::preview;
use crate::eval::{Budget, Stop};
use crate::hir::Expr;
use crate::program::Program;
use crate::report::Code;
use crate::text::{HINT, shorten};
use std::sync::atomic::AtomicBool;
use tfae_syntax::TextRange;

pub(crate) fn live_values(program: &Program, cancelled: &AtomicBool) -> Option<Vec<Hint>> {
    if !program.is_correct() {
        return Some(Vec::new());
    }
    let preview = preview(program, Budget { cancelled: Some(cancelled), ..Budget::LIVE });
    let result = match preview.result {
        Ok(value) => {
            format!("{value}: {}", program.last_item().printer().print(program.model.result, HINT))
        }
        Err(Stop::Failed(error)) if error.code == Code::OverBudget => {
            "… the live run ran out of its budget; use Run".into()
        }
        Err(Stop::Failed(error)) => {
            format!(
                "error on line {}: {}",
                program.lines.line_of(error.range.start()) + 1,
                shorten(&error.headline, HINT)
            )
        }
        Err(_) => return None,
    };
    let binding = |(def, value)| {
        let (item, origin) = program.origin(def)?;
        // That a function is a function is no news.
        let Expr::Val { value: written, .. } = *item.expr(origin.place.expr) else {
            return None;
        };
        let is_function =
            matches!(item.expr(item.body.ungrouped(written)), Expr::Lambda(..) | Expr::Forall(..));
        (!is_function).then(|| Hint {
            offset: item.range(origin.place.expr).end(),
            label: format!("= {value}"),
        })
    };
    let last = Hint { offset: result_range(program).end(), label: format!("⇒ {result}") };
    Some(preview.bindings.into_iter().filter_map(binding).chain([last]).collect())
}

pub(crate) fn result_range(program: &Program) -> TextRange {
    program.last_item().range(program.last_item().body.root)
}
