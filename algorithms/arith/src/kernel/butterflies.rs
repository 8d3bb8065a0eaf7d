//! The layers of the number-theoretic transform.
//!
//! Node `j` of the transform's tree holds a polynomial modulo `x^2m - w[j]^2` and splits it into
//! its residues modulo `x^m - w[j]` and `x^m + w[j]`, which are nodes `2j` and `2j + 1`. The root
//! is node 0. One table `w` therefore serves every length. Splitting maps loose values to loose
//! ones. Merging maps tight to tight and leaves a factor of two for each layer.

use super::lanes::Lanes;
use super::{Factor, Modulus};

/// The table `w`, or its inverses.
#[derive(Debug, Default)]
pub(crate) struct Twiddles {
    values: Vec<u64>,
    quotients: Vec<u64>,
}

impl Twiddles {
    /// The table for transforms of up to `length` points, from a root of unity of that order.
    pub(crate) fn new(modulus: &Modulus, root: u64, length: usize) -> Self {
        let mut values = vec![1];
        while values.len() < length / 2 {
            let step = modulus.word.pow(root, (length / 4 / values.len()) as u64);
            for index in 0..values.len() {
                values.push(modulus.word.mul(values[index], step));
            }
        }
        let quotients = values.iter().map(|&value| modulus.factor(value).quotient).collect();
        Self { values, quotients }
    }

    #[inline(always)]
    pub(crate) fn at(&self, node: usize) -> Factor {
        Factor { value: self.values[node], quotient: self.quotients[node] }
    }

    pub(crate) fn value(&self, node: usize) -> u64 {
        self.values[node]
    }

    /// The factors of the `count` descendants of a node that lie on one level.
    #[inline(always)]
    fn below<L: Lanes>(&self, lanes: L, node: usize, count: usize) -> L::Twiddle {
        lanes.twiddles(&self.values[node * count..], &self.quotients[node * count..], count)
    }
}

/// Splits a node into blocks of `size` words, at least two vectors.
#[inline(always)]
pub(super) fn split<L: Lanes>(lanes: L, data: &mut [u64], node: usize, size: usize, w: &Twiddles) {
    let (mut block_size, mut first) = (data.len(), node);
    if (block_size / size).ilog2() % 2 == 1 {
        let twiddle = lanes.twiddle(w.at(node));
        let (low, high) = data.split_at_mut(block_size / 2);
        for (x, y) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
            let (a, b) = fork(lanes, lanes.loose_to_doubled(lanes.load(x)), lanes.load(y), twiddle);
            lanes.store(x, a);
            lanes.store(y, b);
        }
        (block_size, first) = (block_size / 2, 2 * first);
    }
    while block_size > size {
        for (block, node) in data.chunks_exact_mut(block_size).zip(first..) {
            let [parent, left, right] = family(lanes, w, node);
            for (((x0, x1), x2), x3) in quarters::<L>(block) {
                let (a0, a1) = (lanes.load(x0), lanes.load(x1));
                let (b0, b2) = fork(lanes, lanes.loose_to_doubled(a0), lanes.load(x2), parent);
                let (b1, b3) = fork(lanes, lanes.loose_to_doubled(a1), lanes.load(x3), parent);
                let (c0, c1) = fork(lanes, b0, b1, left);
                let (c2, c3) = fork(lanes, b2, b3, right);
                lanes.store(x0, c0);
                lanes.store(x1, c1);
                lanes.store(x2, c2);
                lanes.store(x3, c3);
            }
        }
        (block_size, first) = (block_size / 4, 4 * first);
    }
}

/// Undoes [`split`], given the inverse table.
#[inline(always)]
pub(super) fn merge<L: Lanes>(lanes: L, data: &mut [u64], node: usize, size: usize, w: &Twiddles) {
    let mut block_size = size;
    while 4 * block_size <= data.len() {
        block_size *= 4;
        let first = node * (data.len() / block_size);
        for (block, node) in data.chunks_exact_mut(block_size).zip(first..) {
            let [parent, left, right] = family(lanes, w, node);
            for (((x0, x1), x2), x3) in quarters::<L>(block) {
                let (c0, c1) = (lanes.load(x0), lanes.load(x1));
                let (c2, c3) = (lanes.load(x2), lanes.load(x3));
                let (b0, b1) = (lanes.add(c0, c1), lanes.mul(lanes.sub_tight(c0, c1), left));
                let (b2, b3) = (lanes.add(c2, c3), lanes.mul(lanes.sub_tight(c2, c3), right));
                let (a1, a3) = join(lanes, b1, b3, parent);
                lanes.store(x0, lanes.loose_to_tight(lanes.add(b0, b2)));
                lanes.store(x1, a1);
                lanes.store(x2, lanes.mul(lanes.sub_doubled(b0, b2), parent));
                lanes.store(x3, a3);
            }
        }
    }
    if block_size < data.len() {
        let twiddle = lanes.twiddle(w.at(node));
        let (low, high) = data.split_at_mut(block_size);
        for (x, y) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
            let (a, b) = join(lanes, lanes.load(x), lanes.load(y), twiddle);
            lanes.store(x, a);
            lanes.store(y, b);
        }
    }
}

