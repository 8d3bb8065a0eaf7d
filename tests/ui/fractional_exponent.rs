use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> x.pow(1 / 2));
    println!("{circuit:?}");
}
