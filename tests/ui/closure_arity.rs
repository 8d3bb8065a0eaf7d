use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> let square = |t| t * t; square(x, x));
}
