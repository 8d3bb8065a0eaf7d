//! Online evaluation of a plan: block `k` of the outputs from blocks `0..=k` of the inputs.
//!
//! Block `k` of a product is `Σ a[i] b[k-i]`. Its *middle* terms are known before block `k` of
//! the inputs is; only the two *edge* terms, with `i = 0` or `k`, have to wait. When `q` moves,
//! each node's quotient times `q` is one more such product.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use slp_arith::{
    Algebra, Carry, Expansion, Field, Grid, Radix, Source, Spectrum, Sums, Weight, Weights,
    parallel_map,
};

use crate::plan::Plan;

/// The most blocks that one evaluator takes, which bounds the size of its sums.
pub(crate) const MAX_BLOCKS: usize = 1024;

/// One spectrum for each node. `None` is zero.
type NodeSums = Vec<Option<Spectrum>>;

/// What a node hands from one block to the next.
#[derive(Default)]
struct Overflow {
    previous: Option<Spectrum>,
    carry: Carry,
}

/// What one sum of a pass consists of.
struct Request<'a> {
    /// The blocks to multiply.
    pairs: Vec<(usize, usize)>,
    start: Option<&'a NodeSums>,
    /// The block whose linear terms to add.
    linear: Option<usize>,
}

struct Finished<E> {
    /// Absent for zero.
    value: Option<Grid<E>>,
    spectrum: Option<Spectrum>,
    quotient: Option<Spectrum>,
    overflow: Overflow,
}

pub(crate) struct Evaluator<F: Field> {
    plan: Arc<Plan>,
    algebra: Arc<Algebra<F>>,
    weights: Weights,
    constants: Vec<Expansion<F>>,
    /// The blocks of the plan's values, then of each node's quotient, then of `-q`.
    history: Vec<Vec<Option<Spectrum>>>,
    overflows: Vec<Overflow>,
    /// For each node, the output that it is.
    output_of: Vec<Option<usize>>,
    /// How many of the outputs vanish on committed inputs.
    vanishing: usize,
    is_single_block: bool,
    block: usize,
    /// The middle terms of the current block, once it has begun.
    middle: Option<NodeSums>,
    /// Those middle terms of the coming blocks that involve only blocks below `swept`.
    ahead: VecDeque<NodeSums>,
    swept: usize,
}

impl<F: Field> Evaluator<F> {
    pub(crate) fn new(plan: Arc<Plan>, algebra: Arc<Algebra<F>>, vanishing: usize) -> Self {
        let expansion = |(_, value): &(usize, _)| {
            Expansion::new(algebra.field(), algebra.frame().radix(), value)
                .expect("checked by the plan")
        };
        let mut output_of = vec![None; plan.nodes.len()];
        plan.outputs.iter().enumerate().for_each(|(output, &node)| output_of[node] = Some(output));
        Self {
            weights: algebra.frame().weights(&plan.weights),
            constants: plan.constants.iter().map(expansion).collect(),
            history: (0..=plan.is_factor.len() + plan.nodes.len()).map(|_| Vec::new()).collect(),
            overflows: plan.nodes.iter().map(|_| Overflow::default()).collect(),
            is_single_block: false,
            block: 0,
            middle: None,
            ahead: VecDeque::new(),
            swept: 0,
            output_of,
            vanishing,
            plan,
            algebra,
        }
    }

    pub(crate) fn single_block(plan: Arc<Plan>, algebra: Arc<Algebra<F>>) -> Self {
        Self { is_single_block: true, ..Self::new(plan, algebra, 0) }
    }

    /// The next block of the vanishing outputs, if the next block of `q` and of all inputs but
    /// the last few `parameters` were zero.
    pub(crate) fn residuals(&mut self, parameters: &[Grid<F::Elem>]) -> Vec<Grid<F::Elem>> {
        self.begin_block();
        self.set_inputs(parameters, None);
        self.pass(false)
    }

    /// Takes the next block of the inputs and of `q`, and returns that of the other outputs.
    pub(crate) fn commit(
        &mut self,
        inputs: &[Grid<F::Elem>],
        modulus: Option<&Grid<F::Elem>>,
    ) -> Vec<Grid<F::Elem>> {
        self.begin_block();
        self.set_inputs(inputs, modulus);
        let outputs = self.pass(true);
        for (blocks, _) in
            self.history.iter_mut().zip(&self.plan.is_factor).filter(|entry| !entry.1)
        {
            blocks[self.block] = None;
        }
        (self.middle, self.block) = (None, self.block + 1);
        outputs
    }

    fn transform(&self, grid: &Grid<F::Elem>) -> Option<Spectrum> {
        let is_zero = grid.cells().iter().all(|cell| self.algebra.field().is_zero(cell));
        (!is_zero).then(|| self.algebra.frame().forward(grid))
    }

