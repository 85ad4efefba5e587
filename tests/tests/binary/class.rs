//! A whole class, from the download of a course site to the gradebook.

use crate::sheets::{folder_with, tfae_in};
use expect_test::expect;
use std::fs;
use std::path::Path;
use tfae_tests::{Ran, zip};

const QUIZ: &str = "/* STFAE */
question 1 (2 points): Give the type.
answer: ∅ ⊢ 1 + 2 : «num»
question 2 (3 points): Write `<:`, `:>` or `X`.
answer: {a: num} «<:» {}
answer: ⊤ → num «<:» num → num
answer: num «X» bool
";
const ROSTER: &str =
    "Name,Student ID,Section\n김하늘,0101,1\nBo Lee,0102,1\n\"Park, Jo\",0103,2\nAbsent,0104,2\n";

/// The quiz with these four answers.
fn work(answers: [&str; 4]) -> Vec<u8> {
    let given = QUIZ.split(['«', '»']).step_by(2);
    String::from_iter(given.zip(answers.into_iter().chain([""])).flat_map(<[_; 2]>::from)).into()
}

/// They earn 5, 4 and 3 points.
fn works() -> [Vec<u8>; 3] {
    [["num", "<:", "<:", "X"], ["num", "<:", ":>", "X"], ["bool", "<:", "<:", "X"]].map(work)
}

fn class_with(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    folder_with(
        &[&[("quiz.derivation", QUIZ.as_bytes()), ("class.csv", ROSTER.as_bytes())], files]
            .concat(),
    )
}

fn plain_class() -> tempfile::TempDir {
    let [a, b, c] = works();
    class_with(&[
        ("in/0101.derivation", &a),
        ("in/0102.derivation", &b),
        ("in/0103.derivation", &c),
    ])
}

fn mark(folder: &Path, arguments: &str) -> Ran {
    tfae_in(folder, &format!("mark quiz.derivation {arguments}"))
}

/// `STUDENT=TOTAL` for each row.
fn totals(folder: &Path, arguments: &str) -> String {
    let ran = mark(folder, &format!("{arguments} --format json"));
    let rows = ran.stdout.lines().map(|it| serde_json::from_str::<serde_json::Value>(it).unwrap());
    let who = |row: &serde_json::Value| {
        row["student"].as_str().or(row["file"].as_str()).unwrap().to_owned()
    };
    Vec::from_iter(rows.map(|it| format!("{}={}", who(&it), it["total"]))).join(" ")
}

fn said(ran: &Ran) -> String {
    format!("{}{}exit code {}\n", ran.stdout, ran.stderr, ran.code)
}

const TOTALS: &str = "0101=5 0102=4 0103=3 0104=null";

