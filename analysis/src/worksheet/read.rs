//! Sorts the lines of a worksheet into rules, modes, definitions, answers and steps, and reads each.

use super::{Marking, Step, Worksheet, answers, expressions, indentation, names, spellings};
use crate::judgement::{Context, Judgement, NamedTerms, Relation, Rule};
use crate::notation::{Places, Read, Reader, TypeCache, is_blank, is_in_name};
use crate::program::MAX_FILE_SIZE;
use crate::render::{Notation, Setting};
use crate::report::{Code, Diagnostic};
use crate::rules::{RuleBook, Verdict, blocks};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use tfae_syntax::{Dialect, Language, Lines, TextRange, TextSize};

const MAX_LINES: u32 = 200_000;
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

impl Worksheet {
    /// With a `question`, a judgement of that kind may lack its result.
    pub(super) fn read(
        lines: Arc<Lines>,
        dialect: Option<Dialect>,
        marking: Marking,
        question: Option<Relation>,
    ) -> Worksheet {
        let text = lines.text();
        let (comment, named) = Dialect::leading_comment(text)
            .unwrap_or((TextRange::default(), Ok(Language::Tfae.into())));
        let on_paper = dialect
            .map_or(named, Ok)
            .and_then(|it| it.on_paper().or(Err("worksheets are for the six course languages")));
        let dialect =
            on_paper.or(Dialect::from(Language::Tfae).on_paper()).unwrap_or(Language::Tfae.into());
        let refusal = match on_paper {
            _ if text.len() > MAX_FILE_SIZE => Some(crate::diagnostics::file_too_large()),
            _ if lines.line_of(TextSize::of(text)) > MAX_LINES => Some(Diagnostic::new(
                Code::FileTooLarge,
                TextRange::default(),
                format!("a worksheet may have at most {MAX_LINES} lines; split it into several"),
            )),
            Err(reason) => Some(Diagnostic::new(Code::NoSuchSum, comment, reason)),
            Ok(_) => None,
        };
        let (mut code, unclosed) =
            if refusal.is_some() { Default::default() } else { spellings::without_comments(text) };
        let mut diagnostics = Vec::from_iter(unclosed);
        let marking = marking.plus(take_modes(&lines, &mut code, &mut diagnostics));
        let is_source = ["Number", "Boolean"].iter().any(|it| code.contains(it))
            && !["num", "bool", "λ"].iter().any(|it| code.replace("enum", "").contains(it));
        let notation = if is_source { Notation::Source } else { Notation::Paper };
        let setting = Setting {
            lines: lines.clone(),
            dialect,
            notation,
            is_as_written: true,
            given: Arc::default(),
        };
        let (changes, steps, answers, definitions, names) = Default::default();
        let (book, is_refused) = (RuleBook::new(dialect, marking.is_strict), refusal.is_some());
        diagnostics.extend(refusal);
        let mut sheet = Worksheet {
            setting,
            marking,
            book,
            changes,
            is_refused,
            code,
            steps,
            answers,
            definitions,
            has_named_terms: false,
            names,
            diagnostics,
        };
        sheet.read_rules();
        if !sheet.is_refused {
            sheet.diagnostics.extend(spellings::respell(&mut sheet.code));
            sheet.read_lines(question);
        }
        sheet
    }

    fn read_rules(&mut self) {
        for block in blocks(&self.code) {
            if let Err(error) = self.book.change(&self.code, &block) {
                self.diagnostics.push(*error);
                self.is_refused = true;
                return;
            }
            self.changes.push(block.range);
            spellings::blank_out(&mut self.code, block.range);
        }
    }

    fn read_lines(&mut self, question: Option<Relation>) {
        let (code, dialect) = (std::mem::take(&mut self.code), self.setting.dialect);
        let mut lines = Vec::from_iter(
            line_ranges(&self.setting.lines, &code).filter_map(|range| Line::new(&code, range)),
        );
        let named: NamedTerms =
            expressions::take(&code, dialect, &mut lines, &mut self.diagnostics);
        if !named.is_empty() {
            (self.has_named_terms, self.setting.notation) = (true, Notation::Paper);
        }
        let defined_names = FxHashSet::from_iter(
            lines.iter().filter(|it| it.indent == 0).filter_map(|it| Some(&code[it.definition?.0])),
        );
        let (types, mut defined) = (TypeCache::default(), Vec::new());
        for line in lines {
            let definition = line.definition.filter(|&(name, right)| {
                line.indent == 0 || defines_context(&code[name], &code[right], &defined_names)
            });
            let mut reader = Reader::new(&code, definition.map_or(line.range, |it| it.1), dialect);
            (reader.question, reader.explains) = (question, self.diagnostics.len() < EXPLAINED);
            (reader.named_terms, reader.types) =
                (self.has_named_terms.then_some(&named), Some(&types));
            let outcome = if let Some((name, _)) = definition {
                let context = reader.all(Reader::context);
                self.names.push((name, true));
                defined.push((name, context.as_ref().map_or(Context::open(), Context::clone)));
                context.map(drop)
            } else if let Some(answer) = answers::read(&mut reader) {
                answer.map(|answer| self.answers.push(answer))
            } else {
                self.read_step(&mut reader, &code, line)
            };
            match outcome {
                Ok(()) => self.names.extend(reader.names.iter().map(|&name| (name, false))),
                Err(error) => self.diagnostics.push(*error),
            }
        }
        self.code = code;
        indentation::link(&mut self.steps);
        names::define(self, defined);
    }

    /// A line that cannot be read is still a step, which is left open.
    fn read_step(&mut self, reader: &mut Reader, code: &str, line: Line) -> Read<()> {
        let rule = reader.take_rule();
        let mut places = Places { rule, ..Places::all(reader.extent()) };
        let claim = reader.all(|it| it.claim(&mut places));
        self.steps.push(Step {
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

fn line_ranges(lines: &Lines, code: &str) -> impl Iterator<Item = TextRange> {
    (0..=lines.line_of(TextSize::of(code))).map(|number| lines.line_range(number))
}

/// Reads the `marking:` lines, and blanks them out.
fn take_modes(lines: &Lines, code: &mut String, diagnostics: &mut Vec<Diagnostic>) -> Marking {
    let mut marking = Marking::default();
    if !code.contains("marking:") {
        return marking;
    }
    for range in Vec::from_iter(line_ranges(lines, code)) {
        let Some(modes) = code[range].trim_matches(is_blank).strip_prefix("marking:") else {
            continue;
        };
        match modes.parse() {
            Ok(more) => marking = marking.plus(more),
            Err(reason) => diagnostics.push(Diagnostic::new(Code::UnreadableLine, range, reason)),
        }
        spellings::blank_out(code, range);
    }
    marking
}

/// Inside a tree, `α = num` compares two types. Whether `name = right` defines a context instead.
fn defines_context(name: &str, right: &str, defined: &FxHashSet<&str>) -> bool {
    let starts_context = |text: &str| text.starts_with(['Γ', 'σ', '∅', 'Ø', '⌀']);
    starts_context(name) || starts_context(right) || right.ends_with(']') || defined.contains(right)
}

impl Line {
    fn new(code: &str, range: TextRange) -> Option<Line> {
        let whole = code[range].trim_end_matches(is_blank);
        let written = whole.trim_start_matches(is_blank);
        let margin = whole[..whole.len() - written.len()].chars();
        let indent =
            margin.map(|it| if it == '\t' { 4 } else { usize::from(it != '\u{FEFF}') }).sum();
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
