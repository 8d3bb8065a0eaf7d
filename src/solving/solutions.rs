//! The answer.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::{BigInt, BigRational};
use slp_roots::{Interval, Rectangle};
use slp_run::{Engine, EngineLog};

use super::{Point, SolveError};

/// The dimension and degrees of a solution set, and all its isolated points.
///
/// Solutions are counted over the algebraic closure of the system's field. `Display` gives a
/// summary and a table, with as many significant digits as `{:.6}` asks for and the boxes decide.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub(super) variables: Arc<[String]>,
    pub(super) characteristic: BigUint,
    pub(super) seed: u64,
    pub(super) engines: EngineLog,
    pub(super) degrees: Vec<usize>,
    pub(super) form: Option<Vec<BigInt>>,
    pub(super) blocks: Vec<Block>,
    pub(super) real: Option<Vec<Point<Interval>>>,
    pub(super) complex: Option<Vec<Point<Rectangle>>>,
    pub(super) rational: Option<Vec<Point<BigRational>>>,
    pub(super) eliminant: Option<Eliminant>,
    pub(super) precision: Option<u32>,
    pub(super) threads: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Eliminant {
    pub form: Vec<BigRational>,
    pub polynomial: Vec<BigInt>,
}

impl Solutions {
    /// The variables' names, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Zero for the rationals, or a prime.
    pub fn characteristic(&self) -> &BigUint {
        &self.characteristic
    }

    /// The seed that repeats this run.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// What found the solutions. With [`Method::Auto`](super::Method::Auto) that is the winner of
    /// the race.
    pub fn engine(&self) -> Engine {
        // Only what was read, or is inside `RealPoints`, can have another number of engines than one.
        self.engines.engines().first().copied().unwrap_or(Engine::Unknown)
    }

    /// The dimension of the solution set: 0 if it is finite, `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.degrees.len().checked_sub(1)
    }

    /// Entry `k` is the degree of the union of the components of dimension `k`, without
    /// multiplicity. Empty if there is no solution.
    pub fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    /// How many isolated solutions there are, without multiplicity. If the
    /// [dimension](Self::dimension) is positive, infinitely many others lie beside them.
    pub fn count(&self) -> usize {
        self.degrees.first().copied().unwrap_or(0)
    }

    /// The isolated solutions exactly, in disjoint blocks.
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The coefficients of the linear form whose value is each block's `T`, or `None` if the
    /// field is too small to hold a form that separates the solutions.
    pub fn form(&self) -> Option<&[BigInt]> {
        self.form.as_deref()
    }

    /// Itself, if there are finitely many solutions, so that its lists leave out none. Otherwise it
    /// is an error.
    pub fn finite(&self) -> Result<&Self, SolveError> {
        let Some(dimension @ 1..) = self.dimension() else { return Ok(self) };
        let advice = match self.characteristic.is_zero() {
            true => "`System::real_points` finds a point on each real component",
            false => "`System::components` describes the others",
        };
        Err(SolveError::invalid(format!(
            "there are infinitely many solutions over the algebraic closure: they have dimension \
             {dimension} in the variables {}. Only the isolated ones are listed; {advice}",
            self.variables.join(", ")
        )))
    }

    /// All real solutions, in disjoint boxes and with exact [values](Point::value). It is an error
    /// unless the set is [finite](Self::finite), modulo a prime, and if they were not asked for.
    pub fn all_real(&self) -> Result<&[Point<Interval>], SolveError> {
        self.finite()?.real().ok_or_else(|| match &self.characteristic {
            p if p.is_zero() => SolveError::invalid("the real solutions were not asked for"),
            p => SolveError::invalid(format!(
                "there are no real solutions modulo {p}; `rational` lists those in the field"
            )),
        })
    }

    /// The real isolated solutions in disjoint boxes. `None` modulo a prime or if not asked for.
    ///
    /// Those on a curve or a surface of solutions are left out. [`all_real`](Self::all_real) fails
    /// instead.
    pub fn real(&self) -> Option<&[Point<Interval>]> {
        self.real.as_deref()
    }

    /// All isolated solutions in disjoint boxes, the real ones first. `None` modulo a prime or if
    /// not asked for.
    pub fn complex(&self) -> Option<&[Point<Rectangle>]> {
        self.complex.as_deref()
    }

    /// The isolated solutions with coordinates in the system's own field, sorted: fractions, or
    /// integers in `0..p`. `None` if not asked for.
    pub fn rational(&self) -> Option<&[Point<BigRational>]> {
        self.rational.as_deref()
    }

    /// The squarefree polynomial whose zeros are the values that the form given to
    /// [`eliminant`](super::SolveOptions::eliminant) takes at the isolated solutions, from its
    /// constant term up. `None` if not asked for.
    pub fn eliminant(&self) -> Option<&[BigInt]> {
        self.eliminant.as_ref().map(|eliminant| eliminant.polynomial.as_slice())
    }
}

/// The points `x[i] = numerators[i](T) / (denominators[i] q'(T))` at the zeros of `q`.
///
/// Coefficient lists start at the constant term. Modulo `p` the entries lie in `0..p`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block(pub(super) Arc<slp_system::Block>);

impl Block {
    /// The multiplicity of each of its points: the length of the local ring.
    pub fn multiplicity(&self) -> usize {
        self.0.multiplicity
    }

    /// How many points it holds: the degree of `q`.
    pub fn count(&self) -> usize {
        self.0.q.len() - 1
    }

    /// A squarefree polynomial.
    pub fn q(&self) -> &[BigInt] {
        &self.0.q
    }

    /// One polynomial for each variable.
    pub fn numerators(&self) -> &[Vec<BigInt>] {
        &self.0.numerators
    }

    /// One positive integer for each variable.
    pub fn denominators(&self) -> &[BigInt] {
        &self.0.denominators
    }
}
