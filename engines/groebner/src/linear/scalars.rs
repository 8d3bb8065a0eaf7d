//! The row operations of each field, with their costs.

use rand_chacha::ChaCha8Rng;
use slp_arith::{BigField, BigResidue, Field, Kernel, ResidueTable, TABLE_WIDTHS, WordField};
use slp_core::{BigInt, Ring};
use slp_run::Result;

use super::kernel::{GROUP, Gatherer, LANES};
use crate::listed::Coefficients;

/// A function of `(sum, sources, factors, table)` that adds to `sum` each factor times its source's
/// row of the table, and returns its work. Rows are [`Scalars::LANES`] long. From call to call the
/// table may only grow.
pub type Gather<'a, E> = dyn FnMut(&mut [E], &[u32], &[E], &[E]) -> usize + Send + 'a;

/// So many rows of a table stay in cache while all factors pass over them.
const BAND: usize = 1024;

/// A field that the engine can run in. Operations on rows return the work that they took.
pub trait Scalars: Ring<Elem: Send + Sync> + Sync {
    /// How many rows are eliminated side by side.
    const LANES: usize = 1;

    /// About how much memory an element takes.
    fn element_bytes(&self) -> usize;

    /// The work of one product by `a`, unless `a` is too long to go on with.
    fn product_work(&self, a: &Self::Elem) -> Result<usize>;

    /// Adds `factor * row` to `sum`, which is no longer than the row.
    fn add_multiple(
        &self,
        sum: &mut [Self::Elem],
        row: &[Self::Elem],
        factor: &Self::Elem,
    ) -> Result<usize> {
        let mut work = sum.len();
        for (total, entry) in sum.iter_mut().zip(row).filter(|pair| !self.is_zero(pair.1)) {
            *total = self.add(total, &self.mul(entry, factor));
            work += self.product_work(total)?;
        }
        Ok(work)
    }

    /// Whether a product costs less than finding its column.
    fn has_cheap_products(&self) -> bool {
        false
    }

    /// How many lanes a table takes for so many rows.
    fn width(&self, _rows: usize) -> usize {
        Self::LANES
    }

    /// The memory for reducing one batch by a matrix of this size.
    fn sums_bytes(&self, places: usize, _entries: usize) -> usize {
        2 * places * Self::LANES * self.element_bytes()
    }

    /// `table[columns[j]][lane] -= Σ multipliers[i][lane] * rows[i][j]`.
    fn subtract_rows(
        &self,
        table: &mut [Self::Elem],
        columns: &[u32],
        multipliers: &[Self::Elem],
        rows: &[&[Self::Elem]],
    ) -> Result<usize> {
        let mut work = 0;
        for (row, multipliers) in rows.iter().zip(multipliers.chunks(Self::LANES)) {
            let negated = Vec::from_iter(multipliers.iter().map(|c| self.neg(c)));
            for (&column, entry) in columns.iter().zip(*row) {
                let place = &mut table[column as usize * Self::LANES..][..Self::LANES];
                work += self.add_multiple(place, &negated, entry)?;
            }
        }
        Ok(work)
    }

    /// Makes elements of what [`Scalars::subtract_rows`] left in a place.
    fn settle(&self, _place: &mut [Self::Elem]) {}

    /// What serves instead of those two, if anything.
    fn gatherer(&self) -> Option<Box<Gather<'_, Self::Elem>>> {
        None
    }

    /// The coefficients of an answer.
    fn exported(&self, row: Vec<Self::Elem>) -> Coefficients;

    /// How many lanes [`Scalars::add_products`] serves. It leaves any value in the others.
    fn product_lanes(&self) -> usize {
        Self::LANES
    }

    /// Adds to each sum the product of its row of factors and the table.
    #[allow(clippy::type_complexity)]
    fn add_products(
        &self,
        products: &mut [(&[Self::Elem], &mut [Self::Elem])],
        table: &[Self::Elem],
    ) -> Result<usize> {
        let mut work = 0;
        for (factors, sum) in products {
            for (factor, row) in factors.iter().zip(table.chunks(Self::LANES)) {
                work += self.add_multiple(sum, row, factor)?;
            }
        }
        Ok(work)
    }

    /// If random combinations may stand for many rows: how many of one batch must vanish.
    fn witnesses(&self) -> Option<usize> {
        None
    }

    /// Factors for random combinations.
    fn weights(&self, count: usize, _: &mut ChaCha8Rng) -> Vec<Self::Elem> {
        vec![self.one(); count]
    }
}

impl Scalars for WordField {
    const LANES: usize = LANES;

    fn element_bytes(&self) -> usize {
        8
    }

    fn product_work(&self, _: &u64) -> Result<usize> {
        Ok(2)
    }

