//! The solver against solution sets that are known by construction.

mod cases;
mod planted;

use std::ops::ControlFlow;

use slp_solver::{Problem, Progress, Resolution, Settings};

fn carry_on(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn settings(seed: u64) -> Settings<'static> {
    Settings::new(seed, &carry_on)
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
