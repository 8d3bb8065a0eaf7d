//! Teams of ranks, played by threads.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, Mutex};
use std::thread;

use slp_run::{Error, Method};
use slp_solver::Team;
use slp_system::{Problem, Resolution};

use crate::shapes::long_systems;
use crate::{parse, resolve, settings, staged_systems};

struct Member<'a> {
    rank: usize,
    barrier: &'a Barrier,
    board: &'a Mutex<Vec<Vec<u8>>>,
}

impl Team for Member<'_> {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.board.lock().unwrap().len()
    }

    fn exchange(&self, message: &[u8]) -> Vec<Vec<u8>> {
        self.board.lock().unwrap()[self.rank] = message.to_vec();
        self.barrier.wait();
        let messages = self.board.lock().unwrap().clone();
        self.barrier.wait();
        messages
    }
}

#[derive(Clone, Copy, Default)]
struct Conditions<'a> {
    checkpoint: Option<&'a Path>,
    /// The last rank cancels after so many reports.
    patience: Option<usize>,
    /// The last rank's first attempts are often unlucky.
    is_unlucky: bool,
    is_by_shape: bool,
}

/// The one outcome of all ranks, each with its own problem.
fn together(problems: &[&Problem], conditions: Conditions) -> Result<Resolution, Error> {
    let size = problems.len();
    let (barrier, board) = (&Barrier::new(size), &Mutex::new(vec![Vec::new(); size]));
    let play = |rank: usize| {
        let (member, reports, is_last) =
            (Member { rank, barrier, board }, AtomicUsize::new(0), rank + 1 == size);
        let observer = |_| match Some(reports.fetch_add(1, Ordering::Relaxed))
            == conditions.patience
            && is_last
        {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        };
        let mut settings = settings(5);
        (settings.options.team, settings.observer, settings.options.checkpoint) =
            (Some(&member as &dyn Team), &observer, conditions.checkpoint);
        settings.options.sampling_range = (conditions.is_unlucky && is_last).then_some(2);
        settings.method = if conditions.is_by_shape { Method::Auto } else { Method::Geometric };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| resolve(problems[rank], &settings))
    };
    let mut outcomes = thread::scope(|scope| {
        let ranks = Vec::from_iter((0..size).map(|rank| scope.spawn(move || play(rank))));
        Vec::from_iter(ranks.into_iter().map(|rank| rank.join().unwrap()))
    });
    outcomes.dedup();
    assert_eq!(outcomes.len(), 1, "{outcomes:?}");
    outcomes.remove(0)
}

#[test]
fn any_number_of_ranks_gives_the_answer_of_one() {
    for problem in staged_systems().iter().chain(&["x^2 + 1, x - 1", "x*y", "3*x - 1"].map(parse)) {
        let expected = resolve(problem, &settings(1));
        for (size, is_unlucky) in [(2, false), (3, true), (7, false)] {
            let conditions = Conditions { is_unlucky, ..Conditions::default() };
            assert_eq!(together(&vec![problem; size], conditions), expected, "{size} ranks");
        }
    }
}

#[test]
fn one_rank_stops_them_all_and_any_number_can_resume() {
    for problem in &staged_systems()[..3] {
        let (expected, folder) = (resolve(problem, &settings(1)), tempfile::tempdir().unwrap());
        for round in 0.. {
            let conditions = Conditions {
                checkpoint: Some(folder.path()),
                patience: Some(2 + round),
                ..Conditions::default()
            };
            let outcome = together(&vec![problem; 1 + (round + 1) % 3], conditions);
            if outcome != Err(Error::Cancelled) {
                assert_eq!(outcome, expected);
                assert!(round > 2);
                break;
            }
        }
    }
}

#[test]
fn ranks_share_the_loops_of_a_shape_and_stop_and_resume_together() {
    let problems = long_systems().map(|text| parse(&text));
    for problem in problems.iter().chain(&staged_systems()[1..]) {
        let (expected, folder) = (resolve(problem, &settings(1)), tempfile::tempdir().unwrap());
        let mut conditions = Conditions { is_by_shape: true, ..Conditions::default() };
        assert_eq!(together(&[problem; 3], conditions), expected);
        conditions.checkpoint = Some(folder.path());
        let outcome = (0..).find_map(|round| {
            conditions.patience = Some(1 << round);
            Some(together(&vec![problem; 2 + round % 2], conditions))
                .filter(|x| *x != Err(Error::Cancelled))
        });
        assert_eq!(outcome, Some(expected));
    }
}

#[test]
fn ranks_with_different_systems_are_refused() {
    let outcome = together(&[&parse("x^2 = 2"), &parse("x^2 = 3")], Conditions::default());
    assert!(matches!(outcome, Err(Error::Invalid(text)) if text.contains("different")));
}
