//! The layers of the number-theoretic transform.
//!
//! Node `j` of the transform's tree holds a polynomial modulo `x^2m - w[j]^2` and splits it into
//! its residues modulo `x^m - w[j]` and `x^m + w[j]`, which are nodes `2j` and `2j + 1`. The root
//! is node 0. One table `w` therefore serves every length. Splitting maps loose values to loose
//! ones. Merging maps tight to tight and leaves a factor of two for each layer.

use super::lanes::Lanes;
use super::twiddles::{Run, Twiddles};

/// Splits a node into blocks of `size` words, at least two vectors.
#[inline(always)]
pub(super) fn split<L: Lanes>(lanes: L, data: &mut [u64], node: usize, size: usize, w: &Twiddles) {
    let (mut block_size, mut first) = (data.len(), node);
    if (block_size / size).ilog2() % 2 == 1 {
        let twiddle = lanes.twiddle(w.run(node, 1).at(0));
        let (low, high) = data.split_at_mut(block_size / 2);
        for (x, y) in low.chunks_exact_mut(L::WIDTH).zip(high.chunks_exact_mut(L::WIDTH)) {
            let (a, b) = fork(lanes, lanes.loose_to_doubled(lanes.load(x)), lanes.load(y), twiddle);
            lanes.store(x, a);
            lanes.store(y, b);
        }
        (block_size, first) = (block_size / 2, 2 * first);
    }
    while block_size > size {
        let runs = generations(w, first, data.len() / block_size);
        for (index, block) in data.chunks_exact_mut(block_size).enumerate() {
            let [parent, left, right] = family(lanes, runs, index);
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
        let runs = generations(w, first, data.len() / block_size);
        for (index, block) in data.chunks_exact_mut(block_size).enumerate() {
            let [parent, left, right] = family(lanes, runs, index);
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
        let twiddle = lanes.twiddle(w.run(node, 1).at(0));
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
    let runs = lane_levels::<L>(w, first, data.len());
    for (words, node) in data.chunks_exact_mut(2 * N * L::WIDTH).zip((0..).step_by(N)) {
        let mut pairs = load_pairs::<L, N>(lanes, words);
        split_level::<L, N, 1>(lanes, &mut pairs, node, runs[0]);
        split_level::<L, N, 2>(lanes, &mut pairs, node, runs[1]);
        split_level::<L, N, 4>(lanes, &mut pairs, node, runs[2]);
        split_level::<L, N, 8>(lanes, &mut pairs, node, runs[3]);
        store_pairs(lanes, words, pairs);
    }
}

#[inline(always)]
fn merge_lanes<L: Lanes, const N: usize>(lanes: L, data: &mut [u64], first: usize, w: &Twiddles) {
    let runs = lane_levels::<L>(w, first, data.len());
    for (words, node) in data.chunks_exact_mut(2 * N * L::WIDTH).zip((0..).step_by(N)) {
        let mut pairs = load_pairs::<L, N>(lanes, words);
        merge_level::<L, N, 8>(lanes, &mut pairs, node, runs[3]);
        merge_level::<L, N, 4>(lanes, &mut pairs, node, runs[2]);
        merge_level::<L, N, 2>(lanes, &mut pairs, node, runs[1]);
        merge_level::<L, N, 1>(lanes, &mut pairs, node, runs[0]);
        store_pairs(lanes, words, pairs);
    }
}

/// The layer at which each pair holds `NODES` nodes, interleaved, if vectors are that wide.
#[inline(always)]
fn split_level<L: Lanes, const N: usize, const NODES: usize>(
    lanes: L,
    pairs: &mut Pairs<L, N>,
    first: usize,
    w: Run,
) {
    if NODES <= L::WIDTH {
        let Run { values, quotients } = w.cut(first * NODES, N * NODES);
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
    w: Run,
) {
    if NODES <= L::WIDTH {
        let Run { values, quotients } = w.cut(first * NODES, N * NODES);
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

/// The twiddles of some nodes, and of their children.
#[inline(always)]
fn generations(w: &Twiddles, first: usize, count: usize) -> [Run<'_>; 2] {
    [w.run(first, count), w.run(2 * first, 2 * count)]
}

#[inline(always)]
fn family<L: Lanes>(lanes: L, [parents, children]: [Run; 2], index: usize) -> [L::Twiddle; 3] {
    let (left, right) = (children.at(2 * index), children.at(2 * index + 1));
    [lanes.twiddle(parents.at(index)), lanes.twiddle(left), lanes.twiddle(right)]
}

/// The twiddles of the layers within pairs of vectors, for so many words from the node `first` on.
#[inline(always)]
fn lane_levels<L: Lanes>(w: &Twiddles, first: usize, words: usize) -> [Run<'_>; 4] {
    let pairs = words / (2 * L::WIDTH);
    let mut runs = [w.run(first, pairs); 4];
    for level in 1..=L::WIDTH.ilog2() {
        runs[level as usize] = w.run(first << level, pairs << level);
    }
    runs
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
