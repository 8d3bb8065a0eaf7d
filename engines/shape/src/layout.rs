//! Finding a tower in a system, from the circuit alone.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use slp_arith::Field;

use crate::form::Form;
use crate::program::{Program, Terms};
use crate::system::{Rewritten, System, fixed_choices};

/// A norm takes all minors of a matrix of this order, at most. Power maps in use go up to 11.
const MOST_DEGREE: u64 = 11;
/// With more levels the products would not fit in any memory.
const MOST_UNKNOWNS: usize = 32;

/// The unknowns from the bottom up, with each level's equation and its degree.
pub struct Layout {
    pub(crate) order: Vec<usize>,
    pub(crate) levels: Vec<(usize, u64)>,
}

impl Layout {
    fn rank(&self) -> f64 {
        self.levels.iter().map(|level| level.1 as f64).product()
    }
}

impl<'a, F: Field> System<'a, F> {
    /// Its tower of the least rank, or one over the first parameter if that is not much larger.
    /// There must be no fewer equations than unknowns.
    pub fn tower_layout(&self) -> Option<Layout> {
        if self.unknowns() > MOST_UNKNOWNS {
            return None;
        }
        let (supports, mut degrees) = (self.supports(), BTreeMap::new());
        let layouts = (0..self.unknowns())
            .rev()
            .filter_map(|free| self.layout(free, &supports, &mut degrees));
        let is_wanted =
            |free| self.parameters().first() == Some(&Form::of_node(self.field(), free));
        let cost =
            |layout: &Layout| layout.rank() / if is_wanted(layout.order[0]) { 4.0 } else { 1.0 };
        layouts.min_by(|a, b| cost(a).total_cmp(&cost(b)))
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

    pub(crate) fn spare_equations(&self, layout: &Layout) -> Vec<Form<F::Elem>> {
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
}
