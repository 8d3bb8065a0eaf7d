//! The functions on the curve that index the matrix of traces: monomials in its coordinates.

use std::collections::{BTreeMap, BTreeSet};

use slp_arith::{Algebra, Echelon, Element, Field, Grid, Poly, parallel_map};
use slp_core::Ring;

type Exponents = Vec<usize>;

/// 1, the coordinates, and further monomials by rising degree.
pub(super) struct Monomials(Vec<Exponents>);

/// What the first so many monomials cost.
pub(super) struct Price {
    /// The terms of the traces that their polynomial parts can affect.
    pub(super) improper_terms: usize,
    /// How many series have to be multiplied out.
    pub(super) series: f64,
    /// If set, each product of two monomials is split in two by the digits of its exponents in
    /// this base. In few variables that takes far fewer series.
    base: Option<usize>,
}

impl Price {
    pub(super) fn new(count: usize, variables: usize) -> Self {
        let up_to = |degree: usize| {
            (1..=degree).fold(1.0, |total, k| total * (variables + k) as f64 / k as f64)
        };
        let degree = (0..).find(|&degree| up_to(degree) + 0.5 >= count as f64).unwrap_or(count);
        let split = |base: usize| {
            let powers = (2 * variables * base.ilog2() as usize) as f64;
            ((base as f64).powi(variables as i32) + up_to(2 * degree / base) + powers, Some(base))
        };
        let options = (2..=16).map(split).chain([(2.0 * count as f64, None)]);
        let (series, base) = options.min_by(|a, b| a.0.total_cmp(&b.0)).expect("several options");
        Self { improper_terms: 2 * degree + 1, series, base }
    }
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

impl Monomials {
    /// Up to `count` monomials of low degree that are independent on the fibre, even modulo the
    /// multiples of the cutting equation `f`, which has that degree.
    pub(super) fn independent<F: Field>(
        algebra: &Algebra<F>,
        y: &[Grid<F::Elem>],
        f: &Grid<F::Elem>,
        f_degree: usize,
        count: usize,
    ) -> Self {
        let mut list = vec![vec![0; y.len()]];
        list.extend(Vec::from_iter((0..y.len()).map(|variable| raised(&list[0], variable))));
        let mut values =
            Vec::from_iter([algebra.one()].into_iter().chain(y.iter().map(|y| algebra.element(y))));
        let mut span =
            Echelon::new(algebra.field(), values.iter().map(|value| value.row().to_vec()));
        let (f, mut multiples, mut parent) = (algebra.element(f), 0, 1);
        while parent < list.len() && list.len() < count {
            while multiples < list.len()
                && degree(&list[multiples]) + f_degree <= degree(&list[parent]) + 1
            {
                span.insert(algebra.mul(&values[multiples], &f).row().to_vec());
                multiples += 1;
            }
            for variable in 0..=first_variable(&list[parent]).unwrap_or(0) {
                let value = algebra.mul(&values[parent], &values[1 + variable]);
                if list.len() < count && span.insert(value.row().to_vec()) {
                    values.push(value);
                    list.push(raised(&list[parent], variable));
                }
            }
            parent += 1;
        }
        Self(list)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn price(&self) -> Price {
        let improper_terms = 2 * degree(&self.0[self.len() - 1]) + 1;
        Price { improper_terms, ..Price::new(self.len(), self.0[0].len()) }
    }

    /// `Tr(u v g)` for all pairs of the monomials, to the height of `g`, a power of two.
    pub(super) fn traces<F: Field>(
        &self,
        algebra: &Algebra<F>,
        y: Vec<Grid<F::Elem>>,
        g: Grid<F::Elem>,
    ) -> Vec<Vec<Poly<F>>> {
        let base = self.price().base;
        let halves = |u: &Exponents, v: &Exponents| -> (Exponents, Exponents) {
            let sums = u.iter().zip(v).map(|(a, b)| a + b);
            base.map_or_else(
                || (u.clone(), v.clone()),
                |base| sums.map(|e| (e % base, e / base)).unzip(),
            )
        };
        let pairs = self.0.iter().flat_map(|u| self.0.iter().map(move |v| (u, v)));
        let (low, high): (BTreeSet<_>, BTreeSet<_>) = pairs.map(|(u, v)| halves(u, v)).unzip();

        let tall = Algebra::fixed(algebra.field(), algebra.modulus(), g.height(), 0.0);
        let mut y = Vec::from_iter(y.into_iter().map(|y| tall.element(&y)));
        let left = multiples(&tall, None, &y, &low);
        if let Some(base) = base {
            y = parallel_map(y, tall.frame().grain(), |y| tall.pow(&y, base as u64));
        }
        let right = multiples(&tall, Some(g), &y, &high);
        drop(y);
        let traces = algebra.series_traces(left, right);
        let [low, high] = [low, high].map(|set| BTreeMap::from_iter(set.into_iter().zip(0..)));
        let entry = |u: &Exponents, v: &Exponents| {
            let (a, b) = halves(u, v);
            traces[low[&a]][high[&b]].clone()
        };
        self.0.iter().map(|u| self.0.iter().map(|v| entry(u, v)).collect()).collect()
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
