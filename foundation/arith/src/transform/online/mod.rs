//! Sums of products of p-adic polynomials, one digit at a time.
//!
//! A *sequence* is a polynomial in `T` with p-adic coefficients, given as one row of digits for each
//! power of `p`. Digit `k` of a product `a b` is `Σ a[i] b[k - i]` and a carry. Modulo `p` that takes
//! one transform prime, `p` itself; the auxiliary primes serve only to find the next carry.
//!
//! Each row is transformed once. The products are bound by memory, so a term is computed as early
//! as its later factor allows, for many digits at once. For digit 83, by where `max(i, j)` lies:
//!
//! ```text
//!  0             32            64     72     80   83
//!  |   window    |   window    | run  | run  | run ..|
//!  '-- for 64..96, by `far` ---'-- for 80..88 -'--.--'
//!                                              for 83 alone
//! ```

mod far;

use std::collections::VecDeque;

use num_bigint::BigInt;
use slp_run::Result;

use super::buffer::Buffer;
use super::frame::{Frame, Radix};
use super::sums::{Weight, Weights, grouped_terms};
use crate::field::{Field, WordField};
use crate::kernel::{RUN, Recipe, Run, TILE, Terms};
use crate::parallel::parallel_map;
use far::Far;

/// Within so many runs, multiplying term by term beats one more transform. Set by trial.
const WINDOW: usize = 4;
/// The tiles that make one job for a thread.
const JOB_TILES: usize = 16;

/// The sums to compute.
#[derive(Debug, Default)]
pub struct Formulas {
    /// How many sequences there are.
    pub sequences: usize,
    /// Sums of products of two sequences, each computed once.
    pub groups: Vec<Vec<(usize, usize)>>,
    /// For each sum, the groups and then the sequences that it adds up.
    pub sums: Vec<[Vec<(usize, Weight)>; 2]>,
    /// The listed weights.
    pub weights: Vec<BigInt>,
    /// The logarithm of a bound for each sum's total weight.
    pub weight_bits: f64,
}

/// Some of the sums, arranged to be computed together.
#[derive(Debug)]
pub struct Selection {
    sums: Vec<usize>,
    terms: Terms,
    /// The sequences that they read.
    read: Vec<usize>,
}

impl Formulas {
    /// Arranges some sums, at least one.
    pub fn select(&self, sums: Vec<usize>) -> Selection {
        let mut groups = vec![Vec::new(); self.groups.len()];
        let mut read = Vec::new();
        for [products, linear] in sums.iter().map(|&sum| &self.sums[sum]) {
            read.extend(linear.iter().map(|term| term.0));
            for &(group, _) in products {
                if groups[group].is_empty() {
                    groups[group]
                        .extend(self.groups[group].iter().map(|&(a, b)| (a as u32, b as u32)));
                    read.extend(self.groups[group].iter().flat_map(|&(a, b)| [a, b]));
                }
            }
        }
        read.sort_unstable();
        read.dedup();
        let outputs = sums.iter().map(|&sum| self.sums[sum].each_ref().map(Vec::as_slice));
        Selection { terms: grouped_terms(self.sequences, groups, outputs), sums, read }
    }
}

impl Selection {
    /// The indices of the sums.
    pub fn sums(&self) -> &[usize] {
        &self.sums
    }

    fn recipe<'a>(&'a self, weights: &'a [u64], sequences: usize, is_mirrored: bool) -> Recipe<'a> {
        let Self { sums, terms, read } = self;
        Recipe { terms, weights, sequences, read, sums, is_mirrored }
    }
}

/// One run of each sequence or of each sum: by prime, then by tile, then by sequence or sum.
#[derive(Debug)]
struct Block(Buffer);

impl Block {
    fn zero(frame: &Frame<WordField>, count: usize) -> Self {
        let mut words = Buffer::new(frame.basis.primes.len() * frame.lanes * count * RUN);
        // Most of this is the system's work on fresh pages, which threads can share.
        parallel_map(words.chunks_mut(1 << 18), 1, |words| words.fill(0));
        Self(words)
    }

