//! From a family to its sets of conjugates, each with short equations.

use std::cmp::Reverse;
use std::ops::Range;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_arith::{BaseField, Field, Fractions, Poly, cleared, parallel_map};
use slp_core::BigInt;
use slp_run::{Context, Error, Limit, Progress, Result};
use slp_system::Block;

use super::families::FEW_POINTS;
use crate::conjugates::{Conjugates, equation};
use crate::forms::parametrized;
use crate::images::{Image, Job, exact, monic_image};
use crate::staircase::Layout;

/// With at most so many conjugates, `T` never stands in an equation's leading coefficient.
/// Dividing it out multiplies the length of the numbers by about their count.
const FEW_CONJUGATES: usize = 3;
/// With more than so many, there is no hope of getting it out at no cost in length, and the
/// try is spared. Both figures are judgements, and fix the form of the answer.
const MANY_CONJUGATES: usize = 128;

/// The block's coordinates are the factors by which each equation's leading monomial is a
/// combination of its others.
pub(super) fn split(
    layout: &Layout,
    block: Block,
    p: &BigUint,
    context: &mut Context,
) -> Result<Vec<Conjugates>> {
    let q = Vec::from_iter(block.q.iter().map(|c| c.clone().into()));
    let factors = slp_factor::factors(&BaseField::new(p)?, &q, context)?;
    // Few points get a form of their own, which is the same whether or not the solver found them.
    if factors.len() == 1 && !(3..=FEW_POINTS + 1).contains(&q.len()) {
        return Ok(vec![conjugates(layout, &block, p, context)?]);
    }
    let factors = Vec::from_iter(factors.iter().map(|factor| cleared(factor.0.iter())));
    let (_, rows) = exact(&mut Parts { block: &block, factors: &factors }, p, context)?;
    let part = |rows: &[Fractions]| {
        conjugates(layout, &Block::from_fractions(1, rows.to_vec()), p, context)
    };
    rows.chunks(block.numerators.len() + 1).map(part).collect()
}

fn conjugates(
    layout: &Layout,
    block: &Block,
    p: &BigUint,
    context: &mut Context,
) -> Result<Conjugates> {
    let count = block.q.len() - 1;
    let slope = Vec::from_iter(block.q.iter().zip(0u32..).skip(1).map(|(c, power)| c * power));
    let mut equations = Vec::new();
    let mut start = 0;
    for monomials in layout {
        let range = start..start + monomials.len() - 1;
        start = range.end;
        let (lead, mut rows) = match plain(block, range.clone(), p, context)? {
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
        equations.push(equation(monomials, rows, p));
    }
    // By degree, and then in the order of the variables.
    equations
        .sort_by_cached_key(|equation| (equation.degree(), Reverse(equation.terms[0].1.clone())));
    Ok(match count {
        1 => Conjugates::single(equations),
        _ => Conjugates { equations, p: block.q.clone() },
    })
}

/// Some coordinates as polynomials in `T`, unless they are far longer than their multiples by `q'`.
fn plain(
    block: &Block,
    range: Range<usize>,
    p: &BigUint,
    context: &mut Context,
) -> Result<Option<Vec<Fractions>>> {
    let count = block.q.len() - 1;
    if range.is_empty() {
        return Ok(Some(Vec::new()));
    }
    if count == 1 || count > MANY_CONJUGATES && p.is_zero() {
        return Ok(None);
    }
    let mut job = Plain(Block {
        multiplicity: 1,
        q: block.q.clone(),
        numerators: block.numerators[range.clone()].to_vec(),
        denominators: block.denominators[range].to_vec(),
    });
    match exact(&mut job, p, context) {
        Err(Error::Limit(Limit::Work)) => Ok(None),
        result => Ok(Some(result?.1)),
    }
}

/// The block at each factor, in terms of a small form of its own.
struct Parts<'a> {
    block: &'a Block,
    factors: &'a [Vec<BigInt>],
}

impl Job for Parts<'_> {
    type Shape = Vec<Vec<i64>>;

    fn image<F: Field>(
        &mut self,
        field: &F,
        context: &mut Context,
    ) -> Result<Image<Self::Shape, F>> {
        context.report(Progress::Splitting)?;
        let fibre = self.block.reduced(field).ok_or(Error::UNLUCKY)?;
        let parts = parallel_map(self.factors, 16, |factor| {
            let part = fibre.part(field, monic_image(field, factor)?).ok_or(Error::UNLUCKY)?;
            parametrized(field, &[part])
        });
        let mut forms = Vec::new();
        let mut rows = Vec::<Poly<F>>::new();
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

    fn image<F: Field>(&mut self, field: &F, context: &mut Context) -> Result<Image<(), F>> {
        context.report(Progress::Splitting)?;
        Ok(((), self.0.reduced(field).ok_or(Error::UNLUCKY)?.coordinates))
    }

    fn most_bits(&self) -> u64 {
        let Block { q, numerators, denominators, .. } = &self.0;
        let numbers = numerators.iter().flatten().chain(q).chain(denominators);
        let height = numbers.map(BigInt::bits).max().unwrap_or(0);
        if q.len() - 1 <= FEW_CONJUGATES { u64::MAX } else { 2 * height + 50 }
    }
}