    fn set_inputs(&mut self, last_inputs: &[Grid<F::Elem>], modulus: Option<&Grid<F::Elem>>) {
        let values = self.plan.input_count - last_inputs.len()..;
        let given = Vec::from_iter(
            values.zip(last_inputs).chain(modulus.map(|q| (self.history.len() - 1, q))),
        );
        let spectra = parallel_map(&given, self.algebra.frame().grain(), |&(value, grid)| {
            let is_modulus = value == self.history.len() - 1;
            self.transform(grid)
                .map(|a| if is_modulus { self.algebra.frame().negated(a) } else { a })
        });
        for (spectrum, (value, _)) in spectra.into_iter().zip(given) {
            self.history[value][self.block] = spectrum;
        }
    }

    fn begin_block(&mut self) {
        if self.middle.is_some() {
            return;
        }
        let k = self.block;
        assert!(k < MAX_BLOCKS, "the sums would outgrow the transform primes");
        self.history.iter_mut().for_each(|blocks| blocks.push(None));
        for index in 0..self.constants.len() {
            let rows = self.constants[index].next_rows(self.algebra.frame().height());
            self.history[self.plan.constants[index].0][k] = self.transform(&rows);
        }
        let nodes = Vec::from_iter(0..self.plan.nodes.len());
        let middle_pairs = |block: usize| (1..block).map(move |i| (i, block - i));
        // Reading the whole history is bound by memory, so one sweep serves several blocks.
        if self.ahead.is_empty() {
            let request = |block| {
                let pairs = middle_pairs(block).filter(|&(i, j)| i.max(j) < k).collect();
                Request { pairs, start: None, linear: None }
            };
            let requests = Vec::from_iter((k..k + (k / 2).isqrt().clamp(1, 10)).map(request));
            (self.ahead, self.swept) = (self.sums(&nodes, &requests).into(), k);
        }
        let mut middle = self.ahead.pop_front();
        if k > self.swept {
            let pairs = middle_pairs(k).filter(|&(i, j)| i.max(j) >= self.swept).collect();
            middle =
                self.sums(&nodes, &[Request { pairs, start: middle.as_ref(), linear: None }]).pop();
        }
        self.middle = middle;
    }

    /// For each request, its sum at each of the nodes.
    fn sums(&self, nodes: &[usize], requests: &[Request]) -> Vec<NodeSums> {
        let plan = &*self.plan;
        let mut batch = Gathering {
            sums: Sums::default(),
            history: &self.history,
            sources: FxHashMap::default(),
        };
        let mut groups = FxHashMap::default();
        // Bundle by bundle, so that its factors stay in cache through all the requests.
        for &(bundle, _) in nodes.iter().flat_map(|&node| &plan.nodes[node].bundles) {
            groups.entry(bundle).or_insert_with(|| batch.groups(&plan.bundles[bundle], requests));
        }
        let quotient = |&node: &usize| {
            batch.groups(&[(plan.is_factor.len() + node, self.history.len() - 1)], requests)
        };
        let quotients =
            Vec::from_iter(nodes.iter().filter(|_| self.algebra.is_moving()).map(quotient));

        let mut is_present = Vec::new();
        for (index, request) in requests.iter().enumerate() {
            for (position, &node) in nodes.iter().enumerate() {
                let bundles = plan.nodes[node]
                    .bundles
                    .iter()
                    .map(|(bundle, weight)| (groups[bundle][index], *weight));
                let quotient = quotients.get(position).map(|groups| (groups[index], Weight::ONE));
                let mut terms = Vec::from_iter(
                    bundles.chain(quotient).filter_map(|(term, weight)| Some((term?, weight))),
                );
                if let Some(start) = request.start.and_then(|sums| sums[node].as_ref()) {
                    terms.push((batch.sums.earlier(start), Weight::ONE));
                }
                if let Some(block) = request.linear {
                    for &(value, weight) in &plan.nodes[node].linear {
                        terms.extend(
                            batch.source(value, block).map(|source| (source.into(), weight)),
                        );
                    }
                }
                // An empty sum still has to take in what the previous block left over.
                let is_needed =
                    !terms.is_empty() || request.linear.is_some() && self.has_overflow(node);
                if is_needed {
                    batch.sums.output(terms);
                }
                is_present.push(is_needed);
            }
        }
        let mut results = batch.sums.evaluate(self.algebra.frame(), &self.weights).into_iter();
        let mut results =
            is_present.into_iter().map(|is_present| is_present.then(|| results.next()).flatten());
        requests.iter().map(|_| results.by_ref().take(nodes.len()).collect()).collect()
    }

    fn has_overflow(&self, node: usize) -> bool {
        self.overflows[node].previous.is_some() || self.algebra.frame().radix() == Radix::Prime
    }