    fn runs(&self) -> &[Run] {
        self.0.as_chunks().0.as_chunks().0
    }

    fn runs_mut(&mut self) -> &mut [Run] {
        self.0.as_chunks_mut().0.as_chunks_mut().0
    }
}

/// Sequences whose digits arrive one by one, and the sums that some [`Formulas`] make of them.
#[derive(Debug)]
pub struct Online {
    frame: Frame<WordField>,
    weights: Weights,
    all: Selection,
    far: Far,
    /// The length of a sum.
    width: usize,
    /// The place of the current digit.
    place: usize,
    /// The current digit of each sequence, without its last zeros.
    digits: Vec<Vec<u64>>,
    /// The sequences whose digit has changed since it was transformed modulo `p`.
    changed: Vec<usize>,
    /// The transforms of the digits, up to the current run.
    history: Vec<Block>,
    /// From the current run on: what earlier runs give to the sums.
    ahead: VecDeque<Block>,
    /// For each sum, its carry modulo each prime.
    carries: Vec<Vec<u64>>,
    /// Room to transform a row of each sequence, and of each sum modulo each prime.
    inputs: Buffer,
    outputs: Buffer,
}

impl Online {
    /// The most digits, which bounds the size of the sums.
    pub const MAX_DIGITS: usize = 1 << 14;

    /// For sums of `width` coefficients, in a field from [`WordField::random`].
    pub fn new(field: &WordField, formulas: &Formulas, width: usize) -> Self {
        let frame = frame(field, formulas, width);
        let (primes, sums) = (frame.basis.primes.len(), formulas.sums.len());
        Self {
            weights: frame.weights(&formulas.weights),
            all: formulas.select((0..sums).collect()),
            far: Far::new(formulas),
            place: 0,
            digits: vec![Vec::new(); formulas.sequences],
            changed: Vec::new(),
            history: Vec::new(),
            ahead: VecDeque::new(),
            carries: vec![vec![0; primes * width]; sums],
            inputs: Buffer::new(formulas.sequences * stride(&frame)),
            outputs: Buffer::new(primes * sums * stride(&frame)),
            frame,
            width,
        }
    }

    /// Roughly the bytes that it holds while it works on the digit in some place.
    pub fn bytes(field: &WordField, formulas: &Formulas, width: usize, place: usize) -> f64 {
        let (runs, frame) = (place / RUN, frame(field, formulas, width));
        let (sequences, sums) = (formulas.sequences, formulas.sums.len());
        let (ahead, height) = far::extent(runs);
        let spectra = ((runs + 1) * RUN + 1) * sequences + (ahead * RUN + 3) * sums;
        let columns = (sequences + sums) * height * size_of::<Run>();
        (spectra * frame.spectrum_bytes() + columns * rayon::current_num_threads()) as f64
    }

    /// How many digits are final.
    pub fn precision(&self) -> usize {
        self.place
    }

    /// Starts a digit, in which every sequence is zero. `proceed` is asked between long steps.
    pub fn begin(&mut self, proceed: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
        assert!(self.place < Self::MAX_DIGITS, "the sums would outgrow the transform primes");
        self.digits.iter_mut().for_each(Vec::clear);
        if !self.place.is_multiple_of(RUN) {
            return Ok(());
        }
        self.ahead.pop_front();
        let runs = self.history.len();
        let ahead = self.ahead.len().max(far::reach(runs));
        self.ahead.resize_with(ahead, || Block::zero(&self.frame, self.carries.len()));
        if runs > 0 && runs.is_multiple_of(WINDOW) {
            let ahead = self.ahead.make_contiguous();
            self.far.add(&self.frame, &self.weights, &self.history, ahead, proceed)?;
        }
        self.history.push(Block::zero(&self.frame, self.digits.len()));
        if !runs.is_multiple_of(WINDOW) {
            self.add_window();
        }
        Ok(())
    }

    /// Sets the current digit of a sequence.
    pub fn set(&mut self, sequence: usize, digits: &[u64]) {
        let length = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
        if length > 0 || !self.digits[sequence].is_empty() {
            digits[..length].clone_into(&mut self.digits[sequence]);
            self.changed.push(sequence);
        }
    }

