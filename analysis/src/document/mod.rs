//! A file as an editor sees it: one program, a worksheet, or a host with programs inside.
//!
//! A document has parts, each with a map between its offsets and the file's. A file of our own is
//! one part with the identity map. `queries` asks the features, and maps their answers.

mod conflicts;
mod content;
pub(crate) mod deprecated;
mod edits;
mod queries;
mod reports;
mod runs;
mod searches;
mod sheets;
mod suites;
#[cfg(test)]
mod tests;

pub use edits::Offer;
pub use reports::Report;
pub use runs::{Lens, RunOptions};
pub use sheets::{Sheet, Submission};

use crate::base::Budget;
use crate::base::report::{Diagnostic, Edit};
use crate::exam;
use crate::homework::hosts::{self, Embedded, Expectation, Findings, SourceMap};
use crate::ide::live_values::LiveRun;
use crate::program::{MAX_FILE_SIZE, PreviousVersion, Program};
use crate::worksheet::{Marking, Source, Worksheet};
use content::Content;
use reports::TestRun;
use rustc_hash::FxHashMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use tfae_syntax::{ColumnUnit, Dialect, Lines, TextRange, TextSize};

#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DocumentKind {
    Program(Dialect),
    /// Without a dialect, its leading comment names one.
    Worksheet(Option<Dialect>),
    /// With the language of the programs that do not name their own.
    Scala(Option<Dialect>),
    Markdown,
}

/// One version of one file. All offsets are the file's.
pub struct Document {
    lines: Arc<Lines>,
    kind: DocumentKind,

    parts: Vec<DocumentPart>,
    /// What is wrong with a host itself, outside all parts.
    remarks: Vec<Diagnostic>,
    /// How many programs each string of the host is a part of, by where it starts.
    users: FxHashMap<TextSize, usize>,
}

/// How a document is opened, where the default will not do.
#[derive(Default)]
#[non_exhaustive]
pub struct Opening<'a> {
    /// It saves work, most if nothing else holds it. It never changes a result.
    pub previous: Option<Arc<Document>>,
    /// The modes that each worksheet has, beside its own.
    pub marking: Marking,
    /// Once this is set, marking stops, and what it has not reached is not known.
    pub cancelled: Option<&'a AtomicBool>,
}

/// A program or worksheet of a document.
struct DocumentPart {
    content: Content,
    map: Arc<SourceMap>,
    expectation: Expectation,
    /// In a Scala test, what the homework's parser refuses.
    refusals: Vec<Diagnostic>,
    place: TextRange,
    runs: Arc<Runs>,
}

/// What running a program has shown. Later versions keep it for as long as that program is the same.
#[derive(Default)]
struct Runs {
    live: OnceLock<LiveRun>,
    test: OnceLock<TestRun>,
}

impl DocumentKind {
    fn findings(self, lines: &Lines) -> Findings {
        match self {
            DocumentKind::Scala(of_project) => hosts::scala::findings(lines.text(), of_project),
            DocumentKind::Markdown => hosts::markdown::findings(lines),
            DocumentKind::Program(_) | DocumentKind::Worksheet(_) => Findings::default(),
        }
    }
}

impl Document {
    pub fn open(lines: Arc<Lines>, kind: DocumentKind, opening: Opening) -> Document {
        let Opening { previous, marking, cancelled } = opening;
        let budget = Budget { cancelled, ..Budget::FULL };
        let mut document = Document {
            lines: lines.clone(),
            kind,
            parts: Vec::new(),
            remarks: Vec::new(),
            users: FxHashMap::default(),
        };
        match kind {
            DocumentKind::Worksheet(dialect) => {
                let source = match previous.as_deref().and_then(Document::only_worksheet) {
                    Some(previous) => previous.source.edited(lines),
                    None => Source::new(lines),
                };
                let worksheet = exam::checked(source, dialect, marking, budget);
                document.parts.push(DocumentPart::whole(Content::Worksheet(worksheet.into())));
            }
            DocumentKind::Program(dialect) => {
                let previous = previous.and_then(Document::into_previous_version);
                let program = Program::of_lines(lines, dialect, previous);
                document.parts.push(DocumentPart::whole(Content::Program(program.into())));
            }
            _ if lines.text().len() > MAX_FILE_SIZE => {
                document.remarks.push(crate::program::diagnostics::file_too_large())
            }
            DocumentKind::Scala(_) | DocumentKind::Markdown => {
                document.embed(kind.findings(&lines), previous.as_deref(), marking, budget)
            }
        }
        document
    }

    fn into_previous_version(self: Arc<Document>) -> Option<PreviousVersion> {
        match Arc::try_unwrap(self) {
            Ok(mut document) => document.parts.pop()?.content.into_previous_version(),
            Err(shared) => Some(shared.parts.last()?.content.program()?.into()),
        }
    }

