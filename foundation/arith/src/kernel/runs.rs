//! Products of sequences of spectra, term by term, at one tile of their points.
//!
//! The slots of the [`Terms`] are the sequences, then the groups. Ranges are as in
//! [`sums`](super::sums).

use super::lanes::Lanes;
use super::sums::Sums;
use super::{TILE, Terms};

/// So many consecutive members of a sequence lie together, and are summed in registers.
pub(crate) const RUN: usize = 8;

pub(crate) type Tile = [u64; TILE];
pub(crate) type Run = [Tile; RUN];

/// Sums of products of sequences, modulo one prime.
#[derive(Clone, Copy)]
pub(crate) struct Recipe<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) weights: &'a [u64],
    pub(crate) sequences: usize,
    /// The sequences that the terms read, and the index of each output among all sums.
    pub(crate) read: &'a [usize],
    pub(crate) sums: &'a [usize],
    /// Whether the later factor lies beyond all earlier ones, so that either may be the later.
    pub(crate) is_mirrored: bool,
}

/// One member of each output: its `start`, its weighted sequences, and the terms with one factor in
/// the `first` run and one in the `latest`. Those hold a run of each sequence, and may go on into
/// the next tile, which is then fetched.
#[inline(always)]
pub(super) fn sum_member<L: Lanes>(
    lanes: L,
    recipe: &Recipe,
    member: usize,
    [first, latest, starts]: [&[Run]; 3],
    results: &mut [Tile],
) {
    let (terms, member) = (recipe.terms, member % RUN);
    let mut shares = recipe.read.chunks(recipe.read.len().div_ceil(results.len()).max(1));
    for (index, output) in terms.groups.iter().chain(&terms.outputs).enumerate() {
        for sequence in shares.next().unwrap_or_default() {
            fetch(lanes, first, recipe.sequences + sequence, member + 1);
            fetch(lanes, latest, recipe.sequences + sequence, member + 1);
        }
        for at in (0..TILE).step_by(2 * L::WIDTH) {
            let mut sums = Sums::<L, 2>::new(lanes);
            if let Some(output) = index.checked_sub(terms.groups.len()) {
                sums.restart(two(lanes, &starts[recipe.sums[output]][member], at));
            }
            for &(a, b) in &output.pairs {
                for (a, b) in [(a, b), (b, a)].into_iter().take(1 + usize::from(recipe.is_mirrored))
                {
                    let (a, b) = (&first[a as usize], &latest[b as usize]);
                    sums.reserve(member + 1);
                    for early in 0..member + 1 {
                        let (a, b) =
                            (two(lanes, &a[early], at), two(lanes, &b[member - early], at));
                        sums.add_at(0, a[0], b[0]);
                        sums.add_at(1, a[1], b[1]);
                    }
                }
            }
            for &(slot, weight) in &output.weighted {
                let tile = match (slot as usize).checked_sub(recipe.sequences) {
                    Some(group) => &results[group],
                    None => &latest[slot as usize][member],
                };
                let weight = lanes.enter(lanes.splat(recipe.weights[weight as usize]));
                sums.add(two(lanes, tile, at), [weight; 2]);
            }
            let [low, high] = sums.finish();
            lanes.store(&mut results[index][at..], low);
            lanes.store(&mut results[index][at + L::WIDTH..], high);
        }
    }
}

/// Adds to a run of each output the terms from some triples of runs: one of the later factors, and
/// the two consecutive ones of the other factors that meet it there.
#[inline(always)]
pub(super) fn sum_run<L: Lanes>(
    lanes: L,
    recipe: &Recipe,
    triples: &[[&[Run]; 3]],
    groups: &mut [Run],
    results: &mut [Run],
) {
    let terms = recipe.terms;
    let share = recipe.read.len().div_ceil(terms.groups.len() + terms.outputs.len());
    let mut shares = recipe.read.chunks(share.max(1));
    for (index, output) in terms.groups.iter().chain(&terms.outputs).enumerate() {
        for sequence in shares.next().unwrap_or_default() {
            for [later, low, _] in triples {
                fetch(lanes, later, recipe.sequences + sequence, RUN);
                if recipe.is_mirrored {
                    fetch(lanes, low, recipe.sequences + sequence, RUN);
                }
            }
        }
        let sum = index.checked_sub(terms.groups.len()).map(|output| recipe.sums[output]);
        for at in (0..TILE).step_by(L::WIDTH) {
            let mut sums = Sums::<L, RUN>::new(lanes);
            if let Some(sum) = sum {
                sums.restart(column(lanes, &results[sum], at));
            }
            for &(a, b) in &output.pairs {
                for (a, b) in [(a, b), (b, a)].into_iter().take(1 + usize::from(recipe.is_mirrored))
                {
                    for [later, low, high] in triples {
                        let others = [&low[b as usize], &high[b as usize]];
                        add_square(lanes, &mut sums, &later[a as usize], others, at);
                    }
                }
            }
            for &(slot, weight) in &output.weighted {
                if let Some(group) = (slot as usize).checked_sub(recipe.sequences) {
                    let weight = lanes.enter(lanes.splat(recipe.weights[weight as usize]));
                    sums.add(column(lanes, &groups[group], at), [weight; RUN]);
                }
            }
            let run = match sum {
                Some(sum) => &mut results[sum],
                None => &mut groups[index],
            };
            for (tile, value) in run.iter_mut().zip(sums.finish()) {
                lanes.store(&mut tile[at..], value);
            }
        }
    }
}

/// `sums[t] += Σ a[u] b[RUN + t - u]`, where `b` is two runs.
#[inline(always)]
fn add_square<L: Lanes>(lanes: L, sums: &mut Sums<L, RUN>, a: &Run, b: [&Run; 2], at: usize) {
    sums.reserve(RUN);
    let a = column(lanes, a, at);
    // One loop for each member of `b`, so that all indices are constants.
    macro_rules! diagonals {
        ($($j:literal)*) => {$(
            let factor = lanes.load(&b[$j / RUN][$j % RUN][at..]);
            for u in 0..RUN {
                if (RUN..2 * RUN).contains(&(u + $j)) {
                    sums.add_at(u + $j - RUN, a[u], factor);
                }
            }
        )*};
    }
    diagonals!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

#[inline(always)]
fn fetch<L: Lanes>(lanes: L, runs: &[Run], index: usize, members: usize) {
    if let Some(run) = runs.get(index) {
        for tile in &run[..members] {
            lanes.prefetch(tile);
            lanes.prefetch(&tile[TILE / 2..]);
        }
    }
}

#[inline(always)]
fn two<L: Lanes>(lanes: L, tile: &Tile, at: usize) -> [L::Vector; 2] {
    [lanes.load(&tile[at..]), lanes.load(&tile[at + L::WIDTH..])]
}

#[inline(always)]
fn column<L: Lanes>(lanes: L, run: &Run, at: usize) -> [L::Vector; RUN] {
    let mut vectors = [lanes.splat(0); RUN];
    for (vector, tile) in vectors.iter_mut().zip(run) {
        *vector = lanes.load(&tile[at..]);
    }
    vectors
}
