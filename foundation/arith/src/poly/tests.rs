use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_run::{Context, Error};

use super::*;
use crate::{BigField, Kernel, WordField};

/// Runs a check on every kind of prime and on every kernel.
macro_rules! in_every_field {
    ($name:ident, |$field:ident, $ring:ident, $rng:ident| $body:block) => {
        #[test]
        fn $name() {
            fn check<F: Field>($field: &F, $rng: &mut ChaCha8Rng) {
                let $ring = Polynomials($field);
                $body
            }
            let rng = &mut ChaCha8Rng::seed_from_u64(7);
            let own = WordField::random(rng).modulus();
            for kernel in Kernel::available() {
                for p in
                    [2, 3, 65521, (1 << 30) + 3, own, (1 << 49) - 81, (1 << 61) - 1, u64::MAX - 58]
                {
                    check(&WordField::with_kernel(p, kernel).unwrap(), rng);
                }
            }
            let kernels = Vec::from_iter(Kernel::available()).into_iter().cycle();
            for ((bits, less), kernel) in
                [(128, 159u16), (255, 19), (448, 203)].into_iter().zip(kernels)
            {
                let p = (BigUint::from(1u8) << bits) - less;
                check(&BigField::with_kernel(p, kernel).unwrap(), rng);
            }
        }
    };
}

fn random_monic<F: Field>(field: &F, degree: usize, rng: &mut ChaCha8Rng) -> Poly<F> {
    let sparse = rng.random_bool(0.3);
    let mut draw = || if sparse && rng.random_bool(0.8) { field.zero() } else { field.sample(rng) };
    (0..degree).map(|_| draw()).chain([field.one()]).collect()
}

fn naive_product<F: Field>(field: &F, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
    let mut product = vec![field.zero(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] = field.add(&product[i + j], &field.mul(x, y));
        }
    }
    product
}

fn with_roots<F: Field>(field: &F, roots: &[F::Elem]) -> Poly<F> {
    roots
        .iter()
        .fold(vec![field.one()], |a, x| naive_product(field, &a, &[field.neg(x), field.one()]))
}

in_every_field!(progressions_evaluate_like_horner_and_interpolate_back, |field, ring, rng| {
    for count in [1, 2, 17, 100] {
        let Some(points) = Progression::new(field, count) else {
            return assert!(*field.characteristic() <= (count + 1).into());
        };
        let a = random_monic(field, rng.random_range(0..count), rng);
        let values = points.values(&[&a], 0..count).remove(0);
        if count > 1 {
            let rows = points.values(&[&[field.zero(), field.one()], &a], 1..count);
            assert_eq!(Vec::from_iter(rows[0].iter().map(|x| ring.eval(&a, x))), rows[1]);
            assert_eq!(rows[1], values[1..]);
        }
        assert_eq!(points.interpolate(values), a);
    }
});

in_every_field!(subresultants_are_minors_of_the_sylvester_matrix, |field, ring, rng| {
    for (m, n) in [(1, 1), (1, 4), (2, 2), (5, 4), (3, 7), (6, 6)] {
        // Many zeros give the pairs of one tile different sequences of degrees.
        let mut row = |_| {
            let zeros = [0.0, 0.3, 1.0][rng.random_range(0..5usize) / 2];
            let draw = |_| if rng.random_bool(zeros) { field.zero() } else { field.sample(rng) };
            Vec::from_iter((0..21).map(draw))
        };
        let [a, b] = [m, n].map(|degree| Vec::from_iter((0..=degree).map(&mut row)));
        let found = ring.subresultants(&a, &b);
        for pair in 0..21 {
            // The coefficient of `y^power` in `S[j]`.
            let minor = |j: usize, power: usize| {
                let order = m + n - 2 * j;
                let entry = |row: usize, column: usize| {
                    let (rows, shift) =
                        if row < n - j { (&a, n - j - 1 - row) } else { (&b, order - 1 - row) };
                    let degree = if column + 1 < order { m + n - j - 1 - column } else { power };
                    let row = degree.checked_sub(shift).and_then(|k| rows.get(k));
                    row.map_or(field.zero(), |row| row[pair].clone())
                };
                slp_berkowitz::determinant(field, &slp_core::Matrix::from_fn(order, order, entry))
            };
            assert_eq!(Ok(&found[0][pair]), minor(0, 0).as_ref(), "{m}, {n}");
            if m.min(n) > 1 {
                assert_eq!(Ok(&found[1][pair]), minor(1, 0).as_ref(), "{m}, {n}");
                assert_eq!(Ok(&found[2][pair]), minor(1, 1).as_ref(), "{m}, {n}");
            }
        }
    }
});

