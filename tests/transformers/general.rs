use slp_core::kind::{Network, Polynomial, Rational};
use slp_core::rings::{Rationals, Series};
use slp_core::{BigRational, Matrix, Ring, Wire};
use straightline::prelude::*;
use straightline::transform::TransformError;

use super::oracle::{Polynomials, Sparse, degree, expanded, integer};
use super::random::{flat, for_seeds};

#[test]
fn composition_evaluates_one_after_the_other() {
    let mut defined = 0;
    for_seeds(200, |random| {
        let outer = random.circuit::<Network>(2, 2, 6);
        let inner = random.circuit::<Rational>(3, 2, 6);
        let point = random.point(3);
        let expected = inner.eval(&Rationals, &point).and_then(|y| outer.eval(&Rationals, &y));
        let Ok(expected) = expected else { return };
        let both = outer.compose(&inner).unwrap();
        assert_eq!(both.eval(&Rationals, &point), Ok(expected));
        assert!(both.size() <= outer.size() + inner.size());
        assert!(both.nonscalar_size() <= outer.nonscalar_size() + inner.nonscalar_size());
        assert!(both.depth() <= outer.depth() + inner.depth());
        defined += 1;
    });
    assert!(defined > 80);
}

#[test]
fn substitutions_agree_with_those_in_expanded_polynomials() {
    for_seeds(60, |random| {
        let f = random.circuit::<Polynomial>(3, 2, 6);
        let (plane, value) = (Polynomials(2), random.fraction());
        let fixed = f.specialize(&[("x[1]", value.clone())]).unwrap();
        let mut point = plane.variables();
        point.insert(1, plane.constant(value));
        assert_eq!(expanded(&fixed), f.eval(&plane, &point).unwrap());
        assert_eq!(fixed.input_names(), ["x[0]", "x[2]"]);
        assert!(fixed.size() <= f.size() && fixed.depth() <= f.depth());

        let (matrix, shift) = (Matrix::new(3, 3, random.point(9)).unwrap(), random.point(3));
        let x = random.point(3);
        let image = (0..3).map(|i| Rationals.dot(matrix[i].iter().zip(&x)) + &shift[i]).collect();
        let moved = f.change_variables(matrix, &shift).unwrap();
        assert_eq!(moved.eval(&Rationals, &x), f.eval(&Rationals, &image));
        assert!(moved.nonscalar_size() <= f.nonscalar_size());
        assert!(moved.nonscalar_depth() <= f.nonscalar_depth());
    });
}

#[test]
fn derivatives_agree_with_dual_numbers() {
    let mut defined = 0;
    for_seeds(200, |random| {
        let (f, point) = (random.circuit::<Rational>(3, 2, 12), random.point(3));
        let jacobian = f.jacobian().unwrap();
        assert!(jacobian.nonscalar_size() <= 5 * f.nonscalar_size());
        let first = flat::<Polynomial>(2, |_, y| vec![y[0]]).compose(&f).unwrap();
        let gradient = first.reshape::<Vec<Wire>, Wire>().unwrap().gradient().unwrap();
        assert!(gradient.nonscalar_size() <= 3 * first.nonscalar_size());
        if f.eval(&Rationals, &point).is_err() {
            return;
        }
        let slopes = jacobian.eval(&Rationals, &point).unwrap();
        assert_eq!(gradient.eval(&Rationals, &point).unwrap(), slopes[0]);
        for j in 0..3 {
            let nudged = (0..3).map(|k| vec![point[k].clone(), integer((k == j).into())]).collect();
            let duals = f.eval(&Series::new(Rationals, 2), &nudged).unwrap();
            assert!(slopes.iter().zip(&duals).all(|(row, dual)| row[j] == dual[1]));
        }
        defined += 1;
    });
    assert!(defined > 100);
}

#[test]
fn divided_differences_are_the_quotients_of_their_definition() {
    for_seeds(60, |random| {
        let f = random.circuit::<Polynomial>(3, 2, 5);
        let differences = f.divided_differences().unwrap();
        assert!(differences.nonscalar_size() <= 10 * f.nonscalar_size());
        let (ring, found) = (Polynomials(6), expanded(&differences));
        let xy = ring.variables();
        let at =
            |moved: usize| f.eval(&ring, &[&xy[3..3 + moved], &xy[moved..3]].concat()).unwrap();
        for (row, i) in (0..2).flat_map(|row| (0..3).map(move |i| (row, i))) {
            let change = ring.mul(&found[3 * row + i], &ring.sub(&xy[i], &xy[3 + i]));
            assert_eq!(change, ring.sub(&at(i)[row], &at(i + 1)[row]));
        }
    });
}

