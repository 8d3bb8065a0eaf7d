//! The inverse kinematics of a three-joint arm: solving afresh, against evaluating one solution.
#![allow(missing_docs, reason = "criterion makes a public function")]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use straightline::prelude::*;

fn arm(criterion: &mut Criterion) {
    // The same arm, with the target (1.2, 0.5, 1.1) and with any target.
    let one = System::parse(include_str!("../examples/systems/robot-arm.ms")).unwrap();
    let all = System::parse(include_str!("../examples/systems/robot-arm-anywhere.ms")).unwrap();
    let exact = [12, 5, 11].map(|tenths| BigRational::new(tenths.into(), 10.into()));
    let family = all.variety().free(["x", "y", "z"]);
    let poses = family.solve_parametric().unwrap();
    assert!(poses.is_valid_at(&exact).unwrap());

    let mut group = criterion.benchmark_group("arm");
    let mut time = |name: &str, job: &(dyn Fn() -> usize + Sync)| {
        assert_eq!(job(), 4);
        // One thread, entered once, so that no side pays for waking a pool.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|count| {
                pool.install(|| {
                    let start = std::time::Instant::now();
                    (0..count).for_each(|_| _ = black_box(job()));
                    start.elapsed()
                })
            })
        });
    };
    let boxes = SolveOptions::new().rational(false);
    let bare = boxes.clone().real(false);
    for (answer, options) in [("certified boxes", &boxes), ("exact form only", &bare)] {
        time(&format!("{answer}/afresh"), &|| one.solve_with(options).unwrap().count());
        time(&format!("{answer}/circuit"), &|| {
            poses.solve_at_with(&exact, options).unwrap().count()
        });
    }
    time("f64/circuit", &|| poses.real_at(black_box(&[1.2, 0.5, 1.1])).unwrap().unwrap().len());
    time("solve for all targets", &|| family.solve_parametric().unwrap().degree());
}

criterion_group!(benches, arm);
criterion_main!(benches);
