//! The plain interpreter, with environments and closures. `rules` has a function for each rule;
//! this file runs them, counts their steps, and records them if a tree is wanted.

mod operations;
mod rules;
mod stages;

use super::failure::{Failure, Stuck};
use crate::base::Budget;
use crate::base::with_stack;
use crate::terms::{
    Condition, Context, Definitions, Fingerprints, Judgement, Node, Outcome, Rule, Term, Tree,
    TreeBuilder, TreeWindow, Value, live_objects,
};
use rustc_hash::FxHashSet;
use stages::Stages;
use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering};
use tfae_syntax::{Dialect, TextRange};

/// How many evaluations may wait for each other.
pub(crate) const MAX_DEPTH: usize = 100_000;
/// How many of them the stack holds. A browser's stack cannot be grown, and Chromium's ends near 640.
const ON_STACK: usize = if cfg!(target_family = "wasm") { 400 } else { usize::MAX };
/// How many of those may be recorded.
const RECORDED: usize = if cfg!(target_family = "wasm") { 250 } else { usize::MAX / 2 };
/// A tree that is being folded gets this many steps in all, to learn the values that it still shows.
const STEPS_ONCE_FOLDED: u64 = 2_000_000;
/// About what one environment or value takes.
const BYTES_PER_OBJECT: usize = 96;

/// What a rule concludes once its other premises hold.
enum Conclusion {
    Value(Value),
    /// The value of its last premise. Returning that premise makes a tail call take no space.
    Same(Context, Term),
}

/// Why an evaluation has no value.
enum Abrupt {
    Thrown(Value, TextRange),
    Failed(Failure, TextRange),
    /// The tree that was asked for is finished.
    Recorded,
    /// These two never leave `stages`.
    StackFull,
    Needs(Context, Term),
}

type Result<T> = std::result::Result<T, Abrupt>;

pub(crate) struct Interpreter<'a> {
    dialect: Dialect,
    budget: Budget<'a>,
    pub(super) steps: u64,
    /// Objects alive when the run began.
    baseline: usize,
    depth: usize,
    /// The expression whose rule is being applied.
    at: TextRange,
    recorder: Option<Recorder>,
    stages: Stages,
    /// If set, only this much of the tree is recorded.
    pub(crate) window: Option<TreeWindow>,
    /// The environments that a worksheet has named.
    pub(crate) definitions: Cow<'a, Definitions>,
    /// Where the steps so far are counted for another thread.
    pub(crate) progress: Option<&'a AtomicU64>,
}

struct Recorder {
    tree: TreeBuilder,
    /// Recording starts at the first evaluation of this.
    root: Term,
    fingerprints: Fingerprints,
    /// The judgements that are being derived.
    underway: FxHashSet<(usize, u64)>,
    /// The interpreter's depth at the root.
    base: Option<usize>,
}

impl<'a> Interpreter<'a> {
    pub(crate) fn new(dialect: Dialect, budget: Budget<'a>) -> Self {
        let at = TextRange::default();
        let baseline = live_objects();
        Interpreter {
            dialect,
            budget,
            steps: 0,
            baseline,
            depth: 0,
            at,
            recorder: None,
            stages: Stages::with_room(ON_STACK),
            window: None,
            definitions: Cow::default(),
            progress: None,
        }
    }

    /// The value of `term`, or why and where its run fails.
    pub(crate) fn run(
        &mut self,
        env: &Context,
        term: &Term,
    ) -> std::result::Result<Value, (Failure, TextRange)> {
        self.eval(env, term).map_err(|abrupt| match abrupt {
            Abrupt::Thrown(message, at) => (Failure::Uncaught(self.shown(&message)), at),
            Abrupt::Failed(failure, at) => (failure, at),
            Abrupt::Recorded | Abrupt::StackFull | Abrupt::Needs(..) => {
                (Failure::Cancelled, term.range)
            }
        })
    }

    /// Runs `term` as far as the end of the first evaluation of `root`, which is a part of it.
    /// Gives that derivation, and the failure that cut it short.
    pub(crate) fn derive(
        &mut self,
        env: &Context,
        term: &Term,
        root: &Term,
    ) -> (Tree, Option<Failure>) {
        self.stages = Stages::with_room(ON_STACK - RECORDED);
        self.recorder = Some(Recorder {
            tree: self
                .window
                .take()
                .map_or(TreeBuilder::of_height(RECORDED), |it| TreeBuilder::within(it, RECORDED)),
            root: root.clone(),
            fingerprints: Fingerprints::default(),
            underway: FxHashSet::default(),
            base: None,
        });
        let failure = match self.eval(env, term) {
            Err(Abrupt::Failed(failure, _)) => Some(failure),
            Err(Abrupt::Thrown(message, _)) => Some(Failure::Uncaught(self.shown(&message))),
            _ => None,
        };
        (self.recorder.take().map_or(Vec::new(), |recorder| recorder.tree.finish()), failure)
    }

    fn enter(&mut self, env: &Context, term: &Term) -> Result<Value> {
        if self.depth >= MAX_DEPTH {
            return self.fail(Failure::InterpreterTooDeep);
        }
        let outer = self.at;
        self.depth += 1;
        self.stages.nesting += 1;
        let result = with_stack(|| self.follow(env.clone(), term.clone()));
        self.stages.nesting -= 1;
        self.depth -= 1;
        self.at = outer;
        result
    }

