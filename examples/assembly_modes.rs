//! Finds the assembly modes of four-bar linkages: the irreducible components of their poses.

use straightline::prelude::*;

/// The crank turns about the origin and the rocker about `(ground, 0)`. The coupler joins their
/// ends, `(x, y)` and `(u, v)`.
fn four_bar([ground, crank, coupler, rocker]: [u32; 4]) -> String {
    format!(
        "x, y, u, v
         0
         x^2 + y^2 = {crank}^2,
         (u - x)^2 + (v - y)^2 = {coupler}^2,
         (u - {ground})^2 + v^2 = {rocker}^2"
    )
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let linkages = [
        ("A crank and rocker", [4, 1, 3, 3], 1),
        ("A parallelogram, which can also be crossed", [2, 1, 2, 1], 2),
        ("A kite, which can fold and swing as one bar", [1, 1, 2, 2], 2),
        ("A rhombus, which can fold in two ways", [1, 1, 1, 1], 3),
    ];
    for (name, lengths, expected) in linkages {
        let modes = System::parse(four_bar(lengths))?.components()?;
        println!("{name}: {modes}\n");
        assert_eq!(modes.irreducible_count(), expected);
        assert_eq!(modes.connected_count(), 1);
    }

    // Where two modes meet, the linkage can pass from one to the other without being taken apart.
    let modes = System::parse(four_bar([2, 1, 2, 1]))?.components()?;
    for (name, pose, expected) in [("upright", [0, 1, 2, 1], 1), ("flat", [1, 0, 3, 0], 2)] {
        let count = modes.containing(&pose.map(|x| BigRational::from_integer(x.into())))?.len();
        println!("The {name} parallelogram is in {count} of its modes.");
        assert_eq!(count, expected);
    }
    Ok(())
}

#[test]
fn the_modes_are_found() {
    main().unwrap();
}
