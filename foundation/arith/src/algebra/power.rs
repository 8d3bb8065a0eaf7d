//! High powers of `T + c`, with the same few rows serving every squaring.

use num_bigint::BigUint;

use super::Algebra;
use super::reducer::{Workspace, product_width};
use crate::field::Field;
use crate::poly::{Poly, Polynomials};

impl<F: Field> Algebra<F> {
    /// In `k[T]/(q)`: the row of `(T + shift)^exponent`. `proceed` is called before each squaring,
    /// and its error ends the work.
    #[inline(never)]
    pub(crate) fn shifted_power(
        &self,
        shift: &F::Elem,
        exponent: &BigUint,
        proceed: &dyn Fn() -> slp_run::Result<()>,
    ) -> slp_run::Result<Poly<F>> {
        let (field, degree) = (self.field(), self.degree());
        let ring = Polynomials(field);
        let mut workspace = Workspace::new(field, degree);
        let mut square = vec![field.zero(); product_width(degree)];
        let mut power = vec![field.one()];
        for bit in (0..exponent.bits()).rev() {
            proceed()?;
            if 2 * (power.len() - 1) < degree {
                power = ring.product(&power, &power);
            } else if degree <= F::SCHOOLBOOK_LENGTH {
                power = ring.rem(&ring.product(&power, &power), self.modulus());
                power.resize(degree, field.zero());
            } else {
                self.frame.square_row(&power, &mut square);
                power.resize(degree, field.zero());
                self.reducer.reduce_row(&square, &mut power, &mut workspace);
            }
            if exponent.bit(bit) {
                let length = power.len();
                power.insert(0, field.zero());
                if !field.is_zero(shift) {
                    square[..length].clone_from_slice(&power[1..]);
                    field.add_scaled(&mut power[..length], [(&square, shift)]);
                }
                if length == degree {
                    let top = power.pop().expect("the degree is positive");
                    field.add_scaled(&mut power, [(self.modulus(), &field.neg(&top))]);
                }
            }
        }
        Ok(ring.trimmed(power))
    }
}
