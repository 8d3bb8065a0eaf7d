//! Where was the clap? Three microphones heard it at slightly different times.
//!
//! Run it with `cargo run --example locate_sound`.

use straightline::prelude::*;

slp! {
    /// Vanishes if a sound from `source` travels `range` metres to reach `microphone`.
    fn travels(source: [Wire; 2], microphone: [Wire; 2], range: Wire) -> Wire {
        (source - microphone).sum(|side| side.pow(2)) - range.pow(2)
    }

    /// The first microphone is `range` metres from the source. The others heard the clap 10.71 and
    /// 9.05 milliseconds later.
    fn arrivals(x: Wire, y: Wire, range: Wire) -> [Wire; 3] {
        let metres_per_millisecond = 0.343;
        [
            travels([x, y], [0, 0], range),
            travels([x, y], [10, 0], range + 10.71 * metres_per_millisecond),
            travels([x, y], [0, 8], range + 9.05 * metres_per_millisecond),
        ]
    }
}

fn main() -> Result<(), straightline::SolveError> {
    let solutions = solve(&arrivals::circuit())?;
    println!("{solutions:.6}\n");

    // Squaring let in a solution with a negative range. The boxes prove each range's sign.
    for point in solutions.real().unwrap_or_default() {
        if let [x, y, range] = point.coordinates()
            && *range.lower() > BigRational::default()
        {
            println!("The clap was at ({x:.3}, {y:.3}).");
        }
    }
    Ok(())
}

#[test]
fn one_solution_has_a_positive_range() {
    main().unwrap();
    let solutions = solve(&arrivals::circuit()).unwrap();
    let ranges = solutions.real().unwrap().iter().map(|point| point.coordinates()[2].lower());
    assert_eq!(ranges.filter(|&range| *range > BigRational::default()).count(), 1);
}
