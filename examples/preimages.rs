//! Which inputs does a round-reduced hash function send to a given digest?
//!
//! Each round takes a cube root, which has no short circuit. So the root is an unknown, and the
//! rounds become a tower of equations. Run it with `cargo run --release --example preimages`.

use straightline::prelude::*;
use straightline::solving::RationalSolutions;
use straightline::{SolveError, System};

/// It is 2 modulo 3, so every element has exactly one cube root.
const PRIME: u64 = 1_000_000_007;

slp! {
    /// A linear layer, and then a butterfly. Gives what must vanish if `root` is the round's cube
    /// root, and the next state.
    fn round(state: [Wire; 2], root: Wire, constant: Wire) -> (Wire, [Wire; 2]) {
        let (x, y) = (2 * state[0] + state[1] + constant, state[0] + state[1]);
        (root.pow(3) - (x - 5 * y.pow(2)), [x + 5 * root * (root - 2 * y), y - root])
    }

    /// Vanishes where four rounds send `(message, 0)` to a state that starts with the digest, 2028.
    fn preimage(message: Wire, roots: [Wire; 4]) -> Vec<Wire> {
        let (mut state, mut equations) = ([message, 0], Vec::new());
        for k in 0..4 {
            let (equation, next) = round(state, roots[k], k * k + 17);
            equations.push(equation);
            state = next;
        }
        equations.push(state[0] - 2028);
        equations
    }
}

fn preimages() -> Result<RationalSolutions, SolveError> {
    System::new(&preimage::circuit()).modulo(PRIME)?.solve_rational()
}

fn main() -> Result<(), SolveError> {
    println!("{}", preimages()?);
    Ok(())
}

#[test]
fn the_hash_function_sends_each_preimage_to_the_digest() {
    let p = i128::from(PRIME);
    let cube_root = |x: i128| {
        let root = BigInt::from(x).modpow(&((2 * p - 1) / 3).into(), &p.into());
        i128::try_from(root).unwrap()
    };
    let hash = |message: i128| {
        let round = |[a, b]: [i128; 2], k: i128| {
            let (x, y) = (2 * a + b + k * k + 17, a + b);
            let root = cube_root(x - 5 * y * y);
            [x + 5 * root * (root - 2 * y), y - root].map(|value| value.rem_euclid(p))
        };
        (0..4).fold([message, 0], round)[0]
    };
    main().unwrap();
    let found = preimages().unwrap();
    assert!(!found.points().is_empty());
    for point in found.points() {
        assert_eq!(hash(point.coordinates()[0].to_integer().try_into().unwrap()), 2028);
    }
}
