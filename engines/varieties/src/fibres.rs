//! The points above one value of the free variables, modulo a prime.

use slp_arith::{Field, Grid, Poly, Polynomials, in_field};
use slp_core::BigInt;
use slp_lifting::{Lifter, Motion, Start};
use slp_run::{Context, Error, Result};
use slp_system::{Fibre, Resolution};

use crate::Family;

/// What lies above almost every value of the free variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Generic {
    /// The degrees of its components, by dimension. Empty if there is nothing.
    pub degrees: Vec<usize>,
    /// Whether its isolated points all have multiplicity 1.
    pub is_simple: bool,
}

/// A finite generic fibre, seen through a linear form and some coordinates that it determines.
#[derive(Clone, Debug)]
pub struct Projection {
    /// The fibre itself.
    pub generic: Generic,
    /// One coefficient for each dependent variable.
    pub form: Vec<BigInt>,
    /// The coordinates, as places among the dependent variables.
    pub observed: Vec<usize>,
    /// How many values the form takes.
    pub degree: usize,
}

impl Generic {
    pub(crate) fn of(found: &Resolution) -> Self {
        let is_simple = found.blocks.iter().all(|block| block.multiplicity == 1);
        Self { degrees: found.degrees.clone(), is_simple }
    }
}

/// Solves the family at random values of its free variables.
pub fn generic_fibre(family: &Family, context: &mut Context) -> Result<Generic> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| {
            let base = field.samples(family.free.len(), &mut context.rng);
            Ok(Generic::of(&family.slice(&field, &base, &[], context)?))
        })
    })
}

/// A value of the free variables, and the points above it as disjoint sets.
#[derive(Clone)]
pub(crate) struct Sample<F: Field> {
    pub base: Vec<F::Elem>,
    pub fibres: Vec<Fibre<F>>,
}

impl<F: Field> Sample<F> {
    /// Unlucky unless the fibre there looks like the generic one.
    pub fn at(
        field: &F,
        family: &Family,
        generic: &Generic,
        base: Vec<F::Elem>,
        context: &mut Context,
    ) -> Result<Self> {
        let found = family.slice(field, &base, &[], context)?;
        let fibres: Option<_> = found.blocks.iter().map(|block| block.reduced(field)).collect();
        let fibres = fibres.filter(|_| Generic::of(&found) == *generic).ok_or(Error::UNLUCKY)?;
        Ok(Self { base, fibres })
    }

    pub fn random(
        field: &F,
        family: &Family,
        generic: &Generic,
        context: &mut Context,
    ) -> Result<Self> {
        context.retry(|context| {
            Self::at(
                field,
                family,
                generic,
                field.samples(family.free.len(), &mut context.rng),
                context,
            )
        })
    }
}

/// How many values a form takes on some disjoint sets.
pub(crate) fn value_count<F: Field>(field: &F, fibres: &[Fibre<F>], form: &[F::Elem]) -> usize {
    let ring = Polynomials(field);
    let all = Fibre::characteristic_polynomial(field, fibres, form);
    all.len() - ring.gcd(&all, &ring.derivative(&all)).len()
}

impl Projection {
    /// All coordinates, through a form that almost surely separates the points.
    pub(crate) fn random<F: Field>(
        field: &F,
        family: &Family,
        generic: &Generic,
        context: &mut Context,
    ) -> Self {
        let count = family.unknowns();
        Self {
            generic: generic.clone(),
            form: field.naturals(&field.samples(count, &mut context.rng)),
            observed: (0..count).collect(),
            degree: generic.degrees[0],
        }
    }

    /// The distinct values of the form, with the observed coordinates in terms of them.
    pub(crate) fn apply<F: Field>(&self, field: &F, fibres: &[Fibre<F>]) -> Option<Fibre<F>> {
        let ring = Polynomials(field);
        let form = field.residues(&self.form);
        let all = Fibre::characteristic_polynomial(field, fibres, &form);
        let slope = ring.derivative(&all);
        // Where points share a value, these fractions give the mean of their coordinates.
        let repeated = ring.gcd(&all, &slope);
        let [q, slope] = [&all, &slope].map(|row| ring.quotient(row, &repeated));
        if q.len() != self.degree + 1 || self.observed.is_empty() {
            return (q.len() == self.degree + 1).then_some(Fibre { q, coordinates: Vec::new() });
        }
        let numerators = Fibre::kronecker(field, fibres, &form, all).numerators;
        let observed = self.observed.iter().map(|&j| ring.quotient(&numerators[j], &repeated));
        Fibre::from_fractions(field, q, &Vec::from_iter(observed), &slope)
    }
}

/// Starts Newton's iteration, unless the Jacobian matrix in the unknowns is singular at a point.
pub(crate) fn lifter<F: Field>(
    field: &F,
    family: &Family,
    fibre: &Fibre<F>,
    free: &[Grid<F::Elem>],
    motion: Motion,
    context: &mut Context,
) -> Result<Option<Lifter<F>>> {
    let count = family.unknowns();
    let directions = Vec::from_iter((0..count).map(|_| field.samples(count, &mut context.rng)));
    let start = Start {
        field,
        tape: &family.equations,
        equation_count: family.problem.equation_count,
        q: &fibre.q,
        point: &fibre.coordinates,
        directions: &directions,
        motion,
    };
    Lifter::new(start, free, context)
}

/// Whether every component is reduced and lies above almost all values of the free variables.
/// The family must be square, so that no component is smaller than their number.
pub(crate) fn is_unramified(family: &Family, context: &mut Context) -> Result<bool> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| has_regular_witness(
            &field, family, context
        ))
    })
}

/// Tests the Jacobian matrix on a generic linear slice, which meets every component.
fn has_regular_witness<F: Field>(
    field: &F,
    family: &Family,
    context: &mut Context,
) -> Result<bool> {
    let base = field.samples(family.free.len(), &mut context.rng);
    let slopes =
        Vec::from_iter(base.iter().map(|_| field.samples(family.unknowns(), &mut context.rng)));
    let found = family.slice(field, &base, &slopes, context)?;
    let ([_], [block]) = (&found.degrees[..], &found.blocks[..]) else { return Ok(false) };
    let witness = block.reduced(field).ok_or(Error::UNLUCKY)?;
    let value = |(constant, row): (&F::Elem, &Poly<F>)| {
        let mut sum = vec![field.zero(); witness.degree()];
        sum[0] = constant.clone();
        for (unknown, slope) in witness.coordinates.iter().zip(row) {
            field.add_scaled(&mut sum[..unknown.len()], [(unknown, slope)]);
        }
        Grid::from_row(sum)
    };
    let free = Vec::from_iter(base.iter().zip(&slopes).map(value));
    Ok(lifter(field, family, &witness, &free, Motion::Fixed, context)?.is_some())
}
