use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Fractions, WordField};
use slp_core::{BigInt, BigRational, Builder, Ring};
use slp_run::Context;
use slp_system::Problem;

use crate::images::Job;
use crate::irreducible::families::Families;

/// Three conjugate plane conics, thick in two directions by these powers, and a point.
fn conics_and_point(powers: [u64; 2], rng: &mut ChaCha8Rng) -> Problem {
    let ring = Builder::new(3);
    let [x, y, z] = ring.inputs()[..] else { unreachable!() };
    let mut long = || {
        let [a, b] = [0, 1].map(|_| BigInt::from(rng.random::<u128>() | 1));
        ring.constant(BigRational::new(a, b))
    };
    let level = ring.add(&z, &ring.mul(&long(), &x));
    let planes = ring.sub(&ring.pow(&level, 3), &long());
    let conic = ring.add(&ring.mul(&x, &y), &ring.add(&ring.mul(&level, &y), &long()));
    let curves = [ring.pow(&planes, powers[0]), ring.pow(&conic, powers[1])];
    let point = [x, y, z].map(|variable| ring.sub(&variable, &long()));
    let equations = Vec::from_iter(curves.iter().flat_map(|f| point.map(|g| ring.mul(f, &g))));
    Problem { tape: ring.tape(&equations), equation_count: 6, characteristic: 0u32.into() }
}

/// The loop over primes would hide a failure, so this calls the lifting itself.
#[test]
fn lifted_families_have_the_image_that_a_third_prime_gives() {
    for (seed, powers) in (0..).zip([[1, 1], [1, 1], [1, 1], [2, 1], [1, 3], [2, 2]]) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let problem = conics_and_point(powers, rng);
        let context = &mut Context::unobserved(seed);
        let mut job = Families::by_pieces(&problem);
        let fields = [0, 1, 2].map(|_| WordField::random(rng));
        let [first, second, third] = fields.each_ref().map(|f| job.image(f, context).unwrap());
        assert_eq!(first.0.len(), 2, "seed {seed}");

        let images = [(&fields[0], &first.1[..]), (&fields[1], &second.1[..])];
        let exact = job.lifted(&first.0, images, context).unwrap();
        assert!(exact.iter().any(|row| row.denominator.bits() > 200), "seed {seed}");
        let image = |row: Fractions| {
            Vec::from_iter(row.into_rationals().iter().map(|c| fields[2].rational(c).unwrap()))
        };
        assert_eq!(Vec::from_iter(exact.into_iter().map(image)), third.1, "seed {seed}");
    }
}
