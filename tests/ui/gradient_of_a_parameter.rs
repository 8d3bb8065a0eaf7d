use straightline::prelude::*;

slp! {
    fn slope(f: Wire, x: Wire) -> Wire {
        gradient(f, x)
    }
}

fn main() {
    let _ = slp!(<x> slope(x * x, x));
}
