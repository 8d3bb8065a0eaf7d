//! Weighted sums of products of spectra, evaluated in one pass over memory.

use std::sync::Arc;

use num_bigint::BigInt;

use super::buffer::Buffer;
use super::frame::{Frame, Spectrum};
use super::ntt::Prime;
use crate::field::Field;
use crate::kernel::{Output, STRIP, Terms};
use crate::parallel::parallel_map;

/// The products that make a job worth handing to another thread. A rough choice: at about a cycle
/// each, they take some tens of microseconds.
const JOB_PRODUCTS: usize = 1 << 16;

/// Integer weights, reduced for the primes of one frame: each for a factor, then for a sum.
#[derive(Clone, Debug)]
pub struct Weights(pub(super) Vec<Vec<u64>>);

/// The position of a weight in [`Weights`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(u32);

impl Weight {
    /// 1, which all weights have, and which is cheaper than the others.
    pub const ONE: Weight = Weight(0);

    /// The weight at this position of the list given to [`Frame::weights`].
    pub fn listed(index: usize) -> Weight {
        Weight(index as u32 + 1)
    }
}

/// A factor that takes part in [`Sums`].
#[derive(Clone, Copy, Debug)]
pub struct Source(u32);

/// A factor, an earlier sum, or a group of products.
#[derive(Clone, Copy, Debug)]
pub struct Term(Kind, u32);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Factor,
    Sum,
    Group,
}

impl From<Source> for Term {
    fn from(source: Source) -> Term {
        Term(Kind::Factor, source.0)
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
    /// Takes in a factor.
    pub fn source(&mut self, factor: &'a Spectrum) -> Source {
        self.sources.push(factor);
        Source(self.sources.len() as u32 - 1)
    }

    /// Takes in an earlier sum.
    pub fn earlier(&mut self, sum: &'a Spectrum) -> Term {
        Term(Kind::Sum, self.source(sum).0)
    }

    /// The sum of these products, unless there is none.
    pub fn group(&mut self, pairs: impl IntoIterator<Item = (Source, Source)>) -> Option<Term> {
        let pairs: Vec<_> = pairs.into_iter().map(|(a, b)| (a.0, b.0)).collect();
        (!pairs.is_empty()).then(|| {
            self.groups.push(pairs);
            Term(Kind::Group, self.groups.len() as u32 - 1)
        })
    }

    /// Asks for one more result.
    pub fn output(&mut self, terms: Vec<(Term, Weight)>) {
        self.outputs.push(terms);
    }

    /// The results, in the order asked for.
    #[inline(never)]
    pub fn evaluate<F: Field>(mut self, frame: &Frame<F>, weights: &Weights) -> Vec<Spectrum> {
        let mut results: Vec<Spectrum> = self.outputs.iter().map(|_| frame.blank()).collect();
        if self.sources.is_empty() || results.is_empty() {
            results.iter_mut().for_each(|result| result.0.fill(0));
            return results;
        }
        self.run(&frame.basis.primes, frame.words_per_prime(), weights, &mut results);
        results
    }

    fn run(
        &mut self,
        primes: &[Arc<Prime>],
        size: usize,
        weights: &Weights,
        results: &mut [Spectrum],
    ) {
        let terms = arranged(self.sources.len(), std::mem::take(&mut self.groups), &self.outputs);
        let sums = terms.groups.iter().chain(&terms.outputs);
        let products: usize = sums.map(|sum| sum.pairs.len() + sum.weighted.len() + 1).sum();
        let job_size = (JOB_PRODUCTS / products).max(8 * STRIP).next_multiple_of(STRIP);
        let starts = (0..primes.len())
            .flat_map(|prime| (0..size).step_by(job_size).map(move |start| (prime, start)));
        let mut jobs = Vec::from_iter(starts.map(|place| (place, Vec::new())));
        for result in results {
            let parts =
                result.0.chunks_exact_mut(size).flat_map(|words| words.chunks_mut(job_size));
            jobs.iter_mut().zip(parts).for_each(|(job, part)| job.1.push(part));
        }
        let run = |((prime, start), mut parts): ((usize, usize), Vec<&mut [u64]>)| {
            let sources =
                Vec::from_iter(self.sources.iter().map(|source| &source.0[prime * size + start..]));
            let mut slots =
                Buffer::new(((sources.len() + terms.groups.len()) * STRIP).next_power_of_two());
            primes[prime].modulus.sum_terms(
                &mut slots,
                &terms,
                &weights.0[prime],
                &sources,
                &mut parts,
            );
        };
        parallel_map(jobs, JOB_PRODUCTS / (2 * products * job_size.min(size)) + 1, run);
    }
}

/// A group that one output uses with weight 1 becomes part of it, which saves a reduction.
fn arranged(
    source_count: usize,
    mut lists: Vec<Vec<(u32, u32)>>,
    outputs: &[Vec<(Term, Weight)>],
) -> Terms {
    let mut costs = vec![0; lists.len()];
    for (Term(_, index), weight) in outputs.iter().flatten().filter(|term| term.0.0 == Kind::Group)
    {
        costs[*index as usize] += if *weight == Weight::ONE { 1 } else { 2 };
    }
    let (mut groups, mut slots) = (Vec::new(), Vec::new());
    for (pairs, &cost) in lists.iter_mut().zip(&costs) {
        slots.push((source_count + groups.len()) as u32);
        if cost > 1 {
            groups.push(Output { pairs: std::mem::take(pairs), weighted: Vec::new() });
        }
    }
    let output = |terms: &Vec<(Term, Weight)>| {
        let mut output = Output::default();
        for &(Term(kind, index), Weight(weight)) in terms {
            match kind {
                Kind::Factor => output.weighted.push((index, 2 * weight)),
                Kind::Sum => output.weighted.push((index, 2 * weight + 1)),
                Kind::Group if costs[index as usize] == 1 => {
                    output.pairs.extend(&lists[index as usize])
                }
                Kind::Group => output.weighted.push((slots[index as usize], 2 * weight + 1)),
            }
        }
        output
    };
    Terms { outputs: outputs.iter().map(output).collect(), groups }
}

/// Indices, each with its weight.
pub(super) type Weighted = [(usize, Weight)];

/// The terms of weighted sums, each of some groups of products and of some factors.
pub(super) fn grouped_terms<'a>(
    source_count: usize,
    groups: Vec<Vec<(u32, u32)>>,
    outputs: impl Iterator<Item = [&'a Weighted; 2]>,
) -> Terms {
    let terms = |kind, list: &'a Weighted| {
        list.iter().map(move |&(index, weight)| (Term(kind, index as u32), weight))
    };
    let outputs = outputs
        .map(|[groups, factors]| terms(Kind::Group, groups).chain(terms(Kind::Factor, factors)));
    arranged(source_count, groups, &Vec::from_iter(outputs.map(Iterator::collect)))
}

