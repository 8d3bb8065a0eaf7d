//! A system whose variables are split into free and dependent ones.

use num_bigint::BigUint;
use slp_arith::{Field, in_field};
use slp_core::{BigRational, Builder, Ring, Tape};
use slp_division::{Scalar, Scalars};
use slp_run::{Context, Error, Result};
use slp_system::{Problem, Resolution, with_scalars};

use crate::trials::{Trials, resolve};

/// A system, seen as one system in the dependent variables for each value of the free ones.
#[derive(Clone, Debug)]
pub struct Family {
    /// The places of the free variables in the original system.
    pub free: Vec<usize>,
    /// Those of the others, in rising order.
    pub dependent: Vec<usize>,
    /// Its inputs are the unknowns and then the free variables.
    pub problem: Problem,
    /// The same without the inequations.
    pub(crate) equations: Tape,
    pub(crate) trials: Trials,
}

impl Family {
    /// Marks some distinct variables as free. It fails if the field is too small.
    pub fn new(system: &Problem, free: &[usize]) -> Result<Self> {
        let count = system.tape.input_count();
        let dependent = Vec::from_iter((0..count).filter(|place| !free.contains(place)));
        // The solver needs an unknown. Where there is none, one is made up and set to zero.
        let made_up = usize::from(dependent.is_empty());
        let ring = Builder::new(made_up + count);
        let mut outputs = ring.inputs();
        let mut point = vec![ring.zero(); count];
        for (&place, input) in dependent.iter().chain(free).zip(outputs.split_off(made_up)) {
            point[place] = input;
        }
        outputs.extend(system.tape.eval(&ring, &point).expect("a system does not divide"));
        let equation_count = made_up + system.equation_count;
        let characteristic = system.characteristic.clone();
        Ok(Self {
            trials: Trials::new(&characteristic)?,
            free: free.to_vec(),
            dependent,
            equations: ring.tape(&outputs[..equation_count]),
            problem: Problem { tape: ring.tape(&outputs), equation_count, characteristic },
        })
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.dependent.len().max(1)
    }

    pub(crate) fn characteristic(&self) -> &BigUint {
        &self.problem.characteristic
    }

    /// Whether there are as many equations as unknowns.
    pub(crate) fn is_square(&self) -> bool {
        self.problem.equation_count == self.unknowns()
    }

    /// A bound on the degree of the components that lie above generic values of the free variables,
    /// unless the characteristic may be too small for them.
    pub(crate) fn degree_bound(&self) -> Option<u64> {
        let mut degrees = self.equations.degree_bounds();
        degrees.sort_unstable();
        let bound = product(degrees.into_iter().rev().take(self.unknowns()));
        let all = product(self.problem.tape.degree_bounds());
        is_below_characteristic(all, &self.problem).then_some(bound)
    }

    /// The system in the unknowns, for these values of the free variables.
    pub fn specialized(&self, values: &[BigRational], context: &Context) -> Result<Problem> {
        self.restricted(self.characteristic(), context, |ring, _| {
            values.iter().map(|value| ring.rational(value)).collect()
        })
    }

    /// Solves it where each free variable is its entry of `base`, plus its row of `slopes`, if it
    /// has one, times the unknowns.
    pub(crate) fn slice<F: Field>(
        &self,
        field: &F,
        base: &[F::Elem],
        slopes: &[Vec<F::Elem>],
        context: &mut Context,
    ) -> Result<Resolution> {
        let problem = self.restricted(field.characteristic(), context, |ring, unknowns| {
            let known = |c: &F::Elem| ring.integer(&field.natural(c).into());
            let value = |(index, constant)| {
                let row = Vec::from_iter(slopes.get(index).into_iter().flatten().map(known));
                ring.add(&known(constant), &ring.dot(row.iter().zip(unknowns)))
            };
            Some(base.iter().enumerate().map(value).collect())
        })?;
        resolve(&problem, context)
    }

    fn restricted(
        &self,
        characteristic: &BigUint,
        context: &Context,
        free: impl FnOnce(&Scalars, &[Scalar]) -> Option<Vec<Scalar>>,
    ) -> Result<Problem> {
        let tape = with_scalars(self.unknowns(), characteristic, context, |ring| {
            let mut point = ring.inputs();
            point.extend(free(ring, &point)?);
            Some(ring.tape(&self.problem.tape.eval(ring, &point).ok()?))
        })?;
        Ok(Problem {
            tape: tape.ok_or_else(|| Error::invalid("the characteristic divides a denominator"))?,
            equation_count: self.problem.equation_count,
            characteristic: characteristic.clone(),
        })
    }

    /// The degrees of the solution set above a generic value of the free variables.
    pub(crate) fn generic_degrees(&self, context: &mut Context) -> Result<Vec<usize>> {
        self.trials.vote(context, |context| {
            in_field!(self.trials.field(context), |field| {
                let base = field.samples(self.free.len(), &mut context.rng);
                Ok(self.slice(&field, &base, &[], context)?.degrees)
            })
        })
    }
}

/// Entry `k` is the degree of the components of dimension `k`. Empty if there is no solution.
///
/// A degree that reaches the characteristic is refused: no value in the prime field is then generic.
pub fn degrees(system: &Problem, context: &mut Context) -> Result<Vec<usize>> {
    let check = |degree: u64| match is_below_characteristic(degree, system) {
        true => Ok(()),
        false => Err(Error::limit(format!("the characteristic must exceed the degree {degree}"))),
    };
    let family = Family::new(system, &[])?;
    system.tape.degree_bounds().into_iter().try_for_each(check)?;
    let degrees = family.generic_degrees(context)?;
    check(degrees.iter().sum::<usize>() as u64).map(|()| degrees)
}

/// Refuses what [`degrees`] does, without solving where Bézout's bound settles it.
pub fn check_characteristic(system: &Problem, context: &mut Context) -> Result<()> {
    match is_below_characteristic(product(system.tape.degree_bounds()), system) {
        true => Ok(()),
        false => degrees(system, context).map(drop),
    }
}

/// Bézout's bound, for polynomials of these degrees.
fn product(degrees: impl IntoIterator<Item = u64>) -> u64 {
    degrees.into_iter().fold(1, |product, degree| product.saturating_mul(degree.max(1)))
}

fn is_below_characteristic(degree: u64, system: &Problem) -> bool {
    system.characteristic.bits() == 0 || system.characteristic > degree.into()
}

/// As many algebraically independent variables as the dimension, taken as early in `order` as
/// possible.
pub fn independent_variables(
    system: &Problem,
    dimension: usize,
    order: &[usize],
    context: &mut Context,
) -> Result<Vec<usize>> {
    let mut chosen = Vec::new();
    for (position, &variable) in order.iter().enumerate() {
        let missing = dimension - chosen.len();
        if missing == 0 {
            break;
        }
        chosen.push(variable);
        // It is kept if fixing it too costs some largest component just one dimension.
        let is_needed = order.len() - position == missing;
        if !is_needed && Family::new(system, &chosen)?.generic_degrees(context)?.len() != missing {
            chosen.pop();
        }
    }
    Ok(chosen)
}
