use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> x + y);
    println!("{circuit:?}");
}
