//! Hover, and the type of a selection.

use crate::Analysis;
use crate::check::{Operator, documentation};
use crate::hir::{ExprId, IdentId};
use crate::item_view::ItemView;
use crate::model::{DefId, DefKind};
use crate::text::{HOVER, shorten};
use crate::types::Head;
use tfae_syntax::{Element, Kind, Language, TextRange, TextSize, size};

#[derive(Debug, PartialEq)]
pub struct Hover {
    pub range: TextRange,
    pub parts: Vec<HoverPart>,
}

#[derive(Debug, PartialEq)]
pub enum HoverPart {
    /// In the file's language.
    Code(String),
    /// Plain text, not markup.
    Prose(String),
    /// For a fixed-width font.
    Diagram(String),
}

impl Analysis {
    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        if let Some((item, ident)) = self.ident_at(offset) {
            return item.hover_on_name(ident);
        }
        let token = self.token_at(offset)?;
        let (item, expr) = self.expr_around(token)?;
        let mut parts = vec![HoverPart::Code(item.shown_type(expr))];
        if let Some(operator) = Operator::of(item.expr(expr)) {
            if self.language() == Language::Flang {
                let [operand, result] =
                    [operator.operand, operator.result].map(|ty| item.printer().print(ty, HOVER));
                parts.push(HoverPart::Code(match operator.token {
                    Kind::ColonColon => "(::): [a] a * List[a] -> List[a]".into(),
                    token => format!("({}): {operand} * {operand} -> {result}", token.spelling()),
                }));
            }
            parts.push(HoverPart::Prose(operator.meaning.into()));
        }
        parts.push(HoverPart::Diagram(self.step_diagram(item.place(expr))));
        Some(Hover { range: item.extent(expr), parts })
    }

    /// The range and type of the smallest expression around `selection`, less its outer blanks.
    pub fn type_of_selection(&self, selection: TextRange) -> Option<(TextRange, String)> {
        let (item, expr) = self.expr_around(self.trimmed(selection))?;
        Some((item.extent(expr), item.shown_type(expr)))
    }

    /// `selection` without blanks at its ends. An empty one becomes the token at the cursor.
    pub fn trimmed(&self, selection: TextRange) -> TextRange {
        let text = &self.text()[selection];
        match text.trim().len() {
            0 => self.token_at(selection.start()).unwrap_or(TextRange::empty(selection.start())),
            length => TextRange::at(selection.end() - size(text.trim_start().len()), size(length)),
        }
    }

    /// The token at `offset`, or else the one that ends there, or else the blanks around it.
    /// `None` in a comment.
    fn token_at(&self, offset: TextSize) -> Option<TextRange> {
        let at = TextRange::empty(offset);
        let nodes = self
            .items_in(at)
            .flat_map(|item| self.parse.items()[item.index as usize].node().path_to(at));
        let tokens = nodes.flat_map(|node| node.children().filter_map(Element::into_token));
        let touching = tokens.filter(|token| token.range().contains_inclusive(offset));
        let best =
            touching.max_by_key(|token| (!token.kind().is_trivia(), token.range().start()))?;
        (!best.kind().is_comment()).then(|| best.range())
    }

    /// The comments directly above the definition of `def`, without their markers.
    pub(super) fn documentation(&self, def: DefId) -> Option<String> {
        let Some(declaration) = self.declaration_range(def) else {
            return documentation(self.def(def)).map(String::from);
        };
        let item = &self.parse.items()[self.def(def).origin?.place.item as usize];
        let mut comments = Vec::new();
        for token in item
            .node()
            .descendants()
            .filter_map(Element::into_token)
            .take_while(|it| it.range().start() < declaration.start())
        {
            let (start, line_of) = (token.range().start(), |offset| self.lines.line_of(offset));
            match token.kind() {
                Kind::LineComment | Kind::BlockComment if self.lines.starts_line(start) => {
                    comments.push(token.text())
                }
                Kind::Whitespace if line_of(token.range().end()) - line_of(start) < 2 => {}
                Kind::AndKw => {}
                _ => comments.clear(),
            }
        }
        let lines = comments.iter().flat_map(|comment| {
            comment
                .strip_suffix("*/")
                .filter(|_| comment.starts_with("/*"))
                .unwrap_or(comment)
                .lines()
        });
        let lines: Vec<&str> =
            lines.map(|line| line.trim().trim_start_matches(['/', '*']).trim()).collect();
        let text = shorten(lines.join("\n").trim(), HOVER);
        (!text.is_empty() && Language::named(&text).is_none()).then_some(text)
    }
}

impl ItemView<'_> {
    fn shown_type(self, expr: ExprId) -> String {
        // What follows a top-level definition is named as the program's result is.
        let is_top_level_definition = expr == self.body.root && self.expr(expr).is_definition();
        let item = if is_top_level_definition { self.analysis.last_item() } else { self };
        item.printer().print(self.ty(expr), HOVER)
    }

    fn hover_on_name(self, ident: IdentId) -> Option<Hover> {
        let (analysis, def) = (self.analysis, self.meaning(ident)?);
        let mut parts = vec![HoverPart::Code(self.declaration(def))];
        let used_at = self.expr_of(ident);
        if let Some(expr) =
            used_at.filter(|_| analysis.model.types.head(analysis.def(def).ty) == Head::Scheme)
        {
            parts.push(HoverPart::Code(format!(
                "{}: {}  // this use",
                self.name(ident),
                self.shown_type(expr)
            )));
        }
        parts.extend(analysis.documentation(def).map(HoverPart::Prose));
        parts.extend(
            used_at.map(|expr| HoverPart::Diagram(analysis.step_diagram(self.place(expr)))),
        );
        Some(Hover { range: self.ident_range(ident), parts })
    }

    /// `name: Type` for a value, and the definition for a type.
    fn declaration(self, id: DefId) -> String {
        let (analysis, def) = (self.analysis, self.analysis.def(id));
        let (name, origin) = (shorten(&def.name, HOVER), analysis.origin(id));
        let flang = analysis.language() == Language::Flang;
        match (def.kind, analysis.declaration_range(id)) {
            (DefKind::TypeVariable, _) => format!("{name}  // a type variable"),
            (DefKind::Data { .. }, Some(range)) => {
                analysis.excerpt(range, HOVER).trim_end_matches(';').into()
            }
            (DefKind::Data { arity }, None) => {
                format!("{name}{}", if arity > 0 && flang { "[a]" } else { "" })
            }
            (DefKind::Alias { arity: 0 }, _) => {
                format!("type {name} = {}", self.printer().print(def.ty, HOVER))
            }
            (DefKind::Alias { .. }, _) => format!(
                "type {name}{}",
                self.printer().print(def.ty, HOVER).replacen("] ", "] = ", 1)
            ),
            _ => {
                // A scheme's variables are its own, and are named as at its definition.
                let is_scheme = analysis.model.types.head(def.ty) == Head::Scheme;
                let item = origin.filter(|_| is_scheme).map_or(self, |(item, _)| item);
                format!("{name}: {}", item.printer().print(def.ty, HOVER))
            }
        }
    }
}
