//! Solves the inverse kinematics of a three-joint arm once, and then follows a path with it.

use straightline::prelude::*;
use straightline::varieties::FormChoice;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The base turns, the shoulder lifts an upper arm of length 1, and the elbow bends a forearm of
    // length 0.8. Each angle is given by its cosine and its sine.
    let arm = slp!(<x, y, z, c1, s1, c2, s2, c3, s3> [
        c1.pow(2) + s1.pow(2) - 1,
        c2.pow(2) + s2.pow(2) - 1,
        c3.pow(2) + s3.pow(2) - 1,
        (c2 + 0.8 * (c2 * c3 - s2 * s3)) * c1 - x,
        (c2 + 0.8 * (c2 * c3 - s2 * s3)) * s1 - y,
        s2 + 0.8 * (s2 * c3 + c2 * s3) + 0.4 - z,
    ]);
    let family = System::new(&arm).variety().free(["x", "y", "z"]);
    // With a generic form, symmetric targets such as those at shoulder height are not special.
    let poses = family.form_choice(FormChoice::Generic).solve_parametric()?;
    println!("{} poses, from a circuit of {} operations", poses.degree(), poses.circuit().size());

    // The hand moves along a line, out of the arm's reach.
    let mut counts = Vec::new();
    for step in 0..5 {
        let target = [0.6 + 0.3 * f64::from(step), 0.5, 1.1];
        let real = poses.real_at(&target)?.ok_or("the target is too near a singular one")?;
        println!("{target:.1?}: {} poses", real.len());
        for pose in &real {
            let angles = Vec::from_iter(pose.chunks(2).map(|cs| cs[1].atan2(cs[0]).to_degrees()));
            println!("  {angles:7.2?}");
        }
        counts.push(real.len());
    }
    assert_eq!(counts, [4, 4, 4, 4, 0]);

    assert_eq!(poses.real_at(&[1.0, 0.0, 0.4])?.map(|real| real.len()), Some(4));

    // Straight above the base every turn of it will do. The exact evaluation says so.
    let above = [0.0, 0.0, 1.1];
    assert!(!poses.is_valid_at(&above)?);
    assert_eq!(poses.solve_at(&above)?.dimension(), Some(1));

    let code = poses.circuit().export().c("arm")?;
    println!("As a C function it has {} lines.", code.lines().count());
    Ok(())
}

#[test]
fn the_arm_follows_its_path() {
    main().unwrap();
}
