//! Evaluation at one point after another, in any ring, with all that can be done once done before.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use slp_core::{Circuit, EvalError, Layout, Ring, Shape, select_defined};
use slp_transform::Sealed;

use crate::schedule::{Leaves, Operation, Register, Schedule};

/// Preparing a circuit for evaluation, as a method.
pub trait Prepare<I, O>: Sealed {
    /// Converts the constants to the ring and sets registers aside, to evaluate often. The ring may
    /// be borrowed.
    fn prepare<R: Ring>(&self, ring: R) -> Prepared<I, O, R>;
}

impl<I, O, K> Prepare<I, O> for Circuit<I, O, K> {
    fn prepare<R: Ring>(&self, ring: R) -> Prepared<I, O, R> {
        let schedule = Schedule::new(self.tape(), Leaves::Kept);
        let mut registers = vec![ring.zero(); schedule.register_count];
        let mut undefined_constants = Vec::new();
        for (register, &id) in (schedule.input_count..).zip(&schedule.constants) {
            match ring.rational(self.tape().constant(id)) {
                Some(image) => registers[register] = image,
                None => undefined_constants.push(register),
            }
        }
        let (input, output) = (self.input_layout().clone(), self.output_layout().clone());
        Prepared {
            ring,
            is_defined: vec![true; registers.len()],
            registers,
            plan: Arc::new(Plan { schedule, undefined_constants, input, output }),
            shapes: PhantomData,
        }
    }
}

/// A circuit from shape `I` to shape `O`, ready to be evaluated in the ring `R`. Its results and
/// errors are those of [`Circuit::eval`].
///
/// A call allocates nothing, but for what the ring's elements own and any `Vec` or `Matrix` that it
/// returns. Each thread needs a clone, which shares the program and has its own registers.
pub struct Prepared<I, O, R: Ring> {
    pub(crate) ring: R,
    pub(crate) plan: Arc<Plan>,
    pub(crate) registers: Vec<R::Elem>,
    /// Kept up only in a run that has met an undefined value.
    is_defined: Vec<bool>,
    shapes: PhantomData<fn(I) -> O>,
}

pub(crate) struct Plan {
    pub schedule: Schedule,
    /// The registers of constants that have no value in the ring.
    pub undefined_constants: Vec<usize>,
    pub input: Layout,
    pub output: Layout,
}

impl Plan {
    #[inline]
    fn check_lengths(&self, inputs: usize, outputs: usize) -> Result<(), EvalError> {
        let Schedule { input_count, outputs: ref registers, .. } = self.schedule;
        if inputs != input_count {
            Err(EvalError::InputCount { expected: input_count, found: inputs })
        } else if outputs != registers.len() {
            Err(EvalError::LengthMismatch { expected: registers.len(), found: outputs })
        } else {
            Ok(())
        }
    }

    /// Copies a point's wires to the start of `places`.
    #[inline]
    pub fn load<I: Shape, T: Clone>(
        &self,
        point: &I::Of<T>,
        places: &mut [T],
    ) -> Result<(), EvalError> {
        let mut places = places[..I::ARRAY_WIRES.unwrap_or(self.schedule.input_count)].iter_mut();
        let mut copy = |wire: &T| {
            if let Some(place) = places.next() {
                place.clone_from(wire);
            }
        };
        if I::each_wire(point, &self.input, &mut copy) {
            return Ok(());
        }
        Err(self.misfit::<I, T>(point))
    }

    #[cold]
    fn misfit<I: Shape, T: Clone>(&self, point: &I::Of<T>) -> EvalError {
        let count = I::flatten(point, &mut Vec::new()).wire_count();
        let lengths = self.check_lengths(count, self.schedule.outputs.len());
        lengths.err().unwrap_or(EvalError::WrongShape)
    }
}

impl<I: Shape, O: Shape, R: Ring> Prepared<I, O, R> {
    /// The value at a point, in the circuit's shapes.
    pub fn eval(&mut self, point: &I::Of<R::Elem>) -> Result<O::Of<R::Elem>, EvalError> {
        self.plan.load::<I, _>(point, &mut self.registers)?;
        self.run()?;
        let mut outputs = self.outputs();
        let mut next = || outputs.next().expect("one output for each wire").clone();
        Ok(O::filled(&self.plan.output, &mut next))
    }

