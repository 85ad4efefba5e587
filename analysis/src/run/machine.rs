//! The loop that runs instructions, with its stack and its budget.

use super::Console;
use super::bytecode::{
    Address, Arithmetic, Bytecode, HeapShape, Instruction, Routine, ShapeId, Slot,
};
use super::failure::Failure;
use super::heap::{Blob, Heap, Word};
use crate::base::Budget;
use crate::base::text::HOVER;
use crate::program::model::DefId;
use std::sync::atomic::{AtomicU64, Ordering};

/// How many steps pass between two looks at the cancellation flag.
const SLICE: u64 = 1 << 16;
const SMALLEST_HEAP: usize = 1 << 20;

/// Where to go on after a call.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) resume: Address,
    base: u32,
}

struct Handler {
    frames: u32,
    frame: Frame,
    message: Slot,
}

pub(super) struct Machine<'a, 'c> {
    pub(super) bytecode: &'a Bytecode<'a>,
    pub(super) budget: Budget<'a>,
    pub(super) console: Console<'c>,

    pub(super) heap: Heap,
    pub(super) stack: Vec<Word>,
    pub(super) frames: Vec<Frame>,
    handlers: Vec<Handler>,
    /// Each is made at its first use.
    constants: Vec<Option<Word>>,
    /// The steps left in this slice, and after it.
    slice: i64,
    reserve: u64,
    /// Where the running function's slots start.
    base: usize,
    /// The instruction after the one that ended the run.
    pub(super) stopped_at: Address,
    /// Where the steps so far are counted for another thread.
    pub(super) progress: Option<&'a AtomicU64>,
}

impl<'a, 'c> Machine<'a, 'c> {
    pub(super) fn new(
        bytecode: &'a Bytecode<'a>,
        budget: Budget<'a>,
        console: Console<'c>,
    ) -> Self {
        Machine {
            bytecode,
            budget,
            console,

            heap: Heap::default(),
            stack: vec![Word::bare(bytecode.main)],
            frames: Vec::new(),
            handlers: Vec::new(),
            constants: vec![None; bytecode.constants.len()],
            slice: 0,
            reserve: budget.steps,
            base: 0,
            stopped_at: 0,
            progress: None,
        }
    }

    pub(super) fn run(&mut self) -> Result<Word, Failure> {
        let mut next = self.enter(self.code_of(self.stack[0]))?;
        let result = self.execute(&mut next);
        self.stopped_at = next as Address;
        result
    }

    /// The top-level values that the run got as far as.
    pub(super) fn finished_globals(&self) -> impl Iterator<Item = (DefId, Word)> {
        let reached = self.frames.first().map_or(self.stopped_at, |outermost| outermost.resume);
        let finished =
            self.bytecode.globals.iter().take_while(move |global| global.ready < reached);
        finished.map(|global| (global.def, self.stack[global.slot as usize]))
    }

    #[inline(always)]
    pub(super) fn get(&self, slot: Slot) -> Word {
        self.stack[self.base + slot as usize]
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, value: Word) {
        self.stack[self.base + slot as usize] = value;
    }

