//! Reading a sheet with its blanks open: each part that is a blank becomes a wildcard.
//!
//! A wildcard is a name that no one can write, because it has the marks of a blank in it.

use super::Reader;
use crate::program::hir::{
    Arm, ArmPattern, Body, Expr, ExprId, ExprNode, Ident, IdentId, Role, TypeExpr, Variant,
};
use crate::terms::Name;
use smol_str::format_smolstr;
use std::ops::Range;
use tfae_syntax::worksheet::Kind;
use tfae_syntax::{TextRange, TextSize};

pub(crate) fn is_wildcard(name: &str) -> bool {
    name.starts_with('«')
}

/// Whether the variant or the case that has this name stands for any number of them.
pub(crate) fn is_list_wildcard(name: &str) -> bool {
    is_wildcard(name) && name.ends_with('…')
}

fn wildcard(blank: TextRange) -> Name {
    format_smolstr!("«{}»", u32::from(blank.start()))
}

impl<'a> Reader<'a> {
    /// The wildcard for the part at `range`, if that is a blank.
    pub(crate) fn wildcard_at(&mut self, range: TextRange) -> Option<Name> {
        let blank = *self.blanks.iter().find(|&&it| it == range)?;
        self.found.blanks.push(blank);
        Some(wildcard(blank))
    }

    pub(super) fn blanks_in(&self, range: TextRange) -> impl Iterator<Item = TextRange> + use<'a> {
        self.blanks.iter().copied().filter(move |&it| range.contains_range(it))
    }

    /// Puts a wildcard in the place of each part of `body` that is a blank. It has been read from `signs`.
    pub(super) fn open_blanks(
        &mut self,
        body: &mut Body,
        signs: &[tfae_syntax::worksheet::Lexeme],
    ) {
        let start = self.range_of(signs).start();
        for blank in self.blanks_in(self.range_of(signs)) {
            let mut inside = signs.iter().filter(|it| blank.contains_range(it.range));
            let without_semicolon = inside
                .rfind(|it| it.kind != Kind::Semicolon)
                .map_or(blank.end(), |it| it.range.end());
            let mut part = BlankInBody { body, range: blank - start, name: wildcard(blank) };
            let is_part = part.expression()
                || part.rest_of_sequence()
                || part.ty(&self.text[blank])
                || self.has_blanks_for_names
                    && (part.name() || part.list(without_semicolon - start));
            if is_part {
                self.found.blanks.push(blank);
            }
        }
    }
}

/// Each method opens the blank if it is that kind of part, and returns whether it is.
struct BlankInBody<'b> {
    body: &'b mut Body,
    range: TextRange,
    name: Name,
}

impl BlankInBody<'_> {
    fn ident(&mut self, text: Name, role: Role) -> IdentId {
        self.body.idents.alloc(Ident { text, range: self.range, role, is_name: true })
    }

    fn variable(&mut self) -> Expr {
        Expr::Name(self.ident(self.name.clone(), Role::Value))
    }

    fn ids(&self) -> Vec<ExprId> {
        self.body.exprs.iter().map(|it| it.0).collect()
    }

    fn expression(&mut self) -> bool {
        let is_it = |node: &ExprNode| node.range == self.range && !node.expr.is_definition();
        let Some((id, _)) = self.body.exprs.iter().rfind(|it| is_it(it.1)) else { return false };
        self.body.exprs[id].expr = self.variable();
        true
    }

    /// `val x = 1; «val y = 2; x + y»`
    fn rest_of_sequence(&mut self) -> bool {
        for id in self.ids() {
            let Expr::Sequence(parts) = &self.body.exprs[id].expr else { continue };
            let first = parts
                .iter()
                .position(|&it| self.body.exprs[it].range.start() == self.range.start());
            if let Some(first) =
                first.filter(|_| self.body.exprs[id].range.end() == self.range.end())
            {
                let kept: Box<[ExprId]> = parts[..=first].into();
                self.body.exprs[kept[first]].expr = self.variable();
                self.body.exprs[id].expr = Expr::Sequence(kept);
                return true;
            }
        }
        false
    }

    /// Brackets around a type are no part of its range, but may be a part of the blank's `text`.
    fn ty(&mut self, text: &str) -> bool {
        let is_it = |range: TextRange| {
            self.range.contains_range(range) && {
                let before = &text[..(range.start() - self.range.start()).into()];
                let after = &text[(range.end() - self.range.start()).into()..];
                let only = |text: &str, bracket| {
                    text.chars().all(|it| it == bracket || it.is_whitespace())
                };
                only(before, '(')
                    && only(after, ')')
                    && before.matches('(').count() == after.matches(')').count()
            }
        };
        let Some((id, _)) = self.body.type_exprs.iter().rfind(|it| is_it(it.1.range)) else {
            return false;
        };
        let name = self.ident(self.name.clone(), Role::Type);
        self.body.type_exprs[id].type_expr = TypeExpr::Named(name, [].into());
        true
    }

    fn name(&mut self) -> bool {
        let Some(ident) = self.body.idents.values_mut().find(|it| it.range == self.range) else {
            return false;
        };
        ident.text = self.name.clone();
        true
    }

    /// Variants or cases, of which the last ends at `end`.
    fn list(&mut self, end: TextSize) -> bool {
        let range = TextRange::new(self.range.start(), end);
        let name = self.ident(format_smolstr!("{}…", self.name), Role::Binder);
        for id in self.ids() {
            let expr = &mut self.body.exprs[id].expr;
            if let Expr::Match { arms, .. } = expr
                && let Some(run) = run_in(arms.iter().map(|it| it.range), range)
            {
                let body = arms[run.start].body;
                let any = Arm {
                    pattern: ArmPattern::Variant(name),
                    binders: [].into(),
                    pattern_range: range,
                    body,
                    range,
                };
                replace(arms, run, any);
                self.body.exprs[body].expr = Expr::Integer(0);
                return true;
            }
            if let Expr::Data(group) = expr
                && let [data] = &mut group[..]
                && let Some(run) = run_in(data.variants.iter().map(|it| it.range), range)
            {
                replace(
                    &mut data.variants,
                    run,
                    Variant { name, fields: [].into(), is_constant: false, range },
                );
                return true;
            }
        }
        false
    }
}

/// The neighbours among `ranges` that make up `whole`.
fn run_in(
    ranges: impl Iterator<Item = TextRange> + Clone,
    whole: TextRange,
) -> Option<Range<usize>> {
    let first = ranges.clone().position(|it| it.start() == whole.start())?;
    let last = ranges.into_iter().position(|it| {
        it.contains_inclusive(whole.end())
            && it.end() - whole.end() <= TextSize::of(';')
            && it.start() < whole.end()
    })?;
    Some(first..last + 1)
}

fn replace<T>(all: &mut Box<[T]>, run: Range<usize>, new: T) {
    let mut elements = std::mem::take(all).into_vec();
    elements.splice(run, [new]);
    *all = elements.into();
}