in_every_field!(products_and_quotients_match_the_schoolbook, |field, ring, rng| {
    let worst = vec![field.small(-1); 300];
    assert_eq!(ring.product(&worst, &worst), naive_product(field, &worst, &worst));
    for _ in 0..20 {
        let [a, b] = [0; 2].map(|_| random_monic(field, rng.random_range(0..150), rng));
        let cutoff = rng.random_range(0..40);
        let product = naive_product(field, &a, &b);
        assert_eq!(ring.product_with_cutoff(&a, &b, cutoff), product);
        let rest = ring.trimmed((1..b.len()).map(|_| field.sample(rng)).collect());
        let mut dividend = ring.add(&product, &rest);
        assert_eq!(ring.divide(&mut dividend, &b, cutoff), a);
        assert_eq!(dividend, rest);
    }
});

in_every_field!(inverses_and_norms_match_their_definitions, |field, ring, rng| {
    let mut units = 0;
    for round in 0..24 {
        let count = rng.random_range(1..if round % 2 == 0 { 4 } else { 70 });
        let roots = Vec::from_iter((0..count).map(|_| field.sample(rng)));
        let q = with_roots(field, &roots);
        let a = ring.scaled(&random_monic(field, rng.random_range(0..80), rng), &field.small(-1));
        let norm = roots.iter().fold(field.one(), |n, x| field.mul(&n, &ring.eval(&a, x)));
        match ring.inverse_with_cutoff(&a, &q, rng.random_range(0..12)) {
            Ok((inverse, found)) => {
                assert_eq!(ring.rem(&naive_product(field, &a, &inverse), &q), ring.one());
                assert_eq!(found, norm);
                units += 1;
            }
            Err(common) => {
                assert!(field.is_zero(&norm) && common.len() > 1);
                assert!(ring.rem(&a, &common).is_empty() && ring.rem(&q, &common).is_empty());
            }
        }
    }
    assert!(units > 0);
});

in_every_field!(the_recursive_gcd_survives_degree_gaps, |field, ring, rng| {
    for _ in 0..10 {
        // Euclid's algorithm run backwards, from a chosen gcd and chosen quotients.
        let common = random_monic(field, rng.random_range(1..30), rng);
        let (mut a, mut b) = (common.clone(), Vec::new());
        for _ in 0..rng.random_range(2..20) {
            let quotient = random_monic(field, rng.random_range(1..8), rng);
            (a, b) = (ring.add(&naive_product(field, &a, &quotient), &b), a);
        }
        assert_eq!(ring.inverse_with_cutoff(&b, &a, rng.random_range(0..10)), Err(common.clone()));
        assert_eq!(ring.gcd(&b, &a), common);
    }
});

in_every_field!(planted_roots_are_found, |field, ring, rng| {
    let mut roots = Vec::from_iter((0..12).map(|_| field.sample(rng)));
    let a = with_roots(field, &roots);
    roots.sort_by_key(|root| field.natural(root));
    roots.dedup();
    assert_eq!(ring.roots(&a, rng), roots);
});

