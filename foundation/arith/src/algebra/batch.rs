//! An algebra whose dot products wait until one is needed, and then run together.
//!
//! A matrix product written as plain dot products thus reads each factor's transform once, and
//! uses every thread. A sum of two that are waiting is one longer dot product, with one reduction.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use num_bigint::BigInt;
use slp_core::Ring;

use super::{Algebra, DOT_BITS, Element};
use crate::field::Field;
use crate::grid::Grid;
use crate::parallel::parallel_map;
use crate::transform::{Carry, Sums, Weight};

type Pairs<E> = Vec<(Element<E>, Element<E>)>;
/// A dot product that is put off, with its factors.
type Waiting<E> = (Pending<E>, Pairs<E>);

/// An [`Algebra`] that puts off its dot products.
pub struct Batch<'a, F: Field> {
    algebra: &'a Algebra<F>,
    waiting: RefCell<Vec<Waiting<F::Elem>>>,
}

/// An element of a [`Batch`], perhaps not yet computed.
#[derive(Clone, Debug)]
pub struct Pending<E>(Rc<OnceCell<Element<E>>>);

impl<E> From<Element<E>> for Pending<E> {
    fn from(element: Element<E>) -> Self {
        Self(Rc::new(element.into()))
    }
}

impl<'a, F: Field> Batch<'a, F> {
    /// A batch with nothing waiting.
    pub fn new(algebra: &'a Algebra<F>) -> Self {
        Self { algebra, waiting: RefCell::default() }
    }

    /// The coefficients of an element.
    pub fn grid(&self, a: Pending<F::Elem>) -> Grid<F::Elem> {
        let element = self.value(&a).clone();
        drop(a);
        element.into_grid()
    }

    fn put_off(&self, pairs: Pairs<F::Elem>) -> Pending<F::Elem> {
        if pairs.is_empty() || pairs.len() > 1 << DOT_BITS {
            return self.algebra.dot(pairs.iter().map(|(a, b)| (a, b))).into();
        }
        let pending = Pending(Rc::default());
        self.waiting.borrow_mut().push((pending.clone(), pairs));
        pending
    }

    /// The factors of a dot product that is still waiting.
    fn factors(&self, a: &Pending<F::Elem>) -> Option<Pairs<F::Elem>> {
        let waiting = self.waiting.borrow();
        waiting.iter().find(|entry| Rc::ptr_eq(&entry.0.0, &a.0)).map(|entry| entry.1.clone())
    }

    #[inline(never)]
    fn value<'b>(&self, a: &'b Pending<F::Elem>) -> &'b Element<F::Elem> {
        if a.0.get().is_none() {
            // What only went into a longer sum has no other owner left.
            let is_wanted = |entry: &Waiting<_>| Rc::strong_count(&entry.0.0) > 1;
            let (wanted, lists): (Vec<_>, Vec<_>) =
                self.waiting.take().into_iter().filter(is_wanted).unzip();
            for (pending, value) in wanted.iter().zip(self.algebra.dots(&lists)) {
                pending.0.get_or_init(|| value);
            }
        }
        a.0.get().expect("an element of this batch")
    }
}

impl<F: Field> Algebra<F> {
    fn dots(&self, lists: &[Pairs<F::Elem>]) -> Vec<Element<F::Elem>> {
        let (mut factors, mut positions) = (Vec::new(), HashMap::new());
        for factor in lists.iter().flatten().flat_map(|(a, b)| [a, b]) {
            positions.entry(Arc::as_ptr(&factor.0)).or_insert_with(|| {
                factors.push(factor);
                factors.len() - 1
            });
        }
        let spectra = parallel_map(factors, self.frame.grain(), |factor| self.spectrum(factor));
        let mut sums = Sums::default();
        let sources = Vec::from_iter(spectra.into_iter().map(|spectrum| sums.source(spectrum)));
        let source = |factor: &Element<F::Elem>| sources[positions[&Arc::as_ptr(&factor.0)]];
        for pairs in lists {
            let group = sums.group(pairs.iter().map(|(a, b)| (source(a), source(b))));
            sums.output(Vec::from_iter(group.map(|group| (group, Weight::ONE))));
        }
        parallel_map(
            sums.evaluate(&self.frame, &self.frame.weights(&[])),
            self.frame.grain(),
            |sum| Self::wrap(self.reduce(sum, None, &mut Carry::default(), false).remainder),
        )
    }
}

impl<F: Field> Ring for Batch<'_, F> {
    type Elem = Pending<F::Elem>;

    fn integer(&self, value: &BigInt) -> Self::Elem {
        self.algebra.integer(value).into()
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        match (self.factors(a), self.factors(b)) {
            (Some(a), Some(b)) => self.put_off([a, b].concat()),
            _ => self.algebra.add(self.value(a), self.value(b)).into(),
        }
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.algebra.sub(self.value(a), self.value(b)).into()
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.dot([(a, b)])
    }

    fn dot<'b>(
        &self,
        pairs: impl IntoIterator<Item = (&'b Self::Elem, &'b Self::Elem)>,
    ) -> Self::Elem {
        let pairs = pairs.into_iter().map(|(a, b)| (self.value(a).clone(), self.value(b).clone()));
        let pairs = Vec::from_iter(
            pairs.filter(|(a, b)| !self.algebra.is_zero(a) && !self.algebra.is_zero(b)),
        );
        self.put_off(pairs)
    }

    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.algebra.inverse(self.value(a)).map(Pending::from)
    }

    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.algebra.is_zero(self.value(a))
    }
}
