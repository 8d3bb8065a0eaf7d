//! Many sums of pointwise products at once, on tiles packed to stay in cache.

use std::ops::Range;

use super::TILE;
use super::lanes::Lanes;

/// What to compute from each tile. Slots number the sources first, then the groups.
#[derive(Debug, Default)]
pub(crate) struct Terms {
    pub(crate) source_count: usize,
    /// Each group is a sum of products of two slots.
    pub(crate) groups: Vec<Vec<(u32, u32)>>,
    /// Each output is a sum of weighted slots, as (slot, weight's index).
    pub(crate) outputs: Vec<Vec<(u32, u32)>>,
}

impl Terms {
    pub(crate) fn slot_count(&self) -> usize {
        self.source_count + self.groups.len()
    }
}

/// Copies a range of each source, so that all slots of one tile are adjacent.
#[inline(always)]
pub(super) fn pack<L: Lanes>(
    lanes: L,
    slots: &mut [u64],
    slot_count: usize,
    sources: &[&[u64]],
    range: Range<usize>,
) {
    // The sources are too many for the processor's own prefetcher to follow.
    let ahead = (256 / range.len()).max(1);
    let slots = slots.as_chunks_mut::<TILE>().0;
    for (slot, source) in sources.iter().enumerate() {
        let coming =
            sources.get(slot + ahead).unwrap_or(source)[range.clone()].as_chunks::<TILE>().0;
        let tiles = source[range.clone()].as_chunks::<TILE>().0;
        for (index, (tile, coming)) in tiles.iter().zip(coming).enumerate() {
            lanes.prefetch(coming);
            lanes.prefetch(&coming[TILE / 2..]);
            slots[index * slot_count + slot] = *tile;
        }
    }
}

/// Evaluates the terms on packed, settled sources. The weights are residues. Results are tight.
#[inline(always)]
pub(super) fn sum_products<L: Lanes>(
    lanes: L,
    slots: &mut [u64],
    terms: &Terms,
    weights: &[u64],
    outputs: &mut [&mut [u64]],
) {
    match L::WIDTH {
        8 => sum_tiles::<L, 2>(lanes, slots, terms, weights, outputs),
        _ => sum_tiles::<L, 4>(lanes, slots, terms, weights, outputs),
    }
}

/// Works on `N` vectors at a time, to hide the multiplier's latency.
#[inline(always)]
fn sum_tiles<L: Lanes, const N: usize>(
    lanes: L,
    slots: &mut [u64],
    terms: &Terms,
    weights: &[u64],
    outputs: &mut [&mut [u64]],
) {
    let tiles = slots.as_chunks_mut::<TILE>().0.chunks_exact_mut(terms.slot_count());
    for (tile, slots) in tiles.enumerate() {
        for part in (0..TILE).step_by(N * L::WIDTH) {
            for (index, pairs) in terms.groups.iter().enumerate() {
                let mut values = [lanes.splat(0); N];
                for run in pairs.chunks(L::SUM_CAPACITY) {
                    let mut sums = start(lanes, values);
                    for &(a, b) in run {
                        let (a, b) = (&slots[a as usize], &slots[b as usize]);
                        for (vector, sum) in sums.iter_mut().enumerate() {
                            let at = part + vector * L::WIDTH;
                            *sum =
                                lanes.add_product(*sum, lanes.load(&a[at..]), lanes.load(&b[at..]));
                        }
                    }
                    values = finish(lanes, sums);
                }
                store(lanes, &mut slots[terms.source_count + index][part..], values);
            }
            for (output, weighted) in outputs.iter_mut().zip(&terms.outputs) {
                let mut values = [lanes.splat(0); N];
                for run in weighted.chunks(L::SUM_CAPACITY) {
                    let mut sums = start(lanes, values);
                    for &(slot, weight) in run {
                        let slot = &slots[slot as usize];
                        let weight = lanes.enter(lanes.splat(weights[weight as usize]));
                        for (vector, sum) in sums.iter_mut().enumerate() {
                            let value = lanes.load(&slot[part + vector * L::WIDTH..]);
                            *sum = lanes.add_product(*sum, value, weight);
                        }
                    }
                    values = finish(lanes, sums);
                }
                store(lanes, &mut output[tile * TILE + part..], values);
            }
        }
    }
}

#[inline(always)]
fn start<L: Lanes, const N: usize>(lanes: L, values: [L::Vector; N]) -> [L::Sum; N] {
    let mut sums = [lanes.start_sum(values[0]); N];
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum = lanes.start_sum(value);
    }
    sums
}

#[inline(always)]
fn finish<L: Lanes, const N: usize>(lanes: L, sums: [L::Sum; N]) -> [L::Vector; N] {
    let mut values = [lanes.splat(0); N];
    for (value, sum) in values.iter_mut().zip(sums) {
        *value = lanes.finish_sum(sum);
    }
    values
}

#[inline(always)]
fn store<L: Lanes, const N: usize>(lanes: L, words: &mut [u64], values: [L::Vector; N]) {
    for (vector, value) in values.into_iter().enumerate() {
        lanes.store(&mut words[vector * L::WIDTH..], value);
    }
}
