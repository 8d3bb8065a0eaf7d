//! What a circuit may do beyond adding and multiplying.

use crate::sealed::Sealed;

/// One of [`Polynomial`], [`Rational`] and [`Network`]. Each allows all that the one before does.
pub trait Kind: Sealed + 'static {
    /// The kind of a circuit made of one of this kind and one of kind `K`.
    type With<K: Kind>: Kind;
    /// The kind after a division by a wire.
    type Dividing: Kind;
    /// `"polynomial"`, `"rational"` or `"network"`.
    const NAME: &'static str;
    /// Whether it may divide by a wire.
    const DIVIDES: bool;
    /// Whether it may select on a zero test.
    const SELECTS: bool;
}

/// Sums, products and rational constants only.
#[derive(Clone, Copy, Debug)]
pub enum Polynomial {}

/// May divide by a wire.
#[derive(Clone, Copy, Debug)]
pub enum Rational {}

/// May divide by a wire and select on a zero test: an arithmetic network.
#[derive(Clone, Copy, Debug)]
pub enum Network {}

impl Sealed for Polynomial {}
impl Kind for Polynomial {
    type With<K: Kind> = K;
    type Dividing = Rational;
    const NAME: &'static str = "polynomial";
    const DIVIDES: bool = false;
    const SELECTS: bool = false;
}

impl Sealed for Rational {}
impl Kind for Rational {
    type With<K: Kind> = K::Dividing;
    type Dividing = Rational;
    const NAME: &'static str = "rational";
    const DIVIDES: bool = true;
    const SELECTS: bool = false;
}

impl Sealed for Network {}
impl Kind for Network {
    type With<K: Kind> = Network;
    type Dividing = Network;
    const NAME: &'static str = "network";
    const DIVIDES: bool = true;
    const SELECTS: bool = true;
}

/// The kind [`Polynomial`], as a bound that explains itself when it fails.
#[diagnostic::on_unimplemented(
    message = "a polynomial circuit is needed here, but this one is of kind `{Self}`",
    label = "this circuit divides by a wire or selects on a zero test",
    note = "to solve equations that divide, use `straightline::solve_fractions` or `System::from_fractions`",
    note = "`clear_denominators` gives `numerators` and `denominators`, which hold only where none of its `nonzero` vanishes",
    note = "`avoid_division` removes the divisions from a circuit whose outputs are polynomials"
)]
pub trait DivisionFree: Kind {}
#[diagnostic::do_not_recommend]
impl DivisionFree for Polynomial {}

/// The kinds [`Polynomial`] and [`Rational`].
#[diagnostic::on_unimplemented(
    message = "a circuit without zero tests is needed here, but this one is of kind `{Self}`",
    label = "this circuit selects on a zero test",
    note = "write each branch of `if … .is_zero()` as a circuit of its own"
)]
pub trait SelectionFree: Kind {}
#[diagnostic::do_not_recommend]
impl SelectionFree for Polynomial {}
#[diagnostic::do_not_recommend]
impl SelectionFree for Rational {}
