//! The point of an ellipse that is nearest to a given one, exactly, by Lagrange's multiplier.
//!
//! Run it with `cargo run --example nearest`.

use straightline::prelude::*;
use straightline::{RealAlgebraic, SolveError};

/// The least squared distance, and where it is reached.
fn nearest(axes: [f64; 2], target: [f64; 2]) -> Result<(RealAlgebraic, [f64; 2]), SolveError> {
    let distance = slp!(<p: [Wire; 2]> (p - #target).dot(p - #target))?;
    let ellipse = slp!(<p: [Wire; 2]> p.zip(#axes).sum(|(x, axis)| (x / axis).pow(2)) - 1)?;
    let critical = slp!(<p: [Wire; 2], multiplier>
        gradient(#distance(p) + multiplier * #ellipse(p), p.chain([multiplier]))
    )?;

    // An ellipse is smooth and compact, so the minimum is at one of these.
    let mut candidates = Vec::new();
    for point in solve(&critical)?.all_real()? {
        candidates.push((point.eval(&distance)?, point.floats_for(&distance)?));
    }
    Ok(candidates.into_iter().min_by(|a, b| a.0.cmp(&b.0)).expect("there is a minimum"))
}

fn main() -> Result<(), SolveError> {
    let (square, point) = nearest([2.0, 1.0], [1.5, 0.25])?;
    println!("The nearest point is {point:.6?}. Its squared distance, {},", square.to_decimal(20));
    println!("is a zero of {}.", square.minimal_polynomial());
    Ok(())
}

#[test]
fn on_a_circle_the_distance_is_along_a_radius() {
    main().unwrap();
    let (square, point) = nearest([0.5, 0.5], [0.9, 1.2]).unwrap();
    assert!(square == 1 && point == [0.3, 0.4]);
    // From its centre, every point is as near as any other.
    assert!(nearest([0.5, 0.5], [0.0, 0.0]).is_err());
}
