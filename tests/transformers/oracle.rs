//! Slow, plain algebra that shares no code with the transformers.

use std::collections::BTreeMap;

use slp_core::{BigInt, BigRational, Circuit, Ring};

pub fn integer(value: i64) -> BigRational {
    BigInt::from(value).into()
}

/// Nonzero coefficients by exponent vector.
pub type Sparse = BTreeMap<Vec<u64>, BigRational>;

/// Polynomials over Q in so many variables.
pub struct Polynomials(pub usize);

impl Polynomials {
    pub fn collect(terms: impl IntoIterator<Item = (Vec<u64>, BigRational)>) -> Sparse {
        let mut sum = Sparse::new();
        for (monomial, coefficient) in terms {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != integer(0));
        sum
    }

    pub fn variables(&self) -> Vec<Sparse> {
        let unit = |i| (0..self.0).map(|j| u64::from(i == j)).collect();
        (0..self.0).map(|i| Sparse::from([(unit(i), integer(1))])).collect()
    }

    pub fn constant(&self, value: BigRational) -> Sparse {
        Self::collect([(vec![0; self.0], value)])
    }
}

impl Ring for Polynomials {
    type Elem = Sparse;

    fn integer(&self, value: &BigInt) -> Sparse {
        self.constant(value.clone().into())
    }

    fn add(&self, a: &Sparse, b: &Sparse) -> Sparse {
        Self::collect(a.clone().into_iter().chain(b.clone()))
    }

    fn sub(&self, a: &Sparse, b: &Sparse) -> Sparse {
        self.add(a, &b.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect())
    }

    fn mul(&self, a: &Sparse, b: &Sparse) -> Sparse {
        let sum = |m: &[u64], n: &[u64]| m.iter().zip(n).map(|(i, j)| i + j).collect();
        Self::collect(a.iter().flat_map(|(m, x)| b.iter().map(move |(n, y)| (sum(m, n), x * y))))
    }

    fn inverse(&self, a: &Sparse) -> Option<Sparse> {
        let constant = a.get(&vec![0; self.0]).filter(|_| a.len() == 1)?;
        Some(self.constant(constant.recip()))
    }

    fn is_zero(&self, a: &Sparse) -> bool {
        a.is_empty()
    }
}

pub fn expanded<I, O, K>(circuit: &Circuit<I, O, K>) -> Vec<Sparse> {
    let ring = Polynomials(circuit.tape().input_count());
    circuit.tape().eval(&ring, &ring.variables()).unwrap()
}

pub fn degree(polynomial: &Sparse) -> u64 {
    polynomial.keys().map(|monomial| monomial.iter().sum()).max().unwrap_or(0)
}

pub fn minor<T: Clone>(matrix: &[Vec<T>], row: usize, column: usize) -> Vec<Vec<T>> {
    let mut rows = matrix.to_vec();
    rows.remove(row);
    rows.iter_mut().for_each(|entries| drop(entries.remove(column)));
    rows
}

/// Laplace's expansion along the first row.
pub fn determinant<R: Ring>(ring: &R, matrix: &[Vec<R::Elem>]) -> R::Elem {
    let Some(first) = matrix.first() else { return ring.one() };
    first.iter().enumerate().rev().fold(ring.zero(), |later, (j, entry)| {
        if ring.is_zero(entry) {
            return ring.neg(&later);
        }
        ring.sub(&ring.mul(entry, &determinant(ring, &minor(matrix, 0, j))), &later)
    })
}

/// Without zero leading coefficients, and monic.
pub fn monic<R: Ring>(field: &R, p: &[R::Elem]) -> Vec<R::Elem> {
    let Some(top) = p.iter().rposition(|c| !field.is_zero(c)) else { return Vec::new() };
    p[..=top].iter().map(|c| field.div(c, &p[top]).unwrap()).collect()
}

/// Quotient and remainder by a monic divisor.
pub fn divide<R: Ring>(field: &R, p: &[R::Elem], divisor: &[R::Elem]) -> [Vec<R::Elem>; 2] {
    let (mut quotient, mut rest) = (Vec::new(), p.to_vec());
    while rest.len() >= divisor.len() {
        let (top, shift) = (rest[rest.len() - 1].clone(), rest.len() - divisor.len());
        for (k, c) in divisor.iter().enumerate() {
            rest[shift + k] = field.sub(&rest[shift + k], &field.mul(&top, c));
        }
        rest.pop();
        quotient.insert(0, top);
    }
    [quotient, rest]
}

pub fn euclid<R: Ring>(field: &R, p: &[R::Elem], q: &[R::Elem]) -> Vec<R::Elem> {
    let (mut p, mut q) = (monic(field, p), monic(field, q));
    while !q.is_empty() {
        let [_, rest] = divide(field, &p, &q);
        (p, q) = (q, monic(field, &rest));
    }
    p
}
