//! Programs called as functions, against the same formulas written by hand.

use std::fmt::Debug;
use std::hint::black_box;

use criterion::Criterion;
use straightline_circuits::prelude::*;

const PRIME: u64 = (1 << 61) - 1;
const POINTS: usize = 256;

const MIXING: [[u64; 3]; 3] = [[17, 15, 41], [41, 17, 15], [15, 41, 17]];
const ROUNDS: usize = 32;

slp! {
    fn orbit(point: [Wire; 2], steps: usize) -> [Wire; 2] {
        let mut point = point;
        for _ in 0..steps {
            point = [point[1], 0.25 * point[1].pow(2) - 0.5 * point[0]];
        }
        point
    }

    fn permutation(mut state: [Wire; 3], rounds: usize) -> [Wire; 3] {
        let mixing = [[17, 15, 41], [41, 17, 15], [15, 41, 17]];
        for round in 0..rounds {
            state = mixing * state.enumerate().map(|(i, x)| (x + (3 * round + i)).pow(5));
        }
        state
    }

    fn spliced_permutation(mut state: [Wire; 3], rounds: usize) -> [Wire; 3] {
        for round in 0..rounds {
            state = #MIXING * state.enumerate().map(|(i, x)| (x + (3 * round + i)).pow(5));
        }
        state
    }

    fn henon(point: [Wire; 2]) -> [Wire; 2] {
        let [mut u, mut v] = point;
        for _ in 0..8 {
            (u, v) = (v, v.pow(2) - 3 / 2 - u);
        }
        [u, v] - point
    }

    fn square(m: [[Wire; 4]; 4]) -> [[Wire; 4]; 4] {
        m * m
    }

    fn pade(x: Wire) -> Wire {
        (1 + x * (0.5 + x * 0.1)) / (1 - x * (0.5 - x * 0.1))
    }

    fn cubic(x: Wire) -> Wire {
        ((x + 3) * x - 5) * x + 7
    }

    /// The equations of an arm that turns, lifts and bends, in each angle's cosine and sine.
    fn arm(angles: [Wire; 6]) -> [Wire; 6] {
        let [c1, s1, c2, s2, c3, s3] = angles;
        let reach = c2 + 0.75 * (c2 * c3 - s2 * s3);
        [
            c1.pow(2) + s1.pow(2) - 1,
            c2.pow(2) + s2.pow(2) - 1,
            c3.pow(2) + s3.pow(2) - 1,
            reach * c1,
            reach * s1,
            s2 + 0.75 * (s2 * c3 + c2 * s3) + 0.5,
        ]
    }

    fn arm_jacobian(angles: [Wire; 6]) -> [[Wire; 6]; 6] {
        jacobian(arm(angles), angles)
    }
}

// By hand it takes 24 operations.
const _: () = assert!(arm_jacobian::COST.size <= 28);

fn arm_jacobian_by_hand(&[c1, s1, c2, s2, c3, s3]: &[f64; 6]) -> [[f64; 6]; 6] {
    // The derivatives of the reach in `c2`, `s2`, `c3` and `s3` are `a`, `-b`, `c` and `-d`.
    let a = 1.0 + 0.75 * c3;
    let b = 0.75 * s3;
    let c = 0.75 * c2;
    let d = 0.75 * s2;
    let reach = a * c2 - b * s2;
    [
        [2.0 * c1, 2.0 * s1, 0.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 2.0 * c2, 2.0 * s2, 0.0, 0.0],
        [0.0, 0.0, 0.0, 0.0, 2.0 * c3, 2.0 * s3],
        [reach, 0.0, a * c1, -b * c1, c * c1, -d * c1],
        [0.0, reach, a * s1, -b * s1, c * s1, -d * s1],
        [0.0, 0.0, b, a, d, c],
    ]
}

fn henon_by_hand(&[x, y]: &[f64; 2]) -> [f64; 2] {
    let (mut u, mut v) = (x, y);
    for _ in 0..8 {
        (u, v) = (v, v * v - 1.5 - u);
    }
    [u - x, v - y]
}

fn square_by_hand<T: Copy>(
    m: &[[T; 4]; 4],
    add: impl Fn(T, T) -> T,
    mul: impl Fn(T, T) -> T,
) -> [[T; 4]; 4] {
    let mut square = *m;
    for i in 0..4 {
        for j in 0..4 {
            square[i][j] =
                (1..4).fold(mul(m[i][0], m[0][j]), |sum, k| add(sum, mul(m[i][k], m[k][j])));
        }
    }
    square
}

