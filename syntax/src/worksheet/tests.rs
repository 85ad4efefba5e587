use super::{Node, Tree};
use expect_test::expect;

fn spelled(node: Node) -> String {
    node.descendants().filter_map(|it| it.into_token()).map(|it| it.text()).collect()
}

fn outline(text: &str) -> String {
    let tree = Tree::new(text);
    assert_eq!(spelled(tree.root()), text);
    let items = tree.root().nodes().flat_map(Node::nodes);
    Vec::from_iter(items.map(|it| format!("{it:?}"))).join(" ") + "\n"
}

#[test]
fn lines_are_joined_and_sorted() {
    let texts = [
        "Marking: quiet.",
        "Answer: ∅ ⊢ λx:num.\n  x : «num → num».\n  ∅ ⊢ 1 : num",
        "hidden answer:\n∅ ⊢ 1 ⇒ 1",
        "answer:\n∅ ⊢ -1 : num\n  ???",
        "answer: ∅ ⊢ 1 : num\n  ???",
        "counterexample:\n  val x = {\n  a = 1};\n\n  x\n  e1 = 2",
        "where Γ₁ = [A = X(), x: A], Γ₂ = ∅,\ngiven e₁ = 1 /* a\nb */ + 1",
        "(A) = ∅ ⊢ 1 : num\nD₁ =\n  ⊥ <: ⊤\n    D₂",
        "Γ ⊢ e₁ : τ₁ … Γ ⊢ eₙ : τₙ    «τ₁ ∨ … ∨ τₙ = τ»\n— τ-App\nΓ ⊢ e : τ",
        "∅ ⊢ 1 : num\n\n=====\n\n∅ ⊢ 2 : num",
        "∅ ⊢ 1 : num\n-----\n∅ ⊢ -1 : num\n-----\n∅ ⊢ --1 : num",
        "question 1 (1 point, by hand): Why // not\nSee /* this.\nquestion 2\nquestion = ∅",
    ];
    expect![[r#"
        (Marking Marking : (Body quiet) .)
        (Answer Answer : (Body ∅ ⊢ λ x : num . x : num → num) .) (Step (Body ∅ ⊢ 1 : num))
        (Answer (Hidden hidden) answer : (Body ∅ ⊢ 1 ⇒ 1))
        (Step (Body ∅ ⊢ - 1 : num)) (Step (Body ???))
        (Answer answer : (Body ∅ ⊢ 1 : num)) (Step (Body ???))
        (Counterexample counterexample : (Body val x = { a = 1 } ; x)) (Definition (Name e1) = (Body 2))
        (Definition (Name Γ₁) = (Body [ A = X ( ) , x : A ])) (Definition (Name Γ₂) = (Body ∅)) (Definition (Given given) (Name e₁) = (Body 1 + 1))
        (Step ( (Name A) ) = (Body ∅ ⊢ 1 : num)) (Step (Name D₁) = (Body ⊥ <: ⊤)) (Step (Body D₂))
        (Rule (Premise Γ ⊢ e₁ : τ₁) (Premise …) (Premise Γ ⊢ eₙ : τₙ) (Premise τ₁ ∨ … ∨ τₙ = τ) — (RuleName τ - App) (Conclusion Γ ⊢ e : τ))
        (Step (Body ∅ ⊢ 1 : num)) (Step (Body ∅ ⊢ 2 : num))
        (Rule ∅ ⊢ 1 : num (StrayBar -----) ∅ ⊢ - 1 : num ----- ∅ ⊢ - - 1 : num)
        (Prose (Step (Body See /* this) .)) (Definition (Name question) = (Body ∅))
    "#]].assert_eq(&String::from_iter(texts.map(outline)));
}

#[test]
fn the_tree_spells_any_text() {
    let pieces = Vec::from_iter(
        "\n|\n|\n  |\r\n|\r| |\t|answer:|hidden |given |where |question 1|(by hand)|e₁|Γ| = |⊢|<:|---|—| τ-App|«|»|@[|]@|/*|*/|//|.|,|…|???|(|)|[|⟨|1|λ|한|\u{FEFF}|\u{1B}[m|marking:".split('|'),
    );
    let mut state = 1u64;
    for _ in 0..20_000 {
        let mut piece = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            pieces[(state >> 33) as usize % pieces.len()]
        };
        outline(&String::from_iter((0..14).map(|_| piece())));
    }
}
