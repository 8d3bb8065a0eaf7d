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

    #[inline(always)]
    fn run(&self, first: usize, count: usize) -> (&[u64], &[u64]) {
        (&self.values[first..][..count], &self.quotients[first..][..count])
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
    if data.len() >= 2 * PAIRS * L::WIDTH {
        split_lanes::<L, PAIRS>(lanes, data, first, w);
    } else {
        split_lanes::<L, 1>(lanes, data, first, w);
    }
}

/// Undoes [`split_fully`], given the inverse table.
#[inline(always)]
pub(super) fn merge_fully<L: Lanes>(lanes: L, data: &mut [u64], node: usize, w: &Twiddles) {
    let first = node * (data.len() / (2 * L::WIDTH));
    if data.len() >= 2 * PAIRS * L::WIDTH {
        merge_lanes::<L, PAIRS>(lanes, data, first, w);
    } else {
        merge_lanes::<L, 1>(lanes, data, first, w);
    }
    merge(lanes, data, node, 2 * L::WIDTH, w);
}

/// The last layers lie within pairs of vectors. So many pairs at a time hide their latency.
const PAIRS: usize = 4;

type Pairs<L, const N: usize> = [(<L as Lanes>::Vector, <L as Lanes>::Vector); N];

#[inline(always)]
fn split_lanes<L: Lanes, const N: usize>(lanes: L, data: &mut [u64], first: usize, w: &Twiddles) {
    for (words, node) in data.chunks_exact_mut(2 * N * L::WIDTH).zip((first..).step_by(N)) {
        let mut pairs = load_pairs::<L, N>(lanes, words);
        split_level::<L, N, 1>(lanes, &mut pairs, node, w);
        split_level::<L, N, 2>(lanes, &mut pairs, node, w);
        split_level::<L, N, 4>(lanes, &mut pairs, node, w);
        split_level::<L, N, 8>(lanes, &mut pairs, node, w);
        store_pairs(lanes, words, pairs);
    }
}

#[inline(always)]
fn merge_lanes<L: Lanes, const N: usize>(lanes: L, data: &mut [u64], first: usize, w: &Twiddles) {
    for (words, node) in data.chunks_exact_mut(2 * N * L::WIDTH).zip((first..).step_by(N)) {
        let mut pairs = load_pairs::<L, N>(lanes, words);
        merge_level::<L, N, 8>(lanes, &mut pairs, node, w);
        merge_level::<L, N, 4>(lanes, &mut pairs, node, w);
        merge_level::<L, N, 2>(lanes, &mut pairs, node, w);
        merge_level::<L, N, 1>(lanes, &mut pairs, node, w);
        store_pairs(lanes, words, pairs);
    }
}

/// The layer at which each pair holds `NODES` nodes, interleaved, if vectors are that wide.
#[inline(always)]
fn split_level<L: Lanes, const N: usize, const NODES: usize>(
    lanes: L,
    pairs: &mut Pairs<L, N>,
    first: usize,
    w: &Twiddles,
) {
    if NODES <= L::WIDTH {
        let (values, quotients) = w.run(first * NODES, N * NODES);
        for (index, (a, b)) in pairs.iter_mut().enumerate() {
            if NODES > 1 {
                (*a, *b) = lanes.zip(*a, *b);
            }
            // A doubled value has room for two layers.
            if NODES.ilog2().is_multiple_of(2) {
                *a = lanes.loose_to_doubled(*a);
            }
            let twiddles =
                lanes.twiddles(&values[index * NODES..], &quotients[index * NODES..], NODES);
            (*a, *b) = fork(lanes, *a, *b, twiddles);
        }
    }
}

#[inline(always)]
fn merge_level<L: Lanes, const N: usize, const NODES: usize>(
    lanes: L,
    pairs: &mut Pairs<L, N>,
    first: usize,
    w: &Twiddles,
) {
    if NODES <= L::WIDTH {
        let (values, quotients) = w.run(first * NODES, N * NODES);
        for (index, (a, b)) in pairs.iter_mut().enumerate() {
            let twiddles =
                lanes.twiddles(&values[index * NODES..], &quotients[index * NODES..], NODES);
            (*a, *b) = join(lanes, *a, *b, twiddles);
            if NODES > 1 {
                (*a, *b) = lanes.unzip(*a, *b);
            }
        }
    }
}

#[inline(always)]
fn load_pairs<L: Lanes, const N: usize>(lanes: L, words: &[u64]) -> Pairs<L, N> {
    let mut pairs = [(lanes.splat(0), lanes.splat(0)); N];
    for (pair, words) in pairs.iter_mut().zip(words.chunks_exact(2 * L::WIDTH)) {
        *pair = (lanes.load(words), lanes.load(&words[L::WIDTH..]));
    }
    pairs
}

#[inline(always)]
fn store_pairs<L: Lanes, const N: usize>(lanes: L, words: &mut [u64], pairs: Pairs<L, N>) {
    for ((a, b), words) in pairs.into_iter().zip(words.chunks_exact_mut(2 * L::WIDTH)) {
        lanes.store(words, a);
        lanes.store(&mut words[L::WIDTH..], b);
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
