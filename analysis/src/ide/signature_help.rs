//! The parameters of the function being called, over all of its curried calls.

use crate::Analysis;
use crate::hir::{Expr, ExprId};
use crate::item_view::ItemView;
use crate::signature::Source;
use crate::text::{HINT, HOVER};
use std::ops::Range;
use tfae_syntax::{Kind, Language, TextRange, TextSize, size};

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

impl Analysis {
    pub fn signature_help(&self, offset: TextSize) -> Option<Signature> {
        // A call that is still being typed ends before the blanks at the cursor.
        let typed = size(self.text()[..offset.into()].trim_end().len());
        let item = self.item(self.parse.item_at(typed) as u32);
        item.exprs().find_map(|expr| {
            let (callee, index) = match self.language() {
                Language::Flang => item.juxtaposed_argument(expr, typed, offset),
                _ => item.bracketed_argument(expr, typed),
            }?;
            item.signature(callee, index)
        })
    }
}

impl ItemView<'_> {
    /// The callee and the argument's index, if `expr` is a call with `typed` in its brackets.
    fn bracketed_argument(self, expr: ExprId, typed: TextSize) -> Option<(ExprId, usize)> {
        let Expr::Call { callee, closed, .. } = *self.expr(expr) else { return None };
        let list = TextRange::new(self.range(callee).end(), self.range(expr).end());
        (list.start() < typed && (typed < list.end() || typed == list.end() && !closed))
            .then_some(())?;
        let item = self.analysis.parse.items()[self.index as usize].node();
        let call =
            item.path_to(self.range(expr)).filter(|node| node.kind() == Kind::Call).last()?;
        let commas = call
            .node(Kind::ArgList)?
            .tokens()
            .filter(|it| it.kind() == Kind::Comma && it.range().end() <= typed);
        Some((callee, commas.count()))
    }

    /// The callee, if `expr` awaits an argument at the cursor or is being given one there.
    fn juxtaposed_argument(
        self,
        expr: ExprId,
        typed: TextSize,
        cursor: TextSize,
    ) -> Option<(ExprId, usize)> {
        let parent = self.parent(expr).map(|parent| self.expr(parent));
        let is_argument = matches!(parent, Some(Expr::Call { callee, .. }) if *callee != expr);
        let awaits = self.analysis.model.types.signature(self.ty(expr)).is_some();
        match self.expr(expr) {
            Expr::Name(_) | Expr::Call { .. } | Expr::TypeApp(..)
                if self.range(expr).end() == typed && typed < cursor && !is_argument =>
            {
                awaits.then_some((expr, 0))
            }
            Expr::Call { callee, .. }
                if self.range(*callee).end() < typed && typed <= self.range(expr).end() =>
            {
                Some((*callee, 0))
            }
            _ => None,
        }
    }

    fn signature(self, callee: ExprId, index: usize) -> Option<Signature> {
        let (analysis, types) = (self.analysis, &self.analysis.model.types);
        let flang = analysis.language() == Language::Flang;
        let (mut head, mut earlier_calls) = (self.body.ungrouped(callee), 0);
        while let Expr::Call { callee, .. } = self.expr(head) {
            (head, earlier_calls) = (self.body.ungrouped(*callee), earlier_calls + 1);
        }
        let (mut ty, mut source, mut printer) =
            (self.ty(head), Source::of(self, head), self.printer());
        let (mut label, mut parameters, mut active) =
            (analysis.excerpt(self.range(head), HINT), Vec::new(), None);
        for call in 0..PARAMETERS {
            let Some((wanted, result)) =
                types.signature(ty).filter(|_| parameters.len() < PARAMETERS)
            else {
                break;
            };
            if call == earlier_calls {
                active =
                    Some(if index < wanted.len() { parameters.len() + index } else { usize::MAX });
            }
            label += if flang { " (" } else { "(" };
            for (position, &parameter) in wanted.iter().enumerate().take(PARAMETERS) {
                label += if position > 0 { ", " } else { "" };
                let start = label.len();
                if let Some(name) = source.and_then(|source| source.parameter(position)?.name) {
                    label += &format!("{name}{}", if flang { " : " } else { ": " });
                }
                label += &printer.print(parameter, HOVER / 8);
                parameters.push(start..label.len());
            }
            label += ")";
            (ty, source) = (result, source.and_then(Source::applied));
        }
        label += &format!("{}{}", if flang { " -> " } else { ": " }, printer.print(ty, HOVER / 8));
        let documentation = self.head_def(head).and_then(|def| analysis.documentation(def));
        Some(Signature { label, active: active?.min(parameters.len()), parameters, documentation })
    }
}
