//! Reads the lines of each section, in its language, and says once what each name in them means.

mod answers;
mod contexts;
mod definitions;
mod expressions;
mod rules;
mod steps;

pub(super) use rules::by_own_rules;

use super::source::{extent, is_hole};
use super::{Marking, Section, Source};
use crate::base::report::{Code, Diagnostic};
use crate::rules::notation::{Found, Glossary, Read, Reader, TypeCache};
use crate::rules::{Block, RuleBook};
use crate::terms::Relation;
use crate::trees::render::{Notation, Setting};
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Lexeme, Node};
use tfae_syntax::{TextRange, TextSize};

/// The most names before the first question. Each question has a copy of them.
const MAX_SHARED_NAMES: usize = 1_000;
/// How many faulty expressions get the language's own wording, which takes a search.
const EXPLAINED: usize = 20;

/// What a text is read as.
#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    Worksheet,
    /// A judgement of this kind may lack its result.
    Query(Relation),
    /// What a sheet asks. Each part that is a blank is read as a wildcard.
    Template,
    /// An answer to a part of a handout. Its notes are passed over.
    Submission(Handed<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Handed<'a> {
    /// The handout, and its section for the question.
    pub(crate) source: &'a Source,
    pub(crate) section: &'a Section,
    /// What stands before the first question there, if the text to be read is that part of the submission.
    pub(crate) opening: Option<&'a Section>,
    /// Where the answer is, if it stands among those to other questions. The nearest definition of a name counts.
    pub(crate) near: Option<TextSize>,
}

impl Purpose<'_> {
    pub(super) fn is_submission(self) -> bool {
        matches!(self, Purpose::Submission(_))
    }
}

struct Resolver<'a> {
    source: &'a Source,
    purpose: Purpose<'a>,
    section: Section,
    types: TypeCache,
}

/// What reading some signs gave, and what it met on its way.
struct Reading<T> {
    outcome: Read<T>,
    found: Found,
}

impl Section {
    /// `node` is a section of `source`.
    pub(crate) fn unread(source: &Source, node: Node, book: RuleBook, marking: Marking) -> Section {
        let setting = Setting {
            lines: source.lines.clone(),
            dialect: book.dialect,
            notation: notation_of(source, node),
            is_as_written: true,
            given: Arc::default(),
        };
        let rules =
            node.nodes().filter_map(|it| Block::of(it, &source.tree, source.text())).collect();
        Section {
            range: node.range(),
            setting,
            has_named_terms: false,
            marking,
            book,
            rules,
            is_refused: source.is_too_long,
            has_open_rule: false,
            steps: Vec::new(),
            answers: Vec::new(),
            definitions: Vec::new(),
            prose: Vec::new(),
            glossary: Glossary::default(),
            uses: Vec::new(),
            holes: Vec::new(),
            respellings: Vec::new(),
            stray_blanks: Vec::new(),
            cost: 0,
            is_cut_short: false,
            diagnostics: Vec::new(),
        }
    }

    /// `shared` is what stands before the first question.
    pub(crate) fn resolved(
        mut self,
        source: &Source,
        node: Node,
        shared: Option<&Section>,
        purpose: Purpose,
    ) -> Section {
        if let Some(shared) = shared {
            self.inherit(shared);
        }
        if self.is_refused {
            return self;
        }
        let mut resolver = Resolver { source, purpose, section: self, types: TypeCache::default() };
        let items = Vec::from_iter(node.nodes());
        let lines = resolver.define_names(&items);
        resolver.read_lines(&lines);
        resolver.report_unknown_names();
        let mut section = resolver.section;
        if section.has_named_terms {
            section.setting.notation = Notation::Paper;
        }
        section
    }

    fn refuse(&mut self, reason: Diagnostic) {
        self.is_refused = true;
        self.diagnostics.push(reason);
    }

    fn inherit(&mut self, shared: &Section) {
        if shared.glossary.len() > MAX_SHARED_NAMES {
            let reason =
                format!("at most {MAX_SHARED_NAMES} names may stand before the first question");
            return self.refuse(Diagnostic::new(
                Code::FileTooLarge,
                TextRange::empty(self.range.start()),
                reason,
            ));
        }
        self.glossary = shared.glossary.inherited();
        self.has_named_terms = shared.has_named_terms;
        self.setting.given = shared.setting.given.clone();
    }

    /// A reader for `signs` of `text`, which knows the names of this section.
    fn reader<'r>(&'r self, text: &'r str, signs: &'r [Lexeme], place: TextSize) -> Reader<'r> {
        let mut reader = Reader::new(text, signs, place, self.setting.dialect);
        reader.glossary = Some(&self.glossary);
        reader.explains = self.diagnostics.len() < EXPLAINED;
        reader
    }
}

