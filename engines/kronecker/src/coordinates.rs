//! Random coordinates on the affine space where the linear equations hold. With high probability
//! they put every variety of the recursion in Noether position.

use slp_arith::{Echelon, Field, Poly};
use slp_run::{Error, Result};

/// The points `base + Σ y[i] directions[i]`.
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
        let pivots = Echelon::new(field, equations).into_pivots();
        if pivots.iter().any(|(column, _)| *column == variables) {
            return Ok(None);
        }
        let free = Vec::from_iter(
            (0..variables).filter(|&column| pivots.iter().all(|pivot| pivot.0 != column)),
        );
        let solution = |column: usize| {
            let mut point = vec![field.zero(); variables + 1];
            point[column] = field.one();
            pivots.iter().for_each(|(pivot, row)| point[*pivot] = field.neg(&row[column]));
            point.truncate(variables);
            point
        };
        let axes = Vec::from_iter(free.iter().map(|&column| solution(column)));
        let moved = |mut point: Poly<F>, steps: &Poly<F>| {
            axes.iter()
                .zip(steps)
                .for_each(|(axis, step)| field.add_scaled(&mut point, [(axis, step)]));
            point
        };
        let base = moved(solution(variables), &draw(free.len()));
        let mixing = Vec::from_iter(free.iter().map(|_| draw(free.len())));
        let directions =
            mixing.iter().map(|steps| moved(vec![field.zero(); variables], steps)).collect();
        let augmented = mixing.iter().enumerate().map(|(index, row)| {
            row.iter()
                .cloned()
                .chain((0..free.len()).map(|column| field.small((column == index).into())))
                .collect()
        });
        let inverse = Echelon::new(field, augmented).into_pivots();
        if inverse.iter().any(|(column, _)| *column >= free.len()) {
            return Err(Error::UNLUCKY);
        }
        let form = |index: usize| {
            let mut form = vec![field.zero(); variables];
            free.iter()
                .zip(&inverse)
                .for_each(|(&column, (_, row))| form[column] = row[free.len() + index].clone());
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
