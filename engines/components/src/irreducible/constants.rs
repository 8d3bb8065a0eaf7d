//! Splitting witnesses by the locally constant functions: Scheiblechner's Theorem 1.3.
//!
//! As the slice moves along a line, the sum of a coordinate over a component's witnesses is linear
//! in `t`. So a locally constant `u` has `Tr(u c) = 0` for each term `c` of order 2 or more. Once the
//! solutions `u` form an algebra, its idempotents pass the same test and so are the components.

use slp_arith::{Algebra, Echelon, Field, Poly, Polynomials};
use slp_run::{Context, Error, Progress, Result};
use slp_system::Fibre;

use super::chart::Chart;
use super::deflation::Witnesses;
use super::sheet::Sheet;
use crate::forms::{composed, distinct_values};

/// The absolutely irreducible components that are conjugate over the prime field.
pub(super) struct Orbit<F: Field> {
    /// The factor of the witnesses' polynomial that belongs to them.
    pub q: Poly<F>,
    /// Irreducible, with one zero for each component.
    pub p: Poly<F>,
    /// The function on the witnesses that is this zero on each component.
    pub label: Poly<F>,
}

impl<F: Field> Orbit<F> {
    pub fn count(&self) -> usize {
        self.p.len() - 1
    }

    pub fn degree(&self) -> usize {
        (self.q.len() - 1) / self.count()
    }
}

pub(super) fn orbits<F: Field>(
    chart: &Chart<F>,
    witnesses: &Witnesses<F>,
    context: &mut Context,
) -> Result<Vec<Orbit<F>>> {
    let field = &chart.field;
    let ring = Polynomials(&chart.field);
    let q = &witnesses.fibre.q;
    if witnesses.fibre.degree() == 1 {
        let p = vec![field.zero(), field.one()];
        return Ok(vec![Orbit { q: q.clone(), p, label: Vec::new() }]);
    }
    let (label, values) = separating(chart, witnesses, context)?;
    let algebra = Algebra::new(field, q);
    let factors = slp_factor::modular_factors(field, &values, context);
    let u = algebra.polynomial(&label);
    let orbit = |(p, _): (Poly<F>, usize)| {
        let q = ring.gcd(q, composed(&algebra, &p, &u).row());
        Orbit { label: ring.rem(&label, &q), q, p }
    };
    Ok(factors?.into_iter().map(orbit).collect())
}

/// A locally constant function that tells all components apart, and the polynomial of its values.
fn separating<F: Field>(
    chart: &Chart<F>,
    witnesses: &Witnesses<F>,
    context: &mut Context,
) -> Result<(Poly<F>, Poly<F>)> {
    let field = &chart.field;
    let ring = Polynomials(&chart.field);
    let q = &witnesses.fibre.q;
    let degree = q.len() - 1;
    context.reserve((degree * degree) as f64 * field.cell_bytes())?;
    let mut sheet = Sheet::new(chart, witnesses, true, context)?;
    let mut echelon = Echelon::new(field, []);
    let mut known = 2;
    let mut precision = (degree / chart.codimension()).max(1) + 3;
    loop {
        let point = sheet.series(q, precision, context)?;
        for order in known..precision {
            context.report(Progress::Splitting)?;
            for x in &point[chart.dimension()..] {
                echelon.insert(x.row(order).to_vec());
            }
        }
        // A linear form that kills the terms is `Tr(u ·)`, and this is `Tr(u T^k)` for each `k`.
        let traces = echelon.solution(field.samples(degree, &mut context.rng));
        let numerator = ring.trace_numerator(&traces, q);
        let u = Fibre::from_fractions(field, q.clone(), &[numerator], &ring.derivative(q));
        let mut u = [u.ok_or(Error::UNLUCKY)?];
        let values = distinct_values(field, &u, &[field.one()]);
        if values.len() - 1 == degree - echelon.rank() {
            return Ok((u[0].coordinates.remove(0), values));
        }
        // At a generic slice each order adds to the rank until it is full.
        if precision > degree + 2 {
            return Err(Error::UNLUCKY);
        }
        known = precision;
        precision = (2 * precision).min(degree + 3);
    }
}