    /// What `finish` makes of the current digit of each selected sum.
    pub fn sums<T: Send>(
        &mut self,
        selection: &Selection,
        finish: impl Fn(&[u64]) -> T + Sync,
    ) -> Vec<T> {
        self.take_in_changes();
        self.add_latest(0, Some(selection));
        let Self { frame, carries, width, .. } = self;
        let rows = self.outputs.chunks_exact_mut(stride(frame)).zip(&selection.sums);
        parallel_map(rows, frame.grain(), |(row, &sum)| {
            coefficients(frame, 0, row);
            frame.field().add_scaled(&mut row[..*width], [(&carries[sum][..*width], &1)]);
            finish(&row[..*width])
        })
    }

    /// Makes the current digits final, given that of each sum.
    pub fn commit(&mut self, sums: &[Vec<u64>]) {
        self.take_in_changes();
        let present = (0..self.digits.len()).filter(|&sequence| !self.digits[sequence].is_empty());
        let present = Vec::from_iter(present);
        for prime in 1..self.frame.basis.primes.len() {
            self.take_in(prime, &present);
            self.add_latest(prime, None);
        }
        self.carry(sums);
        self.place += 1;
    }

    fn take_in_changes(&mut self) {
        let mut changed = std::mem::take(&mut self.changed);
        changed.sort_unstable();
        changed.dedup();
        self.take_in(0, &changed);
    }

    /// Transforms the current digits of some sequences modulo a prime.
    fn take_in(&mut self, prime: usize, sequences: &[usize]) {
        let (frame, digits, member) = (&self.frame, &self.digits, self.place % RUN);
        let (ntt, lanes) = (&frame.basis.primes[prime], frame.lanes);
        let rows = self.inputs.chunks_exact_mut(stride(frame)).zip(sequences);
        let rows = parallel_map(rows, frame.grain(), |(row, &sequence)| {
            let cells = &digits[sequence];
            row[..cells.len()].copy_from_slice(cells);
            ntt.forward_row(&mut row[..lanes.next_power_of_two()], cells.len(), lanes);
            ntt.modulus.settle(&mut row[..lanes]);
            row.as_chunks::<TILE>().0
        });
        let latest = self.history.last_mut().expect("a digit has begun").runs_mut();
        let size = lanes / TILE * digits.len();
        let jobs = latest[prime * size..][..size].chunks_mut(JOB_TILES * digits.len());
        parallel_map(jobs.zip((0..).step_by(JOB_TILES)), 4, |(tiles, start)| {
            for (runs, tile) in tiles.chunks_exact_mut(digits.len()).zip(start..) {
                for (&sequence, row) in sequences.iter().zip(&rows) {
                    runs[sequence][member] = row[tile];
                }
            }
        });
    }

    /// Leaves the values modulo a prime of some sums, or of all, in `outputs`.
    fn add_latest(&mut self, prime: usize, selection: Option<&Selection>) {
        let (frame, selection) = (&self.frame, selection.unwrap_or(&self.all));
        let (sequences, sums, tiles) = (self.digits.len(), self.carries.len(), frame.lanes / TILE);
        let recipe = selection.recipe(&self.weights.0[prime], sequences, self.place >= RUN);
        let rows = self.outputs[prime * sums * stride(frame)..].chunks_exact_mut(stride(frame));
        let rows = rows.take(selection.sums.len()).map(|row| &mut row.as_chunks_mut().0[..tiles]);
        let blocks = [&self.history[0], &self.history[self.place / RUN], &self.ahead[0]];
        let [first, latest, starts] = blocks.map(Block::runs);
        parallel_map(jobs(rows, JOB_TILES).into_iter().enumerate(), 1, |(job, mut rows)| {
            let groups = selection.terms.groups.len();
            let mut results = Buffer::new((groups + rows.len()) * TILE);
            let results = results.as_chunks_mut().0;
            for index in 0..rows[0].len() {
                let tile = prime * tiles + job * JOB_TILES + index;
                let runs = [
                    &first[tile * sequences..],
                    &latest[tile * sequences..],
                    &starts[tile * sums..],
                ];
                frame.basis.primes[prime].modulus.sum_member(&recipe, self.place, runs, results);
                rows.iter_mut()
                    .zip(&results[groups..])
                    .for_each(|(row, result)| row[index] = *result);
            }
        });
    }

