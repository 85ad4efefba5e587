//! Writes tests in Scala, so that the suite still compiles with them.

use super::Test;

/// The homework names a test by so many characters of its first argument, and two names must differ.
const NAME_LENGTH: usize = 70;
/// The JVM allows 64 KB of code in a method, and the body of a class is one. It holds this many tests with ease.
const TESTS_IN_METHOD: usize = 150;

/// `name`, with a number after it if `suite` has it already, be it only in a comment.
fn unused(name: &str, suite: &str) -> String {
    let numbered = (2..).map(|it| format!("{name}_{it}"));
    [name.to_owned()].into_iter().chain(numbered).find(|it| !suite.contains(it)).unwrap_or_default()
}

pub(super) fn lines(test: &Test, suite: &str) -> Vec<String> {
    let mut lines = vec![format!("// {}: {}", test.rule, test.asks)];
    let mut argument = format!("\"{}\"", test.program);
    if format!("eval({argument})").len() > NAME_LENGTH {
        let hash = test
            .program
            .bytes()
            .fold(0u32, |hash, it| hash.wrapping_mul(31).wrapping_add(it.into()));
        let name = unused(&format!("program{hash:08x}"), suite);
        lines.push(format!("val {name} = {argument}"));
        argument = name;
    }
    lines.push(match &test.expected {
        Some(result) => format!("test(eval({argument}), \"{result}\")"),
        None => format!("testExc(eval({argument}))"),
    });
    lines
}

/// The lines that add `tests` to a `suite` with so many `present`, each after `margin`.
pub(crate) fn addition(tests: &[Test], suite: &str, present: usize, margin: &str) -> String {
    let indented = |tests: &[Test], margin: &str| {
        String::from_iter(
            tests.iter().flat_map(|it| lines(it, suite)).map(|it| format!("{margin}{it}\n")),
        )
    };
    if present + tests.len() <= TESTS_IN_METHOD {
        return indented(tests, margin);
    }
    // Scala refuses a margin of both tabs and spaces.
    let deeper = format!("{margin}{}", if margin.ends_with('\t') { "\t" } else { "  " });
    let method = |(index, tests): (usize, &[Test])| {
        let name = unused(&format!("moreTests{}", index + 1), suite);
        format!(
            "{margin}def {name}(): Unit = {{\n{}{margin}}}\n{margin}{name}()\n",
            indented(tests, &deeper)
        )
    };
    tests.chunks(TESTS_IN_METHOD).enumerate().map(method).collect()
}
