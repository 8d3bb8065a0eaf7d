//! The answer.

use num_bigint::BigUint;
use slp_core::{BigInt, BigRational};
use slp_roots::{Interval, Rectangle};
use slp_run::{Engine, EngineLog};

/// The dimension and degrees of a solution set, and all its isolated points.
///
/// Solutions are counted over the algebraic closure of the system's field. `Display` gives a
/// summary and a table, with as many significant digits as `{:.6}` asks for and the boxes decide.
#[derive(Clone, Debug)]
pub struct Solutions {
    pub(super) variables: Vec<String>,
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
        // Only the solutions inside `RealPoints` can have another number of engines than one.
        self.engines.engines()[0]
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

    /// The real isolated solutions in disjoint boxes. `None` modulo a prime or if not asked for.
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
pub struct Block(pub(super) slp_system::Block);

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

/// One isolated solution, with an [`Interval`], a [`Rectangle`] or a fraction for each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point<T> {
    pub(super) multiplicity: usize,
    pub(super) coordinates: Vec<T>,
}

impl<T> Point<T> {
    /// The length of the local ring: 1 for a simple solution.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The coordinates, in the order of the variables.
    pub fn coordinates(&self) -> &[T] {
        &self.coordinates
    }
}

impl Point<Interval> {
    /// The coordinates in double precision.
    pub fn to_f64(&self) -> Vec<f64> {
        self.coordinates.iter().map(Interval::to_f64).collect()
    }
}

impl Point<Rectangle> {
    /// Whether the solution is real. This is proved either way.
    pub fn is_real(&self) -> bool {
        self.coordinates.iter().all(Rectangle::is_real)
    }
}
