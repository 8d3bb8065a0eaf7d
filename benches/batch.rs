//! The batch evaluator against the same 1,000 gates compiled for one point at a time.
#![allow(missing_docs, reason = "criterion makes a public function")]

use std::hint::black_box;
use std::ops::{Add, Mul, Sub};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use slp_core::{Builder, Layout, Node, Ring, Wire};
use straightline::emit::Batch;
use straightline::prelude::*;

const POINTS: u64 = 4096;
const SMALL_PRIME: u64 = 998_244_353;
const MERSENNE_PRIME: u64 = (1 << 61) - 1;

/// Ten independent chains, so that the compiled code is not waiting on one. Floats stay in [0, 1].
#[inline(always)]
fn formula<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>>(
    mut x: [T; 10],
) -> [T; 10] {
    for _ in 0..25 {
        let old = x;
        for (i, new) in x.iter_mut().enumerate() {
            *new = old[i] + (old[(i + 1) % 10] - old[i]) * (old[(i + 3) % 10] * old[(i + 7) % 10]);
        }
    }
    x
}

macro_rules! operators {
    ($type:ty, |$a:ident, $b:ident| $sum:expr, $difference:expr, $product:expr) => {
        operators!(@one $type, Add add, $a $b, $sum);
        operators!(@one $type, Sub sub, $a $b, $difference);
        operators!(@one $type, Mul mul, $a $b, $product);
    };
    (@one $type:ty, $operator:ident $method:ident, $a:ident $b:ident, $value:expr) => {
        #[allow(clippy::suspicious_arithmetic_impl, reason = "a reduction needs other operators")]
        impl $operator for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $value
            }
        }
    };
}

#[derive(Clone, Copy)]
struct Recorded<'a>(&'a Builder, Node);

operators!(
    Recorded<'_>,
    |a, b| Self(a.0, a.0.add(&a.1, &b.1)),
    Self(a.0, a.0.sub(&a.1, &b.1)),
    Self(a.0, a.0.mul(&a.1, &b.1))
);

/// The compiler knows the prime, which the batch evaluator does not.
#[derive(Clone, Copy)]
struct Residue<const P: u64>(u64);

impl<const P: u64> Residue<P> {
    #[inline(always)]
    fn from_below_twice(value: u64) -> Self {
        Self(value.min(value.wrapping_sub(P)))
    }
}

operators!(
    Residue<SMALL_PRIME>,
    |a, b| Self::from_below_twice(a.0 + b.0),
    Self::from_below_twice(a.0 + SMALL_PRIME - b.0),
    Self(a.0 * b.0 % SMALL_PRIME)
);

operators!(
    Residue<MERSENNE_PRIME>,
    |a, b| Self::from_below_twice(a.0 + b.0),
    Self::from_below_twice(a.0 + MERSENNE_PRIME - b.0),
    {
        let wide = u128::from(a.0) * u128::from(b.0);
        Self::from_below_twice((wide as u64 & MERSENNE_PRIME) + (wide >> 61) as u64)
    }
);

fn compare<T: Copy + PartialEq>(
    criterion: &mut Criterion,
    name: &str,
    batch: &Batch<T>,
    coordinate: impl Fn(u64) -> T,
    compiled: impl Fn([T; 10]) -> [T; 10],
) {
    let point = |k: u64| std::array::from_fn(|i| coordinate((10 * k + i as u64).pow(2) % 1009));
    let points: Vec<[T; 10]> = (0..POINTS).map(point).collect();
    let one_by_one = || points.iter().map(|&x| compiled(black_box(x))).collect::<Vec<_>>();
    assert!(batch.eval(&points).unwrap() == one_by_one().concat());
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(POINTS));
    group.bench_function("compiled", |bencher| bencher.iter(one_by_one));
    group.bench_function("batch", |bencher| bencher.iter(|| batch.eval(black_box(&points))));
}

fn benchmarks(criterion: &mut Criterion) {
    let circuit = Circuit::<[Wire; 10], [Wire; 10]>::trace(Layout::wires(10), |ring, x| {
        Ok(formula(x.map(|node| Recorded(ring, node))).map(|output| output.1))
    });
    let circuit = circuit.unwrap();
    assert_eq!(circuit.size(), 1000);
    compare(criterion, "f64", &circuit.batch().unwrap(), |k| k as f64 / 1009.0, formula);
    let batch = circuit.batch_modulo(SMALL_PRIME).unwrap();
    compare(
        criterion,
        "30-bit prime",
        &batch,
        |k| k,
        |x| formula(x.map(Residue::<SMALL_PRIME>)).map(|y| y.0),
    );
    let batch = circuit.batch_modulo(MERSENNE_PRIME).unwrap();
    compare(
        criterion,
        "61-bit prime",
        &batch,
        |k| k,
        |x| formula(x.map(Residue::<MERSENNE_PRIME>)).map(|y| y.0),
    );
}

criterion_group!(batch, benchmarks);
criterion_main!(batch);
