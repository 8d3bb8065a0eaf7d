//! Random coordinates on the affine space where the linear equations hold. With high probability
//! they put every variety of the recursion in Noether position.

use slp_arith::{Echelon, Field, Poly};
use slp_run::{Error, Result};

/// The points `base + Σ y[i] directions[i]`.
#[derive(Clone)]
pub(crate) struct Coordinates<F: Field> {
    pub(crate) base: Poly<F>,
    pub(crate) directions: Vec<Poly<F>>,
    /// `y[i] = forms[i] · (x - base)`.
    pub(crate) forms: Vec<Poly<F>>,
    /// Directions that span the same space and are as sparse as the linear equations allow.
    pub(crate) axes: Vec<Poly<F>>,
}

impl<F: Field> Coordinates<F> {
    /// Each equation is its coefficients, then its constant term. `None` if they contradict.
    pub(crate) fn new(
        field: &F,
        variables: usize,
        equations: Vec<Poly<F>>,
        mut draw: impl FnMut(usize) -> Poly<F>,
    ) -> Result<Option<Self>> {
        let echelon = Echelon::new(field, equations);
        if echelon.columns().any(|column| column == variables) {
            return Ok(None);
        }
        let free = echelon.free_columns(variables);
        // The last solution has 1 for the constant term, so it is a point.
        let mut axes = echelon.kernel(variables + 1);
        axes.iter_mut().for_each(|solution| solution.truncate(variables));
        let origin = axes.pop().expect("the column of the constants is free");
        let moved = |mut point: Poly<F>, steps: &Poly<F>| {
            axes.iter()
                .zip(steps)
                .for_each(|(axis, step)| field.add_scaled(&mut point, [(axis, step)]));
            point
        };
        let base = moved(origin, &draw(free.len()));
        let mixing = Vec::from_iter(free.iter().map(|_| draw(free.len())));
        let directions =
            mixing.iter().map(|steps| moved(vec![field.zero(); variables], steps)).collect();
        let inverse = Echelon::inverse(field, &mixing).ok_or(Error::UNLUCKY)?;
        let form = |index: usize| {
            let mut form = vec![field.zero(); variables];
            for (&column, row) in free.iter().zip(&inverse) {
                form[column] = row[index].clone();
            }
            form
        };
        Ok(Some(Self { forms: (0..free.len()).map(form).collect(), base, directions, axes }))
    }

    /// Those of the empty space.
    pub(crate) fn none() -> Self {
        Self { base: Vec::new(), directions: Vec::new(), forms: Vec::new(), axes: Vec::new() }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.directions.len()
    }
}
