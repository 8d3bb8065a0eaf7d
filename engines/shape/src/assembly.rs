//! Making programs: from a circuit, and by putting one into another.

use std::cell::{OnceCell, RefCell};

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use slp_arith::Field;
use slp_core::{Gate, GateId, Tape};

use crate::form::Form;
use crate::program::{Node, Program, Terms};

/// Flat sums repeat the terms that a circuit shares. Past so many for each gate, beside a first
/// million, the circuit is left as it is.
const TERMS_PER_GATE: usize = 64;

/// A sum, and its node once it has been a factor.
#[derive(Clone)]
pub(crate) struct Value<E> {
    pub form: Form<E>,
    node: OnceCell<usize>,
}

impl<E> From<Form<E>> for Value<E> {
    fn from(form: Form<E>) -> Self {
        Self { form, node: OnceCell::new() }
    }
}

/// What a sum is looked up by, since elements have no hash: its nodes, and its coefficients' total.
type Outline = (Vec<usize>, BigUint);

/// A program under construction. It folds constants, and stores equal nodes once.
pub(crate) struct Assembly<'a, F: Field> {
    field: &'a F,
    unknowns: usize,
    nodes: RefCell<Vec<Node<F::Elem>>>,
    products: RefCell<FxHashMap<(usize, usize), usize>>,
    sums: RefCell<FxHashMap<Outline, Vec<usize>>>,
}

impl<'a, F: Field> Assembly<'a, F> {
    pub fn new(field: &'a F, unknowns: usize) -> Self {
        Self {
            field,
            unknowns,
            nodes: RefCell::default(),
            products: RefCell::default(),
            sums: RefCell::default(),
        }
    }

    /// An unknown, or after them the constant 1.
    pub fn input(&self, index: usize) -> Value<F::Elem> {
        Form::of_node(self.field, index).into()
    }

    pub fn sum(&self, terms: Terms<F::Elem, Value<F::Elem>>) -> Value<F::Elem> {
        Form::combination(self.field, terms.into_iter().map(|(c, value)| (c, &value.form))).into()
    }

    pub fn product(&self, a: &Value<F::Elem>, b: &Value<F::Elem>) -> Value<F::Elem> {
        for (scalar, other) in [(a, b), (b, a)] {
            match &scalar.form.0[..] {
                [] => return Form::ZERO.into(),
                [(node, c)] if *node == self.unknowns => return self.sum(vec![(c, other)]),
                _ => {}
            }
        }
        let [(a, c), (b, d)] = [a, b].map(|factor| match &factor.form.0[..] {
            [term] => term.clone(),
            _ => (*factor.node.get_or_init(|| self.sum_node(&factor.form)), self.field.one()),
        });
        let mut products = self.products.borrow_mut();
        let node =
            products.entry((a.min(b), a.max(b))).or_insert_with(|| self.push(Node::Product(a, b)));
        Form(vec![(*node, self.field.mul(&c, &d))]).into()
    }

    fn sum_node(&self, form: &Form<F::Elem>) -> usize {
        let total =
            form.0.iter().fold(self.field.zero(), |total, term| self.field.add(&total, &term.1));
        let mut sums = self.sums.borrow_mut();
        let alike = sums.entry((form.nodes().collect(), self.field.natural(&total))).or_default();
        let is_equal = |node: &usize| matches!(&self.nodes.borrow()[node - self.unknowns - 1], Node::Sum(other) if other == form);
        alike.iter().copied().find(is_equal).unwrap_or_else(|| {
            alike.push(self.push(Node::Sum(form.clone())));
            alike[alike.len() - 1]
        })
    }

    fn push(&self, node: Node<F::Elem>) -> usize {
        let mut nodes = self.nodes.borrow_mut();
        nodes.push(node);
        self.unknowns + nodes.len()
    }

