use straightline::prelude::*;

fn main() {
    let pairs = [(1, 2)];
    let _ = slp!(<x> #pairs.map(|pair| (pair.0 * x, pair)));
}
