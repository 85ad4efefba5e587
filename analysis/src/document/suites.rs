//! The tests that a homework's suite lacks.

use super::{Document, DocumentKind, Offer};

use crate::base::report::{Edit, Fix};
use crate::homework::hosts::{Expectation, scala};
use crate::homework::suite::{self, Test};
use crate::ide::actions::ActionKind;
use tfae_syntax::{Language, TextRange, TextSize, line_ending};

impl Document {
    /// The one course language that this suite is for.
    pub fn suite_language(&self) -> Option<Language> {
        let DocumentKind::Scala(of_project) = self.kind else { return None };
        let dialect = of_project.or(self.parts.first().map(|it| it.content.dialect()))?;
        Some(dialect.language()).filter(|&it| it != Language::Flang && !dialect.is_sum())
    }

    /// Those of `tests` whose faults this suite's own tests would let through.
    pub fn lacking(&self, tests: &[Test]) -> Vec<Test> {
        let is_test = |it: &&super::DocumentPart| {
            matches!(
                it.expectation,
                Expectation::Result(..) | Expectation::Failure | Expectation::Success
            )
        };
        let own = self
            .parts
            .iter()
            .filter(is_test)
            .filter(|it| it.refusals.is_empty())
            .filter_map(|it| it.content.program());
        suite::lacking(tests, &Vec::from_iter(own))
    }

    /// The edit that adds `tests` at the end of the suite's class, or why there is no such place.
    pub fn with_tests(&self, tests: &[Test]) -> Result<Edit, &'static str> {
        let class = scala::class(self.text())?;
        let before = self.text()[..class.end.into()].trim_end_matches([' ', '\t']);
        let gap = if before.ends_with(['\n', '\r']) { "\n" } else { "\n\n" };
        let text = suite::scala::addition(tests, self.text(), self.parts.len(), &class.margin);
        let text = if tests.is_empty() {
            text
        } else {
            [gap, &text].concat().replace('\n', line_ending(self.text()))
        };
        Ok(Edit::new(TextRange::empty(TextSize::of(before)), text))
    }

    /// Where the suite's class is declared, a title that says how many faults it catches, and the edit
    /// that adds the tests for the others.
    pub fn completion_of_suite(&self) -> Option<(TextRange, String, Edit)> {
        let all = suite::tests_for(self.suite_language()?);
        let head = scala::class(self.text()).ok()?.head;
        let lacking = self.lacking(all);
        let invitation = if lacking.is_empty() { "" } else { "; add tests for the others" };
        let title = format!(
            "This suite catches {} of {} faults{invitation}",
            all.len() - lacking.len(),
            all.len()
        );
        Some((head, title, self.with_tests(&lacking).ok()?))
    }

    /// It is offered on the line that declares the class.
    pub(super) fn adding_tests(&self, offset: TextSize) -> Option<Offer> {
        let line = self.lines.line_range(self.lines.line_of(offset));
        if !self.text()[line].contains("SpecBase") {
            return None;
        }
        let (_, _, edit) = self
            .completion_of_suite()
            .filter(|it| line.contains_range(it.0) && !it.2.text.is_empty())?;
        Some(Offer::new(
            ActionKind::Rewrite,
            Fix { title: "Add the tests that this suite lacks".into(), edits: vec![edit] },
        ))
    }
}
