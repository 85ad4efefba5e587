mod written_rules;

use super::Key;
use expect_test::expect;
use std::sync::Arc;
use tfae_syntax::Lines;

const EXAM: &str = include_str!("../../../../examples/exam.derivation");

fn key(text: &str) -> Key {
    Key::new(Arc::new(Lines::new(text)))
        .unwrap_or_else(|it| panic!("{text}\n{:#?}", it.diagnostics))
}

fn earned(sheet: &str, submission: &str) -> Vec<f64> {
    key(sheet).mark(Arc::new(Lines::new(submission))).1.iter().map(|it| it.earned).collect()
}

/// The percentage that each of `submissions` gets for one question.
#[track_caller]
fn assert_marks(language: &str, question: &str, submissions: &[(&str, f64)]) {
    let sheet = format!("/* {language} */\nquestion 1 (100 points):\n{question}");
    assert_eq!(earned(&sheet, &sheet), [100.0]);
    assert_eq!(earned(&sheet, &key(&sheet).handout()), [0.0]);
    let marks = |text| earned(&sheet, &format!("question 1 (1 point):\n{text}"))[0];
    let actual = Vec::from_iter(submissions.iter().map(|it| (it.0, marks(it.0))));
    let wrong = Vec::from_iter(actual.iter().zip(submissions).filter(|it| it.0 != it.1));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_tree_gets_the_share_of_its_steps_that_are_right() {
    let tree = |root: &str, sum: &str, right: &str| {
        format!(
            "∅ ⊢ λx:num.x + 1 : {root}\n  [x: num] ⊢ x + 1 : {sum}\n    [x: num] ⊢ x : num\n{right}"
        )
    };
    let one = "    [x: num] ⊢ 1 : num";
    assert_marks(
        "TFAE",
        "∅ ⊢ λx:num.x + 1 : «num → num»\n  «[x: num] ⊢ x + 1 : num\n    [x: num] ⊢ x : num\n    [x: num] ⊢ 1 : num»",
        &[
            (
                "G = [x: Number]\n[] |- (x: Number) => (x + 1) : Number => Number by T-Fun\n\tG |- x+1 : num\n\t\tG |- 1 : num\n\t\tG |- x : num\n\t\t\tx in Domain(G)",
                100.0,
            ),
            (&tree("num → num", "num", "    [x: num] ⊢ 1 : bool"), 50.0),
            (&tree("num → num", "num", "    ???"), 75.0),
            (&tree("???", "num", one), 75.0),
            (&tree("num → num", "num", &format!("{one}\n{one}")), 90.0),
            (&tree("num → num", "num", ""), 75.0),
            ("∅ ⊢ λx:num.x + 1 : num → num\n  ???", 25.0),
            ("∅ ⊢ λx:num.x + 1 : num → num", 25.0),
            ("∅ ⊢ λx:num.x : num → num\n  [x: num] ⊢ x : num", 0.0),
            ("[x: num] ⊢ x + 1 : num\n  [x: num] ⊢ x : num\n  [x: num] ⊢ 1 : num", 0.0),
            ("answer: ∅ ⊢ λx:num.x + 1 : num → num", 25.0),
            (
                "G = ???\n∅ ⊢ λx:num.x + 1 : num → num\n  G ⊢ x + 1 : num\n    G ⊢ x : num\n    G ⊢ 1 : num",
                25.0,
            ),
            (
                "∅ ⊢ λx:num.x + 1 : num → num\n  G ⊢ x + 1 : num\n    G ⊢ x : num\n    G ⊢ 1 : num",
                25.0,
            ),
        ],
    );
}

#[test]
fn a_given_step_earns_nothing_and_must_stay() {
    assert_marks(
        "TFAE",
        "∅ ⊢ 1 + 1 : num\n  ∅ ⊢ 1 : num\n  «∅ ⊢ 1 : num»",
        &[("∅ ⊢ 1 + 1 : num\n  ∅ ⊢ 1 : num", 0.0)],
    );
    let by_trans = "{a: ⊥} <: ⊤\n  {a: ⊥} <: {}\n  {} <: ⊤";
    let directly = "{a: ⊥} <: ⊤";
    assert_marks(
        "STFAE",
        "{a: ⊥} <: ⊤\n  {a: ⊥} <: {}\n  «{} <: ⊤»",
        &[(by_trans, 100.0), (directly, 0.0)],
    );
    assert_marks(
        "TFAE",
        "[x: num] ⊢ x : «num»\n  x ∈ Domain([x: num])",
        &[("[x: num] ⊢ x : num", 100.0)],
    );
    assert_marks(
        "TFAE",
        "[x: num] ⊢ x : num\n  «x ∈ Domain([x: num])»",
        &[("[x: num] ⊢ x : num", 0.0)],
    );
    assert_marks(
        "TFAE",
        "∅ ⊢ 1 : num  by «τ-Num»",
        &[("∅ ⊢ 1 : num", 0.0), ("∅ ⊢ 1 : num by T-Num", 100.0), ("∅ ⊢ 1 : num by τ-Id", 0.0)],
    );
}

#[test]
fn names_are_compared_by_what_they_stand_for() {
    assert_marks(
        "TRFAE",
        "Γ₀ = [x: bool]\ne₁ = x\nanswer: Γ₀ ⊢ e₁ : «bool»",
        &[
            ("answer: [x: bool] ⊢ x : bool", 100.0),
            ("Γ₀ = [x: num]\ne₁ = x\nanswer: Γ₀ ⊢ e₁ : num", 0.0),
            ("Γ₀ = [x: bool]\ne₁ = true\nanswer: Γ₀ ⊢ e₁ : bool", 0.0),
            ("Γ₀ = [x: bool]\ne₁ = ???\nanswer: Γ₀ ⊢ e₁ : bool", 0.0),
            ("Γ₀ = [x: bool, y: num]\nanswer: Γ₀ ⊢ x : bool", 0.0),
        ],
    );
    assert_marks(
        "TRFAE",
        "σ = [f ↦ ⟨λx.f(x), σ⟩]\nanswer: σ ⊢ f(1) ⇒ «endless»",
        &[
            ("s = [f ↦ ⟨λx.f(x), t⟩]\nt = [f ↦ ⟨λx.f(x), s⟩]\nanswer: s ⊢ f(1) ⇒ endless", 100.0),
            ("σ = [f ↦ ⟨λx.f(x), ∅⟩]\nanswer: σ ⊢ f(1) ⇒ error", 0.0),
        ],
    );
    assert_marks(
        "TRFAE",
        "Γ = [x: «bool», y: num]\nanswer: Γ ⊢ x : bool",
        &[("answer: [y: num, x: bool] ⊢ x : bool", 100.0), ("answer: [x: bool] ⊢ x : bool", 0.0)],
    );
}

#[test]
fn any_right_filling_of_a_program_counts_if_it_has_a_type() {
    assert_marks(
        "TRFAE",
        "answer: ∅ ⊢ val «y» = «2»; (λx:«num».x)(y * 3) ⇒ 6",
        &[
            ("answer: ∅ ⊢ val y = 1 + 1; (λx:num.x)(y * 3) ⇒ 6", 100.0),
            ("answer: ∅ ⊢ val y = if (true) 2 else false; (λx:num.x)(y * 3) ⇒ 6", 66.67),
            ("answer: ∅ ⊢ val y = (λz.z)(2); (λx:num.x)(y * 3) ⇒ 6", 66.67),
            ("answer: ∅ ⊢ val y = 2; (λx:bool.x)(y * 3) ⇒ 6", 66.67),
            ("answer: ∅ ⊢ val y = 2; (λx.x)(y * 3) ⇒ 6", 66.67),
            ("answer: ∅ ⊢ val y = 1; val y = 2; (λx:num.x)(y * 3) ⇒ 6", 0.0),
            ("answer: ∅ ⊢ val y = 3; (λx:num.x)(y * 3) ⇒ 9", 0.0),
        ],
    );
    assert_marks(
        "TRFAE",
        "answer: [k ↦ 2] ⊢ «k + 1» ⇒ 3",
        &[("answer: [k ↦ 2] ⊢ 5 - k ⇒ 3", 100.0)],
    );
    assert_marks(
        "TRFAE",
        "answer: ∅ ⊢ 1 + «true» : no type",
        &[("answer: ∅ ⊢ 1 + (λx:num.x) : no type", 100.0), ("answer: ∅ ⊢ 1 + 1 : num", 0.0)],
    );
    assert_marks(
        "STFAE",
        "answer: ∅ ⊢ (λr:{«a»: num, «b»: num}.1)({a = 1, b = 2}) : num",
        &[
            ("answer: ∅ ⊢ (λr:{b: num, a: num}.1)({a = 1, b = 2}) : num", 100.0),
            ("answer: ∅ ⊢ (λr:{}.1)({a = 1, b = 2}) : num", 0.0),
        ],
    );
    let program = |variants: &str, cases: &str| {
        format!(
            "answer: ∅ ⊢ enum A {{ case X(); {variants} }}; X() match {{ {cases}; case X() => 1 }} : num"
        )
    };
    assert_marks(
        "TAFAE",
        &program("«case Y(num → num)»", "«case Y(f) => f(1)»"),
        &[
            (&program("case P(); case Q(bool)", "case Q(b) => 2; case P() => 3"), 100.0),
            ("answer: ∅ ⊢ enum A { case X() }; X() match { case X() => 1 } : num", 0.0),
        ],
    );
}

#[test]
fn an_answer_is_known_by_what_is_given_and_only_the_first_try_counts() {
    assert_marks(
        "STFAE",
        "answer: num «<:» ⊤\nanswer: ⊥ ∨ num = «num»\nanswer: ∅ ⊢ 1 : num",
        &[
            ("answer: ⊤ :> num\nanswer: ⊥ ∨ num = num", 100.0),
            ("answer: ⊥ ∨ num = num", 50.0),
            ("I am not sure.\nanswer: num X ⊤\nanswer: num <: ⊤\nanswer: ⊥ ∨ num = num", 50.0),
            ("answer: num <: num\nanswer: ⊥ ∧ num = ⊥", 0.0),
            (
                "answer: num X ⊤\nquestion 1 (1 point):\nanswer: num <: ⊤\nanswer: ⊥ ∨ num = num",
                50.0,
            ),
        ],
    );
}

#[test]
fn the_sheet_gives_the_language_the_rules_and_the_mode() {
    let rule = "Γ ⊢ e₁ : num\n─── τ-Add\nΓ ⊢ e₁ + e₂ : num\n\n";
    assert_marks(
        "TRFAE",
        "answer: ∅ ⊢ 1 + true : «no type»",
        &[(&format!("{rule}answer: ∅ ⊢ 1 + true : num"), 0.0)],
    );
    assert_marks(
        "TRFAE",
        &format!("{rule}counterexample: «1 + true»"),
        &[("counterexample: 2 + (λx:num.x)", 100.0), ("counterexample: true + 1", 0.0)],
    );
    let strict = "/* STFAE */\nmarking: strict\nquestion 1 (1 point):\n{a: ⊤, b: ⊤} <: {}\n  «{a: ⊤, b: ⊤} <: {a: ⊤}\n  {a: ⊤} <: {}»";
    assert_eq!(
        earned(strict, "/* Flang */\nquestion 1 (9 points, tifae):\n{a: ⊤, b: ⊤} <: {}"),
        [0.0]
    );
    let scoped = format!(
        "/* TRFAE */\nquestion a (1 point):\n{rule}Γ = []\nanswer: Γ ⊢ 1 + true : «num»\nquestion b (1.5 points):\nΓ = [x: num]\nanswer: Γ ⊢ x + true : «no type»"
    );
    assert_eq!(earned(&scoped, &scoped), [1.0, 1.5]);
}

#[test]
fn a_tree_that_leans_on_an_open_name_proves_no_counterexample() {
    let question = "Γ ⊢ e₁ : num\n─── τ-Add\nΓ ⊢ e₁ + e₂ : num\n\ncounterexample: «1 + {}»";
    let attempt = |name: &str| format!("{name}\ncounterexample: x\nG ⊢ x : num");
    assert_marks(
        "STFAE",
        question,
        &[(&attempt("G = ???"), 0.0), (&attempt("G = [???]"), 0.0), (&attempt("G ⊢ 1 : num"), 0.0)],
    );
}

#[test]
fn endless_answers_to_nothing_cost_nothing() {
    let endless = "answer: ∅ ⊢ def f(n:num):num = f(n + 1); f(0) ⇒ 1\n".repeat(30);
    let submission = EXAM.replace("question 4", &format!("{endless}question 4")).replace(
        "answer: ∅ ⊢ if (1 < 2) 3 else false : ",
        &format!("{endless}answer: ∅ ⊢ if (1 < 2) 3 else false : "),
    );
    assert_eq!(earned(EXAM, &submission), [4.0, 4.0, 3.0, 3.0, 3.0, 2.0, 2.0, 4.0, 2.0, 3.0, 3.0]);
}

#[test]
fn the_handout_has_no_trace_of_the_answers() {
    let sheet = "Γ₁ = [secret: num] // secret\nΓ₂ = Γ₁[y: num]\nΓ₃ = [x: num]\nΓ₄ = [z: num]\ne₁ = secret +\n  1\n\
question 1 (1 point): Use Γ₄ // or «not».\n∅ ⊢ λx:num.x : @[num → num]@          by τ-Fun\n  «\n  // secret\n  Γ₃ ⊢ x : num /* secret */ »\n\
answer: «Γ₂» ⊢ «e₁» : num\nanswer: «Γ₄» ⊢ z : num\nanswer: Γ₃ ⊢ x : « num » // given\n";
    expect![[r#"
        Γ₃ = [x: num]
        Γ₄ = [z: num]
        question 1 (1 point): Use Γ₄ // or «not».
        ∅ ⊢ λx:num.x : ???    by τ-Fun
          ???
        answer: ??? ⊢ ??? : num
        answer: ??? ⊢ z : num
        answer: Γ₃ ⊢ x : ???
    "#]]
    .assert_eq(&key(sheet).handout());
    let paper = key(sheet).paper(false);
    assert!(!(paper.latex() + &paper.html()).contains("secret"));
    let paper = key(sheet).paper(true);
    assert!(paper.latex().contains("secret") && paper.html().contains("<mark>num → num</mark>"));
}

#[test]
fn a_sheet_that_cannot_be_marked_is_refused() {
    let sheets = [
        "answer: ∅ ⊢ 2 * «3 - 1» ⇒ 5",
        "answer: ∅ ⊢ 1 «+» 2 ⇒ 3",
        "answer: «∅ ⊢ 1 : num»",
        "«∅ ⊢ 1 : num»",
        "∅ ⊢ λ«x»:num.1 : num → num\n  [x: num] ⊢ 1 : num",
        "answer: ∅ ⊢ if (true) «1» else false ⇒ 1",
        "answer: ∅ ⊢ 1 : «bool»",
        "answer: ∅ ⊢ 1 : «num",
        "answer: ∅ ⊢ 1 : num»",
        "answer: ∅ ⊢ 1 : num«»",
        "Γ ⊢ e₁ : num\n─── «τ-Add»\nΓ ⊢ e₁ + e₂ : num\n\ncounterexample: 1 + true",
        "question 1 (1 point):",
        "question 1:\nanswer: ∅ ⊢ 1 : num",
        "question 1 (1.234 points):\nanswer: ∅ ⊢ 1 : num",
        "question 1 (1 point, flang):\nanswer: ∅ ⊢ 1 : num",
        "question 1 (1 point):\nanswer: ∅ ⊢ 1 : num\nquestion 1 (1 point):\nanswer: ∅ ⊢ 1 : num",
        "question 1 (1 point):\nΓ = []\nanswer: Γ ⊢ 1 : num\nquestion 2 (1 point):\nanswer: Γ ⊢ 1 : num",
    ];
    let faults = |text: &&str| {
        let text = format!("/* TRFAE */\n{text}");
        let worksheet =
            Key::new(Arc::new(Lines::new(&*text))).err().unwrap_or_else(|| panic!("{text}"));
        String::from_iter(
            worksheet
                .diagnostics
                .iter()
                .map(|it| format!("`{}`: {}\n", &text[it.range], it.headline)),
        )
    };
    expect![[r#"
        `«3 - 1»`: this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation
        `«+»`: this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation
        `«∅ ⊢ 1 : num»`: this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation
        `«∅ ⊢ 1 : num»`: this blank leaves no question; keep the start of the tree's first line, or `answer:`, outside it
        `«x»`: this blank is not one whole part: it may hold premises, a context, an expression, a type or a value, and in an answer a name, variants, cases or a relation
        `«1»`: a program with blanks must have a type, and this one has none
        `bool`: this answer is wrong: the type is `num`
        `«`: this blank is not closed; end it with `»` before the next blank or question
        `»`: this ends a blank, but no `«` has started one
        `«»`: this blank is empty; write its answer in it
        `«τ-Add»`: in a rule, a blank may hold premises, a context or a type; keep the bar and its name outside it
        `question 1 (1 point):`: this question has no derivation or answer yet
        `question 1:`: a question starts with a line such as `question 1 (4 points): Give the type.`
        `question 1 (1.234 points):`: the points are a number with at most two decimals, such as 4 or 1.5
        `question 1 (1 point, flang):`: after the points may stand `all or nothing`, `by hand`, and a course language or a sum, such as `stfae` or `ptfae+trfae`
        `question 1 (1 point):`: there is a question `1` already
        `Γ`: no context is named `Γ`; define it on a line of its own, as `Γ = […]`
    "#]].assert_eq(&sheets.iter().map(faults).collect::<String>());
}

#[test]
fn a_variable_may_be_called_question() {
    let text = "question = [question: num]\nquestion ⊢ question : num\n  question ∈ Domain(question)\n[question: num] ⊢ question : num\n  question in Domain(question)";
    assert!(key(text).worksheet().questions().is_empty());
}
