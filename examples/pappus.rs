//! Proves Pappus's theorem, and finds that degenerate figures must be left out.

use straightline::prelude::*;

slp! {
    /// Zero if the three points lie on a line.
    fn collinear(p: [Wire; 2], q: [Wire; 2], r: [Wire; 2]) -> Wire {
        (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Three points on each axis, and the three points where the cross joins meet.
    let figure = slp!(<a: [Wire; 3], b: [Wire; 3], p: [Wire; 2], q: [Wire; 2], r: [Wire; 2]> [
        collinear([a[0], 0], [0, b[1]], p), collinear([a[1], 0], [0, b[0]], p),
        collinear([a[0], 0], [0, b[2]], q), collinear([a[2], 0], [0, b[0]], q),
        collinear([a[1], 0], [0, b[2]], r), collinear([a[2], 0], [0, b[1]], r),
    ]);
    let claim = slp!(<p: [Wire; 2], q: [Wire; 2], r: [Wire; 2]> collinear(p, q, r));
    let ideal = Ideal::new(&figure);

    let is_always_true = ideal.radical_member(&claim)?.into_value();
    println!("The three points are collinear in every figure: {is_always_true}");
    assert!(!is_always_true);

    // Each factor vanishes where two cross joins are parallel or equal.
    let guarded = slp!(<a: [Wire; 3], b: [Wire; 3], p: [Wire; 2], q: [Wire; 2], r: [Wire; 2]>
        (a[0] * b[0] - a[1] * b[1]) * (a[0] * b[0] - a[2] * b[2]) * (a[1] * b[1] - a[2] * b[2])
            * collinear(p, q, r)
    );
    let proof = ideal.member(&guarded)?.into_value().ok_or("the theorem is false")?;
    println!("They are wherever each pair of cross joins meets in one point.");
    println!("The proof is a circuit of {} operations.", proof.cofactors().size());
    assert!(ideal.verify(proof.cofactors(), &guarded)?);
    Ok(())
}

#[test]
fn the_theorem_is_proved() {
    main().unwrap();
}
