//! What is known of a program's holes. Unification only proposes a type: a hole is told it once the
//! program has been checked with it written in.

use super::Program;
use crate::base::report::Edit;
use crate::base::text::{HOVER, RESULT, quoted};
use crate::program::check::Mode;
use crate::program::model::{DefKind, Demand, Printer, Scope, TypeError, TypeErrorKind};
use crate::program::types::{Cause, Head, Ty};
use std::sync::Arc;
use tfae_syntax::{Convention, Form, Lines, TextRange};

/// Each trial costs a check of the whole program, so all of them may read this many bytes.
const BUDGET: usize = 2_000_000;

pub(crate) enum HoleNeed {
    /// The program can be completed with this type here.
    Type(String),
    /// The same, but its uses leave a part open, so this is one type of many.
    Example(String),
    /// Nothing in particular is asked of it.
    Nothing,
    /// No type fits, for this reason.
    Impossible(String),
    NotKnown,
}

pub(crate) struct Hole {
    /// In the file.
    pub(crate) range: TextRange,
    pub(crate) need: HoleNeed,
    pub(crate) demand: Option<Demand>,
    /// In the model of `Holes::solved`.
    pub(crate) ty: Ty,
    pub(crate) scope: Scope,
    is_type: bool,
}

pub(crate) struct Holes {
    pub(crate) solved: Program,
    /// In the order of the text.
    pub(crate) all: Vec<Hole>,
}

impl Holes {
    pub(crate) fn of(program: &Program) -> Holes {
        let mut solved = program.checked_again(Mode::SolvingHoles);
        let hole = |error: &TypeError| match error.kind {
            TypeErrorKind::Hole { is_type, ty, scope, ref demand, .. } => {
                let range = error.range + solved.item(error.item).start;
                Some(Hole {
                    range,
                    need: HoleNeed::NotKnown,
                    demand: demand.clone(),
                    ty,
                    scope,
                    is_type,
                })
            }
            _ => None,
        };
        let mut all: Vec<Hole> = solved.model.errors.iter().filter_map(hole).collect();
        all.sort_by_key(|hole| hole.range.start());
        let mut trials = Trials { program, left: (BUDGET / (program.text().len() + 500)).max(1) };
        if program.dialect().follows(Convention::Inference) {
            trials.infer(&solved, &mut all);
        } else {
            trials.propose(&mut solved, &mut all);
        }
        for hole in all.iter_mut().filter(|hole| matches!(hole.need, HoleNeed::NotKnown)) {
            hole.need = trials.refute(hole.range).map_or(HoleNeed::NotKnown, HoleNeed::Impossible);
        }
        let is_unexplained = all.iter().all(|it| matches!(it.need, HoleNeed::NotKnown));
        if let Some(reason) =
            is_unexplained.then(|| conflict_between_holes(program, &solved)).flatten()
        {
            let reason = format!("however the other holes are filled, {reason}");
            all.iter_mut().for_each(|it| it.need = HoleNeed::Impossible(reason.clone()));
        }
        Holes { solved, all }
    }
}

struct Trials<'a> {
    program: &'a Program,
    left: usize,
}

/// The errors that are not holes.
fn faults(program: &Program) -> impl Iterator<Item = &TypeError> {
    program
        .model
        .errors
        .iter()
        .filter(|it| !it.kind.is_warning() && !matches!(it.kind, TypeErrorKind::Hole { .. }))
}

/// Whether it is a hole whose type may be another at each use.
fn may_vary(solved: &Program, error: &TypeErrorKind) -> bool {
    let TypeErrorKind::Hole { scope, is_generalised, .. } = *error else { return false };
    let model = &solved.model;
    is_generalised || model.chain(scope).any(|def| model.defs[def].kind == DefKind::TypeVariable)
}

/// Whether unification has found a solution if there is one, for holes that do not vary.
fn is_decided_by_unification(program: &Program, solved: &Program) -> bool {
    let has_other_errors = faults(program).next().is_some() || program.has_syntax_errors();
    !has_other_errors && !solved.model.has_guessed && !program.dialect().has(Form::Subtyping)
}

/// Why the holes cannot all be filled, though none is at fault by itself.
fn conflict_between_holes(program: &Program, solved: &Program) -> Option<String> {
    if !is_decided_by_unification(program, solved)
        || solved.model.errors.iter().any(|it| may_vary(solved, &it.kind))
    {
        return None;
    }
    let mut printer = Printer::new(&solved.model);
    let mut shown = |ty| quoted(&printer.print(ty, HOVER));
    faults(solved).find_map(|error| match &error.kind {
        TypeErrorKind::Mismatch { mismatch, .. } => match mismatch.cause {
            Cause::Cycle { .. } => Some("a type would have to contain itself".into()),
            Cause::Differ(a, b) => Some(format!("{} would have to be {}", shown(a), shown(b))),
            Cause::MissingField(_) => None,
        },
        _ => None,
    })
}

