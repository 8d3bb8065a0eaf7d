//! The algebra `k[T]/(q)`, and its extensions to truncated series and p-adic numbers.

mod batch;
mod digits;
mod power;
mod reduce;
mod reducer;
mod traces;

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use slp_core::{BigRational, Ring};

pub use batch::{Batch, Pending};
pub use digits::Expansion;
pub use reduce::Reduction;
use reducer::{Reducer, product_width};

use crate::field::Field;
use crate::grid::Grid;
use crate::poly::Polynomials;
use crate::transform::{Carry, Frame, Radix, Spectrum};

/// Every algebra has room for sums of `2^DOT_BITS` products.
const DOT_BITS: u32 = 10;

/// Polynomials in `T` modulo a monic `q`, with coefficients modulo `t^height` or `p^height`.
///
/// An element stands for one value at each zero of `q`, all at once.
#[derive(Debug)]
pub struct Algebra<F: Field> {
    frame: Frame<F>,
    modulus: Grid<F::Elem>,
    reducer: Reducer<F>,
}

/// An element of an [`Algebra`]. It keeps its transform once a product has needed it.
#[derive(Clone, Debug)]
pub struct Element<E>(Arc<(Grid<E>, OnceLock<Spectrum>)>);

impl<E: Clone> Element<E> {
    /// Its coefficients: as many rows as the algebra's height, as many columns as its degree.
    pub fn grid(&self) -> &Grid<E> {
        &self.0.0
    }

    /// Its coefficients.
    pub fn into_grid(self) -> Grid<E> {
        Arc::try_unwrap(self.0).map_or_else(|shared| shared.0.clone(), |(grid, _)| grid)
    }

    /// The first row, which in `k[T]/(q)` is all of it.
    pub fn row(&self) -> &[E] {
        self.grid().row(0)
    }
}

impl<F: Field> Algebra<F> {
    /// `k[T]/(q)`, for a monic `q` of positive degree.
    pub fn new(field: &F, q: &[F::Elem]) -> Self {
        Self::fixed(field, q, 1, 0.0)
    }

    /// Series over `k[T]/(q)`. Its frame holds sums of products of total weight `2^weight_bits`.
    #[inline(never)]
    pub fn fixed(field: &F, q: &[F::Elem], height: usize, weight_bits: f64) -> Self {
        let modulus = Grid::from_row(q.to_vec());
        let frame = Self::frame_for(field, Radix::Series, &modulus, height, weight_bits);
        Self { reducer: Reducer::by_rows(field, q), frame, modulus }
    }

    /// Like [`Algebra::fixed`], for a `q` that has rows of its own, as many as the height.
    #[inline(never)]
    pub fn moving(field: &F, radix: Radix, modulus: Grid<F::Elem>, weight_bits: f64) -> Self {
        let frame = Self::frame_for(field, radix, &modulus, modulus.height(), weight_bits);
        Self { reducer: Reducer::by_blocks(&frame, &modulus), frame, modulus }
    }

    fn frame_for(
        field: &F,
        radix: Radix,
        q: &Grid<F::Elem>,
        height: usize,
        weight_bits: f64,
    ) -> Frame<F> {
        assert!(q.width() > 1 && q.row(0).last() == Some(&field.one()), "q is monic, not constant");
        let bits = weight_bits.max(f64::from(DOT_BITS)) + ((2 * q.width() * height) as f64).log2();
        Frame::new(field, radix, height, product_width(q.width() - 1), bits)
    }

    /// The field of the cells.
    pub fn field(&self) -> &F {
        self.frame.field()
    }

    /// The frame of its transforms.
    pub fn frame(&self) -> &Frame<F> {
        &self.frame
    }

    /// The degree of `q`.
    pub fn degree(&self) -> usize {
        self.modulus.width() - 1
    }

    /// The memory that an element takes once it has been a factor of a product.
    pub fn element_bytes(&self) -> f64 {
        let cells = self.frame.height() * self.degree();
        cells as f64 * self.field().cell_bytes() + self.frame.spectrum_bytes() as f64
    }

    /// The first row of `q`.
    pub fn modulus(&self) -> &[F::Elem] {
        self.modulus.row(0)
    }

    /// The element with these coefficients, cut or padded to the algebra's height and degree.
    pub fn element(&self, grid: &Grid<F::Elem>) -> Element<F::Elem> {
        Self::wrap(grid.window(0..self.frame.height(), 0..self.degree(), &self.field().zero()))
    }

