use slp_core::kind::Polynomial;
use slp_core::rings::{IntegersMod, Rationals};
use slp_core::{BigRational, Circuit, Layout, Ring, Wire};
use straightline::prelude::*;
use straightline::transform::TransformError;

use super::oracle::{determinant, divide, euclid, integer, monic};
use super::random::{Random, for_seeds, unknowns};

type Two = (Vec<Wire>, Vec<Wire>);

fn pair(m: usize, n: usize) -> Circuit<Two, Two> {
    unknowns(Layout::List(vec![Layout::wires(m + 1), Layout::wires(n + 1)]))
}

fn single(degree: usize) -> Circuit<Vec<Wire>, Vec<Wire>> {
    unknowns(Layout::wires(degree + 1))
}

fn from_roots(lead: &BigRational, roots: &[BigRational]) -> Vec<BigRational> {
    roots.iter().fold(vec![lead.clone()], |p, root| {
        let (raised, padded) = ([&[integer(0)], &p[..]].concat(), [&p[..], &[integer(0)]].concat());
        raised.iter().zip(&padded).map(|(a, b)| a - root * b).collect()
    })
}

/// Every list of so many residues.
fn all_lists(length: usize, prime: u64) -> impl Iterator<Item = Vec<u64>> {
    let digits = move |code: u64| (0..length as u32).map(|k| code / prime.pow(k) % prime).collect();
    (0..prime.pow(length as u32)).map(digits)
}

#[test]
fn resultants_and_discriminants_are_products_over_the_roots() {
    for_seeds(60, |random| {
        let (m, n) = (random.below(6), random.below(5));
        let (a, b, roots, others) = (integer(3), integer(-2), random.point(m), random.point(n));
        let (p, q) = (from_roots(&a, &roots), from_roots(&b, &others));
        let gaps = roots.iter().flat_map(|x| others.iter().map(move |y| x - y));
        let expected = a.pow(n as i32) * b.pow(m as i32) * gaps.product::<BigRational>();
        let resultant = pair(m, n).resultant().unwrap();
        assert_eq!(resultant.eval(&Rationals, &(p.clone(), q)), Ok(expected));
        assert!(resultant.nonscalar_size() <= (m + n).pow(4) / 4);
        if m == 0 {
            return assert_eq!(
                single(m).discriminant(),
                Err(TransformError::TooFewCoefficients(2))
            );
        }
        let gaps = (0..m).flat_map(|i| (0..i).map(move |j| (i, j)));
        let gaps: BigRational = gaps.map(|(i, j)| &roots[i] - &roots[j]).product();
        let discriminant = single(m).discriminant().unwrap();
        assert_eq!(discriminant.eval(&Rationals, &p), Ok(a.pow(2 * m as i32 - 2) * gaps.pow(2)));
        assert!(discriminant.nonscalar_size() <= 4 * m.pow(4));
    });
}

#[test]
fn subresultants_are_minors_of_the_sylvester_matrix() {
    let ring = IntegersMod::new(1_000_000).unwrap();
    for_seeds(40, |random| {
        let (m, n) = (random.below(5), random.below(5));
        let mut draw = |degree| (0..=degree).map(|_| random.below(1000) as u64).collect::<Vec<_>>();
        let (p, q) = (draw(m), draw(n));
        let circuit = pair(m, n).subresultants().unwrap();
        assert!(circuit.nonscalar_size() <= (m + n).pow(5) / 4);
        let coefficient = |j: usize, k: usize| {
            let powers = || (j + 1..m + n - j).rev().chain([k]);
            let row = |f: &[u64], shift: usize| {
                let entry =
                    |power: usize| *power.checked_sub(shift).and_then(|i| f.get(i)).unwrap_or(&0);
                powers().map(entry).collect()
            };
            let upper = (0..n - j).rev().map(|shift| row(&p, shift));
            let rows: Vec<_> = upper.chain((0..m - j).rev().map(|shift| row(&q, shift))).collect();
            determinant(&ring, &rows)
        };
        let expected =
            (0..m.min(n)).map(|j| (0..=j).map(|k| coefficient(j, k)).collect()).collect();
        assert_eq!(circuit.eval(&ring, &(p.clone(), q.clone())), Ok(expected));
    });
}

#[test]
fn the_gcd_network_is_euclids_on_every_pair_over_small_fields() {
    for (m, n, prime) in [(0, 0, 3), (0, 2, 3), (3, 1, 5), (2, 3, 3), (3, 3, 3), (5, 4, 2)] {
        let (gcd, field) = (pair(m, n).gcd().unwrap(), IntegersMod::new(prime).unwrap());
        assert!(!gcd.tape().divides() && gcd.nonscalar_size() <= 8 * (m.max(n) + 1).pow(5));
        for mut p in all_lists(m + n + 2, prime) {
            let q = p.split_off(m + 1);
            let found = gcd.eval(&field, &(p.clone(), q.clone())).unwrap();
            assert_eq!(found.len(), m.max(n) + 1);
            assert_eq!(monic(&field, &found), euclid(&field, &p, &q), "{p:?} {q:?}");
        }
    }
}

#[test]
fn the_squarefree_network_divides_by_the_gcd_with_the_derivative() {
    for (degree, prime) in [(0, 3), (1, 3), (4, 5), (5, 3), (6, 2)] {
        let (part, field) =
            (single(degree).squarefree_part().unwrap(), IntegersMod::new(prime).unwrap());
        assert!(!part.tape().divides() && part.nonscalar_size() <= 8 * (degree + 1).pow(5));
        for p in all_lists(degree + 1, prime) {
            let slope: Vec<_> = (1..=degree).map(|k| field.mul(&(k as u64), &p[k])).collect();
            let gcd = euclid(&field, &p, &slope);
            let expected = if gcd.is_empty() { gcd } else { divide(&field, &p, &gcd)[0].clone() };
            let found = part.eval(&field, &p).unwrap();
            assert_eq!(found.len(), degree + 1);
            assert_eq!(monic(&field, &found), monic(&field, &expected), "{p:?}");
        }
    }
}

#[test]
fn a_gcd_with_a_circuit_is_that_with_its_coefficients() {
    let field = IntegersMod::new(3).unwrap();
    for_seeds(16, |random: &mut Random| {
        let degree = random.below(4);
        let q = random.circuit::<Polynomial>(degree + 2, 1, 8);
        let input = Layout::List(vec![Layout::wires(degree + 1), Layout::Wire]);
        let split = Circuit::<_, _>::from_tape(q.tape().clone(), input, Layout::Wire).unwrap();
        let gcd = single(degree).gcd_with(&split).unwrap();
        assert!(
            gcd.nonscalar_size() <= 8 * (degree + 1).pow(5) + 3 * q.size() * (degree + 1).pow(2)
        );
        let series = slp_core::rings::Series::new(field, 9);
        for p in all_lists(degree + 1, 3) {
            let point = p.iter().map(|&c| vec![c]).chain([vec![0, 1]]).collect();
            let q = q.eval(&series, &point).unwrap().remove(0);
            let expected = if p.iter().all(|&c| c == 0) { vec![] } else { euclid(&field, &p, &q) };
            assert_eq!(monic(&field, &gcd.eval(&field, &p).unwrap()), expected, "{p:?}");
        }
    });
}
