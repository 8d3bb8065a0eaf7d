use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x: [Wire; 3]> x[3 / 2]);
    println!("{circuit:?}");
}
