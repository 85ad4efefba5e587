//! Where each bar stands. A tree that is too wide or tall is split into named parts, as by hand.

use super::figure::{Figure, Line};
use crate::base::text::subscript;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

/// The columns between two premises.
const GAP: usize = 3;
/// The columns kept for the name of a part.
const NAME: usize = 4;

/// What stands above a bar.
pub(super) enum Above {
    /// A line, with all that is above it.
    Tree(usize),
    /// The name of the part that this line is the root of.
    Part(usize),
    /// Side conditions, one above the other.
    Notes(Vec<String>),
    /// The names of more parts than fit in a row, in rows.
    Parts(Vec<Vec<usize>>),
}

/// A line with all that is drawn above it. Columns count from its left edge.
#[derive(Default)]
pub(super) struct Placement {
    /// Each with its first column.
    pub(super) above: Vec<(usize, Above)>,
    pub(super) bar: Range<usize>,
    pub(super) conclusion: Range<usize>,
    width: usize,
    height: usize,
}

pub(super) struct Layout {
    /// The line at the root of each part. The first is the whole derivation's.
    pub(super) roots: Vec<usize>,
    /// One for each line.
    pub(super) blocks: Vec<Placement>,
}

impl Layout {
    /// Goes from the leaves down, and at each step splits off the widest premises until it fits.
    pub(super) fn new(figure: &Figure, max_width: usize, max_height: usize) -> Layout {
        let mut layout = Layout { roots: vec![0], blocks: Vec::new() };
        layout.blocks.resize_with(figure.lines.len(), Placement::default);
        for (index, line) in figure.lines.iter().enumerate().rev() {
            let least =
                line.judgement().width().max(widest(&line.notes())) + 1 + line.label().width();
            let room = max_width.max(least);
            let mut is_split: Vec<bool> =
                line.premises.iter().map(|&it| layout.blocks[it].height >= max_height).collect();
            let mut widest_first: Vec<usize> = (0..is_split.len()).collect();
            widest_first
                .sort_by_key(|&at| std::cmp::Reverse(layout.blocks[line.premises[at]].width));
            let mut block = layout.arrange(line, row(line, &is_split));
            if line.premises.len() * (NAME + GAP) > room {
                is_split.fill(true);
                let rows =
                    line.premises.chunks((room / 2 / (NAME + GAP)).max(1)).map(Vec::from).collect();
                block = layout.arrange(line, vec![Above::Parts(rows), Above::Notes(line.notes())]);
            }
            for at in widest_first {
                if block.width > room && !std::mem::replace(&mut is_split[at], true) {
                    block = layout.arrange(line, row(line, &is_split));
                }
            }
            layout
                .roots
                .extend(line.premises.iter().zip(is_split).filter(|it| it.1).map(|it| it.0));
            layout.blocks[index] = block;
        }
        layout.roots.sort_unstable();
        layout
    }

    /// The number of the part that `line` is the root of.
    pub(super) fn number(&self, line: usize) -> usize {
        self.roots.partition_point(|&root| root < line)
    }

    pub(super) fn name(&self, line: usize) -> String {
        format!("D{}", subscript(self.number(line)))
    }

    fn arrange(&self, line: &Line, row: Vec<Above>) -> Placement {
        let mut block = Placement::default();
        let mut feet = None::<Range<usize>>;
        for above in
            row.into_iter().filter(|it| !matches!(it, Above::Notes(notes) if notes.is_empty()))
        {
            let (width, foot) = match &above {
                Above::Tree(premise) => {
                    let premise = &self.blocks[*premise];
                    block.height = block.height.max(premise.height + 1);
                    (premise.width, Some(premise.conclusion.clone()))
                }
                Above::Part(_) => (NAME, None),
                Above::Notes(notes) => (widest(notes), None),
                Above::Parts(rows) => (rows[0].len() * (NAME + GAP), None),
            };
            let start = feet.as_ref().map_or(0, |_| block.width + GAP);
            let foot = foot.unwrap_or(0..width);
            feet = Some(feet.map_or(foot.start, |feet| feet.start)..start + foot.end);
            block.above.push((start, above));
            block.width = start + width;
        }
        let feet = feet.unwrap_or(0..0);
        let conclusion = line.judgement().width();
        let bar = feet.len().max(conclusion);
        // The bar is centred under the premises' conclusions, as far as the margins let it be.
        let overhang = (bar - feet.len()) / 2;
        let shift = overhang.saturating_sub(feet.start).min(bar.saturating_sub(block.width));
        let left =
            (feet.start + shift).saturating_sub(overhang).min(block.width.saturating_sub(bar));
        block.above.iter_mut().for_each(|above| above.0 += shift);
        block.bar = left..left + bar;
        block.conclusion =
            left + (bar - conclusion) / 2..left + (bar - conclusion) / 2 + conclusion;
        block.width = (block.width + shift).max(block.bar.end + 1 + line.label().width());
        block
    }
}

fn widest(notes: &[String]) -> usize {
    notes.iter().map(|note| note.width()).max().unwrap_or(0)
}

fn row(line: &Line, is_split: &[bool]) -> Vec<Above> {
    let premise =
        |(&premise, &is_split)| if is_split { Above::Part(premise) } else { Above::Tree(premise) };
    let mut row: Vec<Above> = line.premises.iter().zip(is_split).map(premise).collect();
    row.insert(if line.conditions_lead { 0 } else { row.len() }, Above::Notes(line.notes()));
    row
}
