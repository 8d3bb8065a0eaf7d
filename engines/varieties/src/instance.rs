//! Exact solutions for one value of the free variables, from a description.

use std::cell::RefCell;

use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use slp_arith::{Field, Fractions, Grid, Polynomials, in_field};
use slp_core::rings::Rationals;
use slp_core::sparse::Sparse;
use slp_core::{BigInt, BigRational, Ring};
use slp_lifting::Motion;
use slp_run::{Context, Result};
use slp_solver::is_confirmed;
use slp_system::{Block, Problem, Resolution};

use crate::fibres::lifter;
use crate::trials::integers;
use crate::{Description, Family, Projection, exception, generic_fibre};

/// A description that was read is tried at so many random values of up to this size. It is valid at
/// nearly all, and short ones are quick.
const TRIES: usize = 8;
const TRIED_RANGE: i64 = 1 << 16;

/// A family, solved for all values of its free variables at once.
#[derive(Clone, Debug)]
pub struct Instances {
    /// The system.
    pub family: Family,
    /// The form, which separates the points.
    pub projection: Projection,
    /// The points.
    pub description: Description,
    /// The result of [`exception`](crate::exception).
    pub exception: Option<Sparse>,
}

impl Instances {
    /// From a form and a description of the right lengths, if they solve the family.
    pub fn given(
        family: Family,
        form: Vec<BigInt>,
        description: Description,
        context: &mut Context,
    ) -> Result<Option<Self>> {
        let (generic, degree) = (generic_fibre(&family, context)?, description.degree);
        if generic.degrees != [degree] {
            return Ok(None);
        }
        let observed = Vec::from_iter(0..family.dependent.len());
        let projection = Projection { generic, form, observed, degree };
        let all = Self { family, projection, description, exception: None };
        for _ in 0..TRIES {
            let values = integers(all.family.free.len(), TRIED_RANGE, context);
            let values = Vec::from_iter(values.into_iter().map(BigRational::from));
            if all.block(&values, &all.family.specialized(&values, context)?, context).is_some() {
                let exception = exception(&all.family, &all.projection, &all.description, context)?;
                return Ok(Some(Self { exception, ..all }));
            }
        }
        Ok(None)
    }

    /// All solutions at these values, unless the description is not valid there. `system` is the
    /// family [specialized](Family::specialized) to them. The multiplicity is not checked.
    pub fn block(
        &self,
        values: &[BigRational],
        system: &Problem,
        context: &mut Context,
    ) -> Option<Block> {
        let block = match self.family.characteristic().is_zero() {
            true => self.rational_block(values)?,
            false => in_field!(self.family.trials.field(context), |field| self
                .modular_block(&field, values)?),
        };
        // Over the rationals, one prime proves that the points are distinct and keep the
        // inequations. A second one guards against a false alarm.
        let form = Some(&self.projection.form[..]);
        let mut holds = |_| {
            in_field!(self.family.trials.field(context), |field| is_confirmed(
                &field, system, form, &block
            ))
        };
        (0..2).any(&mut holds).then_some(block)
    }

    /// The same as the solver's answer, if the points are also certain to be simple.
    pub fn resolution(
        &self,
        values: &[BigRational],
        system: &Problem,
        context: &mut Context,
    ) -> Option<Resolution> {
        self.projection.generic.is_simple.then_some(())?;
        let block = self.block(values, system, context)?;
        // Spare equations can hide an embedded component. A square system has none.
        let is_simple = self.family.is_square()
            || in_field!(self.family.trials.field(context), |field| {
                let free = values.iter().map(|c| Some(Grid::from_row(vec![field.rational(c)?])));
                let (free, fibre) = (free.collect::<Option<Vec<_>>>()?, block.reduced(&field)?);
                lifter(&field, &self.family, &fibre, &free, Motion::Fixed, context).ok()?.is_some()
            });
        let (degrees, form) = (vec![self.description.degree], Some(self.projection.form.clone()));
        is_simple.then_some(Resolution { degrees, form, blocks: vec![block] })
    }

