//! The transformed blocks of every sequence in an evaluation, and sums of their products.
//!
//! A value is a long series, cut into *blocks* of equally many rows; so it is a *sequence* of
//! blocks. Each block is transformed once, and kept as its *spectrum*. Spectra multiply entry by
//! entry, and block `k` of a product is `Σ a[i] b[k - i]`.

use std::ops::Range;

use slp_arith::{Field, Frame, Source, Spectrum, Stack, Sums, Term, Weight, Weights, parallel_map};

use crate::plan::Plan;

/// One spectrum for each node. `None` is zero.
pub(crate) type NodeSums = Vec<Option<Spectrum>>;

/// What the sum at each node consists of.
pub(crate) struct Request<'a> {
    /// The pairs `(i, j)` for which to add `a[i] b[j]`, in each of the node's products `a b`.
    pub(crate) pairs: Vec<(usize, usize)>,
    /// The part of the sums that is known already.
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

/// All the blocks so far. The sequences are the plan's values, then each node's quotient by `q`,
/// then `-q`.
///
/// Reading old blocks again for each new one would take quadratic time, and wait for memory. So a
/// term `a[i] b[j]` is computed as early as its later factor allows, for many blocks at once. For
/// block 71, by where `max(i, j)` lies:
///
/// ```text
///  0            32            64      68    71
///  |   stack     |   stack     |  run  | run ..|
///  '------ for blocks 64..96 --'---.---'--.--' '-- the two edge terms, once block 71 is known
///     by `convolve`, at block 64   |      '-- for block 71 alone
///                                  '-- for blocks 68..72, in one pass at block 68
/// ```
///
/// A *stack* is 32 consecutive blocks, stored so that one more transform, along the sequence,
/// multiplies whole stacks. A *run* is 4 blocks.
pub(crate) struct History {
    /// For each sequence, its blocks. `None` is zero, or a block that has moved into a stack.
    blocks: Vec<Vec<Option<Spectrum>>>,
    /// For each sequence, its full stacks. The blocks of the first stay in `blocks` too, because
    /// they are the partners of the latest ones.
    stacks: Vec<Vec<Option<Stack>>>,
    /// A *group* is a sum of products of two sequences, computed once for all nodes that use it.
    /// They are the plan's bundles, then each node's quotient times `-q`.
    groups: Vec<Vec<(usize, usize)>>,
    /// For each node, the groups that it adds up, with their weights.
    node_groups: Vec<Vec<(usize, Weight)>>,
    value_count: usize,
    weights: Weights,
}

impl History {
    pub(crate) fn new<F: Field>(plan: &Plan, frame: &Frame<F>, is_moving: bool) -> Self {
        let value_count = plan.is_factor.len();
        let modulus = value_count + plan.nodes.len();
        let mut groups = plan.bundles.clone();
        let mut node_groups = Vec::from_iter(plan.nodes.iter().map(|node| node.bundles.clone()));
        if is_moving {
            for (node, terms) in node_groups.iter_mut().enumerate() {
                terms.push((groups.len(), Weight::ONE));
                groups.push(vec![(value_count + node, modulus)]);
            }
        }
        Self {
            blocks: (0..=modulus).map(|_| Vec::new()).collect(),
            stacks: (0..=modulus).map(|_| Vec::new()).collect(),
            weights: frame.weights(&plan.weights),
            groups,
            node_groups,
            value_count,
        }
    }

    /// The sequence of a node's quotient.
    pub(crate) fn quotient(&self, node: usize) -> usize {
        self.value_count + node
    }

