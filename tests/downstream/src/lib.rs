//! Programs for another crate to call, under strict lints and without any prelude.

#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

const SCALE: u8 = 10;

::circuits::slp! {
    fn square(x: Wire) -> Wire {
        x * x
    }

    /// The sum of the squares.
    pub fn norm<const N: usize>(x: [Wire; N]) -> Wire {
        x.sum(square)
    }

    /// A quotient, scaled by a private constant.
    pub fn scaled_ratio(x: Wire, y: Wire) -> Wire {
        if y.is_zero() { 0.5 } else { #SCALE * x / y }
    }
}

::circuits::slp! {
    /// The distance from the unit circle.
    pub fn circle(x: Wire, y: Wire) -> Wire {
        crate::norm([x, y]) - 1
    }
}
