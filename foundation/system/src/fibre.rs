//! Finite sets of points, held as the zeros of one polynomial.

use slp_arith::{Algebra, Field, Massey, Poly, Polynomials};
use slp_core::Ring;

/// The points `x[j] = coordinates[j](T)` at the zeros of `q`.
#[derive(Clone, Debug)]
pub struct Fibre<F: Field> {
    /// Monic and squarefree, of positive degree.
    pub q: Poly<F>,
    /// Rows reduced modulo `q`.
    pub coordinates: Vec<Poly<F>>,
}

/// The points `x[j] = numerators[j](T) / q'(T)` at the zeros of `q`.
#[derive(Clone, Debug, PartialEq)]
pub struct Kronecker<F: Field> {
    /// Monic, of positive degree.
    pub q: Poly<F>,
    /// Rows as long as the degree of `q`.
    pub numerators: Vec<Poly<F>>,
}

impl<F: Field> Fibre<F> {
    /// The points `numerators[j] / denominator` at the zeros of `q`, if they are all finite.
    #[inline(never)]
    pub fn from_fractions(
        field: &F,
        q: Poly<F>,
        numerators: &[Poly<F>],
        denominator: &[F::Elem],
    ) -> Option<Self> {
        let algebra = Algebra::new(field, &q);
        let reciprocal = algebra.inverse(&algebra.polynomial(denominator))?;
        let quotient = |row: &Poly<F>| algebra.mul(&algebra.polynomial(row), &reciprocal);
        let coordinates = numerators.iter().map(|row| quotient(row).row().to_vec()).collect();
        Some(Self { q, coordinates })
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.q.len() - 1
    }

    /// The points at the zeros of a monic factor of `q`, unless there is none.
    #[inline(never)]
    pub fn part(&self, field: &F, factor: Poly<F>) -> Option<Self> {
        let reduced = |row: &Poly<F>| Polynomials(field).rem(row, &factor);
        (factor.len() > 1)
            .then(|| self.coordinates.iter().map(reduced).collect())
            .map(|coordinates| Self { q: factor, coordinates })
    }

    /// The union of sets whose `q` are coprime.
    #[inline(never)]
    pub fn union(field: &F, mut fibres: Vec<Self>) -> Option<Self> {
        let ring = Polynomials(field);
        let mut union = fibres.pop()?;
        for other in fibres {
            let [a, b] = [&union, &other];
            let numerator = |(x, y)| ring.dot([(x, &b.q), (y, &a.q)]);
            let numerators =
                Vec::from_iter(a.coordinates.iter().zip(&b.coordinates).map(numerator));
            union = Self::from_fractions(
                field,
                ring.mul(&a.q, &b.q),
                &numerators,
                &ring.add(&a.q, &b.q),
            )?;
        }
        Some(union)
    }

    /// For a union of disjoint sets: the monic polynomial whose zeros are the values of a linear
    /// form, one for each point. There must be fewer points than the characteristic.
    pub fn characteristic_polynomial(field: &F, fibres: &[Self], form: &[F::Elem]) -> Poly<F> {
        let count = fibres.iter().map(Self::degree).sum::<usize>() + 1;
        let sums = Self::power_traces(field, fibres, form, count, |_| vec![vec![field.one()]]);
        Polynomials(field).from_power_sums(&sums[0])
    }

    /// That polynomial for any number of points, if the form takes a different value at each.
    #[inline(never)]
    pub fn separating_polynomial(field: &F, fibres: &[Self], form: &[F::Elem]) -> Option<Poly<F>> {
        let count = fibres.iter().map(Self::degree).sum::<usize>();
        if *field.characteristic() > count.into() {
            let polynomial = Self::characteristic_polynomial(field, fibres, form);
            return Polynomials(field).is_squarefree(&polynomial).then_some(polynomial);
        }
        // Each distinct value adds at most one to the order of the power sums' recurrence.
        let sums = Self::power_traces(field, fibres, form, 2 * count, |_| vec![vec![field.one()]]);
        Some(Massey::of(field, &sums[0])).filter(|polynomial| polynomial.len() > count)
    }

    /// The same union in terms of the form, given its [`Fibre::characteristic_polynomial`].
    #[inline(never)]
    pub fn kronecker(field: &F, fibres: &[Self], form: &[F::Elem], q: Poly<F>) -> Kronecker<F> {
        let traces =
            Self::power_traces(field, fibres, form, q.len() - 1, |fibre| fibre.coordinates.clone());
        let numerators =
            traces.iter().map(|row| Polynomials(field).trace_numerator(row, &q)).collect();
        Kronecker { q, numerators }
    }

    fn power_traces(
        field: &F,
        fibres: &[Self],
        form: &[F::Elem],
        count: usize,
        weights: impl Fn(&Self) -> Vec<Poly<F>>,
    ) -> Vec<Poly<F>> {
        let traces = fibres.iter().map(|fibre| {
            let algebra = Algebra::new(field, &fibre.q);
            let elements =
                |rows: &[Poly<F>]| Vec::from_iter(rows.iter().map(|row| algebra.polynomial(row)));
            let value = algebra.combination(form.iter().zip(&elements(&fibre.coordinates)));
            algebra.power_traces(&value, &elements(&weights(fibre)), count)
        });
        let add = |mut sums: Vec<Poly<F>>, more: Vec<Poly<F>>| {
            sums.iter_mut()
                .zip(&more)
                .for_each(|(sum, row)| field.add_scaled(sum, [(row, &field.one())]));
            sums
        };
        traces.reduce(add).expect("at least one set")
    }
}

impl<F: Field> Kronecker<F> {
    /// `q`, then the numerators.
    pub fn rows(&self) -> Vec<Poly<F>> {
        [&self.q].into_iter().chain(&self.numerators).cloned().collect()
    }

    /// The coordinates themselves, unless `q` has a repeated zero.
    #[inline(never)]
    pub fn fibre(&self, field: &F) -> Option<Fibre<F>> {
        Fibre::from_fractions(
            field,
            self.q.clone(),
            &self.numerators,
            &Polynomials(field).derivative(&self.q),
        )
    }
}
