use straightline::prelude::*;

fn square(x: f64) -> f64 {
    x * x
}

fn main() {
    let _ = slp!(<x> square(x) - 2);
}
