//! The language in force, and its rules.

use crate::Session;
use crate::data::{Edit, Span, ts};
use serde::Serialize;
use tfae_analysis::{Dialect, DocumentKind, Language, rules_of};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Rule {
    name: &'static str,
    drawing: String,
    /// Whether the worksheet has put it in the place of the course's.
    is_changed: bool,
}

impl Session {
    /// Each worksheet is on paper, so for one that is not said.
    pub(crate) fn dialect(&self) -> Dialect {
        match self.document.kind() {
            DocumentKind::Program(dialect) => dialect,
            _ => {
                let named =
                    Dialect::of_text(self.document.text(), None).unwrap_or(Language::Tfae.into());
                Dialect::named(&named.name().replace("+paper", ""))
                    .and_then(Result::ok)
                    .unwrap_or(named)
            }
        }
    }
}

#[wasm_bindgen]
impl Session {
    /// Those of the question that `at` is in, or else of the whole text.
    pub fn rules(&self, at: usize) -> Vec<Ts<Rule>> {
        let question =
            self.document.questions().into_iter().rfind(|it| it.range.start() <= self.offset(at));
        let dialect = question.and_then(|it| it.language).unwrap_or(self.dialect());
        let changed = self.document.changed_rules_at(self.offset(at));
        let rule = |(name, drawing): (&'static str, &str)| {
            let own = changed.iter().find(|it| it.0 == name);
            ts(Rule {
                name,
                drawing: own.map_or(drawing.into(), |it| it.1.clone()),
                is_changed: own.is_some(),
            })
        };
        rules_of(dialect).into_iter().map(rule).collect()
    }

    /// The edit that makes the leading comment name `language`. A worksheet has no other way to name
    /// one; a program needs a comment only if it has one. Text that is on paper stays so.
    pub fn naming(&self, language: &str, for_worksheet: bool) -> Option<Ts<Edit>> {
        let language = Dialect::from(Language::named(language)?);
        let old = self.dialect();
        let stays_on_paper =
            !for_worksheet && old.on_paper() == Ok(old) && language.on_paper() != Ok(old);
        let new = language.on_paper().ok().filter(|_| stays_on_paper).unwrap_or(language);
        let comment = format!("/* {} */", new.title());
        let edit = match Dialect::leading_comment(self.document.text()) {
            Some((range, _)) => Edit { span: self.span(range), insert: comment },
            None if for_worksheet => Edit { span: Span { from: 0, to: 0 }, insert: comment + "\n" },
            None => return None,
        };
        Some(ts(edit))
    }
}
