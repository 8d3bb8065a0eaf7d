//! Writing each monomial as a product of two, so that few have to be computed in full.
//!
//! A product inside a sum is pointwise and nearly free, but a factor must be reduced and
//! transformed. Choosing the factors is a covering problem, solved greedily from the top degree.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lower::Monomial;

/// A monomial with more divisors than this gets only a few chosen ones as candidates.
const ALL_DIVISORS: u64 = 48;

pub(super) fn degree(monomial: &Monomial) -> u64 {
    monomial.iter().map(|power| power.1).sum()
}

/// The two factors of each monomial of degree at least 2, and of each such factor in turn.
pub(super) fn choose_factors<'a>(
    monomials: impl Iterator<Item = &'a Monomial>,
) -> FxHashMap<Monomial, [Monomial; 2]> {
    let mut pending: BTreeSet<_> =
        monomials.map(|m| (degree(m), m.clone())).filter(|entry| entry.0 > 1).collect();
    let top_exponent = pending.iter().flat_map(|entry| &entry.1).map(|power| power.1).max();
    let baby_steps = top_exponent.unwrap_or(1).isqrt().next_power_of_two();
    let mut demand: FxHashMap<Monomial, u32> = FxHashMap::default();
    for (_, monomial) in pending.iter().filter(|entry| entry.0 > 2) {
        for factor in splittings(monomial, baby_steps).into_iter().flatten() {
            *demand.entry(factor).or_default() += 1;
        }
    }
    let (mut factors, mut chosen) = (FxHashMap::default(), FxHashSet::default());
    while let Some((_, monomial)) = pending.pop_last() {
        let price = |factor: &Monomial| match degree(factor) {
            1 => 0.0,
            _ if chosen.contains(factor) => 0.0,
            // A factor of high degree needs factors of its own.
            high => (high - 1) as f64 / f64::from(demand.get(factor).copied().unwrap_or(1)),
        };
        let total = |[a, b]: &[Monomial; 2]| if a == b { price(a) } else { price(a) + price(b) };
        let candidates = splittings(&monomial, baby_steps).into_iter();
        let best =
            candidates.min_by(|x, y| total(x).total_cmp(&total(y))).expect("degree 2 splits");
        for factor in best.iter().filter(|factor| degree(factor) > 1) {
            if chosen.insert(factor.clone()) {
                pending.insert((degree(factor), factor.clone()));
            }
        }
        factors.insert(monomial, best);
    }
    factors
}

fn splittings(monomial: &Monomial, baby_steps: u64) -> Vec<[Monomial; 2]> {
    let exponents = || monomial.iter().map(|power| power.1);
    let divisors = exponents().fold(1u64, |count, exponent| count.saturating_mul(exponent + 1));
    let mut parts: Vec<Vec<u64>> = Vec::new();
    if divisors <= ALL_DIVISORS {
        // The second half of the divisors are the cofactors of the first.
        for mut index in 1..divisors.div_ceil(2) {
            let digit = |exponent: u64| {
                let digit = index % (exponent + 1);
                index /= exponent + 1;
                digit
            };
            parts.push(exponents().map(digit).collect());
        }
    } else {
        for cut in 1..monomial.len() {
            parts.push(
                exponents().enumerate().map(|(index, e)| if index < cut { e } else { 0 }).collect(),
            );
        }
        parts.push(exponents().map(|exponent| exponent / 2).collect());
        parts.push(exponents().map(|exponent| exponent % baby_steps).collect());
    }
    let splitting = |part: Vec<u64>| {
        let factor = |exponent: fn(u64, u64) -> u64| {
            let powers =
                monomial.iter().zip(&part).map(|(&(atom, all), &some)| (atom, exponent(all, some)));
            Monomial::from_iter(powers.filter(|power| power.1 > 0))
        };
        [factor(|_, some| some), factor(|all, some| all - some)]
    };
    parts
        .into_iter()
        .map(splitting)
        .filter(|pair| pair.iter().all(|factor| !factor.is_empty()))
        .collect()
}
