//! Noether position (§1 of Dickenstein, Fitchas, Giusti, Sessa, *The membership problem for unmixed
//! polynomial ideals is solvable in single exponential time*).
//!
//! Every other variable must be integral over the free ones. For a reduced complete intersection
//! that shows on one line: no point may go to infinity. Any other ideal takes a Gröbner basis.

use rand::Rng;
use slp_arith::in_field;
use slp_core::sparse::Sparse;
use slp_core::{BigInt, Builder, Ring};
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::elimination::{block_basis, eliminate, tape_of};
use crate::fibres::is_unramified;
use crate::line::random_curve;
use crate::sums::make_primitive;
use crate::{Budget, Family, Generic, Projection};
use crate::{expand, generic_fibre, independent_variables, project_by};

/// So many sets of the variables themselves are tried before any is changed. It is a chosen
/// limit: it covers all subsets of up to 11 variables.
const MAX_SUBSETS: usize = 500;
/// Changes are searched through a range that grows by this factor in each round. That is no retry
/// after bad luck: small ranges are expected to fail, and slow growth keeps the answer short.
const GROWTH: f64 = 1.1;
/// The range starts to grow in this round,
const FIRST_GROWING: i32 = 8;
/// and in the last one is about `10^8`, far above any degree that the solver reaches.
const ROUNDS: i32 = 200;

/// Variables in which a system is in Noether position.
#[derive(Clone, Debug)]
pub struct Position {
    /// The system in the new variables. Each stands in the place of an old one.
    pub system: Problem,
    /// The same, with its free variables.
    pub family: Family,
    /// A new free variable is the old one plus its row times the dependent ones, which stay.
    pub shifts: Vec<Vec<i64>>,
    /// Whether the equations are known to be a reduced complete intersection.
    is_reduced: bool,
}

/// The variables themselves if some will do, else a change with few and small coefficients.
/// `degrees` are those of the system, which must have a solution.
pub fn noether_position(
    system: &Problem,
    degrees: &[usize],
    context: &mut Context,
) -> Result<Position> {
    let count = system.tape.input_count();
    let dimension = degrees.len() - 1;
    let unchanged = vec![vec![0; count - dimension]; dimension];
    let test = |free: &[usize], shifts: &[Vec<i64>], context: &mut Context| {
        Position::new(system, free, shifts)?.confirmed(degrees[dimension], context)
    };
    for free in subsets(count, dimension).take(MAX_SUBSETS) {
        if let Some(position) = test(&free, &unchanged, context)? {
            return Ok(position);
        }
    }
    let free = independent_variables(system, dimension, &Vec::from_iter(0..count), context)?;
    for round in 0..ROUNDS {
        let range = GROWTH.powi(round - FIRST_GROWING).max(1.0) as i64;
        let mut shifts = unchanged.clone();
        shifts.iter_mut().flatten().for_each(|c| *c = context.rng.random_range(-range..=range));
        let Some(mut position) = test(&free, &shifts, context)? else { continue };
        for (i, j) in (0..dimension).flat_map(|i| (0..count - dimension).map(move |j| (i, j))) {
            for simpler in [0, 1] {
                let mut shifts = position.shifts.clone();
                if std::mem::replace(&mut shifts[i][j], simpler) == simpler {
                    break;
                }
                if let Some(better) = test(&free, &shifts, context)? {
                    position = better;
                    break;
                }
            }
        }
        return Ok(position);
    }
    Err(Error::Unlucky { attempts: ROUNDS as u32 })
}

/// In lexicographic order.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some(Vec::from_iter(0..size)), move |set| {
        let place = (0..size).rfind(|&place| set[place] < count - size + place)?;
        Some(set[..place].iter().copied().chain(set[place] + 1..).take(size).collect())
    })
}

impl Position {
    /// The system as it is, if these free variables are a Noether position.
    pub fn given(system: &Problem, free: &[usize], context: &mut Context) -> Result<Option<Self>> {
        let degrees = crate::degrees(system, context)?;
        if degrees.len() != free.len() + 1 {
            return Ok(None);
        }
        let unchanged = vec![vec![0; system.tape.input_count() - free.len()]; free.len()];
        Self::new(system, free, &unchanged)?.confirmed(degrees[free.len()], context)
    }

