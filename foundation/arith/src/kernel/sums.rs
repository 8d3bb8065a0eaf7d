//! Sums of pointwise products. Factors are settled, and each result is tight and divided by the
//! modulus's sum radix. All rows hold whole strips.

use super::lanes::Lanes;

/// The words that are summed together: enough vectors to hide the multiplier's latency.
pub(crate) const STRIP: usize = 32;
/// Independent sums in flight, for the same reason: a strip of the widest vectors.
const VECTORS: usize = 4;
/// How far ahead the sources are fetched.
const LOOKAHEAD: usize = 2 * STRIP;

type Strip = [u64; STRIP];

/// A strip that starts on a cache line.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct AlignedStrip(pub(crate) Strip);

/// What to compute from each strip. Slots number the sources first, then the groups.
#[derive(Debug)]
pub(crate) struct Terms {
    /// Each is computed once, for the outputs that use it.
    pub(crate) groups: Vec<Output>,
    pub(crate) outputs: Vec<Output>,
}

/// A sum of products of two slots, and of a slot and the weight with some index.
#[derive(Debug, Default)]
pub(crate) struct Output {
    pub(crate) pairs: Vec<(u32, u32)>,
    pub(crate) weighted: Vec<(u32, u32)>,
}

/// One sum of few products, read where they lie.
#[inline(always)]
pub(super) fn sum_products<L: Lanes>(
    lanes: L,
    sum: &mut [u64],
    start: Option<&[u64]>,
    pairs: &[(&[u64], &[u64])],
) {
    let width = VECTORS * L::WIDTH;
    for (index, words) in sum.chunks_exact_mut(width).enumerate() {
        let at = index * width;
        let mut sums = Sums::new(lanes);
        if let Some(start) = start {
            sums.restart(load(lanes, &start[at..]));
        }
        for (a, b) in pairs {
            sums.add(load(lanes, &a[at..]), load(lanes, &b[at..]));
        }
        store(lanes, words, sums.finish());
    }
}

/// One strip: the sum of each source's row times a weight, which is a plain integer below `2^49`.
#[inline(always)]
pub(super) fn sum_rows<L: Lanes>(
    lanes: L,
    sum: &mut [u64],
    sources: &[u32],
    weights: &[u64],
    rows: &[AlignedStrip],
) {
    for part in (0..STRIP).step_by(VECTORS * L::WIDTH) {
        let mut sums = Sums::new(lanes);
        for (&source, &weight) in sources.iter().zip(weights) {
            let weight = lanes.enter(lanes.splat(weight));
            sums.add(load(lanes, &rows[source as usize].0[part..]), [weight; VECTORS]);
        }
        store(lanes, &mut sum[part..], sums.finish());
    }
}

/// Many sums that share their sources. Each strip of every source is first copied to the slots,
/// which stay in cache, while a later strip is fetched.
#[inline(always)]
pub(super) fn sum_terms<L: Lanes>(
    lanes: L,
    slots: &mut [u64],
    terms: &Terms,
    weights: &[u64],
    sources: &[&[u64]],
    outputs: &mut [&mut [u64]],
) {
    let slots = slots.as_chunks_mut::<STRIP>().0;
    // The sources are too many for the processor's own prefetcher. Fetching a few after each sum
    // lets memory and multiplier work at the same time.
    let share = sources.len().div_ceil(terms.groups.len() + terms.outputs.len());
    for at in (0..outputs[0].len()).step_by(STRIP) {
        for (slot, source) in slots.iter_mut().zip(sources) {
            for part in (0..STRIP).step_by(VECTORS * L::WIDTH) {
                store(lanes, &mut slot[part..], load(lanes, &source[at + part..]));
            }
        }
        let mut shares = sources.chunks(share);
        for (index, group) in terms.groups.iter().enumerate() {
            fetch(lanes, shares.next(), at + LOOKAHEAD);
            let (known, rest) = slots.split_at_mut(sources.len() + index);
            sum_strip(lanes, known, group, weights, &mut rest[0]);
        }
        for (output, words) in terms.outputs.iter().zip(outputs.iter_mut()) {
            fetch(lanes, shares.next(), at + LOOKAHEAD);
            sum_strip(lanes, slots, output, weights, &mut words[at..]);
        }
    }
}

