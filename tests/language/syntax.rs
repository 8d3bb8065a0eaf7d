//! Each construct, on every path through the compiler, against the same formula in plain Rust.

use num_traits::Zero;
use straightline::prelude::*;

use super::{q, random_point};

/// Compiles a body with a fixed size and with a generic one, and checks the table, the
/// straight-line function, the function with loops and its trace against `$oracle`.
macro_rules! agree {
    ($($name:ident: |$x:ident| {$($body:tt)*} == $oracle:expr;)*) => {$(
        #[test]
        fn $name() {
            slp! {
                fn fixed($x: [Wire; 4]) -> Vec<Wire> { $($body)* }
                fn generic<const N: usize>($x: [Wire; N]) -> Vec<Wire> { $($body)* }
                fn sliced($x: &[Wire]) -> Vec<Wire> { $($body)* }
            }
            let traces = (generic::circuit::<4>().unwrap(), sliced::circuit(4).unwrap());
            for seed in 0..60 {
                let point = random_point::<4>(seed);
                let expected: Result<Vec<BigRational>, _> = {
                    #[allow(unused_variables, reason = "some oracles are constant")]
                    let $x = point.each_ref();
                    Ok($oracle.into())
                };
                assert_eq!(fixed::circuit().eval(&Rationals, &point), expected, "seed {seed}");
                assert_eq!(fixed(&Rationals, &point), expected, "seed {seed}");
                assert_eq!(generic(&Rationals, &point), expected, "seed {seed}");
                assert_eq!(sliced(&Rationals, &point), expected, "seed {seed}");
                assert_eq!(traces.0.eval(&Rationals, &point), expected, "seed {seed}");
                assert_eq!(traces.1.eval(&Rationals, &point.to_vec()), expected, "seed {seed}");
            }
        }
    )*};
}

fn n(value: i64) -> BigRational {
    q(value, 1)
}

