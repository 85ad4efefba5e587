//! Worksheets, from an exercise to its marks, and at their limits.

use crate::documentation::check_as;
use crate::messages::{ask_everything, capable};
use tfae_tests::{Client, tfae};

#[test]
fn an_exercise_depends_on_its_seed_alone_and_is_only_open() {
    let program = "val f = (x: Number) => x + 1; f(2)";
    let exercise = |seed| {
        tfae(&["derive", "--format=worksheet", "--blanks=3", "--seed", seed, "-e", program]).stdout
    };
    assert!(exercise("1") == exercise("1") && exercise("1") != exercise("2"));
    let marks = check_as("derivation", &exercise("1")).stderr;
    assert_eq!((marks.matches("error[").count(), marks.matches("error[E703]").count()), (3, 3));
}

#[test]
fn a_name_that_paper_reserves_is_respelled() {
    for (language, program, respelled) in [
        ("tfae", "val if = 1; val If = 2; val true = if + If; true", "val iF = 1"),
        ("ptfae", "forall[Boolean] (num: Boolean) => num", "∀boolean.λnum:boolean.num"),
        ("tafae", "enum num { case X() }; val x = X(); 1", "enum Num"),
    ] {
        for kind in [&[][..], &["--eval"]] {
            let command = ["derive", "--format=worksheet", "--lang", language, "-e", program];
            let sheet = tfae(&[&command, kind].concat()).stdout;
            assert!(sheet.contains(respelled), "{sheet}");
            assert_eq!(check_as("derivation", &sheet).code, 0, "{sheet}");
        }
    }
}

#[test]
fn a_tree_says_where_it_joins_or_renames_and_still_passes() {
    for (language, program, premise) in [
        ("stfae+paper", "if (true) {a = 1} else {b = 2}", "{a: num} ∨ {b: num} = {}"),
        ("ptfae+paper", "(λf:∀α.α → α.1)(∀β.λx:β.x)", "∀α.α → α ≡ ∀β.β → β"),
    ] {
        let sheet =
            tfae(&["derive", "--format=worksheet", "--lang", language, "-e", program]).stdout;
        assert!(sheet.contains(premise) && check_as("derivation", &sheet).code == 0, "{sheet}");
    }
}

#[test]
fn a_question_gets_its_tree() {
    assert!(tfae(&["derive", "-e", "[x: num] |- x + 1"]).stdout.contains("x + 1 : num"));
    let subtyping = |question| tfae(&["derive", "--lang=stfae", "-e", question]);
    assert!(subtyping("{a: ⊥, b: num} <: {a: num}").stdout.contains("Trans"));
    assert_eq!(subtyping("{a: ⊤} <: {a: num}").code, 1);
}

#[test]
fn the_unifications_are_listed_in_order() {
    expect_test::expect![[r#"
        1. unify(num → β, α)    by τ-App, in f(1)
           ψ = {α ↦ num → β, β ↦ •}
        2. unify(β, num)    by τ-Add, in f(1) + 2
           ψ = {α ↦ num → β, β ↦ num}
        3. unify(num, num)    by τ-Add, in f(1) + 2
           ψ = {α ↦ num → β, β ↦ num}

        result: (num → num) → num
    "#]]
    .assert_eq(&tfae(&["derive", "--lang=tifae+paper", "--unify", "-e", "λf.f(1) + 2"]).stdout);
}

#[test]
fn a_long_deep_or_circular_worksheet_is_answered() {
    let lines = |count, line: &dyn Fn(usize) -> String| {
        (0..count).map(|it| line(it) + "\n").collect::<String>()
    };
    let chain = lines(20_000, &|it| format!("G{} = G{it}[x{it}: num]", it + 1));
    let doubling = lines(200, &|it| {
        format!(
            "s{} = [a ↦ ⟨λx.x, s{it}⟩, b ↦ ⟨λx.x, s{it}⟩]\nt{0} = [a ↦ ⟨λx.x, t{it}⟩, b ↦ ⟨λx.x, t{it}⟩]",
            it + 1
        )
    });
    for (sheet, code) in [
        (lines(20_000, &|it| format!("∅ ⊢ {it} : num")), 0),
        (format!("/* STFAE */\n{}", lines(3_000, &|it| " ".repeat(it) + "num <: num")), 1),
        (format!("G0 = ∅\n{chain}G20000 ⊢ x0 : num"), 0),
        (format!("G0 = G20000\n{chain}G20000 ⊢ x0 : num"), 1),
        (format!("s0 = ∅\nt0 = ∅\n{doubling}s200 ⊢ λx.x ⇒ ⟨λx.x, t200⟩"), 0),
        (format!("∅ ⊢ 1 ⇒ {}", "X(".repeat(100_000)), 1),
        (format!("∅ ⊢ {} : num", "(".repeat(100_000)), 1),
    ] {
        assert_eq!(check_as("derivation", &sheet).code, code, "{sheet:.60}");
        let mut client = Client::start(capable());
        client.open("file:///a.derivation", &sheet);
        ask_everything(&mut client, "file:///a.derivation", sheet.lines().count() as u64 - 1, 8);
    }
}
