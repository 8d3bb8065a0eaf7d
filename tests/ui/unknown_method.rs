use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> x.double());
    println!("{circuit:?}");
}