    #[inline(always)]
    fn execute(&mut self, next: &mut usize) -> Result<Word, Failure> {
        let bytecode = self.bytecode;
        let code = bytecode.code.as_slice();
        loop {
            *next += 1;
            match code[*next - 1] {
                Instruction::Load { to, value } => self.set(to, value),
                Instruction::Constant { to, index } => {
                    let value = match self.constants[index as usize] {
                        Some(made) => made,
                        None => self.constant(&bytecode.constants[index as usize])?,
                    };
                    self.constants[index as usize] = Some(value);
                    self.set(to, value);
                }
                Instruction::Move { to, from } => self.set(to, self.get(from)),
                Instruction::Global { to, from } => self.set(to, self.stack[from as usize]),
                Instruction::Field { to, object, index } => {
                    self.set(to, self.heap.field(self.get(object), index as usize))
                }
                Instruction::Access { to, record, name } => {
                    self.set(to, self.access(self.get(record), name))
                }
                Instruction::Build { first, count, shape } => {
                    self.build(first, first, count, shape)?
                }
                Instruction::Closure { to, count, shape } => {
                    self.make_room(Heap::object_bytes(count as usize))?;
                    let closure = self.heap.allocate(shape, (0..count).map(|_| Word::UNIT));
                    self.set(to, closure);
                }
                Instruction::Capture { closure, index, from } => {
                    self.heap.set_field(self.get(closure), index as usize, self.get(from))
                }

                Instruction::Arithmetic { operation, to, left, right } => {
                    let value = self.arithmetic(operation, self.get(left), self.get(right))?;
                    self.set(to, value);
                }
                Instruction::AddSmall { to, left, right } => {
                    let value =
                        self.arithmetic(Arithmetic::Add, self.get(left), Word::from_i32(right))?;
                    self.set(to, value);
                }
                Instruction::Compare { comparison, to, left, right } => {
                    let ordering = self.compare(self.get(left), self.get(right));
                    self.set(to, Word::boolean(comparison.holds(ordering)));
                }
                Instruction::Not { to, from } => {
                    self.set(to, Word::boolean(self.get(from) == Word::boolean(false)))
                }
                Instruction::Concatenate { to, left, right } => {
                    let value = self.concatenate(self.get(left), self.get(right))?;
                    self.set(to, value);
                }

                Instruction::Jump { target } => *next = target as usize,
                Instruction::JumpIf { condition, is, target } => {
                    if self.get(condition) == Word::boolean(is) {
                        *next = target as usize;
                    }
                }
                Instruction::JumpUnless { comparison, left, right, target } => {
                    if !comparison.holds(self.compare(self.get(left), self.get(right))) {
                        *next = target as usize;
                    }
                }
                Instruction::JumpUnlessSmall { comparison, left, right, target } => {
                    if !comparison.holds(self.compare(self.get(left), Word::from_i32(right))) {
                        *next = target as usize;
                    }
                }
                Instruction::Switch { subject, table } => {
                    let shape = self.heap.shape(self.get(subject));
                    let table = &bytecode.tables[table as usize];
                    let found = table.targets.binary_search_by_key(&shape, |target| target.0);
                    *next = found.map_or(table.otherwise, |at| table.targets[at].1) as usize;
                }
                Instruction::TailCall { at, count } => {
                    if let Some(callee) = self.callee(at, count)? {
                        (0..=count).for_each(|slot| self.set(slot, self.get(at + slot)));
                        *next = self.enter(callee)?;
                    }
                }
                Instruction::Call { at, count } => {
                    if let Some(callee) = self.callee(at, count)? {
                        self.frames
                            .push(Frame { resume: *next as Address, base: self.base as u32 });
                        self.base += at as usize;
                        *next = self.enter(callee)?;
                    }
                }
                Instruction::Return { from } => {
                    let value = self.get(from);
                    let Some(caller) = self.frames.pop() else { return Ok(value) };
                    self.set(0, value);
                    *next = caller.resume as usize;
                    self.base = caller.base as usize;
                }

                Instruction::Try { message, handler } => {
                    let frame = Frame { resume: handler, base: self.base as u32 };
                    self.handlers.push(Handler {
                        frames: self.frames.len() as u32,
                        frame,
                        message,
                    });
                }
                Instruction::EndTry => _ = self.handlers.pop(),
                Instruction::Throw { message } => {
                    let thrown = self.get(message);
                    let handler = self
                        .handlers
                        .pop()
                        .ok_or_else(|| Failure::Uncaught(self.show(thrown, HOVER)))?;
                    self.frames.truncate(handler.frames as usize);
                    *next = handler.frame.resume as usize;
                    self.base = handler.frame.base as usize;
                    self.set(handler.message, thrown);
                }
                Instruction::Exit => return Err(Failure::Exit),
            }
        }
    }

    pub(super) fn shape_of(&self, value: Word) -> &'a HeapShape<'a> {
        &self.bytecode.shapes[self.heap.shape(value).0 as usize]
    }