    /// The sequence of `-q`.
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
        let sums = frame.convolve(&self.stacks, &self.groups, &self.node_groups, &self.weights);
        let present = |(sum, groups): (Spectrum, &Vec<_>)| (!groups.is_empty()).then_some(sum);
        let of_block =
            |sums: Vec<_>| sums.into_iter().zip(&self.node_groups).map(present).collect();
        sums.into_iter().map(of_block).collect()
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
        let (sums, places) = self.gather(plan, nodes, requests, is_needed);
        let mut results = Vec::from_iter(
            requests.iter().map(|_| nodes.iter().map(|_| None).collect::<NodeSums>()),
        );
        for ((request, node), sum) in places.into_iter().zip(sums.evaluate(frame, &self.weights)) {
            results[request][node] = Some(sum);
        }
        results
    }

    /// Describes the sums, so that one pass over memory computes them all. Each comes with the
    /// positions of its request and of its node.
    fn gather<'a>(
        &'a self,
        plan: &Plan,
        nodes: &[usize],
        requests: &[Request<'a>],
        is_needed: &dyn Fn(usize) -> bool,
    ) -> (Sums<'a>, Vec<(usize, usize)>) {
        let mut gathering = Gathering {
            sums: Sums::default(),
            blocks: &self.blocks,
            sources: vec![Vec::new(); self.blocks.len()],
        };
        let used = nodes.iter().flat_map(|&node| &self.node_groups[node]);
        let mut used = Vec::from_iter(used.map(|&(group, _)| group));
        // Neighbours then share a factor, which stays in the first-level cache.
        used.sort_unstable_by_key(|&group| (self.groups[group][0], group));
        used.dedup();
        let mut group_terms = vec![None; self.groups.len() * requests.len()];
        for group in used {
            for (index, request) in requests.iter().enumerate() {
                group_terms[group * requests.len() + index] =
                    gathering.group(&self.groups[group], &request.pairs);
            }
        }
        let mut places = Vec::new();
        for (index, request) in requests.iter().enumerate() {
            for (position, &node) in nodes.iter().enumerate() {
                let mut terms = Vec::with_capacity(self.node_groups[node].len() + 1);
                for (group, weight) in &self.node_groups[node] {
                    let term = group_terms[group * requests.len() + index];
                    terms.extend(term.map(|term| (term, *weight)));
                }
                if let Some(start) = request.start.and_then(|sums| sums[node].as_ref()) {
                    terms.push((gathering.sums.earlier(start), Weight::ONE));
                }
                if let Some(block) = request.linear {
                    for &(value, weight) in &plan.nodes[node].linear {
                        let source = gathering.source(value, block);
                        terms.extend(source.map(|source| (source.into(), weight)));
                    }
                }
                if !terms.is_empty() || is_needed(node) {
                    gathering.sums.output(terms);
                    places.push((index, position));
                }
            }
        }
        (gathering.sums, places)
    }
}

/// Sums under construction, which take in each block at most once.
struct Gathering<'a> {
    sums: Sums<'a>,
    blocks: &'a [Vec<Option<Spectrum>>],
    /// Laid out like the blocks, for each sequence that has been read.
    sources: Vec<Vec<Option<Source>>>,
}

impl Gathering<'_> {
    fn source(&mut self, sequence: usize, block: usize) -> Option<Source> {
        let spectrum = self.blocks[sequence][block].as_ref()?;
        let sources = &mut self.sources[sequence];
        if sources.is_empty() {
            sources.resize(self.blocks[sequence].len(), None);
        }
        Some(*sources[block].get_or_insert_with(|| self.sums.source(spectrum)))
    }

    /// `Σ a[i] b[j]` over some products `a b` and pairs `(i, j)`, unless all its terms are zero.
    fn group(&mut self, products: &[(usize, usize)], pairs: &[(usize, usize)]) -> Option<Term> {
        let mut factors = Vec::with_capacity(products.len() * pairs.len());
        for &(a, b) in products {
            for &(i, j) in pairs {
                if self.blocks[a][i].is_some() && self.blocks[b][j].is_some() {
                    factors.extend(self.source(a, i).zip(self.source(b, j)));
                }
            }
        }
        self.sums.group(factors)
    }
}
