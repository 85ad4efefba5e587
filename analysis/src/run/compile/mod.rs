//! A checked program to instructions. This file keeps the slots and variables; `forms` has the
//! translation of each form.

mod forms;

use super::bytecode::{Address, Bytecode, HeapShape, Instruction, Routine, ShapeId, Slot};
use super::heap::Word;
use crate::base::Budget;
use crate::program::hir::{ExprId, IdentId};
use crate::program::model::predefined::{CONS, FALSE, TRUE, UNIT};
use crate::program::model::{DefId, DefKind};
use crate::program::{ItemView, Program};
use rustc_hash::FxHashMap;

/// `None` if it is cancelled.
pub(super) fn compile<'a>(program: &'a Program, budget: Budget) -> Option<Bytecode<'a>> {
    let bytecode = Bytecode {
        program,
        code: Vec::new(),
        places: Vec::new(),
        shapes: vec![HeapShape::Blob, HeapShape::Blob, HeapShape::Tuple],
        constants: Vec::new(),
        field_names: Vec::new(),
        tables: Vec::new(),

        globals: Vec::new(),
        main: ShapeId(0),
    };
    let mut compiler = Compiler {
        bytecode,
        item: program.item(0),
        frame: OpenFunction::new(),
        enclosing: Vec::new(),
        homes: vec![Home::default(); program.model.defs.0.len()],
        data_shapes: FxHashMap::default(),
    };
    for constructor in [FALSE, TRUE, UNIT, CONS] {
        compiler.data_shape(constructor);
    }
    compiler.main(budget)?;
    shorten_returns(&mut compiler.bytecode.code);
    Some(compiler.bytecode)
}

/// A definition's index.
type DefIndex = usize;

/// Where a variable lives.
#[derive(Clone, Copy, Default)]
struct Home {
    /// How many functions enclose it.
    depth: u32,
    slot: Slot,
    is_global: bool,
}

/// A function being compiled.
struct OpenFunction {
    next: Slot,
    slots: u32,
    cost: u32,
    captures: Vec<DefIndex>,
    positions: FxHashMap<DefIndex, u32>,
}

impl OpenFunction {
    fn new() -> OpenFunction {
        OpenFunction {
            next: 1,
            slots: 1,
            cost: 0,
            captures: Vec::new(),
            positions: FxHashMap::default(),
        }
    }
}

struct Compiler<'a> {
    bytecode: Bytecode<'a>,
    item: ItemView<'a>,

    frame: OpenFunction,
    enclosing: Vec<OpenFunction>,
    homes: Vec<Home>,
    data_shapes: FxHashMap<DefId, ShapeId>,
}

fn variable(def: DefId) -> DefIndex {
    def.0 as usize
}

impl<'a> Compiler<'a> {
    fn main(&mut self, budget: Budget) -> Option<()> {
        let program = self.item.program;
        let result = self.slot();

        let last = program.last_item();
        for item in program.items().take(last.index as usize) {
            if budget.is_cancelled() {
                return None;
            }
            self.item = item;
            self.definition(item.body.root, true);
        }
        self.item = last;
        self.expr(last.body.root, result, false);
        self.emit(Instruction::Return { from: result });
        let code = Routine {
            entry: 0,
            slots: self.frame.slots,
            cost: self.frame.cost,
            abstracts_type: false,
        };
        self.bytecode.main = self.shape(HeapShape::Closure(code));
        Some(())
    }

    fn here(&self) -> Address {
        self.bytecode.code.len() as Address
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.frame.cost += 1;
        self.bytecode.code.push(instruction);
        self.here() - 1
    }

    /// Emits an instruction that can fail, and blames `expr` if it does.
    fn emit_for(&mut self, expr: ExprId, instruction: Instruction) {
        self.bytecode.places.push((self.here(), self.item.place(expr)));
        self.emit(instruction);
    }

    /// Makes the instruction at `jump` lead here.
    fn backpatch(&mut self, jump: Address) {
        use Instruction::{Jump, JumpIf, JumpUnless, JumpUnlessSmall, Try};
        let here = self.here();
        if let Jump { target }
        | JumpIf { target, .. }
        | JumpUnless { target, .. }
        | JumpUnlessSmall { target, .. }
        | Try { handler: target, .. } = &mut self.bytecode.code[jump as usize]
        {
            *target = here;
        }
    }

    fn copy(&mut self, to: Slot, from: Slot) {
        if to != from {
            self.emit(Instruction::Move { to, from });
        }
    }

    fn shape(&mut self, shape: HeapShape<'a>) -> ShapeId {
        self.bytecode.shapes.push(shape);
        ShapeId(self.bytecode.shapes.len() as u32 - 1)
    }

    fn data_shape(&mut self, constructor: DefId) -> ShapeId {
        let known = self.data_shapes.get(&constructor).copied();
        let shape = known.unwrap_or_else(|| self.shape(HeapShape::Data(constructor)));
        self.data_shapes.insert(constructor, shape);
        shape
    }

