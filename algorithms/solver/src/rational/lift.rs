//! Lifting the simple points p-adically, just until their parametrization can be recognised.

use num_bigint::Sign;
use rand::Rng;
use slp_arith::{Field, Grid, Radix, WordField, parallel_map};
use slp_core::{BigInt, Builder, Ring};
use slp_newton::{Lifter, Motion, Start, numerators};
use slp_noether::{Failure, Kronecker, Run};

use super::Attempt;
use super::fraction::{Fractions, fraction};
use super::lattice::{Finding, Lattice, PROBES};
use crate::{Block, Progress};

/// With fewer points, the lattice costs more than the digits that it saves.
const LATTICE_DEGREE: usize = 48;

/// Follows random combinations of the coefficients of `q`, to learn its denominator.
struct Watch {
    p: u64,
    weights: [Vec<u8>; PROBES],
    lattice: Option<Lattice>,
    /// The digits of the first combination.
    digits: Vec<u128>,
    next_try: usize,
}

impl Watch {
    fn new(field: &WordField, degree: usize, rng: &mut impl Rng) -> Self {
        let weights =
            [0; PROBES].map(|_| (0..degree).map(|_| rng.random_range(1..=u8::MAX)).collect());
        let lattice = (degree >= LATTICE_DEGREE).then(|| Lattice::new(field));
        Self { p: field.modulus(), weights, lattice, digits: Vec::new(), next_try: 2 }
    }

    /// Most of the denominator, when it is worth trying.
    fn denominator(&mut self, q: &Grid<u64>) -> Option<BigInt> {
        let mut found = None;
        for row in self.digits.len()..q.height() {
            let probe = |weights: &Vec<u8>| {
                q.row(row)
                    .iter()
                    .zip(weights)
                    .map(|(&digit, &w)| u128::from(digit * u64::from(w)))
                    .sum()
            };
            let probes = self.weights.each_ref().map(probe);
            self.digits.push(probes[0]);
            match self.lattice.as_mut().map(|lattice| lattice.push(probes)) {
                Some(Finding::Denominator(denominator)) => {
                    (found, self.lattice) = (Some(denominator), None)
                }
                Some(Finding::Stuck) => self.lattice = None,
                _ => {}
            }
        }
        if found.is_none() && (self.lattice.is_some() || q.height() < self.next_try) {
            return None;
        }
        self.next_try = q.height() + q.height() / 4 + 1;
        let modulus = BigInt::from(self.p).pow(q.height() as u32);
        found.or_else(|| Some(fraction(&number(&self.digits, self.p), &modulus)?.1))
    }
}

/// The number with these digits in base `p`.
fn number<D: Copy + Into<u128>>(digits: &[D], p: u64) -> BigInt {
    if digits.len() > 1024 {
        let (low, high) = digits.split_at(digits.len() / 2);
        return number(high, p) * BigInt::from(p).pow(low.len() as u32) + number(low, p);
    }
    // Horner's rule for several digits in one pass, whose chains of carries then overlap.
    const STEPS: usize = 4;
    let mut limbs: Vec<u64> = Vec::with_capacity(digits.len() + 2 * STEPS);
    for group in digits.chunks(STEPS).rev() {
        let mut carries = [0u128; STEPS];
        carries.iter_mut().zip(group).for_each(|(carry, &digit)| *carry = digit.into());
        limbs.resize(limbs.len() + STEPS + 1, 0);
        for limb in &mut limbs {
            for carry in carries.iter_mut().rev() {
                *carry += u128::from(*limb) * u128::from(p);
                (*limb, *carry) = (*carry as u64, *carry >> 64);
            }
        }
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
    }
    BigInt::new(
        Sign::Plus,
        limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
    )
}

impl Attempt<'_> {
    pub(super) fn simple_block(
        &self,
        field: &WordField,
        image: &Kronecker<WordField>,
        run: &mut Run,
    ) -> Result<Block, Failure> {
        let fibre = image.fibre(field).ok_or(Failure::Unlucky)?;
        let (variables, count) = (self.form.len(), self.problem.equation_count);
        let builder = Builder::new(variables);
        let outputs =
            self.problem.tape.eval(&builder, &builder.inputs()).map_err(|_| Failure::Unlucky)?;
        let mut equations = outputs[..count].to_vec();
        // At a simple point, random combinations define it as well as a long list does.
        if count > 2 * variables {
            let combination = |_| {
                let weights = Vec::from_iter(
                    (0..count).map(|_| builder.small(run.rng.random_range(0..1 << 40))),
                );
                builder.dot(weights.iter().zip(&outputs))
            };
            equations = (0..variables).map(combination).collect();
        }
        let directions = Vec::from_iter(
            (0..variables).map(|_| (0..variables).map(|_| field.sample(&mut run.rng)).collect()),
        );
        let start = Start {
            field,
            tape: &builder.tape(&equations),
            equation_count: equations.len(),
            q: &fibre.q,
            point: &fibre.coordinates,
            directions: &directions,
            motion: Motion::Following { radix: Radix::Prime, form: self.form.to_vec() },
        };
        let mut lifter = Lifter::new(start, &[], &mut run.rng).ok_or(Failure::Unlucky)?;
        let mut watch = Watch::new(field, fibre.degree(), &mut run.rng);
        loop {
            let bits = lifter.precision() as f64 * field.size_bits();
            self.settings
                .report(Progress::Lifting { solutions: fibre.degree(), bits: bits as u64 })?;
            if bits > self.most_bits {
                return Err(Failure::Unlucky);
            }
            lifter.advance(&[]);
            run.reserve(lifter.memory_at(lifter.precision()))?;
            if let Some(denominator) = watch.denominator(lifter.modulus()) {
                lifter.release();
                if let Some(block) = reconstruct(field, &lifter, denominator)
                    .filter(|block| self.is_confirmed(block, run))
                {
                    return Ok(block);
                }
            }
        }
    }
}

/// Multiplying by the denominator while still in digits leaves little but integers to recognise.
fn reconstruct(
    field: &WordField,
    lifter: &Lifter<WordField>,
    denominator: BigInt,
) -> Option<Block> {
    let (p, modulus) =
        (field.modulus(), BigInt::from(field.modulus()).pow(lifter.precision() as u32));
    let recognise = |grid: Grid<u64>| {
        let signed = |column: usize| {
            let digits = grid.column(column);
            let value = number(&digits, p);
            if digits[digits.len() - 1] > p / 2 { value - &modulus } else { value }
        };
        Fractions::reconstruct((0..grid.width()).map(signed), &modulus)
    };
    let grids = numerators(field, Radix::Prime, lifter.modulus(), lifter.point(), &denominator);
    let mut rows: Vec<Fractions> =
        parallel_map(grids, 1, recognise).into_iter().collect::<Option<_>>()?;
    let mut q = rows.pop()?;
    q.numerators.push(denominator * &q.denominator);
    rows.insert(0, q);
    Some(Block::from_fractions(1, rows))
}
