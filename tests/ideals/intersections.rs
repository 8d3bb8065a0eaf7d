use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;
use straightline::solving::SolveErrorKind;

use super::{polynomial, system};

/// Each variety is made to pass through one known point, at which the matrix has an eigenvector.
#[test]
fn matrices_multiply_and_have_the_trace() {
    for seed in 0..12 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (variables, count) = [(2, 1), (2, 2), (3, 2)][seed as usize % 3];
        let (characteristic, prime) =
            [("0", (1 << 61) - 1), ("1000003", 1_000_003)][seed as usize % 2];
        let (field, point) = (IntegersMod::new(prime).unwrap(), [11, 17, 29][..variables].to_vec());
        let equations = Vec::from_iter((0..count).map(|_| {
            let f = polynomial(rng, variables, 2);
            format!("{f} - {}", f.replace('x', "11").replace('y', "17").replace('z', "29"))
        }));
        let system = system(variables, characteristic, &equations);
        let variety = system.ideal().complete_intersection().unwrap();
        let g = system.polynomial(&polynomial(rng, variables, 2)).unwrap();
        let matrix = variety.multiplication_matrix(&g).unwrap().eval(&field, &point).unwrap();
        let u = variety.primitive_form().eval(&field, &point).unwrap();
        let powers = Vec::from_iter((0..variety.degree() as u64).map(|k| field.pow(&u, k)));
        let mut trace = 0;
        for (j, power) in powers.iter().enumerate() {
            let image =
                field.dot(powers.iter().enumerate().map(|(i, power)| (&matrix[i][j], power)));
            let expected = field.mul(&g.eval(&field, &point).unwrap(), power);
            assert!(field.is_zero(&field.sub(&image, &expected)), "seed {seed}");
            trace = field.add(&trace, &matrix[j][j]);
        }
        assert_eq!(variety.trace(&g).unwrap().eval(&field, &point).unwrap(), trace, "seed {seed}");
    }
}

#[test]
fn a_hyperbola_needs_other_coordinates_and_has_units() {
    let hyperbola = Ideal::new(&slp!(<x, y> x * y - 1)).complete_intersection().unwrap();
    assert_eq!(hyperbola.degree(), 2);
    let inverse = hyperbola.divide(&slp!(<y> y), &slp!(<x> x)).unwrap().unwrap();
    let field = IntegersMod::new(1_000_003).unwrap();
    let x = field.inverse(&5).unwrap();
    assert_eq!(inverse.eval(&field, &vec![x, 5]).unwrap(), 25);
}

#[test]
fn other_varieties_are_refused() {
    for equations in ["(x - y)^2", "x*z, y*z", "x, x - 1"] {
        let error = System::parse(equations).unwrap().ideal().complete_intersection().unwrap_err();
        assert_eq!(error.kind(), SolveErrorKind::Invalid, "{equations}");
    }
}