in_every_field!(repeated_roots_and_zero_are_found_among_other_factors, |field, ring, rng| {
    let mut roots = [field.samples(rng.random_range(0..20), rng), vec![field.zero()]].concat();
    let repeated =
        ring.mul(&with_roots(field, &roots), &with_roots(field, &roots[roots.len() / 2..]));
    // T^2 - c has no zero if c is no square, and T^2 + T + 1 has none modulo 2.
    let p = field.characteristic();
    let is_nonsquare = |c: &i64| BigUint::from(*c as u64).modpow(&(p >> 1), p) == p - 1u8;
    let c = (1..).find(is_nonsquare).unwrap();
    let rootless = [-c, i64::from(p.bits() == 2 && !p.bit(0)), 1].map(|c| field.small(c)).to_vec();
    let a = ring.mul(&repeated, &ring.pow(&rootless, rng.random_range(0..60)));
    roots.sort_by_key(|root| field.natural(root));
    roots.dedup();
    assert_eq!(ring.watched_roots(&a, &mut Context::unobserved(rng.random())), Ok(roots));
    assert_eq!(ring.roots(&rootless, rng), []);
    assert_eq!(ring.roots(&ring.one(), rng), []);
});

#[test]
fn roots_modulo_small_primes_match_a_search() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for p in [13, 17, 97, 257, 1031] {
        let field = &WordField::new(p).unwrap();
        let ring = Polynomials(field);
        let everywhere = with_roots(field, &Vec::from_iter(0..p));
        let degrees = [1, 2, 3, 15, 16, 17, 32, 33, 64, 300, 1025, 2500];
        for a in degrees.map(|degree| random_monic(field, degree, rng)).iter().chain([&everywhere])
        {
            let expected = Vec::from_iter((0..p).filter(|x| ring.eval(a, x) == 0));
            assert_eq!(ring.roots(&ring.scaled(a, &5), rng), expected);
        }
    }
}

#[test]
fn root_finding_heeds_the_observer_and_the_memory_limit() {
    let field = &WordField::new(65521).unwrap();
    let a = random_monic(field, 3000, &mut ChaCha8Rng::seed_from_u64(2));
    let run = |allowed: usize, memory| {
        let reports = AtomicUsize::new(0);
        let observer = |_| match reports.fetch_add(1, Ordering::Relaxed) < allowed {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        };
        let roots = Polynomials(field).watched_roots(&a, &mut Context::new(1, &observer, memory));
        (roots, reports.into_inner())
    };
    let (roots, reports) = run(usize::MAX, None);
    assert!(roots.is_ok() && reports > 16);
    for allowed in (0..reports).step_by(5) {
        assert_eq!(run(allowed, None), (Err(Error::Cancelled), allowed + 1));
    }
    assert!(matches!(run(usize::MAX, Some(24_000)), (Err(Error::Limit(_)), 0)));
}

#[test]
fn the_recursive_inverse_matches_single_steps() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    // Small primes and sparse polynomials give quotients of every degree.
    for p in [2, 3, 7, 65521, u64::MAX - 58] {
        let field = &WordField::new(p).unwrap();
        let ring = Polynomials(field);
        for round in 0..60 {
            let degree = if round % 2 == 0 { rng.random_range(1..400) } else { 2 << (round % 9) };
            let spacing = [1, 1, 2, 5, 16][round % 5];
            let [mut a, mut q] = [0; 2].map(|_| random_monic(field, degree, rng));
            for power in (0..degree).filter(|power| power % spacing != 0) {
                (a[power], q[power]) = (0, 0);
            }
            let found = ring.inverse_with_cutoff(&a, &q, rng.random_range(0..40));
            assert_eq!(found, ring.inverse_with_cutoff(&a, &q, usize::MAX));
        }
    }
}

