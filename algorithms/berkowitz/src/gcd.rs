//! Greatest common divisors and squarefree parts as division-free networks (Lemmas 3 and 5 of
//! Giusti, Heintz, Morais, Morgenstern, Pardo, "Straight-line programs in geometric elimination
//! theory").
//!
//! The gcd is the first subresultant whose principal coefficient is not zero, provided that one of
//! the two leading coefficients is not zero. So both polynomials are first multiplied by the power
//! of `T` that makes it so.

use slp_core::{Builder, Node, Ring};
use slp_transform::TransformError;

use crate::subresultants::{derivative, subresultants};

/// [`Ring::select`] on coefficients. The shorter polynomial is padded with zeros.
pub(crate) fn choose(
    ring: &Builder,
    test: Node,
    if_zero: &[Node],
    otherwise: &[Node],
) -> Vec<Node> {
    let zero = ring.zero();
    let entry =
        |k| ring.select(&test, if_zero.get(k).unwrap_or(&zero), otherwise.get(k).unwrap_or(&zero));
    (0..if_zero.len().max(otherwise.len())).map(entry).collect()
}

/// Pads the polynomials to one length and multiplies them by `T` while all their leading
/// coefficients vanish. Returns one test for each step, which is zero if the step was taken.
pub(crate) fn raise(ring: &Builder, polynomials: &mut [Vec<Node>]) -> Vec<Node> {
    let length = polynomials.iter().map(Vec::len).max().unwrap_or(0);
    polynomials.iter_mut().for_each(|p| p.resize(length, ring.zero()));
    let step = |_| {
        let leads = polynomials.iter().rev().map(|p| p[length - 1]);
        let test = leads.fold(ring.zero(), |others, lead| ring.select(&lead, &others, &ring.one()));
        for p in polynomials.iter_mut() {
            *p = choose(ring, test, &[&[ring.zero()], &p[..length - 1]].concat(), p);
        }
        test
    };
    (1..length).map(step).collect()
}

/// A gcd, with as many coefficients as the longer of the two.
pub(crate) fn gcd(ring: &Builder, p: Vec<Node>, q: Vec<Node>) -> Result<Vec<Node>, TransformError> {
    crate::check_order(p.len().max(q.len()), 1)?;
    let mut raised = [p, q];
    let steps = raise(ring, &mut raised);
    let [p, q] = raised;
    let mut gcd = choose(ring, p[p.len() - 1], &q, &p);
    for (j, candidate) in subresultants(ring, &p, &q)?.iter().enumerate().rev() {
        gcd = choose(ring, candidate.coefficients[j], &gcd, &candidate.coefficients);
    }
    Ok(steps.into_iter().fold(gcd, |gcd, test| choose(ring, test, &gcd[1..], &gcd)))
}

/// A nonzero multiple of `P / gcd(P, P')`. When the gcd has degree `j > 0`, `S_(j-1) = U P + V P'`
/// is zero, and its `V` is that multiple.
pub(crate) fn squarefree_part(ring: &Builder, p: Vec<Node>) -> Result<Vec<Node>, TransformError> {
    crate::check_order(p.len(), 1)?;
    let mut raised = [p.clone(), derivative(ring, &p)];
    raise(ring, &mut raised);
    let chain = subresultants(ring, &raised[0], &raised[1])?;
    let candidate = |j: usize| j.checked_sub(1).map_or(&p, |below| &chain[below].cofactor);
    let mut part = candidate(chain.len()).clone();
    for (j, subresultant) in chain.iter().enumerate().rev() {
        part = choose(ring, subresultant.coefficients[j], &part, candidate(j));
    }
    Ok(part)
}
