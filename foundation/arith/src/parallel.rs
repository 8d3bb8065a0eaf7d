//! Parallel loops on the current rayon pool.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

/// Loops follow one another closely, and waking a thread can take longer than one of them. So a
/// thread without work stays awake this long.
const WAKEFULNESS: Duration = Duration::from_millis(2);

thread_local! {
    /// Whether this thread leads a loop, or is staying awake for the next.
    static IS_AWAKE: Cell<bool> = const { Cell::new(false) };
}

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
    let grain = grain.max(1);
    let threads = if count / 2 < grain { 1 } else { rayon::current_num_threads() };
    if threads == 1 {
        return (0..count).for_each(job);
    }
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        while let start = next.fetch_add(grain, Ordering::Relaxed)
            && start < count
        {
            (start..count.min(start + grain)).for_each(job);
            done.fetch_add(grain, Ordering::Relaxed);
        }
    };
    let was_awake = IS_AWAKE.replace(true);
    rayon::in_place_scope(|scope| {
        for _ in 1..threads.min(count / grain) {
            scope.spawn(|_| {
                work();
                if !IS_AWAKE.get() {
                    rayon::spawn(linger);
                }
            });
        }
        work();
        stay_awake(|| done.load(Ordering::Relaxed) >= count);
    });
    IS_AWAKE.set(was_awake);
}

fn linger() {
    if !IS_AWAKE.replace(true) {
        stay_awake(|| false);
        IS_AWAKE.set(false);
    }
}

/// Runs the pool's jobs until something is done, or until there has been none for a while.
fn stay_awake(is_done: impl Fn() -> bool) {
    let mut last_job = Instant::now();
    while !is_done() && last_job.elapsed() < WAKEFULNESS {
        match rayon::yield_now() {
            Some(rayon::Yield::Executed) => last_job = Instant::now(),
            _ => std::thread::yield_now(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nested_loops_keep_their_order_on_any_number_of_threads() {
        for (threads, grain) in [(1, 1), (2, 1), (3, 2), (5, 7)] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let row = |i: usize| parallel_map(0..i, grain, |j| i * j);
            let expected = Vec::from_iter((0..60).map(|i| Vec::from_iter((0..i).map(|j| i * j))));
            assert_eq!(pool.install(|| parallel_map(0..60, grain, row)), expected);
            assert_eq!(parallel_map(0..60, grain, row), expected);
        }
    }
}
