//! Marking a class, beside `tfae check` on the same files, and beside a class ten times as large.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use tfae_tests::{binary, repository};

/// Each student has other answers open or wrong.
fn write_class(folder: &Path, exam: &str, students: usize) {
    let mut dice = fastrand::Rng::with_seed(212);
    for student in 0..students {
        let piece = |(index, piece)| match (index % 2, dice.u8(..8)) {
            (1, 0) => "???",
            (1, 1) => "num",
            _ => piece,
        };
        let own = folder.join(format!("student{student}"));
        let text: String = exam.split(['«', '»']).enumerate().map(piece).collect();
        fs::create_dir_all(&own)
            .and_then(|()| fs::write(own.join("exam.derivation"), text))
            .unwrap();
    }
}

/// Prints the median of five runs, as GNU time measures them.
fn report(title: &str, arguments: &[&Path]) {
    let run = |_| {
        let mut command = Command::new("/usr/bin/time");
        let output = command
            .args(["-f", "%e %P %M"])
            .arg(binary())
            .args(arguments)
            .stdout(Stdio::null())
            .output()
            .expect("GNU time runs");
        let figures =
            String::from_utf8_lossy(&output.stderr).lines().last().unwrap().replace('%', "");
        Vec::from_iter(figures.split(' ').map(|it| it.parse::<f64>().unwrap()))
    };
    let mut runs = Vec::from_iter((0..5).map(run));
    runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
    println!(
        "{title:32} {:6.2} s {:4} % of a core {:6.1} MB",
        runs[2][0],
        runs[2][1],
        runs[2][2] / 1e3
    );
}

fn main() {
    let sheet = repository().join("examples/exam.derivation");
    let root = tempfile::tempdir().unwrap();
    let exam = fs::read_to_string(&sheet).unwrap();
    let mark = Path::new("mark");
    for students in [300, 3_000] {
        let class = root.path().join(students.to_string());
        write_class(&class, &exam, students);
        report(&format!("mark {students}"), &[mark, &sheet, &class]);
        report(&format!("check {students}"), &["check".as_ref(), "--all".as_ref(), &class]);
    }
    let endless = "answer: ∅ ⊢ def f(n:num):num = f(n + 1); f(0) ⇒ 1\n".repeat(1_000);
    let huge = "∅ ⊢ 1 + 2 : num\n  ∅ ⊢ 1 : num\n  ∅ ⊢ 2 : num\n".repeat(6_600);
    for (title, filler) in [("10,000 endless answers", endless), ("198,000 lines", huge)] {
        let file = root.path().join("one.derivation");
        fs::write(
            &file,
            String::from_iter((1..=10).map(|it| format!("question {it} (1 point):\n{filler}"))),
        )
        .unwrap();
        report(&format!("mark {title}"), &[mark, &sheet, &file]);
    }
}
