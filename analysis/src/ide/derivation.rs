//! Derivations on request: builds the tree, and says how it is to be written.

use crate::base::Budget;
use crate::base::text::RESULT;
use crate::program::Program;
use crate::program::Terms;
use crate::program::diagnostics::all_diagnostics;
use crate::program::model::ExprRef;
use crate::run::can_run_unchecked;
use crate::terms::TreeWindow;
use crate::trees::derive::{self, NoDerivation};
use crate::trees::render::{self, Derivation, Excerpt, Notation, Setting};
use tfae_syntax::{Convention, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationKind {
    Typing,
    Evaluation,
}

#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DerivationOptions {
    /// By default, that of the program.
    pub notation: Option<Notation>,
    /// Whether to evaluate a program that does not check.
    pub unchecked: bool,
    /// Whether the tree is to be read back, so that no name may be a keyword of `paper`.
    pub for_worksheet: bool,
}

pub(crate) fn setting(program: &Program, notation: Option<Notation>) -> Setting {
    let dialect = program.dialect();
    let own = if dialect.follows(Convention::Paper) { Notation::Paper } else { Notation::Source };
    let notation = notation.filter(|_| dialect.on_paper().is_ok()).unwrap_or(own);
    Setting {
        lines: program.lines.clone(),
        dialect,
        notation,
        is_as_written: false,
        given: Default::default(),
    }
}

pub(crate) fn derivation(
    program: &Program,
    kind: DerivationKind,
    at: Option<TextRange>,
    budget: Budget,
    options: DerivationOptions,
) -> Result<Derivation, NoDerivation> {
    let renamed = options.for_worksheet.then(|| program.with_names_fit_for_paper()).flatten();
    let program = renamed.as_ref().unwrap_or(program);
    let root = root_at(program, at)?;
    let setting = setting(program, options.notation);
    if kind == DerivationKind::Evaluation {
        require_runnable(program, options)?;
        return Ok(Derivation::new(derive::evaluation(program, root, budget)?, setting));
    }
    let recorded = program.recorded();
    let spelling = setting.spelling();
    let mut derivation = Derivation::new(
        derive::typing(recorded, root, spelling, all_diagnostics(recorded)),
        setting,
    );
    if root == derive::last_step(program) {
        // The program's own type is whole and generalised, as `check` prints it.
        let mut printer = program.last_item().printer();
        printer.spelling = spelling;
        derivation.steps[0].result = printer.print(program.model.result, RESULT);
    }
    Ok(derivation)
}

/// What `window` has of the evaluation of the expression `at` some place.
pub(crate) fn evaluation_excerpt(
    program: &Program,
    at: Option<TextRange>,
    budget: Budget,
    options: DerivationOptions,
    window: &TreeWindow,
    cursor: Option<TextSize>,
) -> Result<Excerpt, NoDerivation> {
    require_runnable(program, options)?;
    let root = root_at(program, at)?;
    let branch = derive::evaluation_within(program, root, window, budget)?;
    let mut excerpt = Excerpt::of_branch(&branch, &setting(program, options.notation), cursor);
    let at_cursor = cursor.and_then(|it| root_at(program, Some(TextRange::empty(it))).ok());
    let expression = at_cursor.map(|it| Terms::of(program).get(it).range);
    let is_in_sight = |range: &TextRange| {
        window.focus.is_empty() && branch.tree.iter().any(|it| it.place() == Some(*range))
    };
    if let Some(expression) = expression.filter(|it| !is_in_sight(it)) {
        excerpt.follow(&derive::evaluation(program, root, budget)?, expression);
    }
    Ok(excerpt)
}

fn root_at(program: &Program, at: Option<TextRange>) -> Result<ExprRef, NoDerivation> {
    let Some(range) = at else { return Ok(derive::last_step(program)) };
    let (item, expr) = program.expr_around(range).ok_or(NoDerivation::NoExpression)?;
    Ok(derive::first_step(program, item.place(expr)))
}

fn require_runnable(program: &Program, options: DerivationOptions) -> Result<(), NoDerivation> {
    if program.is_correct() || options.unchecked && can_run_unchecked(program) {
        Ok(())
    } else {
        Err(NoDerivation::Rejected)
    }
}

/// The one step that types `place`, drawn with its premises over a bar.
pub(crate) fn step_diagram(program: &Program, place: ExprRef) -> String {
    let program = program.recorded();
    let reasons = if program.is_correct() { &[] } else { all_diagnostics(program) };
    render::single_step(
        &derive::single_step(program, derive::first_step(program, place), reasons),
        &setting(program, None),
    )
}
