//! A circuit over a prime field in which no sum has a sum as a term.

use std::convert::Infallible;
use std::fmt::{self, Debug};

use num_bigint::BigUint;
use slp_arith::{Algebra, Field, Poly, Polynomials};
use slp_core::{Builder, Ring, Tape};
use slp_run::{Context, Result};
use slp_system::Fibre;

use crate::form::Form;

/// Nodes are numbered from the unknowns on, then the constant 1, and then these.
#[derive(Clone, Debug)]
pub(crate) enum Node<E> {
    /// It has several terms, and serves only as a factor.
    Sum(Form<E>),
    Product(usize, usize),
}

/// Polynomials in some unknowns.
#[derive(Clone)]
pub struct Program<'a, F: Field> {
    pub(crate) field: &'a F,
    pub(crate) unknowns: usize,
    pub(crate) nodes: Vec<Node<F::Elem>>,
    pub(crate) outputs: Vec<Form<F::Elem>>,
}

/// The terms of a sum, with the values of their nodes.
pub(crate) type Terms<'a, E, T> = Vec<(&'a E, &'a T)>;

impl<'a, F: Field> Program<'a, F> {
    /// Outputs that are linear in the unknowns, and in the constant 1 that comes after them.
    pub(crate) fn linear(field: &'a F, unknowns: usize, outputs: Vec<Form<F::Elem>>) -> Self {
        Self { field, unknowns, nodes: Vec::new(), outputs }
    }

    /// The node of the constant 1. The unknowns lie below it.
    pub(crate) fn one(&self) -> usize {
        self.unknowns
    }

    pub(crate) fn node(&self, index: usize) -> Option<&Node<F::Elem>> {
        self.nodes.get(index.checked_sub(self.one() + 1)?)
    }

    pub(crate) fn is_linear(&self, form: &Form<F::Elem>) -> bool {
        form.nodes().all(|node| node <= self.one())
    }

    /// How many terms and products it holds.
    pub(crate) fn size(&self) -> usize {
        let size = |node: &Node<_>| if let Node::Sum(form) = node { form.0.len() } else { 1 };
        self.nodes.iter().map(size).chain(self.outputs.iter().map(|form| form.0.len())).sum()
    }

    fn operands(node: &Node<F::Elem>) -> impl Iterator<Item = usize> {
        let (terms, factors) = match node {
            Node::Sum(form) => (&form.0[..], None),
            Node::Product(a, b) => (&[][..], Some([*a, *b])),
        };
        terms.iter().map(|term| term.0).chain(factors.into_iter().flatten())
    }

    /// For each node, the last one that reads it for these forms: 0 for none, and the most for a
    /// term of a form itself.
    pub(crate) fn last_uses(&self, forms: &[Form<F::Elem>]) -> Vec<usize> {
        let mut uses = vec![0; self.one() + 1 + self.nodes.len()];
        forms.iter().flat_map(Form::nodes).for_each(|node| uses[node] = usize::MAX);
        for (offset, node) in self.nodes.iter().enumerate().rev() {
            let index = self.one() + 1 + offset;
            if uses[index] > 0 {
                Self::operands(node).for_each(|operand| uses[operand] = uses[operand].max(index));
            }
        }
        uses
    }

    /// The values of some forms, given those of the unknowns and of 1.
    pub(crate) fn try_fold<T, X>(
        &self,
        forms: &[Form<F::Elem>],
        inputs: impl IntoIterator<Item = T>,
        mut sum: impl FnMut(Terms<F::Elem, T>) -> Result<T, X>,
        mut product: impl FnMut(&T, &T) -> Result<T, X>,
    ) -> Result<Vec<T>, X> {
        fn terms<'a, E, T>(form: &'a Form<E>, values: &'a [Option<T>]) -> Terms<'a, E, T> {
            form.0.iter().map(|(node, c)| (c, values[*node].as_ref().expect("in use"))).collect()
        }
        let uses = self.last_uses(forms);
        let mut values = Vec::from_iter(inputs.into_iter().map(Some));
        for (node, index) in self.nodes.iter().zip(self.one() + 1..) {
            let value = |node: &usize| values[*node].as_ref().expect("in use");
            values.push(match node {
                _ if uses[index] == 0 => None,
                Node::Sum(form) => Some(sum(terms(form, &values))?),
                Node::Product(a, b) => Some(product(value(a), value(b))?),
            });
            for operand in Self::operands(node).filter(|&operand| uses[operand] == index) {
                values[operand] = None;
            }
        }
        forms.iter().map(|form| sum(terms(form, &values))).collect()
    }