    fn add_multiple(&self, sum: &mut [u64], row: &[u64], factor: &u64) -> Result<usize> {
        self.add_scaled(sum, [(row, factor)]);
        Ok(20 + sum.len() / 4)
    }

    fn has_cheap_products(&self) -> bool {
        true
    }

    fn width(&self, rows: usize) -> usize {
        if self.has_vector_kernels() && rows <= TABLE_WIDTHS[0] { TABLE_WIDTHS[0] } else { LANES }
    }

    fn sums_bytes(&self, places: usize, entries: usize) -> usize {
        if self.has_vector_kernels() {
            10 * LANES * places
        } else {
            filed_bytes(self, places, entries)
        }
    }

    #[inline]
    fn subtract_rows(
        &self,
        table: &mut [u64],
        columns: &[u32],
        multipliers: &[u64],
        rows: &[&[u64]],
    ) -> Result<usize> {
        self.subtract_sparse(table, columns, multipliers, rows);
        // Fitted on AVX-512: a column costs as much as three of its entries.
        let width = multipliers.len() / rows.len();
        Ok(30 + columns.len() * (64 + 4 * width + 2 * multipliers.len()) / 64)
    }

    #[inline]
    fn settle(&self, place: &mut [u64]) {
        self.settle_sums(place);
    }

    fn gatherer(&self) -> Option<Box<Gather<'_, u64>>> {
        if self.has_vector_kernels() {
            return None;
        }
        let gatherer = Gatherer::new(self.modulus(), Kernel::preferred());
        Some(Box::new(move |sum, sources, factors, table| {
            gatherer.gather(&mut sum.as_chunks_mut().0[0], sources, factors, table.as_chunks().0);
            200 + 4 * sources.len()
        }))
    }

    fn exported(&self, row: Vec<u64>) -> Coefficients {
        Coefficients::Residues(row)
    }

    fn product_lanes(&self) -> usize {
        Gatherer::new(self.modulus(), Kernel::preferred()).group_lanes()
    }

    fn add_products(&self, products: &mut [(&[u64], &mut [u64])], table: &[u64]) -> Result<usize> {
        let gatherer = Gatherer::new(self.modulus(), Kernel::preferred());
        let sources: [u32; BAND] = std::array::from_fn(|index| index as u32);
        for (index, band) in table.as_chunks().0.chunks(BAND).enumerate() {
            let inside = |factors| <[u64]>::chunks(factors, BAND).nth(index).unwrap_or(&[]);
            for group in products.chunks_mut(GROUP) {
                let mut shared = 0;
                if let Ok(whole) = <&mut [_; GROUP]>::try_from(&mut *group) {
                    let factors = whole.each_ref().map(|product| inside(product.0));
                    shared = factors.iter().map(|row| row.len()).min().unwrap_or(0);
                    let sums = whole.each_mut().map(|product| &mut product.1.as_chunks_mut().0[0]);
                    gatherer.gather_group(sums, &sources[..shared], factors, band);
                }
                for (factors, sum) in group {
                    let rest = &inside(factors)[shared..];
                    gatherer.gather(
                        &mut sum.as_chunks_mut().0[0],
                        &sources[shared..][..rest.len()],
                        rest,
                        band,
                    );
                }
            }
        }
        let terms: usize = products.iter().map(|product| product.0.len()).sum();
        Ok(terms * gatherer.group_lanes() / 16)
    }

    fn witnesses(&self) -> Option<usize> {
        witnesses(self)
    }

    fn weights(&self, count: usize, rng: &mut ChaCha8Rng) -> Vec<u64> {
        self.samples(count, rng)
    }
}

const _: () = assert!(ResidueTable::<BigField>::LANES == LANES && TABLE_WIDTHS[1] == LANES);

impl Scalars for BigField {
    const LANES: usize = LANES;

    fn element_bytes(&self) -> usize {
        self.cell_bytes() as usize
    }

    fn product_work(&self, _: &BigResidue) -> Result<usize> {
        Ok(3 * lazy_work(self))
    }

    fn add_multiple(
        &self,
        sum: &mut [BigResidue],
        row: &[BigResidue],
        factor: &BigResidue,
    ) -> Result<usize> {
        let (mut work, mut start) = (sum.len(), 0);
        for run in row[..sum.len()].chunk_by(|a, b| self.is_zero(a) == self.is_zero(b)) {
            if !self.is_zero(&run[0]) {
                self.add_scaled(&mut sum[start..][..run.len()], [(run, factor)]);
                work += run.len() * self.product_work(factor)?;
            }
            start += run.len();
        }
        Ok(work)
    }

    fn sums_bytes(&self, places: usize, entries: usize) -> usize {
        filed_bytes(self, places, entries)
    }

