//! Sums of products of nested polynomials.
//!
//! The inner variables are packed into one, by Kronecker's substitution, and each packed block is
//! transformed once. The outer variables stay apart, so that their missing blocks cost nothing.

use std::collections::BTreeMap;

use slp_arith::{Field, Frame, Radix, Spectrum, parallel_map};
use slp_run::{Context, Progress, Result};

use crate::nested::Nested;

/// Rough costs in nanoseconds, which decide only how fast a product is: for a call on one row or
/// block, and for each cell and each transform prime in a transform and in a pointwise product.
const CALL: f64 = 12.0;
const TRANSFORM: f64 = 4.0;
const POINTWISE: f64 = 0.3;
/// Below this cost a product is not worth planning, nor reporting.
const SMALL: f64 = 3000.0;

type Pair<'a, E> = (&'a Nested<E>, &'a Nested<E>);

/// For each level from the outermost down: the most parts of one node, and how many there are.
/// The parts at the last level are cells.
#[derive(Default)]
struct Extent {
    widths: Vec<usize>,
    counts: Vec<f64>,
}

impl Extent {
    fn of<E>(value: &Nested<E>, depth: usize) -> Self {
        let mut extent = Self { widths: vec![1; depth + 1], counts: vec![0.0; depth + 2] };
        extent.measure(value, 0);
        extent
    }

    fn measure<E>(&mut self, node: &Nested<E>, level: usize) {
        self.widths[level] = self.widths[level].max(node.row.len()).max(node.parts.len());
        self.counts[level] += 1.0;
        self.counts[level + 1] += node.row.len() as f64;
        node.parts
            .iter()
            .filter(|part| !part.is_zero())
            .for_each(|part| self.measure(part, level + 1));
    }
}

