use circuits::kind::Network;
use circuits::prelude::*;
use downstream::scaled_ratio;

slp! {
    fn torus(x: Wire, y: Wire, z: Wire) -> Wire {
        downstream::circle(x, y).pow(2) + downstream::norm([z])
    }
}

#[test]
fn programs_of_another_crate_are_unrolled_with_their_private_callees() {
    const _: () = assert!(torus::COST.nonscalar_size == 4);
    assert_eq!(torus(&Floats, &1.0, &2.0, &3.0), Ok(25.0));
}

#[test]
fn a_callee_keeps_its_kind_and_its_own_splices() {
    let circuit: Circuit<Wire, Wire, Network> = slp!(<x> scaled_ratio(1, x)).unwrap();
    assert_eq!(circuit.eval(&Floats, &4.0), Ok(2.5));
    assert_eq!(circuit.eval(&Floats, &0.0), Ok(0.5));
}
