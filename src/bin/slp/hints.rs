//! What to ask next, when there are infinitely many solutions.

use num_traits::Zero;
use straightline::{Solutions, System};

/// The commands that suit the solution set, the likeliest first.
pub fn hints(system: &System, solutions: &Solutions) -> Vec<String> {
    let Some(dimension @ 1..) = solutions.dimension() else { return Vec::new() };
    let (variables, is_real) = (system.variables().len(), system.characteristic().is_zero());
    let is_mixed = solutions.degrees()[..dimension].iter().any(|&degree| degree > 0);
    // With more equations than the dimension calls for, the set is seldom a family over parameters.
    let is_excess = system.equations().tape().outputs().len() + dimension != variables;
    let components = "`slp components` gives the components' equations".to_owned();
    if is_real && variables == 2 && dimension == 1 {
        vec!["`slp plot` draws the real curve".into(), components]
    } else if is_mixed || is_excess || variables <= 2 || dimension == variables {
        vec![components]
    } else {
        let parametric = format!(
            "if some variables are parameters, `slp parametric --free …` solves in terms of {dimension} of them"
        );
        let real = "`slp real-points` finds a point on each connected part of the real solutions";
        vec![parametric, if is_real { real.into() } else { components }]
    }
}
