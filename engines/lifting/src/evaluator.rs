//! Online evaluation of a plan: block `k` of the outputs from blocks `0..=k` of the inputs.
//!
//! Block `k` of a product is `Σ a[i] b[k-i]`. Its *middle* terms are known before block `k` of
//! the inputs is; only the two *edge* terms, with `i = 0` or `k`, have to wait. When `q` moves,
//! each node's quotient times `q` is one more such product. [`History`] draws how they are summed.

use std::collections::VecDeque;
use std::sync::Arc;

use slp_arith::{Algebra, Carry, Expansion, Field, Grid, Radix, Spectrum, Stack, parallel_map};
use slp_run::{Context, Result};

use crate::history::{History, NodeSums, Request};
use crate::plan::Plan;

/// The most blocks that one evaluator takes, which bounds the size of its sums.
pub(crate) const MAX_BLOCKS: usize = 1024;

/// So many blocks share a pass over the latest ones, which is bound by memory.
const RUN: usize = 4;

/// What a node hands from one block to the next.
#[derive(Default)]
struct Overflow {
    previous: Option<Spectrum>,
    carry: Carry,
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
    constants: Vec<Expansion<F>>,
    history: History,
    overflows: Vec<Overflow>,
    /// For each node, the output that it is.
    output_of: Vec<Option<usize>>,
    /// How many of the outputs vanish on committed inputs.
    vanishing: usize,
    is_single_block: bool,
    block: usize,
    /// The middle terms of the current block, once it has begun.
    middle: Option<NodeSums>,
    /// For the rest of the current stack: the middle terms from blocks before it.
    from_stacks: VecDeque<NodeSums>,
    /// For the rest of the current run, likewise.
    from_runs: VecDeque<NodeSums>,
}

impl Plan {
    /// The outputs at a point of an algebra that allows for [`Plan::weight_bits`].
    #[inline(never)]
    pub fn eval<F: Field>(
        self: &Arc<Self>,
        algebra: &Arc<Algebra<F>>,
        inputs: &[Grid<F::Elem>],
        context: &Context,
    ) -> Result<Vec<Grid<F::Elem>>> {
        context.reserve((self.spectra() * algebra.frame().spectrum_bytes()) as f64)?;
        let evaluator = Evaluator::new(self.clone(), algebra.clone(), 0);
        Ok(Evaluator { is_single_block: true, ..evaluator }.commit(inputs, None))
    }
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
            constants: plan.constants.iter().map(expansion).collect(),
            history: History::new(&plan, algebra.frame(), algebra.is_moving()),
            overflows: plan.nodes.iter().map(|_| Overflow::default()).collect(),
            is_single_block: false,
            block: 0,
            middle: None,
            from_stacks: VecDeque::new(),
            from_runs: VecDeque::new(),
            output_of,
            vanishing,
            plan,
            algebra,
        }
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
        for (value, _) in self.plan.is_factor.iter().enumerate().filter(|entry| !entry.1) {
            self.history.set(value, None);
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
            values.zip(last_inputs).chain(modulus.map(|q| (self.history.modulus(), q))),
        );
        let spectra = parallel_map(&given, self.algebra.frame().grain(), |&(value, grid)| {
            let is_modulus = value == self.history.modulus();
            self.transform(grid)
                .map(|a| if is_modulus { self.algebra.frame().negated(a) } else { a })
        });
        for (spectrum, (value, _)) in spectra.into_iter().zip(given) {
            self.history.set(value, spectrum);
        }
    }

    fn begin_block(&mut self) {
        if self.middle.is_some() {
            return;
        }
        let k = self.block;
        assert!(k < MAX_BLOCKS, "the sums would outgrow the transform primes");
        self.history.push();
        let (plan, frame) = (&*self.plan, self.algebra.frame());
        for index in 0..self.constants.len() {
            let rows = self.constants[index].next_rows(frame.height());
            self.history.set(plan.constants[index].0, self.transform(&rows));
        }
        // The older a factor, the more blocks share the work of reading it.
        let (stack, run) = (k - k % Stack::BLOCKS, k - k % RUN);
        if k == stack && k > 0 {
            self.from_stacks = self.history.convolve(frame, k).into();
        }
        let nodes = Vec::from_iter(0..plan.nodes.len());
        let sums =
            |requests: &[Request]| self.history.sums(plan, frame, &nodes, requests, &|_| false);
        if k == run {
            let starts = Vec::from_iter((0..RUN).map(|_| self.from_stacks.pop_front()));
            let requests = starts
                .iter()
                .zip(k..)
                .map(|(start, block)| Request::middle(block, stack..run, start.as_ref()));
            self.from_runs = sums(&Vec::from_iter(requests)).into();
        }
        let start = self.from_runs.pop_front();
        self.middle = if k == run {
            start
        } else {
            sums(&[Request::middle(k, run..k, start.as_ref())]).pop()
        };
    }

    /// Then even an empty sum has to take in what the previous block left over.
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
        // Otherwise the sum of a vanishing output hands something to the next block.
        let frame = self.algebra.frame();
        let is_self_contained =
            frame.height() == 1 && frame.radix() == Radix::Series && !self.algebra.is_moving();
        for layer in &plan.layers {
            let is_wanted = |&node: &usize| {
                if self.is_vanishing(node) {
                    !(is_final && is_self_contained)
                } else {
                    is_final || self.output_of[node].is_none()
                }
            };
            let nodes = Vec::from_iter(layer.iter().copied().filter(is_wanted));
            let pairs = if k == 0 { vec![(0, 0)] } else { vec![(0, k), (k, 0)] };
            let request = Request { pairs, start: self.middle.as_ref(), linear: Some(k) };
            let sums = self
                .history
                .sums(&plan, self.algebra.frame(), &nodes, &[request], &|node| {
                    self.has_overflow(node)
                })
                .remove(0)
                .into_iter()
                .zip(&nodes);
            let finish =
                |(sum, &node): (Option<Spectrum>, &usize)| Some(self.finish(node, sum?, is_final));
            let finished = parallel_map(sums, self.algebra.frame().grain(), finish);
            for (finished, node) in finished.into_iter().zip(nodes) {
                let Some(finished) = finished else {
                    self.history.set(plan.nodes[node].value, None);
                    continue;
                };
                self.history.set(plan.nodes[node].value, finished.spectrum);
                if let Some((output, value)) = self.output_of[node]
                    .zip(finished.value)
                    .filter(|(output, _)| wanted.contains(output))
                {
                    outputs[output - wanted.start] = value;
                }
                if is_final {
                    self.history.set(self.history.quotient(node), finished.quotient);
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