#[test]
fn a_prime_serves_its_own_transforms_up_to_its_last_root_of_unity() {
    let rng = &mut ChaCha8Rng::seed_from_u64(8);
    for order in (6..14).map(|bits| 1usize << bits) {
        let mut candidates = (1..).step_by(2).map(|odd| (1 << 48) + odd * order as u64 + 1);
        let field = &candidates.find_map(WordField::new).unwrap();
        let ring = Polynomials(field);
        for length in [order / 2, order / 2 + 1] {
            let (a, x) = (field.samples(length, rng), field.sample(rng));
            assert_eq!(ring.eval(&ring.product(&a, &a), &x), field.pow(&ring.eval(&a, &x), 2));
        }
    }
}

#[test]
fn long_products_on_threads_have_the_right_values() {
    fn check<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
        let ring = Polynomials(field);
        let [a, b] = [17_000, 19_000].map(|length| field.samples(length, rng));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let (product, x) = (pool.install(|| Polynomials(field).product(&a, &b)), field.sample(rng));
        assert_eq!(ring.eval(&product, &x), field.mul(&ring.eval(&a, &x), &ring.eval(&b, &x)));
    }
    let rng = &mut ChaCha8Rng::seed_from_u64(6);
    check(&WordField::new(u64::MAX - 58).unwrap(), rng);
    check(&BigField::new((BigUint::from(1u8) << 255) - 19u8).unwrap(), rng);
}

in_every_field!(power_sums_and_multiplicities, |field, ring, _rng| {
    if field.size_bits() < 15.0 {
        return;
    }
    let roots = Vec::from_iter((0..140).map(|k| field.small(3 * k + 1)));
    let q = with_roots(field, &roots);
    let sum = |k| roots.iter().fold(field.zero(), |s, x| field.add(&s, &field.pow(x, k)));
    let sums = Vec::from_iter((0..=140).map(sum));
    assert_eq!(ring.power_sums(&q, 141), sums);
    assert_eq!(ring.from_power_sums(&sums), q);
    assert_eq!(ring.trace_numerator(&sums, &q), ring.derivative(&q));
    assert_eq!(slp_berkowitz::from_power_sums(ring.0, &sums).unwrap(), q);
    assert_eq!(slp_berkowitz::power_sums(ring.0, &q[..140], 141).unwrap(), sums);
    assert_eq!(slp_berkowitz::trace_numerator(ring.0, &sums, &q).unwrap(), ring.derivative(&q));

    let (single, triple) = (with_roots(field, &roots[..5]), with_roots(field, &roots[5..9]));
    let product = ring.mul(&single, &ring.pow(&triple, 3));
    assert_eq!(ring.squarefree_parts(&product), [(single, 1), (triple, 3)]);
});

in_every_field!(matrix_products_match_their_entries, |field, ring, rng| {
    let [height, inner, width] = [19, 35, 3].map(|most| rng.random_range(1..=most));
    let mut matrix = |count, longest| -> Vec<Vec<Poly<F>>> {
        let mut entry = |_| (0..rng.random_range(0..longest)).map(|_| field.sample(rng)).collect();
        (0..count).map(|_| (0..inner).map(&mut entry).collect()).collect()
    };
    let (rows, columns) = (matrix(height, 10), matrix(width, 33));
    let [left, right] = [&rows, &columns].map(|lists| {
        Vec::from_iter(lists.iter().map(|list| list.iter().map(Vec::as_slice).collect()))
    });
    for wanted in [0..45, 16..32] {
        let product = ring.matrix_product(&left, &right, wanted.clone());
        for (row, found) in rows.iter().zip(product) {
            let entry = |column: &Vec<Poly<F>>| {
                let sum = ring.dot(row.iter().zip(column));
                ring.trimmed(sum.into_iter().take(wanted.end).skip(wanted.start).collect())
            };
            assert_eq!(found, Vec::from_iter(columns.iter().map(entry)));
        }
    }
});

