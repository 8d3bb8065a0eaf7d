//! Monomials in few variables, in grevlex order. The first variable is the smallest.

use std::array;
use std::cmp::Reverse;

pub const MAX_VARIABLES: usize = 32;
/// The exponents of a product of two such monomials still fit.
pub const MAX_DEGREE: u16 = 127;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial {
    pub degree: u16,
    exponents: Reverse<[u8; MAX_VARIABLES]>,
}

impl Monomial {
    pub const ONE: Self = Self { degree: 0, exponents: Reverse([0; MAX_VARIABLES]) };

    fn new(exponent: impl Fn(usize) -> u8) -> Self {
        let exponents = array::from_fn(exponent);
        Self { degree: exponents.into_iter().map(u16::from).sum(), exponents: Reverse(exponents) }
    }

    fn combined(self, other: Self, operation: impl Fn(u8, u8) -> u8) -> Self {
        Self::new(|k| operation(self.exponents.0[k], other.exponents.0[k]))
    }

    pub fn variable(index: usize) -> Self {
        Self::new(|k| u8::from(k == index))
    }

    pub fn times(self, other: Self) -> Self {
        self.combined(other, u8::saturating_add)
    }

    pub fn over(self, divisor: Self) -> Self {
        self.combined(divisor, u8::saturating_sub)
    }

    pub fn lcm(self, other: Self) -> Self {
        self.combined(other, u8::max)
    }

    pub fn divides(self, other: Self) -> bool {
        self.degree <= other.degree && self.over(other).degree == 0
    }

    pub fn is_power_of(self, variable: usize) -> bool {
        self.degree == u16::from(self.exponents.0[variable])
    }

    /// The same monomial where variable `k` is the old `order[k]`.
    pub fn reordered(self, order: &[usize]) -> Self {
        Self::new(|k| order.get(k).map_or(0, |&old| self.exponents.0[old]))
    }
}
