//! Worksheets: a student's own derivation, read line by line and marked by the kernel.

pub(crate) mod actions;
pub(crate) mod assist;
mod mark;
mod names;
mod read;
mod rules;
mod solve;
#[cfg(test)]
mod tests;

pub(crate) use solve::answer_question;

use crate::judgement::{Context, Definitions, Judgement, Name, Node, Rule, Tree, TreeBuilder};
use crate::kernel::{Part, Verdict};
use crate::program::MAX_FILE_SIZE;
use crate::render::{Derivation, Notation, Setting};
use crate::report::{Code, Diagnostic};
use std::sync::Arc;
use tfae_syntax::{Dialect, Kind, Language, Lexer, Lines, TextRange, TextSize};

pub(crate) struct Worksheet {
    /// Its dialect has `paper`, and its notation is the one that the student uses.
    pub(crate) setting: Setting,
    /// The text with blanks in place of its comments.
    code: String,
    /// In the order of the text, so that a step comes before its premises.
    steps: Vec<Step>,
    definitions: Definitions,
    /// Each occurrence of a context's name, and whether it defines it.
    names: Vec<(TextRange, bool)>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// A line that makes a claim.
struct Step {
    judgement: Judgement,
    places: Places,
    named: Option<Rule>,
    parent: Option<usize>,
    premises: Vec<usize>,
    /// The step after the last one that stands on this.
    end: usize,
    verdict: Verdict,
    /// The index of the diagnostic that says what is wrong with this step.
    error: Option<usize>,
}

/// Where the parts of a judgement are written. One that it lacks is the whole.
#[derive(Clone, Copy)]
struct Places {
    whole: TextRange,
    context: TextRange,
    subject: TextRange,
    result: TextRange,
    rule: Option<TextRange>,
}

impl Places {
    fn all(whole: TextRange) -> Places {
        Places { whole, context: whole, subject: whole, result: whole, rule: None }
    }

    fn of(&self, part: Part) -> TextRange {
        match part {
            Part::Context => self.context,
            Part::Subject => self.subject,
            Part::Result => self.result,
            Part::Rule => self.rule.unwrap_or(self.whole),
            Part::Whole => self.whole,
        }
    }

    /// With the name of its rule.
    fn line(&self) -> TextRange {
        self.whole.cover(self.of(Part::Rule))
    }
}

impl Worksheet {
    /// Without a `dialect`, the leading comment names it.
    pub(crate) fn new(lines: Arc<Lines>, dialect: Option<Dialect>) -> Worksheet {
        let mut sheet = Worksheet::unmarked(lines, dialect, None);
        if sheet.steps.is_empty() && sheet.diagnostics.is_empty() {
            let empty = Diagnostic::new(
                Code::OpenStep,
                TextRange::default(),
                "this worksheet has no derivation yet",
            );
            sheet.diagnostics.push(empty.help("write a judgement, such as `∅ ⊢ 1 + 2 : ???`"));
        }
        mark::mark(&mut sheet);
        sheet
    }

    /// With a `question`, a judgement of that kind may lack its result.
    fn unmarked(
        lines: Arc<Lines>,
        dialect: Option<Dialect>,
        question: Option<read::Relation>,
    ) -> Worksheet {
        let text = lines.text();
        let (comment, named) = Dialect::leading_comment(text)
            .unwrap_or((TextRange::default(), Ok(Language::Tfae.into())));
        let on_paper = dialect
            .map_or(named, Ok)
            .and_then(|it| it.on_paper().or(Err("worksheets are for the six course languages")));
        let dialect =
            on_paper.or(Dialect::from(Language::Tfae).on_paper()).unwrap_or(Language::Tfae.into());
        let code = if text.len() > MAX_FILE_SIZE {
            String::new()
        } else {
            without_comments(text, dialect)
        };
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
        let (steps, definitions, names, diagnostics) = Default::default();
        let mut sheet = Worksheet { setting, code, steps, definitions, names, diagnostics };
        match on_paper {
            _ if text.len() > MAX_FILE_SIZE => {
                sheet.diagnostics.push(crate::diagnostics::file_too_large())
            }
            Err(reason) => {
                sheet.diagnostics.push(Diagnostic::new(Code::NoSuchSum, comment, reason))
            }
            Ok(_) => sheet.read_lines(question),
        }
        sheet
    }

