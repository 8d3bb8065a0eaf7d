//! A computation that runs only as far as it is allowed to, and later goes on from there.
//!
//! It has threads of its own, and waits inside its reports. The caller waits while it runs, so the
//! two never work at once.

use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rayon::ThreadPoolBuilder;
use slp_run::{Context, Progress};

pub(crate) struct Relay<T> {
    state: Mutex<State<T>>,
    has_changed: Condvar,
}

struct State<T> {
    /// How many reports it has made, and may make.
    reports: u64,
    allowance: u64,
    /// Whether it has returned, or is to return at once.
    is_over: bool,
    result: Option<T>,
}

/// Ends the relay however its holder leaves, so that the other side does not wait for ever.
struct Ending<'a, T>(&'a Relay<T>);

impl<T> Drop for Ending<'_, T> {
    fn drop(&mut self) {
        self.0.state().is_over = true;
        self.0.has_changed.notify_all();
    }
}

impl<T: Send> Relay<T> {
    /// Runs `leader`, which may [advance](Relay::advance) `follower`. That is cancelled when the
    /// leader returns, and never runs if no threads can be started.
    pub(crate) fn run<U>(
        mut context: Context,
        follower: impl FnOnce(&mut Context) -> T + Send,
        leader: impl FnOnce(&Self) -> U,
    ) -> U {
        let state = State { reports: 0, allowance: 0, is_over: false, result: None };
        let relay = Self { state: state.into(), has_changed: Condvar::new() };
        let Ok(pool) = ThreadPoolBuilder::new().num_threads(slp_arith::thread_count()).build()
        else {
            drop(Ending(&relay));
            return leader(&relay);
        };
        let outer = context.observer;
        let observer = |progress: Progress| {
            if matches!(progress, Progress::Dimension { dimension: 0, .. }) {
                relay.let_finish();
            }
            relay.take_turn()?;
            outer.report(progress)
        };
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _ending = Ending(&relay);
                let result = context.watching(&observer, follower);
                relay.state().result = Some(result);
            });
            let _ending = Ending(&relay);
            leader(&relay)
        })
    }
}

impl<T> Relay<T> {
    /// Lets the follower make so many reports in all. Gives its result, once, if it gets there.
    pub(crate) fn advance(&self, allowance: u64) -> Option<T> {
        let mut state = self.state();
        state.allowance = state.allowance.max(allowance);
        self.has_changed.notify_all();
        let is_running = |state: &mut State<T>| state.reports <= state.allowance && !state.is_over;
        let waited = self.has_changed.wait_while(state, is_running);
        waited.unwrap_or_else(PoisonError::into_inner).result.take()
    }

    /// Finding the points of a long basis usually adds less than half to its work.
    fn let_finish(&self) {
        let mut state = self.state();
        state.allowance = state.allowance.max(state.reports + state.reports / 2);
    }

    fn take_turn(&self) -> ControlFlow<()> {
        let mut state = self.state();
        state.reports += 1;
        let must_wait = |state: &mut State<T>| state.reports > state.allowance && !state.is_over;
        if must_wait(&mut state) {
            self.has_changed.notify_all();
        }
        let waited = self.has_changed.wait_while(state, must_wait);
        if waited.unwrap_or_else(PoisonError::into_inner).is_over {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

    use slp_run::Error;

    use super::*;

    #[test]
    fn the_follower_goes_on_where_it_stopped_and_ends_with_the_leader() {
        for last_allowance in [7, 10] {
            let steps = AtomicU64::new(0);
            let follower = |context: &mut Context| {
                for _ in 0..10 {
                    context.report(Progress::Eliminating)?;
                    steps.fetch_add(1, Relaxed);
                }
                Ok::<_, Error>("done")
            };
            let result = Relay::run(Context::unobserved(0), follower, |relay| {
                for allowance in [0, 3, 3, 4] {
                    assert_eq!((relay.advance(allowance), steps.load(Relaxed)), (None, allowance));
                }
                relay.advance(last_allowance)
            });
            assert_eq!(steps.load(Relaxed), last_allowance);
            assert_eq!(result, (last_allowance == 10).then_some(Ok("done")));
        }
    }
}
