//! Rust values of every shape in a program, against the same program with literals.

use std::sync::{Arc, LazyLock};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::kind::{Network, Rational};
use straightline::prelude::*;
use straightline::transform::{Constant, TransformError};

use super::{q, random_point};

/// The two circuits have the same inputs, and the same values.
macro_rules! same {
    (<$($input:ident: $shape:ty),*> $length:literal; $([$($spliced:tt)*] == [$($literal:tt)*],)*) => {
        same!(@each [<$($input: $shape),*>] $length; $([$($spliced)*] [$($literal)*])*)
    };
    (@each $inputs:tt $length:literal; $($spliced:tt $literal:tt)*) => {$(
        same!(@one $inputs $length $spliced $literal);
    )*};
    (@one [$($inputs:tt)*] $length:literal [$($spliced:tt)*] [$($literal:tt)*]) => {{
        let (spliced, literal) = (slp!($($inputs)* $($spliced)*).unwrap(), slp!($($inputs)* $($literal)*));
        for seed in 0..10 {
            let point = random_point::<$length>(seed);
            let values = [spliced.tape(), literal.tape()].map(|tape| tape.eval(&Rationals, &point));
            assert_eq!(values[0], values[1], "{}", stringify!($($spliced)*));
        }
    }};
}

slp! {
    struct Joint { length: Wire, axis: [Wire; 2] }
    fn lever(joint: Joint, x: [Wire; 2]) -> Wire { joint.length * joint.axis.dot(x) }
    fn weighted(weights: &[Wire], x: Wire) -> Wire { weights.fold(0, |sum, weight| sum * x + weight) }
}