    fn read_lines(&mut self, question: Option<read::Relation>) {
        let (lines, code) = (self.setting.lines.clone(), std::mem::take(&mut self.code));
        let mut defined: Vec<(TextRange, Context)> = Vec::new();
        let mut open: Vec<(usize, usize)> = Vec::new();
        for number in 0..=lines.line_of(TextSize::of(&code)) {
            let range = lines.line_range(number);
            let mut reader = read::Reader::new(&code, range, self.setting.dialect, question);
            let Some(line) = reader.line(self.diagnostics.len()) else { continue };
            self.names.append(&mut reader.names);
            let error = line.error.is_some().then_some(self.diagnostics.len());
            self.diagnostics.extend(line.error);
            let judgement = match line.content {
                read::Content::Definition(name, context) => {
                    defined.push((name, context));
                    continue;
                }
                read::Content::Claim(judgement) => judgement,
            };
            let margin = &code[TextRange::new(range.start(), line.places.whole.start())];
            let indent = margin
                .chars()
                .map(|it| if it == '\t' { 4 } else { usize::from(it != '\u{FEFF}') })
                .sum();
            while open.pop_if(|outer| outer.1 >= indent).is_some() {}
            let (index, parent) = (self.steps.len(), open.last().map(|outer| outer.0));
            parent.into_iter().for_each(|parent| self.steps[parent].premises.push(index));
            open.push((index, indent));
            let (places, named, verdict) = (line.places, line.named, Verdict::default());
            self.steps.push(Step {
                judgement,
                places,
                named,
                parent,
                premises: Vec::new(),
                end: index + 1,
                verdict,
                error,
            });
        }
        for index in (0..self.steps.len()).rev() {
            self.steps[index].end =
                self.steps[index].premises.last().map_or(index + 1, |&last| self.steps[last].end);
        }
        self.code = code;
        names::define(self, defined);
    }

    fn text(&self) -> &str {
        self.setting.lines.text()
    }

    pub(crate) fn is_correct(&self) -> bool {
        self.diagnostics.is_empty()
    }

    /// The step on the line of `offset`.
    fn step_at(&self, offset: TextSize) -> Option<usize> {
        let lines = &self.setting.lines;
        self.steps
            .binary_search_by_key(&lines.line_of(offset), |step| {
                lines.line_of(step.places.whole.start())
            })
            .ok()
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = TextRange> {
        self.steps.iter().filter(|step| step.parent.is_none()).map(|step| step.places.whole)
    }

    /// The student's tree that `offset` is in or after, with its wrong steps marked.
    pub(crate) fn derivation(
        &self,
        offset: TextSize,
        notation: Option<Notation>,
    ) -> Option<Derivation> {
        let last =
            self.steps.partition_point(|step| step.places.whole.start() <= offset).max(1) - 1;
        let last = self.step_at(offset).unwrap_or(last);
        let root = self.steps.get(..=last)?.iter().rposition(|step| step.parent.is_none())?;
        let (mut tree, mut pending) = (TreeBuilder::of_height(usize::MAX), vec![(root, 0)]);
        while let Some((index, depth)) = pending.pop() {
            let step = &self.steps[index];
            let error = step.error.map(|error| self.diagnostics[error].headline.clone());
            let rule = step.named.or(step.verdict.rule);
            let node = || Node {
                range: Some(step.places.whole),
                error,
                ..Node::new(step.judgement.clone(), rule, step.error.is_none())
            };
            if tree.add_at(depth, node) && !matches!(step.judgement, Judgement::Condition(_)) {
                pending.extend(step.premises.iter().rev().map(|&premise| (premise, depth + 1)));
            }
        }
        let tree: Tree = tree.finish();
        Some(Derivation::new(
            tree,
            Setting { notation: notation.unwrap_or(self.setting.notation), ..self.setting.clone() },
        ))
    }

    fn name(&self, range: TextRange) -> Name {
        self.code[range].into()
    }
}

fn without_comments(text: &str, dialect: Dialect) -> String {
    let mut code = String::with_capacity(text.len());
    for lexeme in Lexer::new(text, dialect) {
        let piece = &text[lexeme.range];
        match lexeme.kind {
            Kind::LineComment | Kind::BlockComment => code.extend(
                piece.bytes().map(|it| if matches!(it, b'\n' | b'\r') { it as char } else { ' ' }),
            ),
            _ => code += piece,
        }
    }
    code
}
