//! Finite sets of points, held as the zeros of one polynomial.

use slp_arith::{Algebra, Field, Massey, Poly, Polynomials};
use slp_core::Ring;
use slp_run::{Context, Result};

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

    /// One point.
    pub fn of_point(field: &F, point: Vec<F::Elem>) -> Self {
        let coordinates = point.into_iter().map(|value| vec![value]).collect();
        Self { q: vec![field.zero(), field.one()], coordinates }
    }

    /// Its point, if it has only one.
    pub fn point(&self, field: &F) -> Option<Vec<F::Elem>> {
        let value = |row: &Poly<F>| row.first().cloned().unwrap_or_else(|| field.zero());
        (self.degree() == 1).then(|| self.coordinates.iter().map(value).collect())
    }

    /// Its points with all coordinates in the field.
    pub(crate) fn rational_points(
        &self,
        field: &F,
        context: &mut Context,
    ) -> Result<Vec<Vec<F::Elem>>> {
        let ring = Polynomials(field);
        if let Some(point) = self.point(field) {
            return Ok(vec![point]);
        }
        let point = |root| self.coordinates.iter().map(|row| ring.eval(row, root)).collect();
        Ok(ring.watched_roots(&self.q, context)?.iter().map(point).collect())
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
        if fibres.len() < 2 {
            return fibres.pop();
        }
        let kronecker = |fibre: Self| Kronecker { numerators: fibre.over_slope(field), q: fibre.q };
        Kronecker::union(field, fibres.into_iter().map(kronecker).collect()).fibre(field)
    }

    /// For a union of disjoint sets: the monic polynomial whose zeros are the values of a linear
    /// form, one for each point. There must be fewer points than the characteristic.
    pub fn characteristic_polynomial(field: &F, fibres: &[Self], form: &[F::Elem]) -> Poly<F> {
        let count = fibres.iter().map(Self::degree).sum::<usize>() + 1;
        let sums = Self::power_traces(field, fibres, form, count, |_| vec![vec![field.one()]]);
        Polynomials(field).from_power_sums(&sums[0])
    }

    /// That polynomial for one set of any size, if the form takes a different value at each point.
    #[inline(never)]
    pub fn separating_polynomial(&self, field: &F, form: &[F::Elem]) -> Option<Poly<F>> {
        if let Some(q) = self.evident_polynomial(field, form) {
            return Some(q);
        }
        let (fibres, count) = (std::slice::from_ref(self), self.degree());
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
        if let [fibre] = fibres
            && fibre.evident_polynomial(field, form).is_some()
        {
            return Kronecker { numerators: fibre.over_slope(field), q };
        }
        let traces =
            Self::power_traces(field, fibres, form, q.len() - 1, |fibre| fibre.coordinates.clone());
        let numerators =
            traces.iter().map(|row| Polynomials(field).trace_numerator(row, &q)).collect();
        Kronecker { q, numerators }
    }

    /// The polynomial of a form, if there is only one point or the form is `T` itself.
    pub fn evident_polynomial(&self, field: &F, form: &[F::Elem]) -> Option<Poly<F>> {
        if let Some(point) = self.point(field) {
            return Some(vec![field.neg(&field.dot_rows(form, &point)), field.one()]);
        }
        let (ring, mut value) = (Polynomials(field), vec![field.zero(); self.degree()]);
        for (row, factor) in self.coordinates.iter().zip(form) {
            field.add_scaled(&mut value[..row.len()], [(row, factor)]);
        }
        (ring.trimmed(value) == [field.zero(), field.one()]).then(|| self.q.clone())
    }

    /// Each coordinate times the derivative of `q`.
    pub fn over_slope(&self, field: &F) -> Vec<Poly<F>> {
        if let Some(point) = self.point(field) {
            return Self::of_point(field, point).coordinates;
        }
        let algebra = Algebra::new(field, &self.q);
        let slope = algebra.polynomial(&Polynomials(field).derivative(&self.q));
        let numerator =
            |row: &Poly<F>| algebra.mul(&algebra.polynomial(row), &slope).row().to_vec();
        self.coordinates.iter().map(numerator).collect()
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
    /// The union of one or more sets whose `q` are coprime, by a balanced tree.
    #[inline(never)]
    pub fn union(field: &F, mut sets: Vec<Self>) -> Self {
        if sets.len() == 1 {
            return sets.remove(0);
        }
        let (ring, second) = (Polynomials(field), sets.split_off(sets.len() / 2));
        let [a, b] = [sets, second].map(|half| Self::union(field, half));
        let numerator = |(x, y): (&Poly<F>, &Poly<F>)| {
            let mut sum = ring.product(x, &b.q);
            field.add_scaled(&mut sum, [(&ring.product(y, &a.q), &field.one())]);
            sum
        };
        let numerators = a.numerators.iter().zip(&b.numerators).map(numerator).collect();
        Self { q: ring.product(&a.q, &b.q), numerators }
    }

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