agree! {
    signs_and_precedence: |x| {
        [-x[0].pow(2) - x[1] * x[2] + x[3] * x[0] - 0 + x[1] * x[1] - x[2] * x[3], 0 - x[0], -(x[0] - x[1]) - (x[2] - 1)]
    } == [-x[0] * x[0] - x[1] * x[2] + x[3] * x[0] + x[1] * x[1] - x[2] * x[3], -x[0], x[1] - x[0] - x[2] + n(1)];

    literals: |x| {
        [3 / 2, 0.1 * x[0], 2.5e-3, 1_0e2, 0xff, 2.pow(70) / 2.pow(69), x[1] / 4, 1., 1e30 - 999999999999999999999999999999, 0.pow(0)]
    } == [q(3, 2), x[0] / n(10), q(1, 400), n(1000), n(255), n(2), x[1] / n(4), n(1), n(1), n(1)];

    integer_arithmetic: |x| {
        let n = x.len();
        [(0 - 1) % n, 7.div_floor(n), (-7).div_floor(n), 7.div_ceil(n), n.min(7 / 2), n.max(7 / 2), 7 % -n, n.recip(), (1..=n).product(), (n..0).sum()]
    } == [n(3), n(1), n(-2), n(2), q(7, 2), n(4), n(-1), q(1, 4), n(24), n(0)];

    numbers_pass_a_machine_word: |x| {
        let mut big = 1;
        for _ in 0..20 * x.len() { big *= 3; }
        [big * x[0] / 3.pow(79)]
    } == [n(3) * x[0]];

    shadowing_and_compound_assignment: |x| {
        let a = x[0];
        let a = a + 1;
        let mut b = { let a = 5; a };
        b += a; b *= x[1]; b -= 2; b /= 3;
        [a, b]
    } == [x[0] + n(1), ((x[0] + n(6)) * x[1] - n(2)) / n(3)];

    promotion_reaches_back_through_a_loop: |x| {
        let (mut a, mut b, mut c) = (0, 0, 0);
        for item in x { a += b; b = c; c = item; }
        [a, b, c]
    } == [x[0] + x[1], x[2].clone(), x[3].clone()];

    assignments_are_simultaneous: |x| {
        let mut v = x.to_vec();
        (v[0], v[1]) = (v[1], v[0]);
        let mut pair = (v[2], [v[3], 1]);
        [pair.0, pair.1[1]] = pair.1;
        let (_, [a, b]) = pair;
        [v[0], v[1], pair.0, a, b]
    } == [x[1].clone(), x[0].clone(), x[3].clone(), x[3].clone(), n(1)];

    values_do_not_alias: |x| {
        let mut v = x.to_vec();
        let (first, copy, mut bound) = (v[0], v, 2);
        for item in v { v[3] = 0; v.push(item); }
        for i in bound..bound + 2 { bound += i; }
        v[0] = 7;
        [first, copy[3], v[v.len() - 1], bound]
    } == [x[0].clone(), x[3].clone(), x[3].clone(), n(7)];

    a_loop_runs_over_the_items_from_before_it: |x| {
        let mut v = x.to_vec();
        for (i, item) in (0..3).map(|i| v[i]).enumerate() { v[i + 1] = item; }
        v
    } == [x[0].clone(), x[0].clone(), x[1].clone(), x[2].clone()];

    adapters: |x| {
        let mut out = x.iter().rev().skip(1).step_by(2).collect();
        for (i, (a, b)) in x[..2].zip(x[2..=3]).enumerate().rev().take(9) { out.push(a * b + i); }
        out.push(x.fold(0, |value, item| 2 * value + item));
        out.push(x.skip(9).product() + x[4..].sum());
        out.push((0..2).sum(|i| { let a = x[i] + 1; let b = a; b * x[i + 2] }));
        out
    } == [
        x[2].clone(), x[0].clone(), x[1] * x[3] + n(1), x[0] * x[2],
        n(8) * x[0] + n(4) * x[1] + n(2) * x[2] + x[3], n(1),
        (x[0] + n(1)) * x[2] + (x[1] + n(1)) * x[3],
    ];

    lists_grow_from_nothing: |x| {
        let mut sums = Vec::new();
        let mut rows = vec![];
        for k in 0..x.len() {
            sums.push(if k == 0 { x[0] } else { sums[k - 1] + x[k] });
            rows.push(x[..k]);
        }
        [sums[2], rows[3][1], rows[0].len()]
    } == [x[0] + x[1] + x[2], x[1].clone(), n(0)];

    conditions_on_sizes: |x| {
        let mut total = 0;
        for i in 0..6 {
            if i >= x.len() || x.is_empty() { total += 100; }
            else if !(i % 2 == 0) && i != 3 { total += x[i]; }
            else if i < 1 { total -= x[i]; }
        }
        [total, if x.len() > 9 { x[9] } else { 1 }]
    } == [n(200) + x[1] - x[0], n(1)];

    vectors: |x| {
        let (u, v) = (x[..2], x[2..]);
        -(u + 2 * v - u * u.dot(v) + [1, 2] / 2) / (x[0].pow(2) + 1)
    } == [0, 1].map(|i| {
        (x[i] * (x[0] * x[2] + x[1] * x[3]) - x[i] - n(2) * x[i + 2] - q(i as i64 + 1, 2)) / (x[0] * x[0] + n(1))
    });

    matrices: |x| {
        let m = [[x[0], x[1]], [x[2], x[3]]];
        let mut wide = Matrix::from_fn(2, 3, |i, j| i + j);
        wide[(0, 0)] = x[0];
        wide[1][2] += x[1];
        let product = m * wide;
        let cayley = m.pow(2) - m.trace() * m + (x[0] * x[3] - x[1] * x[2]);
        [
            product[(1, 2)], product.transpose()[0][1], ([1, 2] * m)[1], (m * [1, 2])[1], (1 - m)[0][1],
            (m - 1)[1][1], cayley.map(|row| row.dot(row)).sum(), product[(1.., 1..)].cols(), wide[(.., 2)][1],
            (m.pow(5) - m * m * m * m * m)[1][0], (m.pow(0) + Matrix::identity(2))[1][1],
            (Matrix::zero(2, 0) * Matrix::zero(0, 3)).cols(), Matrix::from([x[..2], x[2..]])[1][0],
        ]
    } == [
        n(2) * x[2] + x[3] * (x[1] + n(3)), x[2] * x[0] + x[3], x[1] + n(2) * x[3], x[2] + n(2) * x[3], -x[1],
        x[3] - n(1), n(0), n(2), x[1] + n(3), n(0), n(2), n(3), x[2].clone(),
    ];

    row_operations: |x| {
        let mut m = Matrix::from([x[..2], x[2..]]);
        m[1] -= 3 * m[0];
        (m[0], m[1]) = (m[1], m[0]);
        [m[0][1], m[1][0]]
    } == [x[3] - n(3) * x[1], x[0].clone()];

    zero_tests: |x| {
        let (a, [b, c]) = if !x[0].is_zero() { (1 / x[0], [x[1], 2]) } else { (x[1], [0, x[2]]) };
        let nested = if x[1].is_zero() { 5 } else if (x[2] / x[1]).is_zero() { 6 } else { x[1] / x[2] };
        let both = !x[3].is_zero() && (1 / x[3] - 1).is_zero();
        [a, b, c, nested, if both || x[0].is_zero() || x.len() < 2 { 1 } else { 0 }]
    } == [
        if x[0].is_zero() { x[1].clone() } else { x[0].recip() },
        if x[0].is_zero() { n(0) } else { x[1].clone() },
        if x[0].is_zero() { x[2].clone() } else { n(2) },
        if x[1].is_zero() { n(5) } else if x[2].is_zero() { n(6) } else { x[1] / x[2] },
        n((*x[3] == n(1) || x[0].is_zero()).into()),
    ];

    selection_without_division: |x| {
        if (x[0] - x[1]).is_zero() { x[..2] } else { x[2..] }
    } == if x[0] == x[1] { [x[0].clone(), x[1].clone()] } else { [x[2].clone(), x[3].clone()] };

    chains_and_filters: |x| {
        let mut out = x[2..].chain([7]).chain((0..1).map(|i| x[i] * x[i])).rev().collect();
        out.extend(x.enumerate().filter(|(i, _)| i % 2 == 1).map(|(i, item)| i * item));
        out.extend(out[..2]);
        out.push((0..9).filter(|k| k % 3 == 0).chain(1..3).sum() + (0..0).filter(|k| 1 / k > 0).sum());
        let mut rows = vec![];
        rows.extend([x[..1], x[1..]].chain([]));
        out.push(rows[1][2]);
        out
    } == [
        x[0] * x[0], n(7), x[3].clone(), x[2].clone(), x[1].clone(), n(3) * x[3], x[0] * x[0], n(7), n(12), x[3].clone(),
    ];

    cross_products: |x| {
        x[1..].cross([x[0], 2, 3]).chain([1, 0, 0].cross([0, 1, 0]))
    } == [n(3) * x[2] - n(2) * x[3], x[3] * x[0] - n(3) * x[1], n(2) * x[1] - x[2] * x[0], n(0), n(0), n(1)];

    closures_see_what_they_were_written_beside: |x| {
        let (mut scale, shift) = (x[0], 1);
        let affine = |t| scale * t + shift;
        let twice = |t: Wire| -> Wire { let shift = 5; affine(affine(t)) + shift };
        let (shift, add) = (100, 0);
        let add = |a, b| a + b + add;
        scale += 1;
        let pick = |list, (i, j)| list[i] - list[j];
        [twice(x[1]), x.map(affine)[2], x.fold(shift, add), x[add(1, 2)], pick(x, (0, 1)), scale]
    } == [
        x[0] * (x[0] * x[1] + n(1)) + n(6), x[0] * x[2] + n(1), x[0] + x[1] + x[2] + x[3] + n(100),
        x[3].clone(), x[0] - x[1], x[0] + n(1),
    ];

    structs_and_aliases: |x| {
        let tip: library::Pair = x[..2];
        let mut link = library::Link { tip, length: 2 };
        link.tip[1] += x[2];
        let other = library::Link { length: x[3], ..library::turned(link) };
        let library::Link { tip: [a, b], .. } = if x[0].is_zero() { link } else { other };
        let mut all = vec![link];
        all.push(other);
        [a, b, all.sum(|link| link.length), library::reach(all)]
    } == [
        if x[0].is_zero() { x[0].clone() } else { -(x[1] + x[2]) },
        if x[0].is_zero() { x[1] + x[2] } else { x[0].clone() },
        x[3] + n(2), n(2) * x[0] - x[3] * (x[1] + x[2]),
    ];

    long_and_short_lists_mix: |x| {
        let long = (0..70).map(|i| x[i % 4] + i);
        let mut pairs = (0..40).map(|i| [long[i], 1 / 3]);
        pairs[39] = long[68..];
        let both = if x.len() > 3 { pairs[39].to_vec() } else { long };
        [long.dot([1; 70]), library::flip(pairs).0[1][39], both[0], pairs.sum(|[_, third]| third)]
    } == [
        n(18) * (x[0] + x[1]) + n(17) * (x[2] + x[3]) + n(2415), x[1] + n(69), x[0] + n(68), x[1] + n(82),
    ];

    calls: |x| {
        use_library(x[0], x[1])
    } == [x[0] * x[0] * x[0] + x[1] * x[1] * x[1], x[1].clone(), x[0] * x[1]];

    calls_with_sizes: |x| {
        let (flipped, corner) = library::flip([[x[0], x[1], 1], [x[2], x[3], 2]]);
        [library::power_sum(x, x.len() - 2), flipped[2][1], corner, library::flip::<1, 2>([x[1..3]]).1]
    } == [x.iter().map(|item| *item * *item).sum(), n(2), x[0].clone(), x[1].clone()];
}

mod library {
    straightline::slp! {
        pub type Pair = [Wire; 2];
        pub struct Link { tip: Pair, length: Wire }
        pub fn turned(link: Link) -> Link { Link { tip: [-link.tip[1], link.tip[0]], ..link } }
        pub fn reach(links: &[Link]) -> Wire { links.sum(|Link { tip, length }| length * tip[0]) }
        fn cube(x: Wire) -> Wire { x.pow(3) }
        pub fn cubes(x: &[Wire]) -> Wire { x.sum(cube) }
        pub fn power_sum(x: &[Wire], k: usize) -> Wire { x.sum(|item| item.pow(k)) }
        pub(super) fn flip<const R: usize, const C: usize>(m: [[Wire; C]; R]) -> ([[Wire; R]; C], Wire) {
            (m.transpose(), m[0][0])
        }
    }
}

use library::cubes as renamed;

slp! {
    fn use_library(a: Wire, mut b: Wire) -> [Wire; 3] {
        let old = b;
        b *= a;
        [renamed([a, old]), old, b]
    }
}