#[test]
fn a_float_is_its_shortest_decimal() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..2000 {
        let (digits, places) = (rng.random_range(-99_999..=99_999), rng.random_range(0..12));
        let (text, exact) = (format!("{digits}e-{places}"), q(digits, 10_i64.pow(places)));
        assert_eq!(text.parse::<f64>().unwrap().to_exact(), Ok(exact.clone()));
        assert_eq!(text.parse::<f32>().unwrap().to_exact(), Ok(exact));
        let float = f64::from_bits(rng.random());
        let back = float.to_exact().ok().and_then(|exact| Floats.rational(&exact));
        assert_eq!(back, Some(float).filter(|float| float.is_finite()));
    }
    assert_eq!((-0.0).to_exact(), Ok(q(0, 1)));
    assert_eq!(slp!(<x> x + #(f64::NAN)), Err(EvalError::NotFinite));

    let circle = slp!(<x, r> x * x - r * r);
    let fixed = circle.specialize(&[("r", 0.1)]).unwrap();
    assert_eq!(fixed.eval(&Rationals, &vec![q(1, 10)]), Ok(q(0, 1)));
    assert_eq!(circle.specialize(&[("r", f32::INFINITY)]), Err(TransformError::NotFinite));
}

#[test]
fn the_use_of_a_splice_shows_its_shape() {
    struct Config {
        lengths: Vec<f64>,
        joint: Joint<f32>,
        is_on: bool,
        _name: &'static str,
    }
    struct Indexed([i32; 2]);
    impl std::ops::Index<std::ops::RangeFull> for Indexed {
        type Output = [i32];
        fn index(&self, _: std::ops::RangeFull) -> &[i32] {
            &self.0
        }
    }
    let (indexed, sizes) = (Indexed([5, 6]), (1, 2));
    assert_eq!(slp!(<x: [Wire; #sizes.1]> x).unwrap().input_names().len(), 2);
    static EDGES: LazyLock<Vec<(usize, usize)>> = LazyLock::new(|| vec![(0, 1), (1, 1)]);
    let joint = Joint { length: 0.5, axis: [0.6, 0.8] };
    let config = Config { lengths: vec![0.1, 2.0], joint, is_on: true, _name: "arm" };
    let (t, k, points) = ([0.1, 0.2], 3, vec![vec![1, 2], vec![3, 5]]);
    let (configs, shared) = ([&config], Arc::<[u8]>::from([4, 5]));
    same! { <x: [Wire; 2], s: Wire> 3;
        [x - #t] == [x - [0.1, 0.2]],
        [#t + s * #shared / 2 - x] == [[0.1 + 2 * s, 0.2 + 2.5 * s] - x],
        [(x - #t).dot(x - #t) - #k.pow(2)] == [(x[0] - 0.1).pow(2) + (x[1] - 0.2).pow(2) - 9],
        [let d = -#k * #t; d.dot(x)] == [-0.3 * x[0] - 0.6 * x[1]],
        [let mut y = #t; if !#points.is_empty() { y = x; } y] == [x],
        [#indexed[1] * s] == [6 * s],
        [let mut y = #t; y[0] += s; y] == [[0.1 + s, 0.2]],
        [weighted(#config.lengths, s) + #config.lengths[0]] == [0.1 * s + 2.1],
        [#EDGES.map(|(u, v)| x[u] * x[v])] == [[x[0] * x[1], x[1] * x[1]]],
        [#EDGES.enumerate().sum(|edge| edge.0 * x[edge.1.0])] == [x[1]],
        [#points.map(|p| (p - x).dot(p))] == [[5 - x[0] - 2 * x[1], 34 - 3 * x[0] - 5 * x[1]]],
        [#points.filter(|[a, _]| a > 1).sum(|p| p[1] * s)] == [5 * s],
        [lever(#config.joint, x) + lever(#joint, #t)] == [0.3 * x[0] + 0.4 * x[1] + 0.11],
        [#configs.sum(|c| if c.is_on { c.joint.length * s + c.lengths.sum() } else { 0 })] == [s / 2 + 2.1],
        [[#t, x][#k - 3][1] + #t[1..].len() + #points[(1, 0)]] == [4.2],
        [#points.determinant() + #points.transpose()[0][1] * s] == [3 * s - 1],
        [#t.chain([1]).cross([s, 0, 0])] == [[0, s, -0.2 * s]],
    }
    let mismatch = EvalError::LengthMismatch { expected: 3, found: 2 };
    assert_eq!(slp!(<x: [Wire; 3]> x - #t), Err(mismatch));
}

#[test]
fn a_factor_is_a_number_or_a_matrix() {
    let (k, square, wide) = (2, [[1, 2], [3, 4]], vec![vec![1.5, 0.0]]);
    let (tall, v) = (Matrix::from([[1, 0], [0, 1], [1, 1]]), [5, 7]);
    same! { <x: [Wire; 2], m: [[Wire; 2]; 2]> 6;
        [(#k * x, x * #k, #k * m, m - #k)] == [(2 * x, 2 * x, 2 * m, m - 2)],
        [(#square * x, x * #square)] == [([[1, 2], [3, 4]] * x, x * [[1, 2], [3, 4]])],
        [(#square * m, #square - m)] == [([[1, 2], [3, 4]] * m, [[1, 2], [3, 4]] - m)],
        [(#wide * x, #wide * m)] == [([1.5 * x[0]], [1.5 * m[0]])],
        [#tall * x - [1, 2, 3]] == [[x[0] - 1, x[1] - 2, x[0] + x[1] - 3]],
        [m * #v + #v - x] == [m * [5, 7] + [5, 7] - x],
        [x - #square * #v] == [x - [19, 43]],
        [(x + #k * #square * x, -#square * x, #wide * m[0][0] * x)] == [(x + [[2, 4], [6, 8]] * x, [[-1, -2], [-3, -4]] * x, [1.5 * m[0][0] * x[0]])],
        [(#k * #k * x, -#k * m, m - 2 * #square)] == [(4 * x, -2 * m, m - [[2, 4], [6, 8]])],
        [[x] + #wide] == [[x + [1.5, 0]]],
    }
    // The lengths stay in the type unless a matrix can change them.
    let _: Circuit<[Wire; 2], [Wire; 2]> = slp!(<x: [Wire; 2]> #k * x).unwrap();
    let _: Circuit<[Wire; 2], Vec<Wire>> = slp!(<x: [Wire; 2]> #tall * x).unwrap();
    slp! { fn last<const N: usize>(x: [Wire; N]) -> Wire { x[N - 1] } }
    assert_eq!(slp!(<x: [Wire; 2]> last(#square * x)).unwrap().eval(&Floats, &[1.0, 1.0]), Ok(7.0));

    let inferred_later = |k| slp!(<x: [Wire; 2]> #k * x).unwrap();
    assert_eq!(inferred_later(3).eval(&Floats, &[1.0, 2.0]).unwrap()[1], 6.0);
    assert_eq!(slp!(<m: [[Wire; 2]; 0]> (#k * m).cols()).unwrap().eval(&Floats, &[]), Ok(2.0));

    let ragged = vec![vec![1, 2], vec![3]];
    let mismatch = |expected, found| Err(EvalError::LengthMismatch { expected, found });
    assert_eq!(slp!(<x: [Wire; 2]> #ragged * x).map(drop), mismatch(2, 1));
    assert_eq!(slp!(<x: [Wire; 3]> #square * x).map(drop), mismatch(2, 3));
}

#[test]
fn a_splice_is_evaluated_once_where_it_stands() {
    let calls = std::cell::Cell::new(0);
    let next = || calls.replace(calls.get() + 1) + 1;
    let circuit =
        slp!(<x: [Wire; 2]> let a = #(next()); #(next()) * x + #([next(), 0]) + [a; #(next() - 2)]);
    assert_eq!(circuit.unwrap().eval(&Floats, &[10.0, 20.0]), Ok([24.0, 41.0]));
    assert_eq!(calls.get(), 4);
}

#[test]
fn a_program_calls_a_spliced_circuit() {
    static CUBE: Circuit<Wire, Wire> = slp!(<x> x.pow(3));
    slp! { fn cubed(x: &[Wire]) -> Wire { x.sum(|item| #CUBE(item)) } }
    assert_eq!(cubed(&Floats, &[1.0, 2.0]), Ok(9.0));

    let (turn, ratio) = (slp!(<a, b> [-b, a]), slp!(<a, b> a / b));
    let (lever, steps) = (lever::circuit(), [slp!(<t> t + 1), slp!(<t> t * t)]);
    let joint = slp!(<t> Joint { length: t, axis: [1, t] });
    same! { <x: [Wire; 2], s: Wire> 3;
        [#turn(x) + x] == [[x[0] - x[1], x[0] + x[1]]],
        [let [a, _] = #turn(s, 1); a + #turn(x)[1]] == [x[0] - 1],
        [#lever(#joint(s), x) + #joint(2).axis[1]] == [s * (x[0] + s * x[1]) + 2],
        [(0..2).fold(s, |t, i| #steps[i](t))] == [(s + 1).pow(2)],
        [#turn(#turn(x)) + x] == [[0, 0]],
        [x.map(#CUBE)] == [x.map(|item| item.pow(3))],
        [gradient(#CUBE(s), s)] == [3 * s * s],
    }
    let _: Circuit<Wire, [Wire; 2]> = slp!(<t> #turn(t, t * t)).unwrap();
    let _: Circuit<Wire, Wire, Rational> = slp!(<t> 1 + #ratio(1, t)).unwrap();
    let _: Circuit<Wire, Wire, Network> =
        slp!(<t> if t.is_zero() { 0 } else { #ratio(1, t) }).unwrap();

    assert_eq!(slp!(<t> #turn(t)), Err(EvalError::InputCount { expected: 2, found: 1 }));
    slp! { struct Swapped { axis: Wire, length: [Wire; 2] } }
    assert_eq!(slp!(<j: Swapped, x: [Wire; 2]> #lever(j, x)), Err(EvalError::WrongShape));
    let corner = slp!(<m: [[Wire; 3]; 2]> m[0][2]);
    assert_eq!(slp!(<m: [[Wire; 2]; 3]> #corner(m)), Err(EvalError::WrongShape));
}
