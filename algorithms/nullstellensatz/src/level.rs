//! Coordinates in Noether position, and the lifting fibre of the first few equations.

use num_bigint::BigUint;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use slp_berkowitz::characteristic_polynomial;
use slp_core::{BigInt, Builder, Circuit, Layout, Matrix, Node, Ring, Tape, Wire};
use slp_division::{Jet, Points, Scalar, Scalars};
use slp_run::{Context, Result};
use slp_system::{Block, Problem, Resolution};
use slp_transform::{Transform, check};

use crate::recording::{from_transform, record, reserve_determinants};

/// A function that solves a system.
pub type Solve = fn(&Problem, &mut Context) -> Result<Resolution>;

/// Frames are searched through ranges that double, up to `±2^RANGES`. This is no retry after bad
/// luck: for irregular equations no frame serves, and each one costs runs of the solver. So the
/// search ends once the range is far above the degrees that the limit on gates leaves in reach.
pub(crate) const RANGES: u32 = 14;

/// A small number, larger in later attempts: the first choices give the shortest constants.
pub(crate) fn draw(rng: &mut ChaCha8Rng, attempt: u32) -> i64 {
    rng.random_range(1..=2 << attempt) * if rng.random() { 1 } else { -1 }
}

/// Coordinates `y[i] = x[i] + Σ shear[i][k] x[k]` over `k < i`, and a point in them. After `j`
/// equations, `y[j..]` are free, and the fibre lies above that part of the point.
pub(crate) struct Frame {
    shear: Vec<Vec<i64>>,
    origin: Vec<BigInt>,
}

impl Frame {
    /// The first attempt keeps the user's coordinates.
    pub fn draw(variables: usize, attempt: u32, rng: &mut ChaCha8Rng) -> Result<Self> {
        check::gates(variables.saturating_mul(variables)).map_err(from_transform)?;
        let mut row = |length| Vec::from_iter((0..length).map(|_| draw(rng, attempt)));
        let shear = (0..variables).map(|i| row(if attempt == 0 { 0 } else { i })).collect();
        Ok(Self { shear, origin: row(variables).into_iter().map(BigInt::from).collect() })
    }

    fn offset<R: Ring>(&self, ring: &R, index: usize, x: &[R::Elem]) -> R::Elem {
        let factors = Vec::from_iter(self.shear[index].iter().map(|&c| ring.small(c)));
        ring.dot(factors.iter().zip(x))
    }

    pub fn coordinates<R: Ring>(&self, ring: &R, x: &[R::Elem]) -> Vec<R::Elem> {
        x.iter().enumerate().map(|(i, own)| ring.add(own, &self.offset(ring, i, x))).collect()
    }

    /// The variables `x`, where the builder's inputs are `y`.
    pub fn variables(&self, ring: &Builder) -> Vec<Node> {
        let mut x = Vec::new();
        for (index, y) in ring.inputs().iter().enumerate() {
            x.push(ring.sub(y, &self.offset(ring, index, &x)));
        }
        x
    }

    /// The coordinates along the line that leaves the origin at `t = 0` and reaches `x` at 1.
    pub fn line(&self, field: &Scalars, x: &[Scalar]) -> Vec<Jet> {
        field.line(&self.origin, &self.coordinates(field, x))
    }
}

/// A reduced complete intersection of `j` equations in Noether position, in the coordinates `y`.
pub(crate) struct Level {
    pub equations: Tape,
    /// The points `y[..j]` above the origin, and the form that is `T` on them.
    fibre: Block,
    pub form: Vec<BigInt>,
    /// The `j` by `j` divided differences between two points: at equal ones, the Jacobian matrix.
    pub differences: Tape,
    /// Their determinant.
    pub bezoutian: Tape,
}

pub(crate) enum Found {
    Level(Box<Level>),
    Empty,
    /// The equations are no reduced complete intersection, or the frame is unlucky.
    Irregular,
}

impl Level {
    pub fn find(
        equations: Tape,
        characteristic: &BigUint,
        frame: &Frame,
        solve: Solve,
        context: &mut Context,
    ) -> Result<Found> {
        let variables = equations.input_count();
        let count = equations.outputs().len();
        let mut solve = |tape| {
            let characteristic = characteristic.clone();
            solve(&Problem { tape, equation_count: count, characteristic }, context)
        };
        let (fibre, form) = if count == 0 {
            let q = vec![0.into(), 1.into()];
            (Block { multiplicity: 1, q, numerators: vec![], denominators: vec![] }, vec![])
        } else {
            let degrees = solve(equations.clone())?.degrees;
            let Some(&degree) = degrees.last() else { return Ok(Found::Empty) };
            if degrees.len() + count != variables + 1 {
                return Ok(Found::Irregular);
            }
            let ring = Builder::new(count);
            let mut point = ring.inputs();
            point.extend(frame.origin[count..].iter().map(|value| ring.integer(value)));
            let mut slice = solve(ring.tape(&record(&ring, &equations, &point)?))?;
            // A fibre as large as the degree has lost no point to infinity: that is Noether position.
            if slice.degrees != [degree] || slice.blocks.iter().any(|block| block.multiplicity > 1)
            {
                return Ok(Found::Irregular);
            }
            let Some(form) = slice.form else { return Ok(Found::Irregular) };
            (slice.blocks.remove(0), form)
        };
        reserve_determinants(count, 1, context)?;
        let (differences, bezoutian) = differences(&equations).map_err(from_transform)?;
        Ok(Found::Level(Box::new(Self { equations, fibre, form, differences, bezoutian })))
    }

    pub fn points(&self) -> Points<'_> {
        let Block { q, numerators, denominators, .. } = &self.fibre;
        Points { q, numerators, denominators }
    }

    pub fn degree(&self) -> usize {
        self.fibre.q.len() - 1
    }
}

fn differences(equations: &Tape) -> Result<(Tape, Tape), slp_transform::TransformError> {
    let variables = equations.input_count();
    let count = equations.outputs().len();
    let [input, output] = [variables, count].map(Layout::wires);
    let circuit = Circuit::<Vec<Wire>, Vec<Wire>>::from_tape(equations.clone(), input, output)?;
    let ring = Builder::new(2 * variables);
    let entries = match count {
        0 => Vec::new(),
        _ => circuit.divided_differences()?.tape().eval(&ring, &ring.inputs())?,
    };
    let matrix = Matrix::from_fn(count, count, |i, j| entries[i * variables + j]);
    let constant_term = characteristic_polynomial(&ring, &matrix)?[0];
    let determinant =
        if count.is_multiple_of(2) { constant_term } else { ring.neg(&constant_term) };
    Ok((ring.tape(matrix.entries()), ring.tape(&[determinant])))
}
