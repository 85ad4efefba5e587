//! The steps that a viewer has in sight, as data for it.

use super::Setting;
use super::figure::{Figure, Line};
use super::names::Style;
use crate::base::text::excerpt;
use crate::terms::{Branch, Node, Part, Tree, TreeWindow, path_to};
use serde::Serialize;
use tfae_syntax::{TextRange, TextSize};

/// How many names are spelled out: so many, and one more for each line.
const NAMES: usize = 100;
const CRUMB: usize = 18;

/// It is for `serde`; `docs/protocol.md` describes it.
#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Excerpt {
    /// As much of the window's focus as the tree has.
    focus: Vec<u32>,
    /// A few words for each step below the focus, from the root up.
    trail: Vec<String>,
    /// The focus is first, and a step comes before its premises.
    lines: Vec<ExcerptLine>,
    legend: Vec<(String, String)>,
    /// The path of the first step that fails.
    failing: Option<Vec<u32>>,
    at_cursor: Option<Vec<u32>>,
    /// Whether the run never evaluates the expression at the cursor.
    is_cursor_unreached: bool,
    /// Where each of `lines` is written.
    #[serde(skip)]
    pub ranges: Vec<Option<TextRange>>,
}

#[derive(Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct ExcerptLine {
    /// The last number of its path.
    place: u32,
    context: String,
    subject: String,
    relation: &'static str,
    result: String,
    rule: String,
    /// Each with whether it holds.
    conditions: Vec<(String, bool)>,
    /// Indexes of lines.
    premises: Vec<usize>,
    /// Whether it has premises that are not here.
    is_folded: bool,
    /// Whether it is about what follows the definition in the step below.
    is_rest: bool,
    error: Option<String>,
    fault: Option<Part>,
}

/// The error of `node` itself, or else of one of its side conditions.
fn error_of<'t>(node: &'t Node, tree: &'t Tree) -> Option<&'t String> {
    let conditions = node.premises.iter().map(|&it| &tree[it]).filter(|it| !it.is_step());
    [node].into_iter().chain(conditions).find_map(|it| it.error.as_ref())
}

/// The paths of the first step that fails, and of the smallest one at `cursor`.
fn landmarks(tree: &Tree, cursor: Option<TextSize>) -> [Option<Vec<u32>>; 2] {
    let steps = || (0..tree.len()).filter(|&it| tree[it].is_step());
    let around = steps().filter_map(|it| {
        Some((
            it,
            tree[it]
                .place()
                .filter(|range| cursor.is_some_and(|at| range.contains_inclusive(at)))?,
        ))
    });
    [
        steps().find(|&it| error_of(&tree[it], tree).is_some()),
        around.min_by_key(|it| it.1.len()).map(|it| it.0),
    ]
    .map(|it| Some(path_to(tree, it?)))
}

impl Excerpt {
    pub(super) fn of_tree(
        tree: &Tree,
        setting: &Setting,
        window: &TreeWindow,
        cursor: Option<TextSize>,
    ) -> Excerpt {
        let mut branch = Branch::default();
        branch.climb(window.cut(tree), &window.focus);
        let [failing, at_cursor] = landmarks(tree, cursor);
        Excerpt { failing, at_cursor, ..Excerpt::of_branch(&branch, setting, None) }
    }

    /// Points to the first step about `expression` in the `whole` tree, which has more than the window.
    pub(crate) fn follow(&mut self, whole: &Tree, expression: TextRange) {
        let own = whole.iter().position(|it| it.is_step() && it.place() == Some(expression));
        self.at_cursor = own
            .map(|it| path_to(whole, it))
            .or_else(|| landmarks(whole, Some(expression.start()))[1].take());
        self.is_cursor_unreached = own.is_none() && !whole.iter().any(|it| it.is_folded);
    }

    pub(crate) fn of_branch(
        Branch { trail, tree }: &Branch,
        setting: &Setting,
        cursor: Option<TextSize>,
    ) -> Excerpt {
        let figure = Figure::with_names(tree, setting, Style::Page, NAMES + tree.len());
        let focus = Vec::from_iter(trail.iter().map(|it| it.1));
        let [failing, at_cursor] =
            landmarks(tree, cursor).map(|path| Some([&focus[..], &path?].concat()));

        let mut origins = vec![(0, false); tree.len()];
        for node in tree {
            for (place, &premise) in node.premises.iter().enumerate() {
                origins[premise] = (place as u32, node.goes_on_with(&tree[premise]));
            }
        }
        let shown = tree
            .iter()
            .zip(origins)
            .enumerate()
            .filter(|(index, (node, _))| node.is_step() || *index == 0);
        let line =
            |(line, (_, (node, (place, is_rest)))): (&Line, (usize, (&Node, _)))| ExcerptLine {
                place,
                context: line.context.clone(),
                subject: line.subject.clone(),
                relation: line.relation,
                result: line.result.clone(),
                rule: line.rule.clone(),
                conditions: line.conditions.clone(),
                premises: line.premises.clone(),
                is_folded: line.is_folded,
                is_rest,
                error: error_of(node, tree).cloned(),
                fault: node
                    .fault
                    .or(node.is_blamed.then_some(Part::Result))
                    .or((line.fails && !setting.is_as_written).then_some(Part::Rule)),
            };
        let crumb = |(node, _): &(Node, u32)| match node
            .judgement
            .term()
            .and_then(|it| setting.written(it))
        {
            Some(text) => excerpt(text, setting.dialect, CRUMB),
            None => node.rule.map_or("step", |it| it.name(setting.dialect)).into(),
        };
        Excerpt {
            focus,
            trail: trail.iter().map(crumb).collect(),
            lines: figure.lines.iter().zip(shown).map(line).collect(),
            ranges: figure.lines.iter().map(|it| it.range).collect(),
            legend: figure.legend,
            failing,
            at_cursor,
            is_cursor_unreached: false,
        }
    }
}
