use num_traits::Zero;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::BigRational;
use slp_syntax::{parse_circuit, parse_system};

use crate::{integer, values};

/// Some text with the fewest parentheses, its value at (3, 5), and how tightly it binds.
fn expression(rng: &mut ChaCha8Rng, depth: u32) -> (String, BigRational, u8) {
    if depth == 0 {
        let n = rng.random_range(0..1000);
        let leaves = [
            ("x".to_owned(), integer(3)),
            ("y".to_owned(), integer(5)),
            (n.to_string(), integer(n)),
            (format!("{n}.5e-1"), integer(10 * n + 5) / integer(100)),
        ];
        let (text, value) = leaves.choose(rng).unwrap().clone();
        return (text, value, 4);
    }
    let mut operand = |binding| {
        let below = rng.random_range(0..depth);
        let (text, value, own) = expression(rng, below);
        (if own < binding { format!("({text})") } else { text }, value)
    };
    let [sum, term, factor, atom] = [0, 1, 2, 4].map(&mut operand);
    match rng.random_range(0..6) {
        0 => (format!("{} + {}", sum.0, term.0), sum.1 + term.1, 0),
        1 => (format!("{}-{}", sum.0, term.0), sum.1 - term.1, 0),
        2 => (format!("-{}", factor.0), -factor.1, 2),
        3 => (format!("{}**3", atom.0), atom.1.pow(3), 3),
        4 if !factor.1.is_zero() => (format!("{}/{}", term.0, factor.0), term.1 / factor.1, 1),
        _ => (format!("{}*{}", term.0, factor.0), term.1 * factor.1, 1),
    }
}

#[test]
fn printed_trees_keep_their_value() {
    for seed in 0..500 {
        let (text, value, _) = expression(&mut ChaCha8Rng::seed_from_u64(seed), 6);
        let file = parse_circuit(format!("x,y\n0\n{text}").as_bytes()).unwrap();
        assert_eq!(values(&file.tape, &[3, 5]), [value], "{text}");
    }
}

#[test]
fn token_soup_is_read_or_placed() {
    let pieces: Vec<_> =
        "x|y|e|2|0|.5|1e|+|−|*|/|^|²|⁻|(|)|,|;|=|!=|:=| |\n|\r|#|[|]|ifzero(".split('|').collect();
    let (mut rng, mut read) = (ChaCha8Rng::seed_from_u64(1), 0);
    for _ in 0..50_000 {
        let mut text = (*["", "x,y\n0\n", "x,y\n2\n", "1\n"].choose(&mut rng).unwrap()).to_owned();
        text.extend((0..rng.random_range(0..9)).map(|_| *pieces.choose(&mut rng).unwrap()));
        match parse_system(text.as_bytes()) {
            Ok(_) => read += 1,
            Err(error) => assert!(error.column() <= text.len() + 1, "{text:?}\n{error}"),
        }
    }
    assert!(read > 1000);
}
