//! Equations that pick a connected component out of the variety.
//!
//! They vanish on all its members, so they are relations among the monomials' remainders by the
//! members' ideals. They are taken by rising degree until no other component has a zero of them.

use slp_arith::{Algebra, Field, Fractions, Poly, Polynomials};
use slp_core::sparse::Monomial;
use slp_core::{BigInt, BigRational, Builder, Node, Ring};
use slp_run::{Context, Error, Progress, Result};
use slp_system::{Fibre, Problem};

use super::meeting::Meeting;
use crate::conjugates::{Component, Conjugates, Equation, horner, value};
use crate::ideals::{OPTIONAL_EFFORT, Positions, remainders};
use crate::images::{Image, Job, monic_image};
use crate::staircase::{Layout, Relation, Staircase, layout, lifted};
use crate::systems::with_parameter;

/// The most monomials of one degree, times the number of conjugates. Their elimination takes
/// about `3000³ / 3` products, which is seconds, like the effort for a Gröbner basis.
const MAX_TARGETS: usize = 3000;

/// The members of some conjugate connected components, with a function that tells those apart.
pub(super) struct Class {
    pub members: Vec<usize>,
    /// The polynomial of the function's values.
    pub p: Vec<BigInt>,
    /// The function on each member, as a polynomial in the member's `T`.
    pub labels: Vec<Fractions>,
}

/// The rows are the coefficients of the layout's monomials.
pub(super) struct Union<'a> {
    pub problem: &'a Problem,
    pub components: &'a [Component],
    pub class: &'a Class,
}

/// What may still have zeros of the equations that it should not have.
enum Outsider<F: Field> {
    Component(usize),
    /// Isolated points, which need no Gröbner basis if the equations are free of `T`.
    Points(Fibre<F>),
}

impl Union<'_> {
    fn count(&self) -> usize {
        self.class.p.len() - 1
    }

    fn outsiders<F: Field>(&self, field: &F) -> Result<Vec<Outsider<F>>> {
        let is_outside = |index: &usize| self.count() > 1 || !self.class.members.contains(index);
        let outsider = |index: usize| match &self.components[index] {
            Component { dimension: 0, conjugates, .. } if self.count() == 1 => {
                points(field, conjugates).map(Outsider::Points)
            }
            _ => Ok(Outsider::Component(index)),
        };
        (0..self.components.len()).filter(is_outside).map(outsider).collect()
    }

    /// The union's equations of one degree.
    fn relations<F: Field>(
        &self,
        field: &F,
        (staircase, positions): (&mut Staircase<F>, &mut Positions),
        degree: usize,
        context: &mut Context,
    ) -> Result<Vec<Relation<F>>> {
        let candidates = staircase.candidates(degree);
        let count = self.count();
        if candidates.is_empty() {
            return Err(Error::UNLUCKY);
        }
        if candidates.len() * count > MAX_TARGETS {
            return Err(Error::limit("too many monomials"));
        }
        let mut rests = Vec::new();
        for (&member, label) in self.class.members.iter().zip(&self.class.labels) {
            let (builder, point, t) = with_parameter(self.problem.tape.input_count());
            let label = label_at(&builder, label, t);
            let mut targets = Vec::new();
            for candidate in &candidates {
                let value = candidate.exponents.eval(&builder, &point);
                let multiple = |k| builder.mul(&value, &builder.pow(&label, k));
                targets.extend((0..count as u64).map(multiple));
            }
            let ideal = self.components[member].conjugates.ideal(&builder, &point, t);
            rests.push(remainders(field, &builder, [&ideal, &targets], OPTIONAL_EFFORT, context)?);
        }
        let mut found = Vec::new();
        for (index, candidate) in candidates.into_iter().enumerate() {
            context.report(Progress::Connecting)?;
            let vector = |at| positions.vector(field, rests.iter().map(|rests| &rests[at]));
            let vectors: Vec<Poly<F>> = (index * count..(index + 1) * count).map(vector).collect();
            staircase.reserve(count, vectors[count - 1].len(), 0.0, context)?;
            found.extend(staircase.insert(candidate.exponents, vectors.into_iter())?);
        }
        Ok(found)
    }

    /// For each offered equation, whether it takes zeros from an outsider that the kept ones leave.
    /// `None` if they leave none that they should not.
    fn uses<F: Field>(
        &self,
        field: &F,
        outsider: &Outsider<F>,
        kept: &Conjugates,
        offered: &[Equation],
        context: &mut Context,
    ) -> Result<Option<Vec<bool>>> {
        let index = match outsider {
            Outsider::Component(index) => *index,
            Outsider::Points(fibre) => {
                let ring = Polynomials(field);
                let algebra = Algebra::new(field, &fibre.q);
                let point = Vec::from_iter(fibre.coordinates.iter().map(|x| algebra.polynomial(x)));
                let at_points =
                    |g: &Equation| value(&algebra, g, &point, &algebra.zero()).row().to_vec();
                let left =
                    kept.equations.iter().fold(fibre.q.clone(), |q, g| ring.gcd(&q, &at_points(g)));
                let is_useful = |g| ring.gcd(&left, &at_points(g)).len() < left.len();
                return Ok((left.len() > 1).then(|| offered.iter().map(is_useful).collect()));
            }
        };
        let meeting = Meeting::new(self.problem);
        let (builder, [u, t]) = (&meeting.builder, meeting.parameters);
        let ideal = meeting.ideal([kept, &self.components[index].conjugates]);
        // A member must have zeros only in the connected component that `u` names.
        let goal = match self.class.members.binary_search(&index) {
            Ok(at) => builder.sub(&u, &label_at(builder, &self.class.labels[at], t)),
            Err(_) => builder.one(),
        };
        let values = offered.iter().map(|g| value(builder, g, &meeting.point, &u));
        let targets = Vec::from_iter(values.chain([goal]));
        let rests = remainders(field, builder, [&ideal, &targets], OPTIONAL_EFFORT, context)?;
        let mut is_nonzero = Vec::from_iter(rests.iter().map(|rest| !rest.is_zero()));
        Ok((is_nonzero.pop() == Some(true)).then_some(is_nonzero))
    }
}

