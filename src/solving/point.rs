//! One solution, and the ways to read it.

use std::fmt;
use std::sync::Arc;

use slp_core::{Circuit, EvalError, Layout, Shape};
use slp_roots::{Interval, Rectangle, Site};

use super::{RealAlgebraic, SolveError};
use crate::naming::{place_of, places_of_inputs};

/// One isolated solution, with an [`Interval`], a [`Rectangle`] or a fraction for each variable.
///
/// A real one also has exact [values](Self::value). Compare those: `==` on points compares the boxes.
///
/// A circuit's inputs are matched to the variables by name, or by position if none has a variable's
/// name.
#[derive(Clone)]
pub struct Point<T> {
    pub(super) multiplicity: usize,
    pub(super) coordinates: Arc<[T]>,
    pub(super) variables: Arc<[String]>,
    /// Every `Point<Interval>` has one.
    pub(super) site: Option<Arc<Site>>,
}

impl<T> Point<T> {
    /// The length of the local ring: 1 for a simple solution.
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The coordinates, in the order of the variables.
    pub fn coordinates(&self) -> &[T] {
        &self.coordinates
    }

    /// The coordinate of the variable with this name.
    pub fn coordinate(&self, name: &str) -> Result<&T, SolveError> {
        Ok(&self.coordinates[self.place(name)?])
    }

    /// The coordinates in the shape of the circuit's input.
    pub fn coordinates_for<I: Shape, O, K>(
        &self,
        circuit: &Circuit<I, O, K>,
    ) -> Result<I::Of<T>, SolveError>
    where
        T: Clone,
    {
        self.input(circuit, |place| self.coordinates[place].clone())
    }

    fn place(&self, name: &str) -> Result<usize, SolveError> {
        place_of(name, &self.variables).map_err(SolveError::from_engine)
    }

    fn input<I: Shape, O, K, U>(
        &self,
        circuit: &Circuit<I, O, K>,
        wire: impl Fn(usize) -> U,
    ) -> Result<I::Of<U>, SolveError> {
        let places = places_of_inputs("circuit's", circuit.input_names(), &self.variables)?;
        shaped::<I, U>(circuit.input_layout(), places.into_iter().map(wire))
    }
}

fn shaped<S: Shape, T>(
    layout: &Layout,
    mut wires: impl Iterator<Item = T>,
) -> Result<S::Of<T>, SolveError> {
    Ok(S::assemble(layout, &mut wires).ok_or(EvalError::WrongShape)?)
}

impl Point<Interval> {
    /// The middle of the box, in double precision.
    pub fn to_f64(&self) -> Vec<f64> {
        self.coordinates.iter().map(Interval::to_f64).collect()
    }

    /// The nearest floats to the coordinates. There must be `N` variables.
    pub fn to_array<const N: usize>(&self) -> Result<[f64; N], SolveError> {
        if self.variables.len() != N {
            let (count, names) = (self.variables.len(), self.variables.join(", "));
            let message = format!("the point has {count} coordinates ({names}), not {N}");
            return Err(SolveError::invalid(message));
        }
        Ok(std::array::from_fn(|place| self.exact(place).to_f64()))
    }

    /// The nearest floats to the coordinates, in the shape of the circuit's input.
    pub fn floats_for<I: Shape, O, K>(
        &self,
        circuit: &Circuit<I, O, K>,
    ) -> Result<I::Of<f64>, SolveError> {
        self.input(circuit, |place| self.exact(place).to_f64())
    }

    /// The exact value of the variable with this name.
    pub fn value(&self, name: &str) -> Result<RealAlgebraic, SolveError> {
        Ok(self.exact(self.place(name)?))
    }

    /// The exact values, in the order of the variables.
    pub fn values(&self) -> Vec<RealAlgebraic> {
        (0..self.coordinates.len()).map(|place| self.exact(place)).collect()
    }

    /// The exact values in the shape of the circuit's input.
    pub fn values_for<I: Shape, O, K>(
        &self,
        circuit: &Circuit<I, O, K>,
    ) -> Result<I::Of<RealAlgebraic>, SolveError> {
        self.input(circuit, |place| self.exact(place))
    }

    /// The exact value of any circuit at this point. It is an error if an output needs a division by
    /// zero.
    ///
    /// ```
    /// use straightline::prelude::*;
    ///
    /// let solutions = System::parse("x^2 = 2")?.solve()?;
    /// let point = &solutions.all_real()?[1];
    /// assert_eq!(point.eval(&slp!(<x> (x + 2) / (x + 1)))?, point.value("x")?);
    /// assert_eq!(point.eval(&slp!(<x> if (x * x - 2).is_zero() { 7 } else { x }))?, 7);
    /// assert!(point.eval(&slp!(<x> 1 / (x * x - 2))).is_err());
    /// # Ok::<(), straightline::SolveError>(())
    /// ```
    pub fn eval<I, O: Shape, K>(
        &self,
        circuit: &Circuit<I, O, K>,
    ) -> Result<O::Of<RealAlgebraic>, SolveError> {
        let values = self.outputs(circuit.tape(), circuit.input_names())?;
        shaped::<O, _>(circuit.output_layout(), values.into_iter())
    }

    fn outputs(
        &self,
        tape: &slp_core::Tape,
        names: &[String],
    ) -> Result<Vec<RealAlgebraic>, SolveError> {
        let places = places_of_inputs("circuit's", names, &self.variables)?;
        let values = self.site().eval(tape, &places).map_err(SolveError::from_engine)?;
        Ok(values.into_iter().map(RealAlgebraic).collect())
    }

    fn exact(&self, place: usize) -> RealAlgebraic {
        RealAlgebraic(self.site().coordinate(place))
    }

    fn site(&self) -> &Arc<Site> {
        self.site.as_ref().expect("a real point is made with its site")
    }
}

impl Point<Rectangle> {
    /// Whether the solution is real. This is proved either way.
    pub fn is_real(&self) -> bool {
        self.coordinates.iter().all(Rectangle::is_real)
    }
}

impl<T: PartialEq> PartialEq for Point<T> {
    fn eq(&self, other: &Self) -> bool {
        self.multiplicity == other.multiplicity && self.coordinates == other.coordinates
    }
}

impl<T: Eq> Eq for Point<T> {}

impl<T: fmt::Debug> fmt::Debug for Point<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Point"))
            .field("multiplicity", &self.multiplicity)
            .field("coordinates", &self.coordinates)
            .finish()
    }
}
