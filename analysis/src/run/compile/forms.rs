//! The translation of each form.

use super::{Compiler, DefIndex, variable};
use crate::program::hir::{Arm, ArmPattern, Expr, ExprId, FunctionDef, IdentId, Params};
use crate::program::model::DefKind;
use crate::program::model::predefined::CONS;
use crate::run::bytecode::{
    Address, Arithmetic, Constant, Global, HeapShape, Instruction, Orderings, ShapeId, Slot, Table,
};
use crate::run::heap::Word;
use tfae_syntax::Kind;

fn comparison(operator: Kind) -> Option<Orderings> {
    Some(Orderings(match operator {
        Kind::Less => Orderings::LESS,
        Kind::LessEquals => Orderings::LESS | Orderings::EQUAL,
        Kind::EqualsEquals => Orderings::EQUAL,
        Kind::BangEquals => Orderings::LESS | Orderings::GREATER,
        Kind::GreaterEquals => Orderings::GREATER | Orderings::EQUAL,
        Kind::Greater => Orderings::GREATER,
        _ => return None,
    }))
}

impl<'a> Compiler<'a> {
    /// Leaves the value of `id` in `to`, which nothing else uses yet.
    /// `is_tail` means that this value is also the function's.
    pub(super) fn expr(&mut self, id: ExprId, to: Slot, is_tail: bool) {
        let id = self.item.body.ungrouped(id);
        self.scoped(|compiler| {
            let Expr::Sequence(parts) = compiler.item.expr(id) else {
                return compiler.form(id, to, is_tail);
            };
            let last = parts[parts.len() - 1];
            let definitions = &parts[..parts.len() - 1];
            definitions.iter().for_each(|&definition| compiler.definition(definition, false));
            compiler.expr(last, to, is_tail);
        });
    }

    /// A slot that holds the value of `id`: a variable's own, or a new one.
    fn operand(&mut self, id: ExprId) -> Slot {
        if let Expr::Name(name) = self.item.expr(id)
            && let Some(slot) = self.local_slot(variable(self.def(*name)))
            && !self.runs_on_use(*name)
        {
            return slot;
        }
        self.in_new_slot(id)
    }

    fn in_new_slot(&mut self, id: ExprId) -> Slot {
        let slot = self.slot();
        self.expr(id, slot, false);
        slot
    }

    fn runs_on_use(&self, name: IdentId) -> bool {
        self.item.program.def(self.def(name)).kind == DefKind::Function { runs_on_use: true }
    }

    /// The literal at `id`, if it can be folded into an instruction.
    fn small_literal(&self, id: ExprId) -> Option<i32> {
        match self.item.expr(id) {
            Expr::Integer(number) => i32::try_from(*number).ok().filter(|&it| it != i32::MIN),
            _ => None,
        }
    }

    fn constant(&mut self, id: ExprId, to: Slot, constant: Constant<'a>) {
        self.emit_for(
            id,
            Instruction::Constant { to, index: self.bytecode.constants.len() as u32 },
        );
        self.bytecode.constants.push(constant);
    }