    /// Writes the value at a point to `outputs`. Both are flat lists of wires, a matrix's by rows,
    /// and must have the circuit's lengths. After an error, `outputs` holds nothing of use.
    pub fn eval_flat(
        &mut self,
        inputs: &[R::Elem],
        outputs: &mut [R::Elem],
    ) -> Result<(), EvalError> {
        self.plan.check_lengths(inputs.len(), outputs.len())?;
        self.registers[..inputs.len()].clone_from_slice(inputs);
        self.run()?;
        outputs.iter_mut().zip(self.outputs()).for_each(|(place, value)| place.clone_from(value));
        Ok(())
    }

    fn outputs(&self) -> impl Iterator<Item = &R::Elem> {
        self.plan.schedule.outputs.iter().map(|&register| &self.registers[register as usize])
    }

    fn run(&mut self) -> Result<(), EvalError> {
        if !self.plan.undefined_constants.is_empty() {
            return self.run_with_undefined(0);
        }
        let registers = &mut self.registers[..];
        let steps = &self.plan.schedule.steps[..];
        let mut done = 0;
        // Testing for the common gates in turn takes a quarter less time than a jump by table.
        macro_rules! while_next_is {
            ($gate:ident, $method:ident) => {
                while let Some(&(target, Operation::$gate(a, b))) = steps.get(done) {
                    let value = self.ring.$method(&registers[a as usize], &registers[b as usize]);
                    registers[target as usize] = value;
                    done += 1;
                }
            };
        }
        loop {
            let start = done;
            while_next_is!(Mul, mul);
            while_next_is!(Add, add);
            while_next_is!(Sub, sub);
            if done > start {
                continue;
            }
            let Some((target, operation)) = steps.get(done) else { return Ok(()) };
            match apply(&self.ring, operation, |register| Some(&registers[register as usize])) {
                Some(value) => registers[*target as usize] = value,
                None => return self.run_with_undefined(done),
            }
            done += 1;
        }
    }

    /// Goes on from the first step that can be undefined. As in `Tape::eval`, that is an error only
    /// if it reaches an output.
    #[cold]
    fn run_with_undefined(&mut self, start: usize) -> Result<(), EvalError> {
        let Self { ring, plan, registers, is_defined, .. } = self;
        is_defined.fill(true);
        plan.undefined_constants.iter().for_each(|&register| is_defined[register] = false);
        for (target, operation) in &plan.schedule.steps[start..] {
            let read =
                |register| is_defined[register as usize].then(|| &registers[register as usize]);
            let value = apply(ring, operation, read);
            is_defined[*target as usize] = value.is_some();
            if let Some(value) = value {
                registers[*target as usize] = value;
            }
        }
        let has_value = plan.schedule.outputs.iter().all(|&output| is_defined[output as usize]);
        if has_value { Ok(()) } else { Err(EvalError::NotInvertible) }
    }
}

#[inline(always)]
fn apply<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    operation: &Operation,
    read: impl Fn(Register) -> Option<&'a R::Elem>,
) -> Option<R::Elem> {
    Some(match *operation {
        Operation::Constant(_) => unreachable!("constants are kept in their registers"),
        Operation::Add(a, b) => ring.add(read(a)?, read(b)?),
        Operation::Sub(a, b) => ring.sub(read(a)?, read(b)?),
        Operation::Neg(a) => ring.neg(read(a)?),
        Operation::Mul(a, b) => ring.mul(read(a)?, read(b)?),
        Operation::Div(a, b) => ring.div(read(a)?, read(b)?)?,
        Operation::Select(test, a, b) => select_defined(ring, read(test)?, read(a), read(b))?,
    })
}

impl<I, O, R: Ring + Clone> Clone for Prepared<I, O, R> {
    fn clone(&self) -> Self {
        Self {
            ring: self.ring.clone(),
            plan: self.plan.clone(),
            registers: self.registers.clone(),
            is_defined: self.is_defined.clone(),
            shapes: PhantomData,
        }
    }
}

impl<I, O, R: Ring> fmt::Debug for Prepared<I, O, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Prepared"))
            .field("steps", &self.plan.schedule.steps.len())
            .field("registers", &self.registers.len())
            .finish_non_exhaustive()
    }
}
