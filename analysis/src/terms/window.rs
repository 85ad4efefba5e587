//! The part of a derivation that a reader has in sight. A viewer asks for no more than that.

use super::{Node, TermKind, Tree, TreeBuilder};
use serde::Deserialize;

/// How far a window reaches above a step that is opened. A level of premises takes `LEVEL` of it.
const REACH: u32 = 24;
const LEVEL: u32 = 4;

/// A step is named by its path: the place of each step among its premises, from the root up.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct TreeWindow {
    /// The step whose subtree is shown.
    pub(crate) focus: Vec<u32>,
    /// Further steps whose premises are wanted.
    opened: Vec<Vec<u32>>,
    /// Whether all of the subtree is wanted.
    is_whole: bool,
}

impl TreeWindow {
    pub(crate) fn at(focus: &[u32]) -> TreeWindow {
        TreeWindow { focus: focus.into(), ..TreeWindow::default() }
    }

    /// The same window, on the subtree that the first `levels` of its focus lead to.
    pub(crate) fn above(&self, levels: usize) -> TreeWindow {
        let (way, focus) = self.focus.split_at(levels);
        let opened =
            self.opened.iter().filter_map(|it| it.strip_prefix(way)).map(Vec::from).collect();
        TreeWindow { focus: focus.into(), opened, is_whole: self.is_whole }
    }

    /// How far it reaches above the `node` at `path`. At 0, that node's premises are left out.
    /// `below` is the step that it is a premise of, with the reach there.
    pub(super) fn reach(&self, path: &[u32], node: &Node, below: Option<(&Node, u32)>) -> u32 {
        let wanted = || self.opened.iter().chain([&self.focus]);
        if self.is_whole && path.starts_with(&self.focus) {
            return u32::MAX;
        } else if wanted().any(|it| it == path) {
            return REACH;
        }
        // A chain of definitions is read as a list, so it is followed further.
        let left = below.map_or(0, |(step, reach)| {
            reach.saturating_sub(if step.goes_on_with(node) { 1 } else { LEVEL })
        });
        left.max(wanted().any(|it| it.starts_with(path)).into())
    }

    /// What it has of `tree`.
    pub(crate) fn cut(&self, tree: &Tree) -> Tree {
        let mut builder = TreeBuilder::within(self.clone(), usize::MAX);
        let mut pending = vec![(0, 0)];
        while let Some((index, depth)) = pending.pop() {
            if builder.add_at(depth, || Node { premises: Vec::new(), ..tree[index].clone() }) {
                pending.extend(tree[index].premises.iter().rev().map(|&it| (it, depth + 1)));
            }
        }
        builder.finish()
    }
}

impl Node {
    /// Whether it is about a definition, and `premise` about what follows that.
    pub(crate) fn goes_on_with(&self, premise: &Node) -> bool {
        use TermKind::{Alias, Effect, Rec, TypeDef, Val};
        match self.judgement.term().map(|it| &it.kind) {
            Some(
                Val { rest, .. }
                | Rec { rest, .. }
                | TypeDef { rest, .. }
                | Alias { rest }
                | Effect { rest, .. },
            ) => premise.judgement.term().is_some_and(|it| it.address() == rest.address()),
            _ => false,
        }
    }
}

/// A subtree, and the way to it.
#[derive(Default)]
pub(crate) struct Branch {
    /// Each step below it, from the root up, with the place of the next among its premises.
    pub(crate) trail: Vec<(Node, u32)>,
    pub(crate) tree: Tree,
}

impl Branch {
    /// Goes on into `tree`, along as much of `path` as there is. Returns whether that was all of it.
    pub(crate) fn climb(&mut self, mut tree: Tree, path: &[u32]) -> bool {
        let mut root = 0;
        let start = self.trail.len();
        for &place in path {
            let Some(&premise) =
                tree[root].premises.get(place as usize).filter(|&&it| tree[it].is_step())
            else {
                break;
            };
            self.trail.push((tree[root].clone(), place));
            root = premise;
        }
        let last = std::iter::successors(Some(root), |&it| tree[it].premises.last().copied())
            .last()
            .unwrap_or(root);
        self.tree = tree.drain(root..=last).collect();
        self.tree.iter_mut().flat_map(|it| &mut it.premises).for_each(|it| *it -= root);
        self.trail.len() - start == path.len()
    }
}

/// The path of the node at `index`.
pub(crate) fn path_to(tree: &Tree, index: usize) -> Vec<u32> {
    let mut path = Vec::new();
    let mut at = 0;
    while at != index {
        let place = tree[at].premises.partition_point(|&it| it <= index) - 1;
        path.push(place as u32);
        at = tree[at].premises[place];
    }
    path
}
