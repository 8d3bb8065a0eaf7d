//! Running a tape in a ring.

use crate::{Gate, GateId, Ring, Tape};

/// Why a circuit has no value at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EvalError {
    /// A divisor, or the denominator of a constant, is not a unit of the ring.
    #[error("division by an element that has no inverse")]
    NotInvertible,
    /// The point has the wrong number of coordinates.
    #[error("the circuit takes {expected} inputs, but {found} were given")]
    InputCount {
        /// What the circuit takes.
        expected: usize,
        /// What it was given.
        found: usize,
    },
}

impl Tape {
    /// The outputs' values at a point. A value is dropped after its last use.
    pub fn eval<R: Ring>(&self, ring: &R, inputs: &[R::Elem]) -> Result<Vec<R::Elem>, EvalError> {
        self.check_input_count(inputs.len())?;
        let mut last_use = vec![0; self.gates.len()];
        for (index, gate) in self.gates.iter().enumerate() {
            gate.operands().for_each(|operand| last_use[operand.index()] = index);
        }
        for output in &self.outputs {
            last_use[output.index()] = usize::MAX;
        }
        let mut values: Vec<Option<R::Elem>> = Vec::with_capacity(self.gates.len());
        for (index, &gate) in self.gates.iter().enumerate() {
            let live = |id: GateId| values[id.index()].as_ref().expect("kept until its last use");
            values.push(Some(self.apply(ring, gate, inputs, live)?));
            for operand in gate.operands().filter(|operand| last_use[operand.index()] == index) {
                values[operand.index()] = None;
            }
        }
        Ok(self.outputs.iter().filter_map(|id| values[id.index()].clone()).collect())
    }

    /// Every gate's value at a point.
    pub fn eval_gates<R: Ring>(
        &self,
        ring: &R,
        inputs: &[R::Elem],
    ) -> Result<Vec<R::Elem>, EvalError> {
        self.check_input_count(inputs.len())?;
        let mut values = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            values.push(self.apply(ring, gate, inputs, |id| &values[id.index()])?);
        }
        Ok(values)
    }

    pub(crate) fn check_input_count(&self, found: usize) -> Result<(), EvalError> {
        let expected = self.input_count;
        if found == expected { Ok(()) } else { Err(EvalError::InputCount { expected, found }) }
    }

    fn apply<'a, R: Ring<Elem: 'a>>(
        &self,
        ring: &R,
        gate: Gate,
        inputs: &[R::Elem],
        value: impl Fn(GateId) -> &'a R::Elem,
    ) -> Result<R::Elem, EvalError> {
        let undefined = EvalError::NotInvertible;
        Ok(match gate {
            Gate::Input(index) => inputs[index as usize].clone(),
            Gate::Constant(id) => ring.rational(self.constant(id)).ok_or(undefined)?,
            Gate::Add(a, b) => ring.add(value(a), value(b)),
            Gate::Sub(a, b) => ring.sub(value(a), value(b)),
            Gate::Neg(a) => ring.neg(value(a)),
            Gate::Mul(a, b) => ring.mul(value(a), value(b)),
            Gate::Div(a, b) => ring.div(value(a), value(b)).ok_or(undefined)?,
            Gate::Select(test, a, b) => ring.select(value(test), value(a), value(b)),
        })
    }
}
