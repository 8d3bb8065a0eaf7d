//! A tape with its gates assigned to reusable registers, and the loop that runs it.

use std::fmt::Debug;

use slp_core::{Gate, GateId, Kernel, Tape};

use super::error::BatchError;
use super::lanes::{Lanes, WIDTH, each_lane};

type Register = u32;
/// One bit for each lane.
type LaneSet = u32;

const _: () = assert!(LaneSet::BITS as usize == WIDTH);

#[derive(Clone, Copy, Debug)]
enum Operation<T> {
    Constant(T),
    Add(Register, Register),
    Sub(Register, Register),
    Neg(Register),
    Mul(Register, Register),
    Div(Register, Register),
    Select(Register, Register, Register),
}

/// Aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block<T>([T; WIDTH]);

/// The inputs arrive in the first registers.
#[derive(Debug)]
pub(super) struct Program<L: Lanes> {
    lanes: L,
    input_count: usize,
    register_count: usize,
    steps: Vec<(Register, Operation<L::Lane>)>,
    outputs: Vec<Register>,
    can_fail: bool,
}

impl<L: Lanes> Program<L> {
    pub(super) fn new(lanes: L, tape: &Tape) -> Result<Self, BatchError> {
        let mut reads_left = vec![0_usize; tape.gates().len()];
        let reads = tape.gates().iter().flat_map(|gate| gate.operands());
        reads.chain(tape.outputs().iter().copied()).for_each(|id| reads_left[id.index()] += 1);

        let input_count = tape.input_count();
        let mut homes: Vec<Register> = (0..).take(input_count).collect();
        let (mut steps, mut free, mut register_count) = (Vec::new(), Vec::new(), input_count);
        for &gate in tape.gates() {
            let home = |id: GateId| homes[id.index()];
            let operation = match gate {
                Gate::Input(_) => continue,
                Gate::Constant(id) => {
                    let value = tape.constant(id);
                    let no_value = || BatchError::Constant(value.clone().into());
                    Operation::Constant(lanes.constant(value).ok_or_else(no_value)?)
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
                if reads_left[operand.index()] == 0 {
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
        let can_fail = L::IS_EXACT && tape.divides();
        Ok(Self { lanes, input_count, register_count, steps, outputs, can_fail })
    }
}

/// A program, with its kind of lanes hidden.
pub(super) trait Evaluator<T>: Debug + Send + Sync {
    fn eval(&self, points: &mut dyn Iterator<Item = &[T]>) -> Result<Vec<T>, BatchError>;
}

impl<L: Lanes> Evaluator<L::Value> for Program<L> {
    fn eval(
        &self,
        points: &mut dyn Iterator<Item = &[L::Value]>,
    ) -> Result<Vec<L::Value>, BatchError> {
        let mut registers = vec![Block([L::Lane::default(); WIDTH]); self.register_count];
        let mut values = Vec::with_capacity(points.size_hint().0 * self.outputs.len());
        let expected = self.input_count;
        let mut undefined = vec![0; if self.can_fail { self.register_count } else { 0 }];
        let mut done = 0;
        loop {
            let mut filled = 0;
            for point in (&mut *points).take(WIDTH) {
                let found = point.len();
                if found != expected {
                    return Err(BatchError::InputCount { point: done + filled, expected, found });
                }
                for (register, coordinate) in registers.iter_mut().zip(point) {
                    register.0[filled] = self.lanes.encode(coordinate);
                }
                filled += 1;
            }
            if filled == 0 {
                return Ok(values);
            }
            Kernel::preferred().vectorised_up_to_avx2(
                #[inline(always)]
                || self.run(&mut registers, &mut undefined),
            );
            let lanes = self.outputs.iter().filter_map(|&output| undefined.get(output as usize));
            let first = lanes.fold(0, |all, lanes| all | lanes).trailing_zeros() as usize;
            if first < filled {
                return Err(BatchError::DivisionByZero { point: done + first });
            }
            for lane in 0..filled {
                let value = |&output: &Register| registers[output as usize].0[lane];
                values.extend(self.outputs.iter().map(|output| self.lanes.decode(value(output))));
            }
            done += filled;
        }
    }
}

impl<L: Lanes> Program<L> {
    /// One run over a block. It is compiled once for each instruction set, hence all the inlining.
    ///
    /// If the program can fail, `undefined` gets each register's lanes that depend on a division
    /// by zero.
    #[inline(always)]
    fn run(&self, registers: &mut [Block<L::Lane>], undefined: &mut [LaneSet]) {
        let &Self { lanes, ref steps, can_fail, input_count, .. } = self;
        let zero = L::Lane::default();
        undefined.iter_mut().take(input_count).for_each(|lanes| *lanes = 0);
        for &(target, operation) in steps {
            if L::IS_EXACT && can_fail {
                undefined[target as usize] = undefined_lanes(operation, registers, undefined);
            }
            let read = |register: Register| &registers[register as usize].0;
            // Each arm stores for itself, which keeps its result in vector registers.
            macro_rules! store {
                (|$lane:pat_param| $value:expr $(, $operand:ident)*) => {{
                    $(let $operand = read($operand);)*
                    registers[target as usize].0 = each_lane(#[inline(always)] |$lane| $value);
                }};
            }
            match operation {
                Operation::Constant(value) => store!(|_| value),
                Operation::Add(a, b) => store!(|i| lanes.add(a[i], b[i]), a, b),
                Operation::Sub(a, b) => store!(|i| lanes.sub(a[i], b[i]), a, b),
                Operation::Neg(a) => store!(|i| lanes.neg(a[i]), a),
                Operation::Mul(a, b) => store!(|i| lanes.mul(a[i], b[i]), a, b),
                Operation::Select(test, a, b) => {
                    store!(|i| if test[i] == zero { a[i] } else { b[i] }, test, a, b);
                }
                Operation::Div(a, b) => registers[target as usize].0 = lanes.div(read(a), read(b)),
            }
        }
    }
}

/// A selection needs only the branch that it takes, as in `Tape::eval`.
fn undefined_lanes<T: Copy + Default + PartialEq>(
    operation: Operation<T>,
    registers: &[Block<T>],
    undefined: &[LaneSet],
) -> LaneSet {
    let of = |register: Register| undefined[register as usize];
    let zeros = |register: Register| {
        let lanes = registers[register as usize].0.iter().rev();
        lanes.fold(0, |set, &lane| set << 1 | LaneSet::from(lane == T::default()))
    };
    match operation {
        Operation::Constant(_) => 0,
        Operation::Neg(a) => of(a),
        Operation::Add(a, b) | Operation::Sub(a, b) | Operation::Mul(a, b) => of(a) | of(b),
        Operation::Div(a, b) => of(a) | of(b) | zeros(b),
        Operation::Select(test, a, b) => of(test) | (zeros(test) & of(a)) | (!zeros(test) & of(b)),
    }
}
