//! The transformed blocks of every sequence in an evaluation, and sums of their products.

use std::ops::Range;

use rustc_hash::FxHashMap;
use slp_arith::{Field, Frame, Source, Spectrum, Stack, Sums, Term, Weight, Weights, parallel_map};

use crate::plan::Plan;

/// One spectrum for each node. `None` is zero.
pub(crate) type NodeSums = Vec<Option<Spectrum>>;

/// What one sum consists of.
pub(crate) struct Request<'a> {
    /// The blocks to multiply.
    pub(crate) pairs: Vec<(usize, usize)>,
    pub(crate) start: Option<&'a NodeSums>,
    /// The block whose linear terms to add.
    pub(crate) linear: Option<usize>,
}

impl<'a> Request<'a> {
    /// The middle terms of a block whose later factor lies in a range.
    pub(crate) fn middle(block: usize, later: Range<usize>, start: Option<&'a NodeSums>) -> Self {
        let pairs = (1..block).map(|i| (i, block - i)).filter(|&(i, j)| later.contains(&i.max(j)));
        Self { pairs: pairs.collect(), start, linear: None }
    }
}

/// The sequences are the plan's values, then each node's quotient, then `-q`.
pub(crate) struct History {
    blocks: Vec<Vec<Option<Spectrum>>>,
    /// Whole stacks of earlier blocks. Those blocks are dropped, but for the first stack's.
    stacks: Vec<Vec<Option<Stack>>>,
    /// The plan's bundles, then each node's quotient times `-q`.
    groups: Vec<Vec<(usize, usize)>>,
    /// For each node, its weighted groups.
    products: Vec<Vec<(usize, Weight)>>,
    value_count: usize,
    weights: Weights,
}

impl History {
    pub(crate) fn new<F: Field>(plan: &Plan, frame: &Frame<F>, is_moving: bool) -> Self {
        let value_count = plan.is_factor.len();
        let (modulus, mut groups) = (value_count + plan.nodes.len(), plan.bundles.clone());
        let mut products = Vec::from_iter(plan.nodes.iter().map(|node| node.bundles.clone()));
        for (node, terms) in products.iter_mut().enumerate().filter(|_| is_moving) {
            terms.push((groups.len(), Weight::ONE));
            groups.push(vec![(value_count + node, modulus)]);
        }
        Self {
            blocks: (0..=modulus).map(|_| Vec::new()).collect(),
            stacks: (0..=modulus).map(|_| Vec::new()).collect(),
            weights: frame.weights(&plan.weights),
            groups,
            products,
            value_count,
        }
    }

    pub(crate) fn quotient(&self, node: usize) -> usize {
        self.value_count + node
    }

    pub(crate) fn modulus(&self) -> usize {
        self.blocks.len() - 1
    }

    /// Starts a block in which everything is zero.
    pub(crate) fn push(&mut self) {
        self.blocks.iter_mut().for_each(|blocks| blocks.push(None));
    }

    /// Sets the latest block of a sequence.
    pub(crate) fn set(&mut self, sequence: usize, block: Option<Spectrum>) {
        *self.blocks[sequence].last_mut().expect("a block has begun") = block;
    }

    /// Stacks the blocks just before `block`, and returns what all earlier blocks contribute to
    /// each of the next stack's.
    pub(crate) fn convolve<F: Field>(&mut self, frame: &Frame<F>, block: usize) -> Vec<NodeSums> {
        parallel_map(self.blocks.iter_mut().zip(&mut self.stacks), 1, |(blocks, stacks)| {
            let latest = &mut blocks[block - Stack::BLOCKS..block];
            stacks.push(frame.stack(latest));
            if stacks.len() > 1 {
                latest.fill_with(|| None);
            }
        });
        let sums = frame.convolve(&self.stacks, &self.groups, &self.products, &self.weights);
        let present = |(sum, products): (Spectrum, &Vec<_>)| (!products.is_empty()).then_some(sum);
        sums.into_iter()
            .map(|sums| sums.into_iter().zip(&self.products).map(present).collect())
            .collect()
    }

    /// For each request, its sum at each of the nodes. An empty sum is made only if `is_needed`.
    pub(crate) fn sums<F: Field>(
        &self,
        plan: &Plan,
        frame: &Frame<F>,
        nodes: &[usize],
        requests: &[Request],
        is_needed: &dyn Fn(usize) -> bool,
    ) -> Vec<NodeSums> {
        let (sums, is_present) = self.gather(plan, nodes, requests, is_needed);
        let mut results = sums.evaluate(frame, &self.weights).into_iter();
        let mut results =
            is_present.into_iter().map(|is_present| is_present.then(|| results.next()).flatten());
        requests.iter().map(|_| results.by_ref().take(nodes.len()).collect()).collect()
    }

    fn gather<'a>(
        &'a self,
        plan: &Plan,
        nodes: &[usize],
        requests: &[Request<'a>],
        is_needed: &dyn Fn(usize) -> bool,
    ) -> (Sums<'a>, Vec<bool>) {
        let mut gathering = Gathering {
            sums: Sums::default(),
            blocks: &self.blocks,
            sources: FxHashMap::default(),
        };
        let mut groups = FxHashMap::default();
        for &(group, _) in nodes.iter().flat_map(|&node| &self.products[node]) {
            groups.entry(group).or_insert_with(|| gathering.groups(&self.groups[group], requests));
        }
        let mut is_present = Vec::new();
        for (index, request) in requests.iter().enumerate() {
            for &node in nodes {
                let products = self.products[node].iter();
                let mut terms = Vec::from_iter(
                    products.filter_map(|(group, weight)| Some((groups[group][index]?, *weight))),
                );
                if let Some(start) = request.start.and_then(|sums| sums[node].as_ref()) {
                    terms.push((gathering.sums.earlier(start), Weight::ONE));
                }
                if let Some(block) = request.linear {
                    for &(value, weight) in &plan.nodes[node].linear {
                        terms.extend(
                            gathering.source(value, block).map(|source| (source.into(), weight)),
                        );
                    }
                }
                is_present.push(!terms.is_empty() || is_needed(node));
                if is_present[is_present.len() - 1] {
                    gathering.sums.output(terms);
                }
            }
        }
        (gathering.sums, is_present)
    }
}

/// Sums under construction, which take in each block at most once.
struct Gathering<'a> {
    sums: Sums<'a>,
    blocks: &'a [Vec<Option<Spectrum>>],
    sources: FxHashMap<(usize, usize), Source>,
}

impl Gathering<'_> {
    fn source(&mut self, sequence: usize, block: usize) -> Option<Source> {
        let spectrum = self.blocks[sequence][block].as_ref()?;
        Some(*self.sources.entry((sequence, block)).or_insert_with(|| self.sums.source(spectrum)))
    }

    /// For each request, the sum of some products of sequences over its pairs of blocks.
    fn groups(&mut self, products: &[(usize, usize)], requests: &[Request]) -> Vec<Option<Term>> {
        let group = |request: &Request| {
            let mut pairs = Vec::new();
            for &(a, b) in products {
                for &(i, j) in &request.pairs {
                    if self.blocks[a][i].is_some() && self.blocks[b][j].is_some() {
                        pairs.extend(self.source(a, i).zip(self.source(b, j)));
                    }
                }
            }
            self.sums.group(pairs)
        };
        requests.iter().map(group).collect()
    }
}
