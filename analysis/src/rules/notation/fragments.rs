//! The types and expressions in a line, which the language's own parser reads.

use super::{Read, Reader};
use crate::base::report::{Code, Diagnostic, Severity};
use crate::base::text::{OPEN, quoted};
use crate::program::diagnostics::all_diagnostics;
use crate::program::hir::{self, Body, Role, TypeExpr};
use crate::program::{Program, TermReader};
use crate::terms::{Context, Name, NamedTerms, Relation, Term, Type, TypeKind};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Lexeme, meant_by_lookalike};
use tfae_syntax::{Convention, Form, Lines, Parse, SyntaxErrorKind, TextRange, TextSize};

/// The types that have been read, by their text. A worksheet repeats a few of them very often.
pub(crate) type TypeCache = RefCell<FxHashMap<Name, Type>>;

/// In any letter case, none of these is a type variable.
const RESERVED: [&str; 9] =
    ["num", "bool", "number", "boolean", "error", "closure", "endless", "no", "type"];

/// `signs` as the language's parser reads them. Each keeps its distance from the first.
pub(crate) fn spelled_for_parser<'t>(text: &'t str, signs: &[Lexeme]) -> Cow<'t, str> {
    let (Some(first), Some(last)) = (signs.first(), signs.last()) else { return "".into() };
    let other_spelling = |sign: &Lexeme| -> Option<Cow<str>> {
        let written = &text[sign.range];
        if sign.kind == Kind::Dots {
            Some(OPEN.into())
        } else if written.is_ascii() {
            None
        } else if sign.kind == Kind::Word {
            written.contains('’').then(|| written.replace('’', "′").into())
        } else {
            meant_by_lookalike(written).map(Cow::from)
        }
    };
    let gap = |[before, after]: &[Lexeme; 2]| {
        &text[TextRange::new(before.range.end(), after.range.start())]
    };
    let has_plain_gaps =
        signs.array_windows().all(|pair| gap(pair).bytes().all(|it| it.is_ascii_whitespace()));
    if has_plain_gaps && signs.iter().all(|it| other_spelling(it).is_none()) {
        return text[first.range.cover(last.range)].into();
    }
    let mut spelled = String::new();
    for sign in signs {
        let skipped = usize::from(first.range.start()) + spelled.len()..sign.range.start().into();
        spelled.extend(
            text.as_bytes()[skipped]
                .iter()
                .map(|&it| if matches!(it, b'\n' | b'\r') { it.into() } else { ' ' }),
        );
        spelled += &other_spelling(sign).unwrap_or(text[sign.range].into());
    }
    spelled.into()
}

impl<'a> Reader<'a> {
    pub(crate) fn listed_type(&mut self) -> Read<Type> {
        self.type_of(self.element_length())
    }

    pub(crate) fn last_type(&mut self) -> Read<Type> {
        self.type_of(self.signs.len())
    }

    /// The type that the next `length` signs spell.
    pub(crate) fn type_of(&mut self, length: usize) -> Read<Type> {
        if length == 0 {
            return self.expected("a type");
        }
        let signs = &self.signs[..length];
        let range = self.range_of(signs);
        let text = spelled_for_parser(self.text, signs);
        let cache = self
            .types
            .filter(|_| !self.has_type_variables && self.blanks_in(range).next().is_none());
        let known = cache.and_then(|all| all.borrow().get(&*text).cloned());
        let ty = match known {
            Some(ty) => ty,
            None => {
                let ty = self.parsed_type(&text, signs)?;
                cache.inspect(|all| _ = all.borrow_mut().insert((*text).into(), ty.clone()));
                ty
            }
        };
        self.take(length);
        Ok(ty)
    }

    fn parsed_type(&mut self, text: &str, signs: &[Lexeme]) -> Read<Type> {
        let start = signs[0].range.start();
        let item = Parse::of_type(text, self.dialect);
        if let Some(error) = item.errors().iter().find(|it| it.fault.is_error()) {
            let reason = if let SyntaxErrorKind::Foreign { form, .. } = error.fault {
                format!(
                    "this type belongs to {}; name it in the leading comment",
                    form.home().title()
                )
            } else {
                format!("{} cannot be read as a type", quoted(text))
            };
            return self.error(error.range + start, &reason);
        }
        let mut body = hir::lower_type(&item, self.dialect);
        self.require_whole(&body, false, signs)?;
        self.require_known_types(&body, start)?;
        let Some((root, _)) = body.type_exprs.iter().next_back() else {
            return self.expected("a type");
        };
        self.open_blanks(&mut body, signs);
        Ok(self.term_reader(&body, start, None).ty(root))
    }

