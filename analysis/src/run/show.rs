//! The machine's values and failures, as text.

use super::bytecode::{HeapShape, ShapeId};
use super::failure::Failure;
use super::heap::Word;
use super::machine::Machine;
use crate::run::Stop;
use crate::terms::{ValueShape, write_value};

impl Machine<'_, '_> {
    /// `value`, cut after `limit` characters.
    pub(super) fn show(&self, value: Word, limit: usize) -> String {
        write_value(value, self.bytecode.program.dialect(), limit, |it| self.outer_layer(it, limit))
    }

    fn outer_layer(&self, value: Word, limit: usize) -> ValueShape<'_, Word> {
        if value.as_small().is_some() {
            return ValueShape::Number(self.integer(value));
        }
        let name = |def| self.bytecode.program.def(def).name.as_str();
        let shape = self.heap.shape(value);
        // Each field takes a character at least, so the others cannot be seen.
        let fields = || self.heap.fields(value).iter().copied().take(limit + 1);
        match self.shape_of(value) {
            HeapShape::Blob if shape == ShapeId::STRING => {
                ValueShape::String(self.heap.string(value))
            }
            HeapShape::Blob => ValueShape::Number(self.integer(value)),
            HeapShape::Closure(code) if code.abstracts_type => ValueShape::TypeAbstraction,
            HeapShape::Closure(_) | HeapShape::Builtin(_) => ValueShape::Function,
            HeapShape::Constructor { def, .. } => ValueShape::Constructor(name(*def)),
            HeapShape::Tuple => ValueShape::Tuple(fields().collect()),
            HeapShape::Record { names, .. } => {
                ValueShape::Record(names.iter().copied().zip(fields()).collect())
            }
            HeapShape::Data(def) if shape <= ShapeId::TRUE => ValueShape::Text(name(*def).into()),
            HeapShape::Data(def) => ValueShape::Variant(name(*def), fields().collect()),
        }
    }

    /// `failure`, at the expression whose instruction ended the run.
    pub(super) fn explain(&self, failure: Failure) -> Stop {
        let program = self.bytecode.program;
        let places = &self.bytecode.places;
        let before = &places[..places.partition_point(|place| place.0 < self.stopped_at)];
        let last = program.last_item();
        let place = before.last().map_or(last.place(last.body.root), |place| place.1);
        failure.explain(program.item(place.item).range(place.expr), self.budget)
    }
}
