//! The stages that the test scripts are made of.

use std::process::{Command, Output};
use tfae_tests::repository;

fn script(text: &str) -> Output {
    let text = format!("set -euo pipefail; source tests/stages.sh; {text}; echo went on");
    Command::new("bash").args(["-c", &text]).current_dir(repository()).output().unwrap()
}

fn goes_on(text: &str) -> bool {
    let output = script(text);
    let went_on = String::from_utf8_lossy(&output.stdout).contains("went on");
    assert_eq!(went_on, output.status.success(), "{output:?}");
    went_on
}

#[test]
fn a_failure_anywhere_in_a_stage_ends_the_script() {
    assert!(goes_on("work() { true; true; }; stage Work 60 work"));
    for body in ["false; true", "false | true", "exit 77", "for it in false true; do $it; done"] {
        assert!(!goes_on(&format!("work() {{ {body}; }}; stage Work 60 work")), "{body}");
    }
}

#[test]
fn a_failure_in_the_background_ends_the_script() {
    let with = |body| format!("work() {{ {body}; }}; in_background work; finish_background");
    assert!(goes_on(&with("stage Work 60 true")));
    for body in ["false; true", "stage Work 60 false; true", "stage Work 1 sleep 600"] {
        assert!(!goes_on(&with(body)), "{body}");
    }
}

#[test]
fn each_of_two_jobs_in_the_background_is_waited_for() {
    let with = |older, newer| {
        format!(
            "in_background {older}; in_background {newer}; finish_background; finish_background"
        )
    };
    assert!(goes_on(&with("true", "true")));
    assert!(!goes_on(&with("false", "true")));
    assert!(!goes_on(&with("true", "false")));
}

#[test]
fn a_failed_stage_stops_the_background() {
    // The process holds a copy of the pipe, so the output ends only once it is gone.
    let output = script(
        "exec 3>&1; work() { sleep 30; echo alive >&3; }; \
         in_background stage Work 60 work; stage Other 60 sleep 0.2; stage Other 60 false",
    );
    assert!(!output.status.success());
    assert!(!String::from_utf8_lossy(&output.stdout).contains("alive"));
}

#[test]
fn a_stage_that_hangs_is_stopped() {
    assert!(!goes_on("stage Work 1 sleep 600"));
}

#[test]
fn a_stage_leaves_no_process_behind() {
    // The process holds the pipe, so the output ends only once it is gone.
    let output =
        script("work() { setsid bash -c 'sleep 30; echo alive' & sleep 0.2; }; stage Work 60 work");
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains("went on") && !printed.contains("alive"), "{printed}");
}
