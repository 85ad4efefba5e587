//! The outermost layer of an expression as text, around its subexpressions.

use super::{Notation, Setting};
use crate::base::text::HOVER;
use crate::terms::{CasePattern, Function, MatchCase, Name, Parameter, Term, TermKind, Type};
use tfae_syntax::{Convention, Kind, Lexer, TextRange};

pub(super) enum Piece<'t> {
    Text(String),
    /// A subexpression, and whether it needs parentheses unless it is named.
    Child(&'t Term, bool),
}

// How tightly a form binds. Binary operators come between `MATCH` and `PREFIX`.
const OPEN: u8 = 0;
const MATCH: u8 = 1;
const PREFIX: u8 = 10;
const POSTFIX: u8 = 11;

pub(super) fn pieces<'t>(term: &'t Term, setting: &Setting) -> Vec<Piece<'t>> {
    let mut writer = TermWriter { setting, pieces: Vec::new() };
    match (&term.kind, setting.notation) {
        (TermKind::Missing, _) => writer.source(term),
        // Flang has no words for what is left of a function that has some of its arguments.
        (TermKind::Lambda(_, body) | TermKind::Forall(_, body), _)
            if setting.dialect.follows(Convention::Juxtaposition) =>
        {
            writer.text(closure_head(term)).child(body, OPEN);
        }
        (_, Notation::Source) => writer.source(term),
        (_, Notation::Paper) => _ = writer.paper(term),
    }
    writer.pieces
}

/// `λx.`, `λ(x, y).` or `∀α.`: a closure keeps no annotations.
pub(super) fn closure_head(abstraction: &Term) -> String {
    match &abstraction.kind {
        TermKind::Forall(variables, _) => format!("∀{}.", variables.join(",")),
        TermKind::Lambda(parameters, _) => {
            match &Vec::from_iter(parameters.iter().map(|it| it.name.as_str()))[..] {
                [only] => format!("λ{only}."),
                all => format!("λ({}).", all.join(", ")),
            }
        }
        _ => String::new(),
    }
}

struct TermWriter<'t, 's> {
    setting: &'s Setting,
    pieces: Vec<Piece<'t>>,
}

