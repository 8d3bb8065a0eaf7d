//! The functions on the curve that index the matrix of traces: monomials in its coordinates.

use std::collections::{BTreeMap, BTreeSet};

use slp_arith::{Algebra, Echelon, Element, Field, Grid, Poly, parallel_map};
use slp_core::Ring;

use super::block::{Block, Side};

type Exponents = Vec<usize>;

/// The rows and the columns of a [`Block`], each by rising degree.
pub(super) struct Monomials {
    pub(super) block: Block,
    rows: Vec<Exponents>,
    columns: Vec<Exponents>,
}

fn degree(exponents: &Exponents) -> usize {
    exponents.iter().sum()
}

fn raised(exponents: &Exponents, variable: usize) -> Exponents {
    exponents.iter().enumerate().map(|(index, e)| e + usize::from(index == variable)).collect()
}

fn first_variable(exponents: &Exponents) -> Option<usize> {
    exponents.iter().position(|&e| e > 0)
}

/// Up to `count` stems of low degree that are independent on the fibre, even modulo the multiples
/// of `z` and of the cutting equation `f`, which has that degree. The linear ones are not tested.
pub(super) fn independent_stems<F: Field>(
    algebra: &Algebra<F>,
    y: &[Grid<F::Elem>],
    f: &Grid<F::Elem>,
    f_degree: usize,
    count: usize,
) -> Vec<Exponents> {
    let mut list = vec![vec![0; y.len()]];
    list.extend(Vec::from_iter((0..y.len()).map(|variable| raised(&list[0], variable))));
    let mut values =
        Vec::from_iter([algebra.one()].into_iter().chain(y.iter().map(|y| algebra.element(y))));
    let mut span = Echelon::new(algebra.field(), values.iter().map(|value| value.row().to_vec()));
    let is_stem = |exponents: &&Exponents| exponents[0] == 0;
    let (f, mut multiples, mut parent) = (algebra.element(f), 0, 1);
    // Only a stem has stems among its multiples.
    while list[parent..].iter().any(|exponents| is_stem(&exponents))
        && list.iter().filter(is_stem).count() < count
    {
        while multiples < list.len()
            && degree(&list[multiples]) + f_degree <= degree(&list[parent]) + 1
        {
            span.insert(algebra.mul(&values[multiples], &f).row().to_vec());
            multiples += 1;
        }
        for variable in 0..=first_variable(&list[parent]).unwrap_or(0) {
            let value = algebra.mul(&values[parent], &values[1 + variable]);
            if span.insert(value.row().to_vec()) {
                values.push(value);
                list.push(raised(&list[parent], variable));
            }
        }
        parent += 1;
    }
    list.iter().filter(is_stem).take(count).cloned().collect()
}

impl Monomials {
    pub(super) fn new(block: Block, stems: &[Exponents]) -> Self {
        let monomials = |side: Side| {
            let mut list = Vec::new();
            for power in 0..side.powers {
                list.extend(stems[..side.stems].iter().map(|stem| [&[power], &stem[1..]].concat()));
            }
            // So 1 and the coordinates come first, in their order.
            list.sort_by_key(|exponents| (degree(exponents), first_variable(exponents)));
            list
        };
        Self { block, rows: monomials(block.rows), columns: monomials(block.columns) }
    }

    /// Those of the rows, and of the columns.
    pub(super) fn degrees(&self) -> [Vec<usize>; 2] {
        [&self.rows, &self.columns].map(|list| list.iter().map(degree).collect())
    }

    /// `Tr(u v g)` for each row `u` and column `v`, to the height of `g`, a power of two.
    pub(super) fn traces<F: Field>(
        &self,
        algebra: &Algebra<F>,
        y: Vec<Grid<F::Elem>>,
        g: Grid<F::Elem>,
    ) -> Vec<Vec<Poly<F>>> {
        let stride = self.block.stride();
        let halves = |u: &Exponents, v: &Exponents| -> (Exponents, Exponents) {
            let mut low = Vec::from_iter(u.iter().zip(v).map(|(a, b)| a + b));
            let high = vec![low[0] / stride];
            low[0] %= stride;
            (low, high)
        };
        let pairs = self.rows.iter().flat_map(|u| self.columns.iter().map(move |v| (u, v)));
        let (low, high): (BTreeSet<_>, BTreeSet<_>) = pairs.map(|(u, v)| halves(u, v)).unzip();

        let tall = Algebra::fixed(algebra.field(), algebra.modulus(), g.height(), 0.0);
        let y = Vec::from_iter(y.into_iter().map(|y| tall.element(&y)));
        let left = multiples(&tall, None, &y, &low);
        let step = tall.pow(&y[0], stride as u64);
        drop(y);
        let right = multiples(&tall, Some(g), &[step], &high);
        let traces = algebra.series_traces(left, right);
        let [low, high] = [low, high].map(|set| BTreeMap::from_iter(set.into_iter().zip(0..)));
        let entry = |u: &Exponents, v: &Exponents| {
            let (a, b) = halves(u, v);
            traces[low[&a]][high[&b]].clone()
        };
        self.rows.iter().map(|u| self.columns.iter().map(|v| entry(u, v)).collect()).collect()
    }
}

/// `root`, or 1, times each monomial in `y`.
fn multiples<F: Field>(
    tall: &Algebra<F>,
    root: Option<Grid<F::Elem>>,
    y: &[Element<F::Elem>],
    wanted: &BTreeSet<Exponents>,
) -> Vec<Grid<F::Elem>> {
    // Each monomial is its first variable times a parent. Parents sort before their children.
    let mut children: BTreeMap<Exponents, BTreeSet<usize>> = BTreeMap::new();
    for mut exponents in wanted.iter().cloned() {
        while let Some(variable) = first_variable(&exponents) {
            exponents[variable] -= 1;
            children.entry(exponents.clone()).or_default().insert(variable);
        }
    }
    let is_plain = root.is_none();
    let mut values =
        BTreeMap::from([(vec![0; y.len()], root.unwrap_or_else(|| tall.one().into_grid()))]);
    let deepest = children.keys().map(degree).max().unwrap_or(0);
    for level in 0..=deepest {
        let parents = children.iter().filter(|(parent, _)| degree(parent) == level);
        let families = parallel_map(parents, tall.frame().grain(), |(parent, variables)| {
            let value = tall.element(&values[parent]);
            parallel_map(variables, tall.frame().grain(), |&variable| {
                let product = if is_plain && level == 0 {
                    y[variable].clone()
                } else {
                    tall.mul(&value, &y[variable])
                };
                (raised(parent, variable), product.into_grid())
            })
        });
        values.extend(families.into_iter().flatten());
    }
    wanted.iter().filter_map(|exponents| values.remove(exponents)).collect()
}
