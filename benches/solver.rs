//! The solver's layers: the transform, the product in the lifting rings, whole solves, exact values,
//! and towers.
#![allow(missing_docs, reason = "criterion makes a public function")]

use criterion::{BatchSize, BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_arith::{Algebra, Field, Frame, Grid, Kernel, Radix, WordField};
use straightline::prelude::*;
use straightline::solving::Method;

fn random_grid(field: &WordField, height: usize, width: usize) -> Grid<u64> {
    let (mut grid, mut rng) = (Grid::filled(height, width, 0), ChaCha8Rng::seed_from_u64(1));
    grid.cells_mut().fill_with(|| field.sample(&mut rng));
    grid
}

/// A field that is its own transform prime, on each kernel.
fn fields() -> impl Iterator<Item = (&'static str, WordField)> {
    let p = WordField::random(&mut ChaCha8Rng::seed_from_u64(0)).modulus();
    let field = move |kernel: Kernel| (kernel.name(), WordField::with_kernel(p, kernel).unwrap());
    Kernel::available().into_iter().map(field)
}

fn transforms(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("ntt");
    for (kernel, field) in fields() {
        for length in [1 << 10, 5 << 10, 1 << 16] {
            let (frame, row) =
                (Frame::new(&field, Radix::Series, 1, length, 0.0), random_grid(&field, 1, length));
            group.throughput(Throughput::Elements(length as u64));
            group.bench_function(BenchmarkId::new(kernel, length), |bencher| {
                bencher.iter(|| frame.forward(&row))
            });
        }
    }
}

fn lifting_products(criterion: &mut Criterion) {
    const DEGREE: usize = 1024;
    const HEIGHT: usize = 32;
    let mut group = criterion.benchmark_group("lifting product");
    for (kernel, field) in fields() {
        let value = random_grid(&field, HEIGHT, DEGREE);
        let mut q = value.clone().mirrored().window(0..HEIGHT, 0..DEGREE + 1, &0);
        q.row_mut(0)[DEGREE] = 1;
        let series = Algebra::fixed(&field, q.row(0), HEIGHT, 0.0);
        for (ring, algebra) in
            [("series", series), ("p-adic", Algebra::moving(&field, Radix::Prime, q, 0.0))]
        {
            // Fresh elements, so that both factors are transformed each time.
            let product = || algebra.mul(&algebra.element(&value), &algebra.element(&value));
            group.bench_function(BenchmarkId::new(kernel, ring), |bencher| bencher.iter(product));
        }
    }
}

slp! {
    /// Katsura's equations of magnetism.
    fn katsura(x: &[Wire]) -> Vec<Wire> {
        let n = x.len();
        let mut equations = vec![2 * x.sum() - x[0] - 1];
        for m in 0..n - 1 {
            equations.push((0..=m).sum(|i| x[i] * x[m - i]) + 2 * (1..n - m).sum(|i| x[i] * x[m + i]) - x[m]);
        }
        equations
    }
}

fn solves(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("solve");
    group.sample_size(10);
    let katsura = System::new(&katsura::circuit(8).unwrap());
    let systems = [
        ("circle and hyperbola", System::parse("x^2 + y^2 = 4, x*y = 1").unwrap()),
        ("katsura-8 over Q", katsura.clone()),
        ("katsura-8 modulo a prime", katsura.modulo(1_073_741_827u32).unwrap()),
    ];
    let options = SolveOptions::new().method(Method::Geometric).threads(1);
    for (name, system) in systems {
        group.bench_function(name, |bencher| bencher.iter(|| system.solve_with(&options).unwrap()));
    }
}

/// Each round has a fresh answer, since one remembers its ties.
fn values(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("values at the real solutions of katsura-9");
    group.sample_size(10);
    let system = System::new(&katsura::circuit(9).unwrap());
    let other = System::new(&katsura::circuit(3).unwrap());
    for (name, circuit) in [("signs", other.equations()), ("ties", system.equations())] {
        let run = |solutions: straightline::Solutions| {
            Vec::from_iter(
                solutions.all_real().unwrap().iter().map(|point| point.eval(&circuit).unwrap()),
            )
        };
        group.bench_function(name, |bencher| {
            bencher.iter_batched(|| system.solve().unwrap(), run, BatchSize::PerIteration)
        });
    }
}

/// Rounds that each take a cube root, with `5^rounds` solutions.
fn tower(rounds: usize, prime: &str) -> System {
    let round = |k: usize| {
        format!(
            "x{k} := 2*a{k} + b{k} + {k}, y{k} := a{k} + b{k}, r{k}^3 = x{k} - 5*y{k}^2, \
             a{next} := x{k} + 5*r{k}*(r{k} - 2*y{k}), b{next} := y{k} - r{k}, ",
            next = k + 1
        )
    };
    let roots = String::from_iter((0..rounds).map(|k| format!("r{k}, ")));
    let lines = String::from_iter((0..rounds).map(round));
    System::parse(format!("{roots}a0\n{prime}\nb0 := 17, {lines}a{rounds} = 2026")).unwrap()
}

fn towers(criterion: &mut Criterion) {
    const BN254: &str =
        "21888242871839275222246405745257275088548364400416034343698204186575808495617";
    let mut group = criterion.benchmark_group("tower");
    group.sample_size(10);
    let primes =
        [("30 bits", "1073741827"), ("64 bits", "18446744069414584321"), ("254 bits", BN254)];
    let options = SolveOptions::new().threads(1);
    for (name, prime) in primes {
        for rounds in [5, 6] {
            let system = tower(rounds, prime);
            group.bench_function(BenchmarkId::new(name, rounds), |bencher| {
                bencher.iter(|| system.solve_rational_with(&options).unwrap())
            });
        }
    }
}

criterion_group!(benches, transforms, lifting_products, solves, values, towers);
criterion_main!(benches);
