//! Derivations as plain text.

use super::parts::{GAP, Parts};
use super::{Derivation, Step};
use unicode_width::UnicodeWidthStr;

/// How deep an indented tree goes before it continues in a named part.
const INDENTED_DEPTH: usize = 24;

pub(super) fn render(derivation: &Derivation, width: usize) -> String {
    let mut lines = Vec::new();
    if Parts::new(derivation, usize::MAX, usize::MAX).widths[0] <= width {
        lines.extend(with_bars(derivation, &derivation.steps[0]).lines.into_iter().rev());
        let errors =
            derivation.steps.iter().filter_map(|step| Some(format!("✗ {}", step.error.as_ref()?)));
        paragraph(&mut lines, errors);
    } else {
        let parts = Parts::new(derivation, usize::MAX, INDENTED_DEPTH);
        for (number, &root) in parts.roots.iter().enumerate() {
            paragraph(&mut lines, (number > 0).then(|| format!("{} =", Parts::name(number))));
            indented(derivation, &parts, root, ["", ""], &mut lines);
        }
    }
    paragraph(
        &mut lines,
        derivation.legend.iter().map(|(name, meaning)| format!("{name} = {meaning}")),
    );
    paragraph(
        &mut lines,
        derivation
            .expansions()
            .iter()
            .map(|(rule, expansion)| format!("* {rule} is derived: it stands for {expansion}")),
    );
    // A string in the program must not steer the terminal.
    lines.iter().map(|line| line.trim_end().replace(char::is_control, "\u{FFFD}") + "\n").collect()
}

/// Adds `more` after a blank line, if there is any.
fn paragraph(lines: &mut Vec<String>, more: impl IntoIterator<Item = String>) {
    let mut more = more.into_iter().peekable();
    if more.peek().is_some() {
        lines.push(String::new());
        lines.extend(more);
    }
}

fn conclusion(derivation: &Derivation, step: &Step) -> String {
    derivation.judgement(step) + if step.is_blamed { " ✗" } else { "" }
}

/// The root with the conclusions of its premises, one above the other.
pub(super) fn single_step(derivation: &Derivation) -> String {
    const SHOWN: usize = 10;
    let root = &derivation.steps[0];
    let mut lines: Vec<String> = root
        .premises
        .iter()
        .take(SHOWN)
        .map(|&it| conclusion(derivation, &derivation.steps[it]))
        .collect();
    lines.extend((root.premises.len() > SHOWN).then(|| "⋮".into()));
    lines.extend(root.side_conditions().map(String::from));
    let conclusion = derivation.judgement(root);
    let width = lines.iter().chain([&conclusion]).map(|line| line.width()).max().unwrap_or(0);
    let derived =
        root.expansion.map(|expansion| format!(" (derived: {expansion})")).unwrap_or_default();
    lines.extend([
        format!("{} {}{derived}", "─".repeat(width), root.label().replace('*', "")),
        conclusion,
    ]);
    lines.join("\n")
}

/// Lines of text, the lowest first.
#[derive(Default)]
struct Block {
    lines: Vec<String>,
    width: usize,
    /// The columns of the lowest line that hold a conclusion.
    foot: std::ops::Range<usize>,
}

impl Block {
    fn of(lines: Vec<String>) -> Block {
        let width = lines.iter().map(|line| line.width()).max().unwrap_or(0);
        Block { lines, width, foot: 0..width }
    }

    fn beside(mut self, right: Block) -> Block {
        if self.lines.is_empty() || right.lines.is_empty() {
            return if self.lines.is_empty() { right } else { self };
        }
        let start = self.width + GAP;
        self.lines.resize(self.lines.len().max(right.lines.len()), String::new());
        for (line, more) in self.lines.iter_mut().zip(&right.lines) {
            *line += &" ".repeat(start.saturating_sub(line.width()));
            *line += more;
        }
        Block {
            lines: self.lines,
            width: start + right.width,
            foot: self.foot.start..start + right.foot.end,
        }
    }
}

fn with_bars(derivation: &Derivation, step: &Step) -> Block {
    let mut conditions: Vec<String> = step.side_conditions().map(String::from).collect();
    conditions.reverse();
    let premises =
        step.premises.iter().map(|&premise| with_bars(derivation, &derivation.steps[premise]));
    let above = premises.chain([Block::of(conditions)]).fold(Block::default(), Block::beside);
    let conclusion = conclusion(derivation, step);
    let bar = above.foot.len().max(conclusion.width());
    // The bar is centred under the premises' conclusions, as far as the margins let it be.
    let overhang = (bar - above.foot.len()) / 2;
    let shift = overhang.saturating_sub(above.foot.start).min(bar.saturating_sub(above.width));
    let left =
        (above.foot.start + shift).saturating_sub(overhang).min(above.width.saturating_sub(bar));
    let foot = left + (bar - conclusion.width()) / 2;
    let mut lines = vec![
        " ".repeat(foot) + &conclusion,
        format!("{}{} {}", " ".repeat(left), "─".repeat(bar), step.label()),
    ];
    lines.extend(above.lines.iter().map(|line| " ".repeat(shift) + line));
    Block { foot: foot..foot + conclusion.width(), ..Block::of(lines) }
}

/// `prefixes` start the step's own line, and those under it.
fn indented(
    derivation: &Derivation,
    parts: &Parts,
    index: usize,
    prefixes: [&str; 2],
    lines: &mut Vec<String>,
) {
    let step = &derivation.steps[index];
    lines.push(format!("{}{}  {}", prefixes[0], step.label(), conclusion(derivation, step)));
    let errors = step.error.iter().map(|error| format!("✗ {error}"));
    let notes: Vec<String> = step.side_conditions().map(String::from).chain(errors).collect();
    let count = notes.len() + step.premises.len();
    let branch = |position: usize| {
        let drawn = if position + 1 == count { ["└─ ", "   "] } else { ["├─ ", "│  "] };
        drawn.map(|branch| format!("{}{branch}", prefixes[1]))
    };
    lines.extend(
        notes.iter().enumerate().map(|(position, note)| format!("{}{note}", branch(position)[0])),
    );
    for (position, &premise) in step.premises.iter().enumerate() {
        let [own, under] = branch(notes.len() + position);
        match parts.number(premise) {
            Some(number) => lines.push(own + &Parts::name(number)),
            None => indented(derivation, parts, premise, [&own, &under], lines),
        }
    }
}