fn terms_where(f: &Sparse, image: impl Fn(&[u64]) -> Option<Vec<u64>>) -> Sparse {
    f.iter().filter_map(|(monomial, c)| Some((image(monomial)?, c.clone()))).collect()
}

#[test]
fn parts_and_homogenisation_sort_the_monomials_by_degree() {
    for_seeds(120, |random| {
        let (f, d) = (random.circuit::<Polynomial>(3, 2, 8), random.below(10));
        let (parts, terms) = (f.homogeneous_parts(d).unwrap(), expanded(&f));
        assert!(parts.nonscalar_size() <= f.nonscalar_size() * d * d.saturating_sub(1) / 2);
        assert!(parts.nonscalar_depth() <= f.nonscalar_depth());
        let of_degree = |k: u64| {
            let keep = move |m: &[u64]| (m.iter().sum::<u64>() == k).then(|| m.to_vec());
            terms.iter().map(move |f| terms_where(f, keep))
        };
        assert_eq!(expanded(&parts), (0..=d as u64).flat_map(of_degree).collect::<Vec<_>>());

        let forms = f.homogenize().unwrap();
        for (form, f) in expanded(&forms).iter().zip(&terms) {
            let filled = |m: &[u64]| Some([&[degree(f) - m.iter().sum::<u64>()], m].concat());
            assert_eq!(*form, terms_where(f, filled));
        }
        if terms.iter().map(degree).eq(f.tape().degree_bounds()) {
            assert!(forms.size() <= f.size() * (2 * 3 + 2));
        }
    });
}

#[test]
fn cancelling_leading_terms_do_not_count_toward_a_degree() {
    let line = flat::<Polynomial>(1, |ring, x| {
        vec![ring.sub(&ring.pow(&ring.add(&x[0], &ring.one()), 2), &ring.pow(&x[0], 2))]
    });
    assert_eq!(line.homogenize().unwrap().monomials(9).unwrap()[0].to_string(), "h + 2*x[0]");
    let coefficients = line.coefficients("x[0]").unwrap().eval(&Rationals, &vec![]).unwrap();
    assert_eq!(coefficients, [[integer(1), integer(2)]]);
}

#[test]
fn coefficients_sort_the_monomials_by_one_exponent() {
    for_seeds(100, |random| {
        let f = random.circuit::<Polynomial>(3, 2, 8);
        let coefficients = f.coefficients("x[1]").unwrap();
        let bound = f.nonscalar_size() * (f.degree_bound() as usize + 2).pow(2) / 4;
        assert!(coefficients.nonscalar_size() <= bound);
        let found = coefficients.eval(&Polynomials(2), &Polynomials(2).variables()).unwrap();
        for (found, f) in found.iter().zip(expanded(&f)) {
            let top = f.keys().map(|m| m[1]).max().unwrap_or(0);
            let of_power = |k| terms_where(&f, |m| (m[1] == k).then(|| vec![m[0], m[2]]));
            assert_eq!(*found, (0..=top).map(of_power).collect::<Vec<_>>());
        }
    });
}

#[test]
fn expansion_lists_the_terms_in_graded_order() {
    for_seeds(100, |random| {
        let f = random.circuit::<Polynomial>(3, 2, 8);
        assert_eq!(expanded(&f.expand(1000).unwrap()), expanded(&f));
        for (found, expected) in f.monomials(1000).unwrap().iter().zip(expanded(&f)) {
            let dense = |(c, powers): (&BigRational, &[(usize, u64)])| {
                let mut exponents = vec![0; 3];
                powers.iter().for_each(|&(input, exponent)| exponents[input] = exponent);
                (exponents, c.clone())
            };
            let mut expected: Vec<_> = expected.into_iter().rev().collect();
            expected.sort_by_key(|(m, _)| std::cmp::Reverse(m.iter().sum::<u64>()));
            assert_eq!(found.terms().map(dense).collect::<Vec<_>>(), expected);
        }
    });
}

