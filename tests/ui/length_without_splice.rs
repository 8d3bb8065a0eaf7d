use straightline::prelude::*;

fn main() {
    let n = 3;
    let _ = slp!(<x: [Wire; n]> x.sum());
}
