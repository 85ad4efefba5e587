//! The expressions that a worksheet names, as in `e₁ = λx:num.x`.

use super::Section;
use super::divide::Reading;
use super::read::Line;
use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::base::with_stack;
use crate::rules::notation::{OPEN, Reader, is_in_name};
use crate::terms::{Relation, Term, TermKind};
use crate::trees::render::Notation;
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{MAX_NESTING, TextRange, TextSize, size};

/// The most parts of an expression, with all its names replaced. Names can double it at each line.
const LARGEST: usize = 100_000;

fn is_name_of_expression(name: &str) -> bool {
    name.strip_prefix('e').is_some_and(|rest| {
        rest.chars().all(|it| it.is_ascii_digit() || matches!(it, '₀'..='₉' | '′' | '\''))
    })
}

/// Takes the definitions of expressions out of `lines`, and reads them. One that is at fault is left open.
pub(super) fn take(section: &mut Section, lines: &mut Vec<Line>, reading: Reading) {
    let Section { code, setting, named_terms: terms, diagnostics, .. } = section;
    let code: &str = code;
    let written = take_definitions(code, lines, setting.given.iter().map(|it| it.0.as_str()));
    let mut report = |name: TextRange, problem: &str| {
        diagnostics.push(Diagnostic::new(
            Code::ContextName,
            name,
            format!("{} {problem}", quoted(&code[name])),
        ))
    };
    let mut by_name: FxHashMap<&str, (TextRange, TextRange)> = FxHashMap::default();
    for &(name, right) in &written {
        let is_first = *by_name.entry(&code[name]).or_insert((name, right)) == (name, right);
        if !is_first || terms.contains_key(&code[name]) {
            report(name, "is defined twice; a name stands for one expression in the whole file");
        }
    }
    // Each is read after those that it uses.
    let mut begun = FxHashSet::default();
    let mut errors = Vec::new();
    let mut pending = Vec::from_iter(written.iter().rev().map(|it| &code[it.0]));
    let mut sizes = Sizes::default();
    while let Some(&text) = pending.last() {
        let (name, right) = by_name[text];
        let used = code[right]
            .split(|it| !is_in_name(it))
            .filter(|it| by_name.contains_key(it) && !terms.contains_key(*it));
        let used = Vec::from_iter(used.filter(|_| !terms.contains_key(text)));
        if begun.insert(text) && used.iter().all(|it| !begun.contains(it)) {
            pending.extend(used);
            continue;
        }
        pending.pop();
        if terms.contains_key(text) {
            continue;
        }
        let mut reader = Reader::new(code, right, setting.dialect);
        reader.named_terms = Some(&*terms);
        reader.explains = errors.is_empty();
        let read = reader.all(|it| it.last_term(Relation::Evaluation));
        let mut term = TermKind::Missing.at(right);
        match read {
            _ if !used.is_empty() => report(name, "is defined by means of itself"),
            Ok(read) if sizes.of(&read).is_none() => {
                report(name, "is too large, with the names in it replaced")
            }
            Ok(read) => term = read,
            // A `???` may stand for a name or a list here, where the parser cannot read it.
            Err(_) if code[right].contains(OPEN) && !reading.reads_open_answers => {}
            Err(error) => errors.push(*error),
        }
        terms.insert(text.into(), term);
    }
    diagnostics.append(&mut errors);
    if !terms.is_empty() {
        setting.notation = Notation::Paper;
    }
    section.defined.extend(written.iter().map(|&(name, right)| (name, name.cover(right))));
}

/// Adds each occurrence of an expression's name to the section's `names`.
pub(super) fn list_names(section: &mut Section) {
    if section.named_terms.is_empty() {
        return;
    }
    let mut start = section.range.start();
    for piece in section.code[section.range].split_inclusive(|it| !is_in_name(it)) {
        let word = piece.trim_end_matches(|it| !is_in_name(it));
        if section.named_terms.contains_key(word) {
            let defines = section.defined.binary_search_by_key(&start, |it| it.0.start()).is_ok();
            section.names.push((TextRange::at(start, TextSize::of(word)), defines));
        }
        start += size(piece.len());
    }
}

/// Each name, and its right side with the lines that are indented under it.
fn take_definitions<'c>(
    code: &'c str,
    lines: &mut Vec<Line>,
    given: impl Iterator<Item = &'c str>,
) -> Vec<(TextRange, TextRange)> {
    let names = lines.iter().filter_map(|it| Some(&code[it.definition?.0]));
    let mut contexts =
        FxHashSet::from_iter(names.filter(|it| !is_name_of_expression(it)).chain(given));
    let mut written = Vec::<(TextRange, TextRange)>::new();
    let mut indent = None;
    lines.retain(|line| {
        if let Some(last) = written.last_mut().filter(|_| indent.is_some_and(|it| line.indent > it))
        {
            last.1 = last.1.cover(line.range);
            return false;
        }
        indent = None;
        let Some((name, right)) = line.definition.filter(|it| is_name_of_expression(&code[it.0]))
        else {
            return true;
        };
        let first = code[right].split(|it| !is_in_name(it)).next().unwrap_or_default();
        if code[right].starts_with(['[', '∅', 'Ø', '⌀']) || contexts.contains(first) {
            contexts.insert(&code[name]);
            return true;
        }
        written.push((name, right));
        indent = Some(line.indent);
        false
    });
    written
}

/// The number of parts and the height of each term, which is kept so that its address stays its own.
#[derive(Default)]
struct Sizes(FxHashMap<usize, (Term, usize, usize)>);

impl Sizes {
    /// `None` if it is past a limit.
    fn of(&mut self, term: &Term) -> Option<(usize, usize)> {
        if let Some(known) = self.0.get(&term.address()) {
            return Some((known.1, known.2));
        }
        let mut parts = 1;
        let mut height = 1;
        for child in term.kind.children() {
            let own = with_stack(|| self.of(child))?;
            parts = parts + own.0;
            height = height.max(own.1 + 1);
        }
        self.0.insert(term.address(), (term.clone(), parts, height));
        (parts <= LARGEST && height <= MAX_NESTING as usize).then_some((parts, height))
    }
}
