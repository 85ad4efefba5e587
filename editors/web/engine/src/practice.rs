//! From a program to an exercise, and help while it is solved.

use crate::Session;
use crate::data::{Action, Span, ts};
use serde::Serialize;
use tfae_analysis::{
    Budget, Code, DerivationOptions, Diagnostic, Notation, Severity, Sheet, TextRange,
};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

/// How many other open parts are tried, to find one that can be filled.
const TRIED: usize = 30;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Help {
    actions: Vec<Action>,
    can_search: bool,
    /// The name at the cursor, if it can be renamed.
    name: Option<String>,
    /// For a `???` that nothing can fill: what to do instead, and perhaps where.
    advice: Option<(String, Option<Span>)>,
}

#[wasm_bindgen]
impl Session {
    pub fn help(&self, from: usize, to: usize) -> Ts<Help> {
        let selection = self.range(from, to);
        let actions = Vec::from_iter(
            self.document.offers(selection, Budget::LIVE).iter().map(|it| self.action(it)),
        );
        let can_search = self.document.can_search_at(selection.start());
        let diagnostics = self.document.diagnostics();
        let is_here =
            |it: &Diagnostic| it.code == Code::OpenStep && it.range.intersect(selection).is_some();
        let is_stuck = !can_search && diagnostics.iter().any(is_here) && !self.can_fill(selection);
        ts(Help {
            actions,
            can_search,
            name: self
                .document
                .prepare_rename(selection.start())
                .and_then(Result::ok)
                .map(|it| self.document.text()[it].into()),
            advice: is_stuck.then(|| self.advice(selection, &diagnostics)),
        })
    }

    /// The program's derivation as a worksheet: with so many `blanks`, or with 0 only its first line.
    pub fn exercise(&self, evaluates: bool, blanks: usize, seed: u32) -> Result<String, String> {
        if self.is_worksheet() {
            return Err(
                "this is a worksheet already; open a program to make an exercise from it".into()
            );
        }
        if let Some(error) = self
            .document
            .diagnostics()
            .iter()
            .find(|it| !evaluates && it.code.id().starts_with('E'))
        {
            return Err(format!(
                "the program has an error on line {}, so its exercise would have no right answer",
                self.line(error.range.start())
            ));
        }
        let mut options = DerivationOptions::default();
        options.unchecked = true;
        options.for_worksheet = true;
        options.notation = Some(Notation::Paper);
        let tree = self
            .document
            .derive(crate::trees::kind(evaluates), None, None, Budget::LIVE, options)
            .map_err(|it| it.to_string())?;
        // One that is too large to be written out cannot be solved from its first line either.
        let exercise = tree.worksheet(blanks, seed.into())?;
        Ok(if blanks == 0 { tree.unsolved()? } else { exercise })
    }

    pub fn handout(&self) -> Result<String, String> {
        let sheet = Sheet::new(self.document.lines().clone());
        Ok(sheet
            .or(Err("a handout is made only from a sheet that has no errors and nothing open"))?
            .handout())
    }
}

impl Session {
    fn can_fill(&self, place: TextRange) -> bool {
        let line = self.line(place.start());
        let fills = |edit: &tfae_analysis::Edit| {
            self.document.text()[edit.range].contains("???")
                && self.line(edit.range.start()) == line
        };
        self.document.offers(place, Budget::LIVE).iter().flat_map(|it| &it.edits).any(fills)
    }

    fn advice(&self, place: TextRange, diagnostics: &[Diagnostic]) -> (String, Option<Span>) {
        let questions = self.document.questions();
        let question_of =
            |range: TextRange| questions.partition_point(|it| it.range.start() <= range.start());
        let own = diagnostics.iter().filter(|it| {
            it.severity() == Severity::Error
                && [0, question_of(place)].contains(&question_of(it.range))
        });
        let (open, wrong): (Vec<_>, Vec<_>) = own.partition(|it| it.code == Code::OpenStep);
        // What a step needs comes from the steps below it, and those are written before it.
        let (before, after) =
            open.split_at(open.partition_point(|it| it.range.start() < place.start()));
        let mut others = before.iter().rev().chain(after).take(TRIED).map(|it| it.range);
        if let Some(other) = others.find(|&it| self.can_fill(it)) {
            (
                format!(
                    "This cannot be filled in for you yet. First fill the `???` on line {}.",
                    self.line(other.start())
                ),
                Some(self.span(other)),
            )
        } else if let Some(error) = wrong.first() {
            (
                format!(
                    "This cannot be filled in for you. First mend the error on line {}.",
                    self.line(error.range.start())
                ),
                Some(self.span(error.range)),
            )
        } else {
            ("This is for you to work out. What you write is checked at once. If nothing fits, check the step that it stands on.".into(), None)
        }
    }
}
