use straightline::prelude::*;

slp! {
    fn square(x: f64) -> Wire {
        x * x
    }
}

fn main() {
    let _ = square(&Floats, &1.0);
}
