//! The solver against solution sets that are known by construction.

mod cases;
mod engines;
mod planted;

use std::ops::ControlFlow;

use slp_solver::{Method, Problem, Progress, Resolution, Settings, resolve};

const METHODS: [Method; 3] = [Method::Geometric, Method::Groebner, Method::Auto];

fn carry_on(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn settings(seed: u64) -> Settings<'static> {
    let mut settings = Settings::new(seed, &carry_on);
    settings.method = Method::Geometric;
    settings
}

/// The one answer that all these methods give, each from a seed of its own.
fn agreed(problem: &Problem, methods: &[Method], seed: u64) -> Resolution {
    let mut answers = Vec::from_iter(methods.iter().zip(seed..).map(|(&method, own_seed)| {
        let mut settings = settings(own_seed);
        settings.method = method;
        resolve(problem, &settings).unwrap()
    }));
    answers.dedup();
    assert_eq!(answers.len(), 1, "seed {seed}: {answers:?}");
    answers.remove(0)
}

fn parse(text: &str) -> Problem {
    let file = slp_syntax::parse_system(text.as_bytes()).unwrap();
    Problem {
        tape: file.tape,
        equation_count: file.equation_count,
        characteristic: file.characteristic,
    }
}

/// For each multiplicity, how many points have it.
fn multiplicities(resolution: &Resolution) -> Vec<(usize, usize)> {
    resolution.blocks.iter().map(|block| (block.multiplicity, block.q.len() - 1)).collect()
}
