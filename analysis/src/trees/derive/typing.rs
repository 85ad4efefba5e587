//! Typing trees, from the premises that the checker recorded.

use super::contexts::Contexts;
use super::subtyping::Subtyping;
use super::{first_step, last_step};
use crate::base::report::{Diagnostic, Severity};
use crate::base::text::HOVER;
use crate::program::model::predefined::ROOT;
use crate::program::model::{
    ExprRef, Printer, RecordedCondition, RecordedPremise, Scope, TypeErrorKind,
};
use crate::program::types::Ty;
use crate::program::{ItemView, Program, Terms};
use crate::terms::{Builtin, Condition, Context, Judgement, Node, Thing, Tree, TreeBuilder};
use rustc_hash::{FxHashMap, FxHashSet};
use tfae_syntax::{Spelling, TextRange, TextSize};

/// How many syntax errors are traced to their steps. With more, no step is said to hold.
const PLACED: usize = 100;

/// The tree of `root`. `program` was checked with recording, and `reasons` are its diagnostics.
pub(crate) fn typing(
    program: &Program,
    root: ExprRef,
    spelling: &'static Spelling,
    reasons: &[Diagnostic],
) -> Tree {
    let names_variables =
        if root == last_step(program) { program.last_item() } else { program.item(root.item) };
    let mut reader = RecordReader::new(names_variables, Terms::of(program), ROOT, reasons);
    reader.printer.spelling = spelling;
    reader.read(root, usize::MAX)
}

/// The tree of a program that was checked under `context`.
pub(crate) fn typing_under(
    program: &Program,
    context: &Context,
    spelling: &'static Spelling,
    reasons: &[Diagnostic],
) -> Tree {
    let root = last_step(program);
    let mut reader = RecordReader::new(program.last_item(), Terms::of(program), ROOT, reasons);
    reader.printer.spelling = spelling;
    reader.contexts.assume(program.item(root.item).facts(root.expr).scope, context);
    reader.read(root, usize::MAX)
}

/// The step at `root` and the conclusions of its premises, in a context that counts as empty.
pub(crate) fn single_step(program: &Program, root: ExprRef, reasons: &[Diagnostic]) -> Tree {
    let item = program.item(root.item);
    let first = root.item as usize;
    let terms = Terms::of_items(program, first..program.bodies.len().min(first + 2));
    RecordReader::new(item, terms, item.facts(root.expr).scope, reasons).read(root, 2)
}

struct RecordReader<'a> {
    program: &'a Program,
    terms: Terms,
    printer: Printer<'a>,
    contexts: Contexts<'a>,
    failures: Failures<'a>,
}

/// The steps that fail.
#[derive(Default)]
struct Failures<'a> {
    reasons: FxHashMap<ExprRef, &'a str>,
    /// The premises that they cannot accept.
    blamed: FxHashSet<ExprRef>,
    /// Their ranges, in order.
    extents: Vec<(TextSize, TextSize)>,
    has_unplaced: bool,
}

/// What is missing just after or before a whole expression is missing in the one around it.
fn step_with_syntax_error(program: &Program, error: TextRange) -> Option<ExprRef> {
    let (item, mut expr) = program.expr_around(error)?;
    let is_beside = |expr| {
        let extent = item.extent(expr);
        error.is_empty()
            && !extent.is_empty()
            && [extent.start(), extent.end()].contains(&error.start())
    };
    while is_beside(expr)
        && let Some(parent) = item.parent(expr)
    {
        expr = parent;
    }
    Some(item.place(expr))
}

impl<'a> Failures<'a> {
    fn of(program: &Program, diagnostics: &'a [Diagnostic]) -> Self {
        let mut failures = Failures::default();
        let mut placed = 0;
        let all = diagnostics.iter().flat_map(|it| [it].into_iter().chain(&it.repeats));
        for diagnostic in all.filter(|it| it.severity() == Severity::Error) {
            let error = diagnostic.type_error.map(|index| &program.model.errors[index]);
            if let Some(error) = error
                && let TypeErrorKind::Mismatch { premise: expr, .. }
                | TypeErrorKind::NotAFunction(expr, _)
                | TypeErrorKind::MissingTypeArguments(expr) = error.kind
            {
                failures.blamed.insert(first_step(program, ExprRef { item: error.item, expr }));
            }
            placed += usize::from(error.is_none());
            failures.has_unplaced |= placed > PLACED;
            let around = || step_with_syntax_error(program, diagnostic.range);
            let step = error.map(|it| it.step).or_else(|| (placed <= PLACED).then(around)?);
            let step = first_step(program, step.unwrap_or_else(|| last_step(program)));
            failures.reasons.entry(step).or_insert(&diagnostic.headline);
            let extent = program.item(step.item).extent(step.expr);
            failures.extents.push((extent.start(), extent.end()));
        }
        failures.extents.sort_unstable();
        failures
    }

    /// Whether a step within `extent` fails, be it shown or folded away.
    fn are_within(&self, extent: TextRange) -> bool {
        let first = self.extents.partition_point(|it| it.0 < extent.start());
        let inner = self.extents.partition_point(|it| it.0 <= extent.start());
        let is_within =
            |index| self.extents.get(index).is_some_and(|it: &(_, _)| it.1 <= extent.end());
        self.has_unplaced || is_within(first) || is_within(inner)
    }
}

