//! In which poses does a robot arm, with measured lengths, reach a measured target?
//!
//! Run it with `cargo run --example reach`.

use straightline::SolveError;
use straightline::prelude::*;

struct Arm {
    shoulder: [f64; 3],
    lengths: Vec<f64>,
}

slp! {
    /// An angle, by its cosine and its sine.
    struct Angle { cos: Wire, sin: Wire }
    struct Pose { turn: Angle, lift: Angle, bend: Angle }

    /// Where the hand is, from the shoulder.
    fn hand(pose: Pose, lengths: [Wire; 2]) -> [Wire; 3] {
        let Pose { turn, lift, bend } = pose;
        let rotated = |by: Angle, v| [[by.cos, -by.sin], [by.sin, by.cos]] * v;
        let [out, up] = rotated(lift, [lengths[0], 0] + rotated(bend, [lengths[1], 0]));
        rotated(turn, [out, 0]).chain([up])
    }
}

fn poses(arm: &Arm, target: [f64; 3]) -> Result<Vec<Pose<f64>>, SolveError> {
    let equations = slp!(<pose: Pose>
        let circles = [pose.turn, pose.lift, pose.bend].map(|a| a.cos.pow(2) + a.sin.pow(2) - 1);
        circles.chain(#arm.shoulder + hand(pose, #arm.lengths) - #target)
    )?;
    solve(&equations)?.all_real()?.iter().map(|point| point.floats_for(&equations)).collect()
}

fn main() -> Result<(), SolveError> {
    let arm = Arm { shoulder: [0.0, 0.0, 0.4], lengths: vec![0.7, 0.6] };
    for Pose { turn, lift, bend } in poses(&arm, [0.6, 0.5, 1.1])? {
        println!("{:7.2?}", [turn, lift, bend].map(|a| a.sin.atan2(a.cos).to_degrees()));
    }
    Ok(())
}

#[test]
fn at_full_stretch_the_elbow_is_exactly_straight() {
    main().unwrap();
    let arm = Arm { shoulder: [0.0, 0.0, 0.4], lengths: vec![0.7, 0.6] };
    assert_eq!(poses(&arm, [0.6, 0.5, 1.1]).unwrap().len(), 4);
    // The target is 1.3 away. With the floats' binary values it would be too near or too far.
    let stretched = poses(&arm, [0.3, 0.4, 1.6]).unwrap();
    assert!(stretched.iter().map(|pose| pose.bend).eq([Angle { cos: 1.0, sin: 0.0 }; 2]));
}
