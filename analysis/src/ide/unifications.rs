//! TIFAE's unifications in order, as the lectures trace them.

use super::derivation::setting;
use crate::base::Budget;
use crate::base::text::{HINT, HOVER};
use crate::program::Program;
use crate::program::model::{Printer, RecordedUnification};
use crate::rules::unify::{Solution, unify, written};
use crate::rules::{Engine, RuleBook, free_names};
use crate::terms::Definitions;
use crate::trees::render::Notation;
use tfae_syntax::Convention;

/// `None` where types are not inferred.
pub(crate) fn unifications(program: &Program, notation: Option<Notation>) -> Option<String> {
    let program =
        Some(program).filter(|it| it.dialect().follows(Convention::Inference))?.recorded();
    let record = program.model.record.as_ref()?;
    let mut printer = Printer::new(&program.model);
    printer.spelling = setting(program, notation).spelling();
    printer.number(record.unifications.iter().flat_map(|it| it.sides));
    let book = RuleBook::new(program.dialect(), false);
    let definitions = Definitions::default();
    let mut engine = Engine::new(&book, &definitions, Budget::LIVE);
    let mut solution = Solution::default();
    let mut text = String::new();
    for (number, RecordedUnification { at, sides, holds }) in (1..).zip(&record.unifications) {
        let item = program.item(at.item);
        let [left, right] = sides.map(|ty| printer.print(ty, HOVER));
        let rule = item.facts(at.expr).rule.map(|rule| rule.typing_name(program.dialect()));
        let source = program.excerpt(item.range(at.expr), HINT);
        text += &format!(
            "{number}. unify({left}, {right})    by {}, in {source}\n",
            rule.unwrap_or_default()
        );
        let [a, b] = sides.map(|ty| printer.export(ty, HOVER));
        free_names(&a)
            .into_iter()
            .chain(free_names(&b))
            .for_each(|name| _ = solution.entry(name).or_default());
        text += &match holds.then(|| unify(&mut engine, &a, &b, &mut solution)) {
            Some(Some(true)) => {
                format!("   ψ = {}\n", written(&solution, |it| it.spelled(printer.spelling, HOVER)))
            }
            Some(_) => "   ψ is too large to show\n".into(),
            None => "   ✗ there is no solution\n".into(),
        };
    }
    match record.unification_count - record.unifications.len() {
        0 if text.is_empty() => text += "Nothing is unified.\n",
        0 => {}
        more => text += &format!("⋮ and {more} more\n"),
    }
    let ty = if program.is_correct() {
        printer.print(program.model.result, HOVER)
    } else {
        "no type".into()
    };
    Some(format!("{text}\nresult: {ty}\n"))
}
