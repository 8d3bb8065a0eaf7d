//! The locally constant regular functions: Scheiblechner's `H⁰`.
//!
//! Such a function is a polynomial in `T` on each set of conjugates, and where two components meet
//! their polynomials agree. The dimension of this algebra counts the connected components.

use std::collections::HashSet;

use num_integer::Integer;
use slp_arith::{Echelon, Field, Poly};
use slp_core::sparse::Sparse;
use slp_core::{Node, Ring};
use slp_groebner::Effort;
use slp_run::{Context, Error, Result};
use slp_system::{Fibre, Problem};

use super::meeting::Meeting;
use crate::conjugates::Component;
use crate::forms::distinct_values;
use crate::ideals::{Positions, remainders};
use crate::images::{Image, Job, monic_image};

/// Each class of members with its number of connected components. Unless those are just the
/// conjugates of one member, the rows are a separating function's values and then its parts.
pub(super) struct Links<'a> {
    pub problem: &'a Problem,
    pub components: &'a [Component],
}

/// A linear condition on the coefficients of two members' polynomials.
type Condition<F> = [(usize, Poly<F>); 2];

impl Links<'_> {
    fn count(&self, member: usize) -> usize {
        self.components[member].conjugates.count()
    }

    /// The number of connected components divides each member's number of conjugates.
    fn is_single(&self, members: &[usize]) -> bool {
        members.iter().fold(0, |common, &member| self.count(member).gcd(&common)) == 1
    }

    /// The conditions for a function to be well defined on two members. None if they do not meet.
    fn conditions<F: Field>(
        &self,
        field: &F,
        [a, b]: [usize; 2],
        context: &mut Context,
    ) -> Result<Vec<Condition<F>>> {
        let meeting = Meeting::new(self.problem);
        let (builder, [s, t]) = (&meeting.builder, &meeting.parameters);
        let ideal = meeting.ideal([a, b].map(|member| &self.components[member].conjugates));
        let left = (0..self.count(a) as u64).map(|k| builder.pow(s, k));
        let right = (0..self.count(b) as u64).map(|k| builder.neg(&builder.pow(t, k)));
        let targets: Vec<Node> = left.chain(right).collect();
        let rests = remainders(field, builder, [&ideal, &targets], Effort::UNLIMITED, context)?;
        // The columns and the conditions each hold a cell for each target and monomial.
        let monomials: HashSet<_> = rests.iter().flat_map(Sparse::monomials).collect();
        context.reserve(2.0 * (targets.len() * monomials.len()) as f64 * field.cell_bytes())?;
        let mut positions = Positions::default();
        let columns = Vec::from_iter(rests.iter().map(|rest| positions.vector(field, [rest])));
        let condition = |at: usize| {
            let entry = |column: &Poly<F>| column.get(at).cloned().unwrap_or_else(|| field.zero());
            let (left, right) = columns.split_at(self.count(a));
            [(a, left.iter().map(entry).collect()), (b, right.iter().map(entry).collect())]
        };
        Ok((0..columns.last().map_or(0, Vec::len)).map(condition).collect())
    }

    /// The reduced echelon basis of a class's functions, with its members' coefficients in a row.
    fn functions<F: Field>(
        &self,
        field: &F,
        members: &[usize],
        conditions: &[Condition<F>],
    ) -> Vec<Poly<F>> {
        let start = |member| members.iter().filter(|&&k| k < member).map(|&k| self.count(k)).sum();
        let width: usize = start(usize::MAX);
        let row = |condition: &Condition<F>| {
            let mut row = vec![field.zero(); width];
            for (member, part) in condition {
                field.add_scaled(&mut row[start(*member)..][..part.len()], [(part, &field.one())]);
            }
            row
        };
        let own = conditions.iter().filter(|condition| members.contains(&condition[0].0));
        let kernel = Echelon::new(field, own.map(row)).kernel(width);
        Echelon::new(field, kernel).into_pivots().into_iter().map(|pivot| pivot.1).collect()
    }

    /// The values of the first small combination that has as many as the basis has members, and then
    /// its part on each member.
    fn separating<F: Field>(
        &self,
        field: &F,
        members: &[usize],
        basis: &[Poly<F>],
    ) -> Result<Vec<Poly<F>>> {
        let q = monic_image(field, &self.components[members[0]].conjugates.p)?;
        for weight in 0..basis.len().pow(3) {
            // The first of the basis is the only one with a constant term, and is left out.
            let mut function = vec![field.zero(); basis[0].len()];
            for (row, power) in basis[1..].iter().zip(0..) {
                let factor = field.pow(&field.small(weight as i64), power);
                field.add_scaled(&mut function, [(row, &factor)]);
            }
            let mut rest = function.into_iter();
            let parts = members.iter().map(|&k| rest.by_ref().take(self.count(k)).collect());
            let mut rows: Vec<Poly<F>> = parts.collect();
            let first = [Fibre { q: q.clone(), coordinates: vec![rows[0].clone()] }];
            let values = distinct_values(field, &first, &[field.one()]);
            if values.len() == basis.len() + 1 {
                rows.insert(0, values);
                return Ok(rows);
            }
        }
        Err(Error::UNLUCKY)
    }
}

impl Job for Links<'_> {
    type Shape = Vec<(Vec<usize>, usize)>;

    fn image<F: Field>(
        &mut self,
        field: &F,
        context: &mut Context,
    ) -> Result<Image<Self::Shape, F>> {
        let mut classes = Vec::from_iter((0..self.components.len()).map(|member| vec![member]));
        let mut homes = Vec::from_iter(0..self.components.len());
        let mut conditions = Vec::new();
        // An isolated point meets nothing.
        let large = self.components.iter().take_while(|component| component.dimension > 0).count();
        let pairs = (0..large).flat_map(|b| (0..b).map(move |a| [a, b]));
        for [a, b] in pairs.chain((0..large).map(|a| [a, a])) {
            let low = homes[a].min(homes[b]);
            let high = homes[a].max(homes[b]);
            if low == high && self.is_single(&classes[low]) {
                continue;
            }
            let new = self.conditions(field, [a, b], context)?;
            if low != high && !new.is_empty() {
                let moved = std::mem::take(&mut classes[high]);
                moved.iter().for_each(|&member| homes[member] = low);
                classes[low].extend(moved);
            }
            conditions.extend(new);
        }

        let mut shape = Vec::new();
        let mut rows = Vec::new();
        for mut members in classes.into_iter().filter(|class| !class.is_empty()) {
            members.sort_unstable();
            let own = self.count(members[0]);
            let basis = (members[0] < large && !self.is_single(&members))
                .then(|| self.functions(field, &members, &conditions));
            let count = if members[0] < large { basis.as_ref().map_or(1, Vec::len) } else { own };
            match basis {
                _ if members.len() == 1 && count == own => {}
                Some(basis) if count > 1 => rows.extend(self.separating(field, &members, &basis)?),
                _ => {
                    rows.push(vec![field.zero(), field.one()]);
                    rows.extend(members.iter().map(|_| Vec::new()));
                }
            }
            shape.push((members, count));
        }
        Ok((shape, rows))
    }
}
