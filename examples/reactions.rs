//! The steady states of a reaction network that is known only at run time.
//!
//! Run it with `cargo run --example reactions`.

use straightline::prelude::*;
use straightline::{RealAlgebraic, SolveError};

/// How many of each species it takes and gives, and its rate constant.
type Reaction = (Vec<u64>, Vec<u64>, f64);

/// The steady states under mass action in which every concentration is positive.
fn steady_states(
    species: &[&str],
    network: &[Reaction],
) -> Result<Vec<Vec<RealAlgebraic>>, SolveError> {
    let amounts = Vec::from_iter(species.iter().copied().map(Expr::variable));
    let mut slopes = vec![Expr::from(0); species.len()];
    for (taken, given, constant) in network {
        let rate =
            amounts.iter().zip(taken).map(|(x, &count)| x.pow(count)).product::<Expr>() * constant;
        for (slope, (&taken, &given)) in slopes.iter_mut().zip(taken.iter().zip(given)) {
            *slope += &rate * (Expr::from(given) - taken);
        }
    }
    let slopes = Expr::circuit(&amounts, &slopes)?;
    println!("{slopes}\n");
    let solutions = solve(&slopes)?;
    let states = solutions.all_real()?.iter().map(|point| point.values());
    Ok(states.filter(|state| state.iter().all(|amount| *amount > 0)).collect())
}

/// Wilhelm's smallest bistable network, with a slow supply of X.
fn bistable(supply: f64) -> Vec<Reaction> {
    vec![
        (vec![0, 1], vec![2, 0], 8.0),
        (vec![2, 0], vec![1, 1], 1.0),
        (vec![1, 1], vec![0, 1], 1.0),
        (vec![1, 0], vec![0, 0], 1.5),
        (vec![0, 0], vec![1, 0], supply),
    ]
}

fn main() -> Result<(), SolveError> {
    for state in steady_states(&["X", "Y"], &bistable(0.6))? {
        println!("X = {:.6}, Y = {:.6}", state[0].to_f64(), state[1].to_f64());
    }
    Ok(())
}

#[test]
fn without_a_supply_the_states_are_whole() {
    main().unwrap();
    assert_eq!(steady_states(&["X", "Y"], &bistable(0.6)).unwrap().len(), 3);
    // Y = X²/8 leaves X (X - 2) (X - 6) = 0.
    let states = steady_states(&["X", "Y"], &bistable(0.0)).unwrap();
    assert!(states.len() == 2 && states[0][0] == 2 && states[1][0] == 6);
}
