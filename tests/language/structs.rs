//! Structs as Rust types, as shapes and as names.

use straightline::prelude::*;

mod geometry {
    straightline::slp! {
        /// A point of the plane.
        #[derive(Debug, Default)]
        pub struct Point { x: Wire, y: Wire }
        pub(super) type Segment = [Point; 2];
        pub(super) struct Path { start: Point, steps: Vec<Wire> }

        pub(super) fn middle(ends: Segment) -> Point {
            Point { x: (ends[0].x + ends[1].x) / 2, y: (ends[0].y + ends[1].y) / 2 }
        }

        pub(super) fn end(path: Path) -> Point { Point { x: path.start.x + path.steps.sum(), ..path.start } }
    }
}

use geometry::{Path, Point, Segment, end, middle};

#[test]
fn a_struct_is_a_rust_type_and_a_shape() {
    let ends: Segment<f64> = [Point { x: 1.0, y: 4.0 }, Point::default()];
    let expected = Ok(Point { x: 0.5, y: 2.0 });
    assert_eq!(middle(&Floats, &ends), expected);
    let circuit: Circuit<Segment, Point> = middle::circuit();
    assert_eq!(circuit.eval(&Floats, &ends), expected);
    assert_eq!(circuit.input_names(), ["ends[0].x", "ends[0].y", "ends[1].x", "ends[1].y"]);
    assert_eq!(slp!(<ends: Segment> middle(ends)), circuit);

    let path = Path { start: ends[0], steps: vec![2.0, 3.0] };
    assert_eq!(end(&Floats, &path), Ok(Point { x: 6.0, y: 4.0 }));
    let circuit = end::circuit(2).unwrap();
    assert_eq!(circuit.eval(&Floats, &path), end(&Floats, &path));
    assert_eq!(circuit.input_names()[1..3], ["path.start.y", "path.steps[0]"]);
}

#[test]
fn derivatives_come_in_the_shape_of_a_struct() {
    slp! {
        struct Inner { value: Wire }
        struct Elem { inner: Inner }
        struct State { at: Point, r#type: Wire }
        fn energy(state: State) -> Wire { state.at.x * state.at.y.pow(2) + state.r#type }
        fn force<const K: usize>(state: State) -> State { gradient(K * energy(state), state) }
    }
    let state = State { at: Point { x: 2.0, y: 3.0 }, r#type: 0.0 };
    let slopes = Ok(State { at: Point { x: 9.0, y: 12.0 }, r#type: 1.0 });
    assert_eq!(energy::circuit().gradient().unwrap().eval(&Floats, &state), slopes);
    assert_eq!(force::<1, _>(&Floats, &state), slopes);
    assert_eq!(force::circuit::<1>().unwrap().eval(&Floats, &state), slopes);
    assert_eq!(energy::circuit().input_names()[2], "state.type");

    let swap = slp!(<p: Point> Point { x: p.y, y: 2 * p.x }).jacobian().unwrap();
    assert_eq!(swap.eval(&Floats, &state.at).unwrap().y, Point { x: 2.0, y: 0.0 });
}

#[test]
fn the_names_of_fields_go_through_files_and_the_solver() {
    let circuit = slp!(<p: Point> [p.x * p.y - 6, p.x - 2]);
    let system: System = format!("p.x, p.y\n0\n{circuit}").parse().unwrap();
    assert_eq!(system.variables(), System::new(&circuit).variables());
    assert_eq!(system.solve().unwrap().count(), 1);
    assert!(circuit.export().circuit_file().unwrap().starts_with("p.x, p.y\n"));
    // Undeclared, it is more likely another program's product.
    assert!("x.y - 6, x - 2".parse::<System>().unwrap_err().to_string().contains("not declared"));
}
