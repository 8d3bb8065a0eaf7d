//! Transformers from a set to the systems for its critical and singular points.
//!
//! New unknowns come before the set's variables, because the solver tries the last variables first
//! when it looks for a separating form.

use slp_core::{Builder, Matrix, Node, Ring};
use slp_run::{Error, Result};
use slp_transform::{TransformError, check, homogenize, substitute};

use crate::equations::{Recording, Set};
use crate::kernels;

const SHAPES: &str = "the shapes were made to match";

impl Set {
    /// The points of a hypersurface at which its gradient is zero or parallel to `(slopes, 1)`.
    pub fn polar(&self, slopes: &[i64]) -> Result<Self> {
        let (Recording { ring, mut equations, .. }, gradient) = self.differentiated(0)?;
        let minors = kernels::polar(&ring, &gradient[0], &constants(&ring, slopes));
        equations.extend(minors.expect(SHAPES));
        Ok(Self::of(&ring, &equations, &[]))
    }

    /// The points of a closed set from which a combination of the first `count` gradients leads to
    /// the centre, after the multipliers of that combination.
    pub fn nearest(&self, centre: &[i64], count: usize) -> Result<Self> {
        let (Recording { ring, mut unknowns, x, mut equations, .. }, jacobian) =
            self.differentiated(count)?;
        unknowns.resize(self.equations(), ring.zero());
        let offset = kernels::radial(&ring, &ring.one(), &x, &constants(&ring, centre));
        let conditions = kernels::lagrange(&ring, &jacobian, &unknowns, &offset.expect(SHAPES));
        equations.extend(conditions.expect(SHAPES));
        Ok(Self::of(&ring, &equations, &[]))
    }

    /// The points at which the gradients are dependent, after a relation among them whose
    /// coefficients have a weighted sum of 1. It is cheaper than [`Set::singular`], but not finite
    /// where the rank drops by two.
    pub fn relations(&self, weights: &[i64]) -> Result<Self> {
        let (Recording { ring, unknowns, x, mut equations, inequations, .. }, jacobian) =
            self.differentiated(self.equations())?;
        let zero = vec![ring.zero(); x.len()];
        equations.extend(kernels::lagrange(&ring, &jacobian, &unknowns, &zero).expect(SHAPES));
        let sum = ring.dot(constants(&ring, weights).iter().zip(&unknowns));
        equations.push(ring.sub(&sum, &ring.one()));
        Ok(Self::of(&ring, &equations, &inequations))
    }

    /// The points at which the gradients are dependent, and for unlucky weights some others: one
    /// more combination of the maximal minors vanishes than the set has dimensions.
    pub fn singular(&self, mut weight: impl FnMut() -> i64) -> Result<Self> {
        let (Recording { ring, mut equations, inequations, .. }, jacobian) =
            self.differentiated(0)?;
        let (rows, columns) = (self.equations(), self.variables());
        if rows == 1 {
            equations.extend(jacobian.into_entries());
            return Ok(Self::of(&ring, &equations, &inequations));
        }
        slp_berkowitz::check_order(rows, columns - rows + 1).map_err(limit)?;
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
    pub fn nearest_on_levels(&self, centre: &[i64]) -> Result<Self> {
        let (Recording { ring, mut unknowns, x, mut equations, .. }, jacobian) =
            self.differentiated(self.equations())?;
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
    pub fn at_infinity(&self) -> Result<Vec<Self>, TransformError> {
        let form = homogenize(&self.0.tape)?;
        check::gates(form.gates().len().saturating_mul(self.variables()))?;
        let piece = |k: usize| {
            let ring = Builder::new(k.max(1));
            let mut point = [&[ring.zero()], &ring.inputs()[..k], &[ring.one()]].concat();
            point.resize(form.input_count(), ring.zero());
            Ok(Self::new(&Self::of(&ring, &substitute(&ring, &form, &point)?, &[]).0))
        };
        (0..self.variables()).map(piece).collect()
    }

    /// The recorded circuit, and the Jacobian matrix of its equations by reverse differentiation.
    fn differentiated(&self, unknowns: usize) -> Result<(Recording, Matrix<Node>)> {
        let (tape, copy, mut entries) = (&self.0.tape, self.record(unknowns), Vec::new());
        for &output in &tape.outputs()[..self.equations()] {
            check::gates(copy.ring.gate_count() + entries.len()).map_err(limit)?;
            entries.extend(tape.reverse(&copy.ring, &copy.values, output).expect(SHAPES));
        }
        Ok((copy, Matrix::new(self.equations(), self.variables(), entries).expect(SHAPES)))
    }
}

fn constants(ring: &Builder, values: &[i64]) -> Vec<Node> {
    values.iter().map(|&value| ring.small(value)).collect()
}

fn limit(error: TransformError) -> Error {
    Error::limit(error)
}
