//! The Rust values that stand for exact numbers.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::EvalError;
use crate::error::Result;
use crate::number::Number;
use crate::sealed::Sealed;

/// An integer, a [`BigRational`] or a float. A float counts as its shortest decimal, the one that
/// Rust prints, so `0.1` is one tenth.
#[diagnostic::on_unimplemented(
    message = "a `{Self}` is not a number",
    note = "a number is an integer, a float, a `BigInt` or a `BigRational`"
)]
pub trait Constant: Sealed {
    /// Its value, unless it is infinite or NaN.
    fn to_exact(&self) -> Result<BigRational> {
        Ok(self.as_program_number()?.exact())
    }

    /// The same, in the form that programs compute with.
    #[doc(hidden)]
    fn as_program_number(&self) -> Result<Number>;
}

#[cold]
fn long(value: &(impl Clone + Into<BigInt>)) -> Number {
    Number::integer(value.clone().into())
}

macro_rules! constants {
    ($($ty:ty)*: |$value:ident| $number:expr) => {$(
        impl Sealed for $ty {}
        #[diagnostic::do_not_recommend]
        impl Constant for $ty {
            #[inline]
            fn as_program_number(&self) -> Result<Number> {
                let $value = self;
                $number
            }
        }
    )*};
}

constants!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize BigInt BigUint: |value| {
    Ok(value.to_i64().map_or_else(|| long(value), Number::Small))
});
constants!(BigRational: |value| Ok(value.clone().into()));
constants!(f32 f64: |value| match value.is_finite() {
    true => Number::decimal(&format!("{value:e}")),
    false => Err(EvalError::NotFinite),
});

impl<T: Constant + ?Sized> Sealed for &T {}
#[diagnostic::do_not_recommend]
impl<T: Constant + ?Sized> Constant for &T {
    #[inline]
    fn as_program_number(&self) -> Result<Number> {
        T::as_program_number(self)
    }
}