    fn form(&mut self, id: ExprId, to: Slot, is_tail: bool) {
        use Instruction as I;
        match self.item.expr(id) {
            Expr::Integer(number) => match Word::small(*number) {
                Some(value) => _ = self.emit(I::Load { to, value }),
                None => self.constant(id, to, Constant::MachineInteger(*number)),
            },
            Expr::BigInteger(digits) => self.constant(id, to, Constant::Integer(digits)),
            Expr::String(text) => self.constant(id, to, Constant::String(text)),
            Expr::Boolean(truth) => _ = self.emit(I::Load { to, value: Word::boolean(*truth) }),
            Expr::Exit => self.emit_for(id, I::Exit),
            Expr::Name(name) if self.runs_on_use(*name) => {
                let at = self.top_slot(to);
                self.load_def(self.def(*name), at);
                self.finish_call(id, at, 0, to, is_tail);
            }
            Expr::Name(name) => self.load_def(self.def(*name), to),
            Expr::Tuple(parts) => self.build(id, to, ShapeId::TUPLE, parts),
            Expr::Record(fields) => {
                let names: Vec<_> = fields.iter().map(|field| self.item.name(field.0)).collect();
                let positions = names.iter().copied().zip(0..).collect();
                let shape = self.shape(HeapShape::Record { names, positions });
                self.build(id, to, shape, &self.item.expr(id).children());
            }
            Expr::Access(record, name) => {
                let record = self.operand(*record);
                self.emit(I::Access { to, record, name: self.bytecode.field_names.len() as u32 });
                self.bytecode.field_names.push(self.item.name(*name));
            }
            Expr::Call { callee, arguments, .. } => self.call(id, *callee, arguments, to, is_tail),
            Expr::TypeApp(callee, _) => self.call(id, *callee, &[], to, is_tail),
            Expr::Unary(Kind::Bang, operand) => {
                let from = self.operand(*operand);
                self.emit(I::Not { to, from });
            }
            Expr::Unary(_, operand) => {
                let right = self.operand(*operand);
                self.emit(I::Load { to, value: Word::from_i32(0) });
                self.emit_for(
                    id,
                    I::Arithmetic { operation: Arithmetic::Subtract, to, left: to, right },
                );
            }
            Expr::Binary(operator @ (Kind::AndAnd | Kind::OrOr), left, right) => {
                self.expr(*left, to, false);
                let decided =
                    self.emit(I::JumpIf { condition: to, is: *operator == Kind::OrOr, target: 0 });
                self.expr(*right, to, is_tail);
                self.backpatch(decided);
            }
            Expr::Binary(Kind::ColonColon, head, tail) => {
                self.build(id, to, ShapeId::CONS, &[*head, *tail])
            }
            Expr::Binary(operator, left, right) => self.binary(id, *operator, *left, *right, to),
            Expr::Lambda(parameters, body) => {
                let names: Vec<_> = parameters.iter().map(|parameter| parameter.name).collect();
                let captures = self.closure(to, &names, false, |compiler, result| {
                    compiler.expr(*body, result, true)
                });
                self.capture(to, captures);
            }
            Expr::Forall(_, body) => {
                let captures = self
                    .closure(to, &[], true, |compiler, result| compiler.expr(*body, result, true));
                self.capture(to, captures);
            }
            Expr::If(condition, then, otherwise) => {
                let if_false = self.scoped(|compiler| compiler.jump_unless(*condition));
                self.expr(*then, to, is_tail);
                let done = self.emit(I::Jump { target: 0 });
                self.backpatch(if_false);
                self.expr(*otherwise, to, is_tail);
                self.backpatch(done);
            }
            Expr::Match { subject, arms, .. } => self.matching(*subject, arms, to, is_tail),
            Expr::Try(body, handler) => {
                let message = self.slot();
                let caught = self.emit(I::Try { message, handler: 0 });
                self.expr(*body, to, false);
                self.emit(I::EndTry);
                let done = self.emit(I::Jump { target: 0 });
                self.backpatch(caught);
                self.arm(handler, message, to, is_tail);
                self.backpatch(done);
            }
            Expr::Throw(_, message) => {
                let message = self.operand(*message);
                self.emit_for(id, I::Throw { message });
            }
            _ => unreachable!("a correct program has only expressions here"),
        }
    }

    /// The highest slot in use: `to` if it is that, otherwise a new one.
    fn top_slot(&mut self, to: Slot) -> Slot {
        if to + 1 == self.frame.next { to } else { self.slot() }
    }

    /// Evaluates `parts` into consecutive slots, and returns the first.
    fn in_a_row(&mut self, to: Slot, parts: impl IntoIterator<Item = ExprId>) -> Slot {
        let first = self.top_slot(to);
        for (index, part) in parts.into_iter().enumerate() {
            let slot = if index == 0 { first } else { self.slot() };
            self.expr(part, slot, false);
        }
        first
    }

    fn build(&mut self, id: ExprId, to: Slot, shape: ShapeId, parts: &[ExprId]) {
        let first = self.in_a_row(to, parts.iter().copied());
        self.emit_for(id, Instruction::Build { first, count: parts.len() as u32, shape });
        self.copy(to, first);
    }

    fn call(&mut self, id: ExprId, callee: ExprId, arguments: &[ExprId], to: Slot, is_tail: bool) {
        let at = self.in_a_row(to, [callee].into_iter().chain(arguments.iter().copied()));
        self.finish_call(id, at, arguments.len() as u32, to, is_tail);
    }

    fn finish_call(&mut self, id: ExprId, at: Slot, count: u32, to: Slot, is_tail: bool) {
        self.emit_for(
            id,
            if is_tail {
                Instruction::TailCall { at, count }
            } else {
                Instruction::Call { at, count }
            },
        );
        self.copy(to, at);
    }

