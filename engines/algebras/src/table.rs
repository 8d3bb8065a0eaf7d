//! The multiplication table, and what is linear in it.

use rayon::prelude::*;
use slp_arith::BaseField;
use slp_core::{BigRational, Ring};
use slp_run::{Error, Result};

use crate::linear::{Vector, add_scaled, combination, solve};

/// A commutative and associative algebra with 1, in some basis.
#[derive(Clone, Debug)]
pub struct Table {
    field: BaseField,
    /// The distinct products of two basis elements.
    products: Vec<Vector>,
    /// At `[i][j]`, which of them is that of `i` and `j`.
    places: Vec<Vec<usize>>,
    one: Vector,
    /// The trace of each basis element.
    traces: Vector,
}

impl Table {
    /// An algebra that is known to be one. `products[places[i][j]]` is a product of basis elements.
    pub fn new(
        field: BaseField,
        products: Vec<Vector>,
        places: Vec<Vec<usize>>,
        one: Vector,
    ) -> Self {
        let trace = |row: &Vec<usize>| {
            let diagonal = row.iter().enumerate().map(|(j, &place)| &products[place][j]);
            diagonal.fold(field.zero(), |sum, entry| field.add(&sum, entry))
        };
        let traces = places.iter().map(trace).collect();
        Self { field, products, places, one, traces }
    }

    /// Checks the laws, and finds the unit. The table must be a cube.
    pub fn checked(field: BaseField, table: Vec<Vec<Vector>>) -> Result<Self> {
        let size = table.len();
        if (0..size).any(|i| (0..i).any(|j| table[i][j] != table[j][i])) {
            return Err(Error::invalid("the multiplication is not commutative"));
        }
        let triple = |i: usize, j: usize, k: usize| combination(&field, &table[k], &table[i][j]);
        let associates =
            |i: usize| (0..size).all(|j| (0..i).all(|k| triple(i, j, k) == triple(k, j, i)));
        if !(0..size).into_par_iter().all(associates) {
            return Err(Error::invalid("the multiplication is not associative"));
        }
        let identity =
            (0..size * size).map(|k| field.small((k % (size + 1) == 0).into())).collect();
        let matrices = Vec::from_iter(table.iter().map(|rows| rows.concat()));
        let one = solve(&field, &matrices, &identity)
            .ok_or(Error::invalid("the multiplication has no unit"))?;
        let places = (0..size).map(|i| (i * size..(i + 1) * size).collect()).collect();
        Ok(Self::new(field, table.into_iter().flatten().collect(), places, one))
    }

    /// The field of the coordinates.
    pub fn field(&self) -> &BaseField {
        &self.field
    }

    /// The size of the basis.
    pub fn dimension(&self) -> usize {
        self.places.len()
    }

    /// The unit.
    pub fn one(&self) -> &Vector {
        &self.one
    }

    /// The product of `a` with each basis element.
    pub fn multiples(&self, a: &[BigRational]) -> Vec<Vector> {
        let multiple = |places: &Vec<usize>| {
            let mut sum = vec![self.field.zero(); self.dimension()];
            for (&place, factor) in places.iter().zip(a) {
                add_scaled(&self.field, &mut sum, &self.products[place], factor);
            }
            sum
        };
        self.places.par_iter().map(multiple).collect()
    }

    /// The trace of the multiplication by `a`.
    pub fn trace(&self, a: &[BigRational]) -> BigRational {
        self.field.dot(a.iter().zip(&self.traces))
    }

    /// Hermite's form: the traces of `weight` times each product of two basis elements.
    pub fn trace_form(&self, weight: &[BigRational]) -> Vec<Vector> {
        let form = Vec::from_iter(self.multiples(weight).iter().map(|row| self.trace(row)));
        let value = |product: &Vector| self.field.dot(product.iter().zip(&form));
        let values: Vector = self.products.par_iter().map(value).collect();
        self.places.iter().map(|row| row.iter().map(|&k| values[k].clone()).collect()).collect()
    }
}
