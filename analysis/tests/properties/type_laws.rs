use crate::dice::Dice;
use crate::for_all;
use crate::generate::Generator;
use crate::term::Type;
use std::cell::Cell;
use tfae_analysis::{Analysis, Language};

fn fits(a: &Type, b: &Type, language: Language) -> bool {
    let a = a.show(language);
    let b = b.show(language);
    let text = match language {
        Language::Flang => format!("fun f (x : {a}) -> {b} = x; 0"),
        _ => format!("(x: {a}) => ((y: {b}) => 0)(x)"),
    };
    Analysis::new(&text, language).is_correct()
}

/// `ty` with some part changed, so that it is often, but not always, related to it.
fn mutated(ty: &Type, dice: &mut Dice) -> Type {
    match (ty, dice.below(8)) {
        (_, 0) => dice.pick(&[Type::Top, Type::Bot, Type::Number]),
        (Type::Function(parameters, result), _) => {
            Type::Function(vec![mutated(&parameters[0], dice)], Box::new(mutated(result, dice)))
        }
        (Type::Record(fields), 1 | 2) => {
            Type::Record(fields.iter().skip(1).rev().cloned().collect())
        }
        (Type::Record(fields), _) => Type::Record(
            fields.iter().map(|(name, ty)| (name.clone(), mutated(ty, dice))).collect(),
        ),
        _ => ty.clone(),
    }
}

#[test]
fn subtyping_is_reflexive_and_transitive() {
    let chains = Cell::new(0);
    let misfits = Cell::new(0);
    for_all(&[Language::Stfae], 2_000, |language, seed| {
        let mut generator = Generator::new(language, seed);
        let a = generator.ty(3);
        let b = mutated(&a, &mut generator.dice);
        let c = mutated(&b, &mut generator.dice);
        assert!(fits(&b, &b, language));
        if fits(&a, &b, language) && fits(&b, &c, language) {
            assert!(fits(&a, &c, language), "{a:?} <: {b:?} <: {c:?}");
            chains.set(chains.get() + u32::from(a != b && b != c));
        } else {
            misfits.set(misfits.get() + 1);
        }
    });
    assert!(chains.get() > 0 && misfits.get() > 0, "the law was not put to the test");
}

/// A closed type whose shape comes from `dice`, and whose variables are named by `name`.
fn polymorphic(dice: &mut Dice, bound: usize, depth: u32, name: &impl Fn(usize) -> String) -> Type {
    match dice.below(5) {
        0 | 1 if depth > 0 => {
            Type::Forall(name(bound), Box::new(polymorphic(dice, bound + 1, depth - 1, name)))
        }
        2 | 3 if depth > 0 => Type::Function(
            vec![polymorphic(dice, bound, depth - 1, name)],
            Box::new(polymorphic(dice, bound, depth - 1, name)),
        ),
        _ if bound > 0 => Type::Named(name(dice.below(bound))),
        _ => Type::Number,
    }
}

#[test]
fn renaming_bound_type_variables_changes_nothing() {
    for_all(&[Language::Ptfae, Language::Flang], 300, |language, seed| {
        let spelled = |seed, names: &'static str| {
            polymorphic(&mut Dice(seed), 0, 4, &|index| names[index..=index].into())
        };
        let one = spelled(seed, "abcd");
        let renamed = spelled(seed, "dcba");
        let other = spelled(seed.other(), "abcd");
        assert!(fits(&one, &renamed, language), "{one:?}");
        assert_eq!(fits(&renamed, &other, language), one == other, "{one:?} {other:?}");
    });
}
