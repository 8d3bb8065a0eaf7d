//! Running a tape in a ring.
//!
//! A failed division leaves its gate undefined, and with it every gate that needs it. A selection
//! needs only the branch that it takes, so only an undefined output is an error.

use crate::{EvalError, Gate, GateId, Ring, Tape};

/// [`Ring::select`] between values that may be undefined.
#[inline]
pub fn select_defined<R: Ring>(
    ring: &R,
    test: &R::Elem,
    if_zero: Option<&R::Elem>,
    otherwise: Option<&R::Elem>,
) -> Option<R::Elem> {
    if let (Some(a), Some(b)) = (if_zero, otherwise) {
        return Some(ring.select(test, a, b));
    }
    let defined = if_zero.or(otherwise)?;
    match ring.decide_zero(test) {
        Some(true) => if_zero.cloned(),
        Some(false) => otherwise.cloned(),
        None => {
            // Record a division that fails exactly where the undefined branch is taken. Over
            // intervals, it fails if that branch may be taken.
            let flag = |branch: Option<_>| ring.small(branch.is_some().into());
            ring.div(defined, &ring.select(test, &flag(if_zero), &flag(otherwise)))
        }
    }
}

impl Tape {
    /// The outputs' values at a point. A value is dropped after its last use. A division may fail
    /// in a branch that is not taken.
    pub fn eval<R: Ring>(&self, ring: &R, inputs: &[R::Elem]) -> Result<Vec<R::Elem>, EvalError> {
        self.check_input_count(inputs.len())?;
        let mut last_use = vec![0; self.gates.len()];
        for (index, gate) in self.gates.iter().enumerate() {
            gate.operands().for_each(|operand| last_use[operand.index()] = index);
        }
        for output in &self.outputs {
            last_use[output.index()] = usize::MAX;
        }
        let mut values = Vec::with_capacity(self.gates.len());
        for (index, &gate) in self.gates.iter().enumerate() {
            values.push(self.apply(ring, gate, inputs, &values));
            for operand in gate.operands().filter(|operand| last_use[operand.index()] == index) {
                values[operand.index()] = None;
            }
        }
        self.defined_outputs(&values)
    }

    /// Every gate's value at a point. A gate that is undefined in a branch not taken gets zero.
    pub fn eval_gates<R: Ring>(
        &self,
        ring: &R,
        inputs: &[R::Elem],
    ) -> Result<Vec<R::Elem>, EvalError> {
        self.check_input_count(inputs.len())?;
        let mut values = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            values.push(self.apply(ring, gate, inputs, &values));
        }
        if self.outputs.iter().any(|id| values[id.index()].is_none()) {
            return Err(EvalError::NotInvertible);
        }
        Ok(values.into_iter().map(|value| value.unwrap_or_else(|| ring.zero())).collect())
    }

    /// Fails unless it takes so many inputs.
    pub fn check_input_count(&self, found: usize) -> Result<(), EvalError> {
        let expected = self.input_count;
        if found == expected { Ok(()) } else { Err(EvalError::InputCount { expected, found }) }
    }

    pub(crate) fn defined_outputs<T: Clone>(
        &self,
        values: &[Option<T>],
    ) -> Result<Vec<T>, EvalError> {
        let defined = |id: &GateId| values[id.index()].clone().ok_or(EvalError::NotInvertible);
        self.outputs.iter().map(defined).collect()
    }

    fn apply<R: Ring>(
        &self,
        ring: &R,
        gate: Gate,
        inputs: &[R::Elem],
        values: &[Option<R::Elem>],
    ) -> Option<R::Elem> {
        let value = |id: GateId| values[id.index()].as_ref();
        Some(match gate {
            Gate::Input(index) => inputs[index as usize].clone(),
            Gate::Constant(id) => ring.rational(self.constant(id))?,
            Gate::Add(a, b) => ring.add(value(a)?, value(b)?),
            Gate::Sub(a, b) => ring.sub(value(a)?, value(b)?),
            Gate::Neg(a) => ring.neg(value(a)?),
            Gate::Mul(a, b) => ring.mul(value(a)?, value(b)?),
            Gate::Div(a, b) => ring.div(value(a)?, value(b)?)?,
            Gate::Select(test, a, b) => select_defined(ring, value(test)?, value(a), value(b))?,
        })
    }
}
