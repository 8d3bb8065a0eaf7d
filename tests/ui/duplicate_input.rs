use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, x> x);
    println!("{circuit:?}");
}
