//! Programs with cursor marks: `$0` is the cursor, and two of them enclose a selection.
//! A leading comment such as `/*flang*/` names the language; without one it is TFAE.

use crate::{Analysis, Dialect, Edit, Language, TextRange, TextSize};
use tfae_syntax::size;

pub(crate) struct Fixture {
    pub(crate) analysis: Analysis,
    pub(crate) cursor: TextSize,
    /// Without a mark, all of the text.
    pub(crate) selection: TextRange,
}

pub(crate) fn marked(program: &str) -> Fixture {
    let language = Dialect::of_text(program, None);
    let program = language.map_or(program, |_| program.split_once("*/").unwrap().1.trim_start());
    let text = program.replace("$0", "");
    let start = program.find("$0");
    let end = program.rfind("$0").map(|at| if Some(at) == start { at } else { at - 2 });
    let selection = TextRange::new(size(start.unwrap_or(0)), size(end.unwrap_or(text.len())));
    let analysis = Analysis::new(&text, language.unwrap_or(Language::Tfae.into()));
    Fixture { analysis, cursor: selection.start(), selection }
}

impl Fixture {
    pub(crate) fn text(&self, range: TextRange) -> &str {
        &self.analysis.text()[range]
    }

    pub(crate) fn after(&self, edits: &[Edit]) -> String {
        Edit::apply(edits, self.analysis.text())
    }

    /// The text with each of `ranges` in `«»`.
    pub(crate) fn drawn(&self, ranges: impl IntoIterator<Item = TextRange>) -> String {
        let draw = |range| Edit { range, text: format!("«{}»", self.text(range)) };
        let mut edits: Vec<_> = ranges.into_iter().map(draw).collect();
        edits.sort_by_key(|edit| edit.range.start());
        self.after(&edits)
    }
}

/// Compares what `feature` shows for `program`. `UPDATE_EXPECT=1` rewrites the expectation.
pub(crate) fn check(feature: fn(&Fixture) -> String, program: &str, expected: expect_test::Expect) {
    expected.assert_eq(&feature(&marked(program)));
}
