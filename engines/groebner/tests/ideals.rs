//! The engine against a textbook Buchberger algorithm, and its certificates against evaluation.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use num_bigint::BigUint;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{BigField, WordField};
use slp_core::rings::Rationals;
use slp_core::sparse::Sparse;
use slp_core::{Builder, Ring, Tape};
use slp_groebner::{Effort, Order, basis, member, normal_forms, radical_member};
use slp_run::{Context, Error, Limit};

type Terms<R> = Vec<(Vec<u32>, <R as Ring>::Elem)>;

fn parse(variables: &str, polynomials: &str) -> Tape {
    slp_syntax::parse_system(format!("{variables}\n0\n{polynomials}").as_bytes()).unwrap().tape
}

fn compare(order: Order, a: &[u32], b: &[u32]) -> Ordering {
    let grevlex = |a: &[u32], b: &[u32]| {
        a.iter().sum::<u32>().cmp(&b.iter().sum()).then(b.iter().rev().cmp(a.iter().rev()))
    };
    match order {
        Order::Lex => a.cmp(b),
        Order::Elimination(k) => grevlex(&a[..k], &b[..k]).then(grevlex(&a[k..], &b[k..])),
        _ => grevlex(a, b),
    }
}

struct Textbook<'a, R>(&'a R, Order);

impl<R: Ring<Elem: PartialEq + std::fmt::Debug>> Textbook<'_, R> {
    /// `sum` minus the multiple of `by` whose leading term is `term`.
    fn cancel(&self, mut sum: Terms<R>, term: &(Vec<u32>, R::Elem), by: &Terms<R>) -> Terms<R> {
        let factor = self.0.neg(&self.0.div(&term.1, &by[0].1).unwrap());
        for (monomial, c) in by {
            let shifted =
                Vec::from_iter((0..monomial.len()).map(|k| monomial[k] + term.0[k] - by[0].0[k]));
            match sum.binary_search_by(|other| compare(self.1, &shifted, &other.0)) {
                Ok(at) => sum[at].1 = self.0.add(&sum[at].1, &self.0.mul(c, &factor)),
                Err(at) => sum.insert(at, (shifted, self.0.mul(c, &factor))),
            }
        }
        sum.retain(|term| !self.0.is_zero(&term.1));
        sum
    }

    fn remainder(&self, mut sum: Terms<R>, basis: &[Terms<R>]) -> Terms<R> {
        let mut done = 0;
        while let Some(term) = sum.get(done).cloned() {
            match basis.iter().find(|by| by[0].0.iter().zip(&term.0).all(|(a, b)| a <= b)) {
                Some(by) => sum = self.cancel(sum, &term, by),
                None => done += 1,
            }
        }
        sum
    }

    fn read(&self, polynomials: &[Sparse]) -> Vec<Terms<R>> {
        let term =
            |(c, exponents): &(_, Vec<u32>)| (exponents.clone(), self.0.rational(c).unwrap());
        polynomials.iter().map(|f| f.terms.iter().map(term).collect()).collect()
    }

    /// The basis is reduced, meets Buchberger's criterion, and spans the same ideal.
    fn check(&self, generators: &Tape, p: &BigUint, seed: u64) {
        let (ring, order, context) = (self.0, self.1, &mut Context::unobserved(seed));
        let found = basis(generators, p, order, Effort::UNLIMITED, context).unwrap().value;
        let elements = self.read(&found);
        for (index, f) in elements.iter().enumerate() {
            assert_eq!(f[0].1, ring.one());
            assert!(f.is_sorted_by(|a, b| compare(order, &a.0, &b.0).is_gt()));
            let others = [&elements[..index], &elements[index + 1..]].concat();
            assert_eq!(&self.remainder(f.clone(), &others), f, "seed {seed}");
            for g in &elements[..index] {
                let lcm =
                    (f[0].0.iter().zip(&g[0].0).map(|(a, b)| *a.max(b)).collect(), ring.one());
                let half = self.cancel(Vec::new(), &lcm, f);
                let difference = self.cancel(half.clone(), &half[0], g);
                assert_eq!(self.remainder(difference, &elements), [], "seed {seed}");
            }
        }
        let builder = Builder::new(generators.input_count());
        let expanded =
            normal_forms(&builder.tape(&[]), generators, p, order, Effort::UNLIMITED, context)
                .unwrap()
                .value;
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let point = Vec::from_iter(
            builder.inputs().iter().map(|_| ring.small(rng.random_range(0..1 << 20))),
        );
        let values = generators.eval(ring, &point).unwrap();
        for ((f, terms), value) in expanded.iter().zip(self.read(&expanded)).zip(&values) {
            assert_eq!(f.eval(ring, &point).as_ref(), Some(value));
            assert_eq!(self.remainder(terms, &elements), [], "seed {seed}");
        }
        for f in found.iter().take(2).chain(found.last()) {
            let target = builder.tape(&[f.eval(&builder, &builder.inputs()).unwrap()]);
            let cofactors =
                member(generators, &target, p, Effort::UNLIMITED, context).unwrap().value.unwrap();
            let sum = ring.dot(cofactors.eval(ring, &point).unwrap().iter().zip(&values));
            assert_eq!(Some(sum), f.eval(ring, &point), "seed {seed}");
        }
    }
}

