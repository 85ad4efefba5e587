//! The types and expressions in a line, which the language's own parser reads.

use super::{Read, Reader, Relation};
use crate::diagnostics::all_diagnostics;
use crate::hir::{self, TypeExprId};
use crate::judgement::*;
use crate::program::Program;
use crate::report::{Code, Diagnostic, Severity};
use crate::text::quoted;
use std::sync::Arc;
use tfae_syntax::{Dialect, Item, Lines, Parse, SyntaxErrorKind, TextSize};

impl Reader<'_> {
    pub(super) fn listed_type(&mut self) -> Read<Type> {
        self.ty_until(self.element_end())
    }

    pub(super) fn ty_until(&mut self, end: usize) -> Read<Type> {
        let (start, item) = self.fragment(end, "a type", Parse::of_type)?;
        if let Some(error) = item.errors().iter().find(|it| it.fault.is_error()) {
            let reason = match error.fault {
                SyntaxErrorKind::Foreign { form, .. } => format!(
                    "this type belongs to {}; name it in the leading comment",
                    form.home().title()
                ),
                _ => format!(
                    "{} cannot be read as a type",
                    quoted(self.text[start.into()..end].trim_end())
                ),
            };
            return self.error(error.range + start, &reason);
        }
        let body = hir::lower_type(&item, self.dialect);
        let root: Option<TypeExprId> = body.type_exprs.iter().map(|it| it.0).next_back();
        let reader = TermReader {
            body: &body,
            start,
            end: start,
            spelling: self.dialect.spelling(),
            terms: Vec::new(),
        };
        Ok(root.map_or(TypeKind::Unknown.into(), |root| reader.ty(root)))
    }

    pub(super) fn term_until(&mut self, end: usize, relation: Relation) -> Read<Term> {
        let (start, item) = self.fragment(end, "an expression", Parse::of_expression)?;
        // Evaluation takes no notice of annotations, so they may be left out.
        let is_excused = |fault: &_| {
            relation == Relation::Evaluation
                && matches!(fault, SyntaxErrorKind::UntypedParameter { .. })
        };
        if let Some(error) =
            item.errors().iter().find(|it| it.fault.is_error() && !is_excused(&it.fault))
        {
            let program = self.explains.then(|| {
                Program::of_lines(
                    Arc::new(Lines::new(&self.text[start.into()..end])),
                    self.dialect,
                    None,
                )
            });
            let is_of_syntax = |it: &&Diagnostic| {
                it.type_error.is_none()
                    && it.severity() == Severity::Error
                    && (it.code != Code::UntypedParameter || relation == Relation::Typing)
            };
            return match program
                .as_ref()
                .and_then(|program| all_diagnostics(program).iter().find(is_of_syntax))
            {
                Some(worded) => self
                    .error(worded.range + start, &worded.clone().ending_with("line").message("; ")),
                None => self.error(error.range + start, "this cannot be read as an expression"),
            };
        }
        let body = hir::lower(&item, self.dialect);
        Ok(TermReader {
            body: &body,
            start,
            end: start,
            spelling: self.dialect.spelling(),
            terms: Vec::new(),
        }
        .read(None))
    }

    fn fragment(
        &mut self,
        end: usize,
        what: &str,
        parse: fn(&str, Dialect) -> Item,
    ) -> Read<(TextSize, Item)> {
        let start = self.here();
        let text = self.text.get(start.into()..end).unwrap_or_default().trim_end();
        if text.is_empty() {
            return self.expected(what);
        }
        self.at += text.len();
        Ok((start, parse(text, self.dialect)))
    }
}
