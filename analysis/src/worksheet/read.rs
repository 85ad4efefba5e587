//! Sorts the lines of a section into definitions, answers and steps, and reads each.

use super::divide::Reading;
use super::source::lines_in;
use super::{Section, WrittenStep, answers, blanks, expressions, indentation, names};
use crate::rules::Verdict;
use crate::rules::notation::{Places, Read, Reader, TypeCache, is_blank, is_in_name};
use crate::terms::{Context, Judgement, Rule};
use rustc_hash::FxHashSet;
use tfae_syntax::{TextRange, TextSize};

/// How many faulty expressions get the language's own wording, which takes a search.
const EXPLAINED: usize = 20;

/// A line that is not blank, without its margin and without a leading `where`.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) range: TextRange,
    pub(super) indent: usize,
    /// If it starts with `NAME =`: that name, and what follows.
    pub(super) definition: Option<(TextRange, TextRange)>,
}

impl Section {
    pub(super) fn read_lines(&mut self, reading: Reading) {
        let code = self.code.clone();
        let text = self.setting.lines.clone();
        let dialect = self.setting.dialect;
        let mut lines = Vec::from_iter(
            lines_in(&text, self.range).filter_map(|range| Line::new(text.text(), &code, range)),
        );
        expressions::take(self, &mut lines, reading);
        let named = std::mem::take(&mut self.named_terms);
        let given = self.setting.given.clone();
        let own_names =
            lines.iter().filter(|it| it.indent == 0).filter_map(|it| Some(&code[it.definition?.0]));
        let defined_names =
            FxHashSet::from_iter(own_names.chain(given.iter().map(|it| it.0.as_str())));
        let types = TypeCache::default();
        let mut contexts = Vec::new();
        for line in lines {
            let definition = line.definition.filter(|&(name, right)| {
                line.indent == 0 || defines_context(&code[name], &code[right], &defined_names)
            });
            let mut reader = Reader::new(&code, definition.map_or(line.range, |it| it.1), dialect);
            reader.query = reading.query;
            reader.explains = self.diagnostics.len() < EXPLAINED;
            reader.named_terms = Some(&named).filter(|it| !it.is_empty());
            reader.types = Some(&types);
            let outcome = if let Some((name, _)) = definition {
                let context = reader.all(Reader::context);
                self.names.push((name, true));
                self.defined.push((name, line.range));
                contexts.push((name, context.as_ref().map_or(Context::open(), Context::clone)));
                context.map(drop)
            } else if let Some((answer, outcome)) =
                answers::read(&mut reader, reading.reads_open_answers)
            {
                self.answers.push(answer);
                outcome
            } else {
                self.read_step(&mut reader, &code, line)
            };
            match outcome {
                Ok(()) => self.names.extend(reader.names.iter().map(|&name| (name, false))),
                Err(error) => self.diagnostics.push(*error),
            }
        }
        self.named_terms = named;
        self.defined.sort_by_key(|it| it.0.start());
        indentation::link(&mut self.steps);
        names::define(self, contexts);
        expressions::list_names(self);
    }

    /// A line that cannot be read is still a step, which is left open.
    fn read_step(&mut self, reader: &mut Reader, code: &str, line: Line) -> Read<()> {
        let rule = reader.take_rule();
        let mut places = Places { rule, ..Places::all(reader.extent()) };
        let claim = reader.all(|it| it.claim(&mut places));
        self.steps.push(WrittenStep {
            judgement: claim.as_ref().map_or(Judgement::Open, Judgement::clone),
            places,
            indent: line.indent,
            named: rule.and_then(|range| Rule::named(&code[range])),
            parent: None,
            premises: Vec::new(),
            end: 0,
            verdict: Verdict::default(),
            error: claim.as_ref().err().map(|it| it.headline.clone()),
        });
        claim.map(drop)
    }
}

/// Inside a tree, `α = num` compares two types. Whether `name = right` defines a context instead.
fn defines_context(name: &str, right: &str, defined: &FxHashSet<&str>) -> bool {
    let starts_context = |text: &str| text.starts_with(['Γ', 'σ', '∅', 'Ø', '⌀']);
    starts_context(name) || starts_context(right) || right.ends_with(']') || defined.contains(right)
}

impl Line {
    fn new(text: &str, code: &str, range: TextRange) -> Option<Line> {
        let whole = code[range].trim_end_matches(is_blank);
        let written = whole.trim_start_matches(is_blank);
        let margin = blanks::without_openers(
            text[range].get(..whole.len() - written.len()).unwrap_or_default(),
        );
        let indent = margin
            .chars()
            .map(|it| if it == '\t' { 4 } else { usize::from(it != '\u{FEFF}') })
            .sum();
        let end = range.start() + TextSize::of(whole);
        let suffix = |rest: &str| TextRange::new(end - TextSize::of(rest), end);
        let definition = |text: &str| {
            let after = text.trim_start_matches(is_in_name);
            let right = after
                .trim_start()
                .strip_prefix('=')
                .filter(|it| !it.starts_with(['=', '>']) && after.len() < text.len())?;
            Some((
                TextRange::new(suffix(text).start(), suffix(after).start()),
                suffix(right.trim_start()),
            ))
        };
        let after_where = written
            .strip_prefix("where")
            .filter(|it| it.is_empty() || it.starts_with(is_blank))
            .map(str::trim_start);
        let written =
            after_where.filter(|it| it.is_empty() || definition(it).is_some()).unwrap_or(written);
        (!written.is_empty()).then(|| Line {
            range: suffix(written),
            indent,
            definition: definition(written),
        })
    }
}
