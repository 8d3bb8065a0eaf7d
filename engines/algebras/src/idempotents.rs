//! A separating element (Lemma 3.3), and all primitive idempotents (Proposition 3.4).

use slp_arith::BaseField;
use slp_core::Ring;
use slp_run::{Context, Error, Progress, Result};

use crate::linear::{Vector, add_scaled, combination, elimination_bytes, rank, solve};
use crate::table::Table;

const NOT_REDUCED: &str = "the algebra has nilpotent elements, so none separates its points";

/// How a reduced algebra splits over the algebraic closure.
#[derive(Clone, Debug)]
pub struct Splitting {
    /// An element with a different value at each point.
    pub separating: Vector,
    /// One entry for each irreducible factor of its characteristic polynomial.
    pub idempotents: Vec<Idempotent>,
}

/// Conjugate idempotents.
#[derive(Clone, Debug)]
pub struct Idempotent {
    /// The values of the separating element at their points are the zeros of this polynomial.
    pub minimal: Vector,
    /// At such a zero `T`, the idempotent is `Σ T^k coefficients[k]`.
    pub coefficients: Vec<Vector>,
}

impl Table {
    /// The primitive idempotents of a reduced algebra.
    ///
    /// With `P` the characteristic polynomial of a separating `u`, the eigenvector for a zero `T`
    /// is `(P(u) - P(T)) / (u - T)`, and `P'(u)` scales it to an idempotent. This one formula takes
    /// the place of the paper's search through minors.
    pub fn splitting(&self, context: &Context) -> Result<Splitting> {
        let field = self.field();
        let size = self.dimension();
        let form = self.trace_form(self.one());
        context.reserve(elimination_bytes(field, &form))?;
        if rank(field, &form) < size {
            return Err(Error::invalid(NOT_REDUCED));
        }
        let (separating, powers, characteristic) = self.separating(context)?;
        let slope =
            characteristic.iter().zip(0..).skip(1).map(|(c, k)| field.mul(c, &field.small(k)));
        let slope = self.multiples(&combination(field, &powers, &Vec::from_iter(slope)));
        context.reserve(elimination_bytes(field, &slope))?;
        let unit = solve(field, &slope, self.one()).ok_or(Error::invalid(NOT_REDUCED))?;
        // Horner's rule gives the coefficient of each power of T, from the top.
        let times = self.multiples(&separating);
        let mut partial = vec![field.zero(); size];
        let mut generic = Vec::from_iter(characteristic[1..].iter().rev().map(|c| {
            partial = combination(field, &times, &partial);
            add_scaled(field, &mut partial, &unit, c);
            partial.clone()
        }));
        generic.reverse();
        let factors = slp_factor::factors(field, &characteristic, context)?;
        let idempotent = |(minimal, _): (Vector, _)| Idempotent {
            coefficients: remainder(field, generic.clone(), &minimal),
            minimal,
        };
        Ok(Splitting { separating, idempotents: factors.into_iter().map(idempotent).collect() })
    }

    /// An element whose powers are a basis, those powers, and its characteristic polynomial. Basis
    /// elements come first, since they keep numbers short. Of the `Σ l^i b[i]` one must succeed.
    fn separating(&self, context: &Context) -> Result<(Vector, Vec<Vector>, Vector)> {
        let field = self.field();
        let size = self.dimension();
        let basis = (0..size).map(|k| (0..size).map(|i| field.small((i == k).into())).collect());
        let scalars =
            (0..=size.pow(3) / 2).take_while(|&l| field.prime().is_none_or(|p| *p > l.into()));
        let curve = scalars.map(|l| {
            (0..size as u64).map(|i| field.pow(&field.small(l as i64), i)).collect::<Vector>()
        });
        for candidate in basis.chain(curve) {
            context.report(Progress::Factoring)?;
            let times = self.multiples(&candidate);
            let mut powers = vec![self.one().clone()];
            (0..size).for_each(|k| powers.push(combination(field, &times, &powers[k])));
            let top = powers.pop().expect("there is the unit");
            context.reserve(elimination_bytes(field, &powers))?;
            if let Some(lower) = solve(field, &powers, &top) {
                let characteristic =
                    lower.iter().map(|c| field.neg(c)).chain([field.one()]).collect();
                return Ok((candidate, powers, characteristic));
            }
        }
        Err(Error::limit("the characteristic is too small to find a separating element"))
    }
}

/// A polynomial whose coefficients are vectors, modulo one with scalars.
fn remainder(field: &BaseField, mut rows: Vec<Vector>, divisor: &Vector) -> Vec<Vector> {
    let (leading, lower) = divisor.split_last().expect("a factor is not zero");
    while rows.len() > lower.len() {
        let top = rows.pop().expect("it is longer");
        for (row, c) in rows.iter_mut().rev().zip(lower.iter().rev()) {
            add_scaled(field, row, &top, &field.div(&field.neg(c), leading).expect("it leads"));
        }
    }
    rows
}
