//! Coordinates in Noether position, and the lifting fibre of the first few equations.

use num_bigint::BigUint;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use slp_berkowitz::{characteristic_polynomial, check_order};
use slp_core::{Builder, Circuit, Layout, Matrix, Node, Ring, Tape, Wire};
use slp_run::{Context, Result};
use slp_solver::resolve;
use slp_system::{Block, Problem};
use slp_transform::{Transform, check};

use crate::jets::Jet;
use crate::scalars::{Scalar, Scalars};
use crate::{from_transform, record};

/// A small number, larger in later attempts: the first choices give the shortest constants.
pub(crate) fn draw(rng: &mut ChaCha8Rng, attempt: u32) -> i64 {
    rng.random_range(1..=2 << attempt) * if rng.random() { 1 } else { -1 }
}

/// Coordinates `y[i] = x[i] + Σ shear[i][k] x[k]` over `k < i`, and a point in them. After `j`
/// equations, `y[j..]` are free, and the fibre lies above that part of the point.
pub(crate) struct Frame {
    shear: Vec<Vec<i64>>,
    origin: Vec<i64>,
}

impl Frame {
    /// The first attempt keeps the user's coordinates.
    pub fn draw(variables: usize, attempt: u32, rng: &mut ChaCha8Rng) -> Result<Self> {
        check::gates(variables.saturating_mul(variables)).map_err(from_transform)?;
        let mut row = |length| Vec::from_iter((0..length).map(|_| draw(rng, attempt)));
        let shear = (0..variables).map(|i| row(if attempt == 0 { 0 } else { i })).collect();
        Ok(Self { shear, origin: row(variables) })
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
        let series = |(y, &start): (&Scalar, &i64)| {
            vec![vec![field.small(start)], vec![field.sub(y, &field.small(start))]]
        };
        self.coordinates(field, x).iter().zip(&self.origin).map(series).collect()
    }
}

/// A reduced complete intersection of `j` equations in Noether position, in the coordinates `y`.
pub(crate) struct Level {
    pub equations: Tape,
    /// The points `y[..j]` above the origin, and the form that is `T` on them.
    pub fibre: Block,
    pub form: Vec<slp_core::BigInt>,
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
        context: &mut Context,
    ) -> Result<Found> {
        let (variables, count) = (equations.input_count(), equations.outputs().len());
        let mut solve = |tape| {
            let characteristic = characteristic.clone();
            resolve(&Problem { tape, equation_count: count, characteristic }, context)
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
            point.extend(frame.origin[count..].iter().map(|&value| ring.small(value)));
            let mut slice = solve(ring.tape(&record(&ring, &equations, &point)?))?;
            // A fibre as large as the degree has lost no point to infinity: that is Noether position.
            if slice.degrees != [degree] || slice.blocks.iter().any(|block| block.multiplicity > 1)
            {
                return Ok(Found::Irregular);
            }
            let Some(form) = slice.form else { return Ok(Found::Irregular) };
            (slice.blocks.remove(0), form)
        };
        let (differences, bezoutian) = differences(&equations).map_err(from_transform)?;
        Ok(Found::Level(Box::new(Self { equations, fibre, form, differences, bezoutian })))
    }

    pub fn degree(&self) -> usize {
        self.fibre.q.len() - 1
    }
}

fn differences(equations: &Tape) -> Result<(Tape, Tape), slp_transform::TransformError> {
    let (variables, count) = (equations.input_count(), equations.outputs().len());
    check_order(count, 1)?;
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
