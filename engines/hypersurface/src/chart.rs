//! Leaving out the variables that a polynomial does not need.

use slp_core::sparse::{Monomial, Sparse};

use crate::factor::Factor;

/// The variables that occur, less the last of them if the polynomial is homogeneous. Setting that
/// one to 1 keeps the order of the terms.
pub(crate) struct Chart {
    count: usize,
    kept: Vec<usize>,
    homogenizer: Option<usize>,
}

impl Chart {
    /// The chart of a nonzero polynomial, and the polynomial in it.
    pub fn of<E: Clone>(f: &Sparse<E>) -> (Self, Sparse<E>) {
        let count = f.variables();
        let mut kept = Vec::from_iter((0..count).filter(|&k| f.monomials().any(|m| m[k] > 0)));
        let is_homogeneous = f.terms[f.terms.len() - 1].1.degree() == f.degree();
        let homogenizer = if is_homogeneous && kept.len() > 1 { kept.pop() } else { None };
        let chart = Self { count, kept, homogenizer };
        let f = chart.projected(f);
        (chart, f)
    }

    pub fn variables(&self) -> usize {
        self.kept.len()
    }

    /// Whether every component passes through the origin.
    pub fn is_cone(&self) -> bool {
        self.homogenizer.is_some()
    }

    pub fn projected<E: Clone>(&self, f: &Sparse<E>) -> Sparse<E> {
        let project = |monomial: &[u32]| self.kept.iter().map(|&k| monomial[k]).collect();
        Sparse { terms: f.terms.iter().map(|(c, m)| (c.clone(), project(m))).collect() }
    }

    /// A factor in all the variables again.
    pub fn restored(&self, mut factor: Factor) -> Factor {
        let top = factor.degree(self.kept.len()) as u32;
        for (_, monomial) in &mut factor.polynomial.terms {
            let (own, parameter) = monomial.split_at(self.kept.len());
            let mut full = [&vec![0; self.count], parameter].concat();
            self.kept.iter().zip(own).for_each(|(&k, &exponent)| full[k] = exponent);
            if let Some(k) = self.homogenizer {
                full[k] = top - own.iter().sum::<u32>();
            }
            *monomial = full;
        }
        factor
    }
}
