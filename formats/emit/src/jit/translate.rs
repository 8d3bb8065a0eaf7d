//! A schedule as a row of Cranelift functions, each one block without a branch.
//!
//! Within a part, values stay in the processor's registers. From one part to the next they pass
//! through the interpreter's, where the constants are too.

use std::collections::BTreeMap;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, MemFlags, Value, types};
use cranelift_codegen::isa::TargetFrontendConfig;

use super::arithmetic::{Arithmetic, Writer};
use crate::schedule::{Operation, Register, Schedule, Step};

/// Allocating registers takes more than linear time in a function's length, and its frame grows
/// with it. Parts of this length bound both, and are long beside the calls between them.
const PART_LENGTH: usize = 1000;

#[derive(Clone, Copy)]
enum Task {
    Step(Step),
    /// Writes a register to the output at this position.
    Output(Register, usize),
    /// Writes two outputs from this position on, in one store.
    Outputs([Register; 2], usize),
}

/// The steps, with each output right after the one that makes it, which frees its register.
fn tasks(schedule: &Schedule, arithmetic: Arithmetic) -> Vec<Task> {
    let mut done_after = vec![0; schedule.register_count];
    let mut tasks = Vec::new();
    for (count, &step) in (1..).zip(&schedule.steps) {
        done_after[step.0 as usize] = count;
        tasks.push((count, Task::Step(step)));
    }
    // A sparse Jacobian spends its time on stores, so they are paired where vectors are cheap.
    let has_vectors = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
    let width = if has_vectors && arithmetic == Arithmetic::Floats { 2 } else { 1 };
    for (position, registers) in (0..).step_by(width).zip(schedule.outputs.chunks(width)) {
        let count = registers.iter().fold(0, |count, &r| done_after[r as usize].max(count));
        tasks.push(match *registers {
            [a, b] => (count, Task::Outputs([a, b], position)),
            _ => (count, Task::Output(registers[0], position)),
        });
    }
    tasks.sort_by_key(|&(count, _)| count);
    tasks.into_iter().map(|(_, task)| task).collect()
}

pub(super) struct Translator {
    arithmetic: Arithmetic,
    target: TargetFrontendConfig,
    tasks: std::vec::IntoIter<Task>,
    input_count: usize,
    /// An input may exceed the modulus, and the interpreter's selections hand it on as it is.
    is_reduced: Vec<bool>,
}

impl Translator {
    pub fn new(schedule: &Schedule, arithmetic: Arithmetic, target: TargetFrontendConfig) -> Self {
        let input_count = schedule.input_count;
        let mut is_reduced = vec![true; schedule.register_count];
        is_reduced[..input_count].fill(arithmetic == Arithmetic::Floats);
        Self {
            arithmetic,
            target,
            tasks: tasks(schedule, arithmetic).into_iter(),
            input_count,
            is_reduced,
        }
    }

    /// Writes the next part into an empty function, or is `false` if none is left.
    pub fn next_part(&mut self, function: &mut Function) -> bool {
        if self.tasks.len() == 0 {
            return false;
        }
        let pointer = self.target.pointer_type();
        function.signature.call_conv = self.target.default_call_conv;
        function.signature.params = vec![AbiParam::new(pointer); 3];
        function.signature.returns = vec![AbiParam::new(types::I8).uext()];
        let block = function.dfg.make_block();
        let [inputs, registers, outputs] =
            [(); 3].map(|()| function.dfg.append_block_param(block, pointer));
        let mut cursor = FuncCursor::new(function);
        cursor.insert_block(block);

        let mut part = Part {
            writer: Writer::new(cursor, self.arithmetic, self.target),
            inputs,
            registers,
            input_count: self.input_count,
            is_reduced: &mut self.is_reduced,
            loaded: BTreeMap::new(),
            written: BTreeMap::new(),
            residues: BTreeMap::new(),
        };
        for task in self.tasks.by_ref().take(PART_LENGTH) {
            match task {
                Task::Step(step) => part.step(step),
                Task::Output(register, position) => {
                    let value = part.read(register);
                    part.store(value, outputs, position);
                }
                Task::Outputs(registers, position) => {
                    let pair = part.pair(registers);
                    part.store(pair, outputs, position);
                }
            }
        }
        if self.tasks.len() > 0 {
            for (register, value) in std::mem::take(&mut part.written) {
                part.store(value, registers, register as usize);
            }
        }
        part.writer.finish();
        true
    }
}

struct Part<'a> {
    writer: Writer<'a>,
    inputs: Value,
    registers: Value,
    input_count: usize,
    is_reduced: &'a mut [bool],
    /// What this part has found in each register, before it wrote there.
    loaded: BTreeMap<Register, Value>,
    /// What it has put in each register.
    written: BTreeMap<Register, Value>,
    /// The least residues that it has found for registers that are not reduced.
    residues: BTreeMap<Register, Value>,
}

fn offset(index: usize) -> i32 {
    i32::try_from(8 * index).expect("the lengths have been checked")
}

impl<'a> Part<'a> {
    fn read(&mut self, register: Register) -> Value {
        if let Some(&value) = self.written.get(&register) {
            return value;
        }
        let index = register as usize;
        let base = if index < self.input_count { self.inputs } else { self.registers };
        let element = self.writer.element();
        let load =
            || self.writer.cursor.ins().load(element, MemFlags::trusted(), base, offset(index));
        *self.loaded.entry(register).or_insert_with(load)
    }

    fn operand(&mut self, register: Register) -> Value {
        if self.is_reduced[register as usize] {
            return self.read(register);
        }
        if !self.residues.contains_key(&register) {
            let word = self.read(register);
            self.residues.insert(register, self.writer.reduce(word));
        }
        self.residues[&register]
    }

    fn pair(&mut self, [a, b]: [Register; 2]) -> Value {
        let first = self.read(a);
        let vector = self.writer.cursor.ins().splat(types::F64X2, first);
        if a == b {
            return vector;
        }
        let second = self.read(b);
        self.writer.cursor.ins().insertlane(vector, second, 1)
    }

    /// The address of a pair need not be aligned.
    fn store(&mut self, value: Value, base: Value, index: usize) {
        self.writer.cursor.ins().store(MemFlags::new().with_notrap(), value, base, offset(index));
    }

    fn step(&mut self, (target, operation): Step) {
        let mut is_reduced = true;
        let value = match operation {
            Operation::Constant(_) => unreachable!("constants are kept in their registers"),
            Operation::Add(a, b) => self.binary(Writer::add, a, b),
            Operation::Sub(a, b) => self.binary(Writer::sub, a, b),
            Operation::Mul(a, b) => self.binary(Writer::mul, a, b),
            Operation::Div(a, b) => self.binary(Writer::div, a, b),
            Operation::Neg(a) => {
                let a = self.operand(a);
                self.writer.neg(a)
            }
            Operation::Select(test, a, b) => {
                is_reduced = self.is_reduced[a as usize] && self.is_reduced[b as usize];
                let (test, a, b) = (self.operand(test), self.read(a), self.read(b));
                self.writer.select(test, a, b)
            }
        };
        self.is_reduced[target as usize] = is_reduced;
        self.residues.remove(&target);
        self.written.insert(target, value);
    }

    fn binary(
        &mut self,
        operation: fn(&mut Writer<'a>, Value, Value) -> Value,
        a: Register,
        b: Register,
    ) -> Value {
        let (a, b) = (self.operand(a), self.operand(b));
        operation(&mut self.writer, a, b)
    }
}
