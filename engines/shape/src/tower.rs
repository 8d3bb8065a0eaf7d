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

use num_bigint::BigUint;
use slp_arith::{Field, Polynomials, parallel_map};
use slp_core::Ring;
use slp_run::{Context, Result};

use crate::eliminant::Eliminant;
use crate::form::Form;
use crate::nested::Nested;
use crate::program::{Program, Terms};
use crate::quotient::{Level, Quotient};
use crate::system::{Rewritten, System, fixed_choices};

/// A norm takes all minors of a matrix of this order, at most. Power maps in use go up to 11.
const MOST_DEGREE: u64 = 11;
/// With more levels the products would not fit in any memory.
const MOST_UNKNOWNS: usize = 32;

/// A system in the shape of a tower.
pub struct Tower<'a, F: Field> {
    ring: Quotient<'a, F>,
    /// The free unknown, and then that of each level.
    order: Vec<usize>,
    /// The equations that are no level's.
    last: Vec<Nested<F::Elem>>,
}

/// The unknowns from the bottom up, with each level's equation and its degree.
pub struct Layout {
    order: Vec<usize>,
    levels: Vec<(usize, u64)>,
}

impl Layout {
    fn rank(&self) -> f64 {
        self.levels.iter().map(|level| level.1 as f64).product()
    }
}

impl<'a, F: Field> System<'a, F> {
    /// Its tower of the least rank, with the last unknown as the free one if that is as good. There
    /// must be no fewer equations than unknowns.
    pub fn tower_layout(&self) -> Option<Layout> {
        if self.unknowns() > MOST_UNKNOWNS {
            return None;
        }
        let (supports, mut degrees) = (self.supports(), BTreeMap::new());
        let layouts = (0..self.unknowns())
            .rev()
            .filter_map(|free| self.layout(free, &supports, &mut degrees));
        layouts.min_by(|a, b| a.rank().total_cmp(&b.rank()))
    }

    /// A bound on the degree of a tower's eliminant. The unknown of a level weighs as much as lets
    /// its power lead its equation.
    pub fn tower_degree(&self, layout: &Layout) -> f64 {
        let mut weights = vec![0.0; self.unknowns()];
        weights[layout.order[0]] = 1.0;
        for (&unknown, &(equation, degree)) in layout.order[1..].iter().zip(&layout.levels) {
            // For each power of the unknown, the weight of its coefficient.
            let input = |j: usize| match j == unknown {
                true => vec![f64::NEG_INFINITY, 0.0],
                false => vec![weights.get(j).copied().unwrap_or(0.0)],
            };
            let highest = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
                let mut row = Vec::new();
                for (power, weight) in terms {
                    row.resize(row.len().max(power + 1), f64::NEG_INFINITY);
                    row[power] = row[power].max(weight);
                }
                row
            };
            let rows = self.program.fold(
                &self.equations()[equation..=equation],
                (0..=self.program.one()).map(input),
                |terms| {
                    highest(&mut terms.iter().flat_map(|term| term.1.iter().copied().enumerate()))
                },
                |a, b| {
                    highest(
                        &mut (0..)
                            .zip(a)
                            .flat_map(|(i, x)| (i..).zip(b).map(move |(k, y)| (k, x + y))),
                    )
                },
            );
            let shares =
                rows[0].iter().zip((1..=degree).rev()).map(|(weight, gap)| weight / gap as f64);
            weights[unknown] = shares.fold(0.0, f64::max);
        }
        let last = self.program.degrees(&self.spare_equations(layout), |j| weights[j]);
        layout.rank() * last.into_iter().fold(1.0, f64::max)
    }

    fn spare_equations(&self, layout: &Layout) -> Vec<Form<F::Elem>> {
        let is_spare = |equation: &usize| layout.levels.iter().all(|level| level.0 != *equation);
        (0..self.equation_count).filter(is_spare).map(|j| self.equations()[j].clone()).collect()
    }

    /// For a square system in which each equation is monic in one new unknown: the same with one
    /// more unknown, which is a combination of the others, with the tower over that.
    pub fn triangular(&self) -> Option<(Rewritten<'a, F>, Layout)> {
        let (field, unknowns) = (self.field(), self.unknowns());
        if unknowns > MOST_UNKNOWNS || !self.is_square() {
            return None;
        }
        let layout = self.layout(unknowns, &self.supports(), &mut BTreeMap::new())?;
        let old = (0..unknowns).map(|j| Form::of_node(field, j)).collect();
        let Rewritten { system, back } = self.through(Program::linear(field, unknowns + 1, old));
        let weights =
            field.samples(unknowns, &mut fixed_choices()).into_iter().chain([field.one()]);
        let mut equations = system.equations().to_vec();
        equations.push(Form::sum(field, weights.enumerate().collect()));
        Some((Rewritten { system: system.with_equations(equations), back }, layout))
    }

    /// `degrees` keeps, for an unknown, the degree of each equation that is monic in it.
    fn layout(
        &self,
        free: usize,
        supports: &[BigUint],
        degrees: &mut BTreeMap<usize, Vec<Option<u64>>>,
    ) -> Option<Layout> {
        let mut known = BigUint::from(1u8) << free;
        let mut layout = Layout { order: vec![free], levels: Vec::new() };
        while (0..self.unknowns()).any(|unknown| !known.bit(unknown as u64)) {
            let level = |(equation, support): (usize, &BigUint)| {
                let new = (support | &known) ^ &known;
                let unknown = new.trailing_zeros().filter(|_| new.count_ones() == 1)? as usize;
                let degree =
                    degrees.entry(unknown).or_insert_with(|| self.monic_degrees(unknown))[equation];
                Some((degree.filter(|&degree| degree <= MOST_DEGREE)?, unknown, equation))
            };
            let (degree, unknown, equation) =
                supports.iter().enumerate().filter_map(level).min()?;
            known.set_bit(unknown as u64, true);
            layout.order.push(unknown);
            layout.levels.push((equation, degree));
        }
        Some(layout)
    }

    /// The degree of each equation in an unknown, if its leading coefficient is a constant.
    fn monic_degrees(&self, unknown: usize) -> Vec<Option<u64>> {
        type Top<E> = (u64, Option<E>);
        let (field, one) = (self.field(), self.program.one());
        let input = |j| (u64::from(j == unknown), (j == unknown || j == one).then(|| field.one()));
        let sum = |terms: Terms<F::Elem, Top<F::Elem>>| {
            let degree = terms.iter().map(|term| term.1.0).max().unwrap_or(0);
            let mut highest = terms.iter().filter(|term| term.1.0 == degree);
            let lead = highest.try_fold(field.zero(), |sum, (c, top)| {
                Some(field.add(&sum, &field.mul(c, top.1.as_ref()?)))
            });
            (degree, lead.filter(|lead| !field.is_zero(lead)))
        };
        let product = |a: &Top<F::Elem>, b: &Top<F::Elem>| {
            let lead = a.1.as_ref().zip(b.1.as_ref()).map(|(a, b)| field.mul(a, b));
            (a.0.saturating_add(b.0), lead)
        };
        let tops = self.program.fold(self.equations(), (0..=one).map(input), sum, product);
        tops.into_iter().map(|(degree, lead)| lead.map(|_| degree)).collect()
    }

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