impl<E: Clone + Send + Sync> Nested<E> {
    /// Adds the products of some pairs, all of one depth. Zeros may be left at the top.
    pub(crate) fn add_products<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        pairs: &[Pair<E>],
        depth: usize,
        context: &Context,
    ) -> Result<()> {
        let pairs =
            Vec::from_iter(pairs.iter().copied().filter(|(a, b)| !a.is_zero() && !b.is_zero()));
        let extents =
            Vec::from_iter(pairs.iter().map(|&(a, b)| [a, b].map(|x| Extent::of(x, depth))));
        let total = |of: &dyn Fn(&Extent, &Extent) -> f64| {
            extents.iter().map(|[a, b]| of(a, b)).sum::<f64>()
        };
        let schoolbook = total(&|a, b| {
            let ([a_rows, a_cells], [b_rows, b_cells]) =
                [a, b].map(|x| [x.counts[depth], x.counts[depth + 1]]).into();
            let calls = (a_cells * b_rows).min(b_cells * a_rows);
            CALL * calls + 0.25 * field.scalar_cost() * a_cells * b_cells
        });
        if schoolbook > SMALL {
            context.report(Progress::Rewriting)?;
            let width =
                |level| extents.iter().map(|[a, b]| a.widths[level] + b.widths[level] - 1).max();
            let widths = Vec::from_iter((0..=depth).filter_map(width));
            let volume =
                |widths: &[usize]| widths.iter().map(|&width| width as f64).product::<f64>();
            let primes = (field.size_bits() / 24.0).ceil();
            // The cost and the words of the spectra, if so many outer levels stay apart.
            let plan = |outer: usize| {
                let blocks = total(&|a, b| a.counts[outer] + b.counts[outer]);
                let products = total(&|a, b| a.counts[outer] * b.counts[outer]);
                let transforms = blocks + products.min(volume(&widths[..outer]));
                let words = primes * (volume(&widths[outer..]) + 32.0);
                let calls = CALL * (16.0 * transforms + 4.0 * products);
                (
                    calls + words * (TRANSFORM * transforms + POINTWISE * products),
                    words * (blocks + 6.0),
                )
            };
            let outer = (0..=depth).min_by(|&a, &b| plan(a).0.total_cmp(&plan(b).0)).unwrap_or(0);
            let (cost, words) = plan(outer);
            let cells =
                volume(&widths).min(total(&|a, b| a.counts[depth + 1] * b.counts[depth + 1]));
            let is_packed = cost < schoolbook && volume(&widths) < usize::MAX as f64;
            context.reserve(
                3.0 * cells * field.cell_bytes() + if is_packed { 8.0 * words } else { 0.0 },
            )?;
            if is_packed {
                let terms = total(&|a, b| a.counts[depth + 1].min(b.counts[depth + 1]));
                self.add_packed(field, &pairs, widths.split_at(outer), terms.log2());
                return Ok(());
            }
        }
        pairs.iter().for_each(|(a, b)| self.add_schoolbook(field, a, b));
        Ok(())
    }

    fn add_schoolbook<F: Field<Elem = E>>(&mut self, field: &F, a: &Self, b: &Self) {
        let (short, long) =
            if a.row.len() <= b.row.len() { (&a.row, &b.row) } else { (&b.row, &a.row) };
        for (shift, factor) in short.iter().enumerate().rev().filter(|term| !field.is_zero(term.1))
        {
            field.add_scaled(self.cells(field, shift, long.len()), [(long, factor)]);
        }
        for (i, x) in a.parts.iter().enumerate().rev().filter(|part| !part.1.is_zero()) {
            for (j, y) in b.parts.iter().enumerate().rev().filter(|part| !part.1.is_zero()) {
                self.part(i + j).add_schoolbook(field, x, y);
            }
        }
    }

    fn add_packed<F: Field<Elem = E>>(
        &mut self,
        field: &F,
        pairs: &[Pair<E>],
        (outer, inner): (&[usize], &[usize]),
        weight_bits: f64,
    ) {
        let length = inner.iter().product();
        let frame = Frame::new(field, Radix::Series, 1, length, weight_bits);
        let mut spectra: Vec<(&Self, Vec<(usize, Spectrum)>)> = Vec::new();
        for factor in pairs.iter().flat_map(|&(a, b)| [a, b]) {
            if !spectra.iter().any(|known| std::ptr::eq(known.0, factor)) {
                let transform = |(place, block): (usize, &Self)| {
                    let mut cells = Vec::new();
                    for (place, leaf) in block.blocks(&inner[..inner.len() - 1]) {
                        cells.resize(place * inner[inner.len() - 1], field.zero());
                        cells.extend_from_slice(&leaf.row);
                    }
                    (place, frame.forward_polynomial(&cells))
                };
                spectra
                    .push((factor, parallel_map(factor.blocks(outer), frame.grain(), transform)));
            }
        }
        let of = |factor| {
            spectra
                .iter()
                .filter(move |known| std::ptr::eq(known.0, factor))
                .flat_map(|known| &known.1)
        };
        let mut sums = BTreeMap::<usize, Vec<_>>::new();
        for &(a, b) in pairs {
            for (i, x) in of(a) {
                of(b).for_each(|(j, y)| sums.entry(i + j).or_default().push((x, y)));
            }
        }
        let block = |(place, products)| {
            let cells =
                frame.inverse(&frame.sum_of_products(None, products), 0..length).into_cells();
            (place, Self::unpacked(field, cells, inner))
        };
        for (place, block) in parallel_map(sums, frame.grain(), block) {
            let mut size = outer.iter().product::<usize>();
            let sum = outer.iter().fold(&mut *self, |node, width| {
                size /= width;
                node.part(place / size % width)
            });
            if sum.is_zero() { *sum = block } else { sum.add_scaled(field, &block, &field.one()) }
        }
    }

    /// The nonzero nodes so many levels down, each with its place in a box of these widths.
    fn blocks(&self, widths: &[usize]) -> Vec<(usize, &Self)> {
        let mut blocks = vec![(0, self)];
        for width in widths {
            let parts = blocks.iter().flat_map(|&(place, node)| (place * width..).zip(&node.parts));
            blocks = parts.filter(|part| !part.1.is_zero()).collect();
        }
        blocks
    }

    fn unpacked<F: Field<Elem = E>>(field: &F, mut cells: Vec<E>, widths: &[usize]) -> Self {
        cells.truncate(cells.iter().rposition(|c| !field.is_zero(c)).map_or(0, |top| top + 1));
        if widths.len() == 1 {
            cells.shrink_to_fit();
            return Self::of_row(cells);
        }
        let parts = cells.chunks(widths[1..].iter().product());
        Self::of_parts(
            parts.map(|part| Self::unpacked(field, part.to_vec(), &widths[1..])).collect(),
        )
    }
}
