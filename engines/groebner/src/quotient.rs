//! The quotient by an ideal with finitely many zeros, as a vector space.

use rustc_hash::FxHashMap;
use slp_run::{Error, Result};

use crate::divisors::Divisors;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomial, ONE};

const MAX_POINTS: usize = slp_system::MAX_DEGREE;

pub(crate) struct Quotient<E> {
    pub basis: Family<E>,
    /// The monomials that no leading monomial divides, from 1 up.
    pub staircase: Vec<Monomial>,
    positions: FxHashMap<Monomial, usize>,
}

/// Where a multiplication takes one monomial of the staircase.
pub(crate) enum Image<E> {
    Monomial(usize),
    /// A vector, cut after its last nonzero entry.
    Dense(Vec<E>),
}

/// The multiplication by one element.
pub(crate) struct Operator<E>(pub Vec<Image<E>>);

impl<E: Clone> Family<E> {
    /// Whether a basis has finitely many zeros: some power of each variable leads a member.
    pub fn is_finite(&self) -> bool {
        let is_power =
            |lead, variable| self.table.exponent(lead, variable) == self.table.degree(lead);
        (0..self.table.variables)
            .all(|k| self.members.iter().any(|member| is_power(member.lead(), k)))
    }
}

impl<E: Clone + Send + Sync> Quotient<E> {
    /// For a reduced basis with finitely many zeros, and at least one.
    pub fn new<S: Scalars<Elem = E>>(job: &Job<S>, mut basis: Family<E>) -> Result<Self> {
        let Family { table, members } = &mut basis;
        let leads = Divisors::new(table, &Vec::from_iter(members.iter().map(Sparse::lead)));
        // Each monomial is reached once, by way of its variables in rising order.
        let (mut staircase, mut pending) = (Vec::new(), vec![(ONE, 0)]);
        while let Some((monomial, first)) = pending.pop() {
            job.spend(40 + leads.work())?;
            job.reserve(2 * table.bytes())?;
            if leads.first(table.words(monomial)).is_some() {
                continue;
            }
            if staircase.len() == MAX_POINTS {
                return Err(Error::limit(format!(
                    "the solutions exceed the limit of {MAX_POINTS}, with multiplicity"
                )));
            }
            staircase.push(monomial);
            for index in first..table.variables {
                let variable = table.variable(index);
                pending.push((table.product(monomial, variable)?, index));
            }
        }
        table.sort(&mut staircase);
        staircase.reverse();
        Ok(Self { positions: staircase.iter().copied().zip(0..).collect(), staircase, basis })
    }

    pub fn dimension(&self) -> usize {
        self.staircase.len()
    }

    /// The monomial of the staircase at this position, as a vector.
    pub fn unit<S: Scalars<Elem = E>>(&self, field: &S, position: usize) -> Vec<E> {
        let mut vector = vec![field.zero(); self.dimension()];
        vector[position] = field.one();
        vector
    }

    pub fn variable<S: Scalars<Elem = E>>(&mut self, field: &S, index: usize) -> Sparse<E> {
        Sparse::from_iter([(self.basis.table.variable(index), field.one())])
    }

    /// The coordinates of a normal form, as far as the last that is not zero.
    pub fn vector<S: Scalars<Elem = E>>(&self, field: &S, form: &Sparse<E>) -> Vec<E> {
        let length = form.monomials.first().map_or(0, |lead| self.positions[lead] + 1);
        let mut vector = vec![field.zero(); length];
        form.terms().for_each(|(monomial, c)| vector[self.positions[&monomial]] = c);
        vector
    }

    /// The multiplication by a polynomial that shares the table.
    pub fn operator<S: Scalars<Elem = E>>(
        &mut self,
        job: &Job<S>,
        polynomial: &Sparse<E>,
    ) -> Result<Operator<E>> {
        let field = job.field;
        let is_monomial = matches!(&polynomial.coefficients[..], [c] if field.is_zero(&field.sub(c, &field.one())));
        let (mut images, mut origins, mut shifts) = (Vec::new(), Vec::new(), Vec::new());
        for (origin, &shift) in self.staircase.iter().enumerate() {
            let product = is_monomial.then(|| self.basis.table.product(polynomial.lead(), shift));
            match product.transpose()?.and_then(|product| self.positions.get(&product)) {
                Some(&position) => images.push(Image::Monomial(position)),
                None => {
                    images.push(Image::Dense(Vec::new()));
                    origins.push(origin);
                    shifts.push(shift);
                }
            }
        }
        job.reserve(3 * shifts.len() * self.dimension() * field.element_bytes())?;
        let forms = job.normal_forms(&mut self.basis, std::slice::from_ref(polynomial), &shifts)?;
        for (origin, form) in origins.into_iter().zip(forms) {
            images[origin] = Image::Dense(self.vector(field, &form));
        }
        Ok(Operator(images))
    }
}

impl<E: Clone> Operator<E> {
    pub fn apply<S: Scalars<Elem = E>>(&self, job: &Job<S>, vector: &[E]) -> Result<Vec<E>> {
        let (field, mut work) = (job.field, vector.len());
        let mut result = vec![field.zero(); self.0.len()];
        for (image, c) in self.0.iter().zip(vector).filter(|pair| !field.is_zero(pair.1)) {
            match image {
                Image::Monomial(position) => result[*position] = field.add(&result[*position], c),
                Image::Dense(row) => {
                    work += field.add_multiple(&mut result[..row.len()], row, c)?
                }
            }
        }
        job.spend(work)?;
        Ok(result)
    }
}