    /// The description's outputs, unless a denominator or the exception vanishes.
    fn outputs<R: Ring>(&self, ring: &R, values: &[BigRational]) -> Option<Vec<R::Elem>> {
        let point: Vec<_> = values.iter().map(|c| ring.rational(c)).collect::<Option<_>>()?;
        let outputs = self.description.tape.eval(ring, &point).ok()?;
        let exception = self.exception.as_ref().and_then(|h| h.eval(ring, &point));
        let degree = self.description.degree;
        let mut divisors = outputs[degree..].iter().step_by(degree + 1).chain(&exception);
        divisors.all(|value| !ring.is_zero(value)).then_some(outputs)
    }

    fn modular_block<F: Field>(&self, field: &F, values: &[BigRational]) -> Option<Block> {
        let outputs = self.outputs(field, values)?;
        let (q, coordinates) = self.description.split(&outputs);
        let divided = |row: &[F::Elem], divisor: &F::Elem| {
            let scale = field.inverse(&field.mul(divisor, q.last()?))?;
            let row = Polynomials(field).scaled(row, &scale);
            Some(field.naturals(&row))
        };
        Some(Block {
            multiplicity: 1,
            q: divided(q, &field.one())?,
            numerators: coordinates.iter().map(|(w, b)| divided(w, b)).collect::<Option<_>>()?,
            denominators: vec![BigInt::one(); coordinates.len()],
        })
    }

    fn rational_block(&self, values: &[BigRational]) -> Option<Block> {
        let base = values.iter().fold(BigInt::one(), |base, c| base.lcm(c.denom()));
        let ring = Decimals { powers: RefCell::new(vec![BigInt::one(), base]) };
        let outputs = match self.outputs(&ring, values) {
            Some(outputs) => Vec::from_iter(outputs.into_iter().map(|x| ring.fraction(x))),
            None => self.outputs(&Rationals, values)?,
        };
        let (q, coordinates) = self.description.split(&outputs);
        let sign = BigRational::from(q.last()?.numer().signum());
        let divided = |row: &[BigRational], divisor: &BigRational| {
            let common = row.iter().fold(BigInt::one(), |common, c| match &common % c.denom() {
                rest if rest.is_zero() => common,
                _ => common.lcm(c.denom()),
            });
            let factor = divisor.denom() * divisor.numer().signum() * sign.numer();
            let numerators = row.iter().map(|c| c.numer() * (&common / c.denom()) * &factor);
            Fractions {
                numerators: numerators.collect(),
                denominator: common * divisor.numer().abs(),
            }
        };
        let mut rows = vec![divided(q, &BigRational::one())];
        rows.extend(coordinates.iter().map(|(w, b)| divided(w, b)));
        Some(Block::from_fractions(1, rows))
    }
}

/// Integers over powers of one base, which need no gcd. Other fractions have no image.
struct Decimals {
    powers: RefCell<Vec<BigInt>>,
}

impl Decimals {
    fn raised(&self, value: &BigInt, exponent: usize) -> BigInt {
        let mut powers = self.powers.borrow_mut();
        while powers.len() <= exponent {
            let next = &powers[powers.len() - 1] * &powers[1];
            powers.push(next);
        }
        value * &powers[exponent]
    }

    /// It need not be in lowest terms.
    fn fraction(&self, (value, exponent): (BigInt, usize)) -> BigRational {
        BigRational::new_raw(value, self.raised(&BigInt::one(), exponent))
    }
}

impl Ring for Decimals {
    type Elem = (BigInt, usize);

    fn integer(&self, value: &BigInt) -> Self::Elem {
        (value.clone(), 0)
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        if value.is_integer() {
            return Some(self.integer(value.numer()));
        }
        let (factor, rest) = self.powers.borrow()[1].div_rem(value.denom());
        rest.is_zero().then(|| (value.numer() * factor, 1))
    }

    fn add(&self, (a, i): &Self::Elem, (b, j): &Self::Elem) -> Self::Elem {
        match i.cmp(j) {
            std::cmp::Ordering::Less => (self.raised(a, j - i) + b, *j),
            std::cmp::Ordering::Equal => (a + b, *i),
            std::cmp::Ordering::Greater => (self.raised(b, i - j) + a, *i),
        }
    }

    fn sub(&self, a: &Self::Elem, (b, j): &Self::Elem) -> Self::Elem {
        self.add(a, &(-b, *j))
    }

    fn mul(&self, (a, i): &Self::Elem, (b, j): &Self::Elem) -> Self::Elem {
        (a * b, i + j)
    }

    fn inverse(&self, _: &Self::Elem) -> Option<Self::Elem> {
        None
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.0.is_zero()
    }
}
