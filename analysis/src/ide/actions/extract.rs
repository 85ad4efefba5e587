//! Extract the selected expression to a binding.

use super::Edit;
use crate::Analysis;
use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use tfae_syntax::{Language, TextRange, line_ending};

impl Analysis {
    pub(super) fn extract(&self, selection: TextRange) -> Option<(String, Vec<Edit>)> {
        let selection = self.trimmed(Some(selection).filter(|it| !it.is_empty())?);
        let (item, expr) =
            self.expr_around(selection).filter(|(item, expr)| item.range(*expr) == selection)?;
        if item.expr(expr).is_definition()
            || !self.parse.items()[item.index as usize]
                .errors()
                .iter()
                .all(|it| !it.fault.is_error())
        {
            return None;
        }
        // The binding goes as far out as it can without changing what runs, or in which order.
        let goes_first = !item.is_total(expr);
        let outward = |&inner: &ExprId| {
            item.strict_parent(inner, goes_first).filter(|_| !item.starts_statement(inner))
        };
        let anchor = std::iter::successors(Some(expr), outward).last()?;

        let mut names = std::iter::once("extracted".to_string())
            .chain((2..100).map(|number| format!("extracted{number}")));
        let name = names.find(|name| !self.text().contains(name))?;
        let keyword = if self.language() == Language::Flang { "let" } else { "val" };
        let is_parenthesized =
            matches!(item.expr(expr), Expr::Group(_)) && self.text()[selection].starts_with('(');
        let value =
            if is_parenthesized { item.range(item.expr(expr).children()[0]) } else { selection };
        let binding = format!("{keyword} {name} = {};", &self.text()[value]);

        let around = item.range(anchor);
        let (open, close) = match item.starts_statement(anchor) {
            true if self.lines.starts_line(around.start()) => (
                format!(
                    "{binding}{}{}",
                    line_ending(self.text()),
                    self.lines.indentation(around.start())
                ),
                "",
            ),
            true => (format!("{binding} "), ""),
            false => (format!("{{ {binding} "), " }"),
        };
        let [before, after] =
            [(around.start(), selection.start()), (selection.end(), around.end())]
                .map(|(start, end)| &self.text()[TextRange::new(start, end)]);
        let pad = |touches_word: bool| if touches_word { " " } else { "" };
        let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let text = format!(
            "{open}{before}{}{name}{}{after}{close}",
            pad(before.ends_with(is_word)),
            pad(after.starts_with(is_word))
        );
        Some(("Extract to a binding".into(), item.splice(vec![Edit::new(around, text)])))
    }
}

impl ItemView<'_> {
    /// Whether a definition can be written just before `expr`, without braces.
    fn starts_statement(self, expr: ExprId) -> bool {
        let Some(parent) = self.parent(expr) else { return true };
        let flang = self.analysis.language() == Language::Flang;
        match self.expr(parent) {
            Expr::Sequence(_) => true,
            Expr::Group(_) => self.analysis.text()[self.range(parent)].starts_with('{'),
            Expr::Match { subject: first, .. } | Expr::Try(first, _) => flang && *first != expr,
            _ => false,
        }
    }
}