    fn binary(&mut self, id: ExprId, operator: Kind, left: ExprId, right: ExprId, to: Slot) {
        let is_variable = matches!(self.item.expr(left), Expr::Name(_));
        let left = if is_variable {
            self.operand(left)
        } else {
            self.expr(left, to, false);
            to
        };
        let instruction = match (operator, self.small_literal(right)) {
            (Kind::Plus, Some(right)) => Instruction::AddSmall { to, left, right },
            (Kind::Minus, Some(right)) => Instruction::AddSmall { to, left, right: -right },
            _ => {
                let right = self.operand(right);
                match (comparison(operator), Arithmetic::of(operator)) {
                    (Some(comparison), _) => Instruction::Compare { comparison, to, left, right },
                    (_, Some(operation)) => Instruction::Arithmetic { operation, to, left, right },
                    _ => Instruction::Concatenate { to, left, right },
                }
            }
        };
        self.emit_for(id, instruction);
    }

    /// Returns the jump that is taken if `condition` is false.
    fn jump_unless(&mut self, condition: ExprId) -> Address {
        let target = 0;
        if let &Expr::Binary(operator, left, right) = self.item.expr(condition)
            && let Some(comparison) = comparison(operator)
        {
            let left = self.operand(left);
            let jump = match self.small_literal(right) {
                Some(right) => Instruction::JumpUnlessSmall { comparison, left, right, target },
                None => {
                    Instruction::JumpUnless { comparison, left, right: self.operand(right), target }
                }
            };
            return self.emit(jump);
        }
        let condition = self.operand(condition);
        self.emit(Instruction::JumpIf { condition, is: false, target })
    }

    fn matching(&mut self, subject: ExprId, arms: &[Arm], to: Slot, is_tail: bool) {
        let subject = self.operand(subject);
        if let [only] = arms {
            return self.arm(only, subject, to, is_tail);
        }
        let index = self.bytecode.tables.len();
        self.bytecode.tables.push(Table::default());
        self.emit(Instruction::Switch { subject, table: index as u32 });
        let mut table = Table::default();
        let mut exits = Vec::new();
        for arm in arms {
            match arm.pattern {
                ArmPattern::Variant(name) => {
                    table.targets.push((self.data_shape(self.def(name)), self.here()))
                }
                ArmPattern::Cons => table.targets.push((self.data_shape(CONS), self.here())),
                _ => table.otherwise = self.here(),
            }
            self.scoped(|compiler| compiler.arm(arm, subject, to, is_tail));
            exits.push(self.emit(Instruction::Jump { target: 0 }));
        }
        exits.into_iter().for_each(|exit| self.backpatch(exit));
        table.targets.sort_unstable();
        self.bytecode.tables[index] = table;
    }

    fn arm(&mut self, arm: &Arm, subject: Slot, to: Slot, is_tail: bool) {
        for (index, &binder) in (0..).zip(&arm.binders) {
            let mut slot = subject;
            if arm.pattern != ArmPattern::Any {
                slot = self.slot();
                self.emit(Instruction::Field { to: slot, object: subject, index });
            }
            self.assign_slot(binder, slot, false);
        }
        self.expr(arm.body, to, is_tail);
    }

    pub(super) fn definition(&mut self, id: ExprId, is_global: bool) {
        match self.item.expr(id) {
            Expr::Val { name, value, .. } => {
                let slot = self.in_new_slot(*value);
                self.assign_slot(*name, slot, is_global);
                if is_global {
                    let global = Global { def: self.def(*name), slot, ready: self.here() };
                    self.bytecode.globals.push(global);
                }
            }
            Expr::Functions(group) => self.functions(group, is_global),
            Expr::Effect(expr) => _ = self.scoped(|compiler| compiler.in_new_slot(*expr)),
            _ => {}
        }
    }

    fn functions(&mut self, group: &'a [FunctionDef], is_global: bool) {
        let slots: Vec<Slot> = group.iter().map(|_| self.slot()).collect();
        for (function, &slot) in group.iter().zip(&slots) {
            self.assign_slot(function.name, slot, is_global);
        }
        let closure = |(function, &slot): (&FunctionDef, &Slot)| self.curried(function, 0, slot);
        let captures: Vec<_> = group.iter().zip(&slots).map(closure).collect();
        slots.into_iter().zip(captures).for_each(|(slot, captures)| self.capture(slot, captures));
    }

    /// The function that takes the header from `part` on, one part at a time.
    fn curried(&mut self, function: &FunctionDef, part: usize, to: Slot) -> Vec<DefIndex> {
        let names: Vec<_> = match function.header.get(part) {
            Some(Params::Values(parameters)) => {
                parameters.iter().map(|parameter| parameter.name).collect()
            }
            _ => Vec::new(),
        };
        self.closure(to, &names, false, |compiler, result| {
            if part + 1 >= function.header.len() {
                return compiler.expr(function.body, result, true);
            }
            let captures = compiler.curried(function, part + 1, result);
            compiler.capture(result, captures);
        })
    }
}
