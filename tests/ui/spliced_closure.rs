use straightline::prelude::*;

fn main() {
    let square = |x: f64| x * x;
    let _ = slp!(<t> #square(t));
}
