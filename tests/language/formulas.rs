//! Circuits as text, against the parser of circuit files.

use straightline::Layout;
use straightline::emit::CircuitFile;
use straightline::kind::Network;
use straightline::prelude::*;

use super::circuits::random_program;
use super::random_point;

#[test]
fn formulas_read_as_a_person_would_write_them() {
    let text = slp!(<x, y, t1> let d = x - y / 3; [d.pow(2) - 2 * x.pow(5) * t1 + 0.25, -(d * y), d / (x * y)]);
    assert_eq!(text.to_string(), "t_1 := x - 1/3*y,\nt_1^2 - 2*x^5*t1 + 0.25,\n-y*t_1,\nt_1/(x*y)");
}

#[test]
fn formulas_are_read_back_as_the_same_function() {
    let mut checked = 0;
    for seed in 0..1500 {
        let traced = Circuit::<[Wire; 3], Wire, Network>::trace(Layout::wires(3), |builder, x| {
            random_program(seed, builder, &x, None).ok_or(EvalError::NotInvertible)
        });
        let (Ok(circuit), point) = (traced, random_point::<3>(seed)) else { continue };
        let Ok(value) = circuit.eval(&Rationals, &point) else { continue };
        let file = CircuitFile::parse(format!("x[0], x[1], x[2]\n0\n{circuit}")).unwrap();
        let read = file.circuit::<Network>().unwrap().eval(&Rationals, &point.to_vec());
        assert_eq!(read, Ok(vec![value]), "{circuit}");
        checked += 1;
    }
    assert!(checked > 700, "{checked}");
}
