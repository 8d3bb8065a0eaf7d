//! The row operations of each field, with their costs.

use rand_chacha::ChaCha8Rng;
use slp_arith::{BigField, BigResidue, Field, Kernel, WordField};
use slp_core::rings::Rationals;
use slp_core::{BigRational, Ring};
use slp_run::{Error, Result};

use super::kernel::{GROUP, Gatherer, LANES};

/// The longest numerator and denominator, together, in exact arithmetic.
const MAX_FRACTION_BITS: u64 = 1 << 24;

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

    /// A function of `(sum, sources, factors, table)` that adds to `sum` each factor times its
    /// source's row of the table. Rows are [`Scalars::LANES`] long. From call to call the table may
    /// only grow.
    #[allow(clippy::type_complexity)]
    fn gatherer(
        &self,
    ) -> impl FnMut(&mut [Self::Elem], &[u32], &[Self::Elem], &[Self::Elem]) -> Result<usize> {
        |sum, sources, factors, table| {
            let row = |source: u32| &table[source as usize * Self::LANES..];
            let terms = sources.iter().zip(factors);
            terms.map(|(&source, factor)| self.add_multiple(sum, row(source), factor)).sum()
        }
    }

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

    /// A factor for a random combination.
    fn weight(&self, _: &mut ChaCha8Rng) -> Self::Elem {
        self.one()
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

    fn gatherer(&self) -> impl FnMut(&mut [u64], &[u32], &[u64], &[u64]) -> Result<usize> {
        let gatherer = Gatherer::new(self.modulus(), Kernel::preferred());
        let mut packed = Vec::new();
        move |sum, sources, factors, table| {
            let (sum, table) = (&mut sum.as_chunks_mut().0[0], table.as_chunks().0);
            gatherer.gather_growing(sum, sources, factors, table, &mut packed);
            Ok(30 + 3 * sources.len())
        }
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
        Ok(products.iter().map(|product| product.0.len()).sum())
    }

    /// While the rank is not reached, `k` of 32 vanish with odds below `(32 / p)^k <= 2^-64`.
    fn witnesses(&self) -> Option<usize> {
        let bits = self.modulus().ilog2() as usize;
        (bits >= 13).then(|| 64usize.div_ceil(bits - 5))
    }

    fn weight(&self, rng: &mut ChaCha8Rng) -> u64 {
        self.sample(rng)
    }
}

impl Scalars for BigField {
    fn element_bytes(&self) -> usize {
        self.cell_bytes() as usize
    }

    fn product_work(&self, _: &BigResidue) -> Result<usize> {
        Ok(lazy_work(self))
    }

    fn add_multiple(
        &self,
        sum: &mut [BigResidue],
        row: &[BigResidue],
        factor: &BigResidue,
    ) -> Result<usize> {
        let mut work = sum.len();
        let terms = sum.chunks_mut(1).zip(row.chunks(1));
        for (total, entry) in terms.filter(|term| !self.is_zero(&term.1[0])) {
            self.add_scaled(total, [(entry, factor)]);
            work += 3 * lazy_work(self);
        }
        Ok(work)
    }

    fn gatherer(
        &self,
    ) -> impl FnMut(&mut [BigResidue], &[u32], &[BigResidue], &[BigResidue]) -> Result<usize> {
        |sum, sources, factors, table| {
            let terms = sources.iter().map(|&source| &table[source as usize]).zip(factors);
            let mut terms = terms.filter(|term| !self.is_zero(term.0)).peekable();
            let mut products = 0;
            if terms.peek().is_some() {
                sum[0] = self.add(&sum[0], &self.dot(terms.inspect(|_| products += 1)));
                products += 2;
            }
            Ok(2 * sources.len() + products * lazy_work(self))
        }
    }
}

/// The work of one product in a sum that is reduced once: about a third of a reduced product.
fn lazy_work(field: &BigField) -> usize {
    (field.scalar_cost() / 8.0) as usize
}

impl Scalars for Rationals {
    fn element_bytes(&self) -> usize {
        256
    }

    fn product_work(&self, a: &BigRational) -> Result<usize> {
        let (above, below) = (a.numer().bits(), a.denom().bits());
        if above + below > MAX_FRACTION_BITS {
            let reason = format!("a coefficient passes the limit of {MAX_FRACTION_BITS} bits");
            return Err(Error::limit(reason));
        }
        // The greatest common divisors cost most.
        Ok((200 + (above / 64).pow(2) / 8 + below * (40 + below / 32)) as usize)
    }
}
