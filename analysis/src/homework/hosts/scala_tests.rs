//! The forms of a test: `test(eval(p), "R")`, `testExc(eval(p))` and `check(eval(p))`.

use super::Expectation;
use super::scala::Finder;

impl Finder<'_> {
    /// Whether the token at `at` calls one of the three.
    pub(super) fn is_test(&self, at: usize) -> bool {
        let before = at.checked_sub(1).map_or("", |it| self.word(it));
        matches!(self.word(at), "test" | "testExc" | "check")
            && matches!(self.word(at + 1), "(" | "{" | ":")
            && !matches!(before, "def" | "val" | "var" | "." | "(" | ",")
    }

    /// The name of the argument at `at`, and where its value starts.
    fn argument(&self, at: usize) -> (&str, usize) {
        if self.word(at + 1) == "=" && !matches!(self.word(at + 2), "=" | ">") {
            (self.word(at), at + 2)
        } else {
            ("", at)
        }
    }

    /// Of the test at `at`: where its `eval` is, and what it expects. Or else why it is not judged.
    pub(super) fn test(&mut self, at: usize) -> Result<(usize, Expectation), &'static str> {
        let mut next = at + 2;
        let mut program = None;
        let mut expected = None;
        let is_indented = self.word(at + 1) == ":";
        while next < self.tokens.len() && !matches!(self.word(next), ")" | "}") {
            let (name, start) = self.argument(next);
            let is_option = matches!(name, "weight" | "timeLimit")
                || program.is_some() && (expected.is_some() || self.word(at) != "test");
            let call = start + if self.sees(start, &["Implementation", "."]) { 2 } else { 0 };
            let end = if is_option {
                self.argument_end(start)
            } else if program.is_none() && self.sees(call, &["eval", "("]) {
                program = Some(call);
                self.last_argument(call + 2)
                    .ok_or("its program is not made of strings and of `val`s that hold strings")?
                    .1
            } else {
                let unknown = if program.is_some() {
                    "its expected result is not a plain string"
                } else {
                    "its first argument is not `eval(…)`"
                };
                let (text, end) =
                    self.sum(start, 0).filter(|_| expected.is_none()).ok_or(unknown)?;
                expected = Some(Expectation::Result(
                    text.text,
                    self.tokens[start].range.cover(self.tokens[end - 1].range),
                ));
                end
            };
            let ends_block = |it: &super::scala_lexer::Token| {
                it.starts_line
                    && self.indent(end) < self.indent(start).max(self.indent(at) + 1)
                    && self.word(end) != "."
            };
            match self.word(end) {
                _ if is_indented && self.tokens.get(end).is_none_or(ends_block) => break,
                "," if !is_indented => next = end + 1,
                ")" | "}" => break,
                _ => return Err("it does more with the program than evaluate it"),
            }
        }
        let program = program.ok_or("its first argument is not `eval(…)`")?;
        match self.word(at) {
            "test" => Ok((program, expected.ok_or("it has no expected result")?)),
            "testExc" => Ok((program, Expectation::Failure)),
            _ => Ok((program, Expectation::Success)),
        }
    }

    /// The `,` or the closing bracket after the argument at `at`.
    fn argument_end(&self, at: usize) -> usize {
        const LONGEST: usize = 200;
        let mut depth = 0;
        let ends = |&next: &usize| {
            depth += i32::from(matches!(self.word(next), "(" | "{"))
                - i32::from(matches!(self.word(next), ")" | "}"));
            depth < 0 || depth == 0 && self.word(next) == ","
        };
        (at..at + LONGEST).find(ends).unwrap_or(at)
    }
}

/// `result` with the fields of each large record sorted. The homework keeps those in a hash map.
pub(crate) fn with_large_records_sorted(result: &str) -> String {
    const LARGE: usize = 5;
    // For each open brace, the fields so far.
    let mut open = vec![vec![String::new()]];
    for character in result.chars() {
        let mut text = character.to_string();
        match character {
            '{' => {
                open.push(vec![String::new()]);
                continue;
            }
            '}' if open.len() > 1 => {
                let mut fields = open.pop().unwrap_or_default();
                if fields.len() >= LARGE {
                    fields[0].insert(0, ' ');
                    fields.sort();
                }
                text = format!("{{{}}}", fields.join(","));
            }
            ',' if let [_, .., fields] = &mut open[..] => {
                fields.push(String::new());
                continue;
            }
            _ => {}
        }
        open.iter_mut().flatten().next_back().into_iter().for_each(|field| *field += &text);
    }
    open.concat().concat()
}
