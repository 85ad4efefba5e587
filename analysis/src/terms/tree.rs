//! Derivations: trees of judgements, each with the rule that concludes it.

use super::{Condition, Context, Rule, Term, Thing, TreeWindow, Type, Value};

/// The most steps in a derivation.
const LIMIT: usize = 5_000;

#[derive(Clone)]
pub(crate) enum Judgement {
    /// Γ ⊢ e : τ
    Typing(Context, Term, Type),
    /// σ ⊢ e ⇒ v
    Evaluation(Context, Term, Outcome),
    /// τ <: τ′
    Subtyping(Type, Type),
    Condition(Condition),
    /// A worksheet's `???`, or a line of it that cannot be read.
    Open,
}

/// The two judgements that are about an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Typing,
    Evaluation,
}

impl Relation {
    pub(crate) fn judgement(self, context: Context, term: Term, result: &Thing) -> Judgement {
        match self {
            Relation::Typing => Judgement::Typing(context, term, result.ty()),
            Relation::Evaluation => {
                Judgement::Evaluation(context, term, Outcome::Value(result.value()))
            }
        }
    }
}

impl Judgement {
    /// The parts of `Γ ⊢ e : τ` or `σ ⊢ e ⇒ v`.
    pub(crate) fn parts(&self) -> Option<(Relation, &Context, &Term, Thing)> {
        match self {
            Judgement::Typing(context, term, ty) => {
                Some((Relation::Typing, context, term, ty.into()))
            }
            Judgement::Evaluation(env, term, Outcome::Value(value)) => {
                Some((Relation::Evaluation, env, term, value.into()))
            }
            Judgement::Evaluation(env, term, _) => {
                Some((Relation::Evaluation, env, term, Thing::Open))
            }
            Judgement::Subtyping(..) | Judgement::Condition(_) | Judgement::Open => None,
        }
    }

    pub(crate) fn context(&self) -> Option<&Context> {
        match self {
            Judgement::Typing(context, ..) | Judgement::Evaluation(context, ..) => Some(context),
            Judgement::Condition(condition) => condition.context(),
            Judgement::Subtyping(..) | Judgement::Open => None,
        }
    }

