//! The Bézout identity of two polynomials, with cofactors of least degree.

use slp_core::{Builder, Ring};

use super::{Answer, Ideal};
use crate::Polynomial;
use crate::solving::{SolveError, SolveErrorKind};

impl Ideal<'_> {
    /// For two equations `f` and `g` of degrees `d` and `e` without a common zero over the algebraic
    /// closure: the `[u, v]` with `u f + v g = 1` and `v` reduced by `f` in grevlex order. Neither
    /// product has a degree above `max(d e, d, e)`. `None` if there is a common zero.
    pub fn bezout_identity(&self) -> Result<Answer<Option<[Polynomial; 2]>>, SolveError> {
        let (generators, field) = (self.generators()?, self.system.base_field()?);
        let count = generators.outputs().len();
        if count != 2 {
            let message = format!("a Bézout identity takes two polynomials, and there are {count}");
            return Err(SolveError::new(SolveErrorKind::Invalid, message));
        }
        let Answer { value, is_proved, .. } = self.certify()?;
        let Some(certificate) = value else { return Ok(Answer::new(None, is_proved)) };
        let ring = Builder::new(generators.input_count());
        let record = |tape: &slp_core::Tape| tape.eval(&ring, &ring.inputs()).expect("no division");
        let (equations, cofactors) = (record(generators), record(certificate.cofactors().tape()));

        // All cofactors of g agree modulo f, and a graded order picks the one of least degree.
        let (f, v) = (ring.tape(&equations[..1]), ring.tape(&cofactors[1..]));
        let v = self.named(self.remainders(&f, &v)?.remove(0));
        let rest = ring.sub(&ring.one(), &ring.mul(&v.record(&ring), &equations[1]));
        let expanded = self.expanded(&ring.tape(&[rest, equations[0]]))?;
        let u = match expanded[0].is_zero() {
            true => Some(expanded[0].clone()),
            false => expanded[0].exact_quotient(&field, &expanded[1]),
        };
        let message = "the cofactors failed their check; try another seed";
        let u = u.ok_or_else(|| SolveError::new(SolveErrorKind::Unlucky, message))?;
        Ok(Answer::new(Some([self.named(u), v]), is_proved))
    }
}
