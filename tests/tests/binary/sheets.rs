//! A teacher's way from a sheet to the marks of a class, and what the editor shows on the way.

use crate::messages::{capable, each};
use serde_json::json;
use std::fs;
use std::path::Path;
use std::process::Command;
use tfae_tests::{Client, Ran, binary, finish, tfae, tfae_with_input};

const EXAM: &str = include_str!("../../../examples/exam.derivation");

pub(crate) fn folder_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [("exam.derivation", EXAM.as_bytes())].iter().chain(files) {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, bytes)).unwrap();
    }
    folder
}

pub(crate) fn tfae_in(folder: &Path, command: &str) -> Ran {
    finish(Command::new(binary()).args(command.split(' ')).current_dir(folder), b"")
}

/// The exam with one wrong answer and one step left open.
fn answered() -> String {
    EXAM.replace("«endless»", "error").replace("Γ₁ ⊢ 0 : num", "???").replace(['«', '»'], "")
}

#[test]
fn however_a_submission_is_saved_it_gets_the_same_marks() {
    let clean = answered().replace("Give the typing derivation.", "유도하시오.");
    let utf16 = Vec::from_iter(
        "\u{FEFF}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes),
    );
    let ascii = [
        ("⊢", "|-"),
        ("⇒", "==>"),
        ("↦", "|->"),
        ("∅", "[]"),
        ("→", "->"),
        ("⊤", "Top"),
        ("⊥", "Bot"),
        ("Γ₁", "G"),
    ]
    .iter()
    .fold(clean.clone(), |text, (from, to)| text.replace(from, to));
    let mut questions = Vec::from_iter(clean.split("\nquestion "));
    questions[1..].reverse();
    let folder = folder_with(&[
        ("class/clean.derivation", clean.as_bytes()),
        ("class/crlf.derivation", clean.replace('\n', "\r\n").as_bytes()),
        ("class/utf16.derivation", &utf16),
        ("class/bom.DERIVATION", format!("\u{FEFF}{clean}").as_bytes()),
        ("class/김하늘/답안.derivation", ascii.as_bytes()),
        ("class/이바다/답안.derivation", questions.join("\nquestion ").as_bytes()),
        ("class/pasted.derivation", clean.replace(' ', "\u{A0}").as_bytes()),
        ("class/._clean.derivation", b"\0\x05"),
    ]);
    let ran = tfae_in(folder.path(), "mark exam.derivation class -o marks.csv");
    assert_eq!((ran.code, ran.stdout + &ran.stderr), (0, String::new()));
    let table = fs::read_to_string(folder.path().join("marks.csv")).unwrap();
    let mut rows = table.lines();
    assert_eq!(rows.next(), Some("\u{FEFF}file,1,2,3,4,5,6,7,8,9,10,11,total,notes"));
    assert_eq!(
        rows.filter(|it| it.contains(",3.43,4,2,3,3,2,2,4,2,3,3,31.43,")).count(),
        7,
        "{table}"
    );
    assert!(table.contains("class/김하늘/답안.derivation,"), "{table}");
}

