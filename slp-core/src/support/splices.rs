//! Reading the Rust values that are spliced into a program.
//!
//! The macro cannot see their types. It reads each in the shape that the program uses it in, through
//! these traits, so the compiler confirms that shape or explains the mismatch. The ones in
//! [`methods`] are called as methods, which looks through references and smart pointers.

use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::{Arc, LazyLock};

use crate::error::Result;
use crate::number::Number;
use crate::{Constant, EvalError, Matrix, Ring, Shape};

/// A value that is used as a number.
#[diagnostic::on_unimplemented(
    message = "the program uses this `{Self}` as a number",
    label = "not an integer, a float, a `BigInt` or a `BigRational`",
    note = "a splice is a number unless its use shows another shape",
    note = "to state its shape, write `#name.to_vec()`, `Matrix::from(#name)` or `let v: [Wire; 3] = #name;`"
)]
pub trait AsNumber: Constant {}
#[diagnostic::do_not_recommend]
impl<T: Constant + ?Sized> AsNumber for T {}

/// Reads a number.
#[inline]
pub fn number<T: AsNumber + ?Sized>(value: &T) -> Result<Number> {
    value.as_program_number()
}

/// What a spliced circuit gives, where it is used as one wire.
#[diagnostic::on_unimplemented(
    message = "the program uses the result of this circuit as one wire",
    label = "it is a `{Self}`",
    note = "take an item of it, or state its shape, as in `let y: [Wire; 3] = #name(x);`"
)]
pub trait AsWire<E> {
    /// A copy of the wire.
    fn wire(&self) -> E;
}
#[diagnostic::do_not_recommend]
impl<E: Clone> AsWire<E> for E {
    #[inline]
    fn wire(&self) -> E {
        self.clone()
    }
}

/// A slice, or a matrix as the list of its rows.
pub trait List {
    /// An item.
    type Item: ?Sized;
    /// How many items there are.
    fn count(&self) -> usize;
    /// One of them.
    fn item(&self, index: &Number) -> Result<&Self::Item>;
}

impl<T> List for [T] {
    type Item = T;

    #[inline]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn item(&self, index: &Number) -> Result<&T> {
        super::at(self, index)
    }
}

impl<T> List for Matrix<T> {
    type Item = [T];

    fn count(&self) -> usize {
        self.rows()
    }

    fn item(&self, index: &Number) -> Result<&[T]> {
        super::row(self, index)
    }
}

/// Holds for nothing, and so explains a number where a list is needed.
#[diagnostic::on_unimplemented(
    message = "the program uses this `{Self}` as a list",
    label = "it is one number",
    note = "to apply a number to every item of a list, write `.map(|item| …)`"
)]
pub trait AsList {}

/// A row of a spliced matrix.
pub trait Row {
    /// An entry.
    type Entry: Constant;
    /// All of them.
    fn entries(&self) -> &[Self::Entry];
}

macro_rules! rows {
    ($([$($generics:tt)*] $row:ty,)*) => {$(
        impl<T: Constant, $($generics)*> Row for $row {
            type Entry = T;

            #[inline]
            fn entries(&self) -> &[T] {
                &self[..]
            }
        }
    )*};
}

rows!([const N: usize] [T; N], [const N: usize] &[T; N], [] Vec<T>, [] &Vec<T>, [] &[T], [] Box<[T]>,);

/// An operand that may be a number or a matrix: whether it is the latter, and then each of them.
pub type Factor<R> = (bool, Number, Matrix<<R as Ring>::Elem>);

#[inline]
fn matrix_factor<R: Ring>(ring: &R, rows: &[impl Row], cols: usize) -> Result<Factor<R>> {
    let mut entries = Vec::with_capacity(super::capacity(rows.len().saturating_mul(cols)));
    for row in rows {
        EvalError::check_length(cols, row.entries().len())?;
        for entry in row.entries() {
            entries.push(entry.as_program_number()?.embed(ring)?);
        }
    }
    Ok((true, Number::Small(0), super::matrix(rows.len(), cols, entries)?))
}

/// Which of the two an operand turned out to be.
pub trait Rank {
    /// The first shape for a number, the second for a matrix.
    type Choice<A: Shape, B: Shape>: Shape;
}

/// The [`Rank`] of a number.
pub enum Scalar {}
impl Rank for Scalar {
    type Choice<A: Shape, B: Shape> = A;
}

impl Rank for Matrix {
    type Choice<A: Shape, B: Shape> = B;
}

/// A [`Factor`] of the [`Rank`] `F`. It is no method, so that the type of a number can be inferred later.
#[diagnostic::on_unimplemented(
    message = "the program uses this `{Self}` as a number or a matrix",
    label = "it multiplies a vector or a matrix, or is added to a matrix",
    note = "to use it as a vector, write `#name.to_vec()`; two vectors are multiplied by `dot`"
)]
pub trait AsFactor<F> {
    /// Reads it.
    fn factor<R: Ring>(&self, ring: &R, rank: PhantomData<F>) -> Result<Factor<R>>;
}

#[diagnostic::do_not_recommend]
impl<T: Constant> AsFactor<Scalar> for T {
    #[inline]
    fn factor<R: Ring>(&self, _: &R, _: PhantomData<Scalar>) -> Result<Factor<R>> {
        Ok((false, self.as_program_number()?, super::matrix(0, 0, Vec::new())?))
    }
}

macro_rules! matrix_factors {
    ($([$($generics:tt)*] $ty:ty),* => |$value:ident, $ring:ident| $read:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> AsFactor<Matrix> for $ty {
            #[inline]
            fn factor<R: Ring>(&self, $ring: &R, _: PhantomData<Matrix>) -> Result<Factor<R>> {
                let $value = self;
                $read
            }
        }
    )*};
}

matrix_factors! {
    [T: Row, const N: usize] [T; N], [T: Row, const N: usize] &[T; N], [T: Row] [T], [T: Row] &[T],
    [T: Row] Vec<T>, [T: Row] &Vec<T>, [T: Row] Box<[T]> =>
    |rows, ring| matrix_factor(ring, rows.iter().as_slice(), rows.first().map_or(0, |row| row.entries().len()))
}
matrix_factors! {
    [T: Constant] Matrix<T>, [T: Constant] &Matrix<T> =>
    |matrix, ring| matrix_factor(ring, &Vec::from_iter((0..matrix.rows()).map(|i| &matrix[i])), matrix.cols())
}
matrix_factors! {
    [T: AsFactor<Matrix> + ?Sized] Rc<T>, [T: AsFactor<Matrix> + ?Sized] Arc<T>,
    [T: AsFactor<Matrix>] LazyLock<T> =>
    |pointer, ring| T::factor(pointer, ring, PhantomData)
}

/// The traits whose methods generated code calls.
#[allow(missing_docs)]
pub mod methods {
    use std::ops::{Index, RangeFull};

    pub use self::{OfConstant as _, OfMatrix as _, OfSlice as _};
    use super::{AsList, Constant, Matrix};

    pub trait OfConstant {
        fn as_spliced_list(&self) -> &[i32]
        where
            Self: AsList,
        {
            &[]
        }
    }
    impl<T: Constant> OfConstant for T {}

    pub trait OfSlice: Index<RangeFull> {
        #[inline]
        fn as_spliced_list(&self) -> &Self::Output {
            &self[..]
        }
    }
    impl<L: Index<RangeFull> + ?Sized> OfSlice for L {}

    pub trait OfMatrix {
        fn as_spliced_list(&self) -> &Self {
            self
        }
    }
    impl<T> OfMatrix for Matrix<T> {}
}
