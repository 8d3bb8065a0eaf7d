//! A prepared circuit as machine code, by Cranelift.
//!
//! ```text
//! schedule ──translate──▶ one function for each part ──code──▶ executable memory
//! ```
//!
//! The code only notes that some division has failed. Whether that reaches an output is then left
//! to the interpreter, so the two cannot differ in their errors.

mod arithmetic;
mod code;
mod translate;

use std::fmt;
use std::sync::Arc;

use slp_core::rings::{Floats, IntegersMod};
use slp_core::{EvalError, Ring, Shape};

use crate::Prepared;
use arithmetic::Arithmetic;
use code::Code;
pub use code::CompileError;

/// The rings that machine code can compute in: `Floats` and `IntegersMod`.
#[diagnostic::on_unimplemented(
    message = "circuits cannot be compiled for the ring `{Self}`",
    note = "`compile` takes `Floats` and `IntegersMod`; a prepared circuit runs in any ring as it is"
)]
pub trait Compilable: Ring<Elem: Copy> + sealed::Words {}

impl Compilable for Floats {}
impl Compilable for IntegersMod {}
impl<R: Compilable> Compilable for &R {}

mod sealed {
    use super::{Floats, IntegersMod};

    /// The elements are `f64` if there is no modulus, and otherwise `u64`.
    pub trait Words {
        fn word_modulus(&self) -> Option<u64>;
    }

    impl Words for Floats {
        fn word_modulus(&self) -> Option<u64> {
            None
        }
    }

    impl Words for IntegersMod {
        fn word_modulus(&self) -> Option<u64> {
            Some(self.modulus())
        }
    }

    impl<R: Words> Words for &R {
        fn word_modulus(&self) -> Option<u64> {
            R::word_modulus(self)
        }
    }
}

/// A [`Prepared`] circuit as machine code, with the same results and errors.
///
/// Each thread needs a clone. They share the code, which is freed with the last of them.
pub struct Compiled<I, O, R: Ring> {
    machine: Machine<I, O, R>,
    inputs: Vec<R::Elem>,
    outputs: Vec<R::Elem>,
}

struct Machine<I, O, R: Ring> {
    code: Arc<Code<R::Elem>>,
    /// Whether all the constants have values, as the code assumes.
    has_constants: bool,
    interpreter: Prepared<I, O, R>,
}

impl<I, O, R: Compilable + Clone> Prepared<I, O, R> {
    /// Compiles it for this processor, in time that is proportional to its size.
    pub fn compile(&self) -> Result<Compiled<I, O, R>, CompileError> {
        let schedule = &self.plan.schedule;
        let arithmetic = self.ring.word_modulus().map_or(Arithmetic::Floats, Arithmetic::Modulo);
        let code = Arc::new(Code::new(schedule, arithmetic)?);
        let has_constants = self.plan.undefined_constants.is_empty();
        Ok(Compiled {
            machine: Machine { code, has_constants, interpreter: self.clone() },
            inputs: vec![self.ring.zero(); schedule.input_count],
            outputs: vec![self.ring.zero(); schedule.outputs.len()],
        })
    }
}

impl<I: Shape, O: Shape, R: Compilable> Machine<I, O, R> {
    #[inline]
    fn run(&mut self, inputs: &[R::Elem], outputs: &mut [R::Elem]) -> Result<(), EvalError> {
        let registers = &mut self.interpreter.registers;
        if self.has_constants && self.code.run(inputs, registers, outputs) {
            return Ok(());
        }
        self.interpret(inputs, outputs)
    }

    #[cold]
    #[inline(never)]
    fn interpret(&mut self, inputs: &[R::Elem], outputs: &mut [R::Elem]) -> Result<(), EvalError> {
        self.interpreter.eval_flat(inputs, outputs)
    }
}

impl<I: Shape, O: Shape, R: Compilable> Compiled<I, O, R> {
    /// As [`Prepared::eval`].
    #[inline]
    pub fn eval(&mut self, point: &I::Of<R::Elem>) -> Result<O::Of<R::Elem>, EvalError> {
        self.machine.interpreter.plan.load::<I, _>(point, &mut self.inputs)?;
        self.machine.run(&self.inputs, &mut self.outputs)?;
        let mut outputs = self.outputs[..O::ARRAY_WIRES.unwrap_or(self.outputs.len())].iter();
        let mut next = || *outputs.next().expect("one output for each wire");
        Ok(O::filled(&self.machine.interpreter.plan.output, &mut next))
    }

    /// As [`Prepared::eval_flat`].
    #[inline]
    pub fn eval_flat(
        &mut self,
        inputs: &[R::Elem],
        outputs: &mut [R::Elem],
    ) -> Result<(), EvalError> {
        self.machine.run(inputs, outputs)
    }
}

impl<I, O, R: Ring + Clone> Clone for Compiled<I, O, R> {
    fn clone(&self) -> Self {
        let Machine { code, interpreter, .. } = &self.machine;
        let machine =
            Machine { code: code.clone(), interpreter: interpreter.clone(), ..self.machine };
        Self { machine, inputs: self.inputs.clone(), outputs: self.outputs.clone() }
    }
}

impl<I, O, R: Ring> fmt::Debug for Compiled<I, O, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Compiled").field(&self.machine.interpreter).finish()
    }
}
