//! Equations that pick a connected component out of the variety.
//!
//! They vanish on all its members, so they are relations among the monomials' remainders by the
//! members' ideals. They are taken by rising degree until no other component has a zero of them.

use slp_arith::{Algebra, Field, Fractions, Poly, Polynomials};
use slp_core::{BigRational, Builder, Node, Ring};
use slp_groebner::{Effort, monomial};
use slp_run::{Error, Progress, Result};
use slp_system::Fibre;

use super::{Class, Meeting};
use crate::conjugates::horner;
use crate::ideals::Positions;
use crate::images::{Image, Job, monic_image, residues};
use crate::staircase::{Layout, Relation, Staircase, equation, layout};
use crate::task::Task;
use crate::{Component, Conjugates, Equation};

/// The rest of the answer should not wait long for these equations.
const EFFORT: Effort = Effort::up_to(5_000_000_000);
/// The most monomials of one degree, times the number of conjugates.
const MAX_TARGETS: usize = 3000;

/// The rows are the coefficients of the layout's monomials.
pub(super) struct Union<'a> {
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
        degree: u32,
        task: &mut Task,
    ) -> Result<Vec<Relation<F>>> {
        let (candidates, count) = (staircase.candidates(degree), self.count());
        if candidates.is_empty() {
            return Err(Error::UNLUCKY);
        }
        if candidates.len() * count > MAX_TARGETS {
            return Err(Error::limit("too many monomials"));
        }
        let mut rests = Vec::new();
        for (&member, label) in self.class.members.iter().zip(&self.class.labels) {
            let builder = Builder::new(task.variables() + 1);
            let mut point = builder.inputs();
            let t = point.remove(task.variables());
            let (label, mut targets) = (label_at(&builder, label, t), Vec::new());
            for candidate in &candidates {
                let value = monomial(&builder, &point, &candidate.exponents);
                let multiple = |k| builder.mul(&value, &builder.pow(&label, k));
                targets.extend((0..count as u64).map(multiple));
            }
            let ideal = self.components[member].conjugates.ideal(&builder, &point, t);
            let p = field.characteristic();
            rests.push(task.remainders(p, &builder, [&ideal, &targets], EFFORT)?);
        }
        let mut found = Vec::new();
        for (index, candidate) in candidates.into_iter().enumerate() {
            task.context.report(Progress::Connecting)?;
            let vector = |at| positions.vector(field, rests.iter().map(|rests| &rests[at]));
            let vectors: Vec<Poly<F>> = (index * count..(index + 1) * count).map(vector).collect();
            staircase.reserve(count, vectors[count - 1].len())?;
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
        task: &mut Task,
    ) -> Result<Option<Vec<bool>>> {
        let index = match outsider {
            Outsider::Component(index) => *index,
            Outsider::Points(fibre) => {
                let (ring, algebra) = (Polynomials(field), Algebra::new(field, &fibre.q));
                let point = Vec::from_iter(fibre.coordinates.iter().map(|x| algebra.polynomial(x)));
                let value = |g: &Equation| g.eval(&algebra, &point, &algebra.zero()).row().to_vec();
                let left =
                    kept.equations.iter().fold(fibre.q.clone(), |q, g| ring.gcd(&q, &value(g)));
                let is_useful = |g| ring.gcd(&left, &value(g)).len() < left.len();
                return Ok((left.len() > 1).then(|| offered.iter().map(is_useful).collect()));
            }
        };
        let meeting = Meeting::new(task);
        let (builder, [u, t]) = (&meeting.builder, meeting.parameters);
        let ideal = meeting.ideal([kept, &self.components[index].conjugates]);
        // A member must have zeros only in the connected component that `u` names.
        let goal = match self.class.members.binary_search(&index) {
            Ok(at) => builder.sub(&u, &label_at(builder, &self.class.labels[at], t)),
            Err(_) => builder.one(),
        };
        let values = offered.iter().map(|g| g.eval(builder, &meeting.point, &u));
        let targets = Vec::from_iter(values.chain([goal]));
        let rests = task.remainders(field.characteristic(), builder, [&ideal, &targets], EFFORT)?;
        let mut is_nonzero = Vec::from_iter(rests.iter().map(|rest| !rest.terms.is_empty()));
        Ok((is_nonzero.pop() == Some(true)).then_some(is_nonzero))
    }
}

impl Job for Union<'_> {
    type Shape = Layout;

    fn image<F: Field>(&mut self, field: &F, task: &mut Task) -> Result<Image<Layout, F>> {
        let terms =
            self.class.members.iter().flat_map(|&k| &self.components[k].conjugates.equations);
        let terms = terms.flat_map(|equation| &equation.terms);
        let occurs = |k: usize| terms.clone().any(|term| term.0[k] > 0);
        let is_used = Vec::from_iter((0..task.variables()).map(occurs));
        let (mut staircase, mut positions) =
            (Staircase::new(field, &is_used), Positions::default());
        let (mut outsiders, mut chosen) = (self.outsiders(field)?, Vec::new());
        let mut kept = Conjugates { equations: Vec::new(), p: self.class.p.clone() };
        let (mut offered, mut degree) = (Vec::<Relation<F>>::new(), 0);
        while !outsiders.is_empty() {
            if offered.is_empty() && chosen.len() == kept.equations.len() {
                offered = self.relations(field, (&mut staircase, &mut positions), degree, task)?;
                degree += 1;
                continue;
            }
            let equations = Vec::from_iter(offered.iter().map(|g| equation(field, g)));
            kept.equations = chosen.iter().map(|g| equation(field, g)).collect();
            let mut scores = vec![0; offered.len()];
            for outsider in std::mem::take(&mut outsiders) {
                if let Some(uses) = self.uses(field, &outsider, &kept, &equations, task)? {
                    scores.iter_mut().zip(uses).for_each(|(score, u)| *score += usize::from(u));
                    outsiders.push(outsider);
                }
            }
            // The shortest of those that serve against the most outsiders.
            let mut useful = Vec::from_iter(scores.into_iter().zip(offered).filter(|g| g.0 > 0));
            useful.sort_by_key(|(score, relation)| (usize::MAX - score, relation.len()));
            offered = useful.into_iter().map(|g| g.1).collect();
            chosen.extend((!offered.is_empty()).then(|| offered.remove(0)));
        }
        Ok((layout::<F>(&chosen), chosen.into_iter().flatten().map(|term| term.1).collect()))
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
            algebra.polynomial(&equation.terms.get(k).map_or(Vec::new(), |t| residues(field, &t.1)))
        });
        Some(algebra.div(&algebra.neg(&b), &a)?.row().to_vec())
    };
    let coordinates = conjugates.equations.iter().map(coordinate).collect::<Option<_>>();
    Ok(Fibre { coordinates: coordinates.ok_or(Error::UNLUCKY)?, q })
}
