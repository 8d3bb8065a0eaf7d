use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> x / (2 - 2));
    println!("{circuit:?}");
}