    pub(crate) fn fold<T>(
        &self,
        forms: &[Form<F::Elem>],
        inputs: impl IntoIterator<Item = T>,
        mut sum: impl FnMut(Terms<F::Elem, T>) -> T,
        mut product: impl FnMut(&T, &T) -> T,
    ) -> Vec<T> {
        let Ok(values) = self.try_fold::<T, Infallible>(
            forms,
            inputs,
            |terms| Ok(sum(terms)),
            |a, b| Ok(product(a, b)),
        );
        values
    }

    /// For each form, the unknowns that it reads, as the bits of a number.
    pub(crate) fn supports(&self, forms: &[Form<F::Elem>]) -> Vec<BigUint> {
        let inputs = (0..self.unknowns).map(|index| BigUint::from(1u8) << index);
        let union = |terms: Terms<_, BigUint>| terms.iter().fold(BigUint::ZERO, |a, b| a | b.1);
        self.fold(forms, inputs.chain([BigUint::ZERO]), union, |a, b| a | b)
    }

    /// For each form, a bound on its degree if the unknowns have these weights.
    pub(crate) fn degrees(
        &self,
        forms: &[Form<F::Elem>],
        weight: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let highest = |terms: Terms<_, f64>| terms.iter().map(|term| *term.1).fold(0.0, f64::max);
        self.fold(forms, (0..self.unknowns).map(weight).chain([0.0]), highest, |a, b| a + b)
    }

    /// Some forms as an ordinary circuit, whose constants are the residues of least size.
    pub(crate) fn tape(&self, forms: &[Form<F::Elem>]) -> Tape {
        let ring = Builder::new(self.unknowns);
        let sum = |terms: Terms<_, _>| {
            let term = |(c, node)| ring.mul(&ring.integer(&self.field.centred(c)), node);
            terms.into_iter().map(term).fold(ring.zero(), |sum, term| ring.add(&sum, &term))
        };
        let inputs = ring.inputs().into_iter().chain([ring.one()]);
        ring.tape(&self.fold(forms, inputs, sum, |a, b| ring.mul(a, b)))
    }

    fn at_point(&self, forms: &[Form<F::Elem>], point: Vec<F::Elem>) -> Vec<F::Elem> {
        let (field, inputs) = (self.field, point.into_iter().chain([self.field.one()]));
        self.fold(forms, inputs, |terms| field.dot(terms), |a, b| field.mul(a, b))
    }

    /// The values of some forms at the points of a fibre, as rows modulo its `q`.
    pub(crate) fn values(
        &self,
        forms: &[Form<F::Elem>],
        fibre: &Fibre<F>,
        context: &Context,
    ) -> Result<Vec<Poly<F>>> {
        if let Some(point) = fibre.point(self.field) {
            return Ok(self.at_point(forms, point).into_iter().map(|value| vec![value]).collect());
        }
        let algebra = Algebra::new(self.field, &fibre.q);
        let kept = self.last_uses(forms).iter().filter(|&&last| last == usize::MAX).count();
        context.reserve((self.unknowns + kept + forms.len()) as f64 * algebra.element_bytes())?;
        let inputs = fibre.coordinates.iter().map(|row| algebra.polynomial(row));
        let values = self.fold(
            forms,
            inputs.chain([algebra.one()]),
            |terms| algebra.combination(terms),
            |a, b| algebra.mul(a, b),
        );
        Ok(values.into_iter().map(|value| value.into_grid().into_cells()).collect())
    }

    /// The factor of a fibre's `q` at whose points none of some forms vanishes.
    pub(crate) fn where_nonzero(
        &self,
        forms: &[Form<F::Elem>],
        fibre: &Fibre<F>,
        context: &Context,
    ) -> Result<Poly<F>> {
        let ring = Polynomials(self.field);
        let values =
            if forms.is_empty() { Vec::new() } else { self.values(forms, fibre, context)? };
        Ok(values.iter().fold(fibre.q.clone(), |q, value| ring.quotient(&q, &ring.gcd(&q, value))))
    }

    /// The outputs at the points of a fibre, as rows modulo its `q`.
    pub fn image(&self, fibre: &Fibre<F>, context: &Context) -> Result<Vec<Poly<F>>> {
        self.values(&self.outputs, fibre, context)
    }
}

/// Without the field, whose tables come and go. So equal text means an equal program.
impl<F: Field> Debug for Program<'_, F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.unknowns, &self.nodes, &self.outputs).fmt(out)
    }
}
