use straightline::prelude::*;

fn main() {
    let _ = slp!(<mut x> x *= x; gradient(x * x, x));
}
