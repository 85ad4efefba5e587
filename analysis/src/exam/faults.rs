//! Why a worksheet with blanks cannot be set, though its answers are right.

use super::points;
use super::template::{Template, main_roots};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic};
use crate::worksheet::{Section, Worksheet};
use tfae_syntax::TextRange;

const NOT_A_PART: &str = "this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation";
const NO_QUESTION: &str = "this blank leaves no question; keep the start of the tree's first line, or `answer:`, outside it";
const NOT_IN_A_RULE: &str = "in a rule, a blank may hold premises, a context or a type; keep the bar and its name outside it";

/// Only sections without errors are tried.
pub(super) fn of_key(key: &Worksheet, template: &Template, budget: Budget) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    let is_sound =
        |section: &Section| !section.is_refused && key.errors_in(section.range).next().is_none();
    for (index, section) in
        key.sections.iter().enumerate().filter(|it| is_sound(it.1) && is_sound(&key.sections[0]))
    {
        let mut own = misplaced_blanks(key, section, &template.worksheet.sections[index]);
        if own.is_empty() {
            own = points::faults_of_key(key, template, index, budget);
        }
        let blanks_around = |range: TextRange| {
            key.source.blanks_in(range).iter().map(|it| it.range).reduce(TextRange::cover)
        };
        faults.extend(own.into_iter().map(|(range, problem)| {
            Diagnostic::new(Code::UnreadableLine, blanks_around(range).unwrap_or(range), problem)
        }));
    }
    faults.dedup();
    faults
}

fn misplaced_blanks(
    key: &Worksheet,
    section: &Section,
    template: &Section,
) -> Vec<(TextRange, &'static str)> {
    let is_hidden = |range: &TextRange| key.source.blank_around(*range).is_some();
    let roots = main_roots(section).into_iter().map(|it| section.steps[it].places.whole);
    let mut faults = Vec::from_iter(roots.filter(is_hidden).map(|it| (it, NO_QUESTION)));
    let bars = section.rules.iter().map(|it| key.source.line_around(it.name.start()));
    faults.extend(
        bars.filter(|&it| !key.source.blanks_in(it).is_empty()).map(|it| (it, NOT_IN_A_RULE)),
    );
    if faults.is_empty() {
        faults.extend(template.stray_blanks.iter().map(|&it| (it, NOT_A_PART)));
    }
    faults
}
