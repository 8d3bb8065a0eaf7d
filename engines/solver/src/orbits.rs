//! Points over a field so small that no linear form may separate them. Each set of conjugate
//! points then stands alone, as the zeros of an irreducible polynomial.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_arith::{Algebra, Field, Massey, Poly, Polynomials};
use slp_core::Ring;
use slp_run::Result;
use slp_system::{Fibre, Kronecker};

/// The sets of conjugate points of a fibre.
pub(crate) fn orbits<F: Field>(
    field: &F,
    fibre: &Fibre<F>,
    proceed: &dyn Fn() -> Result<()>,
) -> Result<Vec<Fibre<F>>> {
    let factors = Polynomials(field).irreducible_factors(
        &fibre.q,
        &mut ChaCha8Rng::seed_from_u64(0),
        proceed,
    )?;
    Ok(factors.into_iter().filter_map(|factor| fibre.part(field, factor)).collect())
}

/// An orbit in terms of the first of a fixed list of polynomials that separates its points: each
/// variable from the last on, then products of combinations of the earlier ones. So the result
/// depends on the points alone.
pub(crate) fn canonical<F: Field>(field: &F, orbit: &Fibre<F>) -> Kronecker<F> {
    let (algebra, rng) = (Algebra::new(field, &orbit.q), &mut ChaCha8Rng::seed_from_u64(0));
    let coordinates = orbit.coordinates.iter().rev().map(|row| algebra.polynomial(row));
    let mut list = Vec::from_iter(coordinates.chain([algebra.one()]));
    let mut form = vec![field.zero(); orbit.coordinates.len()];
    form.push(field.one());
    let try_next = |index: usize| {
        if index == list.len() {
            let [a, b] = [0; 2].map(|_| {
                let factors = Vec::from_iter(list.iter().map(|_| field.sample(rng)));
                algebra.combination(factors.iter().zip(&list))
            });
            list.push(algebra.mul(&a, &b));
        }
        let mut extended = [orbit.clone()];
        extended[0].coordinates.push(list[index].row().to_vec());
        let q = extended[0].separating_polynomial(field, &form)?;
        let mut block = Fibre::kronecker(field, &extended, &form, q);
        block.numerators.pop();
        Some(block)
    };
    (0..).find_map(try_next).expect("the coordinates generate the field")
}

/// The minimal polynomial of a linear form on an orbit. It is irreducible, so any sequence
/// `Tr(w form^k)` that is not zero has it as its recurrence.
pub(crate) fn minimal_polynomial<F: Field>(
    field: &F,
    orbit: &Fibre<F>,
    form: &[F::Elem],
) -> Poly<F> {
    let (algebra, rng) = (Algebra::new(field, &orbit.q), &mut ChaCha8Rng::seed_from_u64(0));
    let point = Vec::from_iter(orbit.coordinates.iter().map(|row| algebra.polynomial(row)));
    let value = algebra.combination(form.iter().zip(&point));
    loop {
        let weight = algebra.polynomial(&Vec::from_iter(orbit.q.iter().map(|_| field.sample(rng))));
        let minimal =
            Massey::of(field, &algebra.power_traces(&value, &[weight], 2 * orbit.degree())[0]);
        if minimal.len() > 1 {
            return minimal;
        }
    }
}
