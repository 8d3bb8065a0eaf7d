//! Forward and reverse (Baur–Strassen) differentiation. Over a builder, they record circuits.

use std::rc::Rc;

use crate::evaluate::select_defined;
use crate::{EvalError, Gate, GateId, Ring, Tape};

impl Tape {
    /// The outputs' derivatives along `direction`, given `values` from [`Tape::eval_gates`].
    pub fn forward<R: Ring>(
        &self,
        ring: &R,
        values: &[R::Elem],
        direction: &[R::Elem],
    ) -> Result<Vec<R::Elem>, EvalError> {
        self.check_input_count(direction.len())?;
        EvalError::check_length(self.gates().len(), values.len())?;
        let value = |id: GateId| &values[id.index()];
        let slope_of = |gate: Gate, result: &R::Elem, slopes: &[Option<R::Elem>]| {
            let slope = |id: GateId| slopes[id.index()].as_ref();
            Some(match gate {
                Gate::Input(index) => direction[index as usize].clone(),
                Gate::Constant(_) => ring.zero(),
                Gate::Add(a, b) => ring.add(slope(a)?, slope(b)?),
                Gate::Sub(a, b) => ring.sub(slope(a)?, slope(b)?),
                Gate::Neg(a) => ring.neg(slope(a)?),
                Gate::Mul(a, b) => ring.dot([(slope(a)?, value(b)), (value(a), slope(b)?)]),
                Gate::Div(a, b) => {
                    ring.div(&ring.sub(slope(a)?, &ring.mul(result, slope(b)?)), value(b))?
                }
                Gate::Select(test, a, b) => select_defined(ring, value(test), slope(a), slope(b))?,
            })
        };
        let mut slopes = Vec::with_capacity(values.len());
        for (&gate, result) in self.gates().iter().zip(values) {
            slopes.push(slope_of(gate, result, &slopes));
        }
        self.defined_outputs(&slopes)
    }

    /// The gradient of one output, given `values` from [`Tape::eval_gates`]. It costs at most
    /// two nonscalar operations for each of the tape's, and a few selections more for each gate
    /// if the tape both divides and selects.
    pub fn reverse<R: Ring>(
        &self,
        ring: &R,
        values: &[R::Elem],
        output: GateId,
    ) -> Result<Vec<R::Elem>, EvalError> {
        EvalError::check_length(self.gates().len(), values.len())?;
        // A branch that is not taken has zero adjoints, but its values may be undefined. Testing
        // the adjoints would be shorter, but would give the gradient itself wrong derivatives.
        let has_undefined_branches = self.divides() && self.selects();
        let needs = has_undefined_branches.then(|| self.needs(ring, values, output));
        let mut adjoints: Vec<Option<R::Elem>> = vec![None; self.gates().len()];
        adjoints[output.index()] = Some(ring.one());
        for index in (self.input_count()..=output.index()).rev() {
            let Some(adjoint) = adjoints[index].take() else { continue };
            let need = needs.as_ref().and_then(|needs| needs[index].as_deref());
            if need.is_some_and(|need| ring.decide_zero(need) == Some(true)) {
                continue;
            }
            let gate = self.gates()[index];
            let guard = need.filter(|_| self.is_nonscalar(gate));
            let value = |id: GateId| &values[id.index()];
            let mut credit = |id: GateId, term: R::Elem| {
                let term = match guard {
                    Some(need) => ring.select(need, &ring.zero(), &term),
                    None => term,
                };
                let slot = &mut adjoints[id.index()];
                *slot = Some(match slot.take() {
                    Some(sum) => ring.add(&sum, &term),
                    None => term,
                });
            };
            match gate {
                Gate::Input(_) | Gate::Constant(_) => {}
                Gate::Add(a, b) => {
                    credit(a, adjoint.clone());
                    credit(b, adjoint);
                }
                Gate::Sub(a, b) => {
                    credit(b, ring.neg(&adjoint));
                    credit(a, adjoint);
                }
                Gate::Neg(a) => credit(a, ring.neg(&adjoint)),
                Gate::Mul(a, b) => {
                    credit(a, ring.mul(&adjoint, value(b)));
                    credit(b, ring.mul(&adjoint, value(a)));
                }
                Gate::Div(a, b) => {
                    let share = ring.div(&adjoint, value(b)).ok_or(EvalError::NotInvertible)?;
                    credit(b, ring.neg(&ring.mul(&share, &values[index])));
                    credit(a, share);
                }
                Gate::Select(test, a, b) => {
                    credit(a, ring.select(value(test), &adjoint, &ring.zero()));
                    credit(b, ring.select(value(test), &ring.zero(), &adjoint));
                }
            }
        }
        adjoints.truncate(self.input_count());
        Ok(adjoints.into_iter().map(|sum| sum.unwrap_or_else(|| ring.zero())).collect())
    }

    /// For each gate, 1 where the branches taken lead from it to `output`, and 0 elsewhere.
    fn needs<R: Ring>(
        &self,
        ring: &R,
        values: &[R::Elem],
        output: GateId,
    ) -> Vec<Option<Rc<R::Elem>>> {
        let zero = ring.zero();
        let one = ring.one();
        let mut needs: Vec<Option<Rc<R::Elem>>> = vec![None; self.gates().len()];
        needs[output.index()] = Some(Rc::new(one.clone()));
        for index in (self.input_count()..=output.index()).rev() {
            let Some(need) = needs[index].clone() else { continue };
            let mut pass_on = |id: GateId, new: Rc<R::Elem>| {
                let slot = &mut needs[id.index()];
                *slot = Some(match slot.take() {
                    Some(old) if !Rc::ptr_eq(&old, &new) => Rc::new(ring.select(&new, &old, &one)),
                    _ => new,
                });
            };
            match self.gates()[index] {
                Gate::Select(test, a, b) => {
                    for (branch, if_zero, otherwise) in [(a, &one, &zero), (b, &zero, &one)] {
                        let is_taken = ring.select(&values[test.index()], if_zero, otherwise);
                        pass_on(branch, Rc::new(ring.select(&need, &zero, &is_taken)));
                    }
                }
                gate => gate.operands().for_each(|operand| pass_on(operand, need.clone())),
            }
        }
        needs
    }
}