fn random_system(rng: &mut ChaCha8Rng) -> Tape {
    let builder = Builder::new(3);
    let polynomials = Vec::from_iter((0..rng.random_range(1..=4)).map(|_| {
        (0..rng.random_range(2..5)).fold(builder.zero(), |sum, _| {
            let start = builder.small(rng.random_range(-9..10));
            let term = (0..rng.random_range(0..4)).fold(start, |term, _| {
                builder.mul(&term, &builder.inputs()[rng.random_range(0..3)])
            });
            builder.add(&sum, &term)
        })
    }));
    builder.tape(&polynomials)
}

#[test]
fn random_bases_meet_the_definition() {
    let long = BigUint::from((1u128 << 89) - 1);
    for seed in 0..360 {
        let system = random_system(&mut ChaCha8Rng::seed_from_u64(seed));
        let order = [Order::Grevlex, Order::Lex, Order::Elimination(1), Order::Elimination(2)]
            [seed as usize / 6 % 4];
        match [0, 1, 2, 3, 65521, u64::MAX - 58][seed as usize % 6] {
            0 => Textbook(&Rationals, order).check(&system, &BigUint::ZERO, seed),
            1 => Textbook(&BigField::new(long.clone()).unwrap(), order).check(&system, &long, seed),
            p => Textbook(&WordField::new(p).unwrap(), order).check(&system, &p.into(), seed),
        }
    }
}

fn cyclic(n: usize) -> Tape {
    let builder = Builder::new(n);
    let x = builder.inputs();
    let run = |start, length| {
        (0..length).fold(builder.one(), |m, k| builder.mul(&m, &x[(start + k) % n]))
    };
    let sum =
        |length| (0..n).fold(builder.zero(), |sum, start| builder.add(&sum, &run(start, length)));
    let last = builder.sub(&run(0, n), &builder.one());
    builder.tape(&Vec::from_iter((1..n).map(sum).chain([last])))
}

#[test]
fn random_combinations_change_nothing_but_the_certainty() {
    let system = cyclic(7);
    for p in [65521, (1u128 << 89) - 1].map(BigUint::from) {
        let [quick, sure] = [false, true].map(|prove| {
            let effort = Effort { prove, ..Effort::UNLIMITED };
            basis(&system, &p, Order::Grevlex, effort, &mut Context::unobserved(0)).unwrap()
        });
        assert!(quick.is_proved == (p.bits() > 64) && sure.is_proved);
        assert_eq!(sure.value.len(), 209);
        assert!(quick.value.iter().map(|f| &f.terms).eq(sure.value.iter().map(|f| &f.terms)));
    }
}

#[test]
fn many_primes_serve_where_exact_arithmetic_is_slow() {
    let system =
        parse("x,y,z", "x^3 + 7^90*y*z - z + 1, y^3 - 5^90/3*x*z + x - 2, z^2 + 3^90*x*y - y + x");
    let found =
        basis(&system, &BigUint::ZERO, Order::Lex, Effort::UNLIMITED, &mut Context::unobserved(0))
            .unwrap();
    assert!(!found.is_proved);
    let field = WordField::new(1_000_003).unwrap();
    let image = basis(
        &system,
        &1_000_003u32.into(),
        Order::Lex,
        Effort::UNLIMITED,
        &mut Context::unobserved(0),
    )
    .unwrap();
    let textbook = Textbook(&field, Order::Lex);
    assert_eq!(textbook.read(&found.value), textbook.read(&image.value));
}

