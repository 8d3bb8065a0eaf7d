use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> let u = x * x; gradient(u * x, u));
}
