use straightline::prelude::*;

fn square(x: f64) -> f64 {
    x * x
}

slp! {
    fn circle(x: Wire, y: Wire) -> Wire { square(x) + square(y) - 1 }
}

fn main() {}