#[test]
fn a_bad_file_costs_only_its_own_marks() {
    let folder = folder_with(&[
        ("=1+1,\"x\".derivation", EXAM.as_bytes()),
        ("a/hw.derivation", answered().as_bytes()),
        ("b/hw.derivation", b"\0\0\0\0\x01"),
        ("c/hw.derivation", b"I did not have time.\n=cmd|x"),
        ("d/hw.derivation", "∅ ⊢ 1 : num\n".repeat(200_002).as_bytes()),
    ]);
    let ran = tfae_in(
        folder.path(),
        "mark exam.derivation =1+1,\"x\".derivation a b c d --feedback notes",
    );
    let said = "tfae: b/hw.derivation: this is a binary file, not a program\n\
                tfae: 11 answers need your review; the notes say which\n";
    assert_eq!((ran.code, &*ran.stderr), (2, said));
    let rows = Vec::from_iter(ran.stdout.lines().map(|it| format!("{it:.190}\n")));
    expect_test::expect![[r#"
        file,1,2,3,4,5,6,7,8,9,10,11,total,notes
        "'=1+1,""x"".derivation",4,4,3,3,3,2,2,4,2,3,3,33,
        a/hw.derivation,3.43,4,2,3,3,2,2,4,2,3,3,31.43,"question 1: the answer (line 8) is still open, with 6 of 7 steps right; question 3: part 3 (line 30) has an error"
        b/hw.derivation,0,0,0,0,0,0,0,0,0,0,0,0,"the file could not be read: this is a binary file, not a program"
        c/hw.derivation,0,0,0,0,0,0,0,0,0,0,0,0,"question 1: the question is missing; question 2: the question is missing; question 3: the question is missing; question 4: the question is missing; q
        d/hw.derivation,0,0,0,0,0,0,0,0,0,0,0,0,"11 to review; question 1: review it, because the file is too long to be marked; it may have at most 200000 lines; question 2: review it, because the 
    "#]].assert_eq(&rows.concat());
    let feedback = |name: &str| {
        fs::read_to_string(folder.path().join(format!("notes/{name}/hw.derivation.txt"))).unwrap()
    };
    assert!(
        feedback("a").contains("question 3: 2 of 3")
            && feedback("a")
                .contains("line 30, at `error`: this answer is wrong: the run is endless\n"),
        "{}",
        feedback("a")
    );
    assert!(
        feedback("b").contains("could not be read")
            && feedback("d").contains("at most 200000 lines")
    );

    let row = tfae_in(folder.path(), "mark exam.derivation a --format json").json();
    assert_eq!(row["total"], 31.43);
    expect_test::expect![[r#"{"comment":null,"earned":2,"group":"group-4d9b4a2aec","label":"3","notes":["part 3 (line 30) has an error"],"points":3,"review":null}"#]].assert_eq(&row["questions"][2].to_string());
}

#[test]
fn nothing_is_made_from_a_wrong_sheet_and_no_input_is_overwritten() {
    let folder = folder_with(&[("wrong.derivation", answered().as_bytes())]);
    for (command, code) in [
        ("mark wrong.derivation exam.derivation", 1),
        ("sheet wrong.derivation", 1),
        ("sheet exam.derivation -o exam.derivation", 2),
        ("mark exam.derivation . -o wrong.derivation", 2),
        ("mark exam.derivation . -o exam.derivation", 2),
    ] {
        let ran = tfae_in(folder.path(), command);
        assert_eq!((ran.code, &*ran.stdout), (code, ""), "{command}");
    }
    let kept = ["exam", "wrong"]
        .map(|it| fs::read_to_string(folder.path().join(format!("{it}.derivation"))).unwrap());
    assert_eq!(kept, [EXAM.into(), answered()]);
}

#[test]
fn a_question_can_be_made_from_a_program() {
    let command =
        ["derive", "--format=worksheet", "--blanks=4", "-e", "val f = (x: Number) => x + 1; f(2)"];
    let exercise = tfae(&command).stdout;
    let sheet = tfae(&[&command[..], &["--key"]].concat()).stdout;
    assert_eq!(sheet.matches('«').count(), 4);
    assert_eq!(tfae_with_input(&["sheet", "-"], &sheet).stdout, exercise);
}

#[test]
fn a_questions_words_stay_text() {
    let sheet = "question 1 (1 point): <script>\\input{x} 100% 타입\nanswer: ∅ ⊢ 1 : «num»";
    let [latex, html] =
        ["latex", "html"].map(|it| tfae_with_input(&["sheet", "-", "--format", it], sheet).stdout);
    assert!(
        html.contains("&lt;script&gt;\\input{x} 100% 타입") && !html.contains("<script"),
        "{html}"
    );
    assert!(
        !latex.contains("\\input")
            && latex.contains("100{\\char37}")
            && latex.contains("\\hangul{타}")
            && latex.contains("xelatex"),
        "{latex}"
    );
    assert!(
        !tfae(&["sheet", "examples/exam.derivation", "--format=latex"]).stdout.contains("fontspec")
    );
}

#[test]
fn check_and_the_editor_say_how_far_each_question_is() {
    let folder = folder_with(&[("mine.derivation", answered().as_bytes())]);
    let said = tfae_in(folder.path(), "check mine.derivation").stdout;
    for line in [
        "question 1: 1 part open\n",
        "question 2: no error, and nothing open\n",
        "question 3: 1 error\n",
    ] {
        assert!(said.contains(line), "{said}");
    }
    let report = tfae_in(folder.path(), "check mine.derivation --format json").json();
    assert_eq!(
        report["questions"][2],
        json!({ "label": "3", "points": 3, "errors": 1, "open": 0 })
    );

    let mut client = Client::start(capable());
    let uri = "file:///mine.derivation";
    client.open(uri, &answered());
    let lenses = client.request("textDocument/codeLens", json!({ "textDocument": { "uri": uri } }));
    let titles = each(&lenses, "/command/title");
    assert!(
        ["✗ 1 part open", "✓ no error, and nothing open", "✗ 1 error"]
            .iter()
            .all(|it| titles.iter().any(|title| title == it)),
        "{titles:?}"
    );
}

#[test]
fn the_commands_of_the_teachers_page_work_as_written() {
    let folder = folder_with(&[
        ("examples/exam.derivation", EXAM.as_bytes()),
        (
            "downloads.zip",
            &tfae_tests::zip(&[("Quiz_0101_attempt_mine.derivation", answered().as_bytes())]),
        ),
        ("class.csv", b"Name,ID\nBo Lee,0101\n"),
        ("changes.csv", b"who,question,points,comment\n0101,3,2.5,\n"),
    ]);
    let page = crate::documentation::fenced(include_str!("../../../docs/teachers.md"));
    for command in page.iter().filter(|it| it.0 == "sh").flat_map(|it| it.1.lines()) {
        let ran = tfae_in(folder.path(), command.strip_prefix("tfae ").unwrap());
        assert_eq!((ran.code, &*ran.stderr), (0, ""), "{command}");
    }
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        read("handout.derivation").contains("counterexample: ???")
            && !read("exam.tex").contains("\\filled{\\")
    );
    assert!(read("key.tex").contains("\\filled{\\") && read("marks.csv").contains(",32,"));
    assert!(read("feedback/0101.txt").contains("question 3: 2.5 of 3"));

    let [(_, quiz), (_, appeal)] =
        &Vec::from_iter(page.iter().filter(|it| it.0.starts_with("derivation")))[..]
    else {
        panic!("the page has a sheet and an answer")
    };
    fs::write(folder.path().join("quiz.derivation"), quiz).unwrap();
    for (answer, points) in [(&**appeal, 3), (appeal.trim_end().rsplit_once('\n').unwrap().0, 2)] {
        fs::write(folder.path().join("appeal.derivation"), answer).unwrap();
        assert_eq!(
            tfae_in(folder.path(), "mark quiz.derivation appeal.derivation --format json").json()["total"],
            points
        );
    }
}

#[test]
fn on_paper_a_box_has_room_for_the_key_and_each_sign_is_typeset() {
    let sheet = "/* TAFAE */\nquestion 1 (1 point): Is n ≤ 3 for eᵢ?\n\
                 Γ ⊢ e₀ : (τ₁, …, τₙ) → τ    Γ ⊢ eᵢ : τᵢ\n--- τ-App\nΓ ⊢ e₀(e₁, …, eₙ) : τ\n\nanswer: ∅ ⊢ 1 : «num»\n\
                 question 2 (1 point):\nanswer: ∅ ⊢ λf:num → num → bool.f : «(num → num → bool) → num → num → bool»";
    let latex = tfae_with_input(&["sheet", "-", "--format=latex"], sheet).stdout;
    let rooms = Vec::from_iter(
        latex
            .split("{question}\\room{")
            .skip(1)
            .map(|it| it.split("mm").next().unwrap().parse::<u32>().unwrap()),
    );
    assert!(rooms[0] == 32 && rooms[1] > 100, "{rooms:?}");
    assert!(
        ["e_{n}", "_{i}", "\\leq"].iter().all(|it| latex.contains(it))
            && !latex.contains("U+")
            && latex.is_ascii(),
        "{latex}"
    );
}
