//! The points of a curve that a picture must not miss. Its equation is squarefree.

use num_traits::Zero;
use slp_core::{BigRational, Builder, Node, Ring};
use slp_roots::{Block, real_points};
use slp_run::{Context, Error, Result};
use slp_solver::resolve;
use slp_system::Problem;

use crate::polynomial::Polynomial;
use crate::window::Place;

impl Polynomial {
    /// The singular points and those with a tangent along an axis, except on lines along that axis.
    /// Among them are the extremes of each bounded component.
    pub fn turning_points(&self, context: &mut Context) -> Result<Vec<Place>> {
        let mut along = |axis: usize| self.where_zero(context, |_, _, gradient| gradient[axis]);
        Ok([along(0)?, along(1)?].concat())
    }

    /// The critical points of the distance to a centre, except on circles around it. Among them is a
    /// point of each component that has no turning point.
    pub fn nearest(&self, centre: Place, context: &mut Context) -> Result<Vec<Place>> {
        self.where_zero(context, |ring, point, gradient| {
            let [x, y] = [0, 1].map(|i| ring.sub(&point[i], &ring.constant(exact(centre[i]))));
            ring.sub(&ring.mul(&x, &gradient[1]), &ring.mul(&y, &gradient[0]))
        })
    }

    fn where_zero(
        &self,
        context: &mut Context,
        condition: impl Fn(&Builder, &[Node], &[Node]) -> Node,
    ) -> Result<Vec<Place>> {
        let ring = Builder::new(2);
        let point = ring.inputs();
        let curve = ring.tape(&[self.record(&ring, &point)]);
        let (value, gradient) =
            slp_transform::record_jacobian(&ring, &curve).map_err(Error::limit)?;
        let tape = ring.tape(&[value[0], condition(&ring, &point, &gradient)]);
        let problem = Problem { tape, equation_count: 2, characteristic: Zero::zero() };
        let blocks = resolve(&problem, context)?.blocks;
        let blocks = blocks.iter().map(|b| Block::new(&b.q, &b.numerators, &b.denominators));
        let boxes = real_points(&Vec::from_iter(blocks), f64::MANTISSA_DIGITS, context)?;
        Ok(boxes.iter().map(|point| [0, 1].map(|i| point.coordinates()[i].to_f64())).collect())
    }
}

pub(crate) fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).expect("a window is finite")
}