/// Splits a node into single values, in an order that only [`merge_fully`] needs to know.
#[inline(always)]
pub(super) fn split_fully<L: Lanes>(lanes: L, data: &mut [u64], node: usize, w: &Twiddles) {
    split(lanes, data, node, 2 * L::WIDTH, w);
    let first = node * (data.len() / (2 * L::WIDTH));
    // One pass for each layer keeps the chains of dependent instructions short.
    for level in 0..=L::WIDTH.ilog2() {
        match level {
            0 => split_lanes::<L, 1>(lanes, data, first, w),
            1 => split_lanes::<L, 2>(lanes, data, first, w),
            2 => split_lanes::<L, 4>(lanes, data, first, w),
            _ => split_lanes::<L, 8>(lanes, data, first, w),
        }
    }
}

/// Undoes [`split_fully`], given the inverse table.
#[inline(always)]
pub(super) fn merge_fully<L: Lanes>(lanes: L, data: &mut [u64], node: usize, w: &Twiddles) {
    let first = node * (data.len() / (2 * L::WIDTH));
    for level in (0..=L::WIDTH.ilog2()).rev() {
        match level {
            0 => merge_lanes::<L, 1>(lanes, data, first, w),
            1 => merge_lanes::<L, 2>(lanes, data, first, w),
            2 => merge_lanes::<L, 4>(lanes, data, first, w),
            _ => merge_lanes::<L, 8>(lanes, data, first, w),
        }
    }
    merge(lanes, data, node, 2 * L::WIDTH, w);
}

/// One layer inside pairs of vectors, each of which holds `NODES` nodes, interleaved.
#[inline(always)]
fn split_lanes<L: Lanes, const NODES: usize>(
    lanes: L,
    data: &mut [u64],
    first: usize,
    w: &Twiddles,
) {
    for (pair, node) in data.chunks_exact_mut(2 * L::WIDTH).zip(first..) {
        let (x, y) = pair.split_at_mut(L::WIDTH);
        let (mut a, mut b) = (lanes.load(x), lanes.load(y));
        if NODES > 1 {
            (a, b) = lanes.zip(a, b);
        }
        // A doubled value has room for two layers.
        if NODES.ilog2().is_multiple_of(2) {
            a = lanes.loose_to_doubled(a);
        }
        (a, b) = fork(lanes, a, b, w.below(lanes, node, NODES));
        lanes.store(x, a);
        lanes.store(y, b);
    }
}

#[inline(always)]
fn merge_lanes<L: Lanes, const NODES: usize>(
    lanes: L,
    data: &mut [u64],
    first: usize,
    w: &Twiddles,
) {
    for (pair, node) in data.chunks_exact_mut(2 * L::WIDTH).zip(first..) {
        let (x, y) = pair.split_at_mut(L::WIDTH);
        let (mut a, mut b) = join(lanes, lanes.load(x), lanes.load(y), w.below(lanes, node, NODES));
        if NODES > 1 {
            (a, b) = lanes.unzip(a, b);
        }
        lanes.store(x, a);
        lanes.store(y, b);
    }
}

/// `(a + w b, a - w b)`. The range of `a` grows by a tight value.
#[inline(always)]
fn fork<L: Lanes>(lanes: L, a: L::Vector, b: L::Vector, w: L::Twiddle) -> (L::Vector, L::Vector) {
    let product = lanes.mul(b, w);
    (lanes.add(a, product), lanes.sub_tight(a, product))
}

/// `(a + b, w (a - b))`, from tight to tight.
#[inline(always)]
fn join<L: Lanes>(lanes: L, a: L::Vector, b: L::Vector, w: L::Twiddle) -> (L::Vector, L::Vector) {
    (lanes.doubled_to_tight(lanes.add(a, b)), lanes.mul(lanes.sub_tight(a, b), w))
}

#[inline(always)]
fn family<L: Lanes>(lanes: L, w: &Twiddles, node: usize) -> [L::Twiddle; 3] {
    [lanes.twiddle(w.at(node)), lanes.twiddle(w.at(2 * node)), lanes.twiddle(w.at(2 * node + 1))]
}

type Quartet<'a> = (((&'a mut [u64], &'a mut [u64]), &'a mut [u64]), &'a mut [u64]);

#[inline(always)]
fn quarters<L: Lanes>(block: &mut [u64]) -> impl Iterator<Item = Quartet<'_>> {
    let quarter = block.len() / 4;
    let (low, high) = block.split_at_mut(2 * quarter);
    let ((x0, x1), (x2, x3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let [x0, x1, x2, x3] = [x0, x1, x2, x3].map(|part| part.chunks_exact_mut(L::WIDTH));
    x0.zip(x1).zip(x2).zip(x3)
}
