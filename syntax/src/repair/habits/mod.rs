//! Habits from other languages, and how each is written here. `pattern` explains the notation.
//!
//! A row is used only if its rewrite lets the parser go on, so it need not say when it applies.
//! Earlier rows are tried first.

mod everywhere;
mod family;
mod flang;

use super::Repair;
use super::pattern::{ANNOTATION, Matcher};
use crate::input::Input;
use crate::{Convention, Dialect, Form, Kind, Lexer};
use everywhere::EVERYWHERE;
use family::{FAMILY, WITH_FORM};
use flang::FLANG;

/// How many tokens before an error a habit may start.
const REACH: usize = 40;

/// What to say, and each pattern with its template.
type Habit = (&'static str, &'static [(&'static str, &'static str)]);

const SIGNATURES: &str =
    "a function's types stand in its definition, and not on a line of their own";

#[derive(Default)]
pub(super) struct Habits {
    pub(super) likely: Vec<Repair>,
    /// Those that throw a phrase away, with no word of another language as evidence.
    pub(super) last_resort: Vec<Repair>,
}

/// The rewrite of each habit that starts from `floor` on, and near the token `error`.
pub(super) fn near(input: &mut Input, floor: usize, error: usize, work: &mut u32) -> Habits {
    let dialect = input.dialect;
    let is_ml = dialect.follows(Convention::Juxtaposition);
    let of_forms = WITH_FORM.iter().filter(|it| !is_ml && dialect.has(it.0)).flat_map(|it| it.1);
    let rows = EVERYWHERE.iter().chain(if is_ml { FLANG } else { FAMILY }).chain(of_forms);
    let starts = error.saturating_sub(REACH).max(floor)..=error;
    let text = input.text;
    let onwards = Vec::from_iter(starts.clone().map(|it| &text[input.range(it).start().into()..]));
    let mut matcher = Matcher::new(input);
    let mut habits = Habits::default();
    habits
        .likely
        .extend(starts.clone().filter_map(|start| super::numerals::at(matcher.input, start)));
    for &(advice, rewrites) in rows {
        let possible = rewrites.iter().filter(|it| may_start(it.0, &onwards));
        for (&(pattern, template), start) in
            possible.flat_map(|it| starts.clone().map(move |start| (it, start)))
        {
            matcher.start = start;
            matcher.work += u32::from(start % 4 == 0);
            matcher.captures.clear();
            // An expression that is moved must be all of itself, and not just its last operand.
            if pattern.starts_with("$part")
                && start > 0
                && matcher.input.kind(start - 1).precedence(dialect).is_some()
            {
                continue;
            }
            if let Some(end) = matcher.matches(pattern, start) {
                let bare = (!dialect.has(Form::Annotations))
                    .then(|| template.replace(" => Number", "").replace(ANNOTATION, ""));
                let mut repair = matcher.rewrite(end, bare.as_deref().unwrap_or(template), advice);
                repair.is_evident = is_evident(pattern, dialect);
                let has_evidence =
                    pattern.trim_start_matches("^ ").starts_with(char::is_alphabetic)
                        && matcher.input.kind(start).is_name();
                if repair.splices.is_empty() {
                    continue;
                }
                if repair.lacks_rewrite() && !has_evidence {
                    habits.last_resort.push(repair);
                } else {
                    habits.likely.push(repair);
                }
            }
        }
    }
    *work = work.saturating_add(matcher.work);
    habits
}

/// Whether one of `texts` starts as `pattern` does. Most do not, and this finds that out sooner than matching.
fn may_start(pattern: &str, texts: &[&str]) -> bool {
    match pattern.split(' ').find(|it| !["^", "¶"].contains(it)) {
        Some(words) if !words.starts_with(['$', ',']) => words.split(',').any(|word| {
            texts
                .iter()
                .any(|it| it.as_bytes().first() == word.as_bytes().first() && it.starts_with(word))
        }),
        _ => true,
    }
}

/// Whether `pattern` holds a word or sign that no slip of one token would leave.
fn is_evident(pattern: &str, dialect: Dialect) -> bool {
    let is_foreign = |spelling: &str| {
        let kinds: Vec<Kind> = Lexer::new(spelling, dialect).map(|it| it.kind).collect();
        matches!(kinds[..], [Kind::Name | Kind::Stray] | [_, _, ..])
    };
    let mut literals =
        pattern.split(' ').filter(|it| !it.starts_with('$') && !["^", "¶", ","].contains(it));
    pattern.ends_with('¶') || literals.any(|element| element.split(',').all(is_foreign))
}
