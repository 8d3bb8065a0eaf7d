//! A plan as sums of products of sequences, each with its quotient times `q`.

use slp_arith::{Formulas, Online, Selection, Weight};

use crate::plan::Plan;

/// The sequence of `q`.
pub(super) const MODULUS: usize = 0;

pub(super) struct Layout {
    pub(super) formulas: Formulas,
    /// The length of a sum.
    pub(super) width: usize,
    /// The sequence of each value that is read, and of each node's negated quotient.
    values: Vec<Option<usize>>,
    pub(super) quotients: Vec<Option<usize>>,
    /// How many of the outputs vanish.
    pub(super) vanishing: usize,
    /// The layers without the numerators, and with them.
    pub(super) runs: [Vec<Selection>; 2],
}

impl Layout {
    pub(super) fn new(plan: &Plan, vanishing: usize, degree: usize) -> Self {
        let mut values = vec![None; plan.is_factor.len()];
        let mut sequences = MODULUS + 1;
        let mut sequence = |value: usize| {
            *values[value].get_or_insert_with(|| {
                sequences += 1;
                sequences - 1
            })
        };
        let mut groups = plan.bundles.clone();
        groups.iter_mut().flatten().for_each(|(a, b)| (*a, *b) = (sequence(*a), sequence(*b)));
        let mut sums = Vec::from_iter(plan.nodes.iter().map(|node| {
            let linear = node.linear.iter().map(|&(value, weight)| (sequence(value), weight));
            [node.bundles.clone(), linear.collect()]
        }));
        let mut quotients = vec![None; sums.len()];
        for ([products, _], quotient) in sums.iter_mut().zip(&mut quotients) {
            // In degree 1 even `T` needs reducing.
            if !products.is_empty() || degree == 1 {
                products.push((groups.len(), Weight::ONE));
                groups.push(vec![(sequences, MODULUS)]);
                *quotient = Some(sequences);
                sequences += 1;
            }
        }
        let (weights, weight_bits) = (plan.weights.clone(), plan.weight_bits());
        let formulas = Formulas { sequences, groups, sums, weights, weight_bits };
        let runs = [&plan.outputs[vanishing..], &[]].map(|left_out| {
            let layers = plan.layers.iter().map(|layer| {
                Vec::from_iter(layer.iter().copied().filter(|node| !left_out.contains(node)))
            });
            layers.filter(|nodes| !nodes.is_empty()).map(|nodes| formulas.select(nodes)).collect()
        });
        Self { formulas, width: (2 * degree - 1).max(2), values, quotients, vanishing, runs }
    }

    pub(super) fn set(&self, online: &mut Online, value: usize, digits: &[u64]) {
        if let Some(sequence) = self.values[value] {
            online.set(sequence, digits);
        }
    }
}
