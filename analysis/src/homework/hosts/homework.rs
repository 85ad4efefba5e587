//! What the homework's own parsers refuse, though the published grammars allow it.

use crate::base::report::{Code, Diagnostic, Edit};
use crate::ide::rename::rename;
use crate::program::hir::{Expr, ExprId, Role};
use crate::program::{ItemView, Program};
use tfae_syntax::{Kind, Language, Lexer, TextRange, TextSize};

/// How many names get a fix. Each takes a check of the program.
const RENAMED: usize = 3;

fn refusal(range: TextRange, what: &str) -> Diagnostic {
    Diagnostic::new(Code::UnexpectedToken, range, format!("the homework's parser refuses {what}"))
}

pub(crate) fn refusals(program: &Program) -> Vec<Diagnostic> {
    let mut all = Vec::new();
    if program.dialect().language() == Language::Flang {
        return all;
    }
    if program.text().contains("//") || program.text().contains("/*") {
        let comments =
            Lexer::new(program.text(), program.dialect()).filter(|it| it.kind.is_comment());
        all.extend(
            comments
                .map(|it| refusal(it.range, "a comment").fix("Remove the comment", it.range, "")),
        );
    }
    for item in program.items().filter(|_| !program.parse.has_errors()) {
        for (id, _) in item.body.exprs.iter() {
            all.extend(unbracketed(item, id).into_iter().map(|range| {
                let edits = vec![
                    Edit::new(TextRange::empty(range.start()), "("),
                    Edit::new(TextRange::empty(range.end()), ")"),
                ];
                refusal(range, "this here without brackets").fix_by("Put it in parentheses", edits)
            }));
            all.extend(function(item, id));
        }
        for ident in item.idents() {
            let name = item.name(ident);
            let range = item.ident_range(ident);
            let keywords: &[Kind] = match item.body.idents[ident].role {
                Role::Value => &[Kind::TrueKw, Kind::FalseKw, Kind::ExitKw],
                Role::Type => &[Kind::NumberKw, Kind::BooleanKw],
                _ => &[],
            };
            let starts = |it: &&Kind| {
                program.dialect().has_keyword(**it)
                    && name.starts_with(it.spelling())
                    && name != it.spelling()
            };
            if let Some(keyword) = keywords.iter().find(starts) {
                let new = format!(
                    "{}{name}",
                    if name.starts_with(char::is_uppercase) { "My" } else { "my" }
                );
                let edits = (all.len() < RENAMED)
                    .then(|| rename(program, range.start(), &new).ok())
                    .flatten();
                all.push(
                    refusal(range, &format!("a name that starts with `{}`", keyword.spelling()))
                        .fix_by(format!("Rename it to `{new}`"), edits.unwrap_or_default()),
                );
            }
        }
    }
    all
}

/// The parts of this expression that need brackets.
fn unbracketed(item: ItemView, id: ExprId) -> Vec<TextRange> {
    let language = item.program.dialect().language();
    let parts = match (item.expr(id), language) {
        (Expr::Binary(_, left, right), _) => vec![*left, *right],
        (Expr::Unary(_, only), _) | (Expr::Val { value: only, .. }, Language::Stfae) => vec![*only],
        _ => Vec::new(),
    };
    let is_refused = |&part: &ExprId| match item.expr(part) {
        _ if item.program.text()[item.range(part)].starts_with('{') => false,
        Expr::Sequence(_) => {
            matches!(language, Language::Tafae | Language::Tifae | Language::Stfae)
        }
        Expr::If(..) | Expr::Lambda(..) => matches!(language, Language::Tafae | Language::Tifae),
        _ => false,
    };
    parts.into_iter().filter(is_refused).map(|it| item.range(it)).collect()
}

fn function(item: ItemView, id: ExprId) -> Option<Diagnostic> {
    let Expr::Lambda(parameters, _) = item.expr(id) else { return None };
    let program = item.program;
    let range = item.range(id);
    let text = &program.text()[range];
    match (program.dialect().language(), &parameters[..]) {
        (Language::Tifae, [only]) if text.starts_with('(') => {
            let head =
                TextRange::at(range.start(), TextSize::of(text.split_inclusive(')').next()?));
            Some(refusal(head, "parentheses around a parameter").fix(
                "Remove the parentheses",
                head,
                item.name(only.name),
            ))
        }
        (Language::Tafae, []) => {
            let before = program.text()[..range.start().into()].trim_end();
            let end = TextSize::of(before);
            let ends_here = |is_it: fn(&Expr) -> bool| {
                program.items().any(|item| {
                    item.body
                        .exprs
                        .iter()
                        .any(|(id, it)| is_it(&it.expr) && item.range(id).end() == end)
                })
            };
            let is_refused = !before.ends_with(';')
                && ends_here(Expr::is_definition)
                && !ends_here(|it| matches!(it, Expr::Data(_) | Expr::Match { .. }));
            is_refused.then(|| {
                refusal(range, "`() =>` after a definition without `;`").fix(
                    "Add `;`",
                    TextRange::empty(end),
                    ";",
                )
            })
        }
        _ => None,
    }
}