impl<'t> TermWriter<'t, '_> {
    fn text(&mut self, text: impl Into<String>) -> &mut Self {
        self.pieces.push(Piece::Text(text.into()));
        self
    }

    /// The program's own text, on one line and without comments.
    fn source(&mut self, term: &'t Term) {
        let mut done = term.range.start();
        let rest = match &term.kind {
            TermKind::Val { .. } | TermKind::Rec { .. } => {
                term.kind.children().last().map(|it| it.range)
            }
            _ => None,
        };
        for child in
            term.kind.children().into_iter().filter(|it| term.range.contains_range(it.range))
        {
            let mut gap =
                self.excerpt(TextRange::new(done.min(child.range.start()), child.range.start()));
            // The line break that ended this definition is gone.
            if rest == Some(child.range) && !gap.contains(';') {
                gap.insert(gap.rfind([')', '}']).map_or(0, |closer| closer + 1), ';');
            }
            self.text(gap).pieces.push(Piece::Child(child, false));
            done = child.range.end();
        }
        self.text(self.excerpt(TextRange::new(done, term.range.end())));
    }

    fn excerpt(&self, range: TextRange) -> String {
        let text = &self.setting.lines.text()[range];
        let mut excerpt = String::new();
        for lexeme in Lexer::new(text, self.setting.dialect) {
            if !lexeme.kind.is_trivia() {
                excerpt.push_str(&text[lexeme.range]);
            } else if !excerpt.ends_with(' ') {
                excerpt.push(' ');
            }
        }
        excerpt
    }

    /// Whether a program on paper has `*` between `operands`, as the exams do.
    fn is_starred(&self, operands: &[Term]) -> bool {
        let Setting { lines, dialect, .. } = self.setting;
        let between =
            lines.text().get(operands[0].range.end().into()..operands[1].range.start().into());
        let is_star = |text: &str| Lexer::new(text, *dialect).any(|it| &text[it.range] == "*");
        dialect.follows(Convention::Paper) && between.is_some_and(is_star)
    }

    fn binding_power(&self, term: &Term) -> u8 {
        use TermKind::{Forall, If, Lambda, Match, Operation, Rec, TypeDef, Val};
        match &term.kind {
            Lambda(..) | Forall(..) | If(..) | Val { .. } | Rec { .. } | TypeDef { .. } => OPEN,
            Match(..) => MATCH,
            Operation(operator, operands) if operands.len() == 2 => {
                MATCH + operator.token.precedence(self.setting.dialect).unwrap_or(0)
            }
            Operation(..) => PREFIX,
            _ => POSTFIX,
        }
    }

    fn child(&mut self, term: &'t Term, least: u8) -> &mut Self {
        self.pieces.push(Piece::Child(term, self.binding_power(term) < least));
        self
    }

    /// A child that a `;` or an `else` ends. Definitions in it read better in parentheses.
    fn delimited(&mut self, term: &'t Term) -> &mut Self {
        let defines = matches!(
            term.kind,
            TermKind::Val { .. } | TermKind::Rec { .. } | TermKind::TypeDef { .. }
        );
        self.pieces.push(Piece::Child(term, defines));
        self
    }

    fn separated<T>(
        &mut self,
        items: &'t [T],
        separator: &str,
        write: impl Fn(&mut Self, &'t T),
    ) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            write(self.text(if index > 0 { separator } else { "" }), item);
        }
        self
    }

    fn ty(&mut self, ty: &Type) -> &mut Self {
        self.text(ty.spelled(self.setting.spelling(), HOVER))
    }

    fn types(&mut self, types: &'t [Type]) -> &mut Self {
        self.separated(types, ", ", |writer, ty| _ = writer.ty(ty))
    }

    fn annotation(&mut self, annotation: &Option<Type>) -> &mut Self {
        match annotation {
            Some(ty) => self.text(":").ty(ty),
            None => self,
        }
    }

    fn parameters(&mut self, parameters: &'t [Parameter]) -> &mut Self {
        self.separated(parameters, ", ", |writer, it| {
            _ = writer.text(&*it.name).annotation(&it.annotation)
        })
    }

    fn function(&mut self, function: &'t Function) {
        let parameters =
            if let TermKind::Lambda(all, _) = &function.value.kind { &all[..] } else { &[] };
        self.text(format!("def {}(", function.name)).parameters(parameters).text(")");
        self.annotation(&function.result).text(" = ").delimited(&function.body);
    }

    fn arm(&mut self, arm: &'t MatchCase) {
        let name = if let CasePattern::Variant(name) = &arm.pattern { name } else { "_" };
        self.text(format!("case {name}({}) => ", arm.variables.join(", "))).delimited(&arm.body);
    }

    fn variant(&mut self, (name, fields): &'t (Name, Vec<Type>)) {
        self.text(format!("case {name}(")).types(fields).text(")");
    }

    fn paper(&mut self, term: &'t Term) -> &mut Self {
        use TermKind::{
            Access, Boolean, Call, Exit, Forall, If, Lambda, Match, Name, Number, Operation, Rec,
            Record, TypeApp, TypeDef, Val,
        };
        match &term.kind {
            Number(text) | Name(text) => self.text(&**text),
            Boolean(truth) => self.text(truth.to_string()),
            Exit => self.text("exit"),
            Operation(operator, operands) => {
                let power = self.binding_power(term);
                let token = operator.token;
                let symbol = if token == Kind::Star && !self.is_starred(operands) {
                    "×"
                } else {
                    token.spelling()
                };
                match &operands[..] {
                    [left, right] => {
                        self.child(left, power).text(format!(" {symbol} ")).child(right, power + 1)
                    }
                    // `-3` would be a literal, and `-3(x)` a call of one.
                    [only] if token == Kind::Minus && starts_with_number(only) => {
                        self.text(symbol).child(only, u8::MAX)
                    }
                    all => self.text(symbol).child(&all[0], POSTFIX),
                }
            }
            Lambda(parameters, body) if parameters.len() == 1 => {
                self.text("λ").parameters(parameters).text(".").child(body, OPEN)
            }
            Lambda(parameters, body) => {
                self.text("λ(").parameters(parameters).text(").").child(body, OPEN)
            }
            Forall(_, body) => self.text(closure_head(term)).child(body, OPEN),
            Call(callee, arguments) => {
                self.child(callee, POSTFIX).text("(");
                self.separated(arguments, ", ", |writer, it| _ = writer.child(it, OPEN)).text(")")
            }
            TypeApp(callee, types) => self.child(callee, POSTFIX).text("[").types(types).text("]"),
            Access(record, name) => self.child(record, POSTFIX).text(format!(".{name}")),
            Record(fields) => {
                let field = |writer: &mut Self, (name, value): &'t (_, _)| {
                    _ = writer.text(format!("{name} = ")).child(value, OPEN)
                };
                self.text("{").separated(fields, ", ", field).text("}")
            }
            If(condition, then, otherwise) => {
                self.text("if (").child(condition, OPEN).text(") ").delimited(then);
                self.text(" else ").child(otherwise, OPEN)
            }
            Match(subject, arms) => self
                .child(subject, MATCH)
                .text(" match { ")
                .separated(arms, "; ", Self::arm)
                .text(" }"),
            Val { name, annotation, value, rest } => {
                self.text(format!("val {name}"))
                    .annotation(annotation)
                    .text(" = ")
                    .delimited(value);
                self.text("; ").child(rest, OPEN)
            }
            Rec { functions, rest } => {
                self.separated(functions, "; ", Self::function).text("; ").child(rest, OPEN)
            }
            TypeDef { types, rest } => {
                for (name, variants) in types {
                    self.text(format!("enum {name} {{ "))
                        .separated(variants, "; ", Self::variant)
                        .text(" }; ");
                }
                self.child(rest, OPEN)
            }
            // Flang is never on paper.
            _ => {
                self.source(term);
                self
            }
        }
    }
}

fn starts_with_number(term: &Term) -> bool {
    let first = std::iter::successors(Some(term), |term| match &term.kind {
        TermKind::Call(first, _) | TermKind::Access(first, _) | TermKind::TypeApp(first, _) => {
            Some(first)
        }
        _ => None,
    });
    first.last().is_some_and(|first| matches!(first.kind, TermKind::Number(_)))
}
