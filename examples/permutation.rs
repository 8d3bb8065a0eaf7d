//! A hash permutation with any number of rounds: run it, and solve it for an input and an output
//! that both end in zero.
//!
//! Run it with `cargo run --example permutation`.

use straightline::SolveError;
use straightline::prelude::*;

/// It is 2 modulo 3, so cubing is a permutation.
const PRIME: u64 = 1_000_000_007;
const MIXING: [[u64; 3]; 3] = [[2, 1, 1], [1, 2, 1], [1, 1, 3]];
const CONSTANTS: [[u64; 3]; 4] = [[17, 4, 92], [61, 55, 8], [23, 70, 39], [5, 86, 44]];

slp! {
    type State = [Wire; 3];

    fn permute(mut state: State, rounds: usize) -> State {
        let cube = |x| x.pow(3);
        for round in 0..rounds {
            state = #MIXING * (state + #CONSTANTS[round]).map(cube);
        }
        state
    }
}

/// The first words `x` for which the image of `[x, second, 0]` ends in zero.
fn attack(second: u64, rounds: usize) -> Result<Vec<u64>, SolveError> {
    let last_word = slp!(<x> permute([x, #second, 0], #rounds)[2])?;
    let found = System::new(&last_word).modulo(PRIME)?.solve_rational()?;
    let word = |x: &BigRational| x.numer().try_into().expect("it is below the prime");
    found.points().iter().map(|point| point.coordinate("x").map(word)).collect()
}

fn main() -> Result<(), SolveError> {
    let field = IntegersMod::new(PRIME).expect("it exceeds 1");
    for second in 0..4 {
        for x in attack(second, 4)? {
            let input = [x, second, 0];
            println!("{input:?} goes to {:?}", permute(&field, &input, 4)?);
        }
    }
    Ok(())
}

#[test]
fn each_input_that_is_found_has_an_image_that_ends_in_zero() {
    main().unwrap();
    let round = |state: [u128; 3], constants: &[u64; 3]| {
        let cube = |i: usize| (state[i] + u128::from(constants[i])).pow(3);
        let mixed = |row: [u64; 3]| (0..3).map(|i| u128::from(row[i]) * cube(i)).sum::<u128>();
        MIXING.map(|row| mixed(row) % u128::from(PRIME))
    };
    let mut count = 0;
    for second in 0..8 {
        for x in attack(second, 3).unwrap() {
            assert_eq!(CONSTANTS[..3].iter().fold([x, second, 0].map(u128::from), round)[2], 0);
            count += 1;
        }
    }
    assert!(count > 2);
}
