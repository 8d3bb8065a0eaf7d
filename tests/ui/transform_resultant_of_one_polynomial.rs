use straightline::prelude::*;

fn main() {
    let _ = slp!(<a, b, c> [a, b, c]).resultant();
}
