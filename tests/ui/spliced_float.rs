use straightline::prelude::*;

fn main() {
    let rate: f64 = 0.5;
    let _ = slp!(<x> #rate * x);
}
