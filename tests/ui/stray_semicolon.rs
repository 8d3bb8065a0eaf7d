use straightline::prelude::*;

slp! {
    fn square(x: Wire) -> Wire {
        x * x;
    }
}

fn main() {
    let _ = square::circuit();
}
