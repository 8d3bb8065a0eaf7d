//! Transformers from a set to the systems for its critical and singular points.
//!
//! New unknowns come before the set's variables, because the solver tries the last variables first
//! when it looks for a separating form.

use rand::Rng;
use slp_core::{Builder, Matrix, Node, Ring};
use slp_run::{Context, Error, Result};
use slp_transform::{check, homogenize, substitute};

use crate::equations::{Recording, Set};
use crate::kernels;

/// The bound on weights whose bad choice would not show, and which leave no trace in the answer.
pub(crate) const WIDE_RANGE: i64 = 1 << 60;
const SHAPES: &str = "the shapes were made to match";

impl Set {
    /// The points of a hypersurface at which its gradient is zero or parallel to `(slopes, 1)`.
    pub fn polar(&self, slopes: &[i64], context: &Context) -> Result<Self> {
        let (Recording { ring, mut equations, .. }, gradient) = self.differentiated(0, context)?;
        let minors = kernels::polar(&ring, &gradient[0], &constants(&ring, slopes));
        equations.extend(minors.expect(SHAPES));
        Ok(Self::of(&ring, &equations, &[]))
    }

    /// The points of a closed set from which a combination of the first `count` gradients leads to
    /// the centre, after the multipliers of that combination.
    pub fn nearest(&self, centre: &[i64], count: usize, context: &Context) -> Result<Self> {
        let (Recording { ring, mut unknowns, x, mut equations, .. }, jacobian) =
            self.differentiated(count, context)?;
        unknowns.resize(self.equations(), ring.zero());
        let offset = kernels::radial(&ring, &ring.one(), &x, &constants(&ring, centre));
        let conditions = kernels::lagrange(&ring, &jacobian, &unknowns, &offset.expect(SHAPES));
        equations.extend(conditions.expect(SHAPES));
        Ok(Self::of(&ring, &equations, &[]))
    }

    /// The points at which the gradients are dependent, after a relation among them whose
    /// coefficients have a weighted sum of 1. It is cheaper than [`Set::singular`], but not finite
    /// where the rank drops by two.
    pub fn relations(&self, weights: &[i64], context: &Context) -> Result<Self> {
        let (Recording { ring, unknowns, x, mut equations, inequations, .. }, jacobian) =
            self.differentiated(self.equations(), context)?;
        let zero = vec![ring.zero(); x.len()];
        equations.extend(kernels::lagrange(&ring, &jacobian, &unknowns, &zero).expect(SHAPES));
        let sum = ring.dot(constants(&ring, weights).iter().zip(&unknowns));
        equations.push(ring.sub(&sum, &ring.one()));
        Ok(Self::of(&ring, &equations, &inequations))
    }

    /// The points at which the gradients are dependent, and for unlucky weights some others: one
    /// more combination of the maximal minors vanishes than the set has dimensions.
    pub fn singular(&self, context: &mut Context) -> Result<Self> {
        let (Recording { ring, mut equations, inequations, .. }, jacobian) =
            self.differentiated(0, context)?;
        let (rows, columns) = (self.equations(), self.variables());
        if rows == 1 {
            equations.extend(jacobian.into_entries());
            return Ok(Self::of(&ring, &equations, &inequations));
        }
        let determinants = rows.pow(4).saturating_mul(columns - rows + 1) / 2;
        reserve_gates(determinants, context)?;
        let mut weight = || context.rng.random_range(-WIDE_RANGE..=WIDE_RANGE);
        for _ in rows..=columns {
            let weights = Matrix::from_fn(columns, rows, |_, _| ring.small(weight()));
            let square = kernels::compressed(&ring, &jacobian, &weights).expect(SHAPES);
            equations.push(slp_berkowitz::determinant(&ring, &square).expect(SHAPES));
        }
        Ok(Self::of(&ring, &equations, &inequations))
    }

    /// For a closed set whose last equation is `f = 0`: the critical points of the distance to the
    /// centre on all the other level sets of `f`, after multipliers. These are scaled to stay finite
    /// as `f` tends to zero.
    pub fn nearest_on_levels(&self, centre: &[i64], context: &Context) -> Result<Self> {
        let (Recording { ring, mut unknowns, x, mut equations, .. }, jacobian) =
            self.differentiated(self.equations(), context)?;
        let last = self.equations() - 1;
        let (f, ratio) =
            (equations.remove(last), std::mem::replace(&mut unknowns[last], ring.one()));
        let offset = kernels::radial(&ring, &ratio, &x, &constants(&ring, centre));
        let conditions = kernels::lagrange(&ring, &jacobian, &unknowns, &offset.expect(SHAPES));
        equations.extend(conditions.expect(SHAPES));
        Ok(Self::of(&ring, &equations, &[f, ratio]))
    }

    /// The part of a hypersurface at infinity, in affine pieces: for `k` from 0 up, its leading form
    /// at `(x[..k], 1, 0, …)`. The first is a constant, which is given one idle variable.
    pub fn at_infinity(&self, context: &Context) -> Result<Vec<Self>> {
        let form = homogenize(&self.0.tape).map_err(Error::limit)?;
        reserve_gates(form.gates().len().saturating_mul(self.variables()), context)?;
        let piece = |k: usize| {
            let ring = Builder::new(k.max(1));
            let mut point = [&[ring.zero()], &ring.inputs()[..k], &[ring.one()]].concat();
            point.resize(form.input_count(), ring.zero());
            let equations = substitute(&ring, &form, &point).map_err(Error::limit)?;
            Ok(Self::new(&Self::of(&ring, &equations, &[]).0))
        };
        (0..self.variables()).map(piece).collect()
    }

    /// The recorded circuit, and the Jacobian matrix of its equations by reverse differentiation.
    fn differentiated(
        &self,
        unknowns: usize,
        context: &Context,
    ) -> Result<(Recording, Matrix<Node>)> {
        let tape = &self.0.tape;
        let copy = self.record(unknowns);
        let mut entries = Vec::new();
        for &output in &tape.outputs()[..self.equations()] {
            reserve_gates(copy.ring.gate_count() + entries.len(), context)?;
            entries.extend(tape.reverse(&copy.ring, &copy.values, output).expect(SHAPES));
        }
        Ok((copy, Matrix::new(self.equations(), self.variables(), entries).expect(SHAPES)))
    }
}

fn constants(ring: &Builder, values: &[i64]) -> Vec<Node> {
    values.iter().map(|&value| ring.small(value)).collect()
}

fn reserve_gates(count: usize, context: &Context) -> Result<()> {
    check::gates(count).map_err(Error::limit)?;
    context.reserve(count as f64 * check::BYTES_PER_GATE)
}
