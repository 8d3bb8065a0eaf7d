//! The solver against solution sets that are known by construction.

mod cases;
mod checkpoints;
mod engines;
mod lifting;
mod planted;
mod ranks;
mod shapes;

use std::ops::ControlFlow;

use slp_run::{Context, Method, Observer, Progress, Result};
use slp_solver::Options;
use slp_system::{Problem, Resolution};

const METHODS: [Method; 3] = [Method::Geometric, Method::Groebner, Method::Auto];

fn carry_on(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// What a test asks of one run.
#[derive(Clone, Copy)]
struct Settings<'a> {
    seed: u64,
    observer: &'a dyn Observer,
    method: Method,
    memory_limit: Option<u64>,
    options: Options<'a>,
}

impl<'a> Settings<'a> {
    fn new(seed: u64, observer: &'a dyn Observer) -> Self {
        Self {
            seed,
            observer,
            method: Method::Auto,
            memory_limit: None,
            options: Options::default(),
        }
    }
}

fn resolve(problem: &Problem, settings: &Settings) -> Result<Resolution> {
    let mut context = Context::new(settings.seed, settings.observer, settings.memory_limit);
    context.method = settings.method;
    slp_solver::resolve_with(problem, settings.options, &mut context)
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

/// Systems that between them pass through every stage of a run.
fn staged_systems() -> [Problem; 5] {
    [
        // Enough simple points for the lattice.
        "a,b,c\n0\na^4 + 311*b*c - 17, b^4 - 5/7*a*c + a - 1003, c^4 + 29*a*b*c - b + 2",
        // Too few for it.
        "x,y,z\n0\nx^2 + 10^40*y - 3, y^2 - 7^50*z + x, z^2 - x*y + 1/3^30",
        // Simple and multiple points, and a line.
        "x,y,z\n0\nu := x - 7^40/3, u^2*(x^2 - 5^60)*z, (y^2 - 11^30*x)*z, (z - x*y - 1)*z, z*(z - x*y - 1)*x, x*(z - x*y - 1)",
        "x,y,z\n1073741827\nx^3 + y*z - 1, (y^2 - x - z)^2, z^3 - x*y + 5",
        "x,y,z\n170141183460469231731687303715884105727\nx^2 + y*z - 1, y^2 - x - z, z^3 - x*y, z != 0",
    ]
    .map(parse)
}

/// For each multiplicity, how many points have it.
fn multiplicities(resolution: &Resolution) -> Vec<(usize, usize)> {
    resolution.blocks.iter().map(|block| (block.multiplicity, block.q.len() - 1)).collect()
}