    fn new(old: &Problem, free: &[usize], shifts: &[Vec<i64>]) -> Result<Self> {
        let ring = Builder::new(old.tape.input_count());
        let mut point = ring.inputs();
        let dependent = (0..point.len()).filter(|place| !free.contains(place));
        let dependent = Vec::from_iter(dependent.map(|place| point[place]));
        for (&place, row) in free.iter().zip(shifts) {
            let row = Vec::from_iter(row.iter().map(|&c| ring.small(c)));
            point[place] = ring.sub(&point[place], &ring.dot(row.iter().zip(&dependent)));
        }
        let tape = ring.tape(&old.tape.eval(&ring, &point).expect("a system does not divide"));
        let system = Problem { tape, ..old.clone() };
        Ok(Self {
            family: Family::new(&system, free)?,
            system,
            shifts: shifts.to_vec(),
            is_reduced: false,
        })
    }

    /// Itself, if it is a Noether position. `degree` is that of the largest components.
    fn confirmed(mut self, degree: usize, context: &mut Context) -> Result<Option<Self>> {
        let family = &self.family;
        let count = family.dependent.len();
        if count == 0 {
            return Ok(Some(self));
        }
        let generic = generic_fibre(family, context)?;
        if generic.degrees.len() != 1 {
            return Ok(None);
        }
        // A fibre with as many points as the degree leaves none to lose at infinity.
        let is_full = generic.degrees[0] == degree;
        if !is_full && generic.is_simple && !stays_finite(family, &generic, context)? {
            return Ok(None);
        }
        self.is_reduced = family.is_square() && generic.is_simple;
        let is_finite = if self.is_reduced {
            is_full || is_unramified(family, context)?
        } else {
            let basis = block_basis(&family.problem, count, context)?;
            family.free.is_empty() || (0..count).all(|place| monic_in(&basis, place).is_some())
        };
        Ok(is_finite.then_some(self))
    }

    /// For each dependent variable, a member of the ideal in the free variables and then that one.
    /// Its leading coefficient in that variable is a constant.
    pub fn relations(&self, context: &mut Context) -> Result<Vec<Sparse>> {
        let family = &self.family;
        let count = family.dependent.len();
        if !self.is_reduced {
            return (0..count).map(|place| self.relation_by_basis(place, context)).collect();
        }
        let generic = generic_fibre(family, context)?;
        let relation = |place: usize| {
            let form = (0..count).map(|other| BigInt::from(other == place)).collect();
            let projection = project_by(family, &generic, form, context)?;
            Ok(expand(family, &projection, true, Budget::FULL, context)?.hypersurface())
        };
        (0..count).map(relation).collect()
    }

    fn relation_by_basis(&self, place: usize, context: &mut Context) -> Result<Sparse> {
        let Family { free, dependent, .. } = &self.family;
        // The other dependent variables come first, then this one, then the free ones.
        let kept = Family::new(&self.system, &[&[dependent[place]], &free[..]].concat())?;
        let others = eliminate(&kept.problem, kept.unknowns(), context)?;
        let plane = Problem {
            tape: tape_of(&others, &Vec::from_iter(0..=free.len())),
            equation_count: others.len(),
            characteristic: self.system.characteristic.clone(),
        };
        let basis = block_basis(&plane, 1, context)?;
        let mut relation = monic_in(&basis, 0).ok_or(Error::UNLUCKY)?.clone();
        relation.terms.iter_mut().for_each(|term| term.1.rotate_left(1));
        make_primitive(std::slice::from_mut(&mut relation));
        Ok(relation)
    }
}

/// Whether no point of the generic fibre, which must be simple, goes to infinity along a line.
///
/// The integral forms are a subspace, so a random one speaks for all. One fixed form does not, even
/// with its numerators: `y q'` can be a polynomial while `y` has a pole at a double zero of `q`.
fn stays_finite(family: &Family, generic: &Generic, context: &mut Context) -> Result<bool> {
    family.trials.vote(context, |context| {
        in_field!(family.trials.field(context), |field| {
            let projection = Projection::random(&field, family, generic, context);
            Ok(random_curve(&field, family, &projection, context)?.groups[0].denominator.len() == 1)
        })
    })
}

/// The member whose leading monomial is a power of one variable.
fn monic_in(basis: &[Sparse], place: usize) -> Option<&Sparse> {
    let is_power = |exponents: &[u32]| exponents.iter().sum::<u32>() == exponents[place];
    basis.iter().find(|member| is_power(&member.terms[0].1))
}
