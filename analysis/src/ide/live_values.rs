//! The values of a correct program, shown beside its text.

use super::Hint;
use crate::hir::Expr;
use crate::text::{HINT, shorten};
use crate::{Analysis, Budget, Code, Stop};
use std::sync::atomic::AtomicBool;
use tfae_syntax::TextRange;

impl Analysis {
    /// A hint after each top-level binding, and one after the result. `None` if cancelled.
    pub fn live_values(&self, cancelled: &AtomicBool) -> Option<Vec<Hint>> {
        if !self.is_correct() {
            return Some(Vec::new());
        }
        let preview = self.preview(Budget { cancelled: Some(cancelled), ..Budget::LIVE });
        let result = match preview.result {
            Ok(value) => {
                format!("{value}: {}", self.last_item().printer().print(self.model.result, HINT))
            }
            Err(Stop::Failed(error)) if error.code == Code::OverBudget => {
                "… the live run ran out of its budget; use Run".into()
            }
            Err(Stop::Failed(error)) => {
                format!(
                    "error on line {}: {}",
                    self.lines.line_of(error.range.start()) + 1,
                    shorten(&error.headline, HINT)
                )
            }
            Err(_) => return None,
        };
        let binding = |(def, value)| {
            let (item, origin) = self.origin(def)?;
            // That a function is a function is no news.
            let Expr::Val { value: written, .. } = *item.expr(origin.place.expr) else {
                return None;
            };
            let is_function = matches!(
                item.expr(item.body.ungrouped(written)),
                Expr::Lambda(..) | Expr::Forall(..)
            );
            (!is_function).then(|| Hint {
                offset: item.range(origin.place.expr).end(),
                label: format!("= {value}"),
            })
        };
        let last = Hint { offset: self.result_range().end(), label: format!("⇒ {result}") };
        Some(preview.bindings.into_iter().filter_map(binding).chain([last]).collect())
    }

    /// The program's last expression.
    pub fn result_range(&self) -> TextRange {
        self.last_item().range(self.last_item().body.root)
    }
}
