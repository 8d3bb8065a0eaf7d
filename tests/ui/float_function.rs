use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> f64::exp(x));
}