impl Job for Union<'_> {
    type Shape = Layout;

    fn image<F: Field>(&mut self, field: &F, context: &mut Context) -> Result<Image<Layout, F>> {
        let members = self.class.members.iter().map(|&k| &self.components[k]);
        let equations = members.flat_map(|member| &member.conjugates.equations);
        let occurs = |k: usize| equations.clone().any(|equation| equation.degree_in(k) > 0);
        let is_used = Vec::from_iter((0..self.problem.tape.input_count()).map(occurs));
        let mut staircase = Staircase::new(field, &is_used);
        let mut positions = Positions::default();
        let mut outsiders = self.outsiders(field)?;
        let mut chosen = Vec::new();
        let mut kept = Conjugates { equations: Vec::new(), p: self.class.p.clone() };
        let mut offered: Vec<Relation<F>> = Vec::new();
        let mut degree = 0;
        while !outsiders.is_empty() {
            if offered.is_empty() && chosen.len() == kept.equations.len() {
                offered =
                    self.relations(field, (&mut staircase, &mut positions), degree, context)?;
                degree += 1;
                continue;
            }
            let equations = Vec::from_iter(offered.iter().map(|g| lifted(field, g)));
            kept.equations = chosen.iter().map(|g| lifted(field, g)).collect();
            let mut scores = vec![0; offered.len()];
            for outsider in std::mem::take(&mut outsiders) {
                if let Some(uses) = self.uses(field, &outsider, &kept, &equations, context)? {
                    scores.iter_mut().zip(uses).for_each(|(score, u)| *score += usize::from(u));
                    outsiders.push(outsider);
                }
            }
            // The shortest of those that serve against the most outsiders.
            let mut useful = Vec::from_iter(scores.into_iter().zip(offered).filter(|g| g.0 > 0));
            useful.sort_by_key(|(score, relation)| (usize::MAX - score, relation.terms.len()));
            offered = useful.into_iter().map(|g| g.1).collect();
            chosen.extend((!offered.is_empty()).then(|| offered.remove(0)));
        }
        Ok((layout::<F>(&chosen), chosen.iter().flat_map(|g| g.coefficients().cloned()).collect()))
    }
}

fn label_at(builder: &Builder, label: &Fractions, t: Node) -> Node {
    let scale = builder.constant(BigRational::new(1.into(), label.denominator.clone()));
    builder.mul(&horner(builder, &label.numerators, &t), &scale)
}

/// Isolated points, from their equations `a(T) x + b(T)` for each variable in turn.
fn points<F: Field>(field: &F, conjugates: &Conjugates) -> Result<Fibre<F>> {
    let q = monic_image(field, &conjugates.p)?;
    let algebra = Algebra::new(field, &q);
    let coordinate = |equation: &Equation| {
        let [a, b] = [0, 1].map(|k| {
            algebra.polynomial(&equation.terms.get(k).map_or(Vec::new(), |t| field.residues(&t.0)))
        });
        Some(algebra.div(&algebra.neg(&b), &a)?.row().to_vec())
    };
    let coordinates = conjugates.equations.iter().map(coordinate).collect::<Option<_>>();
    Ok(Fibre { coordinates: coordinates.ok_or(Error::UNLUCKY)?, q })
}
