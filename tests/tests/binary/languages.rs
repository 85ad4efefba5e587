//! Runs the programs in `tests/languages/`, whose comments say what to expect:
//!
//! - `// == title` starts a program;
//! - ``// E301 at `text`: words`` expects a diagnostic that starts on its line, covers `text`, and
//!   has the words in its message; no other may occur;
//! - `// ⇒ value: type` expects that result, and `// fails E601` that run-time error on its line.

use serde_json::Value;
use std::fs;
use tfae_tests::{repository, tfae_with_input};

/// What `program` gets wrong.
fn faults(language: &str, program: &str) -> Vec<String> {
    let lines: Vec<&str> = program.lines().collect();
    let report =
        tfae_with_input(&["check", "--format=json", "--lang", language, "-"], program).json();
    let described = |diagnostic: &Value| {
        let number = |end: &str, part: &str| diagnostic[end][part].as_u64().unwrap() as usize - 1;
        let line = number("start", "line");
        let end = if number("end", "line") == line { number("end", "column") } else { usize::MAX };
        let text: String = lines[line].chars().take(end).skip(number("start", "column")).collect();
        let head = format!(
            "{} at `{}`",
            diagnostic["code"].as_str().unwrap(),
            text.split(" //").next().unwrap()
        );
        (line, head, diagnostic["message"].as_str().unwrap().to_owned())
    };
    let mut found: Vec<_> =
        report["diagnostics"].as_array().unwrap().iter().map(described).collect();
    let mut faults = Vec::new();
    let mut expectations = 0;
    let run = || tfae_with_input(&["run", "--lang", language, "-"], program);
    for (line, text) in lines.iter().enumerate().skip(1) {
        for comment in text.split("// ").skip(1).map(str::trim_end) {
            expectations += 1;
            if let Some(result) = comment.strip_prefix("⇒ ") {
                let printed = run().stdout;
                faults.extend((printed.trim_end() != result).then(|| format!("gave {printed}")));
            } else if let Some(code) = comment.strip_prefix("fails ") {
                let error = run().stderr;
                let is_right =
                    error.contains(code) && error.contains(&format!("<stdin>:{}:", line + 1));
                faults.extend((!is_right).then(|| format!("failed with {error}")));
            } else {
                let meets = |(at, head, message): &(usize, String, String)| {
                    let words =
                        comment.strip_prefix(head).map(|rest| rest.trim_start_matches(": "));
                    *at == line && words.is_some_and(|words| message.contains(words))
                };
                match found.iter().position(meets) {
                    Some(index) => _ = found.remove(index),
                    None => faults.push(format!("missing: {comment}")),
                }
            }
        }
    }
    faults.extend((expectations == 0).then(|| "expects nothing".into()));
    faults.extend(
        found
            .iter()
            .map(|(line, head, message)| format!("unexpected on line {line}: {head}: {message}")),
    );
    faults
}

#[test]
fn programs_behave_as_their_comments_say() {
    let mut failures = Vec::new();
    let mut count = 0;
    for path in
        fs::read_dir(repository().join("tests/languages")).unwrap().map(|it| it.unwrap().path())
    {
        let language = path.extension().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        for program in text.split("// == ").skip(1) {
            count += 1;
            let title = program.lines().next().unwrap();
            let faults = faults(language, &format!("// {program}"));
            failures.extend(faults.iter().map(|fault| format!("{language}, {title}: {fault}")));
        }
    }
    assert!(count > 0 && failures.is_empty(), "\n{}", failures.join("\n"));
}
