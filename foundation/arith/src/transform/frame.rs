//! Two-dimensional transforms of grids.

use std::ops::Range;
use std::sync::Arc;

use super::basis::Basis;
use super::buffer::Buffer;
use super::ntt::Prime;
use super::spread::Operand;
use crate::field::Field;
use crate::grid::Grid;
use crate::kernel::{STRIP, TILE};
use crate::parallel::parallel_map;

/// How many spectra a stack holds. Every frame has room for a transform along two stacks.
pub(super) const STACK_BLOCKS: usize = 32;

/// From this width on, a transform takes long enough to repay a change of thread for each prime.
const THREADED_LANES: usize = 1 << 15;

/// What the rows of a grid stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    /// Powers of a variable `t`.
    Series,
    /// Powers of the characteristic, so that rows carry into one another. The field must come
    /// from [`WordField::random`](crate::WordField::random).
    Prime,
}

/// The shape of a transform: products of grids of one height, up to some width.
#[derive(Clone, Debug)]
pub struct Frame<F: Field> {
    field: F,
    pub(super) basis: Arc<Basis<F::Elem>>,
    radix: Radix,
    height: usize,
    /// Evaluation points along `T`. If a power of two, wider products wrap around.
    pub(super) lanes: usize,
}

/// A grid's values at the points of a [`Frame`], where products are pointwise.
///
/// A *factor* comes from [`Frame::forward`]. A *sum* comes from multiplying factors, and has its own
/// scale: only sums are transformed back. The words are ordered by prime, then by tile of lanes, then by point along `t`.
#[derive(Debug)]
pub struct Spectrum(pub(super) Buffer);

/// What the digits of one block of rows carry into the next. Series carry nothing.
#[derive(Clone, Debug, Default)]
pub struct Carry(Vec<u64>);

/// The number of lanes for a width: a sum of few powers of two, so that truncation pays. It
/// is a multiple of a sixteenth of the next power, or that power if under an eighth would be saved.
fn lanes_for(width: usize) -> usize {
    let lanes = width.max(1).next_multiple_of((width.next_power_of_two() / 16).max(TILE));
    if 8 * lanes > 7 * lanes.next_power_of_two() { lanes.next_power_of_two() } else { lanes }
}

impl<F: Field> Frame<F> {
    /// A frame for results of up to `width` columns, whose cells are sums of products of two
    /// cells with integer weights. `weight_bits` bounds the logarithm of the total weight.
    #[inline(never)]
    pub fn new(field: &F, radix: Radix, height: usize, width: usize, weight_bits: f64) -> Self {
        assert!(height.is_power_of_two(), "a frame's height is a power of two");
        let lanes = lanes_for(width);
        let bits = 2.0 * field.size_bits() + weight_bits;
        let basis = field.transforms().basis(
            field,
            lanes.max(2 * height.max(STACK_BLOCKS)),
            bits,
            radix == Radix::Prime,
        );
        Self { field: field.clone(), basis, radix, height, lanes }
    }

