//! Records the steps of a run, for its derivation.
//!
//! σ is a list on the machine's own heap, so it is captured and collected like any value. Only the
//! parts of it that a recorded step sees are put into words.

use super::bytecode::{Event, Shape, ShapeId};
use super::failure::Failure;
use super::heap::{Heap, Value};
use super::machine::Machine;
use crate::derive::{ContextId, Contexts, Outline};
use crate::model::{DefId, ExprRef};
use crate::text::{HINT, HOVER, RESULT};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) outline: Outline<TracedStep>,
    pub(crate) contexts: Contexts,
}

pub(crate) struct TracedStep {
    pub(crate) place: ExprRef,
    pub(crate) context: ContextId,
    /// The rule's name, where the form has several.
    pub(crate) rule: Option<&'static str>,
    pub(crate) outcome: Outcome,
    /// How many calls were unfinished. With `place`, it tells this step from those within it.
    calls: usize,
}

pub(crate) enum Outcome {
    Unfinished,
    Value(String),
    Thrown(String),
}

#[derive(Default)]
pub(super) struct Tracer {
    trace: Trace,
    /// Recording starts here, or at once.
    root: Option<ExprRef>,
    /// How many bindings have been made. Each has its number as a field.
    bindings: usize,
    worded: FxHashMap<usize, ContextId>,
}

impl Tracer {
    pub(super) fn new(root: Option<ExprRef>) -> Tracer {
        Tracer { root, ..Tracer::default() }
    }

    pub(super) fn finish(self) -> Trace {
        self.trace
    }
}

impl Machine<'_, '_> {
    /// Whether a recorded step waits for the running function, which then cannot be replaced.
    #[inline(always)]
    pub(super) fn is_recording_frame(&self) -> bool {
        let innermost = self.tracer.as_ref().and_then(|tracer| tracer.trace.outline.innermost());
        innermost.is_some_and(|step| step.calls == self.frames.len())
    }

    /// Returns whether the derivation is complete.
    #[cold]
    pub(super) fn trace(&mut self, event: Event) -> Result<bool, Failure> {
        if let Event::Bind { .. } = event {
            self.make_room(Heap::object_bytes(4))?;
        }
        let Some(mut tracer) = self.tracer.take() else { return Ok(false) };
        self.record(&mut tracer, event);
        let is_complete = tracer.trace.outline.is_complete();
        self.tracer = Some(tracer);
        Ok(is_complete)
    }

    fn record(&mut self, tracer: &mut Tracer, event: Event) {
        let calls = self.frames.len();
        let is = |step: &TracedStep, place| step.place == place && step.calls == calls;
        let outline = &mut tracer.trace.outline;
        match event {
            Event::Bind { to, outer, def, value } => {
                tracer.bindings += 1;
                let [number, def] = [tracer.bindings, def.0 as usize].map(Value::from_index);
                let binding = self.heap.allocate(
                    ShapeId::TUPLE,
                    [number, def, self.get(value), self.get(outer)].into_iter(),
                );
                self.set(to, binding);
            }
            Event::Enter { place, environment } => {
                let has_begun =
                    outline.innermost().is_some() || tracer.root.is_none_or(|root| root == place);
                if has_begun && outline.admits() {
                    let context = self.context(tracer, self.get(environment));
                    tracer.trace.outline.open(TracedStep {
                        place,
                        context,
                        rule: None,
                        outcome: Outcome::Unfinished,
                        calls,
                    });
                }
            }
            Event::Leave { place, value } => {
                let limit = if outline.depth() == 1 { RESULT } else { HOVER };
                if let Some(step) = outline.innermost_mut().filter(|step| is(step, place)) {
                    step.outcome = Outcome::Value(self.show(self.get(value), limit));
                    outline.close();
                }
            }
            Event::Decide { place, value } => {
                if let Some(step) = outline.innermost_mut().filter(|step| is(step, place)) {
                    step.rule = match self.shape_of(self.get(value)) {
                        _ if self.get(value) == Value::boolean(true) => Some("If-T"),
                        _ if self.get(value) == Value::boolean(false) => Some("If-F"),
                        Shape::Constructor { .. } => Some("App-Constr"),
                        _ => None,
                    };
                }
            }
            Event::Catch { place, message } => {
                // The exception has left every step within this `try`, and every later call.
                let body = self.bytecode.program.item(place.item);
                let is_within = |step: &TracedStep| {
                    let around = body.ancestors(step.place.expr).skip(1);
                    step.calls > calls
                        || step.calls == calls && step.place.item == place.item && { around }
                            .any(|it| it == place.expr)
                };
                while let Some(step) = outline.innermost_mut().filter(|step| is_within(step)) {
                    step.outcome = Outcome::Thrown(self.show(self.get(message), HOVER));
                    outline.close();
                }
                if let Some(step) = outline.innermost_mut().filter(|step| is(step, place)) {
                    step.rule = Some("Catch");
                }
            }
        }
    }

    fn context(&self, tracer: &mut Tracer, mut environment: Value) -> ContextId {
        let (mut context, mut unworded) = (ContextId::EMPTY, Vec::new());
        while let &[number, def, value, outer] = self.heap.fields(environment) {
            if let Some(&known) = tracer.worded.get(&number.as_index()) {
                context = known;
                break;
            }
            unworded.push((number.as_index(), DefId(def.as_index() as u32), value));
            environment = outer;
        }
        for (number, def, value) in unworded.into_iter().rev() {
            let name = &self.bytecode.program.def(def).name;
            context = tracer.trace.contexts.extend(
                context,
                Some(name),
                format!("{name} ↦ {}", self.show(value, HINT)),
            );
            tracer.worded.insert(number, context);
        }
        context
    }
}
