//! Printing the rules, changing one, and finding the program that breaks it.

use crate::documentation::check_as;
use crate::messages::position;
use serde_json::{Value, json};
use tfae_tests::{Client, tfae, tfae_with_input};

const URI: &str = "file:///changed.derivation";
const LAX_ADD: &str = "Γ ⊢ e₁ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n\n";

#[test]
fn each_printed_typing_rule_can_be_pasted_into_a_worksheet() {
    for language in ["tfae", "trfae", "tafae", "stfae", "ptfae", "stfae+tafae+ptfae"] {
        let printed = tfae(&["rules", "--lang", language]).stdout;
        let may_change = |rule: &&str| {
            (rule.contains("─ τ-") || rule.contains("─ Arrow")) && !rule.contains("Subsumption")
        };
        let rules = Vec::from_iter(printed.split("\n\n").filter(may_change));
        let sheet = format!(
            "/* {language} */\n{}\n\nanswer: ∅ ⊢ (λx:num.x)(1) + 2 : num\n",
            rules.join("\n\n")
        );
        let checked = check_as("derivation", &sheet);
        assert!(
            checked.code == 0 && checked.stderr.contains("τ-App") && rules.len() >= 7,
            "{language}: {}{}",
            checked.stdout,
            checked.stderr
        );
    }
}

#[test]
fn a_sum_has_the_rules_that_apply_in_it() {
    assert!(tfae(&["rules", "--lang", "stfae+trfae", "T-If"]).stdout.contains("τ₁ ∨ τ₂"));
    assert!(tfae(&["rules", "--lang", "flang", "τ-Case"]).stdout.contains("case e of"));
    assert_eq!(tfae(&["rules", "τ-If"]).code, 2);
}

#[test]
fn what_the_search_prints_checks_as_an_answer() {
    let found = tfae_with_input(&["counterexample", "-"], LAX_ADD);
    assert_eq!((found.code, found.stdout.lines().next()), (1, Some("counterexample: 1 + true")));
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("answer.derivation");
    std::fs::write(&file, LAX_ADD.to_owned() + &found.stdout).unwrap();
    let checked = tfae(&["check", "--format=json", file.to_str().unwrap()]);
    assert_eq!((checked.code, &checked.json()["changed_rules"]), (0, &json!(["τ-Add"])));
}

#[test]
fn finding_nothing_is_said_to_be_no_proof() {
    let search = tfae_with_input(&["counterexample", "--seconds=0.2", "-"], "/* STFAE */");
    assert!(search.code == 0 && search.stdout.contains("no proof"), "{}", search.stdout);
    assert_eq!(tfae_with_input(&["counterexample", "-"], "--- Num\nσ ⊢ n ⇒ n").code, 2);
}

/// Starts the search by the action on the first line of `text`.
fn searching(text: &str) -> (Client, u64) {
    let mut client = Client::start(
        json!({ "window": { "workDoneProgress": true }, "workspace": { "applyEdit": true } }),
    );
    client.open(URI, text);
    let range = json!({ "start": position(0, 0), "end": position(0, 0) });
    let actions = client.request(
        "textDocument/codeAction",
        json!({ "textDocument": { "uri": URI }, "range": range, "context": { "diagnostics": [] } }),
    );
    assert_eq!(actions[0]["title"], "Find a counterexample");
    let id = client.send("workspace/executeCommand", actions[0].clone());
    (client, id)
}

#[test]
fn the_server_writes_what_it_finds() {
    let (mut client, id) = searching(LAX_ADD);
    assert_eq!(client.reply_to(id)["result"]["program"], "1 + true");
    let edit = client.wait_for(|it| it["method"] == "workspace/applyEdit");
    assert!(edit.to_string().contains("counterexample: 1 + true"));
}

#[test]
fn a_long_search_shows_progress_and_is_cancelled_by_its_token() {
    let (mut client, id) =
        searching("Γ ⊢ e₁ : num    Γ ⊢ e₂ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n");
    let shown = loop {
        let message = client.wait_for(|it| {
            it["method"] == "window/workDoneProgress/create" || it["method"] == "$/progress"
        });
        match message.get("id") {
            Some(id) => client.write(json!({ "id": id, "result": null })),
            None => break message["params"].clone(),
        }
    };
    assert_eq!(shown["value"]["cancellable"], true);
    client.notify("window/workDoneProgress/cancel", json!({ "token": shown["token"] }));
    assert_eq!(client.reply_to(id)["result"]["program"], Value::Null);
    client.wait_for(|it| it["params"]["value"]["kind"] == "end");
}

#[test]
fn a_client_that_is_slow_to_take_a_token_is_asked_only_once() {
    let (mut client, id) =
        searching("Γ ⊢ e₁ : num    Γ ⊢ e₂ : num\n--- τ-Add\nΓ ⊢ e₁ + e₂ : num\n");
    let asked = client.receive("window/workDoneProgress/create");
    std::thread::sleep(std::time::Duration::from_millis(900));
    client.write(json!({ "id": asked["id"], "result": null }));
    let next = client.wait_for(|it| {
        it["method"] == "window/workDoneProgress/create" || it["method"] == "$/progress"
    });
    assert_eq!(next["params"]["value"]["kind"], "begin");
    client.notify("window/workDoneProgress/cancel", json!({ "token": next["params"]["token"] }));
    client.reply_to(id);
}

#[test]
fn each_question_of_a_sheet_is_searched_by_its_own_rules() {
    let sheet =
        format!("question 1 (1 point):\nanswer: ∅ ⊢ 1 : num\nquestion 2 (1 point):\n{LAX_ADD}");
    let search = tfae_with_input(&["counterexample", "-"], &sheet);
    assert!(search.stdout.contains("1 + true"), "{search:?}");
}
