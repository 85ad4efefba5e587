//! Sheets and submissions that release 39c5214 stored, with what it made of them.
//!
//! `tests/stored/sheets.txt` has each sheet, its handout, and a submission that earned all its points.

use crate::documentation::check_as;
use std::fs;
use tfae_tests::{tfae, tfae_with_input};

const STORED: &str = include_str!("../../stored/sheets.txt");

#[test]
fn what_an_earlier_release_stored_opens_and_keeps_its_marks() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    let entries = Vec::from_iter(STORED.split("==== sheet\n").skip(1));
    assert!(entries.len() > 10);
    for entry in entries {
        let (sheet, rest) = entry.split_once("==== handout\n").unwrap();
        let (old_handout, submission) = rest.split_once("==== submission\n").unwrap();
        assert_eq!(
            [sheet, submission].map(|it| check_as("derivation", it).code),
            [0, 0],
            "{sheet}"
        );

        let handout = tfae_with_input(&["sheet", "-"], sheet).stdout;
        let mut shown_before = old_handout.split_whitespace();
        assert!(
            handout.split_whitespace().all(|word| shown_before.any(|it| it == word)),
            "{handout}"
        );
        assert_eq!(handout.matches("???").count(), old_handout.matches("???").count());

        for (name, text) in [("sheet", sheet), ("full", submission), ("untouched", old_handout)] {
            fs::write(path(name), text).unwrap();
        }
        for (name, share) in [("full", 1.0), ("untouched", 0.0)] {
            let row = tfae(&["mark", "--format=json", &path("sheet"), &path(name)]).json();
            for question in row["questions"].as_array().unwrap() {
                assert_eq!(
                    question["earned"].as_f64(),
                    question["points"].as_f64().map(|it| it * share),
                    "{sheet}\n{row}"
                );
                assert!(question["review"].is_null(), "{sheet}\n{row}");
            }
        }
    }
}