    fn exported(&self, row: Vec<BigResidue>) -> Coefficients {
        Coefficients::Fractions(row.iter().map(|c| BigInt::from(self.natural(c)).into()).collect())
    }

    fn gatherer(&self) -> Option<Box<Gather<'_, BigResidue>>> {
        let mut residues = ResidueTable::new(self);
        let (mut lanes, mut seen) = (0, 0);
        Some(Box::new(move |sum, sources, factors, table| {
            // Small matrices leave the last lanes empty.
            for row in table[seen..].chunks(LANES) {
                lanes +=
                    row[lanes..].iter().rposition(|c| !self.is_zero(c)).map_or(0, |last| last + 1);
            }
            seen = table.len();
            let scalar_work = lanes * (sources.len() + 2) * lazy_work(self);
            let vector_work = residue_work(self, sources.len());
            if vector_work < scalar_work {
                residues.catch_up(table);
                residues.add_combination(sum, sources, factors);
                return vector_work;
            }
            for (lane, total) in sum[..lanes].iter_mut().enumerate() {
                let entries = sources.iter().map(|&source| &table[source as usize * LANES + lane]);
                let mut terms =
                    entries.zip(factors).filter(|term| !self.is_zero(term.0)).peekable();
                if terms.peek().is_some() {
                    *total = self.add(total, &self.dot(terms));
                }
            }
            scalar_work
        }))
    }

    fn add_products(
        &self,
        products: &mut [(&[BigResidue], &mut [BigResidue])],
        table: &[BigResidue],
    ) -> Result<usize> {
        let mut residues = ResidueTable::new(self);
        residues.catch_up(table);
        let sources = Vec::from_iter(0..(table.len() / LANES) as u32);
        let mut work = 0;
        for (factors, sum) in products {
            residues.add_combination(sum, &sources, factors);
            work += residue_work(self, factors.len());
        }
        Ok(work)
    }

    fn witnesses(&self) -> Option<usize> {
        witnesses(self)
    }

    fn weights(&self, count: usize, rng: &mut ChaCha8Rng) -> Vec<BigResidue> {
        self.samples(count, rng)
    }
}

/// While the rank is not reached, `k` of 32 vanish with odds below `(32 / p)^k <= 2^-64`.
fn witnesses(field: &impl Field) -> Option<usize> {
    let bits = field.characteristic().bits() as usize - 1;
    (bits >= 13).then(|| 64usize.div_ceil(bits - 5))
}

/// The work of one combination in a [`ResidueTable`], with the conversion of one row.
fn residue_work(field: &BigField, terms: usize) -> usize {
    let per_term = field.size_bits() / 6.0 + field.scalar_cost() / 4.0;
    (terms as f64 * per_term + LANES as f64 * field.scalar_cost()) as usize
}

/// The work of one product in a sum that is reduced once: about a third of a reduced product.
fn lazy_work(field: &BigField) -> usize {
    (field.scalar_cost() / 8.0) as usize
}

/// The memory of a table whose places file their terms for a gatherer.
fn filed_bytes<S: Scalars>(field: &S, places: usize, entries: usize) -> usize {
    places * (48 + 3 * S::LANES * field.element_bytes()) + entries * (4 + field.element_bytes())
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn rows_modulo_big_primes_match_big_integers_however_many_lanes_are_used() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for bits in [127u32, 521] {
            let p = (BigUint::from(1u8) << bits) - 1u8;
            let field = BigField::new(p.clone()).unwrap();
            let (mut gather, mut table) = (field.gatherer().unwrap(), Vec::new());
            for rows in 1..=LANES {
                table.extend(field.samples(rows, rng));
                table.resize(rows * LANES, field.zero());
                let sources = Vec::from_iter((0..rows as u32).rev());
                let mut factors = field.samples(rows, rng);
                factors[rng.random_range(0..rows)] = field.zero();
                let expected = Vec::from_iter((0..LANES).map(|lane| {
                    let terms = factors.iter().rev().zip(table[lane..].iter().step_by(LANES));
                    let sum: BigUint =
                        terms.map(|(a, b)| field.natural(a) * field.natural(b)).sum();
                    field.integer(&(sum + 1u8).into())
                }));
                let [mut gathered, mut multiplied, mut added] =
                    [0; 3].map(|_| vec![field.one(); LANES]);
                gather(&mut gathered, &sources, &factors, &table);
                factors.reverse();
                field.add_products(&mut [(&factors, &mut multiplied)], &table).unwrap();
                for (row, factor) in table.chunks(LANES).zip(&factors) {
                    field.add_multiple(&mut added, row, factor).unwrap();
                }
                assert!([gathered, multiplied, added].iter().all(|sum| *sum == expected));
            }
        }
    }
}
