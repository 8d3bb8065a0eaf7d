//! Polynomials modulo one polynomial in each variable. Those are a Gröbner basis, so division by
//! them decides membership.

use slp_arith::{Field, Poly, Polynomials};
use slp_core::{BigInt, BigRational, Ring};

/// An element has at most so many cells. It is chosen so that a product takes milliseconds.
const MAX_CELLS: usize = 1 << 18;

/// Coefficients, each with its exponents.
pub(crate) type Terms<F> = Vec<(<F as Ring>::Elem, Vec<usize>)>;

/// `k[y] / (g[0](y[0]), g[1](y[1]), …)`. An element is packed into one variable by Kronecker's
/// substitution, with room for a product.
pub(crate) struct Remainders<'a, F: Field> {
    field: &'a F,
    /// Monic, and of positive degree.
    moduli: Vec<Poly<F>>,
    /// `y[j]` is packed as the power `strides[j]`. The last entry is the number of cells.
    strides: Vec<usize>,
}

impl<'a, F: Field> Remainders<'a, F> {
    /// It takes terms up to this degree. `None` if its elements would be too long.
    pub fn new(field: &'a F, moduli: Vec<Poly<F>>, degree: usize) -> Option<Self> {
        let mut strides = vec![1];
        for (j, modulus) in moduli.iter().enumerate() {
            let cells = strides[j] * (2 * modulus.len() - 3).max(degree + 1);
            if cells > MAX_CELLS {
                return None;
            }
            strides.push(cells);
        }
        Some(Self { field, moduli, strides })
    }

    pub fn cells(&self) -> usize {
        self.strides[self.moduli.len()]
    }

    pub fn variables(&self) -> Vec<Poly<F>> {
        let variable = |&stride: &usize| {
            let mut cells = vec![self.field.zero(); stride];
            cells.push(self.field.one());
            self.reduced(cells)
        };
        self.strides[..self.moduli.len()].iter().map(variable).collect()
    }

    /// The sum of terms with distinct monomials.
    pub fn element(&self, terms: &Terms<F>) -> Poly<F> {
        let mut cells = vec![self.field.zero(); self.cells()];
        for (c, exponents) in terms {
            let index: usize = exponents.iter().zip(&self.strides).map(|(e, step)| e * step).sum();
            cells[index] = c.clone();
        }
        self.reduced(cells)
    }

    pub fn terms(&self, a: &Poly<F>) -> Terms<F> {
        let exponents = |index| (0..self.moduli.len()).map(|j| self.exponent(index, j)).collect();
        let nonzero = a.iter().enumerate().filter(|(_, c)| !self.field.is_zero(c));
        nonzero.map(|(index, c)| (c.clone(), exponents(index))).collect()
    }

    fn exponent(&self, index: usize, j: usize) -> usize {
        index % self.strides[j + 1] / self.strides[j]
    }

    /// Hironaka's division, one variable after another.
    fn reduced(&self, mut cells: Poly<F>) -> Poly<F> {
        let field = self.field;
        for (j, modulus) in self.moduli.iter().enumerate() {
            let degree = modulus.len() - 1;
            for top in (0..cells.len()).rev() {
                if field.is_zero(&cells[top]) || self.exponent(top, j) < degree {
                    continue;
                }
                let lead = cells[top].clone();
                for (k, c) in modulus.iter().enumerate() {
                    let cell = &mut cells[top - (degree - k) * self.strides[j]];
                    *cell = field.sub(cell, &field.mul(&lead, c));
                }
            }
        }
        Polynomials(field).trimmed(cells)
    }
}

impl<F: Field> Ring for Remainders<'_, F> {
    type Elem = Poly<F>;

    fn integer(&self, value: &BigInt) -> Poly<F> {
        self.reduced(vec![self.field.integer(value)])
    }

    fn rational(&self, value: &BigRational) -> Option<Poly<F>> {
        Some(self.reduced(vec![self.field.rational(value)?]))
    }

    fn add(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        Polynomials(self.field).add(a, b)
    }

    fn sub(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        Polynomials(self.field).sub(a, b)
    }

    fn mul(&self, a: &Poly<F>, b: &Poly<F>) -> Poly<F> {
        self.reduced(Polynomials(self.field).mul(a, b))
    }

    /// Of constants only.
    fn inverse(&self, a: &Poly<F>) -> Option<Poly<F>> {
        let [constant] = &a[..] else { return None };
        Some(vec![self.field.inverse(constant)?])
    }

    fn is_zero(&self, a: &Poly<F>) -> bool {
        a.iter().all(|c| self.field.is_zero(c))
    }
}