    fn code_of(&self, closure: Word) -> &'a Routine {
        match self.shape_of(closure) {
            HeapShape::Closure(code) => code,
            _ => unreachable!("slot 0 holds the running function"),
        }
    }

    /// The code to enter, or `None` if the call has been carried out on the spot.
    #[inline(always)]
    fn callee(&mut self, at: Slot, count: u32) -> Result<Option<&'a Routine>, Failure> {
        match *self.shape_of(self.get(at)) {
            HeapShape::Closure(ref code) => return Ok(Some(code)),
            HeapShape::Constructor { builds, arity, .. } if arity == count => {
                self.build(at, at + 1, count, builds)?
            }
            HeapShape::Builtin(builtin) if count == 1 => {
                let value = self.builtin(builtin, self.get(at + 1))?;
                self.set(at, value);
            }
            // Type arguments leave constructors and builtins as they are.
            _ => {}
        }
        Ok(None)
    }

    #[inline(always)]
    fn enter(&mut self, code: &Routine) -> Result<usize, Failure> {
        if self.base + code.slots as usize > self.stack.len() {
            self.grow_stack(self.base + code.slots as usize)?;
        }
        self.spend(code.cost.into())?;
        Ok(code.entry as usize)
    }

    fn build(&mut self, to: Slot, first: Slot, count: u32, shape: ShapeId) -> Result<(), Failure> {
        self.make_room(Heap::object_bytes(count as usize))?;
        let fields = &self.stack[self.base + first as usize..][..count as usize];
        let object = self.heap.allocate(shape, fields.iter().copied());
        self.set(to, object);
        Ok(())
    }

    fn access(&self, record: Word, name: u32) -> Word {
        let HeapShape::Record { positions, .. } = self.shape_of(record) else {
            unreachable!("the program is well typed")
        };
        self.heap.field(record, positions[self.bytecode.field_names[name as usize]])
    }

    /// Pays for `steps` at the next call, or at `spend`.
    pub(super) fn defer_cost(&mut self, steps: u64) {
        self.slice -= steps as i64;
    }

    #[inline(always)]
    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Failure> {
        self.defer_cost(steps);
        if self.slice < 0 { self.next_slice() } else { Ok(()) }
    }

    #[cold]
    fn next_slice(&mut self) -> Result<(), Failure> {
        if self.budget.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Failure::Cancelled);
        }
        let left =
            self.reserve.checked_sub(self.slice.unsigned_abs()).ok_or(Failure::OutOfSteps)?;
        self.progress.inspect(|it| it.store(self.budget.steps - left, Ordering::Relaxed));
        self.slice = left.min(SLICE) as i64;
        self.reserve = left.saturating_sub(SLICE);
        Ok(())
    }

    fn too_deep(&self) -> Failure {
        Failure::TooDeep { calls: self.frames.len() }
    }

    fn stack_bytes(&self) -> usize {
        size_of_val(&*self.stack) + size_of_val(&*self.frames) + size_of_val(&*self.handlers)
    }

    #[cold]
    fn grow_stack(&mut self, needed: usize) -> Result<(), Failure> {
        let extra = needed - self.stack.len() + (self.stack.len() / 8).max(1024);
        let total = |machine: &Self| {
            machine.stack_bytes() + extra * size_of::<Word>() + machine.heap.bytes()
        };
        if total(self) > self.budget.memory {
            self.collect_garbage(0).map_err(|_| self.too_deep())?;
            if total(self) > self.budget.memory {
                return Err(self.too_deep());
            }
        }
        self.stack.reserve_exact(extra);
        self.stack.resize(self.stack.len() + extra, Word::UNIT);
        Ok(())
    }

    /// Afterwards `bytes` can be allocated, and values that are not in a slot are stale.
    #[inline(always)]
    pub(super) fn make_room(&mut self, bytes: usize) -> Result<(), Failure> {
        if self.heap.has_room(bytes) { Ok(()) } else { self.collect_garbage(bytes) }
    }

    pub(super) fn store(&mut self, blob: Blob) -> Result<Word, Failure> {
        self.make_room(blob.bytes() + Heap::object_bytes(1))?;
        Ok(self.heap.allocate_blob(blob))
    }

    #[cold]
    fn collect_garbage(&mut self, wanted: usize) -> Result<(), Failure> {
        let top = self.stack.len().min(self.base + self.code_of(self.get(0)).slots as usize);
        let (in_use, dead) = self.stack.split_at_mut(top);
        // A later frame must not find addresses from before the collection.
        dead.fill(Word::UNIT);
        self.heap.collect(in_use.iter_mut().chain(self.constants.iter_mut().flatten()));
        let live = self.heap.bytes() + wanted;
        let room = self.budget.memory.saturating_sub(self.stack_bytes());
        // Without slack, a nearly full heap would be collected over and over.
        if live + self.budget.memory / 16 > room {
            return Err(if self.stack_bytes() > live {
                self.too_deep()
            } else {
                Failure::OutOfMemory
            });
        }
        self.heap.set_threshold((3 * live + self.stack_bytes()).max(SMALLEST_HEAP).min(room));
        Ok(())
    }
}
