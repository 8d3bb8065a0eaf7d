//! A tape with its gates assigned to registers, each reused once its value is no longer needed.

use slp_core::{ConstantId, Gate, GateId, Tape};

pub(crate) type Register = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    /// By its position in [`Schedule::constants`].
    Constant(u32),
    Add(Register, Register),
    Sub(Register, Register),
    Neg(Register),
    Mul(Register, Register),
    Div(Register, Register),
    Select(Register, Register, Register),
}

/// An operation, after the register that takes its result. That may be one of its operands.
pub(crate) type Step = (Register, Operation);

/// What becomes of the registers of inputs and constants.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leaves {
    /// They are like the others, and a step loads each constant. This needs the fewest registers.
    Reused,
    /// No step writes them. The constants follow the inputs, and can be loaded once for all runs.
    Kept,
}

/// The inputs arrive in the first registers. An output's register is not reused.
#[derive(Debug)]
pub(crate) struct Schedule {
    pub input_count: usize,
    pub register_count: usize,
    pub constants: Vec<ConstantId>,
    pub steps: Vec<Step>,
    pub outputs: Vec<Register>,
}

impl Schedule {
    pub fn new(tape: &Tape, leaves: Leaves) -> Self {
        let mut reads_left = vec![0_usize; tape.gates().len()];
        let reads = tape.gates().iter().flat_map(|gate| gate.operands());
        reads.chain(tape.outputs().iter().copied()).for_each(|id| reads_left[id.index()] += 1);

        let input_count = tape.input_count();
        let is_leaf = |gate: &&Gate| matches!(gate, Gate::Input(_) | Gate::Constant(_));
        let kept_count = match leaves {
            Leaves::Reused => 0,
            Leaves::Kept => tape.gates().iter().filter(is_leaf).count(),
        };
        let mut register_count = input_count.max(kept_count);
        let mut homes: Vec<Register> = (0..).take(input_count).collect();
        let (mut constants, mut steps, mut free) = (Vec::new(), Vec::new(), Vec::new());
        for &gate in tape.gates() {
            let home = |id: GateId| homes[id.index()];
            let operation = match gate {
                Gate::Input(_) => continue,
                Gate::Constant(id) => {
                    let number = constants.len() as u32;
                    constants.push(id);
                    if leaves == Leaves::Kept {
                        homes.push(input_count as Register + number);
                        continue;
                    }
                    Operation::Constant(number)
                }
                Gate::Add(a, b) => Operation::Add(home(a), home(b)),
                Gate::Sub(a, b) => Operation::Sub(home(a), home(b)),
                Gate::Neg(a) => Operation::Neg(home(a)),
                Gate::Mul(a, b) => Operation::Mul(home(a), home(b)),
                Gate::Div(a, b) => Operation::Div(home(a), home(b)),
                Gate::Select(test, a, b) => Operation::Select(home(test), home(a), home(b)),
            };
            for operand in gate.operands() {
                reads_left[operand.index()] -= 1;
                if reads_left[operand.index()] == 0 && home(operand) as usize >= kept_count {
                    free.push(home(operand));
                }
            }
            let target = free.pop().unwrap_or_else(|| {
                register_count += 1;
                (register_count - 1) as Register
            });
            homes.push(target);
            steps.push((target, operation));
        }
        let outputs = tape.outputs().iter().map(|id| homes[id.index()]).collect();
        Self { input_count, register_count, constants, steps, outputs }
    }
}
