//! Questions about two types of STFAE. The two grow together, so that they differ only here and there.

use super::solving::{derived, solved};
use super::trees::{rows_of, with_root_only};
use super::{Maker, NewQuestion};
use crate::terms::{Name, Type, TypeKind};
use tfae_syntax::{Language, Spelling};

const LANGUAGE: Language = Language::Stfae;
const LONGEST: usize = 200;

/// Two types of one shape. Where they differ, the first is most often the subtype.
struct Twins<'m> {
    maker: &'m mut Maker,
    /// In how many of a hundred places it is the other way round, and in how many neither is.
    reversed: usize,
    unlike: usize,
}

impl Twins<'_> {
    fn pair(&mut self, depth: usize) -> [Type; 2] {
        match self.maker.below(5) {
            _ if depth == 0 => self.leaves(),
            0..2 => self.records(depth),
            _ => {
                let [narrow, wide] = self.part(depth);
                let [sub, sup] = self.part(depth);
                [
                    TypeKind::Function(vec![wide], sub).into(),
                    TypeKind::Function(vec![narrow], sup).into(),
                ]
            }
        }
    }

    fn part(&mut self, depth: usize) -> [Type; 2] {
        let depth = if self.maker.chance(55) { depth - 1 } else { 0 };
        let mut pair = self.pair(depth);
        if self.maker.chance(self.reversed) {
            pair.reverse();
        }
        pair
    }

    fn base(&mut self) -> Type {
        if self.maker.chance(70) { TypeKind::Number } else { TypeKind::Boolean }.into()
    }

    fn leaves(&mut self) -> [Type; 2] {
        let base = self.base();
        match self.maker.below(10) {
            _ if self.maker.chance(self.unlike) => {
                [TypeKind::Number.into(), TypeKind::Boolean.into()]
            }
            0..3 => [base, TypeKind::Top.into()],
            3..6 => [TypeKind::Bot.into(), base],
            6 => [TypeKind::Bot.into(), TypeKind::Top.into()],
            _ => [base.clone(), base],
        }
    }

    fn records(&mut self, depth: usize) -> [Type; 2] {
        let mut sides: [Vec<(Name, Type)>; 2] = Default::default();
        let shared = self.maker.pick(&[1, 1, 1, 2]);
        let mut names = ["a", "b", "c", "d"].into_iter().map(Name::from);
        for name in names.by_ref().take(shared) {
            let pair = self.part(depth);
            sides.iter_mut().zip(pair).for_each(|(side, ty)| side.push((name.clone(), ty)));
        }
        for (side, percent) in [(0, 55), (1, 2 * self.unlike)] {
            if self.maker.chance(percent)
                && let Some(name) = names.next()
            {
                sides[side].push((name, self.base()));
            }
        }
        if self.maker.chance(20) {
            sides[self.maker.below(2)].reverse();
        }
        sides.map(|it| TypeKind::Record(it).into())
    }
}

/// As they are written, if they differ and are of the right length together.
fn twins(maker: &mut Maker, reversed: usize, unlike: usize) -> Option<[String; 2]> {
    let depth = maker.by_level([1, 2, 3]);
    let lengths = maker.by_level([10..=40, 32..=64, 54..=84]);
    let written = Twins { maker, reversed, unlike }
        .pair(depth)
        .map(|it| it.spelled(&Spelling::PAPER, LONGEST));
    (written[0] != written[1] && lengths.contains(&written.concat().chars().count()))
        .then_some(written)
}

pub(super) fn order(maker: &mut Maker) -> Option<NewQuestion> {
    let wanted = ["<:", ":>", "X"][maker.aim as usize % 3];
    let mut types =
        twins(maker, if wanted == "X" { 25 } else { 0 }, if wanted == "X" { 4 } else { 0 })?;
    if wanted == ":>" || wanted == "X" && maker.chance(50) {
        types.reverse();
    }
    let [left, right] = types;
    let line =
        solved(LANGUAGE, &format!("{left} @ {right}"), "X").filter(|it| it.answer == wanted)?;
    // Two records that differ only in their order would have two right answers.
    solved(LANGUAGE, &format!("{right} @ {left}"), "X")
        .filter(|it| it.answer != "<:" || wanted != "<:")?;
    let task = "Write `<:` or `:>`, or `X` if neither holds.";
    Some(NewQuestion {
        language: LANGUAGE,
        task,
        body: format!("answer: {left} «{wanted}» {right}"),
        traps: Some(line.traps()?),
    })
}

pub(super) fn tree(maker: &mut Maker) -> Option<NewQuestion> {
    let [sub, sup] = twins(maker, 0, 0)?;
    let (proof, setting) = derived(LANGUAGE, &format!("{sub} <: {sup}"))?;
    let rows = rows_of(&proof, maker.by_level([3..=4, 5 + maker.aim as usize / 22..=9, 10..=16]))?;
    Some(NewQuestion {
        language: LANGUAGE,
        task: "Derive this subtyping.",
        body: with_root_only(&rows, &setting),
        traps: None,
    })
}

pub(super) fn bound(maker: &mut Maker) -> Option<NewQuestion> {
    let types = twins(maker, 50, 25)?;
    let (sign, task) = if maker.aim < 60 {
        ("∨", "Give the join of these types.")
    } else {
        ("∧", "Give the meet of these types.")
    };
    let is_function =
        |ty: &String| !ty.starts_with('{') || !ty.ends_with('}') || ty.contains("} →");
    let [left, right] = types
        .each_ref()
        .map(|it| if it.contains('→') && is_function(it) { format!("({it})") } else { it.clone() });
    let line = solved(LANGUAGE, &format!("{left} {sign} {right} = @"), "⊤")
        .filter(|it| !types.contains(&it.answer))?;
    let separator =
        if left.chars().count() + right.chars().count() > 50 { "\n       " } else { "" };
    Some(NewQuestion {
        language: LANGUAGE,
        task,
        body: format!("answer: {left} {sign} {right}{separator} = «{}»", line.answer),
        traps: Some(line.traps()?),
    })
}
