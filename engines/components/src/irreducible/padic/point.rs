//! A point of a component over an extension of the p-adic integers, by Newton's iteration.

use num_traits::Zero;
use slp_arith::{Field, WordField};
use slp_core::{Ring, Tape};
use slp_run::{Context, Error, Result};

use super::linear::{Column, Inverse, exact_quotients};
use super::ring::{Number, Padic};
use crate::irreducible::chart::Chart;
use crate::irreducible::deflation::{Witnesses, regular};

/// Deflation looks so far along a curve. Thicker components are left to further primes.
const MOST_ORDER: usize = 16;
/// The most unknowns times the degree of the extension. The inverse then takes a second.
const MOST_COLUMNS: usize = 1200;

/// Up to so many digits, it is cheaper to find each by itself than to renew the Jacobian.
const FEW_DIGITS: usize = 4;

pub(super) struct Point<'a> {
    field: &'a WordField,
    /// Irreducible modulo `p`.
    q: Vec<u64>,
    /// On the point's slice. Their Jacobian has full rank.
    equations: Tape,
    /// The Jacobian modulo `p`.
    columns: Vec<Column>,
    inverse: Inverse,
    unknowns: Vec<Number>,
    digits: usize,
}

impl<'a> Point<'a> {
    /// From a witness whose `q` is irreducible. Its equations are deflated if they need it.
    pub fn new(
        field: &'a WordField,
        chart: &Chart<WordField>,
        witness: Witnesses<WordField>,
        context: &mut Context,
    ) -> Result<Self> {
        if let Some(point) = Self::if_regular(field, chart, &witness, context)? {
            return Ok(point);
        }
        let deflated = regular(chart, witness, MOST_ORDER, context)?;
        Self::if_regular(field, chart, &deflated[0], context)?.ok_or(Error::UNLUCKY)
    }

    fn if_regular(
        field: &'a WordField,
        chart: &Chart<WordField>,
        Witnesses { equations, fibre }: &Witnesses<WordField>,
        context: &Context,
    ) -> Result<Option<Self>> {
        let [height, width] =
            [equations.outputs().len(), fibre.coordinates.len()].map(|n| n * fibre.degree());
        if width > MOST_COLUMNS {
            return Err(Error::limit("too many unknowns to lift"));
        }
        context.reserve(((height + 3 * width) * width) as f64 * field.cell_bytes())?;
        let ring = Padic::new(field, 1, &fibre.q);
        let equations = chart.restricted(equations, 0);
        let unknowns =
            Vec::from_iter(fibre.coordinates.iter().map(|x| ring.polynomial(field.naturals(x))));
        let values = equations.eval_gates(&ring, &unknowns).map_err(|_| Error::UNLUCKY)?;
        let columns = jacobian(&ring, &equations, &values)?;
        let inverse = Inverse::new(field, &columns);
        let q = fibre.q.clone();
        Ok(inverse.map(|inverse| Self {
            field,
            q,
            equations,
            columns,
            inverse,
            unknowns,
            digits: 1,
        }))
    }

    /// The ring of its coordinates, as far as they are known.
    pub fn ring(&self) -> Padic<'a> {
        Padic::new(self.field, self.digits, &self.q)
    }

    /// The values of a tape in the first unknowns.
    pub fn values(&self, tape: &Tape) -> Result<Vec<Number>> {
        tape.eval(&self.ring(), &self.unknowns[..tape.input_count()]).map_err(|_| Error::UNLUCKY)
    }

    /// To at most twice as many digits.
    pub fn refine(&mut self, digits: usize, context: &Context) -> Result<()> {
        if digits > FEW_DIGITS {
            return self.step(digits, context);
        }
        (self.digits + 1..=digits).try_for_each(|next| self.step(next, context))
    }

    fn step(&mut self, digits: usize, context: &Context) -> Result<()> {
        let ring = Padic::new(self.field, digits, &self.q);
        let cells = 4 * self.equations.gates().len() * ring.degree();
        context.reserve(cells as f64 * (64.0 + ring.modulus.bits() as f64 / 8.0))?;
        let known = self.ring().modulus;
        let values = self.equations.eval_gates(&ring, &self.unknowns);
        let values = values.map_err(|_| Error::UNLUCKY)?;
        let errors = self.equations.outputs().iter().flat_map(|id| values[id.index()].clone());
        let errors = exact_quotients(&Vec::from_iter(errors), &known)?;

        let new = digits - self.digits;
        let columns = if new == 1 {
            &self.columns
        } else {
            let short = Padic::new(self.field, new, &self.q);
            let values = Vec::from_iter(values.into_iter().map(|value| short.polynomial(value)));
            &jacobian(&short, &self.equations, &values)?
        };
        let steps = self.inverse.solve(self.field, columns, errors, new, context)?;
        for (c, step) in self.unknowns.iter_mut().flatten().zip(steps) {
            *c -= step * &known;
        }
        self.digits = digits;
        Ok(())
    }
}

/// With a column for each coefficient of each unknown, and a row for each of each equation.
fn jacobian(ring: &Padic, tape: &Tape, values: &[Number]) -> Result<Vec<Column>> {
    let degree = ring.degree();
    let mut columns = vec![Column::new(); tape.input_count() * degree];
    for (equation, &output) in tape.outputs().iter().enumerate() {
        let gradient = tape.reverse(ring, values, output).map_err(|_| Error::UNLUCKY)?;
        for (slope, columns) in gradient.into_iter().zip(columns.chunks_mut(degree)) {
            if ring.is_zero(&slope) {
                continue;
            }
            for (shift, column) in ring.shifts(slope).into_iter().zip(columns) {
                column.extend((equation * degree..).zip(shift).filter(|entry| !entry.1.is_zero()));
            }
        }
    }
    Ok(columns)
}
