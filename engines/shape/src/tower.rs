//! Towers: one free unknown `x`, equations that are each monic in one new unknown, and one more.
//!
//! The norm of that last equation, taken level by level, is the eliminant in `x`. See Bariant and
//! others, *Improved resultant attack against arithmetization-oriented primitives*.
//!
//! The other coordinates come from the cofactors of each norm. Where multiplication by `g` has a
//! kernel of dimension one, they form a multiple of the evaluation at the zero of `g`. So they take
//! 1 and each unknown down the tower, to a denominator and the numerators.

use std::collections::BTreeMap;
use std::fmt::Debug;

use slp_arith::{Field, Polynomials, parallel_map};
use slp_core::Ring;
use slp_run::{Context, Result};

use crate::eliminant::Eliminant;
use crate::layout::Layout;
use crate::nested::Nested;
use crate::quotient::{Level, Quotient};
use crate::system::System;

/// A system in the shape of a tower.
pub struct Tower<'a, F: Field> {
    ring: Quotient<'a, F>,
    /// The free unknown, and then that of each level.
    order: Vec<usize>,
    /// The equations that are no level's.
    last: Vec<Nested<F::Elem>>,
}

impl<'a, F: Field> System<'a, F> {
    /// The equations, expanded as a tower.
    pub fn tower(&self, layout: Layout, context: &Context) -> Result<Tower<'a, F>> {
        let (spare, Layout { order, levels }) = (self.spare_equations(&layout), layout);
        let (field, mut ring) = (self.field(), Quotient::free(self.field()));
        for (depth, &(equation, degree)) in (1..).zip(&levels) {
            let form = &self.equations()[equation..=equation];
            let mut relation =
                ring.expand(&self.program, form, &order[..=depth], context)?.remove(0);
            let top = relation.parts.pop().expect("a monic equation");
            let lead = &(1..depth).fold(&top, |node, _| &node.parts[0]).row[0];
            let mut tail = Nested::default();
            tail.add_scaled(field, &relation, &field.neg(&field.inverse(lead).expect("monic")));
            tail.trim(field);
            ring.levels.push(Level { degree: degree as usize, tail });
        }
        let last = ring.expand(&self.program, &spare, &order, context)?;
        Ok(Tower { ring, order, last })
    }
}

impl<F: Field> Tower<'_, F> {
    /// What tells its levels from those of others.
    pub fn relations(&self) -> impl Debug {
        &self.ring.levels
    }

    /// The unknown that the eliminant is in.
    pub fn free_unknown(&self) -> usize {
        self.order[0]
    }

    /// How many levels it has.
    pub fn height(&self) -> usize {
        self.ring.levels.len()
    }

    /// What [`Tower::descend`] starts from: the last equation, and for coordinates the constant 1.
    /// Without levels, all equations count.
    pub fn top(&self, with_coordinates: bool) -> Vec<Nested<F::Elem>> {
        let field = self.ring.field;
        let mut top = vec![self.last[0].clone()];
        if self.height() == 0 {
            for other in &self.last[1..] {
                top[0].row = Polynomials(field).gcd(&top[0].row, &other.row);
            }
        }
        if with_coordinates {
            top.push(Nested::default());
            top[1].add_term(field, &field.one(), &vec![0; self.height() + 1]);
        }
        top
    }

    /// Takes an equation, with any denominator and numerators, from this level to the one below.
    pub fn descend(
        &self,
        level: usize,
        state: &[Nested<F::Elem>],
        context: &Context,
    ) -> Result<Vec<Nested<F::Elem>>> {
        let (ring, field, degree) =
            (&self.ring, self.ring.field, self.ring.levels[level - 1].degree);
        let shifted = |value: &Nested<F::Elem>| {
            let mut value = value.clone();
            value.parts.insert(0, Nested::default());
            ring.reduce(&mut value, level, context).map(|()| value)
        };
        // The minors of the first columns of the multiplication by `g`, for each set of rows.
        let mut column = state[0].clone();
        let mut minors = BTreeMap::from([(0u32, Nested::default())]);
        minors.entry(0).or_default().add_term(field, &field.one(), &vec![0; level]);
        let expanded = |minors: &BTreeMap<u32, Nested<_>>, rows: u32, column: &Nested<F::Elem>| {
            let entries = column.parts.iter().enumerate().filter(|entry| rows >> entry.0 & 1 == 1);
            let signed = Vec::from_iter(entries.map(|(row, entry)| {
                let is_even = (rows >> row).count_ones() % 2 == 1;
                let entry = entry.map(&|c| if is_even { c.clone() } else { field.neg(c) });
                (entry, &minors[&(rows ^ 1 << row)])
            }));
            ring.dot(&Vec::from_iter(signed.iter().map(|(a, b)| (a, *b))), level - 1, context)
        };
        for size in 1..degree as u32 {
            let sets = (0..1u32 << degree).filter(|rows| rows.count_ones() == size);
            let larger =
                parallel_map(sets, 1, |rows| Ok((rows, expanded(&minors, rows, &column)?)));
            minors = larger.into_iter().collect::<Result<_>>()?;
            column = shifted(&column)?;
        }
        let numerator = state.get(1).map(shifted).transpose()?;
        let columns = [&column].into_iter().chain(&state[1..]).chain(&numerator);
        columns.map(|column| expanded(&minors, (1 << degree) - 1, column)).collect()
    }

    /// The result, from what has come down to the bottom.
    pub fn eliminant(&self, state: Vec<Nested<F::Elem>>) -> Eliminant<F> {
        let ring = Polynomials(self.ring.field);
        let mut rows = state.into_iter().map(|value| value.row);
        let [polynomial, denominator] = [0; 2].map(|_| rows.next().unwrap_or_default());
        let free = ring.mul(&denominator, &vec![ring.0.zero(), ring.0.one()]);
        let mut numerators = Vec::from_iter(self.order.iter().rev().zip(rows.chain([free])));
        numerators.sort_by_key(|numerator| numerator.0);
        Eliminant {
            polynomial,
            denominator,
            numerators: numerators.into_iter().map(|x| x.1).collect(),
        }
    }
}
