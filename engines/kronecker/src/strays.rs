//! Finding that a point lies on a larger component, from that component's witnesses.
//!
//! The slice of the witnesses moves along a line until it holds the point. They trace a curve,
//! which passes through the point just if their components do. One cut by a hyperplane through the
//! point tells that, whatever its multiplicity.

use slp_arith::{Field, Polynomials};
use slp_core::{Builder, Ring};
use slp_run::{Context, Error, Result};
use slp_system::Fibre;

use crate::coordinates::Coordinates;
use crate::cut::{Cut, Step};
use crate::equations::{Combination, Equations};
use crate::snapshot::Path;

/// Below this order, a point's local algebra costs less than any cut.
const LEAST_ORDER: usize = 32;

/// Simple witnesses of components of the solution set, and the number of cuts that gave them.
pub(crate) type Witnesses<F> = (Fibre<F>, usize);

pub(crate) struct Strays<'a, F: Field> {
    pub(crate) equations: &'a Equations<'a, F>,
    pub(crate) path: &'a Path<F>,
    pub(crate) larger: &'a [Witnesses<F>],
    pub(crate) step: Step,
}

impl<F: Field> Strays<'_, F> {
    /// Points of the last cut, without those in the field that are seen to lie on a larger
    /// component. Others may still do.
    pub(crate) fn without(
        &self,
        fibre: Fibre<F>,
        order: usize,
        context: &mut Context,
    ) -> Result<Option<Fibre<F>>> {
        let field = self.equations.field;
        let ring = Polynomials(field);
        // A cut and a local algebra both cost at least the square of their size.
        let is_worthwhile = |set: &&Witnesses<F>| order >= LEAST_ORDER.max(set.0.degree() / 2);
        let larger = Vec::from_iter(self.larger.iter().filter(is_worthwhile));
        if larger.is_empty() {
            return Ok(Some(fibre));
        }
        let mut q = fibre.q.clone();
        for root in ring.watched_roots(&fibre.q, context)? {
            let point = Vec::from_iter(fibre.coordinates.iter().map(|row| ring.eval(row, &root)));
            for witnesses in &larger {
                match self.reaches(witnesses, &point, context) {
                    Ok(true) => {
                        q = ring.quotient(&q, &[field.neg(&root), field.one()]);
                        break;
                    }
                    Ok(false) | Err(Error::Unlucky { .. } | Error::Limit(_)) => {}
                    Err(failure) => return Err(failure),
                }
            }
        }
        Ok(fibre.part(field, q))
    }

    fn reaches(
        &self,
        (fibre, cuts): &Witnesses<F>,
        point: &[F::Elem],
        context: &mut Context,
    ) -> Result<bool> {
        let field = self.equations.field;
        let (coordinates, t) = self.towards(point, *cuts).ok_or(Error::UNLUCKY)?;
        let equations = self.with_hyperplane(point, context)?;
        let cut = Cut {
            equations: &equations,
            coordinates: &coordinates,
            curve: &self.path.curve[..*cuts],
            fibre,
            by: &Combination { terms: vec![(equations.count() - 1, field.one())], degree: 1 },
            expected_degree: fibre.degree(),
            step: self.step,
        };
        let holds = |part: &Fibre<F>| {
            let at = |row| Polynomials(field).eval(row, &t);
            field.is_zero(&at(&part.q)) && part.coordinates.iter().map(|x| at(x)).eq(point.to_vec())
        };
        Ok(cut.run(context)?.iter().any(|(part, _)| holds(part)))
    }

    /// Coordinates whose next direction after so many leads to the point's slice, and how far.
    fn towards(&self, point: &[F::Elem], cuts: usize) -> Option<(Coordinates<F>, F::Elem)> {
        let field = self.equations.field;
        let mut coordinates = self.path.coordinates.clone();
        let Coordinates { base, directions, forms, .. } = &self.path.coordinates;
        let y = |k: usize| {
            field.sub(&field.dot_rows(&forms[k], point), &field.dot_rows(&forms[k], base))
        };
        let t = y(cuts);
        for (k, direction) in directions.iter().enumerate().skip(cuts + 1) {
            let speed = field.div(&y(k), &t)?;
            field.add_scaled(&mut coordinates.directions[cuts], [(direction, &speed)]);
        }
        Some((coordinates, t))
    }

    /// The equations, and then that of a random hyperplane through the point.
    fn with_hyperplane(
        &self,
        point: &[F::Elem],
        context: &mut Context,
    ) -> Result<Equations<'_, F>> {
        let Equations { field, tape, .. } = self.equations;
        let builder = Builder::new(point.len());
        let constant = |c: &F::Elem| builder.integer(&field.centred(c));
        let normal = field.samples(point.len(), &mut context.rng);
        let form =
            builder.dot(Vec::from_iter(normal.iter().map(constant)).iter().zip(&builder.inputs()));
        let mut outputs = tape.eval(&builder, &builder.inputs()).map_err(|_| Error::UNLUCKY)?;
        outputs.push(builder.sub(&form, &constant(&field.dot_rows(&normal, point))));
        Equations::new(*field, &builder.tape(&outputs), outputs.len(), context)
    }
}