impl Trials<'_> {
    /// Where all types are inferred, a check with holes as variables is the trial.
    fn infer(&self, solved: &Program, holes: &mut [Hole]) {
        for hole in
            holes.iter_mut().filter(|_| faults(solved).count() == faults(self.program).count())
        {
            hole.need = match solved.model.types.head(hole.ty) {
                Head::Variable(_) => HoleNeed::Nothing,
                _ if solved.model.types.has_unknown(hole.ty) => HoleNeed::NotKnown,
                _ => HoleNeed::Type(Printer::new(&solved.model).print(hole.ty, RESULT)),
            };
        }
    }

    fn propose(&mut self, solved: &mut Program, holes: &mut [Hole]) {
        let instances: Vec<Ty> = holes
            .iter()
            .map(|hole| solved.model.types.with_numbers_for_variables(hole.ty))
            .collect();
        let model = &solved.model;
        let proposed: Vec<String> =
            instances.iter().map(|&ty| Printer::new(model).print(ty, RESULT)).collect();
        // Under a quantifier, uses at several types may all come from its variable.
        let with_variable = holes.iter().enumerate().flat_map(|(index, hole)| {
            let variables = model
                .chain(hole.scope)
                .filter(|&def| model.defs[def].kind == DefKind::TypeVariable);
            variables.map(move |def| (index, model.defs[def].name.to_string()))
        });
        let varied = with_variable
            .map(|(index, name)| [&proposed[..index], &[name], &proposed[index + 1..]].concat());
        let mut candidates =
            [proposed.clone()].into_iter().chain(varied).take(self.left.div_ceil(2));
        let Some(types) = candidates.find(|types| self.completes(holes, types)) else { return };
        for ((hole, text), proposal) in holes.iter_mut().zip(types).zip(&proposed) {
            hole.need = match model.types.head(hole.ty) {
                _ if text != *proposal => {
                    hole.ty = Ty::UNKNOWN;
                    HoleNeed::Type(text)
                }
                Head::Variable(_) => HoleNeed::Nothing,
                _ if model.types.has_variable(hole.ty) => HoleNeed::Example(text),
                _ => HoleNeed::Type(text),
            };
        }
    }

    /// Whether the program has no further error once each hole has its type.
    fn completes(&mut self, holes: &[Hole], types: &[String]) -> bool {
        self.left -= 1;
        let program = self.program;
        let dialect = self.program.dialect();
        let filling = |(hole, ty): (&Hole, &String)| {
            let text = if hole.is_type {
                format!("({ty})")
            } else if dialect.follows(Convention::Prelude) {
                format!("(throw [{ty}] \"\")")
            } else {
                // Braces cannot be taken for the argument of a definition that lacks its `;`.
                format!("{{((x: {ty}) => x)(???)}}")
            };
            Edit::new(hole.range, text)
        };
        let edits: Vec<Edit> = holes.iter().zip(types).map(filling).collect();
        let filled = Program::as_first_repaired(
            Arc::new(Lines::new(Edit::apply(&edits, program.text()))),
            dialect,
            None,
        );
        let syntax_errors = |it: &Program| {
            it.parse
                .items()
                .iter()
                .flat_map(|item| item.errors())
                .filter(|it| it.fault.is_error())
                .count()
        };
        syntax_errors(&filled) <= syntax_errors(program)
            && faults(&filled).count() <= faults(program).count()
    }

    /// Why no type fits the hole at `range`, if that is certain.
    fn refute(&mut self, range: TextRange) -> Option<String> {
        self.left = self.left.checked_sub(1)?;
        let program = self.program;
        let is_hole = |it: &&TypeError| {
            matches!(it.kind, TypeErrorKind::Hole { .. })
                && it.range + program.item(it.item).start == range
        };
        let error = program.model.errors.iter().find(is_hole)?;
        let solved = program.checked_again(Mode::SolvingHole(error.item, error.range));
        let model = &solved.model;
        let hole = &model.errors.iter().find(is_hole)?.kind;
        let TypeErrorKind::Hole { ty, scope, .. } = hole else { return None };
        if may_vary(&solved, hole) || !is_decided_by_unification(program, &solved) {
            return None;
        }
        let mut printer = Printer::new(model);
        let mut shown = |ty| quoted(&printer.print(ty, HOVER));
        let in_scope: Vec<_> = model.chain(*scope).collect();
        let is_out_of_scope = |&part: &Ty| matches!(model.types.head(part), Head::Named(def) if !model.is_predefined(def) && !in_scope.contains(&def));
        if let Some(part) = model.types.within([*ty]).into_iter().find(is_out_of_scope) {
            return Some(format!("it would need {}, which is not in scope here", shown(part)));
        }
        faults(&solved).find_map(|error| match &error.kind {
            TypeErrorKind::Mismatch { mismatch, .. } => match mismatch.cause {
                Cause::Cycle { .. } => Some("it would have to contain itself".into()),
                Cause::Differ(a, b) => {
                    Some(format!("its uses would need {} to be {}", shown(a), shown(b)))
                }
                Cause::MissingField(_) => None,
            },
            TypeErrorKind::NotAFunction(_, ty) => {
                Some(format!("it is used both as a function and as {}", shown(*ty)))
            }
            _ => None,
        })
    }
}
