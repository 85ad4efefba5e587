//! Finds the rules in a text: each is a bar, the line below it, and the lines above it.

use crate::rules::notation::is_blank;
use tfae_syntax::{TextRange, TextSize, size};

pub(crate) struct Block {
    /// From the start of its first line to the end of its last.
    pub(crate) range: TextRange,
    pub(crate) name: TextRange,
    pub(crate) premises: Vec<TextRange>,
    pub(crate) conclusion: Option<TextRange>,
}

/// What follows the bar, if `line` is one.
fn after_bar(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(is_blank);
    let rest = line.trim_start_matches(['─', '-']);
    (line[..line.len() - rest.len()].chars().count() >= 3).then_some(rest)
}

fn ends_premises(line: &str) -> bool {
    let line = line.trim_matches(is_blank);
    line.is_empty() || ["//", "/*", "marking:"].iter().any(|it| line.starts_with(it))
}

pub(crate) fn blocks(text: &str) -> Vec<Block> {
    if !text.contains("───") && !text.contains("---") {
        return Vec::new();
    }
    // `part` is a slice of `text`.
    let range = |part: &str| {
        TextRange::at(size(part.as_ptr().addr() - text.as_ptr().addr()), TextSize::of(part))
    };
    let mut all = Vec::new();
    let mut above = Vec::<&str>::new();
    let mut lines = text.lines().flat_map(|line| line.split('\r')).peekable();
    while let Some(line) = lines.next() {
        let Some(name) = after_bar(line) else {
            if ends_premises(line) {
                above.clear()
            } else {
                above.push(line)
            }
            continue;
        };
        let conclusion = lines.next_if(|next| !ends_premises(next));
        let phrases = above.iter().flat_map(|it| it.split('\t')).flat_map(|it| it.split("  "));
        all.push(Block {
            range: range(above.first().unwrap_or(&line)).cover(range(conclusion.unwrap_or(line))),
            name: range(name.trim()),
            premises: phrases.map(str::trim).filter(|it| !it.is_empty()).map(range).collect(),
            conclusion: conclusion.map(|it| range(it.trim())),
        });
        above.clear();
    }
    all
}
