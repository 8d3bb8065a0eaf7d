//! Choosing what `T` stands for: as few coordinates as will tell some points apart.

use num_bigint::BigUint;
use slp_arith::{Algebra, Element, Field, Poly, Polynomials};
use slp_core::Ring;
use slp_run::{Error, Result};
use slp_system::Fibre;

/// A coordinate joins a form with a factor of at most this size, so that sums of them fit a word.
const LARGEST_FACTOR: i64 = 1 << 40;

/// A polynomial's value at an element.
pub(crate) fn composed<F: Field>(
    algebra: &Algebra<F>,
    f: &[F::Elem],
    u: &Element<F::Elem>,
) -> Element<F::Elem> {
    f.iter().rev().fold(algebra.zero(), |sum, c| {
        algebra.add(&algebra.mul(&sum, u), &algebra.polynomial(std::slice::from_ref(c)))
    })
}

/// The squarefree polynomial of a linear form's values on disjoint sets.
pub(crate) fn distinct_values<F: Field>(
    field: &F,
    fibres: &[Fibre<F>],
    form: &[F::Elem],
) -> Poly<F> {
    let ring = Polynomials(field);
    let all = Fibre::characteristic_polynomial(field, fibres, form);
    ring.quotient(&all, &ring.gcd(&all, &ring.derivative(&all)))
}

/// A separating form for disjoint sets, and their union in terms of it: the rows are `q` and then
/// the numerators over its derivative. The form is the same modulo almost every prime.
pub(crate) fn parametrized<F: Field>(
    field: &F,
    fibres: &[Fibre<F>],
) -> Result<(Vec<i64>, Vec<Poly<F>>)> {
    let width = fibres[0].coordinates.len();
    let count = fibres.iter().map(Fibre::degree).sum::<usize>();
    if *field.characteristic() <= BigUint::from(count) {
        return Err(Error::UNLUCKY);
    }
    let elements = |form: &[i64]| Vec::from_iter(form.iter().map(|&c| field.small(c)));
    let values = |form: &[i64]| distinct_values(field, fibres, &elements(form));
    let mut form = vec![0; width];
    let mut best = values(&form);
    let plus = |form: &[i64], axis: usize, factor: i64| {
        Vec::from_iter(form.iter().enumerate().map(|(k, c)| c + factor * i64::from(k == axis)))
    };
    // The best single coordinate, and then any that adds to it, with ever larger factors.
    let factors = std::iter::successors(Some(1), |c| Some(-2 * c));
    for factor in [0].into_iter().chain(factors.take_while(|c: &i64| c.abs() < LARGEST_FACTOR)) {
        for axis in (0..width).rev() {
            if best.len() > count {
                let union = Fibre::kronecker(field, fibres, &elements(&form), best);
                return Ok((form, [union.q].into_iter().chain(union.numerators).collect()));
            }
            let next = if factor == 0 {
                plus(&vec![0; width], axis, 1)
            } else {
                plus(&form, axis, factor)
            };
            let found = values(&next);
            if found.len() > best.len() {
                (form, best) = (next, found);
            }
        }
    }
    Err(Error::UNLUCKY)
}