    pub(crate) fn last_term(&mut self, context: &Context) -> Read<Term> {
        self.term_of(self.signs.len(), context)
    }

    /// The expression that the next `length` signs spell. Its free variables are those of `context`.
    pub(super) fn term_of(&mut self, length: usize, context: &Context) -> Read<Term> {
        if length == 0 {
            return self.expected("an expression");
        }
        let signs = &self.signs[..length];
        let start = signs[0].range.start();
        let text = spelled_for_parser(self.text, signs);
        let mut body = self.parsed_expression(&text, start)?;
        self.require_whole(&body, body.exprs.values().any(|it| it.expr.is_gap()), signs)?;
        self.require_known_types(&body, start)?;
        if self.blanks_in(self.range_of(signs)).next().is_some() {
            self.open_blanks(Arc::make_mut(&mut body), signs);
        }
        let named = self.named_expressions(&body, start, context)?;
        self.take(length);
        Ok(self.term_reader(&body, start, Some(&named)).read(None))
    }

    fn parsed_expression(&self, text: &str, start: TextSize) -> Read<Arc<Body>> {
        if let Some(known) = self.expressions.and_then(|all| all.get(text, self.dialect)) {
            return Ok(known);
        }
        let item = Parse::of_expression(text, self.dialect);
        let is_fault = |fault: &SyntaxErrorKind| {
            fault.is_error()
                && (self.needs_annotations()
                    || !matches!(fault, SyntaxErrorKind::UntypedParameter { .. }))
        };
        if let Some(error) = item.errors().iter().find(|it| is_fault(&it.fault)) {
            return match self.worded_error(text) {
                Some(worded) => {
                    self.error(worded.range + start, &worded.ending_with("line").message("; "))
                }
                None => self.error(error.range + start, "this cannot be read as an expression"),
            };
        }
        let body = Arc::new(hir::lower(&item, self.dialect));
        self.expressions.inspect(|all| all.keep(text, self.dialect, &body));
        Ok(body)
    }

    pub(crate) fn infers_types(&self) -> bool {
        self.dialect.follows(Convention::Inference)
    }

    /// Evaluation takes no notice of annotations, so there they may be left out.
    fn needs_annotations(&self) -> bool {
        self.relation == Some(Relation::Typing)
    }

    fn term_reader<'b>(
        &self,
        body: &'b Body,
        start: TextSize,
        named: Option<&'b NamedTerms>,
    ) -> TermReader<'b> {
        TermReader { body, start, end: start, dialect: self.dialect, terms: Vec::new(), named }
    }

    fn worded_error(&self, text: &str) -> Option<Diagnostic> {
        if !self.explains {
            return None;
        }
        let program = Program::of_lines(Arc::new(Lines::new(text)), self.dialect, None);
        let is_of_syntax = |it: &&Diagnostic| {
            it.type_error.is_none()
                && it.severity() == Severity::Error
                && (it.code != Code::UntypedParameter || self.needs_annotations())
        };
        all_diagnostics(&program).iter().find(is_of_syntax).cloned()
    }

    /// A part that is not there must be a `???`, which is reported as open.
    fn require_whole(&self, body: &Body, mut has_gap: bool, signs: &[Lexeme]) -> Read<()> {
        let range = self.range_of(signs);
        for node in body.type_exprs.values() {
            has_gap |= matches!(node.type_expr, TypeExpr::Broken | TypeExpr::Hole);
            if let TypeExpr::Record(fields) = &node.type_expr {
                self.require_distinct(
                    "field",
                    fields.iter().map(|it| &body.idents[it.0].text),
                    range,
                )?;
            }
        }
        if has_gap && !signs.iter().any(|it| matches!(it.kind, Kind::Open | Kind::Dots)) {
            return self
                .error(range, "a part of this is missing; write `???` for what is still open");
        }
        Ok(())
    }

    /// Where no rule asks whether a type is well formed, a stray word must not pass for one.
    fn require_known_types(&self, body: &Body, start: TextSize) -> Read<()> {
        let dialect = self.dialect;
        if dialect.has(Form::Enums) || dialect.has(Form::Polymorphism) {
            return Ok(());
        }
        let has_variables = self.has_type_variables || dialect.follows(Convention::Inference);
        for name in body.idents.values().filter(|it| it.role == Role::Type) {
            let is_variable =
                has_variables && !RESERVED.iter().any(|it| it.eq_ignore_ascii_case(&name.text));
            if !is_variable && TypeKind::predefined(&name.text, dialect).is_none() {
                return self.error(
                    name.range + start,
                    &format!("there is no type {}", quoted(&name.text)),
                );
            }
        }
        Ok(())
    }
}
