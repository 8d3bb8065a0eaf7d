//! Only the solutions in the system's own field.

use std::fmt;
use std::io::{self, Write};

use num_traits::Zero;
use slp_core::BigRational;
use slp_run::Engine;
use slp_system::Resolution;

use super::json::Extent;
use super::{Point, Solutions, SolveError, SolveOptions, System};

/// All solutions with coordinates in the system's own field: fractions, or integers in `0..p`.
///
/// `Display` gives a summary and a table.
#[derive(Clone, Debug)]
pub struct RationalSolutions(Solutions);

impl System {
    /// Finds the solutions with coordinates in the system's own field, with the default options.
    ///
    /// ```
    /// let system: straightline::System = "x^5 = 4*x, y = x^2 + 1".parse()?;
    /// assert_eq!(system.modulo(7)?.solve_rational()?.points().len(), 3);
    /// # Ok::<(), straightline::SolveError>(())
    /// ```
    pub fn solve_rational(&self) -> Result<RationalSolutions, SolveError> {
        self.solve_rational_with(&SolveOptions::new())
    }

    /// Finds the solutions with coordinates in the system's own field, and no others. Where some
    /// might lie on a curve of solutions, it fails with a [`Limit`](super::SolveErrorKind::Limit)
    /// error. The options that say what to compute have no effect.
    pub fn solve_rational_with(
        &self,
        options: &SolveOptions<'_>,
    ) -> Result<RationalSolutions, SolveError> {
        self.ask(options, |context| {
            let points = slp_solver::field_points(&self.problem, options.for_solver(), context)?;
            let mut solutions = self.solutions(Resolution::EMPTY, options, context);
            solutions.set_rational(points);
            Ok(RationalSolutions(solutions))
        })
    }
}

impl RationalSolutions {
    /// The variables' names, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        self.0.variables()
    }

    /// The seed that repeats this run.
    pub fn seed(&self) -> u64 {
        self.0.seed()
    }

    /// What found the solutions.
    pub fn engine(&self) -> Engine {
        self.0.engine()
    }

    /// The solutions, sorted.
    pub fn points(&self) -> &[Point<BigRational>] {
        self.0.rational().unwrap_or_default()
    }

    /// Writes the JSON object of `slp solve --only-rational --json`, and a line end.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        self.0.write_object(&mut writer, Extent::Lists)
    }
}

impl fmt::Display for RationalSolutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, p) = (self.points().len(), self.0.characteristic());
        let number = if count == 0 { "No".to_owned() } else { count.to_string() };
        let noun = if count > 1 { "solutions" } else { "solution" };
        let summary = match p.is_zero() {
            true => format!("{number} rational {noun}"),
            false => format!("{number} {noun} in F_{p}"),
        };
        self.0.write_report(f, &summary)
    }
}

#[cfg(feature = "serde")]
mod saving {
    use serde::{Serialize, Serializer};

    use super::{Extent, RationalSolutions, Solutions, SolveError};
    use crate::json::{Entry, readable};

    readable!(RationalSolutions);

    impl Serialize for RationalSolutions {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.0.serialize_part(serializer, Extent::Lists)
        }
    }

    impl RationalSolutions {
        fn read(root: &Entry) -> Result<Self, SolveError> {
            Solutions::read_part(root, Extent::Lists).map(Self)
        }
    }
}
