//! What `slp!` and the code that it writes call. None of it is stable.

pub mod calls;
mod derivatives;
pub mod splices;
mod table;

use std::borrow::Borrow;
pub use std::borrow::ToOwned;
pub use std::cell::OnceCell;
pub use std::convert::identity;
pub use std::marker::PhantomData;
pub use std::option::Option::{self, None, Some};
pub use std::result::Result::Ok;
pub use std::string::String;
pub use std::sync::LazyLock;
pub use std::vec::Vec;

pub use derivatives::{gradient, input_position, jacobian, recorded};
pub use table::{decode_constant, encode, encode_constant};

pub use crate::circuit::Body;
use crate::circuit::Storage;
pub use crate::error::{Result, defined};
use crate::evaluate::select_defined;
pub use crate::kind::{Network, Polynomial, Rational};
pub use crate::literal::{Literal, Memo};
pub use crate::number::{Arithmetic, MAX_CONSTANT_BITS, Number};
pub use crate::sealed::Sealed;
use crate::shape::Namer;
pub use crate::{BigRational, Builder, Circuit, Cost, Layout, Matrix, Ring, Shape, Wire};
use crate::{EvalError, Kind, Node};

/// A program's parameters: each with its name, its layout, and what names its wires.
type Parameters<'a> = &'a [(&'a str, Layout, Namer)];

fn input_layout(parameters: Parameters) -> Layout {
    match parameters {
        [(_, only, _)] => only.clone(),
        _ => Layout::List(parameters.iter().map(|(_, layout, _)| layout.clone()).collect()),
    }
}

fn input_names(parameters: Parameters) -> Vec<String> {
    parameters.iter().flat_map(|(name, layout, namer)| namer(layout, name)).collect()
}

/// A struct of wires, as the tuple of its fields. Code in another module can make one, and take one
/// apart, without a path to it.
pub trait Fields {
    /// That tuple.
    type Tuple;
    /// Puts it together.
    fn from_tuple(fields: Self::Tuple) -> Self;
    /// Takes it apart.
    fn into_tuple(self) -> Self::Tuple;
}

/// Holds for a struct whose fields have names with this hash. Where a struct is named without its path,
/// that keeps another of the same name from being read in its place.
#[diagnostic::on_unimplemented(
    message = "this `{Self}` is not the struct of that name that the program uses",
    note = "bring that one into scope under its name"
)]
pub trait Identified<const FIELDS: u64> {
    /// The struct, with a `T` on each wire.
    type Of<T>;
}

/// Hands the type of a circuit into its program's module, which may have no path to the structs in it.
pub trait Typed {
    /// That type.
    type Circuit;
}

/// The layouts of the fields of a struct that has so many.
#[inline]
pub fn fields<const N: usize>(layout: &Layout) -> Option<&[Layout; N]> {
    layout.parts()?.try_into().ok()
}

/// The names of the wires of one field of a struct.
pub fn field_names<S: Shape>(
    layout: &Layout,
    name: &str,
    position: usize,
    field: &str,
) -> Vec<String> {
    let part = layout.parts().and_then(|parts| parts.get(position));
    part.map_or_else(Vec::new, |part| S::wire_names(part, &format!("{name}.{field}")))
}

/// Unpacks a table that [`encode`] made.
pub fn body(table: &[u8], parameters: Parameters, output: Layout) -> Body {
    let (input, names) = (input_layout(parameters), input_names(parameters));
    Body { tape: table::decode(table), input, output, names }
}

/// A circuit that the macro has compiled and checked.
pub const fn compiled<I, O, K>(cost: Cost, body: fn() -> &'static Body) -> Circuit<I, O, K> {
    Circuit::stored(cost, Storage::Static(body))
}

/// Cost measures, in the order of their fields.
pub const fn cost(counts: [usize; 4], degree_bound: u64) -> Cost {
    let [size, nonscalar_size, depth, nonscalar_depth] = counts;
    Cost { size, nonscalar_size, depth, nonscalar_depth, degree_bound }
}

/// [`Circuit::trace`], with named inputs.
pub fn traced<I: Shape, O: Shape, K: Kind>(
    parameters: Parameters,
    program: impl FnOnce(&Builder, I::Of<Node>) -> Result<O::Of<Node>>,
) -> Result<Circuit<I, O, K>> {
    Circuit::trace(input_layout(parameters), program)?.with_input_names(input_names(parameters))
}

/// The layout of a list of equal parts.
pub fn repeated(part: Layout, count: usize) -> Layout {
    Layout::List(vec![part; count])
}

/// [`repeated`], for a count that comes from the caller.
pub fn try_repeated(part: Layout, count: usize) -> Result<Layout> {
    u32::try_from(part.wire_count().max(1).saturating_mul(count))
        .map_err(|_| EvalError::TooLarge)?;
    Ok(repeated(part, count))
}

/// Checks that two lengths agree.
#[inline]
pub fn same_length(expected: &Number, found: &Number) -> Result<()> {
    EvalError::check_length(expected.size()?, found.size()?)
}

