//! From a family to its sets of conjugates, each with short equations.

use std::cmp::Reverse;
use std::ops::Range;

use num_traits::Zero;
use slp_arith::{Field, Fractions, Poly, parallel_map};
use slp_core::BigInt;
use slp_run::{Error, Progress, Result};
use slp_system::Block;

use crate::forms::parametrized;
use crate::images::{Image, Job, monic_image, naturals, residues};
use crate::staircase::Layout;
use crate::task::Task;
use crate::{Conjugates, Equation};

/// With at most so many conjugates, `T` never stands in an equation's leading coefficient.
const FEW_CONJUGATES: usize = 3;
/// With more than so many, there is no hope of getting it out at no cost in length.
const MANY_CONJUGATES: usize = 128;

/// The block's coordinates are the factors by which each equation's leading monomial is a
/// combination of its others.
pub(super) fn split(task: &mut Task, layout: &Layout, block: Block) -> Result<Vec<Conjugates>> {
    let factors = factors(task, &block.q)?;
    if factors.len() == 1 {
        return Ok(vec![conjugates(task, layout, &block)?]);
    }
    let (_, rows) = task.exact(&mut Parts { block: &block, factors: &factors })?;
    let part =
        |rows: &[Fractions]| conjugates(task, layout, &Block::from_fractions(1, rows.to_vec()));
    rows.chunks(block.numerators.len() + 1).map(part).collect()
}

fn factors(task: &mut Task, q: &[BigInt]) -> Result<Vec<Vec<BigInt>>> {
    if !task.problem.characteristic.is_zero() {
        return Ok(task.exact(&mut Factors(q))?.0);
    }
    let factors = slp_factor::rational_factors(q, &task.context);
    Ok(factors?.into_iter().map(|factor| factor.0).collect())
}

fn conjugates(task: &mut Task, layout: &Layout, block: &Block) -> Result<Conjugates> {
    let (count, p) = (block.q.len() - 1, &task.problem.characteristic);
    let slope = Vec::from_iter(block.q.iter().zip(0u32..).skip(1).map(|(c, power)| c * power));
    let (mut equations, mut start) = (Vec::new(), 0);
    for monomials in layout {
        let range = start..start + monomials.len() - 1;
        start = range.end;
        let (lead, mut rows) = match plain(task, block, range.clone())? {
            Some(rows) => (vec![1.into()], rows),
            None => {
                let row = |k: usize| Fractions {
                    numerators: block.numerators[k].clone(),
                    denominator: block.denominators[k].clone(),
                };
                (slope.clone(), range.map(row).collect())
            }
        };
        rows.iter_mut().flat_map(|row| &mut row.numerators).for_each(|c| *c = -&*c);
        rows.insert(0, Fractions { numerators: lead, denominator: 1.into() });
        equations.push(Equation::new(monomials.iter().cloned().zip(rows), p));
    }
    // By degree, and then in the order of the variables.
    equations.sort_by_cached_key(|equation| {
        let lead = &equation.terms[0].0;
        (lead.iter().sum::<u32>(), Reverse(lead.clone()))
    });
    Ok(match count {
        1 => Conjugates::single(equations),
        _ => Conjugates { equations, p: block.q.clone() },
    })
}

/// Some coordinates as polynomials in `T`, unless they are far longer than their multiples by `q'`.
fn plain(task: &mut Task, block: &Block, range: Range<usize>) -> Result<Option<Vec<Fractions>>> {
    let count = block.q.len() - 1;
    if range.is_empty() {
        return Ok(Some(Vec::new()));
    }
    if count == 1 || count > MANY_CONJUGATES && task.problem.characteristic.is_zero() {
        return Ok(None);
    }
    let mut job = Plain(Block {
        multiplicity: 1,
        q: block.q.clone(),
        numerators: block.numerators[range.clone()].to_vec(),
        denominators: block.denominators[range].to_vec(),
    });
    match task.exact(&mut job) {
        Err(Error::Limit(_)) => Ok(None),
        result => Ok(Some(result?.1)),
    }
}

/// The factors over the system's own prime field.
struct Factors<'a>(&'a [BigInt]);

impl Job for Factors<'_> {
    type Shape = Vec<Vec<BigInt>>;

    fn image<F: Field>(&mut self, field: &F, task: &mut Task) -> Result<Image<Self::Shape, F>> {
        let factors = slp_factor::modular_factors(field, &residues(field, self.0), &task.context);
        let factors = factors?;
        Ok((factors.iter().map(|factor| naturals(field, &factor.0)).collect(), Vec::new()))
    }
}

/// The block at each factor, in terms of a small form of its own.
struct Parts<'a> {
    block: &'a Block,
    factors: &'a [Vec<BigInt>],
}

impl Job for Parts<'_> {
    type Shape = Vec<Vec<i64>>;

    fn image<F: Field>(&mut self, field: &F, task: &mut Task) -> Result<Image<Self::Shape, F>> {
        task.context.report(Progress::Splitting)?;
        let fibre = self.block.reduced(field).ok_or(Error::UNLUCKY)?;
        let parts = parallel_map(self.factors, 16, |factor| {
            let part = fibre.part(field, monic_image(field, factor)?).ok_or(Error::UNLUCKY)?;
            parametrized(field, &[part])
        });
        let (mut forms, mut rows) = (Vec::new(), Vec::<Poly<F>>::new());
        for part in parts {
            let (form, part) = part?;
            forms.push(form);
            rows.extend(part);
        }
        Ok((forms, rows))
    }
}

struct Plain(Block);

impl Job for Plain {
    type Shape = ();

    fn image<F: Field>(&mut self, field: &F, task: &mut Task) -> Result<Image<(), F>> {
        task.context.report(Progress::Splitting)?;
        Ok(((), self.0.reduced(field).ok_or(Error::UNLUCKY)?.coordinates))
    }

    fn most_bits(&self) -> u64 {
        let Block { q, numerators, denominators, .. } = &self.0;
        let numbers = numerators.iter().flatten().chain(q).chain(denominators);
        let height = numbers.map(BigInt::bits).max().unwrap_or(0);
        if q.len() - 1 <= FEW_CONJUGATES { u64::MAX } else { 2 * height + 50 }
    }
}
