//! Hover, and the type of a selection.

use crate::base::text::{HOVER, shorten};
use crate::ide::definition::declaration_range;
use crate::ide::derivation::step_diagram;
use crate::program::hir::{Expr, ExprId, IdentId};
use crate::program::model::{DefId, DefKind, predefined};
use crate::program::types::Head;
use crate::program::{ItemView, Program};
use tfae_syntax::{Convention, Element, Kind, TextRange, TextSize, size};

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

pub(crate) fn hover(program: &Program, offset: TextSize) -> Option<Hover> {
    let is_on_bracket = program.text()[offset.into()..].starts_with(['(', ')', '[', ']', ',']);
    let name = program.ident_at(offset);
    let token = token_at(program, offset)?;
    let around = program.expr_around(token).filter(|&(item, expr)| speaks_for(item, expr, token));
    let is_call = around.is_some_and(|(item, expr)| {
        matches!(
            item.expr(expr),
            Expr::Call { .. } | Expr::TypeApp(..) | Expr::Group(_) | Expr::Tuple(_)
        )
    });
    if let Some((item, ident)) = name.filter(|_| !(is_on_bracket && is_call)) {
        return hover_on_name(item, ident);
    }
    let (item, expr) = around?;
    let mut parts = vec![HoverPart::Code(shown_type(item, expr))];
    if let Some(operator) = item.expr(expr).operator() {
        if program.dialect().follows(Convention::Prelude) {
            let [operand, result] = [operator.operand, operator.result]
                .map(|ty| item.printer().print(ty.into(), HOVER));
            parts.push(HoverPart::Code(match operator.token {
                Kind::ColonColon => "(::): [a] a * List[a] -> List[a]".into(),
                token => format!("({}): {operand} * {operand} -> {result}", token.spelling()),
            }));
        }
        parts.push(HoverPart::Prose(operator.meaning.into()));
    }
    parts.push(HoverPart::Diagram(step_diagram(program, item.place(expr))));
    Some(Hover { range: item.extent(expr), parts })
}

/// A definition stands for all that follows it too, so only its keyword shows that.
fn speaks_for(item: ItemView, expr: ExprId, token: TextRange) -> bool {
    match item.expr(expr) {
        Expr::Sequence(_) => false,
        definition if definition.is_definition() => token.start() == item.range(expr).start(),
        _ => true,
    }
}

pub(crate) fn type_of_selection(
    program: &Program,
    selection: TextRange,
) -> Option<(TextRange, String)> {
    let (item, expr) = program.expr_around(trimmed(program, selection))?;
    Some((item.extent(expr), shown_type(item, expr)))
}

pub(crate) fn trimmed(program: &Program, selection: TextRange) -> TextRange {
    let text = &program.text()[selection];
    match text.trim().len() {
        0 => token_at(program, selection.start()).unwrap_or(TextRange::empty(selection.start())),
        length => TextRange::at(selection.end() - size(text.trim_start().len()), size(length)),
    }
}

/// The token at `offset`, or else the one that ends there, or else the blanks around it.
/// `None` in a comment.
fn token_at(program: &Program, offset: TextSize) -> Option<TextRange> {
    let at = TextRange::empty(offset);
    let nodes = program
        .items_in(at)
        .flat_map(|item| program.parse.items()[item.index as usize].node().path_to(at));
    let tokens = nodes.flat_map(|node| node.children().filter_map(Element::into_token));
    let touching = tokens.filter(|token| token.range().contains_inclusive(offset));
    let best = touching.max_by_key(|token| (!token.kind().is_trivia(), token.range().start()))?;
    (!best.kind().is_comment()).then(|| best.range())
}

/// The comments directly above the definition of `def`, without their markers.
pub(crate) fn documentation(program: &Program, def: DefId) -> Option<String> {
    let Some(declaration) = declaration_range(program, def) else {
        return predefined::documentation(program.def(def)).map(String::from);
    };
    super::comments::documentation(program, declaration)
}

fn shown_type(item: ItemView, expr: ExprId) -> String {
    // What follows a top-level definition is named as the program's result is.
    let is_top_level_definition = expr == item.body.root && item.expr(expr).is_definition();
    let names_variables = if is_top_level_definition { item.program.last_item() } else { item };
    names_variables.printer().print(item.ty(expr), HOVER)
}

fn hover_on_name(item: ItemView, ident: IdentId) -> Option<Hover> {
    let program = item.program;
    let def = item.meaning(ident)?;
    let mut parts = vec![HoverPart::Code(declaration(item, def))];
    let used_at = item.expr_of(ident);
    if let Some(expr) =
        used_at.filter(|_| program.model.types.head(program.def(def).ty) == Head::Scheme)
    {
        parts.push(HoverPart::Code(format!(
            "{}: {}  // this use",
            item.name(ident),
            shown_type(item, expr)
        )));
    }
    parts.extend(documentation(program, def).map(HoverPart::Prose));

    Some(Hover { range: item.ident_range(ident), parts })
}

/// `name: Type` for a value, and the definition for a type.
fn declaration(item: ItemView, id: DefId) -> String {
    let program = item.program;
    let def = item.program.def(id);
    let name = shorten(&def.name, HOVER);
    let origin = program.origin(id);
    match (def.kind, declaration_range(program, id)) {
        (DefKind::TypeVariable, _) => format!("{name}  // a type variable"),
        (DefKind::Data { .. }, Some(range)) => {
            program.excerpt(range, HOVER).trim_end_matches(';').into()
        }
        (DefKind::Data { arity }, None) => {
            format!("{name}{}", if arity > 0 { "[a]" } else { "" })
        }
        (DefKind::Alias { arity: 0 }, _) => {
            format!("type {name} = {}", item.printer().print(def.ty, HOVER))
        }
        (DefKind::Alias { .. }, _) => {
            format!("type {name}{}", item.printer().print(def.ty, HOVER).replacen("] ", "] = ", 1))
        }
        _ => {
            // A scheme's variables are its own, and are named as at its definition.
            let is_scheme = program.model.types.head(def.ty) == Head::Scheme;
            let item = origin.filter(|_| is_scheme).map_or(item, |(item, _)| item);
            format!("{name}: {}", item.printer().print(def.ty, HOVER))
        }
    }
}
