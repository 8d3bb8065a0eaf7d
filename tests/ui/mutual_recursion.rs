use straightline::prelude::*;

slp! {
    fn even(x: Wire) -> Wire {
        odd(x)
    }

    fn odd(x: Wire) -> Wire {
        even(x)
    }
}

fn main() {
    let _ = (even::circuit(), odd::circuit());
}
