//! The marks for a quiz, beside those that a careful teacher would give.

use std::fs;
use tfae_tests::{repository, tfae};

const QUIZ: &str = include_str!("../../quiz/quiz.derivation");
const SUBMISSIONS: &str = include_str!("../../quiz/submissions.txt");

/// The key, with the `changes` that `submissions.txt` describes.
fn submission(changes: &str) -> String {
    let mut text = QUIZ.replace(['«', '»'], "");
    for change in changes.split("\n@ ").skip(1) {
        let (head, body) = change.split_once('\n').unwrap_or((change, ""));
        if let Some((old, new)) = head.split_once(" => ") {
            assert!(text.contains(old), "{old}");
            text = text.replace(old, new);
            continue;
        }
        let heading = text.find(&format!("question {} ", head.trim_end_matches(" bare"))).unwrap();
        let start = if head.ends_with("bare") {
            heading
        } else {
            heading + text[heading..].find('\n').unwrap() + 1
        };
        let end = text[heading..].find("\nquestion ").map_or(text.len(), |it| heading + it);
        text.replace_range(start..end, &format!("{body}\n"));
    }
    text
}

#[test]
fn the_marks_are_within_a_point_of_the_fair_ones_or_go_to_review() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("submission.derivation");
    let sheet = repository().join("tests/quiz/quiz.derivation");
    let mut table = String::new();
    let mut unfair = 0;
    let mut reviewed = 0;
    for entry in SUBMISSIONS.split("\n=== ").skip(1) {
        let (name, fair) = entry.lines().next().unwrap().split_once(": ").unwrap();
        fs::write(&file, submission(entry)).unwrap();
        let row = tfae(&["mark", "--format=json", sheet.to_str().unwrap(), file.to_str().unwrap()])
            .json();
        let mut remarks = String::new();
        let mut is_unfair = false;
        for (question, fair) in row["questions"].as_array().unwrap().iter().zip(fair.split(' ')) {
            let earned = question["earned"].as_f64().unwrap();
            let review = question["review"].as_str();
            is_unfair |= review.is_none() && (earned - fair.parse::<f64>().unwrap()).abs() > 1.0;
            if earned.to_string() != fair || review.is_some() {
                remarks +=
                    &format!("; {} gets {earned} for {fair}", question["label"].as_str().unwrap());
                remarks.extend(review.map(|it| format!(" (review: {it})")));
            }
        }
        unfair += usize::from(is_unfair);
        reviewed += usize::from(remarks.contains("review"));
        table += &format!("{name}{}{remarks}\n", if is_unfair { " (UNFAIR)" } else { "" });
    }
    expect_test::expect_file!["../../quiz/marks.txt"].assert_eq(&table);
    assert_eq!(table.lines().count(), 30);
    assert!(unfair <= 3 && reviewed <= 6, "{unfair} are unfair, and {reviewed} go to review");
}
