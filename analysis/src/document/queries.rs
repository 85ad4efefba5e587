//! Each feature, asked of the program or worksheet at a place. Outside all of them there is no answer.

use super::{Document, Part};
use crate::derive::NoDerivation;
use crate::eval::{self, Budget, Console, Stop};
use crate::ide::actions::ActionKind;
use crate::ide::call_hierarchy::Call;
use crate::ide::completion::Completions;
use crate::ide::derivation::{DerivationKind, DerivationOptions};
use crate::ide::folding::Fold;
use crate::ide::hover::Hover;
use crate::ide::inlay_hints::Hint;
use crate::ide::references::Reference;
use crate::ide::semantic_tokens::SemanticToken;
use crate::ide::signature_help::Signature;
use crate::ide::symbols::Symbol;
use crate::ide::{self, Category};
use crate::program::Program;
use crate::render::Derivation;
use crate::report::{Diagnostic, Edit, Fix};
use crate::worksheet::{self, assist};
use std::sync::atomic::AtomicBool;
use tfae_syntax::{Dialect, TextRange, TextSize};

/// A place to offer runs and derivations at.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Lens {
    pub offset: TextSize,
    pub is_correct: bool,
    /// Whether it can be run, if only by the evaluation rules.
    pub can_run: bool,
}

/// A change that is offered.
#[derive(Debug)]
#[non_exhaustive]
pub struct Offer {
    pub title: String,
    pub kind: ActionKind,
    /// In order, without overlap.
    pub edits: Vec<Edit>,
    pub fixes: Option<Diagnostic>,
}

impl Document {
    pub fn dialect_at(&self, offset: TextSize) -> Option<Dialect> {
        self.sheet
            .as_ref()
            .map(|it| it.setting.dialect)
            .or(self.whole_part(Some(offset)).map(|it| it.program.declared))
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        if let Some(sheet) = &self.sheet {
            return assist::hover(sheet, offset);
        }
        let (part, offset) = self.part_at(offset)?;
        ide::hover::hover(&part.program, offset)
            .map(|it| Hover { range: part.host_range(it.range), ..it })
    }

    pub fn type_of_selection(&self, selection: TextRange) -> Option<(TextRange, String)> {
        let (part, selection) = self.part_in(selection)?;
        ide::hover::type_of_selection(&part.program, selection)
            .map(|(range, ty)| (part.host_range(range), ty))
    }

    pub fn definition(&self, offset: TextSize) -> Option<TextRange> {
        if let Some(sheet) = &self.sheet {
            return assist::definition(sheet, offset);
        }
        let (part, offset) = self.part_at(offset)?;
        ide::definition::definition(&part.program, offset).map(|range| part.host_range(range))
    }

    pub fn type_definitions(&self, offset: TextSize) -> Vec<TextRange> {
        let of = |(part, offset): (&Part, _)| {
            ide::definition::type_definitions(&part.program, offset)
                .into_iter()
                .map(|it| part.host_range(it))
                .collect()
        };
        self.part_at(offset).map_or(Vec::new(), of)
    }

    /// In every program that has the name's definition.
    pub fn references(&self, offset: TextSize) -> Option<Vec<Reference>> {
        if let Some(sheet) = &self.sheet {
            return Some(assist::references(sheet, offset));
        }
        self.part_at(offset)?;
        let name = self.definition(offset).map_or(offset, TextRange::start);
        let mut all = Vec::new();
        for (part, own) in
            self.parts.iter().filter_map(|part| Some((part, part.map.own_offset(name)?)))
        {
            let found = ide::references::references(&part.program, own);
            all.extend(
                found.into_iter().map(|it| Reference { range: part.host_range(it.range), ..it }),
            );
        }
        Some(in_order(all, |it| it.range.start()))
    }

    pub fn completions(&self, offset: TextSize) -> Option<Completions> {
        if let Some(sheet) = &self.sheet {
            return Some(assist::completions(sheet, offset));
        }
        let (part, own) = self.part_at(offset)?;
        let mut list = ide::completion::completions(&part.program, own);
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
        self.part_at(offset)
            .and_then(|(part, offset)| ide::signature_help::signature_help(&part.program, offset))
    }

    /// The programs that `within` touches, each with its part of that.
    fn parts_in(&self, within: TextRange) -> impl Iterator<Item = (&Part, TextRange)> {
        self.parts.iter().filter_map(move |part| {
            Some((
                part,
                part.map
                    .own_range(within)?
                    .intersect(TextRange::up_to(TextSize::of(part.program.text())))?,
            ))
        })
    }

