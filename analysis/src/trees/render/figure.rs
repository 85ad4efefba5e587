//! A tree in words, ready for any format.

use super::Setting;
use super::names::{LEGEND, Namer, Style};
use crate::base::text::OPEN;
use crate::terms::{Builtin, Judgement, Node, Outcome, Tree};
use tfae_syntax::TextRange;

pub(super) struct Figure {
    pub(super) title: &'static str,
    /// The root is first, and a line comes before its premises.
    pub(super) lines: Vec<Line>,
    pub(super) legend: Vec<(String, String)>,
}

/// One judgement, and the rule that concludes it.
#[derive(Default)]
pub(super) struct Line {
    /// Empty in a subtyping judgement.
    pub(super) context: String,
    pub(super) subject: String,
    pub(super) relation: &'static str,
    pub(super) result: String,
    pub(super) rule: String,
    pub(super) expansion: Option<&'static str>,
    /// Indexes of lines.
    pub(super) premises: Vec<usize>,
    /// The side conditions, each with whether it holds.
    pub(super) conditions: Vec<(String, bool)>,
    /// Whether the rule states a side condition before its other premises.
    pub(super) conditions_lead: bool,
    pub(super) holds: bool,
    /// Whether this is where the derivation goes wrong.
    pub(super) fails: bool,
    pub(super) error: Option<String>,
    pub(super) is_blamed: bool,
    pub(super) is_folded: bool,
    /// Where its expression is written.
    pub(super) range: Option<TextRange>,
}

impl Figure {
    pub(super) fn new(tree: &Tree, setting: &Setting, style: Style) -> Figure {
        Figure::with_names(tree, setting, style, LEGEND)
    }

    /// Its legend spells out at most so many `names`.
    pub(super) fn with_names(tree: &Tree, setting: &Setting, style: Style, names: usize) -> Figure {
        let mut namer = Namer::new(tree, setting, style);
        let mut lines = Vec::new();
        let mut places = vec![0; tree.len()];
        for (index, node) in
            tree.iter().enumerate().filter(|(index, node)| node.is_step() || *index == 0)
        {
            places[index] = lines.len();
            lines.push(Line::new(node, tree, setting, style, &mut namer));
        }
        lines.iter_mut().flat_map(|line| &mut line.premises).for_each(|it| *it = places[*it]);
        let title = match tree[0].judgement {
            Judgement::Evaluation(..) => "Evaluation derivation",
            Judgement::Subtyping(..) => "Subtyping derivation",
            _ => "Typing derivation",
        };
        Figure { title, lines, legend: namer.legend(names) }
    }

    pub(super) fn errors(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().filter_map(|line| line.error.as_deref())
    }

    /// What to say under the tree about its derived rules, once each.
    pub(super) fn expansions(&self) -> Vec<(&str, &'static str)> {
        let mut all: Vec<_> = self
            .lines
            .iter()
            .filter_map(|line| Some((line.rule.as_str(), line.expansion?)))
            .collect();
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl Line {
    pub(super) fn new(
        node: &Node,
        tree: &Tree,
        setting: &Setting,
        style: Style,
        namer: &mut Namer,
    ) -> Line {
        let dialect = setting.dialect;
        let mut line = Line {
            context: node.judgement.parts().map(|it| namer.context(it.1)).unwrap_or_default(),
            rule: node.rule.map_or("", |rule| rule.name(dialect)).into(),
            expansion: node.rule.and_then(|rule| rule.expansion(dialect)),
            conditions_lead: node.premises.first().is_some_and(|&it| !tree[it].is_step()),
            holds: node.holds,
            fails: node.error.is_some(),
            error: node.error.clone(),
            is_blamed: node.is_blamed,
            is_folded: node.is_folded,
            range: node.place(),
            ..Line::default()
        };
        (line.subject, line.relation, line.result) = match &node.judgement {
            Judgement::Typing(_, term, ty) => {
                line.rule = node.rule.map_or("?".into(), |rule| rule.typing_name(dialect));
                // Programs and hovers are told the type that checking went on with.
                let has_type = node.holds || style != Style::Page || setting.is_as_written;
                (
                    namer.expression(term),
                    ":",
                    if has_type { namer.ty(ty) } else { "no type".into() },
                )
            }
            Judgement::Evaluation(_, term, outcome) => {
                if matches!(outcome, Outcome::Endless) && style == Style::Page {
                    line.rule = "endless".into();
                }
                (namer.expression(term), "⇒", namer.outcome(outcome))
            }
            Judgement::Subtyping(a, b) => {
                line.fails |= !node.holds && node.rule.is_none() && !setting.is_as_written;
                (
                    namer.ty(a),
                    if node.holds || setting.is_as_written || style == Style::Worksheet {
                        "<:"
                    } else {
                        "≮:"
                    },
                    namer.ty(b),
                )
            }
            Judgement::Open => (OPEN.into(), "", String::new()),
            Judgement::Condition(condition) => (namer.condition(condition), "", String::new()),
        };
        for &premise in &node.premises {
            match &tree[premise].judgement {
                // Its definition, with the worksheet's others, says as much.
                Judgement::Condition(it)
                    if it.builtin == Builtin::Recursion && style == Style::Worksheet => {}
                Judgement::Condition(it) => {
                    line.conditions.push((namer.condition(it), tree[premise].holds))
                }
                _ => line.premises.push(premise),
            }
        }
        line.conditions.dedup();
        line
    }

    pub(super) fn judgement(&self) -> String {
        let turnstile = if self.context.is_empty() { "" } else { " ⊢ " };
        format!("{}{turnstile}{} {} {}", self.context, self.subject, self.relation, self.result)
            .trim_end()
            .into()
    }

    /// Whether it is a premise that is still to be written. That has no bar.
    pub(super) fn is_open_premise(&self) -> bool {
        self.subject == OPEN
            && self.relation.is_empty()
            && self.premises.is_empty()
            && self.conditions.is_empty()
    }

    /// The rule, with `*` if it is derived and `✗` if it fails.
    pub(super) fn label(&self) -> String {
        let derived = if self.expansion.is_some() { "*" } else { "" };
        format!("{}{derived}{}", self.rule, if self.fails { " ✗" } else { "" }).trim().into()
    }

    /// The side conditions, and the mark for folded premises.
    pub(super) fn notes(&self) -> Vec<String> {
        let marked =
            |(text, holds): &(String, bool)| format!("{text}{}", if *holds { "" } else { " ✗" });
        self.conditions.iter().map(marked).chain(self.is_folded.then(|| "⋮".into())).collect()
    }
}
