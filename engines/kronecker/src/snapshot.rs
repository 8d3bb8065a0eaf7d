//! The recursion between two equations, as plain numbers that can be stored.
//!
//! Checkpoint files hold these fields in this order, so a change needs a new file version.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};
use slp_arith::{Field, Poly};
use slp_system::{Decomposition, Fibre};

use crate::coordinates::Coordinates;
use crate::equations::Combination;

/// Rows of field elements.
type Rows = Vec<Vec<BigUint>>;

/// A [`Decomposition`], apart from its field.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings {
    /// The field's.
    pub characteristic: BigUint,
    degrees: Vec<usize>,
    /// Each fibre is `q`, then the coordinates.
    points: Vec<(usize, Vec<Rows>)>,
    largest_bound: usize,
}

/// All that the recursion needs to take in its next equation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    /// The components that have been set aside.
    pub findings: Findings,
    base: Vec<BigUint>,
    directions: Rows,
    forms: Rows,
    axes: Rows,
    /// Each cut's weighted equations, and its degree.
    curve: Vec<(Vec<(usize, BigUint)>, usize)>,
    unused: Vec<usize>,
    growth: Option<f64>,
    fibre: Rows,
}

/// What the recursion has decided so far.
pub(crate) struct Path<F: Field> {
    pub(crate) coordinates: Coordinates<F>,
    pub(crate) curve: Vec<Combination<F>>,
    /// By rising degree. With the curve's equations, they define the solution set.
    pub(crate) unused: Vec<usize>,
    /// How much of its Bézout bound the last cut attained.
    pub(crate) growth: Option<f64>,
}

impl Findings {
    /// The numbers of a decomposition.
    pub fn new<F: Field>(field: &F, found: &Decomposition<F>) -> Self {
        let group = |(multiplicity, fibres): &(usize, Vec<Fibre<F>>)| {
            (*multiplicity, fibres.iter().map(|fibre| fibre_rows(field, fibre)).collect())
        };
        Self {
            characteristic: field.characteristic().clone(),
            degrees: found.degrees.clone(),
            points: found.points.iter().map(group).collect(),
            largest_bound: found.largest_bound,
        }
    }

    /// The decomposition, given the field of this characteristic.
    pub fn restore<F: Field>(&self, field: &F) -> Decomposition<F> {
        let group = |(multiplicity, fibres): &(usize, Vec<Rows>)| {
            (*multiplicity, fibres.iter().map(|rows| fibre_of(field, rows)).collect())
        };
        Decomposition {
            degrees: self.degrees.clone(),
            points: self.points.iter().map(group).collect(),
            largest_bound: self.largest_bound,
        }
    }
}

impl Snapshot {
    pub(crate) fn new<F: Field>(
        field: &F,
        path: &Path<F>,
        fibre: &Fibre<F>,
        found: &Decomposition<F>,
    ) -> Self {
        let Coordinates { base, directions, forms, axes } = &path.coordinates;
        let cut = |Combination { terms, degree }: &Combination<F>| {
            (terms.iter().map(|(index, c)| (*index, field.natural(c))).collect(), *degree)
        };
        Self {
            findings: Findings::new(field, found),
            base: naturals(field, [base]).remove(0),
            directions: naturals(field, directions),
            forms: naturals(field, forms),
            axes: naturals(field, axes),
            curve: path.curve.iter().map(cut).collect(),
            unused: path.unused.clone(),
            growth: path.growth,
            fibre: fibre_rows(field, fibre),
        }
    }

    pub(crate) fn restore<F: Field>(self, field: &F) -> (Path<F>, Fibre<F>, Decomposition<F>) {
        let coordinates = Coordinates {
            base: elements(field, &[self.base]).remove(0),
            directions: elements(field, &self.directions),
            forms: elements(field, &self.forms),
            axes: elements(field, &self.axes),
        };
        let term = |(index, factor): (usize, BigUint)| (index, field.integer(&factor.into()));
        let curve = self.curve.into_iter().map(|(terms, degree)| Combination {
            terms: terms.into_iter().map(term).collect(),
            degree,
        });
        let path =
            Path { coordinates, curve: curve.collect(), unused: self.unused, growth: self.growth };
        (path, fibre_of(field, &self.fibre), self.findings.restore(field))
    }
}

fn naturals<'a, F: Field>(field: &F, rows: impl IntoIterator<Item = &'a Poly<F>>) -> Rows {
    rows.into_iter().map(|row| row.iter().map(|c| field.natural(c)).collect()).collect()
}

fn elements<F: Field>(field: &F, rows: &[Vec<BigUint>]) -> Vec<Poly<F>> {
    rows.iter().map(|row| row.iter().map(|c| field.integer(&c.clone().into())).collect()).collect()
}

fn fibre_rows<F: Field>(field: &F, fibre: &Fibre<F>) -> Rows {
    naturals(field, [&fibre.q].into_iter().chain(&fibre.coordinates))
}

fn fibre_of<F: Field>(field: &F, rows: &[Vec<BigUint>]) -> Fibre<F> {
    let mut coordinates = elements(field, rows);
    Fibre { q: coordinates.remove(0), coordinates }
}
