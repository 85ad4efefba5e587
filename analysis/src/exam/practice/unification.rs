//! Questions that ask what `unify` makes of two types and a solution.

use super::solving::solved;
use super::{Maker, NewQuestion};
use tfae_syntax::Language;

const VARIABLES: [&str; 4] = ["α", "β", "γ", "δ"];

/// A type with so many `arrows`.
fn ty(maker: &mut Maker, variables: &[&str], arrows: usize) -> String {
    if arrows == 0 {
        let is_variable = !variables.is_empty() && maker.chance(70);
        return maker.pick(if is_variable { variables } else { &["num", "num", "bool"] }).into();
    }
    let on_the_left = maker.below(arrows);
    let parameter = ty(maker, variables, on_the_left);
    let result = ty(maker, variables, arrows - 1 - on_the_left);
    if on_the_left > 0 {
        format!("({parameter}) → {result}")
    } else {
        format!("{parameter} → {result}")
    }
}

pub(super) fn question(maker: &mut Maker) -> Option<NewQuestion> {
    let variables = &VARIABLES[..maker.by_level([2, 3, 4])];
    let arrows = maker.by_level([&[0, 1, 1, 1][..], &[1, 2, 2], &[2, 2, 3]]);
    let [left, right] = [(); 2].map(|()| {
        let arrows = maker.pick(arrows);
        ty(maker, variables, arrows)
    });
    let mut unsolved = variables.to_vec();
    let mut solution = Vec::from_iter(variables.iter().map(|it| format!("{it} ↦ •")));
    for _ in 0..maker.by_level([0, 1, 2]) {
        // It is solved through those that are still unsolved, so no variable holds itself.
        let variable = unsolved.remove(maker.below(unsolved.len()));
        let arrows = maker.below(2);
        let meaning =
            Some(ty(maker, &unsolved, arrows)).filter(|it| !it.replace('→', "").is_ascii())?;
        solution[variables.iter().position(|it| *it == variable)?] =
            format!("{variable} ↦ {meaning}");
    }
    let before = format!("{{{}}}", solution.join(", "));
    let call = format!("unify({left}, {right}, {before})");
    let has_a_use = |variable: &&str| call.matches(variable).count() > 1;
    let is_followed = |variable: &&str| {
        unsolved.contains(variable) || left.contains(variable) || right.contains(variable)
    };
    if left == right || !variables.iter().all(has_a_use) || !variables.iter().all(is_followed) {
        return None;
    }
    let line = solved(Language::Tifae, &format!("{call} = @"), "X")
        .filter(|it| (it.answer == "X") == (maker.aim < 30) && it.answer != before)?;
    let separator = if call.chars().count() > 50 { "\n       " } else { "" };
    let task = "Give the new solution, or `X` if unification fails.";
    Some(NewQuestion {
        language: Language::Tifae,
        task,
        body: format!("answer: {call}{separator} = «{}»", line.answer),
        traps: Some(line.traps()?),
    })
}