    /// Gives the current run the terms whose later factor lies in an earlier run of its window.
    fn add_window(&mut self) {
        let (frame, history, run) = (&self.frame, &self.history, self.place / RUN);
        let (sequences, sums, tiles) = (self.digits.len(), self.carries.len(), frame.lanes / TILE);
        let jobs = self.ahead[0].runs_mut().chunks_mut(JOB_TILES * sums);
        parallel_map(jobs.zip((0..).step_by(JOB_TILES)), 1, |(results, start)| {
            let mut groups = Buffer::new(self.all.terms.groups.len() * RUN * TILE);
            let groups = groups.as_chunks_mut().0.as_chunks_mut().0;
            for (results, tile) in results.chunks_exact_mut(sums).zip(start..) {
                let prime = tile / tiles;
                let recipe = self.all.recipe(&self.weights.0[prime], sequences, run >= WINDOW);
                let triple = |later: usize| {
                    [later, run - later - 1, run - later]
                        .map(|i| &history[i].runs()[tile * sequences..])
                };
                let triples = Vec::from_iter((run - run % WINDOW..run).map(triple));
                frame.basis.primes[prime].modulus.sum_run(&recipe, &triples, groups, results);
            }
        });
    }

    /// Finds each sum's carry from its digit, and from its values modulo the other primes.
    fn carry(&mut self, sums: &[Vec<u64>]) {
        let (frame, width) = (&self.frame, self.width);
        let mut residues = Vec::from_iter(sums.iter().map(|_| Vec::new()));
        for (index, row) in self.outputs.chunks_exact_mut(stride(frame)).enumerate() {
            residues[index % sums.len()].push(row);
        }
        let jobs = residues.into_iter().zip(&mut self.carries).enumerate();
        parallel_map(jobs, frame.grain(), |(sum, (mut rows, carries))| {
            for (prime, row) in rows.iter_mut().enumerate().skip(1) {
                coefficients(frame, prime, row);
            }
            // The digit includes the old carry.
            carries[..width].fill(0);
            rows[0][..sums[sum].len()].copy_from_slice(&sums[sum]);
            rows[0][sums[sum].len()..width].fill(0);
            let mut rows = Vec::from_iter(rows.into_iter().map(|row| &mut row[..width]));
            let mut carries = Vec::from_iter(carries.chunks_exact_mut(width));
            frame.basis.split_digits(frame.field(), &mut rows, &mut carries);
        });
    }
}

fn frame(field: &WordField, formulas: &Formulas, width: usize) -> Frame<WordField> {
    let bits = formulas.weight_bits + ((width * Online::MAX_DIGITS) as f64).log2();
    Frame::new(field, Radix::Prime, 1, width, bits)
}

/// The distance between rows that are transformed in place. The padding spreads them over the cache.
fn stride(frame: &Frame<WordField>) -> usize {
    frame.lanes.next_power_of_two() + TILE
}

/// From the values of a sum to its coefficients.
fn coefficients(frame: &Frame<WordField>, prime: usize, row: &mut [u64]) {
    let (ntt, length) = (&frame.basis.primes[prime], frame.lanes.next_power_of_two());
    ntt.inverse_row(&mut row[..length], frame.lanes);
    ntt.modulus.leave(&mut row[..frame.lanes], ntt.scale(ntt.modulus.sum_radix(), length));
}

/// Cuts equally long rows into jobs, each with so many items of every row.
fn jobs<'a, T>(rows: impl Iterator<Item = &'a mut [T]>, size: usize) -> Vec<Vec<&'a mut [T]>> {
    let mut jobs = Vec::new();
    for row in rows {
        jobs.resize_with(row.len().div_ceil(size), Vec::new);
        jobs.iter_mut().zip(row.chunks_mut(size)).for_each(|(job, part)| job.push(part));
    }
    jobs
}
