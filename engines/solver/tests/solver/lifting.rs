//! The way from one prime to the rationals.

use std::ops::ControlFlow;
use std::sync::Mutex;

use slp_run::Progress;
use slp_system::{Block, Resolution};

use crate::{multiplicities, parse, resolve, settings};

/// The answer, and all that was reported.
fn watched(text: &str) -> (Resolution, Vec<Progress>) {
    let heard = Mutex::new(Vec::new());
    let observer = |progress| {
        heard.lock().unwrap().push(progress);
        ControlFlow::Continue(())
    };
    let mut settings = settings(1);
    settings.observer = &observer;
    (resolve(&parse(text), &settings).unwrap(), heard.into_inner().unwrap())
}

/// Checks the points against those of the radical, and tells how many primes were solved.
fn primes_for(system: &str, radical: &str, expected: (usize, usize)) -> usize {
    let start = "x,y\n0\na := x^2 - 3^300*x + 5, b := 7^90*x^3 - 2, u := y - 11^80*x^2/13,";
    let (answer, heard) = watched(&format!("{start} {system}"));
    assert_eq!(multiplicities(&answer), [expected]);
    let simple = watched(&format!("{start} {radical}")).0;
    assert_eq!(answer.form, simple.form);
    assert_eq!(answer.blocks, [Block { multiplicity: expected.0, ..simple.blocks[0].clone() }]);
    let is_start = |step: &&Progress| matches!(step, Progress::Intersecting { equation: 1, .. });
    heard.chunk_by(|a, b| is_start(&a) == is_start(&b)).filter(|run| is_start(&&run[0])).count()
}

#[test]
fn multiple_points_are_lifted_from_one_prime() {
    // Some are second opinions. The answers take over twenty primes by Chinese remaindering.
    const FEW: usize = 5;
    assert!(primes_for("a^3 + u, u", "a, u", (3, 2)) <= FEW);
    assert!(primes_for("b^2 + u^3, u^2", "b, u", (4, 3)) <= FEW);
    // One multiplicity, with a Jacobian of rank 0 at some points and of rank 1 at the others.
    assert!(primes_for("a^2*b^4, u*(u + a)", "a*b, u*(u + a), u*b", (4, 8)) <= FEW);
}

#[test]
fn points_of_too_high_an_order_come_from_further_primes() {
    assert!(primes_for("a^13, u", "a, u", (13, 2)) > 10);
}

#[test]
fn the_precision_is_foreseen_within_a_half() {
    let systems = [
        "a,b,c\n0\n37*a^4 + 311*b*c^3 - 17, 91*b^4 - 55*a^3*c + a - 1003, 73*c^4 + 29*a^2*b*c - b + 2",
        "a,b,c,d\n0\n(3*a - 8*b + 5*c + 1)^3 + 7*d^3 - 2, (9*b + 4*c - 7*d)^3 - 6*a^3 + c, \
         (5*a + 2*c + 9*d - 3)^3 + b^3, 8*a*b - 5*c*d + 7*a*c - 3*b*d + 4",
    ];
    for system in systems {
        let steps = watched(system).1.into_iter().filter_map(|progress| match progress {
            Progress::Lifting { bits: bits @ 1.., expected_bits, .. } => {
                Some((bits, expected_bits))
            }
            _ => None,
        });
        let steps = Vec::from_iter(steps);
        let (guess, needed) = (steps[0].1, steps[steps.len() - 1].0);
        assert!(needed < 2 * guess && 2 * guess < 3 * needed, "{guess} for {needed}");
    }
}