/// A list as an array.
#[inline]
pub fn array<T, const N: usize>(list: Vec<T>) -> Result<[T; N]> {
    let found = list.len();
    list.try_into().map_err(|_| EvalError::LengthMismatch { expected: N, found })
}

/// A matrix from its entries.
#[inline]
pub fn matrix<T>(rows: usize, cols: usize, entries: Vec<T>) -> Result<Matrix<T>> {
    Matrix::new(rows, cols, entries).ok_or(EvalError::WrongShape)
}

/// `list[index]`.
#[inline]
pub fn at<'a, T>(list: &'a [T], index: &Number) -> Result<&'a T> {
    Ok(&list[index.index(list.len())?])
}

/// `list[index]`, to assign to.
#[inline]
pub fn at_mut<'a, T>(list: &'a mut [T], index: &Number) -> Result<&'a mut T> {
    Ok(&mut list[index.index(list.len())?])
}

/// `matrix[index]`.
#[inline]
pub fn row<'a, T>(matrix: &'a Matrix<T>, index: &Number) -> Result<&'a [T]> {
    Ok(&matrix[index.index(matrix.rows())?])
}

/// `matrix[index]`, to assign into.
#[inline]
pub fn row_mut<'a, T>(matrix: &'a mut Matrix<T>, index: &Number) -> Result<&'a mut [T]> {
    let index = index.index(matrix.rows())?;
    Ok(&mut matrix[index])
}

/// `start..end`, if it lies within `0..length`.
#[inline]
pub fn range(start: &Number, end: &Number, length: usize) -> Result<std::ops::Range<usize>> {
    let (start, end) = (start.size()?, end.size()?);
    if start.max(end) > length {
        return Err(EvalError::OutOfRange { index: start.max(end), length });
    }
    if start > end { Err(EvalError::Negative) } else { Ok(start..end) }
}

/// `list[start..end]`.
#[inline]
pub fn slice<'a, T>(list: &'a [T], start: &Number, end: &Number) -> Result<&'a [T]> {
    Ok(&list[range(start, end, list.len())?])
}

/// [`Ring::dot`] of factors that are each owned or borrowed.
#[inline]
pub fn dot<R: Ring, A: Borrow<R::Elem>, B: Borrow<R::Elem>>(ring: &R, pairs: &[(A, B)]) -> R::Elem {
    ring.dot(pairs.iter().map(|(a, b)| (a.borrow(), b.borrow())))
}

/// Merges the branches of a zero test. The one that is not taken may have failed to divide.
/// `merge` is told which are defined, for [`select`].
#[inline]
pub fn branch<R: Ring, T: Clone>(
    ring: &R,
    test: &R::Elem,
    if_zero: impl FnOnce() -> Result<T>,
    otherwise: impl FnOnce() -> Result<T>,
    merge: impl FnOnce(T, T, [bool; 2]) -> Result<T>,
) -> Result<T> {
    match (if_zero(), otherwise()) {
        (Ok(a), Ok(b)) => merge(a, b, [true, true]),
        (Err(error), _) | (_, Err(error)) if error != EvalError::NotInvertible => Err(error),
        (a, b) => match ring.decide_zero(test) {
            Some(true) => a,
            Some(false) => b,
            None => {
                let are_defined = [a.is_ok(), b.is_ok()];
                let value = a.or(b)?;
                merge(value.clone(), value, are_defined)
            }
        },
    }
}

/// Selects one wire of a [`branch`].
#[inline]
pub fn select<R: Ring>(
    ring: &R,
    are_defined: [bool; 2],
    test: &R::Elem,
    if_zero: &R::Elem,
    otherwise: &R::Elem,
) -> Result<R::Elem> {
    let if_zero = are_defined[0].then_some(if_zero);
    let otherwise = are_defined[1].then_some(otherwise);
    defined(select_defined(ring, test, if_zero, otherwise))
}

/// Gives the `?`s in an expression a function to return from.
#[inline]
pub fn attempt<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    body()
}

/// A constant inside a loop, which is converted when it is first needed.
#[inline]
pub fn once<T: Clone>(
    cell: &OnceCell<Result<T>>,
    convert: impl FnOnce() -> Result<T>,
) -> Result<T> {
    cell.get_or_init(convert).clone()
}

/// The values of a loop's counter.
#[inline]
pub fn counter(rounds: usize) -> impl Iterator<Item = Number> {
    // No loop lasts for 2^63 rounds.
    (0..rounds).map(|round| Number::Small(round as i64))
}

/// The array of the items for each value of a counter.
#[inline(always)]
pub fn tabulate<T, const N: usize>(mut item: impl FnMut(Number) -> Result<T>) -> Result<[T; N]> {
    let mut slots = [const { None }; N];
    for (slot, index) in slots.iter_mut().zip(counter(N)) {
        *slot = Some(item(index)?);
    }
    Ok(std::array::from_fn(|index| slots[index].take().expect("every slot was filled")))
}

/// The room to reserve for a loop's results. Its first round may fail, so not all of a huge count.
#[inline]
pub fn capacity(rounds: usize) -> usize {
    rounds.min(1024)
}
