//! The page as a whole. The curves themselves are tested where they are traced.

use straightline::prelude::*;
use straightline::real::Window;
use straightline::solving::SolveErrorKind;

fn plot(text: &str) -> Result<straightline::real::Plot, SolveErrorKind> {
    System::parse(text).unwrap().plot().map_err(|error| error.kind())
}

#[test]
fn solutions_are_marked_in_each_plane() {
    let marks = |text| plot(text).unwrap().svg().matches("</title></circle>").count();
    // Two real solutions in the real plane, and all four in each complex plane.
    assert_eq!(marks("y = x^2, x^2 + y^2 = 2"), 2 + 4 + 4);
    assert_eq!(marks("z^7 = 1"), 7);
    assert_eq!(marks("x^2 = 1, y = x, z^2 = -1"), 3 * 4);
    assert_eq!(marks("x^2 + y^2 = 1"), 0);
}

#[test]
fn what_is_left_out_is_said() {
    let window = Window::new(0.0..=3.0, 0.0..=3.0).unwrap();
    let system = System::parse("x^2 + y^2 = 2, x = y").unwrap();
    let cropped = system.plot_with(Some(window), &SolveOptions::new()).unwrap();
    assert_eq!(cropped.window(), Some(window));
    let notes =
        ["x² + y² − 2 = 0: more outside the window", "1 real solution lies outside the window"];
    assert_eq!(cropped.notes(), notes);
    assert!(system.plot().unwrap().notes().is_empty());
    assert_eq!(plot("x^2 + y^2 + 1").unwrap().notes(), ["x² + y² + 1 = 0: no real zero"]);
    assert_eq!(plot("x, y\n0\n0").unwrap().notes(), ["0 = 0: zero on the whole plane"]);
}

#[test]
fn names_stay_text() {
    let circuit = slp!(<x, y> [x - y, x + y]).with_input_names(["<script>&\"", "\u{1}y"]).unwrap();
    let svg = System::new(&circuit).plot().unwrap().svg().to_owned();
    assert!(!svg.contains("<script") && !svg.contains('\u{1}'));
    assert!(svg.contains("&#60;script&#62;&#38;&#34;"));
}

#[test]
fn refusals() {
    for text in ["x, y\n7\nx - y", "x + y + z", "x = 1, x = 2"] {
        assert_eq!(plot(text).unwrap_err(), SolveErrorKind::Invalid, "{text}");
    }
    for text in ["x^101 = y", "(x + y + 1)^5000", "x^2 + y^2 = 1e900", "x = 1e400", "x + y = 1e400"]
    {
        assert_eq!(plot(text).unwrap_err(), SolveErrorKind::Limit, "{text}");
    }
    for x in [1.0..=1.0, 0.0..=f64::NAN, 0.0..=f64::INFINITY, 1.0..=1.0 + 1e-12] {
        assert!(Window::new(x, 0.0..=1.0).is_err());
    }
}
