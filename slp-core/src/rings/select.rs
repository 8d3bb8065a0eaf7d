//! Zero tests and selection in a ring whose elements have several parts.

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

/// [`Ring::decide_zero`] for an element with these parts.
pub fn decide_all_zero<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    parts: impl IntoIterator<Item = &'a R::Elem>,
) -> Option<bool> {
    let mut answer = Some(true);
    for part in parts {
        match ring.decide_zero(part) {
            Some(false) => return Some(false),
            Some(true) => {}
            None => answer = None,
        }
    }
    answer
}

/// [`Ring::is_zero`] for an element with these parts. One that is known not to be zero settles it.
pub fn all_zero<'a, R: Ring<Elem: 'a>>(
    ring: &R,
    parts: impl IntoIterator<Item = &'a R::Elem> + Clone,
) -> bool {
    decide_all_zero(ring, parts.clone())
        .unwrap_or_else(|| parts.into_iter().all(|part| ring.is_zero(part)))
}