#[test]
fn cleared_denominators_keep_the_values_and_the_domain() {
    let mut outcomes = [0; 2];
    for_seeds(200, |random| {
        let f = random.circuit::<Rational>(2, 2, 12);
        let cleared = f.clear_denominators().unwrap();
        let parts = [cleared.numerators, cleared.denominators, cleared.nonzero];
        assert!(parts.iter().all(|p| p.size() <= 4 * f.size() && p.depth() <= 2 * f.depth()));
        for _ in 0..4 {
            let point = vec![integer(random.below(4) as i64 - 1), integer(random.below(4) as i64)];
            let [above, below, nonzero] =
                parts.each_ref().map(|p| p.eval(&Rationals, &point).unwrap());
            let is_defined = !nonzero.contains(&integer(0));
            let quotients =
                is_defined.then(|| above.iter().zip(&below).map(|(a, b)| a / b).collect());
            assert_eq!(f.eval(&Rationals, &point).ok(), quotients);
            outcomes[usize::from(is_defined)] += 1;
        }
    });
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn depth_reduction_keeps_the_polynomials() {
    for_seeds(150, |random| {
        let f = random.circuit::<Polynomial>(2, 2, 12);
        let shallow = f.reduce_depth().unwrap();
        assert_eq!(expanded(&shallow), expanded(&f));
        let levels = f.degree_bound().next_power_of_two().ilog2() as usize;
        assert!(shallow.nonscalar_depth() <= 2 * levels);
        let parts = f.homogeneous_parts(f.degree_bound() as usize).unwrap().tape().gates().len();
        let width = parts.next_power_of_two().ilog2() as usize;
        assert!(shallow.size() <= 3 * parts.pow(3));
        assert!(shallow.depth() <= (2 * levels + 2) * (width + 2));
    });
}

#[test]
fn depth_reduction_flattens_horners_rule() {
    let horner = flat::<Polynomial>(33, |ring, x| {
        vec![x[2..].iter().fold(x[1], |sum, c| ring.add(&ring.mul(&sum, &x[0]), c))]
    });
    let shallow = horner.reduce_depth().unwrap();
    assert_eq!(expanded(&shallow), expanded(&horner));
    assert_eq!(horner.nonscalar_depth(), 31);
    assert!(shallow.nonscalar_depth() <= 10 && shallow.depth() < horner.depth() / 3);
}

fn is_limit<T>(outcome: Result<T, TransformError>) -> bool {
    matches!(outcome, Err(TransformError::Limit { .. }))
}

#[test]
fn growth_past_a_limit_is_an_error() {
    let squared = |times: usize, scale: i64, shift: i64| {
        flat::<Polynomial>(1, |ring, x| {
            let base = ring.add(&ring.mul(&ring.small(scale), &x[0]), &ring.small(shift));
            vec![(0..times).fold(base, |y, _| ring.mul(&y, &y))]
        })
    };
    assert!(squared(3, 1, 1).monomials(9).is_ok());
    assert!(is_limit(squared(3, 1, 1).monomials(8)));
    assert!(is_limit(squared(64, 1, 0).monomials(8)));
    assert!(is_limit(squared(64, 1, 0).homogenize()));
    assert!(is_limit(squared(1, 1, 0).homogeneous_parts(usize::MAX)));
    assert!(is_limit(squared(40, 2, 0).expand(8)));
    assert!(is_limit(squared(40, 1, 0).specialize(&[("x[0]", 3)])));
    assert!(is_limit(squared(40, 1, 3).homogeneous_parts(1)));
    assert!(is_limit(squared(2000, 1, 0).is_identically_zero()));
}

#[test]
fn wrong_names_and_lengths_are_errors() {
    let f = flat::<Rational>(2, |ring, x| vec![ring.div(&x[0], &x[1]).unwrap()]);
    let named = |name: &str| Err(TransformError::InputName(name.to_owned()));
    assert_eq!(f.specialize(&[("z", 1)]), named("z"));
    assert_eq!(f.specialize(&[("x[0]", 1), ("x[0]", 2)]), named("x[0]"));
    assert_eq!(f.specialize(&[("x[1]", 0)]), Err(TransformError::DivisionByZero));
    assert_eq!(f.compose(&f).unwrap_err().to_string(), "expected 2 wires, but found 1");
    assert!(f.change_variables([[1, 0]], &[0, 0]).is_err());
    assert!(f.reshape::<[Wire; 3], Wire>().is_err());
}
