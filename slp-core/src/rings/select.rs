//! Selection in a ring whose elements have several parts.

use crate::Ring;

/// `if_zero` when all the `tests` are zero. It asks the ring to select, so a builder records it.
pub fn select_on_all<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    tests: impl IntoIterator<Item = &'a R::Elem>,
    if_zero: &R::Elem,
    otherwise: &R::Elem,
) -> R::Elem {
    tests.into_iter().fold(if_zero.clone(), |chosen, test| ring.select(test, &chosen, otherwise))
}
