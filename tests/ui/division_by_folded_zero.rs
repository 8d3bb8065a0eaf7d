use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, y> x / (y - y));
    println!("{circuit:?}");
}