/// Times both over the same points, after checking that they agree.
fn compare<I, O: PartialEq + Debug>(
    criterion: &mut Criterion,
    name: &str,
    point: impl Fn(usize) -> I,
    program: impl Fn(&I) -> O,
    by_hand: impl Fn(&I) -> O,
) {
    fn sweep<I, O>(points: &[I], formula: impl Fn(&I) -> O) {
        for point in black_box(points) {
            // By value, the harness would copy a large result, and be timed for it.
            black_box(&formula(point));
        }
    }
    let points: Vec<I> = (0..POINTS).map(point).collect();
    points.iter().for_each(|point| assert_eq!(program(point), by_hand(point)));
    let mut group = criterion.benchmark_group(name);
    group.bench_function("slp", |bencher| bencher.iter(|| sweep(&points, &program)));
    group.bench_function("by hand", |bencher| bencher.iter(|| sweep(&points, &by_hand)));
}

fn floats(criterion: &mut Criterion) {
    let real = |k: usize| (k % POINTS) as f64 / POINTS as f64;
    let point = |k| [real(k), real(7 * k)];
    compare(criterion, "henon, f64", point, |p| henon(&Floats, p).unwrap(), henon_by_hand);

    let matrix = |k| [0, 4, 8, 12].map(|i| [0, 1, 2, 3].map(|j| real(k + i + j)));
    let by_hand = |m: &_| square_by_hand(m, |a: f64, b| a + b, |a, b| a * b);
    compare(criterion, "4x4 product, f64", matrix, |m| square(&Floats, m).unwrap(), by_hand);

    let by_hand = |&x: &f64| (1.0 + x * (0.5 + x * 0.1)) / (1.0 - x * (0.5 - x * 0.1));
    compare(criterion, "pade, f64", real, |x| pade(&Floats, x).unwrap(), by_hand);

    let by_hand = |&(re, im): &(f64, f64)| {
        let step = |(a, b): (f64, f64), constant| (a * re - b * im + constant, a * im + b * re);
        step(step((re + 3.0, im), -5.0), 7.0)
    };
    let point = |k| (real(k), real(7 * k));
    compare(criterion, "cubic, complex", point, |z| cubic(&Complex(Floats), z).unwrap(), by_hand);

    let angles = |k| [1, 3, 5, 7, 11, 13].map(|step| real(step * k));
    let program = |angles: &_| arm_jacobian(&Floats, angles).unwrap();
    compare(criterion, "arm's Jacobian, f64", angles, program, arm_jacobian_by_hand);
}

fn exact(criterion: &mut Criterion) {
    let prime = black_box(PRIME);
    let field = IntegersMod::new(prime).unwrap();
    let residue = |k: usize| (k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) % prime;
    let matrix = |k| [0, 4, 8, 12].map(|i| [0, 1, 2, 3].map(|j| residue(k + i + j)));
    let add = |a: u64, b: u64| if a + b >= prime { a + b - prime } else { a + b };
    let mul = |a: u64, b: u64| (u128::from(a) * u128::from(b) % u128::from(prime)) as u64;
    let by_hand = |m: &_| square_by_hand(m, add, mul);
    compare(criterion, "4x4 product, prime field", matrix, |m| square(&field, m).unwrap(), by_hand);

    let by_hand = |x: &BigInt| ((x + 3) * x - 5) * x + 7;
    let integer = |k| BigInt::from(k + 2).pow(100);
    compare(criterion, "cubic, integers", integer, |x| cubic(&Integers, x).unwrap(), by_hand);
}

/// The number of rounds is known only at run time.
fn loops(criterion: &mut Criterion) {
    let rounds = black_box(ROUNDS);
    let by_hand =
        |&point: &[f64; 2]| (0..rounds).fold(point, |[u, v], _| [v, 0.25 * (v * v) - 0.5 * u]);
    let point = |k| [k as f64 / POINTS as f64, 0.5];
    compare(criterion, "loop, f64", point, |p| orbit(&Floats, p, rounds).unwrap(), by_hand);

    let field = IntegersMod::new(black_box(PRIME)).unwrap();
    let by_hand = |&(mut state): &[u64; 3]| {
        for round in 0..rounds {
            for (i, x) in state.iter_mut().enumerate() {
                let shifted = field.add(x, &((3 * round + i) as u64));
                let square = field.mul(&shifted, &shifted);
                *x = field.mul(&field.mul(&square, &square), &shifted);
            }
            state = MIXING.map(|row| field.dot(row.iter().zip(&state)));
        }
        state
    };
    let state = |k| [k as u64, 1, 2];
    let program = |state: &_| permutation(&field, state, rounds).unwrap();
    compare(criterion, "loop, prime field", state, program, by_hand);
    let program = |state: &_| spliced_permutation(&field, state, rounds).unwrap();
    compare(criterion, "loop with a spliced matrix", state, program, by_hand);
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    floats(&mut criterion);
    exact(&mut criterion);
    loops(&mut criterion);
    criterion.final_summary();
}
