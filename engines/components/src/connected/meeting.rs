//! Where two sets of conjugates meet.

use slp_core::{Builder, Node, Ring};
use slp_system::Problem;

use crate::conjugates::Conjugates;
use crate::systems::system_at;

/// The ring in which two sets of conjugates meet.
pub(super) struct Meeting {
    pub builder: Builder,
    pub point: Vec<Node>,
    /// The `T` of each.
    pub parameters: [Node; 2],
    /// Says that no inequation vanishes, by Rabinowitsch's trick.
    allowed: Vec<Node>,
}

impl Meeting {
    pub fn new(problem: &Problem) -> Self {
        let variables = problem.tape.input_count();
        let builder = Builder::new(variables + 3);
        let mut point = builder.inputs();
        let extra = point.split_off(variables);
        let [_, inequations] = system_at(problem, &builder, &point);
        let product = inequations.iter().fold(extra[0], |product, h| builder.mul(&product, h));
        let allowed = (!inequations.is_empty()).then(|| builder.sub(&product, &builder.one()));
        Self { point, parameters: [extra[1], extra[2]], allowed: Vec::from_iter(allowed), builder }
    }

    /// Generators of the ideal of the solutions that lie on both.
    pub fn ideal(&self, pair: [&Conjugates; 2]) -> Vec<Node> {
        let sides = pair.into_iter().zip(self.parameters);
        let sides = sides.flat_map(|(side, t)| side.ideal(&self.builder, &self.point, t));
        sides.chain(self.allowed.iter().copied()).collect()
    }
}