    /// Some forms of another program, at these values of its unknowns.
    pub fn include(
        &self,
        program: &Program<F>,
        forms: &[Form<F::Elem>],
        point: impl IntoIterator<Item = Value<F::Elem>>,
    ) -> Vec<Value<F::Elem>> {
        let inputs = point.into_iter().chain([self.input(self.unknowns)]);
        program.fold(forms, inputs, |terms| self.sum(terms), |a, b| self.product(a, b))
    }

    pub fn finish(self, outputs: impl IntoIterator<Item = Value<F::Elem>>) -> Program<'a, F> {
        let outputs = outputs.into_iter().map(|value| value.form).collect();
        Program { field: self.field, unknowns: self.unknowns, nodes: self.nodes.take(), outputs }
    }
}

impl<'a, F: Field> Program<'a, F> {
    /// A division-free circuit, unless the prime divides a denominator or flat sums are too long.
    pub(crate) fn read(field: &'a F, tape: &Tape) -> Option<Self> {
        let assembly = Assembly::new(field, tape.input_count());
        let mut reads = vec![0; tape.gates().len()];
        let operands = tape.gates().iter().flat_map(|gate| gate.operands());
        operands.chain(tape.outputs().iter().copied()).for_each(|id| reads[id.index()] += 1);
        let mut room = (1 << 20) + TERMS_PER_GATE * reads.len();
        // A value that only one sum reads is not yet in order, so that a long sum grows in place.
        let mut values: Vec<Value<F::Elem>> = Vec::with_capacity(reads.len());
        let settle = |value: &mut Value<_>| {
            value.form = Form::sum(field, std::mem::take(&mut value.form.0));
        };
        for &gate in tape.gates() {
            let mut terms = |id: GateId, is_negated: bool| {
                let own = &mut values[id.index()].form.0;
                let is_shared = reads[id.index()] > 1;
                let mut terms = if is_shared { own.clone() } else { std::mem::take(own) };
                room = room.saturating_sub(if is_shared || is_negated { terms.len() } else { 0 });
                if is_negated {
                    terms.iter_mut().for_each(|term| term.1 = field.neg(&term.1));
                }
                terms
            };
            let mut value = match gate {
                Gate::Input(index) => assembly.input(index as usize),
                Gate::Constant(id) => {
                    let term = (tape.input_count(), field.rational(tape.constant(id))?);
                    Form::sum(field, vec![term]).into()
                }
                Gate::Neg(a) => Form(terms(a, true)).into(),
                Gate::Add(a, b) | Gate::Sub(a, b) => {
                    let mut parts = [terms(a, false), terms(b, matches!(gate, Gate::Sub(..)))];
                    parts.sort_by_key(Vec::len);
                    let [short, mut long] = parts;
                    long.extend(short);
                    Form(long).into()
                }
                Gate::Mul(a, b) => {
                    for id in [a, b].into_iter().filter(|id| reads[id.index()] == 1) {
                        settle(&mut values[id.index()]);
                    }
                    let product = assembly.product(&values[a.index()], &values[b.index()]);
                    room = room.saturating_sub(product.form.0.len());
                    product
                }
                Gate::Div(..) | Gate::Select(..) => return None,
            };
            if room == 0 {
                return None;
            }
            if reads[values.len()] > 1 {
                settle(&mut value);
            }
            values.push(value);
        }
        let output = |id: &GateId| Form::sum(field, values[id.index()].form.0.clone()).into();
        Some(assembly.finish(tape.outputs().iter().map(output)))
    }

    /// Some forms, with the outputs of `inner` put in for the unknowns.
    pub(crate) fn forms_after(&self, forms: &[Form<F::Elem>], inner: &Self) -> Self {
        let assembly = Assembly::new(self.field, inner.unknowns);
        let inputs = (0..inner.unknowns).map(|index| assembly.input(index));
        let outputs =
            assembly.include(self, forms, assembly.include(inner, &inner.outputs, inputs));
        assembly.finish(outputs)
    }

    /// The outputs, with those of `inner` put in for the unknowns.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        self.forms_after(&self.outputs, inner)
    }
}
