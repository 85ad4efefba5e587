//! A change to the tokens, and the change to the text that would have the same effect.

use crate::input::{Input, Splice};
use crate::{Kind, Lexer, Repaired, SyntaxError, SyntaxErrorKind, TextRange, TextSize};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Repair {
    pub(crate) splices: Vec<Splice>,
    pub(crate) mistake: SyntaxErrorKind,
    pub(crate) range: TextRange,
    /// Empty if only the author can say what to write.
    pub(crate) edits: Vec<(TextRange, String)>,
    /// Whether the text spells out the mistake, as `**` or `not` does. No slip may explain it away.
    pub(crate) is_evident: bool,
}

/// On which sides new text takes the place of the blanks that are there.
#[derive(Clone, Copy)]
pub(super) struct Margins {
    pub(super) left: bool,
    pub(super) right: bool,
}

impl Repair {
    pub(super) fn new(mistake: SyntaxErrorKind, range: TextRange) -> Repair {
        Repair { splices: Vec::new(), mistake, range, edits: Vec::new(), is_evident: false }
    }

    /// Whether it replaces a whole phrase, for which it has no rewrite.
    pub(super) fn lacks_rewrite(&self) -> bool {
        self.edits.is_empty() && self.splices.iter().any(|splice| splice.removed > 2)
    }

    /// The first token that a later repair may change.
    pub(super) fn floor(&self) -> usize {
        let last = self
            .splices
            .iter()
            .rfind(|it| !it.inserted.last().is_some_and(|it| it.0 == Kind::RBrace));
        last.or(self.splices.first()).map_or(0, |it| it.at + it.removed)
    }

    /// Puts `text`, whose tokens are `kinds`, in place of `tokens`. With none of those, it goes
    /// after the token before if it has a left margin, and otherwise in front of the next.
    pub(super) fn replace(
        &mut self,
        input: &mut Input,
        tokens: std::ops::Range<usize>,
        text: &str,
        kinds: &[Kind],
        margins: Margins,
    ) {
        let before = input.end_before(tokens.start);
        let after = input.range(tokens.end).start();
        let mut range = if tokens.is_empty() {
            TextRange::empty(if margins.left { before } else { after })
        } else {
            input.range(tokens.start).cover(input.range(tokens.end - 1))
        };
        let mut at = tokens.start;
        let mut end = tokens.end;
        let mut kinds = kinds;
        while at < end && kinds.first() == Some(&input.kind(at)) {
            at += 1;
            kinds = &kinds[1..];
        }
        while at < end && kinds.last() == Some(&input.kind(end - 1)) {
            end -= 1;
            kinds = &kinds[..kinds.len() - 1];
        }
        let covers = if at < end {
            input.range(at).cover(input.range(end - 1))
        } else if at > tokens.start || margins.left {
            TextRange::empty(input.end_before(at))
        } else {
            TextRange::empty(input.range(at).start())
        };
        if at < end || !kinds.is_empty() {
            let inserted =
                kinds.iter().map(|&kind| (kind, TextRange::empty(covers.end()))).collect();
            self.splices.push(Splice { at, removed: end - at, inserted, covers });
        }
        let source = input.text;
        let is_blank = |start, end| source[TextRange::new(start, end)].bytes().all(|it| it == b' ');
        let mut text = with_comments(text, &source[range], input);
        if margins.left && is_blank(before, range.start()) {
            range = range.cover_offset(before);
        }
        if margins.right && is_blank(range.end(), after) {
            range = range.cover_offset(after);
        }
        // Two edits may both want the blanks between them.
        if let Some(earlier) = self.edits.last().filter(|it| it.0.end() > range.start()) {
            range = TextRange::new(earlier.0.end(), range.end().max(earlier.0.end()));
        }
        keep_apart(&source[..range.start().into()], &mut text, &source[range.end().into()..]);
        if source[range] != text {
            self.edits.push((range, text));
        }
    }

    /// The errors that `repairs` make. A repair that only carries the last one on adds to its error.
    pub(crate) fn errors<'r>(
        repairs: impl Iterator<Item = &'r Repair>,
        text: &str,
    ) -> Vec<SyntaxError> {
        let mut merged: Vec<(TextRange, TextSize, Repaired)> = Vec::new();
        for Repair { mistake, range, edits, .. } in repairs {
            let carries_on = |(first, end, last): &&mut (TextRange, TextSize, Repaired)| {
                let shares_line = *end >= range.start()
                    || !text[TextRange::new(*end, range.start())].contains(['\n', '\r']);
                let is_alike = last.mistake == *mistake;
                let is_habit = matches!(last.mistake, SyntaxErrorKind::Habit(_));
                let is_replacement = matches!(mistake, SyntaxErrorKind::WrongToken(_));
                let is_in_its_block = || {
                    matches!(mistake, SyntaxErrorKind::Habit(_))
                        && indentation(text, range.start()) > indentation(text, first.start())
                };
                is_habit && (is_alike || shares_line || is_in_its_block())
                    || is_replacement && is_alike
            };
            match merged.last_mut().filter(carries_on) {
                Some((_, end, last)) => {
                    *end = range.end().max(*end);
                    let is_whole = !last.edits.is_empty() && !edits.is_empty();
                    for edit in edits {
                        last.edits.insert(
                            last.edits.partition_point(|it| {
                                (it.0.start(), it.0.end()) < (edit.0.start(), edit.0.end())
                            }),
                            edit.clone(),
                        );
                    }
                    if !is_whole
                        || last.edits.windows(2).any(|pair| pair[0].0.end() > pair[1].0.start())
                    {
                        last.edits.clear();
                    }
                }
                None => merged.push((
                    *range,
                    range.end(),
                    Repaired { mistake: mistake.clone(), edits: edits.clone() },
                )),
            }
        }
        merged
            .into_iter()
            .map(|(range, _, it)| SyntaxError {
                range,
                fault: SyntaxErrorKind::Repaired(it.into()),
            })
            .collect()
    }
}

/// How many blanks start the line of `offset`.
fn indentation(text: &str, offset: TextSize) -> usize {
    let line = text[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default();
    line.len() - line.trim_start().len()
}

/// `new`, followed by the comments of the text that it replaces.
fn with_comments(new: &str, old: &str, input: &Input) -> String {
    let comment = |lexeme: crate::Lexeme| match lexeme.kind {
        Kind::LineComment => Some(format!(" {}{}", &old[lexeme.range], crate::line_ending(old))),
        Kind::BlockComment => Some(format!(" {} ", &old[lexeme.range])),
        _ => None,
    };
    [new.to_owned()].into_iter().chain(Lexer::new(old, input.dialect).filter_map(comment)).collect()
}

/// Gives `text` a blank where it would run into a neighbour, and none where it would double one.
fn keep_apart(before: &str, text: &mut String, after: &str) {
    let class = |it: char| match it {
        '=' | '<' | '>' | '-' | '!' | '/' | '*' | ':' | '&' | '|' => 1,
        _ => 2 * u8::from(it.is_alphanumeric() || it == '_'),
    };
    let merges = |left: &str, right: &str| {
        left.chars()
            .next_back()
            .zip(right.chars().next())
            .is_some_and(|(a, b)| class(a) != 0 && class(a) == class(b))
    };
    if before.ends_with(char::is_whitespace) {
        *text = text.trim_start_matches(' ').into();
    }
    if after.starts_with(char::is_whitespace) {
        text.truncate(text.trim_end_matches(' ').len());
    }
    if merges(before, if text.is_empty() { after } else { text }) {
        text.insert(0, ' ');
    }
    if merges(text, after) {
        text.push(' ');
    }
}