    fn is_vanishing(&self, node: usize) -> bool {
        self.output_of[node].is_some_and(|output| output < self.vanishing)
    }

    /// Runs through the layers, for good if `is_final`, and returns the outputs of that kind.
    fn pass(&mut self, is_final: bool) -> Vec<Grid<F::Elem>> {
        let (plan, k) = (self.plan.clone(), self.block);
        let wanted = if is_final { self.vanishing..plan.outputs.len() } else { 0..self.vanishing };
        let zero = || {
            Grid::filled(
                self.algebra.frame().height(),
                self.algebra.degree(),
                self.algebra.field().zero(),
            )
        };
        let mut outputs = Vec::from_iter(wanted.clone().map(|_| zero()));
        for layer in &plan.layers {
            let is_wanted = |&node: &usize| {
                is_final || self.output_of[node].is_none() || self.is_vanishing(node)
            };
            let nodes = Vec::from_iter(layer.iter().copied().filter(is_wanted));
            let pairs = if k == 0 { vec![(0, 0)] } else { vec![(0, k), (k, 0)] };
            let request = Request { pairs, start: self.middle.as_ref(), linear: Some(k) };
            let sums = self.sums(&nodes, &[request]).remove(0).into_iter().zip(&nodes);
            let finish =
                |(sum, &node): (Option<Spectrum>, &usize)| Some(self.finish(node, sum?, is_final));
            let finished = parallel_map(sums, self.algebra.frame().grain(), finish);
            for (finished, node) in finished.into_iter().zip(nodes) {
                let slot = &mut self.history[plan.nodes[node].value][k];
                let Some(finished) = finished else {
                    *slot = None;
                    continue;
                };
                *slot = finished.spectrum;
                if let Some((output, value)) = self.output_of[node]
                    .zip(finished.value)
                    .filter(|(output, _)| wanted.contains(output))
                {
                    outputs[output - wanted.start] = value;
                }
                if is_final {
                    self.history[plan.is_factor.len() + node][k] = finished.quotient;
                    self.overflows[node] = finished.overflow;
                }
            }
        }
        outputs
    }

    /// From a node's sum to its value.
    fn finish(&self, node: usize, sum: Spectrum, is_final: bool) -> Finished<F::Elem> {
        let (algebra, frame) = (&*self.algebra, self.algebra.frame());
        let (previous, mut carry) =
            (self.overflows[node].previous.as_ref(), self.overflows[node].carry.clone());
        // In degree 1 even `T` needs reducing.
        let is_linear = self.plan.nodes[node].bundles.is_empty()
            && (algebra.degree() > 1 || !algebra.is_moving());
        let is_continued = is_final && !self.is_single_block;
        let is_known_zero = is_final && self.is_vanishing(node) && frame.radix() == Radix::Series;
        let (value, quotient, sum) = if is_known_zero && (is_linear || !algebra.is_moving()) {
            (None, None, sum)
        } else if is_linear {
            (Some(frame.inverse_block(&sum, None, &mut carry, 0..algebra.degree())), None, sum)
        } else {
            let reduction = algebra.reduce(sum, previous, &mut carry, is_continued);
            (Some(reduction.remainder), reduction.quotient, reduction.sum)
        };
        let previous = Some(sum).filter(|_| is_continued && !is_linear && frame.height() > 1);
        let (value, spectrum) = match self.output_of[node] {
            Some(_) => (value, None),
            None => (None, value.and_then(|value| self.transform(&value))),
        };
        Finished {
            value,
            spectrum,
            quotient: quotient.filter(|_| is_continued),
            overflow: Overflow { previous, carry },
        }
    }
}

/// Sums under construction, which take in each block of the history at most once.
struct Gathering<'a> {
    sums: Sums<'a>,
    history: &'a [Vec<Option<Spectrum>>],
    sources: FxHashMap<(usize, usize), Source>,
}

impl Gathering<'_> {
    fn source(&mut self, value: usize, block: usize) -> Option<Source> {
        let spectrum = self.history[value][block].as_ref()?;
        Some(*self.sources.entry((value, block)).or_insert_with(|| self.sums.source(spectrum)))
    }

    /// For each request, the sum of some products of values over its pairs of blocks.
    fn groups(
        &mut self,
        products: &[(usize, usize)],
        requests: &[Request],
    ) -> Vec<Option<slp_arith::Term>> {
        let group = |request: &Request| {
            let mut pairs = Vec::new();
            for &(a, b) in products {
                for &(i, j) in &request.pairs {
                    if self.history[a][i].is_some() && self.history[b][j].is_some() {
                        pairs.extend(self.source(a, i).zip(self.source(b, j)));
                    }
                }
            }
            self.sums.group(pairs)
        };
        requests.iter().map(group).collect()
    }
}
