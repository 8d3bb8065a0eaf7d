//! Polynomials with integer coefficients.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use slp_core::Ring;

use crate::product::product;

/// The ring `Z[T]`. Its elements have no zeros at the top.
#[derive(Clone, Copy, Debug)]
pub struct IntegerPolynomials;

impl IntegerPolynomials {
    /// The product of any number of polynomials, by a balanced tree.
    pub fn product_of(&self, factors: Vec<Vec<BigInt>>) -> Vec<BigInt> {
        balanced_product(factors, product)
    }
}

impl Ring for IntegerPolynomials {
    type Elem = Vec<BigInt>;

    fn integer(&self, value: &BigInt) -> Vec<BigInt> {
        trimmed(vec![value.clone()])
    }
    fn add(&self, a: &Vec<BigInt>, b: &Vec<BigInt>) -> Vec<BigInt> {
        termwise(a, b, |x, y| *x += y)
    }
    fn sub(&self, a: &Vec<BigInt>, b: &Vec<BigInt>) -> Vec<BigInt> {
        termwise(a, b, |x, y| *x -= y)
    }
    fn mul(&self, a: &Vec<BigInt>, b: &Vec<BigInt>) -> Vec<BigInt> {
        product(a, b)
    }
    fn inverse(&self, a: &Vec<BigInt>) -> Option<Vec<BigInt>> {
        (a.len() == 1 && a[0].magnitude().is_one()).then(|| a.clone())
    }
    fn is_zero(&self, a: &Vec<BigInt>) -> bool {
        a.is_empty()
    }
}

fn termwise(a: &[BigInt], b: &[BigInt], update: impl Fn(&mut BigInt, &BigInt)) -> Vec<BigInt> {
    let mut result = a.to_vec();
    result.resize(a.len().max(b.len()), BigInt::ZERO);
    result.iter_mut().zip(b).for_each(|(x, y)| update(x, y));
    trimmed(result)
}

fn trimmed(mut row: Vec<BigInt>) -> Vec<BigInt> {
    row.truncate(row.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
    row
}

pub(crate) fn balanced_product(
    mut factors: Vec<Vec<BigInt>>,
    multiply: impl Fn(&[BigInt], &[BigInt]) -> Vec<BigInt>,
) -> Vec<BigInt> {
    loop {
        factors.sort_by_key(|factor| std::cmp::Reverse(factor.len()));
        match (factors.pop(), factors.pop()) {
            (Some(a), Some(b)) => factors.push(multiply(&a, &b)),
            (last, _) => return last.unwrap_or_else(|| vec![BigInt::one()]),
        }
    }
}

/// The greatest common divisor of some integers.
pub fn content(values: &[BigInt]) -> BigInt {
    let shortest = values.iter().filter(|c| !c.is_zero()).min_by_key(|c| c.bits());
    shortest.map_or(BigInt::ZERO, |first| slp_arith::common_factor(first, values))
}

/// The multiple of `f` with coprime coefficients, of which the last is positive.
pub fn primitive(f: Vec<BigInt>) -> Vec<BigInt> {
    let mut f = trimmed(f);
    let divisor = content(&f) * f.last().map_or(BigInt::ZERO, BigInt::signum);
    if !divisor.is_one() {
        f.iter_mut().for_each(|c| *c /= &divisor);
    }
    f
}
