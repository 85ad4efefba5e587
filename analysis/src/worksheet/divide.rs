//! Divides a worksheet into sections, and gives each its language, its rules and the shared names.

use super::source::{self, Source};
use super::{Marking, Section, Worksheet};
use crate::base::report::{Code, Diagnostic};
use crate::rules::{Block, RuleBook};
use crate::terms::{Relation, Rule};
use crate::trees::render::{Notation, Setting};
use std::sync::Arc;
use tfae_syntax::{Dialect, Language, Lines, TextRange};

/// The most names before the first question. Each question has a copy of them.
const MAX_SHARED_NAMES: usize = 1_000;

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
        let text = &source.with_rules;
        let own = source.rules_in(section.range);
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
}