#[test]
fn the_radical_is_larger_than_the_ideal() {
    let ideal = parse("x,y", "x^2, x*y");
    for (target, in_ideal, in_radical) in
        [("x", false, true), ("y", false, false), ("x*y^2 - x^3", true, true), ("0", true, true)]
    {
        let (target, p) = (parse("x,y", target), BigUint::ZERO);
        let found =
            member(&ideal, &target, &p, Effort::UNLIMITED, &mut Context::unobserved(0)).unwrap();
        assert_eq!((found.value.is_some(), found.is_proved), (in_ideal, true));
        assert_eq!(
            radical_member(&ideal, &target, &p, Effort::UNLIMITED, &mut Context::unobserved(0))
                .unwrap()
                .value,
            in_radical
        );
    }
}

#[test]
fn limits_and_bad_questions_give_errors() {
    let within = |system: &Tape, p: u32, order, effort, mut context: Context| {
        basis(system, &p.into(), order, effort, &mut context).unwrap_err()
    };
    let (system, order, plain) = (cyclic(6), Order::Grevlex, Context::unobserved(0));
    let cramped = Context::new(0, plain.observer, Some(50_000));
    let error = within(&system, 7, order, Effort::UNLIMITED, cramped);
    assert!(matches!(error, Error::Limit(Limit::Memory { .. })));
    assert_eq!(within(&system, 0, order, Effort::up_to(50_000), plain.clone()), Limit::Work.into());
    let cancelling = Context::new(0, &|_| ControlFlow::Break(()), None);
    assert_eq!(within(&system, 7, Order::Lex, Effort::UNLIMITED, cancelling), Error::Cancelled);

    let ask = |system: &Tape, p, order| within(system, p, order, Effort::UNLIMITED, plain.clone());
    assert!(matches!(ask(&system, 9, Order::Lex), Error::Invalid(_)));
    assert!(matches!(ask(&system, 7, Order::Elimination(7)), Error::Invalid(_)));
    assert!(matches!(ask(&parse("x", "x/7"), 7, Order::Lex), Error::Invalid(_)));
    assert!(matches!(ask(&parse("x", "x^40000"), 7, Order::Lex), Error::Limit(_)));
}

/// Every monomial up to the degree, but for a share that is left out.
fn dense_system(variables: usize, degree: usize, density: f64, rng: &mut ChaCha8Rng) -> Tape {
    let builder = Builder::new(variables);
    let mut monomials = vec![(builder.one(), 0, 0)];
    let mut next = 0;
    while let Some(&(monomial, first, own_degree)) = monomials.get(next) {
        for k in (first..variables).filter(|_| own_degree < degree) {
            monomials.push((builder.mul(&monomial, &builder.inputs()[k]), k, own_degree + 1));
        }
        next += 1;
    }
    let polynomial = |_| {
        monomials.iter().fold(builder.zero(), |sum, (monomial, ..)| {
            let c = i64::from(rng.random_bool(density)) * rng.random_range(-99..100);
            builder.add(&sum, &builder.mul(&builder.small(c), monomial))
        })
    };
    builder.tape(&Vec::from_iter((0..variables).map(polynomial)))
}

#[test]
fn bases_whose_rows_share_their_columns_meet_the_definition() {
    let primes = [2, 5, 32003, (1 << 31) - 1, (1 << 49) - 81, (1 << 61) - 1];
    for (seed, p) in (0..18).zip(primes.into_iter().cycle()) {
        let (variables, degree, density) =
            [(5, 2, 1.0), (3, 4, 0.4), (5, 2, 0.3)][seed as usize / 6];
        let system = dense_system(variables, degree, density, &mut ChaCha8Rng::seed_from_u64(seed));
        Textbook(&WordField::new(p).unwrap(), Order::Grevlex).check(&system, &p.into(), seed);
    }
}

#[test]
fn replayed_traces_give_what_exact_arithmetic_gives_on_any_number_of_threads() {
    let mut by_primes = 0;
    for seed in 0..9 {
        let order = [Order::Grevlex, Order::Lex, Order::Elimination(2)][seed as usize % 3];
        let (variables, degree, density) =
            [(4, 2, 1.0), (3, 3, 0.6), (5, 2, 0.5)][seed as usize / 3];
        let system = dense_system(variables, degree, density, &mut ChaCha8Rng::seed_from_u64(seed));
        let [quick, sure] = [false, true].map(|prove| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1 + seed as usize % 4).build();
            let (effort, context) =
                (Effort { prove, ..Effort::UNLIMITED }, &mut Context::unobserved(seed));
            pool.unwrap()
                .install(|| basis(&system, &BigUint::ZERO, order, effort, context))
                .unwrap()
        });
        assert_eq!(quick.value, sure.value, "seed {seed}");
        by_primes += usize::from(!quick.is_proved);
    }
    assert!(by_primes >= 3, "{by_primes}");
}
