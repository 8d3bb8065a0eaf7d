use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x: [Wire; 3], i> x[i]);
    println!("{circuit:?}");
}
