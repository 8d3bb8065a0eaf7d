//! The loop that runs a schedule on blocks of points.

use std::fmt::Debug;

use slp_core::{Kernel, Tape};

use super::error::BatchError;
use super::lanes::{Lanes, WIDTH, each_lane};
use crate::schedule::{Leaves, Operation, Register, Schedule};

/// One bit for each lane.
type LaneSet = u32;

const _: () = assert!(LaneSet::BITS as usize == WIDTH);

/// Aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Block<T>([T; WIDTH]);

#[derive(Debug)]
pub(super) struct Program<L: Lanes> {
    lanes: L,
    schedule: Schedule,
    constants: Vec<L::Lane>,
    can_fail: bool,
}

impl<L: Lanes> Program<L> {
    pub(super) fn new(lanes: L, tape: &Tape) -> Result<Self, BatchError> {
        let schedule = Schedule::new(tape, Leaves::Reused);
        let convert = |&id| {
            let value = tape.constant(id);
            lanes.constant(value).ok_or_else(|| BatchError::Constant(value.clone().into()))
        };
        let constants = schedule.constants.iter().map(convert).collect::<Result<_, _>>()?;
        Ok(Self { lanes, schedule, constants, can_fail: L::IS_EXACT && tape.divides() })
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
        let Schedule { input_count: expected, register_count, ref outputs, .. } = self.schedule;
        let mut registers = vec![Block([L::Lane::default(); WIDTH]); register_count];
        let mut values = Vec::with_capacity(points.size_hint().0 * outputs.len());
        let mut undefined = vec![0; if self.can_fail { register_count } else { 0 }];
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
            let lanes = outputs.iter().filter_map(|&output| undefined.get(output as usize));
            let first = lanes.fold(0, |all, lanes| all | lanes).trailing_zeros() as usize;
            if first < filled {
                return Err(BatchError::DivisionByZero { point: done + first });
            }
            for lane in 0..filled {
                let value = |&output: &Register| registers[output as usize].0[lane];
                values.extend(outputs.iter().map(|output| self.lanes.decode(value(output))));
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
        let &Self { lanes, can_fail, .. } = self;
        let Schedule { ref steps, input_count, .. } = self.schedule;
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
                Operation::Constant(number) => {
                    let value = self.constants[number as usize];
                    store!(|_| value);
                }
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
    operation: Operation,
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
