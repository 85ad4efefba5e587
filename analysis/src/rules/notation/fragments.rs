//! The types and expressions in a line, which the language's own parser reads.

use super::{OPEN, Read, Reader};
use crate::base::report::{Code, Diagnostic, Severity};
use crate::base::text::quoted;
use crate::program::Program;
use crate::program::TermReader;
use crate::program::diagnostics::all_diagnostics;
use crate::program::hir::{self, Body, Expr, Role, TypeExpr};
use crate::terms::{Name, Relation, Term, Type, TypeKind};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;
use tfae_syntax::{Convention, Form, Lines, Parse, SyntaxErrorKind, TextRange, TextSize};

/// The types that have been read, by their text. A worksheet repeats a few of them very often.
pub(crate) type TypeCache = RefCell<FxHashMap<Name, Type>>;

impl<'a> Reader<'a> {
    pub(crate) fn listed_type(&mut self) -> Read<Type> {
        self.ty_until(self.element_end())
    }

    pub(crate) fn last_type(&mut self) -> Read<Type> {
        self.ty_until(self.text.len())
    }

    pub(crate) fn ty_until(&mut self, end: usize) -> Read<Type> {
        let (start, text) = self.fragment(end, "a type")?;
        if let Some(known) = self.types.and_then(|all| all.borrow().get(text).cloned()) {
            return Ok(known);
        }
        let item = Parse::of_type(text, self.dialect);
        if let Some(error) = item.errors().iter().find(|it| it.fault.is_error()) {
            let reason = match error.fault {
                SyntaxErrorKind::Foreign { form, .. } => format!(
                    "this type belongs to {}; name it in the leading comment",
                    form.home().title()
                ),
                SyntaxErrorKind::Lookalike
                | SyntaxErrorKind::StrayCharacter
                | SyntaxErrorKind::MalformedName
                | SyntaxErrorKind::UnclosedComment
                | SyntaxErrorKind::UnclosedString
                | SyntaxErrorKind::UnknownEscape
                | SyntaxErrorKind::Expected { .. }
                | SyntaxErrorKind::MissingToken { .. }
                | SyntaxErrorKind::WrongToken(_)
                | SyntaxErrorKind::Trailing(_)
                | SyntaxErrorKind::Fraction
                | SyntaxErrorKind::KeywordAsName
                | SyntaxErrorKind::EmptyProgram
                | SyntaxErrorKind::MissingResult
                | SyntaxErrorKind::OperatorAfterMatch
                | SyntaxErrorKind::UntypedParameter { .. }
                | SyntaxErrorKind::NoSuchOperator(_)
                | SyntaxErrorKind::NestedPattern
                | SyntaxErrorKind::NotAtTopLevel
                | SyntaxErrorKind::TooDeep
                | SyntaxErrorKind::ContinuesDefinition { .. }
                | SyntaxErrorKind::Unexpected(_)
                | SyntaxErrorKind::Extra
                | SyntaxErrorKind::Habit(_)
                | SyntaxErrorKind::LineNumbers
                | SyntaxErrorKind::Repaired(_) => {
                    format!("{} cannot be read as a type", quoted(text))
                }
            };
            return self.error(error.range + start, &reason);
        }
        let body = hir::lower_type(&item, self.dialect);
        self.require_whole(&body, false, start, text)?;
        let Some((root, _)) = body.type_exprs.iter().next_back() else {
            return self.expected("a type");
        };
        let ty = self.term_reader(&body, start).ty(root);
        self.types.inspect(|all| _ = all.borrow_mut().insert(text.into(), ty.clone()));
        Ok(ty)
    }

    pub(crate) fn last_term(&mut self, relation: Relation) -> Read<Term> {
        self.term_until(self.text.len(), relation)
    }

    pub(super) fn term_until(&mut self, end: usize, relation: Relation) -> Read<Term> {
        let (start, text) = self.fragment(end, "an expression")?;
        let item = Parse::of_expression(text, self.dialect);
        // Evaluation takes no notice of annotations, so they may be left out.
        let is_excused = |fault: &_| {
            relation == Relation::Evaluation
                && matches!(fault, SyntaxErrorKind::UntypedParameter { .. })
        };
        if let Some(error) =
            item.errors().iter().find(|it| it.fault.is_error() && !is_excused(&it.fault))
        {
            return match self.worded_error(text, relation) {
                Some(worded) => {
                    self.error(worded.range + start, &worded.ending_with("line").message("; "))
                }
                None => self.error(error.range + start, "this cannot be read as an expression"),
            };
        }
        let body = hir::lower(&item, self.dialect);
        let lacks_expression =
            body.exprs.iter().any(|(_, it)| matches!(it.expr, Expr::Hole | Expr::Broken(..)));
        self.require_whole(&body, lacks_expression, start, text)?;
        self.require_known_types(&body, start)?;
        Ok(self.term_reader(&body, start).read(None))
    }

    fn term_reader<'b>(&'b self, body: &'b Body, start: TextSize) -> TermReader<'b> {
        TermReader {
            body,
            start,
            end: start,
            dialect: self.dialect,
            terms: Vec::new(),
            named: self.named_terms,
        }
    }

    fn worded_error(&self, text: &str, relation: Relation) -> Option<Diagnostic> {
        let program = self
            .explains
            .then(|| Program::of_lines(Arc::new(Lines::new(text)), self.dialect, None))?;
        let is_of_syntax = |it: &&Diagnostic| {
            it.type_error.is_none()
                && it.severity() == Severity::Error
                && (it.code != Code::UntypedParameter || relation == Relation::Typing)
        };
        all_diagnostics(&program).iter().find(is_of_syntax).cloned()
    }

    /// A part that is not there agrees with anything, so it must be a `???`, which is reported.
    fn require_whole(
        &self,
        body: &Body,
        mut has_gap: bool,
        start: TextSize,
        text: &str,
    ) -> Read<()> {
        for (_, node) in body.type_exprs.iter() {
            match &node.type_expr {
                TypeExpr::Broken | TypeExpr::Hole => has_gap = true,
                TypeExpr::Record(fields) => self.require_distinct(
                    "field",
                    fields.iter().map(|it| &body.idents[it.0].text),
                    start,
                )?,
                TypeExpr::Named(..)
                | TypeExpr::Function(..)
                | TypeExpr::Tuple(_)
                | TypeExpr::Forall(..) => {}
            }
        }
        if has_gap && !text.contains(OPEN) {
            return self.error(
                TextRange::at(start, TextSize::of(text)),
                "a part of this is missing; write `???` for what is still open",
            );
        }
        Ok(())
    }

    /// In a language without names for types, no rule asks whether an annotation is well formed.
    fn require_known_types(&self, body: &Body, start: TextSize) -> Read<()> {
        let dialect = self.dialect;
        if dialect.has(Form::Enums)
            || dialect.has(Form::Polymorphism)
            || dialect.follows(Convention::Inference)
        {
            return Ok(());
        }
        let mut types = body.idents.iter().map(|it| it.1).filter(|it| it.role == Role::Type);
        match types.find(|it| TypeKind::predefined(&it.text, dialect).is_none()) {
            Some(name) => {
                self.error(name.range + start, &format!("there is no type {}", quoted(&name.text)))
            }
            None => Ok(()),
        }
    }

    fn fragment(&mut self, end: usize, what: &str) -> Read<(TextSize, &'a str)> {
        let start = self.here();
        let text = self.text.get(start.into()..end).unwrap_or_default().trim_end();
        if text.is_empty() {
            return self.expected(what);
        }
        self.at += text.len();
        Ok((start, text))
    }
}
