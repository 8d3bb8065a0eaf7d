//! Parallel loops on the current rayon pool.

use std::sync::Mutex;

use rayon::prelude::*;

/// Maps the items in order, in jobs of at least `grain` items.
///
/// Generic code uses this in place of rayon's iterators, which would be compiled again for every
/// loop and every field, and take most of the build time.
pub fn parallel_map<T: Send, U: Send>(
    items: impl IntoIterator<Item = T>,
    grain: usize,
    map: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    for_each_index(slots.len(), grain, &|index| {
        let mut slot = slots[index].lock().expect("each slot has one user");
        slot.1 = slot.0.take().map(&map);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1).collect()
}

#[inline(never)]
fn for_each_index(count: usize, grain: usize, job: &(dyn Fn(usize) + Sync)) {
    if count / 2 < grain || rayon::current_num_threads() == 1 {
        (0..count).for_each(job);
    } else {
        (0..count).into_par_iter().with_min_len(grain).with_max_len(grain).for_each(job);
    }
}
