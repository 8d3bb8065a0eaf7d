//! A system whose variables are split into free and dependent ones.

use num_bigint::BigUint;
use slp_arith::{Field, in_field};
use slp_core::{BigRational, Builder, Ring, Tape};
use slp_nullstellensatz::{Scalar, Scalars};
use slp_run::{Error, Result};
use slp_system::{Problem, Resolution};

use crate::Search;

/// A system, seen as one system in the dependent variables for each value of the free ones.
#[derive(Clone, Debug)]
pub struct Family {
    /// The places of the free variables in the original system.
    pub free: Vec<usize>,
    /// Those of the others, in rising order.
    pub dependent: Vec<usize>,
    /// Its inputs are the unknowns and then the free variables.
    pub(crate) problem: Problem,
    /// The same without the inequations.
    pub(crate) equations: Tape,
}

impl Family {
    /// Marks some distinct variables as free.
    pub fn new(system: &Problem, free: &[usize]) -> Self {
        let count = system.tape.input_count();
        let dependent = Vec::from_iter((0..count).filter(|place| !free.contains(place)));
        // The solver needs an unknown. Where there is none, one is made up and set to zero.
        let made_up = usize::from(dependent.is_empty());
        let ring = Builder::new(made_up + count);
        let (mut outputs, mut point) = (ring.inputs(), vec![ring.zero(); count]);
        for (&place, input) in dependent.iter().chain(free).zip(outputs.split_off(made_up)) {
            point[place] = input;
        }
        outputs.extend(system.tape.eval(&ring, &point).expect("a system does not divide"));
        let (equation_count, characteristic) =
            (made_up + system.equation_count, system.characteristic.clone());
        Self {
            free: free.to_vec(),
            dependent,
            equations: ring.tape(&outputs[..equation_count]),
            problem: Problem { tape: ring.tape(&outputs), equation_count, characteristic },
        }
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

    /// The system in the unknowns, for these values of the free variables.
    pub fn specialized(&self, values: &[BigRational], search: &Search) -> Result<Problem> {
        self.restricted(self.characteristic(), search, |ring, _| {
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
        search: &mut Search,
    ) -> Result<Resolution> {
        let problem = self.restricted(field.characteristic(), search, |ring, unknowns| {
            let known = |c: &F::Elem| ring.integer(&field.natural(c).into());
            let value = |(index, constant)| {
                let row = Vec::from_iter(slopes.get(index).into_iter().flatten().map(known));
                ring.add(&known(constant), &ring.dot(row.iter().zip(unknowns)))
            };
            Some(base.iter().enumerate().map(value).collect())
        })?;
        search.resolve(&problem)
    }

    fn restricted(
        &self,
        characteristic: &BigUint,
        search: &Search,
        free: impl FnOnce(&Scalars, &[Scalar]) -> Option<Vec<Scalar>>,
    ) -> Result<Problem> {
        let ring = Scalars::new(self.unknowns(), characteristic, &search.context);
        let unknowns = ring.inputs();
        let point = free(&ring, &unknowns).map(|free| [unknowns, free].concat());
        let outputs = ring.finish(point.and_then(|x| self.problem.tape.eval(&ring, &x).ok()))?;
        let undefined = || Error::Invalid("the characteristic divides a denominator".into());
        Ok(Problem {
            tape: ring.tape(&outputs.ok_or_else(undefined)?),
            equation_count: self.problem.equation_count,
            characteristic: characteristic.clone(),
        })
    }

    /// The degrees of the solution set above a generic value of the free variables.
    pub(crate) fn generic_degrees(&self, search: &mut Search) -> Result<Vec<usize>> {
        search.vote(|search| {
            in_field!(search.field(), |field| {
                let base = search.draw(&field, self.free.len());
                Ok(self.slice(&field, &base, &[], search)?.degrees)
            })
        })
    }
}

/// Entry `k` is the degree of the components of dimension `k`. Empty if there is no solution.
///
/// A degree that reaches the characteristic is refused: no value in the prime field is then generic.
pub fn degrees(system: &Problem, search: &mut Search) -> Result<Vec<usize>> {
    let check = |degree: u64| match is_below_characteristic(degree, system) {
        true => Ok(()),
        false => Err(Error::limit(format!("the characteristic must exceed the degree {degree}"))),
    };
    system.tape.degree_bounds().into_iter().try_for_each(check)?;
    let degrees = Family::new(system, &[]).generic_degrees(search)?;
    check(degrees.iter().sum::<usize>() as u64).map(|()| degrees)
}

/// Refuses what [`degrees`] does, without solving where Bézout's bound settles it.
pub fn check_characteristic(system: &Problem, search: &mut Search) -> Result<()> {
    let bounds = system.tape.degree_bounds().into_iter();
    let bezout = bounds.fold(1u64, |product, degree| product.saturating_mul(degree.max(1)));
    if is_below_characteristic(bezout, system) { Ok(()) } else { degrees(system, search).map(drop) }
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
    search: &mut Search,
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
        if !is_needed && Family::new(system, &chosen).generic_degrees(search)?.len() != missing {
            chosen.pop();
        }
    }
    Ok(chosen)
}
