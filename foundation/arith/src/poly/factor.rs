//! Factoring in any characteristic.

use num_bigint::BigUint;
use rand::Rng;
use slp_core::Ring;

use super::{Poly, Polynomials};
use crate::algebra::{Algebra, Element};
use crate::field::Field;

impl<F: Field> Polynomials<'_, F> {
    /// Like [`Polynomials::squarefree_parts`], for a monic polynomial of any degree.
    #[inline(never)]
    pub fn parts_by_multiplicity(&self, a: &[F::Elem]) -> Vec<(Poly<F>, usize)> {
        let p = usize::try_from(self.0.characteristic()).unwrap_or(usize::MAX);
        if a.len() <= p {
            return self.squarefree_parts(a);
        }
        let (mut parts, mut rest, mut scale) = (Vec::new(), a.to_vec(), 1);
        while rest.len() > 1 {
            let mut repeated = self.gcd(&rest, &self.derivative(&rest));
            let (mut zeros, mut multiplicity) = (self.quotient(&rest, &repeated), 0);
            while zeros.len() > 1 {
                multiplicity += scale;
                let deeper = self.gcd(&zeros, &repeated);
                if deeper.len() < zeros.len() {
                    parts.push((self.quotient(&zeros, &deeper), multiplicity));
                }
                (repeated, zeros) = (self.quotient(&repeated, &deeper), deeper);
            }
            // What is left is a p-th power.
            (rest, scale) = (repeated.into_iter().step_by(p).collect(), scale * p);
        }
        parts.sort_by_key(|part| part.1);
        parts
    }

    /// The monic irreducible factors of a monic squarefree polynomial, by rising degree.
    /// `proceed` is called between short steps, and its error ends the work.
    #[inline(never)]
    pub fn irreducible_factors<E>(
        &self,
        a: &[F::Elem],
        rng: &mut impl Rng,
        proceed: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<Poly<F>>, E> {
        let mut factors = Vec::new();
        for (part, degree) in self.parts_by_degree(a, proceed)? {
            factors.extend(self.factors_of_degree(part, degree, rng, proceed)?);
        }
        Ok(factors)
    }

    /// The memory that factoring a monic squarefree polynomial takes: two tables of powers, and
    /// each baby step with its gap.
    pub fn factoring_bytes(&self, a: &[F::Elem]) -> f64 {
        if a.len() <= 2 {
            return 0.0;
        }
        let stride = (a.len() / 2).isqrt();
        let rows = 2 * Substitution::<F>::table_rows(a.len() - 1, stride) + stride;
        let gaps = stride as f64 * Algebra::new(self.0, a).element_bytes();
        (rows * a.len()) as f64 * self.0.cell_bytes() + gaps
    }

    /// For a monic squarefree polynomial: the product of its irreducible factors of each degree,
    /// with that degree. These are the baby steps and giant steps of Kaltofen and Shoup.
    #[inline(never)]
    pub fn parts_by_degree<E>(
        &self,
        a: &[F::Elem],
        proceed: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<(Poly<F>, usize)>, E> {
        let (mut parts, mut rest) = (Vec::new(), a.to_vec());
        if a.len() > 2 {
            let (algebra, stride) = (Algebra::new(self.0, a), (a.len() / 2).isqrt());
            let mut giant = frobenius(&algebra);
            let mut babies = vec![algebra.polynomial(&[self.0.zero(), self.0.one()])];
            let step = Substitution::new(&algebra, &giant, stride);
            while babies.len() < stride {
                proceed()?;
                babies.push(giant.clone());
                giant = step.apply(&giant);
            }
            let (leap, mut done) = (Substitution::new(&algebra, &giant, stride), 0);
            while rest.len() > 2 * (done + 1) {
                proceed()?;
                // The gap at index i vanishes on the factors whose degree divides done + 1 + i.
                let gaps = Vec::from_iter(babies.iter().rev().map(|b| algebra.sub(&giant, b)));
                let all = gaps[1..].iter().fold(gaps[0].clone(), |all, gap| algebra.mul(&all, gap));
                let mut found = self.gcd(&rest, all.row());
                rest = self.quotient(&rest, &found);
                for (degree, gap) in (done + 1..).zip(&gaps) {
                    if found.len() <= 2 * degree {
                        parts.extend((found.len() > 1).then(|| (found.clone(), found.len() - 1)));
                        break;
                    }
                    let part = self.gcd(&found, gap.row());
                    if part.len() > 1 {
                        found = self.quotient(&found, &part);
                        parts.push((part, degree));
                    }
                }
                (giant, done) = (leap.apply(&giant), done + stride);
            }
        }
        parts.extend((rest.len() > 1).then(|| (rest.clone(), rest.len() - 1)));
        Ok(parts)
    }

    /// The factors of a monic product of distinct irreducible polynomials of one degree. As in
    /// Cantor and Zassenhaus's method, it is split where a random trace is a nonzero square.
    #[inline(never)]
    pub fn factors_of_degree<E>(
        &self,
        product: Poly<F>,
        degree: usize,
        rng: &mut impl Rng,
        proceed: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<Poly<F>>, E> {
        let needs_frobenius = degree > 1 && product.len() > degree + 1;
        let power = needs_frobenius.then(|| frobenius(&Algebra::new(self.0, &product)));
        let power = power.map_or(Vec::new(), |power| power.row().to_vec());
        let (mut factors, mut pending) = (Vec::new(), vec![(product, power)]);
        while let Some((product, power)) = pending.pop() {
            if product.len() == degree + 1 {
                factors.push(product);
            } else if product.len() > 1 {
                proceed()?;
                let algebra = Algebra::new(self.0, &product);
                let random = Vec::from_iter(product.iter().map(|_| self.0.sample(rng)));
                let power = algebra.polynomial(&power);
                let trace = trace(&algebra, &algebra.polynomial(&random), &power, degree);
                let character = raised(&algebra, &trace, &(self.0.characteristic() >> 1));
                let half = self.gcd(&product, algebra.sub(&character, &algebra.one()).row());
                let halves = [self.quotient(&product, &half), half];
                pending.extend(halves.map(|half| (half, power.row().to_vec())));
            }
        }
        Ok(factors)
    }
}

/// The map `a(T) -> a(image)`, by Brent and Kung's method.
struct Substitution<'a, F: Field> {
    algebra: &'a Algebra<F>,
    powers: Vec<Poly<F>>,
    next_power: Element<F::Elem>,
}

impl<'a, F: Field> Substitution<'a, F> {
    /// The most cells in the table of powers: 64 MiB of words.
    const CELLS: usize = 1 << 23;

    fn table_rows(degree: usize, uses: usize) -> usize {
        (degree * uses).isqrt().min(Self::CELLS / degree).clamp(1, degree)
    }

    /// The table is sized for about this many `uses`.
    fn new(algebra: &'a Algebra<F>, image: &Element<F::Elem>, uses: usize) -> Self {
        let count = Self::table_rows(algebra.degree(), uses);
        let (mut powers, mut next_power) = (Vec::new(), algebra.one());
        for _ in 0..count {
            powers.push(next_power.row().to_vec());
            next_power = algebra.mul(&next_power, image);
        }
        Self { algebra, powers, next_power }
    }

    fn apply(&self, a: &Element<F::Elem>) -> Element<F::Elem> {
        let (algebra, field) = (self.algebra, self.algebra.field());
        a.row().chunks(self.powers.len()).rev().fold(algebra.zero(), |upper, block| {
            let mut sum = algebra.mul(&upper, &self.next_power).into_grid();
            for (factors, rows) in block.chunks(4).zip(self.powers.chunks(4)) {
                let term = |index: usize| (&rows[index][..], &factors[index]);
                match factors.len() {
                    4 => field.add_scaled(sum.cells_mut(), [0, 1, 2, 3].map(term)),
                    few => (0..few).for_each(|i| field.add_scaled(sum.cells_mut(), [term(i)])),
                }
            }
            algebra.element(&sum)
        })
    }
}

/// `T^p`.
fn frobenius<F: Field>(algebra: &Algebra<F>) -> Element<F::Elem> {
    let field = algebra.field();
    let power = algebra.shifted_power(&field.zero(), field.characteristic(), &|| Ok(()));
    algebra.polynomial(&power.expect("nobody cancels"))
}

/// `a + a^p + a^(p^2) + …` to `count` terms, by doubling the count.
fn trace<F: Field>(
    algebra: &Algebra<F>,
    a: &Element<F::Elem>,
    frobenius: &Element<F::Elem>,
    count: usize,
) -> Element<F::Elem> {
    let (mut sum, mut power, mut step) = (a.clone(), frobenius.clone(), None);
    for bit in (0..count.ilog2()).rev() {
        let leap = Substitution::new(algebra, &power, 2);
        (sum, power) = (algebra.add(&sum, &leap.apply(&sum)), leap.apply(&power));
        if count >> bit & 1 == 1 {
            let step = step.get_or_insert_with(|| Substitution::new(algebra, frobenius, 4));
            (sum, power) = (algebra.add(a, &step.apply(&sum)), step.apply(&power));
        }
    }
    sum
}

/// For a positive exponent.
fn raised<F: Field>(
    algebra: &Algebra<F>,
    base: &Element<F::Elem>,
    exponent: &BigUint,
) -> Element<F::Elem> {
    (0..exponent.bits() - 1).rev().fold(base.clone(), |power, bit| {
        let square = algebra.mul(&power, &power);
        if exponent.bit(bit) { algebra.mul(&square, base) } else { square }
    })
}
