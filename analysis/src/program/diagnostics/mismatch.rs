//! The wording of a type that does not fit, for each situation that asks for one.

use super::{Code, Diagnostic, Situation, Wording, quoted};
use crate::program::TypeSource;
use crate::program::hir::{Expr, ExprId};
use crate::program::model::DefId;
use crate::program::types::{Cause, Head, Mismatch, PathStep, Ty};
use tfae_syntax::{Convention, Form, Kind};

impl Wording<'_> {
    /// `step` is the expression whose rule asks that `premise` fit.
    pub(super) fn mismatch(
        &mut self,
        step: &Expr,
        premise: ExprId,
        types: [Ty; 2],
        situation: Situation,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        if let Cause::Cycle { variable, within } = mismatch.cause {
            return self.cycle(premise, variable, within, situation);
        }
        let mut diagnostic = self.in_situation(step, types, situation);
        diagnostic = self.with_likely_cause(diagnostic, premise, types, situation);
        if let Cause::Differ(found, expected) = mismatch.cause
            && let Some(namesakes) = self.namesakes(found, expected)
        {
            return self.telling_apart(diagnostic, namesakes);
        }
        if let Cause::MissingField(field) = mismatch.cause {
            diagnostic = diagnostic.related(
                self.program.name_range(field),
                format!("the field {} is required here", self.name(field)),
            );
            let covers_field = |outer: &(tfae_syntax::TextRange, String)| {
                self.program
                    .name_range(field)
                    .is_some_and(|it| it != outer.0 && outer.0.contains_range(it))
            };
            diagnostic.related.retain(|related| !covers_field(related));
        }
        if let Some(cause) = self.cause(mismatch) {
            diagnostic.headline = format!("{}: {cause}", diagnostic.headline);
        }
        diagnostic
    }

    fn in_situation(&mut self, step: &Expr, types: [Ty; 2], situation: Situation) -> Diagnostic {
        let [found, expected] = types.map(|ty| self.ty(ty));
        let item = self.item;
        let say = |headline: String| self.say(Code::Mismatch, headline);
        match situation {
            Situation::Argument { callee, index } => {
                let function = self.describe(callee, "the function");
                let diagnostic =
                    say(format!("{function} expects {expected}, but was given {found}"));
                match TypeSource::of(item, callee).and_then(|source| source.parameter(index)) {
                    Some(parameter) => diagnostic
                        .related(parameter.range, format!("this parameter asks for {expected}")),
                    None => self.with_definition(diagnostic, callee),
                }
            }
            // A callee that is no function, or would contain itself, has an error of its own.
            Situation::Callee => say(format!("expected {expected}, found {found}")),
            Situation::Operand => {
                let token = step.operator().map_or(Kind::Plus, |operator| operator.token);
                let diagnostic = say(format!(
                    "`{}` expects {expected}, but this operand is {found}",
                    token.spelling()
                ));
                match (token, types[0]) {
                    (Kind::EqualsEquals | Kind::BangEquals, Ty::BOOLEAN | Ty::STRING) => {
                        diagnostic.help("only integers can be compared")
                    }
                    (Kind::Plus, Ty::STRING) => diagnostic.help("strings are joined with `@`"),
                    (Kind::Minus, ty) if self.awaits_juxtaposed_argument(ty) => {
                        diagnostic.help("a negative argument needs parentheses: `f (-1)`")
                    }
                    (_, ty) if self.program.model.types.signature(ty).is_some() => {
                        diagnostic.help("it is a function; is an argument missing?")
                    }
                    _ => diagnostic,
                }
            }
            Situation::Condition => {
                say(format!("a condition must be {expected}, but this is {found}"))
            }
            Situation::Branch(other) => {
                let parts = match step {
                    Expr::If(..) => "both branches",
                    Expr::Try(..) => "the body of a `try` and its handler",
                    _ => "all cases",
                };
                self.say(
                    Code::BranchesDiffer,
                    format!(
                        "{parts} must have one type: this is {found}, but the other is {expected}"
                    ),
                )
                .related(item.range(item.body.result_of(other)), format!("this is {expected}"))
            }
            Situation::Annotated { name, annotation } => say(format!(
                "{} is declared as {expected}, but its value is {found}",
                quoted(item.name(name))
            ))
            .related(item.type_expr_range(annotation), "the declared type"),
            Situation::Result { name, annotation: Some(annotation) } => say(format!(
                "{} is declared to return {expected}, but its body gives {found}",
                quoted(item.name(name))
            ))
            .related(item.type_expr_range(annotation), "the declared result"),
            Situation::Result { name, annotation: None } => say(format!(
                "the body of {} gives {found}, but its recursive calls are used as {expected}",
                quoted(item.name(name))
            ))
            .related(item.ident_range(name), "the function"),
            Situation::Statement => {
                say(format!("an expression before `;` must be {expected}, but this is {found}"))
                    .help("to discard its value, write `let _ = …;`")
            }
            Situation::Thrown => say(format!("`throw` expects {expected}, but was given {found}")),
            Situation::Element(list) => {
                say(format!("the list after `::` holds {expected}, but this element is {found}"))
                    .related(item.range(list), format!("this is a list of {expected}"))
            }
            Situation::Tail => {
                say(format!("the right side of `::` must be {expected}, but this is {found}"))
                    .help("a list ends in `Nil`, as in `1 :: 2 :: Nil [Integer]`")
            }
        }
    }

    fn awaits_juxtaposed_argument(&self, ty: Ty) -> bool {
        self.program.dialect().follows(Convention::Juxtaposition)
            && self.program.model.types.signature(ty).is_some()
    }

    /// The way into the two types, and what is wrong there. `None` if they differ outright.
    fn cause(&mut self, mismatch: &Mismatch) -> Option<String> {
        const SHOWN: usize = 8;
        let step = |step: &PathStep| match *step {
            PathStep::Parameter { of: 1, .. } => "in the parameter, ".into(),
            PathStep::Parameter { index, .. } => format!("in parameter {}, ", index + 1),
            PathStep::Result => "in the result, ".into(),
            PathStep::Field(field) => format!("in field {}, ", self.name(field)),
            PathStep::Part(index) => format!("in part {}, ", index + 1),
            PathStep::Argument => "in the type argument, ".into(),
            PathStep::Body(_) => String::new(),
        };
        let mut path: String = mismatch.path.iter().rev().take(SHOWN).map(step).collect();
        if mismatch.path.len() > SHOWN {
            path += "further in, ";
        }
        Some(match mismatch.cause {
            Cause::MissingField(field) => format!("{path}field {} is missing", self.name(field)),
            Cause::Differ(a, b) if !path.is_empty() => {
                let relation =
                    if self.program.dialect().has(Form::Subtyping) { "a subtype of " } else { "" };
                let [a, b] = [(a, 0), (b, 1)]
                    .map(|(ty, side)| self.under_quantifiers(ty, side, &mismatch.path));
                format!("{path}{a} is not {relation}{b}")
            }
            _ => return None,
        })
    }

    /// `ty`, which is where `path` leads in the first type or the second, with its variables' names.
    fn under_quantifiers(&mut self, ty: Ty, mut side: usize, path: &[PathStep]) -> String {
        for step in path {
            match step {
                PathStep::Parameter { .. } if self.program.dialect().has(Form::Subtyping) => {
                    side = 1 - side
                }
                PathStep::Body(labels) => {
                    let variables = &self.program.model.types.labels(labels[side]).list;
                    self.printer
                        .binders
                        .insert(0, variables.iter().map(|it| it.0.clone()).collect());
                }
                _ => {}
            }
        }
        let text = self.ty(ty);
        self.printer.binders.clear();
        text
    }

    fn cycle(
        &mut self,
        premise: ExprId,
        variable: Ty,
        within: Ty,
        situation: Situation,
    ) -> Diagnostic {
        let variable = self.bare_type(variable);
        let within = self.bare_type(within);
        let subject = self.describe(premise, "this");
        let help = match situation {
            Situation::Callee => {
                "a function cannot be applied to itself, or to anything whose type mentions its own"
            }
            _ => "no finite type solves this equation; is an argument missing, or one too many?",
        };
        let headline = format!(
            "{subject} would need an infinite type: `{variable} = {within}`, where \
             `{variable}` occurs in its own solution"
        );
        self.say(Code::InfiniteType, headline).help(help)
    }

    /// The definitions of two different types with one name.
    pub(super) fn namesakes(&self, found: Ty, expected: Ty) -> Option<[DefId; 2]> {
        let model = &self.program.model;
        match [found, expected].map(|ty| model.types.head(ty)) {
            [Head::Named(a), Head::Named(b)]
                if a != b && model.defs[a].name == model.defs[b].name =>
            {
                Some([a, b])
            }
            _ => None,
        }
    }

    pub(super) fn telling_apart(
        &self,
        diagnostic: Diagnostic,
        [found, expected]: [DefId; 2],
    ) -> Diagnostic {
        let ranges = [found, expected].map(|def| self.program.name_range(def));
        let positions = ranges.map(|range| range.map(|it| self.program.position(it.start())));
        let share_a_line = matches!(positions, [Some(a), Some(b)] if a.0 == b.0);
        let [found_one, expected_one] = positions.map(|position| match position {
            Some(at) if share_a_line => {
                format!("the one defined at {}:{}", at.0, at.1)
            }
            Some(at) => format!("the one defined on line {}", at.0),
            None => "the predefined one".into(),
        });
        let name = self.name(found);
        let headline = format!(
            "{}: two different types are named {name}; expected {expected_one}, found {found_one}",
            diagnostic.headline
        );
        Diagnostic { headline, ..diagnostic }
            .related(ranges[1], format!("the expected {name} is defined here"))
            .related(ranges[0], format!("the other {name} is defined here"))
    }
}
