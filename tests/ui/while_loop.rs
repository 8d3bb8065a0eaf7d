use straightline::prelude::*;

slp! {
    fn halve(mut x: Wire) -> Wire {
        while !x.is_zero() {
            x /= 2;
        }
        x
    }

    fn quarter(x: Wire) -> Wire {
        halve(halve(x))
    }
}

fn main() {
    const _: () = assert!(halve::COST.size == 1);
    let _ = quarter(&Floats, &1.0).unwrap() + 1.0;
    let _ = halve::circuit().size();
    let _ = slp!(<x> quarter(x));
}
