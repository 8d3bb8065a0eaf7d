//! The order of variables that an elimination needs.

use slp_core::{Builder, Ring};
use slp_system::Problem;

use crate::naming::place_of;
use crate::solving::{SolveError, System};

impl System {
    /// The system with the named variables first, and how many are then to be eliminated. One more,
    /// before them all, is the inverse of any inequations, which become an equation.
    #[doc(hidden)]
    pub fn for_eliminating(&self, names: &[String]) -> Result<(Self, usize), SolveError> {
        let (variables, Problem { tape, equation_count, .. }) = (self.variables(), &self.problem);
        let named: Result<Vec<_>, _> =
            names.iter().map(|name| place_of(name.trim(), variables)).collect();
        let named = named.map_err(SolveError::from_engine)?;
        let (gone, kept): (Vec<_>, Vec<_>) =
            (0..variables.len()).partition(|place| named.contains(place));
        if gone.len() < named.len() {
            return Err(SolveError::invalid("a variable is named twice"));
        } else if kept.is_empty() {
            return Err(SolveError::invalid("no variable would be left"));
        }
        let inverses = usize::from(tape.outputs().len() > *equation_count);
        let ring = Builder::new(inverses + variables.len());
        let (inputs, mut point) = (ring.inputs(), vec![ring.zero(); variables.len()]);
        // No file can give a variable this name.
        let mut names = vec!["1/".to_owned(); inverses];
        for (&place, &input) in gone.iter().chain(&kept).zip(&inputs[inverses..]) {
            point[place] = input;
            names.push(variables[place].clone());
        }
        let mut outputs = tape.eval(&ring, &point)?;
        let inequations = outputs.split_off(*equation_count);
        if inverses > 0 {
            let product = inequations.iter().fold(inputs[0], |product, h| ring.mul(&product, h));
            outputs.push(ring.sub(&product, &ring.one()));
        }
        let (tape, equation_count) = (ring.tape(&outputs), outputs.len());
        let problem = Problem { tape, equation_count, ..self.problem.clone() };
        Ok((Self::from_problem(names, problem), inverses + gone.len()))
    }
}
