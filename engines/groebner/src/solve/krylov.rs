//! The points of any finite quotient, over any prime field, by dense linear algebra.
//!
//! Nilpotent elements are divided out until some `t` generates what is left. Its characteristic
//! polynomial on the whole quotient then shows the multiplicities. A small field may hold no such
//! `t`, and there the quotient is split along the factors of minimal polynomials. The random
//! choices affect only the time.

use slp_arith::{Field, Poly, Polynomials};
use slp_core::Ring;
use slp_run::Result;
use slp_system::Fibre;

use super::Points;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::{Scalars, Span};
use crate::monomials::Monomials;
use crate::quotient::{Operator, Quotient};

/// Some of the points.
struct Piece<E> {
    /// A quotient with the same points.
    thinned: Quotient<E>,
    /// The quotient with their true multiplicities, if that is another.
    whole: Option<Quotient<E>>,
    /// How many of the variables have not served as `t`.
    untried: usize,
}

impl<F: Field + Scalars> Job<'_, F> {
    pub(super) fn random_form(&mut self, table: &mut Monomials) -> Sparse<F::Elem> {
        let terms = (0..table.variables)
            .map(|k| (table.variable(k), self.field.sample(&mut self.context.rng)));
        terms.filter(|term| !self.field.is_zero(&term.1)).collect()
    }

    pub(super) fn by_krylov(&mut self, quotient: Quotient<F::Elem>) -> Result<Points<F>> {
        let (field, ring) = (self.field, Polynomials(self.field));
        let is_roomy = field.size_bits() > 2.0 + 2.0 * (quotient.dimension() as f64).log2();
        let untried = quotient.basis.table.variables;
        let (mut pending, mut points) =
            (vec![Piece { thinned: quotient, whole: None, untried }], Vec::new());
        while let Some(Piece { mut thinned, mut whole, untried }) = pending.pop() {
            let t = if is_roomy {
                self.random_form(&mut thinned.basis.table)
            } else if untried > 0 {
                thinned.variable(field, untried - 1)
            } else {
                let vector = self.random_vector(thinned.dimension());
                self.polynomial(&thinned, vector)
            };
            let operator = thinned.operator(self, &t)?;
            let mut span = Span::new(self, thinned.dimension())?;
            let minimal = self.annihilator(&mut span, &operator, thinned.unit(field, 0))?;
            let parts = ring.parts_by_multiplicity(&minimal);
            if parts.iter().any(|part| part.1 > 1) {
                let squarefree = ring.product_of(parts.into_iter().map(|part| part.0).collect());
                let thinner = self.divided(&thinned, &operator, &squarefree)?;
                pending.push(Piece { thinned: thinner, whole: whole.or(Some(thinned)), untried });
                continue;
            }
            let is_generator = span.rank() == thinned.dimension();
            if is_roomy && !is_generator {
                pending.push(Piece { thinned, whole, untried });
                continue;
            }

            let (mut parts, mut on_whole) = (parts, None);
            if let Some(whole) = whole.as_ref().filter(|_| thinned.dimension() == 1) {
                // A single point has all the length.
                parts[0].1 = whole.dimension();
            } else if let Some(whole) = &mut whole {
                let alone = Family { table: thinned.basis.table.clone(), members: vec![t] };
                let t = alone.written_in(&mut whole.basis.table, &|_| ())?.remove(0);
                let operator = on_whole.insert(whole.operator(self, &t)?);
                parts =
                    ring.parts_by_multiplicity(&self.characteristic_polynomial(whole, operator)?);
            }
            if is_generator {
                let mut coordinates = self.coordinates(&mut thinned)?;
                for x in &mut coordinates {
                    x.resize(thinned.dimension(), field.zero());
                    let relation = span.insert(self, x)?.expect("the powers span the quotient");
                    *x = relation.iter().map(|c| field.neg(c)).collect();
                }
                let fibre = Fibre { q: minimal, coordinates };
                points.extend(
                    parts
                        .into_iter()
                        .filter_map(|(q, length)| Some((fibre.part(field, q)?, length))),
                );
                continue;
            }
            for (part, exponent) in parts {
                for factor in self.factors(&part)? {
                    let power = ring.pow(&factor, exponent as u64);
                    let whole = whole.as_ref().zip(on_whole.as_ref());
                    pending.push(Piece {
                        thinned: self.divided(&thinned, &operator, &factor)?,
                        whole: whole
                            .map(|(whole, t)| self.divided(whole, t, &power))
                            .transpose()?,
                        untried: untried.saturating_sub(1),
                    });
                }
            }
        }
        Ok(points)
    }

    pub(super) fn factors(&mut self, squarefree: &[F::Elem]) -> Result<Vec<Poly<F>>> {
        let mut rng = self.context.fork().rng;
        Polynomials(self.field)
            .irreducible_factors(squarefree, &mut rng, &|| self.spend(1000 * squarefree.len()))
    }

    fn polynomial(&self, quotient: &Quotient<F::Elem>, vector: Poly<F>) -> Sparse<F::Elem> {
        let terms = quotient.staircase.iter().copied().zip(vector).rev();
        terms.filter(|term| !self.field.is_zero(&term.1)).collect()
    }

    /// The least monic `f` for which `f(t) vector` lies in the span, which takes in the lower powers.
    fn annihilator(
        &self,
        span: &mut Span<F>,
        t: &Operator<F::Elem>,
        mut vector: Poly<F>,
    ) -> Result<Poly<F>> {
        let known = span.rank();
        loop {
            match span.insert(self, &vector)? {
                Some(relation) => {
                    return Ok(relation
                        .into_iter()
                        .skip(known)
                        .chain([self.field.one()])
                        .collect());
                }
                None => vector = t.apply(self, &vector)?,
            }
        }
    }

    fn characteristic_polynomial(
        &self,
        quotient: &Quotient<F::Elem>,
        t: &Operator<F::Elem>,
    ) -> Result<Poly<F>> {
        let (mut span, mut factors) = (Span::new(self, quotient.dimension())?, Vec::new());
        while span.rank() < quotient.dimension() {
            factors.push(self.annihilator(
                &mut span,
                t,
                quotient.unit(self.field, factors.len()),
            )?);
        }
        Ok(Polynomials(self.field).product_of(factors))
    }

    /// The quotient by `f(t)` as well, which must be no unit.
    fn divided(
        &mut self,
        quotient: &Quotient<F::Elem>,
        t: &Operator<F::Elem>,
        f: &[F::Elem],
    ) -> Result<Quotient<F::Elem>> {
        let mut value = Vec::new();
        for c in f.iter().rev() {
            value = t.apply(self, &value)?;
            value[0] = self.field.add(&value[0], c);
        }
        let basis =
            self.extended(quotient.basis.clone(), vec![self.polynomial(quotient, value)])?;
        Quotient::new(self, basis)
    }
}