#[test]
fn a_download_from_blackboard_becomes_a_gradebook() {
    let [a, b, c] = works();
    let download = zip(&[
        ("Quiz 1_0101_attempt_2026-10-01-09-00-00_quiz.derivation", &c),
        ("Quiz 1_0101_attempt_2026-10-01-09-30-00_quiz.derivation", &a),
        ("Quiz 1_0101_attempt_2026-10-01-09-30-00.txt", b"Name: 0101\nComments: none"),
        ("Quiz 1_0102_attempt_2026-10-01-09-10-00_quiz.derivation.txt", &b),
        (
            "Quiz 1_0103_attempt_2026-10-01-09-20-00_mine.zip",
            &zip(&[("hw/answers.txt", &c), ("hw/photo.jpg", b"\xff\xd8\0")]),
        ),
    ]);
    let folder = class_with(&[("download.zip", &download)]);
    expect![[r#"
        Name,Student ID,Section,1,2,total,notes
        김하늘,0101,1,2,3,5,"of 2 attempts the last counts, which is download.zip/Quiz 1_0101_attempt_2026-10-01-09-30-00_quiz.derivation, and not download.zip/Quiz 1_0101_attempt_2026-10-01-09-00-00_quiz.derivation; not marked: download.zip/Quiz 1_0101_attempt_2026-10-01-09-30-00.txt"
        Bo Lee,0102,1,2,2,4,question 2: part 2 (line 6) has an error
        "Park, Jo",0103,2,0,3,3,"not marked: download.zip/Quiz 1_0103_attempt_2026-10-01-09-20-00_mine.zip/hw/photo.jpg; question 1: the answer (line 3) has an error"
        Absent,0104,2,,,,nothing was handed in
        tfae: quiz.derivation: there is no line `marking: quiet`, so a student's editor can fill in the answers
        tfae: download.zip/Quiz 1_0101_attempt_2026-10-01-09-30-00.txt: not marked, because it is no worksheet with this sheet's questions
        tfae: download.zip/Quiz 1_0103_attempt_2026-10-01-09-20-00_mine.zip/hw/photo.jpg: not marked, because it is no worksheet with this sheet's questions
        tfae: class.csv: these students have no submission: 0104
        exit code 0
    "#]].assert_eq(&said(&mark(folder.path(), "download.zip --roster class.csv")));
    assert_eq!(totals(folder.path(), "download.zip --roster class.csv"), TOTALS);
}

#[test]
fn downloads_from_canvas_and_moodle_give_the_same_marks() {
    let [a, b, c] = works();
    let canvas = zip(&[
        ("kimhaneul_0101_9001_quiz.derivation", &c),
        ("kimhaneul_0101_9007_quiz-1.derivation", &a),
        ("leebo_LATE_0102_9002_quiz.derivation.txt", &b),
        ("parkjo_0103_9003_quiz.derivation", &c),
    ]);
    let moodle = zip(&[
        ("\u{1100}\u{1175}\u{11B7}하늘_0101_assignsubmission_file_/답안.derivation", &a),
        ("Bo Lee_0102_assignsubmission_file_/quiz.derivation", &b),
        (
            "Jo Park_0103_assignsubmission_file_/quiz.zip",
            &zip(&[("quiz.derivation", &c), ("__MACOSX/._quiz.derivation", b"\0")]),
        ),
    ]);
    let folder = class_with(&[("canvas.zip", &canvas), ("moodle.zip", &moodle)]);
    for download in ["canvas.zip", "moodle.zip"] {
        assert_eq!(totals(folder.path(), &format!("{download} --roster class.csv")), TOTALS);
    }
    assert!(mark(folder.path(), "moodle.zip").stdout.contains("moodle.zip/김하늘_0101_"));
}

#[test]
fn a_file_that_fits_no_one_or_several_reaches_no_student() {
    let [a, b, c] = works();
    let folder = class_with(&[
        ("in/quiz.derivation", &[b"// student: 0101\n", &a[..]].concat()),
        ("in/0102 and 0103.derivation", &b),
        ("in/01040.derivation", &c),
        ("in/0104.derivation", &[b"// student: 0102\n", &a[..]].concat()),
    ]);
    assert_eq!(mark(folder.path(), "in --roster class.csv").code, 2);
    assert_eq!(
        totals(folder.path(), "in --roster class.csv").replace('\\', "/"),
        "0101=5 0102=null 0103=null 0104=null in/0102 and 0103.derivation=4 in/0104.derivation=5 in/01040.derivation=3"
    );
}

#[test]
fn a_playground_link_is_marked_as_the_work_that_it_holds() {
    let half_done = QUIZ.replace("«<:»", "<:").replace("«X»", "X");
    let folder = class_with(&[("mine.derivation", half_done.as_bytes())]);
    let link = tfae_in(folder.path(), "sheet mine.derivation --link play.html").stdout;
    fs::create_dir(folder.path().join("in")).unwrap();
    fs::write(folder.path().join("in/0102.txt"), format!("My work is at {link}")).unwrap();
    assert_eq!(
        totals(folder.path(), "in --roster class.csv"),
        "0101=null 0102=3 0103=null 0104=null"
    );
}

/// `table` in the ways that spreadsheets save it. Its cells have no `;` or tab.
fn as_people_save(table: &[&[&str]]) -> Vec<Vec<u8>> {
    let with = |separator: &str, end: &str| {
        let cell =
            |it: &&str| if it.contains(separator) { format!("\"{it}\"") } else { (*it).into() };
        String::from_iter(
            table.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(separator) + end),
        )
    };
    let utf16 = format!("\u{FEFF}{}", with("\t", "\r\n"));
    vec![
        with(",", "\n").into(),
        format!("\u{FEFF}{}", with(";", "\r\n")).into(),
        format!("sep=;\r\n{}", with(";", "\r\n")).into(),
        with(",", "\r").into(),
        format!("Quiz 1, autumn\n\n{}", with(",", "\n,,\n\n")).into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        encoding_rs::EUC_KR.encode(&with(",", "\r\n")).0.into(),
    ]
}

#[test]
fn however_a_roster_or_changes_are_saved_they_give_the_same_gradebook() {
    let folder = plain_class();
    let roster = as_people_save(&[
        &["Name", "Student ID", "Section"],
        &["김하늘", "0101", "1"],
        &["Bo Lee", "0102", "1"],
        &["Park, Jo", "0103", "2"],
    ]);
    let changes = as_people_save(&[
        &["who", "question", "points", "comment"],
        &["103", "1", "1,5", "좋아요, almost"],
    ]);
    let gradebooks = roster.iter().zip(changes).map(|(roster, changes)| {
        fs::write(folder.path().join("class.csv"), roster).unwrap();
        fs::write(folder.path().join("changes.csv"), changes).unwrap();
        said(&mark(folder.path(), "in --roster class.csv --changes changes.csv"))
    });
    let gradebooks = Vec::from_iter(gradebooks);
    expect![[r#"
        Name,Student ID,Section,1,2,total,notes
        김하늘,0101,1,2,3,5,
        Bo Lee,0102,1,2,2,4,question 2: part 2 (line 6) has an error
        "Park, Jo",0103,2,1.5,3,4.5,"question 1: the answer (line 3) has an error; question 1: 좋아요, almost"
        tfae: quiz.derivation: there is no line `marking: quiet`, so a student's editor can fill in the answers
        exit code 0
    "#]].assert_eq(&gradebooks[0]);
    assert_eq!(gradebooks, vec![gradebooks[0].clone(); roster.len()]);
}

#[test]
fn an_id_that_was_saved_as_a_decimal_number_finds_its_file() {
    let [a, b, _] = works();
    let folder = class_with(&[("in/17.derivation", &a), ("in/18.derivation", &b)]);
    fs::write(folder.path().join("class.csv"), "Name,ID\nJo,17.0\nBo,18.0\n").unwrap();
    assert_eq!(totals(folder.path(), "in --roster class.csv"), "17.0=5 18.0=4");
}

#[test]
fn a_students_change_wins_over_a_groups_and_a_bad_row_stops_all() {
    let folder = plain_class();
    let group = || {
        mark(folder.path(), "in/0102.derivation --format json").json()["questions"][1]["group"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let changes = |rows: &str| {
        fs::write(folder.path().join("changes.csv"), format!("who,question,points,comment\n{rows}"))
            .unwrap()
    };
    changes(&format!("0104,2,1,\n{},2,2.5,\n", group()));
    fs::write(folder.path().join("in/0104 late.derivation"), &works()[1]).unwrap();
    let arguments = "in --roster class.csv --changes changes.csv";
    assert_eq!(totals(folder.path(), arguments), "0101=5 0102=4.5 0103=3 0104=3");

    changes("0101,1,2.5,\n\n0199,1,1,\n0101,7,1,\n0101,1,1,good, but short\n");
    expect![[r#"
        tfae: quiz.derivation: there is no line `marking: quiet`, so a student's editor can fill in the answers
        tfae: changes.csv: line 2: the points must be a number from 0 to 2, and not `2.5`
        tfae: changes.csv: line 4: `0199` is no student, no file, and no group of this question
        tfae: changes.csv: line 5: the sheet has no question `7`
        tfae: changes.csv: line 6: it has more cells than the header; put a text with a comma in quotes
        exit code 2
    "#]].assert_eq(&said(&mark(folder.path(), arguments)));
}

#[test]
fn rounding_favours_the_student_but_never_gives_full_marks() {
    let folder = plain_class();
    for (step, expected) in [("0.5", 2.0), ("4", 0.0), ("0.8", 2.4), ("1.5", 1.5), ("3", 0.0)] {
        let row =
            mark(folder.path(), &format!("in/0102.derivation --round {step} --format json")).json();
        assert_eq!(
            [0, 1].map(|it| row["questions"][it]["earned"].as_f64().unwrap()),
            [2.0, expected],
            "{step}"
        );
    }
    assert_eq!(mark(folder.path(), "in --round 0").code, 2);
}

#[test]
fn feedback_teaches_and_never_stays_from_an_earlier_run() {
    let folder = plain_class();
    let read = |name: &str| fs::read_to_string(folder.path().join("feedback").join(name)).ok();
    fs::write(folder.path().join("changes.csv"), "who,question,points,comment\n0102,2,,See me.\n")
        .unwrap();
    mark(folder.path(), "in --roster class.csv --feedback feedback --key --changes changes.csv");
    expect![[r#"
        Total: 4 of 5

        question 1: 2 of 2

        question 2: 2 of 3
          Your teacher says: See me.
          part 2 (line 6) has an error
            line 6, at `:>`: this answer is wrong: the left type is a subtype of the right one
          The key has:
            answer: {a: num} <: {}
            answer: ⊤ → num <: num → num
            answer: num X bool

        This is the feedback on 0102.derivation.
    "#]]
    .assert_eq(&read("0102.txt").unwrap());

    fs::write(folder.path().join("feedback/notes.txt"), "My own notes").unwrap();
    fs::remove_file(folder.path().join("in/0102.derivation")).unwrap();
    mark(folder.path(), "in --roster class.csv --feedback feedback");
    assert_eq!(
        ["0102.txt", "0102.txt.old", "notes.txt"].map(|it| read(it).is_some()),
        [false, true, true]
    );
    assert!(!read("0103.txt").unwrap().contains("The key has"));
}

/// Sets the bit that says "encrypted" in each entry of the directory.
fn encrypted(mut zip: Vec<u8>) -> Vec<u8> {
    for at in 0..zip.len() {
        if zip[at..].starts_with(b"PK\x01\x02") {
            zip[at + 8] |= 1;
        }
    }
    zip
}

#[cfg(unix)]
#[test]
fn a_bad_zip_costs_only_its_own_marks() {
    let [right, ..] = works();
    let own = zip(&[("quiz.derivation", &right)]);
    let mut scrambled = own.clone();
    scrambled[60..70].fill(0);
    let mut endless = own.clone();
    let count = endless.len() - 14;
    endless[count..count + 4].fill(0xFF);
    let download = zip(&[
        ("../outside.derivation", &right),
        ("bomb.zip", &zip(&[("quiz.derivation", &vec![b' '; 20 << 20])])),
        ("cut.zip", &own[..own.len() / 2]),
        ("deep.zip", &zip(&[("deeper.zip", &own)])),
        ("endless.zip", &endless),
        ("good.derivation", &right),
        ("locked.zip", &encrypted(own.clone())),
        ("scrambled.zip", &scrambled),
    ]);
    let folder = class_with(&[("all.zip", &download)]);
    let mut capped = tfae_tests::shell(
        "ulimit -t 20; ulimit -d 1500000; RAYON_NUM_THREADS=2 exec \"$0\" mark quiz.derivation all.zip --feedback in/feedback",
    );
    let ran = tfae_tests::finish(capped.current_dir(folder.path()), b"");
    expect![[r#"
        tfae: quiz.derivation: there is no line `marking: quiet`, so a student's editor can fill in the answers
        tfae: all.zip/../outside.derivation: its name leads out of the zip
        tfae: all.zip/bomb.zip/quiz.derivation: in a zip, such a file may have at most 2 MiB
        tfae: all.zip/cut.zip: this zip is damaged, or it is no zip
        tfae: all.zip/deep.zip/deeper.zip: a zip is opened inside one other zip, but not inside two
        tfae: all.zip/endless.zip: a zip may have at most 65535 entries, with those of the zips in it
        tfae: all.zip/locked.zip/quiz.derivation: it is encrypted; ask for a zip without a password
        tfae: all.zip/scrambled.zip/quiz.derivation: it is damaged in its zip
    "#]].assert_eq(&ran.stderr);
    assert_eq!(ran.code, 2);
    assert!(ran.stdout.contains("all.zip/good.derivation,2,3,5,\n"), "{ran:?}");
    assert_eq!(
        fs::read_dir(folder.path().join("in")).unwrap().count(),
        1,
        "all feedback stays in its folder"
    );
}

#[test]
fn a_name_in_cp949_is_decoded() {
    let mut download = zip(&[("NAME.derivation", &works()[0])]);
    for at in 0..download.len() {
        if download[at..].starts_with(b"NAME") {
            download[at..at + 4].copy_from_slice(&encoding_rs::EUC_KR.encode("답안").0);
        }
    }
    let folder = class_with(&[("all.zip", &download)]);
    assert_eq!(totals(folder.path(), "all.zip"), "all.zip/답안.derivation=5");
}
