//! Leaving out the variables that a polynomial does not need.

use crate::Factor;
use crate::terms::{Terms, degree};

/// The variables that occur, less the last of them if the polynomial is homogeneous. Setting that
/// one to 1 keeps the order of the terms.
pub(crate) struct Chart {
    count: usize,
    kept: Vec<usize>,
    homogenizer: Option<usize>,
}

impl Chart {
    /// The chart of a nonzero polynomial, and the polynomial in it.
    pub fn of<E: Clone>(f: &Terms<E>) -> (Self, Terms<E>) {
        let count = f[0].1.len();
        let mut kept = Vec::from_iter((0..count).filter(|&k| f.iter().any(|term| term.1[k] > 0)));
        let is_homogeneous = f[f.len() - 1].1.iter().sum::<u32>() as usize == degree(f);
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

    pub fn projected<E: Clone>(&self, f: &Terms<E>) -> Terms<E> {
        let project = |monomial: &[u32]| self.kept.iter().map(|&k| monomial[k]).collect();
        f.iter().map(|(c, monomial)| (c.clone(), project(monomial))).collect()
    }

    /// A factor in all the variables again.
    pub fn restored(&self, mut factor: Factor) -> Factor {
        let top = factor.terms[0].1[..self.kept.len()].iter().sum::<u32>();
        for (_, monomial) in &mut factor.terms {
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
