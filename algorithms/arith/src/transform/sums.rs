//! Weighted sums of products of spectra, evaluated in one pass over memory.

use num_bigint::BigInt;
use rayon::prelude::*;

use super::buffer::Buffer;
use super::frame::{Frame, Spectrum};
use crate::field::Field;
use crate::kernel::{TILE, Terms};

/// The packed tiles of one pass should fit the second-level cache.
const PACKED_WORDS: usize = 1 << 15;
/// The products that make a job worth handing to another thread.
const JOB_PRODUCTS: usize = 1 << 19;

/// Integer weights, reduced for the primes of one frame.
#[derive(Clone, Debug)]
pub struct Weights(Vec<Vec<u64>>);

/// The position of a weight in [`Weights`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(u32);

impl Weight {
    /// 1, which all weights have.
    pub const ONE: Weight = Weight(0);
    /// -1, which all weights have.
    pub const MINUS_ONE: Weight = Weight(1);

    /// The weight at this position of the list given to [`Frame::weights`].
    pub fn listed(index: usize) -> Weight {
        Weight(index as u32 + 2)
    }
}

/// A spectrum that takes part in [`Sums`].
#[derive(Clone, Copy, Debug)]
pub struct Source(u32);

/// A source, or a sum of products of sources.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    index: u32,
    is_group: bool,
}

impl From<Source> for Term {
    fn from(source: Source) -> Term {
        Term { index: source.0, is_group: false }
    }
}

/// A batch of sums. A group of products is computed once, however many outputs use it.
#[derive(Default)]
pub struct Sums<'a> {
    sources: Vec<&'a Spectrum>,
    groups: Vec<Vec<(u32, u32)>>,
    outputs: Vec<Vec<(Term, Weight)>>,
}

impl<'a> Sums<'a> {
    /// Takes in a spectrum.
    pub fn source(&mut self, spectrum: &'a Spectrum) -> Source {
        self.sources.push(spectrum);
        Source(self.sources.len() as u32 - 1)
    }

    /// The sum of these products, unless there is none.
    pub fn group(&mut self, pairs: impl IntoIterator<Item = (Source, Source)>) -> Option<Term> {
        let pairs: Vec<_> = pairs.into_iter().map(|(a, b)| (a.0, b.0)).collect();
        (!pairs.is_empty()).then(|| {
            self.groups.push(pairs);
            Term { index: self.groups.len() as u32 - 1, is_group: true }
        })
    }

    /// Asks for one more result.
    pub fn output(&mut self, terms: Vec<(Term, Weight)>) {
        self.outputs.push(terms);
    }

    /// The results, in the order asked for.
    pub fn evaluate<F: Field>(self, frame: &Frame<F>, weights: &Weights) -> Vec<Spectrum> {
        let source_count = self.sources.len();
        let slot = |&(term, weight): &(Term, Weight)| {
            (term.index + if term.is_group { source_count as u32 } else { 0 }, weight.0)
        };
        let outputs = self.outputs.iter().map(|terms| terms.iter().map(slot).collect()).collect();
        let terms = Terms { source_count, groups: self.groups, outputs };
        let mut results: Vec<Spectrum> = self.outputs.iter().map(|_| frame.blank()).collect();
        if source_count == 0 {
            results.iter_mut().for_each(|result| result.0.fill(0));
            return results;
        }

        let size = frame.words_per_prime();
        let chunk = (PACKED_WORDS / terms.slot_count() / TILE).clamp(2, 16) * TILE;
        let products: usize = terms.groups.iter().chain(&terms.outputs).map(Vec::len).sum();
        let job_size = (JOB_PRODUCTS / products.max(1)).max(8 * chunk).next_multiple_of(chunk);
        let mut jobs: Vec<(usize, usize, Vec<&mut [u64]>)> = (0..frame.basis.primes.len())
            .flat_map(|prime| {
                (0..size).step_by(job_size).map(move |start| (prime, start, Vec::new()))
            })
            .collect();
        for result in &mut results {
            let parts =
                result.0.chunks_exact_mut(size).flat_map(|words| words.chunks_mut(job_size));
            jobs.iter_mut().zip(parts).for_each(|(job, part)| job.2.push(part));
        }
        let sources: Vec<&[u64]> = self.sources.iter().map(|source| &*source.0).collect();
        let run = |(prime, start, mut parts): (usize, usize, Vec<&mut [u64]>)| {
            let modulus = &frame.basis.primes[prime].modulus;
            let length = job_size.min(size - start);
            let mut packed =
                Buffer::new((terms.slot_count() * chunk.min(length)).next_power_of_two());
            for offset in (0..length).step_by(chunk) {
                let (from, count) = (prime * size + start + offset, chunk.min(length - offset));
                let slots = &mut packed[..terms.slot_count() * count];
                modulus.pack(slots, terms.slot_count(), &sources, from..from + count);
                modulus.sum_products(slots, &terms, &weights.0[prime], &mut parts);
                parts.iter_mut().for_each(|part| *part = &mut std::mem::take(part)[count..]);
            }
        };
        // A single result is asked for from inside parallel loops, which must not be re-entered.
        if terms.outputs.len() > 1 && products * size > JOB_PRODUCTS {
            jobs.into_par_iter().for_each(run);
        } else {
            jobs.into_iter().for_each(run);
        }
        results
    }
}

impl<F: Field> Frame<F> {
    /// Prepares 1, -1 and a list of further weights.
    pub fn weights(&self, list: &[BigInt]) -> Weights {
        let primes = self.basis.primes.iter().map(|prime| prime.modulus.word);
        Weights(Vec::from_iter(primes.map(|word| {
            let listed = list.iter().map(|weight| word.reduce_integer(weight));
            [1, word.neg(1)].into_iter().chain(listed).collect()
        })))
    }

    /// `start + sign * Σ a b`, where `sign` is [`Weight::ONE`] or [`Weight::MINUS_ONE`].
    pub fn sum_of_products<'a>(
        &self,
        start: Option<&'a Spectrum>,
        sign: Weight,
        pairs: impl IntoIterator<Item = (&'a Spectrum, &'a Spectrum)>,
    ) -> Spectrum {
        let mut sums = Sums::default();
        let pairs: Vec<_> =
            pairs.into_iter().map(|(a, b)| (sums.source(a), sums.source(b))).collect();
        let start = start.map(|start| (sums.source(start).into(), Weight::ONE));
        let products = sums.group(pairs).map(|group| (group, sign));
        sums.output(start.into_iter().chain(products).collect());
        sums.evaluate(self, &self.weights(&[])).remove(0)
    }

    /// The product of two spectra.
    pub fn product(&self, mut a: Spectrum, b: &Spectrum) -> Spectrum {
        let size = self.words_per_prime();
        let parts = a.0.chunks_exact_mut(size).zip(b.0.chunks_exact(size));
        for (prime, (a, b)) in self.basis.primes.iter().zip(parts) {
            prime.modulus.multiply(a, b);
        }
        a
    }
}