fn notation_of(source: &Source, section: Node) -> Notation {
    let items = section.nodes().filter(|it| !matches!(it.kind(), Kind::Rule | Kind::Prose));
    let mut notation = Notation::Paper;
    for word in items.flat_map(|it| source.spellings(it.range())) {
        if matches!(word, "num" | "bool" | "λ") {
            return Notation::Paper;
        } else if matches!(word, "Number" | "Boolean") {
            notation = Notation::Source;
        }
    }
    notation
}

/// The range of what follows the label or the name of `item`. It is empty if nothing does.
fn body_of(item: Node) -> TextRange {
    item.node(Kind::Body).map_or(TextRange::empty(item.range().end()), Node::range)
}

impl Resolver<'_> {
    fn read_lines(&mut self, items: &[Node]) {
        for (at, &item) in items.iter().enumerate() {
            match item.kind() {
                Kind::Answer if self.is_meant_as_root(item, items.get(at + 1).copied()) => {
                    self.add_step(item, body_of(item))
                }
                Kind::Answer | Kind::Counterexample => self.add_answer(item),
                Kind::Step => self.add_step(item, body_of(item)),
                // It is a side condition, such as `α = num`.
                Kind::Definition => self.add_step(item, item.range()),
                Kind::Prose => {
                    self.section.prose.push(item.range());
                    let signs = self.source.signs_in(item.range()).iter();
                    self.section
                        .holes
                        .extend(signs.filter(|it| it.kind == Kind::Open).map(|it| it.range));
                }
                Kind::StrayBar | Kind::Rule => self.report_stray_bar(item),
                _ => {}
            }
        }
        self.link_steps();
    }

    /// In a submission, `answer:` may stand before the first line of a tree.
    fn is_meant_as_root(&self, answer: Node, next: Option<Node>) -> bool {
        let Purpose::Submission(handed) = self.purpose else { return false };
        let indent = |item: Node| self.source.indent(item.range().start());
        let has_premise =
            next.is_some_and(|it| it.kind() == Kind::Step && indent(it) > indent(answer));
        !handed.section.steps.is_empty() && (handed.section.answers.is_empty() || has_premise)
    }

    fn report_stray_bar(&mut self, item: Node) {
        let Some(bar) =
            item.node(Kind::StrayBar).or((item.kind() == Kind::StrayBar).then_some(item))
        else {
            return;
        };
        if self.purpose.is_submission() {
            self.section.prose.extend((item.kind() == Kind::Rule).then_some(item.range()));
        }
        let error = Diagnostic::new(
            Code::UnreadableLine,
            bar.range(),
            "a tree is written here without bars: the conclusion first, and each premise indented under it",
        );
        self.section.diagnostics.push(error.help("write `∅ ⊢ 1 + 2 : num`, and then `  ∅ ⊢ 1 : num` and `  ∅ ⊢ 2 : num` on lines of their own"));
    }

    /// In a template, the parts of blanks that lie in `range`.
    fn blanks_in(&self, range: TextRange) -> Vec<TextRange> {
        if !matches!(self.purpose, Purpose::Template) {
            return Vec::new();
        }
        let pieces =
            self.source.blanks_in(range).iter().filter_map(|it| it.answer.intersect(range));
        pieces.filter_map(|it| extent(self.source.signs_in(it))).collect()
    }

    /// Reads the signs of `range`, with these `blanks` open.
    fn read<T>(
        &self,
        range: TextRange,
        blanks: &[TextRange],
        read: impl FnOnce(&mut Reader) -> Read<T>,
    ) -> Reading<T> {
        let mut reader =
            self.section.reader(self.source.text(), self.source.signs_in(range), range.start());
        reader.types = Some(&self.types);
        reader.expressions = self.source.expressions.as_ref();
        reader.blanks = blanks;
        if let Purpose::Query(relation) = self.purpose {
            reader.query = Some(relation);
        }
        let outcome = reader.line(read);
        Reading { outcome, found: reader.found }
    }

    /// Keeps what the reading of `range` has met, or reports its error.
    fn keep<T>(
        &mut self,
        range: TextRange,
        blanks: &[TextRange],
        reading: Reading<T>,
    ) -> Option<T> {
        let Reading { outcome, found } = reading;
        let is_stray = |blank: &&TextRange| outcome.is_err() || !found.blanks.contains(blank);
        self.section.stray_blanks.extend(blanks.iter().filter(is_stray));
        match outcome {
            Ok(read) => {
                self.section.uses.extend(found.uses);
                self.section.respellings.extend(found.respellings);
                self.keep_holes(range);
                Some(read)
            }
            Err(error) => {
                self.section.diagnostics.push(*error);
                None
            }
        }
    }

    fn keep_holes(&mut self, range: TextRange) {
        self.section
            .holes
            .extend(self.source.signs_in(range).iter().filter(|it| is_hole(it)).map(|it| it.range));
    }
}
