//! Slips of one token: one is missing, one is too many, or one stands for another.

use super::splice::{Margins, Repair};
use crate::Kind::{
    self, AndAnd, Arrow, At, Colon, ColonColon, Comma, Dot, ElseKw, EndKw, Eof, Equals,
    EqualsEquals, ExitKw, FalseKw, FatArrow, GreaterEquals, Integer, LBrace, LBracket, LParen,
    MatchKw, OfKw, Plus, RBrace, RBracket, RParen, Semicolon, Star, Stray, String, ThenKw, TrueKw,
    WithKw,
};
use crate::input::Input;
use crate::input::Splice;
use crate::{Convention, Form, Lexer, SyntaxErrorKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

/// How many tokens before an error are suspected at first, and in a thorough search.
const NEAR: usize = 6;
const WIDE: usize = 100;

/// The marks that are tried, the most often forgotten first.
const MARKS: &[Kind] = &[
    Semicolon, RParen, RBrace, RBracket, Comma, Equals, FatArrow, Colon, Arrow, LParen, LBrace,
    LBracket, Dot, Plus,
];
/// To the grammar these are much like `+`, so only types can tell which is meant.
const OPERATORS: &[Kind] = &[Star, EqualsEquals, AndAnd, ColonColon, At];

/// The names from `floor` up to the error that are nearly keywords.
pub(super) fn misspellings(input: &mut Input, floor: usize, error: usize) -> Vec<Repair> {
    let mut repairs = Vec::new();
    for at in (error.saturating_sub(WIDE).max(floor)..=error).rev() {
        let word = if input.kind(at).is_name() { input.spelled(at) } else { continue };
        let meant = keywords(input).filter(|keyword| is_misspelling(word, keyword.spelling()));
        repairs.extend(meant.map(|meant| replacement(input, at, meant)));
    }
    repairs
}

/// The tokens near the error that repeat the one before. Brackets come in runs, and are no evidence.
pub(super) fn doubles(input: &mut Input, floor: usize, error: usize) -> Vec<Repair> {
    let double = |at: usize| {
        let kind = input.kind(at);
        let may_repeat = kind.is_opener()
            || kind.is_closer()
            || matches!(kind, Eof | Stray)
            || input.token(at).starts_line;
        (!may_repeat && input.spelled(at - 1) == input.spelled(at)).then(|| deletion(input, at))
    };
    (error.saturating_sub(NEAR).max(floor)..=error).rev().filter_map(double).collect()
}

/// The changes to the last few tokens, the nearest first.
pub(super) fn narrow(input: &mut Input, floor: usize, error: usize) -> Vec<Repair> {
    let kinds: Vec<Kind> = marks(input).chain(keywords(input)).collect();
    let places = (error.saturating_sub(NEAR).max(floor)..=error).rev();
    places.flat_map(|at| changes(input, at, &kinds, at == error)).collect()
}

/// Many more changes. `words` are those that stand anywhere in the file.
pub(super) fn wide(input: &mut Input, error: usize, words: &FxHashSet<&str>) -> Vec<Repair> {
    let kinds: Vec<Kind> =
        marks(input).chain(OPERATORS.iter().copied()).chain(keywords(input)).collect();
    let brackets = [RParen, RBrace, RBracket, LParen, LBrace, LBracket, Semicolon];
    let mut repairs = misspellings(input, 0, error);
    // `=>` for `>=` has the right characters, which no other operator does.
    for at in (error.saturating_sub(NEAR)..=error).rev() {
        if input.kind(at) == FatArrow
            && input.dialect.has(Form::Operators)
            && !input.dialect.follows(Convention::Juxtaposition)
        {
            repairs.push(replacement(input, at, GreaterEquals));
        }
    }
    repairs
        .extend((error.saturating_sub(WIDE)..=error).rev().flat_map(|at| splits(input, at, words)));
    for at in (error.saturating_sub(WIDE)..=error).rev() {
        // Only these can be wrong long before that shows.
        repairs.extend(changes(
            input,
            at,
            if error - at <= 2 * NEAR { &kinds } else { &brackets },
            false,
        ));
    }
    repairs
}

/// A bracket may be missing between two words, which then read as one: `forallT]`.
fn splits(input: &mut Input, at: usize, words: &FxHashSet<&str>) -> Vec<Repair> {
    let word = input.spelled(at);
    let covers = input.range(at);
    let dialect = input.dialect;
    let only_kind = |text| {
        Lexer::new(text, dialect)
            .next()
            .filter(|it| it.range.len() == TextSize::of(text))
            .map(|it| it.kind)
    };
    let is_word = word.is_ascii() && word.len() < 40 && input.kind(at).is_name();
    let mut repairs = Vec::new();
    for (head, tail) in (1..word.len()).filter(|_| is_word).map(|middle| word.split_at(middle)) {
        let is_known = words.contains(head) || dialect.keyword(head).is_some();
        let (true, Some(first), Some(last)) = (is_known, only_kind(head), only_kind(tail)) else {
            continue;
        };
        let middle = TextRange::empty(covers.start() + TextSize::of(head));
        for token in [LParen, LBracket] {
            let inserted = vec![
                (first, middle.cover_offset(covers.start())),
                (token, middle),
                (last, middle.cover_offset(covers.end())),
            ];
            repairs.push(Repair {
                splices: vec![Splice { at, removed: 1, inserted, covers }],
                edits: vec![(middle, token.spelling().into())],
                ..Repair::new(SyntaxErrorKind::MissingToken { token, opener: None }, middle)
            });
        }
    }
    repairs
}

/// The marks that the language has a use for.
fn marks(input: &Input) -> impl Iterator<Item = Kind> + use<> {
    let dialect = input.dialect;
    MARKS.iter().copied().filter(move |kind| match kind {
        LBracket | RBracket => dialect.has(Form::Polymorphism),
        Arrow => dialect.follows(Convention::Juxtaposition),
        _ => true,
    })
}

fn keywords(input: &Input) -> impl Iterator<Item = Kind> + use<> {
    let is_operand =
        |kind: &Kind| kind.is_type_keyword() || matches!(kind, TrueKw | FalseKw | ExitKw);
    let end = input.dialect.follows(Convention::Juxtaposition).then_some(EndKw);
    input.dialect.keywords().filter(move |kind| !is_operand(kind)).chain(end)
}

fn is_misspelling(word: &str, keyword: &str) -> bool {
    let is_near = || word.len() >= keyword.len().min(3) && strsim::osa_distance(word, keyword) == 1;
    word != keyword
        && word.len().abs_diff(keyword.len()) <= 1
        && (word.eq_ignore_ascii_case(keyword) || is_near())
}

/// Inserting one of `kinds` before the token at `at`, deleting that, or replacing it.
fn changes(input: &mut Input, at: usize, kinds: &[Kind], may_lose_operand: bool) -> Vec<Repair> {
    let mut repairs: Vec<Repair> = kinds.iter().map(|&kind| insertion(input, at, kind)).collect();
    let found = input.kind(at);
    let is_operand = found.is_name() || matches!(found, Integer | String);
    if found != Eof && (!is_operand || may_lose_operand) {
        // A `;` or `,` before a closing bracket is far more often too many than followed by too little.
        let is_trailing = matches!(found, Semicolon | Comma)
            && (input.kind(at + 1).is_closer() || input.kind(at + 1) == Eof);
        repairs.insert(
            if is_trailing || found.is_closer() && at == 0 { 0 } else { repairs.len() },
            deletion(input, at),
        );
    }
    if found != Eof && !is_operand {
        // A closing bracket that starts an item can only stand for a keyword.
        let leads = found.is_closer() && (at == 0 || input.kind(at - 1) == Semicolon);
        let others = kinds.iter().filter(|&&kind| {
            kind != found
                && (found, kind) != (FatArrow, EqualsEquals)
                && (kind.is_keyword() == found.is_keyword()
                    || matches!(kind, WithKw | ElseKw)
                    || leads)
        });
        let replacements: Vec<Repair> = others.map(|&kind| replacement(input, at, kind)).collect();
        // Where a mark is much like the one that would do, that is likelier than a missing one.
        let is_joint = matches!(found, Equals | FatArrow | Arrow | Colon | EqualsEquals);
        repairs.splice(if is_joint { 0..0 } else { repairs.len()..repairs.len() }, replacements);
    }
    repairs
}

pub(super) fn insertion(input: &mut Input, at: usize, kind: Kind) -> Repair {
    let leads = kind.is_keyword() && !matches!(kind, OfKw | WithKw | ThenKw | MatchKw)
        || at == 0
        || kind == LBrace
            && input.token(at).starts_line
            && input.dialect.follows(Convention::Juxtaposition);
    let (text, is_tight) = match kind {
        RParen | RBracket | Semicolon | Comma | Colon => (kind.spelling().into(), false),
        LParen | LBracket | Dot => (kind.spelling().into(), true),
        _ => (format!(" {} ", kind.spelling()), false),
    };
    let range = if leads { input.range(at) } else { TextRange::empty(input.end_before(at)) };
    let opener = kind.is_closer().then(|| unclosed_opener(input, at)).flatten();
    let mut repair = Repair::new(SyntaxErrorKind::MissingToken { token: kind, opener }, range);
    let text = if at == 0 { text.trim_start() } else { &text };
    repair.replace(input, at..at, text, &[kind], Margins { left: !leads, right: is_tight });
    repair
}

fn unclosed_opener(input: &mut Input, before: usize) -> Option<TextRange> {
    let mut depth = 0;
    let opener = (before.saturating_sub(10 * WIDE)..before).rfind(|&at| {
        depth += i32::from(input.kind(at).is_closer()) - i32::from(input.kind(at).is_opener());
        depth < 0
    });
    opener.map(|at| input.range(at))
}

fn deletion(input: &mut Input, at: usize) -> Repair {
    let kind = input.kind(at);
    let next = input.kind(at + 1);
    let is_trailing =
        kind == Comma && next.is_closer() || kind == Semicolon && matches!(next, RBrace | Eof);
    let mistake =
        if is_trailing { SyntaxErrorKind::Trailing(kind) } else { SyntaxErrorKind::Extra };
    let mut repair = Repair::new(mistake, input.range(at));
    let is_spaced = input.range(at).end() < input.range(at + 1).start() || next == Eof;
    let starts_line = input.token(at).starts_line;
    repair.replace(
        input,
        at..at + 1,
        "",
        &[],
        Margins { left: is_spaced && !starts_line, right: starts_line },
    );
    repair
}

fn replacement(input: &mut Input, at: usize, kind: Kind) -> Repair {
    let mut repair = Repair::new(SyntaxErrorKind::WrongToken(kind), input.range(at));
    let is_tight = kind == Colon && !input.dialect.follows(Convention::Juxtaposition)
        || matches!(kind, Semicolon | Comma);
    let text = if kind == Equals { " = " } else { kind.spelling() };
    repair.replace(input, at..at + 1, text, &[kind], Margins { left: is_tight, right: false });
    repair
}