#[inline(always)]
fn fetch<L: Lanes>(lanes: L, sources: Option<&[&[u64]]>, at: usize) {
    for source in sources.unwrap_or_default() {
        if let Some(strip) = source.get(at..at + STRIP) {
            for line in strip.chunks_exact(8) {
                lanes.prefetch(line);
            }
        }
    }
}

#[inline(always)]
fn sum_strip<L: Lanes>(
    lanes: L,
    slots: &[Strip],
    output: &Output,
    weights: &[u64],
    words: &mut [u64],
) {
    for part in (0..STRIP).step_by(VECTORS * L::WIDTH) {
        let mut sums = Sums::new(lanes);
        for &(a, b) in &output.pairs {
            sums.add(
                load(lanes, &slots[a as usize][part..]),
                load(lanes, &slots[b as usize][part..]),
            );
        }
        for &(slot, weight) in &output.weighted {
            let weight = lanes.enter(lanes.splat(weights[weight as usize]));
            sums.add(load(lanes, &slots[slot as usize][part..]), [weight; VECTORS]);
        }
        store(lanes, &mut words[part..], sums.finish());
    }
}

type Vectors<L> = [<L as Lanes>::Vector; VECTORS];

/// Running sums that reduce themselves before they overflow.
pub(super) struct Sums<L: Lanes, const N: usize = VECTORS> {
    lanes: L,
    sums: [L::Sum; N],
    room: usize,
}

impl<L: Lanes, const N: usize> Sums<L, N> {
    #[inline(always)]
    pub(super) fn new(lanes: L) -> Self {
        Self { lanes, sums: [lanes.start_sum(lanes.splat(0)); N], room: L::SUM_CAPACITY }
    }

    #[inline(always)]
    pub(super) fn restart(&mut self, values: [L::Vector; N]) {
        for (sum, value) in self.sums.iter_mut().zip(values) {
            *sum = self.lanes.start_sum(value);
        }
        self.room = L::SUM_CAPACITY;
    }

    /// Makes room for so many calls of [`Sums::add_at`] at each index.
    #[inline(always)]
    pub(super) fn reserve(&mut self, count: usize) {
        if self.room < count {
            self.restart(self.finish());
        }
        self.room -= count;
    }

    #[inline(always)]
    pub(super) fn add_at(&mut self, index: usize, a: L::Vector, b: L::Vector) {
        self.sums[index] = self.lanes.add_product(self.sums[index], a, b);
    }

    #[inline(always)]
    pub(super) fn add(&mut self, a: [L::Vector; N], b: [L::Vector; N]) {
        self.reserve(1);
        for index in 0..N {
            self.add_at(index, a[index], b[index]);
        }
    }

    #[inline(always)]
    pub(super) fn finish(&self) -> [L::Vector; N] {
        let mut values = [self.lanes.splat(0); N];
        for (index, value) in values.iter_mut().enumerate() {
            *value = self.lanes.finish_sum(self.sums[index]);
        }
        values
    }
}

#[inline(always)]
fn load<L: Lanes>(lanes: L, words: &[u64]) -> Vectors<L> {
    let (words, width) = (&words[..VECTORS * L::WIDTH], L::WIDTH);
    [
        lanes.load(words),
        lanes.load(&words[width..]),
        lanes.load(&words[2 * width..]),
        lanes.load(&words[3 * width..]),
    ]
}

#[inline(always)]
fn store<L: Lanes>(lanes: L, words: &mut [u64], values: Vectors<L>) {
    for (words, value) in words[..VECTORS * L::WIDTH].chunks_exact_mut(L::WIDTH).zip(values) {
        lanes.store(words, value);
    }
}
