//! The parameters of the function being called, over all of its curried calls.

use crate::base::report::Edit;
use crate::base::text::{HINT, HOVER};
use crate::ide::edited;
use crate::ide::hover::documentation;
use crate::program::hir::{Expr, ExprId};
use crate::program::{ItemView, Program, TypeSource};
use std::ops::Range;
use tfae_syntax::{Convention, Kind, Lexer, TextRange, TextSize};

/// How many parameters are spelled out.
const PARAMETERS: usize = 32;

#[derive(Debug, PartialEq)]
pub struct Signature {
    pub label: String,
    /// Byte ranges in `label`.
    pub parameters: Vec<Range<usize>>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    pub documentation: Option<String>,
}

pub(crate) fn signature_help(program: &Program, offset: TextSize) -> Option<Signature> {
    // An argument that lacks its last operand is not yet inside its call.
    let completed = || {
        let filled = edited(program, &[Edit::new(TextRange::empty(offset), " 0")]);
        at_offset(&filled, offset + TextSize::of(" 0"))
    };
    let last = program.text()[..offset.into()].trim_end().chars().next_back();
    let lacks_operand = last.is_some_and(|it| "+-*/%<=>&|@:".contains(it));
    at_offset(program, offset).or_else(|| lacks_operand.then(completed)?)
}

fn at_offset(program: &Program, offset: TextSize) -> Option<Signature> {
    // A call that is still being typed ends before the blanks and comments at the cursor.
    let start = program.item(program.parse.item_at(offset).saturating_sub(1) as u32).start;
    let before = Lexer::new(&program.text()[TextRange::new(start, offset)], program.dialect());
    let typed =
        before.filter(|it| !it.kind.is_trivia()).last().map_or(start, |it| start + it.range.end());
    let item = program.item(program.parse.item_at(typed) as u32);
    item.exprs().find_map(|expr| {
        let (callee, index) = if program.dialect().follows(Convention::Juxtaposition) {
            juxtaposed_argument(item, expr, typed, offset)
        } else {
            bracketed_argument(item, expr, typed)
        }?;
        signature(item, callee, index)
    })
}

/// The callee and the argument's index, if `expr` is a call with `typed` in its brackets.
fn bracketed_argument(item: ItemView, expr: ExprId, typed: TextSize) -> Option<(ExprId, usize)> {
    let Expr::Call { callee, closed, .. } = *item.expr(expr) else { return None };
    let list = TextRange::new(item.range(callee).end(), item.range(expr).end());
    let is_inside = list.start() < typed && (typed < list.end() || typed == list.end() && !closed);
    if !is_inside {
        return None;
    }
    let node = item.program.parse.items()[item.index as usize].node();
    let call = node.path_to(item.range(expr)).filter(|node| node.kind() == Kind::Call).last()?;
    let commas = call
        .node(Kind::ArgList)?
        .tokens()
        .filter(|it| it.kind() == Kind::Comma && it.range().end() <= typed);
    Some((callee, commas.count()))
}

/// The callee, if `expr` awaits an argument at the cursor or is being given one there.
fn juxtaposed_argument(
    item: ItemView,
    expr: ExprId,
    typed: TextSize,
    cursor: TextSize,
) -> Option<(ExprId, usize)> {
    let parent = item.parent(expr).map(|parent| item.expr(parent));
    let is_argument = matches!(parent, Some(Expr::Call { callee, .. }) if *callee != expr);
    let awaits = item.program.model.types.signature(item.ty(expr)).is_some();
    match item.expr(expr) {
        Expr::Name(_) | Expr::Call { .. } | Expr::TypeApp(..)
            if item.range(expr).end() == typed && typed < cursor && !is_argument =>
        {
            awaits.then_some((expr, 0))
        }
        Expr::Call { callee, .. }
            if item.range(*callee).end() < typed && typed <= item.range(expr).end() =>
        {
            Some((*callee, 0))
        }
        _ => None,
    }
}

fn signature(item: ItemView, callee: ExprId, index: usize) -> Option<Signature> {
    let program = item.program;
    let types = &item.program.model.types;
    let juxtaposes = program.dialect().follows(Convention::Juxtaposition);
    let mut head = item.body.ungrouped(callee);
    let mut earlier_calls = 0;
    while let Expr::Call { callee, .. } = item.expr(head) {
        head = item.body.ungrouped(*callee);
        earlier_calls += 1;
    }
    let mut ty = item.ty(head);
    let mut source = TypeSource::of(item, head);
    let mut printer = item.printer();
    let mut label = program.excerpt(item.range(head), HINT);
    let mut parameters = Vec::new();
    let mut active = None;
    for call in 0..PARAMETERS {
        let Some((wanted, result)) = types.signature(ty).filter(|_| parameters.len() < PARAMETERS)
        else {
            break;
        };
        if call == earlier_calls {
            active = Some(if index < wanted.len() { parameters.len() + index } else { usize::MAX });
        }
        label += if juxtaposes { " (" } else { "(" };
        for (position, &parameter) in wanted.iter().enumerate().take(PARAMETERS) {
            label += if position > 0 { ", " } else { "" };
            let start = label.len();
            if let Some(name) = source.and_then(|source| source.parameter(position)?.name) {
                label += &format!("{name}{}", program.dialect().spelling().colon);
            }
            label += &printer.print(parameter, HOVER / 8);
            parameters.push(start..label.len());
        }
        label += ")";
        ty = result;
        source = source.and_then(TypeSource::applied);
    }
    label += &format!("{}{}", if juxtaposes { " -> " } else { ": " }, printer.print(ty, HOVER / 8));
    let documentation = item.head_def(head).and_then(|def| documentation(program, def));
    Some(Signature { label, active: active?.min(parameters.len()), parameters, documentation })
}
