use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> sine(x));
    println!("{circuit:?}");
}
