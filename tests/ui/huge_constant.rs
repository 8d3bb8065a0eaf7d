use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> x * 10.pow(1e12));
    println!("{circuit:?}");
}
