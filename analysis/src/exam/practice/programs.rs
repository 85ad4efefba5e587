//! Questions about one whole program.

use super::solving::solved;
use super::{Maker, NewQuestion, frames};

/// A longer program is written on several lines.
const WIDEST: usize = 76;

/// `e₁ = PROGRAM`, with a line for each definition if it is long.
fn named(program: &str) -> String {
    let mut text = String::from("e₁ = ");
    let mut depth = 0;
    for piece in program.split_inclusive(' ') {
        text += piece;
        depth +=
            piece.matches(['(', '{']).count() as isize - piece.matches([')', '}']).count() as isize;
        if depth == 0 && piece.ends_with("; ") && program.chars().count() > WIDEST {
            text.pop();
            text += "\n     ";
        }
    }
    text
}

/// One answer about the type of `program`.
fn typing(program: &str, result: &str) -> String {
    let line = format!("answer: ∅ ⊢ {program} : {result}");
    if line.chars().count() <= WIDEST + 10 {
        line
    } else {
        format!("{}\nanswer: ∅ ⊢ e₁ : {result}", named(program))
    }
}

fn is_of_its_level(maker: &Maker, program: &str) -> bool {
    maker
        .by_level([15..=90, 40..=125, 70..=190])
        .contains(&program.replace(['«', '»'], "").chars().count())
}

pub(super) fn outcome(maker: &mut Maker) -> Option<NewQuestion> {
    let (language, program) =
        frames::program(maker, "outcome", [0, 4, 4]).filter(|it| is_of_its_level(maker, &it.1))?;
    let ty = solved(language, &format!("∅ ⊢ {program} : @"), "no type")
        .filter(|it| (it.answer == "no type") == (maker.aim < 40))?;
    let run = solved(language, &format!("∅ ⊢ {program} ⇒ @"), "error")?;
    Some(NewQuestion {
        language,
        task: "Give the result of e₁ (a value, `closure`, `error` or `endless`), and its type or `no type`.",
        body: format!(
            "{}\nanswer: ∅ ⊢ e₁ ⇒ «{}»\nanswer: ∅ ⊢ e₁ : «{}»",
            named(&program),
            run.answer,
            ty.answer.replace("β1", "γ")
        ),
        traps: Some([run.traps()?, ty.traps()?].concat()),
    })
}

pub(super) fn inference(maker: &mut Maker) -> Option<NewQuestion> {
    let (language, program) = frames::program(maker, "inference", [0, 4, 5])
        .filter(|it| is_of_its_level(maker, &it.1))?;
    let ty = solved(language, &format!("∅ ⊢ {program} : @"), "no type")
        .filter(|it| (it.answer == "no type") == (maker.aim < 28))?;
    let body = typing(&program, &format!("«{}»", ty.answer));
    Some(NewQuestion {
        language,
        task: "Give the principal type, or `no type`.",
        body,
        traps: Some(ty.traps()?),
    })
}

pub(super) fn annotate(maker: &mut Maker) -> Option<NewQuestion> {
    let (language, program) =
        frames::program(maker, "annotate", [0, 4, 5]).filter(|it| is_of_its_level(maker, &it.1))?;
    let ty = solved(language, &format!("∅ ⊢ {} : @", program.replace(['«', '»'], "")), "no type")
        .filter(|it| it.answer != "no type")?;
    let task = "Fill in the types, so that the program has the type shown.";
    Some(NewQuestion { language, task, body: typing(&program, &ty.answer), traps: None })
}