impl<F: Field> Frame<F> {
    /// Prepares a list of weights.
    pub fn weights(&self, list: &[BigInt]) -> Weights {
        Weights(Vec::from_iter(self.basis.primes.iter().map(|prime| {
            let (word, radix) = (prime.modulus.word, prime.modulus.sum_radix());
            let residues =
                [1].into_iter().chain(list.iter().map(|weight| word.reduce_integer(weight)));
            residues.flat_map(|residue| [residue, word.mul(residue, radix)]).collect()
        })))
    }

    /// An earlier sum, if any, plus the products of pairs of factors.
    pub fn sum_of_products<'a>(
        &self,
        start: Option<&Spectrum>,
        pairs: impl IntoIterator<Item = (&'a Spectrum, &'a Spectrum)>,
    ) -> Spectrum {
        let (size, mut sum) = (self.words_per_prime(), self.blank());
        let mut pairs = Vec::from_iter(pairs.into_iter().map(|(a, b)| (&*a.0, &*b.0)));
        for (index, (prime, words)) in
            self.basis.primes.iter().zip(sum.0.chunks_exact_mut(size)).enumerate()
        {
            prime.modulus.sum_products(words, start.map(|start| &start.0[index * size..]), &pairs);
            pairs.iter_mut().for_each(|(a, b)| (*a, *b) = (&a[size..], &b[size..]));
        }
        sum
    }

    /// The product of two factors, as a sum.
    #[inline(never)]
    pub fn product(&self, mut a: Spectrum, b: &Spectrum) -> Spectrum {
        let size = self.words_per_prime();
        let parts = a.0.chunks_exact_mut(size).zip(b.0.chunks_exact(size));
        for (prime, (a, b)) in self.basis.primes.iter().zip(parts) {
            prime.modulus.multiply(a, b);
        }
        a
    }

    /// The negative of a factor.
    pub fn negated(&self, mut a: Spectrum) -> Spectrum {
        for (prime, words) in
            self.basis.primes.iter().zip(a.0.chunks_exact_mut(self.words_per_prime()))
        {
            prime.modulus.leave(words, prime.modulus.factor(prime.modulus.value() - 1));
            prime.modulus.enter(words);
        }
        a
    }
}
