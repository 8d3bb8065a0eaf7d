//! Which shapes are square matrices, polynomials and pairs of polynomials.

use slp_core::{Layout, Matrix, Shape, Wire};

/// A flat list of wires, read as a polynomial's coefficients from the constant term up.
#[diagnostic::on_unimplemented(
    message = "outputs of shape `{Self}` are not the coefficients of one polynomial",
    note = "return them as an array, constant term first, or call `coefficients(\"x\")` on a \
            circuit with one output"
)]
pub trait Vector: Shape {}

/// A flat list that has `N` wires, or may have.
pub trait Row<const N: usize>: Shape {}

/// A list of `n` rows of `n` wires. Lengths that the type does not fix are checked at run time.
#[diagnostic::on_unimplemented(
    message = "outputs of shape `{Self}` are not a square matrix",
    label = "this needs as many rows as columns",
    note = "return `[[Wire; N]; N]` or a `Matrix`: take a square block of the matrix, or regroup \
            its wires with `reshape`"
)]
pub trait Square: Shape {}

/// Two [`Vector`]s.
#[diagnostic::on_unimplemented(
    message = "outputs of shape `{Self}` are not the coefficients of two polynomials",
    note = "return a pair of arrays, constant terms first, or call `coefficients(\"x\")` on a \
            circuit with two outputs"
)]
pub trait Pair: Shape {}

macro_rules! implement {
    ($([$($generics:tt)*] $shape:ty: $class:path;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $class for $shape {}
    )*};
}

implement! {
    [const N: usize] [Wire; N]: Vector;
    [] Vec<Wire>: Vector;
    [const N: usize] [Wire; N]: Row<N>;
    [const N: usize] Vec<Wire>: Row<N>;
    [] Wire: Row<1>;
    [] Wire: Square;
    [] Vec<Wire>: Square;
    [] Matrix: Square;
    [R: Row<N>, const N: usize] [R; N]: Square;
    [R: Vector] Vec<R>: Square;
    [P: Vector, Q: Vector] (P, Q): Pair;
    [P: Vector] [P; 2]: Pair;
    [P: Vector] Vec<P>: Pair;
}

macro_rules! tuples {
    (@wire $row:ident) => { Wire };
    ($($length:literal: $($row:ident)*;)*) => {$(
        implement! {
            [] ($(tuples!(@wire $row),)*): Vector;
            [] ($(tuples!(@wire $row),)*): Row<$length>;
            [$($row: Row<$length>),*] ($($row,)*): Square;
        }
    )*};
}

tuples! {
    1: A; 2: A B; 3: A B C; 4: A B C D; 5: A B C D E; 6: A B C D E F; 7: A B C D E F G;
    8: A B C D E F G H; 9: A B C D E F G H I; 10: A B C D E F G H I J;
    11: A B C D E F G H I J K; 12: A B C D E F G H I J K L;
}

/// How many wires each row has.
pub(crate) fn row_lengths(layout: &Layout) -> Vec<usize> {
    match layout {
        Layout::List(rows) => rows.iter().map(Layout::wire_count).collect(),
        &Layout::Matrix(rows, cols) => vec![cols; rows],
        _ => vec![1],
    }
}
