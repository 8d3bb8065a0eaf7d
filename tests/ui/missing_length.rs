use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x: Vec<Wire>> x[0]);
    println!("{circuit:?}");
}