    /// The value of a constructor or builtin, which needs no slot.
    fn predetermined(&mut self, def: DefId) -> Option<Word> {
        let model = &self.item.program.model;
        Some(Word::bare(match model.defs[def].kind {
            DefKind::Builtin(builtin) => self.shape(HeapShape::Builtin(builtin)),
            DefKind::Constructor { .. } => {
                let builds = self.data_shape(def);
                match model.types.signature(model.types.unquantified(model.defs[def].ty)) {
                    Some((fields, _)) => self.shape(HeapShape::Constructor {
                        def,
                        builds,
                        arity: fields.len() as u32,
                    }),
                    None => builds,
                }
            }
            _ => return None,
        }))
    }

    fn slot(&mut self) -> Slot {
        self.frame.next += 1;
        self.frame.slots = self.frame.slots.max(self.frame.next);
        self.frame.next - 1
    }

    /// Runs `compile`, then frees the slots that it took.
    fn scoped<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let next = self.frame.next;
        let result = compile(self);
        self.frame.next = next;
        result
    }

    fn home(&self, slot: Slot, is_global: bool) -> Home {
        Home { depth: self.enclosing.len() as u32, slot, is_global }
    }

    fn def(&self, name: IdentId) -> DefId {
        self.item.meaning(name).expect("the program has been checked")
    }

    fn assign_slot(&mut self, name: IdentId, slot: Slot, is_global: bool) {
        let def = self.def(name);
        self.homes[variable(def)] = self.home(slot, is_global);
    }

    fn local_slot(&self, variable: DefIndex) -> Option<Slot> {
        let home = self.homes[variable];
        (home.depth as usize == self.enclosing.len() && home.slot != 0).then_some(home.slot)
    }

    fn slot_of(&mut self, variable: DefIndex) -> Slot {
        self.local_slot(variable).unwrap_or_else(|| {
            let slot = self.slot();
            self.load(variable, slot);
            slot
        })
    }

    fn load_def(&mut self, def: DefId, to: Slot) {
        match self.predetermined(def) {
            Some(value) => _ = self.emit(Instruction::Load { to, value }),
            None => self.load(variable(def), to),
        }
    }

    fn load(&mut self, variable: DefIndex, to: Slot) {
        let home = self.homes[variable];
        if let Some(from) = self.local_slot(variable) {
            self.copy(to, from);
        } else if home.is_global {
            self.emit(Instruction::Global { to, from: home.slot });
        } else {
            let OpenFunction { captures, positions, .. } = &mut self.frame;
            let index = *positions.entry(variable).or_insert_with(|| {
                captures.push(variable);
                captures.len() as u32 - 1
            });
            self.emit(Instruction::Field { to, object: 0, index });
        }
    }

    /// Compiles a function, whose `body` leaves its result in the slot it is given, and makes its
    /// closure in `to`. Returns the variables that `capture` must then put into it.
    fn closure(
        &mut self,
        to: Slot,
        parameters: &[IdentId],
        abstracts_type: bool,
        body: impl FnOnce(&mut Self, Slot),
    ) -> Vec<DefIndex> {
        let skip = self.emit(Instruction::Jump { target: 0 });
        let entry = self.here();
        self.enclosing.push(std::mem::replace(&mut self.frame, OpenFunction::new()));
        for &parameter in parameters {
            let slot = self.slot();
            self.assign_slot(parameter, slot, false);
        }

        let result = self.slot();
        body(self, result);
        self.emit(Instruction::Return { from: result });
        let outer = self.enclosing.pop().expect("it was pushed above");
        let OpenFunction { slots, cost, captures, .. } = std::mem::replace(&mut self.frame, outer);

        self.backpatch(skip);
        let shape = self.shape(HeapShape::Closure(Routine { entry, slots, cost, abstracts_type }));
        self.emit(Instruction::Closure { to, count: captures.len() as u32, shape });
        captures
    }

    fn capture(&mut self, closure: Slot, captures: Vec<DefIndex>) {
        for (index, variable) in (0..).zip(captures) {
            self.scoped(|compiler| {
                let from = compiler.slot_of(variable);
                compiler.emit(Instruction::Capture { closure, index, from });
            });
        }
    }
}

/// A jump to a return, or a move into the slot that is then returned, returns at once.
fn shorten_returns(code: &mut [Instruction]) {
    use Instruction::{Jump, Move, Return};
    for at in (0..code.len() - 1).rev() {
        code[at] = match (code[at], code[at + 1]) {
            (Jump { target }, _) if matches!(code[target as usize], Return { .. }) => {
                code[target as usize]
            }
            (Move { to, from }, Return { from: returned }) if to == returned => Return { from },
            (other, _) => other,
        };
    }
}
