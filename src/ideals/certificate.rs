//! Cofactors, with what the papers promise about them.

use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::rings::Residues;
use slp_core::{BigInt, Builder, Circuit, Ring, Tape, Wire};
use slp_emit::ExportError;
use slp_transform::{Expansion, Transform};

use crate::naming::{circuit_file, listed};
use crate::solving::System;

/// Cofactors with no more gates and terms than these are shown as sums of monomials. Both are
/// chosen for the reader: about a screenful.
const SHOWN_GATES: usize = 2000;
const SHOWN_TERMS: usize = 40;

/// Polynomials `p`, one for each equation `f`, with `g = Σ p f`. The identity has been checked,
/// unless it was read from JSON: then [`Ideal::verify`](super::Ideal::verify) checks it.
///
/// It prints as a circuit file, with its measures in comments.
#[derive(Clone, Debug)]
pub struct Certificate {
    pub(super) cofactors: Circuit<Vec<Wire>, Vec<Wire>>,
    pub(super) characteristic: BigUint,
    pub(super) bounds: Option<Bounds>,
}

/// Theorems 5 and 6 of *Straight-line programs in geometric elimination theory*.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub geometric_degree: usize,
    pub degree: u64,
    /// The nonscalar size is at most a fixed power of this. JSON does not hold it.
    pub size_base: Option<u64>,
}

impl Bounds {
    fn new(generators: &Tape, g: &Tape, geometric_degree: usize) -> Self {
        let (cost, target) = (generators.cost(), g.cost());
        let (n, s) = (generators.input_count() as u64, generators.outputs().len() as u64);
        let (d, delta) = (cost.degree_bound.max(1), geometric_degree as u64);
        let length = (cost.nonscalar_size + target.nonscalar_size).max(1) as u64;
        let product = |factors: &[u64]| factors.iter().fold(1u64, |a, &b| a.saturating_mul(b));
        let (count, degree) = match target.degree_bound {
            0 => (n, product(&[3, n, n, d])),
            degree => (s, product(&[2, s, s, d]).saturating_add(d.max(degree))),
        };
        let size_base = Some(product(&[count, d, delta, length, target.degree_bound.max(1)]));
        Self { geometric_degree, degree: degree.saturating_mul(delta), size_base }
    }
}

impl Certificate {
    pub(super) fn new(system: &System, g: &Tape, cofactors: Tape, delta: Option<usize>) -> Self {
        Self {
            cofactors: listed(cofactors, system.variables()),
            characteristic: system.characteristic().clone(),
            bounds: delta.map(|delta| Bounds::new(&system.problem.tape, g, delta)),
        }
    }

    /// The cofactors, in the system's variables and in the order of its equations.
    pub fn cofactors(&self) -> &Circuit<Vec<Wire>, Vec<Wire>> {
        &self.cofactors
    }

    /// From the geometric method: `δ`, the largest degree of a variety on the way.
    pub fn geometric_degree(&self) -> Option<usize> {
        self.bounds.map(|bounds| bounds.geometric_degree)
    }

    /// From the geometric method: the papers' bound on the cofactors' degree. For `s` equations of
    /// degree `d` in `n` variables it is `(2 s² d + max(d, deg g)) δ`, and `3 n² d δ` for `g = 1`.
    pub fn promised_degree(&self) -> Option<u64> {
        self.bounds.map(|bounds| bounds.degree)
    }

    /// The cofactors as the text of a circuit file.
    pub fn circuit_file(&self) -> Result<String, ExportError> {
        circuit_file(&self.cofactors, &self.characteristic)
    }

    /// The cofactors as short sums of monomials, with coefficients in `0..p` modulo a prime.
    fn expanded(&self) -> Option<Vec<Expansion>> {
        let sums = self.cofactors.monomials(SHOWN_TERMS).ok()?;
        if self.characteristic.is_zero() {
            return Some(sums);
        }
        let names = self.cofactors.input_names();
        let field = Residues(self.characteristic.clone());
        let ring = Builder::new(names.len());
        let inputs = ring.inputs();
        let reduced = |sum: &Expansion| {
            sum.terms().try_fold(ring.zero(), |total, (c, powers)| {
                let residue = BigInt::from(field.rational(c)?);
                let term = powers.iter().fold(ring.integer(&residue), |term, &(input, e)| {
                    ring.mul(&term, &ring.pow(&inputs[input], e))
                });
                Some(ring.add(&total, &term))
            })
        };
        let outputs: Vec<_> = sums.iter().map(reduced).collect::<Option<_>>()?;
        listed(ring.tape(&outputs), names).monomials(SHOWN_TERMS).ok()
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cost = self.cofactors.cost();
        writeln!(
            out,
            "# Cofactors of size {}, nonscalar size {} and degree at most {}.",
            cost.size, cost.nonscalar_size, cost.degree_bound
        )?;
        if let Some(Bounds { geometric_degree, degree, size_base }) = self.bounds {
            let size = size_base.map(|base| format!("nonscalar size {base}^O(1) and "));
            writeln!(
                out,
                "# At geometric degree {geometric_degree} the theory allows {}degree {degree}.",
                size.unwrap_or_default()
            )?;
        }
        let is_short = cost.size <= SHOWN_GATES && cost.degree_bound <= SHOWN_TERMS as u64;
        let sums = is_short.then(|| self.expanded()).flatten();
        match (sums, self.circuit_file()) {
            (Some(sums), _) => {
                let sums = Vec::from_iter(sums.iter().map(ToString::to_string)).join(",\n");
                let names = self.cofactors.input_names().join(", ");
                write!(out, "{names}\n{}\n{sums}", self.characteristic)
            }
            (None, Ok(file)) => out.write_str(file.trim_end()),
            (None, Err(error)) => write!(out, "# They cannot be shown: {error}."),
        }
    }
}
