//! The values of a correct program, shown beside its text.

use super::inlay_hints::Hint;
use crate::base::Budget;
use crate::base::report::{Code, Edit, Severity};
use crate::base::text::{HINT, shorten};
use crate::program::Program;
use crate::program::diagnostics::all_diagnostics;
use crate::program::hir::Expr;
use crate::run::Stop;
use crate::run::preview;
use std::sync::atomic::AtomicBool;
use tfae_syntax::{TextRange, TextSize};

/// What a bounded run got through. It depends on nothing but the program's text.
#[derive(Default)]
pub(crate) struct LiveRun {
    values: Vec<Hint>,
    /// Where the run fails, and why.
    failure: Option<(TextSize, String)>,
}

impl LiveRun {
    pub(crate) fn hints(&self, program: &Program) -> Vec<Hint> {
        let failed = |(at, reason): &(TextSize, String)| Hint {
            offset: result_range(program).end(),
            label: format!("⇒ error on line {}: {reason}", program.position(*at).0),
        };
        self.values.iter().cloned().chain(self.failure.as_ref().map(failed)).collect()
    }
}

/// `None` if it is cancelled.
pub(crate) fn live_run(program: &Program, cancelled: &AtomicBool) -> Option<LiveRun> {
    if program.is_correct() {
        return run(program, cancelled);
    }
    let Some((finished, end)) = finished_part(program) else { return Some(LiveRun::default()) };
    let mut values = run(&finished, cancelled)?.values;
    values.retain(|hint| hint.offset <= end);
    Some(LiveRun { values, failure: None })
}

/// Whether `live_run` can have anything to show.
pub(crate) fn may_have_values(program: &Program) -> bool {
    program.is_correct() || is_only_unfinished(program)
}

pub(crate) fn is_only_unfinished(program: &Program) -> bool {
    let mut errors = all_diagnostics(program).iter().filter(|it| it.severity() == Severity::Error);
    !program.is_correct() && errors.all(|it| it.is_unfinished)
}

/// The whole definitions of an unfinished program, as a program, and where they end.
fn finished_part(program: &Program) -> Option<(Program, TextSize)> {
    let last = Some(program.last_item()).filter(|_| is_only_unfinished(program))?;
    let whole = result_range(program);
    let is_ended =
        last.expr(last.body.root).is_definition() && program.text()[whole].ends_with(';');
    let end = if is_ended { whole.end() } else { last.start };
    let rest = TextRange::new(end, TextSize::of(program.text()));
    Some((super::edited(program, &[Edit::new(rest, "\n0")]), end)).filter(|it| it.0.is_correct())
}

fn run(program: &Program, cancelled: &AtomicBool) -> Option<LiveRun> {
    let preview = preview(program, Budget { cancelled: Some(cancelled), ..Budget::LIVE })?;
    let result = match preview.result {
        Ok(value) => Ok(format!(
            "{value}: {}",
            program.last_item().printer().print(program.model.result, HINT)
        )),
        Err(Stop::Failed(error)) if error.code == Code::OverBudget => {
            Ok("… the live run ran out of its budget; use Run".into())
        }
        Err(Stop::Failed(error)) => Err((error.range.start(), shorten(&error.headline, HINT))),
        Err(_) => return None,
    };
    let binding = |(def, value): (_, String)| {
        let (item, origin) = program.origin(def)?;
        // That a function is a function is no news.
        let Expr::Val { value: written, .. } = *item.expr(origin.place.expr) else {
            return None;
        };
        let is_function =
            matches!(item.expr(item.body.ungrouped(written)), Expr::Lambda(..) | Expr::Forall(..));
        let is_as_written = program.excerpt(item.range(written), HINT).replace(' ', "")
            == str::replace(&value, ' ', "");
        (!is_function && !is_as_written).then(|| Hint {
            offset: item.range(origin.place.expr).end(),
            label: format!("= {value}"),
        })
    };
    let last = result
        .as_ref()
        .ok()
        .map(|result| Hint { offset: result_range(program).end(), label: format!("⇒ {result}") });
    Some(LiveRun {
        values: preview.bindings.into_iter().filter_map(binding).chain(last).collect(),
        failure: result.err(),
    })
}

pub(crate) fn result_range(program: &Program) -> TextRange {
    program.last_item().range(program.last_item().body.root)
}
