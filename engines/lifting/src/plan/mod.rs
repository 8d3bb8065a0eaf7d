//! A circuit rescheduled for the transform domain: layers of weighted sums of products.

mod lower;
mod monomials;

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use slp_arith::{Field, Radix, Weight};
use slp_core::{BigInt, BigRational, Tape};

use lower::{Atom, Lowered, Monomial};

/// A value that is computed in full.
#[derive(Debug, Default)]
pub(crate) struct Node {
    pub(crate) value: usize,
    pub(crate) bundles: Vec<(usize, Weight)>,
    pub(crate) linear: Vec<(usize, Weight)>,
}

/// A division-free circuit, arranged so that each value is transformed once and each sum of
/// products is reduced once. Values are numbered from the inputs on.
#[derive(Debug)]
pub struct Plan {
    pub(crate) input_count: usize,
    pub(crate) constants: Vec<(usize, BigRational)>,
    pub(crate) nodes: Vec<Node>,
    /// Nodes that depend only on earlier layers.
    pub(crate) layers: Vec<Vec<usize>>,
    /// Products of two values, together where they have the same weights in the same nodes.
    pub(crate) bundles: Vec<Vec<(usize, usize)>>,
    pub(crate) weights: Vec<BigInt>,
    /// The node of each output. No other node reads it.
    pub(crate) outputs: Vec<usize>,
    /// For each value, whether it is a factor of a product.
    pub(crate) is_factor: Vec<bool>,
    weight_bits: f64,
}

impl Plan {
    /// Plans a division-free tape, unless the characteristic divides one of its denominators.
    pub fn new<F: Field>(field: &F, radix: Radix, tape: &Tape) -> Option<Arc<Self>> {
        Some(Self::with_scaled_outputs(field, radix, tape, 0)?.0)
    }

    /// Like [`Plan::new`], but may multiply the first `count` outputs by the returned integers.
    #[inline(never)]
    pub(crate) fn with_scaled_outputs<F: Field>(
        field: &F,
        radix: Radix,
        tape: &Tape,
        count: usize,
    ) -> Option<(Arc<Self>, Vec<BigInt>)> {
        let mut lowered = Lowered::new(tape);
        let mut scales = vec![BigInt::from(1); count];
        if radix == Radix::Prime {
            scales = (0..count).map(|output| lowered.clear_denominators(output)).collect();
            lowered.keep_integer_weights();
        }
        let weight = |coefficient: &BigRational| match radix {
            Radix::Series => Some(field.centred(&field.rational(coefficient)?)),
            Radix::Prime => Some(coefficient.numer().clone()),
        };
        let plan = Assembly::new(&lowered, tape.input_count()).finish(&lowered, radix, weight)?;
        let is_defined = plan.constants.iter().all(|(_, value)| field.rational(value).is_some());
        is_defined.then(|| (Arc::new(plan), scales))
    }

    /// What an algebra must allow for, to evaluate one block of the plan.
    pub fn weight_bits(&self) -> f64 {
        self.weight_bits
    }

    /// Roughly how many spectra the evaluation of one block holds: one for each value, and for
    /// each node of one layer its sum, its quotient and its remainder.
    pub(crate) fn spectra(&self) -> usize {
        self.is_factor.len() + 3 * self.layers.iter().map(Vec::len).max().unwrap_or(0)
    }

    pub(crate) fn product_count(&self) -> usize {
        self.bundles.iter().map(Vec::len).sum()
    }
}

/// A coefficient times one value or two.
type Summand<'a> = (Option<&'a BigRational>, usize, Option<usize>);

/// Numbers the values: first the atoms, then the monomials that are factors.
struct Assembly<'a> {
    input_count: usize,
    factors: FxHashMap<Monomial, [Monomial; 2]>,
    monomial_values: FxHashMap<Monomial, usize>,
    depths: Vec<usize>,
    sums: Vec<(usize, Vec<Summand<'a>>)>,
}

impl<'a> Assembly<'a> {
    fn new(lowered: &'a Lowered, input_count: usize) -> Self {
        let sums = || {
            lowered.atoms.iter().enumerate().filter_map(|(value, atom)| match atom {
                Atom::Sum(sum) => Some((value, sum)),
                _ => None,
            })
        };
        let mut assembly = Self {
            input_count,
            factors: monomials::choose_factors(sums().flat_map(|(_, sum)| sum).map(|term| &term.1)),
            monomial_values: FxHashMap::default(),
            depths: vec![0; lowered.atoms.len()],
            sums: Vec::new(),
        };
        for (value, sum) in sums() {
            let summand = |(coefficient, monomial): &'a (BigRational, Monomial)| match assembly
                .value_of(monomial)
            {
                Some(value) => (Some(coefficient), value, None),
                None => {
                    let [a, b] =
                        assembly.factors[monomial].clone().map(|factor| assembly.compute(factor));
                    (Some(coefficient), a.min(b), Some(a.max(b)))
                }
            };
            let summands = sum.iter().map(summand).collect();
            assembly.push(value, summands);
        }
        assembly
    }

