//! The equations of an orbit over the p-adic integers, from points on it.

use slp_arith::{Field, Polynomials, WordField};
use slp_core::sparse::{Monomial, Sparse};
use slp_core::{Ring, Tape};
use slp_run::{ATTEMPTS, Context, Error, Result};
use slp_system::{Fibre, Problem};

use super::linear::{Column, Inverse};
use super::point::Point;
use super::ring::{Number, Padic};
use crate::conjugates::{Conjugates, horner};
use crate::irreducible::chart::Chart;
use crate::irreducible::deflation::Witnesses;
use crate::staircase::Layout;
use crate::systems::{system_at, with_parameter};

/// A point costs the square of its degree over the orbit's field, and gives that many conditions.
/// So only the points up to this degree are taken from a slice, which are about as many.
const MOST_DEGREE: usize = 6;

pub(super) struct Orbit<'a> {
    field: &'a WordField,
    layout: &'a Layout,
    /// Irreducible, with a zero `T` for each component.
    pub p: Vec<u64>,
    /// Each with the tape of the layout's monomials and then `T`, on its slice.
    points: Vec<(Point<'a>, Tape)>,
    /// For each equation, how many points determine it, and the inverse of those conditions.
    inverses: Vec<Option<(usize, Inverse)>>,
}

/// A point's ring, and the values of its tape.
type Sample<'a> = (Padic<'a>, Vec<Number>);

impl<'a> Orbit<'a> {
    /// The member's coordinates are the factors by which each leading monomial is a combination
    /// of the others.
    pub fn new(
        field: &'a WordField,
        problem: &Problem,
        (dimension, layout): (usize, &'a Layout),
        member: Fibre<WordField>,
        context: &mut Context,
    ) -> Result<Self> {
        let variables = problem.tape.input_count();
        let (builder, x, t) = with_parameter(variables);
        let conjugates = conjugates(field, layout, &member);
        let ideal = conjugates.ideal(&builder, &x, t);
        let modular = Problem {
            tape: builder.tape(&ideal),
            equation_count: ideal.len(),
            characteristic: field.characteristic().clone(),
        };
        let [mut equations, _] = system_at(problem, &builder, &x);
        equations.push(horner(&builder, &conjugates.p, &t));
        let equations = builder.tape(&equations);
        let monomials = layout.iter().flatten().map(|monomial| monomial.eval(&builder, &x));
        let monomials = builder.tape(&Vec::from_iter(monomials.chain([t])));

        let most_degree = MOST_DEGREE * member.degree();
        let inverses = layout.iter().map(|_| None).collect();
        let mut orbit = Self { field, layout, p: member.q, points: Vec::new(), inverses };
        let mut samples = Vec::new();
        let longest = layout.iter().map(Vec::len).max().unwrap_or(0);
        for _ in 0..longest + ATTEMPTS as usize {
            let chart = Chart::random(field, variables, dimension, context);
            let monomials = chart.restricted(&monomials, 0);
            for (set, _) in chart.witnesses(&modular, context)? {
                let factors = slp_factor::modular_factors(field, &set.q, context)?;
                for (q, _) in factors.into_iter().filter(|q| q.0.len() <= most_degree + 1) {
                    let fibre = set.part(field, q).ok_or(Error::UNLUCKY)?;
                    let witness = Witnesses { equations: equations.clone(), fibre };
                    let point = Point::new(field, &chart, witness, context)?;
                    samples.push((point.ring(), point.values(&monomials)?));
                    orbit.points.push((point, monomials.clone()));
                    if orbit.is_determined(&samples) {
                        return Ok(orbit);
                    }
                }
            }
        }
        Err(Error::UNLUCKY)
    }

    fn count(&self) -> usize {
        self.p.len() - 1
    }

    /// Inverts the conditions on each equation for which the points now suffice.
    fn is_determined(&mut self, samples: &[Sample]) -> bool {
        let rows: usize = samples.iter().map(|sample| sample.0.degree()).sum();
        for (index, monomials) in self.layout.iter().enumerate() {
            if self.inverses[index].is_none() && rows >= (monomials.len() - 1) * self.count() {
                let inverse = Inverse::new(self.field, &self.conditions(index, samples).0);
                self.inverses[index] = inverse.map(|inverse| (samples.len(), inverse));
            }
        }
        self.inverses.iter().all(Option::is_some)
    }

    /// That an equation holds at some points. There is a column for each power of `T` times each
    /// monomial but the leading one, which is the target.
    fn conditions(&self, equation: usize, samples: &[Sample]) -> (Vec<Column>, Number) {
        let lead: usize = self.layout[..equation].iter().map(Vec::len).sum();
        let tails = self.layout[equation].len() - 1;
        let mut columns = vec![Column::new(); tails * self.count()];
        let mut target = Vec::new();
        for (ring, values) in samples {
            let t = &values[values.len() - 1];
            for (value, columns) in values[lead + 1..].iter().zip(columns.chunks_mut(self.count()))
            {
                let mut multiple = value.clone();
                for (power, column) in columns.iter_mut().enumerate() {
                    if power > 0 {
                        multiple = ring.mul(&multiple, t);
                    }
                    column.extend((target.len()..).zip(multiple.iter().cloned()));
                }
            }
            target.extend_from_slice(&values[lead]);
        }
        (columns, target)
    }

    /// The member's coordinates, to at most twice as many digits as the last time.
    pub fn coordinates(&mut self, digits: usize, context: &Context) -> Result<Vec<Number>> {
        let mut samples = Vec::new();
        for (point, monomials) in &mut self.points {
            point.refine(digits, context)?;
            samples.push((point.ring(), point.values(monomials)?));
        }
        let mut coordinates = Vec::new();
        for (index, (points, inverse)) in self.inverses.iter().flatten().enumerate() {
            let (columns, target) = self.conditions(index, &samples[..*points]);
            let factors = inverse.solve(self.field, &columns, target, digits, context)?;
            coordinates.extend(factors.chunks(self.count()).map(<[_]>::to_vec));
        }
        Ok(coordinates)
    }
}

fn conjugates(field: &WordField, layout: &Layout, member: &Fibre<WordField>) -> Conjugates {
    let minus_one = field.small(-1);
    let mut rows = member.coordinates.iter().map(|row| Polynomials(field).scaled(row, &minus_one));
    let equation = |monomials: &Vec<_>| {
        let own = [vec![1]].into_iter().chain(rows.by_ref().take(monomials.len() - 1));
        Sparse { terms: own.map(|row| field.naturals(&row)).zip(monomials.clone()).collect() }
    };
    Conjugates { equations: layout.iter().map(equation).collect(), p: field.naturals(&member.q) }
}
