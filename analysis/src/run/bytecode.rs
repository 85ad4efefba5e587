//! The core that all languages compile to.

use super::heap::Word;
pub(super) use super::numbers::Arithmetic;
use crate::program::Program;
use crate::program::model::predefined::PreludeFunction;
use crate::program::model::{DefId, ExprRef};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A place in the running function's frame. Slot 0 holds the function, and its arguments follow.
pub(super) type Slot = u32;
/// The index of an instruction.
pub(super) type Address = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ShapeId(pub(super) u32);

impl ShapeId {
    // The compiler adds these first, in this order.
    pub(super) const BIG_INTEGER: ShapeId = ShapeId(0);
    pub(super) const STRING: ShapeId = ShapeId(1);
    pub(super) const TUPLE: ShapeId = ShapeId(2);
    pub(super) const FALSE: ShapeId = ShapeId(3);
    pub(super) const TRUE: ShapeId = ShapeId(4);
    pub(super) const UNIT: ShapeId = ShapeId(5);
    pub(super) const CONS: ShapeId = ShapeId(6);
}

/// What kind of thing a value is. Every value but a small integer is a shape and some fields.
pub(super) enum HeapShape<'a> {
    /// Its fields are what it captured.
    Closure(Routine),
    /// A big integer or a string.
    Blob,
    Tuple,
    Record {
        names: Vec<&'a str>,
        positions: FxHashMap<&'a str, usize>,
    },
    Data(DefId),
    /// A constructor that still awaits its values.
    Constructor {
        def: DefId,
        builds: ShapeId,
        arity: u32,
    },
    Builtin(PreludeFunction),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Routine {
    pub(super) entry: Address,
    pub(super) slots: u32,
    /// Its number of instructions, which is paid on entry. Only calls can loop.
    pub(super) cost: u32,
    pub(super) abstracts_type: bool,
}

/// The orderings for which a comparison holds, as bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Orderings(pub(super) u8);

impl Orderings {
    pub(super) const LESS: u8 = 1;
    pub(super) const EQUAL: u8 = 2;
    pub(super) const GREATER: u8 = 4;

    pub(super) fn holds(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Load {
        to: Slot,
        value: Word,
    },
    Constant {
        to: Slot,
        index: u32,
    },
    Move {
        to: Slot,
        from: Slot,
    },
    /// Reads a slot of the outermost frame, where top-level definitions live.
    Global {
        to: Slot,
        from: Slot,
    },
    Field {
        to: Slot,
        object: Slot,
        index: u32,
    },
    Access {
        to: Slot,
        record: Slot,
        name: u32,
    },
    /// Puts an object of the `count` slots from `first` on into `first`.
    Build {
        first: Slot,
        count: u32,
        shape: ShapeId,
    },
    /// Makes a closure with room for `count` captures, which may then include itself.
    Closure {
        to: Slot,
        count: u32,
        shape: ShapeId,
    },
    Capture {
        closure: Slot,
        index: u32,
        from: Slot,
    },

    Arithmetic {
        operation: Arithmetic,
        to: Slot,
        left: Slot,
        right: Slot,
    },
    AddSmall {
        to: Slot,
        left: Slot,
        right: i32,
    },
    Compare {
        comparison: Orderings,
        to: Slot,
        left: Slot,
        right: Slot,
    },
    Not {
        to: Slot,
        from: Slot,
    },
    Concatenate {
        to: Slot,
        left: Slot,
        right: Slot,
    },

    Jump {
        target: Address,
    },
    JumpIf {
        condition: Slot,
        is: bool,
        target: Address,
    },
    JumpUnless {
        comparison: Orderings,
        left: Slot,
        right: Slot,
        target: Address,
    },
    JumpUnlessSmall {
        comparison: Orderings,
        left: Slot,
        right: i32,
        target: Address,
    },
    Switch {
        subject: Slot,
        table: u32,
    },
    /// Calls the value in `at` on the `count` after it, and leaves the result in `at`.
    /// A type application is a call with no arguments.
    Call {
        at: Slot,
        count: u32,
    },
    TailCall {
        at: Slot,
        count: u32,
    },
    Return {
        from: Slot,
    },

    Try {
        message: Slot,
        handler: Address,
    },
    EndTry,
    Throw {
        message: Slot,
    },
    Exit,
}

pub(super) enum Constant<'a> {
    Integer(&'a str),
    MachineInteger(i64),
    String(&'a str),
}

#[derive(Default)]
pub(super) struct Table {
    /// Sorted.
    pub(super) targets: Vec<(ShapeId, Address)>,
    pub(super) otherwise: Address,
}

pub(super) struct Global {
    pub(super) def: DefId,
    pub(super) slot: Slot,
    /// It has its value once the outermost frame has got this far.
    pub(super) ready: Address,
}

pub(super) struct Bytecode<'a> {
    pub(super) program: &'a Program,
    pub(super) code: Vec<Instruction>,
    /// The expression that each run of instructions belongs to, by its first address.
    pub(super) places: Vec<(Address, ExprRef)>,
    pub(super) shapes: Vec<HeapShape<'a>>,
    pub(super) constants: Vec<Constant<'a>>,
    pub(super) field_names: Vec<&'a str>,
    pub(super) tables: Vec<Table>,

    pub(super) globals: Vec<Global>,
    pub(super) main: ShapeId,
}