    fn embed(
        &mut self,
        findings: Findings,
        previous: Option<&Document>,
        marking: Marking,
        budget: Budget,
    ) {
        let earlier = previous
            .iter()
            .flat_map(|it| &it.parts)
            .map(|it| ((it.text(), it.content.dialect()), &it.runs));
        let earlier: FxHashMap<_, _> = earlier.collect();
        self.remarks = findings.remarks;
        for Embedded { excerpt, dialect, expectation, place } in findings.embedded {
            let runs = dialect
                .and_then(|it| earlier.get(&(excerpt.text.as_str(), it)))
                .map_or_else(Arc::default, |&runs| runs.clone());
            let mut literals: Vec<TextSize> =
                excerpt.map.segments.iter().map(|it| it.literal).collect();
            literals.sort_unstable();
            literals.dedup();
            literals.into_iter().for_each(|literal| *self.users.entry(literal).or_default() += 1);
            let own = Arc::new(Lines::new(excerpt.text));
            let map = Arc::new(excerpt.map);
            let content = match dialect {
                Some(dialect) => {
                    let program = Program::of_lines(own, dialect, None);
                    Content::Program(self.located(program, map.clone()).into())
                }
                None => Content::Worksheet(
                    exam::checked(Source::new(own), None, marking, budget).into(),
                ),
            };
            let in_homework =
                content.program().filter(|_| matches!(self.kind, DocumentKind::Scala(Some(_))));
            let refusals = in_homework.map_or(Vec::new(), hosts::homework::refusals);
            self.parts.push(DocumentPart { content, map, expectation, refusals, place, runs });
        }
    }

    /// `program`, with messages that give the file's line numbers.
    fn located(&self, mut program: Program, map: Arc<SourceMap>) -> Program {
        let host = self.lines.clone();
        let own = program.lines.clone();
        program.locator = Some(Arc::new(move |at| {
            host.position(
                map.host_range(TextRange::empty(at), own.text()).start(),
                ColumnUnit::Utf32,
            )
        }));
        program
    }

    pub fn kind(&self) -> DocumentKind {
        self.kind
    }

    /// Whether it is another language's file, which has servers of its own.
    pub fn is_host(&self) -> bool {
        matches!(self.kind, DocumentKind::Scala(_) | DocumentKind::Markdown)
    }

    pub fn lines(&self) -> &Arc<Lines> {
        &self.lines
    }

    pub fn text(&self) -> &str {
        self.lines.text()
    }

    /// The program that `offset` is in, and its own offset there.
    fn part_at(&self, offset: TextSize) -> Option<(&DocumentPart, TextSize)> {
        let found = self.parts.iter().find_map(|part| Some((part, part.map.own_offset(offset)?)));
        found.map(|(part, own)| (part, own.min(TextSize::of(part.text()))))
    }

    fn program_at(&self, offset: TextSize) -> Option<(&DocumentPart, &Program, TextSize)> {
        let (part, own) = self.part_at(offset)?;
        Some((part, part.content.program()?, own))
    }

    /// The program that `range` starts in, and the part of it that is selected.
    fn part_in(&self, range: TextRange) -> Option<(&DocumentPart, TextRange)> {
        let (part, start) = self.part_at(range.start())?;
        let end = part
            .map
            .own_offset(range.end())
            .unwrap_or(start)
            .clamp(start, TextSize::of(part.text()));
        Some((part, TextRange::new(start, end)))
    }

    /// The program at `offset`, or whose call or block that is in. A plain file's needs no offset.
    fn whole_part(&self, offset: Option<TextSize>) -> Option<&DocumentPart> {
        let used_at = |offset| self.parts.iter().find(|part| part.place.contains_inclusive(offset));
        self.only_part().or_else(|| used_at(offset?).or(self.part_at(offset?).map(|it| it.0)))
    }

    fn only_part(&self) -> Option<&DocumentPart> {
        self.parts.first().filter(|_| !self.is_host())
    }

    fn only_worksheet(&self) -> Option<&Worksheet> {
        self.only_part()?.content.worksheet()
    }

    /// Whether `range` of `part` is in a string that another program has too.
    fn is_shared(&self, part: &DocumentPart, range: TextRange) -> bool {
        let mut touched = part.map.segments.iter().filter(|it| it.own.contains(range.start()));
        touched.any(|it| self.users.get(&it.literal).is_some_and(|&users| users > 1))
    }

    /// `edits` of a program as edits of the file. `None` if the host cannot spell them: they are
    /// tried on a copy, whose program must then be the edited one.
    fn host_edits(&self, part: &DocumentPart, edits: Vec<Edit>) -> Option<Vec<Edit>> {
        if !self.is_host() {
            return Some(edits);
        }
        let mut mapped: Vec<Edit> =
            edits.iter().map(|edit| part.map.host_edit(edit, part.text(), &self.lines)).collect();
        mapped.sort_by_key(|edit| edit.range.start());
        if !Edit::are_in_order(&mapped) {
            return None;
        }
        let after = self.kind.findings(&Lines::new(Edit::apply(&mapped, self.text()))).embedded;
        let index = self.parts.iter().position(|it| std::ptr::eq(it, part))?;
        let wanted = Edit::apply(&edits, part.text());
        (after.len() == self.parts.len() && after[index].excerpt.text.lines().eq(wanted.lines()))
            .then_some(mapped)
    }
}

impl DocumentPart {
    fn whole(content: Content) -> DocumentPart {
        let place = TextRange::up_to(TextSize::of(content.lines().text()));
        let map = SourceMap::identity(place.end()).into();
        DocumentPart {
            content,
            map,
            expectation: Expectation::Nothing,
            refusals: Vec::new(),
            place,
            runs: Arc::default(),
        }
    }

    fn text(&self) -> &str {
        self.content.lines().text()
    }

    fn host_range(&self, range: TextRange) -> TextRange {
        self.map.host_range(range, self.text())
    }
}
