//! Reading the Rust values that are spliced into a program.
//!
//! The macro cannot see their types. It reads each in the shape that the program uses it in, through
//! these traits, so the compiler confirms that shape or explains the mismatch. The ones in
//! [`methods`] are called as methods, which looks through references and smart pointers.

use std::marker::PhantomData;

use crate::error::Result;
use crate::kind::Network;
use crate::number::Number;
use crate::{Circuit, Constant, EvalError, Kind, Layout, Matrix, Ring, Shape};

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
#[diagnostic::on_unimplemented(
    message = "the program uses this list of `{Self}` as a number or a matrix",
    label = "it multiplies a vector or a matrix, or is added to a matrix",
    note = "to use it as a vector, write `#name.to_vec()`; two vectors are multiplied by `dot`"
)]
pub trait Row {
    /// An entry.
    type Entry: Constant;
    /// All of them.
    fn entries(&self) -> &[Self::Entry];
}

macro_rules! rows {
    ($([$($generics:tt)*] $row:ty,)*) => {$(
        #[diagnostic::do_not_recommend]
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

/// The traits whose methods generated code calls.
#[allow(missing_docs)]
pub mod methods {
    use super::*;

    pub use self::{OfConstant as _, OfMatrix as _, OfSlice as _};

    pub trait OfConstant: Constant {
        fn as_spliced_list(&self) -> &[i32]
        where
            Self: AsList,
        {
            &[]
        }

        #[inline]
        fn as_spliced_factor<R: Ring>(&self, _: &R, _: PhantomData<Scalar>) -> Result<Factor<R>> {
            Ok((false, self.as_program_number()?, super::super::matrix(0, 0, Vec::new())?))
        }
    }
    impl<T: Constant> OfConstant for T {}

    pub trait OfSlice<T> {
        fn as_spliced_list(&self) -> &[T];

        #[inline]
        fn as_spliced_factor<R: Ring>(&self, ring: &R, _: PhantomData<Matrix>) -> Result<Factor<R>>
        where
            T: Row,
        {
            let rows = self.as_spliced_list();
            matrix_factor(ring, rows, rows.first().map_or(0, |row| row.entries().len()))
        }
    }
    impl<T> OfSlice<T> for [T] {
        #[inline]
        fn as_spliced_list(&self) -> &[T] {
            self
        }
    }

    pub trait OfMatrix<T> {
        fn as_spliced_list(&self) -> &Matrix<T>;

        fn as_spliced_factor<R: Ring>(&self, ring: &R, _: PhantomData<Matrix>) -> Result<Factor<R>>
        where
            T: Constant,
        {
            let matrix = self.as_spliced_list();
            matrix_factor(
                ring,
                &Vec::from_iter((0..matrix.rows()).map(|i| &matrix[i])),
                matrix.cols(),
            )
        }
    }
    impl<T> OfMatrix<T> for Matrix<T> {
        fn as_spliced_list(&self) -> &Self {
            self
        }
    }
}

/// The layout and the wires of an argument or a result.
pub type Flat<R> = (Layout, Vec<<R as Ring>::Elem>);

/// An argument of a [`call`].
pub fn flat<S: Shape, R: Ring>(value: &S::Of<R::Elem>) -> Flat<R> {
    let mut wires = Vec::new();
    (S::flatten(value, &mut wires), wires)
}

/// Runs a spliced circuit. Its inputs are grouped as the arguments are, unless either is a flat list.
pub fn call<R: Ring, I, O, K>(
    ring: &R,
    circuit: &Circuit<I, O, K>,
    arguments: Vec<Flat<R>>,
    _: PhantomData<(O, K)>,
) -> Result<Flat<R>> {
    let (layouts, wires): (Vec<_>, Vec<_>) = arguments.into_iter().unzip();
    let wires = wires.concat();
    let outputs = circuit.tape().eval(ring, &wires)?;
    let given = <[_; 1]>::try_from(layouts).map_or_else(Layout::List, |[only]| only);
    let [given, expected] = [&given, circuit.input_layout()].map(listed);
    let flat = Layout::wires(wires.len());
    if given != expected && given != flat && expected != flat {
        return Err(EvalError::WrongShape);
    }
    Ok((circuit.output_layout().clone(), outputs))
}

/// The result of a [`call`], in the shape of the circuit's outputs.
pub fn shaped<R: Ring, O: Shape, K>(
    (layout, wires): Flat<R>,
    _: PhantomData<(O, K)>,
) -> Result<O::Of<R::Elem>> {
    O::assemble(&layout, &mut wires.into_iter()).ok_or(EvalError::WrongShape)
}

/// With each matrix as a list of rows.
fn listed(layout: &Layout) -> Layout {
    match layout {
        Layout::Matrix(rows, cols) => Layout::List(vec![Layout::wires(*cols); *rows]),
        Layout::List(parts) => Layout::List(parts.iter().map(listed).collect()),
        Layout::Wire => Layout::Wire,
    }
}

/// The outputs and the kind of a circuit, as far as its splices have been taken into account. It was
/// traced with outputs of shape `Traced`, whose lengths are all open if a matrix may change them.
pub struct Typing<Traced, O, K>(PhantomData<(Traced, O, K)>);

impl<Traced: Shape, O: Shape, K: Kind> Typing<Traced, O, K> {
    /// Before any splice.
    pub const FIRST: Self = Self(PhantomData);

    /// For a program whose result is that of a spliced circuit.
    pub fn ending_in<J: Kind>(
        self,
        _: PhantomData<(Traced, J)>,
    ) -> Typing<Traced, Traced, K::With<J>> {
        Typing::FIRST
    }

    /// After a [`Factor`].
    pub fn with_factor<F: Rank>(
        self,
        _: PhantomData<F>,
    ) -> Typing<Traced, F::Choice<O, Traced>, K> {
        Typing::FIRST
    }

    /// After a [`call`].
    pub fn with_call<P, J: Kind>(self, _: PhantomData<(P, J)>) -> Typing<Traced, O, K::With<J>> {
        Typing::FIRST
    }

    /// Gives the circuit its type.
    pub fn apply<I: Shape>(
        self,
        traced: Result<Circuit<I, Traced, Network>>,
    ) -> Result<Circuit<I, O, K>> {
        let traced = traced?;
        let (input, output) = (traced.input_layout().clone(), traced.output_layout().clone());
        Circuit::from_tape(traced.tape().clone(), input, output)?
            .with_input_names(traced.input_names())
    }
}
