//! Random sets whose components are known because they were planted.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;

use super::{assert_meets_all, is_small, sample};

const NAMES: [&str; 3] = ["x", "y", "z"];

/// A sphere, or with radius zero a point.
struct Ball {
    centre: Vec<i32>,
    radius: f64,
}

impl Ball {
    /// Balls that do not meet, some of them tiny.
    fn scattered(rng: &mut ChaCha8Rng, variables: usize, count: usize, radii: &[f64]) -> Vec<Self> {
        let mut places = Vec::from_iter(-4..=4);
        places.shuffle(rng);
        let ball = |&place: &i32| Self {
            centre: (0..variables)
                .map(|axis| if axis == 0 { 3 * place } else { rng.random_range(-9..=9) })
                .collect(),
            radius: radii[rng.random_range(0..radii.len())],
        };
        places[..count].iter().map(ball).collect()
    }

    fn equation(&self) -> String {
        let squares = self.centre.iter().zip(NAMES).map(|(c, x)| format!("({x} - ({c}))^2"));
        format!("({} - {}^2)", Vec::from_iter(squares).join(" + "), self.radius)
    }

    fn gap(&self, point: &[f64]) -> f64 {
        let squares = self.centre.iter().zip(point).map(|(&c, x)| (x - f64::from(c)).powi(2));
        squares.sum::<f64>().sqrt() - self.radius
    }
}

fn product(balls: &[Ball]) -> String {
    Vec::from_iter(balls.iter().map(Ball::equation)).join(" * ")
}

/// The same polynomial, with no factor in sight.
fn expanded(text: &str) -> String {
    let polynomial = System::parse(text).unwrap().polynomial(text).unwrap();
    polynomial.monomials(10_000).unwrap().to_string()
}

fn for_seeds(count: u64, test: impl Fn(&mut ChaCha8Rng, u64)) {
    (0..count).for_each(|seed| test(&mut ChaCha8Rng::seed_from_u64(seed), seed));
}

#[test]
fn spheres_and_isolated_points() {
    for_seeds(12, |rng, seed| {
        let (variables, count) = if seed % 3 == 0 { (3, 2) } else { (2, 4) };
        let balls = Ball::scattered(rng, variables, count, &[0.0, 1e-6, 0.5, 1.25]);
        assert_meets_all(&product(&balls), seed, &balls, |ball, x| is_small(ball.gap(x)));
    });
}

#[test]
fn smooth_ovals_around_planted_points() {
    for_seeds(8, |rng, seed| {
        let balls = Ball::scattered(rng, 2, 3, &[0.0]);
        let text = format!("{} = 1/100", product(&balls));
        assert_meets_all(&text, seed, &balls, |ball, x| ball.gap(x) < 0.1);
    });
}

#[test]
fn hidden_multiple_factors() {
    for_seeds(6, |rng, seed| {
        let balls = Ball::scattered(rng, 2, 2, &[0.0, 0.5, 1.25]);
        let text = expanded(&format!("{} * {}", product(&balls), balls[0].equation()));
        assert_meets_all(&text, seed, &balls, |ball, x| is_small(ball.gap(x)));
    });
}

#[test]
fn unbounded_sheets() {
    for_seeds(10, |rng, seed| {
        let [a, b, c] = [0; 3].map(|_| rng.random_range(-5..=5));
        let levels = [0; 3].map(|_| f64::from(rng.random_range(-40..=40)) / 4.0);
        let sheet = |level| format!("(z - ({a})*x*y - ({b})*x^2 - ({c})*y - ({level}))");
        let text = format!("x, y, z\n0\n{}", levels.map(sheet).join(" * "));
        assert_meets_all(&text, seed, &levels, |level, point| {
            let ([x, y, z], [a, b, c]) = ([0, 1, 2].map(|i| point[i]), [a, b, c].map(f64::from));
            is_small((z - a * x * y - b * x * x - c * y - level) / (1.0 + x * x + y * y))
        });
    });
}

#[test]
fn space_curves_over_planted_ovals() {
    for_seeds(6, |rng, seed| {
        let balls = Ball::scattered(rng, 2, 2, &[0.0, 0.5, 1.25]);
        let text = format!("{}, z^2 = x^2 + {}", product(&balls), rng.random_range(1..9));
        let sides = Vec::from_iter(balls.iter().flat_map(|ball| [(ball, -1.0), (ball, 1.0)]));
        assert_meets_all(&text, seed, &sides, |(ball, sign), x| {
            is_small(ball.gap(x)) && sign * x[2] > 0.0
        });
    });
}

#[test]
fn tangent_surfaces_in_space() {
    for_seeds(5, |rng, seed| {
        // The second surface touches the cylinder along two circles, and misses it elsewhere.
        let (ball, low) =
            (Ball::scattered(rng, 2, 1, &[0.5, 1.25]).remove(0), rng.random_range(-9..0));
        let cylinder = ball.equation();
        let text = format!("{cylinder}, (z - ({low}))^2*(z - 2)^2 + x*{cylinder}");
        assert_meets_all(&text, seed, &[low, 2], |&z, x| {
            is_small(ball.gap(x)) && x[2] == f64::from(z)
        });
    });
}

#[test]
fn every_region_of_an_arrangement_of_lines() {
    for_seeds(6, |rng, seed| {
        // Tangents of a parabola: no two are parallel, and no three meet.
        let mut slopes = Vec::from_iter(-5..=5);
        slopes.shuffle(rng);
        let lines = slopes[..4].iter().map(|t| format!("y - 2*({t})*x + ({t})^2 != 0"));
        let points = sample(&Vec::from_iter(lines).join(", "), seed);
        let signs = |x: &Vec<f64>| {
            let slopes = slopes[..4].iter().map(|&t| f64::from(t));
            Vec::from_iter(slopes.map(|t| x[1] - 2.0 * t * x[0] + t * t > 0.0))
        };
        let regions = std::collections::HashSet::<_>::from_iter(points.iter().map(signs));
        assert_eq!(regions.len(), 11, "seed {seed}");
    });
}
