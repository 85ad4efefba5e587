//! Marking a class: in a folder, in a zip with all that a teacher asks for, and with a huge file.
//!
//! `EARLIER` is the path of an earlier release's binary, which then marks the folders too.
//! `SHEET` is then the path of a sheet that both can read.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tfae_tests::{binary, repository, zip};

const MEBIBYTE: usize = 1 << 20;

struct Student {
    id: usize,
    work: String,
}

/// Each student has other answers open or wrong.
fn class(sheet: &str, size: usize) -> Vec<Student> {
    let mut dice = fastrand::Rng::with_seed(212);
    let student = |number| {
        let piece = |(index, piece)| match (index % 2, dice.u8(..8)) {
            (1, 0) => "???",
            (1, 1) => "num",
            _ => piece,
        };
        let work = sheet.split(['«', '»']).enumerate().map(piece).collect();
        Student { id: 2_023_320_000 + number, work }
    };
    (0..size).map(student).collect()
}

/// Writes `class/`, `class.zip` and `class.csv`.
fn hand_in(folder: &Path, students: &[Student]) {
    let mut roster = String::from("Name,Student ID\n");
    let mut names = Vec::new();
    fs::create_dir_all(folder.join("class")).unwrap();
    for Student { id, work } in students {
        let name = format!("Exam_{id}_attempt_exam.derivation");
        fs::write(folder.join("class").join(&name), work).unwrap();
        roster += &format!("A Student,{id}\n");
        names.push(name);
    }
    let files = names.iter().zip(students).map(|(name, it)| (name.as_str(), it.work.as_bytes()));
    fs::write(folder.join("class.zip"), zip(&Vec::from_iter(files))).unwrap();
    fs::write(folder.join("class.csv"), roster).unwrap();
}

/// Seconds, the share of a core in percent, and kilobytes, as GNU time measures them.
fn measure(program: &Path, folder: &Path, arguments: &str) -> [f64; 3] {
    let output = Command::new("/usr/bin/time")
        .args(["-f", "%e %P %M"])
        .arg(program)
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .output()
        .expect("GNU time runs");
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{said}");
    let figures = said.lines().last().unwrap().replace('%', "");
    Vec::from_iter(figures.split(' ').map(|it| it.parse().unwrap())).try_into().unwrap()
}

/// Prints the median of five runs for each program. They take turns.
fn report(title: &str, programs: &[PathBuf], folder: &Path, arguments: &str) {
    let round = |_| Vec::from_iter(programs.iter().map(|it| measure(it, folder, arguments)));
    let rounds = Vec::from_iter((0..5).map(round));
    for (index, program) in programs.iter().enumerate() {
        let mut runs = Vec::from_iter(rounds.iter().map(|it| it[index]));
        runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [seconds, share, kilobytes] = runs[2];
        let megabytes = kilobytes / 1e3;
        let program = program.display();
        println!("{title:28} {seconds:6.2} s {share:4} % of a core {megabytes:6.1} MB  {program}");
    }
}

fn main() {
    let example = repository().join("examples/exam.derivation");
    let sheet = fs::read_to_string(std::env::var_os("SHEET").map_or(example, Into::into)).unwrap();
    let ours = [binary().to_owned()];
    let both = [&ours[..], &Vec::from_iter(std::env::var_os("EARLIER").map(Into::into))].concat();
    let root = tempfile::tempdir().unwrap();
    fs::write(root.path().join("sheet.derivation"), &sheet).unwrap();

    for size in [300, 3_000] {
        let folder = root.path().join(size.to_string());
        hand_in(&folder, &class(&sheet, size));
        report(&format!("{size} in a folder"), &both, &folder, "mark ../sheet.derivation class");
        let everything = "mark ../sheet.derivation class.zip --roster class.csv \
            --report report.html --feedback feedback --key";
        report(&format!("{size} in a zip, with all"), &ours, &folder, everything);
    }

    let endless = "answer: ∅ ⊢ def f(n:num):num = f(n + 1); f(0) ⇒ 1\n";
    let small_tree = "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 : num\n  ∅ ⊢ 2 : num\n";
    for (title, piece) in [("1 MiB of endless answers", endless), ("1 MiB of trees", small_tree)] {
        let filler = piece.repeat(MEBIBYTE / 10 / piece.len() - 1);
        let questions = (1..=10).map(|label| format!("question {label} (1 point):\n{filler}"));
        fs::write(root.path().join("one.derivation"), String::from_iter(questions)).unwrap();
        report(title, &ours, root.path(), "mark sheet.derivation one.derivation");
    }
}
