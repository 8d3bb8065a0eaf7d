//! Any ring, with the constants of programs converted once.

use std::cell::RefCell;

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::Ring;
use crate::literal::{Literal, Memo};
use crate::ring::forward_arithmetic;

/// Another ring, which converts each constant that is written in `slp!` only the first time that a
/// program needs it. Keep it between calls, and give each thread a clone.
#[derive(Clone, Debug)]
pub struct CachedConstants<R: Ring> {
    base: R,
    /// By the constants' serial numbers.
    images: RefCell<Vec<Option<R::Elem>>>,
}

impl<R: Ring> CachedConstants<R> {
    /// The same ring, with no constant converted yet.
    pub const fn new(base: R) -> Self {
        Self { base, images: RefCell::new(Vec::new()) }
    }

    #[inline]
    fn known(&self, memo: &Memo) -> Option<R::Elem> {
        self.images.borrow().get(memo.serial())?.clone()
    }

    #[cold]
    fn keep(&self, memo: &Memo, image: R::Elem) -> R::Elem {
        let mut images = self.images.borrow_mut();
        if images.len() <= memo.serial() {
            images.resize(memo.serial() + 1, None);
        }
        images[memo.serial()].insert(image).clone()
    }
}

impl<R: Ring> Ring for CachedConstants<R> {
    type Elem = R::Elem;

    forward_arithmetic!(|ring| &ring.base);

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<R::Elem> {
        let memo = literal.memo;
        self.known(memo).or_else(|| Some(self.keep(memo, self.base.literal(literal)?)))
    }

    #[inline]
    fn small_literal(&self, value: i64, memo: &'static Memo) -> R::Elem {
        self.known(memo).unwrap_or_else(|| self.keep(memo, self.base.small_literal(value, memo)))
    }
}
