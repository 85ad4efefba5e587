//! Reads the sections of a worksheet: first their rules, and then each definition, answer and step.

use super::source::{self, Source, lines_in};
use super::{Marking, Section, Step, Worksheet, answers, blanks, expressions, indentation, names};
use crate::judgement::{Context, Judgement, Relation, Rule};
use crate::notation::{Places, Read, Reader, TypeCache, is_blank, is_in_name};
use crate::render::{Notation, Setting};
use crate::report::{Code, Diagnostic};
use crate::rules::{Block, RuleBook, Verdict};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use tfae_syntax::{Dialect, Language, Lines, TextRange, TextSize};

/// The most names before the first question. Each question has a copy of them.
const MAX_SHARED_NAMES: usize = 1_000;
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

/// How a text is to be read.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading<'a> {
    /// By default, the leading comment names it.
    pub(super) dialect: Option<Dialect>,
    pub(super) marking: Marking,
    /// If set, a judgement of this kind may lack its result.
    pub(super) query: Option<Relation>,
    /// The sheet whose languages, rules and modes hold, whatever the text says.
    pub(super) sheet: Option<&'a Worksheet>,
    /// Whether an answer is read even if it has a `???`.
    pub(super) reads_open_answers: bool,
}

impl Worksheet {
    /// Nothing is marked yet.
    pub(super) fn read(lines: Arc<Lines>, reading: Reading) -> Worksheet {
        let (comment, named) = Dialect::leading_comment(lines.text())
            .unwrap_or((TextRange::default(), Ok(Language::Tfae.into())));
        let on_paper =
            reading.sheet.map(Worksheet::dialect).or(reading.dialect).map_or(named, Ok).and_then(
                |it| it.on_paper().or(Err("worksheets are for the six course languages")),
            );
        let dialect =
            on_paper.or(Dialect::from(Language::Tfae).on_paper()).unwrap_or(Language::Tfae.into());
        let refusal = source::excess(&lines)
            .or(on_paper.err().map(|it| Diagnostic::new(Code::NoSuchSum, comment, it)));

        let is_refused = refusal.is_some();
        let mut diagnostics = Vec::from_iter(refusal);
        let mut source = Source::new(
            lines.clone(),
            if is_refused { "" } else { lines.text() },
            &mut diagnostics,
        );
        source.marking =
            reading.sheet.map_or(source.marking.plus(reading.marking), |it| it.source.marking);
        diagnostics.extend(source.lookalikes.clone());

        let mut sections: Vec<Section> = Vec::new();
        for index in 0..=source.headings.len() {
            let mut section = match reading.sheet {
                Some(sheet) => Section::by_sheet(&source, index, sheet),
                None => Section::by_own_rules(&source, index, dialect, sections.first()),
            };
            section.is_refused |= is_refused;
            if let Some(shared) = sections.first() {
                section.inherit(shared);
            }
            if !section.is_refused {
                section.read_lines(reading);
            }
            diagnostics.extend_from_slice(&section.diagnostics);
            sections.push(section);
        }
        Worksheet { source, sections, diagnostics }
    }
}

impl Section {
    fn unread(source: &Source, index: usize, book: RuleBook) -> Section {
        let range = source.section(index);
        let code = &source.code[range];
        let is_source = ["Number", "Boolean"].iter().any(|it| code.contains(it))
            && !["num", "bool", "λ"].iter().any(|it| code.replace("enum", "").contains(it));
        let setting = Setting {
            lines: source.lines.clone(),
            dialect: book.dialect,
            notation: if is_source { Notation::Source } else { Notation::Paper },
            is_as_written: true,
            given: Arc::default(),
        };
        Section {
            range,
            setting,
            marking: source.marking,
            book,
            changes: source.rules_in(range).iter().map(|it| it.range).collect(),
            is_refused: false,
            code: source.code.clone(),
            steps: Vec::new(),
            answers: Vec::new(),
            definitions: Default::default(),
            named_terms: Default::default(),
            defined: Vec::new(),
            names: Vec::new(),
            unmarked_from: None,
            diagnostics: Vec::new(),
        }
    }

    /// A question that `sheet` does not have, or one that comes again, is not read.
    fn by_sheet(source: &Source, index: usize, sheet: &Worksheet) -> Section {
        let place = match index.checked_sub(1).map(|it| &source.headings[it].label) {
            None => Some(0),
            Some(label) if source.section_of(label) == Some(index) => {
                sheet.source.section_of(label)
            }
            Some(_) => None,
        };
        let book = sheet.sections[place.unwrap_or(0)].book.clone();
        Section { is_refused: place.is_none(), ..Section::unread(source, index, book) }
    }

    /// `shared` is what stands before the first question.
    fn by_own_rules(
        source: &Source,
        index: usize,
        dialect: Dialect,
        shared: Option<&Section>,
    ) -> Section {
        let heading = index.checked_sub(1).map(|it| &source.headings[it]);
        let dialect = heading.and_then(|it| it.dialect).unwrap_or(dialect);
        let mut section =
            Section::unread(source, index, RuleBook::new(dialect, source.marking.is_strict));
        if heading.is_some_and(|it| it.is_faulty) || shared.is_some_and(|it| it.is_refused) {
            return Section { is_refused: true, ..section };
        }
        let (text, own) = (&source.with_rules, source.rules_in(section.range));
        let mut outcome = own.iter().try_for_each(|it| section.book.change(text, it));
        if let (Ok(()), Some((heading, shared))) = (&outcome, heading.zip(shared)) {
            let rule = |block: &Block| Rule::named(&text[block.name]);
            let mut inherited = source
                .rules_in(shared.range)
                .iter()
                .filter(|it| !own.iter().any(|own| rule(own) == rule(it)));
            outcome = inherited.try_for_each(|it| section.book.change(text, it)).map_err(|error| {
                let problem = format!(
                    "a rule that is changed before the first question does not suit this one: {}",
                    error.headline
                );
                Diagnostic::new(error.code, heading.range, problem).into()
            });
        }
        if let Err(error) = outcome {
            section.refuse(*error);
        }
        section
    }

    fn refuse(&mut self, reason: Diagnostic) {
        self.is_refused = true;
        self.diagnostics.push(reason);
    }

    fn inherit(&mut self, shared: &Section) {
        if shared.definitions.len() + shared.named_terms.len() > MAX_SHARED_NAMES {
            let reason =
                format!("at most {MAX_SHARED_NAMES} names may stand before the first question");
            return self.refuse(Diagnostic::new(
                Code::FileTooLarge,
                TextRange::empty(self.range.start()),
                reason,
            ));
        }
        self.definitions = shared.definitions.clone();
        self.named_terms = shared.named_terms.clone();
        self.setting.given = shared.setting.given.clone();
    }

    fn read_lines(&mut self, reading: Reading) {
        let (code, text, dialect) =
            (self.code.clone(), self.setting.lines.clone(), self.setting.dialect);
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
        let (types, mut contexts) = (TypeCache::default(), Vec::new());
        for line in lines {
            let definition = line.definition.filter(|&(name, right)| {
                line.indent == 0 || defines_context(&code[name], &code[right], &defined_names)
            });
            let mut reader = Reader::new(&code, definition.map_or(line.range, |it| it.1), dialect);
            (reader.query, reader.explains) = (reading.query, self.diagnostics.len() < EXPLAINED);
            (reader.named_terms, reader.types) =
                (Some(&named).filter(|it| !it.is_empty()), Some(&types));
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