    /// A polynomial of any degree, reduced by the first row of `q`.
    pub fn polynomial(&self, row: &[F::Elem]) -> Element<F::Elem> {
        self.element(&Grid::from_row(Polynomials(self.field()).rem(row, self.modulus())))
    }

    /// `Σ factor * element`. Not for p-adic rows, where a cell is no scalar.
    pub fn combination<'a>(
        &self,
        terms: impl IntoIterator<Item = (&'a F::Elem, &'a Element<F::Elem>)>,
    ) -> Element<F::Elem> {
        assert_eq!(self.frame.radix(), Radix::Series, "digits need carries");
        let mut sum = self.blank();
        for (factor, element) in terms.into_iter().filter(|term| !self.field().is_zero(term.0)) {
            self.field().add_scaled(sum.cells_mut(), [(element.grid().cells(), factor)]);
        }
        Self::wrap(sum)
    }

    /// The derivative in `T` of a grid of any height, no wider than `q`.
    pub fn derivative(&self, grid: &Grid<F::Elem>) -> Grid<F::Elem> {
        let shifted = grid.window(0..grid.height(), 1..self.degree() + 1, &self.field().zero());
        digits::times_exponents(self.field(), self.frame.radix(), shifted)
    }

    fn blank(&self) -> Grid<F::Elem> {
        Grid::filled(self.frame.height(), self.degree(), self.field().zero())
    }

    fn wrap(grid: Grid<F::Elem>) -> Element<F::Elem> {
        Element(Arc::new((grid, OnceLock::new())))
    }

    fn spectrum<'a>(&self, a: &'a Element<F::Elem>) -> &'a Spectrum {
        a.0.1.get().unwrap_or_else(|| {
            // Not under the lock: a threaded transform may take up a job that needs the same one.
            let spectrum = self.frame.forward(a.grid());
            a.0.1.get_or_init(|| spectrum)
        })
    }

    fn signed_sum(
        &self,
        a: &Element<F::Elem>,
        b: &Element<F::Elem>,
        sign: i64,
    ) -> Element<F::Elem> {
        Self::wrap(digits::signed_sum(
            self.field(),
            self.frame.radix(),
            a.grid().clone(),
            b.grid(),
            sign,
        ))
    }
}

impl<F: Field> Ring for Algebra<F> {
    type Elem = Element<F::Elem>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.rational(&value.clone().into()).expect("1 is a unit")
    }

    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        let mut expansion = Expansion::new(self.field(), self.frame.radix(), value)?;
        Some(self.element(&expansion.next_rows(self.frame.height())))
    }

    fn zero(&self) -> Self::Elem {
        Self::wrap(self.blank())
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.signed_sum(a, b, 1)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.signed_sum(a, b, -1)
    }

    #[inline(never)]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let is_scalar =
            |x: &Self::Elem| x.grid().cells()[1..].iter().all(|cell| self.field().is_zero(cell));
        match [(a, b), (b, a)]
            .into_iter()
            .find(|pair| self.frame.radix() == Radix::Series && is_scalar(pair.0))
        {
            Some((scalar, other)) => self.combination([(&scalar.row()[0], other)]),
            None => self.dot([(a, b)]),
        }
    }

    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Self::Elem, &'a Self::Elem)>,
    ) -> Self::Elem {
        let pairs = pairs.into_iter().filter(|(a, b)| !self.is_zero(a) && !self.is_zero(b));
        let spectra: Vec<_> = pairs.map(|(a, b)| (self.spectrum(a), self.spectrum(b))).collect();
        let parts = spectra.chunks(1 << DOT_BITS).map(|pairs| {
            let sum = self.frame.sum_of_products(None, pairs.iter().copied());
            Self::wrap(self.reduce(sum, None, &mut Carry::default(), false).remainder)
        });
        parts.reduce(|sum, part| self.add(&sum, &part)).unwrap_or_else(|| self.zero())
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        let (row, _) = Polynomials(self.field()).inverse_and_norm(a.row(), self.modulus()).ok()?;
        let newton = |x, _| self.mul(&x, &self.sub(&self.small(2), &self.mul(a, &x)));
        Some((0..self.frame.height().ilog2()).fold(self.element(&Grid::from_row(row)), newton))
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        a.grid().cells().iter().all(|cell| self.field().is_zero(cell))
    }
}

#[cfg(test)]
mod tests;
