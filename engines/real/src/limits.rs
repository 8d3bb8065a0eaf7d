//! Sets of any kind, through the smooth level sets around them.
//!
//! Let some of the equations define a smooth set `W` of a larger dimension, perhaps the whole space,
//! and let `f` have the real zeros of the others. For small `ε` the parts of `W` with `f = ±ε` are
//! smooth. Near the points of a component that are nearest to a centre, the distance has a local
//! minimum on one of them. These minima lie on the curve of [`Set::nearest_on_levels`], so that
//! curve tends to a point of each component. No infinitesimal is needed, since the curve is lifted
//! from one fibre and cut by `f`.

use slp_arith::{Algebra, Polynomials, WordField};
use slp_kronecker::limit_points;
use slp_run::{Context, Error, Result};
use slp_solver::from_images;
use slp_system::{Fibre, Resolution};

use crate::equations::Set;

/// A set in closed form, whose first equations define `W`.
pub(crate) struct Embedding {
    pub closed: Set,
    /// How many equations define `W`.
    pub smooth: usize,
}

impl Embedding {
    /// Points on each component of `set`, or `None` if this centre does not serve. The distance on
    /// `W` must have no critical point on the set.
    pub fn nearest_limits(
        &self,
        set: &Set,
        centre: &[i64],
        context: &mut Context,
    ) -> Result<Option<Resolution>> {
        let curve =
            self.closed.with_squares_after(self.smooth).nearest_on_levels(centre, context)?.0.tape;
        let mut serves = true;
        let points = from_images(&set.0, context, &mut |field, context| {
            let limits = limit_points(field, &curve, context)?;
            serves = limits.is_some();
            let limits = limits.ok_or(Error::Cancelled)?.into_iter();
            let on_set = limits.map(|points| self.on_set(field, points, set.variables()));
            on_set.filter_map(Result::transpose).collect()
        });
        if serves { points.map(Some) } else { Ok(None) }
    }

    /// Drops the complex points at which a sum of squares vanishes but not each of its terms, and
    /// all but the last `variables` coordinates. Those determine the others.
    fn on_set(
        &self,
        field: &WordField,
        mut points: Fibre<WordField>,
        variables: usize,
    ) -> Result<Option<Fibre<WordField>>> {
        let (ring, algebra) = (Polynomials(field), Algebra::new(field, &points.q));
        let x = points.coordinates[self.smooth + 1..].iter().map(|row| algebra.polynomial(row));
        let values = self.closed.0.tape.eval(&algebra, &Vec::from_iter(x));
        let values = values.map_err(|_| Error::UNLUCKY)?;
        let common = values.iter().fold(points.q.clone(), |q, value| ring.gcd(&q, value.row()));
        points.coordinates.drain(..points.coordinates.len() - variables);
        Ok(points.part(field, common))
    }
}
