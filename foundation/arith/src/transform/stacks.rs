//! Long products of sequences of spectra, by one more transform along the sequence.
//!
//! A *strip* is the same few words of a spectrum, and a *slab* is one strip of each spectrum of a
//! stack. The work goes slab by slab, so that it stays in cache.

use super::buffer::Buffer;
use super::frame::{Frame, STACK_BLOCKS, Spectrum};
use super::ntt::Prime;
use super::sums::{Weight, Weights, grouped_terms};
use crate::field::Field;
use crate::kernel::{STRIP, Terms};
use crate::parallel::parallel_map;

/// The words of one strip of a stack.
const SLAB: usize = Stack::BLOCKS * STRIP;
/// The strips of one thread's job. A rough choice: enough to repay the job's three buffers.
const JOB_STRIPS: usize = 4;

/// Consecutive factors of a sequence, stored strip by strip so that they are read in order.
#[derive(Debug)]
pub struct Stack(Buffer);

impl Stack {
    /// How many spectra a stack holds.
    pub const BLOCKS: usize = STACK_BLOCKS;
}

/// How one source of the sums is made from a strip of the stacks.
enum Recipe<'a> {
    Stack(&'a Stack),
    /// Two earlier sources, one after the other in the sequence.
    Window(Option<usize>, usize),
}

impl<F: Field> Frame<F> {
    /// Copies [`Stack::BLOCKS`] factors into a stack. `None` is zero.
    #[inline(never)]
    pub fn stack(&self, blocks: &[Option<Spectrum>]) -> Option<Stack> {
        let mut words = Buffer::new(Stack::BLOCKS * blocks.iter().flatten().next()?.0.len());
        for (index, slab) in words.chunks_exact_mut(SLAB).enumerate() {
            for (strip, block) in slab.chunks_exact_mut(STRIP).zip(blocks) {
                match block {
                    Some(block) => strip.copy_from_slice(&block.0[index * STRIP..][..STRIP]),
                    None => strip.fill(0),
                }
            }
        }
        Some(Stack(words))
    }

    /// Given equally many stacks of some sequences: for each of the next [`Stack::BLOCKS`]
    /// positions, the part of each output that those stacks contribute. An output is a weighted
    /// sum of groups, and a group is a sum of products of two sequences.
    #[inline(never)]
    pub fn convolve(
        &self,
        sequences: &[Vec<Option<Stack>>],
        groups: &[Vec<(usize, usize)>],
        outputs: &[Vec<(usize, Weight)>],
        weights: &Weights,
    ) -> Vec<Vec<Spectrum>> {
        let (recipes, pairs) = recipes(sequences, groups);
        let terms =
            grouped_terms(recipes.len(), pairs, outputs.iter().map(|groups| [groups, &[][..]]));
        let mut results = Vec::from_iter(
            (0..Stack::BLOCKS).map(|_| Vec::from_iter(outputs.iter().map(|_| self.blank()))),
        );
        let size = self.words_per_prime();
        let starts = (0..self.basis.primes.len()).flat_map(|prime| {
            (0..size).step_by(JOB_STRIPS * STRIP).map(move |start| (prime, start))
        });
        let mut jobs = Vec::from_iter(starts.map(|place| (place, Vec::new())));
        for result in results.iter_mut().flatten() {
            let parts = result
                .0
                .chunks_exact_mut(size)
                .flat_map(|words| words.chunks_mut(JOB_STRIPS * STRIP));
            jobs.iter_mut().zip(parts).for_each(|(job, part)| job.1.push(part));
        }
        parallel_map(jobs, 1, |((prime, start), mut parts)| {
            convolve_strips(
                &self.basis.primes[prime],
                &recipes,
                &terms,
                &weights.0[prime],
                (prime * size + start) / STRIP,
                &mut parts,
            );
        });
        results
    }
}