    /// The expression that it is about.
    pub(crate) fn term(&self) -> Option<&Term> {
        match self {
            Judgement::Typing(_, term, _) | Judgement::Evaluation(_, term, _) => Some(term),
            Judgement::Subtyping(..) | Judgement::Condition(_) | Judgement::Open => None,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Outcome {
    Value(Value),
    Thrown(Value),
    /// The run ended before it got one.
    Unfinished,
    /// Deriving it needs this same judgement.
    Endless,
    /// It is not known, or known only as it prints.
    Printed(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(target_family = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Context,
    Subject,
    Result,
    Rule,
    Whole,
}

#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) judgement: Judgement,
    pub(crate) rule: Option<Rule>,
    /// False for a failed step and for all that rests on one.
    pub(crate) holds: bool,
    /// Why the rule does not apply.
    pub(crate) error: Option<String>,
    /// Whether this is the premise that the step below cannot accept.
    pub(crate) is_blamed: bool,
    /// In a worksheet, the part of it that an error is shown on.
    pub(crate) fault: Option<Part>,
    /// Whether its premises were left out for their number.
    pub(crate) is_folded: bool,
    /// Where it is written, if not just where its expression is.
    pub(crate) range: Option<tfae_syntax::TextRange>,
    /// Indexes of nodes, in the rule's order.
    pub(crate) premises: Vec<usize>,
}

impl Node {
    pub(crate) fn new(judgement: Judgement, rule: Option<Rule>, holds: bool) -> Node {
        let error = None;
        let premises = Vec::new();
        Node {
            judgement,
            rule,
            holds,
            error,
            is_blamed: false,
            fault: None,
            is_folded: false,
            range: None,
            premises,
        }
    }

    /// Where it is written, if anywhere.
    pub(crate) fn place(&self) -> Option<tfae_syntax::TextRange> {
        self.range.or(self.judgement.term().map(|term| term.range))
    }

    pub(crate) fn is_step(&self) -> bool {
        !matches!(self.judgement, Judgement::Condition(_))
    }
}

/// The root is first, and a node comes before its premises.
pub(crate) type Tree = Vec<Node>;

/// Builds a tree depth first, and keeps it within the limit by folding its deepest level.
pub(crate) struct TreeBuilder {
    /// Each node, with its depth.
    rows: Vec<(Node, usize)>,
    steps: usize,
    /// The rows that have been opened and not closed, outermost first.
    open: Vec<usize>,
    /// Nodes this deep are left out.
    cutoff: usize,
    /// If there is one, what it does not reach is left out too.
    window: Option<TreeWindow>,
    /// For the last node at each depth: its place among its siblings, and the window's reach there.
    places: Vec<u32>,
    reaches: Vec<u32>,
}

impl TreeBuilder {
    pub(crate) fn of_height(cutoff: usize) -> TreeBuilder {
        TreeBuilder {
            rows: Default::default(),
            steps: 0,
            open: Default::default(),
            cutoff,
            window: None,
            places: Default::default(),
            reaches: Default::default(),
        }
    }

    pub(crate) fn within(window: TreeWindow, cutoff: usize) -> TreeBuilder {
        TreeBuilder { window: Some(window), ..TreeBuilder::of_height(cutoff) }
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Whether steps have been left out for their number.
    pub(crate) fn has_folded(&self) -> bool {
        self.cutoff != usize::MAX || self.window.is_some()
    }

    pub(crate) fn innermost(&mut self) -> Option<&mut Node> {
        Some(&mut self.rows[*self.open.last()?].0)
    }

    /// Whether a node may be opened here. If not, the innermost one is marked as folded.
    pub(crate) fn admits(&mut self) -> bool {
        let reach = self.depth().checked_sub(1).and_then(|it| self.reaches.get(it));
        let admits = self.depth() < self.cutoff && reach != Some(&0);
        if let (false, Some(innermost)) = (admits, self.innermost()) {
            innermost.is_folded = true;
        }
        admits
    }

    /// Adds a premise to the innermost node. It may be folded away at once, or later.
    pub(crate) fn open(&mut self, node: Node) {
        self.measure_reach(&node);
        self.steps += usize::from(node.is_step());
        self.rows.push((node, self.depth()));
        self.open.push(self.rows.len() - 1);
        while self.steps > LIMIT || self.rows.len() > 4 * LIMIT {
            self.fold_deepest();
        }
    }

    fn measure_reach(&mut self, node: &Node) {
        let Some(window) = &self.window else { return };
        let depth = self.open.len();
        let place = self.places.get(depth).map_or(0, |last| last + 1);
        self.places.splice(depth.., [place]);
        let below = self.open.last().map(|&row| (&self.rows[row].0, self.reaches[depth - 1]));
        self.reaches.splice(depth.., [window.reach(&self.places[1..], node, below)]);
    }

    /// Closes nodes until only `depth` are open.
    pub(crate) fn close_to(&mut self, depth: usize) {
        self.open.truncate(depth);
    }

    fn fold_deepest(&mut self) {
        let cutoff = self.rows.iter().map(|row| row.1).max().unwrap_or(0);
        for index in 1..self.rows.len() {
            self.rows[index - 1].0.is_folded |= self.rows[index].1 == cutoff;
        }
        self.rows.retain(|row| row.1 < cutoff);
        self.steps = self.rows.iter().filter(|row| row.0.is_step()).count();
        self.cutoff = cutoff;
        self.open.truncate(cutoff);
        // At each depth, the open row is the last.
        for (index, row) in self.rows.iter().enumerate() {
            if let Some(open) = self.open.get_mut(row.1) {
                *open = index;
            }
        }
    }

    /// Adds a node at `depth`, unless that is folded away. Returns whether it did.
    pub(crate) fn add_at(&mut self, depth: usize, node: impl FnOnce() -> Node) -> bool {
        self.close_to(depth);
        if self.depth() == depth && self.admits() {
            self.open(node());
        }
        self.depth() > depth
    }

    pub(crate) fn finish(self) -> Tree {
        let mut tree: Tree = Vec::new();
        let mut path: Vec<usize> = Vec::new();
        for (index, (node, depth)) in self.rows.into_iter().enumerate() {
            path.truncate(depth);
            if let Some(&parent) = path.last() {
                tree[parent].premises.push(index);
            }
            path.push(index);
            tree.push(node);
        }
        tree
    }
}