    /// Applies rules until one concludes a value.
    fn follow(&mut self, mut env: Context, mut term: Term) -> Result<Value> {
        loop {
            self.at = term.range;
            self.spend(1)?;
            if self.recorder.as_mut().is_some_and(|it| it.wants(&term, self.depth)) {
                return self.recorded(env, term);
            }
            match self.apply_rule(&env, &term)? {
                Conclusion::Value(value) => return Ok(value),
                Conclusion::Same(next_env, next) => (env, term) = (next_env, next),
            }
        }
    }

    #[inline(never)]
    fn recorded(&mut self, env: Context, term: Term) -> Result<Value> {
        let (depth, key) = self.recorder().open(&env, &term);
        let is_new = self.recorder().underway.insert(key);
        let nesting = std::mem::take(&mut self.stages.nesting);
        let result = match is_new.then(|| self.apply_rule(&env, &term)) {
            Some(Ok(Conclusion::Value(value))) => Ok(value),
            Some(Ok(Conclusion::Same(env, term))) => self.eval(&env, &term),
            Some(Err(abrupt)) => Err(abrupt),
            None => self.fail(Failure::Endless),
        };
        self.stages.nesting = nesting;
        self.recorder().underway.remove(&key);
        let outcome = match &result {
            Ok(value) => Outcome::Value(value.clone()),
            Err(Abrupt::Thrown(message, _)) => Outcome::Thrown(message.clone()),
            Err(_) if is_new => Outcome::Unfinished,
            Err(_) => Outcome::Endless,
        };
        if let Some(node) = self.current_node() {
            node.holds = matches!(outcome, Outcome::Value(_) | Outcome::Thrown(_));
            node.judgement = Judgement::Evaluation(env, term, outcome);
        }
        self.recorder().tree.close_to(depth);
        match result {
            Ok(_) if depth == 0 => Err(Abrupt::Recorded),
            other => other,
        }
    }

    fn recorder(&mut self) -> &mut Recorder {
        self.recorder.as_mut().expect("only a run with a recorder records")
    }

    /// The node of the rule being applied, unless that is folded away.
    fn current_node(&mut self) -> Option<&mut Node> {
        let recorder = self.recorder.as_mut()?;
        let is_shown = recorder.base? + recorder.tree.depth() == self.depth + 1;
        recorder.tree.innermost().filter(|_| is_shown)
    }

    /// Names the rule that is being applied.
    fn by(&mut self, rule: Rule) -> &mut Self {
        if let Some(node) = self.current_node() {
            node.rule = Some(rule);
        }
        self
    }

    /// Records a side condition.
    fn note(&mut self, holds: bool, condition: impl FnOnce() -> Condition) {
        if self.current_node().is_some() && self.recorder().tree.admits() {
            let tree = &mut self.recorder().tree;
            let depth = tree.depth();
            tree.open(Node::new(Judgement::Condition(condition()), None, holds));
            tree.close_to(depth);
        }
    }

    fn spend(&mut self, steps: u64) -> Result<()> {
        self.steps += steps;
        let bytes = live_objects().saturating_sub(self.baseline) * BYTES_PER_OBJECT;
        self.progress.inspect(|it| it.store(self.steps, Ordering::Relaxed));
        if self.budget.is_cancelled() {
            self.fail(Failure::Cancelled)
        } else if self.steps > self.budget.steps {
            self.fail(Failure::OutOfSteps)
        } else if bytes > self.budget.memory {
            self.fail(Failure::OutOfMemory)
        } else if self.steps > STEPS_ONCE_FOLDED
            && self.recorder.as_ref().is_some_and(|it| it.tree.has_folded())
        {
            self.fail(Failure::TreeTooLarge)
        } else {
            Ok(())
        }
    }

    fn fail<T>(&self, failure: Failure) -> Result<T> {
        Err(Abrupt::Failed(failure, self.at))
    }

    /// No rule applies, because of `value`.
    fn stuck<T>(&self, cause: fn(String) -> Stuck, value: &Value) -> Result<T> {
        self.fail(Failure::Stuck(cause(self.shown(value))))
    }

    fn shown(&self, value: &Value) -> String {
        value.printed(self.dialect, crate::base::text::HOVER)
    }
}

impl Recorder {
    /// Whether the evaluation of `term`, at the interpreter's `depth`, gets a node.
    fn wants(&mut self, term: &Term, depth: usize) -> bool {
        if self.base.is_none() && term.address() == self.root.address() {
            self.base = Some(depth);
        }
        self.base.is_some_and(|base| base + self.tree.depth() == depth) && self.tree.admits()
    }

    /// Returns the new node's depth, and what tells its judgement from others.
    fn open(&mut self, env: &Context, term: &Term) -> (usize, (usize, u64)) {
        let depth = self.tree.depth();
        let judgement = Judgement::Evaluation(env.clone(), term.clone(), Outcome::Unfinished);
        self.tree.open(Node::new(judgement, None, false));
        (depth, (term.address(), self.fingerprints.of_context(env)))
    }
}