/// The next blocks of `a b` are the upper half of the sum, over `j`, of stack `j` of `b` times the
/// two stacks of `a` that end at `count - j`.
fn recipes<'a>(
    sequences: &'a [Vec<Option<Stack>>],
    groups: &[Vec<(usize, usize)>],
) -> (Vec<Recipe<'a>>, Vec<Vec<(u32, u32)>>) {
    let mut recipes = Vec::new();
    let mut add = |recipe| {
        recipes.push(recipe);
        recipes.len() - 1
    };
    let stacks = |stacks: &'a Vec<Option<Stack>>| {
        Vec::from_iter(
            stacks.iter().map(|stack| stack.as_ref().map(|stack| add(Recipe::Stack(stack)))),
        )
    };
    let stacks = Vec::from_iter(sequences.iter().map(stacks));
    let mut windows = vec![Vec::new(); sequences.len()];
    let group = |products: &Vec<(usize, usize)>| {
        let mut pairs = Vec::new();
        for &(a, b) in products {
            if windows[a].is_empty() {
                let window = |index: usize| match (
                    stacks[a][index],
                    stacks[a].get(index + 1).copied().flatten(),
                ) {
                    (first, None) => first,
                    (first, Some(second)) => Some(add(Recipe::Window(first, second))),
                };
                windows[a] = (0..stacks[a].len()).map(window).collect();
            }
            let present = windows[a].iter().rev().zip(&stacks[b]).filter_map(|(a, b)| a.zip(*b));
            pairs.extend(present.map(|(a, b)| (a as u32, b as u32)));
        }
        pairs
    };
    let pairs = groups.iter().map(group).collect();
    (recipes, pairs)
}

/// Fills the parts, which run through the outputs for each block, from strip `first` on.
fn convolve_strips(
    prime: &Prime,
    recipes: &[Recipe],
    terms: &Terms,
    weights: &[u64],
    first: usize,
    parts: &mut [&mut [u64]],
) {
    let (modulus, output_count) = (&prime.modulus, terms.outputs.len());
    let mut sources = Buffer::new(recipes.len() * SLAB);
    let mut sums = Buffer::new(output_count * 2 * SLAB);
    let mut slots = Buffer::new((recipes.len() + terms.groups.len()) * STRIP);
    for strip in 0..parts[0].len() / STRIP {
        // The two halves of the points, at which a shift by one stack is 1 and -1.
        for (half, shift) in [1, modulus.value() - 1].into_iter().enumerate() {
            for (index, recipe) in recipes.iter().enumerate() {
                let (earlier, rest) = sources.split_at_mut(index * SLAB);
                let (slab, source) =
                    (&mut rest[..SLAB], |index: usize| &earlier[index * SLAB..][..SLAB]);
                match *recipe {
                    Recipe::Stack(stack) => {
                        slab.copy_from_slice(&stack.0[(first + strip) * SLAB..][..SLAB]);
                        prime.forward_columns(slab, half, STRIP);
                        modulus.settle(slab);
                    }
                    Recipe::Window(low, high) => {
                        let (low, own) = low.map_or((high, 0), |low| (low, 1));
                        slab.copy_from_slice(source(low));
                        modulus.mix(slab, modulus.factor(own), source(high), modulus.factor(shift));
                    }
                }
            }
            let mut halves = Vec::from_iter(sums.chunks_exact_mut(SLAB).skip(half).step_by(2));
            modulus.sum_terms(
                &mut slots,
                terms,
                weights,
                &Vec::from_iter(sources.chunks_exact(SLAB)),
                &mut halves,
            );
        }
        for (output, sum) in sums.chunks_exact_mut(2 * SLAB).enumerate() {
            prime.inverse_columns(sum, STRIP);
            modulus.leave(&mut sum[SLAB..], prime.scale(1, 2 * Stack::BLOCKS));
            modulus.enter(&mut sum[SLAB..]);
            for (block, words) in sum[SLAB..].chunks_exact(STRIP).enumerate() {
                parts[block * output_count + output][strip * STRIP..][..STRIP]
                    .copy_from_slice(words);
            }
        }
    }
}
