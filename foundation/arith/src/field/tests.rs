use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::{Kernel, is_prime};

use super::*;
use crate::{Polynomials, ResidueTable};

/// Random elements, and those whose limbs are all zeros or all ones.
fn elements<F: Field>(field: &F, rng: &mut ChaCha8Rng) -> Vec<F::Elem> {
    let mut values = Vec::from_iter([0, 1, -1, 2, -2].map(|value| field.small(value)));
    let limbs = field.characteristic().bits().div_ceil(64);
    for exponent in [48, 64, 64 * (limbs + 1), 64 * (limbs + 2)] {
        let power = field.pow(&field.small(2), exponent);
        values.push(field.sub(&power, &field.one()));
        values.extend(field.inverse(&power).map(|inverse| field.neg(&inverse)));
    }
    values.extend(field.samples(8, rng));
    values
}

fn check_scalars<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
    let (p, values) = (field.characteristic(), elements(field, rng));
    for a in &values {
        for b in &values {
            let (x, y) = (field.natural(a), field.natural(b));
            assert_eq!(field.natural(&field.add(a, b)), (&x + &y) % p);
            assert_eq!(field.natural(&field.sub(a, b)), (&x + p - &y) % p);
            assert_eq!(field.natural(&field.mul(a, b)), &x * &y % p);
        }
        assert_eq!(field.inverse(a).map(|b| field.natural(&b)), field.natural(a).modinv(p));
        assert_eq!(field.integer(&field.centred(a)), *a);
    }
    let signed = BigInt::from(p.clone());
    for value in [i64::MIN.into(), i64::MAX.into(), -&signed, -signed.pow(3) - 5, signed.pow(2) - 1]
    {
        assert_eq!(BigInt::from(field.natural(&field.integer(&value))), value.mod_floor(&signed));
    }
    let worst = vec![field.small(-1); 40_003];
    assert_eq!(field.dot_rows(&worst, &worst), field.small(40_003));
}

fn check_rows<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
    let (p, a) = (field.characteristic(), elements(field, rng));
    let b = Vec::from_iter(a.iter().rev().cloned());
    let natural = |value| field.natural(value);
    for (x, y) in a.iter().zip(&a[1..]) {
        let mut sum = a.clone();
        field.add_scaled(&mut sum, [(&a, x), (&b, y)]);
        for (index, total) in sum.iter().enumerate() {
            let expected =
                natural(&a[index]) * (natural(x) + 1u8) + natural(&b[index]) * natural(y);
            assert_eq!(field.natural(total), expected % p);
        }
    }
    let product = Polynomials(field).product(&a, &b);
    for (power, found) in product.iter().enumerate().take(a.len()) {
        let terms = a.iter().zip(b[..=power].iter().rev());
        let expected: BigUint = terms.map(|(x, y)| natural(x) * natural(y)).sum();
        assert_eq!(field.natural(found), expected % p);
    }
}

fn check_digits<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
    let (p, a) = (field.characteristic(), elements(field, rng));
    let mut words = vec![0; a.len() * (p.bits() as usize).div_ceil(DIGIT_BITS)];
    field.write_digits(&a, &mut words);
    for (index, value) in a.iter().enumerate() {
        let digits = words[index..].iter().step_by(a.len()).rev();
        let whole = digits.fold(BigUint::ZERO, |high, &digit| (high << DIGIT_BITS) + digit);
        assert_eq!(whole, field.natural(value));
    }
    let prime = (1 << 48) + 21;
    field.write_residues(&a, prime, &mut words);
    for (value, word) in a.iter().zip(words) {
        assert!(word >> 49 == 0 && field.natural(value) % prime == (word % prime).into());
    }
    let largest = (1 << 49) - 1;
    for count in [1, 2, 3, 4, 4095] {
        let radices = Vec::from_iter(a[2..].iter().cycle().take(count).cloned());
        let mut rows = vec![[largest]; count];
        let rows = Vec::from_iter(rows.iter_mut().map(|row| &mut row[..]));
        let mut found = [field.one()];
        field.read_digits(&rows, &radices, &a[2], &mut found);
        let radices: BigUint = radices.iter().map(|radix| field.natural(radix)).sum();
        assert_eq!(field.natural(&found[0]), (radices * largest + field.natural(&a[2])) % p);
    }
}

fn check_table<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
    let lanes = ResidueTable::<F>::LANES;
    let table = [vec![field.small(-1); lanes], field.samples(4 * lanes, rng)].concat();
    let mut residues = ResidueTable::new(field);
    for (rows, terms) in [(0, 0), (1, 1100), (5, 40)] {
        residues.catch_up(&table[..rows * lanes]);
        let sources = Vec::from_iter((0..terms).map(|_| rng.random_range(0..rows as u32)));
        let factors =
            if rows == 1 { vec![field.small(-1); terms] } else { field.samples(terms, rng) };
        let mut sum = vec![field.one(); lanes];
        residues.add_combination(&mut sum, &sources, &factors);
        for (lane, total) in sum.iter().enumerate() {
            let entries = sources.iter().map(|&source| &table[source as usize * lanes + lane]);
            assert_eq!(field.sub(total, &field.one()), field.dot(entries.zip(&factors)));
        }
    }
}

fn check<F: Field>(field: &F, rng: &mut ChaCha8Rng) {
    check_scalars(field, rng);
    check_rows(field, rng);
    check_digits(field, rng);
    check_table(field, rng);
}

#[test]
fn the_least_and_greatest_primes_of_each_length_match_big_integers() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for bits in [2, 16, 31, 49, 50, 55, 63, 64, 65, 96, 128, 129, 192, 254, 256, 257, 384, 385, 512]
    {
        let low = BigUint::from(1u8) << (bits - 1);
        let least = (0u32..).map(|more| &low + more).find(is_prime);
        let greatest = (1u32..).map(|less| &low * 2u8 - less).find(is_prime);
        for p in least.into_iter().chain(greatest) {
            for kernel in Kernel::available() {
                match u64::try_from(&p) {
                    Ok(p) => check(&WordField::with_kernel(p, kernel).unwrap(), rng),
                    Err(_) => check(&BigField::with_kernel(p.clone(), kernel).unwrap(), rng),
                }
            }
        }
    }
}

#[test]
fn a_prime_of_thousands_of_bits_matches_big_integers() {
    let field = BigField::new((BigUint::from(1u8) << 2203) - 1u8).unwrap();
    check(&field, &mut ChaCha8Rng::seed_from_u64(2));
}