in_every_field!(a_block_of_series_reveals_its_recurrence, |field, _ring, rng| {
    if field.size_bits() < 29.0 {
        return;
    }
    let (size, width) = (rng.random_range(1..6), rng.random_range(1..6));
    let poles = rng.random_range(0..70usize);
    let [row_shifts, column_shifts] =
        [size, width].map(|count| Vec::from_iter((0..count).map(|_| rng.random_range(0..4usize))));
    let ratios = field.samples(poles, rng);
    let [left, right] =
        [size, width].map(|count| Vec::from_iter((0..count).map(|_| field.samples(poles, rng))));
    let polynomial_parts = Vec::from_iter(
        (0..size * width)
            .map(|at| field.samples(row_shifts[at / width] + column_shifts[at % width], rng)),
    );
    let term = |a: usize, b: usize, k: usize| {
        let terms = (0..poles).map(|j| {
            field.mul(&field.mul(&left[a][j], &right[b][j]), &field.pow(&ratios[j], k as u64))
        });
        let start = polynomial_parts[a * width + b].get(k).cloned().unwrap_or_else(|| field.zero());
        terms.fold(start, |sum, term| field.add(&sum, &term))
    };
    let mut find = |order: usize| {
        let series = (0..size)
            .map(|a| (0..width).map(|b| (0..order).map(|k| term(a, b, k)).collect()).collect());
        let shifts = [&row_shifts[..], &column_shifts];
        Recurrence::find_with_cutoff(field, series.collect(), shifts, order, rng.random_range(1..9))
    };
    assert!(poles < 4 * size || find(poles / size).is_none());
    let terms = |shifts: &[usize]| {
        let mean = (poles + shifts.iter().sum::<usize>()).div_ceil(shifts.len());
        shifts.iter().copied().fold(mean, usize::max)
    };
    let order = terms(&row_shifts) + terms(&column_shifts) + 2;
    let recurrence = find(order).unwrap();
    assert_eq!(recurrence.poles(), poles);
    let column = Vec::from_iter((0..200 * size).map(|at| term(at % size, 0, at / size)));
    let mut terms = column[..order * size].to_vec();
    recurrence.extend(&mut terms, 200);
    assert_eq!(terms, column);
});

#[test]
fn deep_recurrences_continue_by_transforms() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    for (p, size, poles) in
        [(1_073_741_827, 1, 96), (u64::MAX - 58, 2, 415), (1_073_741_827, 3, 700)]
    {
        let (field, count) = (&WordField::new(p).unwrap(), 2 * poles + 77);
        let mut draw = || Vec::from_iter((0..poles).map(|_| field.sample(rng)));
        let (ratios, residues) = (draw(), Vec::from_iter((0..size).map(|_| draw())));
        let times = |a: &Vec<u64>, b: &Vec<u64>| {
            Vec::from_iter(a.iter().zip(b).map(|(x, y)| field.mul(x, y)))
        };
        let series = |a: usize, b: usize, length: usize| {
            let powers =
                std::iter::successors(Some(residues[a].clone()), |row| Some(times(row, &ratios)));
            Vec::from_iter(powers.take(length).map(|row| field.dot_rows(&row, &residues[b])))
        };
        let order = 2 * usize::div_ceil(poles, size) + 2;
        let matrix = (0..size).map(|a| (0..size).map(|b| series(a, b, order)).collect());
        let recurrence = Recurrence::find(field, matrix.collect(), order).unwrap();
        let rows = Vec::from_iter((0..size).map(|a| series(a, 0, count)));
        let column = Vec::from_iter((0..count * size).map(|at| rows[at % size][at / size]));
        let mut terms = column[..order * size].to_vec();
        recurrence.extend(&mut terms, count);
        assert_eq!(terms, column);
    }
}

#[test]
fn composites_are_refused() {
    for n in [0, 1, 4, 561, 3_215_031_751, 3_825_123_056_546_413_051, u64::MAX] {
        assert!(WordField::new(n).is_none(), "{n}");
    }
    let prime = BigUint::from((1u64 << 61) - 1);
    assert!(BigField::new(&prime * &prime).is_none());
}
