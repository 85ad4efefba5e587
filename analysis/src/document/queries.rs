//! Each feature, asked of the program or worksheet at a place. Outside all of them there is no answer.

use super::{Document, DocumentPart};
use crate::base::report::Edit;
use crate::ide;
use crate::ide::call_hierarchy::Call;
use crate::ide::completion::Completions;
use crate::ide::folding::Fold;
use crate::ide::hover::Hover;
use crate::ide::inlay_hints::Hint;
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::signature_help::Signature;
use crate::ide::symbols::Symbol;
use crate::program::Program;

use std::sync::atomic::AtomicBool;
use tfae_syntax::{Dialect, TextRange, TextSize};

impl Document {
    pub fn dialect_at(&self, offset: TextSize) -> Option<Dialect> {
        self.whole_part(Some(offset)).map(|part| part.content.dialect())
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        let (part, offset) = self.part_at(offset)?;
        part.content.hover(offset).map(|it| Hover { range: part.host_range(it.range), ..it })
    }

    pub fn type_of_selection(&self, selection: TextRange) -> Option<(TextRange, String)> {
        let (part, selection) = self.part_in(selection)?;
        ide::hover::type_of_selection(part.content.program()?, selection)
            .map(|(range, ty)| (part.host_range(range), ty))
    }

    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        let (part, offset) = self.part_at(offset)?;
        part.content.definition(offset).map(|range| part.host_range(range))
    }

    pub fn type_definitions(&self, offset: TextSize) -> Vec<TextRange> {
        let Some((part, program, own)) = self.program_at(offset) else { return Vec::new() };
        ide::definition::type_definitions(program, own)
            .into_iter()
            .map(|it| part.host_range(it))
            .collect()
    }

    /// In every program that has the name's definition.
    pub fn references(&self, offset: TextSize) -> Option<Vec<Reference>> {
        self.part_at(offset)?;
        let name = self.definition(offset).map_or(offset, TextRange::start);
        let mut all = Vec::new();
        for (part, own) in
            self.parts.iter().filter_map(|part| Some((part, part.map.own_offset(name)?)))
        {
            let found = part.content.references(own);
            all.extend(
                found.into_iter().map(|it| Reference { range: part.host_range(it.range), ..it }),
            );
        }
        Some(in_order(all, |it| it.range.start()))
    }

    pub fn completions(&self, offset: TextSize) -> Option<Completions> {
        let (part, own) = self.part_at(offset)?;
        let mut list = part.content.completions(own);
        // These are the characters that a host may need escaped.
        let is_plain =
            |snippet: &String| !self.is_host() || !snippet.contains(['\n', '\t', '"', '\\']);
        list.items.retain(|item| item.snippet.as_ref().is_none_or(is_plain));
        let start = if list.range.is_empty() {
            offset
        } else {
            part.host_range(list.range).start().min(offset)
        };
        Some(Completions { range: TextRange::new(start, offset), ..list })
    }

    /// The end of the name that goes on at `offset`.
    pub fn end_of_word(&self, offset: TextSize) -> TextSize {
        TextSize::of(self.text())
            - TextSize::of(
                self.text()[offset.into()..].trim_start_matches(ide::completion::is_in_name),
            )
    }

    pub fn signature_help(&self, offset: TextSize) -> Option<Signature> {
        self.program_at(offset)
            .and_then(|(_, program, own)| ide::signature_help::signature_help(program, own))
    }

    /// The programs that `within` touches, each with its part of that.
    fn parts_in(&self, within: TextRange) -> impl Iterator<Item = (&DocumentPart, TextRange)> {
        self.parts.iter().filter_map(move |part| {
            Some((
                part,
                part.map
                    .own_range(within)?
                    .intersect(TextRange::up_to(TextSize::of(part.text())))?,
            ))
        })
    }

    pub fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        let mut all = Vec::new();
        for (part, own) in self.parts_in(within) {
            let tokens = part.content.semantic_tokens(own);
            if !self.is_host() {
                return tokens;
            }
            // A comment may go on past margins, which are the host's to colour.
            let lines = part.content.lines();
            let pieces = |it: SemanticToken| {
                let spanned = (lines.line_of(it.range.start())..=lines.line_of(it.range.end()))
                    .filter_map(move |line| lines.line_range(line).intersect(it.range));
                spanned.map(move |piece| SemanticToken { range: part.host_range(piece), ..it })
            };
            all.extend(tokens.into_iter().flat_map(pieces));
        }
        all.sort_by_key(|token| token.range.start());
        all.dedup_by(|next, last| next.range.start() < last.range.end());
        all
    }

    /// Two versions with one stamp differ in meaning only in the definitions whose text differs.
    pub fn stamp(&self) -> Option<u64> {
        self.plain().map(|program| program.model.stamp)
    }

    /// `range`, grown to whole top-level definitions.
    pub fn definitions_around(&self, range: TextRange) -> TextRange {
        let items = self.plain().into_iter().flat_map(|program| program.items_in(range));
        items.fold(range, |range, item| {
            range.cover(item.program.parse.items()[item.index as usize].range())
        })
    }

    fn placed_hints(
        &self,
        within: TextRange,
        hints: impl Fn(&DocumentPart, &Program, TextRange) -> Vec<Hint>,
    ) -> Vec<Hint> {
        let mut all = Vec::new();
        for (part, own) in self.parts_in(within) {
            let Some(program) = part.content.program() else { continue };
            let placed = |hint: Hint| Hint {
                offset: part.host_range(TextRange::empty(hint.offset)).start(),
                ..hint
            };
            all.extend(
                hints(part, program, own)
                    .into_iter()
                    .map(placed)
                    .filter(|it| within.contains_inclusive(it.offset)),
            );
        }
        in_order(all, |hint| hint.offset)
    }

    pub fn type_hints(&self, within: TextRange) -> Vec<Hint> {
        self.placed_hints(within, |_, program, own| ide::inlay_hints::type_hints(program, own))
    }

    /// The live values that have been worked out.
    pub fn live_values(&self, within: TextRange) -> Vec<Hint> {
        self.placed_hints(within, |part, program, _| {
            part.runs.live.get().map_or(Vec::new(), |run| run.hints(program))
        })
    }

    pub fn lacks_live_values(&self) -> bool {
        self.parts.iter().any(|part| {
            part.runs.live.get().is_none()
                && part.content.program().is_some_and(ide::live_values::may_have_values)
        })
    }

    /// Works out the live values. `None` if it is cancelled first.
    pub fn run_live(&self, cancelled: &AtomicBool) -> Option<()> {
        for part in self.parts.iter().filter(|part| part.runs.live.get().is_none()) {
            if let Some(program) = part.content.program() {
                _ = part.runs.live.set(ide::live_values::live_run(program, cancelled)?);
            }
        }
        Some(())
    }

    /// The program of a plain file. What follows is for those alone: a host has servers of its own.
    pub(super) fn plain(&self) -> Option<&Program> {
        self.only_part()?.content.program()
    }

    /// `None` if it has a syntax error.
    pub fn formatted(&self) -> Option<String> {
        match self.plain() {
            Some(program) => ide::formatting::format(program),
            None => Some(Edit::apply(&self.formatting()?, self.text())),
        }
    }

    /// The changes of blanks that bring it into the one style. With a syntax error there are none.
    pub fn formatting(&self) -> Option<Vec<Edit>> {
        Some(self.only_part()?.content.formatting())
    }

    pub fn symbols(&self) -> Option<Vec<Symbol>> {
        Some(self.only_part()?.content.symbols())
    }

    pub fn folds(&self) -> Option<Vec<Fold>> {
        Some(self.only_part()?.content.folds())
    }

    pub fn selection_ranges(&self, offset: TextSize) -> Option<Vec<TextRange>> {
        Some(self.only_part()?.content.selection_ranges(offset))
    }

    pub fn callable(&self, offset: TextSize) -> Option<Symbol> {
        ide::call_hierarchy::callable(self.plain()?, offset)
    }

    pub fn incoming_calls(&self, name: TextRange) -> Vec<Call> {
        self.plain()
            .map_or(Vec::new(), |program| ide::call_hierarchy::incoming_calls(program, name))
    }

    pub fn outgoing_calls(&self, name: TextRange) -> Vec<Call> {
        self.plain()
            .map_or(Vec::new(), |program| ide::call_hierarchy::outgoing_calls(program, name))
    }
}

/// Programs that share a string give the same answers in it.
fn in_order<T>(mut all: Vec<T>, place: fn(&T) -> TextSize) -> Vec<T> {
    all.sort_by_key(place);
    all.dedup_by_key(|it| place(it));
    all
}
