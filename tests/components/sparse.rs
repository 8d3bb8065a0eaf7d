//! Random sparse systems, whose bases have many factors.
//!
//! The oracle is the geometric method, which splits the witnesses of the system as it is.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::solving::Method;
use straightline::{SolveOptions, System};

use super::seeds;

const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

fn polynomial(terms: usize, rng: &mut ChaCha8Rng) -> String {
    let term = |_| {
        let factors = (0..rng.random_range(0..=2)).map(|_| VARIABLES[rng.random_range(0..4)]);
        let monomial = String::from_iter(factors.map(|variable| format!("*{variable}")));
        format!("({}){monomial}", [-1, 1, 2, -1234567][rng.random_range(0..4)])
    };
    format!("({})", Vec::from_iter((0..terms).map(term)).join(" + "))
}

fn system(rng: &mut ChaCha8Rng) -> String {
    let mut statements = Vec::new();
    for _ in 0..rng.random_range(2..=4) {
        let factor = polynomial(rng.random_range(1..=2), rng);
        statements.push(format!("{factor}*{}", polynomial(2, rng)));
    }
    if rng.random_bool(0.3) {
        statements.push(format!("{} != 0", polynomial(rng.random_range(1..=2), rng)));
    }
    statements.join(",\n")
}

#[test]
fn branching_on_factors_changes_no_answer() {
    let mut mixed = 0;
    for (seed, p) in seeds(0, 60).zip(["0", "0", "1073741827"].iter().cycle()) {
        let text = format!("a, b, c, d\n{p}\n{}", system(&mut ChaCha8Rng::seed_from_u64(seed)));
        let [branched, whole] = [Method::Auto, Method::Geometric].map(|method| {
            let options = SolveOptions::new().seed(seed).method(method);
            let answer = System::parse(&text).unwrap().components_with(&options);
            answer.unwrap_or_else(|error| panic!("{error}, with seed {seed} on\n{text}"))
        });
        let [table, expected] = [&branched, &whole].map(|answer| format!("{answer:#}"));
        let rows = |table: &str| table.lines().skip(1).map(String::from).collect::<Vec<_>>();
        assert_eq!(rows(&table), rows(&expected), "seed {seed} on\n{text}");
        let mut dimensions = branched.irreducible().iter().map(|c| c.dimension());
        mixed += usize::from(dimensions.next().is_some_and(|top| dimensions.any(|d| d < top)));
    }
    assert!(mixed >= 8, "only {mixed} varieties are of mixed dimension");
}