    pub fn semantic_tokens(&self, within: TextRange) -> Vec<SemanticToken> {
        if let Some(sheet) = &self.sheet {
            return assist::semantic_tokens(sheet, within);
        }
        let mut all = Vec::new();
        for (part, own) in self.parts_in(within) {
            let tokens = ide::semantic_tokens::semantic_tokens(&part.program, own);
            if !self.is_host() {
                return tokens;
            }
            // A comment may go on past margins, which are the host's to colour.
            let lines = &part.program.lines;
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
        self.only_part().map(|part| part.program.model.stamp)
    }

    /// `range`, grown to whole top-level definitions.
    pub fn definitions_around(&self, range: TextRange) -> TextRange {
        let items = self.only_part().into_iter().flat_map(|part| part.program.items_in(range));
        items.fold(range, |range, item| {
            range.cover(item.program.parse.items()[item.index as usize].range())
        })
    }

    fn placed_hints(
        &self,
        within: TextRange,
        hints: impl Fn(&Part, TextRange) -> Vec<Hint>,
    ) -> Vec<Hint> {
        let mut all = Vec::new();
        for (part, own) in self.parts_in(within) {
            let placed = |hint: Hint| Hint {
                offset: part.host_range(TextRange::empty(hint.offset)).start(),
                ..hint
            };
            all.extend(
                hints(part, own)
                    .into_iter()
                    .map(placed)
                    .filter(|it| within.contains_inclusive(it.offset)),
            );
        }
        in_order(all, |hint| hint.offset)
    }

    pub fn type_hints(&self, within: TextRange) -> Vec<Hint> {
        self.placed_hints(within, |part, own| ide::inlay_hints::type_hints(&part.program, own))
    }

    /// The live values that have been worked out.
    pub fn live_values(&self, within: TextRange) -> Vec<Hint> {
        self.placed_hints(within, |part, _| {
            part.runs.live.get().map_or(Vec::new(), |run| run.hints(&part.program))
        })
    }

    pub fn lacks_live_values(&self) -> bool {
        self.parts.iter().any(|part| part.runs.live.get().is_none() && part.program.is_correct())
    }

    /// Works out the live values. `None` if it is cancelled first.
    pub fn run_live(&self, cancelled: &AtomicBool) -> Option<()> {
        for part in self.parts.iter().filter(|part| part.runs.live.get().is_none()) {
            _ = part.runs.live.set(ide::live_values::live_run(&part.program, cancelled)?);
        }
        Some(())
    }

    pub fn actions(&self, selection: TextRange) -> Vec<Offer> {
        let offer = |kind, Fix { title, edits }, fixes| Offer { title, kind, edits, fixes };
        let of_sheet = self.sheet.iter().flat_map(|sheet| sheet.diagnostics.clone());
        let of_file = of_sheet
            .chain(self.parts.iter().filter_map(Part::verdict))
            .filter(|it| it.range.intersect(selection).is_some());
        let mut all: Vec<Offer> = of_file
            .filter_map(|it| Some(offer(ActionKind::QuickFix, it.fix.clone()?, Some(it))))
            .collect();
        let help = self.sheet.iter().flat_map(|sheet| worksheet::actions::help(sheet, selection));
        all.extend(help.map(|fix| offer(ActionKind::Rewrite, fix, None)));
        let Some((part, own)) = self.part_in(selection) else { return all };
        for action in ide::actions::actions(&part.program, own) {
            let fixes = action.fixes.map(|diagnostic| self.placed(part, diagnostic));
            // A refactoring has been tried on this program alone.
            let is_safe =
                fixes.as_ref().map_or(!self.reaches_others(part, &action.edits), Option::is_some);
            let edits = is_safe.then(|| self.host_edits(part, action.edits)).flatten();
            all.extend(edits.map(|edits| {
                offer(action.kind, Fix { title: action.title, edits }, fixes.flatten())
            }));
        }
        all
    }

    fn reaches_others(&self, part: &Part, edits: &[Edit]) -> bool {
        edits.iter().any(|edit| self.is_shared(part, edit.range))
    }

    /// `None` outside all programs.
    pub fn prepare_rename(&self, offset: TextSize) -> Option<Result<TextRange, String>> {
        self.part_at(offset).map(|(part, own)| {
            ide::rename::prepare_rename(&part.program, own).map(|it| part.host_range(it))
        })
    }

    pub fn rename(&self, offset: TextSize, new_name: &str) -> Option<Result<Vec<Edit>, String>> {
        let (part, own) = self.part_at(offset)?;
        let placed = |edits: Vec<Edit>| match self.reaches_others(part, &edits) {
            true => Err("the name is in a string that several programs share".into()),
            false => self
                .host_edits(part, edits)
                .ok_or("the name is written in a way that cannot be edited".into()),
        };
        Some(ide::rename::rename(&part.program, own, new_name).and_then(placed))
    }

    /// The program of a plain file. What follows is for those alone: a host has servers of its own.
    fn plain(&self) -> Option<&Program> {
        self.only_part().map(|part| &part.program)
    }

    /// `None` if it has a syntax error.
    pub fn formatted(&self) -> Option<String> {
        ide::formatting::format(self.plain()?)
    }

    /// The changes of blanks that bring it into the one style. With a syntax error there are none.
    pub fn formatting(&self) -> Option<Vec<Edit>> {
        self.plain().map(ide::formatting::edits)
    }

    pub fn symbols(&self) -> Option<Vec<Symbol>> {
        let root = |range: TextRange| Symbol {
            name: crate::text::shorten(&self.text()[range], crate::text::HINT),
            detail: None,
            category: Category::Variable,
            range,
            name_range: range,
            children: Vec::new(),
        };
        self.plain()
            .map(ide::symbols::symbols)
            .or_else(|| Some(self.sheet.as_ref()?.roots().map(root).collect()))
    }

    pub fn folds(&self) -> Option<Vec<Fold>> {
        self.plain().map(ide::folding::folds).or(self.sheet.as_ref().map(assist::folds))
    }

    pub fn selection_ranges(&self, offset: TextSize) -> Option<Vec<TextRange>> {
        Some(ide::selection::selection_ranges(self.plain()?, offset))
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

    /// Above a plain program's last expression, and above each tree of a worksheet.
    pub fn lenses(&self) -> Vec<Lens> {
        let trees = self.sheet.iter().flat_map(|sheet| sheet.roots()).map(|it| Lens {
            offset: it.start(),
            is_correct: false,
            can_run: false,
        });
        trees.chain(self.only_part().and_then(Part::lens)).collect()
    }

    /// What can be done with the program at `offset`.
    pub fn lens_at(&self, offset: TextSize) -> Option<Lens> {
        let tree = self.sheet.as_ref().map(|_| Lens { offset, is_correct: false, can_run: false });
        tree.or_else(|| self.whole_part(Some(offset))?.lens())
    }

    /// Runs the program at `offset`. `None` if there is none.
    pub fn run(
        &self,
        offset: Option<TextSize>,
        unchecked: bool,
        budget: Budget,
        console: Console,
    ) -> Option<Result<String, Stop>> {
        let part = self.whole_part(offset)?;
        Some(
            match if unchecked { eval::run_unchecked } else { eval::run }(
                &part.program,
                budget,
                console,
            ) {
                Err(Stop::Failed(error)) => Err(Stop::Failed(
                    Diagnostic { range: part.host_range(error.range), ..*error }.into(),
                )),
                other => other,
            },
        )
    }

    /// The derivation of the smallest expression around `selection`, or else of the whole program
    /// at `offset`. Of a worksheet, it is the student's own tree there.
    pub fn derive(
        &self,
        kind: DerivationKind,
        selection: Option<TextRange>,
        offset: Option<TextSize>,
        budget: Budget,
        options: DerivationOptions,
    ) -> Result<Derivation, NoDerivation> {
        if let Some(sheet) = &self.sheet {
            let offset = selection.map(TextRange::start).or(offset).unwrap_or_default();
            return sheet.derivation(offset, options.notation).ok_or(NoDerivation::NoExpression);
        }
        let (part, at) = match selection {
            Some(selection) => self
                .part_in(selection)
                .map(|(part, own)| (part, Some(ide::hover::trimmed(&part.program, own)))),
            None => self.whole_part(offset).map(|part| (part, None)),
        }
        .ok_or(NoDerivation::NoExpression)?;
        let mut derivation = ide::derivation::derivation(&part.program, kind, at, budget, options)?;
        derivation.steps.iter_mut().for_each(|step| step.range = part.host_range(step.range));
        derivation.file = self.lines.clone();
        Ok(derivation)
    }

    /// If its text is a question such as `[x: num] ⊢ x + 1` or `{a: ⊥} <: {}`: the tree that answers
    /// it, or what is wrong with it.
    pub fn answer(
        &self,
        kind: DerivationKind,
        budget: Budget,
        options: DerivationOptions,
    ) -> Option<Result<Derivation, Vec<Diagnostic>>> {
        let program = self.plain().filter(|it| !it.is_correct())?;
        worksheet::answer_question(
            self.text(),
            program.declared,
            kind == DerivationKind::Evaluation,
            options.notation,
            budget,
        )
    }

    pub fn unifications(&self, options: DerivationOptions) -> Option<String> {
        ide::unifications::unifications(self.plain()?, options.notation)
    }
}

impl Part {
    fn lens(&self) -> Option<Lens> {
        let (result, is_correct) = (
            Some(ide::live_values::result_range(&self.program)).filter(|it| !it.is_empty())?,
            self.program.is_correct(),
        );
        Some(Lens {
            offset: self.host_range(result).start(),
            is_correct,
            can_run: is_correct || eval::can_run_unchecked(&self.program),
        })
    }
}

/// Programs that share a string give the same answers in it.
fn in_order<T>(mut all: Vec<T>, place: fn(&T) -> TextSize) -> Vec<T> {
    all.sort_by_key(place);
    all.dedup_by_key(|it| place(it));
    all
}
