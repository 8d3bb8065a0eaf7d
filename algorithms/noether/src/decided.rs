//! From an arithmetic network to a straight-line program.
//!
//! The paper decides whether a polynomial is zero on a correct test sequence. Here an algorithm runs
//! at one random point first, and the answers to its zero tests are noted. When it runs again over
//! a builder, it gets the same answers, and so records its generic branch.

use std::cell::RefCell;
use std::collections::VecDeque;

use slp_core::{BigInt, BigRational, Ring};

/// A ring whose zero tests are noted, or are answered from notes.
pub(crate) struct Decided<R> {
    base: R,
    answers: RefCell<VecDeque<bool>>,
    is_replaying: bool,
}

impl<R: Ring> Decided<R> {
    /// Notes the answers of this ring.
    pub fn noting(base: R) -> Self {
        Self { base, answers: RefCell::default(), is_replaying: false }
    }

    /// Another ring, which will give the answers that were noted.
    pub fn replaying_in<S: Ring>(self, base: S) -> Decided<S> {
        Decided { base, answers: self.answers, is_replaying: true }
    }
}

impl<R: Ring> Ring for Decided<R> {
    type Elem = R::Elem;

    fn integer(&self, value: &BigInt) -> R::Elem {
        self.base.integer(value)
    }

    fn rational(&self, value: &BigRational) -> Option<R::Elem> {
        self.base.rational(value)
    }

    fn add(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.base.add(a, b)
    }

    fn sub(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.base.sub(a, b)
    }

    fn mul(&self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.base.mul(a, b)
    }

    fn inverse(&self, a: &R::Elem) -> Option<R::Elem> {
        self.base.inverse(a)
    }

    fn is_zero(&self, a: &R::Elem) -> bool {
        let mut answers = self.answers.borrow_mut();
        if self.is_replaying {
            return answers.pop_front().expect("both runs make the same tests");
        }
        let answer = self.base.is_zero(a);
        answers.push_back(answer);
        answer
    }
}
