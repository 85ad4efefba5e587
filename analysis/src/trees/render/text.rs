//! Derivations as plain text.

use super::figure::Figure;
use super::layout::{Above, Layout};
use crate::base::with_stack;
use unicode_width::UnicodeWidthStr;

/// How deep an outline goes before it continues in a named part.
const OUTLINE_DEPTH: usize = 24;

pub(super) fn with_bars(figure: &Figure, width: usize) -> String {
    let layout = Layout::new(figure, width, usize::MAX);
    let mut lines = Vec::new();
    for &root in &layout.roots {
        paragraph(&mut lines, (root > 0).then(|| format!("{} =", layout.name(root))));
        let mut canvas = Canvas::default();
        draw(figure, &layout, root, (0, 0), &mut canvas);
        lines.extend(canvas.rows.into_iter().rev().map(|row| row.0));
    }
    paragraph(&mut lines, figure.errors().map(|error| format!("✗ {error}")));
    with_legend(figure, lines)
}

/// Rows of text, the lowest first, each with its width. Each is filled from left to right.
#[derive(Default)]
struct Canvas {
    rows: Vec<(String, usize)>,
}

impl Canvas {
    fn put(&mut self, (column, row): (usize, usize), text: &str) {
        self.rows.resize(self.rows.len().max(row + 1), Default::default());
        let (line, width) = &mut self.rows[row];
        let gap = column.saturating_sub(*width);
        *line += &" ".repeat(gap);
        *line += text;
        *width += gap + text.width();
    }
}

fn draw(
    figure: &Figure,
    layout: &Layout,
    index: usize,
    (left, row): (usize, usize),
    canvas: &mut Canvas,
) {
    let line = &figure.lines[index];
    let block = &layout.blocks[index];
    canvas.put((left + block.conclusion.start, row), &line.judgement());
    canvas.put(
        (left + block.bar.start, row + 1),
        &format!("{} {}", "─".repeat(block.bar.len()), line.label()),
    );
    for (column, above) in &block.above {
        let names =
            |parts: &Vec<usize>| Vec::from_iter(parts.iter().map(|&it| layout.name(it))).join("  ");
        let stack = match above {
            Above::Tree(premise) => {
                with_stack(|| draw(figure, layout, *premise, (left + column, row + 2), canvas));
                continue;
            }
            Above::Part(premise) => vec![layout.name(*premise)],
            Above::Notes(notes) => notes.clone(),
            Above::Parts(rows) => rows.iter().map(names).collect(),
        };
        for (height, text) in stack.iter().rev().enumerate() {
            canvas.put((left + column, row + 2 + height), text);
        }
    }
}

fn with_legend(figure: &Figure, mut lines: Vec<String>) -> String {
    paragraph(
        &mut lines,
        figure.legend.iter().map(|(name, meaning)| format!("{name} = {meaning}")),
    );
    let derived = |(rule, expansion)| format!("* {rule} is derived: it stands for {expansion}");
    paragraph(&mut lines, figure.expansions().into_iter().map(derived));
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

/// The root with the conclusions of its premises, one above the other.
pub(super) fn single_step(figure: &Figure) -> String {
    const SHOWN: usize = 10;
    let root = &figure.lines[0];
    let mut lines: Vec<String> =
        root.premises.iter().map(|&it| figure.lines[it].judgement()).collect();
    lines.splice(if root.conditions_lead { 0..0 } else { lines.len()..lines.len() }, root.notes());
    if lines.len() > SHOWN {
        lines.splice(SHOWN.., ["⋮".into()]);
    }
    let conclusion = root.judgement();
    let width = lines.iter().chain([&conclusion]).map(|line| line.width()).max().unwrap_or(0);
    let derived =
        root.expansion.map(|expansion| format!(" (derived: {expansion})")).unwrap_or_default();
    lines.extend([
        format!("{} {}{derived}", "─".repeat(width), root.label().replace('*', "")),
        conclusion,
    ]);
    lines.join("\n")
}

pub(super) fn outline(figure: &Figure) -> String {
    let layout = Layout::new(figure, usize::MAX, OUTLINE_DEPTH);
    let mut lines = Vec::new();
    for &root in &layout.roots {
        paragraph(&mut lines, (root > 0).then(|| format!("{} =", layout.name(root))));
        indented(figure, &layout, root, ["", ""], &mut lines);
    }
    with_legend(figure, lines)
}

/// `prefixes` start the step's own line, and those under it.
fn indented(
    figure: &Figure,
    layout: &Layout,
    index: usize,
    prefixes: [&str; 2],
    lines: &mut Vec<String>,
) {
    let line = &figure.lines[index];
    lines.push(format!(
        "{}{}",
        prefixes[0],
        format!("{}  {}", line.label(), line.judgement()).trim_start()
    ));
    let notes: Vec<String> =
        line.notes().into_iter().chain(line.error.iter().map(|it| format!("✗ {it}"))).collect();
    let count = notes.len() + line.premises.len();
    let branch = |position: usize| {
        let drawn = if position + 1 == count { ["└─ ", "   "] } else { ["├─ ", "│  "] };
        drawn.map(|branch| format!("{}{branch}", prefixes[1]))
    };
    lines.extend(
        notes.iter().enumerate().map(|(position, note)| format!("{}{note}", branch(position)[0])),
    );
    for (position, &premise) in line.premises.iter().enumerate() {
        let [own, under] = branch(notes.len() + position);
        match layout.roots.binary_search(&premise) {
            Ok(_) => lines.push(own + &layout.name(premise)),
            Err(_) => indented(figure, layout, premise, [&own, &under], lines),
        }
    }
}