impl<'a> RecordReader<'a> {
    fn new(
        names_variables: ItemView<'a>,
        terms: Terms,
        base: Scope,
        reasons: &'a [Diagnostic],
    ) -> Self {
        let program = names_variables.program;
        let contexts = Contexts::new(&program.model, base);
        let failures = Failures::of(program, reasons);
        RecordReader { program, terms, printer: names_variables.printer(), contexts, failures }
    }

    fn read(mut self, root: ExprRef, height: usize) -> Tree {
        let mut tree = TreeBuilder::of_height(height);
        let mut reflexive = FxHashMap::default();
        let mut pending = vec![(root, RecordedPremise::Typing(root.expr), 0)];
        while let Some((owner, premise, depth)) = pending.pop() {
            let place = match premise {
                RecordedPremise::Typing(expr) => Some(ExprRef { expr, ..owner }),
                RecordedPremise::Rest => self.program.rest_of_sequence(owner),
                RecordedPremise::Subtyping(found, expected) => {
                    let types = &self.program.model.types;
                    let printer = &mut self.printer;
                    Subtyping { types, printer, tree: &mut tree, reflexive: &mut reflexive }
                        .add(depth, (found, expected));
                    None
                }
                RecordedPremise::Side(claim, holds) => {
                    if let Some(condition) = self.condition(owner, claim) {
                        tree.add_at(depth, || {
                            Node::new(Judgement::Condition(condition), None, holds)
                        });
                    }
                    None
                }
            };
            if let Some(place) = place.map(|place| first_step(self.program, place))
                && tree.add_at(depth, || self.step(place))
            {
                pending.extend(
                    self.premises(place).into_iter().rev().map(|it| (place, it, depth + 1)),
                );
            }
        }
        let mut tree = tree.finish();
        for index in (0..tree.len()).rev() {
            tree[index].holds &= tree[index].premises.iter().all(|&premise| tree[premise].holds);
        }
        tree
    }

    fn premises(&self, place: ExprRef) -> Vec<RecordedPremise> {
        let recorded = self.program.model.record.as_ref().and_then(|it| it.premises.get(&place));
        recorded.cloned().unwrap_or_default()
    }

    fn step(&mut self, place: ExprRef) -> Node {
        let item = self.program.item(place.item);
        let facts = item.facts(place.expr);
        let extent = item.extent(place.expr);
        let context = self.context(facts.scope);
        let ty = self.printer.export(facts.ty, HOVER);
        let term = self.terms.get(place);
        // A part of the program's terms ends before the program does.
        let term = if term.range.end() < extent.end() {
            crate::terms::TermKind::Missing.at(extent)
        } else {
            term.clone()
        };
        let holds =
            !self.program.model.types.has_unknown(facts.ty) && !self.failures.are_within(extent);
        let reason = self.failures.reasons.get(&place).copied();
        Node {
            error: reason
                .or(facts.rule.is_none().then_some("this has a syntax error"))
                .map(String::from),
            is_blamed: self.failures.blamed.contains(&place),
            ..Node::new(Judgement::Typing(context, term, ty), facts.rule, holds)
        }
    }

    fn context(&mut self, scope: Scope) -> Context {
        self.contexts.of(scope, &mut self.printer)
    }

    /// `None` if an error has left its subject unknown.
    fn condition(&mut self, owner: ExprRef, recorded: RecordedCondition) -> Option<Condition> {
        let item = self.program.item(owner.item);
        let model = &self.program.model;
        let context = Thing::Context(self.context(item.facts(owner.expr).scope));
        let name = |ident| Thing::Name(item.name(ident).into());
        let is_predefined = |ident| item.meaning(ident).is_some_and(|def| model.is_predefined(def));
        Some(match recorded {
            RecordedCondition::InDomain(ident) if is_predefined(ident) => {
                Builtin::Predefined.of([name(ident)])
            }
            RecordedCondition::InDomain(ident) => Builtin::InDomain.of([name(ident), context]),
            RecordedCondition::NotInDomain(ident) => {
                Builtin::NotInDomain.of([name(ident), context])
            }
            RecordedCondition::WellFormed(scope, ty) => {
                let ty = self.known(ty)?;
                Builtin::WellFormed.of([Thing::Context(self.context(scope)), ty])
            }
            RecordedCondition::Variants(data) => {
                let variants = self.contexts.variants(data, &mut self.printer);
                Builtin::Variants.of([
                    context,
                    (&model.defs[data].name).into(),
                    Thing::of_variants(&variants),
                ])
            }
            RecordedCondition::Equivalent(a, b) => {
                let pair = [self.known(a)?, self.known(b)?];
                let [a, b] = pair.each_ref().map(|it| it.ty().spelled(&Spelling::PAPER, HOVER));
                // It is worth a premise only where the two are written differently.
                if a == b {
                    return None;
                }
                Builtin::Equivalent.of(pair)
            }
            RecordedCondition::Join(signature) => {
                Builtin::Join.of(self.known(signature)?.take_apart()?.1)
            }
            RecordedCondition::Covers(ty) => Builtin::Covers.of([self.known(ty)?]),
            RecordedCondition::Instance(scheme, ty) => {
                Builtin::Instance.of([self.known(scheme)?, self.known(ty)?])
            }
            RecordedCondition::Generalization(ty, scheme) => {
                Builtin::Generalization.of([self.known(ty)?, context, self.known(scheme)?])
            }
        })
    }

    fn known(&mut self, ty: Ty) -> Option<Thing> {
        if self.program.model.types.has_unknown(ty) {
            return None;
        }
        Some(Thing::Type(self.printer.export(ty, HOVER)))
    }
}