    fn value_of(&self, monomial: &Monomial) -> Option<usize> {
        match monomial[..] {
            [] => Some(self.input_count),
            [(atom, 1)] => Some(atom as usize),
            _ => self.monomial_values.get(monomial).copied(),
        }
    }

    /// The value of a monomial, after adding nodes for it and its factors where there are none.
    fn compute(&mut self, monomial: Monomial) -> usize {
        let mut stack = vec![monomial.clone()];
        while let Some(top) = stack.pop() {
            if self.value_of(&top).is_some() {
                continue;
            }
            let factors = &self.factors[&top];
            if let [Some(a), Some(b)] = factors.each_ref().map(|factor| self.value_of(factor)) {
                self.monomial_values.insert(top, self.depths.len());
                self.depths.push(0);
                self.push(self.depths.len() - 1, vec![(None, a.min(b), Some(a.max(b)))]);
            } else {
                stack.extend([top].into_iter().chain(factors.clone()));
            }
        }
        self.value_of(&monomial).expect("just computed")
    }

    fn push(&mut self, value: usize, summands: Vec<Summand<'a>>) {
        let operands = summands.iter().flat_map(|&(_, a, b)| [a, b.unwrap_or(a)]);
        self.depths[value] = 1 + operands.map(|operand| self.depths[operand]).max().unwrap_or(0);
        self.sums.push((value, summands));
    }

    fn finish(
        self,
        lowered: &Lowered,
        radix: Radix,
        integer: impl Fn(&BigRational) -> Option<BigInt>,
    ) -> Option<Plan> {
        let mut weights = Vec::new();
        let mut weight_ids = FxHashMap::from_iter([(BigInt::from(1), Weight::ONE)]);
        let (mut nodes, mut node_of) = (Vec::new(), vec![0; self.depths.len()]);
        let mut layers = vec![Vec::new(); self.depths.iter().copied().max().unwrap_or(0)];
        let mut uses: FxHashMap<(usize, usize), Vec<(usize, Weight)>> = FxHashMap::default();
        let mut weight_bits = 0;
        for (index, (value, summands)) in self.sums.iter().enumerate() {
            // One more for the quotient's product with `q`.
            let (mut node, mut total) =
                (Node { value: *value, ..Node::default() }, BigUint::from(1u8));
            for &(coefficient, a, b) in summands {
                let number = coefficient.map_or(Some(1.into()), &integer)?;
                // A digit has 48 bits fewer than a product of two.
                let is_short = radix == Radix::Prime && b.is_none();
                total += if is_short {
                    (number.magnitude() >> 48) + 1u8
                } else {
                    number.magnitude().clone()
                };
                let weight = *weight_ids.entry(number.clone()).or_insert_with(|| {
                    weights.push(number);
                    Weight::listed(weights.len() - 1)
                });
                match b {
                    Some(b) => uses.entry((a, b)).or_default().push((index, weight)),
                    None => node.linear.push((a, weight)),
                }
            }
            weight_bits = total.bits().max(weight_bits);
            layers[self.depths[*value] - 1].push(index);
            node_of[*value] = index;
            nodes.push(node);
        }

        let mut is_factor = vec![false; self.depths.len()];
        let mut products = Vec::from_iter(uses.into_iter().map(|(pair, uses)| (uses, pair)));
        products.sort_unstable();
        let mut bundles = Vec::new();
        for bundle in products.chunk_by(|a, b| a.0 == b.0) {
            bundle[0]
                .0
                .iter()
                .for_each(|&(node, weight)| nodes[node].bundles.push((bundles.len(), weight)));
            bundle.iter().for_each(|&(_, (a, b))| (is_factor[a], is_factor[b]) = (true, true));
            bundles.push(bundle.iter().map(|product| product.1).collect());
        }
        let constants = lowered.atoms.iter().enumerate().filter_map(|(value, atom)| match atom {
            Atom::Constant(constant) => Some((value, constant.clone())),
            _ => None,
        });
        Some(Plan {
            input_count: self.input_count,
            constants: constants.collect(),
            outputs: lowered.outputs.iter().map(|&value| node_of[value as usize]).collect(),
            weight_bits: weight_bits as f64,
            nodes,
            layers,
            bundles,
            weights,
            is_factor,
        })
    }
}