    /// The field of the cells.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// What the rows stand for.
    pub fn radix(&self) -> Radix {
        self.radix
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The memory that one spectrum takes.
    pub fn spectrum_bytes(&self) -> usize {
        8 * self.basis.primes.len() * self.words_per_prime()
    }

    /// How many transforms pay for a change of thread: by a rough choice, 16 KiB of spectra.
    pub fn grain(&self) -> usize {
        ((1 << 14) / self.spectrum_bytes()).max(1)
    }

    /// How many rows of one transform pay for a change of thread.
    pub(crate) fn row_grain(&self) -> usize {
        THREADED_LANES.div_ceil(self.lanes)
    }

    pub(super) fn words_per_prime(&self) -> usize {
        (self.lanes * self.points()).next_multiple_of(STRIP)
    }

    /// Evaluation points along `t`.
    fn points(&self) -> usize {
        if self.height == 1 { 1 } else { 2 * self.height }
    }

    fn ntt(&self, prime: usize) -> &Prime {
        &self.basis.primes[prime]
    }

    /// Runs a job on each prime's equal share of the words, on several threads if they are long.
    fn for_each_prime(&self, words: &mut [u64], job: &(dyn Fn(usize, &mut [u64]) + Sync)) {
        let shares = words.chunks_exact_mut(words.len() / self.basis.primes.len()).enumerate();
        if self.height * self.lanes >= THREADED_LANES {
            parallel_map(shares, 1, |(prime, share)| job(prime, share));
        } else {
            shares.for_each(|(prime, share)| job(prime, share));
        }
    }

    /// The distance between rows of scratch. The padding spreads a column over the cache's sets.
    fn stride(&self) -> usize {
        self.lanes.next_power_of_two() + TILE
    }

    pub(super) fn blank(&self) -> Spectrum {
        Spectrum(Buffer::new(self.spectrum_bytes() / 8))
    }

    /// Transforms a grid that is no larger than the frame.
    #[inline(never)]
    pub fn forward(&self, grid: &Grid<F::Elem>) -> Spectrum {
        assert!(grid.height() <= self.height && grid.width() <= self.lanes, "the grid must fit");
        if self.height == 1 {
            return self.forward_polynomial(grid.cells());
        }
        let (mut spectrum, stride) = (self.blank(), self.stride());
        let mut scratch = Buffer::new(self.height * stride);
        let operands = Vec::from_iter((0..grid.height()).map(|row| self.operand(grid.row(row))));
        for (prime, words) in spectrum.0.chunks_exact_mut(self.words_per_prime()).enumerate() {
            let ntt = self.ntt(prime);
            let rows = scratch.chunks_exact_mut(stride).enumerate();
            parallel_map(rows, self.row_grain(), |(index, row)| match operands.get(index) {
                Some(operand) => self.forward_row(prime, operand, row),
                None => row.fill(0),
            });
            let tiles = words.chunks_exact_mut(self.points() * TILE).enumerate();
            parallel_map(tiles, THREADED_LANES / (self.points() * TILE), |(column, tile)| {
                let (low, high) = tile.split_at_mut(self.height * TILE);
                for (cells, row) in low.chunks_exact_mut(TILE).zip(scratch.chunks_exact(stride)) {
                    cells.copy_from_slice(&row[column * TILE..][..TILE]);
                }
                // The upper rows are zero, so the first layer only copies.
                high.copy_from_slice(low);
                ntt.forward_columns(low, 0, TILE);
                ntt.forward_columns(high, 1, TILE);
                ntt.modulus.settle(tile);
            });
        }
        spectrum
    }

    /// In a frame of one row: transforms a polynomial.
    #[inline(never)]
    pub fn forward_polynomial(&self, cells: &[F::Elem]) -> Spectrum {
        assert!(self.height == 1 && cells.len() <= self.lanes, "the polynomial must fit");
        let (mut spectrum, operand) = (self.blank(), self.operand(cells));
        self.for_each_prime(&mut spectrum.0, &|prime, words| {
            if self.lanes.is_power_of_two() {
                self.forward_row(prime, &operand, words);
            } else {
                let mut row = Buffer::new(self.stride());
                self.forward_row(prime, &operand, &mut row);
                words[..self.lanes].copy_from_slice(&row[..self.lanes]);
            }
            words[self.lanes..].fill(0);
            self.ntt(prime).modulus.settle(words);
        });
        spectrum
    }

    fn operand<'a>(&self, cells: &'a [F::Elem]) -> Operand<'a, F::Elem> {
        self.basis.operand(&self.field, cells)
    }

    fn forward_row(&self, prime: usize, operand: &Operand<F::Elem>, row: &mut [u64]) {
        self.basis.spread(&self.field, operand, prime, row);
        let row = &mut row[..self.lanes.next_power_of_two()];
        self.ntt(prime).forward_row(row, operand.cells.len(), self.lanes);
    }

    /// Some columns of the lower rows of a sum of products.
    pub fn inverse(&self, sum: &Spectrum, columns: Range<usize>) -> Grid<F::Elem> {
        self.inverse_block(sum, None, &mut Carry::default(), columns)
    }

    /// Like [`Frame::inverse`] for one block of a longer product: the upper rows of the `previous`
    /// block's sum are added, and so is the `carry`, which is updated in these columns.
    #[inline(never)]
    pub fn inverse_block(
        &self,
        sum: &Spectrum,
        previous: Option<&Spectrum>,
        carry: &mut Carry,
        columns: Range<usize>,
    ) -> Grid<F::Elem> {
        let (size, stride) = (self.words_per_prime(), self.stride());
        let mut scratch = Buffer::new(self.basis.primes.len() * self.height * stride);
        self.for_each_prime(&mut scratch, &|index, rows| {
            let (ntt, words) = (self.ntt(index), &sum.0[index * size..][..size]);
            if self.height == 1 {
                rows[..size].copy_from_slice(words);
            } else {
                let previous = previous.map(|previous| &previous.0[index * size..][..size]);
                let mut tile = Buffer::new(self.points() * TILE);
                self.inverse_columns(ntt, words, previous, &mut tile, rows);
            }
            rows.chunks_exact_mut(stride).for_each(|row| self.inverse_row(ntt, row, &columns));
        });
        let mut grid = Grid::filled(self.height, columns.len(), self.field.zero());
        if self.radix == Radix::Prime {
            carry.0.resize(self.basis.primes.len() * self.lanes, 0);
        }
        let carries = carry.0.chunks_exact_mut(self.lanes);
        let mut carries: Vec<_> = carries.map(|row| &mut row[columns.clone()]).collect();
        for index in 0..self.height {
            let rows = scratch.chunks_exact_mut(stride).skip(index).step_by(self.height);
            let mut rows: Vec<_> = rows.map(|row| &mut row[columns.clone()]).collect();
            let out = grid.row_mut(index);
            match self.radix {
                Radix::Series => self.basis.collect(&self.field, &mut rows, out),
                Radix::Prime => {
                    self.basis.split_digits(&self.field, &mut rows, &mut carries);
                    self.field.read_words(rows[0], out);
                }
            }
        }
        grid
    }

    fn inverse_columns(
        &self,
        ntt: &Prime,
        words: &[u64],
        previous: Option<&[u64]>,
        tile: &mut [u64],
        rows: &mut [u64],
    ) {
        let half = self.height * TILE;
        for (column, values) in words.chunks_exact(2 * half).enumerate() {
            if let Some(previous) = previous {
                // Shifting by the height is a factor of 1 at half of the points and -1 at the rest.
                let previous = &previous[2 * half * column..];
                ntt.modulus.add_tight(&mut tile[..half], values, previous, false);
                ntt.modulus.add_tight(&mut tile[half..], &values[half..], &previous[half..], true);
            } else {
                tile.copy_from_slice(values);
            }
            ntt.inverse_columns(tile, TILE);
            for (row, cells) in rows.chunks_exact_mut(self.stride()).zip(tile.chunks_exact(TILE)) {
                row[column * TILE..][..TILE].copy_from_slice(cells);
            }
        }
    }

    fn inverse_row(&self, ntt: &Prime, row: &mut [u64], columns: &Range<usize>) {
        let length = self.lanes.next_power_of_two();
        ntt.inverse_row(&mut row[..length], self.lanes);
        let tiles = columns.start / TILE * TILE..columns.end.next_multiple_of(TILE);
        ntt.modulus
            .leave(&mut row[tiles], ntt.scale(ntt.modulus.sum_radix(), length * self.points()));
    }

    /// In a frame of one series row: the columns from `start` on of a polynomial times a spectrum.
    pub fn multiply_row(
        &self,
        cells: &[F::Elem],
        by: &Spectrum,
        start: usize,
        out: &mut [F::Elem],
    ) {
        self.map_row(cells, start, out, &|prime, values| {
            self.ntt(prime).modulus.multiply(values, &by.0[prime * self.words_per_prime()..]);
        });
    }

    /// In a frame of one series row: the first columns of a polynomial's square.
    pub(crate) fn square_row(&self, cells: &[F::Elem], out: &mut [F::Elem]) {
        self.map_row(cells, 0, out, &|prime, values| self.ntt(prime).modulus.square(values));
    }

    /// There and back in one buffer, with the values modulo each prime multiplied on the way.
    #[inline(never)]
    fn map_row(
        &self,
        cells: &[F::Elem],
        start: usize,
        out: &mut [F::Elem],
        multiply: &(dyn Fn(usize, &mut [u64]) + Sync),
    ) {
        assert!(self.height == 1 && self.radix == Radix::Series, "a frame for plain polynomials");
        let (columns, stride) = (start..start + out.len(), self.stride());
        let mut scratch = Buffer::new(self.basis.primes.len() * stride);
        let operand = self.operand(cells);
        self.for_each_prime(&mut scratch, &|prime, row| {
            self.forward_row(prime, &operand, row);
            multiply(prime, &mut row[..self.lanes]);
            self.inverse_row(self.ntt(prime), row, &columns);
        });
        let rows = scratch.chunks_exact_mut(stride);
        let mut rows: Vec<_> = rows.map(|row| &mut row[columns.clone()]).collect();
        self.basis.collect(&self.field, &mut rows, out);
    }
}
